#include "log/columns/hw-log-filter.h"

#include <fnmatch.h>

#include "base/hw-text.h"

static void
condition_clear (gpointer data)
{
  HwCondition *condition = data;

  g_free (condition->name);
  g_free (condition->value);
}

GArray *
hw_log_filter_parse (const char *conditions, GError **error)
{
  g_autoptr (GArray) filter = g_array_new (FALSE, FALSE, sizeof (HwCondition));
  g_auto (GStrv) lines = g_strsplit (conditions, "\n", -1);

  g_array_set_clear_func (filter, condition_clear);
  for (char **line = lines; *line != NULL; line++)
    {
      char *sign = strchr (g_strstrip (*line), '=');

      if (**line == '\0')
        continue;
      if (sign == NULL || sign == *line)
        {
          hw_text_refuse_form (*line, "COLUMN=VALUE", "queue=Sales, status!=404", error);
          return NULL;
        }

      const gboolean is_negated = sign[-1] == '!';

      sign[-is_negated] = '\0';
      g_array_append_vals (
          filter, &(HwCondition){ hw_text_trim (*line), hw_text_trim (sign + 1), is_negated, -1 },
          1);
    }
  return g_steal_pointer (&filter);
}

static gboolean
has_value (const HwCondition *condition, const HwRow *row)
{
  const char *cell = hw_row_cell (row, condition->column);
  g_autofree char *decoded = g_str_is_ascii (cell) ? NULL : hw_rows_decode (cell);

  if (strchr (condition->value, '*') == NULL)
    return g_ascii_strcasecmp (decoded != NULL ? decoded : cell, condition->value) == 0;

  g_autofree char *pattern = g_ascii_strdown (condition->value, -1),
                  *text = g_ascii_strdown (decoded != NULL ? decoded : cell, -1);

  return fnmatch (pattern, text, FNM_NOESCAPE) == 0;
}

static gboolean
has_any_value (const GArray *filter, int column, const HwRow *row)
{
  for (guint i = 0; i < filter->len; i++)
    {
      const HwCondition *condition = hw_log_filter_at (filter, i);

      if (condition->column == column && !condition->is_negated && has_value (condition, row))
        return TRUE;
    }
  return FALSE;
}

gboolean
hw_log_filter_passes (const GArray *filter, const HwRow *row)
{
  for (guint i = 0; i < filter->len; i++)
    {
      const HwCondition *condition = hw_log_filter_at (filter, i);

      if (condition->column >= 0
          && (condition->is_negated ? has_value (condition, row)
                                    : !has_any_value (filter, condition->column, row)))
        return FALSE;
    }
  return TRUE;
}

char *
hw_log_filter_describe (const GArray *filter)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < filter->len; i++)
    {
      const HwCondition *condition = hw_log_filter_at (filter, i);
      g_autofree char *name = hw_text_excerpt (condition->name),
                      *value = hw_text_excerpt (condition->value);

      g_string_append_printf (text, "%s%s %s %s", i > 0 ? ", " : "", name,
                              condition->is_negated ? "≠" : "=", value);
    }
  return g_string_free (text, FALSE);
}
