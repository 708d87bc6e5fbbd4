/* The error_bound of the sojourn and the wait, against references in long double, with no slack. */

#include <float.h>
#include <math.h>

#include "engine/hw-solve.h"
#include "support.h"

#define N_TIMES 60

typedef long double Real;

/* So fine that all the error is rounding. */
#define FINE_TOLERANCE 1e-20

/* P(sojourn > t) and P(wait > t), at some times. */
typedef struct
{
  double times[N_TIMES];
  Real tails[2][N_TIMES];
} Reference;

static Reference
reference_until (double latest)
{
  Reference reference;

  for (int i = 0; i < N_TIMES; i++)
    reference.times[i] = latest * i / (N_TIMES - 1);
  return reference;
}

/* Returns the algorithm. */
static const char *
check (const HwModel *model, double tolerance, const Reference *reference)
{
  g_autoptr (HwSolution) solution =
      hw_solve (model, HW_DETAIL_DISTRIBUTIONS, tolerance, NULL, NULL);
  const HwDistribution *distributions[] = { solution->sojourn, solution->waiting };

  note_model (model);
  for (int d = 0; d < 2; d++)
    {
      g_assert_cmpfloat (distributions[d]->error_bound, <=, HW_TOLERANCE);
      for (int i = 0; i < N_TIMES; i++)
        {
          const HwPoint point = hw_distribution_at (distributions[d], reference->times[i]);
          const double bound = i > 0 ? point.cdf_error : distributions[d]->error_bound;

          g_assert_cmpfloat (bound, <=, distributions[d]->error_bound);
          assert_close ((double) (point.tail - reference->tails[d][i]), 0, bound, 0);
          assert_close ((double) (point.cdf - (1 - reference->tails[d][i])), 0, bound, 0);
        }
    }
  return solution->sojourn->algorithm;
}

/* Σ Poisson(k; @mean) · @tails[k], for k below @count. The weights go outwards from the mode. */
static Real
poisson_sum (Real mean, const Real *tails, int count)
{
  const int mode = (int) mean;
  Real sum = 0, total = 0, weight = 1;

  for (int k = mode; weight > 1e-30L; k++)
    {
      total += weight;
      sum += k < count ? weight * tails[k] : 0;
      weight *= mean / (k + 1);
    }
  weight = 1;
  for (int k = mode; k > 0 && weight > 1e-30L; k--)
    {
      total += weight *= k / mean;
      sum += k - 1 < count ? weight * tails[k - 1] : 0;
    }
  return sum / total;
}

static HwModel
fixed_model (int servers, double rho, int capacity)
{
  HwModel model = hw_model_simple (rho, 0.5, 1, 1);

  model.pool.servers[0] = servers;
  model.pool.capacity = capacity;
  return hw_model_fixed_at (&model, 0);
}

/* M/M/c: the wait is 0 or exponential, by Erlang's C formula, and the service is added to it. */
static void
check_erlang_c (int c, double rho)
{
  const HwModel model = fixed_model (c, rho, 0);
  const Real mu = 1 / ((Real) rho * c), decay = c * mu - 1;
  Reference reference = reference_until ((double) (12 / MIN (mu, decay)));
  Real blocking = 1;

  for (int n = 1; n <= c; n++)
    blocking = blocking / (blocking + n * mu);

  const Real delayed = blocking / (1 - rho * (1 - blocking));

  for (int i = 0; i < N_TIMES; i++)
    {
      const Real in_service = expl (-mu * reference.times[i]);
      const Real waiting = expl (-decay * reference.times[i]);

      reference.tails[0][i] = in_service + delayed * mu * (waiting - in_service) / (mu - decay);
      reference.tails[1][i] = delayed * waiting;
    }
  check (&model, HW_TOLERANCE, &reference);
  if (c == 1 || rho < HW_MAX_STABLE_RHO) /* or the stationary tail would be too long to list */
    check (&model, FINE_TOLERANCE, &reference);
}

static void
test_erlang_c (void)
{
  static const double loads[] = { 0.1, 0.6, 0.9, 0.99, HW_MAX_STABLE_RHO };
  static const int servers[] = { 1, 3, 8, 200 };

  for (gsize i = 0; i < G_N_ELEMENTS (servers); i++)
    for (gsize k = 0; k < G_N_ELEMENTS (loads); k++)
      check_erlang_c (servers[i], loads[k]);
}

/* M/M/1/K: who finds n present waits for n services. */
static void
check_finite_room (double rho, int capacity)
{
  const HwModel model = fixed_model (1, rho, capacity);
  Reference reference = reference_until (rho * (capacity + 6 * sqrt (capacity)));
  g_autofree Real *at_least = g_new0 (Real, capacity + 1);

  for (int n = capacity - 1; n >= 0; n--)
    at_least[n] = at_least[n + 1] + powl (rho, n);
  for (int n = capacity - 1; n >= 0; n--)
    at_least[n] /= at_least[0];
  for (int i = 0; i < N_TIMES; i++)
    {
      /* With a heavy load, all the mass is near the end. */
      if (rho > 1 && i > 0)
        reference.times[i] =
            reference.times[N_TIMES - 1] - rho * sqrt (capacity) * (N_TIMES - 1 - i) / 6;
      for (int d = 0; d < 2; d++)
        reference.tails[d][i] =
            poisson_sum (reference.times[i] / (Real) rho, at_least + d, capacity);
    }
  check (&model, HW_TOLERANCE, &reference);
  check (&model, FINE_TOLERANCE, &reference);
}

static void
test_finite_room (void)
{
  static const double loads[] = { 0.9, 1, 1.001, 1.3, 2, 2.9 };

  for (gsize i = 0; i < G_N_ELEMENTS (loads); i++)
    for (int capacity = 100; capacity <= HW_MAX_CAPACITY; capacity *= 10)
      check_finite_room (loads[i], capacity);
}

/* One server with two levels, Erlang work and a capacity. */
typedef struct
{
  double loads[2];
  int upper, lower, phases;
  int capacity;
  gboolean is_unlimited; /* the capacity is only the reference's, and is never reached */
  const char *algorithm; /* at the usual tolerance */
} Queue;

typedef struct
{
  int n, level, phase;
} State;

static int
index_of (const Queue *queue, State state)
{
  return (state.n * 2 + state.level) * queue->phases + state.phase;
}

static State
state_at (const Queue *queue, int index)
{
  return (State){ index / queue->phases / 2, index / queue->phases % 2, index % queue->phases };
}

static State
after_arrival (const Queue *queue, State from)
{
  return (State){ MIN (from.n + 1, queue->capacity), from.level || from.n >= queue->upper,
                  from.phase };
}

static State
after_phase (const Queue *queue, State from)
{
  return from.phase + 1 < queue->phases
             ? (State){ from.n, from.level, from.phase + 1 }
             : (State){ from.n - 1, from.level && from.n > queue->lower, 0 };
}

static Real
phase_rate (const Queue *queue, int level)
{
  return queue->phases / (Real) queue->loads[level];
}

/* What an admitted customer finds, by the method of Grassmann, Taksar and Heyman. */
static Real *
solve_found (const Queue *queue, int count)
{
  g_autofree Real *rates = g_new0 (Real, (gsize) count * count);
  Real *pi = g_new0 (Real, count), admitted = 0;

  for (int i = 0; i < count; i++)
    {
      const State from = state_at (queue, i);

      rates[i * count + index_of (queue, after_arrival (queue, from))] += 1;
      /* States that cannot occur only need some way out. */
      rates[i * count + (from.n > 0 ? index_of (queue, after_phase (queue, from)) : 0)] +=
          phase_rate (queue, from.level);
    }
  for (int k = count - 1; k > 0; k--)
    {
      Real leaving = 0;

      for (int j = 0; j < k; j++)
        leaving += rates[k * count + j];
      for (int i = 0; i < k; i++)
        {
          rates[i * count + k] /= leaving;
          for (int j = 0; j < k && rates[i * count + k] > 0; j++)
            rates[i * count + j] += rates[i * count + k] * rates[k * count + j];
        }
    }
  pi[0] = 1;
  for (int k = 0; k < count; k++)
    {
      for (int i = 0; i < k; i++)
        pi[k] += pi[i] * rates[i * count + k];
      admitted += pi[k] *= state_at (queue, k).n < queue->capacity;
    }
  for (int k = 0; k < count; k++)
    pi[k] /= admitted;
  return pi;
}

/* One step of uniformisation at the rate @tau, on states of the queue for each position. */
static void
take_step (const Queue *queue, int count, Real tau, const Real *x, Real *next)
{
  memset (next, 0, sizeof (Real) * (gsize) count * (gsize) (queue->capacity + 1));
  for (int i = 0; i < count; i++)
    {
      const State from = state_at (queue, i), served = after_phase (queue, from);
      const Real serve = phase_rate (queue, from.level) / tau, arrive = 1 / tau;
      const int arrived_to = index_of (queue, after_arrival (queue, from));
      const int served_to = index_of (queue, served);

      for (int j = 1; j <= from.n; j++)
        {
          next[j * count + i] += (1 - serve - arrive) * x[j * count + i];
          next[j * count + arrived_to] += arrive * x[j * count + i];
          next[(j + served.n - from.n) * count + served_to] += serve * x[j * count + i];
        }
    }
}

static void
fill_reference (const Queue *queue, Reference *reference)
{
  const int count = (queue->capacity + 1) * 2 * queue->phases;
  const Real tau = 1 + MAX (phase_rate (queue, 0), phase_rate (queue, 1));
  const Real mean = tau * reference->times[N_TIMES - 1];
  const int n_steps = (int) (mean + 10 * sqrtl (mean) + 40);
  g_autofree Real *found = solve_found (queue, count);
  g_autofree Real *x = g_new0 (Real, (gsize) count * (queue->capacity + 1));
  g_autofree Real *next = g_new0 (Real, (gsize) count * (queue->capacity + 1));
  g_autofree Real *tails = g_new0 (Real, 2 * (gsize) n_steps);

  for (int i = 0; i < count; i++)
    {
      const State entered = after_arrival (queue, state_at (queue, i));

      x[entered.n * count + index_of (queue, entered)] += found[i];
    }
  for (int k = 0; k < n_steps; k++)
    {
      Real *const old = x;

      for (int j = queue->capacity; j >= 1; j--)
        {
          Real at_position = 0;

          for (int i = 0; i < count; i++)
            at_position += x[j * count + i];
          tails[n_steps + k] = tails[k];
          tails[k] += at_position;
        }
      take_step (queue, count, tau, old, next);
      x = next;
      next = old;
    }
  for (int i = 0; i < N_TIMES; i++)
    for (int d = 0; d < 2; d++)
      reference->tails[d][i] =
          poisson_sum (tau * reference->times[i], tails + d * n_steps, n_steps);
}

static void
test_hysteresis (void)
{
  static const Queue queues[] = {
    { { 1.2, 0.6 }, 10, 5, 1, 100, TRUE, "transform" },
    { { 1.7, 1.1 }, 7, 8, 1, 60, FALSE, "uniformisation" },
    { { 1.2, 0.7 }, 130, 60, 1, 150, FALSE, "transform" },
    { { 1.3, 0.3 }, 6, 3, 4, 36, TRUE, "transform" },
    { { 1.1, 0.7 }, 50, 20, 4, 55, FALSE, "transform" },
  };

  for (const Queue *queue = queues; queue < queues + G_N_ELEMENTS (queues); queue++)
    {
      HwModel model =
          hw_model_simple (queue->loads[0], queue->loads[1], queue->upper, queue->lower);
      Reference reference = reference_until (1.3 * queue->upper + 30);

      model.workload.service_cv = 1 / sqrt (queue->phases);
      model.pool.capacity = queue->is_unlimited ? 0 : queue->capacity;
      fill_reference (queue, &reference);
      g_assert_cmpstr (check (&model, HW_TOLERANCE, &reference), ==, queue->algorithm);
      g_assert_cmpstr (check (&model, FINE_TOLERANCE, &reference), ==, "uniformisation");
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);

  /* On 32-bit ARM, a long double is only a double. */
  if (LDBL_MANT_DIG > DBL_MANT_DIG)
    {
      g_test_add_func ("/error-bound/erlang-c", test_erlang_c);
      g_test_add_func ("/error-bound/finite-room", test_finite_room);
      g_test_add_func ("/error-bound/hysteresis", test_hysteresis);
    }
  return g_test_run ();
}
