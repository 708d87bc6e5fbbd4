/* The time zone that the user has named for a log. Times are as in hw-clock.h. */

#pragma once

#include <glib.h>

typedef struct
{
  GTimeZone *zone; /* borrowed; NULL if there is none */

  /* Most rows fall in the quarter of an hour of the one before. */
  double quarter;
  gboolean is_local;
  int offsets[2]; /* they differ in the hour that comes twice */
} HwLogZone;

/* For a name such as Europe/Berlin, or an offset such as +01:00. The caller unrefs it. */
GTimeZone *hw_log_zone_find (const char *name, GError **error);

/* The seconds by which the zone is ahead at the time @utc. */
int hw_log_zone_offset_at (HwLogZone *self, double utc);

/* The same when its clocks show @local. If they do so twice, it takes the time nearer to @near, in
 * UTC; or the later one, if that is as near. */
int hw_log_zone_offset_of (HwLogZone *self, double local, double near);
