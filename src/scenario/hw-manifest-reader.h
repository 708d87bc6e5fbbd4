/* What the readers of the parts of a manifest share. */

#pragma once

#include "model/hw-model.h"
#include "scenario/hw-yaml.h"

/* The reading of one autoscaler. Only the first error is kept, so a reader can go on after one. */
typedef struct
{
  HwModel settings;
  GString *notes, *left_out; /* lines, and a list */
  GError *error;
} HwManifestReader;

void hw_manifest_note (HwManifestReader *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void hw_manifest_fail (HwManifestReader *self, const HwYamlNode *node, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* Names something that cannot be modelled. */
void hw_manifest_leave_out (HwManifestReader *self, const HwYamlNode *node, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* What is at @path, which must be of that @kind. NULL if it is missing, or on an error. */
const HwYamlNode *hw_manifest_get (HwManifestReader *self, const HwYamlNode *node, const char *path,
                                   HwYamlKind kind);

/* Its text; "" if it is missing. */
const char *hw_manifest_text (HwManifestReader *self, const HwYamlNode *node, const char *path);

/* A number, or a quantity such as 2500m. With a @usual value of NaN, it must be there. */
double hw_manifest_number (HwManifestReader *self, const HwYamlNode *node, const char *path,
                           HwRange range, double usual);

gboolean hw_manifest_flag (HwManifestReader *self, const HwYamlNode *node, const char *path,
                           gboolean usual);

/* Leaves out the keys of @mapping, which is nullable, other than those in a list that is parted by
 * spaces. */
void hw_manifest_check_keys (HwManifestReader *self, const HwYamlNode *mapping, const char *known);

/* Whether the @name of a metric, or a query, may be of a number of jobs. */
gboolean hw_manifest_may_count_jobs (const char *name);

/* Sets what the controller counts by that name, and says so. */
void hw_manifest_guess_metric (HwManifestReader *self, const char *name);
