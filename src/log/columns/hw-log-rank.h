/* How well a column suits a role, by its heading and its values. Each rank is 0 if not at all. */

#pragma once

#include "log/columns/hw-log-layout.h"

/* Of a service whose heading says that it is one, and not just some length. */
#define HW_RANK_NAMED_SERVICE 3

/* Of a count: any whole number; one whose heading says no more than "value"; and one that it names.
 */
#define HW_RANK_ANY_COUNT 1
#define HW_RANK_VALUE 2
#define HW_RANK_NAMED_COUNT 3

/* Of an arrival that is some time of an unknown meaning. */
#define HW_RANK_ANY_TIME 1

int hw_log_rank (const HwLogOutline *outline, const HwLogColumn *column, HwRole role);

/* As the start of the interval that a row is about. */
int hw_log_rank_as_interval (const HwLogColumn *column);

/* Whether its lengths seem to include any wait. */
gboolean hw_log_column_has_responses (const HwLogOutline *outline, const HwLogColumn *column);
