/* A path of any length, thinned to at most three points in each slice of time.
 *
 * A slice with more holds the state in which it began, but for its peak, which keeps its own time
 * and length. That state is seen at a time chosen blindly, so each level gets its true share. */

#pragma once

#include "simulate/hw-run.h"

typedef struct HwTrace HwTrace;

/* The path starts empty, at the normal level. */
HwTrace *hw_trace_new (double from, double to, int n_slices);
void hw_trace_free (HwTrace *self);

/* In order of time. */
void hw_trace_add (HwTrace *self, HwPathPoint point);

/* An array of HwPathPoint, which the caller unrefs. */
GArray *hw_trace_finish (HwTrace *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTrace, hw_trace_free)
