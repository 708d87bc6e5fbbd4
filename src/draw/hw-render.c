#include "draw/hw-render.h"

#include <math.h>

#include "draw/hw-render-heat.h"
#include "draw/hw-render-markers.h"
#include "draw/hw-render-series.h"

#define ROW 1.5 /* the height of a line of text, in em */

static void
take_top (HwBox *box, double height)
{
  box->y += height;
  box->height -= height;
}

static void
draw_title (HwCanvas *canvas, const HwFigure *figure, HwBox *box)
{
  g_autofree char *markup =
      g_markup_printf_escaped ("<span size='115%%' weight='bold'>%s</span>", figure->title);

  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_lay_out (canvas, markup, box->width, 1);
  hw_canvas_show (canvas, box->x, box->y, 0, 0);
  take_top (box, 1.3 * ROW * canvas->em);
}

/* Entries flow in rows from the top of @box, which loses their height. */
static void
draw_legend (HwCanvas *canvas, const HwFigure *figure, HwBox *box)
{
  const double em = canvas->em, row = ROW * em * 0.92;
  const int max_rows = MAX (1, (int) (box->height * 0.4 / row));
  double x = 0;
  int n_rows = 0;

  for (guint i = 0; i < figure->series->len; i++)
    {
      const HwSeries *series = figure->series->pdata[i];
      const double swatch = (series->shape == HW_SHAPE_LINE ? 2 : 1.1) * em;

      if (series->label == NULL)
        continue;

      const double width =
          swatch + 0.4 * em
          + hw_canvas_lay_out (canvas, series->label, MIN (box->width - 3 * em, 24 * em), 1).width;

      if (n_rows == 0 || x + width > box->width)
        {
          if (n_rows == max_rows)
            break;
          n_rows++;
          x = 0;
        }

      const HwBox place = { box->x + x, box->y + (n_rows - 1) * row, swatch, row };

      hw_render_swatch (canvas, place, series);
      hw_canvas_ink (canvas, HW_INK_TEXT, 0.9);
      hw_canvas_show (canvas, place.x + swatch + 0.4 * em, place.y + row / 2, 0, 0.5);
      x += width + 1.1 * em;
    }
  take_top (box, n_rows * row + (n_rows > 0 ? 0.3 * em : 0));
}

static HwTicks
vertical_ticks (const HwCanvas *canvas, const HwScale *scale)
{
  return hw_scale_ticks (scale, (scale->start - scale->end) / (2.3 * canvas->em));
}

static void
place_frame (HwCanvas *canvas, const HwFigure *figure, HwFrame *frame, HwBox box)
{
  const double em = canvas->em;
  const double titles = canvas->style.bare ? 0 : ROW * em;

  frame->y.end = round (box.y + (figure->markers->len > 0 ? ROW * em + 0.45 * em : 0.6 * em));
  frame->y.start = MAX (frame->y.end + 1, round (box.y + box.height - ROW * em - titles));

  /* Room for "0.000" in any case, so that the frame does not move when the ticks change. */
  const HwTicks ticks = vertical_ticks (canvas, &frame->y);
  const double usual = canvas->style.bare || figure->y.whole ? 1.5 * em : 2.8 * em;
  const double right =
      figure->heat != NULL ? hw_render_heat_bar_width (figure->heat, canvas, frame) : 1.2 * em;

  frame->x.start =
      round (box.x + titles + fmax (usual, hw_ticks_width (&ticks, canvas)) + 0.5 * em);
  frame->x.end = MAX (frame->x.start + 1, round (box.x + box.width - right));
}

static void
draw_axes (HwCanvas *canvas, const HwFrame *frame)
{
  const HwBox box = hw_frame_box (frame);
  const double em = canvas->em, bottom = box.y + box.height;
  const HwTicks rows = vertical_ticks (canvas, &frame->y);
  HwTicks columns = hw_scale_ticks (&frame->x, box.width / (4 * em));

  columns = hw_scale_ticks (&frame->x,
                            box.width / fmax (4 * em, hw_ticks_width (&columns, canvas) + 2 * em));

  for (int i = 0; i < rows.count; i++)
    {
      const double y = round (hw_scale_to_pixel (&frame->y, rows.values[i])) + 0.5;
      g_autofree char *label = hw_tick_label (rows.values[i], rows.step);

      hw_canvas_faint (canvas, 0.1);
      hw_canvas_line (canvas, box.x, y, box.x + box.width, y);
      hw_canvas_stroke (canvas, 1, 0);
      hw_canvas_faint (canvas, 0.75);
      hw_canvas_text (canvas, label, box.x - 0.45 * em, y, 1, 0.5);
    }

  for (int i = 0; i < columns.count; i++)
    {
      const double x = floor (hw_scale_to_pixel (&frame->x, columns.values[i])) + 0.5;
      g_autofree char *label = hw_tick_label (columns.values[i], columns.step);
      const double half = hw_canvas_lay_out (canvas, label, 0, 1).width / 2;

      hw_canvas_faint (canvas, 0.75);
      hw_canvas_show (canvas, MIN (x, frame->x.end + 1.2 * em - half), bottom + 0.95 * em, 0.5,
                      0.5);
      hw_canvas_line (canvas, x, bottom, x, bottom + 0.3 * em);
      hw_canvas_stroke (canvas, 1, 0);
    }

  hw_canvas_faint (canvas, 0.55);
  hw_canvas_line (canvas, box.x, bottom + 0.5, box.x + box.width, bottom + 0.5);
  hw_canvas_stroke (canvas, 1, 0);
}

static void
draw_axis_titles (HwCanvas *canvas, const HwFigure *figure, HwBox inner, HwBox outer)
{
  const double width = hw_canvas_lay_out (canvas, figure->x.title, outer.width, 1).width;

  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_show (canvas, MIN (inner.x + inner.width / 2, outer.x + outer.width - width / 2),
                  outer.y + outer.height, 0.5, 1);

  const double length = hw_canvas_lay_out (canvas, figure->y.title, outer.height, 1).width;

  cairo_save (canvas->cr);
  cairo_translate (canvas->cr, outer.x, MAX (inner.y + inner.height / 2, outer.y + length / 2));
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

  /* Symbols come last and unclipped, so that one on the edge stays whole. */
  for (int symbols = FALSE; symbols <= TRUE; symbols++)
    {
      for (guint i = 0; i < figure->series->len; i++)
        {
          const HwSeries *series = figure->series->pdata[i];

          if ((series->shape >= HW_SHAPE_DOTS) == symbols)
            hw_render_series (canvas, frame, series);
        }
      if (!symbols)
        cairo_restore (canvas->cr);
    }
}

void
hw_render (cairo_t *cr, const HwFigure *figure, HwFrame *frame, const HwStyle *style, HwBox box)
{
  g_auto (HwCanvas) canvas;

  hw_canvas_init (&canvas, cr, style);
  if (box.width < 4 * style->em || box.height < 3 * style->em)
    return;
  if (style->title)
    draw_title (&canvas, figure, &box);

  if (figure->notice != NULL)
    {
      g_autofree char *markup = g_markup_escape_text (figure->notice->message, -1);

      hw_canvas_faint (&canvas, 0.75);
      hw_canvas_lay_out (&canvas, markup, MIN (box.width, 32 * style->em), 10);
      hw_canvas_show (&canvas, box.x + box.width / 2, box.y + box.height / 2, 0.5, 0.5);
      return;
    }
  if (figure->paint != NULL)
    {
      figure->paint (&canvas, box, figure->paint_data);
      return;
    }

  if (!style->bare)
    draw_legend (&canvas, figure, &box);
  place_frame (&canvas, figure, frame, box);
  draw_axes (&canvas, frame);
  if (!style->bare)
    draw_axis_titles (&canvas, figure, hw_frame_box (frame), box);
  draw_data (&canvas, figure, frame);
  hw_render_markers (&canvas, figure, frame, box);
  if (figure->heat != NULL)
    hw_render_heat_bar (figure->heat, &canvas, frame);
}
