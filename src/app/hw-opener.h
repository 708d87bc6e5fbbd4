/* Reads files and drafts on a worker, in the order asked, and gives each a window. */

#pragma once

#include "app/hw-window.h"

typedef struct HwOpener HwOpener;

/* It borrows @application. */
HwOpener *hw_opener_new (GtkApplication *application);
void hw_opener_free (HwOpener *opener);

/* A window for each draft that has none; or else a blank one. */
void hw_opener_restore (HwOpener *opener);

/* Opens a scenario, with any unsaved changes that a draft has to it, or a lesson. @window_id is
 * that of the window which asked, or 0. */
void hw_opener_open (HwOpener *opener, const char *path, guint window_id);

/* Shows a copy of @contents. */
void hw_opener_show (HwOpener *opener, const HwContents *contents);

/* Removes the draft at @path, unless a window has it. */
void hw_opener_discard (HwOpener *opener, const char *path);
