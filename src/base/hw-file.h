/* Reading whole files. This blocks, so the window does it on workers. The caller owns every result.
 */

#pragma once

#include <gio/gio.h>

#define HW_MAX_FILE_SIZE 1048576

/* Whether @path is "-", which stands for standard input or output. */
gboolean hw_file_is_standard (const char *path);

/* What a file that is read is called in messages. */
char *hw_file_name (const char *path);

/* @argument is a path or a file:// URI. */
char *hw_file_path_for_argument (const char *argument);

/* In any letter case. @extension has no dot. */
gboolean hw_file_has_extension (const char *path, const char *extension);

/* Fails with HW_ERROR_INVALID, at once if the file is larger than HW_MAX_FILE_SIZE. */
GBytes *hw_file_read (const char *path, GError **error);

/* UTF-8 text from UTF-8, UTF-16 or Windows-1252, without a byte-order mark. */
char *hw_file_decode (GBytes *bytes, GError **error);
