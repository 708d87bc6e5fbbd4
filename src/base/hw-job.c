#include "base/hw-job.h"

#include <math.h>

/* An estimate is far above a forecast if it is beyond both of these, taken together. */
#define FAR_OFF 3
#define FAR_OFF_SECONDS 5

/* Reference counted, because a thread of the pool may come to it after the caller has returned. It
 * then finds no index left, and so touches nothing of the caller's. */
typedef struct
{
  HwJob *job;
  HwJobFunc func;
  gpointer data;
  gint64 deadline;
  int count;
  int next;  /* atomic */
  int ended; /* atomic */

  GMutex mutex; /* guards the rest */
  GCond all_done;
  int n_working; /* threads */
  GError *error; /* the first */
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

static void
loop_clear (gpointer data)
{
  Loop *loop = data;

  g_mutex_clear (&loop->mutex);
  g_cond_clear (&loop->all_done);
}

static void
take_indices (Loop *loop)
{
  g_autoptr (GError) error = NULL;

  g_mutex_lock (&loop->mutex);
  loop->n_working++;
  g_mutex_unlock (&loop->mutex);

  while (!g_atomic_int_get (&loop->ended))
    {
      const int index = g_atomic_int_add (&loop->next, 1);

      if (index >= loop->count)
        break;

      HwJob part = hw_job_part (loop->job);

      if (!hw_job_report (loop->job, (double) index / loop->count, &error)
          || !loop->func ((gsize) index, loop->data, &part, &error)
          || (loop->deadline < G_MAXINT64 && g_get_monotonic_time () > loop->deadline))
        g_atomic_int_set (&loop->ended, TRUE);
    }

  g_mutex_lock (&loop->mutex);
  if (loop->error == NULL)
    loop->error = g_steal_pointer (&error);
  if (--loop->n_working == 0)
    g_cond_signal (&loop->all_done);
  g_mutex_unlock (&loop->mutex);
}

static void
run_in_pool (gpointer loop, gpointer unused)
{
  take_indices (loop);
  g_atomic_rc_box_release_full (loop, loop_clear);
}

/* It has a thread for each core but the caller's, or as many as the system grants. It is exclusive,
 * because GLib aborts if it cannot start the thread that manages the shared pools. */
static GThreadPool *
get_pool (void)
{
  static GThreadPool *pool;

  if (g_once_init_enter (&pool))
    g_once_init_leave (&pool, g_thread_pool_new (run_in_pool, NULL, 0, TRUE, NULL));
  g_thread_pool_set_max_threads (pool, (int) g_get_num_processors () - 1, NULL);
  return pool;
}

static void
offer_to_pool (Loop *loop)
{
  GThreadPool *pool = get_pool ();

  for (int i = MIN (loop->count - 1, (int) g_thread_pool_get_num_threads (pool)); i > 0; i--)
    g_thread_pool_push (pool, g_atomic_rc_box_acquire (loop), NULL);
}

gboolean
hw_job_for_each (HwJob *job, gsize count, HwJobFunc func, gpointer data, GError **error)
{
  return hw_job_for_each_until (job, G_MAXINT64, count, func, data, error);
}

/* The caller takes indices too, and then waits only for those that are running, never for a thread
 * to become free. So a loop inside another cannot deadlock. */
gboolean
hw_job_for_each_until (HwJob *job, gint64 deadline, gsize count, HwJobFunc func, gpointer data,
                       GError **error)
{
  g_return_val_if_fail (count < G_MAXINT / 2, FALSE);

  Loop *loop = g_atomic_rc_box_new (Loop);

  *loop = (Loop){ job, func, data, deadline, (int) count };
  g_mutex_init (&loop->mutex);
  g_cond_init (&loop->all_done);
  if (count > 1)
    offer_to_pool (loop);
  take_indices (loop);

  g_mutex_lock (&loop->mutex);
  while (loop->n_working > 0)
    g_cond_wait (&loop->all_done, &loop->mutex);

  GError *first = g_steal_pointer (&loop->error);

  g_mutex_unlock (&loop->mutex);
  g_atomic_rc_box_release_full (loop, loop_clear);
  if (first == NULL)
    return TRUE;

  g_propagate_error (error, first);
  return FALSE;
}
