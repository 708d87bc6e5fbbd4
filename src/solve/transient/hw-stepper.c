/* Chooses the lengths of the uniformisation intervals, finds an instant within one by regula falsi,
 * and limits the work. hw-interval.c has the mathematics of an interval.
 *
 * Its callers see π only between intervals. Most happens just after a change of the traffic, so an
 * interval is short then, and each has twice the steps of the last, up to HW_MAX_INTERVAL_STEPS. */

#include "solve/transient/hw-stepper.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "model/hw-fluid.h"

#define MAX_UPDATES 3e10 /* of one state: five to ten seconds */

/* A shorter interval would save little: even this one needs 60 Poisson weights. */
#define FIRST_STEPS 16

/* A root is found to this share of its time, a thousandth of the 10⁻⁶ that docs/model.md gives for
 * a quantile. The method converges superlinearly, so the limit on guesses is only a guard. */
#define ROOT_TOLERANCE 1e-9
#define MAX_GUESSES 40

HwStepper
hw_stepper_begin (HwStateVector *start, const HwTraffic *traffic, int absorbed_below, HwJob *job)
{
  return (HwStepper){ .traffic = traffic,
                      .job = job,
                      .solver = hw_interval_solver_new (start->chain, absorbed_below),
                      .lambda = start->chain->rules.model.workload.lambda,
                      .pi = start,
                      .piece = hw_traffic_piece_at (traffic, 0),
                      .next_steps = FIRST_STEPS };
}

void
hw_stepper_clear (HwStepper *self)
{
  g_clear_pointer (&self->solver, hw_interval_solver_free);
  g_clear_pointer (&self->pi, hw_state_vector_unref);
}

void
hw_interval_clear (HwInterval *self)
{
  g_clear_pointer (&self->start, hw_state_vector_unref);
}

static gboolean
check_updates (double updates, GError **error)
{
  return updates <= MAX_UPDATES
         || hw_give_up (
             error, _ ("This would take more than 3·10¹⁰ updates of a state, which is the limit. "
                       "Follow it for a shorter time, or with less of a backlog or an overload."));
}

gboolean
hw_stepper_next_piece (HwStepper *self)
{
  if (self->time < self->piece.to)
    return FALSE;
  self->piece = hw_traffic_next_piece (self->traffic, self->piece);
  self->next_steps = FIRST_STEPS;
  return TRUE;
}

gboolean
hw_stepper_advance (HwStepper *self, double goal, HwInterval *interval, GError **error)
{
  const double factor = self->piece.factor;
  const double rate = self->lambda * hw_interval_rate (self->solver, self->pi, factor);
  const double end = MAX (self->time, MIN (goal, self->piece.to));
  const double duration = MIN (end - self->time, self->next_steps / rate);

  if (!check_updates (hw_interval_solver_updates (self->solver), error)
      || (self->job != NULL
          && g_cancellable_set_error_if_cancelled (self->job->cancellable, error)))
    return FALSE;

  *interval = (HwInterval){ self->pi, self->time, duration, factor, rate * duration };
  self->pi = hw_interval_solve (self->solver, interval->start, factor, self->lambda * duration,
                                &interval->totals);

  /* Rounding must not leave the time just short of the end. */
  self->time = duration == end - self->time ? end : self->time + duration;
  self->next_steps = MIN (HW_MAX_INTERVAL_STEPS, 2 * self->next_steps);
  return TRUE;
}

/* Regula falsi, in which the value at an end of the bracket is halved if that end stays put twice
 * (the Illinois method; Dowell and Jarratt, 1971). The first two guesses are the ends. Each guess
 * goes on from π at the bracket's early end, so that the later ones cost little. */
double
hw_stepper_find_root (const HwStepper *self, const HwInterval *interval, HwStateVectorFunc func,
                      gconstpointer data, HwStateVector **found)
{
  double ends[2] = { 0, interval->duration }, values[2] = { 0, 0 }, guess = 0;
  g_autoptr (HwStateVector) early = NULL;
  HwIntervalTotals unused;

  *found = NULL;
  for (int i = 0, last_side = -1; i < MAX_GUESSES; i++)
    {
      const double before = guess;

      guess =
          i < 2 ? ends[i] : (ends[0] * values[1] - ends[1] * values[0]) / (values[1] - values[0]);
      g_clear_pointer (found, hw_state_vector_unref);
      *found =
          hw_interval_solve (self->solver, early != NULL ? early : interval->start,
                             interval->factor, self->lambda * MAX (0, guess - ends[0]), &unused);

      /* Its mass is what is left since the interval began. */
      (*found)->mass *= early != NULL ? early->mass : 1;

      const double value = func (*found, interval->factor, data);
      const int side = i < 2 ? i : (value > 0) == (values[1] > 0);
      const gboolean has_no_root = i == 1 && (value > 0) == (values[0] > 0);

      if (value == 0 || has_no_root
          || (i > 1 && fabs (guess - before) < ROOT_TOLERANCE * (interval->time + guess)))
        break;
      values[!side] /= i > 1 && side == last_side ? 2 : 1;
      ends[side] = guess;
      values[side] = value;
      last_side = side;
      if (side == 0)
        {
          g_clear_pointer (&early, hw_state_vector_unref);
          early = hw_state_vector_ref (*found);
        }
    }
  return interval->time + guess;
}

/* The work is the steps times the width of π. Both are rough guesses, in units of λ, from the fluid
 * limit and from M/M/1 with the top level's rate. A wrong guess only makes a refusal come early or
 * late, since hw_stepper_advance() counts the real work. */
gboolean
hw_stepper_check_work (const HwTransientChain *chain, const HwTraffic *traffic, double until,
                       GError **error)
{
  const HwModel *model = &chain->rules.model;
  const HwLevelRates *top = &chain->levels[chain->highest];
  const HwPhaseRates *last_phase = &top->phases[top->n_phases - 1];
  const HwFluid fluid = hw_fluid_follow (model, traffic, until);
  const int n_work = chain->rules.work.count, capacity = model->pool.capacity;
  const double lambda = model->workload.lambda;
  const double service = 1 / hw_model_load (model, chain->highest);
  const double arrivals = hw_traffic_lasting_factor (traffic);
  const gboolean has_tail = capacity == 0 && arrivals < service;

  /* Stepping ends some ten relaxation times, 1/(√μ − √λ)², after the fluid has come to rest. Ten
   * interarrival times are allowed in any case. */
  const double settling = 10 + (has_tail ? 10 / pow (sqrt (service) - sqrt (arrivals), 2) : 0);
  const double time = MIN (lambda * until, lambda * fluid.busy + settling);
  const double changes =
      traffic->period > 0 ? traffic->n_steps * time / (lambda * traffic->period) : 0;

  /* A full interval has 1.3 times as many Poisson weights as its mean. What a change of traffic
   * adds to that is an empirical figure. */
  const double steps =
      1.3 * time * (arrivals + last_phase->inner + last_phase->departure) + 15 * changes;

  /* A geometric tail falls to e^−35 ≈ 10⁻¹⁵ within 35/(1 − ρ). A moving π spreads like a random
   * walk, to ±8 deviations. That width grows as √t, so its mean is ⅔ of its final value. */
  const double tail = has_tail ? 35 / (1 - arrivals / service) : INFINITY;
  const double spread = 11 * sqrt (time * (arrivals + service / n_work));
  double width = has_tail && !traffic->backlog.is_set ? tail : 0;

  width = MAX (width, MIN (spread, fluid.most + tail));
  width = capacity > 0 ? MIN (width, capacity) : width;

  /* With exponential work, hw-skellam.h moves most of π, at about a fifth of the cost. */
  return check_updates (steps * ((n_work > 1 ? n_work : 0.2) * width + HW_STEP_COST), error);
}
