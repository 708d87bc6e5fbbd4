/* What the words in the heading of a log's column suggest. It knows English and German. */

#pragma once

#include <glib.h>

typedef enum
{
  HW_WORD_ARRIVAL = 1 << 0,
  HW_WORD_STAMP = 1 << 1, /* when a record was made */
  HW_WORD_TIME = 1 << 2,
  HW_WORD_DATE = 1 << 3,
  HW_WORD_GAP = 1 << 4,
  HW_WORD_START = 1 << 5,
  HW_WORD_END = 1 << 6,
  HW_WORD_SERVICE = 1 << 7,
  HW_WORD_DURATION = 1 << 8,
  HW_WORD_RESPONSE = 1 << 9, /* a length that may include waiting */
  HW_WORD_WAIT = 1 << 10,
  HW_WORD_LABEL = 1 << 11, /* no time at all */
} HwLogWords;

HwLogWords hw_log_words_in (const char *heading);

/* The seconds in the unit that it names, as "Duration (ms)" does; or 0. */
double hw_log_unit_in (const char *heading);
