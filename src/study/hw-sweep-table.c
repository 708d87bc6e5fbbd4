#include "study/hw-sweep-table.h"

#include <math.h>

static gboolean
has_estimates (const HwSweep *sweep, const HwSweepColumns *group, gsize n_rows)
{
  for (gsize i = 0; i < n_rows / group->run; i++)
    for (gsize m = 0; m < sweep->n_measures; m++)
      if (group->points[i].readings[m].estimated)
        return TRUE;
  return FALSE;
}

static void
add_column (HwTable *table, const HwSweepColumns *group, const char *key, const char *suffix)
{
  g_autofree char *name = g_strconcat (group->name != NULL ? group->name : "",
                                       group->name != NULL ? ": " : "", key, suffix, NULL);

  hw_table_add_column (table, name);
}

static void
add_columns (HwTable *table, const HwSweep *sweep, const HwSweepColumns *group,
             gboolean with_intervals)
{
  for (gsize m = 0; m < sweep->n_measures; m++)
    add_column (table, group, hw_measure_key (sweep->measures[m]), "");
  for (gsize i = 0; i < 2 * sweep->n_measures && with_intervals; i++)
    add_column (table, group, hw_measure_key (sweep->measures[i / 2]),
                i % 2 == 0 ? "_low" : "_high");
  if (with_intervals)
    add_column (table, group, "too_short", "");
}

static void
add_cells (HwTable *table, const HwSweep *sweep, const HwSweepPoint *point, gboolean with_intervals)
{
  const gboolean is_solved = point->state >= HW_POINT_SOLVED;
  const HwReading none = { NAN, NAN };

  for (gsize m = 0; m < sweep->n_measures; m++)
    hw_table_add_reading (table, is_solved ? point->readings[m] : none);
  for (gsize m = 0; m < sweep->n_measures && with_intervals; m++)
    hw_table_add_interval (table, is_solved ? point->readings[m] : none);
  if (with_intervals)
    hw_table_add_number (table, is_solved ? (double) (point->state == HW_POINT_TOO_SHORT) : NAN);
}

HwTable *
hw_sweep_tabulate (const HwSweep *sweep, const HwSweepColumns *groups, gsize n_groups)
{
  HwTable *table = hw_table_new (NULL, NULL);
  g_autofree gboolean *with_intervals = g_new (gboolean, n_groups);
  gsize n_rows = 1;

  for (gsize i = 0; i < sweep->n_variations; i++)
    {
      hw_table_add_column (table, sweep->variations[i].field->key);
      n_rows *= sweep->variations[i].count;
    }
  for (gsize g = 0; g < n_groups; g++)
    {
      with_intervals[g] = has_estimates (sweep, &groups[g], n_rows);
      add_columns (table, sweep, &groups[g], with_intervals[g]);
    }
  for (gsize row = 0; row < n_rows; row++)
    {
      gboolean is_solved = FALSE;

      for (gsize g = 0; g < n_groups; g++)
        is_solved |= groups[g].points[row / groups[g].run].state >= HW_POINT_SOLVED;
      for (gsize i = 0; i < sweep->n_variations && is_solved; i++)
        hw_table_add_number (table, hw_sweep_value (sweep, row, i));
      for (gsize g = 0; g < n_groups && is_solved; g++)
        add_cells (table, sweep, &groups[g].points[row / groups[g].run], with_intervals[g]);
    }
  return table;
}
