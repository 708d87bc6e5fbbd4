/* A range as a user gives it, such as "2:10", "2:" or ":10". */

#pragma once

#include "base/hw-number.h"

/* All zero, it leaves both ends open. */
typedef struct
{
  double from, to;
  gboolean has_from, has_to;
} HwSpan;

static inline HwSpan
hw_span (double from, double to)
{
  return (HwSpan){ from, to, TRUE, TRUE };
}

static inline gboolean
hw_span_is_set (HwSpan span)
{
  return span.has_from || span.has_to;
}

gboolean hw_span_equal (HwSpan a, HwSpan b);

/* Whether it holds something above 0, and is wide enough to be divided into ticks. */
gboolean hw_span_check (HwSpan span, GError **error);

/* Also takes "auto" and an empty text. Each end must be in @range. */
gboolean hw_span_parse (const char *text, HwRange range, HwSpan *span, GError **error);

/* The caller frees it. */
char *hw_span_format (HwSpan span);
