/* What "optimize" prints beside the measures of the best thresholds. */

#pragma once

#include "cli/hw-command.h"
#include "cli/hw-json.h"
#include "scenario/hw-advice-text.h"

typedef struct
{
  HwAdvice advice;
  HwCheck check;
  HwVerdict verdict;
} HwRecommendation;

void hw_advice_to_json (JsonObject *root, const HwScenario *scenario,
                        const HwRecommendation *found);

typedef void (*HwRowFunc) (const char *name, HwReading reading, gpointer data);

/* For CSV. */
void hw_advice_for_each_row (const HwRecommendation *found, HwRowFunc func, gpointer data);

/* As text, to lead the report. */
void hw_advice_print (const HwCommand *command, const HwRecommendation *found);
