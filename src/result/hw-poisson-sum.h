/* The points of a Poisson mixture, from its tables. */

#pragma once

#include "result/hw-distribution.h"

typedef enum
{
  HW_LEAVING, /* P(K = k + 1) */
  HW_DONE,    /* P(K ≤ k) */
  HW_LEFT,    /* P(K > k) */
  HW_N_SERIES,
} HwSeries;

typedef struct
{
  HwDistribution parent;
  double rate;
  double done, rest, decay;    /* after the tables, the series continue geometrically */
  gint64 n_steps;              /* in whole blocks */
  double *series[HW_N_SERIES]; /* aligned */
  double *growth;              /* see hw_poisson_tabulate_growth() */
  double memory[];
} HwMixture;

/* 1 / ((k + 1) … (k + 8)), for each k below @count. */
void hw_poisson_tabulate_growth (double *growth, int count);

/* The evaluate() and evaluate_slope() of an HwMixture. */
void hw_poisson_sum (const HwDistribution *mixture, HwPoint *points, gsize n_points);
double hw_poisson_sum_one (const HwDistribution *mixture, HwPoint *point);
