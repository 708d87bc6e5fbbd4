#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "cli/hw-command.h"
#include "cli/hw-progress.h"
#include "lesson/hw-marks.h"

gboolean
hw_command_mark (HwCommand *command, GError **error)
{
  static const char *const formats[] = { "csv", "text", NULL };
  g_autofree char *format = NULL;
  gboolean has_details = FALSE;
  const GOptionEntry entries[] = {
    { "format", 0, 0, G_OPTION_ARG_STRING, &format, _ ("For a spreadsheet, or to read"),
      "csv|text" },
    { "details", 0, 0, G_OPTION_ARG_NONE, &has_details, _ ("Print each response beside its answer"),
      NULL },
    G_OPTION_ENTRY_NULL,
  };

  if (!hw_command_parse_options (command, entries, error))
    return FALSE;
  if (g_strv_length (command->arguments) < 3)
    return hw_refuse (error, _ ("%s is required"), _ ("ANSWERS RESPONSES…"));

  const int is_text = format != NULL ? hw_name_find (format, formats, error) : FALSE;
  g_autoptr (HwMarks) marks = is_text >= 0 ? hw_marks_new (command->arguments[1], error) : NULL;
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);

  if (marks == NULL)
    return FALSE;
  for (char **responses = command->arguments + 2; *responses != NULL; responses++)
    if (!hw_marks_add (marks, *responses, error))
      return FALSE;

  g_autoptr (HwTable) scores = hw_marks_tabulate (marks, notes),
                      details = has_details ? hw_marks_list (marks) : NULL;

  for (guint i = 0; i < notes->len; i++)
    hw_note ("%s", (const char *) notes->pdata[i]);
  command->output = is_text ? HW_OUTPUT_TEXT : HW_OUTPUT_CSV;
  hw_command_print_table (command, has_details ? details : scores);
  return TRUE;
}
