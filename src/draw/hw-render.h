/* The one renderer, for the screen and for files. */

#pragma once

#include "draw/hw-scale.h"

/* What a figure leaves to its neighbours. */
typedef enum
{
  HW_OMIT_NOTHING = 0,
  HW_OMIT_LEGEND = 1 << 0,
  HW_OMIT_X_TITLE = 1 << 1,
} HwOmissions;

/* The two halves of hw_render(). The first draws nothing, and only sets the frame's pixel
 * positions. The second takes them as they are, and they may have been moved inwards. */
void hw_render_place (const HwFigure *figure, HwFrame *frame, const HwStyle *style, HwBox box,
                      HwOmissions omitted);
void hw_render_placed (cairo_t *cr, const HwFigure *figure, const HwFrame *frame,
                       const HwStyle *style, HwBox box, HwOmissions omitted);

/* Draws @figure into @box, over the ranges in @frame, and sets the frame's pixel positions.
 * The legend and the markers' labels have rows of their own, so they never cover data. */
void hw_render (cairo_t *cr, const HwFigure *figure, HwFrame *frame, const HwStyle *style,
                HwBox box);

/* What is at a point of a @figure that has a pick(), as hw_render() draws it. */
gboolean hw_render_pick (const HwFigure *figure, const HwStyle *style, HwBox box, double x,
                         double y, HwCell *cell);
