/* Keeps a document's unsaved work in a draft file, half a second behind each change, and removes
 * the file when there is none. */

#pragma once

#include "app/document/hw-document.h"
#include "app/document/hw-draft-file.h"

typedef struct HwDraft HwDraft;

/* Called when a write has ended, with its error if it failed. */
typedef void (*HwDraftWrittenFunc) (gpointer owner, const GError *error);

/* It borrows @document and @owner. */
HwDraft *hw_draft_new (HwDocument *document, HwDraftWrittenFunc written, gpointer owner);
void hw_draft_free (HwDraft *draft);

/* Goes on in @file, from which the document has just been restored. It keeps a reference. */
void hw_draft_adopt (HwDraft *draft, HwDraftFile *file);

/* Starts any write that is due. Returns whether one is under way. */
gboolean hw_draft_flush (HwDraft *draft);

/* Removes the file at the next flush, and keeps nothing from now on. */
void hw_draft_discard (HwDraft *draft);

/* Whether the document has work that exists nowhere else. */
gboolean hw_draft_is_needed (const HwDraft *draft);

const char *hw_draft_get_path (const HwDraft *draft);
