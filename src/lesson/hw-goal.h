/* What a challenge asks for, such as "95% within 8, at a cost under 12". */

#pragma once

#include "result/hw-measure.h"
#include "scenario/hw-scenario.h"

#define HW_MAX_AIMS 6

typedef struct
{
  HwPromise promise;    /* if it has a share, this is the aim */
  gboolean names_delay; /* or else it is about the same as the scenario's promise */
  HwMeasure measure;
  gboolean is_least; /* the measure must be over the limit, not under it */
  double limit;
} HwAim;

/* A plain value. */
typedef struct
{
  int count;
  HwAim aims[HW_MAX_AIMS];
} HwGoal;

gboolean hw_goal_parse (const char *text, HwGoal *goal, GError **error);

/* A line for each aim, with a mark and what @scenario achieves. An estimate must reach an aim with
 * its whole interval. The caller frees it. */
char *hw_goal_check (const HwGoal *goal, const HwScenario *scenario, gboolean *is_met, HwJob *job,
                     GError **error);
