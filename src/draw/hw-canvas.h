/* Cairo and Pango in the terms of a style. */

#pragma once

#include <pango/pangocairo.h>

#include "draw/hw-style.h"

typedef struct
{
  cairo_t *cr; /* borrowed */
  PangoContext *context;
  HwMemo *own_layouts; /* NULL if the style brings some */
  PangoLayout *layout; /* the last one; borrowed */
  HwStyle style;
  double em;
  double pen; /* the width of a data line */
} HwCanvas;

typedef struct
{
  double x, y, width, height;
} HwBox;

void hw_canvas_init (HwCanvas *canvas, cairo_t *cr, const HwStyle *style);
void hw_canvas_clear (HwCanvas *canvas);

void hw_canvas_ink (HwCanvas *canvas, HwInk ink, double opacity);
void hw_canvas_colour (HwCanvas *canvas, guint32 colour, double opacity);

/* For text and rules that should recede, unless the style is bold. */
void hw_canvas_faint (HwCanvas *canvas, double opacity);

/* Strokes the path. @pattern 0 is solid; each other one is a different dash. */
void hw_canvas_stroke (HwCanvas *canvas, double width, int pattern);

/* Only sets the dashes of such a stroke. */
void hw_canvas_dash (HwCanvas *canvas, double width, int pattern);

void hw_canvas_line (HwCanvas *canvas, double x0, double y0, double x1, double y1);
void hw_canvas_disc (HwCanvas *canvas, double x, double y, double radius);
void hw_canvas_rounded (HwCanvas *canvas, HwBox box, double radius);

/* Draws a line with a filled head at its end. */
void hw_canvas_arrow (HwCanvas *canvas, double x0, double y0, double x1, double y1, double width);

/* The path of a triangle with its tip at the point. One of @right and @up is ±1, the other 0. */
void hw_canvas_pointer (HwCanvas *canvas, double x, double y, int right, int up);

/* Where to draw a thin line, so that it is sharp. */
double hw_canvas_snap (const HwCanvas *canvas, double position);

/* The height of a line of text, with the space around it. */
double hw_canvas_row (const HwCanvas *canvas);

/* Lays out @markup and returns its size. Beyond @max_width, if that is positive, it wraps into at
 * most @max_lines lines and is then cut short. */
HwBox hw_canvas_lay_out (HwCanvas *canvas, const char *markup, double max_width, int max_lines);

/* Draws the last layout. An alignment of 0 puts its left or top edge at the point, 1 the other. */
void hw_canvas_show (HwCanvas *canvas, double x, double y, double x_align, double y_align);

void hw_canvas_text (HwCanvas *canvas, const char *markup, double x, double y, double x_align,
                     double y_align);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwCanvas, hw_canvas_clear)

/* What is drawn on it is lost. The caller destroys it. */
cairo_t *hw_cairo_new_for_measuring (void);
