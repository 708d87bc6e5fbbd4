/* A transient result: the measures of π(t) at given instants, after a backlog or under changing
 * traffic, whichever engine found them. Immutable once it is made. hw_solve_transient() makes one.
 */

#pragma once

#include "base/hw-job.h"
#include "model/hw-terms.h"
#include "model/hw-traffic.h"

/* The measures of one instant. Levels are active ones. */
typedef enum
{
  HW_INSTANT_MEAN_N,
  HW_INSTANT_SD_N,
  HW_INSTANT_P_EMPTY,
  HW_INSTANT_P_RAISED,
  HW_INSTANT_N_P05,
  HW_INSTANT_N_P95,
  HW_INSTANT_P_STARTING,
  HW_INSTANT_MEAN_SERVERS,
  HW_INSTANT_MEAN_BUSY,
  HW_INSTANT_P_FULL,
  HW_INSTANT_LOST,  /* customers since the start, those of the backlog included */
  HW_INSTANT_LEVEL, /* plus a level: the probability of that */
  HW_INSTANT_ABANDONED = HW_INSTANT_LEVEL + HW_MAX_LEVELS, /* customers since the start */
  HW_INSTANT_MEAN_PAID, /* servers; only under a controller that must be simulated */
  HW_N_INSTANT_MEASURES,
} HwInstantMeasure;

#define HW_BAND_SHARE 0.05 /* below HW_INSTANT_N_P05, and above HW_INSTANT_N_P95 */

#define HW_NUMBER_HISTOGRAM_STARTING HW_MAX_LEVELS /* in place of a level */

/* A histogram of N at one instant, by level; a start-up counts apart. Free with g_free(). */
typedef struct
{
  int first, stride, count; /* a bar is the mean of @stride values of N */
  float bars[][HW_MAX_LEVELS + 1];
} HwNumberHistogram;

typedef struct
{
  double t;
  double values[HW_N_INSTANT_MEASURES];
  double errors[HW_N_INSTANT_MEASURES]; /* of an estimate */
  HwNumberHistogram *histogram;         /* nullable */
} HwInstant;

/* The time to clear a backlog: the first passage to fewer than the lowest l, or at a fixed level to
 * nobody. What may never come is infinite, and what is out of reach NaN. */
typedef struct
{
  HwReading mean, sd, p50, p95;
} HwClearing;

typedef struct
{
  HwModel model;
  HwReading peak, peak_time; /* of the mean, up to the last instant */
  gboolean has_backlog, has_clearing;
  HwClearing clearing;

  /* Only if it is simulated. */
  int n_runs;
  gboolean is_final; /* more runs are not to be had */

  gsize n_instants;
  HwInstant instants[];
} HwTransient;

/* It borrows its pointers. */
typedef struct
{
  const HwTraffic *traffic;
  const double *times; /* rising */
  gsize n_times;
  gboolean with_histograms, with_clearing;
  guint64 customers; /* as in HwRequest */
  HwPromise promise; /* only for an HwPromiseCourse */
} HwTransientRequest;

/* How a promise fares over time. The customers of a backlog do not count. Free it with g_free(). */
typedef struct
{
  int n_runs; /* as in HwTransient */
  gboolean is_final;

  HwReading overall; /* the share in time of all who are admitted up to the last instant; NaN if
                        nobody is */
  gsize n_instants;
  struct
  {
    double t;
    HwReading share; /* the chance of being in time, for one who is admitted then */
  } instants[];
} HwPromiseCourse;

/* With the times of @request, and nothing known yet. */
HwPromiseCourse *hw_promise_course_new (const HwTransientRequest *request);

/* With the times of @request, and nothing known yet. */
HwTransient *hw_transient_new (const HwModel *model, const HwTransientRequest *request);
void hw_transient_free (HwTransient *self);

/* A measure with its error: a confidence interval if it is simulated, and else the accuracy. */
HwReading hw_transient_read (const HwTransient *self, gsize instant, HwInstantMeasure track);

/* Whether @model has the level, the patience or the controller that @track is about. */
static inline gboolean
hw_instant_measure_exists (HwInstantMeasure track, const HwModel *model)
{
  if (track == HW_INSTANT_MEAN_PAID)
    return hw_averages_count_servers (model);
  return track == HW_INSTANT_ABANDONED ? hw_model_has_patience (model)
                                       : (int) track < HW_INSTANT_LEVEL + model->pool.n_levels;
}

/* Its name in JSON and CSV, such as "mean_n" or "p_high". */
const char *hw_instant_measure_key (HwInstantMeasure track);

/* Empty, with room for N from @first to @last. */
HwNumberHistogram *hw_number_histogram_new (int first, int last);

static inline void
hw_number_histogram_add (HwNumberHistogram *self, int kind, int n, double probability)
{
  self->bars[(n - self->first) / self->stride][kind] += (float) (probability / self->stride);
}

/* A backlog is cleared once N is below this, or the number who wait. */
static inline int
hw_clearing_mark (const HwModel *model)
{
  return hw_model_has_thresholds (model) ? model->policy.lower[0] : 1;
}

static inline gboolean
hw_clearing_counts_waiting (const HwModel *model)
{
  return hw_model_counts_servers (model) || hw_model_has (model, HW_PARAMETER_METRIC);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTransient, hw_transient_free)
