/* The times that a run has seen, counted in fine bins for each of its batches; and the distribution
 * that they estimate. Reference counted. */

#pragma once

#include "result/hw-solution.h"

typedef struct HwTimeSample HwTimeSample;

/* @rate sets the scale: it holds times from 10⁻¹¹ to 10⁸ times its inverse. */
HwTimeSample *hw_time_sample_new (double rate);
void hw_time_sample_unref (HwTimeSample *self);

/* A @time that is NaN was censored: the customer gave up before it had ended. */
void hw_time_sample_add (HwTimeSample *self, int batch, double time);

/* Ends the adding. From then on it is immutable, and the functions below may be called. */
void hw_time_sample_close (HwTimeSample *self);

/* Without the batch @omitted, which may be −1. NaN if that leaves nothing. */
HwMoments hw_time_sample_moments (const HwTimeSample *self, int omitted);
double hw_time_sample_atom (const HwTimeSample *self, int omitted);
double hw_time_sample_censored (const HwTimeSample *self, int omitted); /* a share of all */

/* The caller frees it. NULL if there are too few times for one. */
HwDistribution *hw_time_sample_distribution (HwTimeSample *self);

/* Σ @parts / Σ @wholes, with an interval from how they differ between the HW_N_REPLICAS batches. */
HwReading hw_batch_ratio (const double *parts, const double *wholes);
