/* All the states of one customer, and a round of steps for them. See hw-stencil.h. */

#pragma once

#include "solve/sojourn/hw-customer.h"
#include "solve/sojourn/hw-line.h"

typedef struct HwStrips HwStrips;

/* It borrows @customer, but begins empty. It leaves out what adds less than @negligible to the
 * error for each cell. */
HwStrips *hw_strips_new (const HwCustomer *customer, double negligible);

/* Other states for the first strips of @self, up to those of the last server, with a @stencil that
 * differs only in what is safe. It is fed by the later strips of @self, and takes each round after
 * those. */
HwStrips *hw_strips_branch (HwStrips *self, const HwStencil *stencil);

void hw_strips_free (HwStrips *self);

/* Only before the first round: adds those who enter at a @level, unless they are safe. */
void hw_strips_enter (HwStrips *self, int level);

/* Takes a round of steps, and fills as many @flows. */
void hw_strips_advance (HwStrips *self, HwFlow *flows);

/* The line of the top level, if there is no mass anywhere else; or NULL. */
const HwLine *hw_strips_last_line (const HwStrips *self);

/* The mass that has been dropped, and the risks that have been taken. */
double hw_strips_dropped (const HwStrips *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwStrips, hw_strips_free)
