/* A simulation that someone is watching: it keeps a recent path and histograms, and can follow one
 * customer. */

#pragma once

#include "simulate/hw-accumulator.h"
#include "simulate/hw-staffing.h"
#include "simulate/hw-tally.h"

#define HW_PATH_LENGTH 1000
#define HW_HISTOGRAM_BINS 2048

/* The bins double in width whenever a value falls beyond them. */
typedef struct
{
  double width;
  double total;
  double bins[HW_HISTOGRAM_BINS];
} HwHistogram;

typedef struct
{
  double time;
  int n, level;
  HwServers servers;
  gboolean in_burst;
} HwPathPoint;

typedef enum
{
  HW_TAG_NONE,
  HW_TAG_NEXT, /* the next customer to be admitted */
  HW_TAG_PRESENT,
  HW_TAG_GONE,
} HwTagState;

typedef struct
{
  HwTagState state;
  guint64 number;
  int position;                    /* from 1 */
  double alone;                    /* the sojourn that it would have if nobody came after it */
  double sojourn;                  /* once it is gone */
  gboolean gave_up, would_give_up; /* as it was, and if nobody came after it */
} HwTag;

/* Where a script stops the run. */
typedef enum
{
  HW_PAUSE_SWITCH = 1 << 0, /* at each change of the level */
  HW_PAUSE_JOINED = 1 << 1, /* as the followed customer comes, */
  HW_PAUSE_LEFT = 1 << 2,   /* and goes */
} HwPauses;

/* How a demonstration begins, and where it stops. All zeros asks for nothing. */
typedef struct
{
  int start;        /* customers who are there from the first */
  gboolean follows; /* the first to come after them */
  HwPauses pauses;
  int pause_after; /* so many arrivals */
} HwScript;

/* All that can be seen of a run at one moment. A plain value. Free a copy with g_free(). */
typedef struct
{
  HwModel model;
  HwSimulatorState state;
  double done[HW_MAX_SERVERS + 1];     /* see hw_simulator_progress(); cut where it is longer */
  double last_event[HW_N_EVENT_KINDS]; /* the time of each HwEventKind */
  HwPathPoint path[HW_PATH_LENGTH];    /* a ring */
  guint64 n_path;                      /* points ever added to it */
  HwHistogram numbers;                 /* weighted by time */
  HwHistogram sojourns;
  double since; /* the time at which the statistics began */
  HwAccumulator sums;
  HwStaffing staffing;      /* only if hw_averages_count_servers() */
  HwEvent event;            /* the last */
  guint64 abandoned_number; /* the number of the last to give up, */
  int abandoned_position;   /* and where that was */
  HwEstimate mean_sojourn;
  gboolean is_disturbed; /* by a backlog or traffic, so it need not be like the steady state */
  gboolean too_short;
  int unseen_level; /* see hw_tally_find_unseen_level() */
  int usual_burst;  /* enough to take an empty queue across the first upper threshold */
  HwTag tag;
  double pace; /* simulated time per second, for animation; 0 for a still picture */
} HwObservation;

typedef struct HwRun HwRun;

/* It starts empty; but traffic without a backlog meets a queue that has long been running. @traffic
 * is nullable, and is copied. */
HwRun *hw_run_new (const HwModel *model, const HwTraffic *traffic, guint32 seed);
void hw_run_free (HwRun *run);

/* If the model is different, the queue carries on and the statistics start again. Returns whether
 * it is. */
gboolean hw_run_set_model (HwRun *run, const HwModel *model);

/* For a run that has not begun. */
void hw_run_direct (HwRun *run, const HwScript *script);

/* Returns TRUE if it stops early, for a pause. */
gboolean hw_run_advance (HwRun *run, double duration);
void hw_run_step (HwRun *run);

/* Sends @size customers at once; or for 0, the usual burst. */
void hw_run_burst (HwRun *run, int size);

void hw_run_tag_next (HwRun *run);

/* Free with g_free(). @exact is nullable. */
HwObservation *hw_run_observe (const HwRun *run, const HwSolution *exact, double pace);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwRun, hw_run_free)
