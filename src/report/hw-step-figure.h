/* The plots that go with a step of a lesson, outside the window. */

#pragma once

#include "lesson/hw-lesson.h"
#include "report/hw-export.h"

typedef struct
{
  HwPlotSource *source;
  HwExport *export; /* NULL if there is nothing to show */
} HwStepFigure;

/* Those of its question, or if it is @answered, of that. One that cannot be drawn is left out. It
 * fails only if it is cancelled. */
gboolean hw_step_figure_init (HwStepFigure *self, const HwStep *step, const HwWorkedStep *answered,
                              HwExportOptions options, HwJob *job, GError **error);
void hw_step_figure_clear (HwStepFigure *self);

/* The cost rates, if the step is about costs; or NULL. The caller frees it. */
char *hw_step_describe_costs (const HwStep *step);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwStepFigure, hw_step_figure_clear)
