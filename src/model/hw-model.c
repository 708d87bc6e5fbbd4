#include "model/hw-model.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-number.h"

#define SAME_RATE 1e-9 /* rates that differ by less than this part are equal, but for rounding */

HwModel
hw_model_simple (double rho_n, double rho_h, int upper, int lower)
{
  return (HwModel){ .lambda = 1,
                    .rho = { rho_n, rho_h },
                    .upper = { upper },
                    .lower = { lower },
                    .n_levels = 2,
                    .servers = { 1, 1 },
                    .startup_cv = HW_DEFAULT_STARTUP_CV,
                    .service_cv = 1 };
}

/* λ/μ. Rounding must neither take it just past a limit, nor make 0.9000000000000001 of the load 0.9
 * from which μ was computed. */
static double
load_for_rate (double lambda, double mu)
{
  static const double limits[] = { HW_MIN_RHO, HW_MAX_STABLE_RHO, HW_MAX_RHO };
  const double rounded = hw_number_round (lambda / mu, 12);

  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    if (fabs (lambda / mu - limits[i]) < 1e-15 * limits[i])
      return limits[i];
  return lambda / rounded == mu ? rounded : lambda / mu;
}

void
hw_model_set_load (HwModel *model, int level, double rho)
{
  model->rho[level] = rho;
  model->held_rate[level] = 0;
  model->identical_servers = FALSE;
}

void
hw_model_set_rate (HwModel *model, int level, double mu)
{
  model->rho[level] = load_for_rate (model->lambda, model->servers[level] * mu);
  model->identical_servers &= mu == model->held_rate[level];
  model->held_rate[level] = mu;
}

void
hw_model_set_common_rate (HwModel *model, double mu)
{
  for (int m = 0; m < model->n_levels; m++)
    hw_model_set_rate (model, m, mu);
  model->identical_servers = TRUE;
}

gboolean
hw_model_is_uniform_pool (const HwModel *model)
{
  gboolean has_several = FALSE;

  for (int m = 0; m < model->n_levels; m++)
    {
      if (fabs (hw_model_mu (model, m) / hw_model_mu (model, 0) - 1) > SAME_RATE)
        return FALSE;
      has_several |= model->servers[m] > 1;
    }
  return has_several;
}

gboolean
hw_model_implies_identical_servers (const HwModel *model)
{
  for (int m = 0; m < model->n_levels; m++)
    if (!hw_model_holds_rate (model, m) || model->held_rate[m] != model->held_rate[0])
      return FALSE;
  return hw_model_is_uniform_pool (model);
}

void
hw_model_set_lambda (HwModel *model, double lambda)
{
  model->lambda = lambda;
  for (int m = 0; m < model->n_levels; m++)
    if (hw_model_holds_rate (model, m))
      hw_model_set_rate (model, m, model->held_rate[m]);
}

void
hw_model_set_servers (HwModel *model, int level, int servers)
{
  model->servers[level] = servers;
  if (hw_model_holds_rate (model, level))
    hw_model_set_rate (model, level, model->held_rate[level]);
}

HwModel
hw_model_fixed_at (const HwModel *model, int level)
{
  HwModel fixed = *model;

  fixed.is_fixed = TRUE;
  fixed.fixed_level = level;
  return fixed;
}

int
hw_model_most_servers (const HwModel *model)
{
  int most = 1;

  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    most = MAX (most, model->servers[m]);
  return most;
}

gboolean
hw_model_is_plain (const HwModel *model)
{
  return model->service_cv == 1 && !hw_model_has_startup (model)
         && hw_model_most_servers (model) == 1;
}

gboolean
hw_model_may_send_back (const HwModel *model)
{
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    if (model->servers[m] != model->servers[m + 1])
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
validate_times (const HwModel *model, HwFault *fault, GError **error)
{
  *fault = (HwFault){ HW_PART_SERVICE_CV, 0 };
  if (!validate_cv (model->service_cv, error))
    return FALSE;
  *fault = (HwFault){ HW_PART_STARTUP_CV, 0 };
  return validate_cv (model->startup_cv, error);
}

static gboolean
validate_load (const HwModel *model, int level, GError **error)
{
  const double rho = model->rho[level];

  if (!hw_model_uses (model, level))
    return TRUE;
  if (!(rho >= HW_MIN_RHO && rho <= HW_MAX_RHO))
    return hw_refuse (error, _ ("the load ρ%s = %.10g is not allowed: it must be from %g to %g"),
                      hw_level_subscript (level), rho, HW_MIN_RHO, HW_MAX_RHO);
  if (hw_model_is_open (model, level) && rho > HW_MAX_STABLE_RHO)
    return hw_refuse (
        error,
        model->is_fixed
            ? _ ("the load ρ%s = %.10g is too high: without a capacity, a fixed level’s load must "
                 "be at most %g")
            : _ ("the load ρ%s = %.10g is too high: without a capacity, the top level’s "
                 "load must be at most %g"),
        hw_level_subscript (level), rho, HW_MAX_STABLE_RHO);
  return TRUE;
}

static gboolean
validate_thresholds (const HwModel *model, int m, HwFault *fault, GError **error)
{
  const int upper = model->upper[m];
  const int lower = model->lower[m];

  *fault = (HwFault){ HW_PART_UPPER, m };
  if (upper < 1 || upper > HW_MAX_UPPER)
    return hw_refuse (error, _ ("the upper threshold %d is not allowed: it must be from 1 to %d"),
                      upper, HW_MAX_UPPER);
  if (m > 0 && upper <= model->upper[m - 1])
    return hw_refuse (error, _ ("the upper threshold %d must be above the one before it, %d"),
                      upper, model->upper[m - 1]);

  *fault = (HwFault){ HW_PART_LOWER, m };
  if (lower < 1 || lower > upper + 1)
    return hw_refuse (error,
                      _ ("the lower threshold %d is not allowed: it must be from 1 to u + 1 = %d"),
                      lower, upper + 1);
  if (m > 0 && lower <= model->lower[m - 1])
    return hw_refuse (error, _ ("the lower threshold %d must be above the one before it, %d"),
                      lower, model->lower[m - 1]);
  return TRUE;
}

gboolean
hw_model_validate (const HwModel *model, HwFault *fault, GError **error)
{
  g_return_val_if_fail (model->n_levels >= 2 && model->n_levels <= HW_MAX_LEVELS, FALSE);

  const int top = hw_model_top (model);
  HwFault unused;

  if (fault == NULL)
    fault = &unused;

  *fault = (HwFault){ HW_PART_LAMBDA, 0 };
  if (!(model->lambda >= HW_MIN_LAMBDA && model->lambda <= HW_MAX_LAMBDA))
    return hw_refuse (error, _ ("the arrival rate %.10g is not allowed: it must be from %g to %g"),
                      model->lambda, HW_MIN_LAMBDA, HW_MAX_LAMBDA);

  *fault = (HwFault){ HW_PART_FIXED, 0 };
  if (hw_model_highest (model) > top)
    return hw_refuse (error, _ ("there is no level %d: the model has %d"), model->fixed_level + 1,
                      model->n_levels);

  for (int m = 0; m <= top; m++)
    {
      *fault = (HwFault){ HW_PART_RHO, m };
      if (!validate_load (model, m, error))
        return FALSE;
      if (m < top && !validate_thresholds (model, m, fault, error))
        return FALSE;
    }

  *fault = (HwFault){ HW_PART_CAPACITY, 0 };
  if (model->capacity != 0 && !model->is_fixed
      && (model->capacity <= model->upper[top - 1] || model->capacity > HW_MAX_CAPACITY))
    return hw_refuse (error,
                      _ ("the capacity %d is not allowed: it must be above the last upper "
                         "threshold, %d, and at most %d"),
                      model->capacity, model->upper[top - 1], HW_MAX_CAPACITY);
  return validate_times (model, fault, error);
}

/* What is left in the arrays of a level that was removed does not count, nor how a level is held.
 */
static HwModel
essence_of (const HwModel *model)
{
  HwModel clean = *model;

  memset (clean.held_rate, 0, sizeof clean.held_rate);
  clean.identical_servers = FALSE;

  for (int m = model->n_levels; m < HW_MAX_LEVELS; m++)
    {
      clean.rho[m] = 0;
      clean.upper[m - 1] = clean.lower[m - 1] = clean.servers[m] = 0;
    }
  return clean;
}

gboolean
hw_model_equal (const HwModel *a, const HwModel *b)
{
  g_autofree char *first = hw_model_fingerprint (a);
  g_autofree char *second = hw_model_fingerprint (b);

  return g_str_equal (first, second);
}

char *
hw_model_fingerprint (const HwModel *model)
{
  const HwModel clean = essence_of (model);

  return g_base64_encode ((const guchar *) &clean, sizeof clean);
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
  if (model == NULL || level >= model->n_levels || !hw_model_is_uniform_pool (model))
    return FALSE;
  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    if (m != level && model->servers[m] == model->servers[level])
      return FALSE;
  return TRUE;
}

const char *
hw_level_name (const HwModel *model, int level)
{
  if (!hw_level_goes_by_servers (model, level))
    return _ (levels[level].name);

  const int count = model->servers[level];
  g_autofree char *name = g_strdup_printf (ngettext ("%d server", "%d servers", count), count);

  return g_intern_string (name);
}

int
hw_default_lower (int upper)
{
  return (upper + 1) / 2;
}
