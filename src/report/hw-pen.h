/* Text and figures that flow down numbered A4 pages. All lengths are points. */

#pragma once

#include "draw/hw-sheet.h"
#include "lesson/hw-formula.h"

#define HW_PAGE_WIDTH 595.28
#define HW_PAGE_HEIGHT 841.89
#define HW_PAGE_MARGIN 56.0
#define HW_PAGE_EM 10.5
#define HW_PAGE_COLUMN (HW_PAGE_WIDTH - 2 * HW_PAGE_MARGIN)

typedef struct
{
  HwCanvas canvas;
  double y;
  int page;
} HwPen;

void hw_pen_init (HwPen *pen, cairo_t *cr);

/* Begins a new page unless so much fits on this one. */
void hw_pen_make_room (HwPen *pen, double height);

/* A paragraph: its height, and the paragraph itself. */
double hw_pen_measure (HwPen *pen, const char *markup);
void hw_pen_write (HwPen *pen, const char *markup);

/* Its title, its equations and its note. */
void hw_pen_write_formula (HwPen *pen, const HwFormula *formula);

/* Goes on at the top of a new page. */
void hw_pen_turn (HwPen *pen);

/* @sheet is as wide as the column. */
void hw_pen_draw (HwPen *pen, const HwSheet *sheet, double height);

/* Ends the last page, and clears @pen. */
void hw_pen_finish (HwPen *pen);
