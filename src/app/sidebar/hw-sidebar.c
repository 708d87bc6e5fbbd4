#include "app/sidebar/hw-sidebar.h"

#include <glib/gi18n.h>

#include "app/sidebar/hw-controller-panel.h"
#include "app/sidebar/hw-cost-panel.h"
#include "app/sidebar/hw-course-panel.h"
#include "app/sidebar/hw-levels-panel.h"
#include "app/sidebar/hw-pin-panel.h"
#include "app/sidebar/hw-plan-panel.h"
#include "app/sidebar/hw-promise-panel.h"
#include "app/sidebar/hw-shifts-panel.h"
#include "app/sidebar/hw-slider.h"
#include "app/sidebar/hw-traffic-panel.h"
#include "app/sidebar/hw-units-panel.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-text.h"
#include "model/hw-model-text.h"
#include "study/hw-plan-scenario.h"

#define NOTES_SHOWN 400 /* characters */

struct _HwSidebar
{
  AdwBin parent_instance;

  GtkLabel *title, *file, *oddity, *notes;
  GtkGrid *sliders;
  GtkExpander *promise_expander, *bursts_expander, *patience_expander;
  HwPromisePanel *promise;
  HwPlanPanel *plan;
  GtkBox *bursts, *patience;
  GtkSwitch *patience_switch;
  GtkWidget *sliders_end, *separator, *start;
  HwCostPanel *costs;
  HwCoursePanel *course;
  GtkExpander *traffic_expander;
  HwTrafficPanel *traffic;
  HwUnitsPanel *units;
  GtkWidget *units_expander;
  HwShiftsPanel *shifts;
  GtkExpander *controller_expander;
  HwControllerPanel *controller;
  GtkExpander *room_expander;
  GtkSwitch *room_switch;
  AdwBin *room;
  GtkExpander *levels_expander;
  HwLevelsPanel *levels;
  HwPinPanel *pins;

  HwDocument *document;
  int n_levels;
  gboolean was_general, was_bursty, was_promised, was_fixed, was_real, was_staged;
  const char *page; /* interned */
};

G_DEFINE_FINAL_TYPE (HwSidebar, hw_sidebar, ADW_TYPE_BIN)

/* The start of the scenario's notes, or else what the sliders mean. */
static void
show_notes (HwSidebar *self, const HwScenario *scenario)
{
  g_autofree char *text = hw_text_shorten (scenario->notes, NOTES_SHOWN);

  hw_label_update (
      self->notes,
      text[0] != '\0' ? text
      : hw_model_has_target (&scenario->model)
          ? _ ("At each look, Kubernetes asks for the customers it counts over the target, rounded "
               "up. A lower target means more servers. It dismisses them only after the cool-down.")
      : hw_model_has_shifts (&scenario->model)
          ? _ ("The servers go by the clock, whatever the queue does.")
      : scenario->model.pool.identical_servers
          ? _ ("More servers are called when more than u customers are present, and "
               "leave when fewer than l are left. A load is the work that arrives "
               "over what the servers can do, so a lower load means more servers.")
          : _ ("The server changes to its high rate when more than u customers are "
               "present, and back when fewer than l are left. A load is the arrival "
               "rate over the service rate, so a lower load means a faster server."));
}

static gboolean
is_on (const HwSidebar *self, const char *page)
{
  return g_str_equal (self->page, page);
}

/* Only what applies to the page and the model. A plan needs no sliders until there is a policy in
 * them, and a log has its own bursts. */
static void
show_sections (HwSidebar *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const HwModel *model = &scenario->model;
  const gboolean is_planning = is_on (self, "plan"),
                 is_on_traffic = is_planning || is_on (self, "replay"),
                 had_sliders = gtk_widget_get_visible (GTK_WIDGET (self->sliders)),
                 has_sliders = !is_planning || hw_scenario_has_present_policy (scenario),
                 has_levels = has_sliders && !hw_model_counts_servers (model),
                 has_curves = !is_on_traffic && !is_on (self, "simulate") && !is_on (self, "paper");
  const struct
  {
    gpointer widget;
    gboolean applies;
  } sections[] = {
    { self->plan, is_planning },
    { self->sliders, has_sliders },
    { self->sliders_end, has_sliders },
    { self->promise_expander, has_curves || is_on (self, "replay") },
    { self->controller_expander,
      has_sliders ? !model->policy.is_fixed : scenario->plan.platform == HW_PLATFORM_ANY },
    { self->bursts_expander, !is_on_traffic || !hw_scenario_has_log (scenario) },
    { self->levels_expander, has_levels },
    { self->units_expander, has_levels },
    { self->pins, has_curves },
    { self->notes, scenario->notes[0] != '\0' || (has_sliders && !model->policy.is_fixed) },
    { self->start, is_on (self, "explore") && scenario->title[0] == '\0'
                       && hw_model_is_plain (model) && !hw_document_is_aside (self->document) },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (sections); i++)
    gtk_widget_set_visible (sections[i].widget, sections[i].applies);

  /* When the sliders go, so that the plan's questions stand alone. */
  if (had_sliders && !has_sliders)
    gtk_expander_set_expanded (self->traffic_expander, FALSE);
}

/* A lesson's simulation follows its script. */
static void
show_panels (HwSidebar *self)
{
  const gboolean is_staged = hw_document_get_stage (self->document)->is_set;

  gtk_widget_set_visible (GTK_WIDGET (self->costs),
                          is_on (self, "optimize") || is_on (self, "replay"));
  gtk_widget_set_visible (GTK_WIDGET (self->course),
                          is_on (self, "over-time") || (is_on (self, "simulate") && !is_staged));

  const gboolean has_costs = gtk_widget_get_visible (GTK_WIDGET (self->costs));

  gtk_widget_set_visible (self->separator,
                          has_costs || gtk_widget_get_visible (GTK_WIDGET (self->course)));
  /* The promise goes with the costs, and otherwise after the queue that it is about. */
  gtk_box_reorder_child_after (GTK_BOX (gtk_widget_get_parent (self->separator)),
                               GTK_WIDGET (self->promise_expander),
                               has_costs ? self->sliders_end : GTK_WIDGET (self->traffic_expander));
  gtk_expander_set_expanded (self->promise_expander,
                             has_costs || hw_document_get (self->document)->promise.share > 0);
}

/* Whether it has anything that is set under "Arrivals and servers". */
static gboolean
is_general (const HwModel *model)
{
  return (hw_model_features (model)
          & (HW_FEATURE_SERVERS | HW_FEATURE_SERVICE_CV | HW_FEATURE_STARTUP | HW_FEATURE_NO_SERVERS
             | HW_FEATURE_NO_ARRIVALS))
         != 0;
}

static gboolean
is_about_lambda (const HwStage *stage)
{
  for (int i = 0; i < stage->n_sliders; i++)
    if (stage->sliders[i].parameter == HW_PARAMETER_LAMBDA)
      return TRUE;
  return FALSE;
}

/* Each step of a lesson, and the work that comes back after it, opens only what it needs. */
static void
on_replaced (HwSidebar *self)
{
  const HwModel *model = &hw_document_get (self->document)->model;
  const gboolean is_staged = hw_document_get_stage (self->document)->is_set;

  if (is_staged || self->was_staged)
    {
      gtk_expander_set_expanded (self->traffic_expander,
                                 is_general (model)
                                     || is_about_lambda (hw_document_get_stage (self->document)));
      gtk_expander_set_expanded (self->room_expander, model->pool.capacity > 0);
      gtk_expander_set_expanded (self->bursts_expander, !hw_model_is_poisson (model));
      gtk_expander_set_expanded (self->patience_expander, hw_model_has_patience (model));
      gtk_expander_set_expanded (self->controller_expander, hw_averages_count_servers (model));
      gtk_expander_set_expanded (self->levels_expander,
                                 model->pool.n_levels > 2
                                     || (model->policy.is_fixed && !is_staged));
    }
  self->was_staged = is_staged;
  show_panels (self);
}

/* A section opens when the model comes to need it, so that nothing hidden shapes the plots. */
static void
refresh (HwSidebar *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const HwModel *model = &scenario->model;
  g_autofree char *oddity = hw_describe_oddity (model, scenario->time_unit);

  hw_label_update (self->oddity, oddity != NULL ? oddity : "");
  gtk_widget_set_visible (GTK_WIDGET (self->oddity), oddity != NULL);
  show_notes (self, scenario);

  hw_label_update (self->title, scenario->title);
  gtk_widget_set_visible (GTK_WIDGET (self->title), scenario->title[0] != '\0');

  if (model->pool.capacity > 0 && !gtk_switch_get_active (self->room_switch))
    gtk_expander_set_expanded (self->room_expander, TRUE);
  if (is_general (model) && !self->was_general && !hw_model_counts_servers (model)
      && !is_on (self, "plan"))
    gtk_expander_set_expanded (self->traffic_expander, TRUE);
  if (model->pool.n_levels > MAX (2, self->n_levels)
      || (model->policy.is_fixed && !self->was_fixed))
    gtk_expander_set_expanded (self->levels_expander, TRUE);
  if (hw_model_has_patience (model) && !gtk_switch_get_active (self->patience_switch))
    gtk_expander_set_expanded (self->patience_expander, TRUE);
  if (!hw_model_is_poisson (model) && !self->was_bursty)
    gtk_expander_set_expanded (self->bursts_expander, TRUE);
  if (scenario->promise.share > 0 && !self->was_promised)
    gtk_expander_set_expanded (self->promise_expander, TRUE);
  if (hw_averages_count_servers (model) && !self->was_real)
    gtk_expander_set_expanded (self->controller_expander, TRUE);
  self->was_real = hw_averages_count_servers (model);
  self->was_bursty = !hw_model_is_poisson (model);
  self->was_promised = scenario->promise.share > 0;
  self->n_levels = model->pool.n_levels;
  self->was_general = is_general (model);
  self->was_fixed = model->policy.is_fixed;
  gtk_switch_set_active (self->room_switch, model->pool.capacity > 0);
  gtk_switch_set_active (self->patience_switch, hw_model_has_patience (model));

  show_sections (self);

  /* In a challenge, a panel stays open only for what is free in it. */
  const HwStage *stage = hw_document_get_stage (self->document);
  GtkWidget *const locked[] = { GTK_WIDGET (self->costs),       GTK_WIDGET (self->units),
                                GTK_WIDGET (self->room_switch), GTK_WIDGET (self->levels),
                                GTK_WIDGET (self->promise),     GTK_WIDGET (self->patience_switch),
                                GTK_WIDGET (self->controller),  GTK_WIDGET (self->shifts),
                                GTK_WIDGET (self->plan) };

  for (gsize i = 0; i < G_N_ELEMENTS (locked); i++)
    gtk_widget_set_sensitive (locked[i], stage->n_free == 0);
  for (int i = 0; i < stage->n_free; i++)
    if (g_str_equal (stage->free[i]->group, "Costs"))
      gtk_widget_set_sensitive (GTK_WIDGET (self->costs), TRUE);
    else if (hw_field_is_of_controller (stage->free[i]))
      gtk_widget_set_sensitive (GTK_WIDGET (self->controller), TRUE);
}

static void
on_room_switched (HwSidebar *self)
{
  const HwModel before = hw_document_get (self->document)->model;
  const gboolean limited = gtk_switch_get_active (self->room_switch);
  const int upper =
      MAX (before.policy.upper[hw_model_top (&before) - 1], hw_model_most_servers (&before));

  if (limited == (before.pool.capacity > 0))
    return;

  hw_document_move (self->document, HW_PARAMETER_CAPACITY, 0,
                    limited ? MAX (upper + 5, upper * 3 / 2) : 0, NULL);
  hw_toast_if_rescued (GTK_WIDGET (self), &before, &hw_document_get (self->document)->model);
}

/* At first, patience lasts for about two services. */
static void
on_patience_switched (HwSidebar *self)
{
  const HwModel before = hw_document_get (self->document)->model;
  const gboolean gives_up = gtk_switch_get_active (self->patience_switch);

  if (gives_up == hw_model_has_patience (&before))
    return;
  hw_document_move (
      self->document, HW_PARAMETER_PATIENCE, 0,
      gives_up ? hw_number_round_up (2 / hw_model_mu (&before, hw_model_lowest (&before))) : 0,
      NULL);
  hw_toast_if_rescued (GTK_WIDGET (self), &before, &hw_document_get (self->document)->model);
}

static void
hw_sidebar_class_init (HwSidebarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_CONTROLLER_PANEL);
  g_type_ensure (HW_TYPE_COST_PANEL);
  g_type_ensure (HW_TYPE_COURSE_PANEL);
  g_type_ensure (HW_TYPE_LEVELS_PANEL);
  g_type_ensure (HW_TYPE_PIN_PANEL);
  g_type_ensure (HW_TYPE_PLAN_PANEL);
  g_type_ensure (HW_TYPE_PROMISE_PANEL);
  g_type_ensure (HW_TYPE_SHIFTS_PANEL);
  g_type_ensure (HW_TYPE_TRAFFIC_PANEL);
  g_type_ensure (HW_TYPE_UNITS_PANEL);
  gtk_widget_class_set_template_from_resource (widget_class, HW_RESOURCE ("sidebar/hw-sidebar.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, title);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, file);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, oddity);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, notes);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, sliders);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, sliders_end);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, costs);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, course);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, traffic_expander);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, traffic);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, units);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, units_expander);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, shifts);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, controller_expander);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, controller);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, room_expander);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, room_switch);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, room);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, levels_expander);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, levels);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, pins);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, promise_expander);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, promise);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, plan);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, bursts_expander);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, bursts);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, patience_expander);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, patience);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, patience_switch);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, separator);
  gtk_widget_class_bind_template_child (widget_class, HwSidebar, start);
  gtk_widget_class_bind_template_callback (widget_class, on_room_switched);
  gtk_widget_class_bind_template_callback (widget_class, on_patience_switched);
}

static void
hw_sidebar_init (HwSidebar *self)
{
  self->page = "";
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
hw_sidebar_attach (HwSidebar *self, HwDocument *document)
{
  self->document = document;
  hw_slider_add_main (self->sliders, GTK_POS_BOTTOM, document);
  adw_bin_set_child (self->room, hw_slider_new (document, HW_PARAMETER_CAPACITY, 0));
  hw_slider_add_group (self->bursts, HW_GROUP_BURSTS, document);
  hw_slider_add_group (self->patience, HW_GROUP_PATIENCE, document);
  hw_promise_panel_attach (self->promise, document);
  hw_plan_panel_attach (self->plan, document);
  hw_cost_panel_attach (self->costs, document);
  hw_course_panel_attach (self->course, document);
  hw_traffic_panel_attach (self->traffic, document);
  hw_shifts_panel_attach (self->shifts, document);
  hw_controller_panel_attach (self->controller, document);
  hw_units_panel_attach (self->units, document);
  hw_levels_panel_attach (self->levels, document);
  hw_pin_panel_attach (self->pins, document);
  hw_document_watch (document, G_CALLBACK (refresh), self);
  g_signal_connect_object (document, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
}

void
hw_sidebar_suit (HwSidebar *self, const char *page)
{
  self->page = g_intern_string (page);
  show_sections (self);
  show_panels (self);
}

void
hw_sidebar_show_file (HwSidebar *self, const char *name)
{
  hw_label_update (self->file, name != NULL ? name : "");
  gtk_widget_set_visible (GTK_WIDGET (self->file), name != NULL);
}

void
hw_sidebar_focus (HwSidebar *self)
{
  hw_slider_focus_first (self->sliders);
}
