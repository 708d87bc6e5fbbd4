/* Measures over a range of one or more parameters. */

#pragma once

#include "base/hw-effort.h"
#include "scenario/hw-assignments.h"
#include "scenario/hw-variation.h"

/* It borrows its pointers. */
typedef struct
{
  const HwAssignments *assignments; /* of all that does not vary */
  const HwVariation *variations;    /* the last changes fastest */
  gsize n_variations;
  const HwMeasure *measures;
  gsize n_measures;

  /* With these, it is done in rounds, from coarse to fine. @key tells it from all other sweeps. */
  HwEffort *effort;
  const char *key;
} HwSweep;

typedef enum
{
  HW_POINT_PENDING,
  HW_POINT_INVALID,
  HW_POINT_SOLVED,
  HW_POINT_TOO_SHORT, /* simulated, and it may be far off; its estimates have no interval */
} HwPointState;

typedef struct
{
  HwPointState state;
  double load;         /* of the top level, if that must stay below 1; or else 0 */
  HwReading *readings; /* one for each measure */
} HwSweepPoint;

/* Reference counted. Later rounds fill in its points. */
typedef struct
{
  gsize count;
  HwSweepPoint *points;
} HwSweepResult;

/* Fails with HW_ERROR_INVALID if there are too many points. The caller unrefs the result. */
HwSweepResult *hw_sweep_solve (const HwSweep *sweep, HwJob *job, GError **error);
void hw_sweep_result_unref (HwSweepResult *result);

gsize hw_sweep_count (const HwSweepResult *result, HwPointState state);

/* That of one of its variations at the point @index. */
double hw_sweep_value (const HwSweep *sweep, gsize index, gsize variation);

/* The scenario in which its variations have these @values, if that is valid. The caller frees it.
 */
HwScenario *hw_sweep_build (const HwSweep *sweep, const double *values, GError **error);

/* For a sweep that has no valid point: says why the first is not. Returns FALSE. */
gboolean hw_sweep_refuse (const HwSweep *sweep, GError **error);

/* The assignments of @scenario for such variations: with the load, all its service rates are held.
 */
HwAssignments *hw_sweep_assign (const HwScenario *scenario, const HwVariation *variations,
                                gsize count);

/* What stays while @field varies, such as "loads held"; the caller frees it. NULL if that goes
 * without saying. */
char *hw_sweep_describe_held (const HwField *field, const HwModel *model);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSweepResult, hw_sweep_result_unref)
