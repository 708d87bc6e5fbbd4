/* The time to clear a backlog: the walk of its course, with an absorbing floor. */

#pragma once

#include "solve/transient/hw-cloud.h"

/* What may never clear, or would take too much work, is followed only up to @until. Fails only if
 * cancelled. */
gboolean hw_clearing_solve (HwCloud *start, const HwTraffic *traffic, double until,
                            HwClearing *clearing, HwJob *job, GError **error);
