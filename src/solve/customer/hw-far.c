#include "solve/customer/hw-far.h"

#include "base/hw-wide.h"

#define NEGLIGIBLE 1e-16

/* The steps of the @services are negative binomial. */
static void
add_customers (HwSteps *steps, double mass, int services, double rho)
{
  const double serve = 1 / (rho * steps->rate), decay = (1 - rho) * serve;
  HwWide served = hw_wide (mass);

  g_array_set_size (steps->leaving,
                    MAX (steps->leaving->len, (guint) (hw_poisson_reach (services) / serve)));
  for (int i = 0; i < services; i++)
    served = hw_wide_times (served, serve);

  double holding = 0;

  for (guint k = (guint) services; k < steps->leaving->len; k++)
    {
      holding = hw_wide_value (served) + (1 - decay) * holding;
      g_array_index (steps->leaving, double, k) += decay * holding;
      served = hw_wide_times (served, (1 - serve) * k / (k + 1.0 - services));
    }
  steps->rest = (1 - decay) * holding;
  steps->decay = decay;
}

void
hw_far_add (const HwCustomer *customer, HwSteps *sojourn, HwSteps *waiting)
{
  const HwStencil *stencil = customer->stencil;
  const int last = stencil->last_position, behind = stencil->groups[stencil->highest].final_row;
  const double rho = stencil->ratio;
  const double mass =
      *hw_customer_entries (customer, stencil->highest, last) * pow (rho, behind) / (1 - rho);

  if (rho == 0 || mass < NEGLIGIBLE)
    return;
  add_customers (sojourn, mass, behind + last - 1, rho);
  add_customers (waiting, mass, behind + last - 2, rho);
}
