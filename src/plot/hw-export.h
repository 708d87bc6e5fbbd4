/* Figures as files. */

#pragma once

#include "base/hw-number.h"
#include "plot/hw-plot-source.h"

typedef enum
{
  HW_FORMAT_PNG,
  HW_FORMAT_SVG,
  HW_FORMAT_PDF,
  HW_FORMAT_CSV,
  HW_N_FORMATS,
} HwFormat;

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

/* "png" and so on. */
const char *hw_format_extension (HwFormat format);

/* By the extension, in any letter case. */
gboolean hw_format_for_path (const char *path, HwFormat *format, GError **error);

/* The contents of the file. Its numbers do not depend on the locale. */
GBytes *hw_export (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache,
                   HwJob *job, GError **error);
