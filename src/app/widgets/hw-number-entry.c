#include "app/widgets/hw-number-entry.h"

#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"

struct _HwNumberEntry
{
  GtkEntry parent_instance;

  HwRange range;
  HwReading shown;
  int digits;
  gboolean edited;
  gboolean refused; /* the last text, with a message that may still be up */
  const char *reason;
  gboolean is_optional;
};

G_DEFINE_FINAL_TYPE (HwNumberEntry, hw_number_entry, GTK_TYPE_ENTRY)

static guint committed_signal;

static void
set_invalid (HwNumberEntry *self, gboolean invalid)
{
  hw_set_css_class (self, "error", invalid);
  gtk_accessible_update_state (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_STATE_INVALID,
                               invalid ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE,
                               -1);
}

static void
show_value (HwNumberEntry *self)
{
  /* A field has no room for an estimate's margin. */
  HwReading shown = self->shown;

  shown.error = shown.estimated ? NAN : shown.error;

  g_autofree char *text = self->is_optional && isnan (shown.value)
                              ? g_strdup ("")
                              : hw_reading_text (shown, self->digits);

  if (!g_str_equal (text, gtk_editable_get_text (GTK_EDITABLE (self))))
    gtk_editable_set_text (GTK_EDITABLE (self), text);
  self->edited = FALSE;
}

static void
on_changed (HwNumberEntry *self)
{
  self->edited = TRUE;
  if (gtk_widget_has_css_class (GTK_WIDGET (self), "error"))
    set_invalid (self, FALSE);
}

gboolean
hw_number_entry_commit (HwNumberEntry *self)
{
  g_autoptr (GError) error = NULL;

  if (!self->edited)
    return TRUE;

  g_autofree char *text = g_strstrip (gtk_editable_get_chars (GTK_EDITABLE (self), 0, -1));

  if (self->is_optional && text[0] == '\0')
    self->shown.value = NAN;
  else if (!hw_number_parse (text, self->range, &self->shown.value, &error))
    {
      set_invalid (self, TRUE);
      self->refused = TRUE;
      if (self->reason != NULL)
        hw_toast (GTK_WIDGET (self), "%s. %s", error->message, self->reason);
      else
        hw_toast (GTK_WIDGET (self), "%s", error->message);
      return FALSE;
    }
  if (self->refused)
    hw_toast_dismiss (GTK_WIDGET (self));
  self->refused = FALSE;
  self->shown.error = self->shown.ceiling = 0;

  show_value (self);
  g_signal_emit (self, committed_signal, 0, self->shown.value);
  return TRUE;
}

static void
on_leave (HwNumberEntry *self)
{
  if (!gtk_widget_has_css_class (GTK_WIDGET (self), "error"))
    hw_number_entry_commit (self);
  show_value (self);
}

static gboolean
revert (GtkWidget *widget, GVariant *arguments, gpointer data)
{
  const gboolean edited = HW_NUMBER_ENTRY (widget)->edited;

  show_value (HW_NUMBER_ENTRY (widget));
  return edited;
}

static void
hw_number_entry_class_init (HwNumberEntryClass *class)
{
  committed_signal = g_signal_new ("committed", HW_TYPE_NUMBER_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_DOUBLE);
  gtk_widget_class_add_binding (GTK_WIDGET_CLASS (class), GDK_KEY_Escape, 0, revert, NULL);
}

static void
hw_number_entry_init (HwNumberEntry *self)
{
  GtkEventController *focus = gtk_event_controller_focus_new ();

  self->digits = 10;
  gtk_editable_set_alignment (GTK_EDITABLE (self), 1);
  gtk_editable_set_enable_undo (GTK_EDITABLE (self), FALSE);
  gtk_widget_set_valign (GTK_WIDGET (self), GTK_ALIGN_CENTER);
  gtk_widget_add_css_class (GTK_WIDGET (self), "numeric");
  gtk_widget_add_controller (GTK_WIDGET (self), focus);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect (self, "changed", G_CALLBACK (on_changed), NULL);
  g_signal_connect (self, "activate", G_CALLBACK (hw_number_entry_commit), NULL);
}

void
hw_number_entry_set_range (HwNumberEntry *self, HwRange range)
{
  self->range = range;
  self->range.flags |= HW_NUMBER_LOCAL;
}

void
hw_number_entry_set_optional (HwNumberEntry *self)
{
  self->is_optional = TRUE;
}

void
hw_number_entry_set_reason (HwNumberEntry *self, const char *reason)
{
  self->reason = reason;
}

void
hw_number_entry_set_reading (HwNumberEntry *self, HwReading reading, int digits)
{
  const gboolean is_news =
      reading.value != self->shown.value && !(isnan (reading.value) && isnan (self->shown.value));

  self->shown = reading;
  self->digits = digits;
  if (is_news || !self->edited)
    show_value (self);
}

void
hw_number_entry_set_value (HwNumberEntry *self, double value, int digits)
{
  hw_number_entry_set_reading (self, (HwReading){ value }, digits);
}

double
hw_number_entry_get_value (HwNumberEntry *self)
{
  return self->shown.value;
}
