#include "study/hw-log-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-text.h"
#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"

const char *
hw_log_suit_unit (double seconds)
{
  return seconds < 0.5 && seconds > 0 ? "ms" : seconds < 300 ? "s" : seconds < 10800 ? "min" : "h";
}

const char *
hw_fit_rate_unit (const HwFit *fit)
{
  return fit->lambda.value > 0.5 ? "s" : 60 * fit->lambda.value > 0.5 ? "min" : "h";
}

char *
hw_log_describe_duration (double seconds)
{
  const char *unit = hw_log_suit_unit (seconds);
  g_autofree char *number = hw_number_short (seconds / hw_log_unit_seconds (unit), 4);

  return g_strjoin (" ", number, unit, NULL);
}

static const char *
name_unit (double seconds)
{
  return seconds < 1e-7    ? "ns"
         : seconds < 1e-4  ? "µs"
         : seconds < 1     ? "ms"
         : seconds == 1    ? "s"
         : seconds == 60   ? "min"
         : seconds == 3600 ? "h"
                           : "d";
}

/* “Time” (ms) */
static char *
describe_part (const HwLog *log, HwRole role)
{
  const HwLogPart *part = &log->layout.parts[role];
  g_autofree char *column = hw_log_outline_quote (log->outline, part->column);
  g_autofree char *date =
      part->joined >= 0 ? hw_log_outline_quote (log->outline, part->joined) : NULL;

  if (date != NULL)
    return g_strjoin (" + ", date, column, NULL);
  if (role >= HW_ROLE_COUNT)
    return g_steal_pointer (&column);
  if (part->origin == HW_ORIGIN_EPOCH)
    return g_strdup_printf ("%s (%s)", column, _ (part->epoch->name));
  if (part->origin != HW_ORIGIN_FORM)
    return g_strdup_printf ("%s (%s)", column, name_unit (part->unit));
  if (log->outline->columns[part->column].kind == HW_DATUM_CLOCK
      && !log->outline->columns[part->column].has_ranges
      && log->outline->columns[part->column].clock_digits == 0)
    return g_strdup_printf ("%s (%s)", column, part->counts_minutes ? "[h:]mm:ss" : "h:mm[:ss]");
  return g_steal_pointer (&column);
}

static void
describe_rows (GString *sentences, const HwLog *log)
{
  const HwLogOutline *outline = log->outline;
  g_autofree char *conditions = hw_log_filter_describe (outline->filter);

  if (outline->dialect->name != NULL)
    hw_text_say (sentences, _ ("Format: %s."), outline->dialect->name);
  if (log->sheet != NULL)
    hw_text_say (sentences, _ ("Sheet: “%s”."), log->sheet);
  if (outline->filter->len > 0)
    hw_text_say (sentences, _ ("Rows used: %'.0f, with %s."), (double) log->n_rows, conditions);
  else
    hw_text_say (sentences, _ ("Rows used: %'.0f."), (double) log->n_rows);
}

static void
describe_counts (GString *sentences, const HwLog *log, char *const *names)
{
  const HwCounted *first = log->record.intervals;
  g_autofree char *length = hw_log_describe_duration (first->to - first->from);

  hw_text_say (sentences,
               log->layout.has_running_totals
                   ? _ ("Arrivals: the growth of %s, in intervals of %s from %s.")
                   : _ ("Arrivals: counted in %s, in intervals of %s from %s."),
               names[HW_ROLE_COUNT], length, names[HW_ROLE_ARRIVAL]);
  if (log->layout.counts_unserved)
    hw_text_say (sentences, _ ("Served: all but %s."), names[HW_ROLE_SERVED]);
  if (names[HW_ROLE_SERVICE] != NULL)
    hw_text_say (sentences,
                 log->layout.has_total_services
                     ? _ ("Service times: the totals in %s, shared among %s.")
                     : _ ("Service times: the means in %s, weighted by %s."),
                 names[HW_ROLE_SERVICE],
                 log->layout.counts_unserved
                     ? _ ("those served")
                     : names[names[HW_ROLE_SERVED] != NULL ? HW_ROLE_SERVED : HW_ROLE_COUNT]);
}

static void
describe_customers (GString *sentences, const HwLog *log, char *const *names)
{
  if (names[HW_ROLE_ARRIVAL] != NULL)
    hw_text_say (sentences, _ ("Arrivals: %s."), names[HW_ROLE_ARRIVAL]);
  if (names[HW_ROLE_GAP] != NULL)
    hw_text_say (sentences, _ ("Gaps between arrivals: %s."), names[HW_ROLE_GAP]);
  if (names[HW_ROLE_SERVICE] != NULL)
    hw_text_say (sentences, _ ("Service times: %s."), names[HW_ROLE_SERVICE]);
  if (names[HW_ROLE_START] != NULL)
    hw_text_say (sentences, _ ("Service: from %s to %s."), names[HW_ROLE_START],
                 names[HW_ROLE_END]);
  if (names[HW_ROLE_WAIT] != NULL && log->record.n_unserved > 0)
    hw_text_say (sentences, _ ("Waits: %s."), names[HW_ROLE_WAIT]);
}

static void
describe_calendar (GString *sentences, const HwLog *log)
{
  const HwCalendar *calendar = &log->calendar;
  g_autofree char *closing =
      log->has_found_closed_hours ? hw_log_describe_duration (log->record.closed_after) : NULL;
  g_autofree char *day = calendar->n_changes > 0 ? hw_clock_describe_day (
                             (HwClock){ calendar->start.kind,
                                        hw_calendar_local (calendar, calendar->changes[0].time) },
                             TRUE)
                                                 : NULL;

  if (log->date_order != HW_ORDER_OPEN)
    hw_text_say (sentences, "%s",
                 log->date_order == HW_ORDER_DMY   ? _ ("Dates have the day first.")
                 : log->date_order == HW_ORDER_MDY ? _ ("Dates have the month first.")
                                                   : _ ("Dates have the year first."));
  if (day != NULL)
    hw_text_say (sentences, _ ("The clocks changed on or before %s, which is allowed for."), day);
  if (calendar->is_utc && hw_record_end (&log->record) > HW_DAY / 2)
    hw_text_say (sentences, _ ("Clock times are shown in UTC, unless a zone is named (--zone)."));
  if (closing != NULL)
    hw_text_say (sentences,
                 _ ("There are hours in which nobody ever comes, so gaps over %s are left out as "
                    "closed time."),
                 closing);
}

char *
hw_log_describe (const HwLog *log)
{
  GString *sentences = g_string_new (NULL);
  g_autoptr (GPtrArray) parts = g_ptr_array_new_with_free_func (g_free);

  for (HwRole role = 0; role < HW_N_ROLES; role++)
    g_ptr_array_add (parts,
                     hw_log_layout_has (&log->layout, role) ? describe_part (log, role) : NULL);

  char *const *names = (char **) parts->pdata;

  describe_rows (sentences, log);
  (log->record.customers == NULL ? describe_counts : describe_customers) (sentences, log, names);
  if (!log->record.has_arrivals || !log->record.has_services)
    hw_text_say (sentences, "%s",
                 log->record.has_arrivals ? _ ("It has no service times.")
                                          : _ ("It has no arrivals."));
  describe_calendar (sentences, log);
  return g_string_free (sentences, FALSE);
}

/* Takes @value. */
static void
add_finding (HwTable *table, const char *name, char *value)
{
  hw_table_add_text (table, name);
  hw_table_add_text (table, value);
  g_free (value);
}

static char *
describe_in (HwReading reading, HwUnit kind, const char *unit)
{
  const double scale = pow (hw_log_unit_seconds (unit), kind == HW_UNIT_RATE ? 1 : -1);

  reading.value *= scale;
  reading.error *= scale;
  return hw_reading_with_unit (reading, kind, unit);
}

static char *
describe_time (HwReading seconds)
{
  return describe_in (seconds, HW_UNIT_TIME, hw_log_suit_unit (seconds.value));
}

HwTable *
hw_fit_tabulate (const HwFit *fit)
{
  HwTable *table = hw_table_new ("", "", NULL);

  if (!isnan (fit->span))
    add_finding (table, fit->n_breaks > 0 ? _ ("Open time") : _ ("Time covered"),
                 hw_log_describe_duration (fit->span));
  if (fit->span > 0)
    add_finding (table, _ ("Arrival rate"),
                 describe_in (fit->lambda, HW_UNIT_RATE, hw_fit_rate_unit (fit)));
  if (fit->span > 0 && !isnan (fit->arrival_cv.value))
    add_finding (table, _ ("CV of the gaps"), hw_reading_rounded (fit->arrival_cv));
  if (!isnan (fit->service_mean.value))
    add_finding (table, _ ("Service time"), describe_time (fit->service_mean));
  if (!isnan (fit->service_cv.value))
    add_finding (table, _ ("Service CV"), hw_reading_rounded (fit->service_cv));
  if (!isnan (fit->patience.value))
    add_finding (table, _ ("Patience"), describe_time (fit->patience));
  return table;
}

static char *
describe_asymmetric (HwAsymmetricEstimate estimate, double scale, const char *unit)
{
  g_autofree char *value = hw_number_short (estimate.value * scale, 2),
                  *low = hw_number_short (estimate.low * scale, 2),
                  *high = hw_number_short (estimate.high * scale, 2);

  /* Translators: an estimate, its unit, and the ends of its interval. */
  return g_strdup_printf (_ ("about %s%s (%s to %s)"), value, unit, low, high);
}

char *
hw_fit_describe (const HwFit *fit)
{
  GString *sentences = g_string_new (NULL);

  if (fit->period > 0)
    {
      g_autofree char *factor = hw_number_short (fit->busiest_factor, 2),
                      *hour = hw_clock_describe (fit->busiest_hour, 60);

      hw_text_say (sentences, "%s",
                   fit->period == HW_WEEK ? _ ("The traffic is that of the usual week.")
                                          : _ ("The traffic is that of the usual day."));
      if (fit->busiest_hour.kind != HW_CLOCK_NONE)
        hw_text_say (sentences, _ ("The busiest single hour (from %s) had %s times the mean rate."),
                     hour, factor);
    }
  if (fit->has_bursts)
    {
      const char *unit = hw_log_suit_unit (fit->burst_time.value);
      g_autofree char *spaced = g_strconcat (" ", unit, NULL);
      g_autofree char *time = describe_asymmetric (fit->burst_time, 1 / hw_log_unit_seconds (unit),
                                                   spaced),
                      *share = describe_asymmetric (fit->burst_share, 100, "%"),
                      *factor = describe_asymmetric (fit->burst_factor, 1, "");

      if (fit->burst_factor.value > 0.999 * HW_MAX_BURST_FACTOR)
        hw_text_say (
            sentences,
            _ ("Bursts last %s and take %s of the time; hardly anybody comes between them."), time,
            share);
      else
        hw_text_say (
            sentences,
            _ ("Bursts last %s and take %s of the time; in them customers come %s times as fast."),
            time, share, factor);
    }
  return g_string_free (sentences, FALSE);
}

char *
hw_hindsight_describe (const HwHindsight *found, const HwScenario *scenario)
{
  GString *sentences = g_string_new (NULL);
  g_autofree char *policy = hw_describe_policy (&found->best);
  g_autofree char *examples = hw_describe_example_costs (scenario);

  if (!found->is_allowed)
    hw_text_say (sentences,
                 _ ("No policy that was tried keeps the limits on this log. The nearest: %s."),
                 policy);
  else
    hw_text_say (sentences,
                 found->is_local
                     ? _ ("The cheapest that was found for this log, of some that were tried: %s.")
                     : _ ("The cheapest for this log: %s."),
                 policy);
  if (examples != NULL)
    hw_text_say (sentences, "%s", examples);
  else if (found->is_on_edge)
    hw_text_say (sentences, _ ("The search ends at u = %d, so a higher one may be cheaper."),
                 scenario->max_upper);
  else if (found->is_allowed)
    hw_text_say (sentences, _ ("Another day will differ."));
  return g_string_free (sentences, FALSE);
}
