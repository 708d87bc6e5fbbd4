#include <glib/gi18n.h>

#include "core/hw-error.h"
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
                              hw_level_name ((int) spec->kind - HW_PLOT_VISIT));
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
          : (int) spec->kind - HW_PLOT_VISIT < model->n_levels;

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
hw_plot_scene (const HwPlotter *plotter, const HwSnapshot *snapshot, HwScene scene, GError **error)
{
  HwFigure *figure = hw_figure_new (g_strdup (hw_scene_title (scene)));
  GError *failure = NULL;

  hw_plot_run (plotter, snapshot, scene, figure, &failure);
  return conclude (figure, failure, error);
}

static void
rival_clear (gpointer data)
{
  HwRival *rival = data;

  g_free (rival->label);
  g_free (rival->name);
}

GArray *
hw_plot_list_rivals (const HwScenario *scenario, gboolean mm1)
{
  const HwModel *model = &scenario->model;
  const char *notation = model->capacity > 0 ? "M/M/1/K" : "M/M/1";
  GArray *rivals = g_array_new (FALSE, FALSE, sizeof (HwRival));

  g_array_set_clear_func (rivals, rival_clear);
  for (int i = 0; i < scenario->n_pins; i++)
    {
      const HwPin *pin = &scenario->pins[i];
      const HwRival rival = {
        pin->model,          HW_INK_PIN + i, 1 + i, TRUE, g_markup_escape_text (pin->name, -1),
        g_strdup (pin->name)
      };

      g_array_append_val (rivals, rival);
    }

  for (int level = 0; mm1 && level < model->n_levels; level += hw_model_top (model))
    {
      HwRival rival = { hw_model_fixed_at (model, level), HW_INK_TEXT, level == 0 ? 8 : 7 };

      if (!hw_model_validate (&rival.model, NULL, NULL))
        continue;
      rival.label = g_strdup_printf ("%s, μ<sub>%s</sub>", notation, hw_level_subscript (level));
      rival.name = g_strdup_printf ("%s %s", notation, hw_level_key (level));
      g_array_append_val (rivals, rival);
    }
  return rivals;
}

void
hw_plot_set_number_axis (HwAxis *axis, const HwModel *model, int most)
{
  const int beyond = model->upper[hw_model_top (model) - 1] + 2;

  axis->title = g_markup_escape_text (_ ("Customers in the system, N"), -1);
  axis->symbol = g_strdup ("N");
  axis->whole = TRUE;
  axis->from = -0.5;
  axis->to = MAX (most, beyond) + 0.5;
}

char *
hw_plot_threshold_label (const HwModel *model, HwPart part, int index)
{
  const char *letter = part == HW_PART_UPPER ? "u" : "l";
  const int value = part == HW_PART_UPPER ? model->upper[index] : model->lower[index];

  if (model->n_levels == 2)
    return g_strdup_printf ("<i>%s</i> = %d", letter, value);
  return g_strdup_printf ("<i>%s</i><sub>%d</sub> = %d", letter, index + 1, value);
}

double
hw_plot_total_probability (const HwSteady *steady, int n)
{
  double total = 0;

  for (int m = 0; m < steady->model.n_levels; m++)
    total += hw_steady_probability (steady, m, n);
  return total;
}
