#include "log/columns/hw-log-rank.h"

#include "log/columns/hw-log-units.h"

#define OF_SERVICE (HW_WORD_SERVICE | HW_WORD_DURATION | HW_WORD_RESPONSE)
#define OF_SUMMARY (HW_WORD_MEAN | HW_WORD_STATISTIC)

static gboolean
is_instant (const HwLogColumn *column)
{
  return column->kind == HW_DATUM_STAMP || hw_log_column_epoch (column) != NULL;
}

static gboolean
is_length (const HwLogColumn *column)
{
  return column->kind > HW_DATUM_TEXT && column->kind < HW_DATUM_DATE && !is_instant (column)
         && !column->has_ranges;
}

static gboolean
is_access_extra (const HwLogOutline *outline, const HwLogColumn *column)
{
  return outline->format == HW_LOG_ACCESS && g_str_has_prefix (column->heading, "extra ");
}

/* A web server's "request_time" is a length. */
static gboolean
is_request_time (const HwLogColumn *column)
{
  return (column->words & HW_WORD_REQUEST) && (column->words & HW_WORD_TIME) && is_length (column)
         && column->kind != HW_DATUM_CLOCK && !column->is_ordered;
}

gboolean
hw_log_column_has_responses (const HwLogOutline *outline, const HwLogColumn *column)
{
  const gboolean is_total_service =
      (column->words & HW_WORD_SERVICE) && (column->words & HW_WORD_TOTAL);

  return outline->dialect->has_responses || outline->format == HW_LOG_ACCESS
         || is_request_time (column) || ((column->words & HW_WORD_RESPONSE) && !is_total_service);
}

static int
rank_as_arrival (const HwLogOutline *outline, const HwLogColumn *column)
{
  const HwLogWords words = column->words;

  if (words & (HW_WORD_GAP | HW_WORD_END | HW_WORD_ANSWER))
    return 0;
  if (words & HW_WORD_ARRIVAL)
    return 4;
  if (words & (HW_WORD_START | OF_SERVICE))
    return 0;
  if (words & HW_WORD_STAMP)
    return 3;
  if (words & HW_WORD_WAIT)
    return 0;
  if (words & (HW_WORD_TIME | HW_WORD_DATE))
    return !is_instant (column) && !column->is_ordered && column->kind != HW_DATUM_CLOCK
                   && !hw_log_column_has_parts_of_days (column)
               ? 0
           : words & HW_WORD_UNKNOWN ? HW_RANK_ANY_TIME
                                     : 2;
  return is_instant (column)
         || (column->is_ordered && !column->is_counter
             && (column->kind == HW_DATUM_CLOCK
                 || (!outline->has_heading && column->kind != HW_DATUM_LENGTH)
                 || outline->n_columns == 1));
}

static gboolean
has_text (const HwLogOutline *outline)
{
  for (int i = 0; i < outline->n_columns; i++)
    if (outline->columns[i].kind == HW_DATUM_TEXT)
      return TRUE;
  return FALSE;
}

/* Among the words of a message, a bare number could be anything. */
static int
rank_as_service (const HwLogOutline *outline, const HwLogColumn *column)
{
  const HwLogWords words = column->words;

  if (!is_length (column)
      || (words
          & (HW_WORD_START | HW_WORD_END | HW_WORD_STATISTIC | HW_WORD_COUNT | HW_WORD_GAVE_UP
             | HW_WORD_WRAP_UP | HW_WORD_ANSWER)))
    return 0;
  if (is_access_extra (outline, column))
    return 1 + !column->values.has_integer;
  if (!outline->has_heading)
    return outline->n_columns > 1 && !column->is_counter
           && (outline->format != HW_LOG_SPACED || column->kind == HW_DATUM_LENGTH
               || !has_text (outline));
  if ((words & HW_WORD_SERVICE)
      || ((words & HW_WORD_RUN) && (words & (HW_WORD_TIME | HW_WORD_DURATION))))
    return HW_RANK_NAMED_SERVICE + ((words & HW_WORD_HANDLING) != 0);
  return words & HW_WORD_DURATION ? 2 : (words & HW_WORD_RESPONSE) || is_request_time (column);
}

static int
rank_as_count (const HwLogColumn *column)
{
  const HwLogWords words = column->words,
                   harmless = HW_WORD_COUNT | HW_WORD_NUMBER | HW_WORD_OFFERED | HW_WORD_TOTAL
                              | HW_WORD_VALUE | HW_WORD_RUNNING | HW_WORD_REQUEST | HW_WORD_NEUTRAL;

  /* These also have a word of the above in their lists. */
  const HwLogWords shared =
      HW_WORD_LABEL | HW_WORD_ARRIVAL | HW_WORD_STAMP | HW_WORD_RESPONSE | HW_WORD_INTERVAL;

  if (column->kind != HW_DATUM_NUMBER || column->values.least < 0 || is_instant (column)
      || hw_log_column_has_dates (column)
      || (words & (HW_WORD_TIME | HW_WORD_SERVICE | HW_WORD_DURATION | HW_WORD_WAIT)))
    return 0;
  if ((words & ~(harmless | shared)) != 0 || column->unit > 0)
    return !column->is_counter;
  if (words & (HW_WORD_COUNT | HW_WORD_OFFERED))
    return HW_RANK_NAMED_COUNT + ((words & HW_WORD_OFFERED) != 0);
  if (column->is_counter || (words & (HW_WORD_LABEL | HW_WORD_RESPONSE)) == HW_WORD_LABEL
      || (words & (HW_WORD_RESPONSE | HW_WORD_TOTAL)) == HW_WORD_RESPONSE)
    return 0;
  return (words & (HW_WORD_VALUE | HW_WORD_TOTAL)) && !column->values.has_fraction
             ? HW_RANK_VALUE
             : HW_RANK_ANY_COUNT;
}

int
hw_log_rank (const HwLogOutline *outline, const HwLogColumn *column, HwRole role)
{
  const HwLogWords words = column->words;

  if (role == HW_ROLE_COUNT)
    return rank_as_count (column);
  if (role == HW_ROLE_SERVED)
    return rank_as_count (column) > 0 && (words & HW_WORD_SERVED)
           && !(words & (HW_WORD_UNKNOWN | OF_SUMMARY)) && !column->values.has_fraction;
  if (column->kind == HW_DATUM_TEXT || (words & HW_WORD_LABEL)
      || (hw_log_column_has_dates (column)
          && (outline->has_heading || column->kind == HW_DATUM_DATE || outline->n_columns > 1)))
    return 0;
  if (role == HW_ROLE_ARRIVAL)
    return rank_as_arrival (outline, column);
  if (role == HW_ROLE_GAP)
    return is_length (column) && (words & HW_WORD_GAP);
  if (role == HW_ROLE_WAIT)
    return is_length (column) && (words & HW_WORD_WAIT)
           && !(words
                & (HW_WORD_START | HW_WORD_END | HW_WORD_STAMP | HW_WORD_UNKNOWN | OF_SUMMARY))
           && !(words & HW_WORD_GAVE_UP)
           && (!(words & HW_WORD_QUEUE) || column->unit > 0
               || (words & (HW_WORD_TIME | HW_WORD_DURATION)));
  if (words & (HW_WORD_WAIT | HW_WORD_GAP | HW_WORD_ARRIVAL))
    return 0;
  if (role == HW_ROLE_SERVICE)
    return rank_as_service (outline, column);
  if (role == HW_ROLE_START && (words & HW_WORD_ANSWER)
      && (is_instant (column) || (column->kind == HW_DATUM_CLOCK && column->is_ordered)))
    return 3;
  return words & (role == HW_ROLE_START ? HW_WORD_START : HW_WORD_END)
             ? 1 + ((words & HW_WORD_SERVICE) != 0)
             : 0;
}

int
hw_log_rank_as_interval (const HwLogColumn *column)
{
  const HwLogWords words = column->words;

  if (column->has_ranges)
    return 6;
  if (column->kind == HW_DATUM_TEXT
      || (words
          & (HW_WORD_LABEL | HW_WORD_END | HW_WORD_WAIT | HW_WORD_COUNT | OF_SERVICE | OF_SUMMARY)))
    return 0;
  if (hw_log_column_has_dates (column))
    return 1;
  if (is_instant (column) || column->kind == HW_DATUM_CLOCK)
    return 3 + column->is_even;
  return column->is_even
                 && (words
                     & (HW_WORD_TIME | HW_WORD_DATE | HW_WORD_INTERVAL | HW_WORD_STAMP
                        | HW_WORD_START | HW_WORD_ARRIVAL))
             ? 2
             : 0;
}
