#include "plot/hw-plot-policies.h"

#include <glib/gi18n.h>

#include "model/hw-model-text.h"

HwAtlas
hw_atlas (const HwPlotter *plotter, const HwPlotSpec *spec)
{
  return (HwAtlas){ plotter, spec->pair, HW_SURVEY_COMPLETE };
}

HwSurvey *
hw_atlas_consult (HwAtlas *self, HwAsk ask, HwMeasure measure, GError **error)
{
  const HwPlotter *plotter = self->plotter;
  const HwSearch search = hw_scenario_search (plotter->scenario, FALSE);
  HwEffort *effort = hw_cache_effort (plotter->cache);
  HwSurvey *survey = hw_survey_open (&search, (HwQuestion){ self->pair, ask, measure }, effort,
                                     plotter->job, error);

  if (survey == NULL)
    return NULL;

  const HwSurveyState state = plotter->with_table
                                  ? hw_survey_advance (survey, NULL, effort, plotter->job, error)
                                  : hw_survey_sketch (survey, effort, plotter->job, error);

  self->state = MIN (self->state, state);
  self->is_simulated |= survey->is_simulated;
  return state != HW_SURVEY_FAILED ? survey : NULL;
}

void
hw_atlas_finish (const HwAtlas *self, HwFigure *figure)
{
  const char *note = self->is_simulated                ? _ ("Simulated roughly, on a coarse grid")
                     : self->state == HW_SURVEY_COARSE ? _ ("Coarse where u is high")
                     : self->state == HW_SURVEY_POSTPONED ? _ ("Still coarse")
                                                          : NULL;

  figure->cell_names[0] = "u";
  figure->cell_names[1] = "l";
  figure->cell_group = self->pair;
  figure->zooms_both_ways = TRUE;
  if (note != NULL)
    hw_figure_add_series (figure, HW_SHAPE_NOTE, HW_INK_TEXT, 0,
                          g_markup_printf_escaped ("<i>%s</i>", note));
}

static char *
star_label (const HwScenario *scenario, const HwAdvice *advice, const HwTrial *trial)
{
  g_autofree char *policy = hw_describe_policy (&trial->model);

  if (advice->thresholds.provisional)
    return g_markup_printf_escaped (_ ("Best so far: %s"), policy);
  if (!hw_trial_is_allowed (trial))
    return g_markup_printf_escaped (_ ("Nearest: %s"), policy);
  if (advice->best.model.policy.is_fixed && !trial->model.policy.is_fixed)
    return g_markup_printf_escaped (_ ("Best thresholds: %s"), policy);
  if (hw_scenario_has_log (scenario) || scenario->traffic.n_steps > 0)
    return g_markup_printf_escaped (_ ("If steady: %s"), policy);
  return g_markup_printf_escaped (_ ("Best: %s"), policy);
}

void
hw_plot_add_best (HwFigure *figure, const HwScenario *scenario, const HwAdvice *advice,
                  const HwTrial *trial, double x, double y)
{
  char *label = star_label (scenario, advice, trial);

  hw_series_add (hw_figure_add_series (figure, HW_SHAPE_STAR, HW_INK_COMPANION + 1, 0, label), x,
                 y);
}
