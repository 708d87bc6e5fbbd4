#include "made-up-day.h"

#include <math.h>

#include "support.h"

#define BURST_FACTOR 3
#define BURST_TIME 120
#define CALM_TIME 1500

static double
exponential (GRand *random, double mean)
{
  return -mean * log (1 - g_rand_double (random));
}

static double
draw_service (GRand *random, DayShape shape)
{
  const double radius = sqrt (exponential (random, 2)),
               normal = radius * cos (2 * G_PI * g_rand_double (random));
  const double first = exponential (random, MEAN_SERVICE / 2);

  return 0.001
         + (shape == DAY_HEAVY_TAIL ? MEAN_SERVICE * exp (1.2 * normal - 0.72)
                                    : first + exponential (random, MEAN_SERVICE / 2));
}

/* By thinning. */
HwLog *
made_up_log (DayShape shape, double count, int n_days, guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) text = g_string_new ("arrival,service\n");
  const double most = 1.7 * BURST_FACTOR;
  double change = exponential (random, CALM_TIME);
  gboolean in_burst = FALSE;

  for (double time = 0; (time += exponential (random, HW_DAY / count / most)) < n_days * HW_DAY;)
    {
      const double hour = fmod (time, HW_DAY) / HW_HOUR;
      double factor = 1 - 0.7 * cos (2 * G_PI * hour / 24);

      while (change < time)
        {
          in_burst = !in_burst;
          change += exponential (random, in_burst ? BURST_TIME : CALM_TIME);
        }
      factor *= shape == DAY_BURSTS && in_burst ? BURST_FACTOR
                : shape == DAY_OFFICE           ? 2 * (hour >= 9 && hour < 17)
                                                : 1;
      if (most * g_rand_double (random) < factor)
        g_string_append_printf (text, "2026-03-%02d %02d:%02d:%06.3f,%.3f\n",
                                2 + (int) (time / HW_DAY), (int) hour, (int) fmod (time / 60, 60),
                                floor (1000 * fmod (time, 60)) / 1000,
                                draw_service (random, shape));
    }

  g_autofree char *path = write_scratch ("made-up.csv", text->str);
  g_auto (HwLogSource) source = { NULL };
  g_autoptr (GError) error = NULL;

  hw_log_source_init (&source);
  hw_log_source_locate (&source, path, NULL);

  HwLog *log = hw_log_read (&source, NULL, &error);

  g_assert_no_error (error);
  return log;
}
