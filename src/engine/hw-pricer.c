#include "engine/hw-pricer.h"

#include "solve/stationary/hw-cycle.h"
#include "solve/stationary/hw-renewal.h"

/* It has one of them. */
struct HwPricer
{
  HwCycles *tuned;
  HwRenewal *general;
};

HwPricer *
hw_pricer_new (const HwModel *model, int max_upper, HwJob *job, GError **error)
{
  HwPricer self = { NULL, NULL };

  if (hw_model_is_plain (model))
    self.tuned = hw_cycles_new (model, max_upper);
  else if ((self.general = hw_renewal_new (model, max_upper, job, error)) == NULL)
    return NULL;
  return g_memdup2 (&self, sizeof self);
}

void
hw_pricer_free (HwPricer *self)
{
  g_clear_pointer (&self->tuned, hw_cycles_free);
  g_clear_pointer (&self->general, hw_renewal_free);
  g_free (self);
}

void
hw_pricer_run (const HwPricer *self, int line, HwPolicyFunc func, gpointer data)
{
  if (self->general != NULL)
    hw_renewal_for_each (self->general, line + 1, func, data);
  else if (line > 0)
    hw_cycles_for_each (self->tuned, line, func, data);
}
