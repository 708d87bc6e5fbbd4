/* The distributions of the sojourn and waiting times, by whichever method is quicker. */

#pragma once

#include "result/hw-distribution.h"
#include "solve/stationary/hw-steady.h"

typedef struct
{
  double tolerance;
  double horizon; /* the results are needed, and right, only up to this time; may be infinite */
} HwPrecision;

/* Fails with HW_ERROR_TOO_LARGE if the work would take over a minute or so.
 * The caller frees the results; @waiting is nullable, and must be NULL with a horizon. Only with it
 * do they get moments. */
gboolean hw_sojourn_solve (const HwSteady *steady, HwPrecision precision, HwDistribution **sojourn,
                           HwDistribution **waiting, HwJob *job, GError **error);
