/* What a column of a log holds, as a sample of its cells from the whole file shows it. */

#pragma once

#include "log/columns/hw-log-words.h"
#include "log/format/hw-datum.h"

#define HW_N_PREVIEWED 5

/* Of the cells of one kind. A value is a number, or a time in seconds. */
typedef struct
{
  double count;
  double first; /* other than 0 */
  double last, least, most;
  double rises, falls;
  double long_falls; /* by ten minutes to half a day */
  double steps_of_one, dates, ranges, short_clocks;
  double whole_minutes; /* times that are written without seconds */
  double clocks[2];     /* numbers that can be read as hhmm, and as hhmmss */
  int first_offset;
  gboolean offsets_vary;

  /* Of numbers. */
  char decimal;          /* the mark that one of them proves, or 0 */
  gboolean has_integer;  /* one has no mark */
  gboolean has_fraction; /* other than 0 */
  gboolean is_fine;      /* one has over three decimals */
  gboolean is_ragged;    /* one, as a part of a day, is no whole number of seconds */
} HwColumnTally;

typedef struct
{
  char *heading; /* empty if it has none */
  HwLogWords words;
  double unit; /* the seconds in the one that its heading names, or 0 */
  char *preview[HW_N_PREVIEWED];

  HwDatumKind kind;     /* of most of its cells */
  HwColumnTally values; /* those cells */
  gboolean is_ordered, is_counter, may_be_date;
  gboolean has_outcomes; /* some say that their customer was not served */
  gboolean has_ranges;   /* such as 09:00-09:30 */
  int clock_digits;      /* 4 or 6 if its clocks are written as 930 or 93000; else 0 */

  /* Its values go up or down in equal steps, each as often as the others; some are the same; and
   * the one of 1, 60 and 300 that is the greatest to divide them all, or 0. */
  gboolean is_even, has_ties;
  double divisor;
} HwLogColumn;

typedef struct HwColumnSurvey HwColumnSurvey;

HwColumnSurvey *hw_column_survey_new (void);
void hw_column_survey_free (HwColumnSurvey *self);

/* Whether it has had the first cells that it wants, not counting those that are missing. */
gboolean hw_column_survey_has_begun (const HwColumnSurvey *self);
void hw_column_survey_add (HwColumnSurvey *self, const char *cell);

/* Fills in @column from its kind on, by its words too. */
void hw_column_survey_conclude (const HwColumnSurvey *self, HwLogColumn *column);
