#include "plot/hw-plot-plan.h"

#include <glib/gi18n.h>
#include <math.h>

#include "plot/hw-plot.h"
#include "study/hw-plan-text.h"

static HwSeries *
add_series (HwFigure *figure, HwShape shape, HwInk ink, int pattern, const char *name)
{
  return hw_figure_add_series (figure, shape, ink, pattern,
                               name != NULL ? g_markup_escape_text (name, -1) : NULL);
}

/* Over the open hours. Returns its unit, in seconds. */
static double
set_time_axis (HwFigure *figure, const HwPlans *plans)
{
  const HwProfile *profile = &plans->problem->ample;
  const double length = plans->problem->days->length, unit = length > 3 * HW_HOUR ? HW_HOUR
                                                             : length > 180       ? 60
                                                                                  : 1;
  int first = 0, end = profile->count;

  while (first < end - 1 && !hw_profile_is_open (profile, first))
    first++;
  while (end > first + 1 && !hw_profile_is_open (profile, end - 1))
    end--;
  figure->x = (HwAxis){ hw_axis_title (_ ("Time"), HW_UNIT_TIME,
                                       unit == 1    ? "s"
                                       : unit == 60 ? "min"
                                                    : "h"),
                        g_strdup ("t"), first * profile->width / unit, end * profile->width / unit,
                        .exact = TRUE };
  if (plans->problem->days->clock.kind != HW_CLOCK_NONE)
    hw_axis_set_clock (&figure->x, (HwAxisClock){ plans->problem->days->clock, unit });
  return unit;
}

static void
add_step (HwSeries *series, double from, double to, double value)
{
  series->readable = series->is_steps = TRUE;
  hw_series_add (series, from, value);
  hw_series_add (series, to, value);
}

static void
add_level (HwFigure *figure, double value, const char *name)
{
  add_step (add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 1, name), figure->x.from, figure->x.to,
            value);
}

/* The traffic is shown as the servers that it keeps busy. */
static void
plot_servers (HwFigure *figure, const HwPlans *plans, const HwPlan *plan)
{
  const HwProfile *profile = &plan->profile;
  const double width = profile->width / set_time_axis (figure, plans);
  HwSeries *busy = add_series (figure, HW_SHAPE_AREA, HW_INK_CATEGORY, 0,
                               _ ("Traffic, as busy servers")),
           *paid = add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0, _ ("Paid for"));
  double most = hw_model_most_servers (&plans->plans->model);

  if (plan != plans->plans)
    add_level (figure, most, hw_plan_name (plans, plans->plans));
  figure->table = hw_table_new ("t", "busy", "paid", NULL);
  for (int i = 0; i < profile->count; i++)
    {
      const HwSlice *slice = &profile->slices[i];
      const gboolean is_open = hw_profile_is_open (&plans->problem->ample, i) && slice->time > 0;

      add_step (busy, i * width, (i + 1) * width, is_open ? slice->busy / slice->time : 0);
      add_step (paid, i * width, (i + 1) * width, is_open ? slice->paid / slice->time : NAN);
      if (!is_open)
        continue;
      most = MAX (most, slice->paid / slice->time);
      hw_table_add_number (figure->table, i * width);
      hw_table_add_number (figure->table, slice->busy / slice->time);
      hw_table_add_number (figure->table, slice->paid / slice->time);
    }
  figure->y =
      (HwAxis){ g_markup_escape_text (_ ("Servers"), -1), .to = 1.05 * most, .whole = TRUE };
  figure->summary = g_strdup_printf (
      _ ("The servers that are busy and paid for, through the day. There are up to %.0f."),
      ceil (most));
}

static void
plot_hours (HwFigure *figure, const HwPlans *plans, const HwPlan *plan)
{
  const HwProfile *profile = &plan->profile;
  const int group = profile->count >= 3 * profile->per_hour ? profile->per_hour : 1;
  const double width = profile->width / set_time_axis (figure, plans),
               promised = 100 * plans->problem->request.promise.share;
  HwSeries *line = add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0, _ ("Of those who came then"));
  double least = promised;

  if (group == 1)
    {
      g_free (figure->title);
      figure->title = g_strdup (_ ("Share in time"));
    }
  add_level (figure, promised, _ ("Promised, on the whole"));
  figure->table = hw_table_new ("t", "arrivals", "achieved", NULL);
  for (int first = 0; first < profile->count; first += group)
    {
      const HwSlice hour = hw_profile_sum (profile, first, group);
      const double share = hour.arrivals > 0 ? hour.in_time / hour.arrivals : NAN;

      add_step (line, first * width, (first + group) * width, 100 * share);
      least = fmin (least, 100 * share);
      hw_table_add_number (figure->table, first * width);
      hw_table_add_number (figure->table, hour.arrivals);
      hw_table_add_number (figure->table, share);
    }
  figure->y = (HwAxis){ hw_axis_title (_ ("In time"), HW_UNIT_SHARE, ""),
                        .from = MAX (0, least - 0.2 * (100 - least)), 100, .ceiling = 100 };
  figure->summary = g_strdup_printf (
      _ ("The share in time through the day. It falls to about %.0f%%."), floor (least));
}

static void
plot_curve (HwFigure *figure, const HwPlans *plans, const HwPlan *chosen)
{
  const double scale = hw_plans_cost_scale (plans), promised = plans->problem->aim;
  double most = 0;

  figure->x = (HwAxis){ hw_axis_title (_ ("Promised share"), HW_UNIT_SHARE, ""),
                        .from = 100 * MAX (0, 1 - 2.5 * (1 - promised)), 100, .ceiling = 100 };
  figure->table = hw_table_new ("kind", "share", "cost", NULL);
  for (const HwPlan *plan = plans->plans; plan < plans->plans + plans->count; plan++)
    {
      const int kind = (int) hw_plan_kind_of (&plan->model);
      HwSeries *line = add_series (figure, HW_SHAPE_LINE, HW_INK_COMPANION + kind, kind,
                                   hw_plan_name (plans, plan)),
               *dots = add_series (figure, HW_SHAPE_DOTS, HW_INK_COMPANION + kind, 0, NULL);

      line->readable = line->is_steps = TRUE;

      for (const HwCurvePoint *point = plan->curve; point < plan->curve + plan->n_points; point++)
        {
          /* A share between two policies takes the dearer. */
          if (point > plan->curve)
            hw_series_add (line, 100 * point[-1].share, scale * point->cost);
          hw_series_add (line, 100 * point->share, scale * point->cost);
          if (100 * point->share >= figure->x.from)
            hw_series_add (dots, 100 * point->share, scale * point->cost);
          most = MAX (most, scale * point->cost);
          hw_table_add_text (figure->table, hw_plan_kind_names[kind]);
          hw_table_add_number (figure->table, point->share);
          hw_table_add_number (figure->table, scale * point->cost);
        }
    }
  if (chosen->keeps)
    hw_series_add (add_series (figure, HW_SHAPE_RING, HW_INK_TEXT, 0, NULL), 100 * promised,
                   scale * chosen->cost.value);
  hw_figure_add_series (figure, HW_SHAPE_NOTE, HW_INK_TEXT, 0,
                        g_markup_printf_escaped ("<i>%s</i>", _ ("Rough estimates")));
  figure->y = (HwAxis){ g_markup_escape_text (hw_plans_cost_heading (plans), -1),
                        .to = 1.05 * MAX (most, scale * chosen->cost.value) };
  figure->surface = HW_HANDLE_PROMISE;
  figure->summary = g_strdup (_ ("What each kind of policy would cost for other promises. Choose a "
                                 "point to plan for that one."));
}

HwFigure *
hw_plot_plan (const HwPlans *plans, const HwPlan *plan, HwPlanPicture picture)
{
  static const struct
  {
    const char *title;
    void (*plot) (HwFigure *figure, const HwPlans *plans, const HwPlan *plan);
  } pictures[] = { { N_ ("Traffic and servers"), plot_servers },
                   { N_ ("The promise, hour by hour"), plot_hours },
                   { N_ ("Cost against the promise"), plot_curve } };
  HwFigure *figure = hw_figure_new (g_strdup (_ (pictures[picture].title)));

  pictures[picture].plot (figure, plans, plan);
  return figure;
}
