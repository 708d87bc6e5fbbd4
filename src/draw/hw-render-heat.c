#include "draw/hw-render-heat.h"

#include <math.h>

#include "draw/hw-hatch.h"

/* Viewers of SVG and PDF blur an image. So those get rectangles, or if there would be too many, an
 * image at least this large. */
#define MAX_RECTANGLES 40000
#define SHARP_SIZE 1600

static void
paint_sharp (cairo_t *cr, cairo_surface_t *image, double x_scale, double y_scale)
{
  cairo_save (cr);
  cairo_scale (cr, x_scale, y_scale);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_NEAREST);
  cairo_paint (cr);
  cairo_restore (cr);
}

static cairo_surface_t *
make_image (const HwHeat *heat, HwCell first, HwCell last, int zoom)
{
  const int width = last.column - first.column + 1, height = last.row - first.row + 1;
  cairo_surface_t *cells =
      cairo_image_surface_create_for_data ((guchar *) (heat->image + hw_heat_index (heat, first)),
                                           CAIRO_FORMAT_ARGB32, width, height, 4 * heat->n_columns);
  cairo_surface_t *image =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, zoom * width, zoom * height);
  cairo_t *cr = cairo_create (image);

  paint_sharp (cr, cells, zoom, zoom);
  cairo_destroy (cr);
  cairo_surface_destroy (cells);
  return image;
}

static void
hatch_struck_cells (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame, HwCell first,
                    HwCell last)
{
  for (int column = first.column; column <= last.column; column++)
    for (int row = first.row; row <= last.row; row++)
      {
        const double left = hw_scale_to_pixel (&frame->x, column - 0.5);
        const double bottom = hw_scale_to_pixel (&frame->y, row - 0.5);
        const int start = row;

        while (row <= last.row && heat->struck[hw_heat_index (heat, (HwCell){ column, row })])
          row++;
        if (row > start)
          cairo_rectangle (canvas->cr, left, bottom,
                           hw_scale_to_pixel (&frame->x, column + 0.5) - left,
                           hw_scale_to_pixel (&frame->y, row - 0.5) - bottom);
      }
  hw_canvas_ink (canvas, HW_INK_PAPER, 0.5);
  cairo_fill_preserve (canvas->cr);
  hw_canvas_ink (canvas, HW_INK_TEXT, 0.35);
  hw_hatch (canvas, hw_frame_box (frame), 2);
}

static guint32
colour_of (const HwHeat *heat, int column, int row)
{
  return column <= heat->n_columns && row <= heat->n_rows
             ? heat->image[hw_heat_index (heat, (HwCell){ column, row })]
             : 0;
}

/* Each reaches under the neighbours that come after it, so that no seam shows between them. */
static void
draw_rectangles (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame, HwCell first,
                 HwCell last)
{
  for (int column = first.column; column <= last.column; column++)
    for (int row = first.row; row <= last.row; row++)
      if (colour_of (heat, column, row) != 0)
        {
          const gboolean has_right = colour_of (heat, column + 1, row) != 0;
          const gboolean has_above = colour_of (heat, column, row + 1) != 0;
          const double left = hw_scale_to_pixel (&frame->x, column - 0.5);
          const double top = hw_scale_to_pixel (&frame->y, row + (has_above ? 1 : 0.5));

          hw_canvas_colour (canvas, colour_of (heat, column, row), 1);
          cairo_rectangle (canvas->cr, left, top,
                           hw_scale_to_pixel (&frame->x, column + (has_right ? 1 : 0.5)) - left,
                           hw_scale_to_pixel (&frame->y, row - 0.5) - top);
          cairo_fill (canvas->cr);
        }
}

static void
draw_image (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame, HwCell first, HwCell last,
            int zoom)
{
  const double left = hw_scale_to_pixel (&frame->x, first.column - 0.5);
  const double bottom = hw_scale_to_pixel (&frame->y, first.row - 0.5);
  cairo_surface_t *image = make_image (heat, first, last, zoom);

  cairo_save (canvas->cr);
  cairo_translate (canvas->cr, left, bottom);
  paint_sharp (canvas->cr, image, (hw_scale_to_pixel (&frame->x, first.column + 0.5) - left) / zoom,
               (hw_scale_to_pixel (&frame->y, first.row + 0.5) - bottom) / zoom);
  cairo_restore (canvas->cr);
  cairo_surface_destroy (image);
}

void
hw_render_heat (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame)
{
  const cairo_surface_type_t target = cairo_surface_get_type (cairo_get_target (canvas->cr));
  const gboolean vector = target == CAIRO_SURFACE_TYPE_SVG || target == CAIRO_SURFACE_TYPE_PDF;
  const HwCell first = hw_heat_cell_at (heat, frame->x.from, frame->y.from);
  const HwCell last = hw_heat_cell_at (heat, frame->x.to, frame->y.to);
  const int columns = last.column - first.column + 1, rows = last.row - first.row + 1;

  if (vector && columns * rows <= MAX_RECTANGLES)
    draw_rectangles (heat, canvas, frame, first, last);
  else
    draw_image (heat, canvas, frame, first, last,
                vector ? 1 + SHARP_SIZE / MAX (columns, rows) : 1);
  if (heat->struck != NULL)
    hatch_struck_cells (heat, canvas, frame, first, last);
}

/* The number with the fewest digits from @low to @high. */
static double
roundest (double low, double high)
{
  for (int exponent = (int) floor (log10 (high)); exponent > -300; exponent--)
    for (int factor = 10; factor >= 5; factor -= 5)
      {
        const double unit = factor * pow (10, exponent - 1);

        if (ceil (low / unit) * unit <= high)
          return ceil (low / unit) * unit;
      }
  return low;
}

/* The ticks of a bar as high as the frame. */
static HwTicks
choose_ticks (const HwHeat *heat, const HwCanvas *canvas, const HwFrame *frame)
{
  HwTicks ticks = { 1, { heat->most } };

  if (heat->most <= heat->least)
    return ticks;

  ticks.count = CLAMP ((int) (hw_frame_box (frame).height / (4 * canvas->em)), 2, 8);
  for (int i = 0; i < ticks.count; i++)
    ticks.values[i] = roundest (hw_heat_value_at (heat, (i + 0.85) / ticks.count),
                                hw_heat_value_at (heat, (i + 0.2) / ticks.count));
  return ticks;
}

/* Room for four digits in any case, so that the frame seldom moves when the ticks change. */
static double
title_width (const HwHeat *heat, const HwCanvas *canvas)
{
  return hw_canvas_row (canvas)
         + (hw_heat_describe_scale (heat) != NULL || !canvas->style.compact ? canvas->em : 0);
}

/* Room for four digits in any case, so that the frame seldom moves when the ticks change. */
static double
width_for (const HwHeat *heat, const HwTicks *ticks, HwCanvas *canvas)
{
  return 2.3 * canvas->em + title_width (heat, canvas)
         + fmax (canvas->style.compact ? 0 : 2.2 * canvas->em, hw_ticks_width (ticks, canvas));
}

double
hw_render_heat_bar_width (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame)
{
  const HwTicks ticks = choose_ticks (heat, canvas, frame);

  return width_for (heat, &ticks, canvas);
}

void
hw_render_heat_bar (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame)
{
  const HwBox box = hw_frame_box (frame);
  const double em = canvas->em, left = box.x + box.width + 0.8 * em;
  const HwTicks ticks = choose_ticks (heat, canvas, frame);
  const double right = box.x + box.width + width_for (heat, &ticks, canvas);
  double taken = INFINITY;
  cairo_pattern_t *ramp = cairo_pattern_create_linear (0, box.y, 0, box.y + box.height);

  for (int i = 0; i <= 16; i++)
    {
      const guint32 colour = hw_style_heat (i / 16.0);

      cairo_pattern_add_color_stop_rgb (ramp, i / 16.0, (colour >> 16) / 255.0,
                                        (colour >> 8 & 0xff) / 255.0, (colour & 0xff) / 255.0);
    }
  cairo_set_source (canvas->cr, ramp);
  cairo_rectangle (canvas->cr, left, box.y, 0.9 * em, box.height);
  cairo_fill (canvas->cr);
  cairo_pattern_destroy (ramp);

  HwTicks uneven = ticks;

  uneven.step = 0; /* for labels without trailing zeros */
  hw_canvas_faint (canvas, 0.75);
  for (int i = 0; i < ticks.count; i++)
    {
      const double y = box.y + box.height * hw_heat_position (heat, ticks.values[i]);
      g_autofree char *label = hw_ticks_label (&uneven, i);

      hw_canvas_line (canvas, left + 0.9 * em, y, left + 1.15 * em, y);
      hw_canvas_stroke (canvas, 1, 0);
      if (fabs (y - taken) > hw_tick_height (label) * em)
        hw_canvas_text (canvas, label, left + 1.3 * em, taken = y, 0, 0.5);
    }

  cairo_save (canvas->cr);
  cairo_translate (canvas->cr, right - title_width (heat, canvas) + 0.1 * em,
                   box.y + box.height / 2);
  cairo_rotate (canvas->cr, -G_PI_2);
  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_lay_out (canvas, heat->title, box.height + em, 1);
  hw_canvas_show (canvas, 0, 0, 0.5, 0);
  if (hw_heat_describe_scale (heat) != NULL)
    {
      g_autofree char *note =
          g_markup_printf_escaped ("<span size='85%%'>(%s)</span>", hw_heat_describe_scale (heat));

      hw_canvas_faint (canvas, 0.75);
      hw_canvas_lay_out (canvas, note, box.height + em, 1);
      hw_canvas_show (canvas, 0, 1.12 * em, 0.5, 0);
    }
  cairo_restore (canvas->cr);
}
