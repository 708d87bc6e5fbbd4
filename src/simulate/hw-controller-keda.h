/* KEDA, which takes a pool to no servers and back, and leaves the rest to an HPA. It is active
 * while its looks find the count above the activation. At equal times it looks before the HPA does.
 */

#pragma once

#include "model/hw-model.h"
#include "simulate/hw-controller.h"

/* Takes @hpa. It counts as having been active @now. */
HwController *hw_keda_controller_new (const HwModel *model, double now, HwController *hpa);
