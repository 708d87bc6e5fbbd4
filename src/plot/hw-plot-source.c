#include "plot/hw-plot-source.h"

HwPlotSource *
hw_plot_source_new (const HwScenario *scenario, const HwPlotSpec *specs, int n_specs)
{
  g_return_val_if_fail (n_specs >= 1 && n_specs <= HW_MAX_SHEET, NULL);

  HwPlotSource *source = g_new0 (HwPlotSource, 1);

  source->scenario = hw_scenario_copy (scenario);
  source->n_specs = n_specs;
  memcpy (source->specs, specs, (gsize) n_specs * sizeof *specs);
  return source;
}

HwPlotSource *
hw_plot_source_new_scene (const HwScenario *scenario, const HwObservation *observation,
                          HwScene scene)
{
  HwPlotSource *source = hw_plot_source_new (scenario, scenario->plots, 1);

  source->scenario->model = observation->model;
  source->observation = g_memdup2 (observation, sizeof *observation);
  source->observation->pace = 0;
  source->scene = scene;
  return source;
}

HwPlotSource *
hw_plot_source_copy (const HwPlotSource *source)
{
  if (source->observation != NULL)
    return hw_plot_source_new_scene (source->scenario, source->observation, source->scene);
  return hw_plot_source_new (source->scenario, source->specs, source->n_specs);
}

void
hw_plot_source_free (HwPlotSource *source)
{
  hw_scenario_free (source->scenario);
  g_free (source->observation);
  g_free (source);
}

HwFigure *
hw_plot_source_build (const HwPlotSource *source, int index, HwCache *cache, gsize n_points,
                      HwJob *job, GError **error)
{
  const HwPlotter plotter = { source->scenario, cache, n_points, TRUE, job };
  g_autoptr (HwFigure) figure =
      source->observation != NULL
          ? hw_plot_scene (&plotter, source->observation, source->scene, error)
          : hw_plot (&plotter, &source->specs[index], error);

  if (figure == NULL || figure->notice == NULL)
    return g_steal_pointer (&figure);

  g_propagate_error (error, g_error_copy (figure->notice));
  return NULL;
}
