/* The stationary distribution of the plain model (Rao, 2021, with any number of levels).
 *
 * Within a level, N is a birth–death process with the rates 1 and 1/ρ, in units of λ, and the
 * tridiagonal generator T. It is entered from below at u + 1 with some flow a, and from above at
 * l − 1 with some flow f. So its probabilities are
 *
 *     x = (a · e(u + 1) + f · e(l − 1)) · (−T)⁻¹.
 *
 * As much flows down as up between two levels. So a is the f of the level below, and those who rise
 * through a level balance those who fall through it: a · P(up | from below) = f · P(down | from
 * above). Above the ceiling of an open level, x falls geometrically by the factor ρ. */

#include "solve/stationary/hw-birth-death.h"

int
hw_birth_death_width (const HwModel *model, int level)
{
  return hw_model_ceiling (model, level) - hw_model_floor (model, level) + 1;
}

HwWide *
hw_birth_death_initial (const HwModel *model, int level, double from_below, double from_above)
{
  const int floor_n = hw_model_floor (model, level);
  HwWide *vector = hw_wide_new_zeros (hw_birth_death_width (model, level));

  if (level > 0)
    vector[model->policy.upper[level - 1] + 1 - floor_n] = hw_wide (from_below);
  if (level < hw_model_top (model))
    {
      HwWide *entry = &vector[model->policy.lower[level] - 1 - floor_n];

      *entry = hw_wide_add (*entry, hw_wide (from_above));
    }
  return vector;
}

/* GTH elimination from the floor up; see hw-gth.h. With all below N eliminated, N is left upwards
 * at the rate 1, or for good through the floor at some rate. The pivot is their sum, so nothing is
 * subtracted, and ρ = 1 is no special case. */
void
hw_birth_death_solve (const HwModel *model, int level, HwWide *vector)
{
  const int width = hw_birth_death_width (model, level);
  const double mu = 1 / hw_model_load (model, level);
  const HwWide one = hw_wide (1);
  g_autofree HwWide *holding_times = g_new0 (HwWide, width); /* 1 / pivot */
  HwWide through_floor = level > 0 ? hw_wide (mu) : HW_WIDE_ZERO;
  HwWide time = HW_WIDE_ZERO; /* at the neighbouring N */

  for (int i = 0; i < width; i++)
    {
      /* From the top, an arrival is lost or comes back. */
      const gboolean has_way_up = i < width - 1 || level < hw_model_top (model);

      holding_times[i] =
          hw_wide_div (one, has_way_up ? hw_wide_add (one, through_floor) : through_floor);
      time = vector[i] = hw_wide_mul (hw_wide_add (vector[i], time), holding_times[i]);
      through_floor = hw_wide_mul (hw_wide_times (through_floor, mu), holding_times[i]);
    }
  for (int i = width - 2; i >= 0; i--)
    time = vector[i] = hw_wide_add_product (vector[i], time, hw_wide_times (holding_times[i], mu));
}

static HwWide *
new_times (const HwModel *model, int level, double from_below, double from_above)
{
  HwWide *vector = hw_birth_death_initial (model, level, from_below, from_above);

  hw_birth_death_solve (model, level, vector);
  return vector;
}

/* Returns x, given the flow @a from below, and sets the flow @f from above. At the lowest level,
 * f = 1 sets the scale. */
static HwWide *
solve_level (const HwModel *model, int level, HwWide a, HwWide *f)
{
  const int width = hw_birth_death_width (model, level);

  if (level == 0)
    {
      *f = hw_wide (1);
      return new_times (model, level, 0, 1);
    }

  HwWide *x = new_times (model, level, 1, 0);

  hw_wide_scale (x, width, a);
  *f = HW_WIDE_ZERO;
  if (level < hw_model_top (model))
    {
      g_autofree HwWide *from_above = new_times (model, level, 0, 1);
      const HwWide p_down = hw_wide_times (from_above[0], 1 / hw_model_load (model, level));

      *f = hw_wide_div (x[width - 1], p_down);
      for (int i = 0; i < width; i++)
        x[i] = hw_wide_add_product (x[i], from_above[i], *f);
    }
  return x;
}

/* Σ @x, with the geometric tail of an open level. */
static HwWide
sum_level (const HwModel *model, int level, const HwWide *x)
{
  const int width = hw_birth_death_width (model, level);
  const double rho = hw_model_load (model, level);
  const HwWide sum = hw_wide_sum (x, width);

  return hw_model_is_open (model, level)
             ? hw_wide_add (sum, hw_wide_times (x[width - 1], rho / (1 - rho)))
             : sum;
}

/* E((N − @centre)^@power), for the powers 1 and 2. */
static double
moment (const HwBirthDeath *self, double centre, int power)
{
  const HwModel *model = &self->model;
  double sum = 0;

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      const int floor_n = hw_model_floor (model, m), last = hw_model_ceiling (model, m) - floor_n;
      const gboolean is_open = hw_model_is_open (model, m);

      for (int i = 0; i <= last - is_open; i++)
        {
          const double offset = floor_n + i - centre;

          sum += self->probability[m][i] * (power == 1 ? offset : offset * offset);
        }
      if (is_open)
        {
          /* From the ceiling on, N is geometric. */
          const double rho = hw_model_load (model, m),
                       mass = self->probability[m][last] / (1 - rho);
          const double mean = floor_n + last - centre + rho / (1 - rho);
          const double variance = rho / ((1 - rho) * (1 - rho));

          sum += mass * (power == 1 ? mean : mean * mean + variance);
        }
    }
  return sum;
}

HwBirthDeath *
hw_birth_death_new (const HwModel *model)
{
  HwBirthDeath *self = g_new0 (HwBirthDeath, 1);
  HwAverages *averages = &self->averages;
  const int n_levels = model->pool.n_levels;
  const double lambda = model->workload.lambda;
  HwWide *x[HW_MAX_LEVELS];
  HwWide times[HW_MAX_LEVELS];
  HwWide from_below = HW_WIDE_ZERO, total = HW_WIDE_ZERO, switches = HW_WIDE_ZERO;

  self->model = *model;
  for (int m = 0; m < n_levels; m++)
    {
      HwWide from_above;

      x[m] = solve_level (model, m, from_below, &from_above);
      times[m] = sum_level (model, m, x[m]);

      const HwWide entries = hw_wide_add (from_below, from_above);

      /* By Little's law. */
      averages->mean_stay[m] = hw_wide_ratio (times[m], hw_wide_times (entries, lambda));
      self->from_below[m] = hw_wide_ratio (from_below, entries);
      total = hw_wide_add (total, times[m]);
      switches = hw_wide_add (switches, from_above);
      from_below = from_above;
    }

  for (int m = 0; m < n_levels; m++)
    {
      const int width = hw_birth_death_width (model, m);

      self->probability[m] = g_new0 (double, width);
      for (int i = 0; i < width; i++)
        self->probability[m][i] = hw_wide_ratio (x[m][i], total);
      averages->time_share[m] = hw_wide_ratio (times[m], total);
      g_free (x[m]);
    }

  averages->switch_rate = lambda * hw_wide_ratio (switches, total);
  averages->p_empty = hw_birth_death_probability (self, 0, 0);
  if (model->pool.capacity > 0)
    averages->p_loss =
        hw_birth_death_probability (self, hw_model_top (model), model->pool.capacity);
  averages->mean_n = moment (self, 0, 1);
  hw_averages_complete (averages, model);
  self->sd_n = sqrt (moment (self, averages->mean_n, 2));
  return self;
}

void
hw_birth_death_free (HwBirthDeath *self)
{
  for (int m = 0; m < self->model.pool.n_levels; m++)
    g_free (self->probability[m]);
  g_free (self);
}

double
hw_birth_death_probability (const HwBirthDeath *self, int level, int n)
{
  const HwModel *model = &self->model;
  const int floor_n = hw_model_floor (model, level);
  const int ceiling = hw_model_ceiling (model, level);

  if (n >= floor_n && n <= ceiling)
    return self->probability[level][n - floor_n];
  if (n > ceiling && hw_model_is_open (model, level))
    return self->probability[level][ceiling - floor_n]
           * pow (hw_model_load (model, level), n - ceiling);
  return 0;
}

double
hw_birth_death_entry (const HwBirthDeath *self, int level, int position)
{
  const HwModel *model = &self->model;
  double p = 0;

  /* Poisson arrivals see time averages. */
  if (position <= hw_model_ceiling (model, level) || hw_model_is_open (model, level))
    p += hw_birth_death_probability (self, level, position - 1);
  if (level > 0 && position == model->policy.upper[level - 1] + 1)
    p += hw_birth_death_probability (self, level - 1, position - 1);
  return p / (1 - self->averages.p_loss);
}

int
hw_birth_death_last_position (const HwBirthDeath *self)
{
  const HwModel *model = &self->model;

  return model->pool.capacity > 0 ? model->pool.capacity
                                  : model->policy.upper[hw_model_top (model) - 1] + 2;
}

int
hw_birth_death_quantile (const HwBirthDeath *self, double share)
{
  const HwModel *model = &self->model;
  const int top = hw_model_top (model);
  const int ceiling = hw_model_ceiling (model, top);
  double sum = 0;

  for (int n = 0; n <= ceiling; n++)
    {
      for (int m = 0; m <= top; m++)
        sum += hw_birth_death_probability (self, m, n);
      if (sum >= share)
        return n;
    }
  if (model->pool.capacity > 0)
    return ceiling;

  /* P(N > ceiling + j) = (1 − sum) · ρ^j */
  return ceiling + (int) ceil (log ((1 - share) / (1 - sum)) / log (hw_model_load (model, top)));
}
