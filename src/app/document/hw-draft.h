/* Keeps unnamed work in the user's state folder, from which it comes back at the next start. */

#pragma once

#include "app/document/hw-document.h"

typedef struct HwDraft HwDraft;

/* Called when a write has ended, with its error if it failed. */
typedef void (*HwDraftWrittenFunc) (gpointer owner, const GError *error);

HwDraft *hw_draft_new (HwDocument *document, HwDraftWrittenFunc kept, gpointer owner);
void hw_draft_free (HwDraft *draft);

/* Starts any write that is due. Returns whether one is under way. */
gboolean hw_draft_flush (HwDraft *draft);

/* The work has a file of its own now. */
void hw_draft_forget (HwDraft *draft);

/* For the start, before there is a window. NULL without an error if nothing was kept. A damaged
 * file is renamed, so that it is neither lost nor in the way. */
HwScenario *hw_draft_restore (GError **error);
