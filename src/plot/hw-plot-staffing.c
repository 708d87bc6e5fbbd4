/* The servers of one run: those asked for, those ready, and those busy. */

#include <glib/gi18n.h>
#include <math.h>

#include "plot/hw-plot-private.h"

static HwSeries *
add_series (HwFigure *figure, HwShape shape, HwInk ink, int pattern, const char *name)
{
  HwSeries *series =
      hw_figure_add_series (figure, shape, ink, pattern, g_markup_escape_text (name, -1));

  series->readable = series->is_steps = TRUE;
  return series;
}

void
hw_plot_add_staffing (HwFigure *figure, const HwStaffing *staffing)
{
  HwSeries *series[HW_N_STAFF];
  double most = 1;

  series[HW_STAFF_BUSY] = add_series (figure, HW_SHAPE_AREA, HW_INK_CATEGORY, 0, _ ("Busy"));
  series[HW_STAFF_ASKED] =
      add_series (figure, HW_SHAPE_LINE, HW_INK_CATEGORY + 1, 0, _ ("Asked for"));
  series[HW_STAFF_READY] = add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 0, _ ("Ready"));
  figure->table = hw_table_new ("t", "asked", "ready", "busy", NULL);
  for (int slice = 0; slice < HW_N_SLICES; slice++)
    {
      const double from = staffing->from + slice * staffing->width,
                   to = MIN (from + staffing->width, staffing->end);

      if (to <= figure->x.from || isnan (hw_staffing_mean (staffing, slice, HW_STAFF_ASKED)))
        continue;
      hw_table_add_number (figure->table, from);
      for (HwStaff what = 0; what < HW_N_STAFF; what++)
        {
          const double mean = hw_number_round (hw_staffing_mean (staffing, slice, what), 9);

          hw_series_add (series[what], from, mean);
          hw_series_add (series[what], to, mean);
          hw_table_add_number (figure->table, mean);
          most = MAX (most, mean);
        }
    }
  figure->y =
      (HwAxis){ g_markup_escape_text (_ ("Servers"), -1), .to = 1.05 * most, .whole = TRUE };
  figure->summary = g_strdup_printf (
      _ ("The servers that are asked for, ready and busy, over time. There are up to %.0f."),
      ceil (most));
}
