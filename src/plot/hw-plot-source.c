#include "plot/hw-plot-source.h"

HwPlotSource *
hw_plot_source_new (const HwScenario *scenario, const HwPlotSpec *specs, int n_specs)
{
  g_return_val_if_fail (n_specs >= 1 && n_specs <= HW_MAX_PANELS, NULL);

  HwPlotSource *source = g_new0 (HwPlotSource, 1);

  source->scenario = hw_scenario_copy (scenario);
  source->n_specs = n_specs;
  source->legend = g_ptr_array_new_with_free_func (g_free);
  memcpy (source->specs, specs, (gsize) n_specs * sizeof *specs);
  return source;
}

HwPlotSource *
hw_plot_source_new_scene (const HwScenario *scenario, const HwObservation *observation,
                          HwScene scene, const HwPlotSpec *view)
{
  HwPlotSource *source = hw_plot_source_new (scenario, view, 1);

  source->scenario->model = observation->model;
  source->observation = g_memdup2 (observation, sizeof *observation);
  source->observation->pace = 0;
  source->scene = scene;
  return source;
}

HwPlotSource *
hw_plot_source_new_plan (const HwScenario *scenario, const HwPlans *plans, const HwPlan *plan,
                         HwPlanPicture first, const HwPlotSpec *views, int count)
{
  HwPlotSource *source = hw_plot_source_new (scenario, views, count);

  source->plans = hw_plans_ref (plans);
  source->plan = plan;
  source->picture = first;
  return source;
}

HwPlotSource *
hw_plot_source_copy (const HwPlotSource *source)
{
  HwPlotSource *copy = hw_plot_source_new (source->scenario, source->specs, source->n_specs);

  copy->observation = g_memdup2 (source->observation, sizeof *source->observation);
  copy->scene = source->scene;
  copy->plans = source->plans != NULL ? hw_plans_ref (source->plans) : NULL;
  copy->plan = source->plan;
  copy->picture = source->picture;
  copy->heading = g_strdup (source->heading);
  copy->is_lettered = source->is_lettered;
  for (guint i = 0; i < source->legend->len; i++)
    g_ptr_array_add (copy->legend, g_strdup (source->legend->pdata[i]));
  return copy;
}

void
hw_plot_source_free (HwPlotSource *source)
{
  hw_scenario_free (source->scenario);
  g_free (source->observation);
  g_clear_pointer (&source->plans, hw_plans_unref);
  g_free (source->heading);
  g_ptr_array_unref (source->legend);
  g_free (source);
}

int
hw_plot_source_count_panels (const HwPlotSource *source)
{
  int count = 0;

  for (int i = 0; i < source->n_specs; i++)
    count += source->observation == NULL ? hw_plot_count_panels (&source->specs[i]) : 1;
  return count;
}

typedef struct
{
  HwPlotter plotter;
  const HwPlotSpec *spec;
  HwFigure *figure;
} Sitting;

static gboolean
plot_once (gpointer data, HwJob *job, GError **error)
{
  Sitting *sitting = data;

  g_clear_pointer (&sitting->figure, hw_figure_unref);
  sitting->plotter.job = job;
  sitting->figure = hw_plot (&sitting->plotter, sitting->spec, error);
  return sitting->figure != NULL;
}

/* A search goes in rounds, for the sake of its progress. */
static HwFigure *
plot_fully (const HwPlotter *plotter, const HwPlotSpec *spec, GError **error)
{
  Sitting sitting = { *plotter, spec, NULL };

  if (hw_plot_info (spec->kind)->page != HW_PLOT_PAGE_OPTIMIZE)
    return hw_plot (plotter, spec, error);
  if (!hw_effort_finish (hw_cache_effort (plotter->cache), plot_once, &sitting, plotter->job,
                         error))
    g_clear_pointer (&sitting.figure, hw_figure_unref);
  return sitting.figure;
}

HwFigure *
hw_plot_source_build (const HwPlotSource *source, int index, const HwPlotter *plotter,
                      GError **error)
{
  g_autoptr (HwFigure) figure =
      source->plans != NULL ? hw_plot_plan (source->plans, source->plan, source->picture + index)
      : source->observation != NULL
          ? hw_plot_scene (plotter, source->observation, source->scene, error)
          : plot_fully (plotter, &source->specs[index], error);

  if (figure != NULL && (source->observation != NULL || source->plans != NULL))
    {
      hw_axis_fix (&figure->x, source->specs[0].x_range);
      hw_axis_fix (&figure->y, source->specs[0].y_range);
      hw_plot_apply_looks (figure, &source->specs[index]);
    }
  if (figure == NULL || figure->notice == NULL)
    return g_steal_pointer (&figure);

  g_propagate_error (error, g_error_copy (figure->notice));
  return NULL;
}
