#include "solve/sojourn/hw-far.h"

#include "numeric/hw-wide.h"

#define NEGLIGIBLE 1e-16

/* They have some @services ahead before their wait ends, whose steps are negative binomial; and
 * then a geometric number more. */
static void
add_customers (HwSteps *sojourn, HwSteps *waiting, double mass, int services, double rho)
{
  const double serve = 1 / (rho * sojourn->rate), decay = (1 - rho) * serve;
  const guint length =
      MAX (sojourn->leaving->len, (guint) (hw_poisson_reach (services + 1) / serve));
  double *sojourns = (double *) (gpointer) g_array_set_size (sojourn->leaving, length)->data;
  double *waits = (double *) (gpointer) g_array_set_size (waiting->leaving, length)->data;
  HwWide served = hw_wide (mass);
  double waiting_still = 0, in_service = 0;

  for (int i = 0; i < services; i++)
    served = hw_wide_times (served, serve);
  for (guint k = (guint) services; k < length; k++)
    {
      waiting_still = hw_wide_value (served) + (1 - decay) * waiting_still;
      waits[k] += decay * waiting_still;
      sojourns[k] += serve * in_service;
      in_service = decay * waiting_still + (1 - serve) * in_service;
      served = hw_wide_times (served, (1 - serve) * k / (k + 1.0 - services));
    }
  waiting->rest = (1 - decay) * waiting_still;
  sojourn->rest = waiting->rest + in_service;
  sojourn->decay = waiting->decay = decay;
}

void
hw_far_add (const HwCustomer *customer, HwSteps *sojourn, HwSteps *waiting)
{
  const HwStencil *stencil = customer->stencil;
  const int last = stencil->last_position, behind = stencil->groups[stencil->highest].final_row;
  const double rho = stencil->ratio;
  const double mass =
      *hw_customer_entries (customer, stencil->highest, last) * pow (rho, behind) / (1 - rho);

  if (rho > 0 && mass >= NEGLIGIBLE)
    add_customers (sojourn, waiting, mass, behind + last - 2, rho);
}
