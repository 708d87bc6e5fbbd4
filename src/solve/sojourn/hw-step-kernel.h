/* The inner loop of uniformisation: one pass of hw-step-plan.h over rows of eight positions,
 *
 *   to(N, j) = stay · own(N, j) + arrive · own(N − 1, j)
 *              + inner · other(N, j) + advance · departing(N + 1, j + 1)
 *
 * and the probability that leaves the chain in it. The term in j + 1 is a row shifted by one lane.
 * The lane that is shifted in belongs to the next tile, and comes from the halo (hw-halo.h).
 *
 * The lumped chain uses the same loop without N: there a row is a tile, and nobody arrives. */

#pragma once

#include "solve/sojourn/hw-tile-store.h"

/* The probability that the tagged customer did these things in one step. */
typedef struct
{
  double departed;    /* left from an unsafe position */
  double reached;     /* moved up to the last server, and so into service */
  double became_safe; /* came into service at a safe position */
} HwOutflow;

typedef struct
{
  const HwPass *pass;
  int kind; /* see hw_step_plan_kind() */
  const HwTileStore *store;
  HwExtent rows;
  int odd; /* whether an odd number of steps has been taken */
  gboolean is_lumped;

  /* For each row, a block apart: the value to shift in. Except in the lumped chain, it is replaced
   * with the value that is shifted out. */
  double *halo;
} HwKernelArgs;

/* A row is @count vectors of the type @Vector. The indices that follow shift one by a lane. This is
 * a macro because C has no other way to write one loop for several types. */
#define HW_PASS_LOOP(Vector, count, ...)                                                           \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const ptrdiff_t lanes = HW_BLOCK / (count);                                                    \
    const Vector arrive = HW_SPREAD (Vector, args->pass->arrive),                                  \
                 inner = HW_SPREAD (Vector, args->pass->inner);                                    \
    Vector below[count], totals[count], above[(count) + 1] = { { 0 } };                            \
    Vector stay[count], advance[count];                                                            \
    for (ptrdiff_t i = 0; i < (count); i++)                                                        \
      {                                                                                            \
        below[i] = *(const Vector *) (own + i * lanes - HW_BLOCK);                                 \
        stay[i] = *(const Vector *) (staying + i * lanes);                                         \
        advance[i] = *(const Vector *) (weights->advance + i * lanes);                             \
        totals[i] = (Vector){ 0 };                                                                 \
      }                                                                                            \
    _Pragma ("GCC unroll 2") for (ptrdiff_t at = 0; at < end; at += HW_BLOCK)                      \
    {                                                                                              \
      for (ptrdiff_t i = 0; i < (count) && departs; i++)                                           \
        totals[i] += above[i] = *(const Vector *) (departing + at + i * lanes);                    \
      if (departs)                                                                                 \
        above[count] = HW_SPREAD (Vector, halo[at]);                                               \
      if (departs && !is_lumped)                                                                   \
        halo[at] = above[0][0];                                                                    \
      for (ptrdiff_t i = 0; i < (count); i++)                                                      \
        {                                                                                          \
          const Vector old = *(const Vector *) (own + at + i * lanes);                             \
          Vector sum = HW_DENORMAL_GUARD + stay[i] * old;                                          \
          if (!is_lumped)                                                                          \
            sum += arrive * below[i];                                                              \
          if (has_inner)                                                                           \
            sum += inner * *(const Vector *) (other + at + i * lanes);                             \
          if (departs)                                                                             \
            sum += advance[i] * __builtin_shufflevector (above[i], above[i + 1], __VA_ARGS__);     \
          *(Vector *) (to + at + i * lanes) = sum;                                                 \
          below[i] = old;                                                                          \
        }                                                                                          \
    }                                                                                              \
    for (ptrdiff_t i = 0; i < (count); i++)                                                        \
      *(Vector *) (sums + i * lanes) = totals[i];                                                  \
  }                                                                                                \
  G_STMT_END

/* With @has_inner and @departs constants, the loop is compiled without the terms that it lacks. */
G_ALWAYS_INLINE static inline void
hw_kernel_run_with (const HwKernelArgs *args, gboolean has_inner, gboolean departs, double *sums)
{
  const HwOperands buffers = args->pass->operands[args->odd];
  const gboolean is_lumped = args->is_lumped;
  const int first = args->rows.first;
  const ptrdiff_t end = (ptrdiff_t) (args->rows.last + 1 - first) * HW_BLOCK;
  const HwLaneWeights *weights = &args->pass->weights[args->kind];
  const double *staying = is_lumped ? weights->stay_lumped : weights->stay;
  const double *own = hw_tile_store_at (args->store, buffers.own, first);
  const double *other = hw_tile_store_at (args->store, buffers.other, first);
  const double *departing = hw_tile_store_at (args->store, buffers.departing, first + !is_lumped);
  double *to = hw_tile_store_at (args->store, buffers.to, first), *halo = args->halo;

  if (HW_HAS_WIDE_VECTORS)
    HW_PASS_LOOP (HwBlock, 1, 1, 2, 3, 4, 5, 6, 7, 8);
  else if (HW_HAS_HALF_VECTORS)
    HW_PASS_LOOP (HwHalfBlock, 2, 1, 2, 3, 4);
  else
    HW_PASS_LOOP (HwQuarterBlock, 4, 1, 2);
}

/* Takes the pass. Sets @sums to Σ departing(N + 1, j) over its rows, for each position j. */
G_ALWAYS_INLINE static inline void
hw_kernel_run (const HwKernelArgs *args, double *sums)
{
  if (args->pass->serve == 0)
    hw_kernel_run_with (args, TRUE, FALSE, sums);
  else if (args->pass->inner == 0)
    hw_kernel_run_with (args, FALSE, TRUE, sums);
  else
    hw_kernel_run_with (args, TRUE, TRUE, sums);
}

/* A pass takes all c servers for busy, and lets nobody behind the customer leave. For positions
 * j ≤ c, this adds what it left out, with μ for one server's probability of finishing:
 *
 *   to(N, j) += μ · (max (0, c − N) · own(N, j) + (min (c, N + 1) − j) · own(N + 1, j))
 */
G_ALWAYS_INLINE static inline void
hw_kernel_add_overtaking (const HwKernelArgs *args, int first_position)
{
  const HwPass *pass = args->pass;
  const HwOperands buffers = pass->operands[args->odd];
  const double *old = hw_tile_store_at (args->store, buffers.own, args->rows.first);
  double *row = hw_tile_store_at (args->store, buffers.to, args->rows.first);
  double positions[HW_BLOCK], overtaking[HW_BLOCK];

  for (int i = 0; i < HW_BLOCK; i++)
    {
      positions[i] = first_position + i;
      overtaking[i] = pass->weights[args->kind].leave[i] * (pass->servers - positions[i]);
    }
  for (int n = args->rows.first; n <= args->rows.last; n++, row += HW_BLOCK, old += HW_BLOCK)
    {
      const double *restrict own = old, *restrict mu = pass->weights[args->kind].leave;
      double *restrict to = row;
      const double idle = pass->servers - n;

      if (idle > 0)
        HW_FOR_LANES (i, HW_BLOCK)
          to[i] += mu[i] * (idle * own[i] + (n + 1 - positions[i]) * own[HW_BLOCK + i]);
      else
        HW_FOR_LANES (i, HW_BLOCK)
          to[i] += overtaking[i] * own[HW_BLOCK + i];
    }
}

/* Adds what the departures of a @pass did in a @tile, from the @sums of hw_kernel_run(). Whoever
 * moves up from the first position that has a state, unless that is 1, becomes safe. */
G_ALWAYS_INLINE static inline void
hw_outflow_add (HwOutflow *flow, const HwStepPlan *plan, const HwPass *pass, int tile,
                const double *sums)
{
  if (tile >= plan->n_near_head || pass->serve == 0)
    return;

  const int first = hw_tile_start (plan->chain, tile), first_waiting = pass->servers + 1 - first;

  if (first_waiting >= 0 && first_waiting < HW_BLOCK)
    flow->reached += pass->serve * sums[first_waiting];
  if (tile < plan->n_overtaken)
    flow->departed += hw_row_dot (sums, pass->weights[tile].leave);
  else if (first == 1)
    flow->departed += pass->serve * sums[0];
  if (tile == 0 && first > 1)
    flow->became_safe += pass->serve * MIN (first - 1, pass->servers) / pass->servers * sums[0];
}
