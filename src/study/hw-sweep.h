/* Measures over a range of one or more parameters. */

#pragma once

#include "base/hw-effort.h"
#include "base/hw-table.h"
#include "scenario/hw-assignments.h"
#include "scenario/hw-variation.h"

/* It borrows its pointers. */
typedef struct
{
  const HwAssignments *assignments; /* of all that does not vary */
  const HwVariation *variations;
  gsize n_variations;
  const HwMeasure *measures;
  gsize n_measures;

  /* With these, it is done in rounds, from coarse to fine. @key tells it from all other sweeps. */
  HwEffort *effort;
  const char *key;
} HwSweep;

/* A range that shows what its field does to @scenario, and reaches well past @wanted; unless a
 * @view is set. */
void hw_variation_choose_range (HwVariation *variation, const HwScenario *scenario, double wanted,
                                HwSpan view);

/* What stays while @field varies, such as "loads held"; the caller frees it. NULL if that goes
 * without saying. */
char *hw_sweep_describe_held (const HwField *field, const HwModel *model);

/* A column for each variation and measure, and a row for each valid combination; the last
 * variation changes fastest. If any point is simulated, the ends of each measure's interval follow,
 * and "too_short". Where that is 1, they are empty. Fails with HW_ERROR_INVALID if there are none,
 * or too many. The caller unrefs the table. */
HwTable *hw_sweep_run (const HwSweep *sweep, gsize *n_skipped, HwJob *job, GError **error);

/* Of such a table. */
gboolean hw_sweep_is_too_short (const HwTable *table, guint row);
guint hw_sweep_count_too_short (const HwTable *table);
