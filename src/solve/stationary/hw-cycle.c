#include "solve/stationary/hw-cycle.h"

#include "numeric/hw-wide.h"

/* What is expected to accrue during a first passage to the next N. Time is in units of 1/λ. */
typedef struct
{
  HwWide time;
  HwWide customers; /* ∫ N dt */
  HwWide at_wall;   /* time empty on the way up; time full on the way down */
} Passage;

struct HwCycles
{
  HwModel model;
  Passage *up;   /* from N to N + 1 at the normal rate */
  Passage *down; /* from N + 1 to N at the high rate */
};

/* A passage from @n waits for its step at the rate 1/@wait, and meanwhile sets out on an average of
 * @detours passages from the neighbour on the other side. */
static Passage
extend (const Passage *neighbour, int n, double wait, double detours)
{
  return (Passage){
    hw_wide_add (hw_wide (wait), hw_wide_times (neighbour->time, detours)),
    hw_wide_add (hw_wide (n * wait), hw_wide_times (neighbour->customers, detours)),
    hw_wide_times (neighbour->at_wall, detours),
  };
}

static inline void
accumulate (Passage *sum, const Passage *step)
{
  sum->time = hw_wide_add (sum->time, step->time);
  sum->customers = hw_wide_add (sum->customers, step->customers);
  sum->at_wall = hw_wide_add (sum->at_wall, step->at_wall);
}

HwCycles *
hw_cycles_new (const HwModel *model, int max_upper)
{
  HwCycles *cycles = g_new (HwCycles, 1);
  const double rho = hw_model_load (model, 1);
  const int start = model->pool.capacity > 0 ? model->pool.capacity : max_upper + 1;
  Passage down = { hw_wide (rho), hw_wide (start * rho), hw_wide (rho) };

  cycles->model = *model;
  cycles->up = g_new (Passage, max_upper + 1);
  cycles->down = g_new (Passage, max_upper + 1);

  cycles->up[0] = (Passage){ hw_wide (1), HW_WIDE_ZERO, hw_wide (1) };
  for (int n = 1; n <= max_upper; n++)
    cycles->up[n] = extend (&cycles->up[n - 1], n, 1, 1 / hw_model_load (model, 0));

  if (model->pool.capacity == 0)
    {
      const double busy_period = rho / (1 - rho);

      down = (Passage){ hw_wide (busy_period), hw_wide (busy_period * (start + busy_period)),
                        HW_WIDE_ZERO };
    }
  for (int n = start - 1; n >= 0; n--)
    {
      if (n <= max_upper)
        cycles->down[n] = down;
      down = extend (&down, n, rho, rho);
    }
  return cycles;
}

void
hw_cycles_free (HwCycles *cycles)
{
  g_free (cycles->up);
  g_free (cycles->down);
  g_free (cycles);
}

/* Running sums rather than differences of prefix sums, which would cancel. */
void
hw_cycles_for_each (const HwCycles *cycles, int upper, HwPolicyFunc func, gpointer data)
{
  Passage up = { HW_WIDE_ZERO, HW_WIDE_ZERO, HW_WIDE_ZERO }, down = up;
  HwAverages averages = { 0 };

  for (int lower = upper + 1; lower >= 1; lower--)
    {
      accumulate (&up, &cycles->up[lower - 1]);
      accumulate (&down, &cycles->down[lower - 1]);

      const HwWide frequency = hw_wide_div (hw_wide (1), hw_wide_add (up.time, down.time));

      averages.p_empty = hw_wide_value (hw_wide_mul (up.at_wall, frequency));
      averages.p_loss = hw_wide_value (hw_wide_mul (down.at_wall, frequency));
      averages.mean_n =
          hw_wide_value (hw_wide_mul (hw_wide_add (up.customers, down.customers), frequency));
      averages.switch_rate = cycles->model.workload.lambda * hw_wide_value (frequency);
      averages.time_share[0] = hw_wide_value (hw_wide_mul (up.time, frequency));
      averages.time_share[1] = hw_wide_value (hw_wide_mul (down.time, frequency));
      averages.mean_stay[0] =
          hw_wide_value (hw_wide_times (up.time, 1 / cycles->model.workload.lambda));
      averages.mean_stay[1] =
          hw_wide_value (hw_wide_times (down.time, 1 / cycles->model.workload.lambda));
      hw_averages_complete (&averages, &cycles->model);
      func (upper, lower, &averages, data);
    }
}
