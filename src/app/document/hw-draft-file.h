/* The files in the user's state folder that keep work which is not saved. Each is a lesson, or a
 * scenario file whose first line names any file that it has changes to. A lock gives it to one
 * window, in one process, and a crash frees it. All but creating and naming one blocks. */

#pragma once

#include "app/document/hw-contents.h"

/* Reference counted. One thread at a time may use it. */
typedef struct HwDraftFile HwDraftFile;

/* Nothing is on disk until it is first written. */
HwDraftFile *hw_draft_file_new (const char *extension);
HwDraftFile *hw_draft_file_ref (HwDraftFile *file);
void hw_draft_file_unref (HwDraftFile *file);

const char *hw_draft_file_get_path (const HwDraftFile *file);

/* The drafts (HwDraftFile) that no window has, oldest first. They are the caller's from now on. */
GPtrArray *hw_draft_file_claim_all (const char *extension);

/* A damaged draft is renamed, so that it is neither lost nor in the way. */
HwContents *hw_draft_file_read (HwDraftFile *file, GError **error);

/* Whether it has changes to the file at @path. */
gboolean hw_draft_file_is_of (const HwDraftFile *file, const char *path);

gboolean hw_draft_file_write (HwDraftFile *file, const HwContents *contents, GError **error);
gboolean hw_draft_file_write_text (HwDraftFile *file, const char *text, GError **error);
void hw_draft_file_remove (HwDraftFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwDraftFile, hw_draft_file_unref)
