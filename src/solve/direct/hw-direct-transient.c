/* Reads the measures of each instant off π(t) (hw-ctmc-course.h). Those who are lost or give up are
 * integrals of their rates. The peak of E(N) is at the end of an interval, or where its slope
 * passes 0.
 *
 * The time T to clear a backlog is a first passage. With the states below the mark absorbing, the
 * mass that is left is S(t) = P(T > t), and E(T) = ∫ S dt, E(T²) = 2 ∫ t·S dt. */

#include "solve/direct/hw-direct-transient.h"

#include "base/hw-error.h"
#include "model/hw-fluid.h"
#include "solve/direct/hw-ctmc-course.h"

/* A later peak must be higher by this share, so that rounding does not choose among equal ones. */
#define PEAK_TIE 1e-10

#define HISTOGRAM_LEFT_OUT 1e-6 /* at either end, which no plot could show */
#define LEFT_OUT 1e-14          /* of S(t); even times t², that is far below the accuracy */
#define LONGEST_CLEARING 100    /* times the last instant */

typedef struct
{
  const HwModel *model;
  const HwTransientRequest *request;
  HwTransient *result;
} Transient;

/* The least N with P(N ≤ n) ≥ @share; or from the top, the greatest with P(N ≥ n) ≥ @share. */
static int
find_quantile (const HwCtmcCourse *course, double share, gboolean from_top)
{
  const int last = from_top ? course->first : course->end - 1;
  int i = from_top ? course->end - 1 : course->first;
  double sum = course->pi[i];

  while (sum < share && i != last)
    {
      i += from_top ? -1 : 1;
      sum += course->pi[i];
    }
  return hw_ctmc_state (course->queue, i).n;
}

static HwNumberHistogram *
make_histogram (const HwCtmcCourse *course)
{
  const int first = find_quantile (course, HISTOGRAM_LEFT_OUT, FALSE),
            last = find_quantile (course, HISTOGRAM_LEFT_OUT, TRUE);
  HwNumberHistogram *histogram = hw_number_histogram_new (first, last);

  for (int i = hw_ctmc_first_at (course->queue, first),
           end = hw_ctmc_first_at (course->queue, last + 1);
       i < end; i++)
    {
      const HwState state = hw_ctmc_state (course->queue, i);

      hw_number_histogram_add (
          histogram, state.active < state.requested ? HW_NUMBER_HISTOGRAM_STARTING : state.active,
          state.n, course->pi[i]);
    }
  return histogram;
}

static double
mean_of (const HwCtmcCourse *course)
{
  double mean = 0;

  for (int i = course->first; i < course->end; i++)
    mean += course->pi[i] * hw_ctmc_state (course->queue, i).n;
  return mean;
}

/* All but the counts, which depend on the past. */
static void
observe (const Transient *self, const HwCtmcCourse *course, HwInstant *instant)
{
  const HwPool *pool = &self->model->pool;
  const double mean = mean_of (course);
  double *values = instant->values;

  for (int i = course->first; i < course->end; i++)
    {
      const HwState state = hw_ctmc_state (course->queue, i);
      const double p = course->pi[i];

      values[HW_INSTANT_SD_N] += p * (state.n - mean) * (state.n - mean);
      values[HW_INSTANT_P_EMPTY] += state.n == 0 ? p : 0;
      values[HW_INSTANT_P_RAISED] += state.active > 0 ? p : 0;
      values[HW_INSTANT_P_STARTING] += state.active < state.requested ? p : 0;
      values[HW_INSTANT_MEAN_SERVERS] += p * pool->servers[state.active];
      values[HW_INSTANT_MEAN_BUSY] += p * hw_rules_count_busy (&course->rules, state);
      values[HW_INSTANT_P_FULL] += pool->capacity > 0 && state.n == pool->capacity ? p : 0;
      values[HW_INSTANT_LEVEL + state.active] += p;
    }
  values[HW_INSTANT_MEAN_N] = mean;
  values[HW_INSTANT_SD_N] = sqrt (values[HW_INSTANT_SD_N]);
  values[HW_INSTANT_N_P05] = find_quantile (course, HW_BAND_SHARE, FALSE);
  values[HW_INSTANT_N_P95] = find_quantile (course, HW_BAND_SHARE, TRUE);
  instant->histogram = self->request->with_histograms ? make_histogram (course) : NULL;
}

static void
offer_peak (HwTransient *result, double time, double mean)
{
  if (mean > result->peak.value * (1 + PEAK_TIE))
    {
      result->peak.value = mean;
      result->peak_time.value = time;
    }
}

static void
watch_for_peak (HwTransient *result, const HwCtmcInterval *interval)
{
  const gboolean is_inside = hw_ctmc_interval_slope (interval, 0) > PEAK_TIE
                             && hw_ctmc_interval_slope (interval, interval->duration) < 0;
  const double after =
      is_inside ? hw_ctmc_interval_find (interval, hw_ctmc_interval_slope, 0) : interval->duration;

  offer_peak (result, interval->time + after, hw_ctmc_interval_reward (interval, after));
}

static gboolean
solve_instants (HwCtmcCourse *course, gpointer data, GError **error)
{
  Transient *self = data;
  const int capacity = self->model->pool.capacity;
  double lost = capacity > 0 ? MAX (0, self->request->traffic->backlog.value - capacity) : 0,
         abandoned = 0;
  HwCtmcInterval interval;

  g_clear_pointer (&self->result, hw_transient_free);
  self->result = hw_transient_new (self->model, self->request);
  offer_peak (self->result, 0, mean_of (course));
  for (HwInstant *at = self->result->instants;
       at < self->result->instants + self->result->n_instants; at++)
    {
      while (course->time < at->t)
        {
          if (!hw_ctmc_course_advance (course, at->t, &interval, error))
            return FALSE;
          for (int i = course->first; i < course->end; i++)
            {
              lost += capacity > 0
                          ? interval.factor * course->occupancy[i] * course->queue->states[i].lost
                          : 0;
              abandoned += course->occupancy[i] * course->queue->states[i].abandoning;
            }
          watch_for_peak (self->result, &interval);
        }
      observe (self, course, at);
      at->values[HW_INSTANT_LOST] = lost;
      at->values[HW_INSTANT_ABANDONED] = abandoned;
    }
  return TRUE;
}

/* Adds ∫ S dt and ∫ t·S dt over an interval. With K the number of its steps, ∫ w(k) ds = P(K > k)/Λ
 * and ∫ s·w(k) ds = (k + 1)·P(K > k + 1)/Λ². */
static void
integrate (const HwCtmcInterval *interval, double *first, double *second)
{
  double weights[HW_MAX_WEIGHTS], beyond = 0;

  for (int k = hw_poisson_weights (interval->rate * interval->duration, weights) - 2; k >= 0; k--)
    {
      const double survival = interval->rewards[k] / interval->rate;

      *second += survival * (k + 1) * beyond / interval->rate;
      beyond += weights[k + 1];
      *first += survival * beyond;
      *second += survival * beyond * interval->time;
    }
}

/* What has been found stays, if the rest is out of reach. */
static gboolean
solve_clearing (HwCtmcCourse *course, gpointer data, GError **error)
{
  const Transient *self = data;
  const double last = self->request->times[self->request->n_times - 1];
  const gboolean may_never = hw_traffic_may_never_clear (self->request->traffic, self->model);
  const double end =
      may_never
          ? last
          : LONGEST_CLEARING * MAX (last, hw_fluid_horizon (self->model, self->request->traffic));
  HwClearing *clearing = &self->result->clearing;
  HwReading *const quantiles[] = { &clearing->p50, &clearing->p95 };
  const double levels[] = { 0.5, 0.05 };
  double survival = 1, first = 0, second = 0;
  HwCtmcInterval interval;

  *clearing = (HwClearing){
    { may_never ? INFINITY : NAN }, { may_never ? INFINITY : NAN }, { NAN }, { NAN }
  };
  while (survival > LEFT_OUT && course->time < end)
    {
      const double before = survival;

      if (!hw_ctmc_course_advance (course, end, &interval, error))
        return FALSE;
      if (interval.n_steps == 0)
        continue;
      survival = hw_ctmc_interval_reward (&interval, interval.duration);
      integrate (&interval, &first, &second);
      for (gsize i = 0; i < G_N_ELEMENTS (levels); i++)
        if (before > levels[i] && survival <= levels[i])
          quantiles[i]->value =
              interval.time + hw_ctmc_interval_find (&interval, hw_ctmc_interval_reward, levels[i]);
    }
  if (survival <= LEFT_OUT)
    {
      clearing->mean.value = first;
      clearing->sd.value = sqrt (MAX (0, 2 * second - first * first));
    }
  return TRUE;
}

HwTransient *
hw_direct_solve_transient (const HwModel *model, const HwTransientRequest *request, HwJob *job,
                           GError **error)
{
  Transient self = { model, request };
  const gboolean is_solved =
      hw_ctmc_course_run (model, request, 0, solve_instants, &self, job, error);
  g_autoptr (HwTransient) result = self.result;
  g_autoptr (GError) failure = NULL;

  if (!is_solved)
    return NULL;
  if (result->has_clearing && request->traffic->backlog.value >= hw_clearing_mark (model))
    {
      result->clearing = (HwClearing){ { NAN }, { NAN }, { NAN }, { NAN } };
      hw_ctmc_course_run (model, request, hw_clearing_mark (model), solve_clearing, &self, job,
                          &failure);
    }

  /* More work may be allowed later, so only the final answer does without the time to clear. */
  if (failure != NULL && request->customers > 0)
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return NULL;
    }
  return hw_error_tolerate (&failure, error) ? g_steal_pointer (&result) : NULL;
}
