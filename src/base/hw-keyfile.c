#include "base/hw-keyfile.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-text.h"

/* Returns what is between the quotes, or NULL if @text is not one quotation. */
static char *
between_quotes (const char *text)
{
  static const char *const pairs[][2] = {
    { "\"", "\"" }, { "'", "'" }, { "“", "”" }, { "„", "“" }, { "‘", "’" }
  };

  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    {
      const gsize opening = strlen (pairs[i][0]);

      if (!g_str_has_prefix (text, pairs[i][0]))
        continue;

      const char *closing = strstr (text + opening, pairs[i][1]);

      if (closing != NULL && g_str_equal (closing, pairs[i][1]))
        return g_strndup (text + opening, (gsize) (closing - text) - opening);
    }
  return NULL;
}

/* Of those that begin like an escape. */
static gboolean
is_tex_command (const char *backslash)
{
  return g_regex_match_simple ("\\\\(?:[srt][a-zA-Z]|n(?:u|eq)(?![a-zA-Z]))", backslash,
                               G_REGEX_ANCHORED, 0);
}

/* GKeyFile's escapes, and \& for nothing, which shields quotes and spaces at the ends. With
 * @keeps_tex, a backslash stays in such as \rho. */
static char *
read_value (const char *raw, gboolean keeps_tex)
{
  static const char codes[] = "sntr\\&", meanings[] = " \n\t\r\\";
  g_autofree char *trimmed = hw_text_trim (raw);
  g_autofree char *quoted = between_quotes (trimmed);
  g_autoptr (GString) text = g_string_new (NULL);

  for (const char *at = quoted != NULL ? quoted : trimmed; *at != '\0'; at++)
    {
      const char *code = at[0] == '\\' && at[1] != '\0' ? strchr (codes, at[1]) : NULL;

      if (code == NULL || (keeps_tex && text->len > 0 && is_tex_command (at)))
        g_string_append_c (text, *at);
      else if (*++at != '&')
        g_string_append_c (text, meanings[code - codes]);
    }
  return hw_text_printable (text->str);
}

void
hw_keyfile_set (GKeyFile *file, const char *group, const char *key, const char *text)
{
  g_key_file_set_string (file, group, key, text);

  g_autofree char *escaped = g_key_file_get_value (file, group, key, NULL);
  g_autofree char *back = read_value (escaped, FALSE);

  if (!g_str_equal (back, text))
    {
      g_autofree char *shielded = g_strconcat ("\\&", escaped, "\\&", NULL);

      g_key_file_set_value (file, group, key, shielded);
    }
}

/* A semicolon also separates the items of a list: numbers, or several NAME=VALUE between colons. */
static gboolean
begins_item (const char *text)
{
  text += strspn (text, " \t");
  return strspn (text, G_CSET_DIGITS ".") > 0
         || g_regex_match_simple ("^[^ =:;#]+ *=[^=:;#]+:[^=:;#]+=", text, 0, 0);
}

/* Returns the comment that it cuts off @text. */
static char *
cut_comment (char *text)
{
  char *at = text + strcspn (text, "#;");

  while (*at == ';' && begins_item (at + 1))
    at += 1 + strcspn (at + 1, "#;");

  char *comment = g_strdup (at);

  *at = '\0';
  return comment;
}

gboolean
hw_keyfile_is_comment (const char *trimmed)
{
  return trimmed[0] == '#' || trimmed[0] == ';';
}

char *
hw_keyfile_take_line (char **text)
{
  char *line = *text, *end = line + strcspn (line, "\r\n");

  if (*line == '\0')
    return NULL;
  *text = end + (end[0] != '\0') + (end[0] == '\r' && end[1] == '\n');
  *end = '\0';
  return line;
}

static gboolean
read_heading (char *text, HwLine *line, char **group, GError **error)
{
  char *end = strchr (text, ']');

  if (end == NULL || !g_str_has_suffix (g_strchomp (text), "]") || end[1] != '\0')
    return hw_refuse (error, _ ("a heading must look like [Name]"));

  *end = '\0';
  g_free (*group);
  line->group = *group = hw_text_trim (text + 1);
  return TRUE;
}

static gboolean
read_line (const char *raw, int number, char **group, HwLineFunc func, gpointer data,
           GError **error)
{
  g_autofree char *text = hw_text_trim (raw);
  HwLine line = { .number = number, .group = *group };
  char *equals = strchr (text, '=');
  g_autofree char *comment = NULL;

  if (text[0] == '\0' || hw_keyfile_is_comment (text))
    return TRUE;
  if (text[0] == '[')
    {
      line.comment = comment = cut_comment (text);
      return read_heading (text, &line, group, error) && func (&line, data, error);
    }
  if (equals == NULL || equals == text)
    {
      g_autofree char *shown = hw_text_excerpt (text);

      return hw_refuse (error, _ ("“%s” is neither key=value, a [heading] nor a # comment"), shown);
    }

  *equals = '\0';

  g_autofree char *key = read_value (text, FALSE);
  g_autofree char *whole = read_value (equals + 1, FALSE), *label = read_value (equals + 1, TRUE);

  line.comment = comment = cut_comment (equals + 1);

  g_autofree char *value = read_value (equals + 1, FALSE);

  line.key = key;
  line.text = whole;
  line.label = label;
  line.value = value;
  return func (&line, data, error);
}

gboolean
hw_keyfile_read (GBytes *bytes, const char *name, HwLineFunc func, gpointer data, GError **error)
{
  g_autofree char *text = hw_file_decode (bytes, error);
  g_autofree char *group = g_strdup ("");
  int number = 1;

  if (text == NULL)
    {
      g_prefix_error (error, "%s: ", name);
      return FALSE;
    }

  for (char *rest = text, *line; (line = hw_keyfile_take_line (&rest)) != NULL; number++)
    {
      if (!read_line (line, number, &group, func, data, error))
        {
          g_prefix_error (error, "%s:%d: ", name, number);
          return FALSE;
        }
    }
  return TRUE;
}
