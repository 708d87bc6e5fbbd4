/* A cloud on its way through the pieces of some traffic, in stretches that end at each change. */

#pragma once

#include "solve/transient/hw-drift.h"

/* Of one state, in one walk: five to ten seconds. */
#define HW_MOST_UPDATES 3e10

/* It borrows @traffic and @job. */
typedef struct
{
  const HwTraffic *traffic;
  HwJob *job;
  HwDrift *drift;
  double lambda;

  HwCloud *cloud;
  double time;
  HwPiece piece;
  double events; /* that the next stretch may have; few after a change, when most happens */
} HwWalk;

/* One stretch of a walk. It holds a reference to the cloud with which it began. */
typedef struct
{
  HwCloud *start;
  double time, duration, factor;
  double events;
  HwTolls tolls;
} HwStretch;

/* Takes @cloud. @mark is that of hw_drift_new(). */
HwWalk hw_walk_begin (HwCloud *cloud, const HwTraffic *traffic, int mark, HwJob *job);
void hw_walk_clear (HwWalk *self);

/* Moves on to the piece that holds the walk's time. Returns whether that is another. */
gboolean hw_walk_turn (HwWalk *self);

/* Goes one stretch towards @goal, within the piece. Fails if cancelled, or past HW_MOST_UPDATES. */
gboolean hw_walk_on (HwWalk *self, double goal, HwStretch *stretch, GError **error);

void hw_stretch_clear (HwStretch *self);

/* Is 0 at the instant that is sought. */
typedef double (*HwAimFunc) (const HwCloud *cloud, double factor, gconstpointer data);

/* The time at which @aim passes 0 within @stretch, and the cloud then, which the caller unrefs. */
double hw_walk_seek (const HwWalk *self, const HwStretch *stretch, HwAimFunc aim,
                     gconstpointer data, HwCloud **found);

/* A quick guess of whether a walk up to @until would pass the limit. */
gboolean hw_walk_is_too_long (const HwGrid *grid, const HwTraffic *traffic, double until);

/* Sets the error for work past the limit, and returns FALSE. */
gboolean hw_walk_too_long (GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwWalk, hw_walk_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwStretch, hw_stretch_clear)
