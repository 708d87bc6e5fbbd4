#include "draw/hw-render-points.h"

#include <math.h>

#define RADIUS 0.21   /* in em, as are the next two */
#define LEAST_GAP 0.5 /* between those of a discrete line */
#define USUAL_GAP 2.6

void
hw_render_point (HwCanvas *canvas, const HwSeries *series, double x, double y, gboolean is_struck)
{
  /* Regular polygons of about equal area. The turn is in corners. */
  static const struct
  {
    int corners;
    double turn, size;
  } symbols[HW_N_POINT_SYMBOLS] = { { 0, 0, 1 },      { 4, 0.5, 1.25 }, { 3, 0, 1.45 },
                                    { 4, 0, 1.3 },    { 3, 0.5, 1.45 }, { 3, 0.25, 1.45 },
                                    { 3, 0.75, 1.45 } };
  const int own = (series->symbol - 1) % HW_N_POINT_SYMBOLS, corners = symbols[own].corners;
  const double radius = RADIUS * canvas->em * symbols[own].size * (canvas->style.bold ? 1.25 : 1);

  if (corners == 0)
    hw_canvas_disc (canvas, x, y, radius);
  for (int i = 0; i < corners; i++)
    {
      const double angle = 2 * G_PI * (i + symbols[own].turn) / corners;

      cairo_line_to (canvas->cr, x + radius * sin (angle), y - radius * cos (angle));
    }
  cairo_close_path (canvas->cr);
  hw_canvas_ink (canvas, is_struck ? HW_INK_PAPER : series->ink, 1);
  cairo_fill_preserve (canvas->cr);
  hw_canvas_ink (canvas, series->ink, 0.6);
  if (is_struck)
    hw_canvas_stroke (canvas, 0.4 * canvas->pen, 0);
  cairo_new_path (canvas->cr);
}

void
hw_render_points (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series)
{
  const double gap = (series->is_discrete ? LEAST_GAP : USUAL_GAP) * canvas->em;

  /* Those of different lines take turns, so that none hides another. */
  double due = series->is_discrete ? 0 : gap * fmod (0.38 * series->symbol, 1);
  double last_x = NAN, last_y = NAN;

  for (guint i = 0; i < series->samples->len; i++)
    {
      const HwSample *sample = hw_series_sample (series, i);
      const double x = hw_scale_to_pixel (&frame->x, sample->x),
                   y = hw_scale_to_pixel (&frame->y, sample->y);

      if (!hw_scale_contains (&frame->x, sample->x) || !hw_scale_contains (&frame->y, sample->y))
        continue;
      due -= isnan (last_x) ? 0 : hypot (x - last_x, y - last_y);
      last_x = x;
      last_y = y;
      if (due > 0)
        continue;
      hw_render_point (canvas, series, x, y, sample->is_struck);
      due = gap;
    }
}
