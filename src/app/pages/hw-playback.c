#include "app/pages/hw-playback.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/pages/hw-run-text.h"
#include "base/hw-error.h"
#include "engine/hw-solve.h"

#define MOST_ARRIVALS 3e5 /* in one frame */

/* A slider must not hold up the animation for a final estimate. */
#define CUSTOMERS (4 * (guint64) HW_QUICK_CUSTOMERS)

struct HwPrepared
{
  char *subject;
  HwCache *cache;
};

struct HwPlayback
{
  HwRun *run;            /* NULL until the first frame */
  char *disturbance;     /* which the run follows */
  gboolean is_captioned; /* the last event is one that it stopped at */
};

typedef struct
{
  HwPlayback *playback;
  HwScenario *scenario;
  HwOrders orders;
  HwPrepared *prepared; /* nullable */
} Request;

HwPlayback *
hw_playback_new (void)
{
  return g_atomic_rc_box_new0 (HwPlayback);
}

HwPrepared *
hw_prepared_ref (HwPrepared *prepared)
{
  return g_atomic_rc_box_acquire (prepared);
}

static void
prepared_clear (gpointer data)
{
  HwPrepared *prepared = data;

  g_free (prepared->subject);
  hw_cache_free (prepared->cache);
}

void
hw_prepared_unref (HwPrepared *prepared)
{
  g_atomic_rc_box_release_full (prepared, prepared_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwPrepared, hw_prepared_unref)

static void
playback_clear (gpointer data)
{
  HwPlayback *playback = data;

  g_clear_pointer (&playback->run, hw_run_free);
  g_free (playback->disturbance);
}

void
hw_playback_unref (HwPlayback *playback)
{
  g_atomic_rc_box_release_full (playback, playback_clear);
}

gpointer
hw_playback_request_new (HwPlayback *playback, const HwScenario *scenario, const HwOrders *orders,
                         HwPrepared *prepared)
{
  const Request request = { g_atomic_rc_box_acquire (playback), hw_scenario_copy (scenario),
                            *orders, prepared != NULL ? hw_prepared_ref (prepared) : NULL };

  return g_memdup2 (&request, sizeof request);
}

void
hw_playback_request_free (gpointer request)
{
  hw_playback_unref (((Request *) request)->playback);
  hw_scenario_free (((Request *) request)->scenario);
  g_clear_pointer (&((Request *) request)->prepared, hw_prepared_unref);
  g_free (request);
}

void
hw_playback_frame_free (gpointer frame)
{
  HwPlaybackFrame *self = frame;

  for (int scene = 0; scene < HW_N_SCENES; scene++)
    g_clear_pointer (&self->figures[scene], hw_figure_unref);
  g_free (self->observation);
  g_free (self->status);
  g_clear_pointer (&self->counters, hw_table_unref);
  g_free (self->story);
  g_free (self);
}

static double
busiest (const HwTraffic *traffic)
{
  double most = 1;

  for (int i = 0; i < traffic->n_steps; i++)
    most = MAX (most, traffic->steps[i].factor);
  return most;
}

/* Returns whether the script has paused the run. */
static gboolean
carry_out (HwPlayback *playback, const HwScenario *scenario, const HwOrders *orders)
{
  const HwModel *model = &scenario->model;
  g_autofree char *traffic = hw_traffic_fingerprint (&scenario->traffic),
                  *before = playback->disturbance;

  /* A new λ would set the clock back, and with it the traffic, but not the backlog. */
  playback->disturbance = g_strdup_printf (
      "%a %s", hw_traffic_disturbs (&scenario->traffic) ? model->workload.lambda : 0, traffic);
  if (orders->restart || g_strcmp0 (before, playback->disturbance) != 0)
    g_clear_pointer (&playback->run, hw_run_free);
  if (playback->run == NULL)
    {
      playback->run = hw_run_new (model, &scenario->traffic, orders->seed);
      hw_run_direct (playback->run, &orders->script);
      playback->is_captioned = FALSE;
    }

  const gboolean is_changed = hw_run_set_model (playback->run, model);
  if (orders->follow)
    hw_run_tag_next (playback->run);
  for (int i = 0; i < orders->n_bursts; i++)
    hw_run_burst (playback->run, orders->burst_size);
  for (int i = 0; i < orders->n_steps; i++)
    hw_run_step (playback->run);

  const gboolean is_paused = hw_run_advance (
      playback->run,
      MIN (orders->arrivals, MOST_ARRIVALS / busiest (&scenario->traffic)) / hw_model_pace (model));

  playback->is_captioned =
      is_paused || orders->n_steps > 0
      || (playback->is_captioned && orders->arrivals == 0 && orders->n_bursts == 0 && !is_changed);
  return is_paused;
}

gpointer
hw_playback_prepare (gpointer scenario, gpointer workspace, HwJob *job, GError **error)
{
  g_autoptr (HwPrepared) prepared = g_atomic_rc_box_new (HwPrepared);

  *prepared = (HwPrepared){ hw_scenario_course_fingerprint (scenario), hw_cache_new () };
  hw_cache_set_customers (prepared->cache, CUSTOMERS);
  if (!hw_plot_prepare_scenes (
          &(HwPlotter){ scenario, prepared->cache, HW_CURVE_POINTS, FALSE, job }, error))
    return NULL;
  return g_steal_pointer (&prepared);
}

/* NULL if nothing has been prepared for its scenario. */
static HwCache *
find_prepared (const Request *request)
{
  if (request->prepared == NULL)
    return NULL;

  g_autofree char *subject = hw_scenario_course_fingerprint (request->scenario);

  return g_str_equal (request->prepared->subject, subject) ? request->prepared->cache : NULL;
}

gpointer
hw_playback_work (gpointer request, gpointer cache, HwJob *job, GError **error)
{
  const Request *self = request;
  const HwScenario *scenario = self->scenario;
  HwCache *prepared = find_prepared (self);
  const HwPlotter plotter = { scenario,
                              prepared != NULL ? prepared : cache,
                              HW_CURVE_POINTS,
                              FALSE,
                              job,
                              .is_sketch = prepared == NULL && hw_plot_scenes_are_slow (scenario) };
  const gboolean lacks_density = plotter.is_sketch && hw_solve_has_slow_density (&scenario->model);

  hw_cache_set_customers (cache, CUSTOMERS);

  if (!hw_simulator_check_features (hw_model_features (&scenario->model), error))
    return NULL;

  const gboolean is_paused = carry_out (self->playback, scenario, &self->orders);
  g_autoptr (GError) failure = NULL;
  const HwSolution *solution = hw_plotter_solve (&plotter, &scenario->model, &failure);

  /* A run can be watched even if it has no steady state. */
  if (!hw_error_tolerate (&failure, error))
    return NULL;

  HwPlaybackFrame *frame = g_new0 (HwPlaybackFrame, 1);

  frame->observation = hw_run_observe (self->playback->run, solution,
                                       self->orders.speed / hw_model_pace (&scenario->model));
  for (HwScene scene = 0; scene < HW_N_SCENES; scene++)
    if (!(lacks_density && scene == HW_SCENE_SOJOURNS)
        && (frame->figures[scene] = hw_plot_scene (&plotter, frame->observation, scene, error))
               == NULL)
      {
        hw_playback_frame_free (frame);
        return NULL;
      }

  const HwObservation *observation = frame->observation;
  g_autofree char *story = hw_run_tell_story (observation, scenario->time_unit);
  g_autofree char *caption = self->playback->is_captioned ? hw_run_caption (observation) : NULL;

  frame->is_paused = is_paused;
  if (!self->orders.hides_status)
    frame->status = hw_run_describe (observation, solution, scenario);
  frame->counters =
      hw_run_count (observation, self->orders.hides_numbers ? NULL : solution, scenario->time_unit);
  frame->story = caption != NULL ? g_strjoin (" ", caption, story, NULL) : g_steal_pointer (&story);
  return frame;
}
