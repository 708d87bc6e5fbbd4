/* What "solve" and "optimize" print. */

#pragma once

#include "cli/hw-command.h"
#include "cli/hw-report-advice.h"

typedef struct
{
  const GArray *times; /* of double, as are the shares */
  const GArray *shares;
  const HwRecommendation *advice; /* nullable */
  gboolean with_pins;
  int found; /* by the customer whose times are wanted; −1 for any */
} HwReport;

/* Solves the command's scenario and prints it in the command's format. */
gboolean hw_report_print (HwCommand *command, const HwReport *report, GError **error);

/* The title and the parameters, as the head of a text report. */
void hw_report_print_heading (const HwScenario *scenario);
