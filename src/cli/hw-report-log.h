/* How a log was read, for the commands that take one. */

#pragma once

#include <json-glib/json-glib.h>

#include "log/read/hw-log.h"

/* Its rows, its columns, the first rows that cannot be used, and @warnings. */
void hw_report_log_json (JsonObject *root, const HwLog *log, GStrv warnings);

/* The same on stderr, for output that has no room for it. */
void hw_report_log_notes (const HwLog *log, GStrv warnings);
