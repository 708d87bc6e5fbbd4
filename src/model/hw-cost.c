#include "model/hw-cost.h"

double
hw_cost_of_level (const HwCosts *costs, const HwModel *model, int level)
{
  return costs->server > 0 ? costs->server * model->pool.servers[level] : costs->level[level];
}

HwBill
hw_cost_bill (const HwCosts *costs, const HwModel *model, const HwAverages *averages)
{
  HwBill bill = {
    .switching = (costs->up + costs->down) * averages->switch_rate,
    .holding = costs->holding * averages->mean_n,
    .loss = costs->loss * model->workload.lambda * (averages->p_loss + averages->p_abandon),
  };
  const int top = hw_model_top (model);

  if (hw_model_counts_servers (model))
    bill.running = costs->server * averages->mean_paid;
  for (int m = 0; m <= top && !hw_model_counts_servers (model); m++)
    bill.running += hw_cost_of_level (costs, model, m) * averages->requested_share[m];
  if (averages->mean_draining > 0 && !hw_model_counts_servers (model))
    bill.running +=
        hw_cost_of_level (costs, model, top) / model->pool.servers[top] * averages->mean_draining;
  bill.total = bill.running + bill.switching + bill.holding + bill.loss;
  return bill;
}

double
hw_default_level_cost (const HwModel *model, const HwCosts *costs, int level)
{
  const double below = costs->level[level - 1];

  return MIN (HW_MAX_COST,
              hw_model_has_arrivals (model)
                  ? below * hw_model_load (model, level - 1) / hw_model_load (model, level)
                  : below * hw_model_full_rate (model, level)
                        / hw_model_full_rate (model, level - 1));
}
