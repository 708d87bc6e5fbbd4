#include "result/hw-transient.h"

#include <math.h>

#define MOST_BARS 600 /* of a histogram: about one for each pixel of a plot */

/* Of an exact result, but for its quantiles: a hundred times the change of π(t) at which the engine
 * takes it as stationary. */
#define ACCURACY 1e-10

HwPromiseCourse *
hw_promise_course_new (const HwTransientRequest *request)
{
  HwPromiseCourse *self = g_malloc0 (sizeof *self + request->n_times * sizeof self->instants[0]);

  self->n_instants = request->n_times;
  for (gsize i = 0; i < request->n_times; i++)
    self->instants[i].t = request->times[i];
  return self;
}

HwTransient *
hw_transient_new (const HwModel *model, const HwTransientRequest *request)
{
  HwTransient *self = g_malloc0 (sizeof (HwTransient) + request->n_times * sizeof (HwInstant));

  self->model = *model;
  self->has_backlog = request->traffic->backlog.is_set;
  self->has_clearing = self->has_backlog && request->with_clearing;
  self->n_instants = request->n_times;
  for (gsize i = 0; i < request->n_times; i++)
    self->instants[i].t = request->times[i];
  return self;
}

void
hw_transient_free (HwTransient *self)
{
  for (gsize i = 0; i < self->n_instants; i++)
    g_free (self->instants[i].histogram);
  g_free (self);
}

/* Whether the model leaves no doubt of it. */
static gboolean
is_certain (const HwModel *model, HwInstantMeasure track)
{
  if (track == HW_INSTANT_P_FULL || track == HW_INSTANT_LOST)
    return model->pool.capacity == 0;
  if (track == HW_INSTANT_ABANDONED)
    return !hw_model_has_patience (model);
  if (track == HW_INSTANT_P_STARTING)
    return !hw_model_has_startup (model);
  if (track == HW_INSTANT_MEAN_SERVERS || track == HW_INSTANT_MEAN_PAID)
    return !hw_model_may_send_back (model)
           || (hw_model_has_shifts (model) && !model->pool.drains
               && (track == HW_INSTANT_MEAN_PAID || !hw_model_has_startup (model)));
  return (track == HW_INSTANT_P_RAISED || track >= HW_INSTANT_LEVEL) && model->policy.is_fixed;
}

HwReading
hw_transient_read (const HwTransient *self, gsize instant, HwInstantMeasure track)
{
  const HwInstant *at = &self->instants[instant];
  const gboolean is_share = track == HW_INSTANT_P_EMPTY || track == HW_INSTANT_P_RAISED
                            || track == HW_INSTANT_P_STARTING || track == HW_INSTANT_P_FULL
                            || (track >= HW_INSTANT_LEVEL && track < HW_INSTANT_ABANDONED);
  const gboolean is_count = track == HW_INSTANT_N_P05 || track == HW_INSTANT_N_P95;
  const HwReading reading = { at->values[track], 0, is_share };

  if (is_certain (&self->model, track)
      || (at->t == 0
          && (self->has_backlog || track == HW_INSTANT_LOST || track == HW_INSTANT_ABANDONED)))
    return reading;
  if (self->n_runs > 0)
    return (HwReading){ reading.value, at->errors[track] > 0 ? at->errors[track] : NAN,
                        reading.ceiling, TRUE };
  return (HwReading){ reading.value, is_count ? 0 : ACCURACY, reading.ceiling };
}

const char *
hw_instant_measure_key (HwInstantMeasure track)
{
  static const char *const keys[] = { "mean_n",    "sd_n",   "p_empty",    "p_raised",
                                      "n_p05",     "n_p95",  "p_starting", "mean_servers",
                                      "mean_busy", "p_full", "lost" };

  if (track < HW_INSTANT_LEVEL)
    return keys[track];
  if (track == HW_INSTANT_ABANDONED)
    return "abandoned";
  if (track == HW_INSTANT_MEAN_PAID)
    return "mean_servers_paid";

  g_autofree char *key = g_strconcat ("p_", hw_level_key ((int) track - HW_INSTANT_LEVEL), NULL);

  return g_intern_string (key);
}

HwNumberHistogram *
hw_number_histogram_new (int first, int last)
{
  const int stride = 1 + (last - first) / MOST_BARS, count = 1 + (last - first) / stride;
  HwNumberHistogram *self =
      g_malloc0 (sizeof (HwNumberHistogram) + (gsize) count * sizeof self->bars[0]);

  *self = (HwNumberHistogram){ first, stride, count };
  return self;
}
