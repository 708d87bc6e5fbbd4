/* What several plots have in common. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-markup.h"
#include "model/hw-fluid.h"
#include "model/hw-model-text.h"
#include "plot/hw-plot-private.h"
#include "scenario/hw-pin-name.h"

#define MOST_BARS 60 /* of a histogram, in view */

#define FEWEST_NUMBERS 5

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

  GArray *rivals = g_array_new (FALSE, FALSE, sizeof (HwRival));

  g_array_set_clear_func (rivals, rival_clear);
  for (int i = 0; i < scenario->n_pins; i++)
    {
      const HwPin *pin = &scenario->pins[i];
      const HwRival rival = { pin->model, HW_INK_COMPANION + i,        1 + i,
                              TRUE,       hw_pin_markup (scenario, i), g_strdup (pin->name) };

      g_array_append_val (rivals, rival);
    }

  for (int level = 0; mm1 && !model->policy.is_fixed && level < model->pool.n_levels;
       level += hw_model_top (model))
    {
      HwRival rival = { hw_model_fixed_at (model, level), HW_INK_TEXT, level == 0 ? 8 : 7 };

      g_autofree char *notation = hw_describe_kind (&rival.model);

      if (!hw_model_validate (&rival.model, NULL, NULL))
        continue;
      rival.label =
          g_strdup_printf ("%s, <i>μ</i><sub>%s</sub>", notation, hw_level_subscript (level));
      rival.name = g_strdup_printf ("%s %s", notation, hw_level_key (level));
      g_array_append_val (rivals, rival);
    }
  return rivals;
}

double
hw_plot_threshold_at (const HwModel *model, HwParameter parameter, int index)
{
  return parameter == HW_PARAMETER_UPPER
             ? model->policy.upper[index] + hw_model_threshold_offset (model, index) + 0.5
             : model->policy.lower[index] + hw_model_threshold_offset (model, index + 1) - 0.5;
}

HwSpan
hw_plot_set_number_axis (HwAxis *axis, const HwModel *model, int least, int most)
{
  const HwSpan core =
      hw_span ((least > most / 2 ? least - 2 : 0) - 0.5, MAX (most, FEWEST_NUMBERS - 1) + 0.5);

  *axis = (HwAxis){ hw_markup_symbols (_ ("Customers in the system, N")),
                    g_strdup ("N"),
                    MAX (-0.5, core.from),
                    core.to,
                    .whole = TRUE,
                    .binned = TRUE,
                    .least = -0.75,
                    .most = 1e9 };
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    {
      const double lower = hw_plot_threshold_at (model, HW_PARAMETER_LOWER, m),
                   upper = hw_plot_threshold_at (model, HW_PARAMETER_UPPER, m);

      hw_axis_widen (axis, core, MAX (-0.5, lower - 1), lower + 1);
      hw_axis_widen (axis, core, upper - 1, upper + 2);
    }
  return core;
}

void
hw_plot_count_waiting (HwAxis *axis)
{
  g_free (axis->title);
  g_free (axis->symbol);
  axis->title = g_markup_escape_text (_ ("Customers who wait"), -1);
  axis->symbol = g_strdup ("Q");
}

char *
hw_plot_estimate_label (const char *name, gboolean too_short)
{
  /* xgettext:no-c-format */
  const char *trusted = _ ("Simulated, with 95% interval");
  const char *method = too_short ? _ ("Simulated, too briefly to trust") : trusted;
  g_autofree char *text =
      name != NULL ? g_strdup_printf ("%s (%s)", name, method) : g_strdup (method);

  return hw_markup_symbols (text);
}

void
hw_plot_mark_rival (HwSeries *line, const HwRival *rival, const HwSolution *solution)
{
  line->estimated = hw_solution_is_estimate (solution);
  if (!line->estimated)
    return;

  g_autofree char *method = g_markup_escape_text (
      solution->too_short ? _ ("simulated too briefly") : _ ("simulated"), -1);

  g_free (line->label);
  line->label = g_strdup_printf ("%s (%s)", rival->label, method);
}

char *
hw_plot_label_course (const HwRival *rival, const char *what, int n_runs)
{
  const char *note = n_runs < 0 ? _ ("out of reach") : n_runs > 0 ? _ ("simulated") : NULL;
  g_autofree char *notes = what != NULL ? g_strjoin (", ", what, note, NULL) : g_strdup (note);
  g_autofree char *escaped = notes != NULL ? g_markup_escape_text (notes, -1) : NULL;

  return escaped != NULL ? g_strdup_printf ("%s (%s)", rival->label, escaped)
                         : g_strdup (rival->label);
}

int
hw_plot_last_landmark (const HwModel *model)
{
  if (hw_model_has_thresholds (model))
    return hw_model_last_upper (model)
           + hw_model_threshold_offset (model, hw_model_top (model) - 1);
  return hw_model_has_target (model) ? hw_fluid_landmark (model)
                                     : hw_model_most_servers (model) + 8;
}

gboolean
hw_plot_fix_axis (HwAxis *axis, HwSpan range, GError **error)
{
  g_autofree char *text = hw_span_format (range);

  return hw_axis_fix (axis, range)
         || hw_refuse (error, _ ("The range %s is empty: this axis has no such values."), text);
}

char *
hw_plot_threshold_label (const HwModel *model, HwParameter parameter, int index)
{
  const char *letter = parameter == HW_PARAMETER_UPPER ? "u" : "l";
  const int value =
      parameter == HW_PARAMETER_UPPER ? model->policy.upper[index] : model->policy.lower[index];

  g_autofree char *count = model->policy.metric == HW_METRIC_WAITING
                               ? g_markup_printf_escaped (_ ("%d waiting"), value)
                               : g_strdup_printf ("%d", value);

  if (model->pool.n_levels == 2)
    return g_strdup_printf ("<i>%s</i> = %s", letter, count);
  return g_strdup_printf ("<i>%s</i><sub>%d</sub> = %s", letter, index + 1, count);
}

double
hw_plot_shown (HwMeasure measure, double value)
{
  return hw_number_in_unit (value, hw_measure_unit (measure));
}

HwReading
hw_plot_limits_of (const HwScenario *scenario, HwMeasure measure)
{
  return hw_reading_in_unit (hw_measure_reading (measure, &scenario->model, 0),
                             hw_measure_unit (measure));
}

char *
hw_plot_measure_title (const HwScenario *scenario, HwMeasure measure)
{
  g_autofree char *name = hw_measure_name_for (measure, &scenario->model);

  return hw_axis_title (name, hw_measure_unit (measure), scenario->time_unit);
}

void
hw_plot_add_current (HwFigure *figure, double x, double y)
{
  hw_series_add (hw_figure_add_series (figure, HW_SHAPE_RING, HW_INK_TEXT, 0,
                                       g_markup_escape_text (_ ("Current"), -1)),
                 x, y);
}

/* Values that climb through decades get a logarithmic axis. */
void
hw_plot_fit_measure_axis (HwFigure *figure, gboolean log)
{
  hw_figure_fit_y (figure, FALSE);
  figure->y.log = log || (figure->y.from > 0.1 && figure->y.to > 30 * figure->y.from);
  hw_figure_fit_y (figure, FALSE);
}

/* Many are hairlines, each in the colour of the level that it leads to. */
void
hw_plot_add_threshold_lines (HwFigure *figure, const HwModel *model)
{
  const gboolean are_many = hw_model_n_pairs (model) > 1;

  for (int m = 0; m < hw_model_n_pairs (model); m++)
    for (HwParameter parameter = HW_PARAMETER_UPPER; parameter <= HW_PARAMETER_LOWER; parameter++)
      {
        const gboolean is_upper = parameter == HW_PARAMETER_UPPER;
        const double y = hw_plot_threshold_at (model, parameter, m);
        HwSeries *line = hw_figure_add_series (
            figure, HW_SHAPE_LINE, are_many ? HW_INK_CATEGORY + m + is_upper : HW_INK_TEXT,
            are_many   ? 2 * !is_upper
            : is_upper ? 8
                       : 7,
            are_many ? NULL : hw_plot_threshold_label (model, parameter, m));

        line->is_faint = are_many;
        hw_series_add (line, figure->x.from, y);
        hw_series_add (line, figure->x.to + HW_OVERSHOOT * (figure->x.to - figure->x.from), y);
      }
  for (int lower = 0; lower <= 1 && are_many; lower++)
    hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 2 * lower,
                          g_strdup (lower ? "<i>l</i>" : "<i>u</i>"))
        ->is_faint = TRUE;
}

static void
add_threshold (HwFigure *figure, const HwModel *model, HwParameter parameter, int index, double x)
{
  char *label = hw_plot_threshold_label (model, parameter, index);

  hw_figure_add_marker (
      figure,
      (HwMarker){ x, label, g_strndup (label, strcspn (label, " ")),
                  .handle = parameter == HW_PARAMETER_UPPER ? HW_HANDLE_UPPER : HW_HANDLE_LOWER,
                  .index = index });
}

void
hw_plot_add_threshold_markers (HwFigure *figure, const HwModel *model)
{
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    {
      const HwBand band = { hw_plot_threshold_at (model, HW_PARAMETER_LOWER, m),
                            hw_plot_threshold_at (model, HW_PARAMETER_UPPER, m) };

      if (band.from <= band.to)
        g_array_append_val (figure->bands, band);
      add_threshold (figure, model, HW_PARAMETER_LOWER, m, band.from);
      add_threshold (figure, model, HW_PARAMETER_UPPER, m, band.to);
    }
}

gboolean
hw_plot_set_traffic_axis (HwFigure *figure, const HwScenario *scenario, const HwPlotSpec *spec,
                          double end, GError **error)
{
  figure->x = (HwAxis){ hw_axis_title (_ ("Time t"), HW_UNIT_TIME, scenario->time_unit),
                        g_strdup ("t"),
                        0,
                        end,
                        .exact = TRUE,
                        .most = HW_LATEST };
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;
  hw_axis_set_clock (&figure->x, (HwAxisClock){ scenario->traffic.clock,
                                                hw_log_unit_seconds (scenario->time_unit) });
  return TRUE;
}

gboolean
hw_plot_set_time_axis (HwFigure *figure, const HwScenario *scenario, const HwPlotSpec *spec,
                       GError **error)
{
  if (!hw_plot_set_traffic_axis (figure, scenario, spec, hw_scenario_horizon (scenario), error))
    return FALSE;
  if (spec->kind == HW_PLOT_TRAFFIC)
    return TRUE;

  g_autofree char *number = hw_number_short (scenario->moment, 6);

  figure->surface = HW_HANDLE_MOMENT;
  hw_figure_add_marker (figure, (HwMarker){ scenario->moment,
                                            figure->x.clock.unit > 0
                                                ? hw_axis_describe (&figure->x, scenario->moment, 6)
                                                : g_strdup_printf ("<i>t</i> = %s", number),
                                            g_strdup ("<i>t</i>"), .handle = HW_HANDLE_MOMENT });
  return TRUE;
}

/* @name is that of the current setting, or NULL. */
static char *
level_label (const HwModel *model, int level, const char *name)
{
  if (model->policy.is_fixed && name == NULL)
    return NULL;
  if (model->pool.n_levels > 2 || !hw_model_is_plain (model))
    return g_markup_escape_text (hw_level_name (model, level), -1);
  if (name != NULL)
    return g_markup_printf_escaped ("%s, <i>%s</i> (%s)", hw_level_name (model, level),
                                    level == 0 ? "x" : "y", name);
  return g_markup_printf_escaped ("%s, <i>%s</i>", hw_level_name (model, level),
                                  level == 0 ? "x" : "y");
}

int
hw_plot_list_bar_kinds (const HwModel *model, int *kinds)
{
  int count = 0;

  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    {
      kinds[count++] = m;
      if (m == 0 && hw_model_has_startup (model))
        kinds[count++] = HW_NUMBER_HISTOGRAM_STARTING;
    }
  return count;
}

HwSeries *
hw_plot_add_bar_series (HwFigure *figure, const HwModel *model, int kind, const char *name)
{
  HwSeries *bars =
      kind == HW_NUMBER_HISTOGRAM_STARTING
          ? hw_figure_add_series (figure, HW_SHAPE_BARS, HW_INK_MAIN, HW_STARTING_PATTERN,
                                  g_markup_escape_text (_ ("Starting up"), -1))
          : hw_figure_add_series (figure, HW_SHAPE_BARS, HW_INK_CATEGORY + kind,
                                  model->policy.is_fixed ? 0 : kind,
                                  level_label (model, kind, name));

  bars->readable = TRUE;
  return bars;
}

void
hw_plot_add_histogram (HwFigure *figure, const double *values, gsize count, double scale,
                       char *label)
{
  HwSeries *bars = hw_figure_add_series (figure, HW_SHAPE_BARS, HW_INK_MAIN, 0, label);
  const double from = MAX (0, figure->x.from);
  double counts[2 * MOST_BARS] = { 0 };

  /* A round width holds equally many whole numbers in each bar. */
  bars->width =
      hw_number_round_up ((figure->x.to - from) / CLAMP (2 * sqrt ((double) count), 8, MOST_BARS));
  bars->width = bars->width == 1.5 ? 2 : bars->width;
  bars->readable = TRUE;

  const double first = floor (from / bars->width);

  for (gsize i = 0; i < count; i++)
    {
      const double bar = floor (values[i] / scale / bars->width + 1e-9) - first;

      if (bar >= 0 && bar < 2 * MOST_BARS)
        counts[(int) bar]++;
    }
  for (int i = 0; i < 2 * MOST_BARS && (first + i) * bars->width < 2 * figure->x.to - from; i++)
    hw_series_add (bars, (first + i + 0.5) * bars->width, counts[i] / (double) count / bars->width);
}
