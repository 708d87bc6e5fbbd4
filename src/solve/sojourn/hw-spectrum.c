/* A time is that of step K of a Poisson clock of rate τ, and the generating function of K at z is
 * the transform at s = τ · (1/z − 1). Values at z > 1 bound the tail of K. As many on the unit
 * circle as K then needs steps give its distribution. */

#include "solve/sojourn/hw-spectrum.h"

#include <float.h>
#include <math.h>

#include "numeric/hw-fourier.h"
#include "solve/sojourn/hw-far.h"
#include "solve/sojourn/hw-sweep.h"

#define MAX_STEPS 1e6      /* each needs 150 bytes */
#define SHARED_UPDATES 5e7 /* from here on, more cores are worth waking */
#define MOST_THREADS 4     /* only so many batches take long */

/* A clock this much quicker than the fastest state makes every move take a random number of steps.
 * Only then do high frequencies die out. */
#define HASTE 2
#define FEW_STEPS 320 /* so few are quicker without that */

typedef struct
{
  const HwCustomer *customer;
  const HwSpectrumRequest *request;
  double negligible, safe; /* see hw-sweep.h */
  HwSweeper *sweeper;      /* that of the first thread */
  HwJob *job;              /* which hears of that thread's progress */
  double rate;             /* τ */
  gsize length;
  HwComplexes roots;
  HwComplexes values; /* the sojourn's, plus i times the wait's */
  double *errors;     /* what each batch may add to a CDF */
  double error_bound;
} Spectrum;

static void
spectrum_clear (Spectrum *self)
{
  hw_sweeper_free (self->sweeper);
  hw_complexes_clear (&self->roots);
  hw_complexes_clear (&self->values);
  g_free (self->errors);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Spectrum, spectrum_clear)

/* Of the rates at which states are left. Only the top level has a line here. */
static double
slowest_rate (const HwStencil *stencil)
{
  double slowest = INFINITY;

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      const HwGroup *group = &stencil->groups[m];

      for (const HwPlane *plane = group->planes; plane < group->planes + group->n_planes; plane++)
        slowest = MIN (slowest,
                       (plane->inner + plane->departure) * stencil->rate + (m < stencil->highest));
    }
  return slowest;
}

/* Chernoff: P(K > k) ≤ E(z^K) / z^k. Returns the least k at which some z makes that small enough.
 * @excess has the logarithms of the transforms at @s, over the tail that is wanted. */
static double
bound_steps (const HwBatch *s, const double *excess, double rate)
{
  double steps = INFINITY;

  /* fmin() passes over those that have overflowed. */
  for (int i = 1; i < HW_REAL_LANES; i++)
    steps = fmin (steps, excess[i] / -log (1 + s->re[i] / rate));
  return MAX (1, steps);
}

/* Sets the rate, and returns the steps after which only @tail is left. The wait ends before the
 * sojourn. */
static double
choose_clock (Spectrum *self, double tail)
{
  HwFrequencies at = { .negligible = self->negligible, self->request->tolerance / 32, TRUE };
  HwTransforms values;
  double excess[HW_REAL_LANES], s = -slowest_rate (self->customer->stencil);

  for (int i = 1; i < HW_REAL_LANES; i++)
    at.s.re[i] = s *= i < 5 ? 0.88 : 0.67;
  hw_sweeper_sweep (self->sweeper, &at, &values);
  for (int i = 1; i < HW_REAL_LANES; i++)
    excess[i] = log (values.sojourn.re[i] / tail);
  /* What comes later is both missed, and folded onto the start. */
  self->error_bound += 2 * (tail + values.dropped);

  const double steps = bound_steps (&at.s, excess, self->rate = self->customer->stencil->rate);

  return steps <= FEW_STEPS ? steps : bound_steps (&at.s, excess, self->rate *= HASTE);
}

/* The values at 1/z = roots[2n + 1], from n = @first on, and at their conjugates. */
HW_KERNEL static void
sweep_batch (const Spectrum *self, HwSweeper *sweeper, gsize first)
{
  const gsize mirror = self->length - 1 - first, count = MIN (HW_BATCH, self->length / 2 - first);
  HwFrequencies at;
  HwTransforms values;

  at.is_real = FALSE;
  /* In step with the weights, or the errors of many batches would add up. */
  at.negligible = self->negligible * HW_BATCH / (double) (first + HW_BATCH);
  at.allowance = self->request->tolerance / 16 * HW_BATCH / (double) (first + HW_BATCH);
  for (gsize i = 0; i < HW_BATCH; i++)
    {
      const gsize n = 2 * (first + MIN (i, count - 1)) + 1;
      const double re = self->roots.re[n], im = self->roots.im[n];
      const double fall = re > 0 ? im * im / (1 + re) : 1 - re;

      at.s.re[i] = -self->rate * fall;
      at.s.im[i] = self->rate * im;
      /* A partial sum of the powers of z is at most 2 / |1 − z|, and |1 − z| ≥ 2 · angle / π. */
      at.weights[i] = i < count ? 2 / (double) (int) n : 0;
    }
  hw_sweeper_sweep (sweeper, &at, &values);

  HW_DISJOINT
  for (gsize i = 0; i < count; i++)
    {
      self->values.re[first + i] = values.sojourn.re[i] - values.waiting.im[i];
      self->values.im[first + i] = values.waiting.re[i] + values.sojourn.im[i];
      self->values.re[mirror - i] = values.sojourn.re[i] + values.waiting.im[i];
      self->values.im[mirror - i] = values.waiting.re[i] - values.sojourn.im[i];
    }
  self->errors[first / HW_BATCH] = values.dropped;
}

/* A batch depends on no other, so it does not matter which thread takes it. */
static gboolean
sweep_share (gsize thread, gpointer spectrum, HwJob *part, GError **error)
{
  const Spectrum *self = spectrum;
  const gsize half = self->length / 2, stride = self->request->n_threads * HW_BATCH;
  HwSweeper *sweeper = thread == 0 ? self->sweeper : hw_sweeper_new (self->customer, self->safe);
  gsize n = thread * HW_BATCH;

  for (; n < half
         && hw_job_report (thread == 0 ? self->job : part, (double) n / (double) half, error);
       n += stride)
    sweep_batch (self, sweeper, n);
  if (thread > 0)
    hw_sweeper_free (sweeper);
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
make_steps (const Spectrum *self, double *terms, double noise)
{
  const double removed = remove_noise (terms, self->length, noise);
  GArray *array = g_array_sized_new (FALSE, TRUE, sizeof (double), (guint) self->length);

  return (HwSteps){ g_array_append_vals (array, terms, (guint) self->length), .rate = self->rate,
                    self->error_bound + noise + removed };
}

/* In the mean, about. */
static double
count_moves (const HwCustomer *customer)
{
  const HwStencil *stencil = customer->stencil;
  double services = 0;

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    for (int j = hw_stencil_positions (stencil, m).last; j >= 1; j--)
      for (int p = 0; p < stencil->groups[m].n_planes; p++)
        services += j * hw_customer_entries (customer, m, j)[p];
  return services * (1 + stencil->groups[stencil->lowest].n_planes);
}

/* About the states from which a sweep drops anything. */
static double
count_edge (const HwStencil *stencil)
{
  double count = 0;

  for (const HwGroup *group = stencil->groups + stencil->lowest;
       group <= stencil->groups + stencil->highest; group++)
    count += group->n_planes * (group->ceiling + group->n_rows);
  return count;
}

gsize
hw_spectrum_threads (double updates)
{
  return updates > SHARED_UPDATES ? MIN (g_get_num_processors (), MOST_THREADS) : 1;
}

gboolean
hw_spectrum_solve (const HwCustomer *customer, const HwSpectrumRequest *request, HwSteps *sojourn,
                   HwSteps *waiting, HwJob *job, GError **error)
{
  const double tolerance = request->tolerance, safe = tolerance / 8;
  const double negligible = tolerance / (4 * count_edge (customer->stencil));
  /* Each move of a customer can round the same way. */
  const double noise = DBL_EPSILON * (16 + count_moves (customer));

  *sojourn = *waiting = (HwSteps){ NULL };
  if (5 * noise > tolerance)
    return TRUE;

  g_auto (Spectrum)
      self = { customer,           request, negligible, safe, hw_sweeper_new (customer, safe), job,

               .error_bound = safe };
  const double steps = choose_clock (&self, tolerance / 16);
  HwJob part = hw_job_part (job);

  if (!(steps <= MIN (MAX_STEPS, self.rate * request->longest)))
    return TRUE;

  self.length = hw_fourier_length ((gsize) ceil (steps));
  self.roots = hw_fourier_roots (self.length);
  self.values = hw_complexes (self.length);
  self.errors = g_new0 (double, self.length / 2 / HW_BATCH + 1);
  if (!hw_job_for_each (&part, request->n_threads, sweep_share, &self, error))
    return FALSE;
  for (gsize i = 0; i <= self.length / 2 / HW_BATCH; i++)
    self.error_bound += self.errors[i];

  hw_fourier_invert (self.length, self.roots, self.values);
  *sojourn = make_steps (&self, self.values.re, noise);
  *waiting = make_steps (&self, self.values.im, noise);
  if (MAX (sojourn->error_bound, waiting->error_bound) <= tolerance)
    hw_far_add (customer, sojourn, waiting);
  else
    {
      hw_steps_clear (sojourn);
      hw_steps_clear (waiting);
    }
  return TRUE;
}
