/* How a lesson's step sets up the window, beyond its scenario. A plain value; all zeros outside a
 * lesson. */

#pragma once

#include "scenario/hw-field.h"
#include "simulate/hw-run.h"

/* What would tell the answer. */
typedef enum
{
  HW_HIDE_NUMBERS = 1 << 0,
  HW_HIDE_PLOTS = 1 << 1,
  HW_HIDE_ADVICE = 1 << 2,
} HwHidden;

/* Of the Simulate page. The first three are beside the queue itself. */
typedef enum
{
  HW_VIEWS_PATH,
  HW_VIEWS_CHAIN,
  HW_VIEWS_HISTOGRAMS,
  HW_VIEWS_ALL,
} HwViews;

#define HW_USUAL_SPEED 2.0 /* arrivals per second */
#define HW_MAX_FREE 16
#define HW_STAGE_ROOM 4 /* for sliders, and for headlines */

typedef struct
{
  gboolean is_set;
  HwHidden hidden;
  gboolean is_homework; /* so no answer will be shown */
  int n_free;           /* 0 leaves everything free */
  const HwField *free[HW_MAX_FREE];

  /* What the step is about. */
  int n_sliders, n_headlines;
  HwFault sliders[HW_STAGE_ROOM];
  HwMeasure headlines[HW_STAGE_ROOM];
  gboolean has_only_headlines; /* the usual ones do not follow them */
  HwCount working;             /* the formulas to show, as in hw_working_list() */

  HwScript script;
  double speed;
  guint32 seed;
  HwViews views;
} HwStage;

/* With the defaults of a step. */
HwStage hw_stage (void);

/* NULL-terminated. */
extern const char *const hw_stage_keys[];

gboolean hw_stage_parse (HwStage *stage, int key, const char *text, GError **error);

/* Unless it has that one, or enough. */
void hw_stage_add_headline (HwStage *stage, HwMeasure measure);

/* Adds sliders for what is free, for what changes from the step @earlier, which is nullable, and
 * with the answer; and then the usual ones. */
void hw_stage_choose_sliders (HwStage *stage, const HwModel *earlier, const HwModel *before,
                              const HwModel *after);

gboolean hw_stage_frees (const HwStage *stage, HwParameter parameter, int index);

/* Whether it is a challenge in which a load or a number of servers is free. */
gboolean hw_stage_frees_pool (const HwStage *stage);

/* Whether the model and the costs differ only in what is free. */
gboolean hw_stage_allows (const HwStage *stage, const HwScenario *before, const HwScenario *after);
