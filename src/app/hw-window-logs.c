/* The window's log: importing one, and the two views of the Plan page. */

#include <glib/gi18n.h>

#include "app/hw-window-private.h"
#include "app/import/hw-import-dialog.h"
#include "app/pages/hw-replay-page.h"
#include "app/widgets/hw-file-chooser.h"
#include "log/read/hw-log.h"

void
hw_window_import (HwWindow *self, const char *location)
{
  const HwLogSource *own = &hw_document_get (self->document)->log;
  g_auto (HwLogSource) source = { NULL };

  hw_log_source_init (&source);
  hw_log_source_locate (&source, location, NULL);
  hw_import_dialog_show (GTK_WINDOW (self), self->document,
                         g_str_equal (own->file, source.file) ? own : &source);
}

static void
import_chosen (gpointer self, const char *path)
{
  if (path != NULL)
    hw_window_import (self, path);
}

/* Only the reference changes, not the numbers. */
static void
relocate (gpointer owner, const char *path)
{
  HwWindow *self = owner;

  if (path == NULL)
    return;

  HwScenario *scenario = hw_document_dup_scenario (self->document);

  hw_log_source_locate (&scenario->log, path, NULL);
  hw_document_commit (self->document, scenario, NULL);
  hw_page_refresh (self->replay);
  hw_page_refresh (self->plan);
}

static void
on_choose (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  const gboolean imports = g_str_equal (g_action_get_name (G_ACTION (action)), "import");

  hw_choose_file_to_open (self, imports ? _ ("Import a Log") : _ ("Locate the Log"),
                          hw_log_extensions, imports ? import_chosen : relocate);
}

static void
on_refit (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  hw_window_import (self, hw_document_get (HW_WINDOW (self)->document)->log.file);
}

static void
on_forget (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  HwScenario *scenario = hw_document_dup_scenario (HW_WINDOW (self)->document);

  hw_log_source_clear (&scenario->log);
  hw_log_source_init (&scenario->log);
  hw_document_commit (HW_WINDOW (self)->document, scenario, NULL);
}

/* The action has the name of the view. */
static void
on_view (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  HwWindow *self = data;

  if (hw_scenario_has_log (hw_document_get (self->document)))
    gtk_stack_set_visible_child_name (self->views, g_action_get_name (G_ACTION (action)));
  adw_view_stack_set_visible_child (self->pages, self->planning);
}

static void
on_search_log (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_action_group_activate_action (self, "replay", NULL);
  hw_replay_page_search (HW_REPLAY_PAGE (HW_WINDOW (self)->replay));
}

static void
refresh (HwWindow *self)
{
  const gboolean has_log = hw_scenario_has_log (hw_document_get (self->document));

  if (!has_log)
    gtk_stack_set_visible_child (self->views, GTK_WIDGET (self->plan));
  gtk_widget_set_visible (self->view_switcher, has_log);
}

void
hw_window_logs_init (HwWindow *self)
{
  static const GActionEntry actions[] = {
    { "import", on_choose },         { "locate-log", on_choose }, { "refit", on_refit },
    { "forget-log", on_forget },     { "replay", on_view },       { "plan", on_view },
    { "search-log", on_search_log },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hw_document_watch (self->document, G_CALLBACK (refresh), self);
}
