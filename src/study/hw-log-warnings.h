/* What may have been misread in a log, and where the model does not suit it. All of it is plain
 * text; the caller frees the lists. */

#pragma once

#include "log/fit/hw-fit.h"
#include "scenario/hw-scenario.h"

/* The rows that cannot be used, what may have been misread, and where the model does not suit the
 * log. */
GStrv hw_fit_warnings (const HwLog *log, const HwFit *fit);

/* Says that a response time is no service time; NULL if a warning does, or there is no doubt. */
const char *hw_log_reminder (const HwLog *log);

/* Only the rows that cannot be used, and what may have been misread. */
GStrv hw_log_doubts (const HwLog *log);

/* The same doubts about the log, what is drawn at random, and where the scenario's times are not
 * the log's. */
GStrv hw_replay_warnings (const HwLog *log, const HwScenario *scenario);
