#include "base/hw-span.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

#define NARROWEST 1e-8 /* of its end */

gboolean
hw_span_equal (HwSpan a, HwSpan b)
{
  return a.has_from == b.has_from && a.has_to == b.has_to && (!a.has_from || a.from == b.from)
         && (!a.has_to || a.to == b.to);
}

gboolean
hw_span_check (HwSpan span, GError **error)
{
  g_autofree char *text = hw_span_format (span);

  if (span.has_to && (span.to < HW_TINY || (span.has_from && span.to <= span.from)))
    return hw_refuse (
        error, _ ("the range %s is empty: its end must lie above its start, and above 0"), text);
  if (span.has_from && span.has_to && span.to - span.from < NARROWEST * span.to)
    return hw_refuse (error, _ ("the range %s is too narrow to draw"), text);
  return TRUE;
}

static gboolean
parse_end (char *text, HwRange range, double *value, gboolean *given, GError **error)
{
  *given = g_strstrip (text)[0] != '\0';
  return !*given || hw_number_parse (text, range, value, error);
}

gboolean
hw_span_parse (const char *text, HwRange range, HwSpan *span, GError **error)
{
  g_auto (GStrv) ends = g_strsplit (text, ":", 3);

  *span = (HwSpan){ 0 };
  if (text[0] == '\0' || hw_name_equal (text, "auto"))
    return TRUE;
  if (g_strv_length (ends) != 2)
    return hw_text_refuse_form (text, "A:B", "0:20, 5:, :0.1", error);
  return parse_end (ends[0], range, &span->from, &span->has_from, error)
         && parse_end (ends[1], range, &span->to, &span->has_to, error)
         && hw_span_check (*span, error);
}

char *
hw_span_format (HwSpan span)
{
  g_autofree char *from = span.has_from ? hw_number_exact (span.from) : g_strdup ("");
  g_autofree char *to = span.has_to ? hw_number_exact (span.to) : g_strdup ("");

  return hw_span_is_set (span) ? g_strjoin (":", from, to, NULL) : g_strdup ("auto");
}
