/* The loop over all cores. This program stands in for GLib's count of them. */

#define _GNU_SOURCE /* for pthread_setattr_default_np() */

#include <pthread.h>

#include "base/hw-job.h"

#define N_CORES 4

guint
g_get_num_processors (void)
{
  return N_CORES;
}

static gboolean
add_index (gsize index, gpointer sum, HwJob *part, GError **error)
{
  g_atomic_int_add ((int *) sum, (int) index);
  return TRUE;
}

/* In a process of its own, where the pool has no threads yet. */
static void
test_no_threads (void)
{
  pthread_attr_t impossible;
  int sum = 0;

  if (!g_test_subprocess ())
    {
      g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
      g_test_trap_assert_passed ();
      return;
    }

  pthread_attr_init (&impossible);
  pthread_attr_setstacksize (&impossible, G_MAXSIZE / 4);
  g_assert_cmpint (pthread_setattr_default_np (&impossible), ==, 0);
  pthread_attr_destroy (&impossible);

  g_assert_true (hw_job_for_each (NULL, 100, add_index, &sum, NULL));
  g_assert_cmpint (sum, ==, 4950);
}

/* Returns once every core has an index of the loop. */
static void
meet (int *n_arrived)
{
  g_atomic_int_inc (n_arrived);
  while (g_atomic_int_get (n_arrived) < N_CORES)
    g_thread_yield ();
}

typedef struct
{
  int n_arrived;
  int sums[N_CORES];
  GThread *caller;
} Meeting;

static gboolean
run_inner_loop (gsize index, gpointer data, HwJob *part, GError **error)
{
  Meeting *meeting = data;
  int sum = 0;

  meet (&meeting->n_arrived);
  g_assert_true (hw_job_for_each (part, 100, add_index, &sum, error));
  meeting->sums[index] = sum;
  return TRUE;
}

/* The outer loop holds every thread of the pool when the inner ones begin. */
static void
test_nested (void)
{
  for (int round = 0; round < 50; round++)
    {
      Meeting meeting = { 0 };

      g_assert_true (hw_job_for_each (NULL, N_CORES, run_inner_loop, &meeting, NULL));
      for (int i = 0; i < N_CORES; i++)
        g_assert_cmpint (meeting.sums[i], ==, 4950);
    }
}

static gboolean
fail_in_pool (gsize index, gpointer data, HwJob *part, GError **error)
{
  Meeting *meeting = data;

  meet (&meeting->n_arrived);
  if (g_thread_self () == meeting->caller)
    return TRUE;
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED, "failed");
  return FALSE;
}

static void
test_error_in_pool (void)
{
  for (int round = 0; round < 50; round++)
    {
      Meeting meeting = { .caller = g_thread_self () };
      g_autoptr (GError) error = NULL;

      g_assert_false (hw_job_for_each (NULL, N_CORES, fail_in_pool, &meeting, &error));
      g_assert_error (error, G_IO_ERROR, G_IO_ERROR_FAILED);
    }
}

static void
test_forecast (void)
{
  g_assert_cmpfloat (hw_forecast_revise (0, 40), ==, 40);
  g_assert_cmpfloat (hw_forecast_revise (40, 70), ==, 40);
  g_assert_cmpfloat (hw_forecast_revise (40, 30), ==, 30);
  g_assert_cmpfloat (hw_forecast_revise (40, 0), ==, 0);
  g_assert_cmpfloat (hw_forecast_revise (40, 400), ==, 400);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/job/no-threads", test_no_threads);
  g_test_add_func ("/job/nested", test_nested);
  g_test_add_func ("/job/error-in-pool", test_error_in_pool);
  g_test_add_func ("/job/forecast", test_forecast);
  return g_test_run ();
}
