#include "model/hw-model-edit.h"

#include <math.h>

/* What an overloaded level is set to when it has to carry an unlimited queue. */
#define RESCUE_RHO 0.95

/* The level stays held as it is. */
static void
move_load (HwModel *model, int level, double rho)
{
  if (hw_model_holds_rate (model, level))
    hw_model_set_rate (model, level, model->lambda / rho);
  else
    hw_model_set_load (model, level, rho);
}

static void
stabilise (HwModel *model)
{
  const int top = hw_model_top (model);

  if (model->capacity == 0 && model->rho[top] > HW_MAX_STABLE_RHO)
    move_load (model, top, RESCUE_RHO);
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

  model->upper[index] = value;
  spread (model->upper, count, index);
  for (int m = 0; m < count; m++)
    model->lower[m] = MIN (model->lower[m], model->upper[m] + 1);
  if (model->capacity > 0)
    model->capacity = MAX (model->capacity, model->upper[count - 1] + 1);
}

static double
highest_load (const HwModel *model, int level)
{
  return hw_model_is_open (model, level) ? HW_MAX_STABLE_RHO : HW_MAX_RHO;
}

void
hw_model_reach (const HwModel *model, HwPart part, int index, double *least, double *most)
{
  const int last = hw_model_top (model) - 1;

  switch (part)
    {
    case HW_PART_LAMBDA:
      *least = HW_MIN_LAMBDA;
      *most = HW_MAX_LAMBDA;
      for (int m = 0; m < model->n_levels; m++)
        if (hw_model_holds_rate (model, m))
          {
            *least = MAX (*least, HW_MIN_RHO * model->held_rate[m]);
            *most = MIN (*most, highest_load (model, m) * model->held_rate[m]);
          }
      break;
    case HW_PART_RHO:
      *least = HW_MIN_RHO;
      *most = highest_load (model, index);
      break;
    case HW_PART_UPPER:
      *least = index + 1;
      *most = HW_MAX_UPPER - (last - index);
      break;
    case HW_PART_LOWER:
      *least = index + 1;
      *most = model->upper[index] + 1;
      break;
    case HW_PART_CAPACITY:
    default:
      *least = model->upper[last] + 1;
      *most = HW_MAX_CAPACITY;
      break;
    }
}

double
hw_model_get (const HwModel *model, HwPart part, int index)
{
  switch (part)
    {
    case HW_PART_LAMBDA:
      return model->lambda;
    case HW_PART_RHO:
      return model->rho[index];
    case HW_PART_UPPER:
      return model->upper[index];
    case HW_PART_LOWER:
      return model->lower[index];
    case HW_PART_CAPACITY:
    default:
      return model->capacity;
    }
}

void
hw_model_move (HwModel *model, HwPart part, int index, double value)
{
  double least, most;

  hw_model_reach (model, part, index, &least, &most);

  const double reached = CLAMP (value, least, most);
  const int count = (int) lround (reached);

  switch (part)
    {
    case HW_PART_LAMBDA:
      hw_model_set_lambda (model, reached);
      break;
    case HW_PART_RHO:
      move_load (model, index, reached);
      break;
    case HW_PART_UPPER:
      move_upper (model, index, count);
      break;
    case HW_PART_LOWER:
      model->lower[index] = count;
      spread (model->lower, hw_model_top (model), index);
      break;
    case HW_PART_CAPACITY:
    default:
      model->capacity = value == 0 ? 0 : count;
      stabilise (model);
      break;
    }
}

void
hw_model_add_level (HwModel *model)
{
  g_return_if_fail (model->n_levels < HW_MAX_LEVELS);

  const int below = hw_model_top (model);
  const int upper = model->upper[below - 1];
  const int gap = MAX (2, model->upper[0] / 2);

  model->n_levels++;
  model->held_rate[below + 1] = model->held_rate[below];
  move_load (model, below + 1, MAX (HW_MIN_RHO, round (75 * model->rho[below]) / 100));
  model->lower[below] = model->lower[below - 1] + gap;
  move_upper (model, below, MIN (upper + gap, HW_MAX_UPPER));
}

void
hw_model_remove_level (HwModel *model)
{
  g_return_if_fail (model->n_levels > 2);

  model->n_levels--;
  stabilise (model);
}
