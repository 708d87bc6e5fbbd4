#include "config.h"

#include <glib/gi18n.h>

#include "app/document/hw-notes-dialog.h"
#include "app/hw-window-private.h"
#include "app/pages/hw-plan-page.h"
#include "app/plots/hw-export-dialog.h"
#include "app/plots/hw-exporter.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-typing.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-file.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-paper.h"

#define EXAMPLES HW_RESOURCE ("examples/")

static void
on_open (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  hw_window_choose_and_open (self, HW_SCENARIO_EXTENSION);
}

static void
on_open_lesson (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  hw_window_choose_and_open (self, HW_LESSON_EXTENSION);
}

static void
on_open_recent (GSimpleAction *action, GVariant *path, gpointer self)
{
  hw_window_open (self, g_variant_get_bytestring (path));
}

static void
on_save (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  hw_window_save (self, g_str_equal (g_action_get_name (G_ACTION (action)), "save-as"));
}

static void
on_revert (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  hw_saver_reload (HW_WINDOW (self)->saver);
}

static void
translate (char **text)
{
  g_autofree char *original = *text;

  *text = g_strdup (original[0] != '\0' ? _ (original) : "");
}

static HwScenario *
load_example (const char *name)
{
  g_autofree char *path = g_strconcat (EXAMPLES, name, NULL);
  g_autofree char *uri = g_strconcat (HW_RESOURCE_SCHEME, path, NULL);
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, 0, NULL);
  HwScenario *scenario = bytes != NULL ? hw_scenario_parse (bytes, uri, NULL) : NULL;

  if (scenario != NULL)
    {
      translate (&scenario->title);
      translate (&scenario->notes);
    }
  return scenario;
}

static void
on_example (GSimpleAction *action, GVariant *name, gpointer self)
{
  g_autoptr (HwScenario) scenario = load_example (g_variant_get_string (name, NULL));

  if (scenario != NULL)
    hw_window_open_built_in (self, scenario);
}

static void
on_figure (GSimpleAction *action, GVariant *number, gpointer self)
{
  g_autoptr (HwScenario) scenario = hw_paper_figure (
      CLAMP (g_variant_get_int32 (number), HW_PAPER_FIRST_FIGURE, HW_PAPER_LAST_FIGURE));

  hw_window_open_built_in (self, scenario);
}

/* While the keyboard is in the editor of a lesson, its history is meant. */
static gboolean
pass_to_editor (gpointer self, const char *action)
{
  GtkWidget *focus = gtk_root_get_focus (self);

  return focus != NULL && gtk_widget_activate_action (focus, action, NULL);
}

static void
on_undo (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (!pass_to_editor (self, "editor.undo"))
    hw_document_undo (HW_WINDOW (self)->document);
}

static void
on_redo (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (!pass_to_editor (self, "editor.redo"))
    hw_document_redo (HW_WINDOW (self)->document);
}

static void
on_reset (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  hw_document_replace (HW_WINDOW (self)->document, hw_scenario_new ());
}

static void
on_pin (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  HwScenario *scenario = hw_document_dup_scenario (HW_WINDOW (self)->document);

  hw_scenario_add_pin (scenario, &scenario->model, NULL);
  hw_document_commit (HW_WINDOW (self)->document, scenario, NULL);
}

static void
on_notes (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  hw_notes_dialog_show (self, HW_WINDOW (self)->document);
}

static void
on_export (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (!hw_typing_finish (self) || !hw_export_is_allowed (self, HW_WINDOW (self)->document))
    return;

  const HwScenario *scenario = hw_document_get (HW_WINDOW (self)->document);
  const HwSlot slot = hw_slot_of_page (hw_window_get_page_name (self));
  HwPlotSource *plan = hw_plan_page_dup_source (HW_PLAN_PAGE (HW_WINDOW (self)->plan));

  hw_export_dialog_show (
      self, plan != NULL ? plan : hw_plot_source_new (scenario, &scenario->plots[slot], 2),
      HW_WINDOW (self)->document, slot);
}

static void
on_help_shown (GObject *self, GAsyncResult *result, gpointer data)
{
  g_autofree char *path = data;
  g_autoptr (GError) error = NULL;

  if (gtk_show_uri_full_finish (GTK_WINDOW (self), result, &error)
      || !gtk_widget_get_visible (GTK_WIDGET (self)))
    return;
  g_prefix_error (&error, _ ("Open “%s” in a web browser.\n\n"), path);
  hw_alert (GTK_WIDGET (self), _ ("The manual cannot be shown"), error);
}

static void
on_help (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  const char *uninstalled = g_getenv ("HIGHWATER_MANUAL");
  g_autoptr (GFile) file = g_file_new_for_path (uninstalled != NULL ? uninstalled : HW_MANUAL);
  g_autofree char *uri = g_file_get_uri (file);

  gtk_show_uri_full (self, uri, GDK_CURRENT_TIME, NULL, on_help_shown,
                     g_file_get_parse_name (file));
}

static void
on_lessons (GSimpleAction *action, GVariant *state, gpointer self)
{
  HwLessonPanel *panel = HW_WINDOW (self)->lessons;

  g_simple_action_set_state (action, state);
  gtk_widget_set_visible (GTK_WIDGET (panel), g_variant_get_boolean (state));
  if (!g_variant_get_boolean (state) && hw_lesson_panel_is_teaching (panel))
    hw_toast (self, _ ("The lesson goes on. F1 shows it again."));
}

static void
on_present (GSimpleAction *action, GVariant *state, gpointer self)
{
  g_simple_action_set_state (action, state);
  hw_window_set_presenting (self, g_variant_get_boolean (state));
}

static gboolean
stop_presenting (GtkWidget *self, GVariant *arguments, gpointer data)
{
  return gtk_widget_has_css_class (self, "presenting")
         && gtk_widget_activate_action (self, "win.present", NULL);
}

static void
add_property_action (HwWindow *self, const char *name, gpointer object, const char *property)
{
  g_autoptr (GPropertyAction) action = g_property_action_new (name, object, property);

  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
}

static void
list_examples (HwWindow *self)
{
  g_auto (GStrv) names = g_resources_enumerate_children (EXAMPLES, 0, NULL);

  for (char **name = names; *name != NULL; name++)
    if (hw_file_has_extension (*name, HW_SCENARIO_EXTENSION))
      {
        g_autoptr (HwScenario) scenario = load_example (*name);
        g_autofree char *action = g_strconcat ("win.example::", *name, NULL);

        g_menu_append (self->examples_menu, scenario->title, action);
      }
}

void
hw_window_actions_init (HwWindow *self)
{
  static const GActionEntry actions[] = {
    { "open", on_open },
    { "open-lesson", on_open_lesson },
    { "open-recent", on_open_recent, "ay" },
    { "example", on_example, "s" },
    { "figure", on_figure, "i" },
    { "save", on_save },
    { "save-as", on_save },
    { "revert", on_revert },
    { "undo", on_undo },
    { "redo", on_redo },
    { "reset", on_reset },
    { "pin", on_pin },
    { "notes", on_notes },
    { "export", on_export },
    { "help", on_help },
    { "lessons", NULL, NULL, "false", on_lessons },
    { "present", NULL, NULL, "false", on_present },
  };
  GtkEventController *shortcuts = gtk_shortcut_controller_new ();

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  add_property_action (self, "page", self->pages, "visible-child-name");
  add_property_action (self, "sidebar", self->flap, "reveal-flap");
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (shortcuts),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Escape, 0),
                        gtk_callback_action_new (stop_presenting, NULL, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (self), shortcuts);
  list_examples (self);
}

/* These actions hold their widgets, whose children hold the window's actions in turn. */
void
hw_window_actions_dispose (HwWindow *self)
{
  g_action_map_remove_action (G_ACTION_MAP (self), "page");
  g_action_map_remove_action (G_ACTION_MAP (self), "sidebar");
}

static void
enable (HwWindow *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name)), enabled);
}

void
hw_window_actions_update (HwWindow *self)
{
  enable (self, "undo", hw_document_can_undo (self->document));
  enable (self, "redo", hw_document_can_redo (self->document));
  enable (self, "pin", hw_document_get (self->document)->n_pins < HW_MAX_PINS);
  enable (self, "revert",
          hw_window_get_path (self) != NULL && !hw_document_is_aside (self->document));
  enable (self, "save", !hw_document_is_aside (self->document));
  enable (self, "save-as", !hw_document_is_aside (self->document));
}
