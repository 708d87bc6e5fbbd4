/* From rows of counts to a record of intervals. */

#pragma once

#include "log/read/hw-log-row.h"
#include "simulate/hw-source-record.h"

/* Rows with one start are added up. An interval lasts as long as its row says, or else until the
 * next; if that is much later than usual, the time between is closed, unless it is no longer than
 * @longest_open. @entries, of HwLogEntry, are changed. *@start gets the time of the first interval.
 */
gboolean hw_log_intervals_collect (GArray *entries, const HwLogLayout *layout, double longest_open,
                                   HwRecord *record, double *start, GError **error);
