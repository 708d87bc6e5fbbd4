/* What one cell of a table says: a number, a length of time, a clock time or a date. */

#pragma once

#include <glib.h>

typedef enum
{
  HW_DATUM_MISSING, /* empty, or such as "NA" */
  HW_DATUM_TEXT,
  HW_DATUM_NUMBER,
  HW_DATUM_LENGTH, /* with its own units, such as "1m 30s" */
  HW_DATUM_CLOCK,  /* or a length, such as "1:05:30" */
  HW_DATUM_DATE,
  HW_DATUM_STAMP, /* a date and a clock time */
  HW_N_DATUM_KINDS,
} HwDatumKind;

typedef enum
{
  HW_ORDER_OPEN,
  HW_ORDER_DMY,
  HW_ORDER_MDY,
  HW_ORDER_YMD,
  HW_N_ORDERS,
} HwDateOrder;

typedef struct
{
  HwDatumKind kind;

  /* A number, or the seconds as they are written. Their sum may have more digits than a double. */
  double whole, part;

  int n_digits;      /* of a number that has nothing else */
  char decimal;      /* the mark that a number proves to be the decimal one, or 0 */
  char doubt;        /* the mark in such as "1,234", which was taken for the decimal one; or 0 */
  gboolean is_short; /* a clock of two parts, which were taken for hours and minutes */
  gboolean lacks_seconds; /* in any time of day */

  gboolean has_offset;
  int offset;      /* of its zone from UTC, in seconds */
  guint32 letters; /* of a zone, such as EST, even if that is not known; or 0 */
  int range;       /* the seconds in such as "09:00-09:30", which may be an offset too; or 0 */

  int date[3]; /* as written */
  gboolean lacks_year;
  HwDateOrder order; /* that its form proves */
  guint likely;      /* a bit for each order that is usual with its form */
} HwDatum;

/* @text is trimmed, and need not be valid UTF-8. */
void hw_datum_parse (const char *text, HwDatum *datum);

/* A short cut for the commonest length: up to nine digits, and perhaps more after the @decimal
 * mark, if that is not 0. */
gboolean hw_datum_parse_plain (const char *text, char decimal, double *number);

/* Makes a date of a number such as 990201, 20220411 or, with its hour, 2022041109. Returns FALSE if
 * it cannot be one. */
gboolean hw_datum_make_date (HwDatum *datum);

/* Makes a clock of a number such as 930, or with 6 @digits 93000. Returns FALSE if it cannot be
 * one. */
gboolean hw_datum_make_clock (HwDatum *datum, int digits);

/* The number of its day, which is above 0; or 0 if there is no such day. @order counts only if its
 * form proves none. */
int hw_datum_day (const HwDatum *datum, HwDateOrder order);

/* The same, in the first order that makes a day of it. */
int hw_datum_any_day (const HwDatum *datum);

/* Those in "ms", "sec", "Minuten" and the like, in any letter case; 0 if @name is no such unit. */
double hw_seconds_in (const char *name);
