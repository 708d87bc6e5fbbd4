/* How figures look: colours, type and line weight. */

#pragma once

#include "scenario/hw-scenario.h"

/* A role, which the style turns into a colour. */
typedef enum
{
  HW_INK_TEXT,
  HW_INK_PAPER,
  HW_INK_MAIN,
  HW_INK_LEVEL,                              /* plus the level */
  HW_INK_PIN = HW_INK_LEVEL + HW_MAX_LEVELS, /* plus the pin's index */
  HW_N_INKS = HW_INK_PIN + HW_MAX_PINS,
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
