/* "solve", and "optimize", which solves the best policy. */

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "cli/hw-report.h"
#include "scenario/hw-advice-text.h"

#define MOST_FOUND 100000

/* Who finds the room full is turned away. */
static gboolean
read_found (const char *text, const HwModel *model, double *found, GError **error)
{
  const HwRange range = { 0, model->capacity > 0 ? model->capacity - 1 : MOST_FOUND,
                          HW_NUMBER_WHOLE };

  return hw_command_number ("--found", text, range, found, error);
}

/* The report is about the best thresholds, even if a fixed level is better. */
static gboolean
apply_advice (HwCommand *command, HwAdvice *advice, GError **error)
{
  HwScenario *scenario = command->scenario;
  const HwSearch search = hw_scenario_search (scenario, FALSE);

  if (!hw_advise_fully (&search, advice, &command->job, error))
    return FALSE;

  const HwTrial *reported = advice->has_thresholds ? &advice->thresholds.best : &advice->best;
  g_autofree char *headline = hw_advice_headline (scenario, advice);
  g_autofree char *caveats = hw_advice_caveats (scenario, advice);

  if (!hw_trial_is_allowed (reported))
    {
      g_autofree char *failure = hw_advice_failure (scenario, advice);

      g_set_error (error, HW_ERROR, HW_ERROR_FAILED, "%s%s%s", failure,
                   caveats[0] != '\0' ? " " : "", caveats);
      return FALSE;
    }
  if (advice->best.model.is_fixed && command->output != HW_OUTPUT_TEXT)
    hw_command_note ("%s", headline);
  if (caveats[0] != '\0')
    hw_command_note ("%s", caveats);
  scenario->model = reported->model;
  return TRUE;
}

static gboolean
run (HwCommand *command, HwAdvice *advice, GError **error)
{
  g_auto (GStrv) at = NULL, quantiles = NULL;
  gboolean pins = FALSE;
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
    G_OPTION_ENTRY_NULL,
  };

  return hw_command_parse_scenario (command, HW_TAKES_FORMAT | HW_TAKES_LATEX, entries, error)
         && hw_command_numbers ("--at", at, (HwRange){ 0, HW_MAX_TIME, 0 }, times, error)
         && hw_command_numbers ("--quantile", quantiles, hw_share_range, shares, error)
         && read_found (found_text, &command->scenario->model, &found, error)
         && (advice == NULL || apply_advice (command, advice, error))
         && hw_report_print (command, &(HwReport){ times, shares, advice, pins, (int) found },
                             error);
}

gboolean
hw_command_solve (HwCommand *command, GError **error)
{
  return run (command, NULL, error);
}

gboolean
hw_command_optimize (HwCommand *command, GError **error)
{
  HwAdvice advice;

  return run (command, &advice, error);
}
