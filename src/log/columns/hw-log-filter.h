/* Which rows of a log count. A condition is COLUMN=VALUE or COLUMN!=VALUE, in any letter case; a *
 * in the value stands for any text. Of several values for one column, any will do. */

#pragma once

#include "log/format/hw-rows.h"

typedef struct
{
  char *name, *value;
  gboolean is_negated;
  int column; /* −1 until it is found */
} HwCondition;

/* An array of HwCondition from one on each line. The caller unrefs it. */
GArray *hw_log_filter_parse (const char *conditions, GError **error);

/* A condition whose column is not found does not count. */
gboolean hw_log_filter_passes (const GArray *filter, const HwRow *row);

/* The caller frees it. */
char *hw_log_filter_describe (const GArray *filter);

static inline HwCondition *
hw_log_filter_at (const GArray *filter, guint index)
{
  return &g_array_index (filter, HwCondition, index);
}
