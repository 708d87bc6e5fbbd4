#include "app/sidebar/hw-marking-dialog.h"

#include <glib/gi18n.h>

#include "app/document/hw-runner.h"
#include "app/widgets/hw-file-chooser.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-error.h"
#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "lesson/hw-marks.h"

struct _HwMarkingDialog
{
  GtkWindow parent_instance;

  GtkLabel *answers_name, *responses_name, *notes, *scores;
  GtkWidget *buttons, *details;

  char *answers, *responses; /* nullable */
  gboolean saves_details;
  HwRunner *runner;
};

G_DEFINE_FINAL_TYPE (HwMarkingDialog, hw_marking_dialog, GTK_TYPE_WINDOW)

typedef struct
{
  char *answers, *responses;
  char *target; /* nullable */
  gboolean saves_details;
} Request;

typedef struct
{
  char *scores, *notes;
} Result;

static void
request_free (gpointer data)
{
  Request *request = data;

  g_free (request->answers);
  g_free (request->responses);
  g_free (request->target);
  g_free (request);
}

static void
result_free (gpointer data)
{
  g_free (((Result *) data)->scores);
  g_free (((Result *) data)->notes);
  g_free (data);
}

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

/* A folder may hold other tables too, so what cannot be read there is only noted. */
static gboolean
add_responses (HwMarks *marks, const Request *request, GPtrArray *notes, GError **error)
{
  g_autoptr (GDir) folder = g_dir_open (request->responses, 0, NULL);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  if (folder == NULL)
    return (request->target == NULL
            || hw_file_check_spared (request->target, request->responses, error))
           && hw_marks_add (marks, request->responses, error);
  for (const char *name; (name = g_dir_read_name (folder)) != NULL;)
    if (hw_file_has_extension (name, "csv") || hw_file_has_extension (name, "xlsx"))
      g_ptr_array_add (paths, g_build_filename (request->responses, name, NULL));
  g_ptr_array_sort (paths, compare_paths);
  for (guint i = 0; i < paths->len; i++)
    {
      g_autoptr (GError) failure = NULL;

      if (g_str_equal (paths->pdata[i], request->answers))
        continue;
      if (!hw_marks_add (marks, paths->pdata[i], &failure))
        g_ptr_array_add (notes, g_strdup (failure->message));
      else if (request->target != NULL
               && !hw_file_check_spared (request->target, paths->pdata[i], error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
save (const Request *request, const HwTable *table, GPtrArray *notes, GError **error)
{
  g_autofree char *text = hw_table_to_csv (table, HW_CSV_MARKED),
                  *name = g_filename_display_basename (request->target);

  g_ptr_array_insert (notes, 0, g_strdup_printf (_ ("Exported “%s”"), name));
  return hw_file_check_spared (request->target, request->answers, error)
         && hw_file_write_text (request->target, text, error);
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const Request *request = data;
  g_autoptr (HwMarks) marks = hw_marks_new (request->answers, error);
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);

  if (marks == NULL || !add_responses (marks, request, notes, error))
    return NULL;

  g_autoptr (HwTable) scores = hw_marks_tabulate (marks, notes), details = hw_marks_list (marks);

  if (request->target != NULL
      && !save (request, request->saves_details ? details : scores, notes, error))
    return NULL;
  g_ptr_array_add (notes, NULL);
  return g_memdup2 (
      &(Result){ hw_table_to_text (scores), g_strjoinv ("\n", (char **) notes->pdata) },
      sizeof (Result));
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwMarkingDialog *self = owner;
  const Result *result = data;

  gtk_label_set_text (self->scores, error != NULL ? "" : result->scores);
  gtk_label_set_text (self->notes, error != NULL ? error->message : result->notes);
  gtk_widget_set_visible (GTK_WIDGET (self->notes), gtk_label_get_text (self->notes)[0] != '\0');
  gtk_widget_set_sensitive (self->buttons,
                            gtk_widget_get_sensitive (self->buttons) || error == NULL);
}

/* @target is nullable. */
static void
mark (gpointer owner, const char *target)
{
  HwMarkingDialog *self = owner;
  const Request request = { g_strdup (self->answers), g_strdup (self->responses), g_strdup (target),
                            self->saves_details };

  hw_runner_submit (self->runner, g_memdup2 (&request, sizeof request));
}

static void
take_path (char **own, GtkLabel *label, const char *path)
{
  g_autofree char *name = path != NULL ? g_filename_display_basename (path) : NULL;

  if (path == NULL)
    return;
  g_free (*own);
  *own = g_strdup (path);
  gtk_label_set_text (label, name);
}

void
hw_marking_dialog_choose (HwMarkingDialog *self, const char *answers, const char *responses)
{
  take_path (&self->answers, self->answers_name, answers);
  take_path (&self->responses, self->responses_name, responses);
  gtk_widget_set_sensitive (self->buttons, FALSE);
  if (self->answers != NULL && self->responses != NULL)
    mark (self, NULL);
}

static void
on_answers_chosen (gpointer self, const char *path)
{
  hw_marking_dialog_choose (self, path, NULL);
}

static void
on_responses_chosen (gpointer self, const char *path)
{
  hw_marking_dialog_choose (self, NULL, path);
}

static void
on_answers (GtkWidget *self)
{
  hw_choose_file_to_open (self, _ ("Choose answers.csv"), (const char *[]){ "csv", NULL },
                          on_answers_chosen);
}

static void
on_file (GtkWidget *self)
{
  hw_choose_file_to_open (self, _ ("Choose the Responses"), (const char *[]){ "csv", "xlsx", NULL },
                          on_responses_chosen);
}

static void
on_folder (GtkWidget *self)
{
  hw_choose_folder (self, _ ("Choose the Responses"), on_responses_chosen);
}

static void
on_save (HwMarkingDialog *self, GtkWidget *button)
{
  self->saves_details = button == self->details;
  hw_choose_file_to_save (GTK_WIDGET (self), _ ("Save the Marks"),
                          self->saves_details ? "details.csv" : "scores.csv",
                          (const char *[]){ "csv", NULL }, mark);
}

static void
hw_marking_dialog_dispose (GObject *object)
{
  HwMarkingDialog *self = HW_MARKING_DIALOG (object);

  hw_runner_dismiss (&self->runner);
  g_clear_pointer (&self->answers, g_free);
  g_clear_pointer (&self->responses, g_free);
  G_OBJECT_CLASS (hw_marking_dialog_parent_class)->dispose (object);
}

static void
hw_marking_dialog_class_init (HwMarkingDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_marking_dialog_dispose;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-marking-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwMarkingDialog, answers_name);
  gtk_widget_class_bind_template_child (widget_class, HwMarkingDialog, responses_name);
  gtk_widget_class_bind_template_child (widget_class, HwMarkingDialog, notes);
  gtk_widget_class_bind_template_child (widget_class, HwMarkingDialog, scores);
  gtk_widget_class_bind_template_child (widget_class, HwMarkingDialog, buttons);
  gtk_widget_class_bind_template_child (widget_class, HwMarkingDialog, details);
  gtk_widget_class_bind_template_callback (widget_class, on_answers);
  gtk_widget_class_bind_template_callback (widget_class, on_file);
  gtk_widget_class_bind_template_callback (widget_class, on_folder);
  gtk_widget_class_bind_template_callback (widget_class, on_save);
}

static void
hw_marking_dialog_init (HwMarkingDialog *self)
{
  static const HwWork marking = { work, deliver, request_free, result_free, .in_order = TRUE };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->runner = hw_runner_new (&marking, self);
}

void
hw_marking_dialog_show (GtkWidget *widget)
{
  gtk_window_present (
      g_object_new (HW_TYPE_MARKING_DIALOG, "transient-for", gtk_widget_get_root (widget), NULL));
}
