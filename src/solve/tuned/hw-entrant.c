#include "solve/tuned/hw-entrant.h"

static double
risk_at (gconstpointer risks, int level, int n, int position)
{
  return hw_risks_at ((const HwRisks *) risks + level, n, position);
}

HwEntrant *
hw_entrant_new (const HwSteady *steady)
{
  const HwRules rules = hw_rules (&steady->model);
  HwEntrant *self = g_new (HwEntrant, 1);

  self->stencil = hw_stencil_new (&rules, (HwStencilRequest){ .first_unsafe = 1 });
  self->customer = hw_customer (self->stencil, risk_at, self->risks);
  for (int m = 0; m <= self->stencil->highest; m++)
    {
      const HwExtent positions = hw_stencil_positions (self->stencil, m);

      hw_risks_init (&self->risks[m], &steady->model, m, positions.last);
      for (int j = positions.first; j <= positions.last; j++)
        *hw_customer_entries (&self->customer, m, j) = hw_steady_entry (steady, m, j);
    }
  return self;
}

void
hw_entrant_free (HwEntrant *self)
{
  for (int m = 0; m <= self->stencil->highest; m++)
    hw_risks_clear (&self->risks[m]);
  hw_customer_clear (&self->customer);
  hw_stencil_free (self->stencil);
  g_free (self);
}
