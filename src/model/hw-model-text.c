#include "model/hw-model-text.h"

#include <glib/gi18n.h>

#include "base/hw-number.h"

#define NOTABLY_SLOWER 0.99 /* less than this is not the rounding of a typed load */

static void
append_counts (GString *text, const char *before, const int *counts, int n_counts)
{
  for (int i = 0; i < n_counts; i++)
    g_string_append_printf (text, "%s%d", i == 0 ? before : "/", counts[i]);
}

int
hw_load_digits (double rho)
{
  return rho > 0.999 && rho < 1.001 ? 10 : 4;
}

/* Several numbers go in brackets, where a slash would look like a fraction. */
static void
append_tuple (GString *text, const char *before, const int *counts, int n_counts)
{
  g_string_append (text, before);
  for (int i = 0; i < n_counts; i++)
    g_string_append_printf (text, "%s%d", i > 0 ? ", " : n_counts > 1 ? "(" : "", counts[i]);
  if (n_counts > 1)
    g_string_append_c (text, ')');
}

static gboolean
has_pool (const HwModel *model)
{
  return hw_model_most_servers (model) > 1 || hw_model_fewest_servers (model) == 0;
}

static void
append_servers (GString *text, const HwModel *model, const char *before)
{
  if (has_pool (model))
    append_tuple (text, before, &model->pool.servers[hw_model_lowest (model)],
                  1 + hw_model_n_pairs (model));
}

/* A target with its bounds, or shifts with theirs. */
static char *
describe_counting (const HwModel *model)
{
  const int *servers = model->pool.servers;
  g_autofree char *target = hw_number_short (model->policy.hpa.target, 6);

  if (hw_model_has_target (model))
    return g_strdup_printf (_ ("Target %s, on %d to %d servers"), target, servers[0], servers[1]);
  return g_strdup_printf (_ ("Shifts of %d to %d servers"), servers[0], servers[1]);
}

/* Takes @value. */
static void
append_caption (GString *text, const char *caption, char *value)
{
  g_autoptr (GString) filled = g_string_new (caption);

  g_string_replace (filled, "%s", value, 1);
  g_string_append (text, filled->str);
  g_free (value);
}

/* What qualifies another parameter is told with that, even if it has its default; but a time is
 * exponential unless it says otherwise. */
static void
append_reals (GString *text, const HwModel *model, const char *unit)
{
  if (hw_model_is_uniform_pool (model) || hw_model_counts_servers (model))
    append_caption (
        text, _ (", service time %s"),
        hw_reading_briefly ((HwReading){ 1 / hw_model_mu (model, 0) }, 4, HW_UNIT_TIME, unit));
  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    {
      const HwParameterInfo *info = hw_parameter_info (parameter);
      const gboolean is_time = info->scale == HW_SCALE_TIME || info->scale == HW_SCALE_DELAY;
      const HwUnit kind = is_time                                 ? HW_UNIT_TIME
                          : info->range.flags & HW_NUMBER_PERCENT ? HW_UNIT_SHARE
                                                                  : HW_UNIT_NONE;

      if (info->caption != NULL
          && hw_model_has (model,
                           info->qualifies != 0 && info->usual != 1 ? info->qualifies : parameter))
        append_caption (text, _ (info->caption),
                        hw_reading_briefly ((HwReading){ hw_model_get (model, parameter, 0) },
                                            is_time ? 6 : 4, kind, unit));
      if (parameter == HW_PARAMETER_SERVICE_CV && hw_model_service_quantiles (model) != NULL)
        g_string_append (text, _ (" from quantiles"));
    }
}

/* Those of the pool come first: scripts know a pin's name as a heading in CSV. */
static void
append_reals_briefly (GString *text, const HwModel *model)
{
  for (int of_pool = 1; of_pool >= 0; of_pool--)
    for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
      if (hw_parameter_info (parameter)->brief != NULL && hw_model_has (model, parameter)
          && (hw_parameter_info (parameter)->offset >= offsetof (HwModel, pool)) == of_pool)
        {
          g_string_append_printf (text, ", %s", hw_parameter_info (parameter)->brief);
          if (hw_parameter_info (parameter)->scale != HW_SCALE_NONE)
            hw_number_append (text, "=", hw_model_get (model, parameter, 0), 4);
        }
}

static const char *
letter_of (double cv)
{
  return cv == 1 ? "M" : cv == 0 ? "D" : "G";
}

char *
hw_describe_kind (const HwModel *model)
{
  const HwWorkload *workload = &model->workload;
  const gboolean is_patient = !hw_model_has_patience (model);

  return g_strdup_printf ("%s/%s/%d%s%s%s",
                          hw_model_has_bursts (model) ? "MMPP" : letter_of (workload->arrival_cv),
                          letter_of (workload->service_cv), hw_model_most_servers (model),
                          model->pool.capacity > 0 ? "/K" : "", is_patient ? "" : "+",
                          is_patient ? "" : letter_of (workload->patience_cv));
}

char *
hw_describe_for_class (const HwModel *model)
{
  const int fewest = hw_model_fewest_servers (model), most = hw_model_most_servers (model);
  g_autofree char *kind = hw_describe_kind (model), *one = g_strdup_printf ("/%d", most),
                  *range = g_strdup_printf ("/%d–%d", fewest, most),
                  *room = g_strdup_printf ("/%d", model->pool.capacity);
  GString *text = g_string_new (kind);

  g_string_replace (text, one, fewest < most ? range : one, 1);
  g_string_replace (text, "/K", room, 1);
  if (!model->policy.is_fixed)
    g_string_append_printf (text, " %s",
                            hw_model_has_target (model)   ? _ ("with an autoscaler")
                            : hw_model_has_shifts (model) ? _ ("with shifts")
                                                          : _ ("with thresholds"));
  hw_number_append (text, ", λ = ", model->workload.lambda, 4);
  if (model->policy.is_fixed || model->pool.identical_servers)
    hw_number_append (text, ", μ = ", hw_model_mu (model, hw_model_lowest (model)), 4);
  return g_string_free (text, FALSE);
}

char *
hw_describe_thresholds (const HwModel *model)
{
  GString *text = g_string_new (NULL);

  append_tuple (text, "u = ", model->policy.upper, hw_model_top (model));
  append_tuple (text, ", l = ", model->policy.lower, hw_model_top (model));
  return g_string_free (text, FALSE);
}

/* Whether the number of servers tells the fixed level from all others. */
static gboolean
is_known_by_servers (const HwModel *model)
{
  for (int m = 0; m < model->pool.n_levels; m++)
    if (m != model->policy.fixed_level
        && model->pool.servers[m] == model->pool.servers[model->policy.fixed_level])
      return FALSE;
  return TRUE;
}

char *
hw_describe_policy (const HwModel *model)
{
  const int level = model->policy.fixed_level, servers = model->pool.servers[level];

  if (hw_model_counts_servers (model))
    return describe_counting (model);
  if (!model->policy.is_fixed)
    return hw_describe_thresholds (model);
  if (is_known_by_servers (model))
    return servers == 1 ? g_strdup (_ ("Always one server"))
                        : g_strdup_printf (_ ("Always %d servers"), servers);
  return level > 1 ? g_strdup_printf (_ ("Always level %d"), level + 1)
                   : g_strdup (level == 1 ? _ ("Always high") : _ ("Always normal"));
}

char *
hw_describe_staying (const HwModel *model)
{
  const int level = model->policy.fixed_level, servers = model->pool.servers[level];

  if (is_known_by_servers (model))
    return servers == 1 ? g_strdup (_ ("Stay at one server"))
                        : g_strdup_printf (_ ("Stay at %d servers"), servers);
  return level > 1
             ? g_strdup_printf (_ ("Stay at level %d"), level + 1)
             : g_strdup (level == 1 ? _ ("Stay at the high rate") : _ ("Stay at the normal rate"));
}

static void
append_levels (GString *text, const HwModel *model, gboolean markup)
{
  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    if (hw_model_has_load (model, m))
      {
        g_string_append_printf (text, markup ? ", ρ<sub>%s</sub>" : ", ρ%s",
                                hw_level_subscript (m));
        hw_number_append (text, " = ", hw_model_load (model, m),
                          hw_load_digits (hw_model_load (model, m)));
      }
    else if (!hw_model_has_arrivals (model) && !hw_model_is_uniform_pool (model))
      {
        g_string_append_printf (text, markup ? ", μ<sub>%s</sub>" : ", μ%s",
                                hw_level_subscript (m));
        hw_number_append (text, " = ", hw_model_mu (model, m), 4);
      }
  append_servers (text, model, ", c = ");
  if (model->policy.is_fixed)
    {
      g_autofree char *kind = hw_describe_kind (model);

      g_string_prepend (text, ": ");
      g_string_prepend (text, kind);
    }
  else
    {
      (markup ? append_tuple : append_counts) (text, ", u = ", model->policy.upper,
                                               hw_model_top (model));
      (markup ? append_tuple : append_counts) (text, ", l = ", model->policy.lower,
                                               hw_model_top (model));
    }
}

char *
hw_describe_model (const HwModel *model, const char *time_unit, gboolean markup)
{
  g_autofree char *unit = markup ? g_markup_escape_text (time_unit, -1) : g_strdup (time_unit);
  GString *text = g_string_new (NULL);

  hw_number_append (text, "λ = ", model->workload.lambda, 10);
  if (unit[0] != '\0')
    g_string_append_printf (text, " /%s", unit);
  if (hw_model_counts_servers (model))
    {
      g_autofree char *control = describe_counting (model);

      g_string_prepend (text, ": ");
      g_string_prepend (text, control);
    }
  else
    append_levels (text, model, markup);
  if (model->pool.capacity > 0)
    g_string_append_printf (text, ", K = %d", model->pool.capacity);
  append_reals (text, model, unit);
  return g_string_free (text, FALSE);
}

char *
hw_describe_briefly (const HwModel *model)
{
  GString *text = g_string_new (NULL);
  const gboolean used_locale = hw_number_use_locale (FALSE);

  if (hw_model_has_target (model))
    hw_number_append (text, "target=", model->policy.hpa.target, 4);
  else if (hw_model_has_shifts (model))
    g_string_append_printf (text, "shifts=%d", hw_schedule_count (&model->policy.schedule));
  for (int m = hw_model_lowest (model);
       m <= hw_model_highest (model) && !hw_model_counts_servers (model); m++)
    if (!hw_model_has_arrivals (model))
      hw_number_append (text, text->len == 0 ? "μ=" : "/", hw_model_mu (model, m), 4);
    else if (hw_model_has_load (model, m))
      hw_number_append (text, text->len == 0 ? "ρ=" : "/", hw_model_load (model, m),
                        hw_load_digits (hw_model_load (model, m)));
  if (has_pool (model))
    append_counts (text, ", c=", &model->pool.servers[hw_model_lowest (model)],
                   1 + hw_model_highest (model) - hw_model_lowest (model));
  append_counts (text, ", u=", model->policy.upper, hw_model_n_pairs (model));
  append_counts (text, ", l=", model->policy.lower, hw_model_n_pairs (model));
  append_reals_briefly (text, model);
  if (model->pool.capacity > 0)
    g_string_append_printf (text, ", K=%d", model->pool.capacity);
  if (model->workload.lambda != 1)
    hw_number_append (text, ", λ=", model->workload.lambda, 4);
  hw_number_use_locale (used_locale);
  return g_string_free (text, FALSE);
}

const char *
hw_describe_limit (const HwModel *model, HwParameter parameter, int index)
{
  if (parameter == HW_PARAMETER_RHO && hw_model_must_keep_up (model, index))
    return _ ("A top load of 1 or more needs a limited waiting room, or customers who give up.");
  for (int m = 0; parameter == HW_PARAMETER_LAMBDA && m < model->pool.n_levels; m++)
    if (hw_model_holds_rate (model, m))
      return _ ("The service rates are held, and their loads have limits; a top load of 1 or more "
                "needs a limited waiting room.");
  if (parameter == HW_PARAMETER_SERVICE_TIME)
    return _ ("Loads have limits. A longer time needs more servers, fewer arrivals or a limited "
              "waiting room.");
  if (parameter == HW_PARAMETER_SERVERS && hw_model_holds_rate (model, index))
    return _ ("The service time is held, and the load has limits; a top load of 1 or more needs a "
              "limited waiting room.");
  if (parameter == HW_PARAMETER_MAX_SERVERS)
    return _ ("The most servers must keep up with the traffic, unless the room is limited or "
              "customers give up.");
  if (parameter == HW_PARAMETER_LOWER)
    return _ ("The lower threshold can be at most u + 1.");
  if (parameter == HW_PARAMETER_CAPACITY && hw_model_has_thresholds (model))
    return _ ("The capacity must be above the last upper threshold.");
  return NULL;
}

char *
hw_describe_held (const HwModel *model)
{
  g_autoptr (GString) symbols = g_string_new (NULL);
  int n_rates = 0;

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      n_rates += hw_model_holds_rate (model, m);
      g_string_append_printf (symbols, "%s%s%s", m > 0 ? ", " : "",
                              hw_model_holds_rate (model, m) ? "μ" : "ρ", hw_level_subscript (m));
    }
  if (n_rates == 0 || n_rates == model->pool.n_levels)
    return g_strdup (n_rates > 0 ? _ ("service rates held") : _ ("loads held"));
  /* Translators: symbols of parameters that stay while another varies. */
  return g_strdup_printf (_ ("%s held"), symbols->str);
}

/* NULL unless the level with more servers, of @level and the one below, has the slower ones. */
static char *
describe_slower_servers (const HwModel *model, int level, const char *time_unit)
{
  const int more = model->pool.servers[level] > model->pool.servers[level - 1] ? level : level - 1;
  const int fewer = 2 * level - 1 - more;

  if (model->pool.servers[more] == model->pool.servers[fewer] || model->pool.servers[fewer] == 0
      || hw_model_mu (model, more) > NOTABLY_SLOWER * hw_model_mu (model, fewer))
    return NULL;

  g_autofree char *slow =
      hw_reading_briefly ((HwReading){ 1 / hw_model_mu (model, more) }, 3, HW_UNIT_TIME, time_unit);
  g_autofree char *quick = hw_reading_briefly ((HwReading){ 1 / hw_model_mu (model, fewer) }, 3,
                                               HW_UNIT_TIME, time_unit);

  return g_strdup_printf (_ ("The servers are not alike: a service takes %s when there are %d, but "
                             "%s when there are %d."),
                          slow, model->pool.servers[more], quick, model->pool.servers[fewer]);
}

char *
hw_describe_oddity (const HwModel *model, const char *time_unit)
{
  char *slower = NULL;
  const HwSchedule *schedule = &model->policy.schedule;

  if (hw_model_has_shifts (model) && hw_schedule_count (schedule) < (int) schedule->shifts->count)
    return g_strdup_printf (
        _ ("The shifts from the time %.10g on never come, since all repeat after %.10g."),
        schedule->shifts->shifts[hw_schedule_count (schedule)].time, schedule->period);

  for (int m = 1; m <= hw_model_n_pairs (model) && slower == NULL; m++)
    slower = describe_slower_servers (model, m, time_unit);
  for (int m = 1; m <= hw_model_n_pairs (model) && slower == NULL; m++)
    if (hw_model_load (model, m) > hw_model_load (model, m - 1))
      return m == 1 ? g_strdup (_ ("The high rate is slower than the normal one, so a long queue "
                                   "slows the server down."))
                    : g_strdup_printf (_ ("Level %d is slower than the one below it, so a long "
                                          "queue slows the server down."),
                                       m + 1);
  return slower;
}
