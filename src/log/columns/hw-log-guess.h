/* Finds the columns that the user has named, and guesses the others. Where two readings are
 * plausible, it asks. */

#pragma once

#include "log/columns/hw-log-layout.h"

/* If it fails, @layout has what was settled by then. */
gboolean hw_log_guess (HwLogLayout *layout, const HwLogOutline *outline, const HwLogSource *source,
                       GError **error);
