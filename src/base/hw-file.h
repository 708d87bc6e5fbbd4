/* Reading and writing whole files. These block, so the window calls them from workers.
 * The caller owns what they return. */

#pragma once

#include <gio/gio.h>

#define HW_MAX_FILE_SIZE 1048576

/* Fails with HW_ERROR_INVALID, at once if the file is larger than HW_MAX_FILE_SIZE. */
GBytes *hw_file_read (const char *path, GError **error);

/* UTF-8 text from UTF-8, UTF-16 or Windows-1252, without a byte-order mark. */
char *hw_file_decode (GBytes *bytes, GError **error);

/* All or nothing: if it fails, an existing file is as it was. */
gboolean hw_file_write (const char *path, GBytes *contents, GError **error);
gboolean hw_file_write_text (const char *path, const char *text, GError **error);
