/* Reading whole files. This blocks, so the window does it on workers. The caller owns every result.
 */

#pragma once

#include <gio/gio.h>
#include <stdio.h>

#define HW_MAX_FILE_SIZE 1048576
#define HW_RESOURCE_SCHEME "resource://"

/* Whether @path is "-", which stands for standard input or output. */
gboolean hw_file_is_standard (const char *path);

/* Whether @location is the URI of something that is built into the program. */
gboolean hw_file_is_resource (const char *location);

/* What a file that is read is called in messages. */
char *hw_file_name (const char *path);

/* @argument is a path or a file:// URI. */
char *hw_file_path_for_argument (const char *argument);

/* In any letter case. @extension has no dot. */
gboolean hw_file_has_extension (const char *path, const char *extension);

/* To read. The caller closes it, unless it is stdin. */
FILE *hw_file_open (const char *path, GError **error);

/* Fails with HW_ERROR_INVALID, at once if the file is larger than HW_MAX_FILE_SIZE. */
GBytes *hw_file_read (const char *path, GError **error);

/* UTF-8 text from UTF-8, UTF-16 or Windows-1252, without a byte-order mark. */
char *hw_file_decode (GBytes *bytes, GError **error);

/* The name of UTF-16 or UTF-32, if a file that begins with @data has one of those; else NULL. */
const char *hw_file_wide_encoding (const char *data, gsize size);
