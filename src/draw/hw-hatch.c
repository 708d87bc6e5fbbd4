#include "draw/hw-hatch.h"

#include <math.h>

#define PERIODS_PER_TILE 8

typedef enum
{
  RISING = 1,
  FALLING = 2,
  LEVEL = 4,
  UPRIGHT = 8,
  DOTTED = 16
} Lines;

typedef struct
{
  Lines lines;
  double gap, width;
} Ruling;

/* Parallel lines across @box, which lean by @slant per unit of height. */
static void
rule (HwCanvas *canvas, HwBox box, double slant, double gap)
{
  const double lean = slant * box.height;

  for (int i = 0; i * gap < box.width + 2 * fabs (lean); i++)
    {
      const double x = box.x - fabs (lean) + i * gap;

      hw_canvas_line (canvas, x, box.y + box.height, x + lean, box.y);
    }
}

static void
stroke_lines (HwCanvas *canvas, HwBox box, Ruling ruling)
{
  const double gap = ruling.gap;

  if (ruling.lines & RISING)
    rule (canvas, box, 1, gap);
  if (ruling.lines & FALLING)
    rule (canvas, box, -1, gap);
  if (ruling.lines & UPRIGHT)
    rule (canvas, box, 0, gap);
  for (int i = 0; (ruling.lines & LEVEL) && (i + 0.5) * gap < box.height; i++)
    hw_canvas_line (canvas, box.x, box.y + (i + 0.5) * gap, box.x + box.width,
                    box.y + (i + 0.5) * gap);

  cairo_set_dash (canvas->cr, (const double[]){ 0.45 * gap, 0.55 * gap },
                  ruling.lines & DOTTED ? 2 : 0, 0);
  cairo_set_line_width (canvas->cr, ruling.lines & DOTTED ? 0.45 * gap : ruling.width);
  cairo_stroke (canvas->cr);
}

/* Cairo fills with a small image many times faster than it strokes through a clip. */
static void
fill_with_tile (HwCanvas *canvas, Ruling ruling)
{
  const int scale = canvas->style.screen_scale, period = MAX (2, (int) lround (ruling.gap * scale));
  const int side = PERIODS_PER_TILE * period;
  cairo_surface_t *tile = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, side, side);
  HwCanvas small = { .cr = cairo_create (tile) };

  cairo_set_source (small.cr, cairo_get_source (canvas->cr));
  stroke_lines (&small, (HwBox){ -period, -period, side + 2 * period, side + 2 * period },
                (Ruling){ ruling.lines, period, ruling.width * scale });
  cairo_destroy (small.cr);
  cairo_surface_set_device_scale (tile, scale, scale);
  cairo_set_source_surface (canvas->cr, tile, 0, 0);
  cairo_pattern_set_extend (cairo_get_source (canvas->cr), CAIRO_EXTEND_REPEAT);
  cairo_fill (canvas->cr);
  cairo_surface_destroy (tile);
}

void
hw_hatch (HwCanvas *canvas, HwBox bounds, int pattern)
{
  static const Lines patterns[] = { RISING,         FALLING, LEVEL,          RISING | FALLING,
                                    LEVEL | DOTTED, UPRIGHT, LEVEL | UPRIGHT };
  const Lines lines = patterns[(gsize) (pattern - 1) % G_N_ELEMENTS (patterns)];
  const Ruling ruling = { lines, (lines & (RISING | FALLING) ? 0.55 : 0.36) * canvas->em,
                          0.075 * canvas->em };

  cairo_save (canvas->cr);
  if (canvas->style.screen_scale > 0)
    fill_with_tile (canvas, ruling);
  else
    {
      cairo_clip (canvas->cr);
      stroke_lines (canvas, bounds, ruling);
    }
  cairo_restore (canvas->cr);
}
