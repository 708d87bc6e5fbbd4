#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "plot/hw-plot-private.h"

gboolean
hw_plot_is_timed (HwPlotKind kind)
{
  return kind != HW_PLOT_STATES && kind != HW_PLOT_RATES && kind < HW_PLOT_MAP;
}

char *
hw_plot_title (const HwPlotSpec *spec)
{
  switch (spec->kind)
    {
    case HW_PLOT_STATES:
      return g_strdup (_ ("Number in the system"));
    case HW_PLOT_SOJOURN:
      return g_strdup (_ ("Sojourn time"));
    case HW_PLOT_WAITING:
      return g_strdup (spec->given_wait ? _ ("Waiting time of those who wait")
                                        : _ ("Waiting time"));
    case HW_PLOT_RATES:
      return g_strdup (_ ("Hysteresis loop"));
    case HW_PLOT_MAP:
      return g_strdup (_ ("Map of all thresholds"));
    case HW_PLOT_TRADE_OFF:
      return g_strdup (_ ("Trade-off"));
    case HW_PLOT_SWEEP:
      return g_strdup (_ ("Sweep"));
    default:
      /* Translators: %s is "Normal rate", "High rate" or "Level 3". */
      return g_strdup_printf (_ ("%s: length of a stay"),
                              hw_level_name ((int) spec->kind - HW_PLOT_STAY));
    }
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

static gboolean
build (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwModel *model = &plotter->scenario->model;
  const gboolean has_level =
      spec->kind >= HW_PLOT_MAP
          ? hw_measure_exists (spec->measure, model) && hw_measure_exists (spec->against, model)
          : (int) spec->kind - HW_PLOT_STAY < model->n_levels;

  if (!has_level)
    return hw_refuse (error, _ ("This plot is about a level that the model does not have."));

  switch (spec->kind)
    {
    case HW_PLOT_STATES:
      return hw_plot_states (plotter, spec, figure, error);
    case HW_PLOT_RATES:
      return hw_plot_rates (plotter, figure);
    case HW_PLOT_MAP:
      return hw_plot_map (plotter, spec, figure, error);
    case HW_PLOT_TRADE_OFF:
      return hw_plot_trade_off (plotter, spec, figure, error);
    case HW_PLOT_SWEEP:
      return hw_plot_sweep (plotter, spec, figure, error);
    default:
      return hw_plot_times (plotter, spec, figure, error);
    }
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
  HwFigure *figure = hw_figure_new (hw_plot_title (spec));
  GError *failure = NULL;

  build (plotter, spec, figure, &failure);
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
