/* "worksheet" and "homework", which put a lesson on paper. */

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "cli/hw-command.h"
#include "lesson/hw-class-list.h"
#include "report/hw-handouts.h"
#include "report/hw-moodle.h"
#include "report/hw-worksheet.h"
#include "scenario/hw-options.h"

/* A number stands for one of the lessons that are built in. */
static HwLesson *
find_lesson (const char *name, GError **error)
{
  if (name[strspn (name, G_CSET_DIGITS)] != '\0')
    return hw_lesson_load (name, error);

  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();
  double number;

  return hw_number_parse (name, (HwRange){ 1, lessons->len, HW_NUMBER_WHOLE }, &number, error)
             ? hw_lesson_ref (lessons->pdata[(guint) number - 1])
             : NULL;
}

gboolean
hw_command_worksheet (HwCommand *command, GError **error)
{
  g_autofree char *output = NULL, *name = NULL;
  gboolean key = FALSE;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output, _ ("The PDF file to write"), "FILE" },
    { "key", 0, 0, G_OPTION_ARG_NONE, &key, _ ("Write the answer key instead"), NULL },
    G_OPTION_ENTRY_NULL,
  };

  if (!hw_command_parse_options (command, entries, error)
      || !hw_options_find_file (command->arguments, &name, error))
    return FALSE;
  if (name == NULL || output == NULL || !hw_file_has_extension (output, "pdf"))
    return hw_refuse (error, _ ("%s is required"),
                      name == NULL ? _ ("a lesson’s file or number") : "-o FILE.pdf");

  g_autoptr (HwLesson) lesson = find_lesson (name, error);
  g_autoptr (GBytes) bytes = lesson != NULL
                                 ? hw_worksheet (lesson, key ? HW_PAPER_KEY : HW_PAPER_WORKSHEET,
                                                 NULL, &command->job, error)
                                 : NULL;
  g_autofree char *path = hw_file_path_for_argument (output);

  return bytes != NULL && hw_file_check_spared (path, name, error)
         && hw_file_write (path, bytes, error);
}

/* Exactly one of @count and @roster is given. */
static GStrv
list_students (const char *count, const char *roster, GError **error)
{
  double number = 0;

  if (count != NULL && roster != NULL)
    hw_refuse (error, _ ("give either %s or %s, not both"), "--students", "--roster");
  else if (roster != NULL)
    return hw_roster_load (roster, error);
  else if (count == NULL)
    hw_refuse (error, _ ("%s is required"), "--students N | --roster FILE.csv");
  else if (hw_command_number ("--students", count, (HwRange){ 1, HW_MAX_STUDENTS, HW_NUMBER_WHOLE },
                              &number, error))
    return hw_roster_count ((int) number);
  return NULL;
}

static gboolean
write_bank (const GPtrArray *variants, const char *path, const char *const *inputs, HwJob *job,
            GError **error)
{
  g_autofree char *xml = hw_moodle_bank (variants, job, error);

  return xml != NULL && hw_file_check_spared (path, inputs[0], error)
         && hw_file_check_spared (path, inputs[1], error) && hw_file_write_text (path, xml, error);
}

gboolean
hw_command_homework (HwCommand *command, GError **error)
{
  static const char *const formats[] = { "pdf", "moodle", NULL };
  g_autofree char *output = NULL, *name = NULL, *count = NULL, *roster = NULL, *seed_text = NULL,
                  *format = NULL;
  double seed = 1;
  const GOptionEntry entries[] = {
    { "students", 0, 0, G_OPTION_ARG_STRING, &count, _ ("Make so many variants"), "N" },
    { "roster", 0, 0, G_OPTION_ARG_FILENAME, &roster,
      _ ("Make one for each name in this spreadsheet"), "FILE" },
    { "seed", 0, 0, G_OPTION_ARG_STRING, &seed_text,
      _ ("The same seed gives the same variants (default: 1)"), "S" },
    { "format", 0, 0, G_OPTION_ARG_STRING, &format, _ ("A folder of papers, or a question bank"),
      "pdf|moodle" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
      _ ("The folder, or the .xml file of a question bank"), "FILE" },
    G_OPTION_ENTRY_NULL,
  };

  if (!hw_command_parse_options (command, entries, error)
      || !hw_options_find_file (command->arguments, &name, error)
      || !hw_command_number ("--seed", seed_text, hw_seed_range, &seed, error))
    return FALSE;
  if (name == NULL || output == NULL)
    return hw_refuse (error, _ ("%s is required"),
                      name == NULL ? _ ("a lesson’s file or number") : "-o");

  const int is_bank = format != NULL ? hw_name_find (format, formats, error)
                                     : hw_file_has_extension (output, "xml");
  g_auto (GStrv) students = is_bank >= 0 ? list_students (count, roster, error) : NULL;
  g_autoptr (HwLesson) lesson = students != NULL ? find_lesson (name, error) : NULL;
  g_autoptr (GPtrArray) variants = lesson != NULL
                                       ? hw_homework_draw (lesson, (const char *const *) students,
                                                           (guint32) seed, &command->job, error)
                                       : NULL;
  g_autofree char *path = hw_file_path_for_argument (output);

  return variants != NULL
         && (is_bank ? write_bank : hw_handouts_write) (
             variants, path, (const char *[]){ name, roster, NULL }, &command->job, error);
}
