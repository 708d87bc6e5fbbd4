/* The number present in one run, in the colours of the levels. A jump takes no time, so it has no
 * colour: many brief visits to a level must not look like a long one. */

#include <glib/gi18n.h>
#include <math.h>

#include "plot/hw-plot-private.h"

#define STARTING HW_MAX_LEVELS /* in place of a level */

static int
kind_of (const HwModel *model, HwPathPoint point)
{
  return point.servers.is_starting && hw_model_has_startup (model)
             ? STARTING
             : CLAMP (point.level, hw_model_lowest (model), hw_model_highest (model));
}

/* Each level tints the area under the path, with the hatching that its bars have. */
static void
add_series (HwFigure *figure, const HwModel *model, int kind, HwSeries **areas, HwSeries **lines)
{
  const HwInk ink = kind == STARTING ? HW_INK_MAIN : HW_INK_CATEGORY + kind;

  areas[kind] = hw_figure_add_series (
      figure, HW_SHAPE_AREA, ink, kind == STARTING ? HW_STARTING_PATTERN : kind,
      g_markup_escape_text (kind == STARTING ? _ ("Starting up") : hw_level_name (model, kind),
                            -1));
  lines[kind] = hw_figure_add_series (figure, HW_SHAPE_LINE, ink, 0, NULL);
}

/* A band behind the path for each. */
static void
add_bursts (HwFigure *figure, const HwPathPoint *points, gsize count, double end)
{
  double from = NAN;

  for (gsize i = 0; i <= count; i++)
    if (i < count && points[i].in_burst)
      from = fmin (from, points[i].time);
    else if (!isnan (from))
      {
        g_array_append_vals (figure->bands, &(HwBand){ from, i < count ? points[i].time : end }, 1);
        from = NAN;
      }
}

int
hw_plot_add_path (HwFigure *figure, const HwModel *model, const HwPathPoint *points, gsize count,
                  double end)
{
  HwSeries *lines[STARTING + 1] = { NULL }, *areas[STARTING + 1] = { NULL };
  HwSeries *jumps = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 0, NULL);
  int most = 0, open = -1; /* the kind that is being drawn */

  jumps->is_faint = TRUE;
  figure->table = hw_table_new ("t", "n", "level", NULL);
  if (hw_model_has_startup (model))
    add_series (figure, model, STARTING, areas, lines);
  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    add_series (figure, model, m, areas, lines);

  for (gsize i = 0; i < count; i++)
    {
      const HwPathPoint point = points[i],
                        next = i + 1 < count ? points[i + 1] : (HwPathPoint){ end, point.n };
      const int kind = kind_of (model, point);

      if (next.time < figure->x.from)
        continue;
      if (kind != open)
        hw_series_add (areas[kind], point.time, 0);
      for (int corner = 0; corner < 2; corner++)
        {
          hw_series_add (areas[kind], corner == 0 ? point.time : next.time, point.n);
          hw_series_add (lines[kind], corner == 0 ? point.time : next.time, point.n);
          hw_series_add (jumps, corner == 0 ? point.time : next.time, point.n);
        }
      hw_series_add (lines[kind], next.time, NAN);
      open = i + 1 < count && kind_of (model, next) == kind ? kind : -1;
      if (open < 0)
        hw_series_add (areas[kind], next.time, 0);

      most = MAX (most, point.n);
      hw_table_add_number (figure->table, point.time);
      hw_table_add_number (figure->table, point.n);
      hw_table_add_text (figure->table, hw_level_key (point.level));
    }
  if (hw_model_has_bursts (model))
    add_bursts (figure, points, count, end);
  return most;
}
