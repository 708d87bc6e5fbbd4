#include "app/pages/hw-plan-table.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-widgets.h"
#include "plan/hw-platform.h"

#define N_ROWS (HW_N_PLAN_KINDS + 2) /* with the headings, and the present policy */
#define N_COLUMNS 7
#define LONGEST_HEADINGS 85 /* characters that fit into a small window */

struct _HwPlanTable
{
  GtkBox parent_instance;

  GtkWidget *rows[N_ROWS];
  GtkWidget *cells[N_ROWS][N_COLUMNS];
};

G_DEFINE_FINAL_TYPE (HwPlanTable, hw_plan_table, GTK_TYPE_BOX)

static guint chosen_signal;

static void
on_clicked (HwPlanTable *self, GtkWidget *button)
{
  for (int row = 1; row < N_ROWS; row++)
    if (self->rows[row] == button)
      g_signal_emit (self, chosen_signal, 0, row - 1);
}

static void
hw_plan_table_class_init (HwPlanTableClass *class)
{
  chosen_signal = g_signal_new ("chosen", HW_TYPE_PLAN_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_INT);
}

static void
add_row (HwPlanTable *self, int row)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);

  for (int column = 0; column < N_COLUMNS; column++)
    {
      self->cells[row][column] = hw_label_new ("", row == 0 ? "caption-heading" : "numeric");
      g_object_set (self->cells[row][column], "hexpand", TRUE, "xalign", column == 0 ? 0.0 : 1.0,
                    "justify", GTK_JUSTIFY_RIGHT, NULL);
      gtk_box_append (GTK_BOX (line), self->cells[row][column]);
    }
  self->rows[row] =
      row == 0 ? line
               : g_object_new (GTK_TYPE_BUTTON, "child", line, "has-frame", FALSE, "tooltip-text",
                               _ ("Show this policy, and put it into the sliders"), NULL);
  if (row > 0)
    g_signal_connect_swapped (self->rows[row], "clicked", G_CALLBACK (on_clicked), self);
  gtk_box_append (GTK_BOX (self), self->rows[row]);
}

static void
hw_plan_table_init (HwPlanTable *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "plan-table");
  for (int row = 0; row < N_ROWS; row++)
    add_row (self, row);

  /* The labels keep the groups. */
  for (int column = 0; column < N_COLUMNS; column++)
    {
      g_autoptr (GtkSizeGroup) group = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

      for (int row = 0; row < N_ROWS; row++)
        gtk_size_group_add_widget (group, self->cells[row][column]);
    }
}

/* Labels that wrap by themselves would take the rows out of line. */
static gboolean
needs_two_lines (const HwTable *table)
{
  glong length = 0;

  for (guint column = 0; column < hw_table_n_columns (table); column++)
    length += g_utf8_strlen (hw_table_column_name (table, column), -1);
  return length > LONGEST_HEADINGS;
}

void
hw_plan_table_show (HwPlanTable *self, const HwTable *table, int chosen)
{
  for (guint row = 0; row < N_ROWS; row++)
    {
      g_autoptr (GString) name = g_string_new (NULL);

      gtk_widget_set_visible (self->rows[row], row <= hw_table_n_rows (table));
      hw_set_css_class (self->rows[row], "current", (int) row == chosen + 1);
      for (guint column = 0; column < N_COLUMNS; column++)
        {
          const gboolean exists =
              row <= hw_table_n_rows (table) && column < hw_table_n_columns (table);
          const char *heading = exists ? hw_table_column_name (table, column) : "";
          g_autofree char *text =
              exists && row > 0 ? hw_table_display (table, row - 1, column) : g_strdup (heading);
          char *space = row == 0 && needs_two_lines (table) ? strchr (text, ' ') : NULL;

          if (space != NULL)
            *space = '\n';
          hw_label_update (GTK_LABEL (self->cells[row][column]), text);
          gtk_widget_set_visible (self->cells[row][column], exists);
          if (exists)
            g_string_append_printf (name, "%s %s. ", heading, text);
        }
      if (row > 0 && name->len > 0)
        hw_set_accessible_name (self->rows[row], name->str);
    }
}
