#include "app/widgets/hw-table-view.h"

#include "app/widgets/hw-widgets.h"

struct _HwTableView
{
  GtkGrid parent_instance;

  guint n_columns, n_rows;
  GtkBox *header;    /* nullable; borrowed */
  GPtrArray *labels; /* row by row; borrowed */
};

G_DEFINE_FINAL_TYPE (HwTableView, hw_table_view, GTK_TYPE_GRID)

static void
hw_table_view_finalize (GObject *object)
{
  g_ptr_array_unref (HW_TABLE_VIEW (object)->labels);
  G_OBJECT_CLASS (hw_table_view_parent_class)->finalize (object);
}

static void
hw_table_view_class_init (HwTableViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = hw_table_view_finalize;
}

static void
hw_table_view_init (HwTableView *self)
{
  self->labels = g_ptr_array_new ();
  gtk_widget_add_css_class (GTK_WIDGET (self), "table-view");
}

static void
rebuild (HwTableView *self, guint n_columns, guint n_rows)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (self))) != NULL;)
    gtk_grid_remove (GTK_GRID (self), child);

  self->n_columns = n_columns;
  self->n_rows = n_rows;
  g_ptr_array_set_size (self->labels, 0);
  if (self->header != NULL)
    hw_box_clear (self->header);
  for (int row = 0; row <= (int) n_rows; row++)
    for (int column = 0; column < (int) n_columns; column++)
      {
        GtkWidget *label = hw_label_new ("", row == 0 ? "heading" : "numeric");

        g_object_set (label, "use-markup", TRUE, "hexpand", TRUE, "vexpand", TRUE, "yalign", 0.0,
                      "xalign", column == 0 ? 0.0 : 1.0, "justify",
                      column == 0 ? GTK_JUSTIFY_LEFT : GTK_JUSTIFY_RIGHT, NULL);
        hw_set_css_class (label, "first", column == 0);
        if (row == 0)
          g_object_set (label, "wrap", self->header == NULL, "max-width-chars", 20, NULL);
        g_ptr_array_add (self->labels, label);
        if (row == 0 && self->header != NULL)
          gtk_box_append (self->header, label);
        else
          gtk_grid_attach (GTK_GRID (self), label, column, row, 1, 1);
      }

  /* The labels keep the groups. */
  for (guint column = 0; self->header != NULL && column < n_columns; column++)
    {
      g_autoptr (GtkSizeGroup) group = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

      for (guint row = 0; row <= n_rows; row++)
        gtk_size_group_add_widget (group, self->labels->pdata[row * n_columns + column]);
    }
}

void
hw_table_view_show (HwTableView *self, const HwTable *table)
{
  const guint n_columns = hw_table_n_columns (table), n_rows = hw_table_n_rows (table);

  g_return_if_fail (n_columns > 0);

  if (n_columns != self->n_columns || n_rows != self->n_rows)
    rebuild (self, n_columns, n_rows);

  for (guint i = 0; i < self->labels->len; i++)
    {
      g_autofree char *text = i < n_columns
                                  ? g_strdup (hw_table_column_name (table, i))
                                  : hw_table_display (table, i / n_columns - 1, i % n_columns);

      hw_label_update (self->labels->pdata[i], text);
    }
}

void
hw_table_view_set_header (HwTableView *self, GtkBox *header)
{
  self->header = header;
  gtk_widget_add_css_class (GTK_WIDGET (header), "table-view");
}
