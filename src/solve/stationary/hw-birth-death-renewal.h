/* The averages of every two-level policy of the plain model, by the renewal–reward theorem, in
 * constant time each. */

#pragma once

#include "model/hw-policy.h"

typedef struct HwBirthDeathRenewal HwBirthDeathRenewal;

/* @model has two levels; its thresholds are ignored. @max_upper is below any capacity. */
HwBirthDeathRenewal *hw_birth_death_renewal_new (const HwModel *model, int max_upper);
void hw_birth_death_renewal_free (HwBirthDeathRenewal *self);

/* Calls @func for l = @upper + 1, …, 1. */
void hw_birth_death_renewal_for_each (const HwBirthDeathRenewal *self, int upper, HwPolicyFunc func,
                                      gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwBirthDeathRenewal, hw_birth_death_renewal_free)
