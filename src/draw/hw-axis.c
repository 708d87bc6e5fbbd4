#include "draw/hw-axis.h"
#include "base/hw-markup.h"

#include <glib/gi18n.h>
#include <math.h>

static double
length (const HwAxis *axis, double from, double to)
{
  return axis->log ? log (to) - log (from) : to - from;
}

gboolean
hw_axis_widen (HwAxis *axis, HwSpan core, double from, double to)
{
  from = axis->log && from <= 0 ? axis->from : MIN (from, axis->from);
  to = MAX (to, axis->to);
  if (!(length (axis, from, to) <= HW_MAX_WIDENING * length (axis, core.from, core.to)))
    return FALSE;

  axis->from = from;
  axis->to = to;
  return TRUE;
}

gboolean
hw_axis_has_bin_at (const HwAxis *axis, double value)
{
  return axis->binned && value == floor (value) && value >= axis->least && value <= axis->most;
}

gboolean
hw_axis_fix (HwAxis *axis, HwSpan span)
{
  const double usual = axis->log ? MAX (10, axis->to / axis->from) : axis->to - axis->from;

  span.has_from = span.has_from && (!axis->log || span.from > 0);
  span.from -= hw_axis_has_bin_at (axis, span.from) ? 0.5 : 0;
  span.to += hw_axis_has_bin_at (axis, span.to) ? 0.5 : 0;

  double from = span.has_from ? span.from : axis->from, to = span.has_to ? span.to : axis->to;

  if (!hw_span_is_set (span))
    return TRUE;
  if (to <= from && !span.has_to)
    to = MIN (1e301, axis->log ? from * usual : from + MAX (usual, 0.1 * fabs (from)));
  else if (to <= from && !span.has_from)
    from = axis->log ? MAX (DBL_MIN, to / usual) : MAX (axis->least, to - MAX (usual, 0.1 * to));
  if (axis->ceiling > 0)
    to = MIN (to, axis->ceiling);
  if (!(to > from))
    return FALSE;

  axis->from = from;
  axis->to = to;
  axis->fixed = (HwSpan){ from, to, span.has_from, span.has_to };
  return TRUE;
}

char *
hw_axis_title (const char *label, HwUnit unit, const char *time_unit)
{
  g_autofree char *name = hw_markup_symbols (label),
                  *escaped = g_markup_escape_text (time_unit, -1);

  return hw_label_with_unit (name, unit, escaped);
}

void
hw_axis_set_clock (HwAxis *axis, HwAxisClock clock)
{
  if (clock.zero.kind == HW_CLOCK_NONE || clock.unit == 0)
    return;

  g_autofree char *day =
      hw_clock_describe_day (hw_clock_after (clock.zero, axis->from * clock.unit), TRUE);

  g_free (axis->title);
  axis->title =
      clock.zero.kind == HW_CLOCK_TIME && clock.zero.time + axis->from * clock.unit < HW_DAY
          ? g_markup_escape_text (_ ("Time of day"), -1)
          : g_markup_printf_escaped (_ ("Time, from %s"), day);
  axis->clock = clock;
}

char *
hw_axis_describe (const HwAxis *axis, double value, int digits)
{
  const HwAxisClock *clock = &axis->clock;
  g_autofree char *text =
      clock->unit > 0 ? hw_clock_describe (hw_clock_after (clock->zero, value * clock->unit),
                                           (axis->to - axis->from) * clock->unit / 100)
                      : hw_number_short (value, digits);
  g_autofree char *symbol =
      clock->unit > 0 ? NULL
                      : hw_markup_italicise (axis->symbol != NULL ? axis->symbol : "<i>x</i>");

  return symbol == NULL ? g_markup_escape_text (text, -1)
                        : g_strdup_printf ("%s = %s", symbol, text);
}
