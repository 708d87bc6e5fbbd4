/* A document's dealings with its file: saving, reloading, and noticing when it changes on disk.
 * They run on a worker, one after another, and none is ever dropped or overtaken. */

#pragma once

#include "app/document/hw-document.h"

typedef struct HwSaver HwSaver;

typedef enum
{
  HW_DISK_UNCHANGED,
  HW_DISK_CHANGED,  /* by someone else */
  HW_DISK_CONFLICT, /* so it was not saved over */
  HW_DISK_SAVED,
  HW_DISK_RELOADED,
  HW_DISK_SAVE_FAILED,
  HW_DISK_RELOAD_FAILED,
} HwDiskNews;

/* Called after each of them, once the document is up to date. @error goes with a failure. */
typedef void (*HwDiskFunc) (gpointer owner, HwDiskNews news, const GError *error);

/* It borrows @document and @owner. */
HwSaver *hw_saver_new (HwDocument *document, HwDiskFunc report, gpointer owner);
void hw_saver_free (HwSaver *saver);

/* Saves the scenario as it is now into the document's file, unless that has changed on disk. */
void hw_saver_save (HwSaver *saver);

/* Saves it to @path, whatever is there, and makes that the document's file. */
void hw_saver_save_as (HwSaver *saver, const char *path);

/* Shows what the file holds, as a step that can be undone. */
void hw_saver_reload (HwSaver *saver);

gboolean hw_saver_is_busy (const HwSaver *saver);
