/* The distributions of the sojourn and waiting times, by whichever method is quicker. */

#pragma once

#include "solve/tuned/hw-delay.h"

typedef struct
{
  double tolerance;
  double horizon; /* the results are needed, and right, only up to this time; may be infinite */
} HwPrecision;

/* Fails with HW_ERROR_TOO_LARGE if the work would take over a minute or so.
 * The caller frees the results; @waiting is nullable. */
gboolean hw_sojourn_solve (const HwSteady *steady, const HwDelay *delay, HwPrecision precision,
                           HwDistribution **sojourn, HwDistribution **waiting, HwJob *job,
                           GError **error);
