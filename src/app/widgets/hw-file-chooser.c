#include "app/widgets/hw-file-chooser.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-toast.h"
#include "base/hw-file.h"

/* It lasts until the answer, or as long as its owner. */
typedef struct
{
  GtkWidget *owner;
  HwChosenFunc chosen;
  GStrv extensions;
  char *suggestion;              /* NULL when opening */
  GtkFileChooserNative *chooser; /* GTK keeps no reference to it */
  GCancellable *cancellable;
} Choice;

static void ask (Choice *choice, const char *title, GFile *folder);

static void
drop_chooser (Choice *choice)
{
  if (choice->chooser != NULL)
    gtk_native_dialog_destroy (GTK_NATIVE_DIALOG (choice->chooser));
  g_clear_object (&choice->chooser);
}

static void
choice_free (gpointer data)
{
  Choice *choice = data;

  drop_chooser (choice);
  g_cancellable_cancel (choice->cancellable);
  g_object_unref (choice->cancellable);
  g_strfreev (choice->extensions);
  g_free (choice->suggestion);
  g_free (choice);
}

static void
conclude (const Choice *pending, const char *path)
{
  const Choice choice = *pending;

  g_object_set_data (G_OBJECT (choice.owner), "hw-choice", NULL);
  choice.chosen (choice.owner, path);
}

/* The user has agreed only to the name that they typed, so the chooser offers the longer one. */
static void
ask_again (Choice *choice, GFile *file, gboolean in_its_folder)
{
  g_autoptr (GFile) folder = in_its_folder ? g_file_get_parent (file) : NULL;

  g_free (choice->suggestion);
  choice->suggestion = g_filename_display_basename (g_file_peek_path (file));
  ask (choice, _ ("Confirm the Name with Its Extension"), folder);
}

static void
on_looked_up (GObject *file, GAsyncResult *result, gpointer choice)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GFileInfo) info = g_file_query_info_finish (G_FILE (file), result, &error);

  if (info != NULL)
    ask_again (choice, G_FILE (file), TRUE);
  else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    conclude (choice, g_file_peek_path (G_FILE (file)));
}

/* The document portal grants one name, in a folder that only stands for the real one. */
static gboolean
is_from_portal (const char *path)
{
  g_autofree char *documents = g_build_filename (g_get_user_runtime_dir (), "doc/", NULL);

  return g_str_has_prefix (path, documents) || g_str_has_prefix (path, "/run/flatpak/doc/");
}

static gboolean
needs_extension (const Choice *choice, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);

  if (choice->suggestion == NULL || g_str_equal (name, choice->suggestion))
    return FALSE;
  for (char **extension = choice->extensions; *extension != NULL; extension++)
    if (hw_file_has_extension (path, *extension))
      return FALSE;
  return TRUE;
}

static void
on_response (GtkNativeDialog *dialog, int response, Choice *choice)
{
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT
                               ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (dialog))
                               : NULL;
  const char *path = file != NULL ? g_file_peek_path (file) : NULL;

  if (file != NULL && path == NULL)
    hw_toast (choice->owner, _ ("Only files on this computer can be used"));
  if (path == NULL || !needs_extension (choice, path))
    {
      conclude (choice, path);
      return;
    }

  g_autofree char *longer_path = g_strjoin (".", path, choice->extensions[0], NULL);
  g_autoptr (GFile) longer = g_file_new_for_path (longer_path);

  if (is_from_portal (path))
    ask_again (choice, longer, FALSE);
  else
    g_file_query_info_async (longer, G_FILE_ATTRIBUTE_STANDARD_TYPE,
                             G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, G_PRIORITY_DEFAULT,
                             choice->cancellable, on_looked_up, choice);
}

/* @folder is nullable. */
static void
ask (Choice *choice, const char *title, GFile *folder)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  g_autoptr (GString) pattern = g_string_new (NULL);

  drop_chooser (choice);
  choice->chooser = gtk_file_chooser_native_new (
      title, GTK_WINDOW (gtk_widget_get_root (choice->owner)),
      choice->extensions[0] == NULL ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER
      : choice->suggestion != NULL  ? GTK_FILE_CHOOSER_ACTION_SAVE
                                    : GTK_FILE_CHOOSER_ACTION_OPEN,
      NULL, NULL);

  GtkFileChooser *chooser = GTK_FILE_CHOOSER (choice->chooser);

  for (int i = 0; choice->extensions[i] != NULL && (i == 0 || choice->suggestion == NULL); i++)
    {
      g_string_append_printf (pattern, "%s*.%s", i > 0 ? ", " : "", choice->extensions[i]);
      gtk_file_filter_add_suffix (filter, choice->extensions[i]);
    }
  gtk_file_filter_set_name (filter, pattern->str);
  if (pattern->len > 0)
    gtk_file_chooser_add_filter (chooser, filter);
  if (folder != NULL)
    gtk_file_chooser_set_current_folder (chooser, folder, NULL);
  if (choice->suggestion != NULL)
    gtk_file_chooser_set_current_name (chooser, choice->suggestion);

  g_signal_connect (chooser, "response", G_CALLBACK (on_response), choice);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

static void
choose (GtkWidget *owner, const char *title, const char *suggestion, const char *const *extensions,
        HwChosenFunc chosen)
{
  Choice *choice = g_new (Choice, 1);

  *choice = (Choice){ owner, chosen, g_strdupv ((char **) extensions), g_strdup (suggestion),
                      .cancellable = g_cancellable_new () };
  g_object_set_data_full (G_OBJECT (owner), "hw-choice", choice, choice_free);
  ask (choice, title, NULL);
}

void
hw_choose_file_to_open (GtkWidget *owner, const char *title, const char *const *extensions,
                        HwChosenFunc chosen)
{
  choose (owner, title, NULL, extensions, chosen);
}

void
hw_choose_file_to_save (GtkWidget *owner, const char *title, const char *suggestion,
                        const char *const *extensions, HwChosenFunc chosen)
{
  choose (owner, title, suggestion, extensions, chosen);
}

void
hw_choose_folder (GtkWidget *owner, const char *title, HwChosenFunc chosen)
{
  choose (owner, title, NULL, (const char *[]){ NULL }, chosen);
}
