#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "cli/hw-report.h"
#include "cli/hw-unused.h"
#include "engine/hw-solve.h"
#include "scenario/hw-describe.h"
#include "study/hw-cache.h"
#include "study/hw-recovery.h"
#include "study/hw-transient-table.h"

#define ROWS_OF_TEXT 21

/* The course, and which of its instants to print. */
typedef struct
{
  const HwScenario *scenario;
  HwTransient *course;
  GArray *rows; /* of gsize */
  HwRecovery recovery;
  const HwPromiseCourse *promise; /* at the same instants; nullable */
} Findings;

static void
add_even_times (GArray *times, double until, int count)
{
  for (int i = 0; i < count; i++)
    g_array_append_vals (times, &(double){ hw_number_round (until * i / (count - 1), 15) }, 1);
}

/* Beside the times that are @asked for it has even ones, among which a simulation finds its peak.
 */
static HwTransient *
solve_until (HwCommand *command, const GArray *asked, double until, GError **error)
{
  g_autoptr (GArray) times = g_array_copy ((GArray *) asked);

  add_even_times (times, until, HW_N_INSTANTS);
  hw_traffic_add_changes (&command->scenario->traffic, 0, until, times);
  g_array_sort (times, hw_number_compare);
  return hw_solve_transient (&command->scenario->model,
                             &(HwTransientRequest){ &command->scenario->traffic,
                                                    (const double *) (gpointer) times->data,
                                                    times->len, .with_clearing = TRUE },
                             &command->job, error);
}

/* A horizon that nobody has asked for is no reason to refuse. */
static HwTransient *
solve (HwCommand *command, GArray *asked, GError **error)
{
  const double horizon = hw_scenario_horizon (command->scenario);
  g_autoptr (GError) failure = NULL;
  double last = 0;

  if (asked->len == 0)
    add_even_times (asked, horizon,
                    command->output == HW_OUTPUT_TEXT ? ROWS_OF_TEXT : HW_N_INSTANTS);
  for (guint i = 0; i < asked->len; i++)
    last = MAX (last, g_array_index (asked, double, i));

  HwTransient *course = solve_until (command, asked, MAX (horizon, last), &failure);

  if (course == NULL && command->scenario->until == 0 && last < horizon / 2)
    return solve_until (command, asked, last, error);
  if (course == NULL)
    g_propagate_error (error, g_steal_pointer (&failure));
  return course;
}

static HwPromiseCourse *
solve_promise (HwCommand *command, const HwTransient *course, GError **error)
{
  const HwScenario *scenario = command->scenario;
  g_autofree double *times = g_new (double, course->n_instants);

  for (gsize i = 0; i < course->n_instants; i++)
    times[i] = course->instants[i].t;
  return hw_solve_promise_course (&scenario->model,
                                  &(HwTransientRequest){ &scenario->traffic, times,
                                                         course->n_instants,
                                                         .promise = scenario->promise },
                                  &command->job, error);
}

static GArray *
find_rows (const HwTransient *course, const GArray *asked)
{
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (gsize));

  for (guint i = 0; i < asked->len; i++)
    {
      gsize row = 0;

      while (course->instants[row].t < g_array_index (asked, double, i))
        row++;
      g_array_append_val (rows, row);
    }
  return rows;
}

static void
print_json (const Findings *findings)
{
  const HwTransient *course = findings->course;
  g_autoptr (JsonObject) root = hw_json_new (&course->model);

  json_object_set_string_member (root, "method", course->n_runs > 0 ? "simulated" : "exact");
  if (course->n_runs > 0)
    json_object_set_int_member (root, "runs", course->n_runs);
  hw_json_set_number (root, "until", course->instants[course->n_instants - 1].t);
  for (guint i = 0; i < findings->rows->len; i++)
    {
      const gsize row = g_array_index (findings->rows, gsize, i);
      JsonObject *item = hw_json_append_object (hw_json_array (root, "at"));

      hw_json_set_number (item, "t", course->instants[row].t);
      hw_json_set_number (
          item, "factor",
          hw_traffic_piece_at (&findings->scenario->traffic, course->instants[row].t).factor);
      for (HwInstantMeasure track = 0; track < HW_N_INSTANT_MEASURES; track++)
        if (hw_instant_measure_exists (track, &course->model))
          hw_json_set_reading (item, hw_instant_measure_key (track),
                               hw_transient_read (course, row, track));
      if (findings->promise != NULL)
        hw_json_set_reading (item, "achieved", findings->promise->instants[row].share);
    }
  if (findings->promise != NULL)
    {
      JsonObject *promise = hw_json_promise (root, findings->scenario->promise);

      hw_json_set_reading (promise, "achieved", findings->promise->overall);
      json_object_set_string_member (promise, "method",
                                     findings->promise->n_runs > 0 ? "simulated" : "exact");
    }
  hw_json_set_reading (hw_json_object (root, "peak"), "t", course->peak_time);
  hw_json_set_reading (hw_json_object (root, "peak"), "mean_n", course->peak);
  if (course->has_clearing)
    {
      JsonObject *clear = hw_json_object (root, "clear");

      hw_json_set_reading (clear, "mean", course->clearing.mean);
      hw_json_set_reading (clear, "sd", course->clearing.sd);
      hw_json_set_reading (clear, "p50", course->clearing.p50);
      hw_json_set_reading (clear, "p95", course->clearing.p95);
    }
  if (findings->recovery.kind != HW_RECOVERY_NO_SURGE)
    {
      JsonObject *recovery = hw_json_object (root, "recovery");

      json_object_set_boolean_member (recovery, "needed",
                                      findings->recovery.kind != HW_RECOVERY_NEEDLESS);
      hw_json_set_reading (recovery, "t", findings->recovery.time);
    }
  hw_json_print (root);
}

static void
print_csv (const HwCommand *command, const Findings *findings)
{
  const HwTransientColumns columns = { &findings->scenario->traffic,
                                       findings->course->model.pool.n_levels,
                                       FALSE,
                                       findings->course->n_runs > 0,
                                       hw_model_has_patience (&findings->course->model),
                                       hw_averages_count_servers (&findings->course->model) };
  const HwPromiseCourse *promise = findings->promise;
  g_autoptr (HwTable) table = hw_transient_table_new (&columns);

  if (promise != NULL)
    hw_transient_table_add_promise_columns (table, promise->n_runs > 0);
  for (guint i = 0; i < findings->rows->len; i++)
    {
      const gsize row = g_array_index (findings->rows, gsize, i);

      hw_transient_table_add (table, &columns, findings->course, row, NULL);
      if (promise != NULL)
        hw_table_add_reading (table, promise->instants[row].share);
      if (promise != NULL && promise->n_runs > 0)
        hw_table_add_interval (table, promise->instants[row].share);
    }
  hw_command_print_table (command, table);
}

static void
print_headlines (const HwTransient *course, const HwRecovery *recovery, const char *unit)
{
  g_autofree char *peak = hw_reading_rounded (course->peak);
  g_autofree char *time = hw_reading_with_unit (course->peak_time, HW_UNIT_TIME, unit);

  g_print (_ ("The mean number peaks at %s, at the time %s."), peak, time);
  g_print ("\n");
  if (recovery->kind != HW_RECOVERY_NO_SURGE)
    {
      g_autofree char *sentence = hw_recovery_describe (recovery, course, unit);

      g_print ("%s\n", sentence);
    }
  if (course->has_clearing)
    {
      g_autofree char *mean = hw_describe_clearing (course->clearing.mean, unit),
                      *sd = hw_describe_clearing (course->clearing.sd, unit);
      g_autofree char *median = hw_describe_clearing (course->clearing.p50, unit),
                      *p95 = hw_describe_clearing (course->clearing.p95, unit);

      g_print (
          hw_clearing_counts_waiting (&course->model)
              ? _ ("Time until fewer than %d wait. Mean: %s. Deviation: %s. Median: %s. 95th "
                   "percentile: %s.")
              : _ ("Time until fewer than %d are left. Mean: %s. Deviation: %s. Median: %s. 95th "
                   "percentile: %s."),
          hw_clearing_mark (&course->model), mean, sd, median, p95);
      g_print ("\n");
    }
  g_print ("\n");
}

static void
print_text (const HwCommand *command, const Findings *findings)
{
  const HwScenario *scenario = findings->scenario;
  const HwModel *model = &scenario->model;
  const struct
  {
    const char *name;
    HwInstantMeasure track;
    HwUnit unit;
    gboolean matters;
  } columns[] = {
    { _ ("Mean number"), HW_INSTANT_MEAN_N, HW_UNIT_NONE, TRUE },
    { "N 5%", HW_INSTANT_N_P05, HW_UNIT_NONE, TRUE },
    { "N 95%", HW_INSTANT_N_P95, HW_UNIT_NONE, TRUE },
    { _ ("Above normal"), HW_INSTANT_P_RAISED, HW_UNIT_SHARE, hw_model_has_thresholds (model) },
    { _ ("Servers paid"), HW_INSTANT_MEAN_PAID, HW_UNIT_NONE,
      hw_averages_count_servers (model) && hw_model_may_send_back (model) },
    { _ ("Starting up"), HW_INSTANT_P_STARTING, HW_UNIT_SHARE, hw_model_has_startup (model) },
    { _ ("Turned away so far"), HW_INSTANT_LOST, HW_UNIT_NONE, model->pool.capacity > 0 },
    { _ ("Gave up so far"), HW_INSTANT_ABANDONED, HW_UNIT_NONE, hw_model_has_patience (model) },
  };
  g_autofree char *traffic = hw_describe_traffic (scenario);
  g_autofree char *time = hw_label_with_unit (_ ("Time t"), HW_UNIT_TIME, scenario->time_unit);
  g_autoptr (HwTable) table = hw_table_new (time, NULL);

  for (gsize k = 0; k < G_N_ELEMENTS (columns); k++)
    if (columns[k].matters)
      {
        g_autofree char *name = hw_label_with_unit (columns[k].name, columns[k].unit, "");

        hw_table_add_column (table, name);
      }
  if (findings->promise != NULL)
    {
      g_autofree char *name = hw_label_with_unit (_ ("In time"), HW_UNIT_SHARE, "");

      hw_table_add_column (table, name);
    }
  for (guint i = 0; i < findings->rows->len; i++)
    {
      const gsize row = g_array_index (findings->rows, gsize, i);
      g_autofree char *asked = hw_number_short (findings->course->instants[row].t, 15);

      hw_table_add_text (table, asked);
      for (gsize k = 0; k < G_N_ELEMENTS (columns); k++)
        if (columns[k].matters)
          hw_table_add_reading (table, hw_reading_in_unit (hw_transient_read (findings->course, row,
                                                                              columns[k].track),
                                                           columns[k].unit));
      if (findings->promise != NULL)
        hw_table_add_reading (
            table, hw_reading_in_unit (findings->promise->instants[row].share, HW_UNIT_SHARE));
    }
  hw_report_print_heading (scenario);
  g_print ("%s\n", traffic);
  if (findings->promise != NULL && !isnan (findings->promise->overall.value))
    {
      g_autofree char *outcome = hw_describe_outcome (scenario, findings->promise->overall, NAN);

      g_print (_ ("Over the whole time: %s"), outcome);
      g_print ("\n");
    }
  print_headlines (findings->course, &findings->recovery, scenario->time_unit);
  hw_command_print_table (command, table);
}

gboolean
hw_command_transient (HwCommand *command, GError **error)
{
  g_auto (GStrv) at = NULL;
  g_autoptr (GArray) asked = g_array_new (FALSE, FALSE, sizeof (double));
  const GOptionEntry entries[] = {
    { "at", 0, 0, G_OPTION_ARG_STRING_ARRAY, &at,
      _ ("Report on this time, in place of evenly spaced ones; may be repeated"), "T" },
    G_OPTION_ENTRY_NULL,
  };

  if (!hw_command_parse_scenario (command, HW_TAKES_FORMAT, entries, error)
      || !hw_command_numbers ("--at", at, (HwRange){ 0, HW_LATEST, 0 }, asked, error))
    return FALSE;

  hw_note_unused_fields (command->parser, command->scenario,
                         HW_USES_QUEUE | HW_USES_LABELS | HW_USES_TRAFFIC | HW_USES_PROMISE);

  g_autoptr (HwTransient) course = solve (command, asked, error);
  g_autoptr (HwCache) cache = hw_cache_new ();
  g_autoptr (GError) failure = NULL;
  HwRecovery recovery = { HW_RECOVERY_NO_SURGE };

  /* CSV has no place for the recovery, which may take more solves. */
  if (course == NULL
      || (command->output != HW_OUTPUT_CSV
          && !hw_recovery_find (cache, command->scenario, course, &recovery, &command->job, error)))
    return FALSE;

  const HwScenario *scenario = command->scenario;
  g_autofree HwPromiseCourse *promise =
      scenario->promise.share > 0 ? solve_promise (command, course, &failure) : NULL;

  if (!hw_error_tolerate (&failure, error))
    return FALSE;

  const int capacity = scenario->model.pool.capacity;
  g_autoptr (GArray) rows = find_rows (course, asked);
  g_autofree char *runs = hw_describe_runs (course, promise);
  const Findings findings = { scenario, course, rows, recovery, promise };

  hw_progress_stop ();
  if (failure != NULL)
    hw_note (_ ("the share in time is out of reach: %s"), failure->message);
  if (runs != NULL)
    hw_note ("%s", runs);
  if (capacity > 0 && scenario->traffic.backlog.value > capacity)
    hw_note (_ ("only %d of the backlog find room; the others count as turned away"), capacity);
  if (command->output == HW_OUTPUT_JSON)
    print_json (&findings);
  else if (command->output == HW_OUTPUT_CSV)
    print_csv (command, &findings);
  else
    print_text (command, &findings);
  return TRUE;
}
