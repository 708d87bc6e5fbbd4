#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"
#include "plot/hw-plot-private.h"

#define BUILDER(kind, builder, ...) builder,

static gboolean
omits_density (const HwPlotter *plotter, const HwModel *model)
{
  return plotter->is_sketch && hw_solve_has_slow_density (model);
}

const HwSolution *
hw_plotter_solve (const HwPlotter *plotter, const HwModel *model, GError **error)
{
  return (omits_density (plotter, model) ? hw_cache_averages : hw_cache_solution) (
      plotter->cache, model, plotter->job, error);
}

const HwSolution *
hw_plotter_solve_stationary (const HwPlotter *plotter, const HwModel *model, GError **error)
{
  const HwSolution *solution = hw_plotter_solve (plotter, model, error);

  return solution != NULL ? hw_solution_stationary (solution) : NULL;
}

char *
hw_plotter_measure_text (const HwPlotter *plotter, HwMeasure measure, const HwSolution *solution,
                         const char *time_unit)
{
  if (omits_density (plotter, &solution->model)
      && hw_measure_detail (measure, &solution->model) > HW_DETAIL_AVERAGES)
    return g_strdup ("…");
  return hw_measure_text (measure, solution, HW_TERMS_OF (plotter->scenario), time_unit);
}

gboolean
hw_plot_can_sketch (HwPlotKind kind)
{
  return kind == HW_PLOT_STATES || kind == HW_PLOT_REPLAY;
}

const char *
hw_scene_title (HwScene scene)
{
  static const char *const titles[HW_N_SCENES] = {
    N_ ("The queue"),        N_ ("Path of N(t)"),           N_ ("Markov chain"),
    N_ ("Observed numbers"), N_ ("Observed sojourn times"),
  };

  return _ (titles[scene]);
}

/* An impulse is data. */
static gboolean
is_annotation (const HwMarker *marker)
{
  return !marker->impulse;
}

static void
remove_annotations (HwFigure *figure)
{
  g_array_set_size (figure->bands, 0);
  hw_figure_remove_markers (figure, is_annotation);
}

static gboolean
is_result (const HwMarker *marker)
{
  return marker->handle == HW_HANDLE_TIME
         || (marker->handle == HW_HANDLE_NONE && is_annotation (marker));
}

static void
remove_results (HwFigure *figure)
{
  hw_figure_remove_markers (figure, is_result);
  figure->asked = figure->answer = (HwReading){ NAN };
  g_free (figure->summary);
  figure->summary = g_strdup (figure->title);
}

static const char *
why_absent (const HwPlotSpec *spec, const HwModel *model)
{
  if (spec->kind == HW_PLOT_LOSSES)
    return _ ("Nobody is turned away, since the waiting room has no limit.");
  if (spec->kind == HW_PLOT_CHAIN)
    return _ ("Under a target or shifts there is no state diagram.");
  if (hw_model_counts_servers (model) && hw_plot_info (spec->kind)->timing == HW_TIMING_STAY)
    return _ ("Under a target or shifts there are no levels to stay at.");
  if (model->policy.is_fixed && hw_plot_info (spec->kind)->timing == HW_TIMING_STAY)
    return _ ("A stay at a fixed level never ends.");
  return _ ("This plot is about a level that the model does not have.");
}

static gboolean
build (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  static HwPlotBuilder *const builders[] = { HW_PLOT_TABLE (BUILDER) };

  if (!hw_plot_exists (spec, &plotter->scenario->model))
    return hw_refuse (error, "%s", why_absent (spec, &plotter->scenario->model));
  if (hw_plot_takes (spec->kind, HW_OPTION_PAIR)
      && !hw_search_check_control (&(HwSearch){ plotter->scenario->model }, error))
    return FALSE;
  if (hw_plot_needs_promise (spec) && plotter->scenario->promise.share == 0)
    return hw_refuse (error, "%s", _ ("This plot is about a promise, and none has been made."));
  if (!builders[spec->kind](plotter, spec, figure, error))
    return FALSE;

  for (HwFigure *panel = figure; panel != NULL; panel = panel->below)
    {
      if (plotter->no_markers)
        remove_annotations (panel);
      if (plotter->hides_results)
        remove_results (panel);
    }
  hw_plot_apply_looks (figure, spec);
  return hw_plot_fix_axis (&figure->y, spec->y_range, error);
}

/* Takes both. A failure of the model's own making becomes the figure's notice. */
static HwFigure *
conclude (HwFigure *figure, GError *failure, GError **error)
{
  if (failure == NULL)
    return figure;

  HwFigure *excuse = NULL;

  if (failure->domain == HW_ERROR)
    {
      excuse = hw_figure_new (g_strdup (figure->title));
      excuse->notice = g_error_copy (failure);
      excuse->summary = g_strdup (failure->message);
      g_error_free (failure);
    }
  else
    g_propagate_error (error, failure);
  hw_figure_unref (figure);
  return excuse;
}

HwFigure *
hw_plot (const HwPlotter *plotter, const HwPlotSpec *spec, GError **error)
{
  HwFigure *figure = hw_figure_new (hw_plot_title (spec, &plotter->scenario->model));
  HwPlotSpec settled = *spec;
  GError *failure = NULL;

  settled.against = hw_plot_against (spec, &plotter->scenario->model);
  build (plotter, &settled, figure, &failure);
  return conclude (figure, failure, error);
}

HwFigure *
hw_plot_scene (const HwPlotter *plotter, const HwObservation *observation, HwScene scene,
               GError **error)
{
  HwFigure *figure = hw_figure_new (g_strdup (hw_scene_title (scene)));
  GError *failure = NULL;

  hw_plot_run (plotter, observation, scene, figure, &failure);
  return conclude (figure, failure, error);
}
