/* The inner loop: one pass over rows of eight positions. */

#pragma once

#include "solve/customer/hw-sheet.h"

/* The mass that did these things in one step. */
typedef struct
{
  double departed; /* ended its service */
  double reached;  /* moved up to the last server of its plane */
  double absorbed; /* came into service at a safe position */
} HwFlow;

typedef struct
{
  const HwPass *pass;
  const HwWeights *weights;
  const HwSheet *sheet;
  HwExtent rows;
  int odd;
  gboolean is_line; /* its rows are strips, and nobody arrives */

  /* For each row, the position after the last lane of what departs; they lie a row apart. Except
   * in a line, each is replaced with the first lane. */
  double *feed;
} HwWalk;

/* A row is @count vectors. Shifting it by one lane, with the indices that follow, is a departure.
 */
#define HW_WALK(Vector, count, ...)                                                                \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const ptrdiff_t lanes = HW_BLOCK / (count);                                                    \
    const Vector arrive = HW_SPREAD (Vector, walk->pass->arrive),                                  \
                 inner = HW_SPREAD (Vector, walk->pass->inner);                                    \
    Vector below[count], held[count], ahead[(count) + 1] = { { 0 } }, stay[count], advance[count]; \
    for (ptrdiff_t i = 0; i < (count); i++)                                                        \
      {                                                                                            \
        below[i] = *(const Vector *) (own + i * lanes - HW_BLOCK);                                 \
        stay[i] = *(const Vector *) (staying + i * lanes);                                         \
        advance[i] = *(const Vector *) (weights->advance + i * lanes);                             \
        held[i] = (Vector){ 0 };                                                                   \
      }                                                                                            \
    _Pragma ("GCC unroll 2") for (ptrdiff_t at = 0; at < end; at += HW_BLOCK)                      \
    {                                                                                              \
      for (ptrdiff_t i = 0; i < (count) && departs; i++)                                           \
        held[i] += ahead[i] = *(const Vector *) (departing + at + i * lanes);                      \
      if (departs)                                                                                 \
        ahead[count] = HW_SPREAD (Vector, feed[at]);                                               \
      if (departs && !is_line)                                                                     \
        feed[at] = ahead[0][0];                                                                    \
      for (ptrdiff_t i = 0; i < (count); i++)                                                      \
        {                                                                                          \
          const Vector old = *(const Vector *) (own + at + i * lanes);                             \
          Vector sum = HW_DENORMAL_GUARD + stay[i] * old;                                          \
          if (!is_line)                                                                            \
            sum += arrive * below[i];                                                              \
          if (has_inner)                                                                           \
            sum += inner * *(const Vector *) (earlier + at + i * lanes);                           \
          if (departs)                                                                             \
            sum += advance[i] * __builtin_shufflevector (ahead[i], ahead[i + 1], __VA_ARGS__);     \
          *(Vector *) (to + at + i * lanes) = sum;                                                 \
          below[i] = old;                                                                          \
        }                                                                                          \
    }                                                                                              \
    for (ptrdiff_t i = 0; i < (count); i++)                                                        \
      *(Vector *) (sums + i * lanes) = held[i];                                                    \
  }                                                                                                \
  G_STMT_END

G_ALWAYS_INLINE static inline void
hw_walk_with (const HwWalk *walk, gboolean has_inner, gboolean departs, double *sums)
{
  const HwOperands buffers = walk->pass->at[walk->odd];
  const gboolean is_line = walk->is_line;
  const int first = walk->rows.first;
  const ptrdiff_t end = (ptrdiff_t) (walk->rows.last + 1 - first) * HW_BLOCK;
  const HwWeights *weights = walk->weights;
  const double *staying = is_line ? weights->stay_in_line : weights->stay;
  const double *own = hw_sheet_at (walk->sheet, buffers.own, first);
  const double *earlier = hw_sheet_at (walk->sheet, buffers.inner, first);
  const double *departing = hw_sheet_at (walk->sheet, buffers.departing, first + !is_line);
  double *to = hw_sheet_at (walk->sheet, buffers.to, first), *feed = walk->feed;

  if (HW_HAS_WIDE_VECTORS)
    HW_WALK (HwBlock, 1, 1, 2, 3, 4, 5, 6, 7, 8);
  else if (HW_HAS_HALF_VECTORS)
    HW_WALK (HwHalfBlock, 2, 1, 2, 3, 4);
  else
    HW_WALK (HwQuarterBlock, 4, 1, 2);
}

/* Sets @sums to those of the rows from which it departs, by lane. */
G_ALWAYS_INLINE static inline void
hw_walk (const HwWalk *walk, double *sums)
{
  if (walk->pass->serve == 0)
    hw_walk_with (walk, TRUE, FALSE, sums);
  else if (walk->pass->inner == 0)
    hw_walk_with (walk, FALSE, TRUE, sums);
  else
    hw_walk_with (walk, TRUE, TRUE, sums);
}

/* A pass has all servers busy, and lets none behind the customer leave. This adds the rest. */
G_ALWAYS_INLINE static inline void
hw_walk_overtake (const HwWalk *walk, int first_position)
{
  const HwPass *pass = walk->pass;
  const double *old = hw_sheet_at (walk->sheet, pass->at[walk->odd].own, walk->rows.first);
  double *row = hw_sheet_at (walk->sheet, pass->at[walk->odd].to, walk->rows.first);
  double positions[HW_BLOCK], behind[HW_BLOCK];

  for (int i = 0; i < HW_BLOCK; i++)
    {
      positions[i] = first_position + i;
      behind[i] = walk->weights->leave[i] * (pass->servers - positions[i]);
    }
  for (int n = walk->rows.first; n <= walk->rows.last; n++, row += HW_BLOCK, old += HW_BLOCK)
    {
      const double *restrict from = old, *restrict each = walk->weights->leave;
      double *restrict to = row;
      const double idle = pass->servers - n;

      if (idle > 0)
        HW_FOR_LANES (i, HW_BLOCK)
          to[i] += each[i] * (idle * from[i] + (n + 1 - positions[i]) * from[HW_BLOCK + i]);
      else
        HW_FOR_LANES (i, HW_BLOCK)
          to[i] += behind[i] * from[HW_BLOCK + i];
    }
}

/* Adds what the departures of a @pass do to the mass that is @held in a @strip. */
G_ALWAYS_INLINE static inline void
hw_flow_add (HwFlow *flow, const HwSchedule *schedule, const HwPass *pass, int strip,
             const double *held)
{
  const HwStencil *stencil = schedule->stencil;
  const int first = hw_stencil_first_of (stencil, strip), next = pass->servers + 1 - first;

  if (next >= 0 && next < HW_BLOCK)
    flow->reached += pass->serve * held[next];
  if (strip < schedule->n_serving)
    flow->departed += hw_row_weigh (held, pass->weights[strip].leave);
  else if (first == 1)
    flow->departed += pass->serve * held[0];
  if (strip == 0 && first > 1)
    flow->absorbed += pass->serve * MIN (first - 1, pass->servers) / pass->servers * held[0];
}
