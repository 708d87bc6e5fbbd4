#include "app/pages/hw-comparison.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-number.h"
#include "base/hw-text.h"
#include "model/hw-model-edit.h"
#include "model/hw-model-text.h"
#include "model/hw-policy.h"
#include "report/hw-measure-table.h"
#include "scenario/hw-advice-text.h"
#include "scenario/hw-describe.h"
#include "scenario/hw-pin-name.h"
#include "study/hw-paper.h"
#include "study/hw-replay-measures.h"

#define N_PARTS 4 /* of a bill */

/* Markup for plain @text, over a smaller line if @note is not NULL. */
static char *
annotate (const char *text, gboolean bold, const char *note)
{
  g_autofree char *line = g_markup_printf_escaped (bold ? "<b>%s</b>" : "%s", text);
  g_autofree char *small =
      note != NULL ? g_markup_printf_escaped ("\n<span size='small'>%s</span>", note) : NULL;

  return g_strconcat (line, small, NULL);
}

static void
add_cell (HwTable *table, const char *text, const char *note)
{
  g_autofree char *markup = annotate (text, FALSE, note);

  hw_table_add_text (table, markup);
}

static void
add_column (HwTable *table, const char *name)
{
  g_autofree char *short_name = hw_text_excerpt (name);
  g_autofree char *markup = g_markup_escape_text (short_name, -1);

  hw_table_add_column (table, markup);
}

/* Shares differ by percentage points. NULL if there is no difference to speak of. */
static char *
describe_difference (double value, double reference, HwUnit unit)
{
  const double difference = hw_number_in_unit (value - reference, unit);

  if (!isfinite (difference))
    return NULL;
  if (fabs (value - reference) <= 1e-9 * fabs (reference))
    return g_strdup ("±0");

  g_autofree char *size = hw_number_short (fabs (difference), 3);

  return g_strconcat (difference > 0 ? "+" : "−", size, NULL);
}

HwTable *
hw_compare_measures (const HwPlotter *plotter, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwSolution *solutions[1 + HW_MAX_PINS];
  const int count = 1 + scenario->n_pins;
  g_autofree char *name = hw_paper_name_current (scenario);
  g_autoptr (HwTable) table = hw_table_new (NULL, NULL);

  if (!hw_cache_solve_all (plotter->cache, scenario, solutions, plotter->job, error))
    return NULL;

  add_column (table, _ ("Measure"));
  add_column (table, name != NULL ? name : _ ("Current"));
  for (int i = 0; i < scenario->n_pins; i++)
    {
      g_autofree char *pin = hw_pin_name (scenario, i);

      add_column (table, pin);
    }

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    {
      const HwUnit unit = hw_measure_unit (measure);

      double current = NAN;

      if (!hw_measure_matters_to_any (measure, solutions, count))
        continue;

      g_autofree char *label = hw_measure_name_for_all (measure, solutions, count);

      add_cell (table, label, hw_measure_meaning (measure));
      for (int i = 0; i < count; i++)
        {
          const double value = hw_measure_value (measure, solutions[i], HW_TERMS_OF (scenario));
          g_autofree char *text =
              hw_measure_text (measure, solutions[i], HW_TERMS_OF (scenario), scenario->time_unit);
          g_autofree char *difference =
              hw_solution_is_estimate (solutions[0]) || hw_solution_is_estimate (solutions[i])
                  ? NULL
                  : describe_difference (value, current, unit);

          add_cell (table, text, difference);
          current = i == 0 ? value : current;
        }
    }
  return g_steal_pointer (&table);
}

typedef struct
{
  const char *name; /* NULL for a fixed level */
  const HwTrial *trial;
  const HwTrial *checked; /* on the scenario's own traffic; nullable */
} Policy;

/* The columns of a table of bills, after the total. */
typedef struct
{
  const HwScenario *scenario;
  const HwTrial *best;
  gboolean is_recommended; /* the best is */
  gboolean has_part[N_PARTS];
  gboolean has_share_column; /* beside all parts there is no room, so it goes below the name */
} Bills;

static double
part_of (const HwTrial *trial, int part)
{
  const HwBill bill = trial->bill;

  return (const double[N_PARTS]){ bill.running, bill.switching, bill.holding, bill.loss }[part];
}

/* Several thresholds take a line for u and one for l. */
static char *
describe_narrowly (const HwModel *model)
{
  g_autofree char *description = hw_describe_policy (model);
  GString *text = g_string_new (description);

  g_string_replace (text, "), ", ")\n", 1);
  return g_string_free (text, FALSE);
}

/* An estimate's margin goes below it, to keep the column narrow. @note is nullable. */
static char *
annotate_number (const char *text, gboolean bold, const char *note)
{
  const char *margin = strstr (text, "±");

  if (margin == NULL)
    return annotate (text, bold, note);

  g_autofree char *number = g_strdup_printf ("%.*s%s", (int) (g_utf8_prev_char (margin) - text),
                                             text, g_str_has_suffix (text, "%") ? "%" : "");
  g_autofree char *notes = g_strjoin ("\n", margin, note, NULL);

  return annotate (number, bold, notes);
}

/* Without a promise, the mean sojourn stands in for the share in time. That has no dozen nines,
 * unless the promise needs them to be judged. */
static char *
describe_service (const HwScenario *scenario, const HwTrial *trial)
{
  const double promised = scenario->promise.share;

  if (isnan (trial->cost.value))
    return g_strdup ("–");
  if (promised == 0)
    return hw_reading_text (trial->sojourn, 3);
  if (trial->share.value > 0.999 && promised <= 0.999)
    return hw_reading_briefly (trial->share, 3, HW_UNIT_SHARE, "");
  return hw_describe_achieved (trial->share, promised, 3);
}

static void
add_service (HwTable *table, const HwScenario *scenario, const HwTrial *trial,
             gboolean with_verdict)
{
  const char *note = !with_verdict || hw_trial_is_allowed (trial) ? NULL
                     : trial->is_close                            ? _ ("Too close")
                                                                  : _ ("Fails");
  g_autofree char *text = describe_service (scenario, trial);
  g_autofree char *cell = annotate_number (text, FALSE, note);

  hw_table_add_text (table, cell);
}

static char *
note_policy (const Policy *policy, const Bills *bills)
{
  g_autofree char *description = describe_narrowly (&policy->trial->model);
  g_autofree char *service = describe_service (bills->scenario, policy->trial);
  g_autofree char *in_time = g_strdup_printf (_ ("%s in time"), service);
  const char *lines[4] = { NULL }, **line = lines;

  if (policy->name != NULL)
    *line++ = description;
  if (bills->scenario->promise.share > 0 && !bills->has_share_column)
    *line++ = in_time;
  *line =
      policy->checked == NULL || !bills->has_share_column ? hw_trial_warning (policy->trial) : NULL;
  return lines[0] != NULL ? g_strjoinv ("\n", (char **) lines) : NULL;
}

static gboolean
is_best (const Policy *policy, const HwTrial *best)
{
  return policy->name == NULL ? hw_model_equal (&policy->trial->model, &best->model)
                              : policy->trial == best;
}

static void
add_policy (HwTable *table, const Policy *policy, const Bills *bills)
{
  const HwTrial *trial = policy->trial, *best = bills->best;
  const double saving =
      bills->is_recommended && trial->cost.value > 0 ? 1 - best->cost.value / trial->cost.value : 0;
  const gboolean is_rough = trial->cost.estimated || best->cost.estimated;
  g_autofree char *description = describe_narrowly (&trial->model);
  g_autofree char *excerpt = policy->name != NULL ? hw_text_excerpt (policy->name) : NULL;
  g_autofree char *note = note_policy (policy, bills);
  g_autofree char *name =
      g_strconcat (excerpt != NULL ? excerpt : description,
                   is_best (policy, best) && bills->is_recommended ? " ★" : "", NULL);
  g_autofree char *total = hw_reading_rounded (trial->cost);
  g_autofree char *share =
      hw_reading_percent ((HwReading){ saving, is_rough ? NAN : 0, 1, is_rough }, is_rough ? 2 : 3);
  g_autofree char *bold =
      annotate_number (total, TRUE, saving > (is_rough ? 0.005 : 1e-9) ? share : NULL);

  add_cell (table, name, note);
  if (policy->checked != NULL)
    add_service (table, bills->scenario, policy->checked, TRUE);
  if (bills->has_share_column)
    add_service (table, bills->scenario, trial, policy->checked != NULL);
  hw_table_add_text (table, bold);
  for (int part = 0; part < N_PARTS; part++)
    if (bills->has_part[part])
      {
        const double value = part_of (trial, part);
        g_autofree char *number = hw_number_short (
            value, value > 1e-4 * trial->bill.total ? 3 - trial->cost.estimated : 1);
        g_autofree char *text =
            g_strconcat (trial->cost.estimated && value > 0 ? "≈" : "", number, NULL);

        add_cell (table, text, NULL);
      }
}

/* A part that nobody pays has no column, nor has one that is the whole. Beside a check on other
 * traffic there is no room for any. */
static HwTable *
tabulate_bills (Bills *bills, const Policy *policies, int count, HwCheckedOn on)
{
  const char *const headings[N_PARTS] = { _ ("Running"), _ ("Switching"), _ ("Holding"),
                                          _ ("Loss") };
  const HwScenario *scenario = bills->scenario;
  const gboolean has_promise = scenario->promise.share > 0;
  g_autofree char *total = hw_label_with_unit (_ ("Cost"), HW_UNIT_RATE, scenario->time_unit);
  HwTable *table = hw_table_new ("", NULL);
  gboolean *has_part = bills->has_part;

  if (on == HW_CHECKED_ON_LOG)
    add_column (table, has_promise ? _ ("In time, log") : _ ("Sojourn, log"));
  else if (on == HW_CHECKED_ON_STEPS)
    add_column (table, has_promise ? _ ("In time, changing") : _ ("Sojourn, changing"));
  for (int part = 0; part < N_PARTS && on == HW_CHECKED_NOT; part++)
    for (int i = 0; i < count; i++)
      has_part[part] |= part_of (policies[i].trial, part) > 0;
  if (has_part[0] + has_part[1] + has_part[2] + has_part[3] == 1)
    memset (has_part, FALSE, sizeof bills->has_part);

  bills->has_share_column =
      has_promise && !(has_part[0] && has_part[1] && has_part[2] && has_part[3]);
  if (bills->has_share_column)
    add_column (table, on != HW_CHECKED_NOT ? _ ("In time, steady") : _ ("In time"));
  add_column (table, total);
  for (int part = 0; part < N_PARTS; part++)
    if (has_part[part])
      add_column (table, headings[part]);

  /* The best leads. */
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < count; i++)
      if (is_best (&policies[i], bills->best) == (pass == 0))
        add_policy (table, &policies[i], bills);
  return table;
}

/* A pin of another queue cannot be compared in this table. */
static gboolean
is_other_policy (const HwModel *model, const HwModel *pin)
{
  HwModel changed = *model;

  return !hw_model_equal (model, pin) && hw_policy_adopt (&changed, pin)
         && hw_model_equal (&changed, pin);
}

HwTable *
hw_compare_costs (const HwPlotter *plotter, const HwAdvice *advice, const HwCheck *check,
                  gboolean is_brief, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwSearch search = hw_scenario_search (scenario, TRUE);
  const HwOptimum *optimum = &advice->thresholds;
  const HwTrial *best = advice->best.model.policy.is_fixed ? &advice->best : &optimum->best;
  HwEffort *effort = hw_cache_effort (plotter->cache);
  Policy policies[3 + HW_MAX_PINS + HW_MAX_LEVELS];
  g_autoptr (GError) failure = NULL;
  Bills bills = { scenario, best,
                  hw_trial_is_allowed (best) && !hw_check_refutes (check)
                      && !advice->is_better_beyond };
  HwOptimum single;
  int count = 0;

  if (advice->has_thresholds && !optimum->hopeless
      && (hw_trial_is_allowed (&optimum->best) || !optimum->provisional))
    policies[count++] =
        (Policy){ !hw_trial_is_allowed (&optimum->best)                ? _ ("Nearest")
                  : best == &optimum->best && bills.is_recommended     ? _ ("Best")
                  : best == &optimum->best && hw_check_refutes (check) ? _ ("Best if steady")
                                                                       : _ ("Best thresholds"),
                  &optimum->best };

  for (int i = 0; i <= scenario->n_pins; i++)
    {
      const HwModel *model = i == 0 ? &search.model : &scenario->pins[i - 1].model;

      if (i > 0 ? !is_other_policy (&search.model, model)
                : is_brief && hw_trial_is_allowed (best) && hw_model_equal (model, &best->model))
        continue;

      g_autoptr (GError) refusal = NULL;
      const HwTrial *trial =
          hw_try_once (&search, model, HW_TRY_FULLY, effort, plotter->job, &refusal);

      if (!hw_error_tolerate (&refusal, error))
        return NULL;
      if (trial != NULL)
        policies[count++] = (Policy){ i == 0 ? _ ("Current") : scenario->pins[i - 1].name, trial };
    }

  /* A second simulated search would double the wait. */
  if (!is_brief && advice->has_thresholds && !optimum->hopeless && !optimum->simulated
      && hw_optimize (&search, &single, effort, plotter->job, &failure) && !single.provisional)
    policies[count++] = (Policy){ _ ("One threshold"), &single.best };
  if (!hw_error_tolerate (&failure, error))
    return NULL;

  for (int i = advice->n_fixed - 1; i >= 0; i--)
    if (!is_brief || hw_model_equal (&advice->fixed[i].model, &best->model))
      policies[count++] = (Policy){ NULL, &advice->fixed[i] };
  for (int i = 0; i < count && check->on != HW_CHECKED_NOT; i++)
    if ((policies[i].checked = hw_check_policy (plotter->cache, scenario, check->on,
                                                &policies[i].trial->model, plotter->job, error))
        == NULL)
      return NULL;
  return tabulate_bills (&bills, policies, count, check->on);
}

HwTable *
hw_compare_targets (const HwPlotter *plotter, GError **error)
{
  static const double factors[] = { 1, 0.5, 0.7, 1.4, 2 };
  const HwSearch search = hw_scenario_search (plotter->scenario, FALSE);
  const int count = hw_model_has_target (&search.model) ? (int) G_N_ELEMENTS (factors) : 1;
  Policy policies[G_N_ELEMENTS (factors)];

  for (int i = 0; i < count; i++)
    {
      HwModel model = search.model;

      if (i > 0)
        hw_model_move (&model, HW_PARAMETER_TARGET, 0,
                       hw_number_round (factors[i] * model.policy.hpa.target, 2));
      policies[i] = (Policy){ i == 0 ? _ ("Current") : NULL,
                              hw_try_once (&search, &model, HW_TRY_MODERATELY,
                                           hw_cache_effort (plotter->cache), plotter->job, error) };
      if (policies[i].trial == NULL)
        return NULL;
    }
  return tabulate_bills (&(Bills){ plotter->scenario, policies[0].trial }, policies, count,
                         HW_CHECKED_NOT);
}

/* For a promise on the sojourn, or none; and for one on the wait. */
static const HwReplayed replay_columns[][2] = {
  { HW_REPLAYED_COST, HW_REPLAYED_COST },         { HW_REPLAYED_SOJOURN, HW_REPLAYED_WAITING },
  { HW_REPLAYED_P95, HW_REPLAYED_WAIT_P95 },      { HW_REPLAYED_IN_TIME, HW_REPLAYED_IN_TIME },
  { HW_REPLAYED_LONGEST, HW_REPLAYED_LONGEST },   { HW_REPLAYED_RAISED, HW_REPLAYED_RAISED },
  { HW_REPLAYED_SWITCHES, HW_REPLAYED_SWITCHES }, { HW_REPLAYED_ABANDONED, HW_REPLAYED_ABANDONED },
  { HW_REPLAYED_LOST, HW_REPLAYED_LOST },         { HW_REPLAYED_STRANDED, HW_REPLAYED_STRANDED },
};

/* Fills @columns, and returns their number. */
static int
list_columns (const HwScenario *scenario, HwReplayed *columns)
{
  int count = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (replay_columns); i++)
    {
      const HwReplayed listed = replay_columns[i][hw_promise_is_on_wait (&scenario->promise)];
      const HwReplayed what = listed == HW_REPLAYED_RAISED
                                      && hw_averages_count_servers (&scenario->model)
                                      && hw_model_may_send_back (&scenario->model)
                                  ? HW_REPLAYED_SERVERS_PAID
                                  : listed;

      if (what == HW_REPLAYED_LONGEST
              ? scenario->promise.share == 0
              : hw_replayed_matters (what, &scenario->model, &scenario->promise))
        columns[count++] = what;
    }
  return count;
}

/* Without a @replay it has the steady state of @solution; without that too, only dashes. */
static void
add_replay_row (HwTable *table, const HwPlotter *plotter, const char *name, const HwReplay *replay,
                const HwSolution *solution)
{
  const HwScenario *scenario = plotter->scenario;
  g_autofree char *short_name = hw_text_excerpt (name);
  HwReplayed columns[G_N_ELEMENTS (replay_columns)];

  add_cell (table, short_name, NULL);
  for (int i = 0, count = list_columns (scenario, columns); i < count; i++)
    {
      const HwReplayedInfo *info = hw_replayed_info (columns[i]);
      g_autofree char *text = NULL;

      const gboolean is_promise = columns[i] == HW_REPLAYED_IN_TIME;
      const HwReading achieved = !is_promise      ? (HwReading){ NAN }
                                 : replay != NULL ? replay->values[HW_REPLAYED_IN_TIME]
                                 : solution != NULL
                                     ? hw_solution_read_share (solution, scenario->promise)
                                     : (HwReading){ NAN };

      if (replay == NULL && !isnan (achieved.value))
        text = hw_describe_achieved_briefly (achieved, scenario->promise.share);
      else if (!isnan (achieved.value))
        text = hw_describe_achieved (achieved, scenario->promise.share, 4);
      else if (replay != NULL)
        text = hw_replayed_text (replay, columns[i], "");
      else if (solution != NULL && info->steady < HW_N_MEASURES)
        text = hw_plotter_measure_text (plotter, info->steady, solution, "");
      add_cell (table, text != NULL ? text : "–",
                hw_reading_high (achieved) < scenario->promise.share ? _ ("Breaks the promise")
                                                                     : NULL);
    }
}

static gboolean
add_replay (HwTable *table, const HwPlotter *plotter, const char *name, const HwModel *model,
            GError **error)
{
  g_autoptr (GError) failure = NULL;
  const HwReplay *replay =
      hw_cache_replay (plotter->cache, plotter->scenario, model, plotter->job, &failure);

  add_replay_row (table, plotter, name, replay, NULL);
  return hw_error_tolerate (&failure, error);
}

HwTable *
hw_compare_replays (const HwPlotter *plotter, const HwHindsight *found, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  g_autofree char *best = found != NULL ? hw_describe_policy (&found->best) : NULL;
  g_autofree char *starred =
      found != NULL ? g_strconcat (best, found->is_allowed ? " ★" : "", NULL) : NULL;
  g_autoptr (HwTable) table = hw_table_new ("", NULL);
  g_autoptr (GError) failure = NULL;
  HwReplayed columns[G_N_ELEMENTS (replay_columns)];

  for (int i = 0, count = list_columns (scenario, columns); i < count; i++)
    {
      const HwReplayedInfo *info = hw_replayed_info (columns[i]);
      /* xgettext:no-c-format */
      const char *label = columns[i] == HW_REPLAYED_P95 ? _ ("95% leave within")
                          : columns[i] == HW_REPLAYED_IN_TIME && scenario->model.pool.capacity > 0
                              ? _ ("Admitted, in time")
                              : _ (info->label);
      g_autofree char *name = hw_label_with_unit (
          label, info->unit == HW_UNIT_SHARE ? HW_UNIT_NONE : info->unit, scenario->time_unit);

      add_column (table, name);
    }
  if (!add_replay (table, plotter, _ ("Replay"), &scenario->model, error)
      || (found != NULL && !add_replay (table, plotter, starred, &found->best, error)))
    return NULL;
  for (int i = 0; i < scenario->n_pins; i++)
    {
      g_autofree char *name = hw_pin_name (scenario, i);

      if (!add_replay (table, plotter, name, &scenario->pins[i].model, error))
        return NULL;
    }

  add_replay_row (table, plotter, _ ("Steady model"), NULL,
                  hw_plotter_solve (plotter, &scenario->model, &failure));
  return hw_error_tolerate (&failure, error) ? g_steal_pointer (&table) : NULL;
}
