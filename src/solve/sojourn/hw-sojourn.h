/* The distributions of the sojourn and the wait: the door to this folder.
 *
 * Both are times to absorption of a tagged customer's Markov chain (hw-tagged-chain.h). They are
 * found by uniformisation (hw-uniformisation.h), or, with one server and where that is quicker, by
 * inverting their Laplace transforms (hw-transform-inversion.h). Each result names its algorithm.
 *
 * The caller frees the results. @waiting may be NULL. Both functions fail if cancelled, and with
 * HW_ERROR_TOO_LARGE. */

#pragma once

#include "result/hw-distribution.h"
#include "solve/stationary/hw-birth-death.h"
#include "solve/stationary/hw-truncation.h"

typedef struct
{
  double tolerance;
  double horizon; /* the results are needed, and right, only up to this time; may be infinite */
} HwPrecision;

/* For a plain model. It gives up only beyond a minute or so. With a horizon, @waiting must be NULL;
 * and only with @waiting do the results get moments. */
gboolean hw_sojourn_solve_plain (const HwBirthDeath *stationary, HwPrecision precision,
                                 HwDistribution **sojourn, HwDistribution **waiting, HwJob *job,
                                 GError **error);

/* For any other. It gives up beyond a few seconds, since simulation can take over. The results are
 * right up to the time @horizon; their moments only if that is infinite. */
gboolean hw_sojourn_solve_general (const HwTruncation *stationary, const HwRequest *request,
                                   double horizon, HwDistribution **sojourn,
                                   HwDistribution **waiting, HwJob *job, GError **error);
