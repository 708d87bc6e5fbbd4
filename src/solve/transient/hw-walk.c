#include "solve/transient/hw-walk.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "model/hw-fluid.h"

#define FIRST_EVENTS 16
#define MOST_GUESSES 40

HwWalk
hw_walk_begin (HwCloud *cloud, const HwTraffic *traffic, int mark, HwJob *job)
{
  return (HwWalk){
    traffic, job, hw_drift_new (cloud->grid, mark), cloud->grid->rules.model.workload.lambda,
    cloud,   0,   hw_traffic_piece_at (traffic, 0), FIRST_EVENTS
  };
}

void
hw_walk_clear (HwWalk *self)
{
  g_clear_pointer (&self->drift, hw_drift_free);
  g_clear_pointer (&self->cloud, hw_cloud_unref);
}

void
hw_stretch_clear (HwStretch *self)
{
  g_clear_pointer (&self->start, hw_cloud_unref);
}

gboolean
hw_walk_too_long (GError **error)
{
  return hw_give_up (error,
                     _ ("This would take more than 3·10¹⁰ updates of a state, which is the limit. "
                        "Follow it for a shorter time, or with less of a backlog or an overload."));
}

gboolean
hw_walk_turn (HwWalk *self)
{
  if (self->time < self->piece.to)
    return FALSE;
  self->piece = hw_traffic_next_piece (self->traffic, self->piece);
  self->events = FIRST_EVENTS;
  return TRUE;
}

gboolean
hw_walk_on (HwWalk *self, double goal, HwStretch *stretch, GError **error)
{
  const double factor = self->piece.factor,
               rate = self->lambda * hw_drift_rate (self->drift, self->cloud, factor);
  const double end = MAX (self->time, MIN (goal, self->piece.to));
  const double duration = MIN (end - self->time, self->events / rate);

  if (hw_drift_updates (self->drift) > HW_MOST_UPDATES)
    return hw_walk_too_long (error);
  if (self->job != NULL && g_cancellable_set_error_if_cancelled (self->job->cancellable, error))
    return FALSE;

  *stretch = (HwStretch){ self->cloud, self->time, duration, factor, rate * duration };
  self->cloud =
      hw_drift (self->drift, stretch->start, factor, self->lambda * duration, &stretch->tolls);

  self->time = duration == end - self->time ? end : self->time + duration;
  self->events = MIN (HW_LONGEST_DRIFT, 2 * self->events);
  return TRUE;
}

/* Regula falsi, in which an end that stays put counts less and less (the Illinois method). Each
 * guess drifts on from the latest cloud before the instant, so that the later ones cost little. */
double
hw_walk_seek (const HwWalk *self, const HwStretch *stretch, HwAimFunc aim, gconstpointer data,
              HwCloud **found)
{
  double times[2] = { 0, stretch->duration }, misses[2] = { 0, 0 }, guess = 0;
  g_autoptr (HwCloud) early = NULL;
  HwTolls tolls;

  *found = NULL;
  for (int i = 0, last_side = -1; i < MOST_GUESSES; i++)
    {
      const double before = guess;

      guess = i < 2 ? times[i]
                    : (times[0] * misses[1] - times[1] * misses[0]) / (misses[1] - misses[0]);
      g_clear_pointer (found, hw_cloud_unref);
      *found = hw_drift (self->drift, early != NULL ? early : stretch->start, stretch->factor,
                         self->lambda * MAX (0, guess - times[0]), &tolls);
      (*found)->mass *= early != NULL ? early->mass : 1;

      const double miss = aim (*found, stretch->factor, data);
      const int side = i < 2 ? i : (miss > 0) == (misses[1] > 0);

      if (miss == 0 || (i == 1 && (miss > 0) == (misses[0] > 0))
          || (i > 1 && fabs (guess - before) < 1e-9 * (stretch->time + guess)))
        break;
      misses[!side] /= i > 1 && side == last_side ? 2 : 1;
      times[side] = guess;
      misses[side] = miss;
      last_side = side;
      if (side == 0)
        {
          g_clear_pointer (&early, hw_cloud_unref);
          early = hw_cloud_ref (*found);
        }
    }
  return stretch->time + guess;
}

/* A fluid tells how long the queue is on the move, and its load how long it then takes to settle.
 */
gboolean
hw_walk_is_too_long (const HwGrid *grid, const HwTraffic *traffic, double until)
{
  const HwModel *model = &grid->rules.model;
  const HwPlane *top =
      &grid->groups[grid->highest].planes[grid->groups[grid->highest].n_planes - 1];
  const HwFluid fluid = hw_fluid_follow (model, traffic, until);
  const int n_phases = grid->rules.work.count;
  const double service = 1 / hw_model_load (model, grid->highest),
               arrivals = hw_traffic_lasting_factor (traffic);
  const gboolean is_open = model->pool.capacity == 0 && arrivals < service;
  const double settling = 10 + (is_open ? 10 / pow (sqrt (service) - sqrt (arrivals), 2) : 0);
  const double time =
      model->workload.lambda * MIN (until, fluid.busy + settling / model->workload.lambda);
  const double changes = traffic->period > 0
                             ? traffic->n_steps * time / (model->workload.lambda * traffic->period)
                             : 0;
  const double tail = is_open ? 35 / (1 - arrivals / service) : INFINITY;
  const double spread = 11 * sqrt (time * (arrivals + service / n_phases));
  double width = is_open && !traffic->backlog.is_set ? tail : 0;

  width = MAX (width, MIN (spread, fluid.most + tail));
  width = model->pool.capacity > 0 ? MIN (width, model->pool.capacity) : width;

  /* With exponential work, most of the way is leaps. */
  const double steps = 1.3 * time * (arrivals + top->inner + top->departure) + 15 * changes;

  return !(steps * ((n_phases > 1 ? n_phases : 0.2) * width + HW_STEP_COST) <= HW_MOST_UPDATES);
}
