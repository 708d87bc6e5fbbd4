#include "draw/hw-heat.h"

#include <glib/gi18n.h>
#include <math.h>

#include "draw/hw-style.h"

#define LEAST_SPREAD 0.1 /* of the least value */
#define VALLEY_KNEE 0.1  /* likewise */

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
choose_scale (HwHeat *heat, HwCell first, HwCell last, gboolean valley)
{
  heat->least = INFINITY;
  for (HwCell cell = first; cell.row <= last.row; cell.row++)
    for (cell.column = first.column; cell.column <= last.column; cell.column++)
      if (isfinite (heat->values[hw_heat_index (heat, cell)]))
        {
          heat->least = MIN (heat->least, heat->values[hw_heat_index (heat, cell)]);
          heat->most = MAX (heat->most, heat->values[hw_heat_index (heat, cell)]);
        }

  if (!(heat->most > 1e-290))
    heat->least = heat->most;
  heat->most = MIN (DBL_MAX / 4, MAX (heat->most, heat->least * (1 + LEAST_SPREAD)));
  if (heat->ceiling > 0 && heat->most > heat->ceiling)
    {
      heat->most = heat->ceiling;
      heat->least = MIN (heat->least, heat->ceiling / (1 + LEAST_SPREAD));
    }

  if (heat->most > 50 * heat->least) /* logarithmic */
    heat->knee = MAX (heat->least, MIN (heat->most, 1) * 1e-8);
  else if (valley && heat->most > (1 + 3 * VALLEY_KNEE) * heat->least)
    heat->knee = VALLEY_KNEE * heat->least;
  else /* as good as linear */
    heat->knee = 1000 * (heat->most - heat->least);
}

const char *
hw_heat_describe_scale (const HwHeat *heat)
{
  if (heat->most - heat->least <= heat->knee)
    return NULL;
  return heat->knee < heat->least ? _ ("not linear") : _ ("logarithmic");
}

HwCell
hw_heat_cell_at (const HwHeat *heat, double x, double y)
{
  return (HwCell){ (int) CLAMP (round (x), 1, heat->n_columns),
                   (int) CLAMP (round (y), 1, heat->n_rows) };
}

void
hw_heat_colour (HwHeat *heat, HwCell first, HwCell last, gboolean valley)
{
  choose_scale (heat, first, last, valley);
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
  g_free (heat->errors);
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
