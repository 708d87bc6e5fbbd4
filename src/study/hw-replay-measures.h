/* The measures of a replay, by key and by name. */

#pragma once

#include "result/hw-measure.h"
#include "simulate/hw-replay.h"

typedef struct
{
  const char *group; /* its object in JSON; nullable */
  const char *name;  /* there; after the group and "_", it is its key in CSV */
  const char *label; /* untranslated */
  HwUnit unit;
  HwMeasure steady; /* its like in the steady state; HW_N_MEASURES if there is none */
} HwReplayedInfo;

/* For all but the shares of the levels. */
const HwReplayedInfo *hw_replayed_info (HwReplayed what);

gboolean hw_replayed_is_count (HwReplayed what);

/* Whether it is worth showing to people. */
gboolean hw_replayed_matters (HwReplayed what, const HwModel *model, const HwPromise *promise);

/* With its unit, and a count without decimals. The caller frees it. */
char *hw_replayed_text (const HwReplay *replay, HwReplayed what, const char *time_unit);
