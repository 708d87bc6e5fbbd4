/* The parameters of a model, by their row in hw-parameter-table.h. */

#include "model/hw-model.h"

#include <glib/gi18n.h>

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
};

const HwParameterInfo *
hw_parameter_info (HwParameter parameter)
{
  static const HwParameterInfo infos[] = { HW_PARAMETER_TABLE (INFO, HW_PARAMETER_NOTHING) };

  return &infos[parameter];
}

double
hw_model_get (const HwModel *model, HwParameter parameter, int index)
{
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
    default:
      return G_STRUCT_MEMBER (const double, model, hw_parameter_info (parameter)->offset);
    }
}

void
hw_model_set_real (HwModel *model, HwParameter parameter, double value)
{
  g_return_if_fail (hw_parameter_info (parameter)->is_real);

  G_STRUCT_MEMBER (double, model, hw_parameter_info (parameter)->offset) = value;
}

static gboolean
is_heeded (const HwModel *model, const HwParameterInfo *info)
{
  return !(info->needs_control && model->policy.is_fixed)
         && !(info->needs_arrivals && !hw_model_has_arrivals (model));
}

gboolean
hw_model_heeds (const HwModel *model, HwParameter parameter, int index)
{
  const HwParameterInfo *info = hw_parameter_info (parameter),
                        *qualified = hw_parameter_info (info->qualifies);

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

  return info->is_real && hw_model_get (model, parameter, 0) != info->usual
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
