/* Plans: against Erlang's formulas, a brute-force grid, and days that they have never seen. */

#include <math.h>

#include "made-up-day.h"
#include "model/hw-control.h"
#include "plan/hw-plan.h"
#include "support.h"

static HwPlanRequest
request_for (const HwLog *log, double lambda, HwPromise promise, HwPlanSettings settings)
{
  HwPlanRequest request = {
    log, .unit = 1, hw_model_simple (1.2, 0.6, 10, 5), { .server = 1 }, promise, 1, settings
  };

  request.model.workload.lambda = lambda;
  request.model.pool.startup = 60;
  request.model.pool.startup_cv = 0;
  hw_model_set_common_rate (&request.model, 1 / MEAN_SERVICE);
  return request;
}

static double
erlang_c_in_time (int servers, double load, double time)
{
  double blocked = 1;

  for (int c = 1; c <= servers; c++)
    blocked = load * blocked / (c + load * blocked);
  return servers > load ? 1
                              - servers * blocked / (servers - load * (1 - blocked))
                                    * exp (-(servers - load) * time / MEAN_SERVICE)
                        : 0;
}

static void
test_erlang_c (void)
{
  static const double loads[] = { 0.2, 3, 17.5, 240 };

  for (gsize i = 0; i < G_N_ELEMENTS (loads); i++)
    {
      const HwPlanRequest request =
          request_for (NULL, loads[i] / MEAN_SERVICE, (HwPromise){ 0.8, 2, HW_ON_WAIT },
                       (HwPlanSettings){ .headroom = 0.05 * (double) (i % 2) });
      const double denser = loads[i] * (1 + request.settings.headroom);
      g_autoptr (HwPlans) plans = hw_plans_begin (&request, FALSE, NULL, NULL);
      const HwPlan *fixed = hw_plans_best (plans);
      int servers = 1;

      while (erlang_c_in_time (servers, denser, 2) < 0.8)
        servers++;
      g_assert_cmpint (fixed->model.pool.servers[0], ==, servers);
      g_assert_cmpint (fixed->on, ==, HW_CHECK_EXACT);
      assert_exact (fixed->checked.achieved.value, erlang_c_in_time (servers, denser, 2));
      assert_exact (fixed->achieved.value, erlang_c_in_time (servers, loads[i], 2));
      g_assert_cmpfloat (erlang_c_in_time (servers, loads[i] * (1 + fixed->survives), 2), >=, 0.8);
    }
}

/* The share in time, and the servers paid. */
static HwCurvePoint
replay (const HwPlanRequest *request, const HwModel *model, const HwLog *log, double most_late)
{
  g_autofree HwReplay *result =
      hw_replay (&(HwReplayRequest){ &log->record, 1, *model, request->costs, request->promise,
                                     .most_late = most_late },
                 FALSE, NULL, NULL);

  return result != NULL ? (HwCurvePoint){ result->values[HW_REPLAYED_IN_TIME].value,
                                          result->values[HW_REPLAYED_SERVERS_PAID].value }
                        : (HwCurvePoint){ 0 };
}

#define N_NEW_DAYS 10

/* The mean cost on the new days, if it keeps the promise on all but one; or else
 * infinity. */
static double
cost_on_new_days (const HwPlanRequest *request, const HwModel *model, HwLog *const *days,
                  double bound)
{
  double cost = 0;
  int misses = 0;

  for (int i = 0; i < N_NEW_DAYS; i++)
    {
      const HwCurvePoint day =
          replay (request, model, days[i],
                  3 * (1 - request->promise.share) * (double) days[i]->record.count);

      misses += day.share < request->promise.share;
      cost += day.cost / N_NEW_DAYS;
      if (misses > 1 || day.cost == 0 || day.cost > 1.15 * bound)
        return INFINITY;
    }
  return cost;
}

/* The grid is judged on the new days themselves, which the plan has not seen. */
static double
search_grid (const HwPlanRequest *request, HwModel model, HwLog *const *days, int enough)
{
  static const double targets[] = { 3, 2.5, 2, 1.75, 1.5, 1.25, 1, 0.75, 0.5 },
                      cooldowns[] = { 0, 60, 120, 300, 600 }, floors[] = { 0, 0.2, 0.35, 0.5 },
                      tops[] = { 1, 1.25, 2 };
  double best = INFINITY;

  for (gsize i = 0; i < G_N_ELEMENTS (cooldowns) * G_N_ELEMENTS (floors) * G_N_ELEMENTS (tops); i++)
    for (gsize k = 0; k < G_N_ELEMENTS (targets); k++)
      {
        model.policy.hpa.target = targets[k];
        model.policy.cooldown = cooldowns[i % G_N_ELEMENTS (cooldowns)];
        model.policy.hpa.min_servers = (int) MAX (
            1, round (enough * floors[i / G_N_ELEMENTS (cooldowns) % G_N_ELEMENTS (floors)]));
        model.policy.hpa.max_servers =
            (int) round (enough * tops[i / G_N_ELEMENTS (cooldowns) / G_N_ELEMENTS (floors)]);
        hw_control_fit_pool (&model);
        best = fmin (best, cost_on_new_days (request, &model, days, best));
        if (replay (request, &model, days[0], 0).cost > 1.1 * best)
          break;
      }
  return best;
}

typedef struct
{
  const char *path;
  DayShape shape;
  double count;
  HwPromise promise;
} Case;

static void
test_new_days (gconstpointer data)
{
  const Case *own = data;
  g_autoptr (HwLog) log = made_up_log (own->shape, own->count, 1, 1);
  const HwPlanRequest request = request_for (log, own->count / HW_DAY, own->promise,
                                             (HwPlanSettings){ HW_PLATFORM_KUBERNETES });
  g_autoptr (HwPlans) first = hw_plans_begin (&request, FALSE, NULL, NULL),
                      plans = hw_plans_advance (first, NULL, NULL);
  const HwPlan *plan = hw_plans_of_kind (plans, HW_PLAN_TARGET);
  HwLog *days[N_NEW_DAYS];

  for (int i = 0; i < N_NEW_DAYS; i++)
    days[i] = made_up_log (own->shape, own->count, 1, 100 + (guint32) i);

  const double cost = cost_on_new_days (&request, &plan->model, days, INFINITY),
               grid =
                   search_grid (&request, plan->model, days, first->plans->model.pool.servers[0]);

  g_test_message ("%.4f servers against %.4f", cost, grid);
  g_assert_true (plan->keeps && isfinite (grid));
  g_assert_cmpfloat (cost, <=, 1.02 * grid);
  for (int i = 0; i < N_NEW_DAYS; i++)
    hw_log_unref (days[i]);
}

/* A run begins with the fewest servers, but in steady traffic that saves nothing. */
static void
test_steady_long_run (void)
{
  HwPlanRequest request = request_for (NULL, 100, (HwPromise){ 0.5, 1, HW_ON_WAIT },
                                       (HwPlanSettings){ HW_PLATFORM_AWS });
  HwOutcome outcome;

  request.model.workload.patience = 2;
  hw_model_set_common_rate (&request.model, 1);

  g_autoptr (HwPlanProblem) problem = hw_plan_problem_new (&request, NULL, NULL);
  HwModel model = hw_platform_prepare (&request.settings, HW_PLAN_THRESHOLDS, &request.model, 1);

  model.policy.is_fixed = FALSE;
  model.pool.servers[1] = 110;
  hw_plan_problem_test (problem, &model, (HwTest){ HW_DAYS_TRAINING }, &outcome, NULL, NULL);
  assert_close (outcome.paid.value, 110, 0.01, 0);
  g_assert_cmpfloat (outcome.achieved.value, >, 0.98);
}

int
main (int argc, char **argv)
{
  static const Case cases[] = {
    { "/plans/new-days/cycle", DAY_CYCLE, 30000, { 0.95, 70 } },
    { "/plans/new-days/bursts", DAY_BURSTS, 30000, { 0.95, 90 } },
    { "/plans/new-days/nearly-idle", DAY_CYCLE, 2000, { 0.9, 20, HW_ON_WAIT } },
    { "/plans/new-days/heavy-tail", DAY_HEAVY_TAIL, 30000, { 0.95, 30, HW_ON_WAIT } },
  };

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/plans/erlang-c", test_erlang_c);
  for (int i = 0; i < scaled_rounds (G_N_ELEMENTS (cases)); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_new_days);
  g_test_add_func ("/plans/steady-long-run", test_steady_long_run);
  return g_test_run ();
}
