/* A simulation that someone is watching: it keeps a recent path and histograms, and can follow one
 * customer. */

#pragma once

#include "simulate/hw-tally.h"

#define HW_PATH_LENGTH 400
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
  gboolean is_starting;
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
  int position;   /* from 1 */
  double alone;   /* the sojourn that it would have if nobody came after it */
  double sojourn; /* once it is gone */
} HwTag;

/* All that can be seen of a run at one moment. A plain value. Free a copy with g_free(). */
typedef struct
{
  HwModel model;
  HwSimulatorState state;
  double served[HW_MAX_SERVERS];             /* the part of each service that is done */
  double last_event[HW_EVENT_DEPARTURE + 1]; /* the time of each HwEventKind */
  HwPathPoint path[HW_PATH_LENGTH];          /* a ring */
  guint64 n_path;                            /* points ever added to it */
  HwHistogram numbers;                       /* weighted by time */
  HwHistogram sojourns;
  HwEstimate mean_sojourn;
  gboolean too_short;
  int unseen_level; /* see hw_tally_find_unseen_level() */
  HwTag tag;
  double pace; /* simulated time per second, for animation; 0 for a still picture */
} HwObservation;

typedef struct HwRun HwRun;

HwRun *hw_run_new (const HwModel *model, guint32 seed);
void hw_run_free (HwRun *run);

/* If the model is different, the queue carries on and the statistics start again. */
void hw_run_set_model (HwRun *run, const HwModel *model);

void hw_run_advance (HwRun *run, double duration);
void hw_run_step (HwRun *run);

/* Sends enough customers at once to cross the next upper threshold. */
void hw_run_burst (HwRun *run);

void hw_run_tag_next (HwRun *run);

/* Free with g_free(). */
HwObservation *hw_run_observe (const HwRun *run, const HwSolution *exact, double pace);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwRun, hw_run_free)
