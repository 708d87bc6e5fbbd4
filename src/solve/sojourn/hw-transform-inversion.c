/* From a Laplace transform to the distribution of the number of steps K of uniformisation.
 *
 * If a time is that of event K of a Poisson process of rate τ, the generating function E(z^K) is
 * the time's transform at s = τ · (1/z − 1). So:
 *
 *  1. Values at real z > 1 bound the tail of K, by Chernoff: P(K > k) ≤ E(z^K) / z^k. That gives a
 *     length L beyond which almost nothing is left.
 *  2. Values at L points of the unit circle give P(K = 1) … P(K = L) by a discrete Fourier
 *     transform, with what is beyond L aliased onto them (Abate and Whitt, 1992). Half of the
 *     points are the conjugates of the others. Sojourn and wait are real, so they share one
 *     transform, as its real and imaginary parts.
 *
 * Of the tolerance, 1/8 goes to lumping the top level, 1/8 to the tail, about 1/4 to pruning, and
 * at most 3/5 to rounding. The errors that arose are added up, and checked against the whole. */

#include "solve/sojourn/hw-transform-inversion.h"

#include <float.h>
#include <math.h>

#include "numeric/hw-fourier.h"
#include "solve/sojourn/hw-geometric-tail.h"
#include "solve/sojourn/hw-transform.h"

#define MAX_LENGTH 1e6 /* each step needs 150 bytes */

/* At the least τ, the fastest state takes exactly one step, so that |E(z^K)| does not fall towards
 * z = −1, and little can be pruned there. Twice that τ mends this, at twice the length. As
 * measured, it pays from a few hundred steps on. */
#define RATE_FACTOR 2
#define LEAST_LENGTH_FOR_FACTOR 320

/* The real s of step 1 go from near the first pole, where a short tail has its best bound, down to
 * a hundredth of it: by these factors, the first for the first few. */
#define NEAR_POLE_RATIO 0.88
#define N_NEAR_POLE 4
#define FAR_RATIO 0.67

/* Those of the Fourier transform and of the roots of unity: about one for each halving of L. */
#define FOURIER_ROUNDINGS 16

typedef struct
{
  const HwTaggedChain *chain;
  const HwInversionOptions *options;
  double negligible;      /* see HwTransformArguments */
  double unlikely;        /* see hw_transform_new() */
  HwTransform *transform; /* that of the first thread */
  HwJob *job;             /* which hears of that thread's progress */
  double rate;            /* τ */
  gsize length;           /* L */
  HwComplexes roots;
  HwComplexes values; /* the sojourn's, plus i times the wait's */
  double *errors;     /* what each batch may add to a CDF */
  double error_bound;
} Inversion;

static void
inversion_clear (Inversion *self)
{
  hw_transform_free (self->transform);
  hw_complexes_clear (&self->roots);
  hw_complexes_clear (&self->values);
  g_free (self->errors);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Inversion, inversion_clear)

/* The first pole of the transform is at minus the least rate of leaving a state. At real s only the
 * top level is lumped, so at the others arrivals always count. */
static double
slowest_rate (const HwTaggedChain *chain)
{
  double slowest = INFINITY;

  for (int m = chain->lowest; m <= chain->highest; m++)
    {
      const HwLevelRates *level = &chain->levels[m];

      for (const HwPhaseRates *phase = level->phases; phase < level->phases + level->n_phases;
           phase++)
        slowest =
            MIN (slowest, (phase->inner + phase->departure) * chain->rate + (m < chain->highest));
    }
  return slowest;
}

/* The least k at which one of the Chernoff bounds is down to the tail that is wanted. @log_excess
 * has log (E(z^K) / tail) for each @s. */
static double
chernoff_length (const HwBatch *s, const double *log_excess, double rate)
{
  double length = INFINITY;

  /* fmin() passes over those that have overflowed. */
  for (int i = 1; i < HW_REAL_LANES; i++)
    length = fmin (length, log_excess[i] / -log (1 + s->re[i] / rate));
  return MAX (1, length);
}

/* Step 1: sets τ, and returns the steps after which only @tail is left. The wait ends before the
 * sojourn, and so needs no more. */
static double
choose_rate_and_length (Inversion *self, double tail)
{
  HwTransformArguments at = { .negligible = self->negligible, .is_real = TRUE };
  HwTransformValues values;
  double log_excess[HW_REAL_LANES], s = -slowest_rate (self->chain);

  for (int i = 1; i < HW_REAL_LANES; i++)
    at.s.re[i] = s *= i <= N_NEAR_POLE ? NEAR_POLE_RATIO : FAR_RATIO;
  hw_transform_evaluate (self->transform, &at, &values);
  for (int i = 1; i < HW_REAL_LANES; i++)
    log_excess[i] = log (values.sojourn.re[i] / tail);
  /* What comes later is both missed, and aliased onto the start. */
  self->error_bound += 2 * (tail + values.error);

  self->rate = self->chain->rate;
  if (chernoff_length (&at.s, log_excess, self->rate) > LEAST_LENGTH_FOR_FACTOR)
    self->rate *= RATE_FACTOR;
  return chernoff_length (&at.s, log_excess, self->rate);
}

/* The values at 1/z = roots[2n + 1], for a batch of n from @first on, and at their conjugates. */
HW_KERNEL static void
evaluate_batch (const Inversion *self, HwTransform *transform, gsize first)
{
  const gsize mirror = self->length - 1 - first, count = MIN (HW_BATCH, self->length / 2 - first);
  HwTransformArguments at;
  HwTransformValues values;

  at.is_real = FALSE;
  /* In step with the weights, or the errors of many batches would add up. */
  at.negligible = self->negligible * HW_BATCH / (double) (first + HW_BATCH);
  for (gsize i = 0; i < HW_BATCH; i++)
    {
      const gsize n = 2 * (first + MIN (i, count - 1)) + 1;
      const double re = self->roots.re[n], im = self->roots.im[n];
      const double one_minus_re = re > 0 ? im * im / (1 + re) : 1 - re; /* without cancellation */

      at.s.re[i] = -self->rate * one_minus_re;
      at.s.im[i] = self->rate * im;
      /* What an error here adds to a CDF: a partial sum of the powers of z is at most 2 / |1 − z|,
       * and |1 − z| ≥ 2 · angle / π. */
      at.weights[i] = i < count ? 2 / (double) (int) n : 0;
    }
  hw_transform_evaluate (transform, &at, &values);

  HW_DISJOINT
  for (gsize i = 0; i < count; i++)
    {
      self->values.re[first + i] = values.sojourn.re[i] - values.waiting.im[i];
      self->values.im[first + i] = values.waiting.re[i] + values.sojourn.im[i];
      self->values.re[mirror - i] = values.sojourn.re[i] + values.waiting.im[i];
      self->values.im[mirror - i] = values.waiting.re[i] - values.sojourn.im[i];
    }
  self->errors[first / HW_BATCH] = values.error;
}

/* The threads take the batches in turn. None depends on another, so the result is the same on any
 * number of threads. */
static gboolean
evaluate_share (gsize thread, gpointer inversion, HwJob *part, GError **error)
{
  const Inversion *self = inversion;
  const gsize half = self->length / 2, stride = self->options->n_threads * HW_BATCH;
  g_autoptr (HwTransform) own = thread > 0 ? hw_transform_new (self->chain, self->unlikely) : NULL;

  for (gsize n = thread * HW_BATCH; n < half; n += stride)
    {
      if (!hw_job_report (thread == 0 ? self->job : part, (double) n / (double) half, error))
        return FALSE;
      evaluate_batch (self, thread == 0 ? self->transform : own, n);
    }
  return TRUE;
}

/* Before and after its mass, the @pmf holds only rounding errors of the size @noise. Empties those
 * ends, and all that is negative. Returns by how much the CDF may have changed. */
static double
remove_noise (double *pmf, gsize length, double noise)
{
  double before = 0, after = 0, negative = 0;

  for (gsize k = 0; k < length && fabs (before + pmf[k]) < noise; k++)
    before += hw_take (&pmf[k]);
  for (gsize k = length; k > 0 && fabs (after + pmf[k - 1]) < noise; k--)
    after += hw_take (&pmf[k - 1]);
  for (gsize k = 0; k < length; k++)
    if (pmf[k] < 0)
      negative -= hw_take (&pmf[k]);
  return 2 * noise + negative;
}

static HwSteps
make_steps (const Inversion *self, double *pmf, double noise)
{
  const double removed = remove_noise (pmf, self->length, noise);
  GArray *array = g_array_sized_new (FALSE, TRUE, sizeof (double), (guint) self->length);

  return (HwSteps){ .leaving = g_array_append_vals (array, pmf, (guint) self->length),
                    .rate = self->rate,
                    .error_bound = self->error_bound + noise + removed };
}

/* Each transition of a customer multiplies by the same rounded factors, so those errors can add up.
 * For each service ahead there are its phases, and about one arrival. */
static double
estimate_noise (const HwTaggedChain *chain)
{
  const double transitions =
      hw_tagged_chain_summarise (chain).mean_position * (1 + chain->rules.work.count);

  return DBL_EPSILON * (FOURIER_ROUNDINGS + transitions);
}

/* About the number of times that one evaluation prunes: along the edges of each level's states. */
static double
count_prunings (const HwTaggedChain *chain)
{
  double count = 0;

  for (int m = chain->lowest; m <= chain->highest; m++)
    count += chain->levels[m].n_phases
             * (chain->levels[m].ceiling + hw_tagged_chain_count_behind (chain, m));
  return count;
}

gboolean
hw_tagged_can_invert (const HwTaggedChain *chain)
{
  return chain->most_servers == 1 && chain->arrive > 0
         && (chain->tail_ratio == 0 || chain->levels[chain->highest].n_phases == 1);
}

gboolean
hw_tagged_invert (const HwTaggedChain *chain, const HwInversionOptions *options, HwSteps *sojourn,
                  HwSteps *waiting, HwJob *job, GError **error)
{
  const double tolerance = options->tolerance, unlikely = tolerance / 8;
  const double noise = estimate_noise (chain);

  *sojourn = *waiting = (HwSteps){ NULL };
  if (5 * noise > tolerance) /* it counts three times in make_steps() */
    return TRUE;

  g_auto (Inversion) self = { .chain = chain,
                              .options = options,
                              .negligible = tolerance / (4 * count_prunings (chain)),
                              .unlikely = unlikely,
                              .transform = hw_transform_new (chain, unlikely),
                              .job = job,
                              .error_bound = unlikely };
  const double length = choose_rate_and_length (&self, tolerance / 16);
  HwJob part = hw_job_part (job);

  if (!(length <= MIN (MAX_LENGTH, self.rate * options->longest)))
    return TRUE;

  self.length = hw_fourier_length ((gsize) ceil (length));
  self.roots = hw_fourier_roots (self.length);
  self.values = hw_complexes (self.length);
  self.errors = g_new0 (double, self.length / 2 / HW_BATCH + 1);
  if (!hw_job_for_each (&part, options->n_threads, evaluate_share, &self, error))
    return FALSE;
  for (gsize i = 0; i <= self.length / 2 / HW_BATCH; i++)
    self.error_bound += self.errors[i];

  hw_fourier_invert (self.length, self.roots, self.values);
  *sojourn = make_steps (&self, self.values.re, noise);
  *waiting = make_steps (&self, self.values.im, noise);
  if (MAX (sojourn->error_bound, waiting->error_bound) <= tolerance)
    hw_geometric_tail_add (chain, sojourn, waiting);
  else
    {
      hw_steps_clear (sojourn);
      hw_steps_clear (waiting);
    }
  return TRUE;
}
