/* The service times of a log, as a few quantiles. */

#pragma once

#include "model/hw-quantiles.h"
#include "simulate/hw-source-record.h"

/* In units of @unit seconds. NULL if the record has no single service times, or if no model could
 * have their CV. */
const HwQuantiles *hw_fit_quantiles (const HwRecord *record, double unit);
