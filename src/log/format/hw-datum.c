#include "log/format/hw-datum.h"

#include <math.h>

#include "base/hw-clock.h"
#include "log/format/hw-datum-private.h"
#include "log/format/hw-rows.h"

#define LONGEST 64 /* bytes; anything longer is text */

static inline gboolean
is_group (const char *at, char mark)
{
  return at[0] == mark && is_digit (at[1]) && is_digit (at[2]) && is_digit (at[3])
         && !is_digit (at[4]);
}

/* Thousands, after a head of up to three digits. */
static void
read_groups (const char **at, HwDatum *datum)
{
  const char mark = **at;
  const gboolean may_be_decimal = mark == '.' || mark == ',';

  if ((!may_be_decimal && mark != '\'' && mark != ' ') || !is_group (*at, mark))
    return;
  if (may_be_decimal && !is_fraction (*at + 4))
    {
      if ((*at)[4] == '\0')
        datum->doubt = mark;
      return;
    }
  while (is_group (*at, mark))
    {
      double group;

      (*at)++;
      read_digits (at, &group);
      datum->whole = 1000 * datum->whole + group;
    }
  if (may_be_decimal)
    datum->decimal = mark == '.' ? ',' : '.';
}

static gboolean
parse_number (const char *at, HwDatum *datum)
{
  const char *const text = at;
  const double sign = *at == '-' ? -1 : 1;

  at += *at == '-' || *at == '+';

  const gboolean may_group = *at != '0';
  const int n_digits = read_digits (&at, &datum->whole);

  datum->n_digits = at == text + n_digits && *at == '\0' ? n_digits : 0;
  if (n_digits == 0 && !is_fraction (at))
    return FALSE;
  if (n_digits > 0 && n_digits <= 3 && may_group)
    read_groups (&at, datum);
  if (is_fraction (at) && (datum->decimal == 0 || datum->decimal == *at))
    {
      if (datum->doubt == 0)
        datum->decimal = *at;
      at++;
      datum->part = read_fraction (&at);
    }
  if ((*at == 'e' || *at == 'E') && is_digit (at[1 + (at[1] == '-' || at[1] == '+')]))
    {
      const double direction = at[1] == '-' ? -1 : 1;
      double exponent;

      at += 1 + !is_digit (at[1]);
      read_digits (&at, &exponent);
      datum->whole = (datum->whole + datum->part) * pow (10, direction * MIN (exponent, 200));
      datum->part = 0;
    }
  datum->whole *= sign;
  datum->part *= sign;
  return *at == '\0';
}

double
hw_seconds_in (const char *name)
{
  static const struct
  {
    double seconds;
    const char *names[8];
  } units[] = {
    { 1e-9, { "ns", "nanos", "nanoseconds" } },
    { 1e-6, { "us", "µs", "μs", "usec", "micros", "microseconds" } },
    { 1e-3, { "ms", "msec", "millis", "millisecond", "milliseconds", "millisekunden" } },
    { 1, { "s", "sec", "secs", "second", "seconds", "sek", "sekunden" } },
    { 60, { "min", "mins", "minute", "minutes", "minuten" } },
    { 3600, { "h", "hr", "hrs", "hour", "hours", "stunde", "stunden" } },
    { 86400, { "d", "day", "days", "tage" } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
    for (const char *const *known = units[i].names; *known != NULL; known++)
      if (g_ascii_strcasecmp (name, *known) == 0)
        return units[i].seconds;
  return 0;
}

/* The clock that ends such as "0 days 00:00:07.5" or "1-02:03:04". */
static gboolean
add_clock (const char *text, HwDatum *datum)
{
  HwDatum clock = { HW_DATUM_CLOCK };

  if (!hw_datum_parse_clock (text, &clock) || clock.is_short || clock.has_offset || clock.range > 0)
    return FALSE;
  datum->whole += clock.whole;
  datum->part = clock.part;
  return TRUE;
}

/* "350ms", "1m 30s", "PT1M30S", "P0DT0H0M7.5S", or days and a clock. */
static gboolean
parse_length (const char *at, HwDatum *datum)
{
  gboolean is_in_date = take_word (&at, "P"); /* where M stands for months */

  do
    {
      char name[16];
      double amount;

      is_in_date &= !take_word (&at, "T");
      if (read_digits (&at, &amount) == 0 || (amount > 0 && is_group (at, ',')))
        return FALSE;
      if ((*at == '-' || *at == '.') && strspn (at + 1, G_CSET_DIGITS) == 2 && at[3] == ':'
          && strchr (at + 4, ':') != NULL)
        {
          datum->whole += amount * HW_DAY;
          return add_clock (at + 1, datum);
        }
      if (is_fraction (at))
        {
          at++;
          amount += read_fraction (&at);
        }
      at = skip_spaces (at);

      const gsize length = strcspn (at, is_in_date ? "T" G_CSET_DIGITS : " ," G_CSET_DIGITS);

      g_strlcpy (name, at, MIN (length + 1, sizeof name));

      const double unit = g_ascii_strcasecmp (name, "m") == 0 ? 60 : hw_seconds_in (name);

      if (unit == 0 || (is_in_date && unit != HW_DAY))
        return FALSE;
      datum->whole += amount * unit;
      at = skip_spaces (at + length + (at[length] == ','));
      if (unit == HW_DAY && strchr (at, ':') != NULL)
        return add_clock (at, datum);
    }
  while (*at != '\0');
  return TRUE;
}

static gboolean
is_missing (const char *text)
{
  static const char *const words[] = { "",    "NA", "N/A", "#N/A", "NaN", "NaT", "null", "none",
                                       "nil", "-",  "--",  "?",    ".",   "\\N", "—" };

  for (gsize i = 0; i < G_N_ELEMENTS (words); i++)
    if (g_ascii_strcasecmp (text, words[i]) == 0)
      return TRUE;
  return FALSE;
}

static inline HwDatum *
suppose (HwDatum *datum, HwDatumKind kind)
{
  *datum = (HwDatum){ kind };
  return datum;
}

static gboolean
parse_forms (const char *text, HwDatum *datum)
{
  if (hw_datum_parse_usual_stamp (text, suppose (datum, HW_DATUM_STAMP)))
    return TRUE;
  if (parse_number (text, suppose (datum, HW_DATUM_NUMBER)))
    {
      if (datum->whole > 1.9e11)
        hw_datum_parse_compact (text, datum);
      return TRUE;
    }
  return hw_datum_parse_date (text, suppose (datum, HW_DATUM_DATE))
         || hw_datum_parse_clock (text, suppose (datum, HW_DATUM_CLOCK))
         || parse_length (text, suppose (datum, HW_DATUM_LENGTH))
         || hw_datum_parse_rare_date (text, suppose (datum, HW_DATUM_STAMP));
}

void
hw_datum_parse (const char *text, HwDatum *datum)
{
  if (parse_forms (text, datum))
    return;
  if (!g_str_is_ascii (text) && strlen (text) <= LONGEST)
    {
      /* This makes plain spaces of those that do not break. */
      g_autofree char *decoded = hw_rows_decode (text);
      g_autofree char *normal = g_utf8_normalize (decoded, -1, G_NORMALIZE_NFKC);
      g_autoptr (GString) plain = g_string_new (normal);

      g_string_replace (plain, "−", "-", 0);
      g_string_replace (plain, "–", "-", 0);
      g_string_replace (plain, "’", "'", 0);
      if (!parse_forms (plain->str, datum))
        suppose (datum, is_missing (plain->str) ? HW_DATUM_MISSING : HW_DATUM_TEXT);
      return;
    }
  suppose (datum, is_missing (text) ? HW_DATUM_MISSING : HW_DATUM_TEXT);
}

gboolean
hw_datum_parse_plain (const char *text, char decimal, double *number)
{
  const int n_digits = read_digits (&text, number);

  if (is_fraction (text) && *text == decimal)
    {
      text++;
      *number += read_fraction (&text);
    }
  return n_digits > 0 && n_digits <= 9 && *text == '\0';
}
