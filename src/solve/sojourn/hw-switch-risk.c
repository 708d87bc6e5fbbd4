/* For y < 1, V = C(j) · y^b · φ^(services ahead) never grows in the mean, if φ is E(y^arrivals)
 * in the quickest service, and C makes up for those behind who leave first. Scaled to be at least 1
 * wherever the level falls, it bounds the risk (Doob). Several y are tried; and several
 * above 1 likewise bound the risk of a rise. */

#include "solve/sojourn/hw-switch-risk.h"

#include <math.h>

/* The least y at which the first unsafe position loses V as fast as it gains it. */
static double
least_base (const HwStencil *stencil, double arrivals)
{
  const int spare = MAX (0, stencil->most_servers - stencil->first_unsafe);
  const double half = (arrivals + spare + stencil->first_unsafe) / 2;

  return spare / (half + sqrt (half * half - arrivals * spare));
}

/* log₂ C at the last position in service. @arrivals are those per service of one server. */
static double
in_service (const HwStencil *stencil, double arrivals, double y)
{
  const int c = stencil->most_servers;
  double sum = 0;

  for (int j = stencil->first_unsafe + 1; j <= c; j++)
    sum += log2 (MAX (1, (j - 1) / (j + arrivals * (1 - y) - (c - j) * (1 / y - 1))));
  return sum;
}

static void
bound_fall (HwRiskBounds *bounds, const HwStencil *stencil, const HwRules *rules, gboolean admitted)
{
  static const double steps[HW_RISK_BOUNDS] = { 0.01, 0.06, 0.14, 0.25, 0.38, 0.53, 0.7, 0.85 };
  const HwModel *model = &rules->model;
  const HwGroup *top = &stencil->groups[stencil->highest];
  const int most_at_fall = top->floor - 1 - MIN (stencil->first_unsafe, top->fewest_servers + 1);
  double per_service = admitted ? INFINITY : 0, per_server = per_service;

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      per_service = MIN (per_service, hw_model_load (model, m));
      per_server = MIN (per_server, hw_model_load (model, m) * model->pool.servers[m]);
    }

  const double least = least_base (stencil, per_server);

  for (int i = 0; i < HW_RISK_BOUNDS; i++)
    {
      const double y = least + (1 - least) * steps[i];

      bounds->per_behind[i] = (float) log2 (y);
      bounds->per_service[i] =
          (float) log2 (MAX (y, hw_phases_transform (&rules->work, per_service * (1 - y))));
      bounds->start[i] = (float) (in_service (stencil, per_server, y) - most_at_fall * log2 (y));
    }
}

/* To the service that is under way, all phases may still be ahead, each as slow as the slowest. */
static void
bound_rise (HwRiskBounds *bounds, const HwStencil *stencil, const HwRules *rules)
{
  static const double steps[HW_RISK_BOUNDS] = { 0.02, 0.05, 0.1, 0.17, 0.27, 0.4, 0.58, 0.8 };
  const double slowest = MIN (rules->work.rates[0], rules->work.rates[1]);
  const int ceiling = stencil->groups[stencil->lowest].ceiling;

  for (int i = 0; i < HW_RISK_BOUNDS; i++)
    {
      const double y = 1 + steps[i] * slowest / hw_model_load (&rules->model, stencil->lowest);
      const double per_behind = log2 (y), under_way = -rules->work.count * log2 (1 - steps[i]);
      const double per_service =
          log2 (MAX (y, hw_phases_transform (&rules->work, -steps[i] * slowest)));

      bounds->per_behind[i] = (float) per_behind;
      bounds->per_service[i] = (float) per_service;
      bounds->start[i] = (float) (under_way + per_service - ceiling * per_behind);
    }
}

HwSwitchRisk
hw_switch_risk (const HwStencil *stencil, const HwRules *rules, gboolean admitted)
{
  HwSwitchRisk self = { stencil };

  bound_fall (&self.fall, stencil, rules, admitted);
  if (stencil->most_servers == 1)
    bound_rise (&self.rise, stencil, rules);
  return self;
}

/* The least of them, rounded up to a power of two. */
HW_KERNEL static double
least_bound (const HwRiskBounds *bounds, float behind, float services)
{
  int exponent = 0;
  double power;

#pragma GCC unroll 1
  for (int i = 0; i < HW_RISK_BOUNDS; i++)
    exponent = MIN (exponent, (int) (bounds->start[i] + bounds->per_behind[i] * behind
                                     + bounds->per_service[i] * services));
  memcpy (&power, &(guint64){ (guint64) (1023 + MAX (-1000, exponent)) << 52 }, sizeof power);
  return power;
}

/* The service that is under way may be all but over. */
double
hw_switch_risk_at (const HwSwitchRisk *self, int level, int n, int position)
{
  const HwStencil *stencil = self->stencil;

  if (level < stencil->highest && (level > stencil->lowest || stencil->most_servers > 1))
    return 1;
  return least_bound (level == stencil->highest ? &self->fall : &self->rise, (float) (n - position),
                      (float) MAX (0, position - 1 - stencil->most_servers));
}
