/* Writing whole files. This blocks, so the window does it on workers. */

#pragma once

#include <glib.h>

/* All or nothing: if it fails, an existing file is as it was. The file keeps its mode, owner,
 * attributes and hard links, and a symbolic link is followed. */
gboolean hw_file_write (const char *path, GBytes *contents, GError **error);
gboolean hw_file_write_text (const char *path, const char *text, GError **error);

/* Fails with HW_ERROR_INVALID if writing to @output would replace the file at @input, under
 * whatever name. @input is a path, a URI or "-", and may be NULL or empty. */
gboolean hw_file_check_spared (const char *output, const char *input, GError **error);
