/* Logged customers, run through a model. A replay starts empty, and ends when all have left who
 * can. */

#pragma once

#include "base/hw-job.h"
#include "model/hw-cost.h"
#include "model/hw-terms.h"
#include "simulate/hw-run.h"
#include "simulate/hw-source-record.h"
#include "simulate/hw-staffing.h"

typedef struct
{
  const HwRecord *record; /* with arrivals; nullable */
  double unit;            /* the seconds in the model's unit of time */
  HwModel model;
  HwCosts costs;
  HwPromise promise;

  /* Without a record, customers are drawn from this traffic, up to the time @until. Such a replay
   * is never in detail, and has no trace. */
  const HwTraffic *traffic;
  double until;

  /* The rest may be 0. With a @seed there is one run. It fails with HW_ERROR_TOO_LARGE once over
   * @most_late have left too late. Events before the time @warm_up do not count. The @observer is
   * told the events of all runs, without closed time. */
  guint32 seed;
  double most_late, warm_up;
  HwObserver observer;
} HwReplayRequest;

/* Times are in the model's unit. */
typedef enum
{
  HW_REPLAYED_LOST,
  HW_REPLAYED_SWITCHES, /* upwards; there are as many downwards */
  HW_REPLAYED_DURATION, /* without the closed time in which nobody is present */
  HW_REPLAYED_MEAN_N,
  HW_REPLAYED_MOST_N,
  HW_REPLAYED_WAITING,
  HW_REPLAYED_IN_TIME, /* the share of those admitted */
  HW_REPLAYED_SOJOURN,
  HW_REPLAYED_P50,
  HW_REPLAYED_P95,
  HW_REPLAYED_P99,
  HW_REPLAYED_LONGEST,
  HW_REPLAYED_RUNNING,
  HW_REPLAYED_SWITCHING,
  HW_REPLAYED_HOLDING,
  HW_REPLAYED_LOSS,
  HW_REPLAYED_COST,
  HW_REPLAYED_RAISED,
  HW_REPLAYED_ABANDONED,
  HW_REPLAYED_STRANDED, /* still without a server when the log ends */
  HW_REPLAYED_SERVERS_PAID,
  HW_REPLAYED_WAIT_P50,
  HW_REPLAYED_WAIT_P95,
  HW_REPLAYED_WAIT_P99,
  HW_REPLAYED_LONGEST_WAIT,
  HW_REPLAYED_LEVEL, /* plus a level: its share of the time */
  HW_N_REPLAYED = HW_REPLAYED_LEVEL + HW_MAX_LEVELS,
} HwReplayed;

typedef struct
{
  HwModel model;
  int n_runs; /* more than 1 if anything is drawn at random; the values are then estimates */
  HwReading values[HW_N_REPLAYED];
  double arrivals;    /* in a run, on average */
  HwReading unserved; /* the share of those that is turned away or gives up */

  /* Of the last run. */
  double last_duration; /* with any closed time */
  double share_kept;    /* of the customers, whose delays follow; below 1 only in a long log */
  gsize n_delays[2]; /* by HwPromiseOn: of those who finished, and of those who reached a server */
  double *delays[2]; /* in no order */
  double memory[];
} HwReplay;

/* Of an exit. A wait that should be 0 may be a rounding of the clock. */
static inline gboolean
hw_replay_is_in_time (const HwEvent *event, HwPromise promise)
{
  return hw_event_delay (event, promise.on) <= (promise.time > 0
                                                    ? promise.time * (1 + 1e3 * HW_TIE_TOLERANCE)
                                                    : event->time * HW_TIE_TOLERANCE);
}

/* Of its traffic. */
double hw_replay_expect_arrivals (const HwReplayRequest *request);

/* Whether its traffic has neither too few customers to be drawn, nor too many. */
gboolean hw_replay_can_draw (const HwReplayRequest *request);

/* Whether the model must draw the work. Start-ups and patience, too, can call for several runs. */
gboolean hw_replay_draws_work (const HwReplayRequest *request);
int hw_replay_count_runs (const HwReplayRequest *request);

/* Free it with g_free(). Without @in_detail it has neither delays nor their quantiles. Fails with
 * HW_ERROR_TOO_LARGE if millions would be present. */
HwReplay *hw_replay (const HwReplayRequest *request, gboolean in_detail, HwJob *job,
                     GError **error);

/* A count of customers, as a share of the arrivals. */
HwReading hw_replay_share (const HwReplay *replay, HwReplayed what);

/* N in the last run, from the time @from to @to, as HwPathPoint, thinned by an HwTrace. The caller
 * unrefs it. */
GArray *hw_replay_trace (const HwReplayRequest *request, double from, double to, int n_slices,
                         HwJob *job, GError **error);

/* Fills @staffing, which has been set up, with the servers of the same run. */
gboolean hw_replay_staffing (const HwReplayRequest *request, HwStaffing *staffing, HwJob *job,
                             GError **error);
