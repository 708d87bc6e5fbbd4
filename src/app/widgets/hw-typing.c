#include "app/widgets/hw-typing.h"

#include "app/widgets/hw-number-entry.h"

gboolean
hw_typing_finish (GtkWidget *widget)
{
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (widget));
  GtkWidget *entry = GTK_IS_TEXT (focus) ? gtk_widget_get_parent (focus) : NULL;

  if (HW_IS_NUMBER_ENTRY (entry))
    return hw_number_entry_commit (HW_NUMBER_ENTRY (entry));
  if (GTK_IS_ENTRY (entry))
    g_signal_emit_by_name (entry, "activate");
  return TRUE;
}

static gboolean
is_among (gunichar letter, const char *letters)
{
  return g_utf8_strchr (letters, -1, g_unichar_tolower (letter)) != NULL;
}

static gboolean
on_key (GtkWidget *window, guint key, guint code, GdkModifierType modifiers)
{
  const gunichar letter = gdk_keyval_to_unicode (key);
  const gboolean control = (modifiers & GDK_CONTROL_MASK) != 0;

  /* Some edit the text; undoing and closing must work whatever it is. */
  if (control && letter != 0 && is_among (letter, "acuvxyzqw"))
    return GDK_EVENT_PROPAGATE;
  if ((key >= GDK_KEY_F1 && key <= GDK_KEY_F12)
      || ((control || (modifiers & GDK_ALT_MASK)) && g_unichar_isalnum (letter)))
    return !hw_typing_finish (window);
  return GDK_EVENT_PROPAGATE;
}

void
hw_typing_guard (GtkWindow *window)
{
  GtkEventController *keys = gtk_event_controller_key_new ();

  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), window);
  gtk_widget_add_controller (GTK_WIDGET (window), keys);
}
