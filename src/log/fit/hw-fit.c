#include "log/fit/hw-fit.h"

#include <math.h>

#include "log/fit/hw-fit-private.h"
#include "model/hw-phases.h"

/* Steps and bursts are fitted in turn, until the dispersion grows by less than this. */
#define MOST_TURNS 6
#define SETTLED 1.1

/* Of those who were served and of the others, such a share must have a wait. */
#define LEAST_WAITS 0.9

#define N_CHECKS 64 /* of the service times' CDF, up to four means */

/* Sums of the powers of values about their mean. */
typedef struct
{
  double mean, count, powers[3];
} Moments;

static inline void
add_value (Moments *moments, double value)
{
  const double deviation = value - moments->mean, square = deviation * deviation;

  moments->count++;
  moments->powers[0] += square;
  moments->powers[1] += square * deviation;
  moments->powers[2] += square * square;
}

static double
cv_of (const Moments *moments)
{
  return moments->count > 1 && moments->mean > 0
             ? sqrt (moments->powers[0] / (moments->count - 1)) / moments->mean
             : NAN;
}

/* For a deviation that is itself estimated. */
static double
margin_of (const Moments *moments, double deviation)
{
  return moments->count < 4 ? NAN
                            : hw_student_t (moments->count - 1) * deviation / sqrt (moments->count);
}

/* Its interval is by the delta method. */
static HwReading
estimate_cv (const Moments *moments)
{
  const double cv = cv_of (moments), variance = moments->powers[0] / moments->count;
  const double kurtosis = moments->powers[2] / moments->count / (variance * variance),
               skew = moments->powers[1] / moments->count / (variance * moments->mean);

  if (cv < 1e-9)
    return (HwReading){ 0 };
  return (HwReading){ cv,
                      margin_of (moments, cv * sqrt (MAX (0, (kurtosis - 1) / 4 + cv * cv - skew))),
                      0, !isnan (cv) };
}

/* The one before the customer at @index; NaN if that is closed time. */
static inline double
gap_at (const HwRecord *record, gsize index)
{
  const double gap = record->customers[index].arrival - record->customers[index - 1].arrival;

  return gap > record->closed_after ? NAN : gap;
}

/* The CV of the gaps, each in units of the mean gap at its time. */
static double
local_cv (const HwFit *fit, const HwRecord *record)
{
  Moments moments = { 1 / fit->lambda.value };
  double time = 0;
  int step = 0;

  for (gsize i = 1; i < record->count; i++)
    if (!isnan (gap_at (record, i)))
      {
        const double end = time + gap_at (record, i);
        double amount = 0;

        while (step + 1 < fit->n_steps && fit->steps[step + 1].time < end)
          {
            amount += fit->steps[step].factor * (fit->steps[step + 1].time - time);
            time = fit->steps[++step].time;
          }
        add_value (&moments, amount + fit->steps[step].factor * (end - time));
        time = end;
      }
  return cv_of (&moments);
}

/* Steps that follow bursts hide them, so each turn allows for the bursts that the last has shown.
 */
static void
fit_steps_and_bursts (HwFit *fit, const HwLog *log, double n_gaps)
{
  g_auto (HwStepBins) bins = hw_step_bins (fit, log);
  double dispersion = 1;

  hw_fit_traffic (fit, log, &bins, dispersion);

  /* A Poisson stream's CV is within 1/√n of 1. */
  const double excess = fit->period > 0 ? 0 : local_cv (fit, &log->record) - 1,
               chance = 3.5 / sqrt (n_gaps);

  fit->is_bursty = excess > MAX (0.1, chance);
  fit->is_smooth = -excess > MAX (0.2, chance) && fit->n_steps == 1;
  dispersion = fit->is_bursty ? pow (1 + excess, 2) : 1;
  for (int turn = 0; turn < MOST_TURNS; turn++)
    {
      if (dispersion > 1)
        hw_fit_traffic (fit, log, &bins, dispersion);
      hw_fit_bursts (fit, log);

      const double next =
          hw_fit_dispersion_at (fit, 4 * (fit->period > 0 ? HW_CYCLE_BIN : bins.open->width));

      if (next < SETTLED * dispersion)
        break;
      dispersion = next;
    }
  if (fit->has_bursts)
    fit->lambda.error =
        MAX (fit->lambda.error,
             HW_Z * fit->lambda.value * sqrt (hw_fit_dispersion_at (fit, fit->span) / n_gaps));
}

static void
note_gap (HwFit *fit, double gap, double mean)
{
  if (gap > HW_LONG_GAP && gap > 25 * mean)
    fit->shortest_silence = fit->n_silences++ == 0 ? gap : MIN (gap, fit->shortest_silence);
}

static void
fit_arrivals (HwFit *fit, const HwLog *log)
{
  const HwRecord *record = &log->record;
  fit->span = record->customers[record->count - 1].arrival;
  for (gsize i = 1; i < record->count && isfinite (record->closed_after); i++)
    if (isnan (gap_at (record, i)))
      {
        fit->span -= record->customers[i].arrival - record->customers[i - 1].arrival;
        fit->n_breaks++;
      }

  const double n_gaps = (double) (record->count - 1 - fit->n_breaks);
  Moments gaps = { fit->span / n_gaps };
  gsize n_ties = 0;

  if (n_gaps == 0
      || !(fit->span > 1e-12 * record->customers[record->count - 1].arrival
           && isfinite (1 / gaps.mean)))
    {
      fit->span = 0;
      return;
    }
  for (gsize i = 1; i < record->count; i++)
    {
      const double gap = gap_at (record, i);

      if (!isnan (gap))
        add_value (&gaps, gap);
      n_ties += gap == 0;
      note_gap (fit, gap, gaps.mean);
    }

  fit->lambda = (HwReading){ 1 / gaps.mean, margin_of (&gaps, cv_of (&gaps) / gaps.mean), 0, TRUE };
  fit->arrival_cv = estimate_cv (&gaps);
  fit->tied = (double) n_ties / n_gaps;
  fit_steps_and_bursts (fit, log, n_gaps);
}

/* The intervals take arrivals to be Poisson, and service times to have a CV of 1. */
static void
fit_counts (HwFit *fit, const HwLog *log)
{
  const HwRecord *record = &log->record;
  const HwCounted *end = record->intervals + record->n_intervals;
  double silence = 0;

  fit->span = 0;
  for (const HwCounted *at = record->intervals; at < end; at++)
    {
      fit->span += at->to - at->from;
      fit->arrivals += at->count;
      fit->served += at->served;
      silence = at->count == 0 ? silence + at->to - at->from : 0;
      if (silence > 0 && (at + 1 == end || at[1].count > 0))
        note_gap (fit, silence, hw_record_end (record) / (double) record->count);
      fit->n_breaks += at > record->intervals && at->from > at[-1].to;
    }
  if (record->has_services)
    fit->service_mean = (HwReading){ record->mean_service,
                                     HW_Z * record->mean_service / sqrt (fit->served), 0, TRUE };
  if (!(fit->span > 1e-9))
    {
      fit->span = 0;
      return;
    }
  fit->lambda =
      (HwReading){ fit->arrivals / fit->span, HW_Z * sqrt (fit->arrivals) / fit->span, 0, TRUE };

  g_auto (HwStepBins) bins = hw_step_bins (fit, log);

  hw_fit_traffic (fit, log, &bins, 1);
}

double
hw_fit_allowed_cv (double cv)
{
  return isnan (cv) ? 1 : cv < HW_MIN_CV / 2 ? 0 : CLAMP (cv, HW_MIN_CV, HW_MAX_CV);
}

static void
fit_services (HwFit *fit, const HwRecord *record)
{
  const double count = fit->served;
  const double checks_per_second = N_CHECKS / (4 * record->mean_service);
  Moments times = { record->mean_service };
  double counts[N_CHECKS + 1] = { 0 }, below = 0;

  for (gsize i = 0; i < record->count && times.mean > 0; i++)
    if (!isnan (record->customers[i].service))
      {
        add_value (&times, record->customers[i].service);
        counts[(int) MIN (N_CHECKS, record->customers[i].service * checks_per_second)]++;
      }
  fit->service_cv = estimate_cv (&times);
  fit->service_mean = (HwReading){ times.mean, margin_of (&times, cv_of (&times) * times.mean), 0,
                                   fit->service_cv.value != 0 };
  if (!fit->service_mean.estimated)
    fit->service_mean.error = 0;

  const HwPhases shape = hw_phases (hw_fit_allowed_cv (fit->service_cv.value));

  for (int i = 0; i < N_CHECKS && shape.kind != HW_PHASES_NONE && times.mean > 0; i++)
    {
      below += counts[i] / count;
      fit->misfit =
          MAX (fit->misfit, fabs (1 - below - hw_phases_tail (&shape, 4.0 * (i + 1) / N_CHECKS))
                                - 1.4 / sqrt (count));
    }
}

/* The maximum-likelihood estimate for exponential patience, with the waits of those who were served
 * as censored: all the time in the queue, over the number who gave up. */
static void
fit_patience (HwFit *fit, const HwLog *log)
{
  const HwWaits *served = &log->served_waits, *others = &log->unserved_waits;

  if (others->n_waited == 0 || served->count < LEAST_WAITS * fit->served
      || others->count < LEAST_WAITS * (double) log->record.n_unserved)
    return;

  const double mean = (served->total + others->total) / others->n_waited;

  fit->n_gave_up = others->n_waited;
  fit->patience = (HwReading){ mean, mean * expm1 (HW_Z / sqrt (others->n_waited)), 0, TRUE };
}

HwFit
hw_fit (const HwLog *log)
{
  const HwRecord *record = &log->record;
  HwFit fit = { .span = NAN, { NAN }, { NAN }, { NAN }, { NAN }, { NAN } };

  if (record->customers == NULL)
    {
      fit_counts (&fit, log);
      return fit;
    }
  fit.arrivals = record->has_arrivals ? (double) record->count : 0;
  fit.served = (double) (record->count - record->n_unserved);
  if (record->has_arrivals)
    fit_arrivals (&fit, log);
  if (record->has_services)
    {
      fit_services (&fit, record);
      fit_patience (&fit, log);
    }
  return fit;
}
