/* How both programs begin and end. */
#pragma once

#include <glib.h>

/* Sets the locale and the translations, makes messages UTF-8, and tunes the allocator. */
void hw_init_program (void);

/* Prints @error on stderr, and returns the exit status for it. */
int hw_print_error (const GError *error);
