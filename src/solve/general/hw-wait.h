/* The customer until service first begins; or with one server, which sends nobody back, to the
 * end. See hw-stencil.h. */

#pragma once

#include "solve/general/hw-service.h"

typedef struct HwWait HwWait;

/* It borrows @stencil, @risk, and @service, to which it hands on what begins service. For
 * @negligible, see hw_service_new(). */
HwWait *hw_wait_new (const HwStencil *stencil, const HwFallRisk *risk, HwService *service,
                     double negligible);
void hw_wait_free (HwWait *self);

void hw_wait_add (HwWait *self, HwPlace place, double mass);

/* The mass that did these things in one step. */
typedef struct
{
  double began, departed;
} HwWaitStep;

HwWaitStep hw_wait_step (HwWait *self);

gboolean hw_wait_is_empty (const HwWait *self);
double hw_wait_dropped (const HwWait *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwWait, hw_wait_free)
