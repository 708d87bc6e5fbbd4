#include "study/hw-log-warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#include "study/hw-log-text.h"

#define FEW 30 /* customers */
#define NOTABLE_PEAK 1.1

/* The servers that would be busy. Outside this, a unit may well be wrong. */
#define LEAST_USUAL_LOAD 0.25
#define MOST_USUAL_LOAD 200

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

static HwLogWords
words_of (const HwLog *log, HwRole role)
{
  return hw_log_layout_has (&log->layout, role)
             ? log->outline->columns[log->layout.parts[role].column].words
             : 0;
}

const char *
hw_log_reminder (const HwLog *log)
{
  if (!hw_log_layout_has (&log->layout, HW_ROLE_SERVICE) || log->layout.has_responses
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
  if (50 * log->n_skipped > log->n_rows && log->n_skipped > HW_N_FAULTS_NAMED
      && hw_log_layout_has (&log->layout, HW_ROLE_ARRIVAL) && log->record.customers != NULL)
    say (warnings, _ ("If those rows were customers too, the arrival rate is too low."));
}

/* Seconds need no mention if all numbers share them, or if a heading of a table calls it the
 * service and the load is usual. */
static gboolean
has_doubtful_unit (const HwLog *log, HwRole role)
{
  const HwRecord *record = &log->record;
  const double load = record->mean_service * (double) record->count / hw_record_end (record);
  gboolean has_other = FALSE, has_clock = FALSE;

  if (!hw_log_layout_has (&log->layout, role)
      || log->layout.parts[role].origin != HW_ORIGIN_DEFAULT)
    return FALSE;
  for (const HwLogPart *part = log->layout.parts; part < log->layout.parts + HW_ROLE_COUNT; part++)
    if (part->column >= 0)
      {
        has_other |= part->origin != HW_ORIGIN_FORM && part->unit != 1;
        has_clock |= part->origin != HW_ORIGIN_DEFAULT;
      }
  if (role != HW_ROLE_SERVICE)
    return has_other
           || (role == HW_ROLE_ARRIVAL
               && ((words_of (log, role) & HW_WORD_STAMP) || hw_record_end (record) < 1));
  return has_other
         || (has_clock
             && (log->layout.has_responses || log->outline->format == HW_LOG_JSON_LINES
                 || log->outline->format == HW_LOG_LABELLED))
         || (record->has_arrivals
             && (load > MOST_USUAL_LOAD || (has_clock && load < LEAST_USUAL_LOAD)));
}

static void
warn_of_units (const HwLog *log, GStrvBuilder *warnings)
{
  const HwLogPart *arrival = &log->layout.parts[HW_ROLE_ARRIVAL],
                  *service = &log->layout.parts[HW_ROLE_SERVICE];
  HwRole bare = HW_ROLE_WAIT;

  for (HwRole role = 0; role < HW_ROLE_WAIT; role++)
    bare = has_doubtful_unit (log, role) ? role : bare;
  if (bare < HW_ROLE_WAIT)
    {
      g_autofree char *column = hw_log_outline_quote (log->outline, log->layout.parts[bare].column);

      say (warnings,
           _ ("Nothing gives the unit of %s, so it was read as seconds. If that is wrong, choose "
              "the unit (--log-unit)."),
           column);
    }
  if (service->column < 0 || log->outline->columns[service->column].kind != HW_DATUM_CLOCK
      || log->record.customers == NULL)
    return;

  const HwLogColumn *lengths = &log->outline->columns[service->column];
  const gboolean names_seconds = strstr (lengths->heading, "m:ss") != NULL;
  g_autofree char *column = hw_log_outline_quote (log->outline, service->column);

  if (lengths->values.short_clocks > 0 && service->counts_minutes && !names_seconds
      && arrival->column >= 0 && log->outline->columns[arrival->column].divisor >= 60)
    say (warnings,
         _ ("%s was read as minutes and seconds, though the arrivals have no seconds. If it has "
            "hours and minutes, choose hours (--log-unit h)."),
         column);
  if (lengths->values.short_clocks == 0 && lengths->divisor >= 60 && lengths->values.least >= 60
      && log->record.mean_service > HW_HOUR)
    say (warnings,
         _ ("The times in %s are hours long, and all end in :00. A spreadsheet may have taken "
            "minutes and seconds for hours and minutes."),
         column);
}

/* Of a column that is not used. */
static void
warn_of_other_work (const HwLog *log, GStrvBuilder *warnings)
{
  for (int i = 0; i < log->outline->n_columns && log->record.has_services
                  && !(words_of (log, HW_ROLE_SERVICE) & HW_WORD_HANDLING);
       i++)
    {
      const HwLogColumn *column = &log->outline->columns[i];

      if ((column->words & HW_WORD_WRAP_UP) && (column->words & (HW_WORD_TIME | HW_WORD_DURATION))
          && column->kind < HW_DATUM_DATE && column->values.most > 0 && column->kind > HW_DATUM_TEXT
          && !hw_log_layout_uses (&log->layout, i))
        {
          g_autofree char *name = hw_log_outline_quote (log->outline, i);

          say (warnings,
               _ ("%s is not part of the service times. If the servers are busy then too, the real "
                  "load is higher."),
               name);
          return;
        }
    }
}

static void
warn_of_columns (const HwLog *log, GStrvBuilder *warnings)
{
  const HwLogLayout *layout = &log->layout;
  g_autofree char *count = layout->possible_count >= 0
                               ? hw_log_outline_quote (log->outline, layout->possible_count)
                               : NULL;
  g_autofree char *start = layout->possible_arrival >= 0
                               ? hw_log_outline_quote (log->outline, layout->possible_arrival)
                               : NULL;

  if (count != NULL && log->record.customers == NULL)
    say (warnings,
         _ ("The times are evenly spaced, so %s was taken for the number of arrivals in each "
            "interval. If it is a rate or something else, this reading is wrong (--count)."),
         count);
  else if (count != NULL)
    say (warnings,
         _ ("Each row was taken for one arrival, but the rows may be intervals. If %s or another "
            "column counts the arrivals in them, choose it (--count)."),
         count);
  if (start != NULL)
    say (warnings,
         _ ("%s is a start, and its clock begins anew on days that it does not name, so it was not "
            "taken for the arrivals."),
         start);
  if (layout->unreadable_time >= 0)
    {
      g_autofree char *name = hw_log_outline_quote (log->outline, layout->unreadable_time);

      say (warnings,
           _ ("The log may have arrivals, but “%s” in %s is no form of time that Highwater knows."),
           log->outline->columns[layout->unreadable_time].preview[0], name);
    }
  if (log->record.customers != NULL)
    return;

  const HwLogColumn *counts = &log->outline->columns[layout->parts[HW_ROLE_COUNT].column];

  if ((counts->words & (HW_WORD_MEAN | HW_WORD_STATISTIC)) || counts->unit > 0
      || counts->values.has_fraction)
    say (warnings, _ ("The counts look like a rate or a mean, but were taken for the whole number "
                      "in each interval. If they are per second, the real rate is higher by the "
                      "seconds in an interval."));
  if (log->has_found_sums)
    say (warnings, _ ("The service times rise and fall with the counts, so they were taken for "
                      "sums, not for means."));
  if (layout->has_total_services && !hw_log_layout_has (layout, HW_ROLE_SERVED))
    say (warnings,
         _ ("The total service time was shared among all who came. If some were not served, the "
            "mean is too low: choose the column that counts those who were (--served)."));
}

static void
warn_of_clocks (const HwLog *log, GStrvBuilder *warnings)
{
  g_autofree char *day =
      hw_clock_describe_day ((HwClock){ HW_CLOCK_DATE, log->calendar.unseen_change }, TRUE);

  if (log->calendar.unseen_change > 0)
    say (warnings,
         _ ("The times jump by an hour early on %s, when the clocks may have changed. That looks "
            "like a surge or a lull, until their zone is named (--zone)."),
         day);
  if (log->layout.coarse_end != HW_N_ROLES)
    {
      g_autofree char *name =
          hw_log_outline_quote (log->outline, log->layout.parts[log->layout.coarse_end].column);

      say (warnings,
           _ ("%s has no seconds, though the other end of the service has. Its times were taken "
              "for the middle of their minute."),
           name);
    }
  if (log->lacks_halves)
    say (warnings, _ ("The clock falls from 12 to 1 and has no AM or PM, so the times after that "
                      "were taken for the afternoon."));
  if (log->n_clock_jumps > 0)
    say (warnings,
         _ ("The clock jumps back, and has no date. Under 12 hours, that was taken for the same "
            "day. If there are several days, join a date to it (--arrival DATE+CLOCK)."));
}

static void
warn_of_unserved (const HwLog *log, GStrvBuilder *warnings)
{
  const HwRecord *record = &log->record;
  g_autofree char *share =
      hw_number_percent ((double) record->n_unserved / (double) record->count, 2);

  if (!hw_log_layout_has_services (&log->layout))
    return;
  if (!record->has_services)
    say (warnings, _ ("All service times are 0 or missing, so they have no rate."));
  else if (record->n_unserved > 0)
    say (warnings,
         record->has_arrivals
             ? _ ("Rows without a service: %'.0f (%s). They count as arrivals, but not in the "
                  "service times.")
             : _ ("Rows without a service: %'.0f (%s). They are left out of the service times."),
         (double) record->n_unserved, share);
  if (log->n_marked_unserved > 0)
    {
      g_autofree char *name = hw_log_outline_quote (log->outline, log->layout.outcome);

      say (warnings,
           _ ("Rows that have a length, though %s marks them as not served: %'.0f. That length was "
              "taken for a wait, not for a service."),
           name, (double) log->n_marked_unserved);
    }
  if (50 * log->n_zeros > record->count)
    say (warnings,
         _ ("Service times of 0: %'.0f. They were taken for short ones that the log has rounded."),
         (double) log->n_zeros);
}

static void
warn_of_log (const HwLog *log, GStrvBuilder *warnings)
{
  const HwLogPart *arrival = &log->layout.parts[HW_ROLE_ARRIVAL];
  const double early = (double) log->n_early / (double) log->record.count;

  warn_of_faults (log, warnings);
  warn_of_units (log, warnings);
  warn_of_columns (log, warnings);
  warn_of_other_work (log, warnings);
  warn_of_clocks (log, warnings);
  warn_of_unserved (log, warnings);
  if (arrival->column >= 0
      && (arrival->origin == HW_ORIGIN_SAID || arrival->origin == HW_ORIGIN_DEFAULT) && early > 0.3
      && early < 0.7)
    say (warnings, _ ("The arrivals are in no order. If these numbers are the gaps between them, "
                      "say so (--gap)."));
  if (log->layout.has_responses)
    say (warnings,
         _ ("These look like response times. A response time includes waiting, so it is not a "
            "service time: if anyone waited, the real server is faster than this."));
  else if ((words_of (log, HW_ROLE_ARRIVAL) & (HW_WORD_START | HW_WORD_ARRIVAL)) == HW_WORD_START
           && log->record.customers != NULL && !hw_log_layout_has (&log->layout, HW_ROLE_START))
    say (
        warnings,
        _ ("The start stands in for the arrival, which is right only if nobody waited before it."));
}

static void
warn_of_arrivals (const HwFit *fit, gboolean has_counts, GStrvBuilder *warnings)
{
  g_autofree char *peak = hw_number_short (hw_fit_peak (fit), 2),
                  *cv = hw_number_short (fit->arrival_cv.value, 3);
  g_autofree char *silence = hw_log_describe_duration (fit->shortest_silence),
                  *tied = hw_number_percent (fit->tied, 2);

  if (fit->span == 0)
    say (warnings, _ ("No time passes between the arrivals, so they have no rate."));
  if (fit->n_silences > 0 && (fit->period == 0 || has_counts))
    say (warnings,
         _ ("Gaps of %s or more look like closed time, and lower the rate. They can be left out "
            "(--break)."),
         silence);
  if (fit->drifts && hw_fit_peak (fit) >= NOTABLE_PEAK)
    say (warnings,
         _ ("The rate drifts, up to %s times its mean, so the steady answer is likely too hopeful. "
            "Trust the replay, or follow the traffic over time."),
         peak);
  if (fit->has_surge)
    say (
        warnings,
        _ ("The busiest hour is far above the usual peak, so only the replay shows what it does."));
  if (fit->has_bursts)
    say (warnings, _ ("Arrivals are burstier than Poisson. The fitted bursts match how much their "
                      "numbers vary, but not every detail, so check an answer with the replay."));
  else if (fit->is_bursty)
    say (warnings,
         _ ("Arrivals are burstier than Poisson: their gaps have a CV of %s, not 1. The model’s "
            "answers are likely too hopeful, so trust the replay."),
         cv);
  if (fit->is_bursty && fit->tied > 0.25)
    say (warnings,
         _ ("%s come at the same time as the one before. If that is only the rounding of the "
            "clock, the replay is too gloomy. If a customer has several rows, choose one kind of "
            "them (--where)."),
         tied);
  if (fit->is_smooth)
    say (warnings,
         _ ("Arrivals are more regular than Poisson: their gaps have a CV of %s, not 1. The "
            "model’s answers are likely too gloomy, so trust the replay."),
         cv);
}

static void
warn_of_counts (const HwFit *fit, GStrvBuilder *warnings)
{
  if (fit->n_breaks > 0)
    say (warnings,
         _ ("Gaps between the intervals: %'.0f. They were left out as closed time. If rows are "
            "missing because nobody came, give the longest gap that is still open (--break)."),
         (double) fit->n_breaks);
  if (fit->served > 0)
    say (warnings,
         _ ("Means do not tell how much service times vary, so the service CV is not fitted."));
}

GStrv
hw_fit_warnings (const HwLog *log, const HwFit *fit)
{
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();

  warn_of_log (log, warnings);
  if (log->record.count < FEW)
    say (warnings, _ ("So few rows give only a rough idea."));
  if (log->record.has_arrivals)
    warn_of_arrivals (fit, log->record.customers == NULL, warnings);
  if (log->record.customers == NULL)
    warn_of_counts (fit, warnings);
  if (hw_fit_misses_shape (fit))
    say (warnings, _ ("The service times have another shape than the fitted one, which matches "
                      "only their mean and CV."));
  if (log->record.n_unserved > 0 && log->record.has_arrivals && log->record.has_services
      && log->unserved_waits.count == 0)
    say (warnings, _ ("If those without a service gave up, and a column has their time in the "
                      "queue, choose it to estimate patience (--wait)."));
  return g_strv_builder_end (warnings);
}

GStrv
hw_log_doubts (const HwLog *log)
{
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();

  warn_of_log (log, warnings);
  return g_strv_builder_end (warnings);
}

GStrv
hw_replay_warnings (const HwLog *log, const HwScenario *scenario)
{
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();
  const HwRecord *record = &log->record;
  const HwReplayRequest request = hw_scenario_replay (scenario, record, &scenario->model);
  const double own = request.unit / hw_model_mu (&request.model, 0);
  g_autofree char *assumed = hw_log_describe_duration (own);
  const double logged = record->mean_service;

  warn_of_log (log, warnings);
  if (record->customers == NULL)
    say (warnings, _ ("The log has only counts, so the arrivals are drawn at random within each "
                      "interval. Any bursts within one are missed."));
  if (record->has_services && !hw_record_has_all_work (record)
      && hw_replay_count_runs (&request) > 1)
    say (warnings,
         _ ("Service times that the log lacks are drawn, with the log’s mean and the model’s CV. "
            "Estimated from %d runs; ± gives 95%% intervals."),
         hw_replay_count_runs (&request));
  else if (!record->has_services && hw_replay_count_runs (&request) > 1
           && (hw_replay_draws_work (&request) || record->customers == NULL))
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
      g_autofree char *mean = hw_log_describe_duration (logged);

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
