#include "solve/stationary/hw-steady.h"

#include "solve/stationary/hw-passage.h"

static HwWide *
occupancy (const HwModel *model, int level, double from_below, double from_above)
{
  HwWide *vector = hw_passage_start (model, level, from_below, from_above);

  hw_passage_occupy (model, level, vector);
  return vector;
}

/* Returns the unnormalised probabilities of @level, given the flow of switches across its floor,
 * and sets the flow across its ceiling. Stays that climb through the level balance those that fall
 * through it: below · P(up | from below) = above · P(down | from above). */
static HwWide *
weigh_level (const HwModel *model, int level, HwWide below, HwWide *above)
{
  const int width = hw_passage_width (model, level);

  if (level == 0)
    {
      *above = hw_wide (1);
      return occupancy (model, level, 0, 1);
    }

  HwWide *rising = occupancy (model, level, 1, 0);

  *above = HW_WIDE_ZERO;
  for (int i = 0; i < width; i++)
    rising[i] = hw_wide_mul (rising[i], below);

  if (level < hw_model_top (model))
    {
      g_autofree HwWide *falling = occupancy (model, level, 0, 1);

      *above = hw_wide_div (rising[width - 1],
                            hw_wide_times (falling[0], 1 / hw_model_load (model, level)));
      for (int i = 0; i < width; i++)
        rising[i] = hw_wide_add (rising[i], hw_wide_mul (falling[i], *above));
    }
  return rising;
}

/* E((N − centre)^power), for the powers 1 and 2. */
static double
moment (const HwSteady *steady, double centre, int power)
{
  const HwModel *model = &steady->model;
  double sum = 0;

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      const int floor_n = hw_model_floor (model, m), last = hw_model_ceiling (model, m) - floor_n;
      const gboolean is_open = hw_model_is_open (model, m);

      for (int i = 0; i <= last - is_open; i++)
        {
          const double offset = floor_n + i - centre;

          sum += steady->probability[m][i] * (power == 1 ? offset : offset * offset);
        }
      if (is_open)
        {
          /* From the ceiling on, N is geometric. */
          const double idle = 1 - hw_model_load (model, m),
                       mean = floor_n + last - centre + hw_model_load (model, m) / idle;

          sum += steady->probability[m][last] / idle
                 * (power == 1 ? mean : mean * mean + hw_model_load (model, m) / (idle * idle));
        }
    }
  return sum;
}

HwSteady *
hw_steady_new (const HwModel *model)
{
  HwSteady *steady = g_new0 (HwSteady, 1);
  HwAverages *averages = &steady->averages;
  HwWide *weights[HW_MAX_LEVELS];
  HwWide time[HW_MAX_LEVELS];
  HwWide below = HW_WIDE_ZERO, total = HW_WIDE_ZERO, switches = HW_WIDE_ZERO;
  const int n_levels = model->pool.n_levels;

  steady->model = *model;
  for (int m = 0; m < n_levels; m++)
    {
      HwWide above;

      weights[m] = weigh_level (model, m, below, &above);
      time[m] = hw_wide_sum (weights[m], hw_passage_width (model, m));
      if (hw_model_is_open (model, m))
        time[m] = hw_wide_add (
            time[m], hw_wide_times (weights[m][hw_passage_width (model, m) - 1],
                                    hw_model_load (model, m) / (1 - hw_model_load (model, m))));

      const HwWide stays = hw_wide_add (below, above);

      averages->mean_stay[m] =
          hw_wide_ratio (time[m], hw_wide_times (stays, model->workload.lambda));
      steady->from_below[m] = hw_wide_ratio (below, stays);
      total = hw_wide_add (total, time[m]);
      switches = hw_wide_add (switches, above);
      below = above;
    }

  for (int m = 0; m < n_levels; m++)
    {
      const int width = hw_passage_width (model, m);

      steady->probability[m] = g_new0 (double, width);
      for (int i = 0; i < width; i++)
        steady->probability[m][i] = hw_wide_ratio (weights[m][i], total);
      averages->time_share[m] = hw_wide_ratio (time[m], total);
      g_free (weights[m]);
    }

  averages->switch_rate = model->workload.lambda * hw_wide_ratio (switches, total);
  averages->p_empty = hw_steady_probability (steady, 0, 0);
  if (model->pool.capacity > 0)
    averages->p_loss = hw_steady_probability (steady, hw_model_top (model), model->pool.capacity);
  averages->mean_n = moment (steady, 0, 1);
  hw_averages_complete (averages, model);
  steady->sd_n = sqrt (moment (steady, averages->mean_n, 2));
  return steady;
}

void
hw_steady_free (HwSteady *steady)
{
  for (int m = 0; m < steady->model.pool.n_levels; m++)
    g_free (steady->probability[m]);
  g_free (steady);
}

double
hw_steady_probability (const HwSteady *steady, int level, int n)
{
  const HwModel *model = &steady->model;
  const int floor_n = hw_model_floor (model, level);
  const int ceiling = hw_model_ceiling (model, level);

  if (n >= floor_n && n <= ceiling)
    return steady->probability[level][n - floor_n];
  if (n > ceiling && hw_model_is_open (model, level))
    return steady->probability[level][ceiling - floor_n]
           * pow (hw_model_load (model, level), n - ceiling);
  return 0;
}

double
hw_steady_total (const HwSteady *steady, int n)
{
  double total = 0;

  for (int m = 0; m < steady->model.pool.n_levels; m++)
    total += hw_steady_probability (steady, m, n);
  return total;
}

double
hw_steady_entry (const HwSteady *steady, int level, int position)
{
  const HwModel *model = &steady->model;
  double p = 0;

  /* Poisson arrivals see time averages. */
  if (position <= hw_model_ceiling (model, level) || hw_model_is_open (model, level))
    p += hw_steady_probability (steady, level, position - 1);
  if (level > 0 && position == model->policy.upper[level - 1] + 1)
    p += hw_steady_probability (steady, level - 1, position - 1);
  return p / (1 - steady->averages.p_loss);
}

int
hw_steady_last_position (const HwSteady *steady)
{
  const HwModel *model = &steady->model;

  return model->pool.capacity > 0 ? model->pool.capacity
                                  : model->policy.upper[hw_model_top (model) - 1] + 2;
}

int
hw_steady_quantile (const HwSteady *steady, double share)
{
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model);
  const int ceiling = hw_model_ceiling (model, top);
  double sum = 0;

  for (int n = 0; n <= ceiling; n++)
    {
      sum += hw_steady_total (steady, n);
      if (sum >= share)
        return n;
    }
  if (model->pool.capacity > 0)
    return ceiling;
  return ceiling + (int) ceil (log ((1 - share) / (1 - sum)) / log (hw_model_load (model, top)));
}
