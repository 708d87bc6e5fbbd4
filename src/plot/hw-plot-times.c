/* The distribution of a sojourn, a wait or a stay: as density, CDF or tail. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-number.h"
#include "plot/hw-plot-private.h"

typedef struct
{
  const HwPlotter *plotter;
  const HwPlotSpec *spec;
  HwFigure *figure;
  gboolean named_rows; /* the table holds more than one curve */
} Builder;

/* The probability of no wait, if the plot leaves those customers out. */
static double
left_out (const HwPlotSpec *spec, const HwDistribution *distribution)
{
  return spec->given_wait ? distribution->atom : 0;
}

static HwPoint
condition (HwPoint point, double atom)
{
  return (HwPoint){ point.t,
                    point.pdf / (1 - atom),
                    MAX (0, point.cdf - atom) / (1 - atom),
                    MIN (1, point.tail / (1 - atom)),
                    point.pdf_error / (1 - atom),
                    point.cdf_error / (1 - atom) };
}

static void
add_point (const Builder *builder, HwSeries *series, HwPoint point)
{
  /* Per decade on a logarithmic time axis, so that area is still probability. */
  const double stretch = builder->figure->x.log ? point.t * G_LN10 : 1;

  if (builder->spec->view == HW_VIEW_DENSITY)
    hw_series_add (series, point.t, point.pdf * stretch)->error = point.pdf_error * stretch;
  else
    hw_series_add (series, point.t, builder->spec->view == HW_VIEW_CDF ? point.cdf : point.tail)
        ->error = point.cdf_error;
}

static void
add_curve (const Builder *builder, HwSeries *line, const HwCurve *curve, double atom,
           const char *name)
{
  HwAxis *axis = &builder->figure->x;
  HwTable *table = builder->figure->table;

  line->readable = TRUE;
  for (gsize i = 0; i < curve->n_points; i++)
    {
      const HwPoint point = condition (curve->points[i], atom);

      if (!axis->log || point.t > 0)
        add_point (builder, line, point);
      if (table == NULL)
        continue;

      hw_table_add_number (table, point.t);
      hw_table_add_reading (table, hw_point_pdf (point));
      hw_table_add_reading (table, hw_point_cdf (point));
      hw_table_add_reading (table, hw_point_tail (point));
      if (builder->named_rows)
        hw_table_add_text (table, name);
    }
}

static void
widen_axis (const Builder *builder, const HwCurve *curve)
{
  HwAxis *axis = &builder->figure->x;
  const gboolean deep = builder->spec->log && builder->spec->view != HW_VIEW_CDF;

  if (!axis->log || curve->from > 0)
    axis->from = MIN (axis->from, curve->from);
  axis->to = MAX (axis->to, deep ? curve->points[curve->n_points - 1].t : curve->to);
}

/* A rival that cannot be drawn is left out. */
static gboolean
add_rival (const Builder *builder, const HwRival *rival, GError **error)
{
  const HwPlotter *plotter = builder->plotter;
  const HwPlotKind kind = builder->spec->kind;
  g_autoptr (GError) failure = NULL;

  if (!hw_plot_exists (builder->spec, &rival->model))
    return TRUE;

  const HwCurve *curve = hw_cache_curve (plotter->cache, &rival->model, kind, plotter->n_points,
                                         plotter->job, &failure);

  if (curve == NULL && failure->domain != HW_ERROR)
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
  if (curve == NULL)
    return TRUE;

  add_curve (builder,
             hw_figure_add_series (builder->figure, HW_SHAPE_LINE, rival->ink, rival->pattern,
                                   g_strdup (rival->label)),
             curve,
             left_out (builder->spec,
                       hw_cache_distribution (plotter->cache, &rival->model, kind, NULL, NULL)),
             rival->name);
  if (rival->pinned)
    widen_axis (builder, curve);
  return TRUE;
}

static void
add_marks (const Builder *builder, const HwDistribution *distribution, const HwSeries *line,
           HwSeries *area)
{
  const HwScenario *scenario = builder->plotter->scenario;
  const HwMark mark = scenario->mark;
  HwFigure *figure = builder->figure;
  const double atom = left_out (builder->spec, distribution);
  const double t = mark.by_share
                       ? hw_distribution_quantile (distribution, atom + mark.value * (1 - atom))
                       : mark.value;
  const double mean = distribution->moments.mean / (1 - atom);

  const HwPoint answer = condition (hw_distribution_at (distribution, t), atom);

  figure->asked = t;
  figure->answer = mark.by_share && t > 0 ? (HwReading){ mark.value, 0, 1 } : hw_point_cdf (answer);
  if (t < 3 * figure->x.to)
    figure->x.to = MAX (figure->x.to, t);
  figure->x.to = MAX (figure->x.to, mean);

  for (guint i = 0; i < line->samples->len && builder->spec->view == HW_VIEW_DENSITY; i++)
    {
      const HwSample *sample = hw_series_sample (line, i);

      if (sample->x >= t)
        {
          add_point (builder, area, answer);
          break;
        }
      hw_series_add (area, sample->x, sample->y);
    }

  g_autofree char *mean_text = hw_number_with_unit (mean, HW_UNIT_TIME, scenario->time_unit);
  g_autofree char *time_text = hw_number_with_unit (t, HW_UNIT_TIME, scenario->time_unit);
  g_autofree char *share_text = hw_reading_percent (figure->answer, mark.by_share ? 6 : 4);
  g_autofree char *atom_text = hw_number_percent (distribution->atom, 3);

  hw_figure_add_marker (figure,
                        (HwMarker){ mean, g_markup_printf_escaped (_ ("mean %s"), mean_text) });
  /* Translators: a percentage of customers, and a time. */
  char *label = g_markup_printf_escaped (_ ("%s within %s"), share_text, time_text);

  hw_figure_add_marker (figure, (HwMarker){ t, label, .handle = HW_HANDLE_TIME });
  if (distribution->atom > atom && builder->spec->view == HW_VIEW_DENSITY)
    hw_figure_add_marker (figure,
                          (HwMarker){ 0, g_markup_printf_escaped (_ ("%s do not wait"), atom_text),
                                      .impulse = TRUE });
  figure->summary = g_strdup_printf (_ ("%s. The mean is %s, and %s are within %s."), figure->title,
                                     mean_text, share_text, time_text);
}

static char *
variable_of (const HwPlotInfo *info)
{
  if (info->timing == HW_TIMING_STAY)
    return g_strdup_printf ("<i>%s</i><sub>%s</sub>", info->variable,
                            hw_level_subscript (info->level));
  return g_strdup_printf ("<i>%s</i>", info->variable);
}

static void
name_axes (const Builder *builder)
{
  const HwPlotSpec *spec = builder->spec;
  const char *unit = builder->plotter->scenario->time_unit;
  HwFigure *figure = builder->figure;
  g_autofree char *variable = variable_of (hw_plot_info (spec->kind));

  figure->x.title = hw_axis_title (_ ("Time t"), HW_UNIT_TIME, unit);
  figure->x.symbol = g_strdup ("t");
  figure->y.log = spec->log;
  if (spec->view != HW_VIEW_DENSITY)
    figure->y.title = g_strdup_printf (
        "P(%s %s <i>t</i>%s)", variable, spec->view == HW_VIEW_CDF ? "≤" : "&gt;",
        spec->given_wait && hw_plot_takes (spec->kind, HW_OPTION_GIVEN_WAIT) ? " | <i>W</i> &gt; 0"
                                                                             : "");
  else if (figure->x.log)
    figure->y.title = hw_axis_title (_ ("Probability per decade"), HW_UNIT_NONE, unit);
  else
    figure->y.title = hw_axis_title (_ ("Density"), HW_UNIT_RATE, unit);
}

gboolean
hw_plot_times (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwModel *model = &plotter->scenario->model;
  const HwCurve *curve =
      hw_cache_curve (plotter->cache, model, spec->kind, plotter->n_points, plotter->job, error);

  if (curve == NULL)
    return FALSE;

  const HwDistribution *distribution =
      hw_cache_distribution (plotter->cache, model, spec->kind, NULL, NULL);
  const HwPlotInfo *info = hw_plot_info (spec->kind);
  const HwInk ink = info->timing == HW_TIMING_STAY ? HW_INK_CATEGORY + info->level : HW_INK_MAIN;
  g_autoptr (GArray) rivals = hw_plot_list_rivals (
      plotter->scenario, spec->mm1 && hw_plot_takes (spec->kind, HW_OPTION_MM1));
  const Builder builder = { plotter, spec, figure, rivals->len > 0 };
  HwSeries *area = hw_figure_add_series (figure, HW_SHAPE_AREA, ink, 0, NULL);
  HwSeries *line =
      hw_figure_add_series (figure, HW_SHAPE_LINE, ink, 0,
                            rivals->len > 0 ? g_markup_escape_text (_ ("Current"), -1) : NULL);

  if (plotter->with_table)
    figure->table =
        hw_table_new ("t", "pdf", "cdf", "tail", builder.named_rows ? "curve" : NULL, NULL);

  figure->x = (HwAxis){ .from = curve->from, .log = curve->logarithmic };
  widen_axis (&builder, curve);
  add_curve (&builder, line, curve, left_out (spec, distribution), "current");
  for (guint i = 0; i < rivals->len; i++)
    if (!add_rival (&builder, &g_array_index (rivals, HwRival, i), error))
      return FALSE;

  /* The jump of the CDF at 0 ends in a dot. */
  if (spec->view != HW_VIEW_DENSITY && distribution->atom > left_out (spec, distribution))
    add_point (&builder, hw_figure_add_series (figure, HW_SHAPE_DOTS, ink, 0, NULL),
               hw_distribution_at (distribution, 0));

  add_marks (&builder, distribution, line, area);
  name_axes (&builder);
  hw_figure_fit_y (figure, TRUE);
  if (spec->view != HW_VIEW_DENSITY)
    {
      figure->y.to = figure->y.ceiling = 1;
      figure->y.exact = !spec->log;
    }
  return TRUE;
}
