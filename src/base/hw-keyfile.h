/* GLib's key files, read more forgivingly than GKeyFile does, and with the line of everything. */

#pragma once

#include <glib.h>

/* Its texts are borrowed, for the length of one call. */
typedef struct
{
  int number;
  const char *group;   /* the heading's own text on a heading; "" before the first */
  const char *key;     /* NULL on a heading */
  const char *text;    /* the value, without quotes and escapes */
  const char *value;   /* the same without a comment at its end, for all but free text */
  const char *comment; /* that comment, from its # or ; on; or "" */
  const char *label;   /* the same as the text, but that TeX's commands are no escapes */
} HwLine;

typedef gboolean (*HwLineFunc) (const HwLine *line, gpointer data, GError **error);

/* Calls @func for each heading and key. Errors begin with "@name:LINE: ". */
gboolean hw_keyfile_read (GBytes *bytes, const char *name, HwLineFunc func, gpointer data,
                          GError **error);

/* Splits the first line off *@text, whatever ends it. Returns NULL when there is none left. */
char *hw_keyfile_take_line (char **text);

/* Whether a line, without the spaces around it, is a comment and nothing else. */
gboolean hw_keyfile_is_comment (const char *trimmed);

/* Sets a value so that hw_keyfile_read() gives exactly @text back. */
void hw_keyfile_set (GKeyFile *file, const char *group, const char *key, const char *text);
