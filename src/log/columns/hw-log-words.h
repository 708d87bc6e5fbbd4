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
  HW_WORD_LABEL = 1 << 11,    /* no time of a customer */
  HW_WORD_HANDLING = 1 << 12, /* all of a service, with the work after a call */
  HW_WORD_REQUEST = 1 << 13,
  HW_WORD_INTERVAL = 1 << 14,
  HW_WORD_COUNT = 1 << 15,  /* how many, or customers in the plural */
  HW_WORD_NUMBER = 1 << 16, /* how many, or which */
  HW_WORD_OFFERED = 1 << 17,
  HW_WORD_SERVED = 1 << 18,
  HW_WORD_VALUE = 1 << 19, /* of anything */
  HW_WORD_TOTAL = 1 << 20,
  HW_WORD_RUNNING = 1 << 21, /* a total since the start */
  HW_WORD_MEAN = 1 << 22,
  HW_WORD_STATISTIC = 1 << 23, /* other than a mean or a total */
  HW_WORD_NEUTRAL = 1 << 24,   /* it changes the meaning of no other */
  HW_WORD_RUN = 1 << 25,       /* a service, or the number of a trial */
  HW_WORD_QUEUE = 1 << 26,     /* a wait, or which line */
  HW_WORD_WRAP_UP = 1 << 27,   /* the work around a call */
  HW_WORD_ANSWER = 1 << 28,    /* the start of a service, after a wait */
  HW_WORD_GAVE_UP = 1 << 29,
  HW_WORD_UNKNOWN = 1 << 30,
} HwLogWords;

HwLogWords hw_log_words_in (const char *heading);

/* Whether a cell says that its customer was not served, as "NO ANSWER" does. */
gboolean hw_log_says_unserved (const char *cell);

/* The seconds in the unit that it names, as "Duration (ms)" does; or 0. */
double hw_log_unit_in (const char *heading);
