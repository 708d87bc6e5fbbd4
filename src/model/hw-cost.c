#include "model/hw-cost.h"

HwBill
hw_cost_bill (const HwCosts *costs, const HwModel *model, const HwAverages *averages)
{
  HwBill bill = {
    .switching = (costs->up + costs->down) * averages->switch_rate,
    .holding = costs->holding * averages->mean_n,
    .loss = costs->loss * model->workload.lambda * averages->p_loss,
  };

  for (int m = 0; m < model->pool.n_levels; m++)
    bill.running += costs->level[m] * averages->requested_share[m];
  bill.total = bill.running + bill.switching + bill.holding + bill.loss;
  return bill;
}

double
hw_default_level_cost (const HwModel *model, const HwCosts *costs, int level)
{
  return MIN (HW_MAX_COST, costs->level[level - 1] * hw_model_load (model, level - 1)
                               / hw_model_load (model, level));
}
