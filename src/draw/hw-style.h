/* How figures look: colours, type and line weight. */

#pragma once

#include <pango/pangocairo.h>

#include "base/hw-memo.h"

#define HW_N_CATEGORY_INKS 12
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

/* Colours that take the place of the style's own. All zeros for none. */
typedef struct
{
  gboolean is_set[HW_N_INKS];
  guint32 colours[HW_N_INKS][2]; /* for a light and for a dark ground */
} HwInks;

/* Sees each text before it is drawn, with its top left corner at the current point of @cr. @x_align
 * is as in hw_canvas_show(). Returns TRUE to draw it in a way of its own. */
typedef gboolean (*HwTextFunc) (cairo_t *cr, PangoLayout *layout, double x_align, gpointer data);

typedef struct
{
  const char *family; /* of the font; borrowed */
  double em;          /* the font size in pixels; all other sizes follow it */
  gboolean dark;
  gboolean bold;      /* thick lines and full contrast */
  gboolean bare;      /* no legend or axis titles: a thumbnail */
  gboolean title;     /* the window shows titles itself */
  gboolean compact;   /* room is short, as in a column of a journal */
  gboolean fluid;     /* there is no grid of pixels to keep thin lines on */
  int screen_scale;   /* the screen's pixels in one of ours; 0 in a file */
  const HwInks *inks; /* nullable */
  HwMemo *layouts;    /* nullable; spares a view laying out the same texts for every frame */
  HwTextFunc on_text; /* nullable */
  gpointer text_data;
} HwStyle;

/* As 0xRRGGBB. */
guint32 hw_style_colour (const HwStyle *style, HwInk ink);

/* A perceptually uniform scale, from dark at 0 to bright at 1. */
guint32 hw_style_heat (double position);
