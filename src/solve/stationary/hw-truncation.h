/* The stationary distribution, truncated to finitely many states, for the methods that need it
 * state by state: the tagged customer, first passages, and the start of a transient solution.
 *
 * The probabilities are the exact ones, and are not scaled up to make good what is cut off. A model
 * with a capacity loses nothing. */

#pragma once

#include "result/hw-solution.h"
#include "solve/stationary/hw-stationary.h"

typedef struct
{
  HwGenerator *generator; /* with the cut as its capacity */
  HwWide *probabilities;  /* of its states */
  HwAverages averages;    /* of the whole distribution */
  gboolean is_cut;        /* the model itself has no capacity */
  double mass_at_cut;     /* P(N ≥ the cut), which is the share of arrivals that it turns away */
} HwTruncation;

/* Cuts as far out as the tolerance of @request needs. If that asks about a customer who finds a
 * given number, the cut lies beyond it. Fails if cancelled or too large. */
HwTruncation *hw_stationary_truncate (const HwStationary *stationary, const HwRequest *request,
                                      HwJob *job, GError **error);

/* Solves @model first. */
HwTruncation *hw_truncation_new (const HwModel *model, const HwRequest *request, HwJob *job,
                                 GError **error);
void hw_truncation_free (HwTruncation *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTruncation, hw_truncation_free)
