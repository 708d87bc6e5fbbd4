/* Prints the median time from a slider's change to the painted frame that shows its result. */

#include "driver.h"
#include "support.h"

#define ROUNDS 61

static void
time_slider (HwWindow *window, const char *name)
{
  GtkRange *load = driver_find (window->sidebar, GTK_TYPE_SCALE, 0);
  double times[ROUNDS];

  for (int round = 0; round < ROUNDS; round++)
    {
      driver_settle (window);
      g_usleep (20 * G_TIME_SPAN_MILLISECOND); /* the frame clock is idle again */

      const gint64 began = g_get_monotonic_time ();

      gtk_range_set_value (load, round % 2 == 0 ? 1.21 : 1.2);
      await (!hw_runner_any_busy ());
      driver_await_frame (window);
      times[round] = hw_seconds_since (began);
    }
  qsort (times, ROUNDS, sizeof *times, hw_number_compare);
  g_print ("  %-15s %5.1f ms, or %.2f frames at 60 Hz\n", name, 1000 * times[ROUNDS / 2],
           60 * times[ROUNDS / 2]);
}

int
main (void)
{
  static const struct
  {
    const char *name;
    HwModel model;
  } cases[] = {
    { "u 10", { 1, { 1.2, 0.6 }, { 10 }, { 5 }, 2, 0, PLAIN } },
    { "u 40", { 1, { 1.2, 0.6 }, { 40 }, { 20 }, 2, 0, PLAIN } },
    { "u 200", { 1, { 1.2, 0.6 }, { 200 }, { 100 }, 2, 0, PLAIN } },
    { "service CV 0.5", { 1, { 1.2, 0.6 }, { 40 }, { 20 }, 2, 0, { 1, 1 }, .service_cv = 0.5 } },
    { "4 to 8 servers",
      { 5,
        { 1.25, 0.625 },
        { 30 },
        { 10 },
        2,
        0,
        { 4, 8 },
        .startup = 2,
        .startup_cv = 0.5,
        .service_cv = 1 } },
  };

  HwWindow *window = driver_open ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      hw_document_set_model (window->document, &cases[i].model, NULL);
      time_slider (window, cases[i].name);
    }

  HwScenario *scenario = hw_scenario_new ();

  scenario->traffic.backlog = (HwCount){ TRUE, 500 };
  hw_document_commit (window->document, scenario, NULL);
  driver_act (window, "win.page", "over-time");
  time_slider (window, "backlog of 500");
  driver_close (window);
  return 0;
}
