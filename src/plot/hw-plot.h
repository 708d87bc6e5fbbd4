/* From a scenario to its figures. These solve and search, so the window calls them on workers. */

#pragma once

#include "draw/hw-figure.h"
#include "simulate/hw-run.h"
#include "study/hw-cache.h"

#define HW_CURVE_POINTS 512

typedef struct
{
  const HwScenario *scenario;
  HwCache *cache;
  gsize n_points; /* of a time curve */
  gboolean with_table;
  HwJob *job;
} HwPlotter;

/* The views of a running simulation. */
typedef enum
{
  HW_SCENE_QUEUE,
  HW_SCENE_PATH,
  HW_SCENE_CHAIN,
  HW_SCENE_NUMBERS,
  HW_SCENE_SOJOURNS,
  HW_N_SCENES,
} HwScene;

/* Both return NULL only if cancelled. What cannot be drawn gives a figure with a notice. */
HwFigure *hw_plot (const HwPlotter *plotter, const HwPlotSpec *spec, GError **error);
HwFigure *hw_plot_scene (const HwPlotter *plotter, const HwObservation *observation, HwScene scene,
                         GError **error);

/* Translated plain text. */
char *hw_plot_title (const HwPlotSpec *spec);
const char *hw_scene_title (HwScene scene);

/* Whether it shows the distribution of a time. */
gboolean hw_plot_is_timed (HwPlotKind kind);
