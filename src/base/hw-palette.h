/* A user's choice of colours for the lines and bars of a figure. */

#pragma once

#include <glib.h>

#define HW_MAX_COLOURS 12

typedef struct
{
  int count;                       /* 0 for the usual ones */
  guint32 colours[HW_MAX_COLOURS]; /* as 0xRRGGBB */
  gboolean is_for_paper;           /* so on a dark ground they are inverted */
} HwPalette;

/* The sets that have a name, ending with NULL. The first is the usual one. */
extern const char *const hw_palette_names[];

/* One of those, or a list such as "black,#c0392b,blue". */
gboolean hw_palette_parse (const char *text, HwPalette *palette, GError **error);
