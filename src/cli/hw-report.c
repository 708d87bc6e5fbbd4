#include "cli/hw-report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"
#include "study/hw-cache.h"
#include "study/hw-measure-table.h"

#define N_DELAYS 2 /* the sojourn and the wait come first; the stays follow */

/* One of the times that have a distribution. */
typedef struct
{
  const HwDistribution *distribution; /* NULL if it is out of reach */
  HwMeasure mean;                     /* tells where it goes in JSON */
  const char *key;
} Timing;

typedef struct
{
  const HwScenario *scenario;
  const HwReport *report;
  const HwSolution *solution;
  const HwSolution *const *solutions; /* that one, and those of the pins that are wanted */
  int n_pins;
  Timing timings[N_DELAYS + HW_MAX_LEVELS];
  int n_timings;
} Findings;

static HwPoint
point_at (const Timing *timing, double t)
{
  return timing->distribution != NULL ? hw_distribution_at (timing->distribution, t)
                                      : (HwPoint){ t, NAN, NAN, NAN };
}

static double
quantile (const Timing *timing, double share)
{
  return timing->distribution != NULL ? hw_distribution_quantile (timing->distribution, share)
                                      : NAN;
}

static void
add_measures_to_json (JsonObject *root, const HwSolution *solution, const HwCosts *costs)
{
  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (hw_measure_exists (measure, &solution->model))
      {
        const char *name;
        JsonObject *object = hw_json_place (root, measure, &name);

        hw_json_set_number (object, name, hw_measure_value (measure, solution, costs));
      }
}

static HwReading
promised_share (const Findings *findings)
{
  return hw_point_cdf (point_at (&findings->timings[0], findings->scenario->promise.time));
}

/* 1 or 0; NaN if the distribution is out of reach. */
static double
promise_kept (const Findings *findings)
{
  const double share = promised_share (findings).value;

  return isnan (share) ? NAN : (double) (share >= findings->scenario->promise.share);
}

static double
share_of_arrivals (const Findings *findings)
{
  return promised_share (findings).value * (1 - findings->solution->averages.p_loss);
}

static void
add_timing_to_json (JsonObject *root, const Findings *findings, int index)
{
  const Timing *timing = &findings->timings[index];
  const HwReport *report = findings->report;
  const char *name;
  JsonObject *object = hw_json_place (root, timing->mean, &name);

  if (index < N_DELAYS)
    hw_json_set_number (object, "error_bound",
                        timing->distribution != NULL ? timing->distribution->error_bound : NAN);
  for (guint i = 0; index < N_DELAYS && i < report->shares->len; i++)
    {
      JsonObject *item = hw_json_append_object (hw_json_array (object, "quantiles"));
      const double share = g_array_index (report->shares, double, i);

      hw_json_set_number (item, "p", share);
      hw_json_set_number (item, "t", quantile (timing, share));
    }

  JsonArray *at = hw_json_array (object, "at");

  for (guint i = 0; i < report->times->len; i++)
    {
      JsonObject *item = hw_json_append_object (at);
      const HwPoint point = point_at (timing, g_array_index (report->times, double, i));

      hw_json_set_number (item, "t", point.t);
      hw_json_set_number (item, "pdf", point.pdf);
      hw_json_set_number (item, "cdf", point.cdf);
    }
}

static void
print_json (const Findings *findings)
{
  const HwScenario *scenario = findings->scenario;
  const HwOptimum *optimum = findings->report->optimum;
  g_autoptr (JsonObject) root = hw_json_new (&scenario->model);

  add_measures_to_json (root, findings->solution, &scenario->costs);
  for (int i = 0; i < findings->n_timings; i++)
    add_timing_to_json (root, findings, i);

  if (scenario->promise.share > 0)
    {
      JsonObject *promise = hw_json_object (root, "promise");

      hw_json_set_number (promise, "p", scenario->promise.share);
      hw_json_set_number (promise, "t", scenario->promise.time);
      hw_json_set_number (promise, "achieved", promised_share (findings).value);
      if (isnan (promise_kept (findings)))
        json_object_set_null_member (promise, "kept");
      else
        json_object_set_boolean_member (promise, "kept", promise_kept (findings) > 0);
      hw_json_set_number (promise, "achieved_of_arrivals", share_of_arrivals (findings));
    }
  if (optimum != NULL)
    {
      JsonObject *search = hw_json_object (root, "search");

      json_object_set_int_member (search, "max_upper", scenario->max_upper);
      json_object_set_boolean_member (search, "on_edge", optimum->on_edge);
      json_object_set_boolean_member (search, "local", optimum->local);
    }
  if (findings->report->with_pins)
    hw_json_array (root, "pins");
  for (int i = 0; i < findings->n_pins; i++)
    {
      JsonObject *pin = hw_json_new (&scenario->pins[i].model);

      json_object_remove_member (pin, "format");
      json_object_set_string_member (pin, "title", scenario->pins[i].name);
      add_measures_to_json (pin, findings->solutions[1 + i], &scenario->costs);
      json_array_add_object_element (hw_json_array (root, "pins"), pin);
    }
  hw_json_print (root);
}

/* In text, an argument has all its digits: it is what the user asked. */
static void
add_answer (HwTable *table, gboolean is_text, const char *key, const char *suffix, double argument,
            HwReading answer)
{
  g_autofree char *name = g_strconcat (key, suffix, NULL);
  g_autofree char *asked = hw_number_short (argument, 15);

  hw_table_add_text (table, name);
  hw_table_add_reading (table, answer);
  if (is_text)
    hw_table_add_text (table, asked);
  else
    hw_table_add_number (table, argument);

  /* Pins answer no questions. */
  for (guint column = 3; column < hw_table_n_columns (table); column++)
    hw_table_add_number (table, NAN);
}

static void
add_row (HwTable *table, const char *key, const char *suffix, double argument, double value)
{
  add_answer (table, FALSE, key, suffix, argument, (HwReading){ value });
}

static void
add_questions (HwTable *table, gboolean is_text, const Findings *findings)
{
  const HwReport *report = findings->report;

  for (int k = 0; k < findings->n_timings; k++)
    {
      const Timing *timing = &findings->timings[k];

      for (guint i = 0; k < N_DELAYS && i < report->shares->len; i++)
        {
          const double share = g_array_index (report->shares, double, i);

          add_answer (table, is_text, timing->key, "_quantile", share,
                      (HwReading){ quantile (timing, share) });
        }
      for (guint i = 0; i < report->times->len; i++)
        {
          const HwPoint point = point_at (timing, g_array_index (report->times, double, i));

          add_answer (table, is_text, timing->key, "_pdf", point.t, hw_point_pdf (point));
          add_answer (table, is_text, timing->key, "_cdf", point.t, hw_point_cdf (point));
        }
    }
}

/* The column "at" lies between the current setting, which is 0, and the pins. */
static void
add_cell (HwTable *table, int setting, double value)
{
  hw_table_add_number (table, value);
  if (setting == 0)
    hw_table_add_number (table, NAN);
}

static void
add_threshold_row (HwTable *table, const Findings *findings, HwPart part, int index)
{
  g_autofree char *suffix = index > 0 ? g_strdup_printf ("_%d", index + 1) : NULL;
  g_autofree char *name = g_strconcat (part == HW_PART_UPPER ? "upper" : "lower", suffix, NULL);

  hw_table_add_text (table, name);
  for (int i = 0; i <= findings->n_pins; i++)
    {
      const HwModel *model = &findings->solutions[i]->model;

      add_cell (table, i, index < hw_model_top (model) ? hw_model_get (model, part, index) : NAN);
    }
}

static void
print_csv (const HwCommand *command, const Findings *findings)
{
  g_autoptr (HwTable) table = hw_table_new ("measure", "value", "at", NULL);
  int n_levels = 0;

  for (int i = 0; i <= findings->n_pins; i++)
    n_levels = MAX (n_levels, findings->solutions[i]->model.n_levels);
  for (int i = 0; i < findings->n_pins; i++)
    hw_table_add_column (table, findings->scenario->pins[i].name);

  for (int m = 0; m + 1 < n_levels; m++)
    {
      add_threshold_row (table, findings, HW_PART_UPPER, m);
      add_threshold_row (table, findings, HW_PART_LOWER, m);
    }
  for (HwMeasure measure = 0; measure < HW_N_MEASURES && hw_measure_level (measure) < n_levels;
       measure++)
    {
      hw_table_add_text (table, hw_measure_key (measure));
      for (int i = 0; i <= findings->n_pins; i++)
        add_cell (table, i,
                  hw_measure_value (measure, findings->solutions[i], &findings->scenario->costs));
    }
  add_questions (table, FALSE, findings);
  if (findings->scenario->promise.share > 0)
    {
      const double time = findings->scenario->promise.time;

      add_row (table, "promise_achieved", NULL, time, promised_share (findings).value);
      add_row (table, "promise_kept", NULL, time, promise_kept (findings));
      add_row (table, "promise_achieved_of_arrivals", NULL, time, share_of_arrivals (findings));
    }
  hw_command_print_table (command, table);
}

void
hw_report_print_heading (const HwScenario *scenario)
{
  g_autofree char *model = hw_describe_model (&scenario->model, scenario->time_unit, FALSE);

  if (scenario->title[0] != '\0')
    g_print ("%s\n", scenario->title);
  g_print ("%s\n\n", model);
}

static void
print_text (const HwCommand *command, const Findings *findings, gboolean asked)
{
  const HwScenario *scenario = findings->scenario;
  g_autoptr (HwTable) measures =
      hw_measure_table (scenario, findings->solutions, findings->n_pins, TRUE);
  g_autoptr (HwTable) questions = hw_table_new ("", _ ("Value"), _ ("At"), NULL);

  if (command->output == HW_OUTPUT_LATEX)
    {
      g_autofree char *latex = hw_measure_table_to_latex (measures, scenario);

      g_print ("%s", latex);
      return;
    }

  hw_report_print_heading (scenario);
  hw_command_print_table (command, measures);
  if (asked)
    {
      add_questions (questions, TRUE, findings);
      g_print ("\n");
      hw_command_print_table (command, questions);
    }
  if (scenario->promise.share > 0)
    {
      g_autofree char *outcome = hw_describe_outcome (scenario, promised_share (findings),
                                                      findings->solution->averages.p_loss);

      g_print ("\n%s\n", outcome);
    }
}

gboolean
hw_report_print (HwCommand *command, const HwReport *report, GError **error)
{
  static const double usual_shares[] = { 0.5, 0.9, 0.95, 0.99 };
  const HwModel *model = &command->scenario->model;
  g_autoptr (GArray) shares = g_array_copy ((GArray *) report->shares);
  double tolerance = HW_TOLERANCE;

  if (shares->len == 0 && command->output != HW_OUTPUT_TEXT)
    g_array_append_vals (shares, usual_shares, G_N_ELEMENTS (usual_shares));
  if (command->scenario->promise.share > 0)
    tolerance = hw_tolerance_for_quantile (command->scenario->promise.share);
  for (guint i = 0; i < shares->len; i++)
    tolerance = fmin (tolerance, hw_tolerance_for_quantile (g_array_index (shares, double, i)));

  g_autoptr (HwSolution) solution =
      hw_solve (model, HW_DETAIL_DISTRIBUTIONS, tolerance, &command->job, error);
  g_autoptr (GPtrArray) stays =
      g_ptr_array_new_with_free_func ((GDestroyNotify) hw_distribution_free);

  if (solution == NULL)
    return FALSE;

  const int n_pins = report->with_pins ? command->scenario->n_pins : 0;
  const HwSolution *solutions[1 + HW_MAX_PINS] = { solution };
  g_autoptr (HwCache) cache = hw_cache_new ();

  for (int i = 0; i < n_pins; i++)
    if ((solutions[1 + i] =
             hw_cache_solution (cache, &command->scenario->pins[i].model, &command->job, error))
        == NULL)
      return FALSE;

  Findings findings = {
    command->scenario,
    &(HwReport){ report->times, shares, report->optimum, report->with_pins },
    solution,
    solutions,
    n_pins,
    { { solution->sojourn, HW_MEASURE_SOJOURN_MEAN, "sojourn" },
      { solution->waiting, HW_MEASURE_WAITING_MEAN, "waiting" } },
    N_DELAYS,
  };

  for (int m = 0; m < model->n_levels; m++)
    {
      g_autofree char *key = g_strconcat ("visit_", hw_level_key (m), NULL);

      g_ptr_array_add (stays, hw_solution_new_stay (solution, m));
      findings.timings[findings.n_timings++] =
          (Timing){ stays->pdata[m], hw_measure_at_level (HW_MEASURE_STAY_MEAN, m),
                    g_intern_string (key) };
    }

  hw_progress_stop ();
  if (solution->out_of_reach != NULL)
    hw_command_note ("%s", solution->out_of_reach);
  if (command->output == HW_OUTPUT_JSON)
    print_json (&findings);
  else if (command->output == HW_OUTPUT_CSV)
    print_csv (command, &findings);
  else
    print_text (command, &findings, shares->len + report->times->len > 0);
  return TRUE;
}
