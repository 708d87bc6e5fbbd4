/* Shifts and rate limits, as options and files have them. */

#pragma once

#include "scenario/hw-field.h"

/* "T:SERVERS", several with ";" between. They add to those that @schedule has. */
gboolean hw_shifts_parse (const HwField *field, const char *text, HwSchedule *schedule,
                          GError **error);

/* NULL if there are none. The caller frees it. */
char *hw_shifts_format (const HwSchedule *schedule);

/* Always returns FALSE. */
gboolean hw_shifts_refuse_more (GError **error);

/* "4:15;100%:15", perhaps after "min;"; or "disabled", or "none". */
gboolean hw_rate_limits_parse (const HwField *field, const char *text, const HwRateLimits **limits,
                               GError **error);

/* The caller frees it. */
char *hw_rate_limits_format (const HwRateLimits *limits);
