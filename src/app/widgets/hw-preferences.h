/* What the program remembers between runs, other than work. */

#pragma once

#include <gio/gio.h>

/* Once, at the start. */
gboolean hw_preferences_open (GError **error);

/* Borrowed; they last as long as the process. */
GSettings *hw_preferences (void);
