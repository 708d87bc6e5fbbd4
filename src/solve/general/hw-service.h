/* The customer from the start of service on, even if sent back to wait. See hw-stencil.h. */

#pragma once

#include "solve/general/hw-fall-risk.h"

typedef struct HwService HwService;

/* It borrows @stencil and @risk. Cells at the edge of the mass are dropped below @negligible, or go
 * to the final row if their mass times their risk is. */
HwService *hw_service_new (const HwStencil *stencil, const HwFallRisk *risk, double negligible);
void hw_service_free (HwService *self);

void hw_service_add (HwService *self, HwPlace place, double mass);

/* Empties the @cells, which lie @stride apart, into the rows from that of @first to @last_row, of
 * which only the first may be the final one. Returns their sum. */
double hw_service_take (HwService *self, HwPlace first, int last_row, double *cells,
                        ptrdiff_t stride);

/* Returns the mass that departs. */
double hw_service_step (HwService *self);

/* Whether all that is left is safe. */
gboolean hw_service_is_settled (const HwService *self);
double hw_service_safe_mass (const HwService *self);
double hw_service_dropped (const HwService *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwService, hw_service_free)
