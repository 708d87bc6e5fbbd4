#include "app/plots/hw-handles.h"

#include <math.h>

#include "lesson/hw-balance.h"
#include "model/hw-model-edit.h"
#include "model/hw-traffic-edit.h"
#include "study/hw-paper.h"
#include "study/hw-sweep-curves.h"

#define FACTOR_GRAIN 0.05
#define NEAR 8 /* grains */

static double
round_time (HwGrip grip)
{
  const double unit = pow (10, floor (log10 (4 * grip.grain)));

  return hw_number_round (CLAMP (round (grip.x / unit) * unit, 0, HW_LATEST), 12);
}

/* At an instant whose bars are ready, unless the view is too close for that, or beyond them. */
static double
place_cursor (const HwScenario *scenario, HwGrip grip)
{
  const double ready = hw_cache_nearest_instant (scenario, grip.x);

  return fabs (ready - grip.x) < NEAR * grip.grain ? ready : round_time (grip);
}

/* Choosing the same bar again lets go of it. */
static void
choose_found (HwScenario *scenario, double x)
{
  const HwCount before = hw_scenario_found (scenario);
  const int most =
      scenario->model.pool.capacity > 0 ? scenario->model.pool.capacity - 1 : HW_MAX_BACKLOG;
  const int found = (int) CLAMP (round (x), 0, most);

  hw_scenario_set_found (scenario, before.is_set && before.value == found
                                       ? (HwCount){ FALSE }
                                       : (HwCount){ TRUE, found });
}

void
hw_handle_move (HwDocument *document, HwGrip grip, gconstpointer source)
{
  const gboolean is_upper = grip.handle == HW_HANDLE_UPPER;

  if (is_upper || grip.handle == HW_HANDLE_LOWER)
    {
      if (grip.index < hw_model_top (&hw_document_get (document)->model))
        hw_document_move (document, is_upper ? HW_PARAMETER_UPPER : HW_PARAMETER_LOWER, grip.index,
                          grip.x + (is_upper ? -0.5 : 0.5)
                              - hw_model_threshold_offset (&hw_document_get (document)->model,
                                                           grip.index + !is_upper),
                          source);
      return;
    }

  HwScenario *scenario = hw_document_dup_scenario (document);
  HwTraffic *traffic = &scenario->traffic;

  if (grip.handle == HW_HANDLE_TIME)
    scenario->mark = (HwMark){ FALSE, hw_number_round (CLAMP (grip.x, 0, HW_MAX_TIME), 3) };
  else if (grip.handle == HW_HANDLE_MOMENT)
    scenario->moment = place_cursor (scenario, grip);
  else if (grip.handle == HW_HANDLE_PROMISE)
    scenario->promise.share =
        scenario->promise.share > 0
            ? hw_number_round (1 - hw_number_round (CLAMP (1 - grip.x / 100, 1e-4, 0.99), 2), 9)
            : 0;
  else if (grip.handle == HW_HANDLE_STEP)
    hw_traffic_move_step (traffic, grip.index, round_time (grip));
  else if (grip.handle == HW_HANDLE_FACTOR)
    traffic->steps[hw_traffic_claim_step (traffic, MAX (0, grip.x))].factor =
        hw_number_round (CLAMP (round (grip.y / FACTOR_GRAIN) * FACTOR_GRAIN, 0, HW_MAX_FACTOR), 4);
  else
    choose_found (scenario, grip.x);
  hw_document_commit (document, scenario, source);
}

void
hw_handle_pick_policy (HwDocument *document, int pair, HwCell cell, gconstpointer source)
{
  HwModel model = hw_document_get (document)->model;

  if (pair >= hw_model_top (&model) || hw_model_counts_servers (&model))
    return;
  if (model.policy.is_fixed)
    hw_model_move (&model, HW_PARAMETER_FIXED, 0, -1);
  hw_model_move (&model, HW_PARAMETER_UPPER, pair, cell.column);
  hw_model_move (&model, HW_PARAMETER_LOWER, pair, cell.row);
  hw_document_set_model (document, &model, source);
}

void
hw_handle_pick_point (HwDocument *document, const char *const *names, const HwSeries *line,
                      double x)
{
  const HwScenario *scenario = hw_document_get (document);
  HwSweepCurves curves = { { NULL } };

  hw_variation_parse (names[0], &curves.x, NULL);
  curves.x = hw_variation_at (curves.x.field, x);
  if (line->index < 0 && names[1] != NULL && hw_variation_parse (names[1], &curves.family, NULL))
    curves.family = hw_variation_at (curves.family.field, line->key);

  HwScenario *moved =
      line->index < scenario->n_pins ? hw_sweep_curves_move (&curves, scenario, line->index) : NULL;

  if (moved == NULL)
    return;
  hw_paper_drop_false_title (moved);
  hw_document_commit (document, moved, NULL);
}

void
hw_handle_split_traffic (HwDocument *document, HwGrip grip)
{
  HwScenario *scenario = hw_document_dup_scenario (document);

  if (grip.handle != HW_HANDLE_STEP)
    hw_traffic_split (&scenario->traffic, round_time (grip));
  else if (grip.index < scenario->traffic.n_steps)
    hw_traffic_remove_step (&scenario->traffic, grip.index);
  hw_document_commit (document, scenario, NULL);
}

static HwCell
chosen_balance (const HwScenario *scenario)
{
  const HwPlotSpec *spec =
      &scenario->plots[scenario->plots[HW_SLOT_FIRST].kind == HW_PLOT_CHAIN ? HW_SLOT_FIRST
                                                                            : HW_SLOT_SECOND];

  return spec->cut.is_set ? (HwCell){ 2 * spec->cut.value + 1, spec->state_level }
         : spec->state.is_set
             ? (HwCell){ 2 * spec->state.value, MAX (0, hw_balance_level (spec, &scenario->model)) }
             : (HwCell){ -1 };
}

void
hw_handle_pick_balance (HwDocument *document, HwCell cell)
{
  HwScenario *scenario = hw_document_dup_scenario (document);
  const HwCell before = chosen_balance (scenario);
  const gboolean is_cut = cell.column % 2 == 1,
                 is_new = cell.column >= 0
                          && (cell.column != before.column || (!is_cut && cell.row != before.row));
  const HwCount count = { TRUE, MIN (cell.column / 2, HW_MAX_CAPACITY) }, none = { FALSE };

  for (HwPlotSpec *spec = scenario->plots; spec <= scenario->plots + HW_SLOT_SECOND; spec++)
    if (spec->kind == HW_PLOT_CHAIN)
      {
        spec->cut = is_new && is_cut ? count : none;
        spec->state = is_new && !is_cut ? count : none;
        spec->state_level = is_new ? cell.row : 0;
      }
  hw_document_commit (document, scenario, NULL);
}

void
hw_handle_step_balance (HwDocument *document, int right, int up)
{
  const HwModel *model = &hw_document_get (document)->model;
  const HwCell now = chosen_balance (hw_document_get (document));
  const HwCell next = { now.column + right, CLAMP (now.row + up, 0, hw_model_top (model)) };

  if ((right != 0 || (next.row != now.row && now.column % 2 == 0))
      && (model->pool.capacity == 0 || next.column <= 2 * model->pool.capacity))
    hw_handle_pick_balance (document, next);
}
