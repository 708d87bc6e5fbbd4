#include "brute-force.h"

#include <math.h>

#include "model/hw-phases.h"

/* The position j is 0 while no customer is followed, and once that customer has left. */
typedef struct
{
  int n, j, requested, active, startup, work;
} State;

typedef struct
{
  guint from, to;
  double rate;
} Move;

#define OVER G_MAXUINT

/* The states that can be reached, in the order in which they were found. */
typedef struct
{
  const BruteForce *brute;
  int what;
  GHashTable *indices;
  GArray *states, *moves, *start;
} Chain;

struct BruteForce
{
  HwModel model;
  HwPhases work, startup;
  int limit; /* the greatest N */
  int found;
  Chain *queue;
  double *steady;
};

#define STEADY (-3)

static State
state_at (const Chain *chain, guint index)
{
  return g_array_index (chain->states, State, index);
}

static guint
find (Chain *chain, State state)
{
  const int servers = chain->brute->model.pool.servers[state.active];

  if (chain->what >= 0
          ? state.active != chain->what
          : chain->what != STEADY && state.j <= (chain->what == BRUTE_WAITING ? servers : 0))
    return OVER;

  g_autoptr (GBytes) key = g_bytes_new (&state, sizeof state);
  gpointer index;

  if (g_hash_table_lookup_extended (chain->indices, key, NULL, &index))
    return GPOINTER_TO_UINT (index);
  g_hash_table_insert (chain->indices, g_bytes_ref (key), GUINT_TO_POINTER (chain->states->len));
  g_array_append_val (chain->states, state);
  return chain->states->len - 1;
}

/* Lets the thresholds act on @to, and draws the first phase of what begins. */
static void
add_move (Chain *chain, guint from, State to, double rate, gboolean new_work, gboolean new_startup)
{
  const BruteForce *brute = chain->brute;
  const HwModel *model = &brute->model;

  if (!model->policy.is_fixed && to.requested < model->pool.n_levels - 1
      && to.n > model->policy.upper[to.requested])
    new_startup |= to.requested++ == to.active;
  if (!model->policy.is_fixed && to.requested > 0 && to.n < model->policy.lower[to.requested - 1])
    to.requested--;
  if (model->pool.startup == 0 || to.active > to.requested)
    to.active = to.requested;

  const double work = new_work && to.n > 0 ? brute->work.second : 0;
  const double startup = new_startup && to.active < to.requested ? brute->startup.second : 0;

  for (int i = 0; i < 4; i++)
    {
      const double share = (i % 2 ? work : 1 - work) * (i / 2 ? startup : 1 - startup);
      State state = to;

      state.work = new_work ? i % 2 : to.work;
      state.startup = new_startup || to.active == to.requested ? i / 2 : to.startup;
      if (share * rate > 0)
        g_array_append_vals (chain->moves, &(Move){ from, find (chain, state), share * rate }, 1);
    }
}

static void
add_moves (Chain *chain, guint index)
{
  const BruteForce *brute = chain->brute;
  const HwModel *model = &brute->model;
  const State s = state_at (chain, index);
  const double each = hw_model_mu (model, s.active) * hw_phases_rate (&brute->work, s.work);
  const int busy = MIN (s.n, model->pool.servers[s.active]);
  const int ahead = MIN (busy, MAX (0, s.j - 1)), own = s.j > 0 && s.j <= busy;
  State to = s;

  if (++to.n <= brute->limit)
    add_move (chain, index, to, model->workload.lambda, s.n == 0, FALSE);
  to.n = s.n - 1;
  if (s.n > 0 && hw_phases_ends_at (&brute->work, s.work))
    {
      add_move (chain, index, to, each * (busy - ahead - own), TRUE, FALSE);
      to.j = s.j - 1;
      add_move (chain, index, to, each * ahead, TRUE, FALSE);
      to.j = 0;
      add_move (chain, index, to, each * own, TRUE, FALSE);
    }
  else if (s.n > 0)
    add_move (chain, index, (State){ s.n, s.j, s.requested, s.active, s.startup, s.work + 1 }, each,
              FALSE, FALSE);

  if (s.active < s.requested)
    {
      const gboolean ends = hw_phases_ends_at (&brute->startup, s.startup);

      add_move (chain, index,
                (State){ s.n, s.j, s.requested, s.active + ends, s.startup + 1, s.work },
                hw_phases_rate (&brute->startup, s.startup) / model->pool.startup, FALSE, ends);
    }
}

static void
chain_free (Chain *chain)
{
  g_hash_table_unref (chain->indices);
  g_array_unref (chain->states);
  g_array_unref (chain->moves);
  g_array_unref (chain->start);
  g_free (chain);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Chain, chain_free)

/* A time begins with the moves of the queue itself that bring a customer, or the level. */
static void
find_starts (Chain *chain, int found)
{
  const Chain *queue = chain->brute->queue;
  double total = 0;

  for (guint i = 0; i < queue->moves->len; i++)
    {
      const Move move = g_array_index (queue->moves, Move, i);
      const State from = state_at (queue, move.from);
      State to = state_at (queue, move.to);

      to.j = chain->what < 0 ? to.n : 0;
      if (chain->what < 0 ? to.n > from.n && (found < 0 || from.n == found)
                          : from.active != chain->what && to.active == chain->what)
        {
          g_array_append_vals (
              chain->start,
              &(Move){ 0, find (chain, to), move.rate * chain->brute->steady[move.from] }, 1);
          total += move.rate * chain->brute->steady[move.from];
        }
    }
  for (guint i = 0; i < chain->start->len; i++)
    g_array_index (chain->start, Move, i).rate /= total;
}

static Chain *
chain_new (const BruteForce *brute, int what)
{
  const int lowest = hw_model_lowest (&brute->model);
  Chain *chain = g_new (Chain, 1);

  *chain = (Chain){ brute,
                    what,
                    g_hash_table_new_full (g_bytes_hash, g_bytes_equal,
                                           (GDestroyNotify) g_bytes_unref, NULL),
                    g_array_new (FALSE, FALSE, sizeof (State)),
                    g_array_new (FALSE, FALSE, sizeof (Move)),
                    g_array_new (FALSE, FALSE, sizeof (Move)) };
  if (what == STEADY)
    find (chain, (State){ 0, 0, lowest, lowest });
  else
    find_starts (chain, brute->found);
  for (guint i = 0; i < chain->states->len; i++)
    add_moves (chain, i);
  return chain;
}

/* State reduction on the dense matrix of rates. */
static void
solve_steady (BruteForce *brute)
{
  const gsize size = brute->queue->states->len;
  g_autofree double *rates = g_new0 (double, size *size);
  double total = 1;

  for (guint i = 0; i < brute->queue->moves->len; i++)
    {
      const Move move = g_array_index (brute->queue->moves, Move, i);

      rates[move.from * size + move.to] += move.rate;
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
  BruteForce *brute = g_new (BruteForce, 1);
  const int top = model->pool.n_levels - 1;

  g_assert_true (model->pool.capacity > 0 || hw_model_is_plain (model));
  *brute = (BruteForce){ *model, hw_phases (model->workload.service_cv),
                         hw_phases (model->pool.startup_cv),
                         model->pool.capacity > 0
                             ? model->pool.capacity
                             : model->policy.upper[top - 1] + 2
                                   + (int) (log (1e-15) / log (hw_model_load (model, top))),
                         -1 };
  brute->queue = chain_new (brute, STEADY);
  solve_steady (brute);
  return brute;
}

void
brute_force_free (BruteForce *brute)
{
  chain_free (brute->queue);
  g_free (brute->steady);
  g_free (brute);
}

void
brute_force_set_found (BruteForce *brute, int found)
{
  brute->found = found;
}

int
brute_force_limit (const BruteForce *brute)
{
  return brute->limit;
}

double
brute_force_probability (const BruteForce *brute, int level, int n)
{
  double sum = 0;

  for (guint i = 0; i < brute->queue->states->len; i++)
    if (state_at (brute->queue, i).active == level && state_at (brute->queue, i).n == n)
      sum += brute->steady[i];
  return sum;
}

/* The mass at time 0, and a rate above that of leaving any state. */
static double *
start (const Chain *chain, double *clock_rate)
{
  double *mass = g_new0 (double, chain->states->len + 1);

  *clock_rate = 1e-300;
  for (guint i = 0; i < chain->moves->len; i++)
    mass[g_array_index (chain->moves, Move, i).from] += g_array_index (chain->moves, Move, i).rate;
  for (guint i = 0; i < chain->states->len; i++)
    {
      *clock_rate = MAX (*clock_rate, 1.1 * mass[i]);
      mass[i] = 0;
    }
  for (guint i = 0; i < chain->start->len; i++)
    if (g_array_index (chain->start, Move, i).to != OVER)
      mass[g_array_index (chain->start, Move, i).to] += g_array_index (chain->start, Move, i).rate;
  return mass;
}

/* One tick of the clock. Returns the mass before it, and sets how much of it ends. */
static double
tick (const Chain *chain, double clock_rate, double *mass, double *ended)
{
  g_autofree double *before = g_memdup2 (mass, (chain->states->len + 1) * sizeof *mass);
  double total = 0;

  *ended = 0;
  for (guint i = 0; i < chain->states->len; i++)
    total += before[i];
  for (guint i = 0; i < chain->moves->len; i++)
    {
      const Move move = g_array_index (chain->moves, Move, i);
      const double flow =
          before[move.from] > 1e-30 ? before[move.from] * move.rate / clock_rate : 0;

      mass[move.from] -= flow;
      *(move.to == OVER ? ended : &mass[move.to]) += flow;
    }
  return total;
}

HwPoint
brute_force_at (const BruteForce *brute, int what, double t)
{
  g_autoptr (Chain) chain = chain_new (brute, what);
  double rate;
  g_autofree double *mass = start (chain, &rate);
  const double mean = rate * t;
  HwPoint point = { .t = t };

  for (int k = 0; k < mean + 10 * sqrt (mean) + 30; k++)
    {
      const double weight = mean > 0 ? exp (k * log (mean) - mean - lgamma (k + 1)) : k == 0;
      double ended;

      point.tail += weight * tick (chain, rate, mass, &ended);
      point.pdf += weight * ended * rate;
    }
  point.cdf = 1 - point.tail;
  return point;
}

HwMoments
brute_force_moments (const BruteForce *brute, int what)
{
  g_autoptr (Chain) chain = chain_new (brute, what);
  double rate;
  g_autofree double *mass = start (chain, &rate);
  double first = 0, second = 0, left = 1, ended;

  for (int k = 1; left > 1e-17 * MIN (1, first) && left > 1e-24; k++)
    {
      left = tick (chain, rate, mass, &ended);
      first += left;
      second += 2 * k * left;
    }
  return (HwMoments){ first / rate, sqrt (second - first * first) / rate };
}
