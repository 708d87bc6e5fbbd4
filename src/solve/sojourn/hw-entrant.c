#include "solve/sojourn/hw-entrant.h"

static void
find_risks (HwEntrant *self)
{
  for (int m = 0; m <= self->stencil->highest; m++)
    hw_risks_init (&self->risks[m], self->model, m, hw_stencil_positions (self->stencil, m).last);
  g_once_init_leave (&self->has_risks, TRUE);
}

static double
risk_at (gconstpointer entrant, int level, int n, int position)
{
  HwEntrant *self = (HwEntrant *) entrant;

  if (g_once_init_enter (&self->has_risks))
    find_risks (self);
  return hw_risks_at (&self->risks[level], n, position);
}

HwEntrant *
hw_entrant_new (const HwSteady *steady)
{
  const HwRules rules = hw_rules (&steady->model);
  HwEntrant *self = g_new0 (HwEntrant, 1);

  self->stencil = hw_stencil_new (&rules, (HwStencilRequest){ .first_unsafe = 1 });
  self->customer = hw_customer (self->stencil, risk_at, self);
  self->model = &steady->model;
  for (int m = 0; m <= self->stencil->highest; m++)
    {
      const HwExtent positions = hw_stencil_positions (self->stencil, m);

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
