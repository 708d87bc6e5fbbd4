/* Opening and saving, on workers, without ever losing unsaved changes. */

#include <glib/gi18n.h>

#include "app/hw-window-private.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-file-chooser.h"
#include "app/widgets/hw-toast.h"
#include "base/hw-file-write.h"
#include "scenario/hw-scenario-file.h"

/* A file and what it holds: both request and result. */
typedef struct
{
  char *path;
  HwScenario *scenario;
  HwLesson *lesson;
} Contents;

static Contents *
contents_new (const char *path, HwScenario *scenario, HwLesson *lesson)
{
  const Contents contents = { g_canonicalize_filename (path, NULL), scenario, lesson };

  return g_memdup2 (&contents, sizeof contents);
}

static void
contents_free (gpointer data)
{
  Contents *contents = data;

  g_free (contents->path);
  g_clear_pointer (&contents->scenario, hw_scenario_free);
  g_clear_pointer (&contents->lesson, hw_lesson_unref);
  g_free (contents);
}

/* Unsaved changes are settled. Closing still waits for any write. */
static void
proceed (HwWindow *self)
{
  const gboolean writing = hw_draft_flush (self->draft) || hw_runner_is_busy (self->writer);

  if (self->intent == HW_INTENT_OPEN)
    {
      self->intent = HW_INTENT_NONE;
      hw_document_load (self->document, g_steal_pointer (&self->opened), self->opened_path);
      if (self->opened_path != NULL)
        hw_window_add_recent (self, self->opened_path);
    }
  else if (self->intent == HW_INTENT_CLOSE && writing)
    self->intent = HW_INTENT_CLOSE_WHEN_WRITTEN;
  else if (self->intent != HW_INTENT_NONE && !writing)
    gtk_window_destroy (GTK_WINDOW (self));
}

static void
on_answer (HwWindow *self, const char *response)
{
  if (g_str_equal (response, "save"))
    hw_window_save (self, FALSE);
  else if (g_str_equal (response, "discard"))
    proceed (self);
  else
    self->intent = HW_INTENT_NONE;
}

static void
settle_changes (HwWindow *self, HwIntent intent)
{
  gtk_window_set_focus (GTK_WINDOW (self), NULL); /* commits a field that is being typed in */
  hw_lesson_panel_leave (self->lessons);
  self->intent = intent;

  const char *path = hw_document_get_path (self->document);

  if (path == NULL || !hw_document_is_modified (self->document))
    {
      proceed (self);
      return;
    }

  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *body = g_strdup_printf (_ ("“%s” has changes that are not saved."), name);
  const HwResponse responses[] = {
    { "cancel", _ ("_Cancel") },
    { "discard", _ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE },
    { "save", _ ("_Save"), ADW_RESPONSE_SUGGESTED },
    { NULL },
  };

  g_signal_connect_object (hw_ask (GTK_WIDGET (self), _ ("Save Changes?"), body, responses),
                           "response", G_CALLBACK (on_answer), self, G_CONNECT_SWAPPED);
}

static void
open_when_settled (HwWindow *self, const HwScenario *scenario, const char *path)
{
  if (self->intent != HW_INTENT_NONE)
    return;

  g_clear_pointer (&self->opened, hw_scenario_free);
  g_free (self->opened_path);
  self->opened = hw_scenario_copy (scenario);
  self->opened_path = g_strdup (path);
  settle_changes (self, HW_INTENT_OPEN);
}

void
hw_window_open_built_in (HwWindow *self, const HwScenario *scenario)
{
  if (hw_document_get_path (self->document) != NULL)
    open_when_settled (self, scenario, NULL);
  else
    hw_document_replace (self->document, hw_scenario_copy (scenario));
}

void
hw_window_close_safely (HwWindow *self)
{
  if (self->intent == HW_INTENT_NONE)
    settle_changes (self, HW_INTENT_CLOSE);
}

/* If this fails while closing, the window stays; a second try closes it. */
static void
on_kept (gpointer owner, const GError *error)
{
  HwWindow *self = owner;

  if (error != NULL)
    hw_toast (owner, _ ("Unnamed work will not come back: %s"), error->message);
  if (self->intent != HW_INTENT_CLOSE_WHEN_WRITTEN)
    return;
  if (error != NULL)
    self->intent = HW_INTENT_NONE;
  else
    proceed (self);
}

static gpointer
read_file (gpointer request, HwCache *cache, HwJob *job, GError **error)
{
  const char *path = ((const Contents *) request)->path;

  if (hw_lesson_is_named (path))
    {
      HwLesson *lesson = hw_lesson_load (path, error);

      return lesson != NULL ? contents_new (path, NULL, lesson) : NULL;
    }

  HwScenario *scenario = hw_scenario_open (path, error);

  return scenario != NULL ? contents_new (path, scenario, NULL) : NULL;
}

static void
on_read (gpointer owner, gpointer result, const GError *error)
{
  HwWindow *self = owner;
  const Contents *contents = result;

  if (error != NULL)
    hw_alert (owner, _ ("Could Not Open the File"), error);
  else if (contents->lesson != NULL)
    {
      g_action_group_change_action_state (G_ACTION_GROUP (self), "lessons",
                                          g_variant_new_boolean (TRUE));
      hw_lesson_panel_start (self->lessons, contents->lesson);
    }
  else
    open_when_settled (self, contents->scenario, contents->path);
}

void
hw_window_open (HwWindow *self, const char *path)
{
  if (path != NULL)
    hw_runner_submit (self->reader, contents_new (path, NULL, NULL));
}

void
hw_window_choose_and_open (HwWindow *self, const char *suffix)
{
  hw_choose_file (GTK_WIDGET (self), _ ("Open"), suffix, NULL, (HwChosenFunc) hw_window_open);
}

static gpointer
write_file (gpointer request, HwCache *cache, HwJob *job, GError **error)
{
  const Contents *contents = request;
  g_autofree char *text = hw_scenario_file_format (contents->scenario);

  if (!hw_file_write_text (contents->path, text, error))
    return NULL;
  return contents_new (contents->path, hw_scenario_copy (contents->scenario), NULL);
}

static void
on_written (gpointer owner, gpointer result, const GError *error)
{
  HwWindow *self = owner;
  const Contents *contents = result;

  if (error != NULL)
    {
      self->intent = HW_INTENT_NONE;
      hw_alert (owner, _ ("Could Not Save"), error);
      return;
    }

  if (hw_document_get_path (self->document) == NULL)
    hw_draft_forget (self->draft);
  hw_document_mark_saved (self->document, contents->scenario, contents->path);
  hw_window_add_recent (self, contents->path);
  if (self->intent == HW_INTENT_CLOSE_WHEN_WRITTEN || !hw_document_is_modified (self->document))
    proceed (self);
}

static void
save_to (gpointer owner, const char *path)
{
  HwWindow *self = owner;

  if (path != NULL)
    hw_runner_submit (self->writer,
                      contents_new (path, hw_document_dup_scenario (self->document), NULL));
}

void
hw_window_save (HwWindow *self, gboolean ask_for_name)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));

  /* A field that is being typed in counts. */
  if (GTK_IS_TEXT (focus))
    gtk_widget_activate (focus);

  const char *path = hw_document_get_path (self->document);
  g_autofree char *name = path != NULL
                              ? g_filename_display_basename (path)
                              : g_strconcat (_ ("Scenario"), "." HW_SCENARIO_EXTENSION, NULL);

  if (path == NULL || ask_for_name)
    hw_choose_file (GTK_WIDGET (self), _ ("Save As"), HW_SCENARIO_EXTENSION, name, save_to);
  else
    save_to (self, path);
}

void
hw_window_files_init (HwWindow *self)
{
  static const HwWork reading = { read_file, on_read, contents_free, contents_free };
  static const HwWork writing = { write_file, on_written, contents_free, contents_free };

  self->reader = hw_runner_new (&reading, self);
  self->writer = hw_runner_new (&writing, self);
  self->draft = hw_draft_new (self->document, on_kept, self);
  hw_window_show_recent (self);
  if (hw_document_get_path (self->document) != NULL)
    hw_window_add_recent (self, hw_document_get_path (self->document));
}

void
hw_window_files_dispose (HwWindow *self)
{
  hw_runner_dismiss (&self->reader);
  hw_runner_dismiss (&self->writer);
  g_clear_pointer (&self->draft, hw_draft_free);
  g_clear_pointer (&self->opened, hw_scenario_free);
  g_clear_pointer (&self->opened_path, g_free);
}
