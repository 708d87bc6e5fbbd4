/* What the parsers of cells share. */

#pragma once

#include "log/format/hw-datum.h"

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
  static const double tens[] = { 1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18 };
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

static inline gboolean
take_word (const char **at, const char *word)
{
  const gboolean is_there = g_ascii_strncasecmp (*at, word, strlen (word)) == 0;

  *at += is_there ? strlen (word) : 0;
  return is_there;
}

static inline gsize
count_letters (const char *at)
{
  return strspn (at, G_CSET_a_2_z G_CSET_A_2_Z);
}

/* These are in hw-datum-time.c. Each takes a blank @datum of its kind, and all of the text. */
gboolean hw_datum_parse_clock (const char *text, HwDatum *datum);
gboolean hw_datum_parse_usual_stamp (const char *text, HwDatum *datum);
gboolean hw_datum_parse_date (const char *text, HwDatum *datum);
gboolean hw_datum_parse_rare_date (const char *text, HwDatum *datum);

/* Makes a stamp of a number such as 20261221090000, if it is one. */
void hw_datum_parse_compact (const char *text, HwDatum *datum);
