/* What the plots of all policies share: the map and the trade-off curve. */

#pragma once

#include "plot/hw-plot-private.h"
#include "search/hw-survey.h"

/* The surveys behind one figure. */
typedef struct
{
  const HwPlotter *plotter;
  int pair;
  HwSurveyState state; /* the least of them */
  gboolean is_simulated;
} HwAtlas;

HwAtlas hw_atlas (const HwPlotter *plotter, const HwPlotSpec *spec);

/* After one more slice of work on it. Only for a table of data must it be complete in the end. */
HwSurvey *hw_atlas_consult (HwAtlas *self, HwAsk ask, HwMeasure measure, GError **error);

/* Lets pointing at @figure pick a policy, and says in its legend if it is rough. */
void hw_atlas_finish (const HwAtlas *self, HwFigure *figure);

/* The star for @trial, which is the @advice's best or its best thresholds. */
void hw_plot_add_best (HwFigure *figure, const HwScenario *scenario, const HwAdvice *advice,
                       const HwTrial *trial, double x, double y);
