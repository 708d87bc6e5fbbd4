#include "lesson/hw-class-list.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "log/format/hw-log-file.h"

#define MOST_ROWS 200000
#define LONGEST_NAME 200
#define MOST_TITLES 20 /* lines above the headings */

static void
row_free (gpointer data)
{
  HwClassRow *row = data;

  g_strfreev (row->cells);
  g_free (row->student);
  g_free (row);
}

void
hw_class_list_free (HwClassList *self)
{
  g_free (self->name);
  g_strfreev (self->headings);
  g_ptr_array_unref (self->rows);
  g_free (self);
}

/* The first row near the top that has a heading for students; or else the very first, with no
 * @is_headed. Returns its number of cells. */
static int
find_first_row (HwRows *rows, char delimiter, guint64 *line, gboolean *is_headed)
{
  int first_width = 0;

  *line = 0;
  *is_headed = FALSE;
  hw_rows_restart (rows, delimiter);
  for (HwRow row; hw_rows_next (rows, &row, NULL) && row.line <= MOST_TITLES;)
    {
      first_width = first_width == 0 && row.n_cells > 0 ? row.n_places : first_width;
      for (int i = 0; i < row.n_cells; i++)
        *is_headed |= g_regex_match_simple ("^(student|(student |full |last |sur|nach)?name)$",
                                            row.cells[i], G_REGEX_CASELESS | G_REGEX_RAW, 0);
      if (*is_headed)
        {
          *line = row.line;
          return row.n_places;
        }
    }
  return first_width;
}

/* The one that shows headings, and then the one that gives that row most cells. */
static char
choose_delimiter (HwRows *rows)
{
  char best = ';';
  int most = 1;

  for (const char *trial = ";\t,"; *trial != '\0'; trial++)
    {
      guint64 line;
      gboolean is_headed;
      const int width = find_first_row (rows, *trial, &line, &is_headed),
                merit = width + is_headed * HW_MAX_CELLS;

      best = merit > most ? *trial : best;
      most = MAX (most, merit);
    }
  return best;
}

static gboolean
open_rows (HwLogFile *file, const char *path, GError **error)
{
  HwInput *input = hw_input_open (path, error);

  if (input == NULL)
    return FALSE;
  if (hw_file_has_extension (path, "xlsx") || hw_file_has_extension (path, "xls")
      || hw_file_has_extension (path, "ods"))
    return hw_log_file_open (file, input, "", NULL, error);
  file->rows = hw_rows_new (input, NULL);
  file->delimiter = choose_delimiter (file->rows);
  return TRUE;
}

/* Without the apostrophe that keeps a spreadsheet from taking it for a formula. */
static char *
read_cell (const char *cell)
{
  return hw_rows_decode (
      cell + (cell[0] == '\'' && cell[1] != '\0' && strchr ("=+-@", cell[1]) != NULL));
}

static gboolean
read_rows (HwClassList *self, const HwLogFile *file, GError **error)
{
  g_autoptr (GError) failure = NULL;
  int width = 0;
  guint64 first;

  find_first_row (file->rows, file->delimiter, &first, &(gboolean){ FALSE });
  hw_rows_restart (file->rows, file->delimiter);
  for (HwRow row; hw_rows_next (file->rows, &row, &failure);)
    {
      if (row.n_cells == 0 || row.line < first)
        continue;
      width = width > 0 ? width : MAX (row.n_cells, MIN (row.n_places, HW_MAX_CELLS));
      if (row.n_cells > width)
        return hw_refuse (error,
                          _ ("line %d has more cells than the first; a decimal comma needs quotes"),
                          (int) row.line);
      if (self->rows->len == MOST_ROWS)
        return hw_refuse (error, _ ("there may be up to %d rows"), MOST_ROWS);

      GStrv cells = g_new0 (char *, width + 1);

      for (int i = 0; i < width; i++)
        cells[i] = read_cell (hw_row_cell (&row, i));
      g_ptr_array_add (self->rows,
                       g_memdup2 (&(HwClassRow){ (int) row.line, cells }, sizeof (HwClassRow)));
    }
  return hw_error_pass (&failure, error)
         && (width > 0 || hw_refuse (error, _ ("the file is empty")));
}

int
hw_class_list_find (const HwClassList *self, const char *const *headings)
{
  for (const char *const *wanted = headings; *wanted != NULL; wanted++)
    for (int column = 0; self->headings[column] != NULL; column++)
      if (hw_name_equal (self->headings[column], *wanted))
        return column;
  return -1;
}

/* Returns whether the headings tell where they are. */
static gboolean
name_students (HwClassList *self)
{
  const int own =
      hw_class_list_find (self, (const char *[]){ "student", "student name", "full name", NULL });
  const int first = hw_class_list_find (
      self, (const char *[]){ "first name", "given name", "first", "vorname", NULL });
  const int last =
      hw_class_list_find (self, (const char *[]){ "last name", "surname", "family name", "last",
                                                  "nachname", "name", NULL });
  const int other =
      hw_class_list_find (self, (const char *[]){ "names", "students", "username", "student id",
                                                  "id", "email", "email address", NULL });
  const int column = own >= 0 ? own : last >= 0 ? last : MAX (first, other);

  for (guint i = 0; i < self->rows->len; i++)
    {
      HwClassRow *row = self->rows->pdata[i];

      row->student = own < 0 && first >= 0 && last >= 0
                         ? g_strstrip (g_strjoin (" ", row->cells[first], row->cells[last], NULL))
                         : g_strdup (row->cells[MAX (0, column)]);
    }
  return column >= 0;
}

HwClassList *
hw_class_list_load (const char *path, gboolean may_lack_headings, GError **error)
{
  g_autoptr (HwClassList) self = g_new (HwClassList, 1);
  g_auto (HwLogFile) file = { NULL };

  *self = (HwClassList){ hw_file_name (path), .rows = g_ptr_array_new_with_free_func (row_free) };
  if (!open_rows (&file, path, error) || !read_rows (self, &file, error))
    {
      if (error != NULL && strstr ((*error)->message, self->name) == NULL)
        g_prefix_error (error, "%s: ", self->name);
      return NULL;
    }
  self->headings = g_strdupv (((const HwClassRow *) self->rows->pdata[0])->cells);
  if (name_students (self) || !may_lack_headings)
    g_ptr_array_remove_index (self->rows, 0);
  return g_steal_pointer (&self);
}

GStrv
hw_roster_load (const char *path, GError **error)
{
  g_autoptr (HwClassList) list = hw_class_list_load (path, TRUE, error);
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GStrvBuilder) students = g_strv_builder_new ();

  if (list == NULL)
    return NULL;
  if (list->rows->len == 0 || list->rows->len > HW_MAX_STUDENTS)
    {
      hw_refuse (error, _ ("%s: a roster has 1 to %d students"), list->name, HW_MAX_STUDENTS);
      return NULL;
    }
  for (guint i = 0; i < list->rows->len; i++)
    {
      const HwClassRow *row = list->rows->pdata[i];
      const gboolean is_sound =
          row->student[0] != '\0' && g_utf8_strlen (row->student, -1) <= LONGEST_NAME;

      if (!is_sound)
        hw_refuse (error, _ ("%s:%d: a name has 1 to %d characters"), list->name, row->line,
                   LONGEST_NAME);
      else if (!g_hash_table_add (seen, hw_student_key (row->student, FALSE)))
        hw_refuse (error,
                   _ ("%s:%d: “%s” is there twice; give a column “student” that tells them apart"),
                   list->name, row->line, row->student);
      if (g_hash_table_size (seen) == i)
        return NULL;
      g_strv_builder_add (students, row->student);
    }
  return g_strv_builder_end (students);
}

GStrv
hw_roster_count (int count)
{
  GStrv students = g_new0 (char *, count + 1);

  for (int i = 0; i < count; i++)
    students[i] = g_strdup_printf ("%d", i + 1);
  return students;
}

static int
compare_words (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

char *
hw_student_key (const char *student, gboolean is_loose)
{
  g_autofree char *folded = g_utf8_casefold (student, -1),
                  *normal = g_utf8_normalize (folded, -1, G_NORMALIZE_NFKD);
  g_autoptr (GRegex) marks = g_regex_new ("[\\pM'’`.]", 0, 0, NULL);
  g_autofree char *plain =
      is_loose ? g_regex_replace_literal (marks, normal, -1, 0, "", 0, NULL) : g_strdup (normal);
  g_autoptr (GRegex) numbered = g_regex_new ("^(?:student[ -]*)?0*(\\d+)(?:\\.0)?$", 0, 0, NULL);
  g_autofree char *bare = g_regex_replace (numbered, g_strstrip (plain), -1, 0, "\\1", 0, NULL);
  g_auto (GStrv) words = g_regex_split_simple (is_loose ? "[\\s,-]+" : "\\s+", bare, 0, 0);

  if (is_loose)
    qsort (words, g_strv_length (words), sizeof (char *), compare_words);
  return g_strjoinv (" ", words);
}

char *
hw_student_name (const char *student)
{
  return student[strspn (student, G_CSET_DIGITS)] == '\0'
             ? g_strdup_printf (_ ("Student %s"), student)
             : g_strdup (student);
}
