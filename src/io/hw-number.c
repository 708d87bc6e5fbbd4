#include "io/hw-number.h"

#include <glib/gi18n.h>
#include <langinfo.h>
#include <math.h>

#include "core/hw-error.h"
#include "io/hw-text.h"

static _Thread_local gboolean ignore_locale;

gboolean
hw_number_use_locale (gboolean use_locale)
{
  const gboolean before = !ignore_locale;

  ignore_locale = !use_locale;
  return before;
}

/* Whether @digits is like "1,200": what a thousands separator would give. */
static gboolean
looks_grouped (const char *digits, char separator)
{
  const gsize head = strspn (digits, G_CSET_DIGITS);

  return head >= 1 && head <= 3 && digits[0] != '0' && digits[head] == separator
         && strspn (digits + head + 1, G_CSET_DIGITS) == 3 && digits[head + 4] == '\0';
}

static gboolean
is_ambiguous (const char *digits, HwNumberFlags flags)
{
  const gboolean comma_is_decimal = (flags & HW_NUMBER_LOCAL) && nl_langinfo (RADIXCHAR)[0] == ',';

  if (flags & HW_NUMBER_WHOLE)
    return looks_grouped (digits, ',') || looks_grouped (digits, '.');
  return looks_grouped (digits, comma_is_decimal ? '.' : ',');
}

static gboolean
refuse_ambiguous (const char *digits, GError **error)
{
  g_autofree char *decimal = g_strdelimit (g_strdup (digits), ",", '.');
  g_autofree char *small = g_strdup_printf ("%s0", decimal);
  const double value = g_ascii_strtod (decimal, NULL);

  if (decimal[strlen (decimal) - 1] == '0')
    g_ascii_formatd (small, (int) strlen (small) + 1, "%g", value);
  return hw_refuse (error, _ ("“%s” is ambiguous: write %s or %.0f"), digits, small, 1000 * value);
}

static gboolean
refuse_value (const char *text, HwRange range, GError **error)
{
  g_autofree char *shown = hw_text_excerpt (text);
  g_autofree char *least = hw_number_short (range.least, 12);
  g_autofree char *most = hw_number_short (range.most, 12);

  if (range.flags & HW_NUMBER_WHOLE)
    return hw_refuse (error, _ ("“%s” is not allowed: it must be a whole number from %s to %s"),
                      shown, least, most);
  return hw_refuse (error, _ ("“%s” is not allowed: it must be a number from %s to %s"), shown,
                    least, most);
}

gboolean
hw_number_parse (const char *text, HwRange range, double *value, GError **error)
{
  g_autofree char *trimmed = hw_text_trim (text);
  g_autoptr (GString) plain = g_string_new (trimmed);
  const gboolean percent =
      (range.flags & (HW_NUMBER_PERCENT | HW_NUMBER_IN_PERCENT)) && g_str_has_suffix (trimmed, "%");

  g_string_replace (plain, "−", "-", 0);
  g_string_truncate (plain, plain->len - (percent ? 1 : 0));

  g_autofree char *digits = hw_text_trim (plain->str);

  if (is_ambiguous (digits + (digits[0] == '+'), range.flags))
    return refuse_ambiguous (digits + (digits[0] == '+'), error);

  /* Only these characters: strtod() would also take "nan", "inf" and hexadecimal. */
  if (digits[0] == '\0' || digits[strspn (digits, G_CSET_DIGITS "+-.,eE")] != '\0')
    return refuse_value (trimmed, range, error);

  /* Shifting the exponent rounds once, so that 7% is exactly 0.07. */
  g_autofree char *number =
      g_strconcat (g_strdelimit (digits, ",", '.'),
                   percent && (range.flags & HW_NUMBER_PERCENT) ? "e-2" : "", NULL);
  char *end;
  const double parsed = g_ascii_strtod (number, &end);

  if (*end != '\0' || parsed < range.least || parsed > range.most
      || ((range.flags & HW_NUMBER_WHOLE) && parsed != floor (parsed)))
    return refuse_value (trimmed, range, error);

  *value = parsed == 0 ? 0 : parsed; /* never −0 */
  return TRUE;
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

char *
hw_number_with_unit (double value, HwUnit unit, const char *time_unit)
{
  g_autofree char *number = hw_number_rounded (hw_number_in_unit (value, unit));

  if (isnan (value))
    return g_steal_pointer (&number);
  if (unit == HW_UNIT_SHARE)
    /* Translators: a percentage. */
    return g_strdup_printf (C_ ("percentage", "%s%%"), number);
  if (unit == HW_UNIT_NONE || time_unit[0] == '\0')
    return g_steal_pointer (&number);
  return g_strconcat (number, unit == HW_UNIT_TIME ? " " : " /", time_unit, NULL);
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
