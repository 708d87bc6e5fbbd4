/* A log, its fit and its replay in words. All of it is plain text, which the caller frees. */

#pragma once

#include "base/hw-table.h"
#include "log/hw-fit.h"
#include "log/hw-log.h"
#include "scenario/hw-scenario.h"
#include "search/hw-hindsight.h"

/* How many rows there are, and which columns were read in which way. */
char *hw_log_describe (const HwLog *log);

/* The names and values of what it has. The caller unrefs it. */
HwTable *hw_fit_tabulate (const HwFit *fit);

/* The rows that cannot be used, what may have been misread, and where the model does not suit the
 * log. */
GStrv hw_fit_warnings (const HwLog *log, const HwFit *fit);

/* Says that a response time is no service time; NULL if a warning does, or there is no doubt. */
const char *hw_log_reminder (const HwLog *log);

/* The same doubts about the log, what is drawn at random, and where the scenario's times are not
 * the log's. */
GStrv hw_replay_warnings (const HwLog *log, const HwScenario *scenario);

char *hw_hindsight_describe (const HwHindsight *found, const HwScenario *scenario);

/* The one of hw_log_units in which @seconds read best. Static. */
const char *hw_log_suit_unit (double seconds);

/* The shortest unit in which there is about one arrival or more. Static. */
const char *hw_fit_rate_unit (const HwFit *fit);
