#include "solve/sojourn/hw-customer.h"

HwCustomer
hw_customer (const HwStencil *stencil, HwRiskFunc risk, gconstpointer risk_data)
{
  HwCustomer self = { stencil, .risk = risk, risk_data };

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    self.entries[m] = g_new0 (double, (gsize) (hw_stencil_positions (stencil, m).last + 1)
                                          * (gsize) stencil->groups[m].n_planes);
  return self;
}

void
hw_customer_clear (HwCustomer *self)
{
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    g_free (self->entries[m]);
}
