#include "log/hw-log-layout.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "log/hw-log-words.h"

#define OF_SERVICE (HW_WORD_SERVICE | HW_WORD_DURATION | HW_WORD_RESPONSE)
#define MOST_LISTED 12

/* Unix times from 1989 to 2099. */
#define FIRST_EPOCH 6e8
#define LAST_EPOCH 4.1e9

static const char *
option_of (HwRole role)
{
  static const char *const keys[HW_N_ROLES] = { "arrival", "gap", "service", "start", "end" };

  return keys[role];
}

static gboolean
refuse_column (const HwLogOutline *outline, HwRole role, const char *name, GError **error)
{
  g_autofree char *shown = hw_text_excerpt (name);
  g_autoptr (GString) all = g_string_new (NULL);

  for (int i = 0; i < MIN (outline->n_columns, MOST_LISTED); i++)
    {
      g_autofree char *column = hw_log_outline_quote (outline, i);

      g_string_append_printf (all, "%s%s", i > 0 ? ", " : "", column);
    }
  return hw_refuse (error, _ ("--%s: there is no column “%s”; the log has %s%s"), option_of (role),
                    shown, all->str, outline->n_columns > MOST_LISTED ? ", …" : "");
}

static gboolean
find_named (HwLogPart *part, const HwLogOutline *outline, HwRole role, const char *name,
            GError **error)
{
  part->column = hw_log_outline_find (outline, name);
  if (part->column >= 0 || name[0] == '\0' || hw_name_equal (name, HW_NO_COLUMN))
    return TRUE;

  g_auto (GStrv) names = g_strsplit (name, "+", 2);

  if (names[1] == NULL || role == HW_ROLE_GAP || role == HW_ROLE_SERVICE)
    return refuse_column (outline, role, name, error);

  const int first = hw_log_outline_find (outline, names[0]),
            second = hw_log_outline_find (outline, names[1]);

  if (first < 0 || second < 0)
    return refuse_column (outline, role, names[first >= 0], error);
  part->column = outline->columns[first].kind == HW_DATUM_CLOCK ? first : second;
  part->date = first + second - part->column;
  return TRUE;
}

/* The seconds in the unit in which @column is a Unix time, or 0. */
static double
epoch_unit (const HwLogColumn *column)
{
  static const double units[] = { 1, 1e-3, 1e-6, 1e-9 };

  for (gsize i = 0; i < G_N_ELEMENTS (units) && column->kind == HW_DATUM_NUMBER; i++)
    if (column->first * units[i] > FIRST_EPOCH && column->first * units[i] < LAST_EPOCH)
      return units[i];
  return 0;
}

static gboolean
is_date (const HwLogColumn *column)
{
  return column->kind == HW_DATUM_DATE
         || (column->kind == HW_DATUM_NUMBER && column->may_be_date
             && (column->heading[0] == '\0' || (hw_log_words_in (column->heading) & HW_WORD_DATE)));
}

static int
rank_as_arrival (const HwLogOutline *outline, const HwLogColumn *column, HwLogWords words)
{
  const gboolean is_instant = column->kind == HW_DATUM_STAMP || epoch_unit (column) > 0;

  if (words & (HW_WORD_GAP | HW_WORD_END))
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
    return is_instant || column->is_ordered || column->kind == HW_DATUM_CLOCK ? 2 : 0;
  return is_instant
         || (column->is_ordered && !column->is_counter
             && (column->kind == HW_DATUM_CLOCK || !outline->has_heading
                 || outline->n_columns == 1));
}

/* How well @column suits @role; 0 if not at all. */
static int
rank (const HwLogOutline *outline, const HwLogColumn *column, HwRole role)
{
  const HwLogWords words = hw_log_words_in (column->heading);
  const gboolean is_length = column->kind < HW_DATUM_DATE && epoch_unit (column) == 0;

  if (column->kind == HW_DATUM_TEXT || (words & HW_WORD_LABEL)
      || (is_date (column)
          && (outline->has_heading || column->kind == HW_DATUM_DATE || outline->n_columns > 1)))
    return 0;
  if (role == HW_ROLE_ARRIVAL)
    return rank_as_arrival (outline, column, words);
  if (role == HW_ROLE_GAP)
    return is_length && (words & HW_WORD_GAP);
  if (words & (HW_WORD_WAIT | HW_WORD_GAP | HW_WORD_ARRIVAL))
    return 0;
  if (role != HW_ROLE_SERVICE)
    return words & (role == HW_ROLE_START ? HW_WORD_START : HW_WORD_END)
               ? 1 + ((words & HW_WORD_SERVICE) != 0)
               : 0;
  if (!is_length || (words & (HW_WORD_START | HW_WORD_END)))
    return 0;
  if (!outline->has_heading)
    return outline->n_columns > 1 && !column->is_counter;
  return words & HW_WORD_SERVICE    ? 3
         : words & HW_WORD_DURATION ? 2
                                    : (words & HW_WORD_RESPONSE) != 0;
}

static gboolean
is_taken (const HwLogLayout *layout, int column)
{
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    if (layout->parts[role].column == column || layout->parts[role].date == column)
      return TRUE;
  return FALSE;
}

/* The best free column for a role, and one that is as good; −1 for none. */
typedef struct
{
  HwRole role;
  int rank, column, rival;
} Guess;

static Guess
guess (const HwLogLayout *layout, const HwLogOutline *outline, const HwLogSource *source,
       HwRole role)
{
  Guess best = { role, 0, -1, -1 };

  for (int i = 0; i < outline->n_columns && source->columns[role][0] == '\0'; i++)
    {
      const int value = is_taken (layout, i) ? 0 : rank (outline, &outline->columns[i], role);

      if (value > best.rank)
        best = (Guess){ role, value, i, -1 };
      else if (value == best.rank && value > 0 && best.rival < 0)
        best.rival = i;
    }
  return best;
}

static gboolean
accept (HwLogLayout *layout, const HwLogOutline *outline, Guess found, GError **error)
{
  if (found.rival < 0)
    {
      if (found.column >= 0)
        layout->parts[found.role].column = found.column;
      return TRUE;
    }

  g_autofree char *first = hw_log_outline_quote (outline, found.column),
                  *second = hw_log_outline_quote (outline, found.rival);

  return hw_refuse (error, _ ("it could be %s or %s: choose a column (--%s), or none"), first,
                    second, option_of (found.role));
}

static gboolean
guess_arrivals (HwLogLayout *layout, const HwLogOutline *outline, const HwLogSource *source,
                GError **error)
{
  if (source->columns[HW_ROLE_ARRIVAL][0] != '\0' || hw_log_layout_has (layout, HW_ROLE_GAP))
    return TRUE;

  const Guess arrival = guess (layout, outline, source, HW_ROLE_ARRIVAL),
              gap = guess (layout, outline, source, HW_ROLE_GAP);
  Guess start = guess (layout, outline, source, HW_ROLE_START);

  start.role = HW_ROLE_ARRIVAL;
  if (arrival.rank + gap.rank > 0)
    return accept (layout, outline, arrival.rank > gap.rank ? arrival : gap, error);
  return accept (layout, outline, start, error);
}

/* Start and end are surer than a length that may include waiting. */
static gboolean
guess_service (HwLogLayout *layout, const HwLogOutline *outline, const HwLogSource *source,
               GError **error)
{
  const gboolean is_begun =
      hw_log_layout_has (layout, HW_ROLE_START) || hw_log_layout_has (layout, HW_ROLE_END);
  const int arrival = layout->parts[HW_ROLE_ARRIVAL].column;

  if (source->columns[HW_ROLE_SERVICE][0] != '\0' && !is_begun)
    return TRUE;

  const Guess service = guess (layout, outline, source, HW_ROLE_SERVICE),
              end = guess (layout, outline, source, HW_ROLE_END);
  Guess start = guess (layout, outline, source, HW_ROLE_START);

  if (start.rank == 0 && source->columns[HW_ROLE_START][0] == '\0' && arrival >= 0
      && rank (outline, &outline->columns[arrival], HW_ROLE_START) > 0)
    start = (Guess){ HW_ROLE_START, 1, arrival, -1 };
  if (is_begun || (start.rank > 0 && end.rank > 0 && service.rank < 3))
    return accept (layout, outline, start, error) && accept (layout, outline, end, error);
  return accept (layout, outline, service, error);
}

/* A clock that was found by itself takes the only column of dates. */
static gboolean
join_date (HwLogLayout *layout, const HwLogOutline *outline, GError **error)
{
  HwLogPart *arrival = &layout->parts[HW_ROLE_ARRIVAL];

  if (arrival->column < 0 || outline->columns[arrival->column].kind != HW_DATUM_CLOCK)
    return TRUE;
  for (int i = 0; i < outline->n_columns; i++)
    if (is_date (&outline->columns[i]) && !is_taken (layout, i))
      {
        if (arrival->date >= 0)
          return hw_refuse (error, _ ("several columns hold dates: choose the one of the arrivals "
                                      "(--arrival DATE+CLOCK)"));
        arrival->date = i;
      }
  return TRUE;
}

static gboolean
check_roles (const HwLogLayout *layout, GError **error)
{
  const gboolean has_start = hw_log_layout_has (layout, HW_ROLE_START);

  if (hw_log_layout_has (layout, HW_ROLE_ARRIVAL) && hw_log_layout_has (layout, HW_ROLE_GAP))
    return hw_refuse (error, _ ("give either %s or %s, not both"), "--arrival", "--gap");
  if (has_start != hw_log_layout_has (layout, HW_ROLE_END))
    return hw_refuse (error, _ ("a service needs both its start and its end (--start and --end)"));
  if (has_start && hw_log_layout_has (layout, HW_ROLE_SERVICE))
    return hw_refuse (error, _ ("give either %s or %s, not both"), "--service", "--start");
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    if (hw_log_layout_has (layout, role))
      return TRUE;
  return hw_refuse (error, _ ("it is not obvious what the columns hold: choose those of the "
                              "arrivals (--arrival or --gap) or of the service (--service)"));
}

static gboolean
has_heading (const HwLogOutline *outline, const char *name)
{
  for (int i = 0; i < outline->n_columns; i++)
    if (hw_name_equal (outline->columns[i].heading, name))
      return TRUE;
  return FALSE;
}

static void
settle_unit (HwLogPart *part, HwRole role, const HwLogOutline *outline, const HwLogSource *source)
{
  const HwLogColumn *column = &outline->columns[part->column];
  const gboolean is_length = role == HW_ROLE_GAP || role == HW_ROLE_SERVICE;
  g_autofree char *heading = g_ascii_strdown (column->heading, -1);
  const gboolean is_jmeter =
      has_heading (outline, "timeStamp") && has_heading (outline, "elapsed")
      && (g_str_equal (heading, "elapsed") || g_str_equal (heading, "latency"));
  const gboolean is_serial = !is_length && (hw_log_words_in (heading) & HW_WORD_DATE)
                             && column->first > 2e4 && column->first < 8e4;
  const double named = column->unit, epoch = is_length ? 0 : epoch_unit (column);

  part->counts_minutes = strstr (heading, "m:ss") != NULL
                         || (is_length && strstr (heading, "h:mm") == NULL && named != 3600);
  part->origin = HW_ORIGIN_SAID;
  if (epoch > 0 && (named == 0 || named == epoch))
    {
      part->origin = HW_ORIGIN_EPOCH;
      part->unit = epoch;
    }
  else if (is_serial) /* a spreadsheet's day */
    part->unit = 86400;
  else if (source->unit > 0)
    part->unit = hw_seconds_in (hw_log_units[source->unit]);
  else if (named > 0 || is_jmeter)
    part->unit = named > 0 ? named : 1e-3;
  else
    part->origin = HW_ORIGIN_DEFAULT;
  if (column->kind != HW_DATUM_NUMBER)
    part->origin = HW_ORIGIN_FORM;
}

/* The columns in use speak first. If none proves its mark, the delimiter suggests one; but where
 * other numbers are whole, a comma may well part thousands. */
static void
settle_decimal (HwLogLayout *layout, const HwLogOutline *outline, const HwLogSource *source)
{
  gboolean has_integer = FALSE;

  layout->decimal = "\0.,"[source->decimal];
  for (int is_used = TRUE; is_used >= FALSE; is_used--)
    for (int i = 0; i < outline->n_columns; i++)
      if (is_taken (layout, i) == is_used && outline->columns[i].kind == HW_DATUM_NUMBER)
        {
          if (layout->decimal == 0)
            layout->decimal = outline->columns[i].decimal;
          has_integer |=
              is_used && outline->columns[i].has_integer && epoch_unit (&outline->columns[i]) == 0;
        }
  if (outline->delimiter != ';')
    layout->any_decimal = '.';
  else if (!has_integer)
    layout->any_decimal = ',';
}

gboolean
hw_log_layout_settle (HwLogLayout *layout, const HwLogOutline *outline, const HwLogSource *source,
                      GError **error)
{
  *layout = (HwLogLayout){ 0 };
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    layout->parts[role] = (HwLogPart){ -1, -1, 1 };
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    if (!find_named (&layout->parts[role], outline, role, source->columns[role], error))
      return FALSE;

  if (!guess_arrivals (layout, outline, source, error)
      || (source->columns[HW_ROLE_ARRIVAL][0] == '\0' && !join_date (layout, outline, error))
      || !guess_service (layout, outline, source, error) || !check_roles (layout, error))
    return FALSE;
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    if (hw_log_layout_has (layout, role))
      settle_unit (&layout->parts[role], role, outline, source);
  settle_decimal (layout, outline, source);
  return TRUE;
}

void
hw_log_layout_record (const HwLogLayout *layout, const HwLogOutline *outline, HwLogSource *source)
{
  const gboolean has_arrivals =
      hw_log_layout_has (layout, HW_ROLE_ARRIVAL) || hw_log_layout_has (layout, HW_ROLE_GAP);
  const gboolean has_services = hw_log_layout_has (layout, HW_ROLE_SERVICE)
                                || hw_log_layout_has (layout, HW_ROLE_START)
                                || hw_log_layout_has (layout, HW_ROLE_END);

  for (HwRole role = 0; role < HW_N_ROLES; role++)
    {
      const HwLogPart *part = &layout->parts[role];
      const gboolean is_lacking =
          role == HW_ROLE_ARRIVAL ? !has_arrivals : role == HW_ROLE_SERVICE && !has_services;
      g_autofree char *name = part->column >= 0 ? hw_log_outline_name (outline, part->column)
                                                : g_strdup (is_lacking ? HW_NO_COLUMN : "");
      g_autofree char *date = part->date >= 0 ? hw_log_outline_name (outline, part->date) : NULL;

      g_free (source->columns[role]);
      source->columns[role] =
          date != NULL ? g_strjoin ("+", date, name, NULL) : g_steal_pointer (&name);
    }
}
