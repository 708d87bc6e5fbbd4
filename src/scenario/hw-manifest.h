/* What a Kubernetes manifest says of its autoscaler: a HorizontalPodAutoscaler, or KEDA's
 * ScaledObject. */

#pragma once

#include "scenario/hw-assignments.h"

typedef struct
{
  HwModel settings; /* only its controller counts, and its times are seconds */
  char *notes;      /* what was read, what was assumed, and what is left out; a line for each */
} HwManifest;

/* NULL-terminated. */
extern const char *const hw_manifest_extensions[];

/* By its name; or, for JSON, by its contents. This blocks. */
gboolean hw_manifest_is_file (const char *path);

/* Of several autoscalers, it takes the first that can be modelled. A message begins with @name. */
HwManifest *hw_manifest_parse (GBytes *bytes, const char *name, GError **error);
HwManifest *hw_manifest_load (const char *path, GError **error);
void hw_manifest_free (HwManifest *self);

/* Overrides the controller of @assignments, in their unit of time. Returns its notes and any more,
 * which the caller frees. */
char *hw_manifest_assign (const HwManifest *self, HwAssignments *assignments);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwManifest, hw_manifest_free)
