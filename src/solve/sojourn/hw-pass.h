/* The inner loop: one pass over rows of eight positions. */

#pragma once

#include "solve/sojourn/hw-sheet.h"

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
  int kind; /* of its strips */
  const HwSheet *sheet;
  HwExtent rows;
  int odd;
  gboolean is_line; /* its rows are strips, and nobody arrives */

  /* For each row, the position after the last lane of what departs; they lie a row apart. Except
   * in a line, each is replaced with the first lane. */
  double *feed;
  ptrdiff_t feed_stride; /* to that of the next pass */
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
  const HwWeights *weights = &walk->pass->weights[walk->kind];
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

/* The same for a pass and the @count that are joined to it, with each row read once. */
G_ALWAYS_INLINE static inline void
hw_walk_joined (const HwWalk *walk, int count, double *sums)
{
  const HwPass *pass = walk->pass;
  const gboolean is_line = walk->is_line;
  const int first = walk->rows.first;
  const ptrdiff_t end = (ptrdiff_t) (walk->rows.last + 1 - first) * HW_BLOCK;
  const HwBlock arrive = HW_SPREAD (HwBlock, is_line ? 0 : pass->arrive),
                inner = HW_SPREAD (HwBlock, pass->inner),
                last_inner = HW_SPREAD (HwBlock, pass[count].inner);
  const double *earlier = hw_sheet_at (walk->sheet, pass[count].at[walk->odd].inner, first);
  double *to = hw_sheet_at (walk->sheet, pass->at[walk->odd].to, first);
  double *own[HW_MOST_JOINED + 1], *feeds[HW_MOST_JOINED + 1];
  HwBlock arrived[HW_MOST_JOINED + 1], old[HW_MOST_JOINED + 1], stay[2], advance[2], held[2];

  for (int i = 0; i < 2; i++)
    {
      const HwWeights *weights = &pass[i].weights[walk->kind];

      stay[i] = *(const HwBlock *) (is_line ? weights->stay_in_line : weights->stay);
      advance[i] = *(const HwBlock *) weights->advance;
      held[i] = (HwBlock){ 0 };
    }
  for (int i = 0; i <= count; i++)
    {
      own[i] = i < 2 ? hw_sheet_at (walk->sheet, pass[i].at[walk->odd].own, first)
                     : own[i - 1] - walk->sheet->stride;
      feeds[i] = walk->feed + i * walk->feed_stride;
      arrived[i] = HW_DENORMAL_GUARD + arrive * *(const HwBlock *) (own[i] - HW_BLOCK);
      old[i] = *(const HwBlock *) own[i];
    }
#pragma GCC unroll 2
  for (ptrdiff_t at = 0; at < end; at += HW_BLOCK)
    for (int i = 0; i <= count; i++)
      {
        const HwBlock next = *(const HwBlock *) (own[i] + at + HW_BLOCK);
        const HwBlock ahead = is_line ? old[i] : next,
                      fed = is_line ? next : HW_SPREAD (HwBlock, feeds[i][at]);
        HwBlock sum = arrived[i] + stay[i > 0] * old[i];

        sum += i < count ? inner * old[i + 1] : last_inner * *(const HwBlock *) (earlier + at);
        sum += advance[i > 0] * __builtin_shufflevector (fed, ahead, 9, 10, 11, 12, 13, 14, 15, 0);
        *(HwBlock *) ((i == 0 ? to : own[i]) + at) = sum;
        held[i > 0] += ahead;
        if (!is_line)
          {
            feeds[i][at] = ahead[0];
            arrived[i] = HW_DENORMAL_GUARD + arrive * old[i];
          }
        old[i] = next;
      }
  *(HwBlock *) sums = held[0];
  *(HwBlock *) (sums + HW_BLOCK) = held[1];
}

/* Sets @sums to those of the rows from which it departs, by lane; and a second block to those of
 * the passes that are joined to it. */
G_ALWAYS_INLINE static inline void
hw_walk (const HwWalk *walk, double *sums)
{
  const int n_joined = walk->pass->n_joined;

  if (n_joined == HW_MOST_JOINED)
    hw_walk_joined (walk, HW_MOST_JOINED, sums);
  else if (n_joined == 2)
    hw_walk_joined (walk, 2, sums);
  else if (n_joined == 1)
    hw_walk_joined (walk, 1, sums);
  else if (walk->pass->serve == 0)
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
      behind[i] = pass->weights[walk->kind].leave[i] * (pass->servers - positions[i]);
    }
  for (int n = walk->rows.first; n <= walk->rows.last; n++, row += HW_BLOCK, old += HW_BLOCK)
    {
      const double *restrict from = old, *restrict each = pass->weights[walk->kind].leave;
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

/* For the @sums that hw_walk() has set. */
G_ALWAYS_INLINE static inline void
hw_flow_add_walk (HwFlow *flow, const HwSchedule *schedule, const HwPass *pass, int strip,
                  const double *sums)
{
  if (strip >= schedule->n_flowing || pass->serve == 0)
    return;
  hw_flow_add (flow, schedule, pass, strip, sums);
  if (pass->n_joined > 0)
    hw_flow_add (flow, schedule, pass + 1, strip, sums + HW_BLOCK);
}
