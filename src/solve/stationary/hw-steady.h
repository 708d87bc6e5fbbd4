/* The steady state: the probability of each N at each level. */

#pragma once

#include "model/hw-averages.h"

typedef struct
{
  HwModel model;
  HwAverages averages;
  double sd_n;
  double from_below[HW_MAX_LEVELS];   /* the share of stays that begin with an upward switch */
  double *probability[HW_MAX_LEVELS]; /* from the level's floor to its ceiling */
} HwSteady;

HwSteady *hw_steady_new (const HwModel *model);
void hw_steady_free (HwSteady *steady);

/* P(N = @n, level = @level), for any @n. */
double hw_steady_probability (const HwSteady *steady, int level, int n);

/* P(N = @n) */
double hw_steady_total (const HwSteady *steady, int n);

/* The probability that an admitted customer starts in @position (1 is in service), with the server
 * at @level once it has reacted to that arrival. */
double hw_steady_entry (const HwSteady *steady, int level, int position);

/* The last position that needs to be told apart. Without a capacity, entry probabilities fall by
 * the factor ρ from here on. */
int hw_steady_last_position (const HwSteady *steady);

/* The least n with P(N ≤ n) ≥ @share, for 0 < @share < 1. */
int hw_steady_quantile (const HwSteady *steady, double share);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSteady, hw_steady_free)
