#include "app/hw-opener.h"

#include <glib/gi18n.h>

#include "app/document/hw-runner.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-toast.h"
#include "log/read/hw-log.h"
#include "scenario/hw-scenario-file.h"

struct HwOpener
{
  GtkApplication *application;

  HwRunner *runner;
};

typedef enum
{
  ERRAND_RESTORE,
  ERRAND_OPEN,
  ERRAND_DISCARD,
} Errand;

typedef struct
{
  Errand errand;
  char *path;
  guint window_id;
} Request;

/* Contents, and the draft that they came from, if any. */
typedef struct
{
  HwContents *contents;
  HwDraftFile *draft;
} Find;

typedef struct
{
  Errand errand;
  guint window_id;
  GArray *finds;
  HwLesson *lesson;
  HwManifest *manifest;
  char *log;       /* its path */
  GError *damage;  /* to a draft */
  GError *failure; /* of the file */
} Result;

static void
request_free (gpointer data)
{
  g_free (((Request *) data)->path);
  g_free (data);
}

static void
find_clear (gpointer data)
{
  Find *find = data;

  hw_contents_free (find->contents);
  g_clear_pointer (&find->draft, hw_draft_file_unref);
}

static void
result_free (gpointer data)
{
  Result *result = data;

  g_array_unref (result->finds);
  g_clear_pointer (&result->lesson, hw_lesson_unref);
  g_clear_pointer (&result->manifest, hw_manifest_free);
  g_free (result->log);
  g_clear_error (&result->damage);
  g_clear_error (&result->failure);
  g_free (result);
}

static void
read_draft (HwDraftFile *draft, Result *result)
{
  HwContents *contents =
      hw_draft_file_read (draft, result->damage == NULL ? &result->damage : NULL);

  if (contents != NULL)
    g_array_append_vals (result->finds, &(Find){ contents, hw_draft_file_ref (draft) }, 1);
}

/* A scenario may have any name, so that is tried before a log. */
static void
read_file (const char *path, Result *result)
{
  HwContents *contents;

  if (hw_lesson_is_named (path))
    result->lesson = hw_lesson_load (path, &result->failure);
  else if (hw_manifest_is_file (path))
    result->manifest = hw_manifest_load (path, &result->failure);
  else if ((contents = hw_contents_load (path, NULL, &result->failure)) != NULL)
    g_array_append_vals (result->finds, &(Find){ contents, NULL }, 1);
  else if (hw_log_is_named (path))
    {
      g_clear_error (&result->failure);
      result->log = g_strdup (path);
    }
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const Request *request = data;
  g_autoptr (GPtrArray) drafts = hw_draft_file_claim_all (HW_SCENARIO_EXTENSION);
  Result *result = g_new (Result, 1);

  *result =
      (Result){ request->errand, request->window_id, g_array_new (FALSE, FALSE, sizeof (Find)) };
  g_array_set_clear_func (result->finds, find_clear);
  for (guint i = 0; i < drafts->len; i++)
    {
      HwDraftFile *draft = drafts->pdata[i];

      if (request->errand == ERRAND_RESTORE
          || (request->errand == ERRAND_OPEN && hw_draft_file_is_of (draft, request->path)))
        read_draft (draft, result);
      else if (request->errand == ERRAND_DISCARD
               && g_str_equal (hw_draft_file_get_path (draft), request->path))
        hw_draft_file_remove (draft);
    }
  if (request->errand == ERRAND_OPEN && result->finds->len == 0)
    read_file (request->path, result);
  return result;
}

/* The window that asked, or else the one last used; NULL if there is none. */
static HwWindow *
nearest_window (const HwOpener *opener, guint id)
{
  GtkWindow *window = gtk_application_get_window_by_id (opener->application, id);

  for (const GList *item = gtk_application_get_windows (opener->application);
       item != NULL && window == NULL; item = item->next)
    if (HW_IS_WINDOW (item->data))
      window = item->data;
  return HW_WINDOW (window);
}

static HwWindow *
window_showing (const HwOpener *opener, const char *path)
{
  for (const GList *item = gtk_application_get_windows (opener->application);
       item != NULL && path != NULL; item = item->next)
    if (HW_IS_WINDOW (item->data) && g_strcmp0 (hw_window_get_path (item->data), path) == 0)
      return item->data;
  return NULL;
}

/* A file that is open comes to the front, unless there are changes to it that the window lacks. */
static HwWindow *
show (const HwOpener *opener, const HwContents *contents, HwDraftFile *draft, guint window_id)
{
  HwWindow *window = contents->unsaved ? NULL : window_showing (opener, contents->path);

  if (window == NULL)
    {
      window = nearest_window (opener, window_id);
      if (window == NULL || !hw_window_is_blank (window))
        window = hw_window_new (opener->application);
      hw_window_show (window, contents, draft);
    }
  gtk_window_present (GTK_WINDOW (window));
  return window;
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  const HwOpener *opener = owner;
  const Result *result = data;
  HwWindow *window =
      result->errand == ERRAND_OPEN ? nearest_window (opener, result->window_id) : NULL;

  if (result->errand == ERRAND_DISCARD)
    return;

  for (guint i = 0; i < result->finds->len; i++)
    {
      const Find *find = &g_array_index (result->finds, Find, i);

      window = show (opener, find->contents, find->draft, result->window_id);
    }
  if (window == NULL)
    window = hw_window_new (opener->application);
  if (result->finds->len == 0)
    gtk_window_present (GTK_WINDOW (window));

  if (result->lesson != NULL)
    hw_window_start_lesson (window, result->lesson);
  if (result->manifest != NULL)
    hw_window_adopt_manifest (window, result->manifest);
  if (result->log != NULL)
    hw_window_import (window, result->log);
  if (result->damage != NULL)
    hw_toast (GTK_WIDGET (window), _ ("Some unsaved work could not be restored: %s"),
              result->damage->message);
  if (result->failure != NULL)
    hw_alert (GTK_WIDGET (window), _ ("Could Not Open the File"), result->failure);
}

static void
submit (HwOpener *opener, Errand errand, const char *path, guint window_id)
{
  const Request request = { errand, g_strdup (path), window_id };

  hw_runner_submit (opener->runner, g_memdup2 (&request, sizeof request));
}

void
hw_opener_restore (HwOpener *opener)
{
  submit (opener, ERRAND_RESTORE, NULL, 0);
}

void
hw_opener_open (HwOpener *opener, const char *path, guint window_id)
{
  submit (opener, ERRAND_OPEN, path, window_id);
}

void
hw_opener_discard (HwOpener *opener, const char *path)
{
  submit (opener, ERRAND_DISCARD, path, 0);
}

void
hw_opener_show (HwOpener *opener, const HwContents *contents)
{
  show (opener, contents, NULL, 0);
}

HwOpener *
hw_opener_new (GtkApplication *application)
{
  static const HwWork opening = { work, deliver, request_free, result_free, .in_order = TRUE };
  HwOpener *opener = g_new (HwOpener, 1);

  *opener = (HwOpener){ application, hw_runner_new (&opening, opener) };
  return opener;
}

void
hw_opener_free (HwOpener *opener)
{
  hw_runner_dismiss (&opener->runner);
  g_free (opener);
}
