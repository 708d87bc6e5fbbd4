/* What "optimize" prints beside the measures of the best thresholds. */

#pragma once

#include "cli/hw-command.h"
#include "cli/hw-json.h"
#include "search/hw-advice.h"

void hw_advice_to_json (JsonObject *root, const HwScenario *scenario, const HwAdvice *advice);

typedef void (*HwRowFunc) (const char *name, HwReading reading, gpointer data);

/* For CSV. */
void hw_advice_for_each_row (const HwAdvice *advice, HwRowFunc func, gpointer data);

/* As text, to lead the report. */
void hw_advice_print (const HwCommand *command, const HwAdvice *advice);
