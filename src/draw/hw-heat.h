/* A value for every (u, l), drawn as colour. */

#pragma once

#include "draw/hw-scale.h"
#include "search/hw-policy-map.h"

struct HwHeat
{
  HwPolicyMap *values; /* as they are shown: shares are in percent */
  HwPolicyMap *kept;   /* of the promise; nullable */
  char *title;         /* markup */
  double least, most;
  double knee;    /* colour goes with log (1 + (value − least) / knee) */
  guint32 *image; /* max_upper wide and max_upper + 1 high, with l = 1 first */
};

/* Takes the grids and @title. With @valley, most of the colours go to values near the least. */
HwHeat *hw_heat_new (HwPolicyMap *values, HwPolicyMap *kept, char *title, gboolean valley);
void hw_heat_free (HwHeat *heat);

void hw_heat_draw (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame);

/* The room that the colour bar takes, and the bar, to the right of the frame. */
double hw_heat_bar_width (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame);
void hw_heat_draw_bar (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame);
