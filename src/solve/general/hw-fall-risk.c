/* For y < 1, V = C(j) · y^b · φ^(services ahead) never grows in the mean, if φ is E(y^arrivals)
 * in the quickest service, and C makes up for those behind who leave first. Scaled to be at least 1
 * wherever the level falls, it bounds the risk (Doob). Several y are tried. */

#include "solve/general/hw-fall-risk.h"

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

HwFallRisk
hw_fall_risk (const HwStencil *stencil, const HwRules *rules, gboolean admitted)
{
  static const double steps[HW_FALL_BOUNDS] = { 0.01, 0.08, 0.2, 0.35, 0.55, 0.8 };
  const HwModel *model = &rules->model;
  const HwGroup *top = &stencil->groups[stencil->highest];
  const int most_at_fall = top->floor - 1 - MIN (stencil->first_unsafe, top->fewest_servers + 1);
  HwFallRisk self = { .most_servers = stencil->most_servers };
  double per_service = admitted ? INFINITY : 0, per_server = per_service;

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      per_service = MIN (per_service, model->rho[m]);
      per_server = MIN (per_server, model->rho[m] * model->servers[m]);
    }

  const double least = least_base (stencil, per_server);

  for (int i = 0; i < HW_FALL_BOUNDS; i++)
    {
      const double y = least + (1 - least) * steps[i];

      self.per_behind[i] = log2 (y);
      self.per_service[i] =
          log2 (MAX (y, hw_phases_transform (&rules->work, per_service * (1 - y))));
      self.start[i] = in_service (stencil, per_server, y) - most_at_fall * log2 (y);
    }
  return self;
}

/* The service that is under way may be all but over. */
double
hw_fall_risk_at (const HwFallRisk *self, int behind, int position)
{
  const int services = MAX (0, position - 1 - self->most_servers);
  double exponent = 0;

  for (int i = 0; i < HW_FALL_BOUNDS; i++)
    {
      const double bound =
          self->start[i] + self->per_behind[i] * behind + self->per_service[i] * services;

      exponent = MIN (exponent, bound);
    }
  return ldexp (1, (int) exponent);
}
