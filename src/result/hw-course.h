/* A transient result: the measures of π(t) at given instants, after a backlog or under changing
 * traffic, whichever engine found them. Immutable once it is made. hw_solve_course() makes one. */

#pragma once

#include "base/hw-job.h"
#include "model/hw-traffic.h"

/* The measures of one instant. Levels are active ones. */
typedef enum
{
  HW_TRACK_MEAN_N,
  HW_TRACK_SD_N,
  HW_TRACK_P_EMPTY,
  HW_TRACK_P_RAISED,
  HW_TRACK_N_P05,
  HW_TRACK_N_P95,
  HW_TRACK_P_STARTING,
  HW_TRACK_MEAN_SERVERS,
  HW_TRACK_MEAN_BUSY,
  HW_TRACK_P_FULL,
  HW_TRACK_LOST,  /* customers since the start, those of the backlog included */
  HW_TRACK_LEVEL, /* plus a level: the probability of that */
  HW_N_TRACKS = HW_TRACK_LEVEL + HW_MAX_LEVELS,
} HwTrack;

#define HW_BAND_SHARE 0.05 /* below HW_TRACK_N_P05, and above HW_TRACK_N_P95 */

#define HW_CENSUS_STARTING HW_MAX_LEVELS /* in place of a level */

/* A histogram of N at one instant, by level; a start-up counts apart. Free with g_free(). */
typedef struct
{
  int first, stride, count; /* a bar is the mean of @stride values of N */
  float bars[][HW_MAX_LEVELS + 1];
} HwCensus;

typedef struct
{
  double t;
  double values[HW_N_TRACKS];
  double errors[HW_N_TRACKS]; /* of an estimate */
  HwCensus *census;           /* nullable */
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
} HwCourse;

/* It borrows its pointers. */
typedef struct
{
  const HwTraffic *traffic;
  const double *times; /* rising */
  gsize n_times;
  gboolean with_censuses, with_clearing;
  guint64 customers; /* as in HwRequest */
} HwCourseRequest;

/* With the times of @request, and nothing known yet. */
HwCourse *hw_course_new (const HwModel *model, const HwCourseRequest *request);
void hw_course_free (HwCourse *self);

/* A measure with its error: a confidence interval if it is simulated, and else the accuracy. */
HwReading hw_course_read (const HwCourse *self, gsize instant, HwTrack track);

/* Its name in JSON and CSV, such as "mean_n" or "p_high". */
const char *hw_track_key (HwTrack track);

/* Empty, with room for N from @first to @last. */
HwCensus *hw_census_new (int first, int last);

static inline void
hw_census_add (HwCensus *self, int kind, int n, double probability)
{
  self->bars[(n - self->first) / self->stride][kind] += (float) (probability / self->stride);
}

/* A backlog is cleared once N is below this. */
static inline int
hw_clearing_mark (const HwModel *model)
{
  return model->policy.is_fixed ? 1 : model->policy.lower[0];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwCourse, hw_course_free)
