#include "app/widgets/hw-file-chooser.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-toast.h"

typedef struct
{
  GtkFileChooserNative *chooser; /* GTK keeps no reference to it */
  GtkWidget *owner;
  HwChosenFunc chosen;
} Choice;

static void
choice_free (gpointer data)
{
  Choice *choice = data;

  gtk_native_dialog_destroy (GTK_NATIVE_DIALOG (choice->chooser));
  g_object_unref (choice->chooser);
  g_free (choice);
}

static void
on_response (GtkNativeDialog *dialog, int response, const Choice *pending)
{
  const Choice choice = *pending;
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT
                               ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (dialog))
                               : NULL;
  const char *path = file != NULL ? g_file_peek_path (file) : NULL;

  g_object_set_data (G_OBJECT (choice.owner), "hw-choice", NULL);
  if (file != NULL && path == NULL)
    hw_toast (choice.owner, _ ("Only files on this computer can be used"));
  choice.chosen (choice.owner, path);
}

void
hw_choose_file (GtkWidget *owner, const char *title, const char *suffix, const char *suggestion,
                HwChosenFunc chosen)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  g_autofree char *pattern = g_strconcat ("*.", suffix, NULL);
  Choice *choice = g_new (Choice, 1);

  *choice = (Choice){
    gtk_file_chooser_native_new (title, GTK_WINDOW (gtk_widget_get_root (owner)),
                                 suggestion != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE
                                                    : GTK_FILE_CHOOSER_ACTION_OPEN,
                                 NULL, NULL),
    owner,
    chosen,
  };
  gtk_file_filter_set_name (filter, pattern);
  gtk_file_filter_add_suffix (filter, suffix);
  gtk_file_chooser_add_filter (GTK_FILE_CHOOSER (choice->chooser), filter);
  if (suggestion != NULL)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (choice->chooser), suggestion);

  g_object_set_data_full (G_OBJECT (owner), "hw-choice", choice, choice_free);
  g_signal_connect (choice->chooser, "response", G_CALLBACK (on_response), choice);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (choice->chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (choice->chooser));
}
