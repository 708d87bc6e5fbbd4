/* The window's file: showing it, saving it, and what happens to it on disk. */

#include <glib/gi18n.h>

#include "app/hw-window-private.h"
#include "app/widgets/hw-file-chooser.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-typing.h"
#include "scenario/hw-scenario-file.h"

const char *
hw_window_get_path (HwWindow *self)
{
  return hw_document_get_path (self->document);
}

gboolean
hw_window_is_blank (HwWindow *self)
{
  HwDocument *document = self->document;
  g_autoptr (HwScenario) defaults = hw_scenario_new ();

  return hw_window_get_path (self) == NULL && !hw_document_is_aside (document)
         && !hw_document_is_modified (document) && !hw_document_can_undo (document)
         && !hw_document_can_redo (document)
         && hw_scenario_equal (hw_document_get (document), defaults)
         && !hw_saver_is_busy (self->saver) && !self->asking && self->closing == HW_CLOSING_NO;
}

void
hw_window_show (HwWindow *self, const HwContents *contents, HwDraftFile *draft)
{
  hw_document_load (self->document, contents);
  if (contents->path != NULL)
    hw_window_add_recent (self, contents->path);
  if (draft != NULL)
    hw_draft_adopt (self->draft, draft);
  if (draft != NULL && contents->path != NULL)
    hw_toast (GTK_WIDGET (self), _ ("Unsaved changes were restored"));
}

void
hw_window_start_lesson (HwWindow *self, HwLesson *lesson)
{
  g_action_group_change_action_state (G_ACTION_GROUP (self), "lessons",
                                      g_variant_new_boolean (TRUE));
  hw_lesson_panel_start (self->lessons, lesson);
}

void
hw_window_open_built_in (HwWindow *self, const HwScenario *scenario)
{
  if (hw_document_is_aside (self->document)
      || (hw_window_get_path (self) == NULL && !hw_saver_is_busy (self->saver)))
    {
      hw_document_replace (self->document, hw_scenario_copy (scenario));
      if (hw_scenario_has_log (scenario))
        g_action_group_activate_action (G_ACTION_GROUP (self), "plan", NULL);
      else if (adw_view_stack_get_visible_child (self->pages) == GTK_WIDGET (self->paper))
        adw_view_stack_set_visible_child (self->pages, GTK_WIDGET (self->explore));
      return;
    }

  g_autoptr (HwContents) contents = hw_contents_new (hw_scenario_copy (scenario), NULL, NULL);
  HwWindow *other = hw_window_new (gtk_window_get_application (GTK_WINDOW (self)));

  hw_window_show (other, contents, NULL);
  gtk_window_present (GTK_WINDOW (other));
}

void
hw_window_open (HwWindow *self, const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autofree char *id =
      g_strdup_printf ("%u", gtk_application_window_get_id (GTK_APPLICATION_WINDOW (self)));

  g_application_open (G_APPLICATION (gtk_window_get_application (GTK_WINDOW (self))), &file, 1, id);
}

static void
open_chosen (gpointer self, const char *path)
{
  if (path != NULL)
    hw_window_open (self, path);
}

void
hw_window_choose_and_open (HwWindow *self, const char *suffix)
{
  hw_choose_file_to_open (GTK_WIDGET (self), _ ("Open"), (const char *const[]){ suffix, NULL },
                          open_chosen);
}

static void
save_chosen (gpointer owner, const char *path)
{
  HwWindow *self = owner;

  self->asking = FALSE;
  if (path != NULL)
    hw_saver_save_as (self->saver, path);
  else
    hw_window_set_closing (self, HW_CLOSING_NO);
}

void
hw_window_save (HwWindow *self, gboolean ask_for_name)
{
  const char *path = hw_window_get_path (self);

  if (!hw_typing_finish (GTK_WIDGET (self)) && self->closing == HW_CLOSING_NO)
    return;
  if (path != NULL && !ask_for_name)
    {
      hw_saver_save (self->saver);
      return;
    }

  g_autofree char *name = path != NULL
                              ? g_filename_display_basename (path)
                              : g_strconcat (_ ("Scenario"), "." HW_SCENARIO_EXTENSION, NULL);

  self->asking = TRUE;
  hw_choose_file_to_save (GTK_WIDGET (self), _ ("Save As"), name,
                          (const char *const[]){ HW_SCENARIO_EXTENSION, NULL }, save_chosen);
}

void
hw_window_ask (HwWindow *self, const char *heading, const char *body, const HwResponse *responses,
               void (*answered) (HwWindow *self, const char *response))
{
  if (self->asking)
    return;
  self->asking = TRUE;
  g_signal_connect_object (hw_ask (GTK_WIDGET (self), heading, body, responses), "response",
                           G_CALLBACK (answered), self, G_CONNECT_SWAPPED);
}

static void
on_conflict_answer (HwWindow *self, const char *response)
{
  self->asking = FALSE;
  if (g_str_equal (response, "overwrite"))
    hw_saver_save_as (self->saver, hw_window_get_path (self));
  else if (g_str_equal (response, "save-as"))
    hw_window_save (self, TRUE);
  else
    {
      if (g_str_equal (response, "reload"))
        hw_saver_reload (self->saver);
      hw_window_set_closing (self, HW_CLOSING_NO);
    }
}

static void
ask_about_conflict (HwWindow *self)
{
  g_autofree char *name = g_filename_display_basename (hw_window_get_path (self));
  g_autofree char *body =
      g_strdup_printf (_ ("“%s” was changed by another program, and has not been saved over. If "
                          "you reload it, Undo brings your version back."),
                       name);
  const HwResponse responses[] = {
    { "cancel", _ ("_Cancel") },
    { "overwrite", _ ("_Overwrite"), ADW_RESPONSE_DESTRUCTIVE },
    { "reload", _ ("_Reload") },
    { "save-as", _ ("Save _As…"), ADW_RESPONSE_SUGGESTED },
    { NULL },
  };

  hw_window_ask (self, _ ("The File Has Changed on Disk"), body, responses, on_conflict_answer);
}

static void
on_disk_news (gpointer owner, HwDiskNews news, const GError *error)
{
  HwWindow *self = owner;

  if (error != NULL)
    {
      hw_alert (owner,
                news == HW_DISK_SAVE_FAILED ? _ ("Could Not Save") : _ ("Could Not Open the File"),
                error);
      hw_window_set_closing (self, HW_CLOSING_NO);
      return;
    }

  gtk_widget_set_visible (self->changed_banner,
                          news == HW_DISK_CHANGED || news == HW_DISK_CONFLICT);
  if (news == HW_DISK_CONFLICT)
    ask_about_conflict (self);
  if (news == HW_DISK_SAVED)
    hw_window_add_recent (self, hw_window_get_path (self));
  hw_window_advance_closing (self);
}

static void
on_draft_written (gpointer owner, const GError *error)
{
  HwWindow *self = owner;

  if (error != NULL && !self->draft_failed)
    hw_toast (owner, _ ("Unsaved work will not come back: %s"), error->message);
  self->draft_failed = error != NULL;
  hw_window_advance_closing (self);
}

void
hw_window_files_init (HwWindow *self)
{
  self->saver = hw_saver_new (self->document, on_disk_news, self);
  self->draft = hw_draft_new (self->document, on_draft_written, self);
  g_signal_connect_object (hw_preferences (), "changed::recent-files",
                           G_CALLBACK (hw_window_show_recent), self, G_CONNECT_SWAPPED);
  hw_window_show_recent (self);
}

void
hw_window_files_dispose (HwWindow *self)
{
  if (self->draft != NULL)
    g_signal_handlers_disconnect_by_data (hw_preferences (), self);
  g_clear_pointer (&self->saver, hw_saver_free);
  g_clear_pointer (&self->draft, hw_draft_free);
}
