/* The value h of a reward f solves (αI − Q)·h = f. A marginal cost is the change of h at an
 * arrival, averaged over the phases with π. It is only a weight, so a few digits will do. */

#include "solve/direct/hw-ctmc-value.h"

#include "solve/direct/hw-ctmc-gth.h"
#include "solve/direct/hw-ctmc-steady.h"

#define TOLERANCE 10 /* for the truncation, which leaves out HW_TAIL_SHARE of this */

typedef struct
{
  HwWide weight;
  double customers, raised;
} Mean;

/* Where a regime has no state, as when a real controller is late, it takes the nearest N. */
static void
fill_regime (const Mean *means, int last_n, HwMarginalCost *costs)
{
  int nearest = 0;

  while (nearest < last_n && means[nearest].weight.mantissa == 0)
    nearest++;
  for (int n = 0; n <= last_n; n++)
    {
      nearest = means[n].weight.mantissa > 0 ? n : nearest;
      costs[n] =
          (HwMarginalCost){ (float) means[nearest].customers, (float) means[nearest].raised };
    }
}

static HwMarginalCosts *
tabulate (const HwCtmcSteady *steady, const HwWide *customers, const HwWide *raised)
{
  const HwCtmc *queue = steady->queue;
  const HwModel *model = &steady->rules.model;
  const int width = model->pool.capacity + 1;
  const double pace = hw_model_pace (model);
  g_autofree Mean *means = g_new0 (Mean, (gsize) HW_N_REGIMES * width);
  HwMarginalCosts *self = g_malloc (sizeof *self + sizeof (HwMarginalCost) * HW_N_REGIMES * width);

  for (guint e = 0; e < queue->rates->len; e++)
    {
      const HwCtmcRate move = hw_ctmc_rate (queue, e);
      const HwState from = hw_ctmc_state (queue, move.from);
      const HwWide flow = hw_wide_times (steady->pi[move.from], move.rate);
      Mean *mean =
          &means[width
                     * hw_regime (from.requested, from.active < from.requested, from.arrival_phase)
                 + from.n];

      if (move.kind != HW_MOVE_ARRIVAL || flow.mantissa == 0)
        continue;
      mean->weight = mean->weight.mantissa > 0 ? hw_wide_add (mean->weight, flow) : flow;

      const double share = hw_wide_ratio (flow, mean->weight);

      mean->customers +=
          share
          * ((hw_wide_value (customers[move.to]) - hw_wide_value (customers[move.from])) / pace
             - mean->customers);
      mean->raised +=
          share
          * ((hw_wide_value (raised[move.to]) - hw_wide_value (raised[move.from])) / pace
             - mean->raised);
    }
  self->last_n = width - 1;
  for (gsize regime = 0; regime < HW_N_REGIMES; regime++)
    fill_regime (means + regime * width, self->last_n, self->costs + regime * width);
  return self;
}

HwMarginalCosts *
hw_ctmc_marginal_costs (const HwModel *model, double horizon, HwJob *job, GError **error)
{
  g_autoptr (HwCtmcSteady) steady =
      hw_ctmc_steady_new (model, &(HwRequest){ .tolerance = TOLERANCE }, job, error);

  if (steady == NULL)
    return NULL;

  const HwCtmc *queue = steady->queue;
  g_autofree HwWide *customers = g_new (HwWide, queue->n_states),
                    *raised = g_new (HwWide, queue->n_states);

  for (int i = 0; i < queue->n_states; i++)
    {
      customers[i] = hw_wide (hw_ctmc_state (queue, i).n);
      raised[i] = hw_wide (hw_ctmc_state (queue, i).requested);
    }
  return hw_ctmc_discount (queue, 1 / (horizon * hw_model_pace (model)),
                           (HwWide *[]){ customers, raised, NULL }, job, error)
             ? tabulate (steady, customers, raised)
             : NULL;
}
