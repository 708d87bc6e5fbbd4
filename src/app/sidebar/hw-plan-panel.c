#include "app/sidebar/hw-plan-panel.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/sidebar/hw-promise-panel.h"
#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-text.h"
#include "model/hw-model-edit.h"

typedef enum
{
  SERVICE,
  STARTUP,
  PRICE,
  HEADROOM,
  SHORTEST_SHIFT,
  FEWEST,
  MOST,
  N_NUMBERS
} Number;

static const struct
{
  const char *label;
  HwUnit unit;
  HwRange range;
  gboolean is_optional;
} numbers[N_NUMBERS] = {
  { N_ ("Service time"), HW_UNIT_TIME, { 1e-9, 1e9, 0 } },
  { N_ ("Start-up time"), HW_UNIT_TIME, { 0, HW_LATEST, 0 } },
  { N_ ("Price an hour"), HW_UNIT_NONE, { 1e-9, 1e20, 0 }, TRUE },
  { N_ ("Headroom"), HW_UNIT_SHARE, { 0, 100, HW_NUMBER_IN_PERCENT } },
  { N_ ("Shortest shift"), HW_UNIT_TIME, { 1e-12, HW_LATEST, 0 }, TRUE },
  { N_ ("Fewest servers"), HW_UNIT_NONE, { 0, HW_MAX_SERVERS, HW_NUMBER_WHOLE }, TRUE },
  { N_ ("Most servers"), HW_UNIT_NONE, { 1, HW_MAX_SERVERS, HW_NUMBER_WHOLE }, TRUE },
};

struct _HwPlanPanel
{
  GtkBox parent_instance;

  HwPromisePanel *promise;
  GtkDropDown *platform, *scaler;
  GtkEditable *name;
  GtkBox *basics, *prices, *more;
  GtkWidget *rows[N_NUMBERS], *labels[N_NUMBERS];
  HwNumberEntry *entries[N_NUMBERS];

  HwDocument *document;
  gboolean refreshing;
};

G_DEFINE_FINAL_TYPE (HwPlanPanel, hw_plan_panel, GTK_TYPE_BOX)

static double
units_in_hour (const HwScenario *scenario)
{
  return HW_HOUR / hw_scenario_seconds_in (scenario->time_unit);
}

/* A price of 1 stands for none. */
static double
read_number (const HwScenario *scenario, Number number)
{
  const HwPlanSettings *plan = &scenario->plan;
  const double price = scenario->costs.server;

  return (double[]){ 1 / hw_model_mu (&scenario->model, 0),
                     scenario->model.pool.startup,
                     price > 0 && price != 1 ? price * units_in_hour (scenario) : NAN,
                     100 * plan->headroom,
                     plan->shortest_shift > 0 ? plan->shortest_shift : NAN,
                     plan->fewest.is_set ? (double) plan->fewest.value : NAN,
                     plan->most.is_set ? (double) plan->most.value : NAN }[number];
}

static gboolean
lacks_column (const HwScenario *scenario, HwRole role)
{
  return hw_name_equal (scenario->log.columns[role], "none");
}

static void
refresh (HwPlanPanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const HwPlatform platform = scenario->plan.platform;

  self->refreshing = TRUE;
  gtk_drop_down_set_selected (self->platform, platform);
  gtk_drop_down_set_selected (self->scaler, scenario->plan.scaler);
  if (!g_str_equal (gtk_editable_get_text (self->name), scenario->name))
    gtk_editable_set_text (self->name, scenario->name);
  self->refreshing = FALSE;

  for (Number number = 0; number < N_NUMBERS; number++)
    {
      g_autofree char *label =
          hw_label_with_unit (_ (numbers[number].label), numbers[number].unit, scenario->time_unit);

      hw_label_update (GTK_LABEL (self->labels[number]), label);
      hw_number_entry_set_value (self->entries[number], read_number (scenario, number), 6);
    }
  gtk_widget_set_visible (GTK_WIDGET (self->scaler), platform == HW_PLATFORM_KEDA);
  gtk_widget_set_visible (GTK_WIDGET (self->name), platform > HW_PLATFORM_PEOPLE);
  gtk_widget_set_visible (self->rows[SHORTEST_SHIFT], hw_platform_runs (platform, HW_PLAN_SHIFTS));
  gtk_widget_set_visible (self->rows[SERVICE],
                          lacks_column (scenario, HW_ROLE_SERVICE)
                              && scenario->log.columns[HW_ROLE_START][0] == '\0');
}

/* The policy in the sliders gets the servers that it then needs. */
static void
set_service_time (HwScenario *scenario, double time)
{
  HwModel model = scenario->model;
  const double needed = ceil (1.1 * model.workload.lambda * time);

  if (!hw_model_has_shifts (&model) && needed > hw_model_most_servers (&model))
    {
      hw_model_set_identical_servers (&model, TRUE);
      hw_model_move (&model,
                     hw_model_has_target (&model) ? HW_PARAMETER_MAX_SERVERS : HW_PARAMETER_SERVERS,
                     hw_model_has_target (&model) ? 0 : hw_model_highest (&model), needed);
    }
  hw_model_move (&model, HW_PARAMETER_SERVICE_TIME, 0, time);
  hw_scenario_set_model (scenario, &model);
}

static void
on_typed (HwPlanPanel *self, double value, HwNumberEntry *entry)
{
  if (entry == self->entries[STARTUP])
    {
      hw_document_move (self->document, HW_PARAMETER_STARTUP, 0, value, NULL);
      return;
    }

  HwScenario *scenario = hw_document_dup_scenario (self->document);
  HwPlanSettings *plan = &scenario->plan;

  if (entry == self->entries[SERVICE])
    set_service_time (scenario, value);
  else if (entry == self->entries[PRICE])
    hw_scenario_set_price (scenario, isnan (value) ? 1 : value / units_in_hour (scenario));
  else if (entry == self->entries[HEADROOM])
    plan->headroom = value / 100;
  else if (entry == self->entries[SHORTEST_SHIFT])
    plan->shortest_shift = fmax (0, value);
  else
    *(entry == self->entries[FEWEST] ? &plan->fewest : &plan->most) =
        (HwCount){ !isnan (value), (int) fmax (0, value) };
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_chosen (HwPlanPanel *self)
{
  if (self->refreshing || self->document == NULL)
    return;

  HwScenario *scenario = hw_document_dup_scenario (self->document);

  scenario->plan.platform = (HwPlatform) gtk_drop_down_get_selected (self->platform);
  scenario->plan.scaler = (HwScaler) gtk_drop_down_get_selected (self->scaler);
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_named (HwPlanPanel *self)
{
  if (self->refreshing)
    return;

  HwScenario *scenario = hw_document_dup_scenario (self->document);

  g_free (scenario->name);
  scenario->name = hw_text_line (gtk_editable_get_text (self->name));
  hw_document_amend (self->document, scenario, self);
}

static void
hw_plan_panel_class_init (HwPlanPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_PROMISE_PANEL);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-plan-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwPlanPanel, promise);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPanel, platform);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPanel, scaler);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPanel, name);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPanel, basics);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPanel, prices);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPanel, more);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_named);
}

static void
hw_plan_panel_init (HwPlanPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (Number number = 0; number < N_NUMBERS; number++)
    {
      HwNumberEntry *entry = g_object_new (HW_TYPE_NUMBER_ENTRY, "width-chars", 7,
                                           "max-width-chars", 7, "valign", GTK_ALIGN_CENTER, NULL);

      self->entries[number] = entry;
      self->rows[number] = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
      self->labels[number] =
          g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE, NULL);
      hw_number_entry_set_range (entry, numbers[number].range);
      if (numbers[number].is_optional)
        {
          hw_number_entry_set_optional (entry);
          gtk_entry_set_placeholder_text (GTK_ENTRY (entry),
                                          number == PRICE ? _ ("none") : _ ("auto"));
        }
      hw_set_accessible_name (entry, _ (numbers[number].label));
      g_signal_connect_swapped (entry, "committed", G_CALLBACK (on_typed), self);
      gtk_box_append (GTK_BOX (self->rows[number]), self->labels[number]);
      gtk_box_append (GTK_BOX (self->rows[number]), GTK_WIDGET (entry));
      gtk_box_append (number < PRICE    ? self->basics
                      : number == PRICE ? self->prices
                                        : self->more,
                      self->rows[number]);
    }
}

void
hw_plan_panel_attach (HwPlanPanel *self, HwDocument *document)
{
  self->document = document;
  hw_promise_panel_attach (self->promise, document);
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
