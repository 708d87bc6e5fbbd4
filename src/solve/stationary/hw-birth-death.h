/* The stationary distribution of the plain model, in which each level is a birth–death process. */

#pragma once

#include "model/hw-averages.h"
#include "numeric/hw-wide.h"

typedef struct
{
  HwModel model;
  HwAverages averages;
  double sd_n;
  double from_below[HW_MAX_LEVELS];   /* the share of a level's entries that are upward switches */
  double *probability[HW_MAX_LEVELS]; /* from the level's floor to its ceiling */
} HwBirthDeath;

HwBirthDeath *hw_birth_death_new (const HwModel *model);
void hw_birth_death_free (HwBirthDeath *self);

/* P(N = @n, level = @level), for any @n. */
double hw_birth_death_probability (const HwBirthDeath *self, int level, int n);

/* The probability that an admitted customer starts in @position (1 is in service), with the server
 * at @level once it has reacted to that arrival. */
double hw_birth_death_entry (const HwBirthDeath *self, int level, int position);

/* The last position that needs to be told apart. Without a capacity, entry probabilities fall by
 * the factor ρ from here on. */
int hw_birth_death_last_position (const HwBirthDeath *self);

/* The least n with P(N ≤ n) ≥ @share, for 0 < @share < 1. */
int hw_birth_death_quantile (const HwBirthDeath *self, double share);

/* One level by itself, with the generator T and time in units of 1/λ. A vector has an entry for
 * each N from its floor to its ceiling, which is so many. */
int hw_birth_death_width (const HwModel *model, int level);

/* A new vector α, with these weights where a switch from below and one from above lead. */
HwWide *hw_birth_death_initial (const HwModel *model, int level, double from_below,
                                double from_above);

/* Replaces α by α · (−T)⁻¹, the expected time at each N before the level is left. At an open level,
 * time above the ceiling is left out. */
void hw_birth_death_solve (const HwModel *model, int level, HwWide *vector);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwBirthDeath, hw_birth_death_free)
