/* Numbers as people type them, and as screens and files show them. The caller frees every text. */

#pragma once

#include <glib.h>

typedef enum
{
  HW_UNIT_NONE,
  HW_UNIT_SHARE, /* shown as a percentage */
  HW_UNIT_TIME,
  HW_UNIT_RATE, /* per unit of time */
} HwUnit;

typedef enum
{
  HW_NUMBER_WHOLE = 1 << 0,      /* a count: "20" or "20.0" */
  HW_NUMBER_PERCENT = 1 << 1,    /* "90%" means 0.9 */
  HW_NUMBER_LOCAL = 1 << 2,      /* typed on screen: the locale says what "1,200" means */
  HW_NUMBER_IN_PERCENT = 1 << 3, /* "90%" means 90 */
  HW_NUMBER_RANK = 1 << 4,       /* "p90" means "90%" */
} HwNumberFlags;

typedef struct
{
  double least, most;
  HwNumberFlags flags;
} HwRange;

/* A whole number that may be left out. */
typedef struct
{
  gboolean is_set;
  int value;
} HwCount;

/* The error of what is right to its last digit, but may have underflowed. */
#define HW_TINY 1e-300

/* A result, with what is needed to round it honestly. */
typedef struct
{
  double value;
  double error;   /* absolute; 0 only if even a 0, or the ceiling, is to be taken at its word */
  double ceiling; /* of a share: 1, or 100 in percent; otherwise 0 */

  /* An estimate's error is half of its 95% interval, or NaN if not even that is known. */
  gboolean estimated;
} HwReading;

/* The one parser for files, options and fields. It takes a decimal point, a decimal comma or,
 * except for a count, a fraction. It refuses what could be read in two ways. The message names the
 * text and what is allowed. */
gboolean hw_number_parse (const char *text, HwRange range, double *value, GError **error);

/* For files: the shortest text that reads back as @value, the same in every locale. */
char *hw_number_exact (double value);

/* For people: at most @digits significant digits, without trailing zeros. */
char *hw_number_short (double value, int digits);

/* Appends @before and hw_number_short(). */
void hw_number_append (GString *text, const char *before, double value, int digits);

/* For people: exactly @decimals digits after the separator, from 0 to 15. */
char *hw_number_fixed (double value, int decimals);

/* For people: four significant digits. Infinity is put in words, and NaN is a dash. */
char *hw_number_rounded (double value);

/* For people: at most @digits significant digits, and none below the error. What would be rounded
 * to 0 or to its ceiling becomes a bound, such as "< 1e-11" or "> 0.9999". An estimate
 * is given with its margin, as in "5.86 ± 0.04". */
char *hw_reading_text (HwReading reading, int digits);

/* The same as a result on screen: four digits, with trailing zeros. */
char *hw_reading_rounded (HwReading reading);

/* The ends of an estimate of something that is not negative; NaN if they are not known. */
double hw_reading_low (HwReading reading);
double hw_reading_high (HwReading reading);

/* A share becomes a percentage; anything else comes back as it is. */
HwReading hw_reading_in_unit (HwReading reading, HwUnit unit);

/* hw_reading_rounded() with a percent sign or the time unit, which may be empty. Plain text. */
char *hw_reading_with_unit (HwReading reading, HwUnit unit, const char *time_unit);

/* The same with hw_reading_text(), for a sentence. */
char *hw_reading_briefly (HwReading reading, int digits, HwUnit unit, const char *time_unit);

/* "95%", with @digits significant digits, or as many more as tell it from 100%. */
char *hw_reading_percent (HwReading share, int digits);

/* The same, of a share that has no error. */
char *hw_number_percent (double share, int digits);

/* A forecast of @seconds, as roughly as it is known: "40 s", "3 min" or "20 h". */
char *hw_duration_text (double seconds);

/* "About 3 min left", or NULL for no @seconds. */
char *hw_describe_wait (double seconds);

/* For sorting doubles. */
int hw_number_compare (gconstpointer a, gconstpointer b);

/* The least of 1, 1.5, 2, 3, 4, 5, 6 and 8 times a power of ten that is not below @value > 0. */
double hw_number_round_up (double value);

/* @value as it reads with @digits significant digits. */
double hw_number_round (double value, int digits);

/* Shares are shown in percent. */
double hw_number_in_unit (double value, HwUnit unit);

/* hw_reading_with_unit(), of a value that has no error. */
char *hw_number_with_unit (double value, HwUnit unit, const char *time_unit);

/* @label followed by its unit in brackets, if it has one. Plain text. */
char *hw_label_with_unit (const char *label, HwUnit unit, const char *time_unit);

/* Whether hw_number_*() write the locale's decimal separator, as they do by default, or a point.
 * It holds for the calling thread. Returns the setting before. */
gboolean hw_number_use_locale (gboolean use_locale);
