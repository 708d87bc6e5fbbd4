/* The time to clear a backlog: the first passage of N below hw_clearing_mark(). */

#pragma once

#include "solve/transient/hw-state-vector.h"

/* From π(0) = @start. What may never clear, or would take too much work, is followed only up to the
 * time @until. Fails only if cancelled. */
gboolean hw_clearing_solve (HwStateVector *start, const HwTraffic *traffic, double until,
                            HwClearing *clearing, HwJob *job, GError **error);
