/* What decides on the servers in a simulation. It only requests a level, or under a target or
 * shifts a number of servers: start-ups, and who has a server, are the event loop's business.
 *
 * A kind of controller is a structure that begins with this one. */

#pragma once

#include <glib.h>

/* What a controller is shown. */
typedef struct
{
  double time;
  int n, waiting;
  int requested;    /* so far */
  gboolean is_look; /* the event is the controller's own */
} HwSight;

typedef struct HwController HwController;

typedef struct
{
  gsize size; /* of the whole structure */

  /* What to request now. It is asked at the start, and after every event unless it is asleep. */
  int (*decide) (HwController *self, const HwSight *sight);

  /* The rest is nullable. The first sets its clock back from @now to 0. The others are for memory
   * that it owns: a copy by its bytes gets its own, and it is freed. */
  void (*restart_clock) (HwController *self, double now);
  void (*unshare) (HwController *self);
  void (*clear) (HwController *self);
} HwControllerClass;

struct HwController
{
  const HwControllerClass *class;
  double next_look;   /* its own next event; infinite if it needs none */
  double held_until;  /* when a cool-down will let servers go, if nothing changes; or else 0 */
  gboolean is_asleep; /* nothing before its next look can matter to it */
};

static inline HwController *
hw_controller_copy (const HwController *self)
{
  HwController *copy = g_memdup2 (self, self->class->size);

  if (copy->class->unshare != NULL)
    copy->class->unshare (copy);
  return copy;
}

static inline void
hw_controller_free (HwController *self)
{
  if (self->class->clear != NULL)
    self->class->clear (self);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwController, hw_controller_free)
