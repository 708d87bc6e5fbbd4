/* The most, or the least, that the looks of a sliding window have wanted: a cool-down, or what
 * Kubernetes calls a stabilisation window.
 *
 * It keeps only the looks that may yet be the extreme one, which is a monotonic queue. So a look
 * costs a constant on average, and there is at most one entry for each number of servers. */

#pragma once

#include <glib.h>

typedef struct
{
  double length;   /* a look that is exactly so old no longer counts */
  int sign;        /* 1 for the most, and −1 for the least */
  GArray *entries; /* the oldest first */
  guint first;
} HwLookWindow;

HwLookWindow hw_look_window (double length, int sign);
void hw_look_window_unshare (HwLookWindow *self);
void hw_look_window_clear (HwLookWindow *self);
void hw_look_window_restart_clock (HwLookWindow *self, double now);

/* The looks that were skipped, up to one at @time, have wanted what the last did. */
void hw_look_window_extend (HwLookWindow *self, double time);

/* Returns the extreme, with this look. */
int hw_look_window_add (HwLookWindow *self, double now, int wanted);

/* When the extreme will leave the window; infinity if it is that of the latest look. */
double hw_look_window_expiry (const HwLookWindow *self);
