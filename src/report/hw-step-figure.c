#include "report/hw-step-figure.h"

#include "base/hw-error.h"
#include "scenario/hw-describe.h"

gboolean
hw_step_figure_init (HwStepFigure *self, const HwStep *step, const HwWorkedStep *answered,
                     HwExportOptions options, HwJob *job, GError **error)
{
  static const int tries[][2] = { { 0, 2 }, { 0, 1 }, { 1, 1 } }; /* the first plot, and how many */
  const HwScenario *scenario = answered != NULL ? answered->after : step->before;
  const HwHidden hidden = answered != NULL ? 0 : step->stage.hidden;
  const HwSlot slot = hidden & HW_HIDE_ADVICE && g_str_equal (step->page, "optimize")
                          ? HW_SLOT_FIRST
                          : hw_slot_of_page (answered != NULL ? step->page_after : step->page);
  g_autoptr (HwCache) cache = hw_cache_new ();

  *self = (HwStepFigure){ NULL };
  options.local_numbers = TRUE;
  options.hides_results = (hidden & HW_HIDE_NUMBERS) != 0;
  for (gsize i = 0; i < G_N_ELEMENTS (tries) && self->export == NULL && !(hidden & HW_HIDE_PLOTS);
       i++)
    {
      g_autoptr (GError) failure = NULL;

      hw_step_figure_clear (self);
      self->source =
          hw_plot_source_new (scenario, &scenario->plots[slot + tries[i][0]], tries[i][1]);
      self->export = hw_export_new (self->source, &options, cache, job, &failure);
      if (!hw_error_tolerate (&failure, error))
        return FALSE;
    }
  return TRUE;
}

void
hw_step_figure_clear (HwStepFigure *self)
{
  g_clear_pointer (&self->export, hw_export_free);
  g_clear_pointer (&self->source, hw_plot_source_free);
}

char *
hw_step_describe_costs (const HwStep *step)
{
  gboolean is_about_costs = step->optimize;

  for (int i = 0; i < step->stage.n_headlines; i++)
    is_about_costs |= hw_measure_is_cost (step->stage.headlines[i]);
  return is_about_costs ? hw_describe_costs (step->before) : NULL;
}
