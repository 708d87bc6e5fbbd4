/* The exact averages of all policies of a two-level model, far quicker than by solving each. They
 * come in lines, which share either u or l. */

#pragma once

#include "base/hw-job.h"
#include "model/hw-policy.h"

typedef struct HwPricer HwPricer;

/* hw_solve_probe() must pass for u = @max_upper, which is below any capacity. Fails if cancelled
 * or too large. */
HwPricer *hw_pricer_new (const HwModel *model, int max_upper, HwJob *job, GError **error);
void hw_pricer_free (HwPricer *self);

/* Calls @func for each policy of a @line, from 0 to max_upper. Any thread may. */
void hw_pricer_run (const HwPricer *self, int line, HwPolicyFunc func, gpointer data);
