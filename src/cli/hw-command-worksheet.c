#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "cli/hw-command.h"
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
