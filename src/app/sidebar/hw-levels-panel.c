#include "app/sidebar/hw-levels-panel.h"

#include <glib/gi18n.h>

#include "app/plots/hw-plot-view.h"
#include "app/sidebar/hw-slider.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-model-edit.h"
#include "model/hw-model-text.h"
#include "plot/hw-plot.h"

struct _HwLevelsPanel
{
  GtkBox parent_instance;

  HwPlotView *diagram;
  GtkBox *levels;
  GtkDropDown *control;
  GtkStringList *choices;
  GtkWidget *add;
  GtkWidget *remove;

  HwDocument *document;
  gboolean refreshing;
  int n_shown; /* levels that have sliders, here or above */
};

G_DEFINE_FINAL_TYPE (HwLevelsPanel, hw_levels_panel, GTK_TYPE_BOX)

static GtkWidget *
make_level (HwDocument *document, int level)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 2));

  gtk_box_append (box, hw_swatch_label_new (hw_level_name (NULL, level), HW_INK_CATEGORY + level));
  gtk_widget_add_css_class (gtk_widget_get_first_child (GTK_WIDGET (box)), "heading");
  gtk_box_append (box, hw_slider_new (document, HW_PARAMETER_RHO, level));
  gtk_box_append (box, hw_slider_new (document, HW_PARAMETER_UPPER, level - 1));
  gtk_box_append (box, hw_slider_new (document, HW_PARAMETER_LOWER, level - 1));
  gtk_box_append (box, hw_slider_new (document, HW_PARAMETER_SERVERS, level));
  return GTK_WIDGET (box);
}

/* The first choice is the thresholds, and one for each level follows. */
static void
show_control (HwLevelsPanel *self, const HwModel *model)
{
  int count = (int) g_list_model_get_n_items (G_LIST_MODEL (self->choices)) - 1;

  self->refreshing = TRUE;
  for (; count > model->pool.n_levels; count--)
    gtk_string_list_remove (self->choices, (guint) count);
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      const HwModel fixed = hw_model_fixed_at (model, m);
      g_autofree char *name = hw_describe_policy (&fixed);

      if (m >= count || !g_str_equal (name, gtk_string_list_get_string (self->choices, m + 1)))
        gtk_string_list_splice (self->choices, m + 1, m < count, (const char *[]){ name, NULL });
    }
  gtk_drop_down_set_selected (self->control,
                              (guint) (hw_model_get (model, HW_PARAMETER_FIXED, 0) + 1));
  self->refreshing = FALSE;
}

static void
refresh (HwLevelsPanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const int n_levels = scenario->model.pool.n_levels;
  const HwPlotSpec spec = hw_plot_spec (HW_PLOT_RATES);

  if (hw_model_counts_servers (&scenario->model))
    return;

  /* This one plot solves nothing. */
  g_autoptr (HwFigure) figure = hw_plot (&(HwPlotter){ .scenario = scenario }, &spec, NULL);

  hw_plot_view_set_figure (self->diagram, figure);
  for (; self->n_shown > n_levels; self->n_shown--)
    gtk_box_remove (self->levels, gtk_widget_get_last_child (GTK_WIDGET (self->levels)));
  for (; self->n_shown < n_levels; self->n_shown++)
    gtk_box_append (self->levels, make_level (self->document, self->n_shown));
  int level = 2;

  for (GtkWidget *box = gtk_widget_get_first_child (GTK_WIDGET (self->levels)); box != NULL;
       box = gtk_widget_get_next_sibling (box))
    {
      GtkWidget *heading = gtk_widget_get_last_child (gtk_widget_get_first_child (box));

      hw_label_update (GTK_LABEL (heading), hw_level_name (&scenario->model, level));
      gtk_widget_set_visible (box, hw_model_uses (&scenario->model, level++));
    }
  gtk_widget_set_visible (GTK_WIDGET (self->diagram), !scenario->model.policy.is_fixed);
  show_control (self, &scenario->model);
  gtk_widget_set_sensitive (self->add, n_levels < HW_MAX_LEVELS);
  gtk_widget_set_sensitive (self->remove, n_levels > 2);
}

static void
on_control (HwLevelsPanel *self)
{
  if (self->refreshing || self->document == NULL)
    return;

  const HwModel before = hw_document_get (self->document)->model;

  hw_document_move (self->document, HW_PARAMETER_FIXED, 0,
                    gtk_drop_down_get_selected (self->control) - 1.0, NULL);
  hw_toast_if_rescued (GTK_WIDGET (self), &before, &hw_document_get (self->document)->model);
}

static void
on_add (HwLevelsPanel *self)
{
  HwModel model = hw_document_get (self->document)->model;

  hw_model_add_level (&model);
  hw_document_set_model (self->document, &model, NULL);
}

static void
on_remove (HwLevelsPanel *self)
{
  const HwModel before = hw_document_get (self->document)->model;
  HwModel model = before;

  hw_model_remove_level (&model);
  hw_document_set_model (self->document, &model, NULL);
  hw_toast_if_rescued (GTK_WIDGET (self), &before, &model);
}

static void
hw_levels_panel_class_init (HwLevelsPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_PLOT_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-levels-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwLevelsPanel, diagram);
  gtk_widget_class_bind_template_child (widget_class, HwLevelsPanel, levels);
  gtk_widget_class_bind_template_child (widget_class, HwLevelsPanel, add);
  gtk_widget_class_bind_template_child (widget_class, HwLevelsPanel, remove);
  gtk_widget_class_bind_template_child (widget_class, HwLevelsPanel, control);
  gtk_widget_class_bind_template_child (widget_class, HwLevelsPanel, choices);
  gtk_widget_class_bind_template_callback (widget_class, on_control);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
  gtk_widget_class_bind_template_callback (widget_class, on_remove);
}

static void
hw_levels_panel_init (HwLevelsPanel *self)
{
  self->n_shown = 2;
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
hw_levels_panel_attach (HwLevelsPanel *self, HwDocument *document)
{
  self->document = document;
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
