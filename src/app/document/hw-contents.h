/* A scenario, and how it stands to its file: what is opened, saved, and kept as a draft. */

#pragma once

#include "scenario/hw-assignments.h"

/* It owns its pointers. */
typedef struct
{
  HwScenario *scenario;
  char *path;       /* absolute; NULL for unnamed work */
  char *stamp;      /* of the file as it was last read or written; nullable */
  gboolean unsaved; /* the scenario is not what the file holds */
} HwContents;

/* Takes @scenario. */
HwContents *hw_contents_new (HwScenario *scenario, const char *path, const char *stamp);
void hw_contents_free (HwContents *contents);

/* Reads a scenario file, and so blocks. Any @options override it, as unsaved changes. Without a
 * @path, or from standard input, the result is unnamed. */
HwContents *hw_contents_load (const char *path, const HwAssignments *options, GError **error);

/* A text that changes whenever a file's @bytes do. The caller frees it. */
char *hw_stamp_of (GBytes *bytes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwContents, hw_contents_free)
