/* Averages over time: the number with its band; and the levels, the servers or the losses. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-markup.h"
#include "plot/hw-plot-private.h"
#include "scenario/hw-describe.h"
#include "study/hw-transient-table.h"

/* The current setting, and the pins. Those of the pins that are out of reach are NULL. */
typedef struct
{
  const HwPlotter *plotter;
  HwFigure *figure;
  GArray *rivals;
  const HwTransient *own, *others[HW_MAX_RIVALS];
} Courses;

static gboolean
look_up (Courses *courses, const HwPlotSpec *spec, GError **error)
{
  const HwPlotter *plotter = courses->plotter;
  const HwScenario *scenario = plotter->scenario;

  if (!hw_plot_set_time_axis (courses->figure, scenario, spec, error)
      || (courses->own = hw_cache_transient (plotter->cache, scenario, &scenario->model,
                                             spec->x_range, plotter->job, error))
             == NULL)
    return FALSE;
  for (guint i = 0; i < courses->rivals->len; i++)
    {
      g_autoptr (GError) failure = NULL;

      courses->others[i] = hw_cache_transient (plotter->cache, scenario,
                                               &g_array_index (courses->rivals, HwRival, i).model,
                                               spec->x_range, plotter->job, &failure);
      if (!hw_error_tolerate (&failure, error))
        return FALSE;
    }
  return TRUE;
}

/* Takes @label. */
static HwSeries *
add_track (HwFigure *figure, const HwTransient *course, HwInstantMeasure track, HwInk ink,
           int pattern, char *label)
{
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, ink, pattern, label);

  line->readable = TRUE;
  for (gsize i = 0; i < course->n_instants; i++)
    {
      const HwReading plain = hw_transient_read (course, i, track);
      const HwReading reading =
          hw_reading_in_unit (plain, plain.ceiling > 0 ? HW_UNIT_SHARE : HW_UNIT_NONE);

      hw_series_add (line, course->instants[i].t, reading.value)->error = reading.error;
      line->estimated |= reading.estimated;
    }
  return line;
}

/* @name is plain text. */
static void
add_own (const Courses *courses, HwInstantMeasure track, HwInk ink, int pattern, const char *name)
{
  add_track (courses->figure, courses->own, track, ink, pattern, g_markup_escape_text (name, -1));
}

static void
add_rivals (const Courses *courses, HwInstantMeasure track, const char *what)
{
  for (guint i = 0; i < courses->rivals->len; i++)
    {
      const HwRival *rival = &g_array_index (courses->rivals, HwRival, i);
      const HwTransient *course = courses->others[i];
      char *label = hw_plot_label_course (rival, what, course != NULL ? course->n_runs : -1);

      if (course == NULL)
        hw_figure_add_series (courses->figure, HW_SHAPE_LINE, rival->ink, rival->pattern, label);
      else
        add_track (courses->figure, course, track, rival->ink, rival->pattern, label)->companion =
            TRUE;
    }
}

static HwTable *
tabulate (const Courses *courses)
{
  HwTransientColumns columns = { &courses->plotter->scenario->traffic,
                                 courses->own->model.pool.n_levels,
                                 courses->rivals->len > 0,
                                 courses->own->n_runs > 0,
                                 hw_model_has_patience (&courses->own->model),
                                 hw_averages_count_servers (&courses->own->model) };

  for (guint i = 0; i < courses->rivals->len; i++)
    if (courses->others[i] != NULL)
      {
        columns.n_levels = MAX (columns.n_levels, courses->others[i]->model.pool.n_levels);
        columns.has_intervals |= courses->others[i]->n_runs > 0;
      }

  HwTable *table = hw_transient_table_new (&columns);

  for (guint k = 0; k <= courses->rivals->len; k++)
    {
      const HwTransient *course = k == 0 ? courses->own : courses->others[k - 1];

      for (gsize i = 0; course != NULL && i < course->n_instants; i++)
        hw_transient_table_add (table, &columns, course, i,
                                k == 0 ? "current"
                                       : g_array_index (courses->rivals, HwRival, k - 1).name);
    }
  return table;
}

static void
finish (const Courses *courses)
{
  if (courses->own->n_runs > 0)
    hw_figure_add_series (courses->figure, HW_SHAPE_LINE, HW_INK_MAIN, 0,
                          hw_plot_estimate_label (NULL, FALSE))
        ->estimated = TRUE;
  if (courses->plotter->with_table)
    courses->figure->table = tabulate (courses);
}

static void
add_band (HwFigure *figure, const HwTransient *course)
{
  /* xgettext:no-c-format */
  HwSeries *band = hw_figure_add_series (figure, HW_SHAPE_AREA, HW_INK_MAIN, 0,
                                         g_markup_escape_text (_ ("5% to 95%"), -1));

  band->readable = TRUE;
  band->estimated = course->n_runs > 0;
  for (const HwInstant *at = course->instants; at < course->instants + course->n_instants; at++)
    hw_series_add (band, at->t, at->values[HW_INSTANT_N_P95])->base = at->values[HW_INSTANT_N_P05];
}

gboolean
hw_plot_course (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  g_autoptr (GArray) rivals = hw_plot_list_rivals (scenario, FALSE);
  Courses courses = { plotter, figure, rivals };
  const HwTransient *whole = look_up (&courses, spec, error)
                                 ? hw_cache_transient (plotter->cache, scenario, &scenario->model,
                                                       (HwSpan){ 0 }, plotter->job, error)
                                 : NULL;

  if (whole == NULL)
    return FALSE;

  g_autofree char *peak = hw_reading_rounded (whole->peak);
  g_autofree char *time = hw_describe_moment (whole->peak_time, scenario);
  const double cleared = whole->has_clearing ? whole->clearing.mean.value : 0;

  add_band (figure, courses.own);
  add_own (&courses, HW_INSTANT_MEAN_N, HW_INK_MAIN, 0, _ ("Mean"));
  add_rivals (&courses, HW_INSTANT_MEAN_N, NULL);
  hw_figure_fit_y (figure, TRUE);
  if (hw_model_has_thresholds (&scenario->model))
    hw_axis_widen (&figure->y, hw_span (0, figure->y.to), 0,
                   hw_plot_last_landmark (&scenario->model) + 1);
  hw_plot_add_threshold_lines (figure, &scenario->model);
  if (cleared > 0 && isfinite (cleared))
    hw_figure_add_marker (
        figure, (HwMarker){ cleared, g_markup_escape_text (_ ("mean time to clear"), -1) });
  if (!hw_traffic_disturbs (&scenario->traffic))
    hw_figure_add_series (figure, HW_SHAPE_NOTE, HW_INK_TEXT, 0,
                          g_markup_printf_escaped ("<i>%s</i>", _ ("Undisturbed")));
  figure->y.title = hw_markup_symbols (_ ("Customers, N"));
  figure->summary =
      g_strdup_printf (_ ("The mean number peaks at %s, at the time %s."), peak, time);
  finish (&courses);
  return TRUE;
}

static void
plot_levels (const Courses *courses)
{
  const HwModel *model = &courses->own->model;

  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    add_own (courses, (HwInstantMeasure) (HW_INSTANT_LEVEL + m), HW_INK_CATEGORY + m,
             m == 1 || model->policy.is_fixed ? 0 : m + 1, hw_level_name (model, m));
  if (hw_model_has_startup (model))
    add_own (courses, HW_INSTANT_P_STARTING, HW_INK_MAIN, HW_STARTING_PATTERN,
             _ ("Meanwhile starting up"));
  if (model->pool.capacity > 0)
    add_own (courses, HW_INSTANT_P_FULL, HW_INK_TEXT, 0, _ ("Turned away"));
  add_rivals (courses, HW_INSTANT_P_RAISED, _ ("above normal"));
  courses->figure->y =
      (HwAxis){ hw_axis_title (_ ("Probability"), HW_UNIT_SHARE, ""), .to = 100, .ceiling = 100 };
}

static void
plot_unserved (const Courses *courses)
{
  add_own (courses, HW_INSTANT_ABANDONED, HW_INK_MAIN, 0, _ ("Gave up"));
  if (courses->own->model.pool.capacity > 0)
    add_own (courses, HW_INSTANT_LOST, HW_INK_TEXT, 1, _ ("Turned away"));
  add_rivals (courses, HW_INSTANT_ABANDONED, _ ("gave up"));
  courses->figure->y.title = g_markup_escape_text (_ ("Customers"), -1);
  hw_figure_fit_y (courses->figure, TRUE);
}

gboolean
hw_plot_service (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  g_autoptr (GArray) rivals = hw_plot_list_rivals (plotter->scenario, FALSE);
  Courses courses = { plotter, figure, rivals };
  const gboolean of_losses = spec->kind == HW_PLOT_LOSSES;

  if (!look_up (&courses, spec, error))
    return FALSE;

  if (spec->kind == HW_PLOT_LEVELS)
    plot_levels (&courses);
  else if (of_losses && hw_model_has_patience (&courses.own->model))
    plot_unserved (&courses);
  else
    {
      add_own (&courses, of_losses ? HW_INSTANT_LOST : HW_INSTANT_MEAN_SERVERS, HW_INK_MAIN, 0,
               of_losses ? _ ("Mean") : _ ("Servers running"));
      if (!of_losses)
        add_own (&courses, HW_INSTANT_MEAN_BUSY, HW_INK_TEXT, 1, _ ("Servers busy"));
      if (!of_losses && hw_instant_measure_exists (HW_INSTANT_MEAN_PAID, &courses.own->model))
        add_own (&courses, HW_INSTANT_MEAN_PAID, HW_INK_CATEGORY + 1, 2, _ ("Servers paid"));
      add_rivals (&courses, of_losses ? HW_INSTANT_LOST : HW_INSTANT_MEAN_SERVERS, NULL);
      figure->y.title = g_markup_escape_text (of_losses ? _ ("Customers") : _ ("Servers"), -1);
      hw_figure_fit_y (figure, TRUE);
    }
  figure->summary = g_strdup_printf (_ ("%s, over time."), figure->title);
  finish (&courses);
  return TRUE;
}
