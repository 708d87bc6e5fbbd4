#include "solve/hw-poisson-mixture.h"

#include <math.h>

#include "base/hw-simd.h"

#define LANES 16

#define ROUNDING 1e-15 /* covers the Poisson weights that are left out */

typedef struct
{
  double leaving; /* P(K = k + 1) */
  double done;    /* P(K ≤ k) */
  double left;    /* P(K > k) */
} Term;

typedef struct
{
  HwDistribution parent;
  double rate;
  double decay;
  gint64 n_steps;
  /* The members of each Term up to that of n_steps, after which they continue geometrically. */
  double *leaving, *done, *left;
  double memory[];
} Mixture;

double
hw_poisson_reach (double mean)
{
  return mean + 8.5 * sqrt (mean) + 22;
}

static double
poisson_start (double mean)
{
  return MAX (0, mean - 8.5 * sqrt (mean));
}

static void
set_point (const Mixture *self, HwPoint *point, Term term)
{
  /* At 0 the CDF is the atom, which comes from the steady state. */
  const gboolean is_late = term.left < 0.5 && point->t > 0;
  const double error = self->parent.error_bound + ROUNDING;

  point->pdf = self->rate * term.leaving;
  point->cdf = is_late ? 1 - term.left : term.done;
  point->tail = is_late ? term.left : 1 - term.done;

  point->pdf_error = self->rate * error;
  point->cdf_error = point->t > 0 ? error : 0;
}

/* The term at which this @share of the rest is left. */
static inline Term
geometric_term (const Mixture *self, double share)
{
  const double rest = self->left[self->n_steps], left = rest * share;

  return (Term){ left * self->decay, self->done[self->n_steps] + (rest - left), left };
}

/* Weighted terms, side by side. The Poisson weights start at 1 at the near end of their range and
 * are normalised afterwards, so e^(−τt) is never formed and cannot underflow. */
typedef struct
{
  double weight[LANES], total[LANES], leaving[LANES], done[LANES], left[LANES];
} Sums;

G_ALWAYS_INLINE static inline void
add_term (Sums *sums, gsize lane, Term term, double growth)
{
  sums->total[lane] += sums->weight[lane];
  sums->leaving[lane] += sums->weight[lane] * term.leaving;
  sums->done[lane] += sums->weight[lane] * term.done;
  sums->left[lane] += sums->weight[lane] * term.left;
  sums->weight[lane] *= growth;
}

/* Adds the terms from @first to @last, for each of @n_lanes @means. */
G_ALWAYS_INLINE static inline void
add_terms (const Mixture *self, Sums *sums, const double *means, gsize n_lanes, gint64 first,
           gint64 last, double share)
{
  gint64 k = first;

  for (; k <= MIN (last, self->n_steps); k++)
    for (gsize i = 0; i < n_lanes; i++)
      add_term (sums, i, (Term){ self->leaving[k], self->done[k], self->left[k] },
                means[i] * (1 / (double) (k + 1)));
  for (; k <= last; k++)
    {
      const Term term = geometric_term (self, share *= 1 - self->decay);

      for (gsize i = 0; i < n_lanes; i++)
        add_term (sums, i, term, means[i] * (1 / (double) (k + 1)));
    }
}

/* The share of the rest that is left before the term @k. */
static inline double
share_before (const Mixture *self, gint64 k)
{
  return k > self->n_steps + 1 ? exp ((double) (k - 1 - self->n_steps) * log1p (-self->decay)) : 1;
}

G_ALWAYS_INLINE static inline void
finish (const Mixture *self, const Sums *sums, gsize lane, HwPoint *point)
{
  const double total = sums->total[lane];

  set_point (
      self, point,
      (Term){ sums->leaving[lane] / total, sums->done[lane] / total, sums->left[lane] / total });
}

/* Neighbouring times need nearly the same terms, so each has a lane. */
HW_KERNEL static void
sum_several (const Mixture *self, HwPoint *points, gsize n_points)
{
  const gint64 first = (gint64) poisson_start (self->rate * points[0].t);
  const double share = share_before (self, first);
  double means[LANES];
  Sums sums = { { 0 } };

  for (gsize i = 0; i < LANES; i++)
    {
      means[i] = self->rate * points[MIN (i, n_points - 1)].t;
      sums.weight[i] = 1;
    }
  add_terms (self, &sums, means, LANES, first, (gint64) hw_poisson_reach (means[LANES - 1]), share);
  for (gsize i = 0; i < n_points; i++)
    finish (self, &sums, i, &points[i]);
}

/* For one time, eight lanes take the terms in turn. Unrolled, their loop would not be a vector. */
HW_KERNEL static void
sum_one (const Mixture *self, HwPoint *point)
{
  const double mean = self->rate * point->t, fourth = (mean * mean) * (mean * mean);
  const gint64 last = (gint64) hw_poisson_reach (mean);
  gint64 k = (gint64) poisson_start (mean);
  const double share = share_before (self, k);
  Sums sums = { { 1 } };
  double middle[HW_BLOCK];

  for (int i = 0; i < HW_BLOCK; i++)
    middle[i] = (double) k + i + 4.5;
  for (int i = 1; i < HW_BLOCK; i++)
    sums.weight[i] = sums.weight[i - 1] * (mean / (double) (k + i));
  for (; k <= MIN (last, self->n_steps + 1 - HW_BLOCK); k += HW_BLOCK)
#pragma GCC unroll 1
    for (gsize i = 0; i < HW_BLOCK; i++)
      {
        /* (k + 1) … (k + 8), in pairs around their middle */
        const double square = middle[i] * middle[i];
        const double product =
            (square - 0.25) * (square - 2.25) * ((square - 6.25) * (square - 12.25));

        add_term (&sums, i, (Term){ self->leaving[k + i], self->done[k + i], self->left[k + i] },
                  fourth * fourth / product);
        middle[i] += HW_BLOCK;
      }
  for (gsize i = 1; i < HW_BLOCK; i++)
    {
      sums.total[0] += sums.total[i];
      sums.leaving[0] += sums.leaving[i];
      sums.done[0] += sums.done[i];
      sums.left[0] += sums.left[i];
    }
  add_terms (self, &sums, &mean, 1, k, last, share);
  finish (self, &sums, 0, point);
}

static void
evaluate (const HwDistribution *distribution, HwPoint *points, gsize n_points)
{
  const Mixture *self = (const Mixture *) distribution;
  const double n_steps = (double) self->n_steps;

  for (gsize i = 0, n = 1; i < n_points; i += n, n = 1)
    {
      const double mean = MIN (self->rate * points[i].t, 1e300);

      if (poisson_start (mean * (1 - self->decay)) > n_steps)
        {
          /* Only geometric terms count: Σ Poisson(k) · r^(k − n) = e^(−mean · (1 − r)) / r^n. */
          set_point (
              self, &points[i],
              geometric_term (self, exp (-mean * self->decay - n_steps * log1p (-self->decay))));
          continue;
        }

      const double limit = (mean + 8 * sqrt (mean) + 32) / self->rate;

      while (n < LANES && i + n < n_points && points[i + n].t >= points[i + n - 1].t
             && points[i + n].t <= limit)
        n++;
      if (n > 1)
        sum_several (self, points + i, n);
      else
        sum_one (self, points + i);
    }
}

void
hw_steps_clear (HwSteps *steps)
{
  g_clear_pointer (&steps->leaving, g_array_unref);
}

HwDistribution *
hw_poisson_mixture_new (const HwSteps *steps)
{
  const gsize n = steps->leaving->len;
  Mixture *self = g_malloc (sizeof (Mixture) + (n + 1) * sizeof (Term));

  self->parent = (HwDistribution){ .evaluate = evaluate,
                                   .atom = steps->atom,
                                   .error_bound = steps->error_bound,
                                   .shortest = 1 / steps->rate };
  self->rate = steps->rate;
  self->decay = steps->decay;
  self->n_steps = (gint64) n;

  self->leaving = self->memory;
  self->done = self->leaving + n + 1;
  self->left = self->done + n + 1;

  double done = steps->atom, left = steps->rest;

  for (gsize k = 0; k < n; k++)
    {
      self->leaving[k] = g_array_index (steps->leaving, double, k);
      self->done[k] = done;
      self->left[n - k] = left;
      done += g_array_index (steps->leaving, double, k);
      left += g_array_index (steps->leaving, double, n - 1 - k);
    }
  self->leaving[n] = steps->rest * steps->decay;
  self->done[n] = done;
  self->left[0] = left;
  return &self->parent;
}

HwMoments
hw_steps_moments (const HwSteps *steps)
{
  const double later = steps->rest > 0 ? 1 / steps->decay : 0;
  const double last = (double) steps->leaving->len + later;
  double mean = steps->rest * last;

  for (gsize k = 0; k < steps->leaving->len; k++)
    mean += g_array_index (steps->leaving, double, k) * (double) (k + 1);

  double variance =
      steps->atom * mean * mean + steps->rest * (pow (last - mean, 2) + later * (later - 1));

  for (gsize k = 0; k < steps->leaving->len; k++)
    variance += g_array_index (steps->leaving, double, k) * ((double) (k + 1) - mean)
                * ((double) (k + 1) - mean);
  return (HwMoments){ mean / steps->rate, sqrt (mean + variance) / steps->rate };
}
