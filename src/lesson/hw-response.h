/* What a student has typed, against the right answer. */

#pragma once

#include <glib.h>

#define HW_MAX_CHOICES 6
#define HW_ONLY_LETTERS "letter" /* the unit of choices that are numbers themselves */

/* A plain value. */
typedef struct
{
  int choice;              /* from 0; or −1 for a number */
  double value, tolerance; /* the second is an amount */
  const char *unit;        /* interned: a unit of time, "%" if the value is in percent, or "" */
} HwRightAnswer;

typedef enum
{
  HW_RESPONSE_BLANK,
  HW_RESPONSE_UNREADABLE,
  HW_RESPONSE_WRONG,
  HW_RESPONSE_RIGHT,
} HwResponseVerdict;

/* A choice is its letter or its number. A number may have either decimal mark, groups of digits, an
 * exponent, a percent sign, words after it and "L =" before it, or be a fraction. Times are
 * converted. What can be read in two ways, as "1,200", is right if either reading is. */
HwResponseVerdict hw_response_judge (const char *text, const HwRightAnswer *answer);

/* "2%", or an amount. */
gboolean hw_tolerance_parse (const char *text, double *tolerance, gboolean *is_relative,
                             GError **error);

/* "B", or "4.25 ± 0.085 min". The caller frees it. */
char *hw_right_answer_describe (const HwRightAnswer *answer);
