/* A percentage on stderr, if that is a terminal and the work takes long. */

#pragma once

#include "base/hw-job.h"

void hw_progress_start (const HwJob *job);

/* Erases it. Call this before printing; it may be called again. */
void hw_progress_stop (void);

/* From now on, the first Ctrl+C does not end the program, but soon cancels what this returns. */
GCancellable *hw_progress_catch_interrupt (void);
gboolean hw_progress_is_interrupted (void);

/* A line on stderr that is not an error. It takes the place of the percentage. */
void hw_note (const char *format, ...) G_GNUC_PRINTF (1, 2);
