/* Steps π(t) from one requested instant to the next (hw-stepper.h), and does three things on the
 * way.
 *
 * - Steady-state detection (as in Muppala and Trivedi, 1992). Once π has stopped changing, the rest
 *   of that piece of traffic is skipped. So a longer horizon costs nothing.
 * - The same for periodic traffic. Once a period begins as the last one did, one more period serves
 *   all later instants.
 * - The peak of E(N), which is at the end of an interval, or where its slope
 *   λ(t) · P(not full) − (departure rate) passes 0. */

#include "solve/transient/hw-transient-engine.h"

#include <math.h>

#include "solve/transient/hw-clearing.h"
#include "solve/transient/hw-stepper.h"

/* π is unchanged if it has moved by less than this, in the 1-norm, over at least so many steps.
 * That is some twenty times what their rounding could do. */
#define UNCHANGED 1e-12
#define STEPS_TO_TELL 256

/* Means that differ by more rule that out, and spare the norm: 10⁻¹² times the greatest N is less.
 */
#define CHANGED_MEAN 1e-6

/* E(N) has reached its stationary value within a tenth of the accuracy that is promised. */
#define SETTLED_ABSOLUTE 1e-10
#define SETTLED_RELATIVE 1e-9

/* Below this factor nobody comes, and the rates in units of the arrival rate could overflow. */
#define NO_TRAFFIC 1e-30

/* A later peak must be higher by this share, so that rounding does not choose among equal ones. */
#define PEAK_TIE 1e-10

/* An earlier π, with which to compare. */
typedef struct
{
  HwStateVector *pi; /* nullable */
  double steps;      /* since then */
} Checkpoint;

typedef struct
{
  HwStepper stepper;
  HwTransient *result;
  double lost; /* customers, so far */

  gboolean is_stationary; /* for the rest of the piece */
  gboolean is_periodic;   /* each period is now like the last */
  Checkpoint in_piece, at_period_start;
  double stationary_mean; /* E(N) under the piece's traffic; NaN until it is needed */

  HwInterval peak_interval; /* that with the highest maximum of E(N) inside it */
  double peak_guess;        /* that maximum, roughly */
} Transient;

static void
transient_clear (Transient *self)
{
  hw_stepper_clear (&self->stepper);
  hw_interval_clear (&self->peak_interval);
  g_clear_pointer (&self->in_piece.pi, hw_state_vector_unref);
  g_clear_pointer (&self->at_period_start.pi, hw_state_vector_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Transient, transient_clear)

static double
mean_of (const HwStateVector *pi)
{
  return pi->values[HW_INSTANT_MEAN_N];
}

/* dE(N)/dt, in units of λ. */
static double
slope (const HwStateVector *pi, double factor, gconstpointer unused)
{
  return factor * (1 - pi->values[HW_INSTANT_P_FULL]) - pi->departure_rate;
}

static void
offer_peak (HwTransient *result, double time, const HwStateVector *pi)
{
  if (mean_of (pi) > result->peak.value * (1 + PEAK_TIE))
    {
      result->peak.value = mean_of (pi);
      result->peak_time.value = time;
    }
}

/* Keeps the @interval just taken if E(N) has a maximum inside it that is the highest so far, judged
 * by the parabola with the slopes at its ends. Only the last that is kept is searched. */
static void
watch_for_peak (Transient *self, HwInterval *interval)
{
  const double rise = slope (interval->start, interval->factor, NULL);
  const double fall = -slope (self->stepper.pi, interval->factor, NULL);

  offer_peak (self->result, self->stepper.time, self->stepper.pi);
  if (rise <= PEAK_TIE || fall <= 0)
    return;

  const double guess =
      mean_of (interval->start)
      + self->stepper.lambda * interval->duration * rise * rise / (rise + fall) / 2;

  if (guess > self->peak_guess * (1 + PEAK_TIE))
    {
      hw_interval_clear (&self->peak_interval);
      self->peak_interval = *interval;
      self->peak_guess = guess;
      interval->start = NULL;
    }
}

/* Whether @pi is as it was at the @checkpoint, which then moves here; FALSE if that is too recent.
 */
static gboolean
is_unchanged (Checkpoint *checkpoint, HwStateVector *pi)
{
  if (checkpoint->pi != NULL && checkpoint->steps < STEPS_TO_TELL)
    return FALSE;

  g_autoptr (HwStateVector) before = checkpoint->pi;

  *checkpoint = (Checkpoint){ hw_state_vector_ref (pi), 0 };
  return before != NULL && fabs (mean_of (before) - mean_of (pi)) < CHANGED_MEAN
         && hw_state_vector_distance (before, pi) < UNCHANGED;
}

/* E(N) in the steady state, with @factor times the arrivals; infinite if there is none to be had.
 */
static double
find_stationary_mean (const HwModel *model, double factor, HwJob *job)
{
  const HwModel scaled = hw_model_scale_traffic (model, factor);
  if (model->pool.capacity == 0 && hw_model_load (&scaled, hw_model_highest (model)) >= 1)
    return INFINITY;

  g_autoptr (HwTruncation) stationary =
      hw_truncation_new (&scaled, &(HwRequest){ .tolerance = HW_TOLERANCE }, job, NULL);

  return stationary != NULL ? stationary->averages.mean_n : INFINITY;
}

/* A queue can be metastable: π seems to stand still for ages, and then tips over. So it must also
 * agree with the steady state. */
static gboolean
has_become_stationary (Transient *self)
{
  const double factor = self->stepper.piece.factor;
  HwStateVector *pi = self->stepper.pi;

  if (!is_unchanged (&self->in_piece, pi))
    return FALSE;
  if (factor < NO_TRAFFIC)
    return TRUE;
  if (isnan (self->stationary_mean))
    self->stationary_mean =
        find_stationary_mean (&pi->chain->rules.model, factor, self->stepper.job);
  return fabs (mean_of (pi) - self->stationary_mean)
         < SETTLED_ABSOLUTE + SETTLED_RELATIVE * mean_of (pi);
}

/* Goes on to the next piece of traffic, if this one is over. Returns TRUE only at the first period
 * that begins as the last one did. */
static gboolean
next_piece (Transient *self)
{
  HwStepper *stepper = &self->stepper;
  const double before = stepper->piece.factor;

  if (!hw_stepper_next_piece (stepper))
    return FALSE;
  if (stepper->piece.factor != before)
    {
      self->is_stationary = FALSE;
      self->stationary_mean = NAN;
      g_clear_pointer (&self->in_piece.pi, hw_state_vector_unref);
    }

  const gboolean begins_period = stepper->piece.step < 0;

  if (!begins_period || self->is_periodic)
    return FALSE;
  self->is_periodic = is_unchanged (&self->at_period_start, stepper->pi);
  return self->is_periodic;
}

/* Moves the clock towards @goal, within a piece in which π stays as it is. */
static void
skip (Transient *self, double goal)
{
  HwStepper *stepper = &self->stepper;
  const double end = MAX (stepper->time, MIN (goal, stepper->piece.to));

  self->lost += stepper->piece.factor * stepper->lambda * (end - stepper->time)
                * stepper->pi->values[HW_INSTANT_P_FULL];
  self->at_period_start.steps += self->is_stationary ? STEPS_TO_TELL : 0;
  stepper->time = end;
}

/* It stops short of @goal at the moment when π turns out to be periodic. */
static gboolean
advance_to (Transient *self, double goal, GError **error)
{
  HwStepper *stepper = &self->stepper;

  while (stepper->time < goal && !next_piece (self))
    {
      g_auto (HwInterval) interval = { NULL };

      if (self->is_stationary || stepper->piece.to <= stepper->time)
        {
          skip (self, goal);
          continue;
        }
      if (!hw_stepper_advance (stepper, goal, &interval, error))
        return FALSE;
      self->lost += interval.totals.lost;
      self->in_piece.steps += interval.steps;
      self->at_period_start.steps += interval.steps;
      watch_for_peak (self, &interval);
      self->is_stationary = has_become_stationary (self);
    }
  return TRUE;
}

static void
observe (const Transient *self, HwInstant *instant, gboolean with_histogram)
{
  hw_state_vector_observe (self->stepper.pi, instant, with_histogram);
  instant->values[HW_INSTANT_LOST] = self->lost;
}

static int
compare_time_in_period (gconstpointer a, gconstpointer b, gpointer period)
{
  const double first = fmod ((*(HwInstant *const *) a)->t, *(double *) period),
               second = fmod ((*(HwInstant *const *) b)->t, *(double *) period);

  return (first > second) - (first < second);
}

/* Steps through one more period, and observes each instant from @first on at its place in that.
 * Only the losses go on growing, by the same amount in each period. */
static gboolean
solve_periodic_rest (Transient *self, gsize first, gboolean with_histograms, GError **error)
{
  const double start = self->stepper.time, lost_before = self->lost;
  double period = self->stepper.traffic->period;
  g_autoptr (GPtrArray) rest = g_ptr_array_new ();

  for (gsize i = first; i < self->result->n_instants; i++)
    g_ptr_array_add (rest, &self->result->instants[i]);
  g_ptr_array_sort_with_data (rest, compare_time_in_period, &period);
  for (guint i = 0; i < rest->len; i++)
    {
      HwInstant *instant = rest->pdata[i];

      if (!advance_to (self, start + fmod (instant->t, period), error))
        return FALSE;
      observe (self, instant, with_histograms);
    }
  if (!advance_to (self, start + period, error))
    return FALSE;

  for (guint i = 0; i < rest->len; i++)
    {
      HwInstant *instant = rest->pdata[i];
      const double skipped = round ((instant->t - fmod (instant->t, period) - start) / period);

      instant->values[HW_INSTANT_LOST] += skipped * (self->lost - lost_before);
    }
  return TRUE;
}

static gboolean
solve_instants (Transient *self, gboolean with_histograms, GError **error)
{
  HwTransient *result = self->result;

  offer_peak (result, 0, self->stepper.pi);
  for (gsize i = 0; i < result->n_instants && !self->is_periodic; i++)
    {
      if (!hw_job_report (self->stepper.job, (double) i / (double) result->n_instants, error)
          || !advance_to (self, result->instants[i].t, error))
        return FALSE;
      if (!self->is_periodic)
        observe (self, &result->instants[i], with_histograms);
      else if (!solve_periodic_rest (self, i, with_histograms, error))
        return FALSE;
    }

  if (self->peak_interval.start != NULL)
    {
      g_autoptr (HwStateVector) at_peak = NULL;
      const double time =
          hw_stepper_find_root (&self->stepper, &self->peak_interval, slope, NULL, &at_peak);

      offer_peak (result, time, at_peak);
    }
  return TRUE;
}

/* π(0). Of a backlog above the capacity, the rest is lost. */
static HwStateVector *
find_start (const HwTransientChain *chain, const HwTraffic *traffic, HwJob *job, GError **error)
{
  if (traffic->backlog.is_set)
    return hw_state_vector_new_backlog (
        chain, MIN (traffic->backlog.value, chain->levels[chain->highest].ceiling));

  g_autoptr (HwTruncation) stationary = hw_truncation_new (
      &chain->rules.model, &(HwRequest){ .tolerance = HW_TOLERANCE }, job, error);

  return stationary != NULL ? hw_state_vector_new_stationary (chain, stationary) : NULL;
}

HwTransient *
hw_transient_engine_solve (const HwModel *model, const HwTransientRequest *request, HwJob *job,
                           GError **error)
{
  const HwTraffic *traffic = request->traffic;
  const double until = request->times[request->n_times - 1];
  g_autoptr (HwTransientChain) chain = hw_transient_chain_new (model);

  if (hw_traffic_disturbs (traffic) && !hw_stepper_check_work (chain, traffic, until, error))
    return NULL;

  g_autoptr (HwStateVector) start = find_start (chain, traffic, job, error);

  if (start == NULL)
    return NULL;

  g_autoptr (HwTransient) result = hw_transient_new (model, request);
  g_auto (Transient) self = {
    .stepper = hw_stepper_begin (hw_state_vector_ref (start), traffic, 0, job),
    .result = result,
    .lost = traffic->backlog.is_set ? traffic->backlog.value - start->numbers.first : 0,
    .stationary_mean = NAN,
  };

  self.is_stationary = !traffic->backlog.is_set && self.stepper.piece.factor == 1;
  if (!solve_instants (&self, request->with_histograms, error)
      || (result->has_clearing
          && !hw_clearing_solve (start, traffic, until, &result->clearing, job, error)))
    return NULL;
  return g_steal_pointer (&result);
}
