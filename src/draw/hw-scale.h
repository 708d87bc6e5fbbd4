/* The map from an axis's values to pixels, with round limits and ticks. */

#pragma once

#include "draw/hw-figure.h"

#define HW_MAX_TICKS 32

typedef struct
{
  double from, to;
  gboolean log, whole;
  double start, end; /* in pixels; set by rendering */
} HwScale;

typedef struct
{
  HwScale x, y;
} HwFrame;

typedef struct
{
  int count;
  double values[HW_MAX_TICKS];
  double step; /* of a linear scale */
} HwTicks;

/* Round limits around the figure's data. */
HwFrame hw_frame_for (const HwFigure *figure);

/* Keeps each scale for as long as the data fit it and fill a fair part of it, so that the axes
 * stand still during a drag. */
void hw_frame_follow (HwFrame *frame, const HwFigure *figure);

HwBox hw_frame_box (const HwFrame *frame);

/* Never NaN, and never far enough outside to upset Cairo. */
double hw_scale_to_pixel (const HwScale *scale, double value);
double hw_scale_from_pixel (const HwScale *scale, double pixel);
gboolean hw_scale_contains (const HwScale *scale, double value);

/* About @wanted ticks, or fewer. */
HwTicks hw_scale_ticks (const HwScale *scale, double wanted);

/* Markup, which the caller frees. @step is 0 where ticks are not evenly spaced. */
char *hw_tick_label (double value, double step);

/* Of the widest label. */
double hw_ticks_width (const HwTicks *ticks, HwCanvas *canvas);
