#include "solve/tuned/hw-far.h"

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
      holding += hw_wide_value (served);
      g_array_index (steps->leaving, double, k) += decay * holding;
      holding -= decay * holding;
      served = hw_wide_times (served, (1 - serve) * k / (k + 1.0 - services));
    }
  steps->rest = holding;
  steps->decay = decay;
}

void
hw_far_add (const HwSteady *steady, HwSteps *sojourn, HwSteps *waiting)
{
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model), last = hw_steady_last_position (steady);
  const int behind = model->lower[top - 1] - 1;
  const double rho = model->rho[top];
  const double mass =
      model->capacity > 0 ? 0 : hw_steady_entry (steady, top, last) * pow (rho, behind) / (1 - rho);

  if (mass < NEGLIGIBLE)
    return;
  add_customers (sojourn, mass, behind + last - 1, rho);
  add_customers (waiting, mass, behind + last - 2, rho);
}
