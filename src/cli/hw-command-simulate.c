#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "cli/hw-report.h"
#include "cli/hw-unused.h"
#include "engine/hw-solve.h"
#include "simulate/hw-tally.h"

#define CUSTOMERS 1000000
#define SEED 1

static void
add_to_json (JsonObject *root, HwMeasure measure, const char *const *columns, const double *values)
{
  const char *name;
  JsonObject *parent = hw_json_place (root, measure, &name);

  for (int i = 0; columns[i] != NULL; i++)
    hw_json_set_number (hw_json_object (parent, name), columns[i], values[i]);
}

static void
print_estimates (const HwCommand *command, const HwTally *tally, const HwSolution *solution,
                 JsonObject *root)
{
  static const char *const columns[] = { "estimate", "low", "high", "exact", NULL };
  const HwScenario *scenario = command->scenario;
  const gboolean is_text = command->output == HW_OUTPUT_TEXT;

  g_autoptr (HwTable) table =
      is_text
          ? hw_table_new ("", _ ("Estimate"), _ ("Low (95%)"), _ ("High (95%)"), _ ("Exact"), NULL)
          : hw_table_new ("measure", columns[0], columns[1], columns[2], columns[3], NULL);

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    {
      if (!hw_tally_can_estimate (measure)
          || !(is_text ? hw_measure_matters : hw_measure_exists) (measure, &scenario->model))
        continue;

      const HwEstimate estimate = hw_tally_estimate (tally, measure);
      const HwReading solved = hw_measure_read (measure, solution, NULL);
      const gboolean is_exact =
          !hw_solution_is_estimate (hw_solution_stationary (solution)) && !solved.estimated;
      const HwReading exact = is_exact ? solved : (HwReading){ NAN };
      const double values[] = { estimate.estimate, estimate.low, estimate.high, exact.value };
      const HwUnit unit = is_text ? hw_measure_unit (measure) : HW_UNIT_NONE;
      g_autofree char *name = is_text ? hw_measure_name (measure, &scenario->model)
                                      : g_strdup (hw_measure_key (measure));
      g_autofree char *label = hw_label_with_unit (name, unit, scenario->time_unit);

      add_to_json (root, measure, columns, values);
      hw_table_add_text (table, label);
      for (gsize i = 0; i < G_N_ELEMENTS (values) - 1; i++)
        hw_table_add_reading (table, hw_reading_in_unit ((HwReading){ values[i] }, unit));
      hw_table_add_reading (table, hw_reading_in_unit (exact, unit));
    }

  if (is_text)
    hw_report_print_heading (scenario);
  if (command->output == HW_OUTPUT_JSON)
    hw_json_print (root);
  else
    hw_command_print_table (command, table);
}

gboolean
hw_command_simulate (HwCommand *command, GError **error)
{
  g_autofree char *customers_text = NULL, *seed_text = NULL;
  double customers = CUSTOMERS, seed = SEED;
  const GOptionEntry entries[] = {
    { "customers", 0, 0, G_OPTION_ARG_STRING, &customers_text,
      hw_parser_help (_ ("Stop when this many have left"), G_STRINGIFY (CUSTOMERS)), "N" },
    { "seed", 0, 0, G_OPTION_ARG_STRING, &seed_text,
      hw_parser_help (_ ("The same seed gives the same run"), G_STRINGIFY (SEED)), "S" },
    G_OPTION_ENTRY_NULL,
  };

  if (!hw_command_parse_scenario (command, HW_TAKES_FORMAT, entries, error)
      || !hw_command_number ("--customers", customers_text, (HwRange){ 1, 1e10, HW_NUMBER_WHOLE },
                             &customers, error)
      || !hw_command_number ("--seed", seed_text, hw_seed_range, &seed, error))
    return FALSE;

  hw_note_unused_fields (command->parser, command->scenario, HW_USES_QUEUE | HW_USES_LABELS);

  const HwModel *model = &command->scenario->model;

  if (!hw_model_has_arrivals (model))
    return hw_refuse (error, _ ("with λ = 0 nobody comes, so there is nothing to measure"));

  g_autoptr (HwTally) tally =
      hw_tally_run (model, (guint64) customers, (guint32) seed, &command->job, error);
  g_autoptr (JsonObject) root = hw_json_new (model);

  if (tally == NULL)
    return FALSE;

  g_autoptr (HwSolution) exact =
      hw_solve_for (model,
                    &(HwRequest){ hw_measure_detail (HW_MEASURE_WAITING_MEAN, model), HW_TOLERANCE,
                                  HW_BULK_CUSTOMERS },
                    &command->job, error);

  if (exact == NULL)
    return FALSE;

  /* If the solver's own run has missed what matters, so has any that is no longer. */
  const gboolean is_short =
      hw_tally_is_too_short (tally)
      || (exact->stationary == NULL && exact->too_short && customers <= HW_BULK_CUSTOMERS);
  const int unseen = hw_tally_find_unseen_level (tally, hw_solution_stationary (exact));

  json_object_set_int_member (root, "customers", (gint64) customers);
  json_object_set_int_member (root, "seed", (gint64) seed);
  json_object_set_boolean_member (root, "too_short", is_short || unseen >= 0);

  hw_progress_stop ();
  print_estimates (command, tally, exact, root);
  if (unseen >= 0)
    /* Translators: %s is a level, such as "High rate". */
    hw_note (_ ("do not trust these estimates: the run has seen too few stays at a level "
                "that matters (%s)"),
             hw_level_name (model, unseen));
  else if (is_short)
    hw_note (_ ("this run is too short to trust its intervals; simulate more customers"));
  return TRUE;
}
