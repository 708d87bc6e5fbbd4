/* A log, its fit and its replay in words. All of it is plain text, which the caller frees. */

#pragma once

#include "base/hw-table.h"
#include "log/fit/hw-fit.h"
#include "log/read/hw-log.h"
#include "scenario/hw-scenario.h"
#include "search/hw-hindsight.h"

/* How many rows there are, and which columns were read in which way. */
char *hw_log_describe (const HwLog *log);

/* The names and values of what it has. The caller unrefs it. */
HwTable *hw_fit_tabulate (const HwFit *fit);

/* Its cycle and its bursts; empty if it has neither. */
char *hw_fit_describe (const HwFit *fit);

char *hw_log_describe_duration (double seconds);

char *hw_hindsight_describe (const HwHindsight *found, const HwScenario *scenario);

/* The one of ms, s, min and h in which @seconds read best. Static. */
const char *hw_log_suit_unit (double seconds);

/* The shortest unit in which there is about one arrival or more. Static. */
const char *hw_fit_rate_unit (const HwFit *fit);
