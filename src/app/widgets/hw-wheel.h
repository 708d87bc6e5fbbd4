/* The wheel over a slider. */

#pragma once

#include <gtk/gtk.h>

/* Makes a notch move @range by one step. Inside something that scrolls, the wheel goes on scrolling
 * that, unless the slider has been clicked since the pointer came onto it. */
void hw_wheel_tame (GtkRange *range);
