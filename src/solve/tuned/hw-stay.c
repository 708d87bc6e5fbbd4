/* A stay can last 10^18 arrivals or more, which rules out uniformisation. Its Laplace transform
 * takes one pass over the level, and is inverted by the Euler method of Abate and Whitt (1995). */

#include "solve/tuned/hw-stay.h"

#include <complex.h>

#include "base/hw-simd.h"
#include "solve/tuned/hw-passage.h"

#define LANES 16      /* values of s per pass; also the partial sums that Euler's mean takes */
#define DAMPING 21.0  /* aliasing is e^−21 ≈ 10⁻⁹, and rounding grows by e^10.5 */
#define ACCURACY 1e-7 /* of the CDF, and of t times the density */
#define FAR_TAIL 1e-4 /* below this, that is too coarse */
#define MAX_TERMS 4096
#define INSTANT 1e-14 /* times below this count as 0 */

#define UNDERFLOW 1e-305

/* Time is in units of 1/λ, and N counts from the floor. */
typedef struct
{
  HwDistribution parent;
  double lambda;
  double rho;
  int width;
  int entry_below, entry_above;
  double from_below;
  gboolean bottom, top, open;
} Stay;

typedef struct
{
  double re[LANES], im[LANES];
} Lanes;

HwMoments
hw_stay_moments (const HwSteady *steady, int level)
{
  const HwModel *model = &steady->model;
  const double mean = steady->averages.mean_stay[level];

  if (hw_model_is_open (model, level))
    {
      /* The sum of u − l + 2 busy periods of an M/M/1 queue. */
      const double rho = model->rho[level];
      const double variance = rho * rho * (1 + rho) / pow (1 - rho, 3);

      return (HwMoments){ mean, sqrt (hw_passage_width (model, level) * variance) / model->lambda };
    }

  const double from_below = steady->from_below[level];
  g_autofree HwWide *vector = hw_passage_start (model, level, from_below, 1 - from_below);

  hw_passage_occupy (model, level, vector);

  const HwWide first = hw_passage_sum (model, level, vector);

  hw_passage_occupy (model, level, vector);

  const HwWide second = hw_wide_times (hw_passage_sum (model, level, vector), 2);
  const double variation = sqrt (hw_wide_ratio (second, hw_wide_mul (first, first)) - 1);

  return (HwMoments){ mean, mean * variation };
}

/* The transform of one busy period, in the form that does not cancel, to the power of their count.
 */
static double complex
transform_open (const Stay *self, double complex s)
{
  const double mu = 1 / self->rho;
  const double gap = (1 - self->rho) / self->rho;
  const double complex root = csqrt (gap * gap + s * (2 * (1 + mu) + s));

  return cpow (2 * mu / (1 + mu + s + root), self->width);
}

static inline double
flush (double value)
{
  return fabs (value) < UNDERFLOW ? 0 : value;
}

/* The elimination of hw_passage_occupy(), with discounting at rate s as one more way to leave.
 * At each N, "lost" is the rate of leaving for good other than upwards, "down" the part of that
 * which goes through the floor, and "mass" the discounted probability of getting here.
 *
 * At a real s < 0 the transform exists only while the pivots are positive; @least gets the
 * smallest. */
HW_KERNEL static void
transform_closed (const Stay *self, const Lanes *s, double complex *result, double *restrict least)
{
  const double mu = 1 / self->rho;
  Lanes lost = *s, down = { { 0 }, { 0 } }, mass = down, out = down;

  for (int i = 0; i < LANES; i++)
    least[i] = 1;
  for (int i = 0; i < LANES && !self->bottom; i++)
    {
      down.re[i] = mu;
      lost.re[i] += mu;
    }

  for (int n = 0; n < self->width; n++)
    {
      const double entering = (n == self->entry_below ? self->from_below : 0)
                              + (n == self->entry_above ? 1 - self->from_below : 0);

      for (int i = 0; i < LANES; i++)
        mass.re[i] += entering;
      if (self->top && n == self->width - 1)
        break;

      for (int i = 0; i < LANES; i++)
        {
          const double pivot = 1 + lost.re[i];
          const double norm = 1 / (pivot * pivot + lost.im[i] * lost.im[i]);
          const double re = pivot * norm, im = -lost.im[i] * norm; /* 1 / (λ + lost) */
          const double mass_re = flush (mass.re[i] * re - mass.im[i] * im);
          const double mass_im = flush (mass.re[i] * im + mass.im[i] * re);
          const double down_re = flush (mu * (down.re[i] * re - down.im[i] * im));
          const double down_im = flush (mu * (down.re[i] * im + down.im[i] * re));
          const double lost_re = s->re[i] + mu * (lost.re[i] * re - lost.im[i] * im);

          least[i] = MIN (least[i], pivot);
          out.re[i] += mass_re * down.re[i] - mass_im * down.im[i];
          out.im[i] += mass_re * down.im[i] + mass_im * down.re[i];
          lost.im[i] = s->im[i] + mu * lost.im[i] * norm;
          lost.re[i] = lost_re;
          mass.re[i] = mass_re;
          mass.im[i] = mass_im;
          down.re[i] = down_re;
          down.im[i] = down_im;
        }
    }

  for (int i = 0; i < LANES; i++)
    {
      double complex last = mass.re[i] + I * mass.im[i];

      /* A full room has no way up. */
      if (self->top)
        {
          last *= (down.re[i] + I * down.im[i]) / (lost.re[i] + I * lost.im[i]);
          least[i] = MIN (least[i], lost.re[i]);
        }
      result[i] = out.re[i] + I * out.im[i] + last;
    }
}

/* Sums the alternating series for t · pdf and for the CDF, a block of terms at a time, until the
 * binomial means of two blocks' partial sums agree. A narrow peak takes more blocks. */
static void
transform (const Stay *self, const Lanes *s, double complex *values, double *least)
{
  if (!self->open)
    {
      transform_closed (self, s, values, least);
      return;
    }

  /* A busy period's transform branches at −(√μ − √λ)². */
  const double branch = pow (1 / sqrt (self->rho) - 1, 2);

  for (int i = 0; i < LANES; i++)
    {
      values[i] = transform_open (self, s->re[i] + I * s->im[i]);
      least[i] = s->re[i] + branch;
    }
}

/* The density is multiplied by e^(@exponent · x/t) before it is inverted, and divided by that
 * after. The error then is in proportion to Chernoff's bound on the tail, F(−exponent/t) ·
 * e^−exponent. */
typedef struct
{
  double exponent;
  double bound;
} Tilt;

/* No exponent is near DAMPING / 2, which would put the first term at s = 0. */
static Tilt
choose_tilt (const Stay *self, double t)
{
  static const double exponents[LANES] = { 4,  6,  8,  13, 15, 17,  20,  23,
                                           26, 30, 36, 48, 70, 120, 220, 400 };
  double complex values[LANES];
  double least[LANES];
  Tilt best = { 0, 1 };
  Lanes s = { { 0 }, { 0 } };

  for (int i = 0; i < LANES; i++)
    s.re[i] = -exponents[i] / t;
  transform (self, &s, values, least);
  for (int i = 0; i < LANES && least[i] > 0; i++)
    if (creal (values[i]) >= 1 && creal (values[i]) * exp (-exponents[i]) < best.bound)
      best = (Tilt){ exponents[i], creal (values[i]) * exp (-exponents[i]) };
  return best;
}

/* Sums the alternating series for t · pdf and for the CDF, a block of terms at a time, until the
 * binomial means of two blocks' partial sums agree. A narrow peak takes more blocks. With a tilt,
 * the second series is that of the tail. */
static void
invert (const Stay *self, double t, Tilt tilt, double *pdf, double *share)
{
  const double real = DAMPING / 2 - tilt.exponent, gain = exp (real);
  double sums[2] = { 0, 0 }, means[2] = { NAN, NAN };

  for (int start = 0; start < MAX_TERMS; start += LANES)
    {
      const double before[2] = { means[0], means[1] };
      double complex values[LANES];
      double least[LANES], weight = ldexp (1, 1 - LANES);
      Lanes s;

      for (int i = 0; i < LANES; i++)
        {
          s.re[i] = real / t;
          s.im[i] = (start + i) * G_PI / t;
        }
      transform (self, &s, values, least);

      means[0] = means[1] = 0;
      for (int i = 0; i < LANES; i++)
        {
          const double factor = gain * (i % 2 == 0 ? 1 : -1) * (start + i == 0 ? 0.5 : 1);

          sums[0] += factor * creal (values[i]);
          sums[1] += factor
                     * creal ((tilt.exponent > 0 ? 1 - values[i] : values[i])
                              / (real + I * ((start + i) * G_PI)));
          means[0] += weight * sums[0];
          means[1] += weight * sums[1];
          weight *= (double) (LANES - 1 - i) / (i + 1);
        }

      if (fabs (means[0] - before[0]) < 1e-8 * MIN (1, t) * tilt.bound
          && fabs (means[1] - before[1]) < 1e-9 * tilt.bound)
        break;
    }

  *pdf = MAX (0, means[0] / t);

  /* Aliasing adds e^−A · F(3t) + …, which is e^−A · F(t) in the tail, where it would show. */
  *share = CLAMP (tilt.exponent > 0 ? means[1] : means[1] * -expm1 (-DAMPING), 0, 1);
}

static double
exit_rate (const Stay *self, int n)
{
  return (n == 0 && !self->bottom ? 1 / self->rho : 0) + (n == self->width - 1 && !self->top);
}

static void
evaluate (const HwDistribution *distribution, HwPoint *points, gsize n_points)
{
  const Stay *self = (const Stay *) distribution;

  for (HwPoint *point = points; point < points + n_points; point++)
    {
      const double t = MIN (point->t * self->lambda, 1e300);

      Tilt tilt = { 0, 1 };

      if (t >= INSTANT)
        invert (self, t, tilt, &point->pdf, &point->cdf);
      else
        {
          point->pdf = self->from_below * exit_rate (self, self->entry_below)
                       + (1 - self->from_below) * exit_rate (self, self->entry_above);
          point->cdf = point->pdf * t;
        }

      point->tail = 1 - point->cdf;
      if (point->tail < FAR_TAIL && (tilt = choose_tilt (self, t)).exponent > 0)
        {
          invert (self, t, tilt, &point->pdf, &point->tail);
          point->cdf = 1 - point->tail;
        }

      point->pdf *= self->lambda;
      point->cdf_error = t > 0 ? ACCURACY * tilt.bound : 0;
      point->pdf_error = point->cdf_error * self->lambda / MAX (1, t);
    }
}

HwDistribution *
hw_stay_new (const HwSteady *steady, int level)
{
  const HwModel *model = &steady->model;
  const int floor_n = hw_model_floor (model, level);
  const gboolean top = level == hw_model_top (model);
  Stay *self = g_new (Stay, 1);

  *self = (Stay){
    .parent = { .evaluate = evaluate,
                .moments = hw_stay_moments (steady, level),
                .shortest = 1 / (model->lambda + hw_model_mu (model, level)) },
    .lambda = model->lambda,
    .rho = model->rho[level],
    .width = hw_passage_width (model, level),
    .entry_below = level > 0 ? model->upper[level - 1] + 1 - floor_n : -1,
    .entry_above = top ? -1 : model->lower[level] - 1 - floor_n,
    .from_below = steady->from_below[level],
    .bottom = level == 0,
    .top = top,
    .open = hw_model_is_open (model, level),
  };
  return &self->parent;
}
