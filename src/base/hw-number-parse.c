/* Numbers as people type them. */
#include <glib/gi18n.h>
#include <langinfo.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-number.h"
#include "base/hw-text.h"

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

/* Sets @value to NaN if @text is no number. @shift is appended to it, as an exponent. */
static gboolean
read_decimal (const char *text, const char *shift, HwNumberFlags flags, double *value,
              GError **error)
{
  g_autofree char *digits = hw_text_trim (text);
  char *end;

  *value = NAN;
  if (is_ambiguous (digits + (digits[0] == '+'), flags))
    return refuse_ambiguous (digits + (digits[0] == '+'), error);

  /* Only these characters: strtod() would also take "nan", "inf" and hexadecimal. */
  if (digits[0] == '\0' || digits[strspn (digits, G_CSET_DIGITS "+-.,eE")] != '\0')
    return TRUE;

  g_autofree char *number = g_strconcat (g_strdelimit (digits, ",", '.'), shift, NULL);
  const double parsed = g_ascii_strtod (number, &end);

  *value = *end == '\0' ? parsed : NAN;
  return TRUE;
}

/* Takes the sign of a percentage off @text, if it has one and may. */
static gboolean
strip_percent (GString *text, HwNumberFlags flags)
{
  if ((flags & HW_NUMBER_RANK) && g_ascii_tolower (text->str[0]) == 'p')
    g_string_erase (text, 0, 1);
  else if ((flags & (HW_NUMBER_PERCENT | HW_NUMBER_IN_PERCENT))
           && g_str_has_suffix (text->str, "%"))
    g_string_truncate (text, text->len - 1);
  else
    return FALSE;
  return TRUE;
}

gboolean
hw_number_parse (const char *text, HwRange range, double *value, GError **error)
{
  g_autofree char *trimmed = hw_text_trim (text);
  g_autoptr (GString) plain = g_string_new (trimmed);
  const gboolean percent = strip_percent (plain, range.flags);
  double parsed, divisor = 1;

  g_string_replace (plain, "−", "-", 0);

  /* In a field of percentages, 2/3 could mean two thirds of all or of one percent. */
  char *slash =
      range.flags & (HW_NUMBER_WHOLE | HW_NUMBER_IN_PERCENT) ? NULL : strchr (plain->str, '/');

  if (slash != NULL)
    *slash = '\0';

  /* Shifting the exponent rounds once, so that 7% is exactly 0.07. */
  if (!read_decimal (plain->str, percent && (range.flags & HW_NUMBER_PERCENT) ? "e-2" : "",
                     range.flags, &parsed, error)
      || (slash != NULL && !read_decimal (slash + 1, "", range.flags, &divisor, error)))
    return FALSE;

  parsed = divisor > 0 && isfinite (divisor) ? parsed / divisor : NAN;
  if (!(parsed >= range.least && parsed <= range.most)
      || ((range.flags & HW_NUMBER_WHOLE) && parsed != floor (parsed)))
    return refuse_value (trimmed, range, error);

  *value = parsed == 0 ? 0 : parsed; /* never −0 */
  return TRUE;
}
