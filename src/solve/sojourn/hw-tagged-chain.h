/* The Markov chain of a tagged customer, from arrival to departure. The sojourn is its time to
 * absorption, and so has a phase-type distribution (Neuts, 1981; for this queue, Rao, 2021). The
 * unit of time is 1/λ.
 *
 * A state is (j, b, level, phase): the customer is in position j, counted from 1 at the head of the
 * queue, with b others behind, so that N = j + b. An arrival raises b. A departure lowers j, or b
 * if someone behind is served first. Those behind matter because N moves the level.
 *
 * Three reductions keep the chain small:
 *
 *  - At the top level, once enough are behind, the level cannot fall before the customer leaves.
 *    With one server that is b ≥ l − 1. All such b are lumped into one.
 *  - Without a capacity, the initial probabilities fall geometrically beyond the thresholds, and
 *    every transition keeps that shape. So x(j + 1) = ρ · x(j) closes the chain at a last position.
 *  - If all servers are alike and exponential, a customer in service at a position that can never
 *    be pre-empted is "safe": what remains is one exponential time, and needs no state. */

#pragma once

#include "solve/sojourn/hw-level-rates.h"
#include "solve/sojourn/hw-switching-bound.h"

typedef struct
{
  HwRules rules;
  int lowest, highest; /* the levels in use */
  int most_servers;

  /* The chain is uniformised: @levels hold probabilities for one step, not rates. */
  HwLevelRates levels[HW_MAX_LEVELS];
  double rate;   /* τ, in steps per unit of time */
  double arrive; /* the probability of an arrival in one step; 0 if arrivals cannot matter */

  int lumped_behind;    /* the b from which the top level is taken to stay */
  double lumping_error; /* bounds the probability that it would still have fallen */
  HwSwitchingBound switching;

  int first_position, last_position; /* of those that need a state */
  double tail_ratio;                 /* ρ, or 0 if the last position stands for itself alone */

  int first_unsafe;      /* the positions before this one are safe while they are in service */
  double safe_departure; /* the probability that a safe customer leaves in one step */

  double *initial[HW_MAX_LEVELS]; /* see hw_tagged_chain_initial() */
  double truncation_error;        /* in a CDF, from where an unlimited queue was cut */
} HwTaggedChain;

typedef struct
{
  double lumping_error;  /* the most that is allowed */
  gboolean is_alone;     /* nobody arrives after the tagged customer */
  gboolean is_unlimited; /* nobody is lost: any capacity of the model only truncates the chain */
  int tail_from;         /* without a capacity: the last position, if later than the least */
} HwTaggedOptions;

/* With an initial distribution of zeros; hw-initial.h fills it. A model without a capacity must
 * have exponential work. Its tail is in the last phase of the top level, where no start-up runs. */
HwTaggedChain *hw_tagged_chain_new (const HwRules *rules, HwTaggedOptions options);
void hw_tagged_chain_free (HwTaggedChain *self);

/* The least last position for a @model without a capacity. */
int hw_tagged_chain_least_tail_position (const HwModel *model);

/* For each phase, the probability of starting there, with b = 0, once the thresholds have reacted
 * to the arrival. */
static inline double *
hw_tagged_chain_initial (const HwTaggedChain *self, int level, int position)
{
  return self->initial[level] + (ptrdiff_t) position * self->levels[level].n_phases;
}

/* Those in which a customer can start at a @level. */
static inline HwExtent
hw_tagged_chain_positions (const HwTaggedChain *self, int level)
{
  return (HwExtent){ MAX (1, self->levels[level].floor),
                     level == self->highest ? self->last_position : self->levels[level].ceiling };
}

/* The number of values that b can take at a @level. */
static inline int
hw_tagged_chain_count_behind (const HwTaggedChain *self, int level)
{
  return 1 + (level == self->highest ? self->lumped_behind : self->levels[level].ceiling);
}

/* Whether a customer at this @position in a @phase is in service, and safe there. */
static inline gboolean
hw_tagged_chain_is_safe (const HwTaggedChain *self, const HwPhaseRates *phase, int position)
{
  return position <= phase->servers && position < self->first_unsafe;
}

/* What the initial distribution comes to. */
typedef struct
{
  double served, delayed; /* the probabilities of starting in service, and of having to wait */
  double mean_position;   /* with the geometric tail counted at the last position */
} HwInitialSummary;

HwInitialSummary hw_tagged_chain_summarise (const HwTaggedChain *self);

/* The least position beyond which less than @mass starts; at most the last. */
int hw_tagged_chain_reach (const HwTaggedChain *self, double mass);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTaggedChain, hw_tagged_chain_free)
