/* The promise to scripts: whatever a release printed is still printed, in the same place.
 * JSON may gain keys, and CSV may gain rows, or columns at the end. */

#include <math.h>

#include "support.h"

#define RECORD "tests/data/release-1.0/"

/* Rows that were wrong, and what they are now. */
static const char *const corrections[][2] = {
  /* A loss that the run never saw had an interval of width 0. */
  { "p_loss,0,0,0,2.8537396812718275e-07", "p_loss,0,,,2.8537396812718275e-07" },
};

/* Processors round differently, so numbers agree as closely as the manual promises. */
static gboolean
cells_agree (const char *actual, const char *recorded)
{
  g_autofree char *first = g_strdelimit (g_strdup (actual), ",", '.');
  g_autofree char *second = g_strdelimit (g_strdup (recorded), ",", '.');
  char *end, *recorded_end;
  const double value = g_ascii_strtod (first, &end);
  const double expected = g_ascii_strtod (second, &recorded_end);

  return g_str_equal (actual, recorded)
         || (end > first && *end == '\0' && recorded_end > second && *recorded_end == '\0'
             && isfinite (expected) && fabs (value - expected) <= 1e-7 + 1e-6 * fabs (expected));
}

static gboolean
rows_agree (const char *actual, const char *recorded, const char *separator)
{
  g_auto (GStrv) cells = g_strsplit (actual, separator, -1);
  g_auto (GStrv) expected = g_strsplit (recorded, separator, -1);

  for (int i = 0; expected[i] != NULL; i++)
    if (cells[i] == NULL || !cells_agree (cells[i], expected[i]))
      return FALSE;
  return TRUE;
}

static void
check_csv (const char *actual, const char *recorded, const char *separator)
{
  g_auto (GStrv) rows = g_strsplit (actual, "\n", -1);
  g_autoptr (GString) corrected = g_string_new (recorded);

  for (gsize i = 0; i < G_N_ELEMENTS (corrections); i++)
    g_string_replace (corrected, corrections[i][0], corrections[i][1], 0);

  g_auto (GStrv) expected = g_strsplit (corrected->str, "\n", -1);
  char **row = rows;

  g_assert_true (rows_agree (rows[0], expected[0], separator));
  for (char **wanted = expected; **wanted != '\0'; wanted++, row++)
    {
      while (*row != NULL && !rows_agree (*row, *wanted, separator))
        row++;
      if (*row == NULL)
        g_error ("the row “%s” is gone", *wanted);
    }
}

static void
test_command (gconstpointer line)
{
  g_auto (GStrv) parts = g_strsplit (line, " ", 2);
  g_autofree char *folder = source_path (RECORD);
  g_autofree char *path = g_build_filename (folder, parts[0], NULL);
  g_autofree char *recorded = read_file (path);
  g_autofree char *script =
      g_strdup_printf ("out=$PWD/out.csv && cd '%s' && highwater-cli %s %s", folder, parts[1],
                       g_str_has_suffix (parts[1], " -o") ? "\"$out\" && cat \"$out\"" : "");
  g_autofree char *notes = NULL;
  g_autofree char *output = run_script (script, 0, &notes);

  if (g_str_has_suffix (parts[0], ".csv"))
    {
      check_csv (output, recorded, strstr (parts[1], "--semicolon") != NULL ? ";" : ",");
      return;
    }

  g_autoptr (JsonNode) actual = json_from_string (output, NULL);
  g_autoptr (JsonNode) expected = json_from_string (recorded, NULL);

  assert_json_holds (actual, expected);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);

  g_autofree char *commands = read_source (RECORD "commands");
  g_auto (GStrv) lines = g_strsplit (commands, "\n", -1);

  for (char **line = lines; **line != '\0'; line++)
    if (**line != '#')
      {
        g_autofree char *path =
            g_strdup_printf ("/release/%.*s", (int) strcspn (*line, " "), *line);

        g_test_add_data_func (path, *line, test_command);
      }
  return g_test_run ();
}
