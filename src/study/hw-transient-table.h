/* A course as rows of data. */

#pragma once

#include "base/hw-table.h"
#include "result/hw-transient.h"

/* Whether @model has the level that @track is about. */
static inline gboolean
hw_instant_measure_exists (HwInstantMeasure track, const HwModel *model)
{
  return (int) track < HW_INSTANT_LEVEL + model->pool.n_levels;
}

/* A table has "t", "factor" and each track, and then these. */
typedef struct
{
  const HwTraffic *traffic;
  int n_levels;
  gboolean has_names; /* of the curves */
  gboolean has_intervals;
} HwTransientColumns;

HwTable *hw_transient_table_new (const HwTransientColumns *columns);
void hw_transient_table_add (HwTable *table, const HwTransientColumns *columns,
                             const HwTransient *course, gsize instant, const char *name);
