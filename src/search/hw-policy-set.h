/* The policies that a survey covers, numbered, and an order in which a rough picture of them all
 * comes first. */

#pragma once

#include "search/hw-search.h"

#define HW_ALL_PAIRS (-1)
#define HW_MAX_LISTED 200000 /* policies, where all pairs vary */

/* Policies whose u is within a factor of two take similar work. */
#define HW_N_OCTAVES 11

typedef struct
{
  HwModel model; /* under control; the thresholds that vary are 0 */
  int pair;      /* that varies, or HW_ALL_PAIRS */
  int least_upper, max_upper, least_lower, max_lower; /* of that pair, or of the last */
  gsize count; /* for one pair, by hw_policy_index(), so some may not be valid */

  GArray *listed; /* for all pairs: each u and l of each policy, as guint16 */
} HwPolicySet;

/* @model is that of hw_search_controlled(). NULL if all pairs have over HW_MAX_LISTED policies.
 * Only those are restricted to single thresholds. */
HwPolicySet *hw_policy_set_new (const HwSearch *search, const HwModel *model, int pair);
void hw_policy_set_free (HwPolicySet *self);

/* What tells that set from others, without making it. The caller frees it. */
char *hw_policy_set_key (const HwSearch *search, const HwModel *model, int pair);

HwModel hw_policy_set_at (const HwPolicySet *self, gsize index);

/* A valid policy's turn. */
typedef struct
{
  guint32 index;
  guint16 upper; /* the highest that varies */
  guint16 stage; /* a stage has twice as many values of each threshold as the one before */
} HwTurn;

/* Of HwTurn. Low thresholds, which are quick and of most interest, are refined sooner. The caller
 * unrefs it. */
GArray *hw_policy_set_order (const HwPolicySet *self);

/* For one pair: the policy that stands for (@upper, @lower) where only every @stride-th is known.
 */
gsize hw_policy_set_coarse (const HwPolicySet *self, int upper, int lower, int stride);

static inline gboolean
hw_policy_set_has (const HwPolicySet *self, int upper, int lower)
{
  return upper >= self->least_upper && upper <= self->max_upper && lower >= self->least_lower
         && lower <= MIN (upper + 1, self->max_lower);
}

static inline int
hw_octave_of (int upper)
{
  return (int) g_bit_storage ((gulong) upper) - 1;
}
