/* What an axis must show, before it is rounded and given pixels. */

#pragma once

#include "base/hw-clock.h"
#include "base/hw-span.h"

/* Companions may make an axis this many times as long as the main data need. */
#define HW_MAX_WIDENING 3.0

/* For an axis of time that is labelled by the clock. All zeros for any other. */
typedef struct
{
  HwClock zero;
  double unit; /* in seconds */
} HwAxisClock;

/* It owns its texts, which are markup. */
typedef struct
{
  char *title;
  char *symbol;    /* for readouts; nullable */
  double from, to; /* what must be in view */
  gboolean log;
  gboolean whole;     /* it counts something */
  gboolean binned;    /* each whole number from @least to @most has a bar or a cell */
  gboolean exact;     /* show just this range, unrounded */
  double ceiling;     /* if it shows a share: 1, or 100 in percent */
  double least, most; /* where the data end, for panning; a @most of 0 means nowhere */
  HwSpan fixed;       /* the ends that the user has chosen */
  HwAxisClock clock;
} HwAxis;

/* Takes @from and @to into view, unless that would leave the main data, whose range @core gives,
 * too small a part of the axis. Returns whether it did. */
gboolean hw_axis_widen (HwAxis *axis, HwSpan core, double from, double to);

/* Whether @value is the middle of a bar or a cell. */
gboolean hw_axis_has_bin_at (const HwAxis *axis, double value);

/* Gives the axis the ends that @span has, as far as it can have them. An end in the middle of a bar
 * or a cell takes in all of that. If an end passes one which is not given, the axis keeps its
 * length. Returns FALSE, and changes nothing, if nothing would be left. */
gboolean hw_axis_fix (HwAxis *axis, HwSpan span);

/* Markup for @label and its unit, which are plain text. The caller frees it. */
char *hw_axis_title (const char *label, HwUnit unit, const char *time_unit);

/* Labels @axis by @clock, and titles it with the day on which it now begins, if that is known. */
void hw_axis_set_clock (HwAxis *axis, HwAxisClock clock);

/* Markup for a @value on it: "t = 12.5", or "Tue, 09:30". The caller frees it. */
char *hw_axis_describe (const HwAxis *axis, double value, int digits);
