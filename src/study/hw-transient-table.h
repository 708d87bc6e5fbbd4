/* A course as rows of data. */

#pragma once

#include "base/hw-table.h"
#include "result/hw-transient.h"

/* A table has "t", "factor" and each track, and then these. */
typedef struct
{
  const HwTraffic *traffic;
  int n_levels;
  gboolean has_names; /* of the curves */
  gboolean has_intervals;
  gboolean has_patience; /* "abandoned", and its interval if the others have one */
  gboolean has_paid;     /* "mean_servers_paid" likewise */
} HwTransientColumns;

HwTable *hw_transient_table_new (const HwTransientColumns *columns);
void hw_transient_table_add (HwTable *table, const HwTransientColumns *columns,
                             const HwTransient *course, gsize instant, const char *name);

/* "achieved", and the ends of its interval. */
void hw_transient_table_add_promise_columns (HwTable *table, gboolean with_interval);
