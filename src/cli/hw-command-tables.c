#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-latex.h"
#include "cli/hw-command.h"
#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "study/hw-paper.h"

/* One half of a table, laid out as in the paper. */
static void
print_grid (const HwCommand *command, const HwPaperTables *tables, int number, int loads)
{
  const HwModel corner = hw_paper_model (loads, 0, 0);
  g_autofree char *title = hw_paper_table_title (number);
  g_autofree char *caption = g_strdup_printf (
      "%s (ρn = %g, ρh = %g)", title, hw_model_load (&corner, 0), hw_model_load (&corner, 1));
  g_autoptr (HwTable) table = hw_table_new ("u \\ l", NULL);

  for (int column = 0; column < HW_PAPER_N_LOWERS; column++)
    {
      g_autofree char *name =
          g_strdup_printf ("%d", hw_paper_model (loads, 0, column).policy.lower[0]);

      hw_table_add_column (table, name);
    }
  for (int row = 0; row < HW_PAPER_N_UPPERS; row++)
    {
      hw_table_add_number (table, hw_paper_model (loads, row, 0).policy.upper[0]);
      for (int column = 0; column < HW_PAPER_N_LOWERS; column++)
        {
          g_autofree char *text =
              hw_paper_format (number, tables->values[number][loads][row][column]);

          hw_table_add_text (table, text);
        }
    }

  g_autofree char *text = command->output == HW_OUTPUT_LATEX
                              ? hw_table_to_latex (table, caption, 'r')
                              : hw_table_to_text (table);

  if (command->output == HW_OUTPUT_TEXT)
    g_print ("%s\n", caption);
  g_print ("%s\n", text);
}

/* The same half, a cell to a row. */
static void
list_cells (const HwPaperTables *tables, int number, int loads, HwTable *list, JsonArray *cells)
{
  const char *key = hw_measure_key (hw_paper_measure (number));

  for (int row = 0; row < HW_PAPER_N_UPPERS; row++)
    for (int column = 0; column < HW_PAPER_N_LOWERS; column++)
      {
        const HwModel model = hw_paper_model (loads, row, column);
        const double value = tables->values[number][loads][row][column];

        if (isnan (value))
          continue;

        const double numbers[] = { hw_model_load (&model, 0), hw_model_load (&model, 1),
                                   model.policy.upper[0], model.policy.lower[0], value };
        JsonObject *cell = hw_json_append_object (cells);

        json_object_set_int_member (cell, "table", number + 1);
        json_object_set_string_member (cell, "measure", key);
        hw_table_add_number (list, number + 1);
        hw_table_add_text (list, key);
        for (guint i = 0; i < G_N_ELEMENTS (numbers); i++)
          {
            hw_table_add_number (list, numbers[i]);
            hw_json_set_number (cell, hw_table_column_name (list, 2 + i), numbers[i]);
          }
      }
}

gboolean
hw_command_tables (HwCommand *command, GError **error)
{
  if (!hw_command_parse (command, HW_TAKES_FORMAT | HW_TAKES_LATEX, NULL, error))
    return FALSE;

  g_autofree HwPaperTables *tables = hw_paper_compute ();
  g_autoptr (HwTable) list =
      hw_table_new ("table", "measure", "rho_n", "rho_h", "upper", "lower", "value", NULL);
  g_autoptr (JsonObject) root = hw_json_new (NULL);

  hw_progress_stop ();
  for (int number = 0; number < HW_PAPER_N_TABLES; number++)
    for (int loads = 0; loads < HW_PAPER_N_LOADS; loads++)
      if (command->output == HW_OUTPUT_TEXT || command->output == HW_OUTPUT_LATEX)
        print_grid (command, tables, number, loads);
      else
        list_cells (tables, number, loads, list, hw_json_array (root, "cells"));

  if (command->output == HW_OUTPUT_JSON)
    hw_json_print (root);
  else if (command->output == HW_OUTPUT_CSV)
    hw_command_print_table (command, list);
  return TRUE;
}
