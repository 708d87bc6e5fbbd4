#include "app/document/hw-lesson-document.h"

#include "app/document/hw-draft-file.h"
#include "app/document/hw-runner.h"
#include "base/hw-file-write.h"

#define MAX_HISTORY 500

struct _HwLessonDocument
{
  GObject parent_instance;

  GKeyFile *text;
  GPtrArray *history; /* of its contents; never empty */
  guint position;
  gconstpointer source;
  char *path, *saved; /* the second is what needs no draft */
  HwDraftFile *draft;
  HwRunner *runner;
};

G_DEFINE_FINAL_TYPE (HwLessonDocument, hw_lesson_document, G_TYPE_OBJECT)

static guint changed_signal, replaced_signal, failed_signal;

typedef enum
{
  FIND_DRAFT,
  KEEP_DRAFT,
  SAVE,
} Errand;

/* Both request and result. */
typedef struct
{
  Errand errand;
  HwDraftFile *draft;
  char *path, *contents; /* nullable */
} Request;

static Request *
request_new (Errand errand, HwDraftFile *draft, const char *path, const char *contents)
{
  return g_memdup2 (
      &(Request){ errand, hw_draft_file_ref (draft), g_strdup (path), g_strdup (contents) },
      sizeof (Request));
}

static void
request_free (gpointer data)
{
  Request *request = data;

  hw_draft_file_unref (request->draft);
  g_free (request->path);
  g_free (request->contents);
  g_free (request);
}

/* The newest. */
static Request *
find_draft (const Request *request)
{
  g_autoptr (GPtrArray) drafts = hw_draft_file_claim_all (HW_LESSON_EXTENSION);
  HwDraftFile *draft = drafts->len > 0 ? drafts->pdata[drafts->len - 1] : request->draft;
  g_autoptr (GKeyFile) text = g_key_file_new ();
  g_autofree char *contents =
      g_key_file_load_from_file (text, hw_draft_file_get_path (draft), 0, NULL)
              && g_key_file_has_group (text, "Lesson")
          ? g_key_file_to_data (text, NULL, NULL)
          : NULL;

  return request_new (FIND_DRAFT, draft, NULL, contents);
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const Request *request = data;

  if (request->errand == FIND_DRAFT)
    return find_draft (request);
  if (request->contents == NULL)
    hw_draft_file_remove (request->draft);
  else if (request->errand == SAVE
               ? !hw_file_write_text (request->path, request->contents, error)
               : !hw_draft_file_write_text (request->draft, request->contents, error))
    return NULL;
  return request_new (request->errand, request->draft, request->path, request->contents);
}

static const char *
contents_of (HwLessonDocument *self)
{
  return self->history->pdata[self->position];
}

static void
announce (HwLessonDocument *self)
{
  hw_runner_submit (
      self->runner,
      request_new (KEEP_DRAFT, self->draft, NULL,
                   hw_lesson_document_is_modified (self) ? contents_of (self) : NULL));
  g_signal_emit (self, changed_signal, 0);
}

static void
load (HwLessonDocument *self)
{
  g_key_file_load_from_data (self->text, contents_of (self), (gsize) -1, 0, NULL);
  self->source = NULL;
  g_signal_emit (self, replaced_signal, 0);
  announce (self);
}

/* A draft that is found after work has begun goes into the history, before that. */
static void
adopt (HwLessonDocument *self, const Request *found)
{
  const gboolean is_fresh = self->history->len == 1;

  g_ptr_array_insert (self->history, 1, g_strdup (found->contents));
  self->position += is_fresh || self->position > 0;
  if (!is_fresh)
    return;
  hw_draft_file_unref (self->draft);
  self->draft = hw_draft_file_ref (found->draft);
  load (self);
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwLessonDocument *self = owner;
  Request *result = data;

  if (error != NULL)
    g_signal_emit (self, failed_signal, 0, error);
  else if (result->errand == FIND_DRAFT && result->contents != NULL)
    adopt (self, result);
  else if (result->errand == SAVE)
    {
      g_free (self->path);
      g_free (self->saved);
      self->path = g_steal_pointer (&result->path);
      self->saved = g_steal_pointer (&result->contents);
      announce (self);
    }
}

static void
hw_lesson_document_finalize (GObject *object)
{
  HwLessonDocument *self = HW_LESSON_DOCUMENT (object);

  hw_runner_dismiss (&self->runner);
  hw_draft_file_unref (self->draft);
  g_key_file_unref (self->text);
  g_ptr_array_unref (self->history);
  g_free (self->path);
  g_free (self->saved);
  G_OBJECT_CLASS (hw_lesson_document_parent_class)->finalize (object);
}

static void
hw_lesson_document_class_init (HwLessonDocumentClass *class)
{
  const GType type = HW_TYPE_LESSON_DOCUMENT;

  G_OBJECT_CLASS (class)->finalize = hw_lesson_document_finalize;
  changed_signal =
      g_signal_new ("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  replaced_signal =
      g_signal_new ("replaced", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  failed_signal = g_signal_new ("failed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                                1, G_TYPE_ERROR);
}

static void
hw_lesson_document_init (HwLessonDocument *self)
{
  static const HwWork filing = { work, deliver, request_free, request_free, .in_order = TRUE };

  self->text = hw_lesson_text_new ();
  self->saved = g_key_file_to_data (self->text, NULL, NULL);
  self->history = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (self->history, g_strdup (self->saved));
  self->draft = hw_draft_file_new (HW_LESSON_EXTENSION);
  self->runner = hw_runner_new (&filing, self);
  hw_runner_submit (self->runner, request_new (FIND_DRAFT, self->draft, NULL, NULL));
}

HwLessonDocument *
hw_lesson_document_new (void)
{
  return g_object_new (HW_TYPE_LESSON_DOCUMENT, NULL);
}

GKeyFile *
hw_lesson_document_get (HwLessonDocument *self)
{
  return self->text;
}

void
hw_lesson_document_commit (HwLessonDocument *self, gconstpointer source)
{
  g_autofree char *contents = g_key_file_to_data (self->text, NULL, NULL);

  if (g_str_equal (contents, contents_of (self)))
    return;
  g_ptr_array_set_size (self->history,
                        (int) self->position + (source != NULL && source == self->source ? 0 : 1));
  if (self->history->len >= MAX_HISTORY)
    g_ptr_array_remove_index (self->history, 0);
  self->position = self->history->len;
  self->source = source;
  g_ptr_array_add (self->history, g_steal_pointer (&contents));
  announce (self);
}

void
hw_lesson_document_replace (HwLessonDocument *self, GKeyFile *text)
{
  g_key_file_unref (self->text);
  g_clear_pointer (&self->path, g_free);
  self->text = text;
  if (hw_lesson_text_count (text) == 0)
    {
      g_free (self->saved);
      self->saved = g_key_file_to_data (text, NULL, NULL);
    }
  g_signal_emit (self, replaced_signal, 0);
  hw_lesson_document_commit (self, NULL);
}

gboolean
hw_lesson_document_can_go (HwLessonDocument *self, int steps)
{
  return (int) self->position + steps >= 0
         && (int) self->position + steps < (int) self->history->len;
}

void
hw_lesson_document_go (HwLessonDocument *self, int steps)
{
  if (!hw_lesson_document_can_go (self, steps))
    return;
  self->position += steps;
  load (self);
}

const char *
hw_lesson_document_get_path (HwLessonDocument *self)
{
  return self->path;
}

gboolean
hw_lesson_document_is_modified (HwLessonDocument *self)
{
  return !g_str_equal (self->saved, contents_of (self));
}

void
hw_lesson_document_save (HwLessonDocument *self, const char *path)
{
  hw_runner_submit (self->runner, request_new (SAVE, self->draft, path, contents_of (self)));
}
