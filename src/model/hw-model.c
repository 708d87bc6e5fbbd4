#include "model/hw-model.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-number.h"

#define SAME_RATE 1e-9 /* rates that differ by less than this part are equal, but for rounding */

HwModel
hw_model_simple (double rho_n, double rho_h, int upper, int lower)
{
  HwModel model = { { .lambda = 1 },
                    { 2, { 1, 1 }, { { rho_n }, { rho_h } } },
                    { { upper }, { lower } } };

  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    if (hw_parameter_is_free (parameter))
      hw_model_set (&model, parameter, hw_parameter_info (parameter)->usual);
  return model;
}

/* Rounding must neither take λ/μ just past a limit, nor make 0.9000000000000001 of the load 0.9
 * from which μ was computed. */
double
hw_model_load (const HwModel *model, int level)
{
  static const double limits[] = { HW_MIN_RHO, HW_MAX_STABLE_RHO, HW_MAX_RHO };

  if (!hw_model_holds_rate (model, level))
    return model->pool.speeds[level].value;
  if (!hw_model_has_load (model, level))
    return model->pool.servers[level] > 0 ? 0 : INFINITY;

  const double lambda = model->workload.lambda, rate = hw_model_full_rate (model, level);
  const double load = lambda / rate, rounded = round (load * 1e10) / 1e10;

  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    if (fabs (load - limits[i]) < 1e-15 * limits[i])
      return limits[i];
  return lambda / rounded == rate ? rounded : load;
}

void
hw_model_set_load (HwModel *model, int level, double rho)
{
  model->pool.speeds[level] = (HwSpeed){ rho, FALSE };
  model->pool.identical_servers = FALSE;
}

void
hw_model_set_rate (HwModel *model, int level, double mu)
{
  model->pool.identical_servers &= mu == hw_model_mu (model, level);
  model->pool.speeds[level] = (HwSpeed){ mu, TRUE };
}

void
hw_model_set_common_rate (HwModel *model, double mu)
{
  for (int m = 0; m < model->pool.n_levels; m++)
    hw_model_set_rate (model, m, mu);
  model->pool.identical_servers = TRUE;
}

void
hw_model_set_service_quantiles (HwModel *model, const HwQuantiles *quantiles)
{
  model->workload.service_quantiles = quantiles;
  if (quantiles != NULL)
    model->workload.service_cv = quantiles->cv;
}

gboolean
hw_model_is_uniform_pool (const HwModel *model)
{
  gboolean has_several = FALSE;

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      if (fabs (hw_model_mu (model, m) / hw_model_mu (model, 0) - 1) > SAME_RATE)
        return FALSE;
      has_several |= model->pool.servers[m] != 1;
    }
  return has_several;
}

gboolean
hw_model_implies_identical_servers (const HwModel *model)
{
  for (int m = 0; m < model->pool.n_levels; m++)
    if (!hw_model_holds_rate (model, m) || hw_model_mu (model, m) != hw_model_mu (model, 0))
      return FALSE;
  return hw_model_is_uniform_pool (model);
}

HwModel
hw_model_fixed_at (const HwModel *model, int level)
{
  HwModel fixed = *model;

  fixed.policy.is_fixed = TRUE;
  fixed.policy.fixed_level = level;
  fixed.policy.hpa.target = 0;
  fixed.policy.schedule.shifts = NULL;
  return fixed;
}

HwModel
hw_model_scale_traffic (const HwModel *model, double factor)
{
  HwModel scaled = *model;

  for (int m = 0; m < model->pool.n_levels; m++)
    if (!hw_model_holds_rate (model, m))
      scaled.pool.speeds[m].value *= factor;
  if (hw_model_has_bursts (model))
    scaled.workload.burst_time = hw_model_burst_time (model);
  scaled.workload.lambda *= factor;
  return scaled;
}

int
hw_model_most_servers (const HwModel *model)
{
  int most = 1;

  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    most = MAX (most, model->pool.servers[m]);
  return most;
}

int
hw_model_fewest_servers (const HwModel *model)
{
  int fewest = HW_MAX_SERVERS;

  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    fewest = MIN (fewest, model->pool.servers[m]);
  return fewest;
}

double
hw_model_least_burst_time (const HwModel *model)
{
  return model->workload.burst_share / (10 * hw_model_pace (model));
}

/* Uniformisation at the rate of the fastest level would take too many steps at the slowest. */
static gboolean
is_stiff (const HwModel *model)
{
  double least = INFINITY, most = 0;

  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    if (hw_model_limits_load (model, m))
      {
        least = MIN (least, hw_model_load (model, m));
        most = MAX (most, hw_model_load (model, m));
      }
  return most > HW_STIFF_RATIO * least;
}

gboolean
hw_model_grows_by_servers (const HwModel *model)
{
  for (int m = hw_model_lowest (model); m < hw_model_highest (model); m++)
    if (model->pool.servers[m] >= model->pool.servers[m + 1])
      return FALSE;
  return !model->policy.is_fixed;
}

gboolean
hw_model_is_ideal (const HwModel *model)
{
  const HwPolicy *policy = &model->policy;
  const HwHpa *hpa = &policy->hpa;

  if (policy->is_fixed)
    return TRUE;
  if (hw_model_has_shifts (model) || policy->poll > 0 || policy->cooldown > 0
      || hw_model_has (model, HW_PARAMETER_DRAIN)
      || hw_model_has (model, HW_PARAMETER_STARTUP_EACH))
    return FALSE;
  if (!hw_model_has_target (model))
    return policy->metric == HW_METRIC_PRESENT;
  return hpa->has_behavior && hpa->up_window == 0 && hpa->up_limits == NULL
         && hpa->down_limits == NULL && !hw_model_has_startup (model)
         && (hpa->min_servers > 0
             || (policy->metric == HW_METRIC_PRESENT && hpa->activation == 0 && hpa->keda_poll == 0
                 && hpa->keda_cooldown == 0));
}

gboolean
hw_model_check_steady (const HwModel *model, GError **error)
{
  if (!hw_model_has_shifts (model) || !hw_model_has_arrivals (model))
    return TRUE;

  const double servers = hw_schedule_lasting_servers (&model->policy.schedule),
               needed = model->workload.lambda / hw_model_mu (model, 0);

  if (hw_model_may_lose (model) ? servers > 0 : needed <= HW_MAX_STABLE_RHO * servers)
    return TRUE;
  g_set_error (error, HW_ERROR, HW_ERROR_TOO_LARGE,
               _ ("In the long run these shifts have %.3g servers, but steady traffic keeps %.3g "
                  "busy. So there is no steady state; follow them over time, or replay a log."),
               servers, needed);
  return FALSE;
}

int
hw_model_usual_servers (const HwModel *model)
{
  if (!hw_model_has_target (model) || !hw_model_has_arrivals (model))
    return hw_model_most_servers (model);

  const double busy = model->workload.lambda / hw_model_mu (model, 0);

  return (int) CLAMP (ceil (busy / MIN (1, model->policy.hpa.target) + 2 * sqrt (busy)),
                      MAX (1, model->pool.servers[0]), model->pool.servers[1]);
}

HwFeatures
hw_model_features (const HwModel *model)
{
  HwFeatures features =
      (hw_model_n_pairs (model) > 1 ? HW_FEATURE_LEVELS : 0)
      | (model->policy.is_fixed ? HW_FEATURE_FIXED_LEVEL : 0)
      | (model->pool.capacity > 0 ? HW_FEATURE_CAPACITY : 0)
      | (hw_model_most_servers (model) > 1 ? HW_FEATURE_SERVERS : 0)
      | (hw_model_fewest_servers (model) == 0 ? HW_FEATURE_NO_SERVERS : 0)
      | (hw_model_has_thresholds (model) && model->policy.upper[0] == 0 ? HW_FEATURE_ZERO_THRESHOLD
                                                                        : 0)
      | (hw_model_service_quantiles (model) != NULL ? HW_FEATURE_SERVICE_QUANTILES : 0)
      | (hw_model_is_ideal (model) ? 0 : HW_FEATURE_REAL_CONTROLLER)
      | (is_stiff (model) ? HW_FEATURE_STIFF : 0)
      | (hw_model_has_arrivals (model) ? 0 : HW_FEATURE_NO_ARRIVALS);

  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    {
      const HwParameterInfo *info = hw_parameter_info (parameter);

      if (!info->is_real || !hw_model_has (model, parameter))
        continue;
      features |= info->feature != 0 ? info->feature : HW_FEATURE_UNNAMED;
      if (info->scale == HW_SCALE_CV && hw_model_get (model, parameter, 0) == 0)
        features |= HW_FEATURE_CONSTANT_TIME;
    }
  if ((features & HW_FEATURE_SERVICE_CV)
      && ((features & HW_FEATURE_SERVERS)
          || ((features & HW_FEATURE_NO_SERVERS) && (features & HW_FEATURE_PATIENCE))))
    features |= HW_FEATURE_PARALLEL_PHASES;
  return features;
}

gboolean
hw_model_is_plain (const HwModel *model)
{
  return (hw_model_features (model) & ~HW_PLAIN_FEATURES) == 0;
}

gboolean
hw_model_may_send_back (const HwModel *model)
{
  for (int m = hw_model_lowest (model); m < hw_model_highest (model); m++)
    if (model->pool.servers[m] != model->pool.servers[m + 1])
      return TRUE;
  return FALSE;
}

static gboolean
validate_cv (double cv, GError **error)
{
  return cv == 0 || (cv >= HW_MIN_CV && cv <= HW_MAX_CV)
         || hw_refuse (error,
                       _ ("the variability %.10g is not allowed: it must be 0, or from %g to %g"),
                       cv, HW_MIN_CV, HW_MAX_CV);
}

static gboolean
validate_cvs (const HwModel *model, HwFault *fault, GError **error)
{
  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    {
      *fault = (HwFault){ parameter, 0 };
      if (hw_parameter_info (parameter)->scale == HW_SCALE_CV
          && !validate_cv (hw_model_get (model, parameter, 0), error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
validate_load (const HwModel *model, int level, GError **error)
{
  const double rho = hw_model_load (model, level);

  if (!hw_model_has_load (model, level) && !hw_model_holds_rate (model, level))
    return hw_refuse (error, hw_model_has_arrivals (model)
                                 ? _ ("a level without servers has no load: give a service time or "
                                      "a rate (--service-time, --mu)")
                                 : _ ("without arrivals there is no load: give a service time or a "
                                      "rate (--service-time, --mu)"));
  if (model->policy.is_fixed && hw_model_uses (model, level) && model->pool.servers[level] == 0)
    return hw_refuse (error, _ ("a fixed level without servers would never serve anybody"));
  if (!hw_model_limits_load (model, level))
    return TRUE;
  if (hw_model_counts_servers (model) && hw_model_must_keep_up (model, level)
      && rho > HW_MAX_STABLE_RHO)
    return hw_refuse (error, _ ("at most %d servers cannot keep up: the traffic keeps %.4g busy"),
                      model->pool.servers[level], rho * model->pool.servers[level]);
  if (!(rho >= HW_MIN_RHO && rho <= HW_MAX_RHO))
    return hw_refuse (error, _ ("the load ρ%s = %.10g is not allowed: it must be from %g to %g"),
                      hw_level_subscript (level), rho, HW_MIN_RHO, HW_MAX_RHO);
  if (hw_model_must_keep_up (model, level) && rho > HW_MAX_STABLE_RHO)
    return hw_refuse (error,
                      model->policy.is_fixed
                          ? _ ("the load ρ%s = %.10g is too high: without a capacity or patience, "
                               "a fixed level’s load must be at most %g")
                          : _ ("the load ρ%s = %.10g is too high: without a capacity or patience, "
                               "the top level’s load must be at most %g"),
                      hw_level_subscript (level), rho, HW_MAX_STABLE_RHO);
  return TRUE;
}

static gboolean
validate_thresholds (const HwModel *model, int m, HwFault *fault, GError **error)
{
  const int upper = model->policy.upper[m];
  const int lower = model->policy.lower[m];

  *fault = (HwFault){ HW_PARAMETER_UPPER, m };
  if (upper < 0 || upper > HW_MAX_UPPER)
    return hw_refuse (error, _ ("the upper threshold %d is not allowed: it must be from 0 to %d"),
                      upper, HW_MAX_UPPER);
  if (m > 0 && upper <= model->policy.upper[m - 1])
    return hw_refuse (error, _ ("the upper threshold %d must be above the one before it, %d"),
                      upper, model->policy.upper[m - 1]);

  *fault = (HwFault){ HW_PARAMETER_LOWER, m };
  if (lower < 1 || lower > upper + 1)
    return hw_refuse (error,
                      _ ("the lower threshold %d is not allowed: it must be from 1 to u + 1 = %d"),
                      lower, upper + 1);
  if (m > 0 && lower <= model->policy.lower[m - 1])
    return hw_refuse (error, _ ("the lower threshold %d must be above the one before it, %d"),
                      lower, model->policy.lower[m - 1]);
  return TRUE;
}

static gboolean
validate_bursts (const HwModel *model, HwFault *fault, GError **error)
{
  *fault = (HwFault){ HW_PARAMETER_ARRIVAL_CV, 0 };
  if (model->workload.burst_factor != 1 && model->workload.arrival_cv != 1)
    return hw_refuse (error,
                      _ ("bursts and an arrival CV exclude each other: give only one of them"));

  *fault = (HwFault){ HW_PARAMETER_BURST_TIME, 0 };
  if (hw_model_has_bursts (model)
      && hw_model_burst_time (model) < hw_model_least_burst_time (model))
    return hw_refuse (error,
                      _ ("bursts of %.10g are too short: over ten would begin for each arrival; "
                         "they must last at least %g"),
                      hw_model_burst_time (model), hw_model_least_burst_time (model));
  return TRUE;
}

static gboolean
validate_control (const HwModel *model, HwFault *fault, GError **error)
{
  const HwPolicy *policy = &model->policy;

  *fault = (HwFault){ policy->hpa.target > 0 ? HW_PARAMETER_TARGET : HW_PARAMETER_FIXED, 0 };
  if ((policy->hpa.target > 0) + (policy->schedule.shifts != NULL) + (policy->is_fixed != 0) > 1)
    return hw_refuse (
        error, _ ("a target, shifts and a fixed level exclude each other: give only one of them"));
  if (hw_model_has_shifts (model) && hw_model_most_servers (model) > model->pool.servers[1])
    return hw_refuse (error, _ ("no shift has any servers, so nobody would ever be served"));

  *fault = (HwFault){ HW_PARAMETER_MIN_SERVERS, 0 };
  return !hw_model_has_target (model) || policy->hpa.min_servers <= policy->hpa.max_servers
         || hw_refuse (error, _ ("the fewest servers, %d, are more than the most, %d"),
                       policy->hpa.min_servers, policy->hpa.max_servers);
}

gboolean
hw_model_validate (const HwModel *model, HwFault *fault, GError **error)
{
  g_return_val_if_fail (model->pool.n_levels >= 2 && model->pool.n_levels <= HW_MAX_LEVELS, FALSE);

  const int top = hw_model_top (model);
  HwFault unused;

  if (fault == NULL)
    fault = &unused;

  *fault = (HwFault){ HW_PARAMETER_LAMBDA, 0 };
  if (model->workload.lambda != 0
      && !(model->workload.lambda >= HW_MIN_LAMBDA && model->workload.lambda <= HW_MAX_LAMBDA))
    return hw_refuse (error,
                      _ ("the arrival rate %.10g is not allowed: it must be 0, or from %g to %g"),
                      model->workload.lambda, HW_MIN_LAMBDA, HW_MAX_LAMBDA);

  *fault = (HwFault){ HW_PARAMETER_FIXED, 0 };
  if (hw_model_highest (model) > top)
    return hw_refuse (error, _ ("there is no level %d: the model has %d"),
                      model->policy.fixed_level + 1, model->pool.n_levels);

  if (!validate_control (model, fault, error))
    return FALSE;

  for (int m = 0; m <= top; m++)
    {
      *fault = (HwFault){ HW_PARAMETER_RHO, m };
      if (!hw_model_has_load (model, m))
        *fault = hw_model_has_arrivals (model) ? (HwFault){ HW_PARAMETER_SERVERS, m }
                                               : (HwFault){ HW_PARAMETER_LAMBDA, 0 };
      if (hw_model_has_target (model) && hw_model_has_load (model, m))
        *fault = (HwFault){ HW_PARAMETER_MAX_SERVERS, 0 };
      if (!validate_load (model, m, error))
        return FALSE;
      if (m < top && !validate_thresholds (model, m, fault, error))
        return FALSE;
    }

  *fault = (HwFault){ HW_PARAMETER_CAPACITY, 0 };
  if (model->pool.capacity != 0 && hw_model_has_thresholds (model)
      && (model->pool.capacity <= model->policy.upper[top - 1]
          || model->pool.capacity > HW_MAX_CAPACITY))
    return hw_refuse (error,
                      _ ("the capacity %d is not allowed: it must be above the last upper "
                         "threshold, %d, and at most %d"),
                      model->pool.capacity, model->policy.upper[top - 1], HW_MAX_CAPACITY);
  return validate_cvs (model, fault, error) && validate_bursts (model, fault, error);
}

gboolean
hw_model_equal (const HwModel *a, const HwModel *b)
{
  g_autofree char *first = hw_model_fingerprint (a);
  g_autofree char *second = hw_model_fingerprint (b);

  return g_str_equal (first, second);
}

/* What is left in the arrays of a level that was removed does not count, nor how a level is held.
 */
char *
hw_model_fingerprint (const HwModel *model)
{
  double numbers[HW_N_PARAMETERS * HW_MAX_LEVELS + 6], *next = numbers;

  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    for (int i = 0;
         i < hw_model_count_values (model, parameter) && parameter != HW_PARAMETER_SERVICE_TIME;
         i++)
      *next++ = parameter == HW_PARAMETER_RHO && !hw_model_has_load (model, i)
                    ? hw_model_mu (model, i)
                    : hw_model_get (model, parameter, i);
  if (hw_model_service_quantiles (model) != NULL)
    *next++ = (double) GPOINTER_TO_SIZE (hw_model_service_quantiles (model));
  *next++ = (double) GPOINTER_TO_SIZE (model->policy.hpa.up_limits);
  *next++ = (double) GPOINTER_TO_SIZE (model->policy.hpa.down_limits);
  *next++ = (double) GPOINTER_TO_SIZE (model->policy.schedule.shifts);
  if (hw_model_has_shifts (model))
    {
      *next++ = model->policy.schedule.period;
      *next++ = model->policy.schedule.lead;
    }
  return g_base64_encode ((const guchar *) numbers, (gsize) (next - numbers) * sizeof (double));
}

static const struct
{
  const char *key;
  const char *subscript;
  const char *name;
} levels[HW_MAX_LEVELS] = {
  { "normal", "n", N_ ("Normal rate") }, { "high", "h", N_ ("High rate") },
  { "3", "3", N_ ("Level 3") },          { "4", "4", N_ ("Level 4") },
  { "5", "5", N_ ("Level 5") },          { "6", "6", N_ ("Level 6") },
  { "7", "7", N_ ("Level 7") },          { "8", "8", N_ ("Level 8") },
};

const char *
hw_level_key (int level)
{
  return levels[level].key;
}

const char *
hw_level_subscript (int level)
{
  return levels[level].subscript;
}

gboolean
hw_level_goes_by_servers (const HwModel *model, int level)
{
  if (model == NULL || level >= model->pool.n_levels || hw_model_counts_servers (model)
      || !hw_model_is_uniform_pool (model))
    return FALSE;
  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    if (m != level && model->pool.servers[m] == model->pool.servers[level])
      return FALSE;
  return TRUE;
}

const char *
hw_level_name (const HwModel *model, int level)
{
  if (model != NULL && hw_model_counts_servers (model) && level < 2)
    return level == 0 ? _ ("Fewest servers") : _ ("More servers");
  if (!hw_level_goes_by_servers (model, level))
    return _ (levels[level].name);

  const int count = model->pool.servers[level];
  g_autofree char *name = g_strdup_printf (ngettext ("%d server", "%d servers", count), count);

  return g_intern_string (name);
}

int
hw_default_lower (int upper)
{
  return MAX (1, (upper + 1) / 2);
}
