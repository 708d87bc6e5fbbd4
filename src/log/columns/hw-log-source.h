/* Where a log is, and what the user has said about reading it. */

#pragma once

#include <glib.h>

/* What a column of a log can tell. */
typedef enum
{
  HW_ROLE_ARRIVAL,
  HW_ROLE_GAP,
  HW_ROLE_SERVICE,
  HW_ROLE_START,
  HW_ROLE_END,
  HW_ROLE_WAIT,
  HW_ROLE_COUNT,  /* of arrivals in an interval */
  HW_ROLE_SERVED, /* the same of services */
  HW_N_ROLES,
} HwRole;

#define HW_NO_COLUMN "none"

typedef enum
{
  HW_ANSWER_AUTO,
  HW_ANSWER_YES,
  HW_ANSWER_NO,
} HwAnswer;

/* It owns its strings, and none of them is NULL. What is empty or 0 is left to be guessed. */
typedef struct
{
  char *file;                /* an absolute path or a URI; empty if there is no log */
  char *columns[HW_N_ROLES]; /* a heading, a number from 1, "DATE+CLOCK", or HW_NO_COLUMN */
  char *sheet;
  char *conditions;    /* that a row must meet, one on each line; see hw-log-filter.h */
  char *zone;          /* of times that have no offset */
  int running_total;   /* an HwAnswer: whether counts run on from the start */
  int own_services;    /* an HwAnswer: whether a fit keeps the quantiles of the service times */
  int unit;            /* into hw_log_units */
  int date_order;      /* an HwDateOrder */
  int decimal;         /* into hw_log_decimals */
  double closed_after; /* a longer gap, in seconds, does not count */
} HwLogSource;

/* These begin with "auto", and end with NULL. */
extern const char *const hw_log_units[];
extern const char *const hw_log_date_orders[];
extern const char *const hw_log_decimals[];
extern const char *const hw_answers[];

/* Its option, without the dashes. */
const char *hw_role_key (HwRole role);

void hw_log_source_init (HwLogSource *source);
void hw_log_source_copy (HwLogSource *copy, const HwLogSource *source);
void hw_log_source_clear (HwLogSource *source);

/* @location is a path, which may be relative to @folder, or a URI. @folder is nullable. */
void hw_log_source_locate (HwLogSource *source, const char *location, const char *folder);

/* The name of its file, without the folder. The caller frees it. */
char *hw_log_source_name (const HwLogSource *source);

/* A text that is the same exactly for equal ones. The caller frees it. */
char *hw_log_source_fingerprint (const HwLogSource *source);

/* The seconds in a scenario's time unit; 0 unless it is ms, s, min or h. */
double hw_log_unit_seconds (const char *time_unit);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwLogSource, hw_log_source_clear)
