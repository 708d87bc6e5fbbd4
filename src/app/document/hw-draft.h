/* Keeps unnamed work in the user's state folder, from which it comes back at the next start. */

#pragma once

#include "app/document/hw-document.h"

typedef struct HwKeeper HwKeeper;

/* Called when a write has ended, with its error if it failed. */
typedef void (*HwKeptFunc) (gpointer owner, const GError *error);

HwKeeper *hw_keeper_new (HwDocument *document, HwKeptFunc kept, gpointer owner);
void hw_keeper_free (HwKeeper *keeper);

/* Starts any write that is due. Returns whether one is under way. */
gboolean hw_keeper_flush (HwKeeper *keeper);

/* The work has a file of its own now. */
void hw_keeper_forget (HwKeeper *keeper);

/* For the start, before there is a window. NULL without an error if nothing was kept. A damaged
 * file is renamed, so that it is neither lost nor in the way. */
HwScenario *hw_keeper_restore (GError **error);
