/* The levels above the high one as text: "mu=2.5:u=20:l=12" with named parts, or "0.4:20:12". */

#pragma once

#include "scenario/hw-field.h"

/* Adds the levels of a list that semicolons separate. @field is the one that holds them. */
gboolean hw_levels_parse (const HwField *field, const char *text, HwScenario *scenario,
                          GError **error);

/* NULL if there are none. The caller frees it. */
char *hw_levels_format (const HwScenario *scenario);

/* Whether that text has named parts, which format 1 lacks. */
gboolean hw_levels_need_names (const HwModel *model);
