/* Text as people type it. All of it is valid UTF-8, and the caller frees what is returned. */

#pragma once

#include <glib.h>

/* Without white space of any kind at either end. */
char *hw_text_trim (const char *text);

/* At most @length characters, the last of which is "…" if some are left out. */
char *hw_text_shorten (const char *text, glong length);

/* Short and on one line, to be quoted in a message. */
char *hw_text_excerpt (const char *text);

/* Without control characters, which XML cannot hold, other than line breaks and tabs. */
char *hw_text_printable (const char *text);

/* The same, with spaces for those two. */
char *hw_text_line (const char *text);

/* Appends a sentence, after a space if it is not the first. */
void hw_text_say (GString *text, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Whether two names are the same but for letter case, spaces, hyphens and underscores. */
gboolean hw_name_equal (const char *a, const char *b);

/* The one of the NULL-terminated @names that @name may be a slip for, or NULL. */
const char *hw_name_nearest (const char *name, const char *const *names);

/* Finds @name among the NULL-terminated @names. If it is not there, returns −1 and sets an error
 * that suggests the nearest one, or else lists them. */
int hw_name_find (const char *name, const char *const *names, GError **error);

/* Refuses @text for not having the @form. @example is nullable. Always returns FALSE. */
gboolean hw_text_refuse_form (const char *text, const char *form, const char *example,
                              GError **error);

/* Without its hints at the command line, such as " (--zone)". The caller frees it. */
char *hw_text_without_options (const char *text);
