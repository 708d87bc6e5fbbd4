#include "cli/hw-report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "engine/hw-solve.h"
#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"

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

static double
value_of (const Findings *findings, HwMeasure measure)
{
  return hw_measure_value (measure, findings->solution, &findings->scenario->costs);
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

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (hw_measure_exists (measure, &scenario->model))
      {
        const char *name;
        JsonObject *object = hw_json_place (root, measure, &name);

        hw_json_set_number (object, name, value_of (findings, measure));
      }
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

static void
print_csv (const HwCommand *command, const Findings *findings)
{
  const HwModel *model = &findings->scenario->model;
  g_autoptr (HwTable) table = hw_table_new ("measure", "value", "at", NULL);

  for (int m = 0; m < hw_model_top (model); m++)
    {
      g_autofree char *suffix = m > 0 ? g_strdup_printf ("_%d", m + 1) : NULL;

      add_row (table, "upper", suffix, NAN, model->upper[m]);
      add_row (table, "lower", suffix, NAN, model->lower[m]);
    }
  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (hw_measure_exists (measure, model))
      add_row (table, hw_measure_key (measure), NULL, NAN, value_of (findings, measure));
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
  g_autoptr (HwTable) measures = hw_table_new ("", "", NULL);
  g_autoptr (HwTable) questions = hw_table_new ("", _ ("Value"), _ ("At"), NULL);

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (hw_measure_matters (measure, &scenario->model))
      {
        const HwUnit unit = hw_measure_unit (measure);
        g_autofree char *name = hw_measure_name (measure);
        g_autofree char *label = hw_label_with_unit (name, unit, scenario->time_unit);

        hw_table_add_text (measures, label);
        hw_table_add_reading (
            measures, hw_reading_in_unit (
                          hw_measure_read (measure, findings->solution, &scenario->costs), unit));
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

  Findings findings = {
    command->scenario,
    &(HwReport){ report->times, shares, report->optimum },
    solution,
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
