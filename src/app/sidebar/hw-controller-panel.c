#include "app/sidebar/hw-controller-panel.h"

#include <glib/gi18n.h>

#include "app/plots/hw-plot-view.h"
#include "app/sidebar/hw-slider.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-control.h"
#include "model/hw-model-edit.h"
#include "plot/hw-plot.h"
#include "scenario/hw-control-choice.h"
#include "scenario/hw-field-text.h"

static const HwParameter switch_parameters[] = { HW_PARAMETER_STARTUP_EACH, HW_PARAMETER_DRAIN,
                                                 HW_PARAMETER_BEHAVIOR };
static const char *const limit_keys[] = { "up-limit", "down-limit" };

struct _HwControllerPanel
{
  GtkBox parent_instance;

  GtkDropDown *kind, *metric;
  HwPlotView *diagram;
  GtkBox *timing, *pool, *details, *limits;
  GtkWidget *details_expander, *pin;
  GtkSwitch *switches[G_N_ELEMENTS (switch_parameters)];
  GtkEditable *limit_entries[G_N_ELEMENTS (limit_keys)];

  HwDocument *document;
  gboolean refreshing;
};

G_DEFINE_FINAL_TYPE (HwControllerPanel, hw_controller_panel, GTK_TYPE_BOX)

static void
show_limits (HwControllerPanel *self, const HwScenario *scenario)
{
  gtk_widget_set_visible (GTK_WIDGET (self->limits), scenario->model.policy.hpa.has_behavior);
  for (gsize i = 0; i < G_N_ELEMENTS (limit_keys); i++)
    {
      g_autofree char *text =
          hw_field_format (hw_field_find (hw_fields, limit_keys[i], NULL), scenario);

      if (!g_str_equal (text, gtk_editable_get_text (self->limit_entries[i])))
        gtk_editable_set_text (self->limit_entries[i], text);
    }
}

static void
refresh (HwControllerPanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const HwModel *model = &scenario->model;
  HwModel ideal;

  self->refreshing = TRUE;
  gtk_drop_down_set_selected (self->kind, model->policy.is_fixed ? HW_CONTROL_THRESHOLDS
                                                                 : hw_model_control (model));
  gtk_drop_down_set_selected (self->metric, (guint) model->policy.metric);
  gtk_widget_set_visible (GTK_WIDGET (self->metric),
                          hw_model_heeds (model, HW_PARAMETER_METRIC, 0));
  for (gsize i = 0; i < G_N_ELEMENTS (switch_parameters); i++)
    {
      gtk_switch_set_active (self->switches[i], hw_model_get (model, switch_parameters[i], 0) != 0);
      gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->switches[i])),
                              hw_model_heeds (model, switch_parameters[i], 0));
    }
  self->refreshing = FALSE;

  gtk_widget_set_visible (self->details_expander, hw_model_has_target (model));
  gtk_widget_set_visible (self->pin, hw_control_idealise (model, &ideal));
  gtk_widget_set_sensitive (self->pin, scenario->n_pins < HW_MAX_PINS);
  gtk_widget_set_visible (GTK_WIDGET (self->diagram), hw_model_counts_servers (model));
  if (!hw_model_counts_servers (model))
    return;

  const HwPlotSpec spec = hw_plot_spec (HW_PLOT_RATES);

  /* This one plot solves nothing. */
  g_autoptr (HwFigure) figure = hw_plot (&(HwPlotter){ .scenario = scenario }, &spec, NULL);

  hw_plot_view_set_figure (self->diagram, figure);
  show_limits (self, scenario);
}

static void
on_kind (HwControllerPanel *self)
{
  if (self->refreshing || self->document == NULL)
    return;

  HwScenario *scenario = hw_document_dup_scenario (self->document);

  hw_scenario_choose_control (scenario, (HwControl) gtk_drop_down_get_selected (self->kind));
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_metric (HwControllerPanel *self)
{
  if (!self->refreshing && self->document != NULL)
    hw_document_move (self->document, HW_PARAMETER_METRIC, 0,
                      gtk_drop_down_get_selected (self->metric), NULL);
}

static void
on_switched (HwControllerPanel *self, GParamSpec *property, GtkSwitch *control)
{
  for (gsize i = 0; i < G_N_ELEMENTS (switch_parameters) && !self->refreshing; i++)
    if (self->switches[i] == control)
      hw_document_move (self->document, switch_parameters[i], 0, gtk_switch_get_active (control),
                        NULL);
}

/* What is refused stays in its field, to be mended. */
static void
on_limits_typed (HwControllerPanel *self)
{
  g_autoptr (HwScenario) scenario = hw_document_dup_scenario (self->document);
  g_autoptr (GError) error = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (limit_keys) && error == NULL; i++)
    hw_field_parse (hw_field_find (hw_fields, limit_keys[i], NULL),
                    gtk_editable_get_text (self->limit_entries[i]), scenario, &error);
  if (error != NULL)
    hw_toast (GTK_WIDGET (self), "%s", error->message);
  else
    hw_document_commit (self->document, g_steal_pointer (&scenario), NULL);
}

static void
on_limits_left (HwControllerPanel *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self->limits)))
    on_limits_typed (self);
}

static void
on_pin (HwControllerPanel *self)
{
  g_autoptr (HwScenario) scenario = hw_document_dup_scenario (self->document);
  HwModel ideal;

  if (scenario->n_pins == HW_MAX_PINS || !hw_control_idealise (&scenario->model, &ideal))
    return;
  hw_scenario_add_pin (scenario, &ideal, _ ("Ideal controller"));
  hw_document_commit (self->document, g_steal_pointer (&scenario), NULL);
}

/* Puts @control into @box, beside the name of @field or below it. */
static gpointer
add_row (GtkBox *box, const HwField *field, GtkOrientation orientation, GtkWidget *control)
{
  GtkWidget *row = gtk_box_new (orientation, 4), *label = hw_label_new (_ (field->label), NULL);

  g_object_set (label, "hexpand", TRUE, "wrap", TRUE, "max-width-chars", 10, NULL);
  gtk_widget_set_tooltip_text (row, _ (field->help));
  gtk_widget_set_valign (control, GTK_ALIGN_CENTER);
  hw_set_accessible_name (control, _ (field->label));
  gtk_box_append (GTK_BOX (row), label);
  gtk_box_append (GTK_BOX (row), control);
  gtk_box_append (box, row);
  return control;
}

static void
hw_controller_panel_class_init (HwControllerPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_PLOT_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-controller-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwControllerPanel, kind);
  gtk_widget_class_bind_template_child (widget_class, HwControllerPanel, metric);
  gtk_widget_class_bind_template_child (widget_class, HwControllerPanel, diagram);
  gtk_widget_class_bind_template_child (widget_class, HwControllerPanel, timing);
  gtk_widget_class_bind_template_child (widget_class, HwControllerPanel, pool);
  gtk_widget_class_bind_template_child (widget_class, HwControllerPanel, details);
  gtk_widget_class_bind_template_child (widget_class, HwControllerPanel, limits);
  gtk_widget_class_bind_template_child (widget_class, HwControllerPanel, details_expander);
  gtk_widget_class_bind_template_child (widget_class, HwControllerPanel, pin);
  gtk_widget_class_bind_template_callback (widget_class, on_kind);
  gtk_widget_class_bind_template_callback (widget_class, on_metric);
  gtk_widget_class_bind_template_callback (widget_class, on_pin);
}

static void
hw_controller_panel_init (HwControllerPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (switch_parameters); i++)
    {
      self->switches[i] = add_row (
          switch_parameters[i] == HW_PARAMETER_BEHAVIOR ? self->details : self->pool,
          hw_field_of (switch_parameters[i], 0), GTK_ORIENTATION_HORIZONTAL, gtk_switch_new ());
      g_signal_connect_swapped (self->switches[i], "notify::active", G_CALLBACK (on_switched),
                                self);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (limit_keys); i++)
    {
      GtkEventController *focus = gtk_event_controller_focus_new ();

      self->limit_entries[i] = add_row (
          self->limits, hw_field_find (hw_fields, limit_keys[i], NULL), GTK_ORIENTATION_VERTICAL,
          g_object_new (GTK_TYPE_ENTRY, "width-chars", 8, "max-width-chars", 8, NULL));
      g_signal_connect_swapped (self->limit_entries[i], "activate", G_CALLBACK (on_limits_typed),
                                self);
      g_signal_connect_swapped (focus, "leave", G_CALLBACK (on_limits_left), self);
      gtk_widget_add_controller (GTK_WIDGET (self->limit_entries[i]), focus);
    }
}

void
hw_controller_panel_attach (HwControllerPanel *self, HwDocument *document)
{
  self->document = document;
  hw_slider_add_group (self->timing, HW_GROUP_CONTROLLER, document);
  hw_slider_add_group (self->details, HW_GROUP_BEHAVIOR, document);
  hw_slider_add_group (self->pool, HW_GROUP_KEDA, document);
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
