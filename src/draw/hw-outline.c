#include "draw/hw-outline.h"

#include <math.h>

/* A walk along the border, with the inside on its left. Each heading is a left turn from the one
 * before; the first is to the right. */
static const HwCell headings[4] = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } };

typedef struct
{
  const HwHeat *heat;
  const guint8 *inside;
  guint8 *is_traced; /* a cell's lower side */
} Region;

static gboolean
holds (const Region *region, HwCell cell)
{
  const HwHeat *heat = region->heat;

  return cell.column >= 1 && cell.column <= heat->n_columns && cell.row >= 1
         && cell.row <= heat->n_rows && region->inside[hw_heat_index (heat, cell)];
}

static HwCell
step (HwCell cell, int heading)
{
  return (HwCell){ cell.column + headings[heading % 4].column,
                   cell.row + headings[heading % 4].row };
}

/* From the lower side of @start. */
static void
trace_loop (const Region *region, HwCell start, HwSeries *series)
{
  HwCell cell = start;
  int heading = 0;

  hw_series_add (series, start.column - 0.5, start.row - 0.5);
  do
    {
      const HwCell ahead = step (cell, heading), beyond = step (ahead, heading + 3);

      if (heading == 0)
        region->is_traced[hw_heat_index (region->heat, cell)] = TRUE;
      if (holds (region, ahead) && !holds (region, beyond))
        {
          cell = ahead;
          continue;
        }

      hw_series_add (series, (cell.column + beyond.column) / 2.0, (cell.row + beyond.row) / 2.0);
      heading = (heading + (holds (region, ahead) ? 3 : 1)) % 4;
      cell = holds (region, ahead) ? beyond : cell;
    }
  while (heading != 0 || cell.column != start.column || cell.row != start.row);
  hw_series_add (series, start.column - 0.5, start.row - 0.5);
  hw_series_add (series, start.column, NAN);
}

void
hw_outline_trace (HwSeries *series, const HwHeat *heat, const guint8 *inside)
{
  g_autofree guint8 *is_traced = g_new0 (guint8, (gsize) heat->n_columns * (gsize) heat->n_rows);
  const Region region = { heat, inside, is_traced };

  for (HwCell cell = { 1, 1 }; cell.row <= heat->n_rows; cell.row++)
    for (cell.column = 1; cell.column <= heat->n_columns; cell.column++)
      if (holds (&region, cell) && !is_traced[hw_heat_index (heat, cell)]
          && !holds (&region, step (cell, 3)))
        trace_loop (&region, cell, series);
}
