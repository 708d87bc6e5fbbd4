/* The layout of an exported picture: its figures, and a caption. */

#pragma once

#include "draw/hw-figure.h"

/* It borrows its pointers. */
typedef struct
{
  const GPtrArray *figures; /* of HwFigure */
  const char *caption;      /* markup; nullable */
  int width, height;
  gboolean dark;
} HwSheet;

void hw_sheet_draw (cairo_t *cr, const HwSheet *sheet);
