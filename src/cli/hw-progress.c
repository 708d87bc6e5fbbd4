#include "cli/hw-progress.h"

#include <glib/gi18n.h>
#include <signal.h>
#include <unistd.h>

#include "base/hw-number.h"

#define INTERVAL (300 * G_TIME_SPAN_MILLISECOND)
#define TICKS_TO_SETTLE 7   /* before a forecast is worth telling */
#define FAR_OFF 5           /* times */
#define WORTH_ANNOUNCING 20 /* seconds */

static GThread *ticker;
static GAsyncQueue *stop_signal;
static GCancellable *interruption;
static gint is_interrupted;

/* Long work is announced, also to a script's log; and again if that forecast was far off. @expected
 * is what is left of it. Returns what is expected now. */
static double
announce (const HwJob *job, double left, double expected)
{
  g_autofree char *duration = hw_duration_text (left);

  if (left == 0 || MAX (left, expected) < WORTH_ANNOUNCING
      || (left < FAR_OFF * expected && expected < FAR_OFF * left))
    return expected;
  hw_note (hw_job_seconds_left (job) > 0
               ? _ ("this may take about %s; a lower --max-upper is much quicker")
               : _ ("this may take about %s"),
           duration);
  return left;
}

static gpointer
tick (gpointer job)
{
  const gboolean is_terminal = isatty (STDERR_FILENO);
  gboolean is_shown = FALSE;
  double expected = 0, left = 0, reached = 0;

  for (int ticks = 1, began = 0; g_async_queue_timeout_pop (stop_signal, INTERVAL) == NULL; ticks++)
    {
      const double seconds = (double) INTERVAL / G_USEC_PER_SEC, progress = hw_job_progress (job);

      /* Work without a forecast of its own goes on at the pace that it has had since it began. */
      began = progress < reached || progress == 0 ? ticks : began;
      reached = progress;
      left = hw_job_seconds_left (job) > 0 ? hw_job_seconds_left (job)
             : ticks - began >= TICKS_TO_SETTLE && progress > 0
                 ? hw_forecast_revise (left, (ticks - began) * seconds * (1 - progress) / progress)
                 : 0;

      g_autofree char *wait = hw_describe_wait (left);

      if (hw_progress_is_interrupted ())
        g_cancellable_cancel (g_atomic_pointer_get (&interruption));
      expected -= seconds;
      if (ticks >= TICKS_TO_SETTLE)
        expected = announce (job, left, expected);
      is_shown = is_terminal;
      if (is_shown)
        g_printerr ("\r%s %3.0f%%  %s\033[K", _ ("Working…"), 100 * progress,
                    wait != NULL ? wait : "");
    }
  if (is_shown)
    g_printerr ("\r\033[K");
  return NULL;
}

void
hw_progress_start (const HwJob *job)
{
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

static void
on_interrupt (int number)
{
  g_atomic_int_set (&is_interrupted, TRUE);
}

GCancellable *
hw_progress_catch_interrupt (void)
{
  g_atomic_pointer_set (&interruption, g_cancellable_new ());
  sigaction (
      SIGINT,
      &(struct sigaction){ .sa_handler = on_interrupt, .sa_flags = SA_RESTART | SA_RESETHAND },
      NULL);
  return interruption;
}

gboolean
hw_progress_is_interrupted (void)
{
  return g_atomic_int_get (&is_interrupted);
}

void
hw_note (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *note = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_printerr ("%s%s: %s\n", isatty (STDERR_FILENO) ? "\r\033[K" : "", g_get_prgname (), note);
}
