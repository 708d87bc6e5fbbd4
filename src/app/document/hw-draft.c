#include "app/document/hw-draft.h"

#include "app/document/hw-runner.h"
#include "scenario/hw-scenario-file.h"

#define DELAY_MS 500

struct HwDraft
{
  HwDocument *document;
  HwDraftWrittenFunc written;
  gpointer owner;
  HwRunner *runner;
  HwDraftFile *file;
  gboolean on_disk; /* or on its way there */
  gboolean discarded;
  guint timeout; /* while a change is not yet handed to the runner */
};

/* It is the whole state, so a newer request may take its place. */
typedef struct
{
  HwDraftFile *file;
  HwContents *contents; /* NULL removes the file */
} Request;

static void
request_free (gpointer data)
{
  Request *request = data;

  hw_draft_file_unref (request->file);
  g_clear_pointer (&request->contents, hw_contents_free);
  g_free (request);
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const Request *request = data;

  if (request->contents != NULL)
    hw_draft_file_write (request->file, request->contents, error);
  else
    hw_draft_file_remove (request->file);
  return NULL;
}

static void
deliver (gpointer data, gpointer result, const GError *error)
{
  const HwDraft *draft = data;

  draft->written (draft->owner, error);
}

gboolean
hw_draft_is_needed (const HwDraft *draft)
{
  g_autoptr (HwContents) contents = hw_document_dup_contents (draft->document);
  g_autoptr (HwScenario) defaults = hw_scenario_new ();

  return !draft->discarded && contents->unsaved
         && (contents->path != NULL || !hw_scenario_equal (contents->scenario, defaults));
}

static gboolean
write_now (gpointer data)
{
  HwDraft *draft = data;
  const gboolean needed = hw_draft_is_needed (draft);

  draft->timeout = 0;
  if (needed || draft->on_disk)
    {
      const Request request = { hw_draft_file_ref (draft->file),
                                needed ? hw_document_dup_contents (draft->document) : NULL };

      hw_runner_submit (draft->runner, g_memdup2 (&request, sizeof request));
    }
  draft->on_disk = needed;
  return G_SOURCE_REMOVE;
}

static void
write_soon (HwDraft *draft)
{
  if (draft->timeout == 0)
    draft->timeout = g_timeout_add (DELAY_MS, write_now, draft);
}

gboolean
hw_draft_flush (HwDraft *draft)
{
  if (draft->timeout != 0)
    {
      g_source_remove (draft->timeout);
      write_now (draft);
    }
  return hw_runner_is_busy (draft->runner);
}

void
hw_draft_discard (HwDraft *draft)
{
  draft->discarded = TRUE;
  write_soon (draft);
}

void
hw_draft_adopt (HwDraft *draft, HwDraftFile *file)
{
  hw_draft_file_unref (draft->file);
  draft->file = hw_draft_file_ref (file);
  draft->on_disk = TRUE;
}

const char *
hw_draft_get_path (const HwDraft *draft)
{
  return hw_draft_file_get_path (draft->file);
}

HwDraft *
hw_draft_new (HwDocument *document, HwDraftWrittenFunc written, gpointer owner)
{
  static const HwWork keeping = { work, deliver, request_free, g_free };
  HwDraft *draft = g_new (HwDraft, 1);

  *draft = (HwDraft){ document, written, owner, hw_runner_new (&keeping, draft),
                      hw_draft_file_new (HW_SCENARIO_EXTENSION) };
  g_signal_connect_swapped (document, "changed", G_CALLBACK (write_soon), draft);
  return draft;
}

void
hw_draft_free (HwDraft *draft)
{
  g_signal_handlers_disconnect_by_data (draft->document, draft);
  g_clear_handle_id (&draft->timeout, g_source_remove);
  hw_runner_dismiss (&draft->runner);
  hw_draft_file_unref (draft->file);
  g_free (draft);
}
