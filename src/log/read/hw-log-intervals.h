/* From rows of counts to a record of intervals. */

#pragma once

#include "log/read/hw-log-row.h"
#include "simulate/hw-source-record.h"

/* Whether the services of @entries, an array of HwLogEntry, rise and fall with the number served as
 * sums do, and means do not. */
gboolean hw_log_intervals_have_sums (const GArray *entries);

/* Rows with one start are added up, except one that is their sum. An interval lasts as long as its
 * row says, or else until the next; if that is much later than usual, the time between is closed.
 * But with a @longest_open above 0, a time without arrivals is closed exactly if it is longer.
 * @entries are sorted. *@start gets the time of the first interval. */
gboolean hw_log_intervals_collect (GArray *entries, const HwLogLayout *layout, double longest_open,
                                   HwRecord *record, double *start, GError **error);

/* Whether its counts rise so often, and fall so seldom, that they may be a running total. */
gboolean hw_log_intervals_keep_rising (const HwRecord *record);
