#include "draw/hw-render-series.h"

#include <math.h>

#include "draw/hw-hatch.h"
#include "draw/hw-render-points.h"

/* Narrower bars merge into one outline. */
#define LEAST_BAR_PIXELS 3.5
#define STRUCK_OPACITY 0.3

typedef struct
{
  double x, y;
} Pixel;

static Pixel
pixel_of (const HwFrame *frame, const HwSample *sample)
{
  return (Pixel){ hw_scale_to_pixel (&frame->x, sample->x),
                  hw_scale_to_pixel (&frame->y, sample->y) };
}

/* Traces y, or backwards the bases, leaving out points that fall on the same spot. Stops just past
 * the frame. Returns the number of samples that it went through. */
static guint
trace (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series, guint count, gboolean bases)
{
  Pixel last = { NAN, NAN };

  for (guint i = 0; i < count; i++)
    {
      const HwSample *sample = hw_series_sample (series, bases ? count - 1 - i : i);
      const double value = bases ? sample->base : sample->y;
      const Pixel at = pixel_of (frame, &(HwSample){ .x = sample->x, .y = value });
      const gboolean is_last = i + 1 == count || (!bases && sample->x > frame->x.to);

      if (!isfinite (value))
        cairo_new_sub_path (canvas->cr);
      else if (is_last || !(fabs (at.x - last.x) + fabs (at.y - last.y) < 0.75))
        {
          cairo_line_to (canvas->cr, at.x, at.y);
          last = at;
        }
      if (is_last)
        return i + 1;
    }
  return count;
}

static void
trace_outline (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series)
{
  trace (canvas, frame, series, trace (canvas, frame, series, series->samples->len, FALSE), TRUE);
  cairo_close_path (canvas->cr);
}

/* Fills the path, which lies within @bounds, and rules it in @ink unless @pattern is 0. */
static void
fill_hatched (HwCanvas *canvas, int pattern, HwInk ink, double opacity, HwBox bounds)
{
  cairo_fill_preserve (canvas->cr);
  if (pattern > 0)
    {
      hw_canvas_ink (canvas, ink, opacity);
      hw_hatch (canvas, bounds, pattern);
    }
  cairo_new_path (canvas->cr);
}

static void
fill_bars (HwCanvas *canvas, const HwSeries *series, HwBox bounds)
{
  hw_canvas_ink (canvas, series->ink, series->ink == HW_INK_MAIN ? 0.45 : 1);
  fill_hatched (canvas, series->pattern, HW_INK_PAPER, canvas->style.bold ? 0.85 : 0.6, bounds);
}

static void
fill_area (HwCanvas *canvas, const HwSeries *series, HwBox bounds)
{
  hw_canvas_ink (canvas, series->ink, 0.18);
  fill_hatched (canvas, series->pattern, series->ink, 0.6, bounds);
}

static void
draw_bars (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series)
{
  const HwBox box = hw_frame_box (frame);
  const double unit = box.width / (frame->x.to - frame->x.from);
  const double reach =
      unit
      * (hw_series_sample (series, series->samples->len - 1)->x - hw_series_sample (series, 0)->x);

  /* A few bars alone are widened until they can be seen. */
  const double width =
      MAX (unit * series->width, reach < LEAST_BAR_PIXELS ? 2 * LEAST_BAR_PIXELS : 0);

  if (width < LEAST_BAR_PIXELS && series->width >= 1)
    {
      /* The edge keeps a peak that is narrower than a pixel in sight. */
      trace_outline (canvas, frame, series);
      fill_bars (canvas, series, box);
      trace (canvas, frame, series, series->samples->len, FALSE);
      hw_canvas_ink (canvas, series->ink, 1);
      hw_canvas_stroke (canvas, 0.8 * canvas->pen, 0);
      return;
    }

  const double gap = width < LEAST_BAR_PIXELS ? 0 : MIN (0.16 * width, 0.5 * canvas->em);

  for (guint i = 0; i < series->samples->len; i++)
    {
      const HwSample *sample = hw_series_sample (series, i);
      const Pixel top = pixel_of (frame, sample);
      const double bottom = MIN (hw_scale_to_pixel (&frame->y, sample->base), frame->y.start);

      if (top.x - width < frame->x.end && top.x + width > frame->x.start && bottom - top.y > 0.02)
        cairo_rectangle (canvas->cr, top.x + unit * series->shift - (width - gap) / 2, top.y,
                         width - gap, bottom - top.y);
    }
  fill_bars (canvas, series, box);
}

static double
line_width (const HwCanvas *canvas, const HwSeries *series)
{
  return canvas->pen
         * (series->is_faint      ? 0.3
            : series->is_discrete ? 0.6
            : series->pattern > 0 ? 0.8
                                  : 1);
}

/* It keeps the path visible on any colour. The path stays, and the ink is then the series' own.
 * That of a line has the same dashes, so that it hides little of what lies below. */
static void
stroke_halo (HwCanvas *canvas, const HwSeries *series, double width, double opacity)
{
  hw_canvas_ink (canvas, HW_INK_PAPER, opacity);
  hw_canvas_dash (canvas, line_width (canvas, series),
                  series->shape == HW_SHAPE_LINE ? series->pattern : 0);
  cairo_set_line_width (canvas->cr, width);
  cairo_stroke_preserve (canvas->cr);
  hw_canvas_ink (canvas, series->ink, 1);
}

static void
draw_symbol (HwCanvas *canvas, const HwSeries *series, Pixel at)
{
  const double radius = (canvas->style.compact ? 0.4 : 0.5) * canvas->em;

  if (series->shape == HW_SHAPE_DOTS)
    {
      hw_canvas_ink (canvas, series->ink, 1);
      hw_canvas_disc (canvas, at.x, at.y, 1.4 * canvas->pen);
      cairo_fill (canvas->cr);
      return;
    }

  if (series->shape == HW_SHAPE_RING)
    hw_canvas_disc (canvas, at.x, at.y, radius);
  for (int i = 0; i < 10 && series->shape == HW_SHAPE_STAR; i++)
    {
      const double reach = radius * (i % 2 == 0 ? 1.25 : 0.52);

      cairo_line_to (canvas->cr, at.x + reach * sin (i * G_PI / 5),
                     at.y - reach * cos (i * G_PI / 5));
    }
  cairo_close_path (canvas->cr);

  stroke_halo (
      canvas, series,
      canvas->pen * (series->shape == HW_SHAPE_RING ? 2.2 : 1.4) * radius / (0.5 * canvas->em), 1);
  if (series->shape == HW_SHAPE_RING)
    hw_canvas_stroke (canvas, canvas->pen * radius / (0.5 * canvas->em), 0);
  else
    cairo_fill (canvas->cr);
}

/* Empties @band. */
static void
fill_band (HwCanvas *canvas, const HwFrame *frame, const HwSeries *band)
{
  if (band->samples->len == 0)
    return;
  trace_outline (canvas, frame, band);
  cairo_fill (canvas->cr);
  g_array_set_size (band->samples, 0);
}

/* The interval of an estimate: a band along a line, or a whisker on each bar. */
static void
draw_intervals (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series)
{
  const gboolean is_band =
      series->shape == HW_SHAPE_LINE
      || (frame->x.end - frame->x.start) / (frame->x.to - frame->x.from) < LEAST_BAR_PIXELS;
  const double floor_y = frame->y.log ? frame->y.from / 10 : MIN (0, frame->y.from);
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (HwSample));
  const HwSeries band = { .samples = samples };

  hw_canvas_ink (canvas, series->ink, is_band ? 0.28 : 0.85);
  for (guint i = 0; i < series->samples->len; i++)
    {
      const HwSample *sample = hw_series_sample (series, i);
      const double error = isnan (sample->error) ? 0 : sample->error; /* no band may leap over it */
      const HwSample ends = { sample->x, sample->y + error,
                              .base = MAX (floor_y, sample->y - error) };
      const Pixel top = pixel_of (frame, &ends);

      if (is_band && isfinite (ends.y))
        g_array_append_val (samples, ends);
      else if (is_band)
        fill_band (canvas, frame, &band);
      else if (sample->error > 0 && hw_scale_contains (&frame->x, sample->x))
        hw_canvas_line (canvas, top.x, top.y, top.x, hw_scale_to_pixel (&frame->y, ends.base));
    }

  fill_band (canvas, frame, &band);
  hw_canvas_stroke (canvas, 0.7 * canvas->pen, 0);
}

static void
stroke_outline (HwCanvas *canvas, const HwSeries *series)
{
  stroke_halo (canvas, series, 1.3 * canvas->pen, 0.75);
  hw_canvas_stroke (canvas, 0.65 * canvas->pen, series->pattern);
}

static void
draw_outline (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series)
{
  for (guint i = 0; i < series->samples->len; i++)
    {
      const HwSample *sample = hw_series_sample (series, i);
      const Pixel at = pixel_of (frame, sample);

      if (isnan (sample->y))
        cairo_new_sub_path (canvas->cr);
      else
        cairo_line_to (canvas->cr, at.x, at.y);
    }
  stroke_outline (canvas, series);
}

/* A pale line goes through all samples, and the full one through those that are not struck. */
static void
draw_line (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series, gboolean over_bars)
{
  const guint count = series->samples->len;
  g_autoptr (GArray) kept = NULL;
  HwSeries full = *series;

  for (guint i = 0; i < count; i++)
    if (hw_series_sample (series, i)->is_struck)
      {
        full.samples = kept = kept != NULL ? kept : g_array_copy (series->samples);
        g_array_index (kept, HwSample, i).y = NAN;
      }
  if (kept != NULL)
    {
      trace (canvas, frame, series, count, FALSE);
      hw_canvas_ink (canvas, series->ink, STRUCK_OPACITY);
      hw_canvas_stroke (canvas, line_width (canvas, series), series->pattern);
      hw_canvas_ink (canvas, series->ink, 1);
    }
  trace (canvas, frame, &full, count, FALSE);
  if (over_bars && !series->is_faint)
    stroke_halo (canvas, series, line_width (canvas, series) + 0.9 * canvas->pen, 0.75);
  hw_canvas_stroke (canvas, line_width (canvas, series), series->pattern);
}

void
hw_render_series (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series,
                  gboolean over_bars)
{
  const guint count = series->samples->len;

  if (count == 0)
    return;

  const Pixel first = pixel_of (frame, hw_series_sample (series, 0));
  const Pixel last = pixel_of (frame, hw_series_sample (series, count - 1));

  if (series->shape == HW_SHAPE_WHISKERS || (series->estimated && series->shape == HW_SHAPE_LINE))
    draw_intervals (canvas, frame, series);
  hw_canvas_ink (canvas, series->ink, series->is_faint ? 0.5 : 1);
  switch (series->shape)
    {
    case HW_SHAPE_LINE:
      draw_line (canvas, frame, series, over_bars);
      break;
    case HW_SHAPE_AREA:
      trace_outline (canvas, frame, series);
      fill_area (canvas, series, hw_frame_box (frame));
      break;
    case HW_SHAPE_BARS:
      draw_bars (canvas, frame, series);
      break;
    case HW_SHAPE_OUTLINE:
      draw_outline (canvas, frame, series);
      break;
    case HW_SHAPE_NOTE:
    case HW_SHAPE_WHISKERS:
      break;
    case HW_SHAPE_ARROW:
      hw_canvas_faint (canvas, 0.7);
      hw_canvas_arrow (canvas, first.x, first.y, last.x, last.y, canvas->pen * 0.7);
      break;
    default:
      for (guint i = 0; i < count; i++)
        {
          const HwSample *sample = hw_series_sample (series, i);

          if (hw_scale_contains (&frame->x, sample->x) && hw_scale_contains (&frame->y, sample->y))
            draw_symbol (canvas, series, pixel_of (frame, sample));
        }
    }
}

void
hw_render_swatch (HwCanvas *canvas, HwBox box, const HwSeries *series)
{
  const Pixel centre = { box.x + box.width / 2, box.y + box.height / 2 };
  const HwBox patch = { box.x + box.width - 1.1 * canvas->em, centre.y - 0.4 * canvas->em,
                        1.1 * canvas->em, 0.8 * canvas->em };

  hw_canvas_ink (canvas, series->ink, 1);
  if (series->estimated && series->shape == HW_SHAPE_LINE)
    {
      hw_canvas_ink (canvas, series->ink, 0.28);
      cairo_rectangle (canvas->cr, box.x, patch.y, box.width, patch.height);
      cairo_fill (canvas->cr);
      hw_canvas_ink (canvas, series->ink, 1);
    }

  if (series->shape == HW_SHAPE_WHISKERS)
    {
      hw_canvas_line (canvas, patch.x + patch.width, patch.y, patch.x + patch.width,
                      patch.y + patch.height);
      hw_canvas_stroke (canvas, 0.7 * canvas->pen, 0);
    }
  else if (series->shape == HW_SHAPE_OUTLINE)
    {
      cairo_rectangle (canvas->cr, patch.x, patch.y, patch.width, patch.height);
      stroke_outline (canvas, series);
    }
  else if (series->shape == HW_SHAPE_ARROW)
    hw_canvas_arrow (canvas, patch.x + 0.7 * patch.width, centre.y + 0.5 * canvas->em,
                     patch.x + 0.7 * patch.width, centre.y - 0.5 * canvas->em, 0.8 * canvas->pen);
  else if (series->shape == HW_SHAPE_LINE)
    {
      const gboolean is_struck =
          series->samples->len == 1 && hw_series_sample (series, 0)->is_struck;

      hw_canvas_ink (canvas, series->ink, is_struck ? STRUCK_OPACITY : series->is_faint ? 0.7 : 1);
      hw_canvas_line (canvas, box.x, centre.y, box.x + box.width, centre.y);
      hw_canvas_stroke (canvas, line_width (canvas, series), series->pattern);
      if (series->symbol > 0)
        hw_render_point (canvas, series, centre.x, centre.y, is_struck);
    }
  else if (series->shape == HW_SHAPE_BARS || series->shape == HW_SHAPE_AREA)
    {
      hw_canvas_rounded (canvas, patch, 0.15 * canvas->em);
      (series->shape == HW_SHAPE_BARS ? fill_bars : fill_area) (canvas, series, patch);
    }
  else if (series->shape != HW_SHAPE_NOTE)
    draw_symbol (canvas, series, (Pixel){ patch.x + patch.width / 2, centre.y });
}
