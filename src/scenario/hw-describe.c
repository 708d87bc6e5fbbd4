#include "scenario/hw-describe.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-number.h"
#include "model/hw-model-text.h"

#define STEPS_NAMED 8

char *
hw_describe_promise (const HwScenario *scenario)
{
  g_autofree char *share = hw_number_percent (scenario->promise.share, 14);
  g_autofree char *number = hw_number_short (scenario->promise.time, 6);
  g_autofree char *time = g_strchomp (g_strjoin (" ", number, scenario->time_unit, NULL));
  const gboolean has_room = scenario->model.pool.capacity > 0;

  if (scenario->promise.on == HW_ON_WAIT && scenario->promise.time == 0)
    /* Translators: a percentage of customers. */
    return g_strdup_printf (has_room ? _ ("%s of those admitted are served at once")
                                     : _ ("%s are served at once"),
                            share);
  if (scenario->promise.on == HW_ON_WAIT)
    /* Translators: a percentage of customers, and a time. */
    return g_strdup_printf (has_room ? _ ("%s of those admitted reach a server within %s")
                                     : _ ("%s reach a server within %s"),
                            share, time);
  if (has_room)
    /* Translators: a percentage of customers, and a time. */
    return g_strdup_printf (_ ("%s of those admitted leave within %s"), share, time);
  /* Translators: a percentage of customers, and a time. */
  return g_strdup_printf (_ ("%s leave within %s"), share, time);
}

char *
hw_describe_loss_limit (const HwScenario *scenario)
{
  g_autofree char *share = hw_number_percent (scenario->max_loss, 14);

  if (!hw_model_may_lose (&scenario->model) || scenario->max_loss == HW_ANY_LOSS)
    return NULL;
  /* Translators: a percentage of customers. */
  return g_strdup_printf (
      !hw_model_has_patience (&scenario->model) ? _ ("at most %s are turned away")
      : scenario->model.pool.capacity > 0       ? _ ("at most %s are turned away or give up")
                                                : _ ("at most %s give up"),
      share);
}

const char *
hw_describe_lost (const HwModel *model)
{
  return !hw_model_has_patience (model) ? _ ("Turned away")
         : model->pool.capacity > 0     ? _ ("Lost")
                                        : _ ("Give up");
}

char *
hw_describe_achieved (HwReading achieved, double limit, int digits)
{
  const double distance = fabs (achieved.value - limit) / limit;

  return hw_reading_percent (achieved,
                             (int) CLAMP (ceil (-log10 (fmax (distance, 1e-15))) + 1, digits, 14));
}

char *
hw_describe_achieved_briefly (HwReading achieved, double promised)
{
  return achieved.value > 0.9999 && promised <= 0.9999
             ? hw_reading_with_unit (achieved, HW_UNIT_SHARE, "")
             : hw_describe_achieved (achieved, promised, 4);
}

char *
hw_describe_losses (double p_loss, double achieved, gboolean estimated)
{
  g_autofree char *lost =
      hw_reading_percent ((HwReading){ p_loss, estimated ? NAN : HW_TINY, 1, estimated }, 3);
  g_autofree char *overall = hw_reading_percent (
      (HwReading){ achieved * (1 - p_loss), estimated ? NAN : HW_TOLERANCE, 1, estimated }, 4);

  return g_strdup_printf (_ ("%s are turned away, so %s of all arrivals are served in time."), lost,
                          overall);
}

char *
hw_describe_outcome (const HwScenario *scenario, HwReading achieved, double p_loss)
{
  g_autofree char *promise = hw_describe_promise (scenario);

  if (isnan (achieved.value))
    return g_strdup_printf (_ ("Promised: %s. Whether that is kept is out of reach."), promise);

  g_autofree char *share = hw_describe_achieved (achieved, scenario->promise.share, 6);
  const gboolean is_open =
      achieved.estimated && !(fabs (achieved.value - scenario->promise.share) > achieved.error);
  g_autofree char *verdict =
      g_strdup_printf (is_open ? _ ("Promised: %s. Achieved: %s, which is too close to call.")
                       : achieved.value >= scenario->promise.share
                           ? _ ("Promised: %s. Achieved: %s, so the promise is kept.")
                           : _ ("Promised: %s. Achieved: %s, so the promise is not kept."),
                       promise, share);
  g_autofree char *losses = scenario->model.pool.capacity > 0 && !isnan (p_loss)
                                ? hw_describe_losses (p_loss, achieved.value, achieved.estimated)
                                : NULL;

  return g_strjoin ("\n", verdict, losses, NULL);
}

static void
append_cost (GString *text, const char *name, double cost)
{
  g_string_append_printf (text, "  ·  %s", name);
  hw_number_append (text, " ", cost, 6);
}

char *
hw_describe_costs (const HwScenario *scenario)
{
  const HwCosts *costs = &scenario->costs;
  g_autofree char *promise = hw_describe_promise (scenario);
  g_autofree char *limit = hw_describe_loss_limit (scenario);
  const int top = hw_model_top (&scenario->model);
  g_autoptr (GString) lower = g_string_new (NULL);
  g_autofree char *last = hw_number_short (costs->level[top], 6);
  GString *text = g_string_new (NULL);

  for (int m = 0; m < top; m++)
    hw_number_append (lower, m == 0 ? "" : ", ", costs->level[m], 6);
  /* Translators: one cost for each level, as in "1, 20 and 35". */
  g_string_printf (text, _ ("Running costs %s and %s"), lower->str, last);
  if (costs->server > 0)
    {
      g_string_assign (text, _ ("Price of a server"));
      hw_number_append (text, " ", costs->server, 6);
    }
  append_cost (text, _ ("Switching up"), costs->up);
  append_cost (text, _ ("Switching down"), costs->down);
  append_cost (text, _ ("Holding a customer"), costs->holding);
  if (hw_model_may_lose (&scenario->model))
    append_cost (text, _ ("Losing a customer"), costs->loss);
  if (scenario->promise.share > 0)
    g_string_append_printf (text, "  ·  %s", promise);
  if (limit != NULL)
    g_string_append_printf (text, "  ·  %s", limit);
  return g_string_free (text, FALSE);
}

char *
hw_describe_example_costs (const HwScenario *scenario)
{
  const HwCosts *costs = &scenario->costs, *example = &hw_example_costs;
  const char *names[5] = { NULL };
  int count = 0;

  if (costs->server == 0 && costs->level[0] == example->level[0]
      && costs->level[1] == example->level[1])
    names[count++] = C_ ("a cost", "running");
  if (costs->up == example->up && costs->down == example->down)
    names[count++] = C_ ("a cost", "switching");
  if (costs->holding == example->holding)
    names[count++] = C_ ("a cost", "holding");
  if (costs->loss == example->loss && hw_model_may_lose (&scenario->model))
    names[count++] = C_ ("a cost", "losses");

  g_autofree char *list = g_strjoinv (", ", (char **) names);

  /* Translators: %s is a list, such as "running, switching, holding". */
  return count > 0 ? g_strdup_printf (_ ("These costs are only examples, not yours: %s."), list)
                   : NULL;
}

char *
hw_describe_method (const HwSolution *solution)
{
  if (!hw_solution_is_estimate (solution))
    return NULL;

  g_autofree char *millions = hw_number_short ((double) solution->customers / 1e6, 2);

  if (solution->stationary != NULL)
    return g_strdup_printf (
        solution->too_short
            ? _ ("Values with ± are simulated with %s million customers, which is too few for this "
                 "queue: even the intervals may be wrong. The others are exact.")
            : _ ("Values with ± are simulated with %s million customers, and have 95%% intervals. "
                 "The others are exact."),
        millions);
  return g_strdup_printf (solution->too_short
                              ? _ ("Simulated with %s million customers, which is too few for this "
                                   "queue: even the intervals may be wrong.")
                              : _ ("Simulated with %s million customers; ± gives 95%% intervals."),
                          millions);
}

char *
hw_describe_traffic (const HwScenario *scenario)
{
  const HwTraffic *traffic = &scenario->traffic;
  g_autofree char *period = hw_number_short (traffic->period, 6);
  GString *text = g_string_new (_ ("From the steady state"));

  if (traffic->backlog.is_set)
    g_string_printf (text, _ ("From a backlog of %d"), traffic->backlog.value);
  for (int i = 0; i < traffic->n_steps && traffic->n_steps <= STEPS_NAMED; i++)
    {
      hw_number_append (text, "  ·  ×", traffic->steps[i].factor, 4);
      /* Translators: between a factor of the traffic and a time, as in "×2.5 from 10". */
      hw_number_append (text, _ (" from "), traffic->steps[i].time, 6);
    }
  if (traffic->n_steps > STEPS_NAMED)
    g_string_append_printf (g_string_append (text, "  ·  "), _ ("Traffic in %d steps"),
                            traffic->n_steps);
  if (traffic->period > 0 && traffic->n_steps > 0)
    g_string_append_printf (g_string_append (text, "  ·  "), _ ("Repeats after %s"), period);
  return g_string_free (text, FALSE);
}

char *
hw_describe_moment (HwReading time, const HwScenario *scenario)
{
  const double unit = hw_log_unit_seconds (scenario->time_unit);

  if (scenario->traffic.clock.kind == HW_CLOCK_NONE || unit == 0 || !isfinite (time.value))
    return hw_reading_with_unit (time, HW_UNIT_TIME, scenario->time_unit);

  g_autofree char *clock =
      hw_clock_describe (hw_clock_after (scenario->traffic.clock, time.value * unit),
                         hw_scenario_horizon (scenario) * unit / 100);
  const double error = time.error * unit, scale = error < 120 ? 1 : 60;
  g_autofree char *margin = hw_number_short (hw_number_round_up (error / scale), 6);

  if (!time.estimated)
    return g_steal_pointer (&clock);
  return isfinite (error) ? g_strdup_printf ("%s ± %s %s", clock, margin, scale == 1 ? "s" : "min")
                          : g_strconcat ("≈ ", clock, NULL);
}

char *
hw_describe_clearing (HwReading time, const char *time_unit)
{
  if (!isfinite (time.value))
    return g_strdup (isinf (time.value) ? _ ("Maybe never") : _ ("Out of reach"));
  return hw_reading_with_unit (time, HW_UNIT_TIME, time_unit);
}

char *
hw_describe_runs (const HwTransient *course, const HwPromiseCourse *promise)
{
  if (course->n_runs > 0)
    return g_strdup_printf (_ ("Simulated with %d runs; ± gives 95%% intervals."), course->n_runs);
  if (promise != NULL && promise->n_runs > 0)
    return g_strdup_printf (
        _ ("The share in time is simulated with %d runs; ± gives 95%% intervals."),
        promise->n_runs);
  return NULL;
}
