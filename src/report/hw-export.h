/* Figures as files. */

#pragma once

#include "draw/hw-picture.h"
#include "plot/hw-plot-source.h"
#include "report/hw-export-options.h"

/* A sheet, and what it borrows. */
typedef struct
{
  HwSheet sheet;
  GPtrArray *figures;
  char *caption;
  GPtrArray *legend; /* the names that its legends would have by themselves, as plain text */
} HwExport;

/* Builds the figures. Their numbers do not depend on the locale. It borrows from @source. */
HwExport *hw_export_new (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache,
                         HwJob *job, GError **error);
void hw_export_free (HwExport *self);

/* The contents of the file, which the caller unrefs. */
GBytes *hw_export_encode (const HwExport *self, const HwExportOptions *options, GError **error);

/* Both steps together. */
GBytes *hw_export (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache,
                   HwJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwExport, hw_export_free)
