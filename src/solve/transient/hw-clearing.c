#include "solve/transient/hw-clearing.h"

#include <math.h>

#include "base/hw-error.h"
#include "solve/transient/hw-walk.h"

#define LEFT_OUT 1e-14
#define STEADY 1e-11       /* a change of the cloud, and of its hazard, in one long stretch */
#define LEAST_HAZARD 1e-12 /* in a long stretch; a lesser one is not known well enough */

typedef struct
{
  double left;          /* the probability that it is not cleared yet */
  double first, second; /* ∫ left dt and ∫ t · left dt */
  double hazard;        /* in the last stretch */
  HwReading *quantiles[2];
} Progress;

static const double lefts[2] = { 0.5, 0.05 }; /* at the quantiles */

/* The cloud's own mass is what a stretch has left of it. */
static double
excess_mass (const HwCloud *cloud, double factor, gconstpointer wanted)
{
  return cloud->mass - *(const double *) wanted;
}

static void
add_stretch (Progress *progress, const HwWalk *walk, const HwStretch *stretch)
{
  const double duration = stretch->duration, left = progress->left;
  const double once = stretch->tolls.absorbed[1] / walk->lambda,
               twice = stretch->tolls.absorbed[2] / walk->lambda / walk->lambda;

  progress->first += left * (duration - once);
  progress->second +=
      left * (stretch->time * (duration - once) + duration * (duration / 2 - once) + twice);
  progress->left *= MIN (1, walk->cloud->mass);
  for (int i = 0; i < 2; i++)
    if (left > lefts[i] && progress->left <= lefts[i])
      {
        g_autoptr (HwCloud) found = NULL;

        progress->quantiles[i]->value =
            hw_walk_seek (walk, stretch, excess_mass, &(double){ lefts[i] / left }, &found);
      }
}

/* Once the shape of what is left stays the same, that decays exponentially. */
static void
add_tail (Progress *progress, const HwWalk *walk, const HwStretch *stretch)
{
  const double absorbed = stretch->tolls.absorbed[0], before = progress->hazard;
  const double hazard = progress->hazard = -log1p (-MIN (absorbed, 1)) / stretch->duration;

  if (isfinite (walk->piece.to) || stretch->events < HW_LONGEST_DRIFT / 2
      || (absorbed > LEAST_HAZARD && !(fabs (hazard - before) <= 1e3 * STEADY * hazard))
      || hw_cloud_distance (stretch->start, walk->cloud) > STEADY)
    return;

  const double mean = absorbed > LEAST_HAZARD ? 1 / hazard : NAN;

  progress->first += progress->left * mean;
  progress->second += progress->left * mean * (walk->time + mean);
  for (int i = 0; i < 2; i++)
    if (progress->left > lefts[i])
      progress->quantiles[i]->value = walk->time + mean * log (progress->left / lefts[i]);
  progress->left = 0;
}

gboolean
hw_clearing_solve (HwCloud *start, const HwTraffic *traffic, double until, HwClearing *clearing,
                   HwJob *job, GError **error)
{
  const HwModel *model = &start->grid->rules.model;
  const gboolean may_never = hw_traffic_may_never_clear (traffic, model);
  const double end =
      may_never || hw_walk_is_too_long (start->grid, traffic, HW_LATEST) ? until : INFINITY;
  g_auto (HwWalk) walk =
      hw_walk_begin (hw_cloud_ref (start), traffic, hw_clearing_mark (model), job);
  Progress progress = { 1, .quantiles = { &clearing->p50, &clearing->p95 } };
  g_autoptr (GError) failure = NULL;

  *clearing = (HwClearing){ 0 };
  if (start->numbers.first < hw_clearing_mark (model))
    return TRUE;

  clearing->p50.value = clearing->p95.value = NAN;
  while (progress.left > LEFT_OUT && walk.time < end)
    {
      g_auto (HwStretch) stretch = { NULL };

      hw_walk_turn (&walk);
      if (!hw_walk_on (&walk, end, &stretch, &failure))
        break;
      add_stretch (&progress, &walk, &stretch);
      if (progress.left > LEFT_OUT && stretch.duration > 0)
        add_tail (&progress, &walk, &stretch);
    }
  if (!hw_error_tolerate (&failure, error))
    return FALSE;

  if (progress.left > LEFT_OUT)
    progress.first = may_never ? INFINITY : NAN;
  clearing->mean.value = progress.first;
  clearing->sd.value = isfinite (progress.first)
                           ? sqrt (MAX (0, 2 * progress.second - progress.first * progress.first))
                           : progress.first;
  return TRUE;
}
