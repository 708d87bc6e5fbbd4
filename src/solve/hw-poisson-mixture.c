#include "solve/hw-poisson-mixture.h"

#include <math.h>

#include "base/hw-simd.h"

#define GROUP 32  /* neighbouring times, which need nearly the same terms */
#define CHUNK 256 /* terms that are weighted at once: 2 · 8 · 8 · 2 */

#define ROUNDING 1e-15 /* covers the Poisson weights that are left out */

typedef enum
{
  LEAVING, /* P(K = k + 1) */
  DONE,    /* P(K ≤ k) */
  LEFT,    /* P(K > k) */
  N_SERIES,
} Series;

typedef struct
{
  HwDistribution parent;
  double rate;
  double done, rest, decay; /* after the tables, the series continue geometrically */
  gint64 n_steps;           /* in whole blocks */
  double *series[N_SERIES];
  double *growth; /* 1 / ((k + 1) … (k + 8)) */
  double memory[];
} Mixture;

double
hw_poisson_reach (double mean)
{
  return mean + 8.5 * sqrt (mean) + 22;
}

/* Outside of these two, there is less than 10⁻¹⁶ on either side. */
static inline double
first_term (double mean)
{
  return mean > 48 ? mean - 8.5 * sqrt (mean) + 11 : 0;
}

static inline double
last_term (double mean)
{
  return mean + 8.5 * sqrt (mean) + 12;
}

static inline void
set_point (const Mixture *self, HwPoint *point, double leaving, double done, double left)
{
  /* At 0 the CDF is the atom, which comes from the steady state. */
  const gboolean is_late = left < 0.5 && point->t > 0;
  const double error = self->parent.error_bound + ROUNDING;

  point->pdf = self->rate * leaving;
  point->cdf = point->t == 0 ? self->parent.atom : is_late ? 1 - left : done;
  point->tail = is_late ? left : 1 - point->cdf;

  point->pdf_error = self->rate * error;
  point->cdf_error = point->t > 0 ? error : 0;
}

/* The product is taken in pairs around its middle. */
static inline double
growth_at (double k)
{
  const double square = (k + 4.5) * (k + 4.5);

  return 1 / ((square - 0.25) * (square - 2.25) * ((square - 6.25) * (square - 12.25)));
}

/* Goes through the terms at one mean, a block at a time. The Poisson weights start at 1 and are
 * normalised afterwards, so e^(−τt) is never formed and cannot underflow. */
typedef struct
{
  double weights[HW_BLOCK];
  double left[HW_BLOCK]; /* from the end of the tables on */
  double power, kept;    /* of the mean, and of 1 − decay, for one block */
  gint64 k;
} Cursor;

static inline double
eighth_power (double x)
{
  x *= x;
  x *= x;
  return x * x;
}

static const double lanes[HW_BLOCK] = { 0, 1, 2, 3, 4, 5, 6, 7 };

G_ALWAYS_INLINE static inline void
cursor_init (Cursor *cursor, const Mixture *self, double mean, double first)
{
  const gint64 k = (gint64) first & -HW_BLOCK;
  const double rest = k > self->n_steps
                          ? self->rest * exp ((double) (k - self->n_steps) * log1p (-self->decay))
                          : self->rest;

  HW_FOR_LANES (i, HW_BLOCK)
    {
      double above = 1, below = 1, left = rest;

      for (int n = 1; n < HW_BLOCK; n++)
        {
          above *= n <= lanes[i] ? mean : 1;
          below *= n <= lanes[i] ? (double) k + n : 1;
          left *= n <= lanes[i] ? 1 - self->decay : 1;
        }
      cursor->weights[i] = above / below;
      cursor->left[i] = left;
    }
  cursor->power = eighth_power (mean);
  cursor->kept = eighth_power (1 - self->decay);
  cursor->k = k;
}

/* Sets @count weighted terms of each series, in whole blocks. */
G_ALWAYS_INLINE static inline void
cursor_read (Cursor *cursor, const Mixture *self, gint64 count, double (*restrict terms)[CHUNK])
{
  const gint64 tabled = CLAMP (self->n_steps - cursor->k, 0, count);
  const double power = cursor->power, kept = cursor->kept;
  double *restrict weights = cursor->weights, *restrict left = cursor->left;
  gint64 at = 0, k = cursor->k;

  for (; at < tabled; at += HW_BLOCK, k += HW_BLOCK)
    HW_FOR_LANES (i, HW_BLOCK)
      {
        for (int s = 0; s < N_SERIES; s++)
          terms[s][at + i] = weights[i] * self->series[s][k + i];
        weights[i] *= power * self->growth[k + i];
      }
  for (; at < count; at += HW_BLOCK, k += HW_BLOCK)
    HW_FOR_LANES (i, HW_BLOCK)
      {
        terms[LEAVING][at + i] = weights[i] * left[i] * self->decay;
        terms[DONE][at + i] = weights[i] * (self->done + (self->rest - left[i]));
        terms[LEFT][at + i] = weights[i] * left[i];
        weights[i] *= power * growth_at ((double) k + lanes[i]);
        left[i] *= kept;
      }
  cursor->k = k;
}

static inline gint64
next_count (const Cursor *cursor, gint64 last)
{
  return MIN (CHUNK, (last + HW_BLOCK - cursor->k) & -HW_BLOCK);
}

/* Whoever is not done is left, so those two sums give that of the weights. */
static inline double
normaliser (const Mixture *self, double done, double left)
{
  return (self->done + self->rest) / (done + left);
}

HW_KERNEL static void
sum_one (const Mixture *self, HwPoint *point)
{
  const double mean = self->rate * point->t;
  const gint64 last = (gint64) last_term (mean);
  _Alignas(sizeof (HwBlock)) double terms[N_SERIES][CHUNK], sums[N_SERIES][HW_BLOCK] = { { 0 } };
  Cursor cursor;

  cursor_init (&cursor, self, mean, first_term (mean));
  while (cursor.k <= last)
    {
      const gint64 count = next_count (&cursor, last);

      cursor_read (&cursor, self, count, terms);
      for (gint64 at = 0; at < count; at += HW_BLOCK)
        HW_FOR_LANES (i, HW_BLOCK)
          for (int s = 0; s < N_SERIES; s++)
            sums[s][i] += terms[s][at + i];
    }

  const double done = hw_block_sum (sums[DONE]), left = hw_block_sum (sums[LEFT]);
  const double factor = normaliser (self, done, left);

  set_point (self, point, factor * hw_block_sum (sums[LEAVING]), factor * done, factor * left);
}

/* Horner's rule, for four vectors of times. */
#define ADD_POLYNOMIALS(Vector)                                                                    \
  G_STMT_START                                                                                     \
  {                                                                                                \
    for (ptrdiff_t at = 0; at < GROUP; at += 4 * HW_LANES_OF (Vector))                             \
      {                                                                                            \
        const Vector *x = (const Vector *) (ratios + at);                                          \
        Vector values[N_SERIES][4] = { { { 0 } } };                                                \
        for (gint64 k = count - 1; k >= 0; k--)                                                    \
          for (int s = 0; s < N_SERIES; s++)                                                       \
            {                                                                                      \
              const Vector term = HW_SPREAD (Vector, terms[s][k]);                                 \
              for (int i = 0; i < 4; i++)                                                          \
                values[s][i] = values[s][i] * x[i] + term;                                         \
            }                                                                                      \
        for (int s = 0; s < N_SERIES; s++)                                                         \
          for (int i = 0; i < 4; i++)                                                              \
            ((Vector *) (sums[s] + at))[i] += ((const Vector *) (powers + at))[i] * values[s][i];  \
      }                                                                                            \
  }                                                                                                \
  G_STMT_END

/* With the weights of the last time, each series is a polynomial in the ratio to that time. */
HW_KERNEL static void
sum_several (const Mixture *self, HwPoint *points, gsize n_points)
{
  const double latest = points[n_points - 1].t;
  const gint64 last = (gint64) last_term (self->rate * latest);
  _Alignas(sizeof (HwBlock)) double terms[N_SERIES][CHUNK], sums[N_SERIES][GROUP];
  _Alignas(sizeof (HwBlock)) double ratios[GROUP], powers[GROUP];
  Cursor cursor;

  for (gsize i = 0; i < GROUP; i++)
    ratios[i] = i < n_points ? points[i].t : latest;
  cursor_init (&cursor, self, self->rate * latest, first_term (self->rate * points->t));
  HW_FOR_LANES (i, GROUP)
    {
      ratios[i] = latest > 0 ? ratios[i] / latest : 0;
      powers[i] = 1;
      sums[LEAVING][i] = sums[DONE][i] = sums[LEFT][i] = 0;
    }
  while (cursor.k <= last)
    {
      const gint64 count = next_count (&cursor, last);

      cursor_read (&cursor, self, count, terms);
      HW_WITH_WIDEST (ADD_POLYNOMIALS);
      if (cursor.k <= last)
        HW_FOR_LANES (i, GROUP)
          {
            const double power = eighth_power (eighth_power (ratios[i] * ratios[i]));

            powers[i] *= power * power;
          }
    }
  HW_FOR_LANES (i, GROUP)
    {
      const double factor = normaliser (self, sums[DONE][i], sums[LEFT][i]);

      for (int s = 0; s < N_SERIES; s++)
        sums[s][i] *= factor;
    }
  for (gsize i = 0; i < n_points; i++)
    set_point (self, &points[i], sums[LEAVING][i], sums[DONE][i], sums[LEFT][i]);
}

static void
evaluate (const HwDistribution *distribution, HwPoint *points, gsize n_points)
{
  const Mixture *self = (const Mixture *) distribution;
  const double n_steps = (double) self->n_steps;

  for (gsize i = 0, n = 1; i < n_points; i += n, n = 1)
    {
      const double mean = MIN (self->rate * points[i].t, 1e300);

      if (first_term (mean * (1 - self->decay)) > n_steps)
        {
          /* Only geometric terms count: Σ Poisson(k) · r^(k − n) = e^(−mean · (1 − r)) / r^n. */
          const double left =
              self->rest * exp (-mean * self->decay - n_steps * log1p (-self->decay));

          set_point (self, &points[i], left * self->decay, self->done + (self->rest - left), left);
          continue;
        }

      const double limit = (mean + 8 * sqrt (mean) + 32) / self->rate;

      while (n < GROUP && i + n < n_points && points[i + n].t >= points[i + n - 1].t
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

HW_KERNEL static void
tabulate_growth (double *growth, int count)
{
  for (int k = 0; k < count; k++)
    growth[k] = growth_at (k);
}

HwDistribution *
hw_poisson_mixture_new (const HwSteps *steps)
{
  const gsize given = steps->leaving->len, n = (given + HW_BLOCK - 1) & -(gsize) HW_BLOCK;
  Mixture *self = g_malloc (sizeof (Mixture) + ((N_SERIES + 1) * n + HW_BLOCK) * sizeof (double));
  double *leaving = hw_align (self->memory), *done = leaving + n, *left = done + n;
  double before = steps->atom, after = steps->rest;

  self->parent = (HwDistribution){ .evaluate = evaluate,
                                   .atom = steps->atom,
                                   .error_bound = steps->error_bound,
                                   .shortest = 1 / steps->rate };
  self->rate = steps->rate;
  self->decay = steps->decay;
  self->n_steps = (gint64) n;
  self->series[LEAVING] = leaving;
  self->series[DONE] = done;
  self->series[LEFT] = left;
  self->growth = left + n;
  tabulate_growth (self->growth, (int) n);

  memcpy (leaving, steps->leaving->data, given * sizeof *leaving);
  for (gsize k = given; k < n; k++)
    after -= leaving[k] = after * steps->decay;
  self->rest = after;
  for (gsize k = 0; k < n; k++)
    {
      done[k] = before;
      before += leaving[k];
      left[n - 1 - k] = after += leaving[n - 1 - k];
    }
  self->done = before;
  return &self->parent;
}

/* Σ P(K = k) · (k − @centre)^@power, for the powers 1 and 2. */
HW_KERNEL static double
sum_powers (const GArray *leaving, double centre, int power)
{
  const double *chances = &g_array_index (leaving, double, 0);
  double sums[HW_BLOCK] = { 0 }, sum = 0;
  guint k = 0;

  for (; k + HW_BLOCK <= leaving->len; k += HW_BLOCK)
    HW_FOR_LANES (i, HW_BLOCK)
      {
        const double offset = k + 1 + lanes[i] - centre;

        sums[i] += (chances + k)[i] * offset * (power == 2 ? offset : 1);
      }
  for (; k < leaving->len; k++)
    sum += chances[k] * pow (k + 1 - centre, power);
  return sum + hw_block_sum (sums);
}

HwMoments
hw_steps_moments (const HwSteps *steps)
{
  const double later = steps->rest > 0 ? 1 / steps->decay : 0;
  const double last = (double) steps->leaving->len + later;
  const double mean = steps->rest * last + sum_powers (steps->leaving, 0, 1);
  const double variance = steps->atom * mean * mean + sum_powers (steps->leaving, mean, 2)
                          + steps->rest * (pow (last - mean, 2) + later * (later - 1));

  return (HwMoments){ mean / steps->rate, sqrt (mean + variance) / steps->rate };
}
