#include "study/hw-recovery.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"

/* Of the steady mean. It is at least one customer, or a policy would seem slow to recover just
 * because it keeps the queue short. */
#define MARGIN 0.1

#define ACCURACY 1e-3 /* of the time */
#define DIGITS 3
#define MOST_REFINEMENTS 8

/* Of the mean over its steady value. */
typedef struct
{
  double t, excess;
} Point;

/* The mean is above the margin at one point, and no longer at the other, whose time is NaN if there
 * is none. */
typedef struct
{
  Point above, below;
} Fall;

typedef struct
{
  double steady, steady_error, margin;
  double end; /* of the surge */
} Surge;

/* 0 if there is no surge. */
static double
end_of_surge (const HwTraffic *traffic)
{
  int after = traffic->n_steps;

  while (after > 0 && traffic->steps[after - 1].factor <= 1)
    after--;
  if (traffic->backlog.is_set || traffic->period > 0 || after == 0 || after == traffic->n_steps)
    return 0;
  return traffic->steps[after].time;
}

/* With a @side of ±1, it follows an end of the estimates' intervals. */
static Fall
find_fall (const Surge *surge, const HwTransient *course, Point start, int side)
{
  Fall fall = { start, { NAN } };

  for (const HwInstant *at = course->instants; at < course->instants + course->n_instants; at++)
    {
      const double doubt = at->errors[HW_INSTANT_MEAN_N] + (1 + MARGIN) * surge->steady_error;
      const Point point = { at->t, at->values[HW_INSTANT_MEAN_N] + side * doubt - surge->steady };

      if (at->t <= start.t)
        continue;
      if (point.excess > surge->margin)
        fall = (Fall){ point, { NAN } };
      else if (isnan (fall.below.t))
        fall.below = point;
      if (!isnan (fall.below.t) && at->t >= surge->end)
        break;
    }
  return fall;
}

/* A long queue drains in a straight line, and its last excess fades exponentially. The error is how
 * far the two differ. */
static HwReading
interpolate (const Surge *surge, Fall fall)
{
  const double level = surge->margin, length = fall.below.t - fall.above.t;
  const double high = fall.above.excess, low = fall.below.excess;
  const double straight = (high - level) / (high - low);
  const double faded = low > 0 ? log (high / level) / log (high / low) : 0;

  return (HwReading){ fall.above.t + straight * length, (straight - faded) * length };
}

static HwReading
estimate (const Surge *surge, const HwTransient *course, Point peak, HwReading time)
{
  const double early = interpolate (surge, find_fall (surge, course, peak, -1)).value,
               late = interpolate (surge, find_fall (surge, course, peak, 1)).value;

  time.error += isnan (late) ? NAN : fmax (late - time.value, time.value - early);
  time.estimated = TRUE;
  return time;
}

gboolean
hw_recovery_find (HwCache *cache, const HwScenario *scenario, const HwTransient *course,
                  HwRecovery *recovery, HwJob *job, GError **error)
{
  const double steady = course->instants[0].values[HW_INSTANT_MEAN_N];
  const Surge surge = { steady, course->instants[0].errors[HW_INSTANT_MEAN_N],
                        MAX (1, MARGIN * steady), end_of_surge (&scenario->traffic) };
  const Point peak = { course->peak_time.value, course->peak.value - steady };
  const gboolean is_over = course->instants[course->n_instants - 1].t >= surge.end;
  Fall fall = find_fall (&surge, course, peak, 0);

  *recovery = (HwRecovery){ HW_RECOVERY_FOUND, { NAN } };
  if (surge.end == 0)
    recovery->kind = HW_RECOVERY_NO_SURGE;
  else if (is_over && peak.excess <= surge.margin)
    recovery->kind = HW_RECOVERY_NEEDLESS;
  else if (!is_over || isnan (fall.below.t))
    recovery->kind = HW_RECOVERY_LATER;
  if (recovery->kind != HW_RECOVERY_FOUND)
    return TRUE;

  recovery->time = interpolate (&surge, fall);
  if (course->n_runs > 0)
    {
      recovery->time = estimate (&surge, course, peak, recovery->time);
      return TRUE;
    }
  for (int i = 0; i < MOST_REFINEMENTS && recovery->time.error > ACCURACY * recovery->time.value;
       i++)
    {
      g_autoptr (GError) failure = NULL;
      const HwTransient *finer = hw_cache_transient (
          cache, scenario, &course->model, hw_span (fall.above.t, fall.below.t), job, &failure);

      if (finer == NULL)
        return hw_error_tolerate (&failure, error);
      fall = find_fall (&surge, finer, fall.above, 0);
      if (isnan (fall.below.t))
        break;
      recovery->time = interpolate (&surge, fall);
    }
  return TRUE;
}

/* The time of recovery, or else the last that is known. */
static char *
word_time (const HwRecovery *recovery, const HwTransient *course, const char *time_unit)
{
  if (recovery->kind == HW_RECOVERY_FOUND)
    return hw_reading_briefly (recovery->time, DIGITS, HW_UNIT_TIME, time_unit);
  return hw_reading_briefly ((HwReading){ course->instants[course->n_instants - 1].t }, 6,
                             HW_UNIT_TIME, time_unit);
}

char *
hw_recovery_text (const HwRecovery *recovery, const HwTransient *course, const char *time_unit)
{
  g_autofree char *time = word_time (recovery, course, time_unit);

  if (recovery->kind == HW_RECOVERY_NEEDLESS)
    return g_strdup (_ ("Barely rises"));
  return g_strconcat (recovery->kind == HW_RECOVERY_LATER ? ">\u00a0" : "", time, NULL);
}

char *
hw_recovery_describe (const HwRecovery *recovery, const HwTransient *course, const char *time_unit)
{
  g_autofree char *time = word_time (recovery, course, time_unit);

  if (recovery->kind == HW_RECOVERY_NEEDLESS)
    /* xgettext:no-c-format */
    return g_strdup (_ ("It stays within 10%, or one customer, of its steady value."));
  return g_strdup_printf (
      recovery->kind == HW_RECOVERY_FOUND
          ? _ ("It is back within 10%%, or one customer, of its steady value at the time %s.")
          : _ ("The surge has not worn off by the time %s."),
      time);
}
