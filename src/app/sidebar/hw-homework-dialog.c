#include "app/sidebar/hw-homework-dialog.h"

#include <glib/gi18n.h>

#include "app/plots/hw-exporter.h"
#include "app/widgets/hw-file-chooser.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-file-write.h"
#include "lesson/hw-class-list.h"
#include "report/hw-handouts.h"
#include "report/hw-moodle.h"

struct _HwHomeworkDialog
{
  GtkWindow parent_instance;

  GtkSpinButton *count, *seed;
  GtkButton *roster;
  GtkWidget *bank, *buttons;
  GtkProgressBar *progress;

  HwLesson *lesson;
  char *roster_path; /* nullable */
  gboolean is_bank;
  HwRunner *runner;
};

G_DEFINE_FINAL_TYPE (HwHomeworkDialog, hw_homework_dialog, GTK_TYPE_WINDOW)

typedef struct
{
  HwLesson *lesson;
  char *roster, *path;
  int count;
  guint32 seed;
  gboolean is_bank;
} Request;

static void
request_free (gpointer data)
{
  Request *request = data;

  hw_lesson_unref (request->lesson);
  g_free (request->roster);
  g_free (request->path);
  g_free (request);
}

/* An earlier homework is never written over. */
static char *
name_new_folder (const char *parent, const char *title)
{
  g_autofree char *name = hw_handouts_name (title), *stem = g_build_filename (parent, name, NULL);
  char *folder = g_strdup (stem);

  for (int number = 2; g_file_test (folder, G_FILE_TEST_EXISTS); number++)
    {
      g_free (folder);
      folder = g_strdup_printf ("%s (%d)", stem, number);
    }
  return folder;
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const Request *request = data;
  g_auto (GStrv) students = request->roster != NULL ? hw_roster_load (request->roster, error)
                                                    : hw_roster_count (request->count);
  g_autoptr (GPtrArray) variants =
      students != NULL ? hw_homework_draw (request->lesson, (const char *const *) students,
                                           request->seed, job, error)
                       : NULL;

  if (variants == NULL)
    return NULL;

  g_autofree char *xml = request->is_bank ? hw_moodle_bank (variants, job, error) : NULL;
  g_autofree char *path = request->is_bank
                              ? g_strdup (request->path)
                              : name_new_folder (request->path, request->lesson->title);
  const gboolean is_written =
      request->is_bank ? xml != NULL && hw_file_write_text (path, xml, error)
                       : hw_handouts_write (variants, path, (const char *[]){ NULL }, job, error);

  return is_written ? g_file_new_for_path (path) : NULL;
}

static void
show_status (HwHomeworkDialog *self, gboolean is_busy)
{
  gtk_widget_set_visible (GTK_WIDGET (self->progress), is_busy);
  gtk_widget_set_sensitive (self->buttons, !is_busy);
}

static void
on_status (HwHomeworkDialog *self)
{
  if (self->runner != NULL)
    gtk_progress_bar_set_fraction (self->progress, hw_runner_get_progress (self->runner));
}

static void
deliver (gpointer self, gpointer result, const GError *error)
{
  show_status (self, FALSE);
  hw_export_report (self, result, error);
}

static void
on_target_chosen (gpointer owner, const char *path)
{
  HwHomeworkDialog *self = owner;

  if (path == NULL)
    return;

  const Request request = { hw_lesson_ref (self->lesson),
                            g_strdup (self->roster_path),
                            g_strdup (path),
                            gtk_spin_button_get_value_as_int (self->count),
                            (guint32) gtk_spin_button_get_value_as_int (self->seed),
                            self->is_bank };

  show_status (self, TRUE);
  hw_runner_submit (self->runner, g_memdup2 (&request, sizeof request));
}

static void
on_make (HwHomeworkDialog *self, GtkWidget *button)
{
  g_autofree char *title = hw_handouts_name (self->lesson->title),
                  *name = g_strconcat (title, ".xml", NULL);

  gtk_spin_button_update (self->count);
  gtk_spin_button_update (self->seed);
  self->is_bank = button == self->bank;
  if (self->is_bank)
    hw_choose_file_to_save (GTK_WIDGET (self), _ ("Save the Question Bank"), name,
                            (const char *[]){ "xml", NULL }, on_target_chosen);
  else
    hw_choose_folder (GTK_WIDGET (self), _ ("Choose Where to Make the Folder"), on_target_chosen);
}

/* Declining goes back to a number of students. */
static void
on_roster_chosen (gpointer owner, const char *path)
{
  HwHomeworkDialog *self = owner;
  g_autofree char *name =
      path != NULL ? g_filename_display_basename (path) : g_strdup (_ ("Choose a Roster…"));

  g_free (self->roster_path);
  self->roster_path = g_strdup (path);
  gtk_button_set_use_underline (self->roster, FALSE);
  gtk_button_set_label (self->roster, name);
  gtk_widget_set_visible (GTK_WIDGET (self->count), path == NULL);
}

static void
on_roster (HwHomeworkDialog *self)
{
  hw_choose_file_to_open (GTK_WIDGET (self), _ ("Choose a Roster…"),
                          (const char *[]){ "csv", "txt", "xlsx", NULL }, on_roster_chosen);
}

static void
hw_homework_dialog_dispose (GObject *object)
{
  HwHomeworkDialog *self = HW_HOMEWORK_DIALOG (object);

  hw_runner_dismiss (&self->runner);
  g_clear_pointer (&self->lesson, hw_lesson_unref);
  g_clear_pointer (&self->roster_path, g_free);
  G_OBJECT_CLASS (hw_homework_dialog_parent_class)->dispose (object);
}

static void
hw_homework_dialog_class_init (HwHomeworkDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_homework_dialog_dispose;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-homework-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwHomeworkDialog, count);
  gtk_widget_class_bind_template_child (widget_class, HwHomeworkDialog, seed);
  gtk_widget_class_bind_template_child (widget_class, HwHomeworkDialog, roster);
  gtk_widget_class_bind_template_child (widget_class, HwHomeworkDialog, bank);
  gtk_widget_class_bind_template_child (widget_class, HwHomeworkDialog, buttons);
  gtk_widget_class_bind_template_child (widget_class, HwHomeworkDialog, progress);
  gtk_widget_class_bind_template_callback (widget_class, on_roster);
  gtk_widget_class_bind_template_callback (widget_class, on_make);
}

static void
hw_homework_dialog_init (HwHomeworkDialog *self)
{
  static const HwWork making = { work, deliver, request_free, g_object_unref };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->runner = hw_runner_new (&making, self);
  g_signal_connect_object (self->runner, "status", G_CALLBACK (on_status), self, G_CONNECT_SWAPPED);
}

void
hw_homework_dialog_show (GtkWidget *widget, HwLesson *lesson)
{
  HwHomeworkDialog *self =
      g_object_new (HW_TYPE_HOMEWORK_DIALOG, "transient-for", gtk_widget_get_root (widget), NULL);

  self->lesson = hw_lesson_ref (lesson);
  gtk_window_present (GTK_WINDOW (self));
}
