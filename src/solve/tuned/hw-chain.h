/* The uniformised chain of one customer (see hw-delay.h), advanced a few steps at a time. */

#pragma once

#include "solve/tuned/hw-line.h"
#include "solve/tuned/hw-steady.h"

#define HW_CHAIN_STEPS 8

typedef struct HwChain HwChain;

/* What is left of a chain that has only its geometric shape left. */
typedef struct
{
  double present; /* still in the system */
  double waiting;
  double decay; /* the share of either that leaves per step */
} HwChainRest;

/* Steps per arrival: τ/λ. */
double hw_chain_rate (const HwModel *model);

/* For the customers who enter at the levels @entered. States at the edge of the mass are dropped
 * when they hold less than @negligible. */
HwChain *hw_chain_new (const HwSteady *steady, HwExtent entered, double negligible);
void hw_chain_free (HwChain *chain);

/* Takes HW_CHAIN_STEPS steps, and fills as many @steps. */
void hw_chain_advance (HwChain *chain, HwChainStep *steps);

/* Whether the chain is empty, or within @tolerance of a shape that only shrinks from now on.
 * The distance from that shape then counts as dropped. */
gboolean hw_chain_finish (HwChain *chain, double tolerance, HwChainRest *rest);

/* All the mass that has been dropped. */
double hw_chain_dropped (const HwChain *chain);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwChain, hw_chain_free)
