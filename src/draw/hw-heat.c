#include "draw/hw-heat.h"

#include <math.h>

#include "draw/hw-style.h"

/* Low values are bright, so that a valley glows. */
double
hw_heat_position (const HwHeat *heat, double value)
{
  if (heat->most <= heat->least)
    return 1;
  return 1
         - (log (MAX (0, value - heat->least) + heat->knee) - log (heat->knee))
               / (log (heat->most - heat->least + heat->knee) - log (heat->knee));
}

static gsize
count_cells (const HwHeat *heat)
{
  return (gsize) heat->n_columns * (gsize) heat->n_rows;
}

static void
choose_scale (HwHeat *heat, gboolean valley)
{
  heat->least = INFINITY;
  for (gsize i = 0; i < count_cells (heat); i++)
    if (isfinite (heat->values[i]))
      {
        heat->least = MIN (heat->least, heat->values[i]);
        heat->most = MAX (heat->most, heat->values[i]);
      }
  if (!(heat->most - heat->least > 1e-9 * heat->most + 1e-290))
    heat->least = heat->most;

  if (heat->most > 50 * heat->least) /* logarithmic */
    heat->knee = MAX (heat->least, MIN (heat->most, 1) * 1e-8);
  else /* nearly linear, or steep near the bottom */
    heat->knee = (heat->most - heat->least) * (valley ? 0.004 : 1000);
}

void
hw_heat_colour (HwHeat *heat, gboolean valley)
{
  choose_scale (heat, valley);
  heat->image = g_new0 (guint32, count_cells (heat));
  for (gsize i = 0; i < count_cells (heat); i++)
    if (!isnan (heat->values[i]))
      heat->image[i] = 0xff000000 | hw_style_heat (hw_heat_position (heat, heat->values[i]));
}

HwHeat *
hw_heat_new (int n_columns, int n_rows, char *title)
{
  HwHeat *heat = g_new0 (HwHeat, 1);

  heat->n_columns = n_columns;
  heat->n_rows = n_rows;
  heat->title = title;
  heat->values = g_new (double, count_cells (heat));
  for (gsize i = 0; i < count_cells (heat); i++)
    heat->values[i] = NAN;
  return heat;
}

void
hw_heat_free (HwHeat *heat)
{
  g_free (heat->values);
  g_free (heat->struck);
  g_free (heat->struck_label);
  g_free (heat->title);
  g_free (heat->image);
  g_free (heat);
}

double
hw_heat_value_at (const HwHeat *heat, double position)
{
  const double span = log (heat->most - heat->least + heat->knee) - log (heat->knee);

  return heat->least + MAX (0, exp (log (heat->knee) + (1 - position) * span) - heat->knee);
}
