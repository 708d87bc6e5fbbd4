#include "app/pages/hw-sweeper.h"

#include "app/document/hw-cache-workspace.h"
#include "engine/hw-solve.h"

/* Seconds for each curve in a round: little at first, so that a drag has an answer soon. */
#define FIRST_SLICE 0.008
#define SLICE 0.06

/* Both request and result. */
typedef struct
{
  HwScenario *scenario;
  HwSlot slot;
  gboolean hides_results, is_first;
  HwFigure *figure;
  gboolean is_final;
} Round;

static Round *
round_copy (const Round *round, gboolean is_first)
{
  return g_memdup2 (
      &(Round){ hw_scenario_copy (round->scenario), round->slot, round->hides_results, is_first },
      sizeof (Round));
}

static void
round_free (gpointer data)
{
  Round *round = data;

  hw_scenario_free (round->scenario);
  g_clear_pointer (&round->figure, hw_figure_unref);
  g_free (round);
}

static gpointer
work (gpointer data, gpointer cache, HwJob *job, GError **error)
{
  const Round *request = data;
  HwJob part = hw_job_part (job);
  const HwPlotter plotter = {
    request->scenario, cache, HW_CURVE_POINTS, FALSE, &part, .hides_results = request->hides_results
  };
  HwEffort *effort = hw_cache_effort (cache);

  hw_cache_set_customers (cache, HW_BULK_CUSTOMERS);
  hw_effort_begin_round (effort, request->is_first ? FIRST_SLICE : SLICE);

  HwFigure *figure = hw_plot (&plotter, &request->scenario->plots[request->slot], error);
  Round *result = figure != NULL ? round_copy (request, FALSE) : NULL;

  if (result != NULL)
    {
      result->figure = figure;
      result->is_final = hw_effort_seconds_left (effort) == 0;
    }
  return result;
}

static void
deliver (gpointer card, gpointer result, const GError *error)
{
  g_return_if_fail (error == NULL);

  hw_plot_card_set_figure (card, ((const Round *) result)->figure, NULL);
  hw_plot_card_set_refining (card, !((const Round *) result)->is_final);
}

static gpointer
next_request (gpointer card, gconstpointer result)
{
  return ((const Round *) result)->is_final ? NULL : round_copy (result, FALSE);
}

HwRunner *
hw_sweeper_new (HwPlotCard *card)
{
  static const HwWork sweeping = {
    work, deliver, round_free, round_free, .workspace = &hw_cache_workspace, next_request
  };

  return hw_runner_new (&sweeping, card);
}

void
hw_sweeper_submit (HwRunner *sweeper, const HwScenario *scenario, HwSlot slot,
                   gboolean hides_results)
{
  hw_runner_submit (sweeper,
                    round_copy (&(Round){ (HwScenario *) scenario, slot, hides_results }, TRUE));
}
