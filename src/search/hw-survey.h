/* One number for each of a set of policies, found from coarse to fine, a slice of time at once. */

#pragma once

#include "result/hw-measure.h"
#include "search/hw-policy-set.h"
#include "search/hw-trial.h"

typedef enum
{
  HW_ASK_MEASURE,
  HW_ASK_VERDICT, /* see hw_promise_decide() */
  HW_ASK_SHARE,   /* that is in time */
} HwAsk;

typedef struct
{
  int pair; /* or HW_ALL_PAIRS */
  HwAsk ask;
  HwMeasure measure;
} HwQuestion;

typedef struct
{
  HwPolicySet *set;
  gboolean is_simulated; /* throughout; then only a coarse grid is ever filled in */

  /* By the policy's index. */
  guint8 *known;
  double *values;
  double *errors; /* nullable; 0 where it is exact, and else as in HwReading */

  struct HwSurveyWork *work;
  gboolean more_is_better;
} HwSurvey;

/* Sets @exact if the policies of @search are solved, not simulated. */
gboolean hw_survey_is_exact (const HwSearch *search, gboolean *exact, HwEffort *effort, HwJob *job,
                             GError **error);

/* From the memo, or else a new one with nothing known; it is borrowed from there. Fails if
 * cancelled, if no thresholds are possible, or with HW_ERROR_TOO_LARGE if there are too many. */
HwSurvey *hw_survey_open (const HwSearch *search, HwQuestion question, HwEffort *effort, HwJob *job,
                          GError **error);

/* Lets a search skip what cannot matter. Its functions are called one at a time. @found, which is
 * nullable, sees each wanted policy once its value is known. */
typedef struct
{
  gboolean (*wants) (gsize index, gpointer data);
  void (*found) (gsize index, gpointer data);
  gpointer data;
} HwSieve;

typedef enum
{
  HW_SURVEY_FAILED,
  HW_SURVEY_POSTPONED,
  HW_SURVEY_COARSE, /* it is as fine as it will get */
  HW_SURVEY_COMPLETE,
} HwSurveyState;

/* Works for one slice on what passes @sieve, which is nullable. */
HwSurveyState hw_survey_advance (HwSurvey *self, const HwSieve *sieve, HwEffort *effort, HwJob *job,
                                 GError **error);

/* The same for a picture, which stays coarse if it would take many minutes. Verdicts are found only
 * near their outline; hw_survey_read_near() has the others. */
HwSurveyState hw_survey_sketch (HwSurvey *self, HwEffort *effort, HwJob *job, GError **error);

gboolean hw_survey_is_complete (const HwSurvey *self);
gboolean hw_survey_has_estimates (const HwSurvey *self);

/* NaN if it is not known. */
HwReading hw_survey_read (const HwSurvey *self, gsize index);

/* For one pair: that of the policy itself, or else as an estimate that of a coarser one. A
 * simulated survey is interpolated. */
HwReading hw_survey_read_near (const HwSurvey *self, int upper, int lower);
