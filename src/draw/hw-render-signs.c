#include "draw/hw-render-signs.h"

#include <math.h>

#define SPACING 0.85 /* between signs, in em */

/* The signs along one edge. */
typedef struct
{
  int right, up;  /* where they point */
  GArray *places; /* of double, along the edge */
} Edge;

static gboolean
is_taken (const Edge *edge, double place, double em)
{
  for (guint i = 0; i < edge->places->len; i++)
    if (fabs (g_array_index (edge->places, double, i) - place) < SPACING * em - 1e-6)
      return TRUE;
  return FALSE;
}

/* Those of different series make way for each other. */
static void
draw_sign (HwCanvas *canvas, const HwFrame *frame, Edge *edge, const HwSeries *series, double place)
{
  const HwBox box = hw_frame_box (frame);
  const double em = canvas->em, inset = 0.4 * em;
  const double start = edge->up != 0 ? box.x : box.y,
               length = edge->up != 0 ? box.width : box.height;
  const double step = (place < start + length / 2 ? 1 : -1) * SPACING * em;

  place = CLAMP (place, start + inset, start + length - inset);
  while (is_taken (edge, place, em))
    place += step;
  if (place < start || place > start + length)
    return;
  g_array_append_val (edge->places, place);

  if (edge->up != 0)
    hw_canvas_pointer (canvas, place, edge->up > 0 ? box.y - 0.1 * em : box.y + box.height, 0,
                       edge->up);
  else
    hw_canvas_pointer (canvas, edge->right > 0 ? box.x + box.width + 0.55 * em : box.x, place,
                       edge->right, 0);

  /* The halo sets it off from a bar of the same colour. */
  hw_canvas_ink (canvas, HW_INK_PAPER, 1);
  cairo_set_dash (canvas->cr, NULL, 0, 0);
  cairo_set_line_width (canvas->cr, 1.4 * canvas->pen);
  cairo_stroke_preserve (canvas->cr);
  hw_canvas_ink (canvas, series->ink, 1);
  cairo_fill (canvas->cr);
}

static gboolean
is_above (const HwFrame *frame, double y)
{
  return y > frame->y.to && hw_scale_to_pixel (&frame->y, y) < frame->y.end - 1;
}

/* One for each bar that is cut, as far as there is room, and one for each stretch of a line. */
static void
mark_top (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series, Edge *edge)
{
  const double shift =
      series->shift * (frame->x.end - frame->x.start) / (frame->x.to - frame->x.from);
  double first = NAN, last = NAN;

  for (guint i = 0; i <= series->samples->len; i++)
    {
      const HwSample *sample = i < series->samples->len ? hw_series_sample (series, i) : NULL;
      const gboolean is_cut = sample != NULL && hw_scale_contains (&frame->x, sample->x)
                              && is_above (frame, sample->y) && !is_above (frame, sample->base);
      const double x = is_cut ? hw_scale_to_pixel (&frame->x, sample->x) : NAN;

      if (is_cut && series->shape == HW_SHAPE_BARS)
        {
          if (!is_taken (edge, x + shift, canvas->em))
            draw_sign (canvas, frame, edge, series, x + shift);
        }
      else if (is_cut)
        {
          first = fmin (first, x);
          last = x;
        }
      else if (!isnan (first))
        {
          draw_sign (canvas, frame, edge, series, (first + last) / 2);
          first = NAN;
        }
    }
}

/* The pixel row of the sample nearest to @x; the bottom if there is none. */
static double
height_near (const HwFrame *frame, const HwSeries *series, double x)
{
  double least = INFINITY, y = frame->y.start;

  for (guint i = 0; i < series->samples->len; i++)
    {
      const HwSample *sample = hw_series_sample (series, i);

      if (fabs (sample->x - x) < least && !isnan (sample->y))
        {
          least = fabs (sample->x - x);
          y = hw_scale_to_pixel (&frame->y, sample->y);
        }
    }
  return y;
}

void
hw_render_signs (HwCanvas *canvas, const HwFigure *figure, const HwFrame *frame)
{
  g_autoptr (GArray) tops = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GArray) lefts = g_array_copy (tops), rights = g_array_copy (tops),
                     bottoms = g_array_copy (tops);
  Edge top = { 0, 1, tops }, left = { -1, 0, lefts }, right = { 1, 0, rights },
       bottom = { 0, -1, bottoms };

  for (guint i = 0; i < figure->series->len; i++)
    {
      const HwSeries *series = figure->series->pdata[i];
      const gboolean is_spot = series->shape >= HW_SHAPE_RING && series->samples->len > 0;
      const HwSample *spot = is_spot ? hw_series_sample (series, 0) : NULL;
      const HwSpan extent = is_spot ? hw_span (spot->x, spot->x) : series->extent;

      if ((series->shape == HW_SHAPE_LINE && !series->is_unbounded)
          || series->shape == HW_SHAPE_BARS || is_spot)
        mark_top (canvas, frame, series, &top);
      if (extent.has_from && extent.from < frame->x.from)
        draw_sign (canvas, frame, &left, series, height_near (frame, series, frame->x.from));
      else if (is_spot && spot->y < frame->y.from && spot->x <= frame->x.to)
        draw_sign (canvas, frame, &bottom, series, hw_scale_to_pixel (&frame->x, spot->x));
      if (extent.has_to && extent.to > frame->x.to && isfinite (extent.to))
        draw_sign (canvas, frame, &right, series, height_near (frame, series, frame->x.to));
    }
}
