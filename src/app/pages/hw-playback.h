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
  gboolean hides_numbers, hides_status;
  gboolean follow;
  int n_bursts, burst_size;
  int n_steps;
  double arrivals; /* the time to advance, in mean gaps between arrivals */
  double speed;    /* arrivals per second, for animation; 0 for a still picture */
} HwOrders;

/* Holds the run between frames. Reference counted; one worker at a time may play it. */
typedef struct HwPlayback HwPlayback;

/* The slow results for one scenario. Reference counted; one worker at a time may use them. */
typedef struct HwPrepared HwPrepared;

/* It owns its pointers. */
typedef struct
{
  HwObservation *observation;
  HwFigure *figures[HW_N_SCENES]; /* NULL if it waits for hw_playback_prepare() */
  char *status;                   /* nullable */
  HwTable *counters;
  char *story;        /* of a single step, or of the followed customer; nullable */
  gboolean is_paused; /* by the script */
} HwPlaybackFrame;

HwPlayback *hw_playback_new (void);
void hw_playback_unref (HwPlayback *playback);

HwPrepared *hw_prepared_ref (HwPrepared *prepared);
void hw_prepared_unref (HwPrepared *prepared);

/* @prepared is nullable. If the scenario is slow and that is not for it, the frame is a sketch. */
gpointer hw_playback_request_new (HwPlayback *playback, const HwScenario *scenario,
                                  const HwOrders *orders, HwPrepared *prepared);
void hw_playback_request_free (gpointer request);

/* Solves what hw_plot_scenes_are_slow() tells of. Returns an HwPrepared. */
gpointer hw_playback_prepare (gpointer scenario, gpointer workspace, HwJob *job, GError **error);

/* Returns an HwPlaybackFrame. */
gpointer hw_playback_work (gpointer request, gpointer cache, HwJob *job, GError **error);
void hw_playback_frame_free (gpointer frame);
