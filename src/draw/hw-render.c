#include "draw/hw-render.h"

#include <math.h>

#include "base/hw-markup.h"
#include "draw/hw-render-heat.h"
#include "draw/hw-render-legend.h"
#include "draw/hw-render-markers.h"
#include "draw/hw-render-points.h"
#include "draw/hw-render-series.h"
#include "draw/hw-render-signs.h"

static HwTicks
vertical_ticks (const HwCanvas *canvas, const HwScale *scale)
{
  return hw_scale_ticks (scale, (scale->start - scale->end) / (2.3 * canvas->em));
}

/* What the last label of the horizontal axis may reach beyond the frame. */
static double
overhang (const HwCanvas *canvas)
{
  return (canvas->style.compact ? 0.7 : 1.2) * canvas->em;
}

static void
place_frame (HwCanvas *canvas, const HwFigure *figure, HwFrame *frame, HwBox box,
             HwOmissions omitted)
{
  const double em = canvas->em, row = hw_canvas_row (canvas);
  const double titles = canvas->style.bare ? 0 : row;

  frame->y.end = round (
      box.y
      + (hw_render_markers_have_labels (figure) ? hw_render_markers_height (canvas) : 0.6 * em));
  frame->y.start = MAX (frame->y.end + 1,
                        round (box.y + box.height - row - (omitted & HW_OMIT_X_TITLE ? 0 : titles)
                               - (canvas->style.compact ? 0.1 * em : 0)));

  /* Room for "0.000" in any case, so that the frame does not move when the ticks change. */
  const HwTicks ticks = vertical_ticks (canvas, &frame->y);
  const double usual = canvas->style.compact                   ? em
                       : canvas->style.bare || figure->y.whole ? 1.5 * em
                                                               : 2.8 * em;
  const double right = figure->heat != NULL ? hw_render_heat_bar_width (figure->heat, canvas, frame)
                                            : overhang (canvas);

  frame->x.start = round (box.x + titles + fmax (usual, hw_ticks_width (&ticks, canvas))
                          + (canvas->style.compact ? 0.7 : 0.5) * em);
  frame->x.end = MAX (frame->x.start + 1, round (box.x + box.width - right));
}

/* A label that would touch the one before it is left out. */
static void
draw_rows (HwCanvas *canvas, const HwFrame *frame)
{
  const HwBox box = hw_frame_box (frame);
  const HwTicks ticks = vertical_ticks (canvas, &frame->y);
  double taken = INFINITY;

  for (int i = 0; i < ticks.count; i++)
    {
      const double y = hw_canvas_snap (canvas, hw_scale_to_pixel (&frame->y, ticks.values[i])
                                                   + (canvas->style.fluid ? 0 : 0.5));
      g_autofree char *label = hw_ticks_label (&ticks, i);

      hw_canvas_faint (canvas, 0.1);
      hw_canvas_line (canvas, box.x, y, box.x + box.width, y);
      hw_canvas_stroke (canvas, 1, 0);
      if (y > taken - hw_tick_height (label) * canvas->em)
        continue;
      hw_canvas_faint (canvas, 0.75);
      hw_canvas_text (canvas, label, box.x - 0.45 * canvas->em, taken = y, 1, 0.5);
    }
}

/* At 2 to 9 times each power of ten, which shows that the axis is logarithmic. */
static void
draw_minor_ticks (HwCanvas *canvas, const HwFrame *frame)
{
  const HwScale *scale = &frame->x;
  const double decades = log10 (scale->to / scale->from);

  if (scale->end - scale->start < 2.5 * canvas->em * decades)
    return;
  for (int i = 0; i < 9 * (decades + 2); i++)
    {
      const int decade = i / 9;
      const double value = (1 + i % 9) * pow (10, floor (log10 (scale->from)) + decade);
      const double x = hw_canvas_snap (canvas, hw_scale_to_pixel (scale, value));

      if (hw_scale_contains (scale, value))
        hw_canvas_line (canvas, x, frame->y.start, x, frame->y.start + 0.18 * canvas->em);
    }
  hw_canvas_faint (canvas, 0.55);
  hw_canvas_stroke (canvas, 1, 0);
}

static void
draw_columns (HwCanvas *canvas, const HwFrame *frame)
{
  const HwBox box = hw_frame_box (frame);
  const double em = canvas->em, bottom = box.y + box.height;
  const double base = hw_canvas_snap (canvas, bottom);
  HwTicks ticks = hw_scale_ticks (&frame->x, box.width / (4 * em));
  double taken = -INFINITY;

  ticks = hw_scale_ticks (&frame->x,
                          box.width / fmax (4 * em, hw_ticks_width (&ticks, canvas) + 2 * em));
  for (int i = 0; i < ticks.count; i++)
    {
      const double x = hw_canvas_snap (canvas, hw_scale_to_pixel (&frame->x, ticks.values[i]));
      g_autofree char *label = hw_ticks_label (&ticks, i);
      const double half = hw_canvas_lay_out (canvas, label, 0, 1).width / 2;

      /* Further left, it would touch the lowest label of the other axis. */
      const double centre =
          CLAMP (x, frame->x.start - 0.45 * em + half, frame->x.end + overhang (canvas) - half);

      hw_canvas_faint (canvas, 0.75);
      hw_canvas_line (canvas, x, bottom, x, bottom + 0.3 * em);
      hw_canvas_stroke (canvas, 1, 0);
      if (centre - half < taken + 0.4 * em)
        continue;
      hw_canvas_show (canvas, centre, bottom + (canvas->style.compact ? 0.9 : 0.95) * em, 0.5, 0.5);
      taken = centre + half;
    }

  if (frame->x.log)
    draw_minor_ticks (canvas, frame);
  hw_canvas_faint (canvas, 0.55);
  hw_canvas_line (canvas, box.x, base, box.x + box.width, base);
  hw_canvas_stroke (canvas, 1, 0);
}

static void
draw_x_title (HwCanvas *canvas, const HwFigure *figure, HwBox inner, HwBox outer)
{
  const double width = hw_canvas_lay_out (canvas, figure->x.title, outer.width, 1).width;

  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_show (canvas, MIN (inner.x + inner.width / 2, outer.x + outer.width - width / 2),
                  outer.y + outer.height, 0.5, 1);
}

static void
draw_y_title (HwCanvas *canvas, const HwFigure *figure, HwBox inner, HwBox outer)
{
  const double length =
      hw_canvas_lay_out (canvas, figure->y.title, outer.height - hw_canvas_row (canvas), 1).width;

  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  cairo_save (canvas->cr);
  cairo_translate (canvas->cr, outer.x,
                   CLAMP (inner.y + inner.height / 2, outer.y + length / 2,
                          outer.y + outer.height - hw_canvas_row (canvas) - length / 2));
  cairo_rotate (canvas->cr, -G_PI_2);
  hw_canvas_show (canvas, 0, 0, 0.5, 0);
  cairo_restore (canvas->cr);
}

static void
draw_data (HwCanvas *canvas, const HwFigure *figure, const HwFrame *frame)
{
  const HwBox box = hw_frame_box (frame);

  cairo_save (canvas->cr);
  cairo_rectangle (canvas->cr, box.x, box.y - 2, box.width, box.height + 2);
  cairo_clip (canvas->cr);

  hw_canvas_faint (canvas, 0.07);
  for (guint i = 0; i < figure->bands->len; i++)
    {
      const HwBand *band = &g_array_index (figure->bands, HwBand, i);
      const double left = hw_scale_to_pixel (&frame->x, band->from);

      cairo_rectangle (canvas->cr, left, box.y, hw_scale_to_pixel (&frame->x, band->to) - left,
                       box.height);
      cairo_fill (canvas->cr);
    }
  if (figure->heat != NULL)
    hw_render_heat (figure->heat, canvas, frame);

  gboolean has_bars = FALSE;

  /* Symbols come last and unclipped, so that one on the edge stays whole. */
  for (int symbols = FALSE; symbols <= TRUE; symbols++)
    {
      for (guint i = 0; i < figure->series->len; i++)
        {
          const HwSeries *series = figure->series->pdata[i];

          if ((series->shape >= HW_SHAPE_DOTS) == symbols)
            hw_render_series (canvas, frame, series, has_bars);
          if (symbols && series->symbol > 0)
            hw_render_points (canvas, frame, series);
          has_bars |= series->shape == HW_SHAPE_BARS;
        }
      if (!symbols)
        cairo_restore (canvas->cr);
    }
}

static gboolean
has_room (const HwStyle *style, HwBox box)
{
  return box.width >= 4 * style->em && box.height >= 3 * style->em;
}

/* Starts @canvas, and returns the room that is left under the title and the legend. */
static HwBox
begin (HwCanvas *canvas, cairo_t *cr, const HwFigure *figure, const HwStyle *style, HwBox box,
       HwOmissions omitted)
{
  g_autoptr (GPtrArray) none = g_ptr_array_new ();
  g_autofree char *title = !style->title             ? g_strdup ("")
                           : figure->heading != NULL ? g_strdup (figure->heading)
                                                     : hw_markup_symbols (figure->title);

  hw_canvas_init (canvas, cr, style);
  canvas->style.inks = &figure->inks;
  if (!style->bare && has_room (style, box))
    hw_render_legend (canvas, title, omitted & HW_OMIT_LEGEND ? none : figure->series, &box);
  return box;
}

static void
draw_content (HwCanvas *canvas, const HwFigure *figure, const HwFrame *frame, HwBox box,
              HwOmissions omitted)
{
  if (figure->notice != NULL)
    {
      g_autofree char *markup = g_markup_escape_text (figure->notice->message, -1);

      hw_canvas_faint (canvas, 0.75);
      hw_canvas_lay_out (canvas, markup, MIN (box.width, 32 * canvas->em), 10);
      hw_canvas_show (canvas, box.x + box.width / 2, box.y + box.height / 2, 0.5, 0.5);
      return;
    }
  if (figure->paint != NULL)
    {
      figure->paint (canvas, box, figure->paint_data);
      return;
    }

  draw_rows (canvas, frame);
  draw_columns (canvas, frame);
  if (!canvas->style.bare && !(omitted & HW_OMIT_X_TITLE))
    draw_x_title (canvas, figure, hw_frame_box (frame), box);
  if (!canvas->style.bare)
    draw_y_title (canvas, figure, hw_frame_box (frame), box);
  draw_data (canvas, figure, frame);
  hw_render_signs (canvas, figure, frame);

  /* The title of the vertical axis may reach up beside the markers. */
  const double inset = canvas->style.bare ? 0 : hw_canvas_row (canvas);

  hw_render_markers (canvas, figure, frame,
                     (HwBox){ box.x + inset, box.y, box.width - inset, box.height });
  if (figure->heat != NULL)
    hw_render_heat_bar (figure->heat, canvas, frame);
}

void
hw_render_place (const HwFigure *figure, HwFrame *frame, const HwStyle *style, HwBox box,
                 HwOmissions omitted)
{
  cairo_t *cr = hw_cairo_new_for_measuring ();
  HwStyle silent = *style;
  HwCanvas canvas;

  silent.on_text = NULL;
  silent.layouts = NULL;
  box = begin (&canvas, cr, figure, &silent, box, omitted);
  place_frame (&canvas, figure, frame, box, omitted);
  hw_canvas_clear (&canvas);
  cairo_destroy (cr);
}

void
hw_render_placed (cairo_t *cr, const HwFigure *figure, const HwFrame *frame, const HwStyle *style,
                  HwBox box, HwOmissions omitted)
{
  g_auto (HwCanvas) canvas;
  const HwBox rest = begin (&canvas, cr, figure, style, box, omitted);

  if (has_room (style, box))
    draw_content (&canvas, figure, frame, rest, omitted);
}

void
hw_render (cairo_t *cr, const HwFigure *figure, HwFrame *frame, const HwStyle *style, HwBox box)
{
  g_auto (HwCanvas) canvas;
  const HwBox rest = begin (&canvas, cr, figure, style, box, HW_OMIT_NOTHING);

  if (!has_room (style, box))
    return;
  if (hw_figure_has_axes (figure))
    place_frame (&canvas, figure, frame, rest, HW_OMIT_NOTHING);
  draw_content (&canvas, figure, frame, rest, HW_OMIT_NOTHING);
}

gboolean
hw_render_pick (const HwFigure *figure, const HwStyle *style, HwBox box, double x, double y,
                HwCell *cell)
{
  cairo_t *cr = hw_cairo_new_for_measuring ();
  HwCanvas canvas;
  const HwBox rest = begin (&canvas, cr, figure, style, box, HW_OMIT_NOTHING);
  const gboolean is_found = figure->pick (&canvas, rest, figure->paint_data, x, y, cell);

  hw_canvas_clear (&canvas);
  cairo_destroy (cr);
  return is_found;
}
