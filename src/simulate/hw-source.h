/* Where the event loop gets its customers: when each arrives, and how much work it brings. A kind
 * of source is a structure that begins with this one. */

#pragma once

#include <glib.h>

typedef struct HwSource HwSource;

struct HwSource
{
  double next_arrival; /* infinite if nobody else comes */

  /* Moves on to the customer after that one, who has come at the time @now. Returns the work of the
   * one who has come, in units of its mean. */
  double (*arrive) (HwSource *self, double now, gboolean has_room);

  /* An event that is later than the arrival by no more than this part of its time counts as
   * simultaneous, and so goes first. For times that can be equal but for rounding; else 0. */
  double tie_tolerance;

  /* Only a source with bursts has these. It begins or ends one, at the time @now. */
  void (*change) (HwSource *self, double now);
  double next_change;
  gboolean in_burst;

  /* Control variates, which have the mean 0 whatever has happened before: by how much the latest
   * arrival's work exceeded its mean, and the gap after it fell short; and the like summed over the
   * lengths of all bursts. They are in units of those means. */
  double excess_work, excess_bursts;
};
