/* Two children that share a room: side by side where the room is wide, else one above the other.
 * They are equally high, unless the lower one has “vexpand” turned off. */

#pragma once

#include <adwaita.h>

#define HW_TYPE_PAIR (hw_pair_get_type ())
G_DECLARE_FINAL_TYPE (HwPair, hw_pair, HW, PAIR, GtkWidget)
