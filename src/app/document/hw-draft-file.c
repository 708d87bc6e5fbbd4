#define _DEFAULT_SOURCE /* for flock() */

#include "app/document/hw-draft-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "scenario/hw-scenario-file.h"

#define ORIGIN "# Unsaved changes to " /* and then a URI and a stamp */

struct HwDraftFile
{
  char *path;
  char *lock_path; /* a file of its own, since each write replaces the draft */
  int lock;        /* a descriptor, or −1 */
  gint64 written;
};

static char *
drafts_folder (void)
{
  return g_build_filename (g_get_user_state_dir (), "highwater", NULL);
}

static HwDraftFile *
draft_file_named (const char *name)
{
  g_autofree char *folder = drafts_folder ();
  HwDraftFile *file = g_atomic_rc_box_new0 (HwDraftFile);

  file->path = g_build_filename (folder, name, NULL);
  file->lock_path = g_strconcat (file->path, ".lock", NULL);
  file->lock = -1;
  return file;
}

HwDraftFile *
hw_draft_file_new (const char *extension)
{
  g_autofree char *id = g_uuid_string_random ();
  g_autofree char *name = g_strconcat ("draft-", id, ".", extension, NULL);

  return draft_file_named (name);
}

HwDraftFile *
hw_draft_file_ref (HwDraftFile *file)
{
  return g_atomic_rc_box_acquire (file);
}

static void
unlock (HwDraftFile *file)
{
  if (file->lock >= 0)
    (void) close (file->lock);
  file->lock = -1;
}

static void
draft_file_clear (gpointer data)
{
  HwDraftFile *file = data;

  unlock (file);
  g_free (file->path);
  g_free (file->lock_path);
}

void
hw_draft_file_unref (HwDraftFile *file)
{
  g_atomic_rc_box_release_full (file, draft_file_clear);
}

const char *
hw_draft_file_get_path (const HwDraftFile *file)
{
  return file->path;
}

/* Returns FALSE only if another has it. Where there are no locks, the work still comes back. */
static gboolean
lock (HwDraftFile *file)
{
  if (file->lock < 0)
    file->lock = g_open (file->lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  return file->lock < 0 || flock (file->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

static int
compare_ages (gconstpointer a, gconstpointer b)
{
  const HwDraftFile *first = *(HwDraftFile *const *) a, *second = *(HwDraftFile *const *) b;

  return (first->written > second->written) - (first->written < second->written);
}

GPtrArray *
hw_draft_file_claim_all (const char *extension)
{
  g_autofree char *folder = drafts_folder ();
  g_autoptr (GDir) names = g_dir_open (folder, 0, NULL);
  GPtrArray *files = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_draft_file_unref);

  for (const char *name; names != NULL && (name = g_dir_read_name (names)) != NULL;)
    {
      g_autoptr (HwDraftFile) file = draft_file_named (name);
      GStatBuf status;

      if (hw_file_has_extension (name, extension) && lock (file)
          && g_stat (file->path, &status) == 0 && S_ISREG (status.st_mode))
        {
          file->written = status.st_mtime;
          g_ptr_array_add (files, g_steal_pointer (&file));
        }
    }
  g_ptr_array_sort (files, compare_ages);
  return files;
}

/* Sets the path and the stamp of @contents, if the draft is of a file. */
static void
read_origin (const HwDraftFile *file, HwContents *contents)
{
  g_autoptr (GBytes) bytes = hw_file_read (file->path, NULL);
  g_autofree char *text = bytes != NULL ? hw_file_decode (bytes, NULL) : NULL;

  if (text == NULL || !g_str_has_prefix (text, ORIGIN))
    return;

  g_auto (GStrv) words = g_strsplit_set (text + strlen (ORIGIN), " \r\n", 3);

  if (g_strv_length (words) == 3
      && (contents->path = g_filename_from_uri (words[0], NULL, NULL)) != NULL)
    contents->stamp = g_strdup (words[1]);
}

gboolean
hw_draft_file_is_of (const HwDraftFile *file, const char *path)
{
  g_autoptr (HwContents) origin = hw_contents_new (NULL, NULL, NULL);

  read_origin (file, origin);
  return g_strcmp0 (origin->path, path) == 0;
}

HwContents *
hw_draft_file_read (HwDraftFile *file, GError **error)
{
  HwScenario *scenario = hw_scenario_open (file->path, error);

  if (scenario == NULL)
    {
      g_autofree char *aside = g_strconcat (file->path, ".damaged", NULL);

      (void) g_rename (file->path, aside);
      (void) g_unlink (file->lock_path);
      return NULL;
    }

  HwContents *contents = hw_contents_new (scenario, NULL, NULL);

  read_origin (file, contents);
  contents->unsaved = TRUE;
  return contents;
}

gboolean
hw_draft_file_write_text (HwDraftFile *file, const char *text, GError **error)
{
  g_autofree char *folder = drafts_folder ();

  g_mkdir_with_parents (folder, 0700); /* if this fails, so does the write */
  lock (file);
  return hw_file_write_text (file->path, text, error);
}

gboolean
hw_draft_file_write (HwDraftFile *file, const HwContents *contents, GError **error)
{
  g_autofree char *uri =
      contents->path != NULL ? g_filename_to_uri (contents->path, NULL, NULL) : NULL;
  g_autofree char *scenario = hw_scenario_file_format (contents->scenario);
  g_autofree char *text = uri != NULL
                              ? g_strdup_printf (ORIGIN "%s %s\n%s", uri, contents->stamp, scenario)
                              : g_strdup (scenario);

  return hw_draft_file_write_text (file, text, error);
}

void
hw_draft_file_remove (HwDraftFile *file)
{
  (void) g_unlink (file->path);
  (void) g_unlink (file->lock_path);
  unlock (file);
}
