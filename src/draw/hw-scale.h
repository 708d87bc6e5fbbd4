/* The map from an axis's values to pixels, with round limits and ticks. */

#pragma once

#include "draw/hw-figure.h"

#define HW_MAX_TICKS 32

typedef struct
{
  double from, to;
  gboolean log, whole;
  double start, end; /* in pixels; set by rendering */
  HwAxisClock clock;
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
  HwAxisClock clock;
} HwTicks;

/* Round limits around the figure's data. */
HwFrame hw_frame_for (const HwFigure *figure);

/* Keeps each scale for as long as the data fit it and fill a fair part of it, so that the axes
 * stand still during a drag. The ranges are the user's, which may be newer than the figure. */
void hw_frame_follow (HwFrame *frame, const HwFigure *figure, HwSpan x_range, HwSpan y_range);

HwBox hw_frame_box (const HwFrame *frame);

/* Never NaN, and never far enough outside to upset Cairo. */
double hw_scale_to_pixel (const HwScale *scale, double value);
double hw_scale_from_pixel (const HwScale *scale, double pixel);
gboolean hw_scale_contains (const HwScale *scale, double value);

/* The range after magnifying by @factor around the pixel @centre, and then moving by @shift pixels.
 * It stays where @axis has data, and keeps a length that can be drawn. */
HwSpan hw_scale_move (const HwScale *scale, const HwAxis *axis, double centre, double factor,
                      double shift);

/* About @wanted ticks, or fewer. */
HwTicks hw_scale_ticks (const HwScale *scale, double wanted);

/* Markup, which the caller frees. */
char *hw_ticks_label (const HwTicks *ticks, int index);

/* Of the widest label. */
double hw_ticks_width (const HwTicks *ticks, HwCanvas *canvas);

/* The room, in em, that a tick's @label needs above the one below it. */
double hw_tick_height (const char *label);
