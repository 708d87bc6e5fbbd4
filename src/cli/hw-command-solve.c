/* "solve", and "optimize", which solves the best policy. */

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "cli/hw-progress.h"
#include "cli/hw-report.h"
#include "cli/hw-unused.h"
#include "lesson/hw-working.h"
#include "study/hw-check.h"

#define MOST_FOUND 100000

/* Who finds the room full is turned away. */
static gboolean
read_found (const char *text, const HwModel *model, double *found, GError **error)
{
  const HwRange range = { 0, model->pool.capacity > 0 ? model->pool.capacity - 1 : MOST_FOUND,
                          HW_NUMBER_WHOLE };

  return hw_command_number ("--found", text, range, found, error);
}

/* The report is about the best thresholds, even if a fixed level is better. */
static gboolean
apply_advice (HwCommand *command, HwRecommendation *found, GError **error)
{
  HwScenario *scenario = command->scenario;
  const HwSearch search = hw_scenario_search (scenario, FALSE);
  const HwAdvice *advice = &found->advice;
  g_autoptr (HwCache) cache = hw_cache_new ();

  if (!hw_advise_fully (&search, &found->advice, &command->job, error)
      || !hw_check_advice (cache, scenario, advice, &found->check, &command->job, error))
    return FALSE;

  const HwTrial *reported = advice->has_thresholds ? &advice->thresholds.best : &advice->best;
  const HwVerdict *verdict = &found->verdict;

  hw_progress_stop ();

  found->verdict = hw_verdict (scenario, advice, &found->check);
  if (!hw_trial_is_allowed (reported))
    {
      g_autofree char *failure = hw_advice_failure (scenario, advice);

      g_set_error (error, HW_ERROR, HW_ERROR_FAILED, "%s%s%s", failure,
                   verdict->warnings[0] != '\0' ? " " : "", verdict->warnings);
      return FALSE;
    }
  if (advice->best.model.policy.is_fixed && command->output != HW_OUTPUT_TEXT
      && found->check.on == HW_CHECKED_NOT)
    hw_note ("%s", verdict->headline);
  if (verdict->warnings[0] != '\0')
    hw_note ("%s", verdict->warnings);
  scenario->model = reported->model;
  return TRUE;
}

static gboolean
print_working (HwCommand *command, GError **error)
{
  const HwScenario *scenario = command->scenario;
  const gboolean is_latex = command->output == HW_OUTPUT_LATEX;
  g_autoptr (HwCache) cache = hw_cache_new ();

  if (command->output != HW_OUTPUT_TEXT && !is_latex)
    return hw_refuse (error, _ ("--working is printed as text or as LaTeX"));

  const HwSolution *solution = hw_cache_solution (cache, &scenario->model, &command->job, error);

  if (solution == NULL)
    return FALSE;
  hw_progress_stop ();
  hw_number_use_locale (!is_latex);

  g_autoptr (GPtrArray) formulas = hw_working_list (scenario, solution, 0);

  if (!is_latex)
    hw_report_print_heading (scenario);
  for (guint i = 0; i < formulas->len; i++)
    {
      g_autofree char *text =
          (is_latex ? hw_formula_to_latex : hw_formula_to_text) (formulas->pdata[i]);

      g_print ("%s%s", i > 0 ? "\n" : "", text);
    }
  if (formulas->len == 0)
    hw_note ("%s", _ ("No textbook formula applies to this model."));
  return TRUE;
}

static gboolean
run (HwCommand *command, HwRecommendation *advice, GError **error)
{
  g_auto (GStrv) at = NULL, quantiles = NULL;
  gboolean pins = FALSE, working = FALSE;
  g_autofree char *found_text = NULL;
  double found = -1;
  g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GArray) shares = g_array_new (FALSE, FALSE, sizeof (double));
  const GOptionEntry entries[] = {
    { "at", 0, 0, G_OPTION_ARG_STRING_ARRAY, &at,
      _ ("Also give densities and CDFs at this time; may be repeated"), "T" },
    { "quantile", 0, 0, G_OPTION_ARG_STRING_ARRAY, &quantiles,
      _ ("Also give the times for this share; may be repeated"), "P" },
    { "found", 0, 0, G_OPTION_ARG_STRING, &found_text,
      _ ("Give the sojourn and wait of a customer who finds N present"), "N" },
    { "pins", 0, 0, G_OPTION_ARG_NONE, &pins, _ ("Also give the measures of the scenario’s pins"),
      NULL },
    { "working", 0, 0, G_OPTION_ARG_NONE, &working,
      _ ("Print the formulas that apply, with the numbers filled in"), NULL },
    G_OPTION_ENTRY_NULL,
  };

  if (!hw_command_parse_scenario (command, HW_TAKES_FORMAT | HW_TAKES_LATEX, entries, error)
      || !hw_command_numbers ("--at", at, (HwRange){ 0, HW_MAX_TIME, 0 }, times, error)
      || !hw_command_numbers ("--quantile", quantiles, hw_share_range, shares, error)
      || !read_found (found_text, &command->scenario->model, &found, error))
    return FALSE;

  const gboolean is_latex = command->output == HW_OUTPUT_LATEX;

  hw_note_unused_fields (command->parser, command->scenario,
                         HW_USES_QUEUE | HW_USES_COSTS | HW_USES_LABELS
                             | (advice != NULL ? HW_USES_SEARCH | HW_USES_PROMISE | HW_USES_TRAFFIC
                                : is_latex && !working ? 0
                                                       : HW_USES_PROMISE));
  hw_note_unused (command->parser, working    ? "at quantile found pins"
                                   : is_latex ? "at quantile"
                                              : "");
  hw_note_unused (command->parser, command->scenario->n_pins == 0 && !working ? "pins" : "");
  return (advice == NULL || apply_advice (command, advice, error))
         && (working ? print_working (command, error)
                     : hw_report_print (
                         command, &(HwReport){ times, shares, advice, pins, (int) found }, error));
}

gboolean
hw_command_solve (HwCommand *command, GError **error)
{
  return run (command, NULL, error);
}

gboolean
hw_command_optimize (HwCommand *command, GError **error)
{
  HwRecommendation found = { 0 };
  const gboolean done = run (command, &found, error);

  hw_verdict_clear (&found.verdict);
  return done;
}
