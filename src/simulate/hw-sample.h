/* The times that a run has seen, counted in fine bins for each of its batches; and the distribution
 * that they estimate. Reference counted. */

#pragma once

#include "simulate/hw-batches.h"

typedef struct HwTimeSample HwTimeSample;

/* @rate sets the scale: it holds times from 10⁻¹¹ to 10⁸ times its inverse. */
HwTimeSample *hw_time_sample_new (double rate);
void hw_time_sample_unref (HwTimeSample *self);

/* A @time that is NaN was censored: the customer gave up before it had ended. */
void hw_time_sample_add (HwTimeSample *self, int batch, double time);

/* Adds all of @other, which has the same rate. */
void hw_time_sample_merge (HwTimeSample *self, const HwTimeSample *other);

/* Ends the adding. From then on it is immutable, and the functions below may be called. */
void hw_time_sample_close (HwTimeSample *self, const HwWeights *weights);

/* Without the batch @omitted, which may be −1. NaN if that leaves nothing. */
HwMoments hw_time_sample_moments (const HwTimeSample *self, int omitted);
double hw_time_sample_atom (const HwTimeSample *self, int omitted);
double hw_time_sample_censored (const HwTimeSample *self, int omitted); /* a share of all */

/* The caller frees it. NULL if there are too few times for one. */
HwDistribution *hw_time_sample_distribution (HwTimeSample *self);
