/* The distribution of a sojourn, a wait or a stay: as density, CDF or tail. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-markup.h"
#include "base/hw-number.h"
#include "plot/hw-plot-private.h"
#include "scenario/hw-describe.h"
#include "study/hw-paper.h"

#define SPIKE_WIDTH 0.01 /* of the axis */
#define SPIKE_MASS 0.05

typedef struct
{
  const HwPlotter *plotter;
  const HwPlotSpec *spec;
  HwFigure *figure;
  gboolean named_rows;     /* the table holds more than one curve */
  gboolean with_intervals; /* the table holds an estimate */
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
                    point.cdf_error / (1 - atom),
                    point.estimated };
}

static void
add_point (const Builder *builder, HwSeries *series, HwPoint point)
{
  /* Per decade on a logarithmic time axis, so that area is still probability. */
  const double stretch = builder->figure->x.log ? point.t * G_LN10 : 1;
  const HwView view = builder->spec->view;
  const HwReading height = view == HW_VIEW_DENSITY ? hw_point_pdf (point)
                           : view == HW_VIEW_CDF   ? hw_point_cdf (point)
                                                   : hw_point_tail (point);
  const double factor = view == HW_VIEW_DENSITY ? stretch : 1;

  /* A logarithmic axis would make a curve of what is only error. */
  const gboolean is_noise =
      builder->spec->log && height.value <= (height.estimated ? 1 : 10) * height.error;

  hw_series_add (series, point.t, is_noise ? NAN : factor * height.value)->error =
      factor * height.error;
}

/* A distribution with its own curve. Both are borrowed from the cache. */
typedef struct
{
  const HwModel *model;
  const HwDistribution *distribution;
  const HwCurve *curve;
  const HwSolution *solution;
  HwPlotSpec spec;
} Time;

static gboolean
look_up (const Builder *builder, const HwModel *model, gboolean is_alone, Time *time,
         GError **error)
{
  const HwPlotter *plotter = builder->plotter;

  *time = (Time){ model, .spec = *builder->spec };
  time->spec.is_alone = is_alone;
  time->curve = hw_cache_curve (plotter->cache, model, &time->spec, NULL, plotter->n_points,
                                plotter->job, error);
  if (time->curve == NULL)
    return FALSE;
  time->distribution = hw_cache_distribution (plotter->cache, model, &time->spec, NULL, NULL);
  time->solution = hw_cache_solution_for (plotter->cache, model, &time->spec, NULL, NULL);
  if (hw_plot_info (time->spec.kind)->timing == HW_TIMING_STAY
      && hw_solution_has_exact_stays (time->solution))
    time->solution = hw_solution_stationary (time->solution);
  return TRUE;
}

/* A rival that cannot be drawn is left out: its curve stays NULL. */
static gboolean
look_up_rival (const Builder *builder, const HwRival *rival, Time *time, GError **error)
{
  g_autoptr (GError) failure = NULL;

  return !hw_plot_exists (builder->spec, &rival->model)
         || look_up (builder, &rival->model, rival->is_alone, time, &failure)
         || hw_error_tolerate (&failure, error);
}

/* A logarithmic axis goes further into the tail, as far as the user's lower end asks. */
static double
end_of (const Builder *builder, const Time *time)
{
  const HwPlotSpec *spec = builder->spec;
  const double far = time->curve->points[time->curve->n_points - 1].t;

  if (!spec->log || spec->view == HW_VIEW_CDF)
    return time->curve->to;
  if (!spec->y_range.has_from || spec->y_range.from <= 0 || spec->y_range.from >= 1e-6)
    return far;
  return MAX (far,
              hw_distribution_quantile (time->distribution, 1 - MAX (1e-13, spec->y_range.from)));
}

/* The times in view. Unless the user has chosen them, they are rounded outwards, so that a drag
 * finds them in the cache. */
static HwTimes
times_in_view (const HwAxis *axis)
{
  if (hw_span_is_set (axis->fixed) && !axis->log)
    return (HwTimes){ MAX (0, axis->from),
                      axis->fixed.has_to ? axis->to : axis->to + 0.2 * (axis->to - axis->from),
                      FALSE };
  if (axis->log)
    return (HwTimes){ axis->fixed.has_from ? axis->from : pow (10, floor (log10 (axis->from))),
                      axis->fixed.has_to ? axis->to : pow (10, ceil (log10 (axis->to))), TRUE };

  const double unit = exp2 (ceil (log2 (axis->to - axis->from)));

  return (HwTimes){ MAX (0, floor (axis->from / unit) - 1) * unit,
                    (ceil (axis->to / unit) + 1) * unit, FALSE };
}

/* Whether its own points draw it well on this axis. */
static gboolean
suits (const HwCurve *curve, const HwAxis *axis)
{
  gsize in_view = 0;

  for (gsize i = 0; i < curve->n_points; i++)
    in_view += curve->points[i].t >= axis->from && curve->points[i].t <= axis->to;
  return !hw_span_is_set (axis->fixed) && curve->logarithmic == axis->log
         && 3 * in_view >= curve->n_points
         && (curve->points[curve->n_points - 1].t >= axis->to
             || curve->points[curve->n_points - 1].tail < 1e-6);
}

static HwTable *
new_table (const Builder *builder)
{
  static const char *const ends[] = { "pdf_low", "pdf_high", "cdf_low", "cdf_high" };
  HwTable *table =
      hw_table_new ("t", "pdf", "cdf", "tail", builder->named_rows ? "curve" : NULL, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (ends) && builder->with_intervals; i++)
    hw_table_add_column (table, ends[i]);
  return table;
}

static void
tabulate (const Builder *builder, const HwCurve *curve, double atom, const char *name)
{
  HwTable *table = builder->figure->table;

  for (gsize i = 0; table != NULL && i < curve->n_points; i++)
    {
      const HwPoint point = condition (curve->points[i], atom);

      hw_table_add_number (table, point.t);
      hw_table_add_reading (table, hw_point_pdf (point));
      hw_table_add_reading (table, hw_point_cdf (point));
      hw_table_add_reading (table, hw_point_tail (point));
      if (builder->named_rows)
        hw_table_add_text (table, name);
      if (builder->with_intervals)
        {
          hw_table_add_interval (table, hw_point_pdf (point));
          hw_table_add_interval (table, hw_point_cdf (point));
        }
    }
}

/* The table has the whole of each curve, unless the user has chosen a range. */
static gboolean
add_curve (const Builder *builder, HwSeries *line, const Time *time, const char *name,
           GError **error)
{
  const HwPlotter *plotter = builder->plotter;
  const HwAxis *axis = &builder->figure->x;
  const HwTimes times = times_in_view (axis);
  const double atom = left_out (builder->spec, time->distribution),
               continuous = 1 - time->distribution->atom;
  const gboolean is_own =
      suits (time->curve, axis)
      && (!builder->spec->log || time->curve->points[time->curve->n_points - 1].t >= axis->to);
  const HwCurve *curve = is_own ? time->curve
                                : hw_cache_curve (plotter->cache, time->model, &time->spec, &times,
                                                  plotter->n_points, plotter->job, error);

  if (curve == NULL)
    return FALSE;

  line->readable = TRUE;
  for (gsize i = 0; i < curve->n_points; i++)
    if (!axis->log || curve->points[i].t > 0)
      add_point (builder, line, condition (curve->points[i], atom));

  /* It is flat from there on, but must not stop short of the edge. */
  if (is_own && !builder->spec->log && times.to > curve->points[curve->n_points - 1].t)
    add_point (builder, line, condition (hw_distribution_at (time->distribution, times.to), atom));

  for (const HwPoint *point = time->curve->points;
       point < time->curve->points + time->curve->n_points; point++)
    {
      if (point->tail >= HW_NOTABLE_SHARE * continuous || !line->extent.has_from)
        line->extent = hw_span (point->t, point->t);
      if (point->tail >= (1 - HW_NOTABLE_SHARE) * continuous)
        line->extent.to = point->t;
    }

  tabulate (builder, hw_span_is_set (axis->fixed) ? curve : time->curve, atom, name);
  return TRUE;
}

/* A spike at the start that holds little probability runs off the top, as a companion would. */
static void
fit_density (const Builder *builder, const Time *time, const HwSeries *line)
{
  HwFigure *figure = builder->figure;
  const double edge = figure->x.from + SPIKE_WIDTH * (figure->x.to - figure->x.from);
  double peak = 0, rest = 0;

  hw_figure_fit_y (figure, TRUE);
  if (figure->x.log || figure->y.log || hw_span_is_set (figure->x.fixed))
    return;

  for (guint i = 0; i < line->samples->len; i++)
    {
      double *most = hw_series_sample (line, i)->x < edge ? &peak : &rest;

      *most = MAX (*most, hw_series_sample (line, i)->y);
    }
  if (peak > HW_MAX_WIDENING * rest
      && hw_distribution_at (time->distribution, edge).cdf - time->distribution->atom
             < SPIKE_MASS * (1 - time->distribution->atom))
    figure->y.to = 1.5 * rest;
}

/* A CDF that starts high, on an atom, gets an axis that does too. */
static void
fit_share (const Builder *builder, const Time *time)
{
  HwFigure *figure = builder->figure;
  const double start = time->distribution->atom - left_out (builder->spec, time->distribution);

  figure->y.ceiling = 1;
  hw_figure_fit_y (figure, TRUE);
  if (builder->spec->view == HW_VIEW_CDF && start > 0.6 && !figure->y.log)
    {
      figure->y.from = 1 - 1.5 * (1 - start);
      figure->y.to = 1;
    }
}

static HwReading
marked_time (const Builder *builder, const HwDistribution *distribution)
{
  const HwMark mark = builder->plotter->scenario->mark;
  const double atom = left_out (builder->spec, distribution);

  return mark.by_share
             ? hw_distribution_read_quantile (distribution, atom + mark.value * (1 - atom))
             : (HwReading){ mark.value };
}

static void
add_spikes (const Builder *builder, const HwDistribution *distribution)
{
  for (int i = 0; i < distribution->n_spikes && builder->spec->view == HW_VIEW_DENSITY; i++)
    {
      const HwSpike *spike = &distribution->spikes[i];
      g_autofree char *share = hw_reading_percent (spike->share, 3);

      g_autofree char *time =
          hw_number_with_unit (spike->t, HW_UNIT_TIME, builder->plotter->scenario->time_unit);

      hw_figure_add_marker (builder->figure, (HwMarker){ spike->t, .impulse = TRUE });
      hw_figure_add_series (builder->figure, HW_SHAPE_ARROW, HW_INK_MAIN, 0,
                            /* Translators: a percentage of customers, and a time. */
                            g_markup_printf_escaped (_ ("%s take exactly %s"), share, time));
    }
}

/* The curve is of those who reach a server, but the promise is about all who are admitted. */
static void
add_promise (const Builder *builder, const HwDistribution *distribution)
{
  const HwScenario *scenario = builder->plotter->scenario;
  const HwPromise promise = scenario->promise;

  if (!hw_promise_is_on_wait (&promise) || builder->spec->kind != HW_PLOT_WAITING
      || builder->spec->found.is_set || promise.time == 0)
    return;

  g_autofree char *share = hw_describe_achieved (
      hw_distribution_share_of_all (distribution, promise.time), promise.share, 3);

  hw_figure_add_marker (
      builder->figure,
      (HwMarker){ promise.time,
                  g_markup_printf_escaped (distribution->censored > 0 ? _ ("%s of all in time")
                                                                      : _ ("%s in time"),
                                           share),
                  g_markup_escape_text (_ ("promise"), -1) });
}

static void
add_marks (const Builder *builder, const HwDistribution *distribution, HwReading marked,
           const HwSeries *line, HwSeries *area)
{
  const double t = marked.value;
  const HwScenario *scenario = builder->plotter->scenario;
  const HwMark mark = scenario->mark;
  HwFigure *figure = builder->figure;
  const double atom = left_out (builder->spec, distribution);
  const double mean = distribution->moments.mean / (1 - atom);

  const HwPoint answer = condition (hw_distribution_at (distribution, t), atom);

  figure->asked = marked;
  figure->answer = mark.by_share && t > 0 ? (HwReading){ mark.value, 0, 1 } : hw_point_cdf (answer);

  for (guint i = 0; i < line->samples->len && builder->spec->view == HW_VIEW_DENSITY
                    && !builder->plotter->no_markers && !builder->plotter->hides_results;
       i++)
    {
      const HwSample *sample = hw_series_sample (line, i);

      if (sample->x >= t)
        {
          if (i > 0)
            add_point (builder, area, answer);
          break;
        }
      if (!isnan (sample->y))
        hw_series_add (area, sample->x, sample->y);
    }

  g_autofree char *mean_text = hw_reading_with_unit (
      (HwReading){ mean, distribution->mean_error / (1 - atom), 0, answer.estimated }, HW_UNIT_TIME,
      scenario->time_unit);
  g_autofree char *time_text = hw_reading_with_unit (marked, HW_UNIT_TIME, scenario->time_unit);
  g_autofree char *share_text = hw_reading_percent (figure->answer, mark.by_share ? 6 : 4);
  g_autofree char *atom_text =
      hw_reading_percent (hw_point_cdf (hw_distribution_at (distribution, 0)), 3);

  hw_figure_add_marker (figure,
                        (HwMarker){ mean, g_markup_printf_escaped (_ ("mean %s"), mean_text) });
  /* Translators: a percentage of customers, and a time. */
  char *label = g_markup_printf_escaped (_ ("%s within %s"), share_text, time_text);

  hw_figure_add_marker (figure, (HwMarker){ t, label, g_markup_escape_text (share_text, -1),
                                            .handle = HW_HANDLE_TIME });
  if (distribution->atom > atom && builder->spec->view == HW_VIEW_DENSITY)
    hw_figure_add_marker (figure,
                          (HwMarker){ 0, g_markup_printf_escaped (_ ("%s do not wait"), atom_text),
                                      .impulse = TRUE });
  add_promise (builder, distribution);
  add_spikes (builder, distribution);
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

/* The current curve decides; the markers and the pins widen the axis as far as they may. */
static gboolean
choose_times (const Builder *builder, const Time *current, double marked, const GArray *rivals,
              const Time *others, GError **error)
{
  HwAxis *axis = &builder->figure->x;
  const HwSpan range = builder->spec->x_range;
  const double atom = current->distribution->atom;
  const double mean =
      current->distribution->moments.mean / (1 - left_out (builder->spec, current->distribution));

  *axis = (HwAxis){ .from = current->curve->from,
                    .to = end_of (builder, current),
                    .log = (current->curve->logarithmic || builder->spec->log_x)
                           && !(range.has_from && range.from <= 0) };
  if (axis->log && !current->curve->logarithmic)
    axis->from = MAX (1e-6 * axis->to,
                      hw_distribution_quantile (current->distribution, atom + 1e-2 * (1 - atom)));

  /* An axis may begin at 0 well before the curve does, and that stretch does not count. */
  const double start =
      axis->log ? axis->from
                : hw_distribution_quantile (current->distribution, atom + 1e-3 * (1 - atom));
  const HwSpan core =
      hw_span (start < 0.8 * axis->to ? MAX (start, axis->from) : axis->from, axis->to);

  hw_axis_widen (axis, core, marked, marked);
  hw_axis_widen (axis, core, mean, mean);
  for (guint i = 0; i < rivals->len; i++)
    if (others[i].curve != NULL && g_array_index (rivals, HwRival, i).pinned)
      hw_axis_widen (axis, core, others[i].curve->from, end_of (builder, &others[i]));
  return hw_plot_fix_axis (axis, range, error);
}

static char *
label_current (const Builder *builder, const HwSolution *solution)
{
  const gboolean is_placed = solution->is_conditional && builder->plotter->scenario->n_pins == 0
                             && !solution->model.policy.is_fixed;
  g_autofree char *own_name = hw_paper_name_current (builder->plotter->scenario);
  const char *name = !builder->named_rows ? NULL
                     : own_name != NULL   ? own_name
                     : is_placed          ? _ ("With later arrivals")
                                          : _ ("Current");

  if (hw_solution_is_estimate (solution))
    return hw_plot_estimate_label (name, solution->too_short);
  return name != NULL ? hw_markup_symbols (name) : NULL;
}

/* Those behind a customer raise the level, which is why they matter. */
static void
add_alone (GArray *rivals, const HwModel *model)
{
  if (!model->policy.is_fixed && !hw_model_may_strand (model))
    g_array_prepend_vals (rivals,
                          &(HwRival){ *model, HW_INK_TEXT, 1, TRUE,
                                      g_markup_escape_text (_ ("If nobody came later"), -1),
                                      g_strdup ("alone"), .is_alone = TRUE },
                          1);
}

static void
add_mean_to_label (HwSeries *line, const Builder *builder, const HwDistribution *distribution)
{
  const double kept = 1 - left_out (builder->spec, distribution);
  g_autofree char *mean =
      hw_reading_with_unit ((HwReading){ distribution->moments.mean / kept,
                                         distribution->mean_error / kept, 0, line->estimated },
                            HW_UNIT_TIME, builder->plotter->scenario->time_unit);
  g_autofree char *label = line->label, *more = g_markup_printf_escaped (_ ("mean %s"), mean);

  line->label = g_strconcat (label, ": ", more, NULL);
}

gboolean
hw_plot_times (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwPlotInfo *info = hw_plot_info (spec->kind);
  const HwInk ink = info->timing == HW_TIMING_STAY ? HW_INK_CATEGORY + info->level : HW_INK_MAIN;
  g_autoptr (GArray) rivals = hw_plot_list_rivals (
      plotter->scenario, spec->mm1 && hw_plot_takes (spec->kind, HW_OPTION_MM1));

  if (spec->found.is_set && hw_plot_takes (spec->kind, HW_OPTION_FOUND))
    add_alone (rivals, &plotter->scenario->model);

  Builder builder = { plotter, spec, figure, rivals->len > 0 };
  Time current, others[HW_MAX_RIVALS] = { { NULL } };

  if (!look_up (&builder, &plotter->scenario->model, FALSE, &current, error))
    return FALSE;
  for (guint i = 0; i < rivals->len; i++)
    if (!look_up_rival (&builder, &g_array_index (rivals, HwRival, i), &others[i], error))
      return FALSE;

  const HwDistribution *distribution = current.distribution;
  const HwReading marked = marked_time (&builder, distribution);

  HwSeries *area = hw_figure_add_series (figure, HW_SHAPE_AREA, ink, 0, NULL);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, ink, 0,
                                         label_current (&builder, current.solution));

  line->estimated = builder.with_intervals = hw_solution_is_estimate (current.solution);
  for (guint i = 0; i < rivals->len; i++)
    builder.with_intervals |=
        others[i].curve != NULL && hw_solution_is_estimate (others[i].solution);
  if (plotter->with_table)
    figure->table = new_table (&builder);
  if (!choose_times (&builder, &current, marked.value, rivals, others, error)
      || !add_curve (&builder, line, &current, "current", error))
    return FALSE;

  for (guint i = 0; i < rivals->len; i++)
    if (others[i].curve != NULL)
      {
        const HwRival *rival = &g_array_index (rivals, HwRival, i);
        HwSeries *other = hw_figure_add_series (figure, HW_SHAPE_LINE, rival->ink, rival->pattern,
                                                g_strdup (rival->label));

        other->companion = TRUE;
        hw_plot_mark_rival (other, rival, others[i].solution);
        if (rival->is_alone)
          add_mean_to_label (other, &builder, others[i].distribution);
        if (!add_curve (&builder, other, &others[i], rival->name, error))
          return FALSE;
      }

  /* The jump of the CDF at 0 ends in a dot. */
  if (spec->view != HW_VIEW_DENSITY && distribution->atom > left_out (spec, distribution))
    add_point (&builder, hw_figure_add_series (figure, HW_SHAPE_DOTS, ink, 0, NULL),
               hw_distribution_at (distribution, 0));

  add_marks (&builder, distribution, marked, line, area);
  name_axes (&builder);
  if (spec->view == HW_VIEW_DENSITY)
    fit_density (&builder, &current, line);
  else
    fit_share (&builder, &current);
  return TRUE;
}
