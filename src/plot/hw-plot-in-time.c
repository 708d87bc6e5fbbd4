/* The chance that the promise is kept for one who arrives at each moment. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "plot/hw-plot-private.h"
#include "scenario/hw-describe.h"
#include "study/hw-transient-table.h"

static void
add_course (HwFigure *figure, HwSeries *line, const HwPromiseCourse *course, const char *name,
            gboolean with_intervals)
{
  line->readable = TRUE;
  line->estimated = course->n_runs > 0;
  for (gsize i = 0; i < course->n_instants; i++)
    {
      const HwReading share = course->instants[i].share,
                      shown = hw_reading_in_unit (share, HW_UNIT_SHARE);

      hw_series_add (line, course->instants[i].t, shown.value)->error = shown.error;
      if (figure->table == NULL)
        continue;
      hw_table_add_number (figure->table, course->instants[i].t);
      hw_table_add_text (figure->table, name);
      hw_table_add_reading (figure->table, share);
      if (with_intervals)
        hw_table_add_interval (figure->table, share);
    }
}

static void
add_promised (HwFigure *figure, const HwScenario *scenario)
{
  g_autofree char *promise = hw_describe_promise (scenario);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 8,
                                         g_markup_printf_escaped (_ ("Promised: %s"), promise));

  hw_series_add (line, figure->x.from, 100 * scenario->promise.share);
  hw_series_add (line, figure->x.to, 100 * scenario->promise.share);
}

static void
note_overall (HwFigure *figure, HwReading overall, HwPromise promise)
{
  if (isnan (overall.value))
    return;

  g_autofree char *share = hw_describe_achieved (overall, promise.share, 3);
  g_autofree char *note = g_strdup_printf (_ ("Overall: %s"), share);

  hw_figure_add_series (figure, HW_SHAPE_NOTE, HW_INK_TEXT, 0,
                        g_markup_printf_escaped ("<i>%s</i>", note));
}

gboolean
hw_plot_in_time (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  g_autoptr (GArray) rivals = hw_plot_list_rivals (scenario, FALSE);
  const HwPromiseCourse *own = NULL, *others[HW_MAX_RIVALS];

  if (!hw_plot_set_time_axis (figure, scenario, spec, error)
      || (own = hw_cache_promise_course (plotter->cache, scenario, &scenario->model, spec->x_range,
                                         plotter->job, error))
             == NULL)
    return FALSE;

  gboolean with_intervals = own->n_runs > 0;

  for (guint i = 0; i < rivals->len; i++)
    {
      g_autoptr (GError) failure = NULL;

      others[i] = hw_cache_promise_course (plotter->cache, scenario,
                                           &g_array_index (rivals, HwRival, i).model, spec->x_range,
                                           plotter->job, &failure);
      with_intervals |= others[i] != NULL && others[i]->n_runs > 0;
      if (!hw_error_tolerate (&failure, error))
        return FALSE;
    }
  if (plotter->with_table)
    hw_transient_table_add_promise_columns (figure->table = hw_table_new ("t", "curve", NULL),
                                            with_intervals);

  const char *name = _ ("Arriving then");

  add_course (figure,
              hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0,
                                    own->n_runs > 0 ? hw_plot_estimate_label (name, FALSE)
                                                    : g_markup_escape_text (name, -1)),
              own, "current", with_intervals);
  note_overall (figure, own->overall, scenario->promise);
  for (guint i = 0; i < rivals->len; i++)
    {
      const HwRival *rival = &g_array_index (rivals, HwRival, i);
      HwSeries *line = hw_figure_add_series (
          figure, HW_SHAPE_LINE, rival->ink, rival->pattern,
          hw_plot_label_course (rival, NULL, others[i] != NULL ? others[i]->n_runs : -1));

      line->companion = TRUE;
      if (others[i] != NULL)
        add_course (figure, line, others[i], rival->name, with_intervals);
    }
  add_promised (figure, scenario);
  figure->y =
      (HwAxis){ hw_axis_title (_ ("In time"), HW_UNIT_SHARE, ""), .to = 100, .ceiling = 100 };
  figure->summary = g_strdup_printf (_ ("%s, over time."), figure->title);
  return TRUE;
}
