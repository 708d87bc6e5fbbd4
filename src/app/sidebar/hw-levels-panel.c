#include "app/sidebar/hw-levels-panel.h"

#include "app/plots/hw-plot-view.h"
#include "app/sidebar/hw-slider.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-model-edit.h"
#include "plot/hw-plot.h"

struct _HwLevelsPanel
{
  GtkBox parent_instance;

  HwPlotView *diagram;
  GtkBox *levels;
  GtkWidget *add;
  GtkWidget *remove;

  HwDocument *document;
  int n_shown; /* levels that have sliders, here or above */
};

G_DEFINE_FINAL_TYPE (HwLevelsPanel, hw_levels_panel, GTK_TYPE_BOX)

static GtkWidget *
make_level (HwDocument *document, int level)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 2));

  gtk_box_append (box, hw_swatch_label_new (hw_level_name (level), HW_INK_CATEGORY + level));
  gtk_widget_add_css_class (gtk_widget_get_first_child (GTK_WIDGET (box)), "heading");
  gtk_box_append (box, hw_slider_new (document, HW_PART_RHO, level));
  gtk_box_append (box, hw_slider_new (document, HW_PART_UPPER, level - 1));
  gtk_box_append (box, hw_slider_new (document, HW_PART_LOWER, level - 1));
  return GTK_WIDGET (box);
}

static void
refresh (HwLevelsPanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const int n_levels = scenario->model.n_levels;
  const HwPlotSpec spec = hw_plot_spec (HW_PLOT_RATES);

  /* This one plot solves nothing. */
  g_autoptr (HwFigure) figure = hw_plot (&(HwPlotter){ .scenario = scenario }, &spec, NULL);

  hw_plot_view_set_figure (self->diagram, figure);
  for (; self->n_shown > n_levels; self->n_shown--)
    gtk_box_remove (self->levels, gtk_widget_get_last_child (GTK_WIDGET (self->levels)));
  for (; self->n_shown < n_levels; self->n_shown++)
    gtk_box_append (self->levels, make_level (self->document, self->n_shown));
  gtk_widget_set_sensitive (self->add, n_levels < HW_MAX_LEVELS);
  gtk_widget_set_sensitive (self->remove, n_levels > 2);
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
