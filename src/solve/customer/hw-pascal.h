/* The sweep of an even model, by additions alone. */

#pragma once

#include "solve/customer/hw-batch.h"
#include "solve/customer/hw-customer.h"

#define HW_PASCAL_ROW (4 * HW_BLOCK) /* doubles in the widest slice */

/* A model is even if it has two levels, and in each all phases have one rate. */
typedef struct
{
  const HwCustomer *customer;
  int upper, lower;
  int n_phases;
  double skipping; /* the probability of beginning a service in its second phase */
  double rates[2]; /* of a phase, by level */
  double *cells;   /* aligned, for u + l rows */
} HwPascal;

/* Who is followed, and how. */
typedef struct
{
  int in_cells; /* those who enter up to this position: 0, or beyond u, with room for l − 1 more */
  int in_lines; /* the later ones up to this, as if their level never changed */
} HwPascalPlan;

/* Adds them to the transforms of @result. */
typedef void HwPascalFunc (const HwPascal *self, HwPascalPlan plan, const HwFrequencies *at,
                           HwTransforms *result);

/* The same source, for each set of instructions. Only the last is there on every system. */
HwPascalFunc hw_pascal_sweep_avx512, hw_pascal_sweep_avx2, hw_pascal_sweep_baseline;

static inline HwPascalFunc *
hw_pascal_quickest (void)
{
#if HAVE_TARGET_CLONES
  if (HW_HAS_WIDE_VECTORS)
    return hw_pascal_sweep_avx512;
  if (HW_HAS_HALF_VECTORS && __builtin_cpu_supports ("fma"))
    return hw_pascal_sweep_avx2;
#endif
  return hw_pascal_sweep_baseline;
}
