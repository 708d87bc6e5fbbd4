#include "base/hw-job.h"

typedef struct
{
  HwJob *job;
  HwJobFunc func;
  gpointer data;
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

/* Returns the error that ended this thread's share of the loop, if any. */
static gpointer
take_indices (gpointer data)
{
  Loop *loop = data;
  HwJob part = { .cancellable = loop->job != NULL ? loop->job->cancellable : NULL };
  GError *error = NULL;

  while (!g_atomic_int_get (&loop->ended))
    {
      const int index = g_atomic_int_add (&loop->next, 1);

      if (index >= loop->count)
        break;
      if (!hw_job_report (loop->job, (double) index / loop->count, &error)
          || !loop->func ((gsize) index, loop->data, &part, &error))
        g_atomic_int_set (&loop->ended, TRUE);
    }
  return error;
}

gboolean
hw_job_for_each (HwJob *job, gsize count, HwJobFunc func, gpointer data, GError **error)
{
  g_return_val_if_fail (count < G_MAXINT / 2, FALSE);

  Loop loop = { .job = job, .func = func, .data = data, .count = (int) count };
  g_autoptr (GPtrArray) helpers = g_ptr_array_new ();

  for (gsize i = 1; i < MIN (g_get_num_processors (), count); i++)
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
