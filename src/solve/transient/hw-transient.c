#include "solve/transient/hw-transient.h"

#include <math.h>

#include "solve/transient/hw-clearing.h"
#include "solve/transient/hw-walk.h"

#define STILL 1e-12 /* the change of a cloud over EVENTS_TO_TELL, at most */
#define EVENTS_TO_TELL 256
#define PEAK_TIE 1e-10

typedef struct
{
  HwCloud *cloud; /* nullable */
  double events;  /* since then */
} Memory;

typedef struct
{
  HwWalk walk;
  HwCourse *course;
  double lost;

  gboolean is_settled; /* for the rest of the piece */
  gboolean is_cyclic;  /* each period is now like the last */
  Memory earlier, earlier_cycle;
  double steady_mean; /* under the piece's traffic; NaN until it is needed */

  HwStretch hump; /* the stretch in which the mean turns at its highest */
  double hump_height;
} Follower;

static void
follower_clear (Follower *self)
{
  hw_walk_clear (&self->walk);
  hw_stretch_clear (&self->hump);
  g_clear_pointer (&self->earlier.cloud, hw_cloud_unref);
  g_clear_pointer (&self->earlier_cycle.cloud, hw_cloud_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Follower, follower_clear)

/* Of the mean, in units of λ. */
static double
slope (const HwCloud *cloud, double factor, gconstpointer unused)
{
  return factor * (1 - cloud->values[HW_TRACK_P_FULL]) - cloud->departures;
}

static void
offer_peak (HwCourse *course, double time, const HwCloud *cloud)
{
  if (cloud->values[HW_TRACK_MEAN_N] > course->peak.value * (1 + PEAK_TIE))
    {
      course->peak.value = cloud->values[HW_TRACK_MEAN_N];
      course->peak_time.value = time;
    }
}

/* Takes @stretch if the mean turns in it, and higher than before, were it a parabola. */
static void
watch_peak (Follower *self, HwStretch *stretch)
{
  const double rise = slope (stretch->start, stretch->factor, NULL),
               fall = -slope (self->walk.cloud, stretch->factor, NULL);

  offer_peak (self->course, self->walk.time, self->walk.cloud);
  if (rise <= PEAK_TIE || fall <= 0)
    return;

  const double height = stretch->start->values[HW_TRACK_MEAN_N]
                        + self->walk.lambda * stretch->duration * rise * rise / (rise + fall) / 2;

  if (height > self->hump_height * (1 + PEAK_TIE))
    {
      hw_stretch_clear (&self->hump);
      self->hump = *stretch;
      self->hump_height = height;
      stretch->start = NULL;
    }
}

/* Whether @cloud is as it was long enough ago. */
static gboolean
is_still (Memory *memory, HwCloud *cloud)
{
  if (memory->cloud != NULL && memory->events < EVENTS_TO_TELL)
    return FALSE;

  g_autoptr (HwCloud) before = memory->cloud;

  *memory = (Memory){ hw_cloud_ref (cloud), 0 };
  return before != NULL
         && fabs (before->values[HW_TRACK_MEAN_N] - cloud->values[HW_TRACK_MEAN_N]) < 1e-6
         && hw_cloud_distance (before, cloud) < STILL;
}

/* A queue can seem still for ages before it tips over, so the steady state has the last word. */
static gboolean
has_settled (Follower *self)
{
  const double factor = self->walk.piece.factor;
  const HwCloud *cloud = self->walk.cloud;
  HwModel model = cloud->grid->rules.model;

  if (!is_still (&self->earlier, self->walk.cloud))
    return FALSE;
  if (factor < 1e-30)
    return TRUE;
  if (isnan (self->steady_mean))
    {
      model.workload.lambda *= factor;
      for (int m = 0; m < model.pool.n_levels; m++)
        hw_model_set_load (&model, m, factor * hw_model_load (&model, m));

      const gboolean is_stable =
          model.pool.capacity > 0 || hw_model_load (&model, hw_model_highest (&model)) < 1;
      g_autoptr (HwBalance) balance =
          is_stable ? hw_balance_new (&model, &(HwRequest){ .tolerance = HW_TOLERANCE },
                                      self->walk.job, NULL)
                    : NULL;

      self->steady_mean = balance != NULL ? balance->averages.mean_n : INFINITY;
    }
  return fabs (cloud->values[HW_TRACK_MEAN_N] - self->steady_mean)
         < 1e-10 + 1e-9 * cloud->values[HW_TRACK_MEAN_N];
}

/* Returns TRUE as a period begins that is like the one before. */
static gboolean
turn (Follower *self)
{
  HwWalk *walk = &self->walk;
  const double before = walk->piece.factor;

  if (!hw_walk_turn (walk))
    return FALSE;
  if (walk->piece.factor != before)
    {
      self->is_settled = FALSE;
      self->steady_mean = NAN;
      g_clear_pointer (&self->earlier.cloud, hw_cloud_unref);
    }
  return walk->piece.step < 0 && !self->is_cyclic
         && (self->is_cyclic = is_still (&self->earlier_cycle, walk->cloud));
}

/* It stops early at the moment when the walk turns out to be cyclic. */
static gboolean
walk_to (Follower *self, double goal, GError **error)
{
  HwWalk *walk = &self->walk;

  while (walk->time < goal && !turn (self))
    {
      g_auto (HwStretch) stretch = { NULL };

      if (self->is_settled || walk->piece.to <= walk->time)
        {
          const double end = MAX (walk->time, MIN (goal, walk->piece.to));

          self->lost += walk->piece.factor * walk->lambda * (end - walk->time)
                        * walk->cloud->values[HW_TRACK_P_FULL];
          self->earlier_cycle.events += self->is_settled ? EVENTS_TO_TELL : 0;
          walk->time = end;
          continue;
        }
      if (!hw_walk_on (walk, goal, &stretch, error))
        return FALSE;
      self->lost += stretch.tolls.lost;
      self->earlier.events += stretch.events;
      self->earlier_cycle.events += stretch.events;
      watch_peak (self, &stretch);
      self->is_settled = has_settled (self);
    }
  return TRUE;
}

static void
observe (const Follower *self, HwInstant *instant, gboolean with_census)
{
  hw_cloud_observe (self->walk.cloud, instant, with_census);
  instant->values[HW_TRACK_LOST] = self->lost;
}

static int
compare_phases (gconstpointer a, gconstpointer b, gpointer period)
{
  const double first = fmod ((*(HwInstant *const *) a)->t, *(double *) period),
               second = fmod ((*(HwInstant *const *) b)->t, *(double *) period);

  return (first > second) - (first < second);
}

/* One more period serves all instants from @first on. */
static gboolean
fold_into_period (Follower *self, gsize first, gboolean with_censuses, GError **error)
{
  const double start = self->walk.time, lost_before = self->lost;
  double period = self->walk.traffic->period;
  g_autoptr (GPtrArray) rest = g_ptr_array_new ();

  for (gsize i = first; i < self->course->n_instants; i++)
    g_ptr_array_add (rest, &self->course->instants[i]);
  g_ptr_array_sort_with_data (rest, compare_phases, &period);
  for (guint i = 0; i < rest->len; i++)
    {
      HwInstant *instant = rest->pdata[i];

      if (!walk_to (self, start + fmod (instant->t, period), error))
        return FALSE;
      observe (self, instant, with_censuses);
    }
  if (!walk_to (self, start + period, error))
    return FALSE;

  for (guint i = 0; i < rest->len; i++)
    {
      HwInstant *instant = rest->pdata[i];

      instant->values[HW_TRACK_LOST] +=
          round ((instant->t - fmod (instant->t, period) - start) / period)
          * (self->lost - lost_before);
    }
  return TRUE;
}

static gboolean
follow (Follower *self, gboolean with_censuses, GError **error)
{
  HwCourse *course = self->course;

  offer_peak (course, 0, self->walk.cloud);
  for (gsize i = 0; i < course->n_instants && !self->is_cyclic; i++)
    {
      if (!hw_job_report (self->walk.job, (double) i / (double) course->n_instants, error)
          || !walk_to (self, course->instants[i].t, error))
        return FALSE;
      if (!self->is_cyclic)
        observe (self, &course->instants[i], with_censuses);
      else if (!fold_into_period (self, i, with_censuses, error))
        return FALSE;
    }

  if (self->hump.start != NULL)
    {
      g_autoptr (HwCloud) top = NULL;
      const double time = hw_walk_seek (&self->walk, &self->hump, slope, NULL, &top);

      offer_peak (course, time, top);
    }
  return TRUE;
}

static HwCloud *
start_cloud (const HwGrid *grid, const HwTraffic *traffic, HwJob *job, GError **error)
{
  const HwModel *model = &grid->rules.model;

  if (traffic->backlog.is_set)
    return hw_cloud_of_backlog (grid,
                                MIN (traffic->backlog.value, grid->groups[grid->highest].ceiling));

  g_autoptr (HwBalance) balance =
      hw_balance_new (model, &(HwRequest){ .tolerance = HW_TOLERANCE }, job, error);

  return balance != NULL ? hw_cloud_of_balance (grid, balance) : NULL;
}

HwCourse *
hw_transient_solve (const HwModel *model, const HwCourseRequest *request, HwJob *job,
                    GError **error)
{
  const HwTraffic *traffic = request->traffic;
  const double until = request->times[request->n_times - 1];
  g_autoptr (HwGrid) grid = hw_grid_new (model);

  if (hw_traffic_disturbs (traffic) && hw_walk_is_too_long (grid, traffic, until))
    {
      hw_walk_too_long (error);
      return NULL;
    }

  g_autoptr (HwCloud) start = start_cloud (grid, traffic, job, error);

  if (start == NULL)
    return NULL;

  g_autoptr (HwCourse) course = hw_course_new (model, request);
  g_auto (Follower)
      follower = { hw_walk_begin (hw_cloud_ref (start), traffic, 0, job), course,
                   traffic->backlog.is_set ? traffic->backlog.value - start->numbers.first : 0,
                   .steady_mean = NAN };

  follower.is_settled = !traffic->backlog.is_set && follower.walk.piece.factor == 1;
  return follow (&follower, request->with_censuses, error)
                 && (!course->has_clearing
                     || hw_clearing_solve (start, traffic, until, &course->clearing, job, error))
             ? g_steal_pointer (&course)
             : NULL;
}
