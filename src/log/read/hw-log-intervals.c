#include "log/read/hw-log-intervals.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"

#define MISSING_AFTER 1.5 /* usual steps */
#define MOST_ARRIVALS 1e15

#define LEAST_RISES 6
#define RISES_PER_FALL 30

/* The slope of log(service) on log(served) is 1 for sums, and 0 for means. It must be nearer to 1,
 * and so many deviations above 0. */
#define SUM_DEVIATIONS 3
#define FEWEST_FOR_SLOPE 6

gboolean
hw_log_intervals_have_sums (const GArray *entries)
{
  double n = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;

  for (guint i = 0; i < entries->len; i++)
    {
      const HwLogEntry *entry = &g_array_index (entries, HwLogEntry, i);
      const double served = log (isnan (entry->served) ? entry->count : entry->served),
                   service = log (entry->service);

      if (!isfinite (served + service))
        continue;
      n++;
      x += served;
      y += service;
      xx += served * served;
      xy += served * service;
      yy += service * service;
    }

  const double spread = xx - x * x / n, slope = (xy - x * y / n) / spread,
               residual = yy - y * y / n - slope * slope * spread;

  return n >= FEWEST_FOR_SLOPE && slope > 0.5
         && slope * slope * spread * (n - 2) > SUM_DEVIATIONS * SUM_DEVIATIONS * residual;
}

gboolean
hw_log_intervals_keep_rising (const HwRecord *record)
{
  double rises = 0, falls = 0, before = NAN;

  for (const HwCounted *at = record->intervals; at < record->intervals + record->n_intervals; at++)
    {
      rises += at->count > before;
      falls += at->count < before;
      before = at->count;
    }
  return rises >= MAX (LEAST_RISES, RISES_PER_FALL * falls);
}

/* A sum comes after its parts. */
static int
compare_entries (gconstpointer a, gconstpointer b)
{
  const HwLogEntry *first = a, *second = b;

  return first->arrival != second->arrival ? hw_number_compare (&first->arrival, &second->arrival)
                                           : first->is_sum - second->is_sum;
}

/* "09:00-09:29" and "09:00:00-09:29:59" name their last minute or second. */
static double
complete_length (double length)
{
  return fmod (length + 60, 300) == 0 ? length + 60
         : fmod (length + 1, 60) == 0 ? length + 1
                                      : length;
}

/* An interval ends at NaN if its row does not say. */
static GArray *
add_up (GArray *entries, const HwLogLayout *layout)
{
  GArray *intervals = g_array_new (FALSE, TRUE, sizeof (HwCounted));

  g_array_sort (entries, compare_entries);
  for (guint i = 0; i < entries->len; i++)
    {
      const HwLogEntry *entry = &g_array_index (entries, HwLogEntry, i);
      const double served = !hw_log_layout_has (layout, HW_ROLE_SERVED) ? entry->count
                            : isnan (entry->served)                     ? 0
                                                                        : entry->served;

      if (i == 0 || entry->arrival != entry[-1].arrival)
        g_array_append_vals (
            intervals,
            &(HwCounted){ entry->arrival, entry->arrival + complete_length (entry->length) }, 1);
      else if (entry->is_sum)
        continue;

      HwCounted *interval = &g_array_index (intervals, HwCounted, intervals->len - 1);

      interval->count += entry->count;
      if (entry->service > 0 && served > 0)
        {
          interval->served += served;
          interval->work += entry->service * (layout->has_total_services ? 1 : served);
        }
    }
  return intervals;
}

/* A total that falls has begun anew. The first row only says from where they count. */
static void
take_differences (GArray *intervals)
{
  HwCounted *all = &g_array_index (intervals, HwCounted, 0);

  for (guint i = 0; i + 1 < intervals->len; i++)
    {
      const HwCounted next = all[i + 1],
                      before = next.count < all[i].count ? (HwCounted){ 0 } : all[i];
      const gboolean has_work = next.served > before.served && next.work > before.work;

      all[i] = (HwCounted){ all[i].from, next.from, next.count - before.count,
                            has_work ? next.served - before.served : 0,
                            has_work ? next.work - before.work : 0 };
    }
  g_array_set_size (intervals, intervals->len - 1);
}

/* The median; NaN if there is only one interval. */
static double
find_usual_step (const HwCounted *all, guint count)
{
  g_autofree double *steps = g_new (double, count);

  for (guint i = 1; i < count; i++)
    steps[i - 1] = all[i].from - all[i - 1].from;
  qsort (steps, count - 1, sizeof (double), hw_number_compare);
  return count > 1 ? steps[(count - 2) / 2] : NAN;
}

/* Gives each interval its end, and adds empty ones for the gaps that are open. */
static GArray *
close_gaps (const HwCounted *all, guint count, double longest_open)
{
  GArray *intervals = g_array_new (FALSE, FALSE, sizeof (HwCounted));
  const double step = find_usual_step (all, count);

  for (guint i = 0; i < count; i++)
    {
      HwCounted own = all[i];
      const double next = i + 1 < count ? all[i + 1].from : INFINITY;

      own.to = !isnan (own.to)                          ? MIN (own.to, next)
               : next - own.from < MISSING_AFTER * step ? next
                                                        : own.from + step;

      const HwCounted gap = { own.to, next };
      g_array_append_val (intervals, own);
      if (gap.to > gap.from && gap.to - gap.from <= longest_open)
        g_array_append_val (intervals, gap);
    }
  return intervals;
}

/* Takes out each run of empty intervals that is longer than @longest_open. */
static void
close_silences (GArray *intervals, double longest_open)
{
  HwCounted *all = &g_array_index (intervals, HwCounted, 0);
  guint kept = 0;

  for (guint i = 0, end = 0; i < intervals->len; i = end)
    {
      for (end = i + 1; end < intervals->len && all[i].count == 0 && all[end].count == 0;)
        end++;
      if (all[i].count == 0 && all[end - 1].to - all[i].from > longest_open)
        continue;
      memmove (all + kept, all + i, (end - i) * sizeof (HwCounted));
      kept += end - i;
    }
  g_array_set_size (intervals, kept);
}

gboolean
hw_log_intervals_collect (GArray *entries, const HwLogLayout *layout, double longest_open,
                          HwRecord *record, double *start, GError **error)
{
  g_autoptr (GArray) rows = add_up (entries, layout);
  double count = 0, served = 0, work = 0;

  if (layout->has_running_totals)
    take_differences (rows);
  if (rows->len == 0 || (rows->len == 1 && isnan (g_array_index (rows, HwCounted, 0).to)))
    return hw_refuse (
        error, _ ("all its counts are for one time, so nothing gives the length of an interval"));

  g_autoptr (GArray) intervals =
      close_gaps (&g_array_index (rows, HwCounted, 0), rows->len, longest_open);

  if (longest_open > 0)
    close_silences (intervals, longest_open);
  *start = intervals->len > 0 ? g_array_index (intervals, HwCounted, 0).from : 0;
  record->intervals = g_array_steal (intervals, &record->n_intervals);
  for (gsize i = 0; i < record->n_intervals; i++)
    {
      record->intervals[i].from -= *start;
      record->intervals[i].to -= *start;
      count += record->intervals[i].count;
      served += record->intervals[i].served;
      work += record->intervals[i].work;
    }
  if (!(count >= 0.5 && count < MOST_ARRIVALS))
    return hw_refuse (error, "%s",
                      count < 0.5 ? _ ("all its counts are 0")
                                  : _ ("its counts are too large to be arrivals"));
  record->count = (gsize) round (count);
  record->has_services = served > 0;
  record->mean_service = served > 0 ? work / served : 0;
  return TRUE;
}
