/* The sweep of an even model, by additions alone. */

#pragma once

#include "solve/sojourn/hw-batch.h"
#include "solve/sojourn/hw-customer.h"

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
typedef void HwPascalFunc (const HwPascal *self, HwPascalPlan plan, const HwBatch *s,
                           HwTransforms *result);

/* One source is compiled for each set of instructions, and for each kind of batch. */
typedef struct
{
  HwPascalFunc *for_complex, *for_real;
} HwPascalSweeps;

HwPascalFunc hw_pascal_complex_baseline, hw_pascal_real_baseline;
HwPascalFunc hw_pascal_complex_avx2, hw_pascal_real_avx2;
HwPascalFunc hw_pascal_complex_avx512, hw_pascal_real_avx512;
