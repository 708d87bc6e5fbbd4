#include "study/hw-log-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "log/hw-log-words.h"
#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"

#define FEW_ROWS 30
#define NOTABLE_PEAK 1.1
#define NOTABLE_MISFIT 0.1

static void say (GStrvBuilder *sentences, const char *format, ...) G_GNUC_PRINTF (2, 3);

static void
say (GStrvBuilder *sentences, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_strv_builder_add (sentences, text);
}

static char *
join (GStrvBuilder *sentences)
{
  g_auto (GStrv) all = g_strv_builder_end (sentences);

  return g_strjoinv (" ", all);
}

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

static char *
describe_duration (double seconds)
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
  g_autofree char *date = part->date >= 0 ? hw_log_outline_quote (log->outline, part->date) : NULL;

  if (date != NULL)
    return g_strjoin (" + ", date, column, NULL);
  if (part->origin == HW_ORIGIN_EPOCH)
    return g_strdup_printf (_ ("%s (Unix time in %s)"), column, name_unit (part->unit));
  if (part->origin != HW_ORIGIN_FORM)
    return g_strdup_printf ("%s (%s)", column, name_unit (part->unit));
  if (log->outline->columns[part->column].kind == HW_DATUM_CLOCK)
    return g_strdup_printf ("%s (%s)", column, part->counts_minutes ? "[h:]mm:ss" : "h:mm[:ss]");
  return g_steal_pointer (&column);
}

char *
hw_log_describe (const HwLog *log)
{
  g_autoptr (GStrvBuilder) sentences = g_strv_builder_new ();
  g_autoptr (GPtrArray) parts = g_ptr_array_new_with_free_func (g_free);

  for (HwRole role = 0; role < HW_N_ROLES; role++)
    g_ptr_array_add (parts,
                     hw_log_layout_has (&log->layout, role) ? describe_part (log, role) : NULL);

  char *const *names = (char **) parts->pdata;

  say (sentences, _ ("Rows used: %'.0f."), (double) log->record.count);
  if (names[HW_ROLE_ARRIVAL] != NULL)
    say (sentences, _ ("Arrivals: %s."), names[HW_ROLE_ARRIVAL]);
  if (names[HW_ROLE_GAP] != NULL)
    say (sentences, _ ("Gaps between arrivals: %s."), names[HW_ROLE_GAP]);
  if (names[HW_ROLE_SERVICE] != NULL)
    say (sentences, _ ("Service times: %s."), names[HW_ROLE_SERVICE]);
  if (names[HW_ROLE_START] != NULL)
    say (sentences, _ ("Service: from %s to %s."), names[HW_ROLE_START], names[HW_ROLE_END]);
  if (!log->record.has_arrivals || !log->record.has_services)
    say (sentences, "%s",
         log->record.has_arrivals ? _ ("It has no service times.") : _ ("It has no arrivals."));
  if (log->date_order != HW_ORDER_OPEN)
    say (sentences, "%s",
         log->date_order == HW_ORDER_DMY   ? _ ("Dates have the day first.")
         : log->date_order == HW_ORDER_MDY ? _ ("Dates have the month first.")
                                           : _ ("Dates have the year first."));
  return join (sentences);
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

HwTable *
hw_fit_tabulate (const HwFit *fit)
{
  HwTable *table = hw_table_new ("", "", NULL);

  if (!isnan (fit->span))
    add_finding (table, _ ("Time covered"), describe_duration (fit->span));
  if (fit->span > 0)
    {
      add_finding (table, _ ("Arrival rate"),
                   describe_in (fit->lambda, HW_UNIT_RATE, hw_fit_rate_unit (fit)));
      add_finding (table, _ ("CV of the gaps"), hw_reading_rounded (fit->arrival_cv));
    }
  if (!isnan (fit->service_mean.value))
    {
      add_finding (table, _ ("Service time"),
                   describe_in (fit->service_mean, HW_UNIT_TIME,
                                hw_log_suit_unit (fit->service_mean.value)));
      add_finding (table, _ ("Service CV"), hw_reading_rounded (fit->service_cv));
    }
  return table;
}

static HwLogWords
words_of (const HwLog *log, HwRole role)
{
  return hw_log_layout_has (&log->layout, role)
             ? hw_log_words_in (log->outline->columns[log->layout.parts[role].column].heading)
             : 0;
}

static gboolean
starts_on_arrival (const HwLog *log)
{
  return hw_log_layout_has (&log->layout, HW_ROLE_START)
         && log->layout.parts[HW_ROLE_START].column == log->layout.parts[HW_ROLE_ARRIVAL].column;
}

static gboolean
has_response_times (const HwLog *log)
{
  return (words_of (log, HW_ROLE_SERVICE) & HW_WORD_RESPONSE) || starts_on_arrival (log);
}

const char *
hw_log_reminder (const HwLog *log)
{
  if (!hw_log_layout_has (&log->layout, HW_ROLE_SERVICE) || has_response_times (log)
      || (words_of (log, HW_ROLE_SERVICE) & HW_WORD_SERVICE))
    return NULL;
  return _ ("Check that these times are the service alone: a response time, which includes "
            "waiting, is not a service time.");
}

static void
warn_of_faults (const HwLog *log, GStrvBuilder *warnings)
{
  g_autoptr (GString) lines = g_string_new (NULL);

  for (gsize i = 0; i < MIN (log->n_skipped, HW_N_FAULTS_NAMED); i++)
    {
      g_string_append (lines, i > 0 ? "; " : "");
      g_string_append_printf (lines, _ ("line %.0f: %s"), (double) log->faults[i].line,
                              log->faults[i].cause);
    }
  if (log->n_skipped > 0)
    say (warnings, _ ("Rows that cannot be used: %'.0f (%s%s)."), (double) log->n_skipped,
         lines->str, log->n_skipped > HW_N_FAULTS_NAMED ? "; …" : "");
  if (50 * log->n_skipped > log->record.count && log->n_skipped > HW_N_FAULTS_NAMED
      && hw_log_layout_has (&log->layout, HW_ROLE_ARRIVAL))
    say (warnings, _ ("If those rows were customers too, the arrival rate is too low."));
}

/* Numbers that name no unit, beside others that are not in seconds. */
static void
warn_of_units (const HwLog *log, GStrvBuilder *warnings)
{
  int bare = -1;
  gboolean has_other = FALSE;

  for (const HwLogPart *part = log->layout.parts; part < log->layout.parts + HW_N_ROLES; part++)
    if (part->column >= 0)
      {
        bare = part->origin == HW_ORIGIN_DEFAULT ? part->column : bare;
        has_other |= part->origin != HW_ORIGIN_FORM && part->unit != 1;
      }
  if (bare >= 0 && has_other)
    {
      g_autofree char *column = hw_log_outline_quote (log->outline, bare);

      say (warnings,
           _ ("Nothing gives the unit of %s, so it was read as seconds. If that is wrong, choose "
              "the unit (--log-unit)."),
           column);
    }
}

static void
warn_of_log (const HwLog *log, GStrvBuilder *warnings)
{
  const HwLogPart *arrival = &log->layout.parts[HW_ROLE_ARRIVAL];
  const double early = (double) log->n_early / (double) log->record.count;

  warn_of_faults (log, warnings);
  warn_of_units (log, warnings);
  if (log->n_clock_jumps > 0)
    say (warnings,
         _ ("The clock jumps back by hours, and has no date. Under 12 hours, that was taken for "
            "the same day. If there are several days, join a date to it (--arrival DATE+CLOCK)."));
  if (arrival->column >= 0
      && (arrival->origin == HW_ORIGIN_SAID || arrival->origin == HW_ORIGIN_DEFAULT) && early > 0.3
      && early < 0.7)
    say (warnings, _ ("The arrivals are in no order. If these numbers are the gaps between them, "
                      "say so (--gap)."));
  if (has_response_times (log))
    say (warnings,
         _ ("These look like response times. A response time includes waiting, so it is not a "
            "service time: if anyone waited, the real server is faster than this."));
  else if ((words_of (log, HW_ROLE_ARRIVAL) & (HW_WORD_START | HW_WORD_ARRIVAL)) == HW_WORD_START)
    say (
        warnings,
        _ ("The start stands in for the arrival, which is right only if nobody waited before it."));
}

static void
warn_of_arrivals (const HwFit *fit, GStrvBuilder *warnings)
{
  g_autofree char *peak = hw_number_short (hw_fit_peak (fit), 2),
                  *cv = hw_number_short (fit->arrival_cv.value, 3);
  g_autofree char *silence = describe_duration (fit->shortest_silence),
                  *tied = hw_number_percent (fit->tied, 2);

  if (fit->span == 0)
    say (warnings, _ ("No time passes between the arrivals, so they have no rate."));
  if (fit->n_silences > 0)
    say (warnings,
         _ ("Gaps of %s or more look like closed time, and lower the rate. They can be left out "
            "(--break)."),
         silence);
  if (hw_fit_peak (fit) >= NOTABLE_PEAK)
    say (warnings,
         _ ("The rate drifts, up to %s times its mean, so the steady answer is likely too hopeful. "
            "Trust "
            "the replay, or follow the traffic over time."),
         peak);
  if (fit->is_bursty)
    say (warnings,
         _ ("Arrivals are burstier than Poisson: their gaps have a CV of %s, not 1. The model’s "
            "answers are likely too hopeful, so trust the replay."),
         cv);
  if (fit->is_bursty && fit->tied > 0.25)
    say (warnings,
         _ ("%s come at the same time as the one before. If that is only the rounding of the "
            "clock, the replay is too gloomy."),
         tied);
  if (fit->is_smooth)
    say (warnings,
         _ ("Arrivals are more regular than Poisson: their gaps have a CV of %s, not 1. The "
            "model’s answers are likely too gloomy, so trust the replay."),
         cv);
}

GStrv
hw_fit_warnings (const HwLog *log, const HwFit *fit)
{
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();

  warn_of_log (log, warnings);
  if (log->record.count < FEW_ROWS)
    say (warnings, _ ("So few rows give only a rough idea."));
  if (log->record.has_arrivals)
    warn_of_arrivals (fit, warnings);
  if (fit->service_mean.value == 0)
    say (warnings, _ ("All service times are 0, so they have no rate."));
  if (fit->misfit > NOTABLE_MISFIT)
    say (warnings, _ ("The service times have another shape than the fitted one, which matches "
                      "only their mean and CV."));
  return g_strv_builder_end (warnings);
}

GStrv
hw_replay_warnings (const HwLog *log, const HwScenario *scenario)
{
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();
  const HwRecord *record = &log->record;
  const HwReplayRequest request = hw_scenario_replay (scenario, record, &scenario->model);
  const double own = request.unit / hw_model_mu (&request.model, 0);
  g_autofree char *assumed = describe_duration (own);
  double logged = 0;

  for (gsize i = 0; i < record->count; i++)
    logged += record->customers[i].service / (double) record->count;
  warn_of_log (log, warnings);
  if (hw_replay_draws_work (&request))
    say (warnings,
         _ ("The log has no service times, so they are drawn from the model, with its mean of %s. "
            "Estimated from %d runs; ± gives 95%% intervals."),
         assumed, hw_replay_count_runs (&request));
  else if (hw_replay_count_runs (&request) > 1 && hw_model_has_patience (&request.model))
    say (warnings,
         _ ("Patience is drawn from the model. Estimated from %d runs; ± gives 95%% intervals."),
         hw_replay_count_runs (&request));
  else if (hw_replay_count_runs (&request) > 1)
    say (warnings,
         _ ("Start-ups are drawn from the model. Estimated from %d runs; ± gives 95%% intervals."),
         hw_replay_count_runs (&request));
  if (!hw_model_is_poisson (&request.model))
    say (
        warnings,
        _ ("The replay has the log’s own arrivals, in place of the model’s bursts or arrival CV."));
  if (record->has_services && fabs (logged / own - 1) > 0.02)
    {
      g_autofree char *mean = describe_duration (logged);

      say (warnings,
           _ ("At the normal level the replay takes the logged service times, which average %s, "
              "not the model’s %s. Only the ratio of the rates counts."),
           mean, assumed);
    }
  if (scenario->time_unit[0] != '\0' && hw_log_unit_seconds (scenario->time_unit) == 0)
    say (warnings,
         _ ("The time unit is not ms, s, min or h, so the model’s times are taken as seconds."));
  return g_strv_builder_end (warnings);
}

char *
hw_hindsight_describe (const HwHindsight *found, const HwScenario *scenario)
{
  g_autoptr (GStrvBuilder) sentences = g_strv_builder_new ();
  g_autofree char *policy = hw_describe_policy (&found->best);
  g_autofree char *examples = hw_describe_example_costs (scenario);

  if (!found->is_allowed)
    say (sentences, _ ("No policy that was tried keeps the limits on this log. The nearest: %s."),
         policy);
  else
    say (sentences,
         found->is_local
             ? _ ("The cheapest that was found for this log, of some that were tried: %s.")
             : _ ("The cheapest for this log: %s."),
         policy);
  if (examples != NULL)
    say (sentences, "%s", examples);
  else if (found->is_on_edge)
    say (sentences, _ ("The search ends at u = %d, so a higher one may be cheaper."),
         scenario->max_upper);
  else if (found->is_allowed)
    say (sentences, _ ("Another day will differ."));
  return join (sentences);
}
