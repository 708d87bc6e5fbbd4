/* How the numbers in the columns of a log are to be read. */

#pragma once

#include "log/columns/hw-log-layout.h"

/* The one that the size of its numbers suggests, or NULL. */
const HwEpoch *hw_log_column_epoch (const HwLogColumn *column);

/* Whether it holds days without their times. */
gboolean hw_log_column_has_dates (const HwLogColumn *column);

/* Whether its numbers may be times of day, as a spreadsheet keeps them. */
gboolean hw_log_column_has_parts_of_days (const HwLogColumn *column);

/* For the columns that @layout has. Fails where a unit is open, and seconds are no fair guess. */
gboolean hw_log_settle_units (HwLogLayout *layout, const HwLogOutline *outline,
                              const HwLogSource *source, GError **error);
