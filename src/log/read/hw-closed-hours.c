#include "log/read/hw-closed-hours.h"

#include <math.h>

#include "log/read/hw-arrival-bins.h"

/* In mean gaps of the open time. Chance makes one so long in e^10. */
#define LEAST_GAPS 10

/* Less in a period is a batch that comes at a fixed time, and is worked off in the hours after it.
 */
#define LEAST_OPEN (2 * HW_HOUR)

typedef struct
{
  double period;
  double least_span; /* of the log, so that it has seen each closing twice */
  double least_length;
  int most_closings; /* in a period; more are the pauses between bursts */
} Cycle;

static const Cycle cycles[] = {
  { HW_DAY, 2 * HW_DAY, HW_HOUR, 3 },
  { HW_WEEK, 2 * HW_WEEK - 3 * HW_DAY, HW_DAY / 2, 7 },
};

/* The shortest, or infinity. */
static double
find_closing (const HwBins *folded, const Cycle *cycle, double mean_gap)
{
  double n_open = 0, run = 0, shortest = INFINITY;
  gsize start = 0;
  int n_closings = 0;

  for (gsize i = 0; i < folded->count; i++)
    {
      n_open += folded->bins[i].count > 0;
      start = folded->bins[i].count > 0 ? i : start;
    }

  const double least =
      MAX (cycle->least_length, LEAST_GAPS * mean_gap * n_open / (double) folded->count);

  for (gsize i = 1; i <= folded->count; i++)
    if (folded->bins[(start + i) % folded->count].count == 0)
      run += folded->width;
    else
      {
        n_closings += run >= least;
        shortest = run >= least ? MIN (shortest, run) : shortest;
        run = 0;
      }
  return n_closings <= cycle->most_closings && n_open * folded->width >= LEAST_OPEN ? shortest
                                                                                    : INFINITY;
}

gboolean
hw_closed_hours_skip (HwRecord *record, const HwCalendar *calendar)
{
  const double span = hw_record_end (record);

  if (record->customers == NULL || span < cycles[0].least_span || span > HW_LONGEST_CYCLIC)
    return FALSE;

  g_autofree HwBins *local = hw_bins_of_local_time (record, calendar, HW_CYCLE_BIN);

  for (const Cycle *cycle = cycles; cycle < cycles + G_N_ELEMENTS (cycles)
                                    && span >= cycle->least_span && isinf (record->closed_after);
       cycle++)
    {
      g_autofree HwBins *folded = hw_bins_fold (local, cycle->period);
      const double closing = find_closing (folded, cycle, span / (double) record->count);

      /* One night of the year is an hour shorter. */
      record->closed_after = closing - (closing >= 4 * HW_HOUR ? HW_HOUR : 0);
    }
  return isfinite (record->closed_after);
}
