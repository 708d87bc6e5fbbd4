/* How a lesson's step sets up the window, beyond its scenario. A plain value; all zeros outside a
 * lesson. */

#pragma once

#include "scenario/hw-scenario.h"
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

typedef struct
{
  gboolean is_set;
  HwHidden hidden;
  guint free; /* a bit for each slider that may move; 0 leaves everything free */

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

gboolean hw_stage_frees (const HwStage *stage, HwParameter parameter, int index);

/* Whether it is a challenge in which a load or a number of servers is free. */
gboolean hw_stage_frees_pool (const HwStage *stage);

/* Whether the model and the costs differ only in what is free. */
gboolean hw_stage_allows (const HwStage *stage, const HwScenario *before, const HwScenario *after);
