/* The customers of a log under the present model: their number over time, and their sojourns or
 * waits. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-markup.h"
#include "plot/hw-plot-private.h"
#include "study/hw-replay-measures.h"

#define N_STEPS 400 /* of a CDF */

static void
note_draw (HwFigure *figure, const HwReplay *replay)
{
  if (replay->n_runs > 1)
    hw_figure_add_series (figure, HW_SHAPE_NOTE, HW_INK_TEXT, 0,
                          g_markup_printf_escaped ("<i>%s</i>", _ ("One random run")));
}

/* Sets the time axis and the @request. */
static const HwReplay *
begin_course (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure,
              HwReplayRequest *request, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwLog *log = hw_cache_log (plotter->cache, scenario, plotter->job, error);
  const HwReplay *replay = log != NULL ? hw_cache_replay (plotter->cache, scenario,
                                                          &scenario->model, plotter->job, error)
                                       : NULL;

  if (replay == NULL)
    return NULL;

  const double duration = MAX (replay->last_duration, 1e-9);

  figure->x = (HwAxis){ hw_axis_title (_ ("Time t"), HW_UNIT_TIME, scenario->time_unit),
                        g_strdup ("t"),
                        0,
                        duration,
                        .exact = TRUE,
                        .most = duration };
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return NULL;
  *request = hw_scenario_replay (scenario, &log->record, &scenario->model);
  hw_axis_set_clock (&figure->x, (HwAxisClock){ log->calendar.start, request->unit });
  return replay;
}

gboolean
hw_plot_replay (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwModel *model = &plotter->scenario->model;
  HwReplayRequest request;
  const HwReplay *replay = begin_course (plotter, spec, figure, &request, error);
  g_autoptr (GArray) path = replay == NULL
                                ? NULL
                                : hw_replay_trace (&request, figure->x.from, figure->x.to,
                                                   (int) plotter->n_points, plotter->job, error);

  if (path == NULL)
    return FALSE;

  const int most = hw_plot_add_path (figure, model, (const HwPathPoint *) (gpointer) path->data,
                                     path->len, figure->x.to);

  figure->y =
      (HwAxis){ hw_markup_symbols (_ ("Customers, N")), .to = MAX (most, 2), .whole = TRUE };
  if (hw_model_has_thresholds (model))
    hw_axis_widen (&figure->y, hw_span (0, figure->y.to), 0, hw_plot_last_landmark (model) + 1);
  hw_plot_add_threshold_lines (figure, model);
  note_draw (figure, replay);
  figure->summary =
      g_strdup_printf (_ ("The number present while the log is replayed. It reaches %d."), most);
  return TRUE;
}

gboolean
hw_plot_replayed_servers (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure,
                          GError **error)
{
  HwReplayRequest request;
  const HwReplay *replay = begin_course (plotter, spec, figure, &request, error);
  HwStaffing staffing;

  if (replay == NULL)
    return FALSE;
  hw_staffing_init (&staffing, 0, figure->x.from, figure->x.to);
  if (!hw_replay_staffing (&request, &staffing, plotter->job, error))
    return FALSE;
  hw_plot_add_staffing (figure, &staffing);
  note_draw (figure, replay);
  return TRUE;
}

/* Those who do not wait at all are an atom, which no bar could show. The legend names them. */
static void
add_waits (HwFigure *figure, const double *waits, gsize count)
{
  g_autofree double *shown = g_new (double, count);
  double zeros = 0;

  for (gsize i = 0; i < count; i++)
    {
      shown[i] = waits[i] > 0 ? waits[i] : -INFINITY;
      zeros += waits[i] <= 0;
    }

  g_autofree char *share = hw_number_percent (zeros / (double) count, 3);

  hw_plot_add_histogram (figure, shown, count, 1,
                         g_markup_printf_escaped (_ ("Replay; %s do not wait"), share));
}

static void
add_replayed (HwFigure *figure, const HwReplay *replay, HwPromiseOn on, HwView view)
{
  const double *delays = replay->delays[on];
  const gsize count = replay->n_delays[on];

  if (view == HW_VIEW_DENSITY && on == HW_ON_WAIT)
    {
      add_waits (figure, delays, count);
      return;
    }

  char *label = g_markup_escape_text (_ ("Replay"), -1);

  if (view == HW_VIEW_DENSITY)
    {
      hw_plot_add_histogram (figure, delays, count, 1, label);
      return;
    }

  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0, label);
  const double from = MAX (0, figure->x.from), step = (figure->x.to - from) / N_STEPS;
  double counts[N_STEPS + 2] = { 0 }, within = 0;

  for (gsize i = 0; i < count; i++)
    counts[(int) CLAMP (ceil ((delays[i] - from) / step), 0, N_STEPS + 1)]++;
  line->readable = TRUE;
  for (int i = 0; i <= N_STEPS; i++)
    {
      within += counts[i];
      hw_series_add (line, from + i * step,
                     (view == HW_VIEW_CDF ? within : (double) count - within) / (double) count);
    }
}

/* The replay is shown even if the model's curve is out of reach. */
static gboolean
look_up_curve (const HwPlotter *plotter, HwPromiseOn on, const HwTimes *times,
               const HwCurve **curve, GError **error)
{
  g_autoptr (GError) failure = NULL;

  *curve = hw_cache_curve (plotter->cache, &plotter->scenario->model,
                           &(HwPlotSpec){ on == HW_ON_WAIT ? HW_PLOT_WAITING : HW_PLOT_SOJOURN },
                           times, plotter->n_points, plotter->job, &failure);
  return hw_error_tolerate (&failure, error);
}

static void
add_steady (HwFigure *figure, const HwCurve *curve, HwView view)
{
  const gboolean is_estimate = curve->points[0].estimated;
  HwSeries *line =
      hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, view != HW_VIEW_DENSITY,
                            is_estimate ? hw_plot_estimate_label (_ ("Steady model"), FALSE)
                                        : g_markup_escape_text (_ ("Steady model"), -1));

  line->readable = line->companion = TRUE;
  line->estimated = is_estimate;
  for (const HwPoint *at = curve->points; at < curve->points + curve->n_points; at++)
    hw_series_add (line, at->t,
                   view == HW_VIEW_DENSITY ? at->pdf
                   : view == HW_VIEW_CDF   ? at->cdf
                                           : at->tail)
        ->error = view == HW_VIEW_DENSITY ? at->pdf_error : at->cdf_error;
}

static HwTable *
tabulate (const HwFigure *figure, HwView view)
{
  HwTable *table = hw_table_new ("t",
                                 view == HW_VIEW_DENSITY ? "pdf"
                                 : view == HW_VIEW_CDF   ? "cdf"
                                                         : "tail",
                                 "curve", NULL);

  for (guint s = 0; s < figure->series->len; s++)
    {
      const HwSeries *series = figure->series->pdata[s];

      for (guint i = 0; i < series->samples->len; i++)
        {
          hw_table_add_number (table, hw_series_sample (series, i)->x);
          hw_table_add_number (table, hw_series_sample (series, i)->y);
          hw_table_add_text (table, s == 0 ? "replay" : series->estimated ? "long run" : "exact");
        }
    }
  return table;
}

gboolean
hw_plot_replayed (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure,
                  GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwReplay *replay =
      hw_cache_replay (plotter->cache, scenario, &scenario->model, plotter->job, error);
  const gboolean of_waits = spec->kind == HW_PLOT_REPLAYED_WAIT;
  const HwPromiseOn on = of_waits ? HW_ON_WAIT : HW_ON_SOJOURN;
  const HwCurve *curve;

  if (replay == NULL || !look_up_curve (plotter, on, NULL, &curve, error))
    return FALSE;

  if (replay->n_delays[on] == 0)
    return hw_give_up (error, _ ("Nobody was served in the replay."));

  const double p99 = replay->values[of_waits ? HW_REPLAYED_WAIT_P99 : HW_REPLAYED_P99].value;
  const double most =
      p99 > 0 || !of_waits ? fmax (1e-9, 1.15 * p99) : 1 / hw_model_pace (&scenario->model);
  g_autofree char *mean = hw_replayed_text (replay,
                                            of_waits ? HW_REPLAYED_WAITING : HW_REPLAYED_SOJOURN,
                                            scenario->time_unit),
                  *p95 =
                      hw_replayed_text (replay, of_waits ? HW_REPLAYED_WAIT_P95 : HW_REPLAYED_P95,
                                        scenario->time_unit);

  figure->x = (HwAxis){ hw_axis_title (of_waits ? _ ("Waiting time") : _ ("Sojourn time"),
                                       HW_UNIT_TIME, scenario->time_unit),
                        g_strdup ("t"), 0, most };
  if (curve != NULL)
    hw_axis_widen (&figure->x, hw_span (0, most), 0, curve->to);
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error)
      || (hw_span_is_set (spec->x_range)
          && !look_up_curve (plotter, on, &(HwTimes){ MAX (0, figure->x.from), figure->x.to },
                             &curve, error)))
    return FALSE;

  add_replayed (figure, replay, on, spec->view);
  if (curve != NULL)
    add_steady (figure, curve, spec->view);
  if (spec->view == HW_VIEW_DENSITY)
    {
      figure->y.title = hw_axis_title (_ ("Density"), HW_UNIT_RATE, scenario->time_unit);
      hw_figure_fit_y (figure, TRUE);
    }
  else
    figure->y = (HwAxis){ g_strdup_printf ("P(<i>%s</i> %s <i>t</i>)", of_waits ? "W" : "S",
                                           spec->view == HW_VIEW_CDF ? "≤" : "&gt;"),
                          .to = 1, .ceiling = 1 };
  note_draw (figure, replay);
  figure->summary = g_strdup_printf (
      _ ("%s, beside the model’s curve. Their mean is %s, and their 95th percentile %s."),
      figure->title, mean, p95);
  if (plotter->with_table)
    figure->table = tabulate (figure, spec->view);
  return TRUE;
}
