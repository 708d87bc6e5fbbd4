/* A quicker sweep for the commonest models; see hw-pascal.h. */

#pragma once

#include "solve/sojourn/hw-fading.h"
#include "solve/sojourn/hw-pascal.h"

typedef struct HwEven HwEven;

/* Those that this processor can run, from the quickest on. Sets their @count. */
const HwPascalSweeps *hw_even_sweeps (int *count);

/* NULL if the model is not even. It borrows @customer. */
HwEven *hw_even_new (const HwCustomer *customer, HwPascalSweeps sweeps);
void hw_even_free (HwEven *self);

/* As hw_sweeper_sweep(), given the @fading @at these frequencies. Returns FALSE, with no result,
 * where it would be slower or less exact. */
gboolean hw_even_sweep (HwEven *self, const HwFading *fading, const HwFrequencies *at,
                        HwTransforms *result);
