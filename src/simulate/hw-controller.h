/* What decides on the level in a simulation. It only requests one: start-ups, and who has a server,
 * are the event loop's business.
 *
 * A kind of controller is a structure that begins with this one. The event loop copies it by its
 * bytes and frees it with g_free(), so it may own no other memory. */

#pragma once

#include <glib.h>

typedef struct HwController HwController;

struct HwController
{
  gsize size; /* of the whole structure */

  /* The level to request, with @n present, if @requested has been so far. It is asked at the start
   * and after every event. */
  int (*decide) (HwController *self, double time, int n, int requested);
};
