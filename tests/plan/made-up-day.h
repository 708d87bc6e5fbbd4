/* Logs whose true law is known, so that a second day can be drawn from it. */

#pragma once

#include "log/read/hw-log.h"

#define MEAN_SERVICE 20.0 /* seconds */

typedef enum
{
  DAY_CYCLE,      /* from 0.3 to 1.7 times the mean */
  DAY_BURSTS,     /* those too, in which it is three times as dense */
  DAY_HEAVY_TAIL, /* of lognormal services */
  DAY_OFFICE,     /* from 9 to 17, with dates */
} DayShape;

/* About @count customers a day. It goes through a file, as a user's would. */
HwLog *made_up_log (DayShape shape, double count, int n_days, guint32 seed);
