#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "cli/hw-command.h"
#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "cli/hw-report-log.h"
#include "cli/hw-unused.h"
#include "report/hw-plan-config.h"
#include "report/hw-plan-report.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-fit-adopt.h"
#include "study/hw-log-text.h"
#include "study/hw-log-warnings.h"
#include "study/hw-plan-scenario.h"
#include "study/hw-plan-text.h"

static const char *const check_names[] = { "exact", "drawn", "log" };

typedef struct
{
  HwCommand *command;
  char *output, *report, *config, *kind; /* the options; nullable */
  int wanted;                            /* that kind, or −1 */

  HwLog *log; /* nullable */
  GStrv warnings;

  HwPlans *plans;
} Planning;

static void
planning_clear (Planning *self)
{
  g_free (self->output);
  g_free (self->report);
  g_free (self->config);
  g_free (self->kind);
  g_clear_pointer (&self->log, hw_log_unref);
  g_strfreev (self->warnings);
  g_clear_pointer (&self->plans, hw_plans_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Planning, planning_clear)

/* By an option, or by the scenario file. */
static gboolean
gives_any (const HwCommand *command, const char *keys)
{
  g_auto (GStrv) list = g_strsplit (keys, " ", -1);

  for (char **key = list; *key != NULL; key++)
    if (hw_assignments_get (command->assignments, *key)[0] != '\0')
      return TRUE;
  return FALSE;
}

static gboolean
gives_policy (const HwCommand *command)
{
  return gives_any (command, "target shift servers servers-n servers-h upper fixed");
}

/* Before the work. */

static gboolean
check_outputs (const Planning *self, GError **error)
{
  const HwCommand *command = self->command;
  const char *const outputs[] = { self->output, self->report, self->config };

  for (gsize i = 0; i < G_N_ELEMENTS (outputs); i++)
    {
      if (outputs[i] == NULL)
        continue;

      g_autofree char *path = hw_file_path_for_argument (outputs[i]);

      if (i == 1 && !hw_file_has_extension (path, "pdf"))
        return hw_refuse (error, _ ("--report writes a PDF, so its name should end in .pdf"));
      if (!hw_file_check_spared (path, command->log.file, error)
          || (i > 0 && !hw_file_check_spared (path, command->path, error))
          || !hw_file_check_spared (path, command->manifest, error))
        return FALSE;
      for (gsize k = 0; k < i; k++)
        if (g_strcmp0 (outputs[k], outputs[i]) == 0)
          return hw_refuse (error, _ ("two outputs cannot go to the same file"));
    }
  return self->config == NULL
         || hw_config_check (command->scenario->plan.platform, command->scenario->name, error);
}

static gboolean
settle_options (Planning *self, GError **error)
{
  const HwCommand *command = self->command;
  HwScenario *scenario = command->scenario;
  const HwPlatform platform = scenario->plan.platform;

  if (hw_parser_count (command->parser, "min-servers") > 0)
    scenario->plan.fewest = (HwCount){ TRUE, scenario->model.policy.hpa.min_servers };
  if (hw_parser_count (command->parser, "max-servers") > 0)
    scenario->plan.most = (HwCount){ TRUE, scenario->model.policy.hpa.max_servers };

  /* Without a price, the costs of the levels say nothing of other numbers of servers. */
  if (!gives_any (command, "server-cost"))
    scenario->costs = (HwCosts){
      .server = 1,
      .up = scenario->costs.up * (hw_parser_count (command->parser, "cost-up") > 0),
      .down = scenario->costs.down * (hw_parser_count (command->parser, "cost-down") > 0),
      .holding = scenario->costs.holding * (hw_parser_count (command->parser, "cost-holding") > 0),
      .loss = scenario->costs.loss * (hw_parser_count (command->parser, "cost-loss") > 0)
    };
  hw_note_unused (command->parser, "cost-n cost-h max-upper moment mark");
  hw_note_unused (command->parser, platform != HW_PLATFORM_KEDA ? "scaler" : "");
  hw_note_unused (command->parser,
                  hw_platform_runs (platform, HW_PLAN_SHIFTS) ? "" : "shortest-shift");
  hw_note_unused (command->parser, command->log.file[0] != '\0' ? "traffic backlog until" : "");
  hw_note_unused (command->parser,
                  platform == HW_PLATFORM_ANY || gives_any (command, "target upper") ? ""
                  : platform == HW_PLATFORM_PEOPLE ? "cooldown metric"
                                                   : "cooldown poll");

  self->wanted = self->kind != NULL ? hw_name_find (self->kind, hw_plan_kind_names, error) : -1;
  if (self->kind != NULL && self->wanted < 0)
    {
      g_prefix_error (error, "--kind: ");
      return FALSE;
    }
  if (self->wanted >= 0 && !hw_platform_runs (platform, (HwPlanKind) self->wanted))
    return hw_refuse (error, _ ("--kind %s cannot run with --for %s"),
                      hw_plan_kind_names[self->wanted], hw_platform_names[platform]);
  return check_outputs (self, error);
}

/* A fit adds servers where they could not keep up, but the present policy is judged as it is. */
static void
keep_policy (HwScenario *scenario, const HwModel *present, const HwTraffic *traffic)
{
  scenario->model.policy = present->policy;
  memcpy (scenario->model.pool.servers, present->pool.servers, sizeof present->pool.servers);
  if (hw_model_has_shifts (present))
    scenario->traffic = *traffic;
}

/* What the user has said about patience comes before what the log does. */
static gboolean
read_log (Planning *self, GError **error)
{
  HwCommand *command = self->command;
  HwScenario *scenario = command->scenario;

  self->log = hw_log_read (&command->log, &command->job, error);
  if (self->log == NULL || !hw_log_check_arrivals (self->log, error))
    return FALSE;
  if (!self->log->record.has_services && !gives_any (command, "service-time mu mu-n"))
    return hw_refuse (error, _ ("the log has no service times, so a plan needs --service-time"));

  const HwFit fit = hw_fit (self->log);
  const HwTraffic traffic = scenario->traffic;
  const HwModel present = scenario->model;
  g_autofree char *stamp =
      hw_file_is_standard (command->log.file) ? NULL : hw_log_stamp (&command->log, NULL);

  if (stamp == NULL)
    hw_log_source_locate (&command->log, "", NULL);
  g_free (hw_fit_adopt (scenario, &fit, self->log, &command->log));
  if (gives_any (command, "patience"))
    {
      scenario->model.workload.patience = present.workload.patience;
      scenario->model.workload.patience_cv = present.workload.patience_cv;
    }
  if (gives_policy (command))
    keep_policy (scenario, &present, &traffic);
  return TRUE;
}

/* Printing. */

static void
add_plan (JsonObject *object, const Planning *self, const HwPlan *plan)
{
  g_autoptr (HwScenario) scenario =
      hw_scenario_with_plan (self->command->scenario, self->plans, plan);
  g_auto (GStrv) options = hw_scenario_list_options (scenario, self->log);
  g_autofree char *rule = hw_plan_describe_rule (self->plans, plan);
  const HwReading checked = plan->checked.achieved;
  const HwProfile *profile = &plan->profile;
  const int worst = hw_profile_worst_hour (profile);
  const HwSlice hour = hw_profile_sum (profile, worst, profile->per_hour);
  const double begun = worst * profile->width - self->plans->problem->days->origin;

  json_object_set_string_member (object, "kind",
                                 hw_plan_kind_names[hw_plan_kind_of (&plan->model)]);
  json_object_set_string_member (object, "rule", rule);
  for (char **option = options; *option != NULL; option++)
    json_array_add_string_element (hw_json_array (object, "options"), *option);
  hw_json_set_reading (object, "mean_servers_paid", plan->paid);
  hw_json_set_reading (object, "cost_total", plan->cost);
  hw_json_set_reading (object, "achieved", plan->achieved);
  json_object_set_boolean_member (object, "kept", plan->keeps);
  hw_json_set_number (object, "survives", plan->survives);

  JsonObject *check = hw_json_object (object, "checked"),
             *worst_hour = hw_json_object (object, "worst_hour");

  hw_json_set_number (check, "achieved", checked.value);
  hw_json_set_number (check, "low", checked.estimated ? hw_reading_low (checked) : checked.value);
  hw_json_set_number (check, "high", checked.estimated ? hw_reading_high (checked) : checked.value);
  json_object_set_string_member (check, "on", check_names[plan->on]);
  hw_json_set_number (worst_hour, "t", begun < -HW_HOUR ? begun + profile->period : MAX (0, begun));
  hw_json_set_number (worst_hour, "achieved", hour.in_time / hour.arrivals);
}

static void
print_json (const Planning *self)
{
  const HwPlan *best = hw_plans_best (self->plans);
  g_autoptr (JsonObject) root = hw_json_new (NULL);

  if (!best->keeps)
    json_object_set_null_member (root, "recommended");
  json_object_set_string_member (root, best->keeps ? "recommended" : "nearest",
                                 hw_plan_kind_names[hw_plan_kind_of (&best->model)]);
  for (int i = 0; i < self->plans->count; i++)
    add_plan (hw_json_append_object (hw_json_array (root, "plans")), self, &self->plans->plans[i]);
  if (self->plans->has_current)
    add_plan (hw_json_object (root, "current"), self, &self->plans->current);
  if (self->log != NULL)
    hw_report_log_json (root, self->log, self->warnings);
  hw_json_print (root);
}

static void
print_csv (const Planning *self)
{
  g_autoptr (HwTable) table =
      hw_table_new ("kind", "recommended", "kept", "mean_servers_paid", "cost_total", "achieved",
                    "checked_achieved", "checked_low", "checked_high", NULL);
  const HwPlan *plan;

  for (int row = 0; (plan = hw_plans_row (self->plans, row)) != NULL; row++)
    {
      hw_table_add_text (table, plan == &self->plans->current
                                    ? "current"
                                    : hw_plan_kind_names[hw_plan_kind_of (&plan->model)]);
      hw_table_add_number (table, plan->keeps && plan == hw_plans_best (self->plans));
      hw_table_add_number (table, plan->keeps);
      hw_table_add_reading (table, plan->paid);
      hw_table_add_reading (table, plan->cost);
      hw_table_add_reading (table, plan->achieved);
      hw_table_add_reading (table, plan->checked.achieved);
      hw_table_add_interval (table, plan->checked.achieved);
    }
  hw_command_print_table (self->command, table);
}

static void
print_text (const Planning *self, const HwPlan *plan)
{
  g_autofree char *headline = hw_plan_headline (self->plans, plan),
                  *evidence = hw_plan_describe_evidence (self->plans, plan),
                  *rule = hw_plan_describe_rule (self->plans, plan),
                  *log = self->log != NULL ? hw_log_describe (self->log) : NULL;
  g_autoptr (HwTable) comparison = hw_plans_compare (self->plans),
                      shifts = hw_plan_list_shifts (self->plans, plan);
  g_auto (GStrv) assumptions = hw_plan_list_assumptions (self->plans, plan);

  g_print ("%s\n%s\n\n%s\n\n", headline, evidence, rule);
  if (hw_model_has_shifts (&plan->model))
    {
      hw_command_print_table (self->command, shifts);
      g_print ("\n");
    }
  hw_command_print_table (self->command, comparison);
  g_print ("\n");
  if (log != NULL)
    g_print ("%s\n", log);
  for (char **line = assumptions; *line != NULL; line++)
    g_print ("%s\n", *line);
  for (char **line = self->warnings; line != NULL && *line != NULL; line++)
    g_print ("%s\n", *line);
}

static void
print (const Planning *self, const HwPlan *plan)
{
  const gboolean is_taken =
      g_strcmp0 (self->output, "-") == 0 || g_strcmp0 (self->config, "-") == 0;

  if (self->log != NULL && (is_taken || self->command->output == HW_OUTPUT_CSV))
    hw_report_log_notes (self->log, self->warnings);
  if (is_taken)
    return;
  if (self->command->output == HW_OUTPUT_JSON)
    print_json (self);
  else if (self->command->output == HW_OUTPUT_CSV)
    print_csv (self);
  else
    print_text (self, plan);
}

/* Writing. */

/* Takes @text. */
static gboolean
write_text (const char *path, char *text, GError **error)
{
  g_autofree char *owned = text;

  if (!hw_file_is_standard (path))
    return hw_file_write_text (path, owned, error);
  g_print ("%s", owned);
  return TRUE;
}

static char *
path_of (const char *argument)
{
  return argument != NULL ? hw_file_path_for_argument (argument) : NULL;
}

/* A policy that breaks the promise is reported, but not handed over. */
static gboolean
write_files (const Planning *self, const HwPlan *plan, GError **error)
{
  const HwCommand *command = self->command;
  g_autoptr (HwScenario) scenario = hw_scenario_with_plan (command->scenario, self->plans, plan);
  g_autofree char *output = path_of (self->output), *report = path_of (self->report),
                  *config = path_of (self->config);
  g_autoptr (GBytes) pdf = report != NULL
                               ? hw_plan_report (self->plans, plan, scenario->title,
                                                 (const char *const *) self->warnings, error)
                               : NULL;

  if (report != NULL && (pdf == NULL || !hw_file_write (report, pdf, error)))
    return FALSE;
  if (!plan->keeps)
    {
      g_autofree char *headline = hw_plan_headline (self->plans, plan),
                      *evidence = hw_plan_describe_evidence (self->plans, plan);

      g_set_error (error, HW_ERROR, HW_ERROR_FAILED, "%s. %s", headline, evidence);
      return FALSE;
    }
  return (output == NULL
          || write_text (output, hw_scenario_file_format_for (scenario, output, NULL), error))
         && (config == NULL
             || write_text (config,
                            hw_plan_config (self->plans, plan, scenario->name, command->csv_style),
                            error));
}

/* Ctrl+C stops it, but not before the first plan is there. */
static gboolean
search (Planning *self, const HwPlanRequest *request, gboolean judges_current,
        GCancellable *interruption, GError **error)
{
  HwJob *job = &self->command->job;

  self->plans = hw_plans_begin (request, judges_current, job, error);
  job->cancellable = interruption;
  while (self->plans != NULL && !hw_plans_are_final (self->plans) && !hw_progress_is_interrupted ())
    {
      HwPlans *more = hw_plans_advance (self->plans, job, NULL);

      if (more == NULL)
        break;
      hw_plans_unref (self->plans);
      self->plans = more;
    }
  return self->plans != NULL;
}

gboolean
hw_command_plan (HwCommand *command, GError **error)
{
  g_auto (Planning) self = { command };
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &self.output,
      _ ("Write the recommended policy as a scenario"), "FILE" },
    { "report", 0, 0, G_OPTION_ARG_FILENAME, &self.report, _ ("Write a report on it, as PDF"),
      "FILE" },
    { "config", 0, 0, G_OPTION_ARG_FILENAME, &self.config,
      _ ("Write the file that its platform takes"), "FILE" },
    { "kind", 0, 0, G_OPTION_ARG_STRING, &self.kind,
      _ ("Describe and write the plan of this kind, and not the recommended one"),
      "fixed|shifts|target|thresholds" },
    G_OPTION_ENTRY_NULL,
  };
  HwPlanRequest request;

  if (!hw_command_parse_scenario (command,
                                  HW_TAKES_FORMAT | HW_TAKES_LOG | HW_TAKES_NO_LOG | HW_TAKES_DRAFT,
                                  entries, error)
      || !settle_options (&self, error)
      || !hw_scenario_request_plan (command->scenario, NULL, &request, error))
    return FALSE;

  GCancellable *interruption = hw_progress_catch_interrupt ();

  if ((command->log.file[0] != '\0' && !read_log (&self, error))
      || !hw_scenario_request_plan (command->scenario, self.log, &request, error))
    return FALSE;
  self.warnings = self.log != NULL ? hw_log_doubts (self.log) : NULL;

  const gboolean has_policy = gives_policy (command);

  if (has_policy && !hw_scenario_has_comparable_policy (command->scenario))
    hw_note (_ ("The present policy has servers of unlike speeds, so it is not compared."));
  if (!search (&self, &request, has_policy && hw_scenario_has_comparable_policy (command->scenario),
               interruption, error))
    return FALSE;
  hw_progress_stop ();
  if (!hw_plans_are_final (self.plans))
    {
      print (&self, hw_plans_best (self.plans));
      g_set_error (error, HW_ERROR, HW_ERROR_FAILED,
                   _ ("Interrupted before all kinds of plan were searched, so a cheaper one may "
                      "exist. No file was written."));
      return FALSE;
    }

  const HwPlan *plan = self.wanted >= 0 ? hw_plans_of_kind (self.plans, (HwPlanKind) self.wanted)
                                        : hw_plans_best (self.plans);

  if (plan == NULL)
    return hw_refuse (error,
                      _ ("--kind %s: there is no such plan for this traffic and these bounds"),
                      hw_plan_kind_names[self.wanted]);
  print (&self, plan);
  return write_files (&self, plan, error);
}
