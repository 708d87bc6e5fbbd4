#include "result/hw-poisson-sum.h"

#include <math.h>

#include "numeric/hw-simd.h"

#define GROUP 32  /* neighbouring times, which need nearly the same terms */
#define CHUNK 256 /* terms that are weighted at once: 2 · 8 · 8 · 2 */

/* These cover rounding, and the Poisson weights that are left out. Steps that are far less exact
 * than the second are summed coarsely: with fewer terms, and by a shortcut. */
#define FINE_ERROR 1e-15
#define COARSE_ERROR 1e-13

#define LONGEST_SHORTCUT 128 /* in steps, from the first time of a group to the last: 2 · 8 · 8 */
#define SHORTCUT_BITS 7      /* in the number of its first block */

static inline gboolean
is_coarse (const HwMixture *self)
{
  return self->parent.error_bound > 4 * COARSE_ERROR;
}

/* Outside of these two, there is less than 10⁻¹⁶ on either side; or if it is coarse, 3·10⁻¹⁴. */
static inline double
first_term (const HwMixture *self, double mean)
{
  if (mean <= 48)
    return 0;
  return is_coarse (self) ? mean - 7.6 * sqrt (mean) + 9 : mean - 8.5 * sqrt (mean) + 11;
}

static inline double
last_term (const HwMixture *self, double mean)
{
  return is_coarse (self) ? mean + 7.6 * sqrt (mean) + 10 : mean + 8.5 * sqrt (mean) + 12;
}

static inline double
error_of (const HwMixture *self)
{
  return self->parent.error_bound + (is_coarse (self) ? COARSE_ERROR : FINE_ERROR);
}

/* At 0 the CDF is the atom, which comes from the steady state. */
static inline void
set_point (const HwMixture *self, HwPoint *point, double leaving, double done, double left)
{
  const gboolean is_late = left < 0.5 && point->t > 0;

  point->pdf = self->rate * leaving;
  point->cdf = point->t == 0 ? self->parent.atom : is_late ? 1 - left : done;
  point->tail = is_late ? left : 1 - point->cdf;

  point->pdf_error = self->rate * error_of (self);
  point->cdf_error = point->t > 0 ? error_of (self) : 0;
}

/* The product is taken in pairs around its middle. */
static inline double
growth_at (double k)
{
  const double square = (k + 4.5) * (k + 4.5);

  return 1 / ((square - 0.25) * (square - 2.25) * ((square - 6.25) * (square - 12.25)));
}

HW_KERNEL static void
tabulate_growth (double *growth, int count)
{
  for (int k = 0; k < count; k++)
    growth[k] = growth_at (k);
}

void
hw_poisson_tabulate_growth (double *growth, int count)
{
  tabulate_growth (growth, count);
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

G_ALWAYS_INLINE static inline void
cursor_init (Cursor *cursor, const HwMixture *self, double mean, double first)
{
  const gint64 k = (gint64) first & -HW_BLOCK;
  const double rest = k > self->n_steps
                          ? self->rest * exp ((double) (k - self->n_steps) * log1p (-self->decay))
                          : self->rest;

#pragma GCC unroll 1
  for (int i = 0; i < HW_BLOCK; i++)
    {
      double above = 1, below = 1, left = rest;

      for (int n = 1; n < HW_BLOCK; n++)
        {
          above *= n <= hw_lanes[i] ? mean : 1;
          below *= n <= hw_lanes[i] ? (double) k + n : 1;
          left *= n <= hw_lanes[i] ? 1 - self->decay : 1;
        }
      cursor->weights[i] = above / below;
      cursor->left[i] = left;
    }
  cursor->power = eighth_power (mean);
  cursor->kept = eighth_power (1 - self->decay);
  cursor->k = k;
}

/* The terms in one @lane of the block from @k on; see cursor_read(). */
G_ALWAYS_INLINE static inline void
put (double (*terms)[CHUNK], gint64 at, int lane, gint64 k, double weight, const double *values,
     gboolean adds)
{
  for (int s = 0; s < HW_N_SERIES; s++)
    if (adds)
      terms[s][lane] += weight * values[s];
    else
      terms[s][at + lane] = weight * values[s];
  if (adds)
    terms[HW_LEAVING][HW_BLOCK + lane] +=
        weight * values[HW_LEAVING] * ((double) k + hw_lanes[lane]);
}

/* Sets @count weighted terms of each series, in whole blocks. Or it @adds them to the first block,
 * and those of HW_LEAVING times their k to the second. */
G_ALWAYS_INLINE static inline void
cursor_read (Cursor *cursor, const HwMixture *self, gint64 count, double (*restrict terms)[CHUNK],
             gboolean adds)
{
  const gint64 tabled = CLAMP (self->n_steps - cursor->k, 0, count);
  const double power = cursor->power, kept = cursor->kept;
  double *restrict weights = cursor->weights, *restrict left = cursor->left;
  gint64 at = 0, k = cursor->k;

  for (; at < tabled; at += HW_BLOCK, k += HW_BLOCK)
    HW_FOR_LANES (i, HW_BLOCK)
      {
        const double values[] = { self->series[HW_LEAVING][k + i], self->series[HW_DONE][k + i],
                                  self->series[HW_LEFT][k + i] };

        put (terms, at, i, k, weights[i], values, adds);
        weights[i] *= power * self->growth[k + i];
      }
  for (; at < count; at += HW_BLOCK, k += HW_BLOCK)
    HW_FOR_LANES (i, HW_BLOCK)
      {
        const double values[] = { left[i] * self->decay, self->done + (self->rest - left[i]),
                                  left[i] };

        put (terms, at, i, k, weights[i], values, adds);
        weights[i] *= power * growth_at ((double) k + hw_lanes[i]);
        left[i] *= kept;
      }
  cursor->k = k;
}

/* In whole blocks. */
static inline gint64
count_until (const Cursor *cursor, gint64 last)
{
  return (last + HW_BLOCK - cursor->k) & -HW_BLOCK;
}

/* Whoever is not done is left, so those two sums give that of the weights. */
static inline double
normaliser (const HwMixture *self, double done, double left)
{
  return (self->done + self->rest) / (done + left);
}

/* Returns the slope of the density; NaN at 0. */
HW_KERNEL static double
sum_one (const HwMixture *self, HwPoint *point)
{
  const double mean = self->rate * point->t;
  const gint64 last = (gint64) last_term (self, mean);
  _Alignas(sizeof (HwBlock)) double sums[HW_N_SERIES][CHUNK];
  Cursor cursor;

  for (int s = 0; s < HW_N_SERIES; s++)
    memset (sums[s], 0, 2 * sizeof (HwBlock));
  cursor_init (&cursor, self, mean, first_term (self, mean));
  cursor_read (&cursor, self, count_until (&cursor, last), sums, TRUE);

  const double done = hw_block_sum (sums[HW_DONE]), left = hw_block_sum (sums[HW_LEFT]);
  const double factor = normaliser (self, done, left);
  const double leaving = hw_block_sum (sums[HW_LEAVING]);

  set_point (self, point, factor * leaving, factor * done, factor * left);
  return factor * (hw_block_sum (sums[HW_LEAVING] + HW_BLOCK) / mean - leaving) * self->rate
         * self->rate;
}

/* Neighbouring times. With the weights of the last, each series is a polynomial in the ratio to
 * that time. */
typedef struct
{
  _Alignas(sizeof (HwBlock)) double ratios[GROUP];
  double powers[GROUP]; /* for the first of the terms that are being added */
  double sums[HW_N_SERIES][GROUP];
} Group;

/* Horner's rule, for four vectors of times. */
#define ADD_POLYNOMIALS(Vector)                                                                    \
  G_STMT_START                                                                                     \
  {                                                                                                \
    for (ptrdiff_t at = 0; at < GROUP; at += 4 * HW_LANES_OF (Vector))                             \
      {                                                                                            \
        const Vector *x = (const Vector *) (group->ratios + at);                                   \
        Vector values[HW_N_SERIES][4] = { { { 0 } } };                                             \
        for (gint64 k = count - 1; k >= 0; k--)                                                    \
          for (int s = 0; s < n_series; s++)                                                       \
            {                                                                                      \
              const Vector term = HW_SPREAD (Vector, terms[series[s]][k]);                         \
              for (int i = 0; i < 4; i++)                                                          \
                values[s][i] = values[s][i] * x[i] + term;                                         \
            }                                                                                      \
        for (int s = 0; s < n_series; s++)                                                         \
          for (int i = 0; i < 4; i++)                                                              \
            ((Vector *) (group->sums[series[s]] + at))[i] +=                                       \
                ((const Vector *) (group->powers + at))[i] * values[s][i];                         \
      }                                                                                            \
  }                                                                                                \
  G_STMT_END

G_ALWAYS_INLINE static inline void
add_polynomials (Group *group, double (*terms)[CHUNK], gint64 count, const HwSeries *series,
                 int n_series)
{
  HW_WITH_WIDEST (ADD_POLYNOMIALS);
}

/* The weights are normalised by their own sum. */
G_ALWAYS_INLINE static inline void
normalise (const HwMixture *self, Group *group)
{
  HW_FOR_LANES (i, GROUP)
    {
      const double factor = normaliser (self, group->sums[HW_DONE][i], group->sums[HW_LEFT][i]);

      for (int s = 0; s < HW_N_SERIES; s++)
        group->sums[s][i] *= factor;
    }
}

/* e^x, for 0 ≤ x ≤ LONGEST_SHORTCUT. */
G_ALWAYS_INLINE static inline double
exponential (double x)
{
  const double y = x / LONGEST_SHORTCUT;
  double even = 0, odd = 0, coefficient = 1 / 355687428096000.0; /* 1/17! */

#pragma GCC unroll 9
  for (int n = 17; n > 0; n -= 2)
    {
      odd = odd * (y * y) + coefficient;
      coefficient *= n;
      even = even * (y * y) + coefficient;
      coefficient *= n - 1;
    }

  const double sum = even + y * odd;

  return eighth_power (eighth_power (sum * sum));
}

/* The shortcut leaves out the last of the @series, the larger of HW_DONE and HW_LEFT, and
 * normalises by a closed form. At the ratio 1 those two add up to @at_one, and at any other ratio r
 * to that over
 *
 *   e^(mean · (1 − r)) · r^first */
G_ALWAYS_INLINE static inline void
normalise_shortcut (const HwMixture *self, Group *group, const HwSeries *series, double mean,
                    int first, double at_one)
{
  const double total = self->done + self->rest;
  double *restrict smaller = group->sums[series[1]], *restrict larger = group->sums[series[2]];
  double bits[SHORTCUT_BITS], factors[GROUP];

  for (int b = 0; b < SHORTCUT_BITS; b++)
    bits[b] = first / HW_BLOCK >> b & 1;
  for (int i = 0; i < GROUP; i++)
    {
      double factor = total / at_one, power = eighth_power (group->ratios[i]);

      for (int b = 0; b < SHORTCUT_BITS; b++)
        {
          factor *= power * bits[b] + (1 - bits[b]);
          power *= power;
        }
      factors[i] = factor * exponential (mean * (1 - group->ratios[i]));
    }
  HW_FOR_LANES (i, GROUP)
    {
      group->sums[HW_LEAVING][i] *= factors[i];
      smaller[i] *= factors[i];
      larger[i] = MAX (0, total - smaller[i]);
    }
}

/* Of @count terms of HW_LEFT, which bound those of HW_LEAVING. After the @peak of the weights they
 * only fall, and they weigh most at the ratio 1. */
G_ALWAYS_INLINE static inline gint64
count_needed (const double *terms, gint64 count, double peak, double negligible)
{
  while ((double) (count - HW_BLOCK) >= MAX (0, peak) && terms[count - HW_BLOCK] < negligible)
    count -= HW_BLOCK;
  return count;
}

G_ALWAYS_INLINE static inline void
begin_group (Group *group, const HwPoint *points, gsize n_points)
{
  const double latest = points[n_points - 1].t;

  for (gsize i = 0; i < GROUP; i++)
    group->ratios[i] = i < n_points ? points[i].t : latest;
  HW_FOR_LANES (i, GROUP)
    {
      group->ratios[i] = latest > 0 ? group->ratios[i] / latest : 0;
      group->powers[i] = 1;
      group->sums[HW_LEAVING][i] = group->sums[HW_DONE][i] = group->sums[HW_LEFT][i] = 0;
    }
}

G_ALWAYS_INLINE static inline void
pass_chunk (Group *group)
{
  HW_FOR_LANES (i, GROUP)
    {
      const double power = eighth_power (eighth_power (group->ratios[i] * group->ratios[i]));

      group->powers[i] *= power * power;
    }
}

HW_KERNEL static void
sum_several (const HwMixture *self, HwPoint *points, gsize n_points)
{
  const double earliest = self->rate * points->t, mean = self->rate * points[n_points - 1].t;
  const double first = first_term (self, earliest);
  const gint64 last = (gint64) last_term (self, mean);
  const gboolean is_short =
      is_coarse (self) && first < HW_BLOCK << SHORTCUT_BITS && mean - earliest <= LONGEST_SHORTCUT;
  const gboolean is_late =
      mean >= (double) self->n_steps || self->series[HW_LEFT][(gint64) mean] < 0.5;
  const HwSeries series[] = { HW_LEAVING, is_late ? HW_LEFT : HW_DONE,
                              is_late ? HW_DONE : HW_LEFT };
  _Alignas(sizeof (HwBlock)) double terms[HW_N_SERIES][CHUNK], at_one[HW_BLOCK] = { 0 };
  Group group;
  Cursor cursor;

  begin_group (&group, points, n_points);
  cursor_init (&cursor, self, mean, first);
  while (cursor.k <= last)
    {
      const double peak = mean - (double) cursor.k;
      gint64 count = MIN (CHUNK, count_until (&cursor, last));

      cursor_read (&cursor, self, count, terms, FALSE);
      for (gint64 at = 0; at < count && is_short; at += HW_BLOCK)
        HW_FOR_LANES (i, HW_BLOCK)
          at_one[i] += terms[HW_DONE][at + i] + terms[HW_LEFT][at + i];
      if (is_short && is_late)
        count = count_needed (terms[HW_LEFT], count, peak, FINE_ERROR * hw_block_sum (at_one));
      if (is_short)
        add_polynomials (&group, terms, count, series, HW_N_SERIES - 1);
      else
        add_polynomials (&group, terms, count, series, HW_N_SERIES);
      if (cursor.k <= last)
        pass_chunk (&group);
    }
  if (is_short)
    normalise_shortcut (self, &group, series, mean, (int) first, hw_block_sum (at_one));
  else
    normalise (self, &group);

  const HwMixture own = *self; /* which the points cannot change */

  for (gsize i = 0; i < n_points; i++)
    set_point (&own, &points[i], group.sums[HW_LEAVING][i], group.sums[HW_DONE][i],
               group.sums[HW_LEFT][i]);
}

static inline gboolean
is_past_tables (const HwMixture *self, double mean)
{
  const double n_steps = (double) self->n_steps;

  return mean > n_steps && first_term (self, mean * (1 - self->decay)) > n_steps;
}

double
hw_poisson_sum_one (const HwDistribution *mixture, HwPoint *point)
{
  const HwMixture *self = (const HwMixture *) mixture;
  const double mean = MIN (self->rate * point->t, 1e300);

  if (!is_past_tables (self, mean))
    return sum_one (self, point);

  /* Only geometric terms count: Σ Poisson(k) · r^(k − n) = e^(−mean · (1 − r)) / r^n. */
  const double left =
      self->rest * exp (-mean * self->decay - (double) self->n_steps * log1p (-self->decay));

  set_point (self, point, left * self->decay, self->done + (self->rest - left), left);
  return -point->pdf * self->rate * self->decay;
}

/* Those from the first on that can be summed together. */
static gsize
count_neighbours (const HwMixture *self, const HwPoint *points, gsize most)
{
  const double mean = MIN (self->rate * points->t, 1e300);

  if (is_past_tables (self, mean))
    return 1;

  const double limit = (mean + 8 * sqrt (mean) + 32) / self->rate;
  gsize count = 1;

  while (count < most && points[count].t >= points[count - 1].t && points[count].t <= limit)
    count++;
  return count;
}

void
hw_poisson_sum (const HwDistribution *mixture, HwPoint *points, gsize n_points)
{
  const HwMixture *self = (const HwMixture *) mixture;

  for (gsize i = 0, count; i < n_points; i += count)
    {
      count = i + 1 < n_points ? count_neighbours (self, points + i, MIN (GROUP, n_points - i)) : 1;
      if (count > 1)
        sum_several (self, points + i, count);
      else
        hw_poisson_sum_one (mixture, points + i);
    }
}
