/* Kubernetes' HorizontalPodAutoscaler. A look recommends a number of servers (model/hw-hpa.h), the
 * stabilisation windows hold that back, and the rate limits then bound the move. It does nothing
 * while there are no servers. */

#pragma once

#include "model/hw-model.h"
#include "simulate/hw-controller.h"

/* Its history begins with the @servers that there are @now. */
HwController *hw_hpa_controller_new (const HwPolicy *policy, double now, int servers);
