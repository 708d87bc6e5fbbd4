/* The uniformised chain of one customer (see hw-delay.h), advanced a step at a time. */

#pragma once

#include "solve/tuned/hw-steady.h"

typedef struct HwChain HwChain;

/* The mass that did these things in one step. */
typedef struct
{
  double departed;
  double began_service;
} HwChainStep;

/* What is left of a chain that has only its geometric shape left. */
typedef struct
{
  double present; /* still in the system */
  double waiting;
  double decay; /* the share of either that leaves per step */
} HwChainRest;

/* Steps per arrival: τ/λ. */
double hw_chain_rate (const HwModel *model);

/* States at the edge of the mass are dropped when they hold less than @negligible. */
HwChain *hw_chain_new (const HwSteady *steady, double negligible);
void hw_chain_free (HwChain *chain);

HwChainStep hw_chain_step (HwChain *chain);

/* Whether the chain is empty, or within @tolerance of a shape that only shrinks from now on.
 * The distance from that shape then counts as dropped. */
gboolean hw_chain_finish (HwChain *chain, double tolerance, HwChainRest *rest);

/* All the mass that has been dropped. */
double hw_chain_dropped (const HwChain *chain);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwChain, hw_chain_free)
