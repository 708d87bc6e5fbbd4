#include "app/document/hw-notes-dialog.h"

#include "app/widgets/hw-widgets.h"
#include "scenario/hw-field-text.h"

struct _HwNotesDialog
{
  AdwWindow parent_instance;

  GtkEditable *title;
  GtkTextView *notes;
  GtkLabel *problem;

  HwDocument *document;
};

G_DEFINE_FINAL_TYPE (HwNotesDialog, hw_notes_dialog, ADW_TYPE_WINDOW)

/* The texts count as they are typed, so that a crash loses none; together they are one step. */
static void
on_changed (HwNotesDialog *self)
{
  g_autoptr (HwScenario) scenario = hw_document_dup_scenario (self->document);
  g_autoptr (GError) error = NULL;
  g_autofree char *notes = NULL;

  g_object_get (gtk_text_view_get_buffer (self->notes), "text", &notes, NULL);
  if (hw_field_parse (hw_field_find (hw_fields, "title", NULL), gtk_editable_get_text (self->title),
                      scenario, &error)
      && hw_field_parse (hw_field_find (hw_fields, "notes", NULL), notes, scenario, &error))
    hw_document_amend (self->document, g_steal_pointer (&scenario), self);

  gtk_label_set_label (self->problem, error != NULL ? error->message : "");
  gtk_widget_set_visible (GTK_WIDGET (self->problem), error != NULL);
}

static gboolean
hw_notes_dialog_close_request (GtkWindow *window)
{
  HwNotesDialog *self = HW_NOTES_DIALOG (window);

  if (gtk_widget_get_visible (GTK_WIDGET (self->problem)))
    return GDK_EVENT_STOP;

  return GTK_WINDOW_CLASS (hw_notes_dialog_parent_class)->close_request (window);
}

static void
hw_notes_dialog_class_init (HwNotesDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  GTK_WINDOW_CLASS (class)->close_request = hw_notes_dialog_close_request;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("document/hw-notes-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwNotesDialog, title);
  gtk_widget_class_bind_template_child (widget_class, HwNotesDialog, notes);
  gtk_widget_class_bind_template_child (widget_class, HwNotesDialog, problem);
}

static void
hw_notes_dialog_init (HwNotesDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_swapped (self->title, "activate", G_CALLBACK (gtk_window_close), self);
}

void
hw_notes_dialog_show (GtkWidget *parent, HwDocument *document)
{
  HwNotesDialog *self =
      g_object_new (HW_TYPE_NOTES_DIALOG, "transient-for", gtk_widget_get_root (parent), NULL);

  self->document = document;
  gtk_editable_set_text (self->title, hw_document_get (document)->title);
  gtk_text_buffer_set_text (gtk_text_view_get_buffer (self->notes),
                            hw_document_get (document)->notes, -1);

  g_signal_connect_object (self->title, "changed", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (gtk_text_view_get_buffer (self->notes), "changed",
                           G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (self));
}
