/* π(t), the probability of each state (N, requested level, phase) at one instant. It is kept only
 * for the window of N that holds the mass, so a backlog of 100,000 takes a few thousand entries.
 * It is reference counted, and its probabilities do not change once it is normalised.
 *
 * During a start-up the servers still work at a lower level than the requested one; the phase says
 * which (hw-rules.h). An idle server is kept in the phase in which its next service will begin, so
 * that an arrival never changes the phase. HwGenerator, in contrast, has one state for N = 0. */

#pragma once

#include "result/hw-transient.h"
#include "solve/sojourn/hw-level-rates.h"
#include "solve/stationary/hw-truncation.h"

#define HW_UNLIMITED (G_MAXINT / 2)

/* A lesser probability may be dropped: it is a tenth of the rounding of the total. */
#define HW_NEGLIGIBLE_STATE 1e-17

/* The generator, as the rates of each requested level. Without a capacity, the ceiling of the
 * highest is HW_UNLIMITED. */
typedef struct
{
  HwRules rules;
  int lowest, highest;
  HwLevelRates levels[HW_MAX_LEVELS];
} HwTransientChain;

HwTransientChain *hw_transient_chain_new (const HwModel *model);
void hw_transient_chain_free (HwTransientChain *self);

/* The part of π for one requested level: a row along N for each phase. */
typedef struct
{
  HwExtent numbers; /* the values of N that are kept */
  int first_phase;  /* those before it have a negligible probability */
  double *cells;
} HwLevelVector;

typedef struct
{
  const HwTransientChain *chain;
  HwLevelVector levels[HW_MAX_LEVELS];

  /* Set by hw_state_vector_normalise(). */
  HwExtent numbers;                     /* of all levels together */
  double mass;                          /* the sum before that: P(not yet absorbed) */
  double values[HW_N_INSTANT_MEASURES]; /* those that are expectations */
  double departure_rate;                /* in units of λ */
} HwStateVector;

/* All zeros, with room for the @numbers of each level. It borrows @chain. */
HwStateVector *hw_state_vector_new (const HwTransientChain *chain, const HwExtent *numbers);

/* Scales it to a sum of 1, and takes its expectations. */
void hw_state_vector_normalise (HwStateVector *self);

/* The two kinds of π(0), normalised: just after a @backlog, within any capacity, has arrived at an
 * empty queue; and the stationary distribution. */
HwStateVector *hw_state_vector_new_backlog (const HwTransientChain *chain, int backlog);
HwStateVector *hw_state_vector_new_stationary (const HwTransientChain *chain,
                                               const HwTruncation *stationary);

HwStateVector *hw_state_vector_ref (HwStateVector *self);
void hw_state_vector_unref (HwStateVector *self);

static inline int
hw_level_vector_length (const HwLevelVector *self)
{
  return hw_extent_is_empty (self->numbers) ? 0 : self->numbers.last + 1 - self->numbers.first;
}

/* It begins at the first of the level's numbers. */
static inline double *
hw_state_vector_row (const HwStateVector *self, int level, int phase)
{
  return self->levels[level].cells + (gsize) phase * hw_level_vector_length (&self->levels[level]);
}

/* ‖a − b‖₁ */
double hw_state_vector_distance (const HwStateVector *a, const HwStateVector *b);

/* Fills in all of @instant but the losses, which depend on the past. */
void hw_state_vector_observe (const HwStateVector *self, HwInstant *instant,
                              gboolean with_histogram);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTransientChain, hw_transient_chain_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwStateVector, hw_state_vector_unref)
