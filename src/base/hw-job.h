/* Cancellation and progress of long work, and a loop over all cores. Every function that takes a
 * job accepts NULL. */

#pragma once

#include <gio/gio.h>

typedef struct
{
  GCancellable *cancellable; /* borrowed; nullable */
  int permille;              /* atomic */
  int seconds_left;          /* atomic; 0 if it is not known */
} HwJob;

/* Returns FALSE, with G_IO_ERROR_CANCELLED, if the work should stop. */
gboolean hw_job_report (HwJob *job, double fraction, GError **error);

/* From 0 to 1. Any thread may ask. */
double hw_job_progress (const HwJob *job);

void hw_job_forecast (HwJob *job, double seconds_left);

/* The seconds left to tell a user who has been @told others, or 0. Estimates waver, so the forecast
 * waits for them to come down, and rises only if it has proved far too short. */
double hw_forecast_revise (double told, double estimate);

/* 0 if that is not known. Any thread may ask. */
double hw_job_seconds_left (const HwJob *job);

/* A job that is cancelled with @job, but keeps its progress to itself. */
HwJob hw_job_part (const HwJob *job);

/* Since a monotonic time. */
double hw_seconds_since (gint64 time);

/* Returns FALSE to end the loop: with an error if it failed, without if no more is needed. */
typedef gboolean (*HwJobFunc) (gsize index, gpointer data, HwJob *part, GError **error);

/* Calls @func for 0 … @count − 1 on all cores. Indices start in order, and one that has started
 * always finishes, so when index i ends the loop, all those before it have run.
 *
 * All loops share one pool of threads, and may be nested. While the pool is busy, the caller runs
 * the indices by itself, so one index must never wait for a later one. */
gboolean hw_job_for_each (HwJob *job, gsize count, HwJobFunc func, gpointer data, GError **error);

/* The same, but an index that finishes after the monotonic time @deadline ends the loop. */
gboolean hw_job_for_each_until (HwJob *job, gint64 deadline, gsize count, HwJobFunc func,
                                gpointer data, GError **error);
