#include "app/document/hw-draft.h"

#include <glib/gstdio.h>

#include "app/document/hw-runner.h"
#include "base/hw-file.h"
#include "scenario/hw-scenario-file.h"

#define DELAY_SECONDS 2

struct HwKeeper
{
  HwDocument *document;
  HwKeptFunc kept;
  gpointer owner;
  HwRunner *runner;
  HwScenario *due; /* nullable */
  guint timeout;
};

static char *
state_path (void)
{
  return g_build_filename (g_get_user_state_dir (), "highwater", "unnamed." HW_SCENARIO_EXTENSION,
                           NULL);
}

/* An empty text removes the file. */
static gpointer
work (gpointer text, HwCache *cache, HwJob *job, GError **error)
{
  g_autofree char *path = state_path ();
  g_autofree char *folder = g_path_get_dirname (path);

  if (*(const char *) text == '\0')
    {
      g_unlink (path);
      return NULL;
    }

  g_mkdir_with_parents (folder, 0700); /* if this fails, so does the write */
  hw_file_write_text (path, text, error);
  return NULL;
}

static void
deliver (gpointer data, gpointer result, const GError *error)
{
  const HwKeeper *keeper = data;

  keeper->kept (keeper->owner, error);
}

gboolean
hw_keeper_flush (HwKeeper *keeper)
{
  g_autoptr (HwScenario) due = g_steal_pointer (&keeper->due);

  g_clear_handle_id (&keeper->timeout, g_source_remove);
  if (due != NULL)
    hw_runner_submit (keeper->runner, hw_scenario_file_format (due));
  return hw_runner_is_busy (keeper->runner);
}

static gboolean
on_timeout (gpointer data)
{
  HwKeeper *keeper = data;

  keeper->timeout = 0;
  hw_keeper_flush (keeper);
  return G_SOURCE_REMOVE;
}

/* Only work that the user has touched is kept: a start with options replaces nothing by itself. */
static void
on_changed (HwDocument *document, HwKeeper *keeper)
{
  if (hw_document_get_path (document) != NULL || hw_document_is_aside (document)
      || !(hw_document_can_undo (document) || hw_document_can_redo (document)))
    return;

  g_clear_pointer (&keeper->due, hw_scenario_free);
  keeper->due = hw_document_edit (document);
  if (keeper->timeout == 0)
    keeper->timeout = g_timeout_add_seconds (DELAY_SECONDS, on_timeout, keeper);
}

void
hw_keeper_forget (HwKeeper *keeper)
{
  g_clear_pointer (&keeper->due, hw_scenario_free);
  hw_runner_submit (keeper->runner, g_strdup (""));
}

HwKeeper *
hw_keeper_new (HwDocument *document, HwKeptFunc kept, gpointer owner)
{
  static const HwWork keeping = { work, deliver, g_free, g_free };
  HwKeeper *keeper = g_new (HwKeeper, 1);

  *keeper = (HwKeeper){ document, kept, owner, hw_runner_new (&keeping, keeper) };
  g_signal_connect (document, "changed", G_CALLBACK (on_changed), keeper);
  return keeper;
}

void
hw_keeper_free (HwKeeper *keeper)
{
  g_signal_handlers_disconnect_by_data (keeper->document, keeper);
  g_clear_handle_id (&keeper->timeout, g_source_remove);
  g_clear_pointer (&keeper->due, hw_scenario_free);
  hw_runner_dismiss (&keeper->runner);
  g_free (keeper);
}

HwScenario *
hw_keeper_restore (GError **error)
{
  g_autofree char *path = state_path ();
  g_autofree char *aside = g_strconcat (path, ".damaged", NULL);

  if (!g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return NULL;

  HwScenario *scenario = hw_scenario_open (path, error);

  if (scenario == NULL)
    (void) g_rename (path, aside);
  return scenario;
}
