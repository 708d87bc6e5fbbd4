/* Figures as files. */

#pragma once

#include "base/hw-number.h"
#include "draw/hw-picture.h"
#include "plot/hw-plot-source.h"

typedef struct
{
  HwFormat format;
  int width, height; /* in pixels before scaling; in a PDF, points */
  double scale;      /* of a PNG */
  gsize n_points;
  gboolean dark;
  gboolean caption;
  HwCsvStyle csv_style;
} HwExportOptions;

extern const HwRange hw_export_side_range, hw_export_scale_range, hw_export_points_range;

HwExportOptions hw_export_defaults (int n_figures);

/* The contents of the file, which the caller unrefs. Its numbers do not depend on the locale. */
GBytes *hw_export (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache,
                   HwJob *job, GError **error);
