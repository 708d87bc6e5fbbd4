#include "result/hw-course.h"

#include <math.h>

#define MOST_BARS 600 /* of a histogram: about one for each pixel of a plot */

/* Of an exact result, but for its quantiles: a hundred times the change of π(t) at which the engine
 * takes it as stationary. */
#define ACCURACY 1e-10

HwCourse *
hw_course_new (const HwModel *model, const HwCourseRequest *request)
{
  HwCourse *self = g_malloc0 (sizeof (HwCourse) + request->n_times * sizeof (HwInstant));

  self->model = *model;
  self->has_backlog = request->traffic->backlog.is_set;
  self->has_clearing = self->has_backlog && request->with_clearing;
  self->n_instants = request->n_times;
  for (gsize i = 0; i < request->n_times; i++)
    self->instants[i].t = request->times[i];
  return self;
}

void
hw_course_free (HwCourse *self)
{
  for (gsize i = 0; i < self->n_instants; i++)
    g_free (self->instants[i].census);
  g_free (self);
}

/* Whether the model leaves no doubt of it. */
static gboolean
is_certain (const HwModel *model, HwTrack track)
{
  if (track == HW_TRACK_P_FULL || track == HW_TRACK_LOST)
    return model->pool.capacity == 0;
  if (track == HW_TRACK_P_STARTING)
    return !hw_model_has_startup (model);
  if (track == HW_TRACK_MEAN_SERVERS)
    return !hw_model_may_send_back (model);
  return (track == HW_TRACK_P_RAISED || track >= HW_TRACK_LEVEL) && model->policy.is_fixed;
}

HwReading
hw_course_read (const HwCourse *self, gsize instant, HwTrack track)
{
  const HwInstant *at = &self->instants[instant];
  const gboolean is_share = track == HW_TRACK_P_EMPTY || track == HW_TRACK_P_RAISED
                            || track == HW_TRACK_P_STARTING || track == HW_TRACK_P_FULL
                            || track >= HW_TRACK_LEVEL;
  const gboolean is_count = track == HW_TRACK_N_P05 || track == HW_TRACK_N_P95;
  const HwReading reading = { at->values[track], 0, is_share };

  if (is_certain (&self->model, track)
      || (at->t == 0 && (self->has_backlog || track == HW_TRACK_LOST)))
    return reading;
  if (self->n_runs > 0)
    return (HwReading){ reading.value, at->errors[track] > 0 ? at->errors[track] : NAN,
                        reading.ceiling, TRUE };
  return (HwReading){ reading.value, is_count ? 0 : ACCURACY, reading.ceiling };
}

const char *
hw_track_key (HwTrack track)
{
  static const char *const keys[] = { "mean_n",    "sd_n",   "p_empty",    "p_raised",
                                      "n_p05",     "n_p95",  "p_starting", "mean_servers",
                                      "mean_busy", "p_full", "lost" };

  if (track < HW_TRACK_LEVEL)
    return keys[track];

  g_autofree char *key = g_strconcat ("p_", hw_level_key ((int) track - HW_TRACK_LEVEL), NULL);

  return g_intern_string (key);
}

HwCensus *
hw_census_new (int first, int last)
{
  const int stride = 1 + (last - first) / MOST_BARS, count = 1 + (last - first) / stride;
  HwCensus *self = g_malloc0 (sizeof (HwCensus) + (gsize) count * sizeof self->bars[0]);

  *self = (HwCensus){ first, stride, count };
  return self;
}
