/* Runs one kind of work on a GTask thread, a job at a time.
 *
 * Usually only the newest request waits, and a running job is cancelled for it once it takes long.
 * So results keep coming during a drag, they come in order, and the last request is always shown.
 *
 * A result may name the next request, which refines it. That runs only if no other waits, gives way
 * at once to any that comes, and never counts as slow.
 *
 * The signal "status" tells that hw_runner_is_slow() or hw_runner_get_progress() has changed. */

#pragma once

#include "base/hw-job.h"

/* A kind of memory that work keeps from one job to the next. The runner does not look inside. */
typedef struct
{
  gpointer (*create) (void);
  GDestroyNotify destroy;

  /* Before and after each job. See hw_runner_hold_after() for @does_least. */
  void (*begin_job) (gpointer workspace, gboolean does_least);
  void (*end_job) (gpointer workspace, gboolean has_failed);
} HwWorkspace;

typedef struct
{
  /* On the worker. It may use nothing but its arguments. */
  gpointer (*work) (gpointer request, gpointer workspace, HwJob *job, GError **error);

  /* On the main thread, with a borrowed result or else an error. Not called if cancelled. */
  void (*deliver) (gpointer owner, gpointer result, const GError *error);

  GDestroyNotify free_request;
  GDestroyNotify free_result;

  /* For work that must not be lost: every request is run, each after the one before has been
   * delivered. @prepare, which is nullable, may bring a request up to date just before that. */
  gboolean in_order;
  void (*prepare) (gpointer owner, gpointer request);

  /* Nullable; the work then gets NULL for its workspace. */
  const HwWorkspace *workspace;

  /* On the main thread, once @result has been delivered. Returns the request that refines it, or
   * NULL if it is final. Nullable. */
  gpointer (*next_request) (gpointer owner, gconstpointer result);
} HwWork;

#define HW_TYPE_RUNNER (hw_runner_get_type ())
G_DECLARE_FINAL_TYPE (HwRunner, hw_runner, HW, RUNNER, GObject)

/* @work is static. @owner is not referenced, and must call hw_runner_dismiss() before it goes. */
HwRunner *hw_runner_new (const HwWork *work, gpointer owner);

/* Cancels, and clears *@runner. Nothing is delivered afterwards. */
void hw_runner_dismiss (HwRunner **runner);

/* Takes @request. */
void hw_runner_submit (HwRunner *self, gpointer request);

void hw_runner_cancel (HwRunner *self);

/* Frees the workspace, unless the runner is busy. */
void hw_runner_forget (HwRunner *self);

gboolean hw_runner_is_busy (HwRunner *self);
gboolean hw_runner_is_slow (HwRunner *self);
double hw_runner_get_progress (HwRunner *self);

/* The time that a slow job has left, or NULL if that is not known. The caller frees it. */
char *hw_runner_describe_wait (HwRunner *self);

/* Whether any runner is busy. */
gboolean hw_runner_any_busy (void);

/* For tests, which must not depend on how long work takes. Whatever the clock says, the next
 * @n_jobs jobs count as quick, and do the least that a round of an HwEffort may. Any later one
 * counts as slow, and does not start until it is cancelled, counted in by another call, or
 * released. */
void hw_runner_hold_after (HwRunner *self, int n_jobs);
gboolean hw_runner_is_holding (HwRunner *self);
void hw_runner_release (HwRunner *self);

/* Also for tests. NULL before the first job. No job may be running, though one may be held. */
gpointer hw_runner_peek_workspace (HwRunner *self);
