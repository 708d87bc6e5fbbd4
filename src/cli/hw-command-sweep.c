#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "cli/hw-command.h"
#include "cli/hw-progress.h"
#include "cli/hw-unused.h"
#include "model/hw-model-text.h"
#include "scenario/hw-field-text.h"
#include "study/hw-sweep-table.h"
#include "study/hw-sweep.h"

static gboolean
read_variations (GStrv texts, GArray *variations, GError **error)
{
  for (; *texts != NULL; texts++)
    {
      HwVariation variation;

      if (!hw_variation_parse (*texts, &variation, error))
        return FALSE;
      if (variation.count == 0)
        return hw_text_refuse_form (*texts, "NAME=FROM:TO:STEP", "upper=5:40:5", error);
      g_array_append_val (variations, variation);
    }
  return hw_variations_check (&g_array_index (variations, HwVariation, 0), variations->len, error);
}

/* Without any, all those of the levels that the model has. */
static gboolean
read_measures (GStrv texts, const HwScenario *scenario, GArray *measures, GError **error)
{
  const HwModel *model = &scenario->model;
  for (int i = 0; texts == NULL && i < HW_N_MEASURES; i++)
    {
      const HwMeasure measure = hw_measure_in_column (i);

      if (hw_measure_exists (measure, model))
        g_array_append_val (measures, measure);
    }

  for (; texts != NULL && *texts != NULL; texts++)
    {
      HwMeasure measure;

      if (!hw_measure_parse (*texts, &measure, error))
        return FALSE;
      if (!hw_measure_exists (measure, model))
        return hw_refuse (error, _ ("“%s” is about a level that the model does not have"), *texts);
      if (measure == HW_MEASURE_PROMISE_ACHIEVED && scenario->promise.share == 0)
        return hw_refuse (error, _ ("“%s” needs a promise (--promise)"), *texts);
      g_array_append_val (measures, measure);
    }
  return TRUE;
}

static gboolean
blame (const char *option, GError **error)
{
  g_prefix_error (error, "%s: ", option);
  return FALSE;
}

/* A load or a rate that is itself varied is held, too, while λ varies. */
static void
note_held (const HwSweep *sweep, HwScenario *scenario)
{
  for (gsize i = 0; i < sweep->n_variations; i++)
    hw_field_set_number (sweep->variations[i].field, scenario, 1);

  g_autofree char *held = hw_describe_held (&scenario->model);

  /* Translators: %s is "loads held", or the like. */
  hw_note (_ ("λ varies with %s"), held);
}

static void
note_servers (const HwScenario *scenario)
{
  g_autofree char *held = hw_describe_held (&scenario->model);

  /* Translators: %s is "loads held", or the like. */
  hw_note (_ ("the servers vary with %s"), held);
  if (!hw_model_holds_rate (&scenario->model, hw_model_highest (&scenario->model)))
    hw_note (_ ("so more servers are each slower; give --service-time if they are alike"));
}

static void
note_unused (const HwCommand *command, const HwSweep *sweep)
{
  HwUses uses = HW_USES_QUEUE;

  for (gsize i = 0; i < sweep->n_measures; i++)
    if (hw_measure_is_cost (sweep->measures[i]))
      uses |= HW_USES_COSTS;
    else if (sweep->measures[i] == HW_MEASURE_PROMISE_ACHIEVED)
      uses |= HW_USES_PROMISE;
  hw_note_unused_fields (command->parser, NULL, uses);
  for (gsize i = 0; i < sweep->n_variations; i++)
    {
      const HwField *field = sweep->variations[i].field;

      if (uses & hw_uses_of_field (field))
        hw_note_unused (command->parser, field == &hw_load_field ? "" : field->key);
      else
        hw_note (_ ("these measures do not depend on %s"), field->key);
    }
}

static void
note_estimates (const HwSweep *sweep, const HwTable *table, guint n_short)
{

  if (hw_table_n_columns (table) > sweep->n_variations + sweep->n_measures)
    hw_note (_ ("some values are simulated; the last columns give their 95%% intervals"));
  if (n_short > 0)
    hw_note (ngettext ("do not trust the %u row with too_short = 1: even a long run was "
                       "too short for that queue",
                       "do not trust the %u rows with too_short = 1: even long runs were "
                       "too short for those queues",
                       n_short),
             n_short);
}

static gboolean
has_load (const GArray *variations)
{
  for (guint i = 0; i < variations->len; i++)
    if (g_array_index (variations, HwVariation, i).field == &hw_load_field)
      return TRUE;
  return FALSE;
}

/* They are those of the model as it is given, which must therefore be valid. */
static gboolean
hold_rates (HwCommand *command, const GArray *variations, GError **error)
{
  g_autoptr (HwScenario) scenario = hw_assignments_build (command->assignments, error);

  if (scenario == NULL)
    return FALSE;
  hw_assignments_free (command->assignments);
  command->assignments =
      hw_sweep_assign (scenario, &g_array_index (variations, HwVariation, 0), variations->len);
  return TRUE;
}

gboolean
hw_command_sweep (HwCommand *command, GError **error)
{
  g_auto (GStrv) ranges = NULL, keys = NULL;
  g_autoptr (GArray) variations = g_array_new (FALSE, FALSE, sizeof (HwVariation));
  g_autoptr (GArray) measures = g_array_new (FALSE, FALSE, sizeof (HwMeasure));
  g_autoptr (HwScenario) unchecked = hw_scenario_new ();
  const GOptionEntry entries[] = {
    { "vary", 0, 0, G_OPTION_ARG_STRING_ARRAY, &ranges,
      _ ("An option and its range or its values; may be repeated"), "NAME=FROM:TO:STEP|A,B,…" },
    { "measure", 0, 0, G_OPTION_ARG_STRING_ARRAY, &keys, _ ("Only this measure; may be repeated"),
      "KEY" },
    G_OPTION_ENTRY_NULL,
  };

  /* The model need be valid only together with the varied values. */
  if (!hw_command_parse (command, HW_TAKES_MODEL, entries, error)
      || !hw_assignments_apply (command->assignments, HW_SECTION_MAIN, hw_fields, unchecked, error))
    return FALSE;
  if (ranges == NULL)
    return hw_refuse (error, _ ("%s is required"), "--vary NAME=FROM:TO:STEP");
  if (!read_variations (ranges, variations, error))
    return blame ("--vary", error);
  if (!read_measures (keys, unchecked, measures, error))
    return blame ("--measure", error);

  const gboolean varies_load = has_load (variations);

  if (varies_load && !hold_rates (command, variations, error))
    return FALSE;

  const HwSweep sweep = { command->assignments, &g_array_index (variations, HwVariation, 0),
                          variations->len, &g_array_index (measures, HwMeasure, 0), measures->len };

  note_unused (command, &sweep);

  g_autoptr (HwSweepResult) result = hw_sweep_solve (&sweep, &command->job, error);

  if (result == NULL)
    return FALSE;

  const gsize n_skipped = hw_sweep_count (result, HW_POINT_INVALID);

  if (n_skipped == result->count)
    return hw_sweep_refuse (&sweep, error);

  g_autoptr (HwTable) table =
      hw_sweep_tabulate (&sweep, &(HwSweepColumns){ NULL, result->points, 1 }, 1);

  hw_progress_stop ();
  command->output = HW_OUTPUT_CSV;
  hw_command_print_table (command, table);
  for (gsize i = 0; i < sweep.n_variations; i++)
    if (sweep.variations[i].field->type == HW_FIELD_LAMBDA)
      note_held (&sweep, unchecked);
  for (gsize i = 0; i < sweep.n_variations; i++)
    if (sweep.variations[i].field->type == HW_FIELD_SERVERS && !varies_load)
      note_servers (unchecked);
  note_estimates (&sweep, table, (guint) hw_sweep_count (result, HW_POINT_TOO_SHORT));
  if (n_skipped > 0)
    hw_note (
        ngettext ("skipped %u invalid combination", "skipped %u invalid combinations", n_skipped),
        (guint) n_skipped);
  return TRUE;
}
