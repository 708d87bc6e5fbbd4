/* GTH elimination (Grassmann, Taksar and Heyman, 1985) of a subset of the states. It factorises −T,
 * where T is the generator within that subset. Then α · (−T)⁻¹ is the expected time in each state
 * until the subset is left, for a start with the distribution α.
 *
 * The states are eliminated from the last to the first. To eliminate k is to censor it: each path
 * i → k → j becomes a move of its own,
 *
 *     q(i, j) += q(i, k) · q(k, j) / q(k).
 *
 * The pivot q(k) is not read from the diagonal, but summed from the rates that leave k. So nothing
 * is subtracted, and even the least probability keeps its digits. A move changes N by at most 1, so
 * all new entries stay within a band. */

#pragma once

#include "base/hw-job.h"
#include "solve/stationary/hw-generator.h"

/* A subset is one of these, or else a number from 0 on: the states in which that level is active.
 */
enum
{
  HW_STATES_BUSY = -1,   /* somebody is present */
  HW_STATES_RAISED = -2, /* a level above normal is requested */
  HW_STATES_NORMAL = -3, /* none is; these are numbered backwards, so N = 0 is eliminated first */
};

/* An entry of the factors: a rate between a state and an earlier one. */
typedef struct
{
  int distance;    /* how much earlier that is */
  double direct;   /* in the generator */
  HwWide censored; /* when the later of the two is eliminated */
} HwGthEntry;

typedef struct
{
  int state;       /* its index in the generator */
  int first_entry; /* see hw_gth_outgoing(); states that came out alike share theirs */
  int n_outgoing, n_incoming;
  double direct_exit;   /* the rate of its edges out of the subset */
  HwWide censored_exit; /* that rate when it is eliminated */
  HwWide holding_time;  /* 1 / q(k) */
} HwGthPivot;

typedef struct
{
  int n_states;
  int bandwidth; /* the greatest distance of an entry */
  int window;    /* a power of two above that; only so many states have open entries at a time */
  HwGthPivot *pivots;
  HwGthEntry *entries;
} HwGth;

/* Fails if cancelled or too large. */
HwGth *hw_gth_new (const HwGenerator *generator, int subset, HwJob *job, GError **error);
void hw_gth_free (HwGth *self);

/* What the subset's states have of a @vector over all states. The caller frees it. */
HwWide *hw_gth_gather (const HwGth *self, const HwWide *vector);

/* Multiplies a row @vector over the subset by (−T)⁻¹. */
void hw_gth_solve (const HwGth *self, HwWide *vector);

/* The rates from state @k to earlier ones. */
static inline const HwGthEntry *
hw_gth_outgoing (const HwGth *self, int k)
{
  return self->entries + self->pivots[k].first_entry;
}

/* The rates from earlier states to @k. */
static inline const HwGthEntry *
hw_gth_incoming (const HwGth *self, int k)
{
  return hw_gth_outgoing (self, k) + self->pivots[k].n_outgoing;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwGth, hw_gth_free)
