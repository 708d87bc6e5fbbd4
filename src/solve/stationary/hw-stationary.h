/* The stationary distribution π of any model that is a Markov chain, and the averages over it.
 * Nothing is cut off: an unlimited queue has a matrix-geometric tail. Threads may share it. */

#pragma once

#include "base/hw-job.h"
#include "solve/stationary/hw-generator.h"

typedef struct HwTailCursor HwTailCursor;

typedef struct
{
  HwModel model;
  HwGenerator *generator;
  HwWide *probabilities; /* of its states */
  HwAverages averages;   /* without mean_waiting, if customers may be sent back */
  double sd_n;
  double tail_mass; /* P(N > the generator's last N) */

  HwTailCursor *cursor; /* private */
} HwStationary;

/* Fails if cancelled or too large. */
HwStationary *hw_stationary_new (const HwModel *model, HwJob *job, GError **error);
void hw_stationary_free (HwStationary *self);

/* π at the generator's last N, b. Without a capacity, π(b + j) is this times R^j, which
 * hw_matrix_geometric_advance() gives. The caller frees it. */
HwWide *hw_stationary_copy_boundary (const HwStationary *self);

/* P(N = @n, active level = @level), for any @n; or only the part of that with a start-up running.
 */
double hw_stationary_probability (const HwStationary *self, int level, int n,
                                  gboolean only_starting);

/* The least n with P(N ≤ n) ≥ @share, for 0 < @share < 1. */
int hw_stationary_quantile (const HwStationary *self, double share);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwStationary, hw_stationary_free)
