/* A time is that of step K of a Poisson clock of rate τ, and the generating function of K at z is
 * the transform at s = τ · (1/z − 1). Values at z > 1 bound the tail of K. As many on the unit
 * circle as K then needs steps give its distribution. */

#include "solve/tuned/hw-spectrum.h"

#include <float.h>
#include <math.h>

#include "base/hw-simd.h"
#include "base/hw-wide.h"
#include "solve/hw-fourier.h"
#include "solve/hw-poisson-mixture.h"
#include "solve/tuned/hw-chain.h"
#include "solve/tuned/hw-transform.h"

#define MAX_STEPS 1e6 /* each needs 150 bytes */

/* A clock this much quicker than the fastest state makes every move take a random number of steps.
 * Only then do high frequencies die out. */
#define HASTE 3

typedef struct
{
  const HwSteady *steady;
  const HwSpectrumRequest *request;
  double negligible;
  HwTransformer *transformer; /* that of the first thread */
  HwJob *job;                 /* which hears of that thread's progress */
  double rate;                /* τ */
  gsize length;
  double complex *roots;
  double complex *values; /* the sojourn's, plus i times the wait's */
  double *errors;         /* what each batch may add to a CDF */
  double error_bound;
} Spectrum;

static void
spectrum_clear (Spectrum *self)
{
  hw_transformer_free (self->transformer);
  g_free (self->roots);
  g_free (self->values);
  g_free (self->errors);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Spectrum, spectrum_clear)

/* Chernoff: P(K > k) ≤ E(z^K) / z^k. Returns the least k at which some z makes that @tail. */
static double
bound_steps (Spectrum *self, double tail)
{
  const HwModel *model = &self->steady->model;
  double pole = 1 / model->rho[hw_model_top (model)], steps = INFINITY;
  HwBatch s = { { 0 }, { 0 } };
  HwTransforms at;

  for (int m = 0; m < hw_model_top (model); m++)
    pole = MIN (pole, 1 + 1 / model->rho[m]);
  for (int i = 0; i < HW_BATCH; i++)
    s.re[i] = (i > 0 ? s.re[i - 1] : -pole) * (i < 8 ? 0.93 : 0.85);
  hw_transformer_sweep (self->transformer, &s, 0, &at);

  /* fmin() passes over those that have overflowed. The wait ends before the sojourn. */
  for (int i = 0; i < HW_BATCH; i++)
    steps = fmin (steps, log (at.sojourn.re[i] / tail) / -log1p (s.re[i] / self->rate));
  /* What comes later is both missed, and folded onto the start. */
  self->error_bound += 2 * (tail + at.dropped);
  return MAX (1, steps);
}

/* The values at 1/z = roots[2n + 1], from n = @first on, and at their conjugates. */
static void
sweep_batch (const Spectrum *self, HwTransformer *transformer, gsize first)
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
  hw_transformer_sweep (transformer, &s, s.re[0] + I * s.im[0], &at);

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
  g_autoptr (HwTransformer) own =
      thread > 0 ? hw_transformer_new (self->steady, self->negligible) : NULL;

  for (gsize n = thread * HW_BATCH; n < self->length / 2; n += self->request->n_threads * HW_BATCH)
    {
      if (!hw_job_report (thread == 0 ? self->job : part, 2.0 * (double) n / (double) self->length,
                          error))
        return FALSE;
      sweep_batch (self, thread == 0 ? self->transformer : own, n);
    }
  return TRUE;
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

/* The far customers (see hw-transform.h). Their time is so many services at the top rate μ, and
 * one exponential time of rate μ − λ. */
typedef struct
{
  double mass;
  int services;
  double serve, decay; /* those two rates, per step */
} Far;

static Far
find_far (const Spectrum *self)
{
  const HwModel *model = &self->steady->model;
  const int top = hw_model_top (model), last = hw_steady_last_position (self->steady);
  const double rho = model->rho[top];

  if (model->capacity > 0)
    return (Far){ 0 };
  return (Far){ hw_steady_entry (self->steady, top, last) * pow (rho, model->lower[top - 1] - 1)
                    / (1 - rho),
                model->lower[top - 1] + last - 2, 1 / (rho * self->rate),
                (1 - rho) / (rho * self->rate) };
}

/* The steps of the services are negative binomial. Returns what is left after @n_steps. */
static double
add_far (Far far, double *leaving, gsize n_steps)
{
  HwWide served = hw_wide (far.mass);
  double holding = 0;

  for (int i = 0; i < far.services; i++)
    served = hw_wide_times (served, far.serve);
  for (gsize k = (gsize) far.services; k < n_steps; k++)
    {
      holding += hw_wide_value (served);
      leaving[k] += far.decay * holding;
      holding -= far.decay * holding;
      served =
          hw_wide_times (served, (1 - far.serve) * (double) k / ((double) k + 1 - far.services));
    }
  return holding;
}

static HwDistribution *
make_mixture (const Spectrum *self, const double complex *terms, gboolean is_wait, double noise)
{
  Far far = find_far (self);
  const gboolean has_far = far.mass > noise;
  const gsize n_steps =
      MAX (self->length, has_far ? (gsize) (hw_poisson_reach (far.services) / far.serve) : 0);
  g_autofree double *leaving = g_new0 (double, n_steps);
  HwSteps steps = { leaving, n_steps, is_wait ? hw_steady_entry (self->steady, 0, 1) : 0,
                    .rate = self->rate * self->steady->model.lambda };

  for (gsize k = 0; k < self->length; k++)
    leaving[k] = is_wait ? cimag (terms[k]) : creal (terms[k]);
  steps.error_bound = self->error_bound + noise + remove_noise (leaving, self->length, noise);
  far.services -= is_wait;
  if (has_far)
    {
      steps.rest = add_far (far, leaving, n_steps);
      steps.decay = far.decay;
    }
  else
    steps.error_bound += far.mass;
  return hw_poisson_mixture_new (&steps);
}

gboolean
hw_spectrum_solve (const HwSteady *steady, const HwSpectrumRequest *request,
                   HwDistribution **sojourn, HwDistribution **waiting, HwJob *job, GError **error)
{
  const double tolerance = request->tolerance;
  const int last = hw_steady_last_position (steady);
  const double negligible = tolerance / (16.0 * last * steady->model.n_levels);
  /* Each move of a customer can round the same way. */
  const double noise = DBL_EPSILON * (16 + 2 * MIN (steady->averages.mean_n, last));

  *sojourn = *waiting = NULL;
  if (5 * noise > tolerance)
    return TRUE;

  g_auto (Spectrum) self = { steady,     request,
                             negligible, hw_transformer_new (steady, negligible),
                             job,        HASTE * hw_chain_rate (&steady->model) };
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
  *sojourn = make_mixture (&self, terms, FALSE, noise);
  *waiting = make_mixture (&self, terms, TRUE, noise);
  if (MAX ((*sojourn)->error_bound, (*waiting)->error_bound) > tolerance)
    {
      g_clear_pointer (sojourn, hw_distribution_free);
      g_clear_pointer (waiting, hw_distribution_free);
    }
  return TRUE;
}
