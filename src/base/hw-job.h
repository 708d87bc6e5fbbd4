/* Cancellation and progress of long work, and a loop over all cores. Every function that takes a
 * job accepts NULL. */

#pragma once

#include <gio/gio.h>

typedef struct
{
  GCancellable *cancellable; /* borrowed; nullable */
  int permille;              /* atomic */
} HwJob;

/* Returns FALSE, with G_IO_ERROR_CANCELLED, if the work should stop. */
gboolean hw_job_report (HwJob *job, double fraction, GError **error);

/* From 0 to 1. Any thread may ask. */
double hw_job_progress (const HwJob *job);

/* Returns FALSE to end the loop: with an error if it failed, without if no more is needed.
 * @part is cancelled with the loop, but keeps its progress to itself. */
typedef gboolean (*HwJobFunc) (gsize index, gpointer data, HwJob *part, GError **error);

/* Calls @func for 0 … @count − 1 on all cores. Indices start in order, and one that has started
 * always finishes, so when index i ends the loop, all those before it have run. */
gboolean hw_job_for_each (HwJob *job, gsize count, HwJobFunc func, gpointer data, GError **error);
