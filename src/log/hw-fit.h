/* What a log says about the model, and how well the model's assumptions suit it. */

#pragma once

#include "simulate/hw-replay.h"

#define HW_MAX_FIT_STEPS 96
#define HW_LONG_GAP 1800.0 /* seconds; no shorter one is taken for closed time */

/* In seconds. What the log lacks is NaN. The readings are estimates. A plain value. */
typedef struct
{
  double span; /* from the first arrival to the last, without closed time */
  HwReading lambda, arrival_cv, service_mean, service_cv;

  /* Each factor differs from the one before by more than chance. The first step is at 0. */
  int n_steps;
  HwTrafficStep steps[HW_MAX_FIT_STEPS];
  double factor_errors[HW_MAX_FIT_STEPS];

  gboolean is_bursty; /* more than a Poisson stream that follows those steps */
  gboolean is_smooth;
  double tied;      /* the share of the gaps that are 0 */
  gsize n_breaks;   /* gaps that were left out */
  gsize n_silences; /* gaps that count, but look like closed time */
  double shortest_silence;
  double misfit; /* the most by which the service times' CDF differs from the fitted one, less what
                    chance explains */
} HwFit;

HwFit hw_fit (const HwRecord *record);

/* The nearest that a model allows. */
double hw_fit_allowed_cv (double cv);

/* The highest factor. */
double hw_fit_peak (const HwFit *fit);
