/* The states below the mark are made absorbing, and π(t) is stepped as usual. What is not absorbed
 * is the survival function S(t) = P(T > t), from which
 *
 *   E(T) = ∫ S(t) dt,   E(T²) = 2 ∫ t · S(t) dt,
 *
 * and a quantile is a root of S(t) − (1 − p). π is normalised after each interval, so it is the
 * distribution given survival. Once that no longer changes, it is quasi-stationary (Darroch and
 * Seneta, 1967), and the rest of T is exponential. */

#include "solve/transient/hw-clearing.h"

#include <math.h>

#include "base/hw-error.h"
#include "solve/transient/hw-stepper.h"

/* S(t) at which to stop. Even times t², that is far below the accuracy of the moments. */
#define LEFT_OUT 1e-14

/* The most that a quasi-stationary π may change in a long interval, which is a hundred times its
 * rounding; and the share by which its hazard rate may, which is the accuracy of the moments. */
#define SAME_SHAPE 1e-11
#define SAME_HAZARD 1e-8

/* If a long interval absorbs less, the states that were dropped as negligible would count. */
#define LEAST_ABSORBED 1e-12

#define N_QUANTILES 2

static const double survival_at_quantile[N_QUANTILES] = { 0.5, 0.05 };

/* Up to the stepper's time. */
typedef struct
{
  double survival;
  double first, second; /* ∫ S dt and ∫ t · S dt */
  double hazard;        /* −S′/S, in the last interval */
  HwReading *quantiles[N_QUANTILES];
} Passage;

static double
mass_above (const HwStateVector *pi, double factor, gconstpointer wanted)
{
  return pi->mass - *(const double *) wanted;
}

/* Within an interval from t to t + h, S(t + s) = S(t) · (1 − A(s)); see HwIntervalTotals. */
static void
add_interval (Passage *passage, const HwStepper *stepper, const HwInterval *interval)
{
  const double h = interval->duration, before = passage->survival, lambda = stepper->lambda;
  const double once = interval->totals.absorbed_integral / lambda;
  const double twice = interval->totals.absorbed_double_integral / lambda / lambda;

  passage->first += before * (h - once);
  passage->second += before * (interval->time * (h - once) + h * (h / 2 - once) + twice);
  passage->survival *= MIN (1, stepper->pi->mass);
  for (int i = 0; i < N_QUANTILES; i++)
    if (before > survival_at_quantile[i] && passage->survival <= survival_at_quantile[i])
      {
        g_autoptr (HwStateVector) found = NULL;

        passage->quantiles[i]->value = hw_stepper_find_root (
            stepper, interval, mass_above, &(double){ survival_at_quantile[i] / before }, &found);
      }
}

/* Ends the passage with an exponential tail, if π is quasi-stationary and the traffic stays as it
 * is. A hazard rate that is too small to trust makes the rest NaN. */
static void
try_exponential_tail (Passage *passage, const HwStepper *stepper, const HwInterval *interval)
{
  const double absorbed = interval->totals.absorbed, before = passage->hazard;
  const double hazard = passage->hazard = -log1p (-MIN (absorbed, 1)) / interval->duration;

  if (isfinite (stepper->piece.to) || interval->steps < HW_MAX_INTERVAL_STEPS / 2
      || (absorbed > LEAST_ABSORBED && !(fabs (hazard - before) <= SAME_HAZARD * hazard))
      || hw_state_vector_distance (interval->start, stepper->pi) > SAME_SHAPE)
    return;

  const double mean = absorbed > LEAST_ABSORBED ? 1 / hazard : NAN;

  passage->first += passage->survival * mean;
  passage->second += passage->survival * mean * (stepper->time + mean);
  for (int i = 0; i < N_QUANTILES; i++)
    if (passage->survival > survival_at_quantile[i])
      passage->quantiles[i]->value =
          stepper->time + mean * log (passage->survival / survival_at_quantile[i]);
  passage->survival = 0;
}

gboolean
hw_clearing_solve (HwStateVector *start, const HwTraffic *traffic, double until,
                   HwClearing *clearing, HwJob *job, GError **error)
{
  const HwModel *model = &start->chain->rules.model;
  const gboolean may_never = hw_traffic_may_never_clear (traffic, model);
  const double end = !may_never && hw_stepper_check_work (start->chain, traffic, HW_LATEST, NULL)
                         ? INFINITY
                         : until;
  g_auto (HwStepper) stepper =
      hw_stepper_begin (hw_state_vector_ref (start), traffic, hw_clearing_mark (model), job);
  Passage passage = { 1, .quantiles = { &clearing->p50, &clearing->p95 } };
  g_autoptr (GError) failure = NULL;

  *clearing = (HwClearing){ 0 };
  if (start->numbers.first < hw_clearing_mark (model))
    return TRUE;

  clearing->p50.value = clearing->p95.value = NAN;
  while (passage.survival > LEFT_OUT && stepper.time < end)
    {
      g_auto (HwInterval) interval = { NULL };

      hw_stepper_next_piece (&stepper);
      if (!hw_stepper_advance (&stepper, end, &interval, &failure))
        break;
      add_interval (&passage, &stepper, &interval);
      if (passage.survival > LEFT_OUT && interval.duration > 0)
        try_exponential_tail (&passage, &stepper, &interval);
    }
  if (!hw_error_tolerate (&failure, error))
    return FALSE;

  if (passage.survival > LEFT_OUT)
    passage.first = may_never ? INFINITY : NAN;
  clearing->mean.value = passage.first;
  clearing->sd.value = isfinite (passage.first)
                           ? sqrt (MAX (0, 2 * passage.second - passage.first * passage.first))
                           : passage.first;
  return TRUE;
}
