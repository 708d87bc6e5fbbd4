#include "app/sidebar/hw-traffic-panel.h"

#include <glib/gi18n.h>

#include "app/sidebar/hw-slider.h"
#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-text.h"
#include "model/hw-model-edit.h"
#include "model/hw-model-text.h"
#include "scenario/hw-field-text.h"

struct _HwTrafficPanel
{
  GtkBox parent_instance;

  HwNumberEntry *lambda;
  GtkEditable *unit;
  GtkBox *servers;
  GtkSwitch *identical;
  GtkWidget *shape;

  HwDocument *document;
};

G_DEFINE_FINAL_TYPE (HwTrafficPanel, hw_traffic_panel, GTK_TYPE_BOX)

static void
refresh (HwTrafficPanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  HwRange range = { 0 };

  hw_model_reach (&scenario->model, HW_PARAMETER_LAMBDA, 0, &range.least, &range.most);
  /* A backlog can drain without any arrivals. */
  range.least = scenario->traffic.backlog.is_set || !hw_model_has_arrivals (&scenario->model)
                    ? 0
                    : range.least;
  hw_number_entry_set_range (self->lambda, range);
  hw_number_entry_set_reason (self->lambda,
                              hw_describe_limit (&scenario->model, HW_PARAMETER_LAMBDA, 0));
  hw_number_entry_set_value (self->lambda, scenario->model.workload.lambda, 10);
  gtk_widget_set_sensitive (
      GTK_WIDGET (self->lambda),
      hw_stage_frees (hw_document_get_stage (self->document), HW_PARAMETER_LAMBDA, 0));
  gtk_switch_set_active (self->identical, scenario->model.pool.identical_servers);
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->identical)),
                          !hw_model_counts_servers (&scenario->model)
                              && (scenario->model.pool.identical_servers
                                  || hw_model_most_servers (&scenario->model) > 1));
  gtk_widget_set_sensitive (GTK_WIDGET (self->identical),
                            hw_document_get_stage (self->document)->n_free == 0);
  gtk_widget_set_visible (self->shape, hw_model_service_quantiles (&scenario->model) != NULL);
  if (!g_str_equal (gtk_editable_get_text (self->unit), scenario->time_unit))
    gtk_editable_set_text (self->unit, scenario->time_unit);
}

static void
on_lambda_typed (HwTrafficPanel *self, double value)
{
  hw_document_move (self->document, HW_PARAMETER_LAMBDA, 0, value, NULL);
  refresh (self);
}

static void
on_identical_switched (HwTrafficPanel *self)
{
  const HwModel before = hw_document_get (self->document)->model;
  HwModel model = before;

  if (gtk_switch_get_active (self->identical) == before.pool.identical_servers)
    return;
  hw_model_set_identical_servers (&model, !before.pool.identical_servers);
  hw_document_set_model (self->document, &model, NULL);
  hw_toast_if_rescued (GTK_WIDGET (self), &before, &model);
  refresh (self);
}

static void
on_unit_typed (HwTrafficPanel *self)
{
  g_autofree char *unit = hw_text_trim (gtk_editable_get_text (self->unit));
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  /* The entry's own limit keeps this from failing. */
  hw_field_parse (hw_field_find (hw_fields, "time-unit", NULL), unit, scenario, NULL);
  hw_document_commit (self->document, scenario, NULL);
}

static void
hw_traffic_panel_class_init (HwTrafficPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-traffic-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwTrafficPanel, lambda);
  gtk_widget_class_bind_template_child (widget_class, HwTrafficPanel, unit);
  gtk_widget_class_bind_template_child (widget_class, HwTrafficPanel, servers);
  gtk_widget_class_bind_template_child (widget_class, HwTrafficPanel, identical);
  gtk_widget_class_bind_template_callback (widget_class, on_identical_switched);
  gtk_widget_class_bind_template_callback (widget_class, on_lambda_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_unit_typed);
}

static void
hw_traffic_panel_init (HwTrafficPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

/* From the top down, each value can be entered with only those above it in place. */
void
hw_traffic_panel_attach (HwTrafficPanel *self, HwDocument *document)
{
  self->document = document;
  gtk_box_append (self->servers, hw_slider_new (document, HW_PARAMETER_SERVERS, 0));
  gtk_box_append (self->servers, hw_slider_new (document, HW_PARAMETER_SERVERS, 1));
  gtk_box_append (GTK_BOX (self), hw_slider_new (document, HW_PARAMETER_SERVICE_TIME, 0));
  hw_slider_add_group (GTK_BOX (self), HW_GROUP_TRAFFIC, document);
  self->shape = hw_label_new (
      _ ("Service times have the shape of a log’s own, until you change their CV."), "caption");
  gtk_label_set_wrap (GTK_LABEL (self->shape), TRUE);
  gtk_box_append (GTK_BOX (self), self->shape);
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
