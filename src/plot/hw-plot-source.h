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
  HwSnapshot *snapshot; /* nullable */
  HwScene scene;
} HwSubject;

HwSubject *hw_subject_new (const HwScenario *scenario, const HwPlotSpec *specs, int n_specs);
HwSubject *hw_subject_new_scene (const HwScenario *scenario, const HwSnapshot *snapshot,
                                 HwScene scene);
HwSubject *hw_subject_copy (const HwSubject *subject);
void hw_subject_free (HwSubject *subject);

/* One of its figures, with its table. Unlike hw_plot(), this fails if there is nothing to draw. */
HwFigure *hw_subject_plot (const HwSubject *subject, int index, HwCache *cache, gsize n_points,
                           HwJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSubject, hw_subject_free)
