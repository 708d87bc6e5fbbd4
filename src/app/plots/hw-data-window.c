#include "app/plots/hw-data-window.h"

#include "app/document/hw-cache-workspace.h"
#include "app/widgets/hw-row-list.h"
#include "app/widgets/hw-widgets.h"

struct _HwDataWindow
{
  AdwWindow parent_instance;

  GtkLabel *summary;
  GtkColumnView *columns;

  HwRunner *runner;
  HwTable *table;
};

G_DEFINE_FINAL_TYPE (HwDataWindow, hw_data_window, ADW_TYPE_WINDOW)

static void
bind_cell (HwDataWindow *self, GtkListItem *item, GObject *factory)
{
  const guint column = GPOINTER_TO_UINT (g_object_get_data (factory, "hw-column"));
  g_autofree char *text = hw_table_display (self->table, gtk_list_item_get_position (item), column);

  gtk_list_item_set_child (item, hw_label_new (text, NULL));
}

static gpointer
work (gpointer source, gpointer cache, HwJob *job, GError **error)
{
  const HwPlotter plotter = { ((const HwPlotSource *) source)->scenario, cache, HW_CURVE_POINTS,
                              TRUE, job };

  return hw_plot_source_build (source, 0, &plotter, error);
}

static void
deliver (gpointer owner, gpointer result, const GError *error)
{
  HwDataWindow *self = owner;
  const HwFigure *figure = result;

  gtk_label_set_label (self->summary, error != NULL ? error->message : figure->summary);
  if (error != NULL)
    return;

  g_autoptr (GtkSingleSelection) selection =
      gtk_single_selection_new (hw_row_list_new (hw_table_n_rows (figure->table)));

  self->table = hw_table_ref (figure->table);
  gtk_window_set_title (GTK_WINDOW (self), figure->title);
  for (guint i = 0; i < hw_table_n_columns (self->table); i++)
    {
      GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
      g_autoptr (GtkColumnViewColumn) column =
          gtk_column_view_column_new (hw_table_column_name (self->table, i), factory);

      g_object_set_data (G_OBJECT (factory), "hw-column", GUINT_TO_POINTER (i));
      g_signal_connect_swapped (factory, "bind", G_CALLBACK (bind_cell), self);
      gtk_column_view_column_set_expand (column, TRUE);
      gtk_column_view_append_column (self->columns, column);
    }

  gtk_column_view_set_model (self->columns, GTK_SELECTION_MODEL (selection));
}

static void
on_status (HwDataWindow *self)
{
  g_autofree char *wait = hw_runner_describe_wait (self->runner);

  if (wait != NULL)
    hw_label_update (self->summary, wait);
}

static void
hw_data_window_dispose (GObject *object)
{
  HwDataWindow *self = HW_DATA_WINDOW (object);

  hw_runner_dismiss (&self->runner);
  G_OBJECT_CLASS (hw_data_window_parent_class)->dispose (object);
  g_clear_pointer (&self->table, hw_table_unref);
}

static void
hw_data_window_class_init (HwDataWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_data_window_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("plots/hw-data-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwDataWindow, summary);
  gtk_widget_class_bind_template_child (widget_class, HwDataWindow, columns);
}

static void
hw_data_window_init (HwDataWindow *self)
{
  static const HwWork tabulating = { work, deliver, (GDestroyNotify) hw_plot_source_free,
                                     (GDestroyNotify) hw_figure_unref,
                                     .workspace = &hw_cache_workspace };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->runner = hw_runner_new (&tabulating, self);
  g_signal_connect_swapped (self->runner, "status", G_CALLBACK (on_status), self);
}

void
hw_data_window_show (GtkWidget *parent, HwPlotSource *source)
{
  HwDataWindow *self =
      g_object_new (HW_TYPE_DATA_WINDOW, "transient-for", gtk_widget_get_root (parent), NULL);

  hw_runner_submit (self->runner, source);
  gtk_window_present (GTK_WINDOW (self));
}
