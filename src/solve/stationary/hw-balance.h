/* The steady state. An unlimited queue is cut off where less than a part in 10¹⁵ of its tail is
 * left, for each active level by itself. */

#pragma once

#include "numeric/hw-wide.h"
#include "result/hw-solution.h"
#include "solve/stationary/hw-lattice.h"

typedef struct
{
  HwLattice *lattice;
  HwWide *probabilities; /* of its states */
  HwAverages averages;   /* without mean_waiting, if customers may be sent back */
  double sd_n;
  HwMoments stay_moments[HW_MAX_LEVELS]; /* without deviations at HW_DETAIL_AVERAGES */
  gsize most_cells;                      /* see HwOccupancy */
  gboolean is_cut;                       /* the capacity of its lattice stands for none */
} HwBalance;

/* Fails if cancelled or too large. */
HwBalance *hw_balance_new (const HwModel *model, const HwRequest *request, HwJob *job,
                           GError **error);
void hw_balance_free (HwBalance *self);

/* P(N = @n, active level = @level); or only the part of that with a start-up running. */
double hw_balance_probability (const HwBalance *self, int level, int n, gboolean only_starting);

int hw_balance_quantile (const HwBalance *self, double share);

/* For each state, the flow into it by which stays at @level begin. The caller frees it. */
HwWide *hw_balance_inflow (const HwBalance *self, int level);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwBalance, hw_balance_free)
