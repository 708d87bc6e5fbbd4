/* The first-passage time out of an active level, in any model that is a Markov chain. Users know it
 * as a stay at that level; options and JSON call it a visit. */

#pragma once

#include "solve/stationary/hw-truncation.h"

/* Sets @moments for each level, in the model's unit of time. They are NaN under a fixed policy,
 * which never leaves its level. Fails if cancelled, or if a level is too large for these or for
 * hw_first_passage_new(). */
gboolean hw_first_passage_moments (const HwTruncation *truncation, HwMoments *moments, HwJob *job,
                                   GError **error);

/* The policy must not be a fixed one. NULL if the level is too large; the caller frees it. */
HwDistribution *hw_first_passage_new (const HwTruncation *truncation, int level);

/* The coefficient of variation of a phase-type time with the generator T, which begins with the
 * distribution α. The arguments are α · (−T)^−k · 1 for k = 0, 1 and 2, times any common factor.
 * The kth moment is k! times that (Neuts, 1981). */
static inline double
hw_first_passage_cv (HwWide zeroth, HwWide first, HwWide second)
{
  return sqrt (2 * hw_wide_ratio (hw_wide_mul (second, zeroth), hw_wide_mul (first, first)) - 1);
}
