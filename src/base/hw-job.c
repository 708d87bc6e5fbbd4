#include "base/hw-job.h"

#include <math.h>

/* An estimate is far above a forecast if it is beyond both of these, taken together. */
#define FAR_OFF 3
#define FAR_OFF_SECONDS 5

typedef struct
{
  HwJob *job;
  HwJobFunc func;
  gpointer data;
  gint64 deadline;
  int count;
  int next;  /* atomic */
  int ended; /* atomic */
} Loop;

gboolean
hw_job_report (HwJob *job, double fraction, GError **error)
{
  if (job == NULL)
    return TRUE;

  g_atomic_int_set (&job->permille, (int) (1000 * CLAMP (fraction, 0, 1)));
  return !g_cancellable_set_error_if_cancelled (job->cancellable, error);
}

double
hw_job_progress (const HwJob *job)
{
  return g_atomic_int_get (&job->permille) / 1000.0;
}

void
hw_job_forecast (HwJob *job, double seconds_left)
{
  if (job != NULL)
    g_atomic_int_set (&job->seconds_left, (int) MIN (ceil (seconds_left), G_MAXINT));
}

double
hw_forecast_revise (double told, double estimate)
{
  return told == 0 || estimate > FAR_OFF * told + FAR_OFF_SECONDS ? estimate : MIN (told, estimate);
}

double
hw_job_seconds_left (const HwJob *job)
{
  return g_atomic_int_get (&job->seconds_left);
}

HwJob
hw_job_part (const HwJob *job)
{
  return (HwJob){ .cancellable = job != NULL ? job->cancellable : NULL };
}

double
hw_seconds_since (gint64 time)
{
  return (double) (g_get_monotonic_time () - time) / G_USEC_PER_SEC;
}

/* Returns the error that ended this thread's share of the loop, if any. */
static gpointer
take_indices (gpointer data)
{
  Loop *loop = data;
  HwJob part = hw_job_part (loop->job);
  GError *error = NULL;

  while (!g_atomic_int_get (&loop->ended))
    {
      const int index = g_atomic_int_add (&loop->next, 1);

      if (index >= loop->count)
        break;
      if (!hw_job_report (loop->job, (double) index / loop->count, &error)
          || !loop->func ((gsize) index, loop->data, &part, &error)
          || (loop->deadline < G_MAXINT64 && g_get_monotonic_time () > loop->deadline))
        g_atomic_int_set (&loop->ended, TRUE);
    }
  return error;
}

gboolean
hw_job_for_each (HwJob *job, gsize count, HwJobFunc func, gpointer data, GError **error)
{
  return hw_job_for_each_until (job, G_MAXINT64, count, func, data, error);
}

gboolean
hw_job_for_each_until (HwJob *job, gint64 deadline, gsize count, HwJobFunc func, gpointer data,
                       GError **error)
{
  g_return_val_if_fail (count < G_MAXINT / 2, FALSE);

  Loop loop = {
    .job = job, .func = func, .data = data, .deadline = deadline, .count = (int) count
  };
  g_autoptr (GPtrArray) helpers = g_ptr_array_new ();

  for (gsize i = 1; i < count && i < g_get_num_processors (); i++)
    {
      /* If the system grants no more threads, those that there are do all the work. */
      GThread *helper = g_thread_try_new ("hw-loop", take_indices, &loop, NULL);

      if (helper != NULL)
        g_ptr_array_add (helpers, helper);
    }

  GError *first = take_indices (&loop);

  for (guint i = 0; i < helpers->len; i++)
    {
      g_autoptr (GError) other = g_thread_join (helpers->pdata[i]);

      if (first == NULL)
        first = g_steal_pointer (&other);
    }
  if (first == NULL)
    return TRUE;

  g_propagate_error (error, first);
  return FALSE;
}
