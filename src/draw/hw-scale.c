#include "draw/hw-scale.h"

#include <math.h>

#include "base/hw-number.h"

#define LEAST_FILL 0.6
#define FAR_OUTSIDE 200.0 /* lengths of the axis */

static double
warp (const HwScale *scale, double value)
{
  return scale->log ? log10 (MAX (value, DBL_MIN)) : value;
}

/* The least of 1, 2 or 5 times a power of ten that is at least @rough. */
static double
round_step (double rough)
{
  const double power = pow (10, floor (log10 (rough)));
  const double digit = rough / power * (1 - 1e-9);

  if (digit <= 2)
    return power * (digit <= 1 ? 1 : 2);
  return power * (digit <= 5 ? 5 : 10);
}

static HwScale
rounded_scale (const HwAxis *axis, double headroom)
{
  HwScale scale = { axis->from, axis->to, axis->log, axis->whole, 0, 1, axis->clock };

  if (axis->exact && scale.to > scale.from)
    return scale;
  if (scale.log)
    {
      const double decade = MAX (floor (warp (&scale, scale.from) + 1e-9), -307);

      scale.to = pow (10, MIN (308, MAX (ceil (warp (&scale, scale.to) - 1e-9), decade + 1)));
      scale.from = pow (10, decade);
      return scale;
    }

  /* A constant, or one that differs only by rounding, sits in the middle. */
  if (scale.to - scale.from <= 1e-9 * fabs (scale.to) + 1e-300)
    {
      scale.from *= 0.9;
      scale.to = scale.to > 1e-300 ? scale.to * 1.1 : 1;
    }

  const double span = scale.to - scale.from;
  const double step = MAX (round_step (span / 12), scale.whole ? 1 : 0);

  scale.to = ceil ((scale.to + headroom * span) / step - 1e-9) * step;
  if (!scale.whole || scale.from >= 0)
    scale.from = floor (scale.from / step + 1e-9) * step;
  else /* half a bar and a gap below 0 */
    scale.from = -MAX (0.75, scale.to / 100);
  return scale;
}

static HwScale
scale_for (const HwAxis *axis, double headroom)
{
  HwScale scale = rounded_scale (axis, headroom);

  if (axis->ceiling > 0 && scale.from < axis->ceiling)
    scale.to = MIN (scale.to, axis->ceiling);
  scale.from = axis->fixed.has_from ? axis->from : scale.from;
  scale.to = axis->fixed.has_to ? axis->to : scale.to;
  return scale;
}

HwFrame
hw_frame_for (const HwFigure *figure)
{
  return (HwFrame){ scale_for (&figure->x, 0), scale_for (&figure->y, 0.02) };
}

static void
follow (HwScale *scale, HwAxis chosen, HwSpan range)
{
  const HwAxis *axis = &chosen;

  hw_axis_fix (&chosen, range);

  const double fill = (warp (scale, axis->to) - warp (scale, axis->from))
                      / (warp (scale, scale->to) - warp (scale, scale->from));

  if (axis->exact || hw_span_is_set (axis->fixed) || axis->log != scale->log
      || axis->from < scale->from || axis->to > scale->to || !(fill >= LEAST_FILL))
    {
      const HwScale next = scale_for (axis, hw_span_is_set (axis->fixed) ? 0
                                            : axis->to > scale->to       ? 0.2
                                                                         : 0.05);

      *scale = (HwScale){ next.from, next.to, next.log, next.whole, scale->start, scale->end };
    }
  scale->clock = axis->clock;
}

void
hw_frame_follow (HwFrame *frame, const HwFigure *figure, HwSpan x_range, HwSpan y_range)
{
  follow (&frame->x, figure->x, x_range);
  follow (&frame->y, figure->y, y_range);
}

HwBox
hw_frame_box (const HwFrame *frame)
{
  return (HwBox){ frame->x.start, frame->y.end, frame->x.end - frame->x.start,
                  frame->y.start - frame->y.end };
}

double
hw_scale_to_pixel (const HwScale *scale, double value)
{
  const double from = warp (scale, scale->from);
  const double part = (warp (scale, value) - from) / (warp (scale, scale->to) - from);

  /* fmax() drops a NaN. */
  return scale->start + (scale->end - scale->start) * fmin (fmax (part, -FAR_OUTSIDE), FAR_OUTSIDE);
}

double
hw_scale_from_pixel (const HwScale *scale, double pixel)
{
  const double from = warp (scale, scale->from);
  const double part = (pixel - scale->start) / (scale->end - scale->start);
  const double warped = from + fmin (fmax (part, 0), 1) * (warp (scale, scale->to) - from);

  return scale->log ? pow (10, warped) : warped;
}

gboolean
hw_scale_contains (const HwScale *scale, double value)
{
  return value >= scale->from && value <= scale->to;
}

/* To four digits of @length, so that a saved range is short. */
static double
tidy_end (double value, double length)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE], format[8];
  const double digits = value != 0 ? floor (log10 (fabs (value))) - floor (log10 (length)) + 4 : 0;

  g_snprintf (format, sizeof format, "%%.%dg", (int) CLAMP (digits, 1, 15));
  return digits >= 1 ? g_ascii_strtod (g_ascii_formatd (text, sizeof text, format, value), NULL)
                     : 0;
}

/* An end in the very middle of a bar would jump to its edge. */
static HwSpan
avoid_middles (const HwAxis *axis, double from, double to)
{
  return hw_span (hw_axis_has_bin_at (axis, from) ? (100 * from - 1) / 100 : from,
                  hw_axis_has_bin_at (axis, to) ? (100 * to + 1) / 100 : to);
}

HwSpan
hw_scale_move (const HwScale *scale, const HwAxis *axis, double centre, double factor, double shift)
{
  const double start = warp (scale, scale->from), before = warp (scale, scale->to) - start;
  const double top = axis->ceiling > 0 ? axis->ceiling : axis->most > 0 ? axis->most : 1e299;
  const double least = scale->log ? -299 : MIN (axis->least, scale->from),
               most = warp (scale, MAX (top, scale->to));
  const double shortest = scale->whole ? 2 : 1e-6 * (scale->log ? 1 : fabs (scale->to));
  const double length = MIN (MAX (before / factor, MIN (shortest, before)), most - least);
  const double part = CLAMP ((centre - scale->start) / (scale->end - scale->start), 0, 1);
  const double moved =
      start + part * (before - length) - length * shift / (scale->end - scale->start);
  const double from = CLAMP (moved, least, most - length);

  if (!scale->log)
    return avoid_middles (axis, tidy_end (from, length), tidy_end (from + length, length));

  const double low = pow (10, from), high = pow (10, from + length);

  return hw_span (tidy_end (low, MIN (low, high - low)), tidy_end (high, high - low));
}

/* 1, 2 and 5 in each decade. */
static HwTicks
fine_log_ticks (const HwScale *scale)
{
  HwTicks ticks = { 0 };

  for (int i = 0; i < 12; i++)
    {
      const int decade = i / 3;
      const double value =
          (const double[]){ 1, 2, 5 }[i % 3] * pow (10, floor (log10 (scale->from)) + decade);

      if (value >= scale->from * (1 - 1e-9) && value <= scale->to * (1 + 1e-9))
        ticks.values[ticks.count++] = value;
    }
  return ticks;
}

static HwTicks
even_ticks (const HwScale *scale, double wanted)
{
  const double from = warp (scale, scale->from), to = warp (scale, scale->to);
  const double rough = (to - from) / CLAMP (wanted, 2.5, 12);
  const double step = MAX (round_step (rough), scale->log || scale->whole ? 1 : 0);
  const double first = ceil (from / step - 1e-9);
  HwTicks ticks = { .step = scale->log ? 0 : step };

  for (; ticks.count < HW_MAX_TICKS && first + ticks.count <= to / step + 1e-9; ticks.count++)
    {
      const double value = (first + ticks.count) * step;

      ticks.values[ticks.count] = scale->log ? pow (10, value) : value;
    }
  return ticks;
}

/* In seconds: the least round time that is at least @rough. */
static double
round_time (double rough)
{
  static const double steps[] = {
    1,   2,    5,       10,          15,          30,          60,           120,    300,       600,
    900, 1800, HW_HOUR, 2 * HW_HOUR, 3 * HW_HOUR, 6 * HW_HOUR, 12 * HW_HOUR, HW_DAY, 2 * HW_DAY
  };

  for (gsize i = 0; i < G_N_ELEMENTS (steps) && rough > 0.5; i++)
    if (steps[i] >= rough)
      return steps[i];
  return rough <= 0.5 ? MAX (1e-3, round_step (rough))
                      : HW_WEEK * MAX (1, round_step (rough / HW_WEEK));
}

static HwTicks
clock_ticks (const HwScale *scale, double wanted)
{
  const HwAxisClock clock = scale->clock;
  const double from = clock.zero.time + scale->from * clock.unit,
               length = (scale->to - scale->from) * clock.unit;
  const double step = round_time (length / CLAMP (wanted, 2.5, 14)),
               first = ceil (from / step - 1e-9);
  HwTicks ticks = { .step = step / clock.unit, .clock = clock };

  for (; ticks.count < HW_MAX_TICKS && first + ticks.count <= (from + length) / step + 1e-9;
       ticks.count++)
    ticks.values[ticks.count] = ((first + ticks.count) * step - clock.zero.time) / clock.unit;
  return ticks;
}

HwTicks
hw_scale_ticks (const HwScale *scale, double wanted)
{
  if (scale->clock.unit > 0)
    return clock_ticks (scale, wanted);
  if (scale->log && scale->to < 9.9 * scale->from)
    return even_ticks (&(HwScale){ scale->from, scale->to }, MIN (wanted, 5));
  if (scale->log && scale->to < 101 * scale->from
      && wanted >= 3 * log10 (scale->to / scale->from) + 1)
    return fine_log_ticks (scale);
  return even_ticks (scale, wanted);
}

static gboolean
needs_power (double value, double step)
{
  return value != 0 && !(step > 0.9e-5 && fabs (value) < 1e7)
         && !(fabs (value) > 0.9e-3 && fabs (value) < 1e5);
}

/* If one tick needs a power of ten, all have one. */
static char *
label_number (const HwTicks *ticks, double value)
{
  gboolean has_powers = FALSE;

  for (int i = 0; i < ticks->count; i++)
    has_powers |= needs_power (ticks->values[i], ticks->step);
  if (value == 0)
    return g_strdup ("0");
  if (!has_powers)
    return ticks->step > 0.9e-5
               ? hw_number_fixed (value, (int) MAX (0, ceil (-log10 (ticks->step) - 1e-9)))
               : hw_number_short (value, 12);

  const int exponent = (int) floor (log10 (fabs (value)) + 1e-9);
  g_autofree char *digits = hw_number_short (value / pow (10, exponent), 9);
  const gboolean is_one = g_str_equal (digits, "1");

  return g_strdup_printf ("%s%s10<sup>%s%d</sup>", is_one ? "" : digits, is_one ? "" : "×",
                          exponent < 0 ? "−" : "", abs (exponent));
}

/* A midnight is named by its day, if that is known or there are several. */
char *
hw_ticks_label (const HwTicks *ticks, int index)
{
  if (ticks->clock.unit == 0)
    return label_number (ticks, ticks->values[index]);

  const double step = ticks->step * ticks->clock.unit * (1 + 1e-9);
  const HwClock clock =
      hw_clock_after (ticks->clock.zero, ticks->values[index] * ticks->clock.unit + 1e-4);
  const gboolean is_day =
      fmod (clock.time, HW_DAY) < 5e-4
      && (clock.kind > HW_CLOCK_TIME || step * (ticks->count - 1) > 1.01 * HW_DAY);
  g_autofree char *text = is_day ? hw_clock_describe_day (clock, step > 4 * HW_WEEK)
                                 : hw_clock_describe_time (clock, step);

  return g_markup_escape_text (text, -1);
}

double
hw_ticks_width (const HwTicks *ticks, HwCanvas *canvas)
{
  double widest = 0;

  for (int i = 0; i < ticks->count; i++)
    {
      g_autofree char *label = hw_ticks_label (ticks, i);

      widest = fmax (widest, hw_canvas_lay_out (canvas, label, 0, 1).width);
    }
  return widest;
}

double
hw_tick_height (const char *label)
{
  return strstr (label, "<sup>") != NULL ? 1.5 : 1.15;
}
