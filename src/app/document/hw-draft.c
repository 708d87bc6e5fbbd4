#include "app/document/hw-draft.h"

#include <glib/gstdio.h>

#include "app/document/hw-runner.h"
#include "base/hw-file-write.h"
#include "scenario/hw-scenario-file.h"

#define DELAY_SECONDS 2

struct HwDraft
{
  HwDocument *document;
  HwDraftWrittenFunc kept;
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
  const HwDraft *draft = data;

  draft->kept (draft->owner, error);
}

gboolean
hw_draft_flush (HwDraft *draft)
{
  g_autoptr (HwScenario) due = g_steal_pointer (&draft->due);

  g_clear_handle_id (&draft->timeout, g_source_remove);
  if (due != NULL)
    hw_runner_submit (draft->runner, hw_scenario_file_format (due));
  return hw_runner_is_busy (draft->runner);
}

static gboolean
on_timeout (gpointer data)
{
  HwDraft *draft = data;

  draft->timeout = 0;
  hw_draft_flush (draft);
  return G_SOURCE_REMOVE;
}

/* Only work that the user has touched is kept: a start with options replaces nothing by itself. */
static void
on_changed (HwDocument *document, HwDraft *draft)
{
  if (hw_document_get_path (document) != NULL || hw_document_is_aside (document)
      || !(hw_document_can_undo (document) || hw_document_can_redo (document)))
    return;

  g_clear_pointer (&draft->due, hw_scenario_free);
  draft->due = hw_document_dup_scenario (document);
  if (draft->timeout == 0)
    draft->timeout = g_timeout_add_seconds (DELAY_SECONDS, on_timeout, draft);
}

void
hw_draft_forget (HwDraft *draft)
{
  g_clear_pointer (&draft->due, hw_scenario_free);
  hw_runner_submit (draft->runner, g_strdup (""));
}

HwDraft *
hw_draft_new (HwDocument *document, HwDraftWrittenFunc kept, gpointer owner)
{
  static const HwWork keeping = { work, deliver, g_free, g_free };
  HwDraft *draft = g_new (HwDraft, 1);

  *draft = (HwDraft){ document, kept, owner, hw_runner_new (&keeping, draft) };
  g_signal_connect (document, "changed", G_CALLBACK (on_changed), draft);
  return draft;
}

void
hw_draft_free (HwDraft *draft)
{
  g_signal_handlers_disconnect_by_data (draft->document, draft);
  g_clear_handle_id (&draft->timeout, g_source_remove);
  g_clear_pointer (&draft->due, hw_scenario_free);
  hw_runner_dismiss (&draft->runner);
  g_free (draft);
}

HwScenario *
hw_draft_restore (GError **error)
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
