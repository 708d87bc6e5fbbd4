/* The logs of well-known programs, which are told by their headings. */

#pragma once

#include "log/columns/hw-log-source.h"

typedef struct
{
  const char *name;
  const char *marks[4]; /* headings that it has, all of them */

  /* These stand in for what the user leaves open, and are nullable. */
  const char *columns[HW_N_ROLES];
  const char *conditions;
  double unit; /* of lengths, in seconds; or 0 */

  gboolean has_responses; /* its lengths include any wait */
  gboolean has_running_totals;
  const char *objection; /* why it cannot be read, untranslated; or NULL */
} HwLogDialect;

/* Never NULL: any other log has one that says nothing, and has no name. */
const HwLogDialect *hw_log_dialect_find (const char *const *headings);
