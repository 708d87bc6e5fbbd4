/* The tagged chain of a customer who comes to a stationary queue. Poisson arrivals see time
 * averages (Wolff, 1982), so its initial distribution is the stationary one, given that the
 * customer is admitted, and moved on by that arrival. */

#pragma once

#include "solve/sojourn/hw-tagged-chain.h"
#include "solve/stationary/hw-birth-death.h"
#include "solve/stationary/hw-truncation.h"

/* For a plain model, whose unlimited queue stays unlimited. */
HwTaggedChain *hw_initial_chain_plain (const HwBirthDeath *stationary);

/* For any other. The customer finds as many as @request says, if it does. Lumping and a geometric
 * tail may each add an @error to the CDF. */
HwTaggedChain *hw_initial_chain_general (const HwTruncation *stationary, const HwRequest *request,
                                         double error);
