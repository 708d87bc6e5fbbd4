/* What the parts of a fit share. */

#pragma once

#include "log/fit/hw-fit.h"
#include "log/read/hw-arrival-bins.h"
#include "result/hw-solution.h"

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

/* These are in hw-fit-bursts.c. The first needs the steps, and a log of single arrivals. */
void hw_fit_bursts (HwFit *fit, const HwLog *log);
double hw_fit_dispersion_at (const HwFit *fit, double window);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwStepBins, hw_step_bins_clear)
