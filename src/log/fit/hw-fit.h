/* What a log says about the model, and how well the model's assumptions suit it. */

#pragma once

#include "log/read/hw-log.h"

#define HW_MAX_FIT_STEPS 288
#define HW_MAX_WINDOWS 20
#define HW_LONG_GAP 1800.0 /* seconds; no shorter one looks like closed time */

/* The index of dispersion for counts: their variance over their mean, in windows of one length. It
 * is of what the steps leave unexplained, at the mean rate. */
typedef struct
{
  double window;
  HwReading logged;
  double fitted;
} HwDispersion;

/* An estimate whose 95% interval is far from symmetric. */
typedef struct
{
  double value, low, high;
} HwAsymmetricEstimate;

/* In seconds. What the log lacks is NaN. The readings are estimates. A plain value. */
typedef struct
{
  double arrivals, served;
  double span; /* from the first arrival to the last, or of all intervals; without closed time */
  HwReading lambda, arrival_cv, service_mean, service_cv, patience;
  double n_gave_up; /* after a wait that is logged */

  /* The first step is at 0. They follow the open time, or else a day or a week, in which closed
   * hours have the factor 0. */
  double period; /* or 0 */
  HwClock clock; /* at their time 0 */
  int n_steps;
  HwTrafficStep steps[HW_MAX_FIT_STEPS];
  double factor_errors[HW_MAX_FIT_STEPS];
  gboolean drifts; /* by more than chance, while it is open */

  /* Of a log that is folded: the factor of its busiest hour, when that began, and whether the cycle
   * is far from explaining it. */
  double busiest_factor;
  HwClock busiest_hour;
  gboolean has_surge;

  gboolean has_bursts;
  HwAsymmetricEstimate burst_factor, burst_share, burst_time;
  int n_windows;
  HwDispersion dispersion[HW_MAX_WINDOWS];

  gboolean is_bursty; /* its gaps vary more than in a Poisson stream that follows the steps */
  gboolean is_smooth;
  double tied;      /* the share of the gaps that are 0 */
  gsize n_breaks;   /* gaps that were left out */
  gsize n_silences; /* gaps that count, but look like closed time */
  double shortest_silence;
  double misfit; /* the most by which the service times' CDF differs from the fitted one, less what
                    chance explains */
} HwFit;

HwFit hw_fit (const HwLog *log);

/* The nearest that a model allows. */
double hw_fit_allowed_cv (double cv);

/* The step that holds a @time of the cycle, or else of the open time. */
int hw_fit_step_at (const HwFit *fit, double time);

/* The highest factor. */
double hw_fit_peak (const HwFit *fit);

/* The time at which the last step ends. */
static inline double
hw_fit_end (const HwFit *fit)
{
  return fit->period > 0 ? fit->period : fit->span;
}

static inline gboolean
hw_fit_misses_shape (const HwFit *fit)
{
  return fit->misfit > 0.1;
}
