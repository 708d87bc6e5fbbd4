#include "base/hw-text.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"

#define EXCERPT_LENGTH 40

static gboolean
is_blank (const char *at)
{
  const gunichar c = g_utf8_get_char (at);

  return g_unichar_isspace (c) || c == 0xFEFF || c == 0x200B;
}

char *
hw_text_trim (const char *text)
{
  const char *end = text + strlen (text);

  while (text < end && is_blank (text))
    text = g_utf8_next_char (text);
  while (text < end && is_blank (g_utf8_prev_char (end)))
    end = g_utf8_prev_char (end);
  return g_strndup (text, (gsize) (end - text));
}

char *
hw_text_printable (const char *text)
{
  GString *printable = g_string_new (NULL);

  for (; *text != '\0'; text = g_utf8_next_char (text))
    {
      const gunichar c = g_utf8_get_char (text);

      if (c == '\n' || c == '\t' || !(g_unichar_iscntrl (c) || c == 0xFFFE || c == 0xFFFF))
        g_string_append_unichar (printable, c);
    }
  return g_string_free (printable, FALSE);
}

char *
hw_text_line (const char *text)
{
  return g_strdelimit (hw_text_printable (text), "\n\t", ' ');
}

char *
hw_text_shorten (const char *text, glong length)
{
  if (g_utf8_strlen (text, -1) <= length)
    return g_strdup (text);

  g_autofree char *head = g_utf8_substring (text, 0, length - 1);

  return g_strconcat (head, "…", NULL);
}

char *
hw_text_excerpt (const char *text)
{
  g_autofree char *line = hw_text_line (text);

  return hw_text_shorten (line, EXCERPT_LENGTH);
}

static GString *
fold (const char *name)
{
  GString *folded = g_string_new (NULL);

  for (; *name != '\0'; name++)
    if (strchr (" \t-_", *name) == NULL)
      g_string_append_c (folded, g_ascii_tolower (*name));
  return folded;
}

gboolean
hw_name_equal (const char *a, const char *b)
{
  for (;; a++, b++)
    {
      a += strspn (a, " \t-_");
      b += strspn (b, " \t-_");
      if (*a == '\0' || g_ascii_tolower (*a) != g_ascii_tolower (*b))
        return *a == *b;
    }
}

/* Levenshtein's distance. */
static gsize
distance (const GString *a, const GString *b)
{
  g_autofree gsize *row = g_new0 (gsize, b->len + 1);

  for (gsize j = 0; j <= b->len; j++)
    row[j] = j;
  for (gsize i = 0; i < a->len; i++)
    {
      gsize diagonal = row[0]++;

      for (gsize j = 0; j < b->len; j++)
        {
          const gsize replace = diagonal + (a->str[i] != b->str[j]);
          const gsize skip = MIN (row[j], row[j + 1]) + 1;

          diagonal = row[j + 1];
          row[j + 1] = MIN (replace, skip);
        }
    }
  return row[b->len];
}

/* So that "mean-time" comes near "time_mean". */
static char *
move_first_word_last (const char *name)
{
  const int length = (int) strcspn (name, "-_ ");

  return name[length] != '\0' ? g_strdup_printf ("%s-%.*s", name + length + 1, length, name)
                              : g_strdup (name);
}

const char *
hw_name_nearest (const char *name, const char *const *names)
{
  g_autofree char *shown = hw_text_excerpt (name);
  g_autofree char *other_way = move_first_word_last (shown);
  g_autoptr (GString) typed = fold (shown), swapped = fold (other_way);
  const char *nearest = NULL;
  gsize least = MAX (3, typed->len / 2 + 1);

  for (int i = 0; names[i] != NULL; i++)
    {
      g_autoptr (GString) candidate = fold (names[i]);
      const gsize edits = MIN (distance (typed, candidate), distance (swapped, candidate) + 1);

      if (edits < least && edits < typed->len)
        {
          least = edits;
          nearest = names[i];
        }
    }
  return nearest;
}

int
hw_name_find (const char *name, const char *const *names, GError **error)
{
  for (int i = 0; names[i] != NULL; i++)
    if (hw_name_equal (name, names[i]))
      return i;
  if (error == NULL)
    return -1;

  g_autofree char *shown = hw_text_excerpt (name);
  g_autofree char *all = g_strjoinv (", ", (char **) names);
  const char *nearest = hw_name_nearest (name, names);

  if (nearest != NULL)
    hw_refuse (error, _ ("“%s” is not known; did you mean “%s”?"), shown, nearest);
  else
    hw_refuse (error, _ ("“%s” is not known; it must be one of: %s"), shown, all);
  return -1;
}

gboolean
hw_text_refuse_form (const char *text, const char *form, const char *example, GError **error)
{
  g_autofree char *shown = hw_text_excerpt (text);

  if (example == NULL)
    return hw_refuse (error, _ ("“%s” is not allowed: it must look like %s"), shown, form);
  return hw_refuse (error, _ ("“%s” is not allowed: it must look like %s, as in %s"), shown, form,
                    example);
}

void
hw_text_say (GString *text, const char *format, ...)
{
  va_list arguments;

  if (text->len > 0)
    g_string_append_c (text, ' ');
  va_start (arguments, format);
  g_string_append_vprintf (text, format, arguments);
  va_end (arguments);
}

char *
hw_text_without_options (const char *text)
{
  g_autoptr (GRegex) hint = g_regex_new (" \\(--[a-z][^()]*\\)", 0, 0, NULL);

  return g_regex_replace_literal (hint, text, -1, 0, "", 0, NULL);
}
