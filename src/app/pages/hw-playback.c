#include "app/pages/hw-playback.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-number.h"
#include "engine/hw-solve.h"

#define MOST_ARRIVALS 3e5 /* in one frame */

struct HwPlayback
{
  HwRun *run;        /* NULL until the first frame */
  char *disturbance; /* which the run follows */
};

typedef struct
{
  HwPlayback *playback;
  HwScenario *scenario;
  HwOrders orders;
} Request;

HwPlayback *
hw_playback_new (void)
{
  return g_atomic_rc_box_new0 (HwPlayback);
}

static void
playback_clear (gpointer data)
{
  g_clear_pointer (&((HwPlayback *) data)->run, hw_run_free);
  g_free (((HwPlayback *) data)->disturbance);
}

void
hw_playback_unref (HwPlayback *playback)
{
  g_atomic_rc_box_release_full (playback, playback_clear);
}

gpointer
hw_playback_request_new (HwPlayback *playback, const HwScenario *scenario, const HwOrders *orders)
{
  const Request request = { g_atomic_rc_box_acquire (playback), hw_scenario_copy (scenario),
                            *orders };

  return g_memdup2 (&request, sizeof request);
}

void
hw_playback_request_free (gpointer request)
{
  hw_playback_unref (((Request *) request)->playback);
  hw_scenario_free (((Request *) request)->scenario);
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
  g_free (self->story);
  g_free (self);
}

/* Where there is no exact answer to set beside the run. */
static char *
word_estimates (const HwObservation *observation, const HwSolution *solution, const char *unit)
{
  const HwEstimate mean = observation->mean_sojourn;
  const gboolean is_trusted = !observation->too_short && observation->unseen_level < 0;
  g_autofree char *seen = hw_reading_rounded (
      (HwReading){ mean.estimate, is_trusted ? mean.high - mean.estimate : NAN, 0, TRUE });
  g_autofree char *longer = hw_measure_text (HW_MEASURE_SOJOURN_MEAN, solution, NULL, unit);

  return g_strdup_printf (_ ("Served: %'.0f. Mean sojourn %s; in a long run %s."),
                          observation->sojourns.total, seen, longer);
}

static char *
word_status (const HwObservation *observation, const HwSolution *solution, const char *unit)
{
  const HwEstimate mean = observation->mean_sojourn;
  g_autofree char *exact = hw_number_with_unit (solution->sojourn_moments.mean, HW_UNIT_TIME, unit);
  g_autofree char *estimate = hw_number_rounded (mean.estimate);
  g_autofree char *margin = hw_number_short (mean.high - mean.estimate, 2);

  if (hw_solution_is_estimate (solution))
    return word_estimates (observation, solution, unit);
  if (isnan (mean.estimate))
    return g_strdup_printf (_ ("Nobody has been served yet. The exact mean sojourn is %s."), exact);
  if (observation->too_short)
    return g_strdup_printf (_ ("Served: %'.0f. Mean sojourn %s (too few to trust), exact %s."),
                            observation->sojourns.total, estimate, exact);
  if (observation->unseen_level >= 0)
    /* Translators: the last %s is a level, such as "High rate". */
    return g_strdup_printf (
        _ ("Served: %'.0f. Mean sojourn %s, exact %s. Too few stays to trust: %s."),
        observation->sojourns.total, estimate, exact, hw_level_name (observation->unseen_level));
  return g_strdup_printf (_ ("Served: %'.0f. Mean sojourn %s ± %s, exact %s."),
                          observation->sojourns.total, estimate, margin, exact);
}

/* The steady state is then nothing to compare with. */
static char *
word_disturbed (const HwObservation *observation, const HwScenario *scenario)
{
  g_autofree char *time =
      hw_number_with_unit (observation->state.time, HW_UNIT_TIME, scenario->time_unit);
  g_autofree char *factor =
      hw_number_short (hw_traffic_piece_at (&scenario->traffic, observation->state.time).factor, 4);

  return g_strdup_printf (_ ("Time: %s. Traffic: ×%s. Present: %d. Served: %'.0f."), time, factor,
                          observation->state.n, observation->sojourns.total);
}

static char *
word_story (const HwObservation *observation, const char *unit)
{
  const HwTag *tag = &observation->tag;
  g_autofree char *alone = hw_number_with_unit (tag->alone, HW_UNIT_TIME, unit);
  g_autofree char *sojourn = hw_number_with_unit (tag->sojourn, HW_UNIT_TIME, unit);

  switch (tag->state)
    {
    case HW_TAG_NEXT:
      return g_strdup (_ ("The next customer to arrive will be followed."));
    case HW_TAG_PRESENT:
      return g_strdup_printf (
          _ ("The marked customer is number %d in line, with %d behind. If nobody had come "
             "after them, they would stay for %s."),
          tag->position, observation->state.n - tag->position, alone);
    case HW_TAG_GONE:
      if (fabs (tag->sojourn - tag->alone) < 1e-6 * tag->alone)
        return g_strdup_printf (
            _ ("The marked customer stayed for %s. Later arrivals made no difference this "
               "time; try a burst."),
            sojourn);
      return g_strdup_printf (
          _ ("The marked customer stayed for %s instead of %s: those who came later changed "
             "the server’s speed."),
          sojourn, alone);
    default:
      return NULL;
    }
}

static double
busiest (const HwTraffic *traffic)
{
  double most = 1;

  for (int i = 0; i < traffic->n_steps; i++)
    most = MAX (most, traffic->steps[i].factor);
  return most;
}

static HwRun *
carry_out (HwPlayback *playback, const HwScenario *scenario, const HwOrders *orders)
{
  const HwModel *model = &scenario->model;
  g_autofree char *traffic = hw_traffic_fingerprint (&scenario->traffic),
                  *before = playback->disturbance;

  /* A new λ would set the clock back, and with it the traffic, but not the backlog. */
  playback->disturbance = g_strdup_printf (
      "%a %s", hw_traffic_disturbs (&scenario->traffic) ? model->lambda : 0, traffic);
  if (orders->restart || g_strcmp0 (before, playback->disturbance) != 0)
    g_clear_pointer (&playback->run, hw_run_free);
  if (playback->run == NULL)
    playback->run = hw_run_new (model, &scenario->traffic, orders->seed);

  hw_run_set_model (playback->run, model);
  if (orders->follow)
    hw_run_tag_next (playback->run);
  for (int i = 0; i < orders->n_bursts; i++)
    hw_run_burst (playback->run, orders->burst_size);
  for (int i = 0; i < orders->n_steps; i++)
    hw_run_step (playback->run);
  hw_run_advance (playback->run,
                  MIN (orders->arrivals, MOST_ARRIVALS / busiest (&scenario->traffic))
                      / model->lambda);

  return playback->run;
}

gpointer
hw_playback_work (gpointer request, HwCache *cache, HwJob *job, GError **error)
{
  const Request *self = request;
  const HwScenario *scenario = self->scenario;
  const HwPlotter plotter = { scenario, cache, HW_CURVE_POINTS, FALSE, job };

  /* A slider must not hold up the animation for a final estimate. */
  hw_cache_set_customers (cache, 4 * (guint64) HW_QUICK_CUSTOMERS);

  HwRun *run = carry_out (self->playback, scenario, &self->orders);
  const HwSolution *solution = hw_cache_solution (cache, &scenario->model, job, error);

  if (solution == NULL)
    return NULL;

  HwPlaybackFrame *frame = g_new0 (HwPlaybackFrame, 1);

  frame->observation = hw_run_observe (run, solution, self->orders.speed / scenario->model.lambda);
  for (HwScene scene = 0; scene < HW_N_SCENES; scene++)
    if ((frame->figures[scene] = hw_plot_scene (&plotter, frame->observation, scene, error))
        == NULL)
      {
        hw_playback_frame_free (frame);
        return NULL;
      }

  frame->status = frame->observation->is_disturbed
                      ? word_disturbed (frame->observation, scenario)
                      : word_status (frame->observation, solution, scenario->time_unit);
  frame->story = word_story (frame->observation, scenario->time_unit);
  return frame;
}
