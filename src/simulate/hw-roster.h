/* The servers that a controller has asked for: those that are ready, and those that start. It knows
 * no customers. Every function takes the model that it was last made to suit.
 *
 * Fewer servers take effect at once, and those that start are dismissed first, from the last that
 * was asked for. More come through start-ups: one for each server, all running together; or else
 * one after another, each for a level, or for all the servers that were missing when it began. */

#pragma once

#include <math.h>

#include "model/hw-model.h"
#include "simulate/hw-customer-list.h"

typedef struct
{
  int requested;              /* a level; or a number of servers, if the model counts them */
  int requested_level, level; /* the latter is the active one */
  int asked, ready;

  gboolean counts_servers, starts_each;
  HwCustomerList startups; /* in the order of asking; each is due when it ends */
  guint64 n_begun;
  double excess; /* of their lengths over the mean, in units of it */
  int batch;     /* the servers that the one start-up brings, if they are counted */
  HwPhases shape;
  GRand *stream; /* borrowed */
} HwRoster;

/* All of them are ready, and they are the fewest that @model allows, or those of its first shift.
 */
void hw_roster_init (HwRoster *self, const HwModel *model, GRand *stream);
void hw_roster_clear (HwRoster *self);

/* It keeps its own stream. */
void hw_roster_copy (HwRoster *self, const HwRoster *from);

/* Keeps what it can. With @starts_anew, the start-ups that are running begin again. */
void hw_roster_suit (HwRoster *self, const HwModel *model, gboolean starts_anew, double now);

void hw_roster_request (HwRoster *self, const HwModel *model, int requested, double now);

/* Ends the start-up that is due. */
void hw_roster_finish_startup (HwRoster *self, const HwModel *model, double now);

void hw_roster_restart_clock (HwRoster *self, double now);

/* How far the start-up is for each of the first @count servers that are not ready, from 0 to 1. */
void hw_roster_progress (const HwRoster *self, double now, double *done, int count);

static inline double
hw_roster_next_ready (const HwRoster *self)
{
  return self->startups.next_due;
}
