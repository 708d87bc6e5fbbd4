/* Two children that share a room: side by side where the room is wide, else one above the other.
 * They are equally high. But a second child with “vexpand” turned off goes below if it can, and
 * takes only the height that it needs. */

#pragma once

#include <adwaita.h>

#define HW_TYPE_PAIR (hw_pair_get_type ())
G_DECLARE_FINAL_TYPE (HwPair, hw_pair, HW, PAIR, GtkWidget)
