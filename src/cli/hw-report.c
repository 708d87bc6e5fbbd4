#include "cli/hw-report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "model/hw-model-text.h"
#include "report/hw-measure-table.h"
#include "scenario/hw-describe.h"
#include "study/hw-ideal.h"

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
  gboolean has_estimates, is_csv;
  const HwSolution *alone; /* if nobody came after the customer who is asked about; nullable */
  HwIdeal ideal;
} Findings;

static HwPoint
point_at (const Timing *timing, double t)
{
  return timing->distribution != NULL ? hw_distribution_at (timing->distribution, t)
                                      : (HwPoint){ t, NAN, NAN, NAN };
}

static HwReading
quantile (const Timing *timing, double share)
{
  return timing->distribution != NULL ? hw_distribution_read_quantile (timing->distribution, share)
                                      : (HwReading){ NAN };
}

static void
add_measures_to_json (JsonObject *root, const HwSolution *solution, const HwTerms *terms)
{
  const gboolean is_estimate = hw_solution_is_estimate (solution);

  json_object_set_string_member (root, "method", is_estimate ? "simulated" : "exact");
  json_object_set_string_member (root, "engine", solution->engine);
  if (is_estimate)
    {
      json_object_set_int_member (root, "customers", (gint64) solution->customers);
      json_object_set_boolean_member (root, "too_short", solution->too_short);
    }
  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (hw_measure_exists (measure, &solution->model))
      {
        const HwReading reading = hw_measure_read (measure, solution, terms);
        const char *name;
        JsonObject *object = hw_json_place (root, measure, &name);

        hw_json_set_number (object, name, reading.value);
        if (is_estimate)
          hw_json_set_interval (hw_json_object (root, "intervals"), hw_measure_key (measure),
                                reading);
      }
}

static HwReading
promised_share (const Findings *findings)
{
  return hw_solution_read_share (findings->solution, findings->scenario->promise);
}

/* 1 or 0; NaN if the distribution is out of reach, or an estimate is too close to call. */
static double
promise_kept (const Findings *findings)
{
  const HwReading share = promised_share (findings);
  const double promised = findings->scenario->promise.share;

  return hw_reading_low (share) >= promised ? 1 : hw_reading_high (share) < promised ? 0 : NAN;
}

static HwReading
share_of_arrivals (const Findings *findings)
{
  const HwReading lost = hw_measure_read (HW_MEASURE_P_LOSS, findings->solution, NULL);
  HwReading share = promised_share (findings);

  share.value *= 1 - lost.value;
  share.error += lost.error;
  return share;
}

static void
add_timing_to_json (JsonObject *root, const Findings *findings, int index)
{
  const Timing *timing = &findings->timings[index];
  const HwReport *report = findings->report;
  const char *name;
  JsonObject *object = hw_json_place (root, timing->mean, &name);

  if (index < N_DELAYS)
    {
      const HwDistribution *distribution = timing->distribution;

      hw_json_set_number (object, "error_bound",
                          distribution != NULL ? distribution->error_bound : NAN);
      if (distribution != NULL && distribution->algorithm != NULL)
        json_object_set_string_member (object, "algorithm", distribution->algorithm);
      else
        json_object_set_null_member (object, "algorithm");
    }
  for (guint i = 0; index < N_DELAYS && i < report->shares->len; i++)
    {
      JsonObject *item = hw_json_append_object (hw_json_array (object, "quantiles"));
      const double share = g_array_index (report->shares, double, i);

      hw_json_set_number (item, "p", share);
      hw_json_set_reading (item, "t", quantile (timing, share));
    }

  JsonArray *at = hw_json_array (object, "at");

  for (guint i = 0; i < report->times->len; i++)
    {
      JsonObject *item = hw_json_append_object (at);
      const HwPoint point = point_at (timing, g_array_index (report->times, double, i));

      hw_json_set_number (item, "t", point.t);
      hw_json_set_reading (item, "pdf", hw_point_pdf (point));
      hw_json_set_reading (item, "cdf", hw_point_cdf (point));
    }
}

static const HwMeasure alone_measures[] = { HW_MEASURE_SOJOURN_MEAN, HW_MEASURE_SOJOURN_SD,
                                            HW_MEASURE_SOJOURN_P50,  HW_MEASURE_SOJOURN_P95,
                                            HW_MEASURE_SOJOURN_P99,  HW_MEASURE_WAITING_MEAN,
                                            HW_MEASURE_WAITING_P95 };

static void
add_alone_to_json (JsonObject *root, const HwSolution *alone)
{
  for (gsize i = 0; i < G_N_ELEMENTS (alone_measures); i++)
    {
      const char *name;
      JsonObject *object = hw_json_place (hw_json_object (root, "alone"), alone_measures[i], &name);

      hw_json_set_reading (object, name, hw_measure_read (alone_measures[i], alone, NULL));
    }
}

static void
add_ideal_to_json (JsonObject *root, const HwIdeal *ideal, const HwScenario *scenario)
{
  JsonObject *object = hw_json_new (&ideal->solution->model);

  json_object_remove_member (object, "format");
  for (HwMeasure measure = 0; measure < HW_MEASURE_TIME_SHARE; measure++)
    if (hw_measure_detail (measure, &ideal->solution->model) == HW_DETAIL_AVERAGES)
      {
        const char *name;
        JsonObject *parent = hw_json_place (object, measure, &name);

        hw_json_set_number (parent, name,
                            hw_measure_value (measure, ideal->solution, HW_TERMS_OF (scenario)));
      }
  hw_json_set_number (object, hw_measure_key (HW_MEASURE_PROMISE_ACHIEVED), ideal->share);
  json_object_set_object_member (root, "ideal", object);
}

static void
print_json (const Findings *findings)
{
  const HwScenario *scenario = findings->scenario;

  g_autoptr (JsonObject) root = hw_json_new (&scenario->model);

  add_measures_to_json (root, findings->solution, HW_TERMS_OF (scenario));
  for (int i = 0; i < findings->n_timings; i++)
    add_timing_to_json (root, findings, i);

  if (scenario->promise.share > 0)
    {
      JsonObject *promise = hw_json_promise (root, scenario->promise);

      hw_json_set_reading (promise, "achieved", promised_share (findings));
      if (isnan (promise_kept (findings)))
        json_object_set_null_member (promise, "kept");
      else
        json_object_set_boolean_member (promise, "kept", promise_kept (findings) > 0);
      hw_json_set_reading (promise, "achieved_of_arrivals", share_of_arrivals (findings));
    }
  if (findings->report->found >= 0)
    json_object_set_int_member (root, "found", findings->report->found);
  if (findings->alone != NULL)
    add_alone_to_json (root, findings->alone);
  if (findings->ideal.solution != NULL)
    add_ideal_to_json (root, &findings->ideal, scenario);
  if (findings->report->advice != NULL)
    hw_advice_to_json (root, scenario, findings->report->advice);
  if (findings->report->with_pins)
    hw_json_array (root, "pins");
  for (int i = 0; i < findings->n_pins; i++)
    {
      JsonObject *pin = hw_json_new (&scenario->pins[i].model);

      json_object_remove_member (pin, "format");
      json_object_set_string_member (pin, "title", scenario->pins[i].name);
      add_measures_to_json (pin, findings->solutions[1 + i], HW_TERMS_OF (scenario));
      json_array_add_object_element (hw_json_array (root, "pins"), pin);
    }
  hw_json_print (root);
}

/* In CSV, the columns after "at" are the pins', and then each setting's interval if there are
 * estimates. @readings has one for each setting. */
static void
add_csv_row (HwTable *table, const Findings *findings, const char *name, double argument,
             const HwReading *readings)
{
  hw_table_add_text (table, name);
  hw_table_add_reading (table, readings[0]);
  hw_table_add_number (table, argument);
  for (int i = 1; i <= findings->n_pins; i++)
    hw_table_add_reading (table, readings[i]);
  for (int i = 0; i <= findings->n_pins && findings->has_estimates; i++)
    hw_table_add_interval (table, readings[i]);
}

/* In text, an argument has all its digits: it is what the user asked. Pins answer no questions. */
static void
add_answer (HwTable *table, const Findings *findings, const char *key, const char *suffix,
            double argument, HwReading answer)
{
  g_autofree char *name = g_strconcat (key, suffix, NULL);
  g_autofree char *asked = hw_number_short (argument, 15);
  HwReading readings[1 + HW_MAX_PINS] = { answer };

  for (int i = 1; i <= HW_MAX_PINS; i++)
    readings[i] = (HwReading){ NAN };
  if (findings->is_csv)
    {
      add_csv_row (table, findings, name, argument, readings);
      return;
    }
  hw_table_add_text (table, name);
  hw_table_add_reading (table, answer);
  hw_table_add_text (table, asked);
}

static void
add_questions (HwTable *table, const Findings *findings)
{
  const HwReport *report = findings->report;

  for (int k = 0; k < findings->n_timings; k++)
    {
      const Timing *timing = &findings->timings[k];

      for (guint i = 0; k < N_DELAYS && i < report->shares->len; i++)
        {
          const double share = g_array_index (report->shares, double, i);

          add_answer (table, findings, timing->key, "_quantile", share, quantile (timing, share));
        }
      for (guint i = 0; i < report->times->len; i++)
        {
          const HwPoint point = point_at (timing, g_array_index (report->times, double, i));

          add_answer (table, findings, timing->key, "_pdf", point.t, hw_point_pdf (point));
          add_answer (table, findings, timing->key, "_cdf", point.t, hw_point_cdf (point));
        }
    }
}

static void
add_threshold_row (HwTable *table, const Findings *findings, HwParameter parameter, int index)
{
  g_autofree char *suffix = index > 0 ? g_strdup_printf ("_%d", index + 1) : NULL;
  g_autofree char *name =
      g_strconcat (parameter == HW_PARAMETER_UPPER ? "upper" : "lower", suffix, NULL);

  HwReading readings[1 + HW_MAX_PINS] = { { NAN } };

  for (int i = 0; i <= findings->n_pins; i++)
    {
      const HwModel *model = &findings->solutions[i]->model;

      readings[i].value = index < hw_model_top (model) && !hw_model_counts_servers (model)
                              ? hw_model_get (model, parameter, index)
                              : NAN;
    }
  add_csv_row (table, findings, name, NAN, readings);
}

typedef struct
{
  HwTable *table;
  const Findings *findings;
} Rows;

static void
add_advice_row (const char *name, HwReading reading, gpointer data)
{
  const Rows *rows = data;

  add_answer (rows->table, rows->findings, name, NULL, NAN, reading);
}

static void
print_csv (const HwCommand *command, const Findings *findings)
{
  g_autoptr (HwTable) table = hw_table_new ("measure", "value", "at", NULL);
  int n_levels = 0;

  for (int i = 0; i <= findings->n_pins; i++)
    n_levels = MAX (n_levels, findings->solutions[i]->model.pool.n_levels);
  for (int i = 0; i < findings->n_pins; i++)
    hw_table_add_column (table, findings->scenario->pins[i].name);
  if (findings->has_estimates)
    hw_measure_table_add_interval_columns (table, findings->scenario, findings->n_pins);

  for (int m = 0; m + 1 < n_levels; m++)
    {
      add_threshold_row (table, findings, HW_PARAMETER_UPPER, m);
      add_threshold_row (table, findings, HW_PARAMETER_LOWER, m);
    }
  for (HwMeasure measure = 0; measure < HW_N_MEASURES && hw_measure_level (measure) < n_levels;
       measure++)
    {
      HwReading readings[1 + HW_MAX_PINS] = { { NAN } };

      for (int i = 0; i <= findings->n_pins; i++)
        readings[i] =
            hw_measure_read (measure, findings->solutions[i], HW_TERMS_OF (findings->scenario));
      /* That row comes with its time, below. */
      if (measure != HW_MEASURE_PROMISE_ACHIEVED)
        add_csv_row (table, findings, hw_measure_key (measure), NAN, readings);
    }
  add_questions (table, findings);
  if (findings->scenario->promise.share > 0)
    {
      const double time = findings->scenario->promise.time;

      add_answer (table, findings, "promise_achieved", NULL, time, promised_share (findings));
      add_answer (table, findings, "promise_kept", NULL, time,
                  (HwReading){ promise_kept (findings) });
      add_answer (table, findings, "promise_achieved_of_arrivals", NULL, time,
                  share_of_arrivals (findings));
    }
  for (gsize i = 0; i < G_N_ELEMENTS (alone_measures) && findings->alone != NULL; i++)
    add_answer (table, findings, "alone_", hw_measure_key (alone_measures[i]), NAN,
                hw_measure_read (alone_measures[i], findings->alone, NULL));
  if (findings->report->advice != NULL)
    hw_advice_for_each_row (findings->report->advice, add_advice_row, &(Rows){ table, findings });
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
print_found (const Findings *findings)
{
  const char *unit = findings->scenario->time_unit;

  g_print (_ ("The sojourn and the wait are those of a customer who finds %d present."),
           findings->report->found);
  g_print ("\n");
  if (findings->alone != NULL)
    {
      g_autofree char *mean =
          hw_measure_text (HW_MEASURE_SOJOURN_MEAN, findings->alone, NULL, unit);
      g_autofree char *p95 = hw_measure_text (HW_MEASURE_SOJOURN_P95, findings->alone, NULL, unit);

      g_print (
          _ ("If nobody came later, the mean sojourn would be %s, and its 95th percentile %s."),
          mean, p95);
      g_print ("\n");
    }
  g_print ("\n");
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

  if (findings->report->advice != NULL)
    hw_advice_print (command, findings->report->advice);
  hw_report_print_heading (scenario);
  if (findings->report->found >= 0)
    print_found (findings);
  hw_command_print_table (command, measures);
  if (asked)
    {
      add_questions (questions, findings);
      g_print ("\n");
      hw_command_print_table (command, questions);
    }
  if (scenario->promise.share > 0)
    {
      g_autofree char *outcome =
          hw_describe_outcome (scenario, promised_share (findings),
                               hw_measure_value (HW_MEASURE_P_LOSS, findings->solution, NULL));

      g_print ("\n%s\n", outcome);
    }
  if (findings->ideal.solution != NULL)
    {
      g_autofree char *ideal = hw_ideal_describe (&findings->ideal, scenario);

      g_print ("\n%s\n", ideal);
    }
}

static void
print_findings (const HwCommand *command, const HwReport *report, const GPtrArray *solutions,
                const HwSolution *alone, HwIdeal ideal)
{
  const HwSolution *solution = solutions->pdata[0];
  g_autoptr (GPtrArray) stays =
      g_ptr_array_new_with_free_func ((GDestroyNotify) hw_distribution_free);
  Findings findings = {
    command->scenario,
    report,
    solution,
    (const HwSolution *const *) solutions->pdata,
    (int) solutions->len - 1,
    { { solution->sojourn, HW_MEASURE_SOJOURN_MEAN, "sojourn" },
      { solution->waiting, HW_MEASURE_WAITING_MEAN, "waiting" } },
    N_DELAYS,
    .is_csv = command->output == HW_OUTPUT_CSV,
    .alone = alone,
    .ideal = ideal,
  };

  for (int m = 0; m < solution->model.pool.n_levels; m++)
    {
      g_autofree char *key = g_strconcat ("visit_", hw_level_key (m), NULL);

      g_ptr_array_add (stays, hw_solution_new_stay (solution, m));
      findings.timings[findings.n_timings++] =
          (Timing){ stays->pdata[m], hw_measure_at_level (HW_MEASURE_STAY_MEAN, m),
                    g_intern_string (key) };
    }

  hw_progress_stop ();
  if (solution->out_of_reach != NULL)
    hw_note ("%s", solution->out_of_reach);
  for (int i = 0; i <= findings.n_pins; i++)
    {
      g_autofree char *method = hw_describe_method (findings.solutions[i]);

      findings.has_estimates |= method != NULL;
      if (method != NULL)
        hw_note ("%s%s%s", i > 0 ? command->scenario->pins[i - 1].name : "", i > 0 ? ": " : "",
                 method);
    }

  if (command->output == HW_OUTPUT_JSON)
    print_json (&findings);
  else if (findings.is_csv)
    print_csv (command, &findings);
  else
    print_text (command, &findings, report->shares->len + report->times->len > 0);
}

/* The current setting is 0, and the pins follow. */
static HwSolution *
solve_setting (HwCommand *command, int index, const HwRequest *request, GError **error)
{
  const HwModel *model =
      index > 0 ? &command->scenario->pins[index - 1].model : &command->scenario->model;

  if (!request->is_conditional || model->pool.capacity == 0
      || request->found < model->pool.capacity)
    return hw_solve_for (model, request, &command->job, error);
  hw_refuse (error, _ ("--found: a pin turns away a customer who finds %d present"),
             request->found);
  return NULL;
}

gboolean
hw_report_print (HwCommand *command, const HwReport *report, GError **error)
{
  static const double usual_shares[] = { 0.5, 0.9, 0.95, 0.99 };
  g_autoptr (GArray) shares = g_array_copy ((GArray *) report->shares);
  double tolerance = HW_TOLERANCE;

  if (shares->len == 0 && command->output != HW_OUTPUT_TEXT)
    g_array_append_vals (shares, usual_shares, G_N_ELEMENTS (usual_shares));
  if (command->scenario->promise.share > 0)
    tolerance = hw_tolerance_for_quantile (command->scenario->promise.share);
  for (guint i = 0; i < shares->len; i++)
    tolerance = fmin (tolerance, hw_tolerance_for_quantile (g_array_index (shares, double, i)));

  const HwRequest request = { HW_DETAIL_DISTRIBUTIONS, tolerance, 0, report->found >= 0,
                              report->found };
  g_autoptr (GPtrArray) solutions =
      g_ptr_array_new_with_free_func ((GDestroyNotify) hw_solution_free);
  HwReport full = *report;

  for (int i = 0; i <= (report->with_pins ? command->scenario->n_pins : 0); i++)
    {
      HwSolution *solution = solve_setting (command, i, &request, error);

      if (solution == NULL)
        return FALSE;
      g_ptr_array_add (solutions, solution);
    }
  HwRequest lonely = request;

  lonely.is_alone = TRUE;

  const gboolean with_alone =
      request.is_conditional && !hw_model_may_strand (&command->scenario->model);
  g_autoptr (HwSolution) alone = with_alone ? solve_setting (command, 0, &lonely, error) : NULL;

  if (with_alone && alone == NULL)
    return FALSE;
  full.shares = shares;

  g_autoptr (HwCache) cache = hw_cache_new ();
  HwIdeal ideal = { NULL };

  if (!request.is_conditional && command->output < HW_OUTPUT_CSV
      && !hw_ideal_find (cache, command->scenario, &ideal, &command->job, error))
    return FALSE;
  print_findings (command, &full, solutions, alone, ideal);
  return TRUE;
}
