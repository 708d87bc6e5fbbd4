#include <glib/gi18n.h>
#include <math.h>

#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "cli/hw-report-log.h"
#include "cli/hw-report.h"
#include "cli/hw-unused.h"
#include "model/hw-model-text.h"
#include "study/hw-log-text.h"
#include "study/hw-log-warnings.h"
#include "study/hw-replay-measures.h"

typedef struct
{
  const HwScenario *scenario;
  const HwLog *log;
  const HwReplay *replay;
  double unit;
  const HwHindsight *found; /* nullable */
  GStrv warnings;
} Findings;

static gboolean
matters (const Findings *findings, HwReplayed what)
{
  return what != HW_REPLAYED_IN_TIME || findings->scenario->promise.share > 0;
}

/* For scripts, times are seconds. */
static HwReading
read_in_seconds (const Findings *findings, HwReplayed what)
{
  HwReading reading = findings->replay->values[what];
  const double scale = hw_replayed_info (what)->unit == HW_UNIT_TIME ? findings->unit : 1;

  reading.value *= scale;
  reading.error *= scale;
  return reading;
}

static void
add_search (JsonObject *search, const Findings *findings)
{
  const HwHindsight *found = findings->found;

  json_object_set_string_member (
      search, "recommended",
      found->best.policy.is_fixed ? hw_level_key (found->best.policy.fixed_level) : "thresholds");
  json_object_set_int_member (search, "max_upper", findings->scenario->max_upper);
  json_object_set_boolean_member (search, "allowed", found->is_allowed);
  json_object_set_boolean_member (search, "local", found->is_local);
  json_object_set_boolean_member (search, "on_edge", found->is_on_edge);
}

static void
print_json (const Findings *findings)
{
  const HwReplay *replay = findings->replay;
  g_autoptr (JsonObject) root = hw_json_new (&replay->model);

  json_object_set_int_member (root, "customers", (gint64) findings->log->record.count);
  json_object_set_int_member (root, "runs", replay->n_runs);
  for (HwReplayed what = 0; what < HW_REPLAYED_LEVEL; what++)
    {
      const HwReplayedInfo *info = hw_replayed_info (what);
      const HwReading reading = read_in_seconds (findings, what);

      if (hw_replayed_is_count (what) && !reading.estimated)
        json_object_set_int_member (root, info->name, (gint64) reading.value);
      else if (matters (findings, what))
        hw_json_set_reading (info->group != NULL ? hw_json_object (root, info->group) : root,
                             info->name, reading);
    }
  if (findings->scenario->promise.share > 0)
    hw_json_promise (root, (HwPromise){ findings->scenario->promise.share,
                                        findings->scenario->promise.time * findings->unit,
                                        findings->scenario->promise.on });
  for (int m = 0; m < replay->model.pool.n_levels; m++)
    hw_json_set_reading (hw_json_append_object (hw_json_array (root, "levels")), "time_share",
                         replay->values[HW_REPLAYED_LEVEL + m]);
  if (findings->found != NULL)
    add_search (hw_json_object (root, "search"), findings);
  hw_report_log_json (root, findings->log, findings->warnings);
  hw_json_print (root);
}

static void
add_row (HwTable *table, const char *key, HwReading reading)
{
  hw_table_add_text (table, key);
  hw_table_add_reading (table, reading);
  hw_table_add_interval (table, reading);
}

static void
print_csv (const HwCommand *command, const Findings *findings)
{
  g_autoptr (HwTable) table = hw_table_new ("measure", "value", "low", "high", NULL);

  add_row (table, "customers", (HwReading){ (double) findings->log->record.count });
  for (HwReplayed what = 0; what < HW_REPLAYED_LEVEL; what++)
    if (matters (findings, what))
      {
        const HwReplayedInfo *info = hw_replayed_info (what);
        g_autofree char *key = info->group != NULL ? g_strjoin ("_", info->group, info->name, NULL)
                                                   : g_strdup (info->name);

        add_row (table, key, read_in_seconds (findings, what));
      }
  for (int m = 0; m < findings->replay->model.pool.n_levels; m++)
    add_row (table, hw_measure_key (hw_measure_at_level (HW_MEASURE_TIME_SHARE, m)),
             findings->replay->values[HW_REPLAYED_LEVEL + m]);
  hw_report_log_notes (findings->log, findings->warnings);
  hw_command_print_table (command, table);
}

static void
print_text (const HwCommand *command, const Findings *findings)
{
  const char *unit =
      hw_log_unit_seconds (findings->scenario->time_unit) > 0 ? findings->scenario->time_unit : "s";
  const HwModel *model = &findings->replay->model;
  g_autofree char *description = hw_log_describe (findings->log);
  g_autofree char *policy = hw_describe_policy (model);
  g_autoptr (HwTable) table = hw_table_new ("", "", NULL);

  for (HwReplayed what = 0;
       what
       < (HwReplayed) (HW_REPLAYED_LEVEL + (model->pool.n_levels > 2 ? model->pool.n_levels : 0));
       what++)
    if (hw_replayed_matters (what, model, &findings->scenario->promise))
      {
        g_autofree char *name =
            what < HW_REPLAYED_LEVEL
                ? g_strdup (_ (hw_replayed_info (what)->label))
                : hw_measure_name (
                    hw_measure_at_level (HW_MEASURE_TIME_SHARE, (int) what - HW_REPLAYED_LEVEL),
                    model);
        g_autofree char *text = hw_replayed_text (findings->replay, what, unit);

        hw_table_add_text (table, name);
        hw_table_add_text (table, text);
      }
  /* A replay has the log's rates, so the default ones would mislead. */
  if (hw_assignments_get (command->assignments, "lambda")[0] != '\0')
    hw_report_print_heading (findings->scenario);
  else
    g_print ("%s\n\n", policy);
  g_print ("%s\n\n", description);
  hw_command_print_table (command, table);
  for (char **warning = findings->warnings; *warning != NULL; warning++)
    g_print ("%s%s\n", warning == findings->warnings ? "\n" : "", *warning);
}

static void
report (const HwCommand *command, const Findings *findings)
{
  g_autofree char *verdict =
      findings->found != NULL ? hw_hindsight_describe (findings->found, findings->scenario) : NULL;

  hw_progress_stop ();
  if (verdict != NULL && command->output == HW_OUTPUT_TEXT)
    g_print ("%s\n\n", verdict);
  else if (verdict != NULL)
    hw_note ("%s", verdict);

  if (command->output == HW_OUTPUT_JSON)
    print_json (findings);
  else if (command->output == HW_OUTPUT_CSV)
    print_csv (command, findings);
  else
    print_text (command, findings);
}

gboolean
hw_command_replay (HwCommand *command, GError **error)
{
  gboolean optimize = FALSE;
  const GOptionEntry entries[] = {
    { "optimize", 0, 0, G_OPTION_ARG_NONE, &optimize,
      _ ("Replay the policy that would have been cheapest on this log"), NULL },
    G_OPTION_ENTRY_NULL,
  };

  if (!hw_command_parse_scenario (command, HW_TAKES_FORMAT | HW_TAKES_LOG, entries, error))
    return FALSE;

  hw_note_unused_fields (command->parser, command->scenario,
                         HW_USES_QUEUE | HW_USES_COSTS | HW_USES_PROMISE | HW_USES_LABELS
                             | (optimize ? HW_USES_SEARCH : 0));

  HwScenario *scenario = command->scenario;
  g_autoptr (HwLog) log = hw_log_read (&command->log, &command->job, error);

  if (log == NULL || !hw_log_check_arrivals (log, error))
    return FALSE;

  hw_note_unused (command->parser, hw_record_has_all_work (&log->record)
                                       ? "own-services service-cv service-quantiles"
                                       : "own-services");

  const HwSearch search = hw_scenario_search (scenario, FALSE);
  HwReplayRequest request = hw_scenario_replay (scenario, &log->record, &scenario->model);
  HwHindsight found = { request.model };

  if (optimize
      && !hw_hindsight_search (&search, &log->record, request.unit, HW_HINDSIGHT_CUSTOMERS, &found,
                               &command->job, error))
    return FALSE;
  scenario->model = request.model = found.best;

  g_autofree HwReplay *replay = hw_replay (&request, TRUE, &command->job, error);
  g_auto (GStrv) warnings = hw_replay_warnings (log, scenario);

  if (replay != NULL)
    report (command,
            &(Findings){ scenario, log, replay, request.unit, optimize ? &found : NULL, warnings });
  return replay != NULL;
}
