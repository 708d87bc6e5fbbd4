/* Several figures in a grid, with their frames in line. */

#pragma once

#include "draw/hw-scale.h"

#define HW_MAX_PANELS 6

typedef struct
{
  const HwFigure *figures[HW_MAX_PANELS];
  HwFrame frames[HW_MAX_PANELS]; /* their ranges are given, and their pixels are set by drawing */
  int count, columns;
  gboolean
      are_joined; /* they share one legend, and in one column a title that their x axes share */
} HwPanels;

void hw_panels_render (cairo_t *cr, HwPanels *panels, const HwStyle *style, HwBox box);
