#include "plot/hw-plot-source.h"

HwSubject *
hw_subject_new (const HwScenario *scenario, const HwPlotSpec *specs, int n_specs)
{
  g_return_val_if_fail (n_specs >= 1 && n_specs <= HW_MAX_SHEET, NULL);

  HwSubject *subject = g_new0 (HwSubject, 1);

  subject->scenario = hw_scenario_copy (scenario);
  subject->n_specs = n_specs;
  memcpy (subject->specs, specs, (gsize) n_specs * sizeof *specs);
  return subject;
}

HwSubject *
hw_subject_new_scene (const HwScenario *scenario, const HwSnapshot *snapshot, HwScene scene)
{
  HwSubject *subject = hw_subject_new (scenario, scenario->plots, 1);

  subject->scenario->model = snapshot->model;
  subject->snapshot = g_memdup2 (snapshot, sizeof *snapshot);
  subject->snapshot->pace = 0;
  subject->scene = scene;
  return subject;
}

HwSubject *
hw_subject_copy (const HwSubject *subject)
{
  if (subject->snapshot != NULL)
    return hw_subject_new_scene (subject->scenario, subject->snapshot, subject->scene);
  return hw_subject_new (subject->scenario, subject->specs, subject->n_specs);
}

void
hw_subject_free (HwSubject *subject)
{
  hw_scenario_free (subject->scenario);
  g_free (subject->snapshot);
  g_free (subject);
}

HwFigure *
hw_subject_plot (const HwSubject *subject, int index, HwCache *cache, gsize n_points, HwJob *job,
                 GError **error)
{
  const HwPlotter plotter = { subject->scenario, cache, n_points, TRUE, job };
  g_autoptr (HwFigure) figure =
      subject->snapshot != NULL ? hw_plot_scene (&plotter, subject->snapshot, subject->scene, error)
                                : hw_plot (&plotter, &subject->specs[index], error);

  if (figure == NULL || figure->notice == NULL)
    return g_steal_pointer (&figure);

  g_propagate_error (error, g_error_copy (figure->notice));
  return NULL;
}
