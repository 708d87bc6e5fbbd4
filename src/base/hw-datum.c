#include "base/hw-datum.h"

#include <math.h>

#include "base/hw-rows.h"

#define BIT(order) (1U << (order))
#define LONGEST 64 /* bytes; anything longer is text */

static const double tens[] = { 1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                               1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18 };

static inline gboolean
is_digit (char c)
{
  return c >= '0' && c <= '9';
}

/* These move *@at past what they read. Returns the number of digits. */
static inline int
read_digits (const char **at, double *value)
{
  const char *first = *at;
  guint64 sum = 0;

  for (; is_digit (**at) && *at - first < 19; (*at)++)
    sum = 10 * sum + (guint64) (**at - '0');
  *value = (double) sum;
  return (int) (*at - first);
}

/* Digits after a decimal mark. */
static inline double
read_fraction (const char **at)
{
  guint64 sum = 0;
  gsize count = 0;

  for (; is_digit (**at); (*at)++)
    if (count + 1 < G_N_ELEMENTS (tens))
      {
        sum = 10 * sum + (guint64) (**at - '0');
        count++;
      }
  return (double) sum / tens[count];
}

static inline gboolean
is_fraction (const char *at)
{
  return (at[0] == '.' || at[0] == ',') && is_digit (at[1]);
}

static inline const char *
skip_spaces (const char *at)
{
  while (*at == ' ')
    at++;
  return at;
}

static gboolean
take_word (const char **at, const char *word)
{
  const gboolean is_there = g_ascii_strncasecmp (*at, word, strlen (word)) == 0;

  *at += is_there ? strlen (word) : 0;
  return is_there;
}

static gsize
count_letters (const char *at)
{
  return strspn (at, G_CSET_a_2_z G_CSET_A_2_Z);
}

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
    { 3600, { "h", "hr", "hrs", "hour", "hours", "stunden" } },
    { 86400, { "d", "days", "tage" } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
    for (const char *const *known = units[i].names; *known != NULL; known++)
      if (g_ascii_strcasecmp (name, *known) == 0)
        return units[i].seconds;
  return 0;
}

/* "350ms", "1m 30s" or "PT1M30S". */
static gboolean
parse_length (const char *at, HwDatum *datum)
{
  take_word (&at, "PT");
  do
    {
      char name[16];
      double amount;

      if (read_digits (&at, &amount) == 0 || (amount > 0 && is_group (at, ',')))
        return FALSE;
      if (is_fraction (at))
        {
          at++;
          amount += read_fraction (&at);
        }
      at = skip_spaces (at);

      const gsize length = strcspn (at, " " G_CSET_DIGITS);

      g_strlcpy (name, at, MIN (length + 1, sizeof name));

      const double unit = g_ascii_strcasecmp (name, "m") == 0 ? 60 : hw_seconds_in (name);

      if (unit == 0)
        return FALSE;
      datum->whole += amount * unit;
      at = skip_spaces (at + length);
    }
  while (*at != '\0');
  return TRUE;
}

/* What may follow a clock time. A zone that is given only by its letters counts as local time. */
static gboolean
parse_zone (const char *at, HwDatum *datum)
{
  const gsize n_letters = strspn (at, G_CSET_A_2_Z);

  if (!take_word (&at, "Uhr") && (n_letters > 2 || *at == 'Z'))
    at += MIN (n_letters, 4);
  at = skip_spaces (at);
  if (*at == '+' || *at == '-')
    {
      const double sign = *at++ == '-' ? -1 : 1;
      double hours, minutes = 0;
      const int n_digits = read_digits (&at, &hours);

      if (n_digits == 4)
        {
          minutes = fmod (hours, 100);
          hours = floor (hours / 100);
        }
      else if (n_digits == 0 || (take_word (&at, ":") && read_digits (&at, &minutes) != 2))
        return FALSE;
      if (hours > 14 || minutes > 59)
        return FALSE;
      datum->whole -= sign * (3600 * hours + 60 * minutes);
      at = skip_spaces (at);
      at += MIN (strspn (at, G_CSET_A_2_Z), 4);
    }
  return at[*at == ']'] == '\0';
}

static gboolean
parse_clock (const char *at, gboolean is_of_day, HwDatum *datum)
{
  double parts[3] = { 0 };
  int count = 0;

  for (; count < 3 && (count == 0 || *at == ':'); count++)
    {
      at += count > 0;

      const int n_digits = read_digits (&at, &parts[count]);

      if (n_digits == 0 || n_digits > (count > 0 ? 2 : 6)
          || (count > 0 && parts[count] > (count == 1 ? 59 : 60)))
        return FALSE;
    }
  if (count < 2 || (is_of_day && (parts[0] > 24 || (count == 2 && is_fraction (at)))))
    return FALSE;

  const gboolean has_fraction = is_fraction (at);

  if (has_fraction)
    {
      at++;
      datum->part = read_fraction (&at);
    }
  datum->is_short = count == 2 && !has_fraction && !is_of_day && *at == '\0';
  datum->whole =
      (3600 * parts[0] + 60 * parts[1] + parts[2]) / (count == 2 && has_fraction ? 60 : 1);
  if (*at == '\0' || (at[0] == 'Z' && at[1] == '\0'))
    return TRUE;

  at = skip_spaces (at);

  const gboolean is_late = take_word (&at, "pm") || take_word (&at, "p.m.");

  if (is_late || take_word (&at, "am") || take_word (&at, "a.m."))
    {
      if (parts[0] > 12)
        return FALSE;
      datum->whole += 43200 * (is_late - (parts[0] == 12));
    }
  return parse_zone (skip_spaces (at), datum);
}

/* An English name, as 1 to 12; or 0. */
static int
read_month (const char **at)
{
  static const char *const names[] = { "january",   "february", "march",    "april",
                                       "may",       "june",     "july",     "august",
                                       "september", "october",  "november", "december" };
  const gsize length = count_letters (*at);

  for (int month = 1; month <= 12 && length >= 3; month++)
    if (g_ascii_strncasecmp (*at, names[month - 1], length) == 0)
      {
        *at += length;
        return month;
      }
  return 0;
}

/* @named is the place of a month's name, or −1. */
static gboolean
settle_order (const int *widths, int named, char separator, HwDatum *datum)
{
  if (widths[1] > 2 || named == 2 || widths[0] + widths[2] > 6 || widths[0] == 3 || widths[2] == 3
      || widths[0] > 4 || widths[2] > 4)
    return FALSE;
  if (widths[0] == 4)
    datum->order = HW_ORDER_YMD;
  else if (named >= 0)
    datum->order = named == 0 ? HW_ORDER_MDY : HW_ORDER_DMY;
  else if (widths[2] < 2 || separator == ' ')
    return FALSE;

  datum->likely = BIT (HW_ORDER_DMY) | (separator != '.' ? BIT (HW_ORDER_MDY) : 0)
                  | (separator == '-' && widths[2] == 2 ? BIT (HW_ORDER_YMD) : 0);
  return TRUE;
}

static gboolean
parse_date (const char *at, HwDatum *datum)
{
  int widths[3], named = -1;
  char separator = 0;

  at += *at == '[';
  if (!is_digit (*at) && at[count_letters (at)] == ',') /* the day of the week */
    at = skip_spaces (at + count_letters (at) + 1);
  for (int i = 0; i < 3; i++)
    {
      double value;

      widths[i] = read_digits (&at, &value);
      datum->date[i] = widths[i] > 0 ? (int) MIN (value, 99999) : read_month (&at);
      named = widths[i] == 0 ? i : named;
      if (widths[i] == 0 && datum->date[i] == 0)
        return FALSE;
      if (i == 2)
        break;
      separator = *at;
      if (separator != '-' && separator != '/' && separator != '.' && separator != ' '
          && (separator != ',' || named < 0))
        return FALSE;
      at = skip_spaces (at + 1);
    }
  if (!settle_order (widths, named, separator, datum))
    return FALSE;

  datum->kind = *at == '\0' ? HW_DATUM_DATE : HW_DATUM_STAMP;
  return *at == '\0'
         || (strchr ("Tt ,:_", *at) != NULL && parse_clock (skip_spaces (at + 1), TRUE, datum));
}

/* The rarer forms of ISO 8601, such as 20231116T181703Z. */
static gboolean
parse_iso (const char *text, HwDatum *datum)
{
  if (!is_digit (text[0]) || strchr (text, 'T') == NULL)
    return FALSE;

  g_autoptr (GTimeZone) utc = g_time_zone_new_utc ();
  g_autoptr (GDateTime) time = g_date_time_new_from_iso8601 (text, utc);

  if (time == NULL)
    return FALSE;
  g_date_time_get_ymd (time, &datum->date[0], &datum->date[1], &datum->date[2]);
  datum->order = HW_ORDER_YMD;
  datum->whole = 3600.0 * g_date_time_get_hour (time) + 60 * g_date_time_get_minute (time)
                 - (double) g_date_time_get_utc_offset (time) / G_TIME_SPAN_SECOND;
  datum->part = g_date_time_get_seconds (time);
  return TRUE;
}

static gboolean
is_missing (const char *text)
{
  static const char *const words[] = { "",    "NA", "N/A", "#N/A", "NaN", "NaT", "null", "none",
                                       "nil", "-",  "--",  "?",    ".",   "\\N", "–",    "—" };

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
  return parse_number (text, suppose (datum, HW_DATUM_NUMBER))
         || parse_date (text, suppose (datum, HW_DATUM_DATE))
         || parse_clock (text, FALSE, suppose (datum, HW_DATUM_CLOCK))
         || parse_length (text, suppose (datum, HW_DATUM_LENGTH))
         || parse_iso (text, suppose (datum, HW_DATUM_STAMP));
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
      g_string_replace (plain, "’", "'", 0);
      if (!parse_forms (plain->str, datum))
        suppose (datum, is_missing (plain->str) ? HW_DATUM_MISSING : HW_DATUM_TEXT);
      return;
    }
  suppose (datum, is_missing (text) ? HW_DATUM_MISSING : HW_DATUM_TEXT);
}

gboolean
hw_datum_make_date (HwDatum *datum)
{
  if (datum->kind != HW_DATUM_NUMBER || datum->n_digits < 5 || datum->n_digits > 8)
    return datum->kind == HW_DATUM_DATE || datum->kind == HW_DATUM_STAMP;

  const int digits = (int) datum->whole, century = digits / 1000000;
  const guint usual = BIT (HW_ORDER_DMY) | BIT (HW_ORDER_MDY);

  if (datum->n_digits <= 6)
    *datum = (HwDatum){ HW_DATUM_DATE, .date = { digits / 10000, digits / 100 % 100, digits % 100 },
                        .likely = usual | BIT (HW_ORDER_YMD) };
  else if ((century == 19 || century == 20) && digits / 100 % 100 <= 12)
    *datum = (HwDatum){ HW_DATUM_DATE, .date = { digits / 10000, digits / 100 % 100, digits % 100 },
                        HW_ORDER_YMD };
  else
    *datum = (HwDatum){ HW_DATUM_DATE, .date = { century, digits / 10000 % 100, digits % 10000 },
                        .likely = usual };
  return TRUE;
}

int
hw_datum_day (const HwDatum *datum, HwDateOrder order)
{
  /* The places of day, month and year. */
  static const int places[HW_N_ORDERS][3] = {
    [HW_ORDER_DMY] = { 0, 1, 2 }, [HW_ORDER_MDY] = { 1, 0, 2 }, [HW_ORDER_YMD] = { 2, 1, 0 }
  };
  const int *at = places[datum->order != HW_ORDER_OPEN ? datum->order : order];
  const int day = datum->date[at[0]], month = datum->date[at[1]], written = datum->date[at[2]];
  const int year = written >= 100 ? written : written + (written < 69 ? 2000 : 1900);
  GDate date;

  if (day > 31 || month > 12 || year > 9999
      || !g_date_valid_dmy ((GDateDay) day, (GDateMonth) month, (GDateYear) year))
    return 0;
  g_date_clear (&date, 1);
  g_date_set_dmy (&date, (GDateDay) day, (GDateMonth) month, (GDateYear) year);
  return (int) g_date_get_julian (&date);
}
