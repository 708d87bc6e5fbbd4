/* The figures of a running simulation. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-number.h"
#include "engine/hw-solve.h"
#include "plot/hw-plot-private.h"

#define PATH_ARRIVALS 100 /* the path shows the time of this many */
#define N_BARS 45
#define MOST_LOOKS 150   /* that are marked */
#define LONG_COURSE 3000 /* arrivals; the exact mean of more takes much of a frame */

static void
describe_moment (const HwObservation *observation, HwFigure *figure)
{
  const HwSimulatorState *state = &observation->state;

  figure->summary = g_strdup_printf (_ ("Customers present: %d. Server: %s."), state->n,
                                     hw_level_name (&observation->model, state->level));
  figure->table = hw_table_new ("t", "n", "level", NULL);
  hw_table_add_number (figure->table, state->time);
  hw_table_add_number (figure->table, state->n);
  hw_table_add_text (figure->table, hw_level_key (state->level));
}

/* That of all runs, as far as it is known. Returns its greatest value in view. */
static int
add_mean (const HwPlotter *plotter, HwFigure *figure)
{
  const HwScenario *scenario = plotter->scenario;
  const HwTransient *course = hw_cache_transient (plotter->cache, scenario, &scenario->model,
                                                  (HwSpan){ 0 }, plotter->job, NULL);
  double most = 0;

  if (course == NULL)
    return 0;

  HwSeries *line = hw_figure_add_series (
      figure, HW_SHAPE_LINE, HW_INK_TEXT, 0,
      g_markup_escape_text (course->n_runs > 0 ? _ ("Mean of many runs") : _ ("Exact mean"), -1));

  for (const HwInstant *at = course->instants; at < course->instants + course->n_instants; at++)
    {
      hw_series_add (line, at->t, at->values[HW_INSTANT_MEAN_N]);
      if (at->t >= figure->x.from && at->t <= figure->x.to)
        most = MAX (most, at->values[HW_INSTANT_MEAN_N]);
    }
  return (int) ceil (most);
}

static void
plot_path (const HwPlotter *plotter, const HwObservation *observation, HwFigure *figure)
{
  const HwModel *model = &observation->model;
  const double now = observation->state.time, span = PATH_ARRIVALS / hw_model_pace (model);
  const guint64 count = MIN (observation->n_path, HW_PATH_LENGTH);
  g_autofree HwPathPoint *points = g_new (HwPathPoint, count);

  figure->x = (HwAxis){ hw_axis_title (_ ("Time t"), HW_UNIT_TIME, plotter->scenario->time_unit),
                        g_strdup ("t"), MAX (0, now - span), MAX (now, span), .exact = TRUE };
  if (observation->n_path > HW_PATH_LENGTH)
    figure->x.from =
        MAX (figure->x.from,
             MIN (observation->path[observation->n_path % HW_PATH_LENGTH].time, now - span / 1000));
  for (guint64 i = 0; i < count; i++)
    points[i] = observation->path[(observation->n_path - count + i) % HW_PATH_LENGTH];

  const int most = hw_plot_add_path (figure, model, points, count, now);
  const int highest_mean =
      observation->is_disturbed && !plotter->is_sketch ? add_mean (plotter, figure) : 0;
  hw_plot_add_threshold_lines (figure, model);
  if (hw_model_has_bursts (model))
    hw_figure_add_series (figure, HW_SHAPE_NOTE, HW_INK_TEXT, 0,
                          g_markup_printf_escaped ("<i>%s</i>", _ ("Bursts are shaded grey")));
  figure->y =
      (HwAxis){ g_strdup ("<i>N</i>(<i>t</i>)"),
                .to = MAX (MAX (most, highest_mean), 1.3 * hw_plot_last_landmark (model) + 2),
                .whole = TRUE };
  figure->summary = g_strdup_printf (
      _ ("The number of customers over the time of the last %d arrivals. It reached %d."),
      PATH_ARRIVALS, most);
}

/* Draws the histogram as a density, with @group of its bins to a bar. */
static void
add_histogram (HwFigure *figure, const HwHistogram *histogram, int group, double shift)
{
  HwSeries *bars = hw_figure_add_series (figure, HW_SHAPE_BARS, HW_INK_MAIN, 0,
                                         g_markup_escape_text (_ ("Simulated"), -1));

  bars->readable = TRUE;
  bars->width = group * histogram->width;
  for (int first = 0; first + group <= HW_HISTOGRAM_BINS; first += group)
    {
      double sum = 0;

      if (first * histogram->width > 2 * figure->x.to)
        break;
      for (int i = first; i < first + group; i++)
        sum += histogram->bins[i];
      hw_series_add (bars, first * histogram->width + bars->width / 2 + shift,
                     sum > 0 ? sum / histogram->total / bars->width : 0);
    }
}

static HwSeries *
add_exact (HwFigure *figure, const HwObservation *observation, gboolean is_estimate)
{
  HwSeries *line =
      hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 0,
                            g_markup_escape_text (observation->is_disturbed ? _ ("Steady state")
                                                  : is_estimate             ? _ ("A long run")
                                                                            : _ ("Exact"),
                                                  -1));

  line->estimated = is_estimate;
  line->readable = TRUE;
  return line;
}

/* The axis follows the exact curve, so that it stands still while the bars grow towards it. */
static void
finish_histogram (HwFigure *figure, const HwHistogram *histogram, double shift,
                  const char *variable)
{
  const HwSeries *exact = figure->series->pdata[0];
  const int group = (int) CLAMP (figure->x.to / N_BARS / histogram->width, 1, HW_HISTOGRAM_BINS);

  hw_figure_fit_y (figure, TRUE);
  figure->y.to = fmin (1.3 * figure->y.to, figure->y.ceiling > 0 ? figure->y.ceiling : INFINITY);
  add_histogram (figure, histogram, group, shift);
  g_ptr_array_add (figure->series, g_ptr_array_steal_index (figure->series, 0));

  figure->table = hw_table_new (variable, "density", "curve", NULL);
  for (guint s = 0; s < figure->series->len; s++)
    {
      const HwSeries *series = figure->series->pdata[s];

      for (guint i = 0; i < series->samples->len; i++)
        {
          hw_table_add_number (figure->table, hw_series_sample (series, i)->x);
          hw_table_add_number (figure->table, hw_series_sample (series, i)->y);
          hw_table_add_text (figure->table, series != exact    ? "simulated"
                                            : exact->estimated ? "long run"
                                                               : "exact");
        }
    }
  figure->summary =
      g_strdup (_ ("Bars of what the simulation has seen, beside the curve that they approach."));
}

static gboolean
plot_numbers (const HwPlotter *plotter, const HwObservation *observation, HwFigure *figure,
              GError **error)
{
  const HwSolution *solution = hw_plotter_solve_stationary (plotter, &observation->model, error);

  if (solution == NULL)
    return FALSE;

  HwSeries *exact = add_exact (figure, observation, hw_solution_is_estimate (solution));

  hw_plot_set_number_axis (&figure->x, &observation->model, 0,
                           hw_solution_number_quantile (solution, 0.998));
  figure->y.title = g_markup_escape_text (_ ("Share of time"), -1);
  figure->y.ceiling = 1;

  const int last = (int) fmin (2 * figure->x.to, observation->model.pool.capacity > 0
                                                     ? observation->model.pool.capacity
                                                     : G_MAXINT);

  for (int n = 0; n <= last; n += 1 + last / 5000)
    hw_series_add (exact, n, hw_solution_total (solution, n))->error =
        hw_solution_read_total (solution, n).error;
  finish_histogram (figure, &observation->numbers, -0.5, "n");
  return TRUE;
}

static gboolean
plot_sojourns (const HwPlotter *plotter, const HwObservation *observation, HwFigure *figure,
               GError **error)
{
  const char *unit = plotter->scenario->time_unit;
  const HwCurve *curve =
      hw_cache_curve (plotter->cache, &observation->model, &(HwPlotSpec){ HW_PLOT_SOJOURN }, NULL,
                      plotter->n_points, plotter->job, error);

  if (curve == NULL)
    return FALSE;

  HwSeries *exact = add_exact (figure, observation, curve->points[0].estimated);

  figure->x = (HwAxis){ hw_axis_title (_ ("Sojourn time"), HW_UNIT_TIME, unit), g_strdup ("t"), 0,
                        curve->to };
  figure->y.title = hw_axis_title (_ ("Density"), HW_UNIT_RATE, unit);
  for (gsize i = 0; i < curve->n_points; i++)
    hw_series_add (exact, curve->points[i].t, curve->points[i].pdf)->error =
        curve->points[i].pdf_error;
  finish_histogram (figure, &observation->sojourns, 0, "t");
  return TRUE;
}

/* A controller with a memory of its own has no small chain, so its servers take that place. */
static void
plot_servers (const HwPlotter *plotter, const HwObservation *observation, HwFigure *figure)
{
  const HwStaffing *staffing = &observation->staffing;
  const double now = observation->state.time, span = 0.75 * HW_N_SLICES * staffing->width;
  const double poll =
      hw_model_has (&observation->model, HW_PARAMETER_POLL) ? observation->model.policy.poll : 0;

  g_free (figure->title);
  figure->title = g_strdup (_ ("Servers"));
  figure->x = (HwAxis){ hw_axis_title (_ ("Time t"), HW_UNIT_TIME, plotter->scenario->time_unit),
                        g_strdup ("t"), MAX (staffing->begun, now - span),
                        MAX (now, staffing->begun + span), .exact = TRUE };
  hw_plot_add_staffing (figure, staffing);
  figure->y.to = MAX (figure->y.to, hw_model_usual_servers (&observation->model) + 1);
  if (poll * MOST_LOOKS < span)
    return;

  HwSeries *looks = hw_figure_add_series (figure, HW_SHAPE_DOTS, HW_INK_MAIN, 0,
                                          g_markup_escape_text (_ ("Looks"), -1));
  const double first = ceil (figure->x.from / poll);

  for (int i = 0; i <= MOST_LOOKS && (first + i) * poll <= now; i++)
    hw_series_add (looks, (first + i) * poll, 0.03 * figure->y.to);
}

gboolean
hw_plot_scenes_are_slow (const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;

  return hw_solve_has_slow_density (model)
         || (hw_traffic_disturbs (&scenario->traffic)
             && (!hw_model_is_plain (model)
                 || model->workload.lambda * hw_scenario_horizon (scenario) > LONG_COURSE));
}

gboolean
hw_plot_prepare_scenes (const HwPlotter *plotter, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  g_autoptr (GError) failure = NULL;

  hw_cache_curve (plotter->cache, &scenario->model, &(HwPlotSpec){ HW_PLOT_SOJOURN }, NULL,
                  plotter->n_points, plotter->job, &failure);
  if (!hw_error_tolerate (&failure, error))
    return FALSE;
  g_clear_error (&failure);
  if (hw_traffic_disturbs (&scenario->traffic))
    hw_cache_transient (plotter->cache, scenario, &scenario->model, (HwSpan){ 0 }, plotter->job,
                        &failure);
  return hw_error_tolerate (&failure, error);
}

gboolean
hw_plot_run (const HwPlotter *plotter, const HwObservation *observation, HwScene scene,
             HwFigure *figure, GError **error)
{
  switch (scene)
    {
    case HW_SCENE_NUMBERS:
      return plot_numbers (plotter, observation, figure, error);
    case HW_SCENE_SOJOURNS:
      return plot_sojourns (plotter, observation, figure, error);
    case HW_SCENE_PATH:
      plot_path (plotter, observation, figure);
      return TRUE;
    case HW_SCENE_CHAIN:
      if (hw_averages_count_servers (&observation->model))
        {
          plot_servers (plotter, observation, figure);
          return TRUE;
        }
      describe_moment (observation, figure);
      return hw_plot_add_chain (plotter, &observation->model, &observation->state, figure, error);
    default:
      describe_moment (observation, figure);
      figure->paint = hw_paint_queue;
      figure->paint_data = g_memdup2 (observation, sizeof *observation);
      return TRUE;
    }
}
