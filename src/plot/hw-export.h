/* Figures as files. */

#pragma once

#include "io/hw-number.h"
#include "plot/hw-plot.h"

#define HW_MAX_SHEET 2

typedef enum
{
  HW_FORMAT_PNG,
  HW_FORMAT_SVG,
  HW_FORMAT_PDF,
  HW_FORMAT_CSV,
  HW_N_FORMATS,
} HwFormat;

/* What goes on a sheet: plots of a scenario, or one view of a simulation. It owns its pointers. */
typedef struct
{
  HwScenario *scenario;
  HwPlotSpec specs[HW_MAX_SHEET];
  int n_specs;
  HwSnapshot *snapshot; /* nullable */
  HwScene scene;
} HwSubject;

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

HwSubject *hw_subject_new (const HwScenario *scenario, const HwPlotSpec *specs, int n_specs);
HwSubject *hw_subject_new_scene (const HwScenario *scenario, const HwSnapshot *snapshot,
                                 HwScene scene);
HwSubject *hw_subject_copy (const HwSubject *subject);
void hw_subject_free (HwSubject *subject);

/* One of its figures, with its table. Unlike hw_plot(), this fails if there is nothing to draw. */
HwFigure *hw_subject_plot (const HwSubject *subject, int index, HwCache *cache, gsize n_points,
                           HwJob *job, GError **error);

HwExportOptions hw_export_defaults (int n_figures);

/* "png" and so on. */
const char *hw_format_extension (HwFormat format);

/* By the extension, in any letter case. */
gboolean hw_format_for_path (const char *path, HwFormat *format, GError **error);

/* The contents of the file. Its numbers do not depend on the locale. */
GBytes *hw_export (const HwSubject *subject, const HwExportOptions *options, HwCache *cache,
                   HwJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSubject, hw_subject_free)
