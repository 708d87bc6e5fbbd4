/* The steps of the traffic, as "T:FACTOR;T:FACTOR". */

#pragma once

#include "scenario/hw-field.h"

/* Adds to those that @traffic has. */
gboolean hw_steps_parse (const HwField *field, const char *text, HwTraffic *traffic,
                         GError **error);

/* The caller frees it. NULL if there are none. */
char *hw_steps_format (const HwTraffic *traffic);

/* Sets the error for one step too many, and returns FALSE. */
gboolean hw_steps_refuse_more (GError **error);
