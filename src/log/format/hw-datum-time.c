/* Clock times, dates and zones in the cells of a table. */

#include <math.h>

#include "base/hw-clock.h"
#include "log/format/hw-datum-private.h"

#define BIT(order) (1U << (order))
#define HALF_DAY (HW_DAY / 2)
#define LEAP_YEAR 2004 /* stands in for one that is not given, so that 29 February is a day */

/* In hours from UTC. Some letters stand for other zones too, but those keep one time all year, and
 * only a change of the letters matters. */
static const struct
{
  const char *letters;
  double hours;
} zones[] = {
  { "UTC", 0 },   { "GMT", 0 },    { "Z", 0 },       { "WET", 0 },    { "WEST", 1 },
  { "BST", 1 },   { "CET", 1 },    { "CEST", 2 },    { "MEZ", 1 },    { "MESZ", 2 },
  { "EET", 2 },   { "EEST", 3 },   { "NST", -3.5 },  { "NDT", -2.5 }, { "AST", -4 },
  { "ADT", -3 },  { "EST", -5 },   { "EDT", -4 },    { "CST", -6 },   { "CDT", -5 },
  { "MST", -7 },  { "MDT", -6 },   { "PST", -8 },    { "PDT", -7 },   { "AKST", -9 },
  { "AKDT", -8 }, { "ACST", 9.5 }, { "ACDT", 10.5 }, { "AEST", 10 },  { "AEDT", 11 },
  { "NZST", 12 }, { "NZDT", 13 },
};

/* A clock as it is written. */
typedef struct
{
  double whole, part;
  int n_parts;
  gboolean has_fraction, has_half; /* of the day, by AM or PM */
} Clock;

static void
read_letters (const char **at, HwDatum *datum)
{
  const gsize length = strspn (*at, G_CSET_A_2_Z);

  if (length > 4 || (length < 3 && (length != 1 || **at != 'Z')))
    return;
  for (gsize i = 0; i < length; i++)
    datum->letters = datum->letters << 8 | (guchar) (*at)[i];
  for (gsize i = 0; i < G_N_ELEMENTS (zones) && !datum->has_offset; i++)
    if (strncmp (*at, zones[i].letters, length) == 0 && zones[i].letters[length] == '\0')
      {
        datum->has_offset = TRUE;
        datum->offset = (int) (zones[i].hours * HW_HOUR);
      }
  *at = skip_spaces (*at + length);
}

static gboolean
read_offset (const char **at, HwDatum *datum)
{
  const double sign = *(*at)++ == '-' ? -1 : 1;
  double hours, minutes = 0;
  const int n_digits = read_digits (at, &hours);

  if (n_digits == 4)
    {
      minutes = fmod (hours, 100);
      hours = floor (hours / 100);
    }
  else if (n_digits == 0 || (take_word (at, ":") && read_digits (at, &minutes) != 2))
    return FALSE;
  if (hours > 14 || minutes > 59)
    return FALSE;
  datum->has_offset = TRUE;
  datum->offset = (int) (sign * (HW_HOUR * hours + 60 * minutes));
  *at = skip_spaces (*at);
  return TRUE;
}

/* What may follow a clock time. A zone's full name, in brackets, adds nothing to its offset. */
static gboolean
read_zone (const char **at, HwDatum *datum)
{
  if (!take_word (at, "Uhr"))
    read_letters (at, datum);
  if (**at == '+' || **at == '-')
    {
      if (!read_offset (at, datum))
        return FALSE;
      read_letters (at, datum);
    }
  if (datum->has_offset && (**at == '[' || **at == '(') && strpbrk (*at, "])") != NULL)
    *at = strpbrk (*at, "])") + 1;
  return TRUE;
}

static inline gboolean
is_end (const char *at)
{
  return at[*at == ']'] == '\0';
}

static inline gboolean
read_clock (const char **at, gboolean is_of_day, Clock *clock)
{
  const char mark = is_of_day && (*at)[strspn (*at, G_CSET_DIGITS)] == '.' ? '.' : ':';
  double parts[3] = { 0 };
  int count = 0;

  for (; count < 3 && (count == 0 || **at == mark); count++)
    {
      *at += count > 0;

      const int n_digits = read_digits (at, &parts[count]);

      if (n_digits == 0 || n_digits > (count > 0 ? 2 : 6)
          || (count > 0 && parts[count] > (count == 1 ? 59 : 60)))
        return FALSE;
    }
  if (count < 2 || (is_of_day && (parts[0] > 24 || (count == 2 && is_fraction (*at)))))
    return FALSE;

  *clock = (Clock){ HW_HOUR * parts[0] + 60 * parts[1] + parts[2], 0, count, is_fraction (*at) };
  if (clock->has_fraction)
    {
      (*at)++;
      clock->part = read_fraction (at);
      clock->whole /= count == 2 ? 60 : 1;
    }
  *at = skip_spaces (*at);
  if (g_ascii_tolower (**at) != 'a' && g_ascii_tolower (**at) != 'p')
    return TRUE;

  const gboolean is_late = take_word (at, "pm") || take_word (at, "p.m.");

  clock->has_half = is_late || take_word (at, "am") || take_word (at, "a.m.");
  clock->whole += clock->has_half ? HALF_DAY * (is_late - (parts[0] == 12)) : 0;
  *at = skip_spaces (*at);
  return !clock->has_half || parts[0] <= 12;
}

/* The rest of "09:00-09:30" or "11:30 to 12:00 PM". */
static gboolean
parse_range (const char *at, const Clock *start, HwDatum *datum)
{
  Clock end;

  if (!take_word (&at, "-") && !take_word (&at, "to") && !take_word (&at, "bis"))
    return FALSE;
  at = skip_spaces (at);
  if (!read_clock (&at, TRUE, &end) || end.n_parts != start->n_parts || start->has_fraction
      || start->whole > HW_DAY)
    return FALSE;
  take_word (&at, "Uhr");

  const gboolean lacks_half = !start->has_half
                              && (end.has_half
                                  || (start->whole >= HALF_DAY && start->whole < HALF_DAY + HW_HOUR
                                      && end.whole > 0 && end.whole <= 2 * HW_HOUR));
  const double length = fmod (end.whole - start->whole + HW_DAY, lacks_half ? HALF_DAY : HW_DAY);

  if (*at != '\0' || length == 0)
    return FALSE;
  datum->range = (int) length;
  if (end.has_half)
    datum->whole = fmod (end.whole - length + HW_DAY, HW_DAY);
  return TRUE;
}

static gboolean
parse_time (const char *at, gboolean is_of_day, HwDatum *datum)
{
  Clock clock;

  if (!read_clock (&at, is_of_day, &clock))
    return FALSE;
  datum->whole = clock.whole;
  datum->part = clock.part;
  datum->lacks_seconds = clock.n_parts == 2 && !clock.has_fraction;
  datum->is_short =
      clock.n_parts == 2 && !clock.has_fraction && !clock.has_half && !is_of_day && *at == '\0';
  if (*at == '\0' || (at[0] == 'Z' && at[1] == '\0'))
    {
      datum->has_offset = *at == 'Z';
      return TRUE;
    }

  const gboolean is_range = parse_range (at, &clock, datum);

  return (is_range && !is_of_day) || (read_zone (&at, datum) && is_end (at)) || is_range;
}

gboolean
hw_datum_parse_clock (const char *text, HwDatum *datum)
{
  return parse_time (text, FALSE, datum);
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

static const char *
skip_weekday (const char *at)
{
  static const char *const names[] = { "monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday" };
  const gsize length = count_letters (at);

  for (gsize i = 0; i < G_N_ELEMENTS (names) && length >= 3; i++)
    if (g_ascii_strncasecmp (at, names[i], length) == 0)
      return skip_spaces (at + length + (at[length] == ','));
  return length > 0 && at[length] == ',' ? skip_spaces (at + length + 1) : at;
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

static int
read_pair (const char *at)
{
  return 10 * (at[0] - '0') + at[1] - '0';
}

/* Most logs have this form in each row, and fixed places are twice as quick to read. */
gboolean
hw_datum_parse_usual_stamp (const char *text, HwDatum *datum)
{
  static const char form[] = "0000-00-00T00:00:00";

#pragma GCC unroll 19
  for (gsize i = 0; i < sizeof form - 1; i++)
    if (form[i] == '0' ? !is_digit (text[i])
                       : text[i] != form[i] && (form[i] != 'T' || text[i] != ' '))
      return FALSE;

  const char *at = text + sizeof form - 1;
  const int hour = read_pair (text + 11), minute = read_pair (text + 14),
            second = read_pair (text + 17);

  datum->date[0] = 100 * read_pair (text) + read_pair (text + 2);
  datum->date[1] = read_pair (text + 5);
  datum->date[2] = read_pair (text + 8);
  datum->order = HW_ORDER_YMD;
  datum->whole = 3600 * hour + 60 * minute + second;
  if (is_fraction (at))
    {
      at++;
      datum->part = read_fraction (&at);
    }
  datum->has_offset = *at == 'Z';
  return hour < 24 && minute < 60 && second < 60 && at[*at == 'Z'] == '\0';
}

gboolean
hw_datum_parse_date (const char *text, HwDatum *datum)
{
  const char *at = is_digit (*text) ? text : skip_weekday (text + (*text == '['));
  int widths[3], named = -1;
  char separator = 0;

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

  /* In "Dec 21 09:00:00", what stands in the place of the year is the hour. */
  if ((*at == ':' && widths[2] <= 2 && separator == ' ')
      || !settle_order (widths, named, separator, datum))
    return FALSE;

  datum->kind = *at == '\0' ? HW_DATUM_DATE : HW_DATUM_STAMP;
  if (*at == '\0' || (*at != 'T' && strchr ("t ,:_", *at) == NULL))
    return *at == '\0';
  at = skip_spaces (at + 1);
  if (!is_digit (*at) && (take_word (&at, "@") || take_word (&at, "at ")))
    at = skip_spaces (at);
  return parse_time (at, TRUE, datum);
}

/* A month and a day, the clock, and only then any year: as syslog and `date` write it. */
static gboolean
parse_year_last (const char *text, HwDatum *datum)
{
  const char *at = skip_weekday (text + (*text == '['));
  double day, year = LEAP_YEAR;
  int month = read_month (&at);
  Clock clock;

  at = skip_spaces (at);
  if (read_digits (&at, &day) == 0 || day > 31 || *at != ' ')
    return FALSE;
  at = skip_spaces (at);
  if (month == 0 && (month = read_month (&at)) == 0)
    return FALSE;
  at = skip_spaces (at);
  if (!read_clock (&at, TRUE, &clock) || !read_zone (&at, datum))
    return FALSE;

  datum->lacks_year = is_end (at);
  if (!datum->lacks_year
      && (read_digits (&at, &year) != 4 || year < 1970 || year > 2100 || !is_end (at)))
    return FALSE;
  memcpy (datum->date, (int[]){ (int) year, month, (int) day }, sizeof datum->date);
  datum->order = HW_ORDER_YMD;
  datum->whole = clock.whole;
  datum->part = clock.part;
  return TRUE;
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
  datum->whole = HW_HOUR * g_date_time_get_hour (time) + 60 * g_date_time_get_minute (time);
  datum->has_offset = strpbrk (strchr (text, 'T'), "Z+-") != NULL;
  datum->offset = (int) (g_date_time_get_utc_offset (time) / G_TIME_SPAN_SECOND);
  datum->part = g_date_time_get_seconds (time);
  return TRUE;
}

gboolean
hw_datum_parse_rare_date (const char *text, HwDatum *datum)
{
  const HwDatum blank = *datum;

  if (parse_year_last (text, datum))
    return TRUE;
  *datum = blank;
  return parse_iso (text, datum);
}

/* To the minute, the second or the millisecond. */
void
hw_datum_parse_compact (const char *text, HwDatum *datum)
{
  const gsize length = strspn (text, G_CSET_DIGITS);

  if (length != 12 && length != 14 && length != 17)
    return;

  const int century = read_pair (text), hour = read_pair (text + 8), minute = read_pair (text + 10),
            second = length > 12 ? read_pair (text + 12) : 0;
  const char *rest = text + 14;
  const HwDatum stamp = { HW_DATUM_STAMP, HW_HOUR * hour + 60 * minute + second,
                          length == 17 ? read_fraction (&rest) : datum->part,
                          .date = { 100 * century + read_pair (text + 2), read_pair (text + 4),
                                    read_pair (text + 6) },
                          .order = HW_ORDER_YMD };

  if ((century == 19 || century == 20) && hour < 24 && minute < 60 && second <= 60
      && hw_datum_any_day (&stamp) > 0)
    *datum = stamp;
}

gboolean
hw_datum_make_clock (HwDatum *datum, int digits)
{
  const int all = datum->n_digits > 0 && datum->n_digits <= digits
                      ? (int) datum->whole * (digits == 4 ? 100 : 1)
                      : -1;
  const int hour = all / 10000, minute = all / 100 % 100, second = all % 100;

  if (all < 0 || hour > 23 || minute > 59 || second > 59)
    return FALSE;
  *datum = (HwDatum){ HW_DATUM_CLOCK, 3600 * hour + 60 * minute + second };
  return TRUE;
}

gboolean
hw_datum_make_date (HwDatum *datum)
{
  if (datum->n_digits == 10 && datum->whole > 1.97e9 && datum->whole < 2.1e9
      && fmod (datum->whole, 100) < 24)
    {
      const int day = (int) (datum->whole / 100);

      *datum =
          (HwDatum){ HW_DATUM_STAMP, HW_HOUR * fmod (datum->whole, 100),
                     .date = { day / 10000, day / 100 % 100, day % 100 }, .order = HW_ORDER_YMD };
    }
  if (datum->kind != HW_DATUM_NUMBER || datum->n_digits < 5 || datum->n_digits > 8)
    return datum->kind == HW_DATUM_DATE || datum->kind == HW_DATUM_STAMP;

  const int digits = (int) datum->whole, century = digits / 1000000;
  const guint usual = BIT (HW_ORDER_DMY) | BIT (HW_ORDER_MDY);

  if (datum->n_digits <= 6)
    *datum = (HwDatum){ HW_DATUM_DATE, .date = { digits / 10000, digits / 100 % 100, digits % 100 },
                        .likely = usual | BIT (HW_ORDER_YMD) };
  else if ((century == 19 || century == 20) && digits / 100 % 100 <= 12)
    *datum = (HwDatum){ HW_DATUM_DATE, .date = { digits / 10000, digits / 100 % 100, digits % 100 },
                        .order = HW_ORDER_YMD };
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

int
hw_datum_any_day (const HwDatum *datum)
{
  int day = 0;

  for (HwDateOrder order = HW_ORDER_DMY; order < HW_N_ORDERS && day == 0; order++)
    day = hw_datum_day (datum, order);
  return day;
}
