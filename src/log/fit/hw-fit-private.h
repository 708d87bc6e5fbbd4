/* What the parts of a fit share. */

#pragma once

#include "log/fit/hw-fit.h"
#include "log/read/hw-arrival-bins.h"

#define HW_Z 1.96

/* 97.5% of Student's t: by the first terms of its expansion, where those are good. */
static inline double
hw_student_t (double freedom)
{
  return freedom < 2   ? 12.71
         : freedom < 3 ? 4.303
                       : HW_Z + (2.372 + (2.823 + 2.556 / freedom) / freedom) / freedom;
}

/* The bins from which steps are made. */
typedef struct
{
  HwBins *open;
  HwBins *local; /* NULL if the log is too short to be folded */
} HwStepBins;

/* These need the span and the rate. They are in hw-fit-traffic.c. */
HwStepBins hw_step_bins (const HwFit *fit, const HwLog *log);
void hw_step_bins_clear (HwStepBins *bins);

/* Counts vary @dispersion times as much as those of a Poisson stream. */
void hw_fit_traffic (HwFit *fit, const HwLog *log, const HwStepBins *bins, double dispersion);

/* The step that holds a @time of the bins. */
int hw_fit_step_at (const HwFit *fit, double time);

/* These are in hw-fit-bursts.c. The first needs the steps, and a log of single arrivals. */
void hw_fit_bursts (HwFit *fit, const HwLog *log);
double hw_fit_dispersion_at (const HwFit *fit, double window);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwStepBins, hw_step_bins_clear)
