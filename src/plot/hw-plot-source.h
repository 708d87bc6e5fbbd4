/* What an export or a table of data is about. It is a copy, so it can go to a worker. */
#pragma once

#include "draw/hw-panels.h"
#include "plot/hw-plot-plan.h"
#include "plot/hw-plot.h"

/* Plots of a scenario, one view of a simulation, or pictures of a plan. It owns its pointers. */
typedef struct
{
  HwScenario *scenario;
  HwPlotSpec specs[HW_MAX_PANELS];
  int n_specs;
  gboolean is_lettered;       /* (a), (b), (c), with one legend */
  HwObservation *observation; /* nullable */
  HwScene scene;

  HwPlans *plans; /* nullable */
  const HwPlan *plan;
  HwPlanPicture picture; /* the first */

  /* The user's own words. NULL keeps the usual ones, and "" leaves them out. */
  char *heading;
  GPtrArray *legend; /* in the order of the entries */
} HwPlotSource;

/* These copy all that they are given. Of a scene's @view, only the ranges count. */
HwPlotSource *hw_plot_source_new (const HwScenario *scenario, const HwPlotSpec *specs, int n_specs);
HwPlotSource *hw_plot_source_new_scene (const HwScenario *scenario,
                                        const HwObservation *observation, HwScene scene,
                                        const HwPlotSpec *view);
HwPlotSource *hw_plot_source_new_plan (const HwScenario *scenario, const HwPlans *plans,
                                       const HwPlan *plan, HwPlanPicture first,
                                       const HwPlotSpec *views, int count);
HwPlotSource *hw_plot_source_copy (const HwPlotSource *source);
void hw_plot_source_free (HwPlotSource *source);

/* A sweep may have several. */
int hw_plot_source_count_panels (const HwPlotSource *source);

/* One of its figures, which the caller unrefs. @plotter has the source's scenario.
 * Unlike hw_plot(), this fails if there is nothing to draw. */
HwFigure *hw_plot_source_build (const HwPlotSource *source, int index, const HwPlotter *plotter,
                                GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwPlotSource, hw_plot_source_free)
