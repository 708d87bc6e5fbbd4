/* A time is that of step K of a Poisson clock of rate τ, and the generating function of K at z is
 * the transform at s = τ · (1/z − 1). Values at z > 1 bound the tail of K. As many on the unit
 * circle as K then needs steps give its distribution. */

#include "solve/hw-spectrum.h"

#include <float.h>
#include <math.h>

#include "base/hw-simd.h"
#include "solve/hw-fourier.h"

#define MAX_STEPS 1e6      /* each needs 150 bytes */
#define SHARED_UPDATES 5e7 /* from here on, more cores are worth waking */
#define MOST_THREADS 4     /* only so many batches take long */

/* A clock this much quicker than the fastest state makes every move take a random number of steps.
 * Only then do high frequencies die out. */
#define HASTE 2.5

typedef struct
{
  const HwTransformable *chain;
  const HwSpectrumRequest *request;
  double negligible;
  gpointer sweeper; /* that of the first thread */
  HwJob *job;       /* which hears of that thread's progress */
  double rate;      /* τ */
  gsize length;
  double complex *roots;
  double complex *values; /* the sojourn's, plus i times the wait's */
  double *errors;         /* what each batch may add to a CDF */
  double error_bound;
} Spectrum;

static void
spectrum_clear (Spectrum *self)
{
  self->chain->end (self->sweeper);
  g_free (self->roots);
  g_free (self->values);
  g_free (self->errors);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Spectrum, spectrum_clear)

/* Chernoff: P(K > k) ≤ E(z^K) / z^k. Returns the least k at which some z makes that @tail. */
static double
bound_steps (Spectrum *self, double tail)
{
  double steps = INFINITY;
  HwBatch s = { { 0 }, { 0 } };
  HwTransforms at;

  for (int i = 0; i < HW_BATCH; i++)
    s.re[i] = (i > 0 ? s.re[i - 1] : -self->chain->slowest) * (i < 8 ? 0.93 : 0.85);
  self->chain->sweep (self->sweeper, &s, 0, &at);

  /* fmin() passes over those that have overflowed. The wait ends before the sojourn. */
  for (int i = 0; i < HW_BATCH; i++)
    steps = fmin (steps, log (at.sojourn.re[i] / tail) / -log1p (s.re[i] / self->rate));
  /* What comes later is both missed, and folded onto the start. */
  self->error_bound += 2 * (tail + at.dropped);
  return MAX (1, steps);
}

/* The values at 1/z = roots[2n + 1], from n = @first on, and at their conjugates. */
static void
sweep_batch (const Spectrum *self, gpointer sweeper, gsize first)
{
  HwBatch s;
  HwTransforms at;
  double weight = 0;

  for (gsize i = 0; i < HW_BATCH; i++)
    {
      const double complex root = self->roots[2 * (first + i) + 1];
      const double re = creal (root), im = cimag (root);
      const double fall = re > 0 ? im * im / (1 + re) : 1 - re;

      s.re[i] = -self->rate * fall;
      s.im[i] = self->rate * im;
      /* A partial sum of the powers of z is at most 2 / |1 − z|. */
      weight += 4 / sqrt (2 * fall);
    }
  self->chain->sweep (sweeper, &s, s.re[0] + I * s.im[0], &at);

  for (gsize i = 0; i < HW_BATCH; i++)
    {
      self->values[first + i] =
          (at.sojourn.re[i] - at.waiting.im[i]) + I * (at.waiting.re[i] + at.sojourn.im[i]);
      self->values[self->length - 1 - first - i] =
          (at.sojourn.re[i] + at.waiting.im[i]) + I * (at.waiting.re[i] - at.sojourn.im[i]);
    }
  self->errors[first / HW_BATCH] = at.dropped * weight / (double) self->length;
}

/* A batch depends on no other, so it does not matter which thread takes it. */
static gboolean
sweep_share (gsize thread, gpointer spectrum, HwJob *part, GError **error)
{
  const Spectrum *self = spectrum;
  const gsize half = self->length / 2, stride = self->request->n_threads * HW_BATCH;
  gpointer sweeper =
      thread == 0 ? self->sweeper : self->chain->begin (self->chain->chain, self->negligible);
  gsize n = thread * HW_BATCH;

  for (; n < half
         && hw_job_report (thread == 0 ? self->job : part, (double) n / (double) half, error);
       n += stride)
    sweep_batch (self, sweeper, n);
  if (thread > 0)
    self->chain->end (sweeper);
  return n >= half;
}

/* Before and after the mass, @leaving holds only @noise. Empties those ends, and all that is
 * negative. Returns by how much the sums may have changed. */
static double
remove_noise (double *leaving, gsize length, double noise)
{
  double before = 0, after = 0, negative = 0;

  for (gsize k = 0; k < length && fabs (before + leaving[k]) < noise; k++)
    before += hw_take (&leaving[k]);
  for (gsize k = length; k > 0 && fabs (after + leaving[k - 1]) < noise; k--)
    after += hw_take (&leaving[k - 1]);
  for (gsize k = 0; k < length; k++)
    if (leaving[k] < 0)
      negative -= hw_take (&leaving[k]);
  return 2 * noise + negative;
}

static HwSteps
make_steps (const Spectrum *self, const double complex *terms, gboolean is_wait, double noise)
{
  GArray *array =
      g_array_set_size (g_array_new (FALSE, TRUE, sizeof (double)), (guint) self->length);
  double *leaving = &g_array_index (array, double, 0);

  for (gsize k = 0; k < self->length; k++)
    leaving[k] = is_wait ? cimag (terms[k]) : creal (terms[k]);
  return (HwSteps){ array, .rate = self->rate,
                    self->error_bound + noise + remove_noise (leaving, self->length, noise) };
}

gsize
hw_spectrum_threads (double updates)
{
  return updates > SHARED_UPDATES ? MIN (g_get_num_processors (), MOST_THREADS) : 1;
}

gboolean
hw_spectrum_solve (const HwTransformable *chain, const HwSpectrumRequest *request, HwSteps *sojourn,
                   HwSteps *waiting, HwJob *job, GError **error)
{
  const double tolerance = request->tolerance, negligible = tolerance / (8 * chain->edge);
  /* Each move of a customer can round the same way. */
  const double noise = DBL_EPSILON * (16 + chain->moves);

  *sojourn = *waiting = (HwSteps){ NULL };
  if (5 * noise > tolerance)
    return TRUE;

  g_auto (Spectrum) self = { chain,      request,
                             negligible, chain->begin (chain->chain, negligible),
                             job,        HASTE * chain->fastest };
  const double steps = bound_steps (&self, tolerance / 16);
  HwJob part = hw_job_part (job);

  if (!(steps <= MIN (MAX_STEPS, self.rate * request->longest)))
    return TRUE;

  self.length = hw_fourier_length ((gsize) ceil (steps), 2L * HW_BATCH);
  self.roots = hw_fourier_roots (self.length);
  self.values = g_new (double complex, self.length);
  self.errors = g_new (double, self.length / 2 / HW_BATCH);
  if (!hw_job_for_each (&part, request->n_threads, sweep_share, &self, error))
    return FALSE;
  for (gsize i = 0; i < self.length / 2 / HW_BATCH; i++)
    self.error_bound += self.errors[i];

  g_autofree double complex *terms = g_new (double complex, self.length);

  hw_fourier_invert (self.length, self.roots, self.values, terms);
  *sojourn = make_steps (&self, terms, FALSE, noise);
  *waiting = make_steps (&self, terms, TRUE, noise);
  if (MAX (sojourn->error_bound, waiting->error_bound) > tolerance)
    {
      hw_steps_clear (sojourn);
      hw_steps_clear (waiting);
    }
  return TRUE;
}
