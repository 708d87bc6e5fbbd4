/* A sweep as a table. */

#pragma once

#include "base/hw-table.h"
#include "study/hw-sweep.h"

/* Points of a sweep. A @name, which is nullable, goes before those of their measures. Each point
 * may stand for a @run of rows. */
typedef struct
{
  const char *name;
  const HwSweepPoint *points;
  gsize run;
} HwSweepColumns;

/* A column for each variation, and then for each of @groups one for each measure. If any point of a
 * group is simulated, the ends of each measure's interval follow, and "too_short". Where that is 1,
 * they are empty. There is a row for each combination that is solved. The caller unrefs it. */
HwTable *hw_sweep_tabulate (const HwSweep *sweep, const HwSweepColumns *groups, gsize n_groups);
