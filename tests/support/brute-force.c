#include "brute-force.h"

#include <math.h>

struct BruteForce
{
  HwModel model;
  int limit; /* the greatest N */
  double *steady;
};

/* The position j is 0 while no customer is followed. */
typedef struct
{
  int level, n, j;
} State;

static int
index_of (const BruteForce *brute, State state)
{
  return (state.j * (brute->limit + 1) + state.n) * brute->model.n_levels + state.level;
}

static State
state_at (const BruteForce *brute, int index)
{
  const int rest = index / brute->model.n_levels;

  return (State){ index % brute->model.n_levels, rest % (brute->limit + 1),
                  rest / (brute->limit + 1) };
}

static State
after_arrival (const BruteForce *brute, State state)
{
  if (state.n < brute->limit)
    state.n++;
  if (state.level < brute->model.n_levels - 1 && state.n > brute->model.upper[state.level])
    state.level++;
  return state;
}

static State
after_departure (const BruteForce *brute, State state)
{
  state.n = MAX (0, state.n - 1);
  state.j = MAX (0, state.j - 1);
  if (state.level > 0 && state.n < brute->model.lower[state.level - 1])
    state.level--;
  return state;
}

/* State reduction on the dense matrix of rates. */
static void
solve_steady (BruteForce *brute)
{
  const gsize size = (gsize) (brute->limit + 1) * (gsize) brute->model.n_levels;
  g_autofree double *rates = g_new0 (double, size *size);
  double total = 1;

  for (gsize i = 0; i < size; i++)
    {
      const State state = state_at (brute, (int) i);

      rates[i * size + index_of (brute, after_arrival (brute, state))] += 1;
      rates[i * size + index_of (brute, after_departure (brute, state))] +=
          1 / brute->model.rho[state.level];
    }
  for (gsize k = size - 1; k > 0; k--)
    {
      double out = 0;

      for (gsize j = 0; j < k; j++)
        out += rates[k * size + j];
      for (gsize i = 0; i < k; i++)
        if ((rates[i * size + k] /= out) > 0)
          for (gsize j = 0; j < k; j++)
            rates[i * size + j] += rates[i * size + k] * rates[k * size + j];
    }

  brute->steady = g_new0 (double, size);
  brute->steady[0] = 1;
  for (gsize k = 1; k < size; k++)
    {
      for (gsize i = 0; i < k; i++)
        brute->steady[k] += brute->steady[i] * rates[i * size + k];
      total += brute->steady[k];
    }
  for (gsize k = 0; k < size; k++)
    brute->steady[k] /= total;
}

BruteForce *
brute_force_new (const HwModel *model)
{
  BruteForce *brute = g_new0 (BruteForce, 1);
  const int top = model->n_levels - 1;

  brute->model = *model;
  brute->limit = model->capacity > 0
                     ? model->capacity
                     : model->upper[top - 1] + 2 + (int) (log (1e-15) / log (model->rho[top]));
  solve_steady (brute);
  return brute;
}

void
brute_force_free (BruteForce *brute)
{
  g_free (brute->steady);
  g_free (brute);
}

int
brute_force_limit (const BruteForce *brute)
{
  return brute->limit;
}

double
brute_force_probability (const BruteForce *brute, int level, int n)
{
  return brute->steady[index_of (brute, (State){ level, n, 0 })];
}

static int
n_states (const BruteForce *brute, int what)
{
  return index_of (brute, (State){ 0, 0, what < 0 ? brute->limit + 1 : 1 });
}

static gboolean
is_over (int what, State state)
{
  return what >= 0 ? state.level != what : state.j <= (what == BRUTE_WAITING ? 1 : 0);
}

static double *
start (const BruteForce *brute, int what)
{
  double *mass = g_new0 (double, n_states (brute, what));
  double total = 0;

  for (int i = 0; i < n_states (brute, 0); i++)
    {
      const State from = state_at (brute, i);
      const State down = after_departure (brute, from);
      State up = after_arrival (brute, from);

      up.j = what < 0 ? up.n : 0;
      if (what < 0 ? from.n < brute->limit : from.level < what && up.level == what)
        mass[index_of (brute, up)] += brute->steady[i];
      if (what >= 0 && from.level > what && down.level == what)
        mass[index_of (brute, down)] += brute->steady[i] / brute->model.rho[from.level];
    }
  for (int i = 0; i < n_states (brute, what); i++)
    total += mass[i];
  for (int i = 0; i < n_states (brute, what); i++)
    mass[i] = is_over (what, state_at (brute, i)) ? 0 : mass[i] / total;
  return mass;
}

static double
clock_rate (const BruteForce *brute)
{
  double rate = 0;

  for (int m = 0; m < brute->model.n_levels; m++)
    rate = MAX (rate, 1.25 + 1 / brute->model.rho[m]);
  return rate * brute->model.lambda;
}

/* One tick of the clock. Returns the mass before it, and sets how much of it ends. */
static double
tick (const BruteForce *brute, int what, double *mass, double *ended)
{
  const int count = n_states (brute, what);
  const double arrive = brute->model.lambda / clock_rate (brute);
  g_autofree double *next = g_new0 (double, count);
  double before = 0;

  *ended = 0;
  for (int i = 0; i < count; i++)
    if (mass[i] > 1e-30)
      {
        const State from = state_at (brute, i);
        const State to[] = { after_arrival (brute, from), after_departure (brute, from), from };
        const double serve = arrive / brute->model.rho[from.level];
        const double chances[] = { arrive, serve, 1 - arrive - serve };

        before += mass[i];
        for (int k = 0; k < 3; k++)
          *(is_over (what, to[k]) ? ended : &next[index_of (brute, to[k])]) += mass[i] * chances[k];
      }
  memcpy (mass, next, (gsize) count * sizeof *mass);
  return before;
}

HwPoint
brute_force_at (const BruteForce *brute, int what, double t)
{
  g_autofree double *mass = start (brute, what);
  const double mean = clock_rate (brute) * t;
  HwPoint point = { .t = t };

  for (int k = 0; k < mean + 10 * sqrt (mean) + 30; k++)
    {
      const double weight = t > 0 ? exp (k * log (mean) - mean - lgamma (k + 1)) : k == 0;
      double ended;

      point.tail += weight * tick (brute, what, mass, &ended);
      point.pdf += weight * ended * clock_rate (brute);
    }
  point.cdf = 1 - point.tail;
  return point;
}

HwMoments
brute_force_moments (const BruteForce *brute, int what)
{
  g_autofree double *mass = start (brute, what);
  double first = 0, second = 0, left = 1, ended;

  for (int k = 1; left > 1e-17; k++)
    {
      left = tick (brute, what, mass, &ended);
      first += left;
      second += 2 * k * left;
    }
  return (HwMoments){ first / clock_rate (brute),
                      sqrt (second - first * first) / clock_rate (brute) };
}
