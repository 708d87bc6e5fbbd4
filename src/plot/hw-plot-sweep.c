/* Measures against one parameter: which values are swept, and the axes. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-markup.h"
#include "model/hw-policy.h"
#include "plot/hw-plot-policies.h"
#include "plot/hw-plot-sweep-lines.h"
#include "study/hw-sweep-range.h"

#define DIVERGENT 3 /* times as high as at a load of 0.9 */

/* The u at which the total cost is least, with l as it is. */
static int
cheapest_upper (const HwSurvey *costs, int lower)
{
  double least = INFINITY;
  int cheapest = 1;

  for (int upper = MAX (1, lower - 1); upper <= costs->set->max_upper; upper++)
    if (costs->values[hw_policy_index (upper, lower)] < least * (1 - 1e-6))
      least = costs->values[hw_policy_index (cheapest = upper, lower)];
  return cheapest;
}

/* A u that the range must have: that of the best thresholds, and the cheapest for the l of @swept.
 */
static gboolean
find_wanted (const HwPlotter *plotter, const HwScenario *swept, double *wanted, GError **error)
{
  const HwAdvice *advice = hw_cache_advice (plotter->cache, plotter->scenario, plotter->job, error);
  HwAtlas atlas = hw_atlas (plotter, &(HwPlotSpec){ .pair = 0 });

  if (advice == NULL)
    return FALSE;
  if (!advice->thresholds.provisional)
    *wanted = advice->thresholds.best.model.policy.upper[0];
  if (advice->thresholds.simulated || advice->thresholds.hopeless)
    return TRUE;

  const HwSurvey *costs = hw_atlas_consult (&atlas, HW_ASK_MEASURE, HW_MEASURE_COST_TOTAL, error);

  if (costs != NULL && atlas.state == HW_SURVEY_COMPLETE)
    *wanted = MAX (*wanted, cheapest_upper (costs, swept->model.policy.lower[0]));
  return costs != NULL;
}

static void
take_in (HwVariation *x, const HwScenario *scenario, double wanted, HwSpan view)
{
  HwVariation own = { x->field };

  hw_variation_choose_range (&own, scenario, wanted, view);
  if (x->count == 0)
    *x = own;
  else
    hw_variation_widen (x, &own);
}

/* One that suits every curve. */
static gboolean
choose_range (const HwPlotter *plotter, const HwPlotSpec *spec, HwSweepCurves *curves,
              GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwField *family = curves->family.field;
  g_autoptr (HwScenario) swept = hw_sweep_curves_base (curves, scenario, -1);
  double wanted = 0;

  if (g_str_equal (curves->x.field->key, "upper") && !swept->model.policy.is_fixed
      && !find_wanted (plotter, swept, &wanted, error))
    return FALSE;
  for (gsize i = 0; i < MAX (1, curves->family.count); i++)
    {
      if (family != NULL && family != &hw_load_field)
        hw_field_set_number (family, swept, hw_variation_value (&curves->family, i));
      take_in (&curves->x, swept, wanted, spec->x_range);
    }
  for (int pin = 0; pin < scenario->n_pins; pin++)
    {
      g_autoptr (HwScenario) pinned = hw_sweep_curves_base (curves, scenario, pin);

      if (hw_model_has_thresholds (&pinned->model) == hw_model_has_thresholds (&swept->model))
        take_in (&curves->x, pinned, 0, spec->x_range);
    }
  if (spec->log_x)
    hw_variation_make_geometric (&curves->x);
  return TRUE;
}

static gboolean
choose_variations (const HwPlotter *plotter, const HwPlotSpec *spec, HwSweepCurves *curves,
                   GError **error)
{
  const HwModel *model = &plotter->scenario->model;

  if (!hw_variation_parse_for (spec->vary, model, &curves->x, error)
      || (spec->family != NULL
          && !hw_variation_parse_for (spec->family, model, &curves->family, error)))
    return FALSE;
  if (spec->family != NULL
      && !hw_variations_check ((const HwVariation[]){ curves->x, curves->family }, 2, error))
    return FALSE;
  if (spec->family != NULL && curves->family.count == 0)
    hw_variation_choose_values (&curves->family, plotter->scenario);
  return curves->x.count > 0 || choose_range (plotter, spec, curves, error);
}

/* Plain text. A level cannot go by a number of servers that varies. */
static char *
name_measure (const HwSweepCurves *curves, HwMeasure measure, const HwModel *model)
{
  return hw_field_is_of_level (curves->x.field)
                 || (curves->family.field != NULL && hw_field_is_of_level (curves->family.field))
             ? hw_measure_name (measure, NULL)
             : hw_measure_name_for (measure, model);
}

/* For a panel with several. */
static const char *
name_unit (HwMeasure measure)
{
  switch (hw_measure_unit (measure))
    {
    case HW_UNIT_TIME:
      return _ ("Time");
    case HW_UNIT_SHARE:
      return _ ("Share");
    case HW_UNIT_RATE:
      return hw_measure_is_cost (measure) ? _ ("Cost") : _ ("Rate");
    default:
      return _ ("Number");
    }
}

/* From the first point that may be valid to the last, and to any asymptote. */
static HwSpan
find_extent (const HwSweepCurves *curves, gboolean is_log)
{
  HwSpan span = hw_span (INFINITY, -INFINITY);

  for (const HwSweepCurve *curve = curves->curves; curve < curves->curves + curves->count; curve++)
    for (gsize i = 0; i < curves->x.count; i++)
      {
        const double x = hw_variation_value (&curves->x, i), beyond = 1.02 * curve->asymptote;
        const HwPointState state = curve->result->points[i].state;

        if (state == HW_POINT_INVALID || (is_log && x <= 0)
            || (state == HW_POINT_PENDING && !isnan (beyond)))
          continue;
        span = hw_span (fmin (MIN (span.from, x), 0.98 * curve->asymptote),
                        fmax (MAX (span.to, x), beyond));
      }
  return span;
}

static void
set_x_axis (HwAxis *axis, const HwSweepCurves *curves, const HwScenario *scenario, gboolean is_log)
{
  const HwField *field = curves->x.field;
  const HwSpan extent = find_extent (curves, is_log);
  const HwParameter parameter = hw_field_parameter (field);
  const HwSliderScale scale =
      parameter < HW_N_PARAMETERS ? hw_parameter_info (parameter)->scale : HW_SCALE_NONE;
  const gboolean is_time =
      scale == HW_SCALE_TIME || scale == HW_SCALE_DELAY || scale == HW_SCALE_SERVICE_TIME;
  const gboolean is_rate = field->type == HW_FIELD_LAMBDA || field->type == HW_FIELD_RATE;
  g_autofree char *label = g_markup_escape_text (_ (field->label), -1),
                  *unit = g_markup_escape_text (scenario->time_unit, -1);
  g_autofree char *upright =
      field == &hw_load_field && hw_model_has_thresholds (&scenario->model)
          ? g_strconcat ("ρ", hw_level_subscript (hw_model_top (&scenario->model)), NULL)
          : g_strdup (field->symbol);
  g_autofree char *symbol = upright != NULL ? hw_markup_italicise (upright) : NULL;
  g_autofree char *named = g_strjoin (" ", label, symbol, NULL);
  g_autofree char *title = hw_label_with_unit (named,
                                               is_time   ? HW_UNIT_TIME
                                               : is_rate ? HW_UNIT_RATE
                                                         : HW_UNIT_NONE,
                                               unit);
  g_autofree char *plain_held = curves->family.field != &hw_load_field
                                    ? hw_sweep_describe_held (field, &scenario->model)
                                    : NULL;
  g_autofree char *held = plain_held != NULL ? hw_markup_symbols (plain_held) : NULL;

  /* One pair of brackets takes both the unit and what is held. */
  if (held != NULL && strlen (title) > strlen (named))
    title[strlen (title) - 1] = '\0';
  *axis = (HwAxis){
    .title = held == NULL ? g_strdup (title)
                          : g_strdup_printf (
                              strlen (title) > strlen (named) ? "%s; %s)" : "%s (%s)", title, held),
    .symbol = g_strdup (symbol != NULL ? symbol : label),
    .from = extent.from <= extent.to ? extent.from : 1,
    .to = MAX (extent.to, extent.from <= extent.to ? 0 : 1),
    .log = is_log,
    .whole = (field->range.flags & HW_NUMBER_WHOLE) != 0,
  };
  axis->exact = is_log || (extent.to > extent.from && hw_sweep_curves_have_asymptote (curves));
  axis->from = axis->exact && !is_log && axis->from < 0.1 * axis->to ? 0 : axis->from;
}

/* Curves that rise to an asymptote run off the top, or all else would be flat. A star needs room
 * below it. */
static void
fit_y_axis (HwFigure *figure, const HwSweepLines *lines)
{
  const HwPlotSpec *spec = lines->spec;
  HwAxis *axis = &figure->y;

  hw_plot_fit_measure_axis (figure, spec->log);

  const gboolean diverges =
      lines->top > 0 && !figure->x.whole && axis->ceiling == 0 && axis->to > DIVERGENT * lines->top;

  /* Only a single curve may get a logarithmic axis unasked. */
  if (!spec->log && axis->log
      && (diverges || spec->n_more > 0 || spec->family != NULL || axis->ceiling > 0
          || (spec->y_range.has_from && spec->y_range.from <= 0)))
    {
      axis->log = FALSE;
      hw_figure_fit_y (figure, FALSE);
    }
  if (axis->log)
    return;
  axis->to = diverges ? lines->top : axis->to;
  axis->from = diverges && axis->from < 0.3 * axis->to
                   ? 0
                   : MAX (0, axis->from - 0.04 * lines->has_minimum * (axis->to - axis->from));
}

static gboolean
fill_panel (const HwPlotter *plotter, const HwPlotSpec *spec, const HwSweepCurves *curves,
            int panel, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  HwSweepLines lines = { plotter, spec, curves, figure };
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (HW_MAX_MEASURES, g_free, TRUE);
  int indices[HW_MAX_MEASURES] = { 0 };

  for (int i = 0; i < (int) curves->n_measures; i++)
    if (hw_plot_panel_of (spec, i) == panel)
      {
        indices[names->len] = i;
        g_ptr_array_add (names, name_measure (curves, curves->measures[i], &scenario->model));
      }
  set_x_axis (&figure->x, curves, scenario, spec->log_x);
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;
  for (guint i = 0; i < names->len; i++)
    hw_sweep_lines_add (&lines, indices[i], names->len > 1 ? names->pdata[i] : NULL);
  if (!hw_sweep_lines_finish (&lines, indices, (int) names->len, error))
    return FALSE;

  const HwMeasure first = curves->measures[indices[0]];
  const HwField *field = curves->x.field;
  const char *name = names->len > 1 ? name_unit (first) : names->pdata[0];
  g_autofree char *all = g_strjoinv (", ", (char **) names->pdata),
                  *symbol = field->symbol != NULL ? hw_markup_strip (field->symbol) : NULL;

  figure->y.title = hw_axis_title (name, hw_measure_unit (first), scenario->time_unit);
  figure->y.ceiling = hw_plot_limits_of (scenario, first).ceiling;
  fit_y_axis (figure, &lines);
  g_free (figure->title);
  /* Translators: a measure and a parameter, as in "Total cost against u". */
  figure->title =
      g_strdup_printf (_ ("%s against %s"), name, symbol != NULL ? symbol : _ (field->label));
  /* Translators: a measure and a parameter, as in "Total cost against Upper threshold". */
  figure->summary = g_strdup_printf (_ ("%s against %s."), all, _ (field->label));
  figure->surface = HW_HANDLE_SWEEP;
  figure->surface_names[0] = field->key;
  figure->surface_names[1] = curves->family.field != NULL ? curves->family.field->key : NULL;
  return TRUE;
}

gboolean
hw_plot_sweep (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  g_auto (HwSweepCurves) curves = { .with_marks = !plotter->with_table && !plotter->no_markers };

  for (int i = 0; i < hw_plot_count_measures (spec); i++)
    curves.measures[curves.n_measures++] = hw_plot_measure (spec, i);
  if (!choose_variations (plotter, spec, &curves, error)
      || !hw_sweep_curves_solve (&curves, plotter->scenario, hw_cache_effort (plotter->cache),
                                 plotter->job, error))
    return FALSE;
  if (plotter->with_table)
    figure->table = hw_sweep_curves_tabulate (&curves, plotter->scenario);
  for (int panel = 0; panel < hw_plot_count_panels (spec); panel++)
    {
      if (panel > 0)
        figure = figure->below = hw_figure_new (NULL);
      if (!fill_panel (plotter, spec, &curves, panel, figure, error))
        return FALSE;
    }
  return TRUE;
}
