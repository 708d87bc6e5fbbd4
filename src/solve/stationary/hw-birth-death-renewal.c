/* The averages of every two-level policy of the plain model, by the renewal–reward theorem (Ross,
 * 1996): each is the expected reward in a cycle, over the cycle's expected length.
 *
 * A cycle ascends from l − 1 to u + 1 at the normal rate, and descends again at the high rate. Both
 * are sums of first passages from one N to the next, which do not depend on the thresholds. With a
 * reward at the rate r(N), and time in units of 1/λ, those of a birth–death process are
 *
 *     up(N)       = r(N) + up(N − 1) / ρn,      from N to N + 1,
 *     down(N − 1) = ρh · (r(N) + down(N)),      from N to N − 1. */

#include "solve/stationary/hw-birth-death-renewal.h"

#include "numeric/hw-wide.h"

/* What is expected to accrue during a first passage. */
typedef struct
{
  HwWide time;
  HwWide customers;     /* ∫ N dt */
  HwWide time_at_limit; /* empty on the way up; full on the way down */
} Rewards;

struct HwBirthDeathRenewal
{
  HwModel model;
  Rewards *up;   /* from N to N + 1 at the normal rate */
  Rewards *down; /* from N + 1 to N at the high rate */
};

/* One step of either recurrence. The passage spends a mean @time at @n itself, and makes a mean
 * number of @detours the wrong way, each of which ends with the @neighbour's passage. */
static Rewards
extend (const Rewards *neighbour, int n, double time, double detours)
{
  return (Rewards){
    hw_wide_add (hw_wide (time), hw_wide_times (neighbour->time, detours)),
    hw_wide_add (hw_wide (n * time), hw_wide_times (neighbour->customers, detours)),
    hw_wide_times (neighbour->time_at_limit, detours),
  };
}

static inline void
accumulate (Rewards *sum, const Rewards *step)
{
  sum->time = hw_wide_add (sum->time, step->time);
  sum->customers = hw_wide_add (sum->customers, step->customers);
  sum->time_at_limit = hw_wide_add (sum->time_at_limit, step->time_at_limit);
}

HwBirthDeathRenewal *
hw_birth_death_renewal_new (const HwModel *model, int max_upper)
{
  HwBirthDeathRenewal *self = g_new (HwBirthDeathRenewal, 1);
  const double rho = hw_model_load (model, 1);
  const int start = model->pool.capacity > 0 ? model->pool.capacity : max_upper + 1;
  Rewards down = { hw_wide (rho), hw_wide (start * rho), hw_wide (rho) }; /* from a full room */

  self->model = *model;
  self->up = g_new (Rewards, max_upper + 1);
  self->down = g_new (Rewards, max_upper + 1);

  self->up[0] = (Rewards){ hw_wide (1), HW_WIDE_ZERO, hw_wide (1) };
  for (int n = 1; n <= max_upper; n++)
    self->up[n] = extend (&self->up[n - 1], n, 1, 1 / hw_model_load (model, 0));

  if (model->pool.capacity == 0)
    {
      /* A descent by one is then a busy period of M/M/1, in which N is ρ/(1 − ρ) above its start on
       * average. */
      const double busy_period = rho / (1 - rho);

      down = (Rewards){ hw_wide (busy_period), hw_wide (busy_period * (start + busy_period)),
                        HW_WIDE_ZERO };
    }
  for (int n = start - 1; n >= 0; n--)
    {
      if (n <= max_upper)
        self->down[n] = down;
      down = extend (&down, n, rho, rho);
    }
  return self;
}

void
hw_birth_death_renewal_free (HwBirthDeathRenewal *self)
{
  g_free (self->up);
  g_free (self->down);
  g_free (self);
}

/* Running sums rather than differences of prefix sums, which would cancel. */
void
hw_birth_death_renewal_for_each (const HwBirthDeathRenewal *self, int upper, HwPolicyFunc func,
                                 gpointer data)
{
  Rewards up = { HW_WIDE_ZERO, HW_WIDE_ZERO, HW_WIDE_ZERO }, down = up;
  HwAverages averages = { 0 };

  for (int lower = upper + 1; lower >= 1; lower--)
    {
      accumulate (&up, &self->up[lower - 1]);
      accumulate (&down, &self->down[lower - 1]);

      const HwWide frequency = hw_wide_div (hw_wide (1), hw_wide_add (up.time, down.time));

      averages.p_empty = hw_wide_value (hw_wide_mul (up.time_at_limit, frequency));
      averages.p_loss = hw_wide_value (hw_wide_mul (down.time_at_limit, frequency));
      averages.mean_n =
          hw_wide_value (hw_wide_mul (hw_wide_add (up.customers, down.customers), frequency));
      averages.switch_rate = self->model.workload.lambda * hw_wide_value (frequency);
      averages.time_share[0] = hw_wide_value (hw_wide_mul (up.time, frequency));
      averages.time_share[1] = hw_wide_value (hw_wide_mul (down.time, frequency));
      averages.mean_stay[0] =
          hw_wide_value (hw_wide_times (up.time, 1 / self->model.workload.lambda));
      averages.mean_stay[1] =
          hw_wide_value (hw_wide_times (down.time, 1 / self->model.workload.lambda));
      hw_averages_complete (&averages, &self->model);
      func (upper, lower, &averages, data);
    }
}
