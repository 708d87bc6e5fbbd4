/* What a figure says at one spot, for the pointer or the keyboard. It is drawn apart from the data.
 */

#pragma once

#include "draw/hw-scale.h"

/* In the figure's own units. */
typedef struct
{
  double x, y;
  HwCell cell; /* if the figure picks cells */
} HwSpot;

/* The spot nearest to a pixel. Returns FALSE if the figure has none. */
gboolean hw_spot_at (const HwFigure *figure, const HwFrame *frame, double x, double y,
                     HwSpot *spot);

/* The series with the sample that is nearest to a pixel, or NULL. With a @y of NaN, only @x counts,
 * and of equals the first is taken. */
const HwSeries *hw_line_near (const HwFigure *figure, const HwFrame *frame, double x, double y,
                              double *sample_x);

/* Where the keyboard starts: on the ring if the figure has one, or else near @x. */
gboolean hw_spot_start (const HwFigure *figure, const HwFrame *frame, double x, HwSpot *spot);

/* Moves by some steps, as arrow keys do. */
void hw_spot_move (const HwFigure *figure, const HwFrame *frame, int right, int up, HwSpot *spot);

/* Markup, of several lines. The caller frees it. */
char *hw_readout_text (const HwFigure *figure, HwSpot spot);

void hw_readout_draw (cairo_t *cr, const HwFigure *figure, const HwFrame *frame,
                      const HwStyle *style, HwSpot spot, HwBox bounds);
