/* Prints the median time from a slider's change to the painted frame that shows its result. */

#include "driver.h"

#define ROUNDS 61

static int
compare (const void *a, const void *b)
{
  return (*(const gint64 *) a > *(const gint64 *) b) - (*(const gint64 *) a < *(const gint64 *) b);
}

int
main (void)
{
  static const int uppers[] = { 10, 40, 200 };

  HwWindow *window = driver_open ();
  GtkRange *load = driver_find (window->sidebar, GTK_TYPE_SCALE, 0);

  for (gsize i = 0; i < G_N_ELEMENTS (uppers); i++)
    {
      const HwModel model = hw_model_simple (1.2, 0.6, uppers[i], uppers[i] / 2);
      gint64 times[ROUNDS];

      hw_document_set_model (window->document, &model, NULL);
      for (int round = 0; round < ROUNDS; round++)
        {
          driver_settle (window);
          g_usleep (20 * G_TIME_SPAN_MILLISECOND); /* the frame clock is idle again */
          times[round] = -g_get_monotonic_time ();
          gtk_range_set_value (load, round % 2 == 0 ? 1.21 : 1.2);
          await (!hw_runner_any_busy ());
          driver_await_frame (window);
          times[round] += g_get_monotonic_time ();
        }

      const gsize middle = ROUNDS / 2;

      qsort (times, ROUNDS, sizeof *times, compare);
      g_print ("  u %-4d %5.1f ms, or %.2f frames at 60 Hz\n", uppers[i],
               (double) times[middle] / 1000, (double) times[middle] * 60 / G_USEC_PER_SEC);
    }
  driver_close (window);
  return 0;
}
