/* What the user has answered in each lesson. It is kept with the preferences. */

#pragma once

#include "lesson/hw-lesson.h"

/* One for each step; see HW_REPLY_NONE. The caller frees them. */
GStrv hw_replies_load (const HwLesson *lesson);

/* NULL forgets them. */
void hw_replies_store (const HwLesson *lesson, GStrv replies);

/* The steps up to the first that has none. */
guint hw_replies_count (GStrv replies);
