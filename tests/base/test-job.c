/* The loop over all cores, on a system that grants no threads. */

#define _GNU_SOURCE /* for pthread_setattr_default_np() */

#include <pthread.h>

#include "base/hw-job.h"

static gboolean
add_index (gsize index, gpointer sum, HwJob *part, GError **error)
{
  g_atomic_int_add ((int *) sum, (int) index);
  return TRUE;
}

static void
test_no_threads (void)
{
  pthread_attr_t impossible;
  int sum = 0;

  pthread_attr_init (&impossible);
  pthread_attr_setstacksize (&impossible, G_MAXSIZE / 4);
  g_assert_cmpint (pthread_setattr_default_np (&impossible), ==, 0);
  pthread_attr_destroy (&impossible);

  g_assert_true (hw_job_for_each (NULL, 100, add_index, &sum, NULL));
  g_assert_cmpint (sum, ==, 4950);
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
  g_test_add_func ("/job/forecast", test_forecast);
  return g_test_run ();
}
