#include "scenario/hw-field-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-palette.h"
#include "base/hw-text.h"
#include "log/columns/hw-log-filter.h"
#include "scenario/hw-control-text.h"
#include "scenario/hw-level-text.h"
#include "scenario/hw-quantiles-text.h"
#include "scenario/hw-steps-text.h"
#include "scenario/hw-variation.h"

#define LONGEST_VARY 500

gboolean
hw_measure_parse (const char *text, HwMeasure *measure, GError **error)
{
  const char *keys[HW_N_MEASURES + 1] = { NULL };

  for (HwMeasure i = 0; i < HW_N_MEASURES; i++)
    keys[i] = hw_measure_key (i);

  /* A bare percentile, such as "p95", is the sojourn's. */
  g_autofree char *longer = g_strconcat ("sojourn_", text, NULL);
  const gboolean is_percentile = g_ascii_tolower (text[0]) == 'p' && g_ascii_isdigit (text[1]);
  const int index = hw_name_find (is_percentile ? longer : text, keys, error);

  if (index >= 0)
    *measure = (HwMeasure) index;
  return index >= 0;
}

static gboolean
is_none (const char *text)
{
  return text[0] == '\0' || hw_name_equal (text, "none");
}

static gboolean
parse_capacity (const HwField *field, const char *text, HwScenario *scenario, GError **error)
{
  static const char *const unlimited[] = { "inf", "infinite", "infinity", "∞", "unlimited", NULL };
  double value = 0;

  if (!is_none (text) && hw_name_find (text, unlimited, NULL) < 0
      && !hw_number_parse (text, field->range, &value, error))
    return hw_error_append (error, _ (", or “none”"));
  hw_field_set_number (field, scenario, value);
  return TRUE;
}

static gboolean
parse_optional (const HwField *field, const char *text, HwCount *count, GError **error)
{
  double value = 0;

  if (!is_none (text) && !hw_number_parse (text, field->range, &value, error))
    return hw_error_append (error, _ (", or “none”"));
  *count = (HwCount){ !is_none (text), (int) value };
  return TRUE;
}

static gboolean
parse_fixed (const char *text, HwModel *model, GError **error)
{
  const char *names[HW_MAX_LEVELS + 3] = { "off", "none" };

  for (int m = 0; m < HW_MAX_LEVELS; m++)
    names[2 + m] = hw_level_key (m);

  const int index = text[0] != '\0' ? hw_name_find (text, names, error) : 0;

  model->policy.is_fixed = index >= 2;
  model->policy.fixed_level = MAX (0, index - 2);
  return index >= 0;
}

static gboolean
parse_mark (const HwField *field, const char *text, HwMark *mark, GError **error)
{
  mark->by_share = strpbrk (text, "%pP") != NULL;
  return hw_number_parse (text, mark->by_share ? hw_mark_range : field->range, &mark->value, error)
         || (!mark->by_share && hw_error_append (error, _ (", or a percentile such as 95%")));
}

static gboolean
refuse_form (const HwField *field, const char *text, GError **error)
{
  return hw_text_refuse_form (text, field->placeholder, field->example, error);
}

static gboolean
parse_promise (const HwField *field, const char *text, HwPromise *promise, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text, ":", 3);

  *promise = (HwPromise){ .on = promise->on };
  if (is_none (text))
    return TRUE;
  if (g_strv_length (parts) != 2)
    return refuse_form (field, text, error);
  return hw_number_parse (parts[0], hw_share_range, &promise->share, error)
         && hw_number_parse (parts[1], field->range, &promise->time, error)
         && (promise->time >= HW_LEAST_PROMISED || (promise->time == 0 && promise->on == HW_ON_WAIT)
             || hw_refuse (error,
                           _ ("the time must be at least %g; only a promise on the wait may have 0 "
                              "(--promise-on wait)"),
                           HW_LEAST_PROMISED));
}

static gboolean
parse_text (const HwField *field, const char *text, char **member, GError **error)
{
  if ((double) g_utf8_strlen (text, -1) > field->range.most)
    {
      g_autofree char *shown = hw_text_excerpt (text);

      return hw_refuse (error, _ ("“%s” is too long: it may have %d characters"), shown,
                        (int) field->range.most);
    }

  g_free (*member);
  *member = hw_text_printable (text);
  if (field->type == HW_FIELD_LINE)
    g_strdelimit (*member, "\n\t", ' ');
  return TRUE;
}

/* They add to those that there are. */
static gboolean
parse_conditions (const HwField *field, const char *text, char **member, GError **error)
{
  g_autoptr (GArray) filter = is_none (text) ? NULL : hw_log_filter_parse (text, error);
  g_autofree char *all = g_strconcat (*member, **member != '\0' ? "\n" : "", text, NULL);

  return is_none (text) || (filter != NULL && parse_text (field, all, member, error));
}

static gboolean
parse_choice (const HwField *field, const char *text, int *member, GError **error)
{
  static const char *const truths[] = { "false", "true", "no", "yes", "off", "on", "0", "1", NULL };
  const gboolean flag = field->type != HW_FIELD_CHOICE;
  const int index = hw_name_find (text, flag ? truths : field->choices, error);

  if (index >= 0)
    *member = flag ? index % 2 : index;
  return index >= 0;
}

static gboolean
parse_identical (const HwField *field, const char *text, HwModel *model, GError **error)
{
  if (!parse_choice (field, text, &model->pool.identical_servers, error))
    return FALSE;
  if (model->pool.identical_servers && isnormal (hw_model_mu (model, 0)))
    hw_model_set_common_rate (model, hw_model_mu (model, 0));
  return TRUE;
}

/* Of several, any plot but a sweep takes the last. */
static gboolean
parse_measures (const char *text, HwPlotSpec *spec, GError **error)
{
  g_auto (GStrv) keys = g_strsplit_set (text, "|,", -1);
  const gboolean is_sweep = spec->kind == HW_PLOT_SWEEP;
  int count = 0;

  if (keys[0] == NULL)
    return hw_measure_parse (text, &spec->measure, error);
  if (is_sweep && g_strv_length (keys) > HW_MAX_MEASURES)
    return hw_refuse (error, _ ("a plot can show at most %d measures"), HW_MAX_MEASURES);
  for (char **key = keys; *key != NULL; key++, count += is_sweep)
    if (!hw_measure_parse (g_strstrip (*key), count == 0 ? &spec->measure : &spec->more[count - 1],
                           error))
      return FALSE;
  spec->n_more = MAX (0, count - 1);
  return TRUE;
}

static gboolean
parse_vary (const HwField *field, const char *text, HwPlotSpec *spec, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text, "|", 3);
  const char *texts[2] = { NULL };
  HwVariation variations[2] = { { NULL } };

  if (parts[0] == NULL || strlen (text) > LONGEST_VARY)
    return refuse_form (field, text, error);
  if (g_strv_length (parts) > 2)
    return hw_refuse (error, _ ("a plot can vary two parameters; the command “sweep” takes more"));
  for (int i = 0; i < 2 && parts[i] != NULL; i++)
    {
      if (!hw_variation_parse (g_strstrip (parts[i]), &variations[i], error))
        return FALSE;
      texts[i] = g_intern_string (variations[i].count > 0 ? parts[i] : variations[i].field->key);
    }
  if (variations[1].count > HW_MAX_CURVES)
    return hw_refuse (error, _ ("“%s” has %d values, but a plot can have %d curves"),
                      variations[1].field->key, (int) variations[1].count, HW_MAX_CURVES);
  if (texts[1] != NULL && !hw_variations_check (variations, 2, error))
    return FALSE;
  spec->vary = texts[0];
  spec->family = texts[1];
  return TRUE;
}

/* An empty one is the usual one. */
static gboolean
parse_look (const HwField *field, const char *text, const char **member, GError **error)
{
  g_autofree char *checked = NULL;
  HwPalette palette = { 1 };

  if (!parse_text (field, text, &checked, error) || checked == NULL
      || (field->type == HW_FIELD_COLORS
          && !hw_palette_parse (checked[0] != '\0' ? checked : hw_palette_names[0], &palette,
                                error)))
    return FALSE;
  if (field->type == HW_FIELD_LABEL)
    g_strdelimit (checked, "\n\t", ' ');
  *member = checked[0] != '\0' && palette.count > 0 ? g_intern_string (checked) : NULL;
  return TRUE;
}

gboolean
hw_field_parse (const HwField *field, const char *text, gpointer target, GError **error)
{
  gpointer member = (char *) target + field->offset;

  double value = 0;

  switch (field->type)
    {
    case HW_FIELD_LEVELS:
      return hw_levels_parse (field, text, target, error);
    case HW_FIELD_FIXED:
      return parse_fixed (text, &((HwScenario *) target)->model, error);
    case HW_FIELD_IDENTICAL:
      return parse_identical (field, text, &((HwScenario *) target)->model, error);
    case HW_FIELD_PROMISE:
      return parse_promise (field, text, member, error);
    case HW_FIELD_MARK:
      return parse_mark (field, text, member, error);
    case HW_FIELD_CAPACITY:
      return parse_capacity (field, text, target, error);
    case HW_FIELD_STEPS:
      return hw_steps_parse (field, text, member, error);
    case HW_FIELD_SHIFTS:
      return hw_shifts_parse (field, text, member, error);
    case HW_FIELD_RATE_LIMITS:
      return hw_rate_limits_parse (field, text, member, error);
    case HW_FIELD_QUANTILES:
      return hw_quantiles_parse (field, text, member, error);
    case HW_FIELD_CLOCK:
      return hw_clock_parse (text, member, error);
    case HW_FIELD_CONDITIONS:
      return parse_conditions (field, text, member, error);
    case HW_FIELD_OPTIONAL:
      return parse_optional (field, text, member, error);
    case HW_FIELD_OPTIONAL_REAL:
    case HW_FIELD_LENGTH:
    case HW_FIELD_LIMIT:
      *(double *) member = field->type == HW_FIELD_LIMIT ? field->range.most : 0;
      return is_none (text) || hw_number_parse (text, field->range, member, error)
             || hw_error_append (error, _ (", or “none”"));
    case HW_FIELD_LINE:
    case HW_FIELD_PARAGRAPH:
      return parse_text (field, text, member, error);
    case HW_FIELD_FLAG:
    case HW_FIELD_SWITCH:
    case HW_FIELD_CHOICE:
      return parse_choice (field, text, member, error);
    case HW_FIELD_MEASURE:
      return hw_measure_parse (text, member, error);
    case HW_FIELD_MEASURES:
      return parse_measures (text, target, error);
    case HW_FIELD_LABEL:
    case HW_FIELD_LEGEND:
    case HW_FIELD_COLORS:
      return parse_look (field, text, member, error);
    case HW_FIELD_VARY:
      return parse_vary (field, text, target, error);
    case HW_FIELD_SPAN:
      return hw_span_parse (text, field->range, member, error);
    default:
      if (!hw_number_parse (text, field->range, &value, error))
        return FALSE;
      hw_field_set_number (field, target, value);
      return TRUE;
    }
}

static char *
format_promise (const HwPromise *promise)
{
  g_autofree char *share = hw_number_exact (promise->share);
  g_autofree char *time = hw_number_exact (promise->time);

  return promise->share > 0 ? g_strjoin (":", share, time, NULL) : NULL;
}

static char *
format_mark (const HwMark *mark)
{
  char percent[G_ASCII_DTOSTR_BUF_SIZE];

  if (!mark->by_share)
    return hw_number_exact (mark->value);

  /* Fixed notation, as "%" allows no exponent. */
  char *end =
      percent + strlen (g_ascii_formatd (percent, sizeof percent, "%.12f", 100 * mark->value));

  while (end[-1] == '0')
    end--;
  return g_strdup_printf ("%.*s%%", (int) (end - percent) - (end[-1] == '.'), percent);
}

static char *
format_measures (const HwPlotSpec *spec)
{
  GString *text = g_string_new (NULL);

  for (int i = 0; i < hw_plot_count_measures (spec); i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "|" : "",
                            hw_measure_key (hw_plot_measure (spec, i)));
  return g_string_free (text, FALSE);
}

char *
hw_field_format (const HwField *field, gconstpointer source)
{
  gconstpointer member = (const char *) source + field->offset;

  if (field->level == HW_BOTH_LEVELS
      || (field->offset == offsetof (HwScenario, model.workload.service_cv)
          && field->type == HW_FIELD_REAL
          && hw_model_service_quantiles (&((const HwScenario *) source)->model) != NULL))
    return NULL;
  switch (field->type)
    {
    case HW_FIELD_FIXED:
      return g_strdup (*(const gboolean *) member
                           ? hw_level_key (((const HwScenario *) source)->model.policy.fixed_level)
                           : "off");
    case HW_FIELD_LOAD:
    case HW_FIELD_RATE:
      if (hw_model_holds_rate (&((const HwScenario *) source)->model, field->level)
          != (field->type == HW_FIELD_RATE))
        return NULL;
      return hw_number_exact (hw_field_get_number (field, source));
    case HW_FIELD_IDENTICAL:
      if (*(const gboolean *) member
          == hw_model_implies_identical_servers (&((const HwScenario *) source)->model))
        return NULL;
      return g_strdup (*(const gboolean *) member ? "yes" : "no");
    case HW_FIELD_LEVELS:
      return hw_levels_format (source);
    case HW_FIELD_STEPS:
      return hw_steps_format (member);
    case HW_FIELD_SHIFTS:
      return hw_shifts_format (member);
    case HW_FIELD_RATE_LIMITS:
      return hw_rate_limits_format (*(const HwRateLimits *const *) member);
    case HW_FIELD_SWITCH:
      return g_strdup (*(const gboolean *) member ? "yes" : "no");
    case HW_FIELD_QUANTILES:
      return hw_quantiles_format (member);
    case HW_FIELD_CLOCK:
      return hw_clock_format (*(const HwClock *) member);
    case HW_FIELD_OPTIONAL:
      return ((const HwCount *) member)->is_set
                 ? g_strdup_printf ("%d", ((const HwCount *) member)->value)
                 : NULL;
    case HW_FIELD_OPTIONAL_REAL:
    case HW_FIELD_LENGTH:
      return *(const double *) member > 0 ? hw_number_exact (*(const double *) member) : NULL;
    case HW_FIELD_PROMISE:
      return format_promise (member);
    case HW_FIELD_MARK:
      return format_mark (member);
    case HW_FIELD_LINE:
    case HW_FIELD_PARAGRAPH:
    case HW_FIELD_CONDITIONS:
    case HW_FIELD_LABEL:
    case HW_FIELD_LEGEND:
    case HW_FIELD_COLORS:
      return g_strdup (*(char *const *) member);
    case HW_FIELD_FLAG:
      return g_strdup (*(const gboolean *) member ? "true" : "false");
    case HW_FIELD_CHOICE:
      return g_strdup (field->choices[*(const int *) member]);
    case HW_FIELD_MEASURE:
      return *(const HwMeasure *) member != HW_NO_MEASURE
                 ? g_strdup (hw_measure_key (*(const HwMeasure *) member))
                 : NULL;
    case HW_FIELD_MEASURES:
      return format_measures (source);
    case HW_FIELD_VARY:
      return g_strjoin ("|", ((const HwPlotSpec *) source)->vary,
                        ((const HwPlotSpec *) source)->family, NULL);
    case HW_FIELD_SPAN:
      return hw_span_format (*(const HwSpan *) member);
    default:
      if ((field->type == HW_FIELD_CAPACITY && *(const int *) member == 0)
          || (field->type == HW_FIELD_LIMIT && *(const double *) member == field->range.most))
        return NULL;
      return hw_number_exact (hw_field_get_number (field, source));
    }
}

char *
hw_field_describe_default (const HwField *field)
{
  g_autoptr (HwScenario) defaults = hw_scenario_new ();

  if (g_str_equal (field->key, "lower"))
    return g_strdup (_ ("half of u"));
  if (field->type == HW_FIELD_IDENTICAL)
    return g_strdup (_ ("yes, if several have one rate"));
  if (g_str_equal (field->key, "until"))
    return g_strdup (_ ("until it has settled"));
  if (g_str_equal (field->key, "burst-time"))
    return g_strdup (_ ("ten mean gaps"));
  if (g_str_equal (field->key, "keda-poll"))
    return g_strdup (_ ("twice --poll"));
  if (g_str_equal (field->key, "keda-cooldown"))
    return g_strdup (_ ("as --cooldown"));
  if (field->type == HW_FIELD_CAPACITY || field->type == HW_FIELD_OPTIONAL_REAL
      || field->type == HW_FIELD_LIMIT || field->type == HW_FIELD_OPTIONAL
      || field->type == HW_FIELD_LENGTH || field->type == HW_FIELD_PROMISE)
    return g_strdup ("none");
  return hw_field_format (field, defaults);
}
