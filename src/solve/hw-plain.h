/* The engine for the plain model under control: one exponential server, whose rate changes at once
 * (Rao, 2021). At each level N is then a birth–death process, so the stationary distribution and
 * the stays take O(u). This file only joins those methods, of stationary/, to those for the sojourn
 * time, of sojourn/. */

#pragma once

#include "result/hw-solution.h"

/* It knows only of a customer who arrives in the steady state, and needs room for a threshold. */
static inline gboolean
hw_plain_accepts (const HwModel *model, const HwRequest *request)
{
  return !request->is_conditional && model->pool.capacity != 1;
}

/* Fails only if cancelled. Where the distributions are out of reach, it still gives moments. */
HwSolution *hw_plain_solve (const HwModel *model, const HwRequest *request, HwJob *job,
                            GError **error);
