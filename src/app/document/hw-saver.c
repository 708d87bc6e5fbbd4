#include "app/document/hw-saver.h"

#include "app/document/hw-runner.h"
#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "base/hw-path.h"
#include "scenario/hw-scenario-file.h"

typedef struct
{
  char *path; /* nullable, as is its monitor */
  GFileMonitor *monitor;
} Watch;

struct HwSaver
{
  HwDocument *document;
  HwDiskFunc report;
  gpointer owner;
  HwRunner *runner;
  Watch own, target; /* the document's path, and where that leads if it is a link */
};

typedef enum
{
  ERRAND_CHECK,
  ERRAND_SAVE,
  ERRAND_RELOAD,
} Errand;

typedef struct
{
  Errand errand;
  HwScenario *scenario; /* to save */
  char *target;         /* for saving over whatever is there; nullable */
  char *path, *stamp;   /* the document's, once all earlier errands are done; nullable */
} Request;

typedef struct
{
  HwDiskNews news;
  HwContents *contents; /* that the file holds now, after saving or reloading */
  gboolean is_gone;
  char *target; /* of the document's path, after a check, if that is a link */
  GError *error;
} Result;

static void
request_free (gpointer data)
{
  Request *request = data;

  g_clear_pointer (&request->scenario, hw_scenario_free);
  g_free (request->target);
  g_free (request->path);
  g_free (request->stamp);
  g_free (request);
}

static void
result_free (gpointer data)
{
  Result *result = data;

  g_clear_pointer (&result->contents, hw_contents_free);
  g_clear_error (&result->error);
  g_free (result->target);
  g_free (result);
}

static void
prepare (gpointer owner, gpointer data)
{
  const HwSaver *saver = owner;
  Request *request = data;

  request->path = g_strdup (hw_document_get_path (saver->document));
  request->stamp = g_strdup (hw_document_get_stamp (saver->document));
}

/* @before is the document's file as it is now, for its comments; nullable. */
static void
save (const Request *request, GBytes *before, Result *result)
{
  const char *path = request->target != NULL ? request->target : request->path;
  char *text = hw_scenario_file_format_for (request->scenario, path, before);
  g_autoptr (GBytes) bytes = g_bytes_new_take (text, strlen (text));
  g_autofree char *stamp = hw_stamp_of (bytes);

  if (hw_file_write (path, bytes, &result->error))
    result->contents = hw_contents_new (hw_scenario_copy (request->scenario), path, stamp);
  result->news = result->contents != NULL ? HW_DISK_SAVED : HW_DISK_SAVE_FAILED;
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const Request *request = data;
  Result *result = g_new0 (Result, 1);

  if (request->errand == ERRAND_RELOAD)
    {
      result->contents = hw_contents_load (request->path, NULL, &result->error);
      result->news = result->contents != NULL ? HW_DISK_RELOADED : HW_DISK_RELOAD_FAILED;
      return result;
    }

  const gboolean exists =
      request->path != NULL && g_file_test (request->path, G_FILE_TEST_IS_REGULAR);
  g_autoptr (GBytes) bytes = exists ? hw_file_read (request->path, NULL) : NULL;
  g_autofree char *stamp = bytes != NULL ? hw_stamp_of (bytes) : NULL;
  const gboolean changed = exists && g_strcmp0 (stamp, request->stamp) != 0;

  if (request->errand == ERRAND_CHECK)
    *result = (Result){ changed ? HW_DISK_CHANGED : HW_DISK_UNCHANGED, .is_gone = !exists,
                        .target = request->path != NULL
                                          && g_file_test (request->path, G_FILE_TEST_IS_SYMLINK)
                                      ? hw_path_follow_links (request->path)
                                      : NULL };
  else if (changed && request->target == NULL)
    result->news = HW_DISK_CONFLICT;
  else
    save (request, bytes, result);
  return result;
}

static gboolean watch (HwSaver *saver, Watch *slot, const char *path);

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwSaver *saver = owner;
  const Result *result = data;
  const HwContents *contents = result->contents;
  HwDocument *document = saver->document;

  if (result->news == HW_DISK_RELOADED && !hw_document_is_aside (document))
    hw_document_replace (document, hw_scenario_copy (contents->scenario));
  if (contents != NULL)
    hw_document_mark_saved (document, contents->scenario, contents->path, contents->stamp);

  if (result->news == HW_DISK_CHANGED || result->news == HW_DISK_UNCHANGED)
    watch (saver, &saver->target, result->target);
  /* The window now has the only copy. */
  if (result->is_gone)
    hw_document_mark_saved (document, NULL, hw_document_get_path (document),
                            hw_document_get_stamp (document));
  saver->report (saver->owner, result->news, result->error);
}

static void
submit (HwSaver *saver, Errand errand, const char *target)
{
  g_autoptr (HwContents) own = hw_document_dup_contents (saver->document);
  const Request request = { errand, g_steal_pointer (&own->scenario), g_strdup (target) };

  hw_runner_submit (saver->runner, g_memdup2 (&request, sizeof request));
}

static void
on_file_event (HwSaver *saver, GFile *file, GFile *other, GFileMonitorEvent event)
{
  if (event == G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT || event == G_FILE_MONITOR_EVENT_DELETED)
    submit (saver, ERRAND_CHECK, NULL);
}

/* Watches @path, which is nullable, in place of what @slot has. Returns whether that differs. */
static gboolean
watch (HwSaver *saver, Watch *slot, const char *path)
{
  if (g_strcmp0 (path, slot->path) == 0)
    return FALSE;

  g_autoptr (GFile) file = path != NULL ? g_file_new_for_path (path) : NULL;

  if (slot->monitor != NULL)
    g_signal_handlers_disconnect_by_data (slot->monitor, saver);
  g_clear_object (&slot->monitor);
  g_free (slot->path);
  *slot =
      (Watch){ g_strdup (path),
               file != NULL ? g_file_monitor_file (file, G_FILE_MONITOR_NONE, NULL, NULL) : NULL };
  if (slot->monitor != NULL)
    g_signal_connect_swapped (slot->monitor, "changed", G_CALLBACK (on_file_event), saver);
  return TRUE;
}

/* Not every file can be watched, so saving looks for itself. */
static void
follow_path (HwSaver *saver)
{
  const char *path = hw_document_get_path (saver->document);

  if (path != NULL && watch (saver, &saver->own, path))
    submit (saver, ERRAND_CHECK, NULL);
}

void
hw_saver_save (HwSaver *saver)
{
  g_return_if_fail (hw_document_get_path (saver->document) != NULL);
  submit (saver, ERRAND_SAVE, NULL);
}

void
hw_saver_save_as (HwSaver *saver, const char *path)
{
  submit (saver, ERRAND_SAVE, path);
}

void
hw_saver_reload (HwSaver *saver)
{
  g_return_if_fail (hw_document_get_path (saver->document) != NULL);
  submit (saver, ERRAND_RELOAD, NULL);
}

gboolean
hw_saver_is_busy (const HwSaver *saver)
{
  return hw_runner_is_busy (saver->runner);
}

HwSaver *
hw_saver_new (HwDocument *document, HwDiskFunc report, gpointer owner)
{
  static const HwWork errands = { work, deliver, request_free, result_free, TRUE, prepare };
  HwSaver *saver = g_new (HwSaver, 1);

  *saver = (HwSaver){ document, report, owner, hw_runner_new (&errands, saver) };
  g_signal_connect_swapped (document, "changed", G_CALLBACK (follow_path), saver);
  return saver;
}

void
hw_saver_free (HwSaver *saver)
{
  g_signal_handlers_disconnect_by_data (saver->document, saver);
  watch (saver, &saver->own, NULL);
  watch (saver, &saver->target, NULL);
  hw_runner_dismiss (&saver->runner);
  g_free (saver);
}
