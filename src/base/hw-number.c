/* Numbers as screens and files show them. */
#include "base/hw-number.h"

#include <glib/gi18n.h>
#include <langinfo.h>
#include <math.h>

#define WIDE_MARGIN 0.75 /* of the value */

static _Thread_local gboolean ignore_locale;

gboolean
hw_number_use_locale (gboolean use_locale)
{
  const gboolean before = !ignore_locale;

  ignore_locale = !use_locale;
  return before;
}

static char *
print_digits (char *buffer, double value, int digits, gboolean keep_zeros)
{
  char format[8];

  g_snprintf (format, sizeof format, keep_zeros ? "%%#.%dg" : "%%.%dg", digits);
  return g_ascii_formatd (buffer, G_ASCII_DTOSTR_BUF_SIZE, format, value);
}

char *
hw_number_exact (double value)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  for (int digits = 15; digits < 17; digits++)
    if (g_ascii_strtod (print_digits (buffer, value, digits, FALSE), NULL) == value)
      return g_strdup (buffer);
  return g_strdup (print_digits (buffer, value, 17, FALSE));
}

/* Turns "1.50e+07" into "1,50e7". */
static char *
tidy (const char *printed)
{
  GString *text = g_string_new (printed);

  g_string_replace (text, "e+0", "e", 1);
  g_string_replace (text, "e+", "e", 1);
  g_string_replace (text, "e-0", "e-", 1);
  if (g_str_has_suffix (text->str, "."))
    g_string_truncate (text, text->len - 1);
  if (!ignore_locale)
    g_string_replace (text, ".", nl_langinfo (RADIXCHAR), 1);
  return g_string_free (text, FALSE);
}

static char *
format (double value, int digits, gboolean keep_zeros)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  if (isnan (value))
    return g_strdup ("—");
  if (isinf (value))
    return g_strdup (_ ("over 10³⁰⁸"));
  if (value == 0)
    return g_strdup ("0");

  const double rounded = g_ascii_strtod (print_digits (buffer, value, digits, keep_zeros), NULL);

  /* 12340 is easier to read than 1.234e4. */
  if (fabs (rounded) >= 1 && fabs (rounded) < 1e6 && strchr (buffer, 'e') != NULL)
    print_digits (buffer, rounded, 6, FALSE);
  /* "1.000" would read as a thousand. */
  else if (g_str_has_suffix (buffer, ".000"))
    buffer[strlen (buffer) - 1] = '\0';
  return tidy (buffer);
}

char *
hw_number_short (double value, int digits)
{
  return format (value, digits, FALSE);
}

char *
hw_number_fixed (double value, int decimals)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE], pattern[8];

  g_snprintf (pattern, sizeof pattern, "%%.%df", decimals);
  return tidy (g_ascii_formatd (buffer, sizeof buffer, pattern, value));
}

char *
hw_number_rounded (double value)
{
  return format (value, 4, TRUE);
}

double
hw_number_in_unit (double value, HwUnit unit)
{
  return unit == HW_UNIT_SHARE ? 100 * value : value;
}

/* Takes @number. */
static char *
after_sign (const char *sign, char *number)
{
  g_autofree char *owned = number;

  return g_strconcat (sign, "\u00a0", owned, NULL);
}

static gboolean
rounds_to_ceiling (HwReading reading, int digits)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  return reading.ceiling > 0 && (reading.error > 0 || reading.value != reading.ceiling)
         && g_ascii_strtod (print_digits (buffer, reading.value, digits, FALSE), NULL)
                >= reading.ceiling;
}

/* Rounded outwards, at the second digit of @high. */
static char *
format_interval (double low, double high)
{
  const double unit = pow (10, floor (log10 (high)) - 1);
  g_autofree char *from = format (floor (low / unit) * unit, 2, FALSE);
  g_autofree char *to = format (ceil (high / unit - 1e-9) * unit, 2, FALSE);

  /* Translators: the ends of an interval. */
  return g_strdup_printf (C_ ("interval", "%s to %s"), from, to);
}

/* The margin has two digits, rounded up, and the value ends at the same place. Where the margin is
 * as large as the value, only the interval means anything. */
static char *
format_estimate (HwReading reading)
{
  if (!(reading.error > 0))
    return after_sign ("≈", format (reading.value, 3, FALSE));

  if (reading.value >= 0 && reading.error >= WIDE_MARGIN * reading.value)
    return format_interval (hw_reading_low (reading), hw_reading_high (reading));

  const int first_place = (int) floor (log10 (reading.error));
  const int last_place = first_place - (reading.error < 3 * pow (10, first_place));
  const double unit = pow (10, last_place);
  const double value = round (reading.value / unit) * unit,
               margin = ceil (reading.error / unit) * unit;
  const gboolean is_fixed = last_place <= 0 && last_place > -8;
  g_autofree char *first =
      is_fixed ? hw_number_fixed (value, -last_place) : format (value, 10, FALSE);
  g_autofree char *second =
      is_fixed ? hw_number_fixed (margin, -last_place) : format (margin, 2, FALSE);

  return g_strconcat (first, "\u00a0±\u00a0", second, NULL);
}

static char *
format_reading (HwReading reading, int digits, gboolean keep_zeros)
{
  if (reading.estimated && isfinite (reading.value))
    return format_estimate (reading);
  if (isfinite (reading.value) && reading.error > 0)
    {
      /* Just below its ceiling, a share has its first digit one place further right. */
      const double size =
          reading.ceiling > 0 ? MIN (reading.value, 0.99 * reading.ceiling) : fabs (reading.value);
      const double last_place = ceil (log10 (reading.error) - 1e-9);
      const double known = size > 0 ? floor (log10 (size)) - last_place + 1 : 0;

      if (known < 1)
        return after_sign (
            "<", format (pow (10, ceil (log10 (MAX (0, size) + reading.error) - 1e-9)), 1, FALSE));
      digits = (int) MIN (digits, known);
    }

  if (!rounds_to_ceiling (reading, digits))
    return format (reading.value, digits, keep_zeros);
  if (reading.value - reading.error < reading.ceiling * (1 - pow (10, -digits)))
    digits = MAX (1, digits - 1);
  return after_sign (">", format (reading.ceiling * (1 - pow (10, -digits)), digits, FALSE));
}

char *
hw_reading_text (HwReading reading, int digits)
{
  return format_reading (reading, digits, FALSE);
}

char *
hw_reading_rounded (HwReading reading)
{
  return format_reading (reading, 4, TRUE);
}

HwReading
hw_reading_in_unit (HwReading reading, HwUnit unit)
{
  return unit == HW_UNIT_SHARE
             ? (HwReading){ 100 * reading.value, 100 * reading.error, 100, reading.estimated }
             : reading;
}

double
hw_reading_low (HwReading reading)
{
  return reading.estimated ? MAX (0, reading.value - reading.error) : reading.value;
}

double
hw_reading_high (HwReading reading)
{
  const double high = reading.estimated ? reading.value + reading.error : reading.value;

  return reading.ceiling > 0 && high > reading.ceiling ? reading.ceiling : high;
}

/* Takes @number. */
static char *
add_percent_sign (char *number)
{
  g_autofree char *owned = number;

  /* Translators: a percentage. */
  return g_strdup_printf (C_ ("percentage", "%s%%"), owned);
}

char *
hw_reading_percent (HwReading share, int digits)
{
  const HwReading percent = hw_reading_in_unit (share, HW_UNIT_SHARE);

  while (digits < 15 && share.value < 1 && rounds_to_ceiling (percent, digits))
    digits++;
  return add_percent_sign (hw_reading_text (percent, digits));
}

char *
hw_number_percent (double share, int digits)
{
  return hw_reading_percent ((HwReading){ share }, digits);
}

/* Takes @text. */
static char *
add_unit (char *text, HwReading reading, HwUnit unit, const char *time_unit)
{
  g_autofree char *number = text;

  if (isnan (reading.value))
    return g_steal_pointer (&number);
  if (unit == HW_UNIT_SHARE)
    return add_percent_sign (g_steal_pointer (&number));
  if (unit == HW_UNIT_NONE || time_unit[0] == '\0')
    return g_steal_pointer (&number);
  return g_strconcat (number, unit == HW_UNIT_TIME ? " " : " /", time_unit, NULL);
}

char *
hw_reading_with_unit (HwReading reading, HwUnit unit, const char *time_unit)
{
  return add_unit (hw_reading_rounded (hw_reading_in_unit (reading, unit)), reading, unit,
                   time_unit);
}

char *
hw_reading_briefly (HwReading reading, int digits, HwUnit unit, const char *time_unit)
{
  return add_unit (hw_reading_text (hw_reading_in_unit (reading, unit), digits), reading, unit,
                   time_unit);
}

char *
hw_number_with_unit (double value, HwUnit unit, const char *time_unit)
{
  return hw_reading_with_unit ((HwReading){ value }, unit, time_unit);
}

char *
hw_label_with_unit (const char *label, HwUnit unit, const char *time_unit)
{
  if (unit == HW_UNIT_SHARE)
    return g_strdup_printf ("%s (%%)", label);
  if (unit == HW_UNIT_NONE || time_unit[0] == '\0')
    return g_strdup (label);
  if (unit == HW_UNIT_TIME)
    return g_strdup_printf ("%s (%s)", label, time_unit);
  /* Translators: a label and a unit of time, as in "Switch rate (per min)". */
  return g_strdup_printf (_ ("%s (per %s)"), label, time_unit);
}

void
hw_number_append (GString *text, const char *before, double value, int digits)
{
  g_autofree char *number = hw_number_short (value, digits);

  g_string_append_printf (text, "%s%s", before, number);
}

char *
hw_duration_text (double seconds)
{
  if (seconds > 90 * 60)
    return g_strdup_printf (_ ("%.0f h"), ceil (seconds / 3600));
  if (seconds > 90)
    return g_strdup_printf (_ ("%.0f min"), ceil (seconds / 60));
  return g_strdup_printf (_ ("%.0f s"), seconds > 10 ? 5 * ceil (seconds / 5) : ceil (seconds));
}

char *
hw_describe_wait (double seconds)
{
  g_autofree char *duration = hw_duration_text (seconds);

  return seconds > 0 ? g_strdup_printf (_ ("About %s left"), duration) : NULL;
}

double
hw_number_round (double value, int digits)
{
  char format[8], text[G_ASCII_DTOSTR_BUF_SIZE];

  g_snprintf (format, sizeof format, "%%.%dg", digits);
  return g_ascii_strtod (g_ascii_formatd (text, sizeof text, format, value), NULL);
}

double
hw_number_round_up (double value)
{
  static const double round_ones[] = { 1, 1.5, 2, 3, 4, 5, 6, 8, 10 };
  const double unit = pow (10, floor (log10 (value)));
  gsize i = 0;

  while (i + 1 < G_N_ELEMENTS (round_ones) && round_ones[i] * unit < value * (1 - 1e-9))
    i++;
  return hw_number_round (round_ones[i] * unit, 2);
}

int
hw_number_compare (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}
