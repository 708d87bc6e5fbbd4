/* The bounds of hw-switching-bound.h, from exponential supermartingales, as in Kingman (1964).
 *
 * Let φ = E(y^(arrivals in one service)). Then V = C · y^b · φ^(services ahead) does not grow in
 * the mean. If C makes V at least 1 wherever the level changes, Doob's inequality bounds the
 * probability of a change by the present V. A fall needs few behind, so there y < 1, with φ for the
 * quickest service. A rise needs many, so there y > 1.
 *
 * Any y in its range gives a valid bound, and the best depends on the state. The grids below only
 * spread a few over that range, more densely at the end where the bound changes fastest. */

#include "solve/sojourn/hw-switching-bound.h"

#include <math.h>

/* With c servers, those behind a customer in position j ≤ c can leave first, each of which divides
 * V by y. Per service of one server, V is lost at the net rate
 *
 *   loss(j) = j + arrivals · (1 − y) − (c − j) · (1/y − 1)
 *
 * Returns the least y at which that is not negative at the first unsafe position. */
static double
least_base (int c, int first_unsafe, double arrivals)
{
  const int behind = MAX (0, c - first_unsafe);
  const double half = (arrivals + behind + first_unsafe) / 2;

  return behind / (half + sqrt (half * half - arrivals * behind));
}

/* The customer moves up from j at the rate j − 1, so C(j) = C(j − 1) · (j − 1) / loss(j) keeps V
 * from growing. Returns log₂ C(c). */
static double
log_constant_in_service (int c, int first_unsafe, double arrivals, double y)
{
  double sum = 0;

  for (int j = first_unsafe + 1; j <= c; j++)
    sum += log2 (MAX (1, (j - 1) / (j + arrivals * (1 - y) - (c - j) * (1 / y - 1))));
  return sum;
}

static void
bound_fall (HwSwitchingBound *self, const HwRules *rules, const HwLevelRates *top, int first_unsafe,
            gboolean admitted)
{
  static const double grid[HW_N_BASES] = { 0.01, 0.06, 0.14, 0.25, 0.38, 0.53, 0.7, 0.85 };
  const HwModel *model = &rules->model;
  const int c = self->most_servers;
  const int most_behind_at_fall = top->floor - 1 - MIN (first_unsafe, top->fewest_servers + 1);

  /* The fewest mean arrivals between two departures, and in one service. */
  double per_departure = admitted ? INFINITY : 0, per_service = per_departure;

  for (int m = self->lowest; m <= self->highest; m++)
    {
      per_departure = MIN (per_departure, hw_model_load (model, m));
      per_service = MIN (per_service, model->workload.lambda / hw_model_mu (model, m));
    }

  const double least = least_base (c, first_unsafe, per_service);

  for (int i = 0; i < HW_N_BASES; i++)
    {
      const double y = least + (1 - least) * grid[i];

      self->fall.per_behind[i] = (float) log2 (y);
      self->fall.per_service[i] =
          (float) log2 (MAX (y, hw_phases_transform (&rules->work, per_departure * (1 - y))));
      self->fall.constant[i] = (float) (log_constant_in_service (c, first_unsafe, per_service, y)
                                        - most_behind_at_fall * log2 (y));
    }
}

/* φ is finite while y − 1 is below the rate of the slowest phase. To the service that is under way,
 * all phases may still be ahead, each as slow as that. */
static void
bound_rise (HwSwitchingBound *self, const HwRules *rules)
{
  static const double grid[HW_N_BASES] = { 0.02, 0.05, 0.1, 0.17, 0.27, 0.4, 0.58, 0.8 };
  const double slowest = MIN (rules->work.rates[0], rules->work.rates[1]);
  const int ceiling = hw_model_ceiling (&rules->model, self->lowest);

  for (int i = 0; i < HW_N_BASES; i++)
    {
      const double y = 1 + grid[i] * slowest / hw_model_load (&rules->model, self->lowest);
      const double per_behind = log2 (y), under_way = -rules->work.count * log2 (1 - grid[i]);
      const double per_service =
          log2 (MAX (y, hw_phases_transform (&rules->work, -grid[i] * slowest)));

      self->rise.per_behind[i] = (float) per_behind;
      self->rise.per_service[i] = (float) per_service;
      self->rise.constant[i] = (float) (under_way + per_service - ceiling * per_behind);
    }
}

HwSwitchingBound
hw_switching_bound (const HwRules *rules, const HwLevelRates *top, int first_unsafe,
                    gboolean admitted)
{
  const HwModel *model = &rules->model;
  HwSwitchingBound self = { hw_model_lowest (model), hw_model_highest (model),
                            hw_model_most_servers (model) };

  bound_fall (&self, rules, top, first_unsafe, admitted);
  if (self.most_servers == 1)
    bound_rise (&self, rules);
  return self;
}
