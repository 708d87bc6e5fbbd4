/* The bytes of a file, which can be read again and again: unpacked if it is gzip, and kept in a
 * temporary file if it is a pipe. This blocks. */

#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct HwInput HwInput;

/* @location is a path, "-", or the URI of a file or a resource. */
HwInput *hw_input_open (const char *location, GError **error);

/* It keeps @bytes. */
HwInput *hw_input_new_for_bytes (GBytes *bytes);

/* It takes @stream, and reads it from its start. */
HwInput *hw_input_new_for_stream (FILE *stream);
void hw_input_free (HwInput *self);

/* Fills @buffer, unless the end comes first. Returns the number of bytes, or −1. */
gssize hw_input_read (HwInput *self, char *buffer, gsize size, GError **error);
void hw_input_rewind (HwInput *self);

/* From 0 to 1; 0 while a pipe has not ended. */
double hw_input_progress (const HwInput *self);

/* The file as it is stored, for a reader that seeks. It is borrowed. */
FILE *hw_input_stream (HwInput *self, GError **error);

/* Fails if what was @stored in so many bytes has grown past the limits. */
gboolean hw_input_check_size (double stored, double unpacked, GError **error);

/* For writing and reading. It has no name, so nothing of it is left behind. */
FILE *hw_temporary_file_new (GError **error);

/* For the present errno. Always returns FALSE. */
gboolean hw_temporary_file_refuse (GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwInput, hw_input_free)
