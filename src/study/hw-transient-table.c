#include "study/hw-transient-table.h"

#include <math.h>

HwTable *
hw_transient_table_new (const HwTransientColumns *columns)
{
  const int n_tracks = HW_INSTANT_LEVEL + columns->n_levels;
  HwTable *table = hw_table_new ("t", "factor", NULL);

  for (int track = 0; track < n_tracks; track++)
    hw_table_add_column (table, hw_instant_measure_key ((HwInstantMeasure) track));
  if (columns->has_names)
    hw_table_add_column (table, "curve");
  for (int i = 0; i < 2 * n_tracks && columns->has_intervals; i++)
    {
      g_autofree char *name = g_strconcat (hw_instant_measure_key ((HwInstantMeasure) (i / 2)),
                                           i % 2 == 0 ? "_low" : "_high", NULL);

      hw_table_add_column (table, name);
    }
  for (int i = 0; i < (columns->has_intervals ? 3 : 1) && columns->has_patience; i++)
    hw_table_add_column (table,
                         (const char *[]){ "abandoned", "abandoned_low", "abandoned_high" }[i]);
  for (int i = 0; i < (columns->has_intervals ? 3 : 1) && columns->has_paid; i++)
    hw_table_add_column (table, (const char *[]){ "mean_servers_paid", "mean_servers_paid_low",
                                                  "mean_servers_paid_high" }[i]);
  return table;
}

void
hw_transient_table_add (HwTable *table, const HwTransientColumns *columns,
                        const HwTransient *course, gsize instant, const char *name)
{
  const int n_tracks = HW_INSTANT_LEVEL + columns->n_levels;
  const double t = course->instants[instant].t;

  hw_table_add_number (table, t);
  hw_table_add_number (table, hw_traffic_piece_at (columns->traffic, t).factor);
  for (int track = 0; track < n_tracks; track++)
    hw_table_add_reading (table, hw_transient_read (course, instant, (HwInstantMeasure) track));
  if (columns->has_names)
    hw_table_add_text (table, name);
  for (int track = 0; track < n_tracks && columns->has_intervals; track++)
    hw_table_add_interval (table, hw_transient_read (course, instant, (HwInstantMeasure) track));
  if (columns->has_patience)
    hw_table_add_reading (table, hw_transient_read (course, instant, HW_INSTANT_ABANDONED));
  if (columns->has_patience && columns->has_intervals)
    hw_table_add_interval (table, hw_transient_read (course, instant, HW_INSTANT_ABANDONED));

  const HwReading paid = hw_instant_measure_exists (HW_INSTANT_MEAN_PAID, &course->model)
                             ? hw_transient_read (course, instant, HW_INSTANT_MEAN_PAID)
                             : (HwReading){ NAN };

  if (columns->has_paid)
    hw_table_add_reading (table, paid);
  if (columns->has_paid && columns->has_intervals)
    hw_table_add_interval (table, paid);
}

void
hw_transient_table_add_promise_columns (HwTable *table, gboolean with_interval)
{
  for (int i = 0; i < (with_interval ? 3 : 1); i++)
    hw_table_add_column (table, (const char *[]){ "achieved", "achieved_low", "achieved_high" }[i]);
}
