#include "solve/hw-poisson-mixture.h"

#include <math.h>

#include "base/hw-simd.h"

/* Neighbouring times need nearly the same terms, so they are summed side by side. */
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
  Term terms[]; /* n_steps + 1; after the last they continue geometrically */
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
  point->pdf = self->rate * term.leaving;
  point->cdf = term.left < 0.5 ? 1 - term.left : term.done;
  point->tail = term.left < 0.5 ? term.left : 1 - term.done;

  /* At 0 the CDF is the atom, which comes from the steady state. */
  const double error = self->parent.error_bound + ROUNDING;

  point->pdf_error = self->rate * error;
  point->cdf_error = point->t > 0 ? error : 0;
}

static inline Term
geometric_term (const Mixture *self, double log_kept)
{
  const Term *last = &self->terms[self->n_steps];
  const double left = last->left * exp (log_kept);

  return (Term){ left * self->decay, last->done + (last->left - left), left };
}

/* The Poisson weights start at 1 at the near end of their range and are normalised afterwards, so
 * e^(−τt) is never formed and cannot underflow. */
G_ALWAYS_INLINE static inline void
sum_lanes (const Mixture *self, HwPoint *points, gsize n_points, gsize n_lanes)
{
  double mean[LANES], weight[LANES];
  double total[LANES] = { 0 }, leaving[LANES] = { 0 }, done[LANES] = { 0 }, left[LANES] = { 0 };

  for (gsize i = 0; i < n_lanes; i++)
    {
      mean[i] = self->rate * points[MIN (i, n_points - 1)].t;
      weight[i] = 1;
    }

  const gint64 first = (gint64) poisson_start (mean[0]);
  const gint64 reach = (gint64) hw_poisson_reach (mean[n_lanes - 1]);
  const double log_kept = log1p (-self->decay);
  const Term *terms = self->terms;
  Term term;

  /* Two loops, since a call would make the first keep its sums in memory. */
#define ADD_TERM(k)                                                                                \
  for (gsize i = 0; i < n_lanes; i++)                                                              \
    {                                                                                              \
      total[i] += weight[i];                                                                       \
      leaving[i] += weight[i] * term.leaving;                                                      \
      done[i] += weight[i] * term.done;                                                            \
      left[i] += weight[i] * term.left;                                                            \
      weight[i] *= mean[i] * (1.0 / (double) ((k) + 1));                                           \
    }

  const gint64 last = self->decay > 0 ? MIN (reach, self->n_steps) : reach;

  for (gint64 k = first; k <= last; k++)
    {
      term = terms[MIN (k, self->n_steps)];
      ADD_TERM (k)
    }
  for (gint64 k = MAX (first, last + 1); k <= reach; k++)
    {
      term = geometric_term (self, (double) (k - self->n_steps) * log_kept);
      ADD_TERM (k)
    }
#undef ADD_TERM

  for (gsize i = 0; i < n_points; i++)
    set_point (self, &points[i],
               (Term){ leaving[i] / total[i], done[i] / total[i], left[i] / total[i] });
}

HW_KERNEL static void
sum_terms (const Mixture *self, HwPoint *points, gsize n_points)
{
  if (n_points == 1)
    sum_lanes (self, points, 1, 1);
  else
    sum_lanes (self, points, n_points, LANES);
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
          set_point (self, &points[i],
                     geometric_term (self, -mean * self->decay - n_steps * log1p (-self->decay)));
          continue;
        }

      const double limit = (mean + 8 * sqrt (mean) + 32) / self->rate;

      while (n < LANES && i + n < n_points && points[i + n].t >= points[i + n - 1].t
             && points[i + n].t <= limit)
        n++;
      sum_terms (self, points + i, n);
    }
}

HwDistribution *
hw_poisson_mixture_new (const HwSteps *steps)
{
  const gsize n = steps->n_steps;
  Mixture *self = g_malloc (sizeof (Mixture) + (n + 1) * sizeof (Term));

  self->parent = (HwDistribution){ .evaluate = evaluate,
                                   .atom = steps->atom,
                                   .error_bound = steps->error_bound,
                                   .shortest = 1 / steps->rate };
  self->rate = steps->rate;
  self->decay = steps->decay;
  self->n_steps = (gint64) n;

  self->terms[0].done = steps->atom;
  for (gsize k = 0; k < n; k++)
    {
      self->terms[k].leaving = steps->leaving[k];
      self->terms[k + 1].done = self->terms[k].done + steps->leaving[k];
    }
  self->terms[n].leaving = steps->rest * steps->decay;
  self->terms[n].left = steps->rest;
  for (gsize k = n; k > 0; k--)
    self->terms[k - 1].left = self->terms[k].left + steps->leaving[k - 1];
  return &self->parent;
}

HwMoments
hw_steps_moments (const HwSteps *steps)
{
  const double later = steps->rest > 0 ? 1 / steps->decay : 0;
  const double last = (double) steps->n_steps + later;
  double mean = steps->rest * last;

  for (gsize k = 0; k < steps->n_steps; k++)
    mean += steps->leaving[k] * (double) (k + 1);

  double variance =
      steps->atom * mean * mean + steps->rest * (pow (last - mean, 2) + later * (later - 1));

  for (gsize k = 0; k < steps->n_steps; k++)
    variance += steps->leaving[k] * ((double) (k + 1) - mean) * ((double) (k + 1) - mean);
  return (HwMoments){ mean / steps->rate, sqrt (mean + variance) / steps->rate };
}
