/* Logs from memory, for tests. @options are lines of a scenario's [Log]. */

#pragma once

#include "log/fit/hw-fit.h"
#include "support.h"

/* A @size of −1 means that @data ends with a 0. */
HwLog *read_bytes (const char *data, gssize size, const char *options, GError **error);

/* It must be read. */
HwLog *read_text (const char *text, const char *options);

/* With a message that has @part. */
void assert_refused (const char *data, gssize size, const char *options, const char *part);

/* One on each line. The caller frees them. */
char *warnings_of (const HwLog *log);
