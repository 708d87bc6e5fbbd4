/* Closing waits for every write, and looks again after each: the user may have gone on editing. */

#include <glib/gi18n.h>

#include "app/hw-window-private.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-typing.h"

static void
on_answer (HwWindow *self, const char *response)
{
  self->asking = FALSE;
  if (g_str_equal (response, "save"))
    {
      hw_window_save (self, FALSE);
      return;
    }
  if (g_str_equal (response, "discard"))
    hw_draft_discard (self->draft);
  hw_window_set_closing (self,
                         g_str_equal (response, "discard") ? HW_CLOSING_AT_ONCE : HW_CLOSING_NO);
}

static void
ask_about_changes (HwWindow *self, const char *path)
{
  g_autofree char *name = path != NULL ? g_filename_display_basename (path) : NULL;
  g_autofree char *body =
      path != NULL
          ? g_strdup_printf (_ ("“%s” has changes that are not saved."), name)
          : g_strdup (_ ("This work has no file, and could not be kept for the next start."));
  const HwResponse responses[] = {
    { "cancel", _ ("_Cancel") },
    { "discard", _ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE },
    { "save", _ ("_Save"), ADW_RESPONSE_SUGGESTED },
    { NULL },
  };

  hw_window_ask (self, _ ("Save Changes?"), body, responses, on_answer);
}

/* Each kept draft is a window at the next start, so another window offers to be rid of it. */
static void
mention_draft (HwWindow *self)
{
  const GList *item = gtk_application_get_windows (gtk_window_get_application (GTK_WINDOW (self)));

  while (item != NULL && (item->data == self || !HW_IS_WINDOW (item->data)))
    item = item->next;
  if (item == NULL)
    return;

  HwToast *toast =
      hw_toast (item->data, _ ("The closed window’s work will come back at the next start"));

  hw_toast_offer (toast, _ ("_Discard"), "app.discard-draft",
                  g_variant_new_bytestring (hw_draft_get_path (self->draft)));
}

void
hw_window_advance_closing (HwWindow *self)
{
  const char *path = hw_document_get_path (self->document);
  const gboolean careful = self->closing == HW_CLOSING_CAREFULLY;

  if (self->closing == HW_CLOSING_NO || (careful && self->asking) || hw_saver_is_busy (self->saver)
      || hw_draft_flush (self->draft))
    return;

  if (careful && hw_draft_is_needed (self->draft))
    {
      if (path != NULL || self->draft_failed)
        {
          ask_about_changes (self, path);
          return;
        }
      mention_draft (self);
    }
  gtk_window_destroy (GTK_WINDOW (self));
}

void
hw_window_set_closing (HwWindow *self, HwClosing closing)
{
  if (self->closing != HW_CLOSING_AT_ONCE)
    self->closing = closing;
  if (closing != HW_CLOSING_NO)
    {
      hw_typing_finish (GTK_WIDGET (self));
      hw_lesson_panel_leave (self->lessons);
    }
  hw_window_advance_closing (self);
}

void
hw_window_keep_work (HwWindow *self)
{
  hw_typing_finish (GTK_WIDGET (self));
  hw_draft_flush (self->draft);
}

void
hw_window_close_at_once (HwWindow *self)
{
  hw_window_set_closing (self, HW_CLOSING_AT_ONCE);
}
