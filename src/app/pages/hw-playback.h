/* One frame of the Simulate page, as work for a runner: carry out the user's orders, advance the
 * run, and describe it. */

#pragma once

#include "plot/hw-plot.h"

/* All that has been asked for since the last frame. */
typedef struct
{
  gboolean restart;
  guint32 seed;
  HwScript script; /* of any new run */
  gboolean hides_numbers;
  gboolean follow;
  int n_bursts, burst_size;
  int n_steps;
  double arrivals; /* the time to advance, in mean gaps between arrivals */
  double speed;    /* arrivals per second, for animation; 0 for a still picture */
} HwOrders;

/* Holds the run between frames. Reference counted; only one worker at a time looks inside. */
typedef struct HwPlayback HwPlayback;

/* It owns its pointers. */
typedef struct
{
  HwObservation *observation;
  HwFigure *figures[HW_N_SCENES];
  char *status;
  HwTable *counters;
  char *story;        /* of a single step, or of the followed customer; nullable */
  gboolean is_paused; /* by the script */
} HwPlaybackFrame;

HwPlayback *hw_playback_new (void);
void hw_playback_unref (HwPlayback *playback);

gpointer hw_playback_request_new (HwPlayback *playback, const HwScenario *scenario,
                                  const HwOrders *orders);
void hw_playback_request_free (gpointer request);

/* Returns an HwPlaybackFrame. */
gpointer hw_playback_work (gpointer request, HwCache *cache, HwJob *job, GError **error);
void hw_playback_frame_free (gpointer frame);
