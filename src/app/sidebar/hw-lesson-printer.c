#include "app/sidebar/hw-lesson-printer.h"

#include "app/plots/hw-exporter.h"
#include "app/sidebar/hw-replies.h"
#include "app/widgets/hw-file-chooser.h"
#include "base/hw-file-write.h"
#include "base/hw-text.h"

/* Both are data of the widget. */
#define PENDING "hw-paper"
#define RUNNER "hw-printer"

typedef struct
{
  HwLesson *lesson;
  HwPaperKind kind;
  GStrv replies;
  char *path;
} Request;

static void
request_free (gpointer data)
{
  Request *request = data;

  hw_lesson_unref (request->lesson);
  g_strfreev (request->replies);
  g_free (request->path);
  g_free (request);
}

static gboolean
is_for_marking (const Request *request)
{
  return request->kind == HW_PAPER_REPLIES && request->lesson->student != NULL;
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const Request *request = data;
  const char *const *replies = (const char *const *) request->replies;
  char *csv = is_for_marking (request) ? hw_replies_to_csv (request->lesson, replies) : NULL;
  g_autoptr (GBytes) bytes =
      csv != NULL ? g_bytes_new_take (csv, strlen (csv))
                  : hw_worksheet (request->lesson, request->kind, replies, job, error);

  return bytes != NULL && hw_file_write (request->path, bytes, error)
             ? g_file_new_for_path (request->path)
             : NULL;
}

static void
dismiss (gpointer data)
{
  HwRunner *runner = data;

  hw_runner_dismiss (&runner);
}

static void
on_chosen (gpointer widget, const char *path)
{
  static const HwWork printing = { work, hw_export_report, request_free, g_object_unref,
                                   .in_order = TRUE };

  if (path == NULL)
    return;
  if (g_object_get_data (widget, RUNNER) == NULL)
    g_object_set_data_full (widget, RUNNER, hw_runner_new (&printing, widget), dismiss);

  Request *request = g_object_steal_data (widget, PENDING);

  request->path = g_strdup (path);
  hw_runner_submit (g_object_get_data (widget, RUNNER), request);
}

void
hw_lesson_print (GtkWidget *widget, HwLesson *lesson, HwPaperKind kind)
{
  const Request request = { hw_lesson_ref (lesson), kind, hw_replies_load (lesson) };
  g_autofree char *title = hw_text_excerpt (lesson->title);
  const char *extension = is_for_marking (&request) ? "csv" : "pdf";
  g_autofree char *name = g_strdup_printf (
      "%s – %s.%s", title, is_for_marking (&request) ? lesson->student : hw_paper_kind_name (kind),
      extension);

  g_strdelimit (name, "/", '-');
  g_object_set_data_full (G_OBJECT (widget), PENDING, g_memdup2 (&request, sizeof request),
                          request_free);
  hw_choose_file_to_save (widget, hw_paper_kind_name (kind), name,
                          (const char *const[]){ extension, NULL }, on_chosen);
}
