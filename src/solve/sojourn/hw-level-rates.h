/* The transition rates within one requested level, in units of λ.
 *
 * Between its thresholds a level is a quasi-birth–death process (Neuts, 1981). Its phase is the
 * active level, the phase of the start-up and that of the work, as hw-rules.h numbers them. With
 * all servers busy, the forward equation of phase p is the same for every N:
 *
 *   x′(N, p) = x(N − 1, p) − (1 + inner + departure) · x(N, p)
 *              + Σ weight · x(N + departs, from)          over the terms of p
 *
 * So a solver may apply it for one N past either end of the level, and then move what has crossed
 * there to the neighbouring level. */

#pragma once

#include "model/hw-rules.h"
#include "numeric/hw-extent.h"
#include "numeric/hw-simd.h"

#define HW_MAX_TERMS 4

/* A transition into a phase, other than by an arrival. */
typedef struct
{
  int from;         /* a phase of the same level */
  gboolean departs; /* a service ends, so it comes from N + 1 */
  double weight;    /* its rate, with all servers busy */
} HwTerm;

/* The phases in which the neighbouring level is entered when a threshold is crossed, with their
 * probabilities. There are two if a start-up can begin in two ways. */
typedef struct
{
  int count;
  int phases[2];
  double shares[2];
} HwCrossing;

typedef enum
{
  HW_END_FLOOR,
  HW_END_CEILING,
} HwEnd;

typedef struct
{
  int servers;
  double inner;               /* the rate of leaving it without a change of N */
  double departure;           /* that by a departure */
  double working;             /* that at which its phase of the work ends */
  gboolean follows_departure; /* only in such a phase can N fall below the floor */
  int n_terms;
  HwTerm terms[HW_MAX_TERMS];
  HwCrossing crossings[2]; /* past each HwEnd */
} HwPhaseRates;

typedef struct
{
  int floor, ceiling; /* of N */
  int fewest_servers, most_servers;
  int n_phases;
  HwPhaseRates *phases;
} HwLevelRates;

/* The caller frees its array of phases. */
void hw_level_rates_init (HwLevelRates *self, const HwRules *rules, int level);
