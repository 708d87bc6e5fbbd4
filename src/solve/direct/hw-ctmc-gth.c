/* GTH is Gaussian elimination as state reduction. States are taken out from the last to the first,
 * and the paths through state k are added to the rates q and the exits t of those that are left:
 *
 *   d(k) = t(k) + Σ_{j<k} q(k, j)
 *   q(i, j) += q(i, k) · q(k, j) / d(k),   t(i) += q(i, k) · t(k) / d(k)   for i, j < k.
 *
 * The pivot d(k) is the sum of the ways out of k, so nothing is subtracted, and the least
 * probability keeps its digits. Source: Grassmann, Taksar and Heyman (1985). */

#include "solve/direct/hw-ctmc-gth.h"

#define MAX_PRODUCTS 5e8 /* about a second */
#define MAX_CELLS 1e7    /* 160 MB */

/* The chain after its reduction. Numbers have an extended exponent, as ρ^N needs. */
typedef struct
{
  const HwCtmc *chain;
  HwWide *rates; /* by cell() */
  HwWide *pivots;
} Reduction;

static void
reduction_clear (Reduction *self)
{
  g_free (self->rates);
  g_free (self->pivots);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reduction, reduction_clear)

/* Reduction fills in only the band of the generator, so only that is stored. */
static gsize
cell (const HwCtmc *chain, int from, int to)
{
  return (gsize) from * (2 * chain->bandwidth + 1) + (to - from + chain->bandwidth);
}

static int
count_cells (const HwCtmc *chain)
{
  return chain->n_states * (2 * chain->bandwidth + 1);
}

static int
first_in_band (const HwCtmc *chain, int k)
{
  return MAX (0, k - chain->bandwidth);
}

/* Beside their own exits, state 0 is given the rate @extra_exit, and all states the @discount. */
static gboolean
reduce (Reduction *self, double extra_exit, double discount, HwJob *job, GError **error)
{
  const HwCtmc *chain = self->chain;
  const double cells = chain->n_states * (2.0 * chain->bandwidth + 1);

  if (cells > MAX_CELLS || cells * chain->bandwidth / 2 > MAX_PRODUCTS)
    {
      hw_ctmc_too_large (error);
      return FALSE;
    }

  HwWide *q = self->rates = g_new0 (HwWide, count_cells (chain));
  HwWide *t = self->pivots = g_new0 (HwWide, chain->n_states); /* each turns into its pivot */

  hw_wide_clear (q, count_cells (chain));
  for (int i = 0; i < chain->n_states; i++)
    t[i] = hw_wide (chain->states[i].exit + discount + (i == 0 ? extra_exit : 0));
  for (guint e = 0; e < chain->rates->len; e++)
    {
      const HwCtmcRate entry = hw_ctmc_rate (chain, e);
      HwWide *sum = &q[cell (chain, entry.from, entry.to)];

      *sum = hw_wide_add (*sum, hw_wide (entry.rate));
    }

  for (int k = chain->n_states - 1; k >= 0; k--)
    {
      const int first = first_in_band (chain, k);
      const HwWide pivot = hw_wide_add (t[k], hw_wide_sum (q + cell (chain, k, first), k - first));

      if (job != NULL && g_cancellable_set_error_if_cancelled (job->cancellable, error))
        return FALSE;
      for (int i = first; i < k; i++)
        {
          const HwWide factor = hw_wide_div (q[cell (chain, i, k)], pivot);

          if (factor.mantissa == 0)
            continue;
          t[i] = hw_wide_add (t[i], hw_wide_mul (factor, t[k]));
          for (int j = first; j < k; j++)
            q[cell (chain, i, j)] =
                hw_wide_add (q[cell (chain, i, j)], hw_wide_mul (factor, q[cell (chain, k, j)]));
        }
      t[k] = pivot;
    }
  return TRUE;
}

/* x ← x·(−T)⁻¹, which turns what enters each state into the mean time that is spent there. Returns
 * the sum of the new x. */
static HwWide
occupy (const Reduction *self, HwWide *x)
{
  const HwCtmc *chain = self->chain;

  for (int k = chain->n_states - 1; k >= 0; k--)
    for (int j = first_in_band (chain, k); j < k; j++)
      x[j] = hw_wide_add (
          x[j], hw_wide_mul (hw_wide_div (x[k], self->pivots[k]), self->rates[cell (chain, k, j)]));
  for (int k = 0; k < chain->n_states; k++)
    {
      for (int i = first_in_band (chain, k); i < k; i++)
        x[k] = hw_wide_add (x[k], hw_wide_mul (x[i], self->rates[cell (chain, i, k)]));
      x[k] = hw_wide_div (x[k], self->pivots[k]);
    }
  return hw_wide_sum (x, chain->n_states);
}

/* x ← (−T)⁻¹·x, which turns the rate of a reward in each state into all that is to come. */
static void
collect (const Reduction *self, HwWide *x)
{
  const HwCtmc *chain = self->chain;

  for (int k = chain->n_states - 1; k >= 0; k--)
    for (int i = first_in_band (chain, k); i < k; i++)
      x[i] = hw_wide_add (
          x[i], hw_wide_mul (hw_wide_div (x[k], self->pivots[k]), self->rates[cell (chain, i, k)]));
  for (int k = 0; k < chain->n_states; k++)
    {
      for (int j = first_in_band (chain, k); j < k; j++)
        x[k] = hw_wide_add (x[k], hw_wide_mul (x[j], self->rates[cell (chain, k, j)]));
      x[k] = hw_wide_div (x[k], self->pivots[k]);
    }
}

static HwWide *
copy_initial (const HwCtmc *chain)
{
  HwWide *x = g_new0 (HwWide, chain->n_states);

  for (int i = 0; i < chain->n_states; i++)
    x[i] = chain->states[i].initial;
  return x;
}

/* A chain that starts in state 0, and can end only there, runs through whole regeneration cycles.
 * So the times that it spends in its states are in proportion to π. */
HwWide *
hw_ctmc_stationary (const HwCtmc *chain, HwJob *job, GError **error)
{
  g_auto (Reduction) reduction = { chain };

  if (!reduce (&reduction, 1, 0, job, error))
    return NULL;

  HwWide *pi = copy_initial (chain);
  const HwWide total = occupy (&reduction, pi);

  for (int i = 0; i < chain->n_states; i++)
    pi[i] = hw_wide_div (pi[i], total);
  return pi;
}

gboolean
hw_ctmc_moments (const HwCtmc *chain, HwMoments *moments, HwJob *job, GError **error)
{
  g_auto (Reduction) reduction = { chain };

  if (!reduce (&reduction, 0, 0, job, error))
    return FALSE;

  g_autofree HwWide *x = copy_initial (chain);
  const HwWide mean = occupy (&reduction, x), half_second = occupy (&reduction, x);
  const double cv_squared = 2 * hw_wide_ratio (half_second, hw_wide_mul (mean, mean)) - 1;

  *moments = (HwMoments){ hw_wide_value (mean), hw_wide_value (mean) * sqrt (MAX (0, cv_squared)) };
  return TRUE;
}

gboolean
hw_ctmc_discount (const HwCtmc *chain, double rate, HwWide *const *rewards, HwJob *job,
                  GError **error)
{
  g_auto (Reduction) reduction = { chain };

  if (!reduce (&reduction, 0, rate, job, error))
    return FALSE;
  for (; *rewards != NULL; rewards++)
    collect (&reduction, *rewards);
  return TRUE;
}

/* The same reduction, where s is the rate of one more way out, which does not count. The initial
 * vector is reduced along with the rates, and what it sends to the exits is the result. */
double complex
hw_ctmc_transform (const HwCtmc *chain, double complex s, double *least)
{
  g_autofree double complex *q = g_new0 (double complex, count_cells (chain));
  g_autofree struct
  {
    double complex alpha, exit, discount;
  } *rows = g_malloc0_n (chain->n_states, sizeof *rows);
  double complex result = chain->atom;

  for (guint e = 0; e < chain->rates->len; e++)
    q[cell (chain, hw_ctmc_rate (chain, e).from, hw_ctmc_rate (chain, e).to)] +=
        hw_ctmc_rate (chain, e).rate;

  *least = INFINITY;
  for (int k = chain->n_states - 1; k >= 0; k--)
    {
      const int first = first_in_band (chain, k);
      const double complex alpha = rows[k].alpha + hw_wide_value (chain->states[k].initial),
                           exit = rows[k].exit + chain->states[k].exit,
                           discount = rows[k].discount + s;
      double complex pivot = exit + discount;

      for (int j = first; j < k; j++)
        pivot += q[cell (chain, k, j)];
      *least = MIN (*least, creal (pivot));

      const double complex inverse = 1 / pivot;

      result += alpha * inverse * exit;
      for (int i = first; i < k; i++)
        {
          const double complex factor = q[cell (chain, i, k)] * inverse;

          rows[i].alpha += alpha * inverse * q[cell (chain, k, i)];
          rows[i].exit += factor * exit;
          rows[i].discount += factor * discount;
          for (int j = first; j < k && factor != 0; j++)
            q[cell (chain, i, j)] += factor * q[cell (chain, k, j)];
        }
    }
  return result;
}
