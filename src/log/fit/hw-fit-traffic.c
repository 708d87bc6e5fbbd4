/* The rate of arrivals as a step function, for a Poisson process whose rate varies. Bins are merged
 * from the bottom up, the most similar neighbours first, until all differ by a likelihood ratio
 * that chance gives about once in a hundred logs. A log of days is first folded into one day or one
 * week.
 */

#include <math.h>

#include "log/fit/hw-fit-private.h"

#define MOST_BINS 96 /* of a log that is not folded */
#define PER_BIN 40   /* arrivals on average, at least */

/* Beyond so many days those bins are longer than an hour. A shorter log is folded only if the day
 * explains such a share of what they do. */
#define ALWAYS_FOLDED (4 * HW_DAY)
#define LEAST_EXPLAINED 0.7

/* Of the F ratio by which weekdays differ. Chance gives it about once in a hundred logs of three
 * weeks. */
#define WEEKDAYS_DIFFER 4.5

/* An hour is a surge if it is so many times the peak of the cycle, and by so many deviations. */
#define SURGE_FACTOR 1.5
#define SURGE_DEVIATIONS 6

typedef struct
{
  double from, length, count;
} Stretch;

HwStepBins
hw_step_bins (const HwFit *fit, const HwLog *log)
{
  const double end = hw_record_end (&log->record),
               n_bins =
                   floor (CLAMP (fit->lambda.value * fit->span / PER_BIN + 1e-9, 1, MOST_BINS));
  const gboolean has_night = fit->n_breaks > 0 && log->calendar.start.kind != HW_CLOCK_NONE;

  return (HwStepBins){ hw_bins_of_open_time (&log->record, fit->span, fit->span / n_bins),
                       end > (has_night ? HW_DAY : 2 * HW_DAY) && end <= HW_LONGEST_CYCLIC
                           ? hw_bins_of_local_time (&log->record, &log->calendar, HW_CYCLE_BIN)
                           : NULL };
}

void
hw_step_bins_clear (HwStepBins *bins)
{
  g_free (bins->open);
  g_free (bins->local);
}

static double
log_likelihood (double count, double length)
{
  return count > 0 && length > 0 ? count * log (count / length) : 0;
}

/* Twice the log of the likelihood ratio of two rates against one. Closed time stays apart. */
static double
evidence (const Stretch *pair)
{
  if ((pair[0].length > 0) != (pair[1].length > 0))
    return DBL_MAX;
  return 2
         * (log_likelihood (pair[0].count, pair[0].length)
            + log_likelihood (pair[1].count, pair[1].length)
            - log_likelihood (pair[0].count + pair[1].count, pair[0].length + pair[1].length));
}

static Stretch *
stretch_at (const GArray *stretches, guint index)
{
  return &g_array_index (stretches, Stretch, index);
}

/* That which chance gives to the best of so many bins. */
static double
least_evidence (const HwBins *bins, double dispersion)
{
  return dispersion * (2 * log ((double) bins->count) + 8);
}

static GArray *
merge_bins (const HwBins *bins, double dispersion)
{
  const double least = least_evidence (bins, dispersion);
  GArray *all = g_array_new (FALSE, FALSE, sizeof (Stretch));
  g_autoptr (GArray) evidences = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i < bins->count; i++)
    {
      const gboolean is_open = bins->bins[i].length > 1e-6 * bins->width;

      g_array_append_vals (all,
                           &(Stretch){ i * bins->width, is_open ? bins->bins[i].length : 0,
                                       is_open ? bins->bins[i].count : 0 },
                           1);
      if (i > 0)
        g_array_append_vals (evidences, &(double){ evidence (stretch_at (all, i - 1)) }, 1);
    }
  while (all->len > 1)
    {
      double *between = &g_array_index (evidences, double, 0);
      guint weakest = 0;

      for (guint i = 1; i < evidences->len; i++)
        weakest = between[i] < between[weakest] ? i : weakest;
      if (between[weakest] > least && all->len <= HW_MAX_FIT_STEPS)
        break;
      stretch_at (all, weakest)->length += stretch_at (all, weakest + 1)->length;
      stretch_at (all, weakest)->count += stretch_at (all, weakest + 1)->count;
      g_array_remove_index (all, weakest + 1);
      g_array_remove_index (evidences, weakest);
      for (guint i = weakest - (weakest > 0); i <= weakest && i < evidences->len; i++)
        between[i] = evidence (stretch_at (all, i));
    }
  return all;
}

/* Counts keep their own intervals, in groups that are not too small or too many. */
static GArray *
group_intervals (const HwFit *fit, const HwRecord *record)
{
  const double least = MAX (PER_BIN / fit->lambda.value, fit->span / (HW_MAX_FIT_STEPS - 1));
  GArray *all = g_array_new (FALSE, FALSE, sizeof (Stretch));
  double time = 0;

  for (const HwCounted *at = record->intervals; at < record->intervals + record->n_intervals; at++)
    {
      if (all->len == 0
          || (stretch_at (all, all->len - 1)->length >= least && fit->span - time > least / 2))
        g_array_append_vals (all, &(Stretch){ time }, 1);
      stretch_at (all, all->len - 1)->length += at->to - at->from;
      stretch_at (all, all->len - 1)->count += at->count;
      time += at->to - at->from;
    }
  return all;
}

/* The log of the likelihood ratio against the mean rate. */
static double
measure_gain (const GArray *stretches, double lambda)
{
  double gain = 0;

  for (guint i = 0; i < stretches->len; i++)
    gain += log_likelihood (stretch_at (stretches, i)->count,
                            lambda * stretch_at (stretches, i)->length);
  return gain;
}

static double
rate_of (HwBin bin)
{
  return bin.length > 0 ? bin.count / bin.length : 0;
}

/* An analysis of variance on the days: each has its arrivals, and those that the daily cycle
 * expects of its open time. A weekday that is always closed differs too. */
static gboolean
weekdays_differ (const HwBins *local, const HwBins *day)
{
  const gsize n_days = (local->count + day->count - 1) / day->count;
  g_autofree HwBin *days = g_new0 (HwBin, n_days);
  HwBin weekdays[7] = { { 0 } };
  double between = 0, within = 0, n_open = 0, fewest = INFINITY, most = 0;

  for (gsize i = 0; i < local->count; i++)
    {
      days[i / day->count].count += local->bins[i].count;
      days[i / day->count].length += local->bins[i].length * rate_of (day->bins[i % day->count]);
    }
  for (gsize d = 0; d < n_days; d++)
    {
      weekdays[d % 7].count += days[d].count;
      weekdays[d % 7].length += days[d].length;
    }
  for (gsize d = 0; d < n_days; d++)
    if (days[d].length > 0)
      {
        within +=
            pow (days[d].count - days[d].length * rate_of (weekdays[d % 7]), 2) / days[d].length;
        between += days[d].length * pow (rate_of (weekdays[d % 7]) - 1, 2);
        n_open++;
      }
  for (int d = 0; d < 7; d++)
    {
      fewest = MIN (fewest, weekdays[d].length);
      most = MAX (most, weekdays[d].length);
    }
  return fewest < 0.01 * most
         || between / 6 > WEEKDAYS_DIFFER * MAX (1, n_open > 9 ? within / (n_open - 7) : 0);
}

static GArray *
fold (const HwLog *log, const HwBins *local, double dispersion, double *period)
{
  g_autofree HwBins *day = hw_bins_fold (local, HW_DAY), *week = hw_bins_fold (local, HW_WEEK);
  const double least_for_week =
      HW_WEEK
      - (isfinite (log->record.closed_after) || log->record.customers == NULL ? 0.75 * HW_DAY
                                                                              : HW_CYCLE_BIN);

  *period = hw_record_end (&log->record) >= least_for_week && weekdays_differ (local, day) ? HW_WEEK
                                                                                           : HW_DAY;
  GArray *all = merge_bins (*period == HW_WEEK ? week : day, dispersion);
  Stretch *first = stretch_at (all, 0), *last = stretch_at (all, all->len - 1);

  /* The end of a cycle is next to its start. */
  if (all->len > 2 && first->length > 0
      && evidence ((Stretch[]){ *last, *first }) <= least_evidence (day, dispersion))
    {
      const double rate = (first->count + last->count) / (first->length + last->length);

      first->count = rate * first->length;
      last->count = rate * last->length;
    }
  return all;
}

static void
set_steps (HwFit *fit, const GArray *stretches, double dispersion)
{
  fit->n_steps = (int) stretches->len;
  for (guint i = 0; i < stretches->len; i++)
    {
      const Stretch *stretch = stretch_at (stretches, i);
      const double expected = fit->lambda.value * stretch->length;

      fit->steps[i] = (HwTrafficStep){ stretch->from, fit->n_steps == 1 ? 1
                                                      : expected > 0    ? stretch->count / expected
                                                                        : 0 };
      fit->factor_errors[i] =
          expected > 0 ? HW_Z * sqrt (dispersion * MAX (stretch->count, 2.4)) / expected : 0;
    }
}

int
hw_fit_step_at (const HwFit *fit, double time)
{
  const double own = fit->period > 0 ? fmod (time, fit->period) : time;
  int low = 0, high = fit->n_steps;

  while (high - low > 1)
    *(fit->steps[(low + high) / 2].time <= own ? &low : &high) = (low + high) / 2;
  return low;
}

/* Days differ by more than chance, so the error of a step is also taken from how its turns differ.
 */
static void
widen_errors (HwFit *fit, const HwBins *local)
{
  double squares[HW_MAX_FIT_STEPS] = { 0 }, expected[HW_MAX_FIT_STEPS] = { 0 },
         turns[HW_MAX_FIT_STEPS] = { 0 };
  HwBin turn = { 0 };

  for (gsize i = 0; i < local->count; i++)
    {
      const int step = hw_fit_step_at (fit, hw_bins_middle (local, i));

      turn.count += local->bins[i].count;
      turn.length += local->bins[i].length;
      if (i + 1 < local->count && hw_fit_step_at (fit, hw_bins_middle (local, i + 1)) == step)
        continue;
      squares[step] +=
          pow (turn.count - fit->lambda.value * turn.length * fit->steps[step].factor, 2);
      expected[step] += fit->lambda.value * turn.length;
      turns[step] += turn.length > 0;
      turn = (HwBin){ 0 };
    }
  for (int i = 0; i < fit->n_steps; i++)
    if (turns[i] > 2 && fit->steps[i].factor > 0)
      fit->factor_errors[i] = MAX (
          fit->factor_errors[i], hw_student_t (turns[i] - 1)
                                     * sqrt (squares[i] * turns[i] / (turns[i] - 1)) / expected[i]);
}

static void
find_busiest_hour (HwFit *fit, const HwLog *log, const HwBins *local)
{
  const gsize n_bins = (gsize) (HW_HOUR / local->width);
  const double mean = fit->lambda.value * HW_HOUR, usual = mean * hw_fit_peak (fit);
  double most = 0;

  for (gsize i = 0; i + n_bins <= local->count; i++)
    {
      double count = 0;

      for (gsize k = i; k < i + n_bins; k++)
        count += local->bins[k].count;
      if (count > most * (1 + 1e-9))
        {
          most = count;
          fit->busiest_hour =
              (HwClock){ log->calendar.start.kind, local->from + (double) i * local->width };
        }
    }
  fit->busiest_factor = most / mean;
  fit->has_surge = most > MAX (SURGE_FACTOR * usual, usual + SURGE_DEVIATIONS * (1 + sqrt (usual)));
}

/* The greatest rate over the least, in the open time. */
static double
measure_spread (const GArray *stretches)
{
  double least = INFINITY, most = 0;

  for (const Stretch *at = stretch_at (stretches, 0); at < stretch_at (stretches, stretches->len);
       at++)
    if (at->length > 0)
      {
        least = MIN (least, at->count / at->length);
        most = MAX (most, at->count / at->length);
      }
  return most / least;
}

void
hw_fit_traffic (HwFit *fit, const HwLog *log, const HwStepBins *bins, double dispersion)
{
  const HwClockKind known = log->calendar.start.kind;
  double period = 0;
  g_autoptr (GArray) merged = merge_bins (bins->open, dispersion),
                     cycle =
                         bins->local != NULL ? fold (log, bins->local, dispersion, &period) : NULL;

  if (cycle != NULL && cycle->len > 1
      && (hw_record_end (&log->record) > ALWAYS_FOLDED || fit->n_breaks > 0
          || measure_gain (cycle, fit->lambda.value)
                 >= LEAST_EXPLAINED * measure_gain (merged, fit->lambda.value)))
    {
      fit->period = period;
      fit->clock = (HwClock){ MIN (known, period == HW_WEEK ? HW_CLOCK_WEEKDAY : HW_CLOCK_TIME) };
      fit->drifts = measure_spread (cycle) > 1 + 1e-9;
      set_steps (fit, cycle, dispersion);
      widen_errors (fit, bins->local);
      find_busiest_hour (fit, log, bins->local);
      return;
    }

  g_autoptr (GArray) grouped =
      log->record.customers == NULL ? group_intervals (fit, &log->record) : NULL;

  fit->period = 0;
  fit->clock = fit->n_breaks == 0 ? log->calendar.start : (HwClock){ HW_CLOCK_NONE };
  fit->drifts = merged->len > 1;
  fit->has_surge = FALSE;
  set_steps (fit, grouped != NULL ? grouped : merged, dispersion);
}

double
hw_fit_peak (const HwFit *fit)
{
  double peak = 0;

  for (int i = 0; i < fit->n_steps; i++)
    peak = MAX (peak, fit->steps[i].factor);
  return peak;
}
