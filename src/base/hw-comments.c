#include "base/hw-comments.h"

#include "base/hw-file.h"
#include "base/hw-text.h"

/* A line of a file, and in the new file the comments that it is given. */
typedef struct
{
  const char *text; /* borrowed */
  char *place;      /* NULL for a comment or an empty line */
  char *beside;     /* nullable */
  GString *above;
} Line;

typedef struct
{
  const HwCommentRules *rules;
  char *text;
  GArray *lines;
} File;

static void
file_clear (File *file)
{
  for (guint i = 0; i < file->lines->len; i++)
    {
      Line *line = &g_array_index (file->lines, Line, i);

      g_free (line->place);
      g_free (line->beside);
      g_string_free (line->above, TRUE);
    }
  g_array_unref (file->lines);
  g_free (file->text);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (File, file_clear)

static gboolean
note_place (const HwLine *read, gpointer data, GError **error)
{
  const File *file = data;
  Line *line = &g_array_index (file->lines, Line, read->number - 1);

  line->place = file->rules->name_place (read);
  if (read->comment[0] != '\0' && file->rules->takes_comment (read))
    line->beside = g_strdup (read->comment);
  return TRUE;
}

/* As much of @bytes as is a key file. */
static File
read_file (GBytes *bytes, const HwCommentRules *rules)
{
  File file = { rules, hw_file_decode (bytes, NULL), g_array_new (FALSE, FALSE, sizeof (Line)) };

  for (char *rest = file.text, *text;
       rest != NULL && (text = hw_keyfile_take_line (&rest)) != NULL;)
    g_array_append_vals (file.lines, &(Line){ text, .above = g_string_new (NULL) }, 1);
  hw_keyfile_read (bytes, "", note_place, &file, NULL);
  return file;
}

/* Returns NULL if there is none. */
static Line *
find_place (const File *file, const char *place)
{
  for (guint i = 0; place != NULL && i < file->lines->len; i++)
    if (g_strcmp0 (g_array_index (file->lines, Line, i).place, place) == 0)
      return &g_array_index (file->lines, Line, i);
  return NULL;
}

char *
hw_comments_carry (GBytes *before, const char *text, const HwCommentRules *rules)
{
  g_autoptr (GBytes) after = g_bytes_new_static (text, strlen (text));
  g_auto (File) from = read_file (before, rules);
  g_auto (File) to = read_file (after, rules);
  g_autoptr (GString) homeless = g_string_new (NULL);
  GString *result = g_string_new (NULL);

  for (guint i = 0; i < from.lines->len; i++)
    {
      Line *old = &g_array_index (from.lines, Line, i);
      Line *home = find_place (&to, old->place);
      g_autofree char *trimmed = hw_text_trim (old->text);

      if (hw_keyfile_is_comment (trimmed))
        g_string_append_printf (homeless, "%s\n", trimmed);
      else if (old->beside != NULL && home != NULL && home->beside == NULL)
        home->beside = g_steal_pointer (&old->beside);
      else if (old->beside != NULL)
        g_string_append_printf (homeless, "%s\n", old->beside);

      if (home != NULL)
        {
          g_string_append (home->above, homeless->str);
          g_string_truncate (homeless, 0);
        }
    }

  for (guint i = 0; i < to.lines->len; i++)
    {
      const Line *line = &g_array_index (to.lines, Line, i);

      g_string_append_printf (result, "%s%s%s%s\n", line->above->str, line->text,
                              line->beside != NULL ? "  " : "",
                              line->beside != NULL ? line->beside : "");
    }
  return g_string_free (g_string_append (result, homeless->str), FALSE);
}
