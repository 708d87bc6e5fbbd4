#include "report/hw-handouts.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file-write.h"
#include "lesson/hw-lesson-text.h"
#include "report/hw-worksheet.h"

#define LONGEST_NAME 100 /* bytes */

char *
hw_handouts_name (const char *text)
{
  g_autoptr (GRegex) unsafe = g_regex_new ("[^\\pL\\pM\\pN _.,'()-]|^[ .-]|[ .]$", 0, 0, NULL);
  char *name = g_regex_replace_literal (unsafe, text, -1, 0, "_", 0, NULL);
  g_autofree char *device =
      g_regex_match_simple ("^(con|prn|aux|nul|com\\d|lpt\\d)(\\.|$)", name, G_REGEX_CASELESS, 0)
          ? name
          : NULL;

  if (strlen (name) > LONGEST_NAME)
    *g_utf8_find_prev_char (name, name + LONGEST_NAME + 1) = '\0';
  return device != NULL ? g_strconcat ("_", device, NULL) : name;
}

/* One that is not @taken, in any letter case. */
static char *
name_student (const char *student, guint count, GHashTable *taken)
{
  const int digits = count < 100 ? 2 : count < 1000 ? 3 : 4;
  const gboolean is_number = student[strspn (student, G_CSET_DIGITS)] == '\0';
  g_autofree char *safe = hw_handouts_name (student);
  g_autofree char *stem =
      is_number
          ? g_strdup_printf ("student-%.*s%s", MAX (0, digits - (int) strlen (safe)), "000", safe)
          : g_strdup (safe);

  for (int number = 1;; number++)
    {
      g_autofree char *name =
                          number > 1 ? g_strdup_printf ("%s (%d)", stem, number) : g_strdup (stem),
                      *folded = g_utf8_casefold (name, -1);

      if (g_hash_table_add (taken, g_utf8_normalize (folded, -1, G_NORMALIZE_NFC)))
        return g_steal_pointer (&name);
    }
}

/* All files are made before the first is written. */
typedef struct
{
  const char *folder;
  GHashTable *files; /* from a path to its GBytes */
} Handouts;

/* Takes @bytes, and returns whether there are any. */
static gboolean
add (const Handouts *self, const char *stem, const char *extension, GBytes *bytes)
{
  g_autofree char *name = g_strjoin (".", stem, extension, NULL);

  if (bytes != NULL)
    g_hash_table_insert (self->files, g_build_filename (self->folder, name, NULL), bytes);
  return bytes != NULL;
}

static GBytes *
take_text (char *text)
{
  return g_bytes_new_take (text, strlen (text));
}

static gboolean
add_all (const Handouts *self, const GPtrArray *variants, HwJob *job, GError **error)
{
  const HwVariant *const *all = (const HwVariant *const *) variants->pdata;
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (HwTable) answers = hw_homework_tabulate (variants);
  HwJob part = hw_job_part (job);

  g_hash_table_add (taken, g_strdup ("key"));
  for (guint i = 0; i < variants->len; i++)
    {
      g_autofree char *name = name_student (all[i]->student, variants->len, taken);
      g_autoptr (GKeyFile) copy =
          hw_lesson_text_for_student (all[i]->lesson, all[i]->worked, all[i]->student);

      add (self, name, HW_LESSON_EXTENSION, take_text (g_key_file_to_data (copy, NULL, NULL)));
      if (!hw_job_report (job, 0.3 + 0.5 * i / variants->len, error)
          || !add (self, name, "pdf",
                   hw_worksheet_of_variants (all + i, 1, HW_PAPER_WORKSHEET, &part, error)))
        return FALSE;
    }
  add (self, "answers", "csv", take_text (hw_table_to_csv (answers, HW_CSV_PLAIN)));
  return add (self, "key", "pdf",
              hw_worksheet_of_variants (all, variants->len, HW_PAPER_KEY, &part, error));
}

gboolean
hw_handouts_write (const GPtrArray *variants, const char *folder, const char *const *inputs,
                   HwJob *job, GError **error)
{
  g_autoptr (GHashTable) files =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_bytes_unref);

  if (!add_all (&(Handouts){ folder, files }, variants, job, error))
    return FALSE;

  g_autofree const char **paths = (const char **) g_hash_table_get_keys_as_array (files, NULL);
  g_autofree char *shown = g_filename_display_name (folder);

  for (const char **path = paths; *path != NULL; path++)
    for (const char *const *input = inputs; *input != NULL; input++)
      if (!hw_file_check_spared (*path, *input, error))
        return FALSE;
  if (g_mkdir_with_parents (folder, 0777) != 0)
    {
      g_set_error (error, HW_ERROR, HW_ERROR_FAILED, _ ("cannot make the folder “%s”: %s"), shown,
                   g_strerror (errno));
      return FALSE;
    }
  for (const char **path = paths; *path != NULL; path++)
    if (!hw_file_write (*path, g_hash_table_lookup (files, *path), error))
      return FALSE;
  return TRUE;
}
