/* The parameters of a model, by their row in hw-parameter-table.h. */

#include "model/hw-model.h"

#include <glib/gi18n.h>
#include <math.h>

#define UNWRAP(...) __VA_ARGS__
#define INFO(name, syntax, member, own, ...)                                                       \
  [HW_PARAMETER_##name] = { UNWRAP own, __VA_ARGS__, .is_real = SYNTAX_##syntax,                   \
                            .offset = offsetof (HwModel, member) },

/* Whether a parameter of each syntax is a number that no other constrains. */
enum
{
  SYNTAX_REAL = TRUE,
  SYNTAX_OPTIONAL_REAL = TRUE,
  SYNTAX_LAMBDA = FALSE,
  SYNTAX_SERVERS = FALSE,
  SYNTAX_TIME = FALSE,
  SYNTAX_LOAD = FALSE,
  SYNTAX_COUNT = FALSE,
  SYNTAX_CAPACITY = FALSE,
  SYNTAX_FIXED = FALSE,
  SYNTAX_CHOICE = FALSE,
  SYNTAX_SWITCH = FALSE,
};

const char *const hw_metric_names[] = { "present", "waiting", NULL };

const HwParameterInfo *
hw_parameter_info (HwParameter parameter)
{
  static const HwParameterInfo infos[] = { HW_PARAMETER_TABLE (INFO, HW_PARAMETER_NOTHING) };

  return &infos[parameter];
}

double
hw_model_get (const HwModel *model, HwParameter parameter, int index)
{
  const HwParameterInfo *info = hw_parameter_info (parameter);
  const HwHpa *hpa = &model->policy.hpa;

  switch (parameter)
    {
    case HW_PARAMETER_SERVERS:
      return model->pool.servers[index];
    case HW_PARAMETER_SERVICE_TIME:
      return 1 / hw_model_mu (model, hw_model_lowest (model));
    case HW_PARAMETER_RHO:
      return hw_model_load (model, index);
    case HW_PARAMETER_UPPER:
      return model->policy.upper[index];
    case HW_PARAMETER_LOWER:
      return model->policy.lower[index];
    case HW_PARAMETER_CAPACITY:
      return model->pool.capacity;
    case HW_PARAMETER_BURST_TIME:
      return hw_model_burst_time (model);
    case HW_PARAMETER_FIXED:
      return model->policy.is_fixed ? model->policy.fixed_level : -1;
    case HW_PARAMETER_KEDA_POLL: /* by default 30 s beside 15 s */
      return hpa->keda_poll > 0 ? hpa->keda_poll : 2 * model->policy.poll;
    case HW_PARAMETER_KEDA_COOLDOWN:
      return hpa->keda_cooldown > 0 ? hpa->keda_cooldown : model->policy.cooldown;
    default:
      return info->is_real || parameter == HW_PARAMETER_LAMBDA
                 ? G_STRUCT_MEMBER (const double, model, info->offset)
                 : G_STRUCT_MEMBER (const int, model, info->offset);
    }
}

void
hw_model_set (HwModel *model, HwParameter parameter, double value)
{
  const HwParameterInfo *info = hw_parameter_info (parameter);

  g_return_if_fail (hw_parameter_is_free (parameter));

  if (info->is_real)
    G_STRUCT_MEMBER (double, model, info->offset) = value;
  else
    G_STRUCT_MEMBER (int, model, info->offset) = (int) lround (value);
}

static gboolean
is_heeded (const HwModel *model, const HwParameterInfo *info)
{
  return !(info->needs_control && model->policy.is_fixed)
         && !(info->needs_arrivals && !hw_model_has_arrivals (model));
}

static gboolean
controller_heeds (const HwModel *model, HwParameter parameter)
{
  const HwParameterGroup group = hw_parameter_info (parameter)->group;
  const HwHpa *hpa = &model->policy.hpa;

  if (parameter == HW_PARAMETER_STARTUP_EACH)
    return hw_model_has_startup (model) && hw_model_grows_by_servers (model);
  if (parameter == HW_PARAMETER_DRAIN)
    return hw_model_may_send_back (model);
  if (group == HW_GROUP_CONTROLLER)
    return hw_model_has_thresholds (model) || hw_model_has_target (model);
  return hw_model_has_target (model) && (group != HW_GROUP_KEDA || hpa->min_servers == 0)
         && (parameter != HW_PARAMETER_UP_WINDOW || hpa->has_behavior);
}

gboolean
hw_model_heeds (const HwModel *model, HwParameter parameter, int index)
{
  const HwParameterInfo *info = hw_parameter_info (parameter),
                        *qualified = hw_parameter_info (info->qualifies);

  if (info->group >= HW_GROUP_CONTROLLER)
    return controller_heeds (model, parameter);
  if ((info->high_key != NULL || info->scale == HW_SCALE_THRESHOLD)
      && hw_model_counts_servers (model))
    return FALSE;
  if (info->high_key != NULL)
    return hw_model_uses (model, index)
           && (parameter != HW_PARAMETER_RHO || hw_model_has_load (model, index));
  if (info->qualifies != 0)
    return is_heeded (model, qualified)
           && hw_model_get (model, info->qualifies, 0) != qualified->usual;
  return is_heeded (model, info) && index < hw_model_top (model);
}

gboolean
hw_model_has (const HwModel *model, HwParameter parameter)
{
  const HwParameterInfo *info = hw_parameter_info (parameter);

  return hw_parameter_is_free (parameter) && hw_model_get (model, parameter, 0) != info->usual
         && hw_model_heeds (model, parameter, 0);
}

int
hw_model_count_values (const HwModel *model, HwParameter parameter)
{
  const HwParameterInfo *info = hw_parameter_info (parameter);

  return info->high_key != NULL              ? model->pool.n_levels
         : info->scale == HW_SCALE_THRESHOLD ? hw_model_top (model)
                                             : 1;
}
