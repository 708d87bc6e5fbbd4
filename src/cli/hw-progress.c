#include "cli/hw-progress.h"

#include <glib/gi18n.h>
#include <unistd.h>

#define INTERVAL (300 * G_TIME_SPAN_MILLISECOND)

static GThread *ticker;
static GAsyncQueue *stop_signal;

static gpointer
tick (gpointer job)
{
  gboolean shown = FALSE;

  for (; g_async_queue_timeout_pop (stop_signal, INTERVAL) == NULL; shown = TRUE)
    g_printerr ("\r%s %3.0f%%", _ ("Working…"), 100 * hw_job_progress (job));
  if (shown)
    g_printerr ("\r\033[K");
  return NULL;
}

void
hw_progress_start (const HwJob *job)
{
  if (!isatty (STDERR_FILENO))
    return;

  stop_signal = g_async_queue_new ();
  ticker = g_thread_try_new ("hw-progress", tick, (gpointer) job, NULL);
  if (ticker == NULL)
    g_async_queue_unref (stop_signal);
}

void
hw_progress_stop (void)
{
  if (ticker == NULL)
    return;

  g_async_queue_push (stop_signal, stop_signal);
  g_thread_join (g_steal_pointer (&ticker));
  g_async_queue_unref (stop_signal);
}
