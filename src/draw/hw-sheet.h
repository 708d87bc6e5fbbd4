/* The layout of an exported picture: a heading, its figures, and a caption. */

#pragma once

#include "draw/hw-scale.h"
#include "draw/hw-size.h"

#define HW_DEFAULT_FONT "Cantarell"

/* It borrows its pointers. */
typedef struct
{
  const GPtrArray *figures; /* of HwFigure */
  const char *heading;      /* above them all; plain text; nullable */
  const char *caption;      /* markup; nullable */
  const char *font;         /* a family; nullable */
  HwSize size;
  gboolean dark, transparent;
  gboolean is_joined; /* see HwPanels */
} HwSheet;

/* @on_text is as in HwStyle. @frames is nullable, and gets the frame of each figure. */
void hw_sheet_draw (cairo_t *cr, const HwSheet *sheet, HwTextFunc on_text, gpointer text_data,
                    HwFrame *frames);

/* Whether a font of that family is installed. */
gboolean hw_font_check (const char *family, GError **error);
