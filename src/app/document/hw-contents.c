#include "app/document/hw-contents.h"

#include "base/hw-file.h"
#include "scenario/hw-options.h"
#include "scenario/hw-scenario-file.h"

HwContents *
hw_contents_new (HwScenario *scenario, const char *path, const char *stamp)
{
  const HwContents contents = { scenario,
                                path != NULL ? g_canonicalize_filename (path, NULL) : NULL,
                                g_strdup (stamp), FALSE };

  return g_memdup2 (&contents, sizeof contents);
}

void
hw_contents_free (HwContents *contents)
{
  g_clear_pointer (&contents->scenario, hw_scenario_free);
  g_free (contents->path);
  g_free (contents->stamp);
  g_free (contents);
}

/* Times of modification are too coarse, and change when nothing else does. */
char *
hw_stamp_of (GBytes *bytes)
{
  return g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes);
}

HwContents *
hw_contents_load (const char *path, const HwAssignments *options, GError **error)
{
  g_autoptr (GBytes) bytes = path != NULL ? hw_file_read (path, error) : NULL;

  if (path != NULL && bytes == NULL)
    return NULL;

  g_autofree char *name = path != NULL ? hw_file_name (path) : NULL;
  g_autoptr (HwAssignments) assignments =
      path != NULL ? hw_scenario_file_parse (bytes, name, error) : hw_assignments_new ();

  g_autofree char *notes = NULL;

  if (assignments == NULL
      || (options != NULL && !hw_options_apply (options, assignments, &notes, error)))
    return NULL;
  if (notes != NULL)
    g_printerr ("%s\n", notes);

  HwScenario *scenario = hw_assignments_build (assignments, error);

  if (scenario == NULL)
    return NULL;
  if (path == NULL || hw_file_is_standard (path))
    return hw_contents_new (scenario, NULL, NULL);

  g_autofree char *stamp = hw_stamp_of (bytes);
  HwContents *contents = hw_contents_new (scenario, path, stamp);

  contents->unsaved = options != NULL && !hw_assignments_is_empty (options);
  return contents;
}
