#include "log/columns/hw-log-guess.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "log/columns/hw-log-rank.h"
#include "log/columns/hw-log-units.h"

#define MOST_LISTED 12

typedef struct
{
  HwLogLayout *layout;
  const HwLogOutline *outline;
  const char *names[HW_N_ROLES]; /* from the user or the dialect; empty where it must guess */
} Guesser;

/* The best free column for a role, and one that is as good; −1 for none. */
typedef struct
{
  HwRole role;
  int rank, column, rival;
} Guess;

static gboolean
refuse_column (const HwLogOutline *outline, const char *option, const char *name, GError **error)
{
  g_autofree char *shown = hw_text_excerpt (name);
  g_autoptr (GString) all = g_string_new (NULL);

  for (int i = 0; i < MIN (outline->n_columns, MOST_LISTED); i++)
    {
      g_autofree char *column = hw_log_outline_quote (outline, i);

      g_string_append_printf (all, "%s%s", i > 0 ? ", " : "", column);
    }
  return hw_refuse (error, _ ("--%s: there is no column “%s”; the log has %s%s"), option, shown,
                    all->str, outline->n_columns > MOST_LISTED ? ", …" : "");
}

static gboolean
find_named (HwLogPart *part, const HwLogOutline *outline, HwRole role, const char *name,
            GError **error)
{
  part->column = hw_log_outline_find (outline, name);
  if (part->column >= 0 || name[0] == '\0' || hw_name_equal (name, HW_NO_COLUMN))
    return TRUE;

  g_auto (GStrv) names = g_strsplit (name, "+", 2);

  if (names[1] == NULL || hw_role_is_length (role) || role == HW_ROLE_SERVED)
    return refuse_column (outline, hw_role_key (role), name, error);

  const int first = hw_log_outline_find (outline, names[0]),
            second = hw_log_outline_find (outline, names[1]);

  if (first < 0 || second < 0)
    return refuse_column (outline, hw_role_key (role), names[first >= 0], error);
  part->column = outline->columns[first].kind == HW_DATUM_CLOCK
                         || hw_log_column_has_dates (&outline->columns[second])
                     ? first
                     : second;
  part->joined = first + second - part->column;
  return TRUE;
}

static gboolean
check_filter (const HwLogOutline *outline, GError **error)
{
  g_autofree char *conditions = hw_log_filter_describe (outline->filter);

  for (guint i = 0; i < outline->filter->len; i++)
    if (hw_log_filter_at (outline->filter, i)->column < 0)
      return refuse_column (outline, "where", hw_log_filter_at (outline->filter, i)->name, error);
  return outline->has_rows || hw_refuse (error, _ ("no row has %s (--where)"), conditions);
}

static gboolean
is_open (const Guesser *self, HwRole role)
{
  return self->names[role][0] == '\0';
}

static gboolean
has (const Guesser *self, HwRole role)
{
  return hw_log_layout_has (self->layout, role);
}

static const HwLogColumn *
column_of (const Guesser *self, HwRole role)
{
  return &self->outline->columns[self->layout->parts[role].column];
}

static Guess
guess_without (const Guesser *self, HwRole role, int left_out)
{
  Guess best = { role, 0, -1, -1 };

  for (int i = 0; i < self->outline->n_columns && is_open (self, role); i++)
    {
      const int rank = i == left_out || hw_log_layout_uses (self->layout, i)
                           ? 0
                           : hw_log_rank (self->outline, &self->outline->columns[i], role);

      if (rank > best.rank)
        best = (Guess){ role, rank, i, -1 };
      else if (rank == best.rank && rank > 0 && best.rival < 0)
        best.rival = i;
    }
  return best;
}

static Guess
guess (const Guesser *self, HwRole role)
{
  return guess_without (self, role, -1);
}

static gboolean
accept (const Guesser *self, Guess found, GError **error)
{
  if (found.rival < 0)
    {
      if (found.column >= 0)
        self->layout->parts[found.role].column = found.column;
      return TRUE;
    }

  g_autofree char *first = hw_log_outline_quote (self->outline, found.column),
                  *second = hw_log_outline_quote (self->outline, found.rival);

  return hw_refuse (error, _ ("it could be %s or %s: choose a column (--%s), or none"), first,
                    second, hw_role_key (found.role));
}

/* The column with which rows would begin if they were intervals; or −1. */
static int
find_interval (const Guesser *self)
{
  int best = self->layout->parts[HW_ROLE_ARRIVAL].column, best_rank = 0;

  for (int i = 0; i < self->outline->n_columns && is_open (self, HW_ROLE_ARRIVAL); i++)
    if (!hw_log_layout_uses (self->layout, i)
        && hw_log_rank_as_interval (&self->outline->columns[i]) > best_rank)
      {
        best = i;
        best_rank = hw_log_rank_as_interval (&self->outline->columns[i]);
      }
  return best;
}

/* Where nobody came, an interval may be missing. */
static gboolean
lies_on_grid (const HwLogColumn *times)
{
  return hw_log_column_has_dates (times) || times->divisor == 300
         || (times->divisor == 60 && !times->has_ties);
}

static gboolean
refuse_even_times (const Guesser *self, int time, Guess count, GError **error)
{
  g_autofree char *times = hw_log_outline_quote (self->outline, time),
                  *numbers =
                      count.column >= 0 ? hw_log_outline_quote (self->outline, count.column) : NULL;

  self->layout->is_open = TRUE;
  self->layout->parts[HW_ROLE_ARRIVAL].column = time;
  if (numbers == NULL)
    return hw_refuse (
        error,
        _ ("this looks like a table of metrics, with a row for each interval in %s, but none of "
           "them is a count of arrivals; if each row is one arrival, say so (--count none)"),
        times);
  return hw_refuse (error,
                    _ ("this looks like a table of metrics, with a row for each interval in %s. If "
                       "%s or another column counts the arrivals, choose it (--count); if each row "
                       "is one arrival, choose none"),
                    times, numbers);
}

/* The only free column of counts that has one of @words; or −1. */
static int
find_count_with (const Guesser *self, HwLogWords words)
{
  int found = -1, count = 0;

  for (int i = 0; i < self->outline->n_columns; i++)
    {
      const HwLogColumn *column = &self->outline->columns[i];

      if ((column->words & words)
          && !(column->words & (HW_WORD_MEAN | HW_WORD_STATISTIC | HW_WORD_UNKNOWN))
          && !column->values.has_fraction && strchr (column->heading, '%') == NULL
          && !hw_log_layout_uses (self->layout, i)
          && hw_log_rank (self->outline, column, HW_ROLE_COUNT) > 0)
        {
          found = i;
          count++;
        }
    }
  return count == 1 ? found : -1;
}

/* Without a column of all who came, they are those served and those who gave up. */
static gboolean
add_up_outcomes (const Guesser *self)
{
  const int served = find_count_with (self, HW_WORD_SERVED),
            others = find_count_with (self, HW_WORD_GAVE_UP);

  if (served < 0 || others < 0 || served == others)
    return FALSE;
  self->layout->parts[HW_ROLE_COUNT].joined = served;
  self->layout->parts[HW_ROLE_COUNT].column = others;
  if (is_open (self, HW_ROLE_SERVED))
    self->layout->parts[HW_ROLE_SERVED].column = served;
  return TRUE;
}

/* What speaks for and against rows being intervals that begin at the times in a column. */
typedef struct
{
  const HwLogColumn *times;
  Guess count, service;
  gboolean is_even;
  gboolean has_means, has_services; /* the latter are of single customers */
} Evidence;

/* The times must be in the place of the arrivals. */
static Evidence
gather_evidence (const Guesser *self)
{
  Evidence found = { column_of (self, HW_ROLE_ARRIVAL), guess (self, HW_ROLE_COUNT),
                     guess (self, HW_ROLE_SERVICE) };

  found.is_even = found.times->is_even || found.times->has_ranges;
  found.has_means = found.service.column >= 0
                    && (self->outline->columns[found.service.column].words & HW_WORD_MEAN);
  found.has_services = !found.has_means && self->outline->has_heading
                       && (found.service.rank > 0 || has (self, HW_ROLE_SERVICE)
                           || guess (self, HW_ROLE_END).rank > 0);
  return found;
}

static gboolean
shows_counts (const Evidence *found)
{
  if (found->count.rank >= HW_RANK_NAMED_COUNT)
    return found->is_even || (lies_on_grid (found->times) && !found->has_services);
  return found->count.rank == HW_RANK_VALUE && found->is_even && !found->has_services;
}

/* Rows are taken for arrivals, with a warning if they may be intervals. But that is asked unless
 * somebody has called their times arrivals, or each has a service. */
static gboolean
weigh_doubt (const Guesser *self, int time, const Evidence *found, GError **error)
{
  const int last = self->outline->n_columns - 1;
  const gboolean has_numbers =
      found->count.rank > 0 || found->service.rank > 0 || found->times->has_ranges;
  const gboolean is_named = has (self, HW_ROLE_ARRIVAL) || (found->times->words & HW_WORD_ARRIVAL);

  if (found->is_even && !has_numbers && !found->has_services)
    self->layout->possible_count = time == last ? last - 1 : last;
  if (!(found->is_even && has_numbers) && found->count.rank < HW_RANK_NAMED_COUNT)
    return TRUE;
  self->layout->possible_count =
      found->count.column >= 0 ? found->count.column : found->service.column;
  if (found->times->has_ranges || found->has_means
      || (found->is_even && !found->has_services && !is_named))
    return refuse_even_times (self, time, found->count, error);
  return TRUE;
}

/* Decides whether rows are intervals. */
static gboolean
guess_counts (const Guesser *self, GError **error)
{
  HwLogLayout *layout = self->layout;
  const int time = has (self, HW_ROLE_GAP) ? -1 : find_interval (self),
            given = layout->parts[HW_ROLE_ARRIVAL].column;

  if (time < 0 || (!is_open (self, HW_ROLE_COUNT) && !has (self, HW_ROLE_COUNT)))
    return TRUE;
  layout->parts[HW_ROLE_ARRIVAL].column = time;

  const Evidence found = gather_evidence (self);

  if (has (self, HW_ROLE_COUNT) || shows_counts (&found))
    {
      layout->is_open = found.count.rival >= 0;
      layout->possible_count =
          found.count.rank == HW_RANK_VALUE || layout->is_open ? found.count.column : -1;
      return accept (self, found.count, error);
    }
  if (found.is_even && add_up_outcomes (self))
    return TRUE;
  layout->parts[HW_ROLE_ARRIVAL].column = given;
  return weigh_doubt (self, time, &found, error);
}

/* A start stands in for the arrival; but not a clock that begins anew on days that it does not
 * name, where the service is known without it. */
static gboolean
guess_arrivals (const Guesser *self, GError **error)
{
  if (!is_open (self, HW_ROLE_ARRIVAL) || hw_log_layout_has_arrivals (self->layout))
    return TRUE;

  Guess arrival = guess (self, HW_ROLE_ARRIVAL), start = guess (self, HW_ROLE_START);
  const Guess gap = guess (self, HW_ROLE_GAP);
  gboolean has_dates = FALSE;

  if (start.rank > 0 && start.rival < 0
      && (self->outline->columns[start.column].words & HW_WORD_ANSWER))
    start = guess_without (self, HW_ROLE_START, start.column);
  start.role = HW_ROLE_ARRIVAL;

  const HwLogWords words = arrival.column >= 0 ? self->outline->columns[arrival.column].words : 0;

  /* A time of an unknown kind is no surer than a start. */
  if (arrival.rank == HW_RANK_ANY_TIME && arrival.rival < 0 && (words & HW_WORD_UNKNOWN))
    arrival.rival = start.column;
  if (gap.rank > 0 && gap.rank >= arrival.rank + ((words & HW_WORD_TIME) != 0))
    return accept (self, gap, error);
  if (arrival.rank > 0)
    return accept (self, arrival, error);

  for (int i = 0; i < self->outline->n_columns; i++)
    has_dates |= hw_log_column_has_dates (&self->outline->columns[i]);
  if (start.column < 0 || has_dates || self->outline->columns[start.column].kind != HW_DATUM_CLOCK
      || self->outline->columns[start.column].values.long_falls == 0
      || guess (self, HW_ROLE_SERVICE).rank < HW_RANK_NAMED_SERVICE)
    return accept (self, start, error);
  self->layout->possible_arrival = start.column;
  return TRUE;
}

/* A time of day that was found by itself takes the only column of dates. */
static gboolean
join_date (const Guesser *self, GError **error)
{
  HwLogPart *arrival = &self->layout->parts[HW_ROLE_ARRIVAL];

  if (arrival->column < 0 || arrival->joined >= 0
      || (!is_open (self, HW_ROLE_ARRIVAL) && !has (self, HW_ROLE_COUNT)))
    return TRUE;

  const HwLogColumn *times = column_of (self, HW_ROLE_ARRIVAL);
  const gboolean is_hour =
      times->kind == HW_DATUM_NUMBER && times->unit == 3600 && times->values.most <= 24;

  if (times->kind != HW_DATUM_CLOCK && !is_hour && !hw_log_column_has_parts_of_days (times))
    return TRUE;
  for (int i = 0; i < self->outline->n_columns; i++)
    if (hw_log_column_has_dates (&self->outline->columns[i])
        && !hw_log_layout_uses (self->layout, i))
      {
        if (arrival->joined >= 0)
          return hw_refuse (error, _ ("several columns hold dates: choose the one of the arrivals "
                                      "(--arrival DATE+CLOCK)"));
        arrival->joined = i;
      }
  return TRUE;
}

/* Start and end are surer than a length that may include waiting. */
static gboolean
guess_service (const Guesser *self, GError **error)
{
  const gboolean is_begun = has (self, HW_ROLE_START) || has (self, HW_ROLE_END);
  const int arrival = self->layout->parts[HW_ROLE_ARRIVAL].column;

  if (!is_open (self, HW_ROLE_SERVICE) && !is_begun)
    return TRUE;

  const Guess service = guess (self, HW_ROLE_SERVICE), end = guess (self, HW_ROLE_END);
  Guess start = guess (self, HW_ROLE_START);

  if (start.rank == 0 && is_open (self, HW_ROLE_START) && arrival >= 0
      && hw_log_rank (self->outline, column_of (self, HW_ROLE_ARRIVAL), HW_ROLE_START) > 0)
    start = (Guess){ HW_ROLE_START, 1, arrival, -1 };
  if (is_begun
      || (start.rank > 0 && end.rank > 0 && service.rank < HW_RANK_NAMED_SERVICE
          && !has (self, HW_ROLE_COUNT)))
    return accept (self, start, error) && accept (self, end, error);

  /* Beside counts, a bare "total" is another count. */
  return (has (self, HW_ROLE_COUNT) && service.column >= 0
          && hw_log_rank (self->outline, &self->outline->columns[service.column], HW_ROLE_COUNT) > 0
          && !(self->outline->columns[service.column].words & HW_WORD_MEAN)
          && (self->outline->columns[service.column].words & HW_WORD_TOTAL))
         || accept (self, service, error);
}

/* These add to a reading, so in doubt they are left out. */
static void
guess_extras (const Guesser *self)
{
  const Guess extra = guess (self, has (self, HW_ROLE_COUNT) ? HW_ROLE_SERVED : HW_ROLE_WAIT);

  if (extra.rival < 0 && !has (self, extra.role)
      && (has (self, HW_ROLE_COUNT)
          || (hw_log_layout_has_arrivals (self->layout)
              && hw_log_layout_has_services (self->layout))))
    accept (self, extra, NULL);
}

/* Without a count of those served, one of those who gave up will do. */
static void
guess_unserved (const Guesser *self)
{
  if (has (self, HW_ROLE_SERVICE) && !has (self, HW_ROLE_SERVED) && is_open (self, HW_ROLE_SERVED))
    self->layout->parts[HW_ROLE_SERVED].column = find_count_with (self, HW_WORD_GAVE_UP);
  self->layout->counts_unserved =
      has (self, HW_ROLE_SERVED)
      && (column_of (self, HW_ROLE_SERVED)->words & (HW_WORD_GAVE_UP | HW_WORD_SERVED))
             == HW_WORD_GAVE_UP;
}

/* The "duration" of a missed call is how long it rang. */
static int
find_outcome (const Guesser *self)
{
  if (!hw_log_layout_has_services (self->layout)
      || (column_of (self, has (self, HW_ROLE_START) ? HW_ROLE_START : HW_ROLE_SERVICE)->words
          & (HW_WORD_SERVICE | HW_WORD_ANSWER)))
    return -1;
  for (int i = 0; i < self->outline->n_columns; i++)
    if (self->outline->columns[i].has_outcomes && !hw_log_layout_uses (self->layout, i))
      return i;
  return -1;
}

/* Times that end in :00 may be exact, as those of a schedule are. */
static gboolean
lacks_seconds (const HwLogColumn *times)
{
  return times->kind >= HW_DATUM_CLOCK && times->values.whole_minutes == times->values.count;
}

static HwRole
find_coarse_end (const Guesser *self)
{
  if (!has (self, HW_ROLE_START) || !has (self, HW_ROLE_END))
    return HW_N_ROLES;

  const HwLogColumn *start = column_of (self, HW_ROLE_START), *end = column_of (self, HW_ROLE_END);

  return lacks_seconds (start) && end->divisor < 60   ? HW_ROLE_START
         : lacks_seconds (end) && start->divisor < 60 ? HW_ROLE_END
                                                      : HW_N_ROLES;
}

/* One whose heading says when, and whose cells have digits but are not understood; or −1. */
static int
find_unreadable_time (const HwLogOutline *outline)
{
  for (int i = 0; i < outline->n_columns && outline->n_previewed > 0; i++)
    {
      const HwLogColumn *column = &outline->columns[i];

      if (column->kind == HW_DATUM_TEXT && strpbrk (column->preview[0], G_CSET_DIGITS) != NULL
          && (column->words
              & (HW_WORD_ARRIVAL | HW_WORD_STAMP | HW_WORD_TIME | HW_WORD_DATE | HW_WORD_INTERVAL))
          && !(column->words & (HW_WORD_LABEL | HW_WORD_END | HW_WORD_SERVICE)))
        return i;
    }
  return -1;
}

static gboolean
refuse_both (HwRole one, HwRole other, GError **error)
{
  g_autofree char *first = g_strconcat ("--", hw_role_key (one), NULL),
                  *second = g_strconcat ("--", hw_role_key (other), NULL);

  return hw_refuse (error, _ ("give either %s or %s, not both"), first, second);
}

static gboolean
check_roles (const Guesser *self, GError **error)
{
  static const HwRole clashes[][2] = { { HW_ROLE_ARRIVAL, HW_ROLE_GAP },
                                       { HW_ROLE_SERVICE, HW_ROLE_START },
                                       { HW_ROLE_COUNT, HW_ROLE_GAP },
                                       { HW_ROLE_COUNT, HW_ROLE_START },
                                       { HW_ROLE_COUNT, HW_ROLE_WAIT } };

  if (has (self, HW_ROLE_START) != has (self, HW_ROLE_END))
    return hw_refuse (error, _ ("a service needs both its start and its end (--start and --end)"));
  for (gsize i = 0; i < G_N_ELEMENTS (clashes); i++)
    if (has (self, clashes[i][0]) && has (self, clashes[i][1]))
      return refuse_both (clashes[i][0], clashes[i][1], error);
  if (has (self, HW_ROLE_COUNT) && !has (self, HW_ROLE_ARRIVAL))
    return hw_refuse (error, _ ("counts need the time at which each interval begins (--arrival)"));
  if (has (self, HW_ROLE_SERVED) && !has (self, HW_ROLE_COUNT))
    return hw_refuse (error, _ ("--served goes only with counts of arrivals (--count)"));
  if (self->layout->unreadable_time >= 0 && !hw_log_layout_has_services (self->layout))
    {
      g_autofree char *name = hw_log_outline_quote (self->outline, self->layout->unreadable_time);

      return hw_refuse (
          error,
          _ ("“%s” in %s is no form of time that Highwater knows; 2026-12-21 09:00:00 is one"),
          self->outline->columns[self->layout->unreadable_time].preview[0], name);
    }
  return hw_log_layout_has_arrivals (self->layout) || hw_log_layout_has_services (self->layout)
         || hw_refuse (
             error, _ ("it is not obvious what the columns hold: choose those of the arrivals "
                       "(--arrival or --gap), of the service (--service) or of counts (--count)"));
}

static void
settle_totals (const Guesser *self, HwAnswer is_running)
{
  const HwLogWords words =
      has (self, HW_ROLE_SERVICE) ? column_of (self, HW_ROLE_SERVICE)->words : 0;

  self->layout->has_total_services = (words & HW_WORD_TOTAL) && !(words & HW_WORD_MEAN);
  self->layout->has_running_totals =
      is_running != HW_ANSWER_AUTO
          ? is_running == HW_ANSWER_YES
          : self->outline->dialect->has_running_totals
                || (column_of (self, HW_ROLE_COUNT)->words & HW_WORD_RUNNING);
}

/* A dialect's column gives way to any that the user has for the same purpose. */
static const char *
choose_name (const HwLogDialect *dialect, const HwLogSource *source, HwRole role)
{
  const gboolean is_replaced =
      (role == HW_ROLE_ARRIVAL && source->columns[HW_ROLE_GAP][0] != '\0')
      || (role == HW_ROLE_SERVICE && source->columns[HW_ROLE_START][0] != '\0');

  return source->columns[role][0] == '\0' && dialect->columns[role] != NULL && !is_replaced
             ? dialect->columns[role]
             : source->columns[role];
}

gboolean
hw_log_guess (HwLogLayout *layout, const HwLogOutline *outline, const HwLogSource *source,
              GError **error)
{
  Guesser self = { layout, outline };

  *layout = hw_log_layout_blank ();
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    {
      self.names[role] = choose_name (outline->dialect, source, role);
      if (!find_named (&layout->parts[role], outline, role, self.names[role], error))
        return FALSE;
    }
  if (!check_filter (outline, error)
      || (outline->format != HW_LOG_ACCESS && !guess_counts (&self, error))
      || !guess_arrivals (&self, error) || !join_date (&self, error)
      || !guess_service (&self, error))
    return FALSE;

  guess_extras (&self);
  if (!hw_log_layout_has_arrivals (layout) && is_open (&self, HW_ROLE_ARRIVAL))
    layout->unreadable_time = find_unreadable_time (outline);
  layout->has_responses =
      has (&self, HW_ROLE_SERVICE)
          ? hw_log_column_has_responses (outline, column_of (&self, HW_ROLE_SERVICE))
          : has (&self, HW_ROLE_START)
                && layout->parts[HW_ROLE_START].column == layout->parts[HW_ROLE_ARRIVAL].column;
  if (has (&self, HW_ROLE_COUNT))
    {
      guess_unserved (&self);
      settle_totals (&self, (HwAnswer) source->running_total);
    }
  else
    layout->outcome = find_outcome (&self);
  layout->coarse_end = find_coarse_end (&self);
  return check_roles (&self, error) && hw_log_settle_units (layout, outline, source, error);
}
