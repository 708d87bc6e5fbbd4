#include "app/widgets/hw-table-view.h"

#include "app/widgets/hw-widgets.h"

struct _HwTableView
{
  GtkGrid parent_instance;

  guint n_columns, n_rows;
};

G_DEFINE_FINAL_TYPE (HwTableView, hw_table_view, GTK_TYPE_GRID)

static void
hw_table_view_class_init (HwTableViewClass *class)
{
}

static void
hw_table_view_init (HwTableView *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "table-view");
}

static void
rebuild (HwTableView *self, guint n_columns, guint n_rows)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (self))) != NULL;)
    gtk_grid_remove (GTK_GRID (self), child);

  self->n_columns = n_columns;
  self->n_rows = n_rows;
  for (int row = 0; row <= (int) n_rows; row++)
    for (int column = 0; column < (int) n_columns; column++)
      {
        GtkWidget *label = hw_label_new ("", row == 0 ? "heading" : "numeric");

        g_object_set (label, "use-markup", TRUE, "hexpand", TRUE, "vexpand", TRUE, "yalign", 0.0,
                      "xalign", column == 0 ? 0.0 : 1.0, "justify",
                      column == 0 ? GTK_JUSTIFY_LEFT : GTK_JUSTIFY_RIGHT, NULL);
        hw_set_css_class (label, "first", column == 0);
        if (row == 0)
          g_object_set (label, "wrap", TRUE, "max-width-chars", 20, NULL);
        gtk_grid_attach (GTK_GRID (self), label, column, row, 1, 1);
      }
}

void
hw_table_view_show (HwTableView *self, const HwTable *table)
{
  const guint n_columns = hw_table_n_columns (table), n_rows = hw_table_n_rows (table);

  g_return_if_fail (n_columns > 0);

  if (n_columns != self->n_columns || n_rows != self->n_rows)
    rebuild (self, n_columns, n_rows);

  /* The labels are children in the order in which they were attached. */
  GtkWidget *label = gtk_widget_get_first_child (GTK_WIDGET (self));

  for (guint i = 0; label != NULL; i++, label = gtk_widget_get_next_sibling (label))
    {
      g_autofree char *text = i < n_columns
                                  ? g_strdup (hw_table_column_name (table, i))
                                  : hw_table_display (table, i / n_columns - 1, i % n_columns);

      hw_label_update (GTK_LABEL (label), text);
    }
}
