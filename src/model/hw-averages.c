#include "model/hw-averages.h"

void
hw_averages_complete (HwAverages *averages, const HwModel *model)
{
  averages->mean_busy = 1 - averages->p_empty;
  averages->mean_waiting = averages->mean_queue = averages->mean_n - averages->mean_busy;
  averages->p_no_wait = averages->p_empty;
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      const double idle = m == hw_model_lowest (model) ? averages->p_empty : 0;

      averages->requested_share[m] = averages->time_share[m];
      averages->departure_rate[m] =
          MAX (0, averages->time_share[m] - idle) * hw_model_mu (model, m);
    }
}
