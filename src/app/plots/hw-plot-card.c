#include "app/plots/hw-plot-card.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/plots/hw-axes-popover.h"
#include "app/plots/hw-data-window.h"
#include "app/plots/hw-export-dialog.h"
#include "app/plots/hw-exporter.h"
#include "app/plots/hw-plot-menus.h"
#include "app/plots/hw-plot-view.h"
#include "app/plots/hw-spotlight.h"
#include "app/plots/hw-sweep-options.h"
#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-error.h"
#include "scenario/hw-field-text.h"

#define ROOMY 21 /* times the size of the font: a title and all tools fit */

struct _HwPlotCard
{
  GtkBox parent_instance;

  GtkLabel *title;
  GtkMenuButton *first, *second, *options, *axes;
  GtkToggleButton *enlarge;
  GtkLabel *first_label, *second_label;
  HwPlotView *view;
  GtkWidget *question, *anyone, *tools, *export, *spinner;
  HwNumberEntry *share, *time;
  GtkLabel *unit;

  HwDocument *document;
  GSimpleActionGroup *actions;
  HwRunner *exporter;
  HwSlot slot;
  HwScene scene;
  HwObservation *observation; /* only of a scene */
  HwPlans *plans;             /* only of a plan, as are the next two */
  const HwPlan *plan;
  HwPlanPicture picture;
  HwSpotlight *spotlight; /* while it fills the page */
  char *header_key;       /* all that the header depends on */
  gboolean has_question, is_narrow;
};

G_DEFINE_FINAL_TYPE (HwPlotCard, hw_plot_card, GTK_TYPE_BOX)

static void
build_menu (GtkMenuButton *button, gpointer menu)
{
  if (gtk_menu_button_get_menu_model (button) != menu)
    gtk_menu_button_set_menu_model (button, menu);
}

/* Takes @menu. Its many widgets are made only when it is opened. */
static void
set_menu (GtkMenuButton *button, GMenuModel *menu)
{
  gtk_widget_set_visible (GTK_WIDGET (button), menu != NULL);
  if (menu != NULL)
    gtk_menu_button_set_create_popup_func (button, build_menu, menu, g_object_unref);
}

static void
set_chooser (GtkMenuButton *button, GtkLabel *label, HwChooser chooser)
{
  set_menu (button, chooser.menu);
  gtk_label_set_label (label, chooser.label);
  gtk_widget_set_tooltip_text (GTK_WIDGET (button), chooser.hint);
  if (chooser.label != NULL)
    hw_set_accessible_name (button, chooser.label);
  g_free (chooser.label);
}

/* A menu chooses only the first measure, and the first variation by its name. */
static GVariant *
state_of (const HwField *field, const HwPlotSpec *spec)
{
  g_autofree char *text = hw_field_format (field, spec);

  if (field->type == HW_FIELD_FLAG)
    return g_variant_new_boolean (g_str_equal (text, "true"));
  return g_variant_new_take_string (text != NULL ? g_strndup (text, strcspn (text, "=|"))
                                                 : g_strdup (""));
}

/* On a projector or in a narrow card, the title comes before the tools. A projector has the
 * question in smaller type. */
static void
show_tools (HwPlotCard *self)
{
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  const gboolean is_presenting =
      root != NULL && gtk_widget_has_css_class (GTK_WIDGET (root), "presenting");
  const gboolean has_room = self->spotlight != NULL || !(is_presenting || self->is_narrow);

  gtk_widget_set_visible (self->tools, has_room);
  gtk_widget_set_visible (self->export, has_room);
  gtk_widget_set_visible (self->question, self->has_question && (has_room || is_presenting));
}

static void
show_lock (HwPlotCard *self)
{
  HwSpan x, y;

  hw_plot_view_get_ranges (self->view, &x, &y);

  const gboolean chosen = hw_span_is_set (x) || hw_span_is_set (y);
  const char *icon = chosen ? "hw-locked-symbolic" : "hw-axes-symbolic";

  if (!g_str_equal (icon, gtk_menu_button_get_icon_name (self->axes)))
    gtk_menu_button_set_icon_name (self->axes, icon);
  hw_set_css_class (self->axes, "accent", chosen);
}

static void
show_sweep_options (GtkMenuButton *button, gpointer card)
{
  gtk_menu_button_set_popover (
      button, hw_sweep_options_new (HW_PLOT_CARD (card)->document, HW_PLOT_CARD (card)->slot));
}

static void
show_axes (GtkMenuButton *button, gpointer view)
{
  if (gtk_menu_button_get_popover (button) == NULL)
    gtk_menu_button_set_popover (button, hw_axes_popover_new (view));
  hw_axes_popover_refresh (HW_AXES_POPOVER (gtk_menu_button_get_popover (button)));
}

/* A simulation or a plan is not part of the scenario, so neither is its view. */
static void
on_ranges_chosen (HwPlotCard *self)
{
  if (self->observation == NULL && self->plans == NULL)
    {
      HwScenario *scenario = hw_document_dup_scenario (self->document);
      HwPlotSpec *spec = &scenario->plots[self->slot];

      hw_plot_view_get_ranges (self->view, &spec->x_range, &spec->y_range);
      if (hw_span_is_set (spec->x_range) || hw_span_is_set (spec->y_range))
        hw_document_amend (self->document, scenario, self);
      else
        hw_document_commit (self->document, scenario, NULL);
    }
  show_lock (self);
}

static void
on_enlarge (HwPlotCard *self)
{
  g_clear_pointer (&self->spotlight, hw_spotlight_off);
  if (gtk_toggle_button_get_active (self->enlarge))
    self->spotlight = hw_spotlight_on (GTK_WIDGET (self));
}

static gboolean
toggle_enlarged (GtkWidget *widget, GVariant *arguments, gpointer data)
{
  GtkToggleButton *button = HW_PLOT_CARD (widget)->enlarge;

  gtk_toggle_button_set_active (button, !gtk_toggle_button_get_active (button));
  return TRUE;
}

static gboolean
shrink (GtkWidget *widget, GVariant *arguments, gpointer data)
{
  return HW_PLOT_CARD (widget)->spotlight != NULL && toggle_enlarged (widget, NULL, NULL);
}

/* Another scenario, or a lesson's next step, must not be half hidden. */
static void
on_replaced (HwPlotCard *self)
{
  gtk_toggle_button_set_active (self->enlarge, FALSE);
  if (self->observation != NULL)
    hw_plot_view_choose_ranges (self->view, (HwSpan){ 0 }, (HwSpan){ 0 });
}

static void
attach_view (HwPlotCard *self, HwDocument *document)
{
  self->document = document;
  hw_plot_view_attach (self->view, document);
  g_signal_connect_object (document, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
}

static void
refresh (HwPlotCard *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const HwModel *model = &scenario->model;
  HwPlotSpec shown = scenario->plots[self->slot];
  const HwPlotSpec *spec = &shown;

  shown.against = hw_plot_against (spec, model);

  g_autoptr (GString) levels = g_string_new (NULL);

  for (int m = 0; m < model->pool.n_levels; m++)
    g_string_append (levels, hw_level_name (model, m));

  g_autofree char *key =
      g_strdup_printf ("%d %d %u %u %u %s %d %s %x %d", spec->n_more > 0,
                       spec->found.is_set ? spec->found.value : -1, spec->kind, spec->measure,
                       spec->against, spec->vary, spec->given_wait, levels->str,
                       hw_model_features (model), scenario->promise.share > 0);

  for (const HwField *field = hw_plot_fields; field->key != NULL; field++)
    g_simple_action_set_state (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), field->key)),
        state_of (field, spec));
  hw_label_update (self->unit, scenario->time_unit);
  hw_plot_view_set_ranges (self->view, spec->x_range, spec->y_range);
  show_lock (self);
  if (g_strcmp0 (key, self->header_key) == 0)
    return;

  g_free (self->header_key);
  self->header_key = g_steal_pointer (&key);
  g_autofree char *title = hw_plot_title (spec, model);

  set_chooser (self->first, self->first_label, hw_plot_first_chooser (self->slot, scenario));
  gtk_label_set_label (self->title, title);
  gtk_widget_set_visible (GTK_WIDGET (self->title),
                          !gtk_widget_get_visible (GTK_WIDGET (self->first)));
  gtk_widget_set_visible (self->anyone,
                          spec->found.is_set && hw_plot_takes (spec->kind, HW_OPTION_FOUND));
  set_chooser (self->second, self->second_label, hw_plot_second_chooser (spec, model));
  if (spec->kind != HW_PLOT_SWEEP)
    set_menu (self->options, hw_plot_options_menu (spec->kind, model));
  else
    {
      gtk_widget_set_visible (GTK_WIDGET (self->options), TRUE);
      gtk_menu_button_set_create_popup_func (self->options, show_sweep_options, self, NULL);
    }
  self->has_question = hw_plot_info (spec->kind)->timing != HW_TIMING_NONE;
  show_tools (self);
}

/* Unless that is what now varies. */
static void
vary_keeping_family (HwPlotSpec *spec, const char *key)
{
  const HwField *field = hw_field_find (hw_plot_fields, "vary", NULL);
  g_autofree char *both = g_strjoin ("|", key, spec->family, NULL);

  if (!hw_field_parse (field, both, spec, NULL))
    hw_field_parse (field, key, spec, NULL);
}

static void
on_option (HwPlotCard *self, GVariant *state, GAction *action)
{
  const HwField *field = hw_field_find (hw_plot_fields, g_action_get_name (action), NULL);
  HwScenario *scenario = hw_document_dup_scenario (self->document);
  const gboolean is_flag = field->type == HW_FIELD_FLAG;
  const char *flag = is_flag && g_variant_get_boolean (state) ? "true" : "false";
  const HwPlotSpec *before = &hw_document_get (self->document)->plots[self->slot];
  HwPlotSpec *spec = &scenario->plots[self->slot];

  if (field->type == HW_FIELD_VARY)
    vary_keeping_family (spec, g_variant_get_string (state, NULL));
  else
    hw_field_parse (field, is_flag ? flag : g_variant_get_string (state, NULL), spec, NULL);
  hw_plot_spec_drop_stale_ranges (spec, before, &scenario->model);
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_preset (GSimpleAction *action, GVariant *name, gpointer data)
{
  HwPlotCard *self = data;
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  scenario->plots[self->slot] = hw_plot_preset (g_variant_get_string (name, NULL), scenario);
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_anyone (HwPlotCard *self)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  hw_scenario_set_found (scenario, (HwCount){ FALSE });
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_share_typed (HwPlotCard *self, double percent)
{
  hw_document_set_mark (self->document, (HwMark){ TRUE, percent / 100 }, NULL);
}

static void
on_time_typed (HwPlotCard *self, double time)
{
  hw_document_set_mark (self->document, (HwMark){ FALSE, time }, NULL);
}

static void
on_output (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  HwPlotCard *self = data;
  const HwScenario *scenario = hw_document_get (self->document);
  const char *name = g_action_get_name (G_ACTION (action));

  if (hw_plot_view_get_figure (self->view) == NULL)
    return;

  const gboolean has_slot = self->plans == NULL && self->observation == NULL;
  HwPlotSpec spec = has_slot ? scenario->plots[self->slot] : hw_plot_spec (HW_PLOT_STATES);

  hw_plot_view_get_ranges (self->view, &spec.x_range, &spec.y_range);

  g_autoptr (HwPlotSource) source =
      self->plans != NULL
          ? hw_plot_source_new_plan (scenario, self->plans, self->plan, self->picture, &spec, 1)
      : self->observation != NULL
          ? hw_plot_source_new_scene (scenario, self->observation, self->scene, &spec)
          : hw_plot_source_new (scenario, &spec, 1);
  HwExportOptions options = hw_export_defaults ();

  options.size.preset = HW_PRESET_SLIDE;
  if (!hw_export_is_allowed (GTK_WIDGET (self), self->document))
    return;
  if (g_str_equal (name, "export"))
    hw_export_dialog_show (GTK_WIDGET (self), g_steal_pointer (&source), self->document,
                           self->slot);
  else if (g_str_equal (name, "data"))
    hw_data_window_show (GTK_WIDGET (self), g_steal_pointer (&source));
  else if (g_str_equal (name, "command"))
    hw_export_copy_command (GTK_WIDGET (self), source, &options);
  else
    hw_runner_submit (self->exporter,
                      hw_export_request_new (g_steal_pointer (&source), &options, NULL));
}

static gboolean
show_tools_later (GtkWidget *self, GdkFrameClock *clock, gpointer data)
{
  show_tools (HW_PLOT_CARD (self));
  return G_SOURCE_REMOVE;
}

/* While sizes are being handed out, the tools must not come or go. */
static void
on_resized (HwPlotCard *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const gboolean is_narrow = gtk_widget_get_width (widget) < ROOMY * hw_font_pixels (widget);

  if (is_narrow != self->is_narrow)
    gtk_widget_add_tick_callback (widget, show_tools_later, NULL, NULL);
  self->is_narrow = is_narrow;
}

static void
hw_plot_card_css_changed (GtkWidget *widget, GtkCssStyleChange *change)
{
  GTK_WIDGET_CLASS (hw_plot_card_parent_class)->css_changed (widget, change);
  show_tools (HW_PLOT_CARD (widget));
}

static void
hw_plot_card_dispose (GObject *object)
{
  HwPlotCard *self = HW_PLOT_CARD (object);

  hw_runner_dismiss (&self->exporter);
  g_clear_object (&self->actions);
  g_clear_pointer (&self->spotlight, hw_spotlight_free);
  g_clear_pointer (&self->observation, g_free);
  g_clear_pointer (&self->plans, hw_plans_unref);
  g_clear_pointer (&self->header_key, g_free);
  G_OBJECT_CLASS (hw_plot_card_parent_class)->dispose (object);
}

static void
hw_plot_card_class_init (HwPlotCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_plot_card_dispose;
  widget_class->css_changed = hw_plot_card_css_changed;
  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  g_type_ensure (HW_TYPE_PLOT_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, HW_RESOURCE ("plots/hw-plot-card.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, title);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, first);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, first_label);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, second);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, second_label);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, options);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, view);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, question);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, share);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, time);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, unit);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, axes);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, enlarge);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, anyone);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, tools);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, export);
  gtk_widget_class_bind_template_child (widget_class, HwPlotCard, spinner);
  gtk_widget_class_bind_template_callback (widget_class, on_anyone);
  gtk_widget_class_bind_template_callback (widget_class, on_enlarge);
  gtk_widget_class_bind_template_callback (widget_class, on_share_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_time_typed);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_f, 0, toggle_enlarged, NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Escape, 0, shrink, NULL);
}

static void
hw_plot_card_init (HwPlotCard *self)
{
  static const GActionEntry outputs[] = { { "export", on_output },
                                          { "copy", on_output },
                                          { "data", on_output } };

  gtk_widget_init_template (GTK_WIDGET (self));
  hw_number_entry_set_range (self->share, hw_percent_range);
  hw_number_entry_set_range (self->time, hw_field_find (hw_fields, "mark", NULL)->range);
  gtk_menu_button_set_create_popup_func (self->axes, show_axes, self->view, NULL);
  g_signal_connect_swapped (self->view, "ranges-chosen", G_CALLBACK (on_ranges_chosen), self);
  g_signal_connect_swapped (self->view, "resized", G_CALLBACK (on_resized), self);
  self->exporter = hw_exporter_new (GTK_WIDGET (self));
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), outputs, G_N_ELEMENTS (outputs),
                                   self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "plot", G_ACTION_GROUP (self->actions));
}

void
hw_plot_card_attach (HwPlotCard *self, HwDocument *document, HwSlot slot)
{
  const HwPlotSpec *spec = &hw_document_get (document)->plots[slot];
  static const GActionEntry entries[] = { { "command", on_output }, { "preset", on_preset, "s" } };

  self->slot = slot;
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  for (const HwField *field = hw_plot_fields; field->key != NULL; field++)
    {
      g_autoptr (GSimpleAction) action = g_simple_action_new_stateful (
          field->key, field->type == HW_FIELD_FLAG ? NULL : G_VARIANT_TYPE_STRING,
          state_of (field, spec));

      g_signal_connect_swapped (action, "change-state", G_CALLBACK (on_option), self);
      g_action_map_add_action (G_ACTION_MAP (self->actions), G_ACTION (action));
    }

  attach_view (self, document);
  hw_document_watch (document, G_CALLBACK (refresh), self);
}

static void
attach_without_slot (HwPlotCard *self, HwDocument *document)
{
  set_menu (self->first, NULL);
  set_menu (self->second, NULL);
  set_menu (self->options, NULL);
  attach_view (self, document);
}

void
hw_plot_card_attach_scene (HwPlotCard *self, HwDocument *document, HwScene scene)
{
  self->scene = scene;
  gtk_label_set_label (self->title, hw_scene_title (scene));
  attach_without_slot (self, document);
}

void
hw_plot_card_attach_plan (HwPlotCard *self, HwDocument *document, HwPlanPicture picture)
{
  self->picture = picture;
  attach_without_slot (self, document);
}

static gboolean
is_hidden (HwPlotCard *self)
{
  const gboolean advises = self->slot >= HW_SLOT_MAP && self->slot <= HW_SLOT_SWEEP;

  return (hw_document_get_stage (self->document)->hidden
          & (HW_HIDE_PLOTS | (advises ? HW_HIDE_ADVICE : 0)))
         != 0;
}

void
hw_plot_card_set_figure (HwPlotCard *self, HwFigure *figure, const HwObservation *observation)
{
  g_autoptr (HwFigure) cover = is_hidden (self) ? hw_figure_new (g_strdup (figure->title)) : NULL;

  if (cover != NULL)
    {
      cover->summary = g_strdup (hw_document_get_stage (self->document)->is_homework
                                     ? _ ("Hidden in homework.")
                                     : _ ("Hidden until the answer is shown."));
      hw_refuse (&cover->notice, "%s", cover->summary);
      figure = cover;
    }
  g_free (self->observation);
  self->observation = g_memdup2 (observation, sizeof *observation);
  hw_plot_view_set_figure (self->view, figure);
  if (observation != NULL)
    {
      hw_label_update (self->title, figure->title);
      gtk_widget_set_visible (GTK_WIDGET (self->axes), hw_plot_view_can_zoom (self->view));
    }
  if (gtk_menu_button_get_popover (self->axes) != NULL)
    hw_axes_popover_refresh (HW_AXES_POPOVER (gtk_menu_button_get_popover (self->axes)));

  const gboolean by_share = hw_document_get (self->document)->mark.by_share;
  const gboolean answered = figure->notice == NULL && !isnan (figure->asked.value);

  gtk_widget_set_sensitive (self->question, answered);
  hw_number_entry_set_reading (self->share,
                               answered ? hw_reading_in_unit (figure->answer, HW_UNIT_SHARE)
                                        : (HwReading){ NAN },
                               by_share ? 6 : 4);
  hw_number_entry_set_reading (self->time, answered ? figure->asked : (HwReading){ NAN },
                               by_share ? 4 : 6);
}

void
hw_plot_card_set_refining (HwPlotCard *self, gboolean is_refining)
{
  gtk_spinner_set_spinning (GTK_SPINNER (self->spinner), is_refining);
  gtk_widget_set_visible (self->spinner, is_refining);
}

void
hw_plot_card_show_plan (HwPlotCard *self, const HwPlans *plans, const HwPlan *plan)
{
  g_autoptr (HwPlans) before = g_steal_pointer (&self->plans);
  g_autoptr (HwFigure) figure = hw_plot_plan (plans, plan, self->picture);

  self->plans = hw_plans_ref (plans);
  self->plan = plan;
  if (before != NULL && before->problem != plans->problem)
    hw_plot_view_set_ranges (self->view, (HwSpan){ 0 }, (HwSpan){ 0 });
  hw_label_update (self->title, figure->title);
  hw_plot_card_set_figure (self, figure, NULL);
  show_lock (self);
}
