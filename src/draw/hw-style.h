/* How figures look: colours, type and line weight. */

#pragma once

#include <glib.h>

#define HW_N_CATEGORY_INKS 8
#define HW_N_COMPANION_INKS 6

/* A role, which the style turns into a colour. */
typedef enum
{
  HW_INK_TEXT,
  HW_INK_PAPER,
  HW_INK_MAIN,
  HW_INK_CATEGORY, /* plus an index: the parts of the data */
  HW_INK_COMPANION = HW_INK_CATEGORY + HW_N_CATEGORY_INKS, /* plus an index: other data beside it */
  HW_N_INKS = HW_INK_COMPANION + HW_N_COMPANION_INKS,
} HwInk;

typedef struct
{
  const char *family; /* of the font; borrowed */
  double em;          /* the font size in pixels; all other sizes follow it */
  gboolean dark;
  gboolean bold;  /* thick lines and full contrast */
  gboolean bare;  /* no legend or axis titles: a thumbnail */
  gboolean title; /* the window shows titles itself */
} HwStyle;

/* As 0xRRGGBB. */
guint32 hw_style_colour (const HwStyle *style, HwInk ink);

/* A perceptually uniform scale, from dark at 0 to bright at 1. */
guint32 hw_style_heat (double position);
