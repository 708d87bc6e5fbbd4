#include "plot/hw-plot-fit.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/hw-phases.h"
#include "plot/hw-plot-private.h"
#include "study/hw-log-text.h"

#define N_POINTS 300

HwFigure *
hw_plot_fitted_traffic (const HwFit *fit)
{
  if (fit->n_steps == 0)
    return NULL;

  const char *unit = hw_log_suit_unit (hw_fit_end (fit)), *per = hw_fit_rate_unit (fit);
  const double scale = hw_log_unit_seconds (unit),
               rate = fit->lambda.value * hw_log_unit_seconds (per);
  HwFigure *figure = hw_figure_new (g_strdup (fit->period == HW_DAY    ? _ ("The usual day")
                                              : fit->period == HW_WEEK ? _ ("The usual week")
                                                                       : _ ("Traffic")));
  HwSeries *line = hw_figure_add_series (
      figure, HW_SHAPE_LINE, HW_INK_MAIN, 0,
      /* xgettext:no-c-format */
      g_markup_escape_text (_ ("Fitted steps, with their 95% intervals"), -1));
  HwSeries *mean = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 1,
                                         g_markup_escape_text (_ ("Mean"), -1));
  g_autofree char *peak = hw_number_short (hw_fit_peak (fit), 3);

  line->readable = line->is_steps = line->estimated = TRUE;
  for (int i = 0; i < fit->n_steps; i++)
    for (int end = i; end <= i + 1; end++)
      hw_series_add (line, (end < fit->n_steps ? fit->steps[end].time : hw_fit_end (fit)) / scale,
                     rate * fit->steps[i].factor)
          ->error = rate * fit->factor_errors[i];
  hw_series_add (mean, 0, rate);
  hw_series_add (mean, hw_fit_end (fit) / scale, rate);

  figure->x = (HwAxis){ hw_axis_title (_ ("Time t"), HW_UNIT_TIME, unit), g_strdup ("t"), 0,
                        hw_fit_end (fit) / scale, .exact = TRUE };
  hw_axis_set_clock (&figure->x, (HwAxisClock){ fit->clock, scale });
  figure->y.title = hw_axis_title (_ ("Arrivals"), HW_UNIT_RATE, per);
  hw_figure_fit_y (figure, TRUE);
  figure->y.to *= 1.15;
  figure->summary =
      g_strdup_printf (_ ("The rate of arrivals over time. It peaks at %s times its mean."), peak);
  return figure;
}

HwFigure *
hw_plot_fitted_service (const HwFit *fit, const HwRecord *record)
{
  if (!(fit->service_mean.value > 0) || record->customers == NULL)
    return NULL;

  const char *unit = hw_log_suit_unit (fit->service_mean.value);
  const double scale = hw_log_unit_seconds (unit), mean = fit->service_mean.value / scale,
               cv = hw_fit_allowed_cv (fit->service_cv.value);
  const HwPhases shape = hw_phases (cv);
  HwFigure *figure = hw_figure_new (g_strdup (_ ("Service times")));
  g_autofree double *times = g_new (double, record->count);
  gsize count = 0;

  for (gsize i = 0; i < record->count; i++)
    if (!isnan (record->customers[i].service))
      times[count++] = record->customers[i].service;
  figure->x = (HwAxis){ hw_axis_title (_ ("Service time"), HW_UNIT_TIME, unit), g_strdup ("t"), 0,
                        mean * CLAMP (1 + 4 * cv, 1.5, 6) };
  hw_plot_add_histogram (figure, times, count, scale, g_markup_escape_text (_ ("Logged"), -1));
  if (shape.kind == HW_PHASES_NONE)
    hw_figure_add_marker (
        figure, (HwMarker){ mean, g_markup_escape_text (_ ("Fitted shape"), -1), .impulse = TRUE });
  else
    {
      HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 0,
                                             g_markup_escape_text (_ ("Fitted shape"), -1));
      const double step = 1.5 * figure->x.to / N_POINTS;

      line->companion = TRUE;
      for (int i = 0; i < N_POINTS; i++)
        hw_series_add (line, (i + 0.5) * step,
                       (hw_phases_tail (&shape, i * step / mean)
                        - hw_phases_tail (&shape, (i + 1) * step / mean))
                           / step);
    }
  figure->y.title = hw_axis_title (_ ("Density"), HW_UNIT_RATE, unit);
  hw_figure_fit_y (figure, TRUE);
  figure->summary =
      g_strdup (_ ("Bars of the logged service times, under the shape that the model gives them."));
  return figure;
}

HwFigure *
hw_plot_fitted_dispersion (const HwFit *fit)
{
  if (!fit->has_bursts || fit->n_windows < 2)
    return NULL;

  const HwDispersion *first = fit->dispersion, *last = first + fit->n_windows - 1;
  const char *unit = hw_log_suit_unit (sqrt (first->window * last->window));
  const double scale = hw_log_unit_seconds (unit);
  HwFigure *figure = hw_figure_new (g_strdup (_ ("Burstiness")));
  HwSeries *logged = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0,
                                           g_markup_escape_text (_ ("Logged"), -1));
  HwSeries *fitted = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 0,
                                           g_markup_escape_text (_ ("Fitted bursts"), -1));
  HwSeries *poisson = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 1,
                                            g_markup_escape_text (_ ("No bursts"), -1));
  g_autofree char *index = hw_reading_rounded (last->logged);
  double most = 1;

  logged->readable = logged->estimated = fitted->readable = TRUE;
  for (const HwDispersion *at = first; at <= last; at++)
    {
      hw_series_add (logged, at->window / scale, at->logged.value)->error = at->logged.error;
      hw_series_add (poisson, at->window / scale, 1);
      hw_series_add (fitted, at->window / scale, at->fitted);
      most = MAX (most, MAX (at->fitted, at->logged.value + at->logged.error));
    }
  figure->x = (HwAxis){ hw_axis_title (_ ("Length of a window"), HW_UNIT_TIME, unit),
                        g_strdup ("t"),
                        first->window / scale,
                        last->window / scale,
                        .log = TRUE,
                        .exact = TRUE };
  figure->y = (HwAxis){ g_markup_escape_text (_ ("Index of dispersion"), -1), .to = MAX (2, most) };
  figure->summary = g_strdup_printf (
      _ ("How much the number of arrivals in a window varies, beyond what the traffic explains. It "
         "is 1 without bursts, and %s in the longest window."),
      index);
  return figure;
}
