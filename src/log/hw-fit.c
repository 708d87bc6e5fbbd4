#include "log/hw-fit.h"

#include <math.h>

#include "model/hw-phases.h"

#define Z 1.96
#define PER_BIN 40  /* arrivals on average, at least */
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

/* For a deviation that is itself estimated: Student's t by the first terms of its expansion. */
static double
margin_of (const Moments *moments, double deviation)
{
  const double freedom = moments->count - 1;

  return freedom < 3
             ? NAN
             : (Z + 2.372 / freedom + 2.823 / (freedom * freedom) + 2.556 / pow (freedom, 3))
                   * deviation / sqrt (moments->count);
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

typedef struct
{
  double from, length, count;
} Bin;

static double
log_likelihood (double count, double length)
{
  return count > 0 ? count * log (count / length) : 0;
}

/* Twice the log of the likelihood ratio of two rates against one. */
static double
evidence (const Bin *pair)
{
  return 2
         * (log_likelihood (pair[0].count, pair[0].length)
            + log_likelihood (pair[1].count, pair[1].length)
            - log_likelihood (pair[0].count + pair[1].count, pair[0].length + pair[1].length));
}

/* Merges the most similar neighbours, until all differ by more than the best of so many chances. */
static int
merge_bins (Bin *bins, int count, double dispersion)
{
  const double least = dispersion * (2 * log (count) + 8);

  while (count > 1)
    {
      int weakest = 0;

      for (int i = 1; i + 1 < count; i++)
        weakest = evidence (bins + i) < evidence (bins + weakest) ? i : weakest;
      if (evidence (bins + weakest) > least)
        break;
      bins[weakest].length += bins[weakest + 1].length;
      bins[weakest].count += bins[weakest + 1].count;
      count--;
      for (int i = weakest + 1; i < count; i++)
        bins[i] = bins[i + 1];
    }
  return count;
}

/* Counts vary @dispersion times as much as those of a Poisson stream. */
static void
fit_traffic (HwFit *fit, const HwRecord *record, double n_gaps, double dispersion)
{
  const int n_bins = (int) CLAMP (n_gaps / PER_BIN, 1, HW_MAX_FIT_STEPS);
  const double width = fit->span / n_bins;
  Bin bins[HW_MAX_FIT_STEPS] = { { 0 } };
  double time = 0;

  for (int i = 0; i < n_bins; i++)
    bins[i] = (Bin){ i * width, width, 0 };
  for (gsize i = 1; i < record->count; i++)
    if (!isnan (gap_at (record, i)))
      {
        time += gap_at (record, i);
        bins[(int) MIN (time / width, n_bins - 1)].count++;
      }

  fit->n_steps = merge_bins (bins, n_bins, dispersion);
  for (int i = 0; i < fit->n_steps; i++)
    {
      const double expected = fit->lambda.value * bins[i].length;

      fit->steps[i] =
          (HwTrafficStep){ bins[i].from, fit->n_steps > 1 ? bins[i].count / expected : 1 };
      fit->factor_errors[i] = Z * sqrt (dispersion * MAX (bins[i].count, 2.4)) / expected;
    }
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

static void
fit_arrivals (HwFit *fit, const HwRecord *record)
{
  fit->span = record->customers[record->count - 1].arrival;
  for (gsize i = 1; i < record->count; i++)
    if (isnan (gap_at (record, i)))
      {
        fit->span -= record->customers[i].arrival - record->customers[i - 1].arrival;
        fit->n_breaks++;
      }

  const double n_gaps = (double) (record->count - 1 - fit->n_breaks);
  Moments gaps = { fit->span / n_gaps };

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
      fit->tied += (gap == 0) / n_gaps;
      if (gap > HW_LONG_GAP && gap > 25 * gaps.mean)
        fit->shortest_silence = fit->n_silences++ == 0 ? gap : MIN (gap, fit->shortest_silence);
    }

  fit->lambda = (HwReading){ 1 / gaps.mean, margin_of (&gaps, cv_of (&gaps) / gaps.mean), 0, TRUE };
  fit->arrival_cv = estimate_cv (&gaps);
  fit_traffic (fit, record, n_gaps, 1);

  /* A Poisson stream's CV is within 1/√n of 1. */
  const double excess = local_cv (fit, record) - 1, chance = 3.5 / sqrt (n_gaps);

  fit->is_bursty = excess > MAX (0.1, chance);
  fit->is_smooth = -excess > MAX (0.2, chance) && fit->n_steps == 1;
  if (fit->is_bursty)
    fit_traffic (fit, record, n_gaps, pow (1 + excess, 2));
}

double
hw_fit_allowed_cv (double cv)
{
  return isnan (cv) ? 1 : cv < HW_MIN_CV / 2 ? 0 : CLAMP (cv, HW_MIN_CV, HW_MAX_CV);
}

static void
fit_services (HwFit *fit, const HwRecord *record)
{
  const double count = (double) record->count;
  Moments times = { 0 };
  double counts[N_CHECKS + 1] = { 0 }, below = 0;

  for (gsize i = 0; i < record->count; i++)
    times.mean += record->customers[i].service;
  times.mean /= count;
  for (gsize i = 0; i < record->count && times.mean > 0; i++)
    {
      add_value (&times, record->customers[i].service);
      counts[(int) MIN (N_CHECKS, record->customers[i].service / times.mean * N_CHECKS / 4)]++;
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

HwFit
hw_fit (const HwRecord *record)
{
  HwFit fit = { NAN, { NAN }, { NAN }, { NAN }, { NAN } };

  if (record->has_arrivals)
    fit_arrivals (&fit, record);
  if (record->has_services)
    fit_services (&fit, record);
  return fit;
}

double
hw_fit_peak (const HwFit *fit)
{
  double peak = 0;

  for (int i = 0; i < fit->n_steps; i++)
    peak = MAX (peak, fit->steps[i].factor);
  return peak;
}
