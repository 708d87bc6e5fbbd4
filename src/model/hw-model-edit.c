#include "model/hw-model-edit.h"
#include "model/hw-control.h"

#include <math.h>

/* What an overloaded level is set to when it has to carry an unlimited queue. */
#define RESCUE_RHO 0.95

static double
highest_load (const HwModel *model, int level)
{
  return hw_model_must_keep_up (model, level) ? HW_MAX_STABLE_RHO : HW_MAX_RHO;
}

/* The servers that would be busy on average, at the rate of @level. */
static double
offered_load (const HwModel *model, int level)
{
  return model->workload.lambda / hw_model_mu (model, level);
}

/* The level stays held as it is. */
static void
move_speed (HwModel *model, int level, double rho)
{
  if (hw_model_holds_rate (model, level))
    hw_model_set_rate (model, level, model->workload.lambda / rho / model->pool.servers[level]);
  else
    hw_model_set_load (model, level, rho);
}

/* Identical servers become more or fewer if that is enough, and any others faster or slower. Shifts
 * stay as they are. */
static void
rescue (HwModel *model, int level, double rho)
{
  const double needed = offered_load (model, level) / rho;
  const double servers = rho < hw_model_load (model, level) ? ceil (needed) : floor (needed);
  const gboolean can_count =
      model->pool.identical_servers && servers >= 1 && servers <= HW_MAX_SERVERS;
  HwHpa *hpa = &model->policy.hpa;

  if (can_count && hw_model_has_target (model))
    {
      hpa->max_servers = (int) servers;
      hpa->min_servers = MIN (hpa->min_servers, hpa->max_servers);
      hw_control_fit_pool (model);
    }
  else if (hw_model_counts_servers (model))
    hw_model_set_common_rate (model, model->workload.lambda / rho / model->pool.servers[level]);
  else if (can_count)
    model->pool.servers[level] = (int) servers;
  else
    move_speed (model, level, rho);
}

/* A level that comes into use may be outside its limits. */
static void
stabilise (HwModel *model)
{
  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    if (!hw_model_limits_load (model, m))
      continue;
    else if (hw_model_must_keep_up (model, m) && hw_model_load (model, m) > HW_MAX_STABLE_RHO)
      rescue (model, m, RESCUE_RHO);
    else if (hw_model_load (model, m) < HW_MIN_RHO || hw_model_load (model, m) > HW_MAX_RHO)
      rescue (model, m, CLAMP (hw_model_load (model, m), HW_MIN_RHO, HW_MAX_RHO));
}

static int
least_capacity (const HwModel *model)
{
  return hw_model_has_thresholds (model) ? hw_model_last_upper (model) + 1 : 1;
}

static void
make_room (HwModel *model)
{
  if (model->pool.capacity > 0)
    model->pool.capacity = MAX (model->pool.capacity, least_capacity (model));
}

/* Makes @values rise strictly, leaving the one at @index where it is. */
static void
spread (int *values, int count, int index)
{
  for (int m = index + 1; m < count; m++)
    values[m] = MAX (values[m], values[m - 1] + 1);
  for (int m = index - 1; m >= 0; m--)
    values[m] = MIN (values[m], values[m + 1] - 1);
}

static void
move_upper (HwModel *model, int index, int value)
{
  const int count = hw_model_top (model);

  model->policy.upper[index] = value;
  spread (model->policy.upper, count, index);
  for (int m = 0; m < count; m++)
    model->policy.lower[m] = MIN (model->policy.lower[m], model->policy.upper[m] + 1);
  make_room (model);
}

/* Levels that differ in their servers have servers of one kind; otherwise it is their speeds that
 * tell them apart. */
static gboolean
has_one_service_time (const HwModel *model)
{
  for (int m = 0; m < hw_model_top (model); m++)
    if (model->pool.servers[m] != model->pool.servers[m + 1])
      return TRUE;
  return model->pool.identical_servers;
}

/* The service time of @level for each unit of that of the lowest. */
static double
time_ratio (const HwModel *model, int level)
{
  const int lowest = hw_model_lowest (model);

  return has_one_service_time (model) ? 1
                                      : hw_model_mu (model, lowest) / hw_model_mu (model, level);
}

static void
move_service_time (HwModel *model, double time)
{
  const HwModel before = *model;

  for (int m = 0; m < model->pool.n_levels; m++)
    hw_model_set_rate (model, m,
                       CLAMP (1 / (time * time_ratio (&before, m)), HW_MIN_RATE, HW_MAX_RATE));
  model->pool.identical_servers = has_one_service_time (&before);
  stabilise (model);
}

static gboolean
may_go_without_servers (const HwModel *model, int level)
{
  return level == 0 && !model->policy.is_fixed;
}

static void
hold_rates (HwModel *model)
{
  for (int m = 0; m < model->pool.n_levels; m++)
    hw_model_set_rate (model, m, hw_model_mu (model, m));
}

/* Without the 0 that may_go_without_servers() allows. */
static void
reach_servers (const HwModel *model, int level, double *least, double *most)
{
  const double busy = offered_load (model, level);
  const int now = model->pool.servers[level];

  *least = 1;
  *most = HW_MAX_SERVERS;
  if (hw_model_holds_rate (model, level) && hw_model_uses (model, level)
      && hw_model_has_arrivals (model))
    {
      *least =
          MAX (1, MIN (ceil (busy / highest_load (model, level)), now > 0 ? now : HW_MAX_SERVERS));
      *most = CLAMP (floor (busy / HW_MIN_RHO), MAX (1, now), HW_MAX_SERVERS);
    }
  if (model->pool.identical_servers && hw_model_has_thresholds (model))
    *least = MAX (*least, MIN (level + (model->pool.servers[0] > 0), now));
}

/* With identical servers, each level keeps more than the one below, if the limits allow that. */
static void
move_servers (HwModel *model, int level, int count)
{
  model->pool.servers[level] = count;

  HwModel pushed = *model;

  spread (pushed.pool.servers, model->pool.n_levels, level);

  if (model->pool.identical_servers && !model->policy.is_fixed
      && pushed.pool.servers[0] >= MIN (1, model->pool.servers[0])
      && pushed.pool.servers[hw_model_top (model)] <= HW_MAX_SERVERS
      && hw_model_validate (&pushed, NULL, NULL))
    *model = pushed;
}

static void
choose_servers (HwModel *model, int level, int count)
{
  double least, most;

  reach_servers (model, level, &least, &most);
  if (count == 0)
    hw_model_set_rate (model, level, hw_model_mu (model, level));
  move_servers (model, level, count > 0 ? (int) MAX (count, least) : 0);
}

static void
move_load (HwModel *model, int level, double rho)
{
  const double offered = offered_load (model, level), fewer = MAX (1, floor (offered / rho));
  const double nearest = offered / fewer - rho <= rho - offered / (fewer + 1) ? fewer : fewer + 1;
  double least, most;

  reach_servers (model, level, &least, &most);
  if (!model->pool.identical_servers)
    move_speed (model, level, rho);
  else if (CLAMP (nearest, least, most) != model->pool.servers[level])
    move_servers (model, level, (int) CLAMP (nearest, least, most));
}

void
hw_model_reach (const HwModel *model, HwParameter parameter, int index, double *least, double *most)
{
  const int last = hw_model_top (model) - 1;

  switch (parameter)
    {
    case HW_PARAMETER_LAMBDA:
      *least = HW_MIN_LAMBDA;
      *most = HW_MAX_LAMBDA;
      for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
        if (hw_model_holds_rate (model, m) && model->pool.servers[m] > 0
            && (m > 0 || !hw_model_counts_servers (model)))
          {
            *least = MAX (*least, HW_MIN_RHO * hw_model_full_rate (model, m));
            *most = MIN (*most, highest_load (model, m) * hw_model_full_rate (model, m));
          }

      /* Rounding must not shut out the value that it has. Without arrivals, the rates may suit no
       * λ at all, and then give way. */
      if (hw_model_has_arrivals (model))
        {
          *least = MIN (*least, model->workload.lambda);
          *most = MAX (*most, model->workload.lambda);
        }
      else if (*least > *most)
        *least = *most = CLAMP (*most, HW_MIN_LAMBDA, HW_MAX_LAMBDA);
      break;
    case HW_PARAMETER_SERVICE_TIME:
      *least = 1 / HW_MAX_RATE;
      *most = 1 / HW_MIN_RATE;
      for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
        {
          if (!hw_model_limits_load (model, m))
            continue;

          const double per_load =
              model->pool.servers[m] / model->workload.lambda / time_ratio (model, m);

          *least = MAX (*least, HW_MIN_RHO * per_load);
          *most = MIN (*most, highest_load (model, m) * per_load);
        }
      *least = MIN (*least, *most);
      break;
    case HW_PARAMETER_SERVERS:
      reach_servers (model, index, least, most);
      *least = may_go_without_servers (model, index) ? 0 : *least;
      break;
    case HW_PARAMETER_MAX_SERVERS:
      reach_servers (model, hw_model_top (model), least, most);
      break;
    case HW_PARAMETER_FIXED:
      *least = -1;
      *most = hw_model_top (model);
      break;
    case HW_PARAMETER_RHO:
      *least = HW_MIN_RHO;
      *most = highest_load (model, index);
      break;
    case HW_PARAMETER_UPPER:
      *least = index;
      *most = HW_MAX_UPPER - (last - index);
      break;
    case HW_PARAMETER_LOWER:
      *least = index + 1;
      *most = model->policy.upper[index] + 1;
      break;
    case HW_PARAMETER_CAPACITY:
      *least = least_capacity (model);
      *most = HW_MAX_CAPACITY;
      break;
    case HW_PARAMETER_BURST_TIME:
      *least = hw_model_least_burst_time (model);
      *most = hw_parameter_info (parameter)->range.most;
      break;
    default:
      *least = hw_parameter_info (parameter)->range.least;
      *most = hw_parameter_info (parameter)->range.most;
      break;
    }
}

/* Of bursts and an arrival CV, the one that was @moved stays. */
static void
settle_arrivals (HwModel *model, HwParameter moved)
{
  HwWorkload *workload = &model->workload;

  if (workload->burst_factor != 1 && workload->arrival_cv != 1)
    *(moved == HW_PARAMETER_ARRIVAL_CV ? &workload->burst_factor : &workload->arrival_cv) = 1;
  if (hw_model_has_bursts (model) && workload->burst_time > 0)
    workload->burst_time = MAX (workload->burst_time, hw_model_least_burst_time (model));
}

/* The other bound gives way. */
static void
move_bound (HwModel *model, HwParameter parameter, int count)
{
  HwHpa *hpa = &model->policy.hpa;

  hpa->min_servers = parameter == HW_PARAMETER_MIN_SERVERS ? count : MIN (hpa->min_servers, count);
  hpa->max_servers = parameter == HW_PARAMETER_MAX_SERVERS ? count : MAX (hpa->max_servers, count);
  hw_control_fit_pool (model);
  stabilise (model);
}

void
hw_model_set_control (HwModel *model, double target, const HwShifts *shifts)
{
  model->policy.is_fixed = FALSE;
  model->policy.fixed_level = 0;
  model->policy.hpa.target = target;
  model->policy.hpa.max_servers =
      MAX (model->policy.hpa.max_servers, model->policy.hpa.min_servers);
  model->policy.schedule.shifts = shifts;
  hw_control_fit_pool (model);
  make_room (model);
  stabilise (model);
}

void
hw_model_move (HwModel *model, HwParameter parameter, int index, double value)
{
  double least, most;

  if (hw_model_counts_servers (model) && hw_parameter_info (parameter)->high_key != NULL)
    return;
  hw_model_reach (model, parameter, index, &least, &most);

  const double reached = CLAMP (value, least, most);
  const int count = (int) lround (MIN (reached, HW_MAX_CAPACITY));
  const gboolean is_small_cv =
      hw_parameter_info (parameter)->scale == HW_SCALE_CV && reached > 0 && reached < HW_MIN_CV;

  switch (parameter)
    {
    case HW_PARAMETER_LAMBDA:
      if (value == 0)
        hold_rates (model);
      model->workload.lambda = value == 0 ? 0 : reached;
      stabilise (model);
      break;
    case HW_PARAMETER_RHO:
      if (hw_model_has_load (model, index))
        move_load (model, index, reached);
      break;
    case HW_PARAMETER_UPPER:
      move_upper (model, index, count);
      break;
    case HW_PARAMETER_LOWER:
      model->policy.lower[index] = count;
      spread (model->policy.lower, hw_model_top (model), index);
      break;
    case HW_PARAMETER_SERVERS:
      choose_servers (model, index, count);
      break;
    case HW_PARAMETER_SERVICE_TIME:
      move_service_time (model, reached);
      break;
    case HW_PARAMETER_FIXED:
      if (hw_model_counts_servers (model))
        hw_model_set_control (model, 0, NULL);
      model->policy.is_fixed = count >= 0;
      model->policy.fixed_level = MAX (0, count);
      if (count == 0)
        model->pool.servers[0] = MAX (1, model->pool.servers[0]);
      make_room (model);
      stabilise (model);
      break;
    case HW_PARAMETER_CAPACITY:
      model->pool.capacity = value == 0 ? 0 : count;
      stabilise (model);
      break;
    case HW_PARAMETER_TARGET:
      hw_model_set_control (model, value == 0 ? 0 : reached, NULL);
      break;
    case HW_PARAMETER_MIN_SERVERS:
    case HW_PARAMETER_MAX_SERVERS:
      move_bound (model, parameter, count);
      break;
    case HW_PARAMETER_PATIENCE:
      model->workload.patience = value == 0 ? 0 : reached;
      stabilise (model);
      break;
    default:
      hw_model_set (model, parameter, is_small_cv ? HW_MIN_CV : reached);
      break;
    }
  settle_arrivals (model, parameter);
}

/* Makes the level above @below a faster one. */
static void
add_speed (HwModel *model, int below)
{
  /* A pool that grows by servers grows by more of them. */
  const int more =
      MIN (2 * model->pool.servers[below] - model->pool.servers[below - 1], HW_MAX_SERVERS);
  const double rho = more > model->pool.servers[below]
                         ? hw_model_load (model, below) * model->pool.servers[below] / more
                         : MAX (round (75 * hw_model_load (model, below)) / 100,
                                MIN (0.01, hw_model_load (model, below)));

  model->pool.servers[below + 1] = MAX (more, model->pool.servers[below]);
  if (hw_model_has_arrivals (model))
    move_speed (model, below + 1, CLAMP (rho, HW_MIN_RHO, HW_MAX_RHO));
  else if (more <= model->pool.servers[below])
    hw_model_set_rate (model, below + 1, MIN (hw_model_mu (model, below) / 0.75, HW_MAX_RATE));
}

void
hw_model_add_level (HwModel *model)
{
  g_return_if_fail (model->pool.n_levels < HW_MAX_LEVELS);
  if (hw_model_counts_servers (model))
    hw_model_set_control (model, 0, NULL);

  const int below = hw_model_top (model);
  const int upper = model->policy.upper[below - 1];
  const int gap = MAX (2, model->policy.upper[0] / 2);

  model->pool.n_levels++;
  model->pool.speeds[below + 1] = model->pool.speeds[below];

  if (model->pool.identical_servers && model->pool.servers[below] < HW_MAX_SERVERS)
    {
      const int step = MAX (1, model->pool.servers[below] - model->pool.servers[below - 1]);

      model->pool.servers[below + 1] = MIN (model->pool.servers[below] + step, HW_MAX_SERVERS);
      stabilise (model);
    }
  else
    add_speed (model, below);
  model->policy.lower[below] = model->policy.lower[below - 1] + gap;
  move_upper (model, below, MIN (upper + gap, HW_MAX_UPPER));
}

void
hw_model_remove_level (HwModel *model)
{
  g_return_if_fail (model->pool.n_levels > 2);

  model->pool.n_levels--;
  model->policy.fixed_level = MIN (model->policy.fixed_level, hw_model_top (model));
  stabilise (model);
}

void
hw_model_set_identical_servers (HwModel *model, gboolean identical)
{
  model->pool.identical_servers = hw_model_counts_servers (model);
  if (!identical)
    return;

  hw_model_set_common_rate (model, hw_model_mu (model, hw_model_lowest (model)));
  stabilise (model);
}
