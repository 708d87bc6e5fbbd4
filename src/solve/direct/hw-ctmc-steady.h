/* The stationary distribution of the queue's chain, by GTH. An unlimited queue is truncated. */

#pragma once

#include "solve/direct/hw-ctmc.h"

/* What may be left out of a tail, as a share of the tolerance. Moments weigh it by the square of
 * its distance, which can be a hundred means. */
#define HW_TAIL_SHARE 1e-4

typedef struct
{
  HwRules rules; /* with the truncation as a capacity */
  HwCtmc *queue;
  HwWide *pi;
} HwCtmcSteady;

/* Fails if cancelled, or with HW_ERROR_TOO_LARGE. */
HwCtmcSteady *hw_ctmc_steady_new (const HwModel *model, const HwRequest *request, HwJob *job,
                                  GError **error);
void hw_ctmc_steady_free (HwCtmcSteady *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwCtmcSteady, hw_ctmc_steady_free)
