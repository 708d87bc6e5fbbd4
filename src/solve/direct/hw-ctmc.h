/* A continuous-time Markov chain with a sparse generator, found by following the moves of
 * hw-rules.h from where it starts. Nothing is assumed about those moves.
 *
 * It is either the queue itself, or an absorbing chain whose time to absorption is a sojourn, a
 * wait or a stay. That time is phase-type (Neuts, 1981), with the initial vector α, the generator T
 * among the transient states, and the exit rates t. Rates are in units of hw_model_pace(). */

#pragma once

#include "model/hw-rules.h"
#include "numeric/hw-wide.h"
#include "result/hw-solution.h"

/* An entry of the generator, off its diagonal. */
typedef struct
{
  int from, to;
  double rate;
  HwMoveKind kind;
} HwCtmcRate;

typedef struct
{
  HwTaggedState state;
  HwWide initial;  /* α */
  double exit;     /* t */
  double censored; /* the rate at which the tagged customer leaves before the time has ended */
                   /* The rates of admitted arrivals, of lost ones, and of giving up. */
  double arriving, lost, abandoning;
} HwCtmcState;

typedef struct
{
  int n_states;
  HwCtmcState *states; /* in order of N */
  GArray *rates;       /* of HwCtmcRate */
  int bandwidth;       /* the greatest |from − to| */
  double atom;         /* the probability of absorption at time 0 */
} HwCtmc;

/* The queue, as far as it can get from @start, which is its state 0 unless some have a lesser N.
 * The model of @rules has a capacity. Both constructors fail with HW_ERROR_TOO_LARGE. */
HwCtmc *hw_ctmc_new_queue (const HwRules *rules, HwState start, GError **error);

/* What is timed. */
typedef struct
{
  HwTiming timing;
  int level;                /* of a stay */
  const HwRequest *request; /* of a sojourn or wait: what the customer finds, and who comes later */
} HwCtmcTime;

/* The chain of a @time that begins in the steady state: the @queue has the distribution @pi. */
HwCtmc *hw_ctmc_new_absorbing (const HwRules *rules, HwCtmcTime time, const HwCtmc *queue,
                               const HwWide *pi, GError **error);

void hw_ctmc_free (HwCtmc *self);

/* The index of the first state with at least @n customers; or the number of states. */
int hw_ctmc_first_at (const HwCtmc *self, int n);

/* The index of a @state of the queue, or −1. */
int hw_ctmc_find (const HwCtmc *self, HwState state);

static inline HwState
hw_ctmc_state (const HwCtmc *self, int index)
{
  return self->states[index].state.queue;
}

/* Sets the error with which every part of the direct engine gives up, and returns FALSE. */
gboolean hw_ctmc_too_large (GError **error);

static inline HwCtmcRate
hw_ctmc_rate (const HwCtmc *self, guint index)
{
  return g_array_index (self->rates, HwCtmcRate, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwCtmc, hw_ctmc_free)
