/* What an export or a table of data is about. It is a copy, so it can go to a worker. */
#pragma once

#include "plot/hw-plot.h"

#define HW_MAX_SHEET 2

/* Plots of a scenario, or one view of a simulation. It owns its pointers. */
typedef struct
{
  HwScenario *scenario;
  HwPlotSpec specs[HW_MAX_SHEET];
  int n_specs;
  HwObservation *observation; /* nullable */
  HwScene scene;
} HwPlotSource;

/* These copy all that they are given. */
HwPlotSource *hw_plot_source_new (const HwScenario *scenario, const HwPlotSpec *specs, int n_specs);
HwPlotSource *hw_plot_source_new_scene (const HwScenario *scenario,
                                        const HwObservation *observation, HwScene scene);
HwPlotSource *hw_plot_source_copy (const HwPlotSource *source);
void hw_plot_source_free (HwPlotSource *source);

/* One of its figures, with its table; the caller unrefs it.
 * Unlike hw_plot(), this fails if there is nothing to draw. */
HwFigure *hw_plot_source_build (const HwPlotSource *source, int index, HwCache *cache,
                                gsize n_points, HwJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwPlotSource, hw_plot_source_free)
