#include "app/sidebar/hw-promise-panel.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-widgets.h"
#include "scenario/hw-field.h"

struct _HwPromisePanel
{
  GtkBox parent_instance;
  GtkSwitch *promised;
  GtkDropDown *on;
  HwNumberEntry *share, *time;
  GtkLabel *within;

  HwDocument *document;
  HwPromise promise; /* the last one, for when the switch is turned on again */
  gboolean refreshing;
};

G_DEFINE_FINAL_TYPE (HwPromisePanel, hw_promise_panel, GTK_TYPE_BOX)

static void
refresh (HwPromisePanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  g_autofree char *within = hw_label_with_unit (_ ("Within"), HW_UNIT_TIME, scenario->time_unit);

  if (scenario->promise.share > 0)
    self->promise = scenario->promise;
  self->refreshing = TRUE;
  gtk_switch_set_active (self->promised, scenario->promise.share > 0);
  gtk_drop_down_set_selected (self->on, self->promise.on);
  self->refreshing = FALSE;
  hw_number_entry_set_value (self->share, 100 * self->promise.share, 14);
  hw_label_update (self->within, within);
  hw_number_entry_set_range (
      self->time,
      (HwRange){ self->promise.on == HW_ON_WAIT ? 0 : HW_LEAST_PROMISED, HW_MAX_TIME, 0 });
  hw_number_entry_set_value (self->time, self->promise.time, 6);
}

static void
set_promise (HwPromisePanel *self, HwPromise promise)
{
  if (self->refreshing)
    return;

  HwScenario *scenario = hw_document_dup_scenario (self->document);
  const HwPromise before = scenario->promise;

  scenario->promise = promise;
  hw_scenario_suit_plots (scenario, &before);
  hw_document_commit (self->document, scenario, NULL);
}

static double
usual_time (const HwPromisePanel *self)
{
  const HwModel *model = &hw_document_get (self->document)->model;

  return hw_number_round_up (
      fmax (10 / hw_model_pace (model), 4 / hw_model_mu (model, hw_model_highest (model))));
}

static void
on_switched (HwPromisePanel *self)
{
  if (!gtk_switch_get_active (self->promised))
    set_promise (self, (HwPromise){ 0 });
  else
    set_promise (self,
                 self->promise.share > 0 ? self->promise : (HwPromise){ 0.95, usual_time (self) });
}

/* Nobody is done in no time. */
static void
on_delay_chosen (HwPromisePanel *self)
{
  if (self->document != NULL)
    set_promise (self, (HwPromise){ self->promise.share,
                                    self->promise.time > 0 ? self->promise.time : usual_time (self),
                                    (HwPromiseOn) gtk_drop_down_get_selected (self->on) });
}

static void
on_share_typed (HwPromisePanel *self, double percent)
{
  set_promise (self, (HwPromise){ percent / 100, self->promise.time, self->promise.on });
}

static void
on_time_typed (HwPromisePanel *self, double time)
{
  set_promise (self, (HwPromise){ self->promise.share, time > 0 ? MAX (time, HW_LEAST_PROMISED) : 0,
                                  self->promise.on });
}

static void
hw_promise_panel_class_init (HwPromisePanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-promise-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwPromisePanel, promised);
  gtk_widget_class_bind_template_child (widget_class, HwPromisePanel, on);
  gtk_widget_class_bind_template_child (widget_class, HwPromisePanel, share);
  gtk_widget_class_bind_template_child (widget_class, HwPromisePanel, time);
  gtk_widget_class_bind_template_child (widget_class, HwPromisePanel, within);
  gtk_widget_class_bind_template_callback (widget_class, on_switched);
  gtk_widget_class_bind_template_callback (widget_class, on_delay_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_share_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_time_typed);
}

static void
hw_promise_panel_init (HwPromisePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hw_number_entry_set_range (self->share, hw_percent_range);
}

void
hw_promise_panel_attach (HwPromisePanel *self, HwDocument *document)
{
  self->document = document;
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
