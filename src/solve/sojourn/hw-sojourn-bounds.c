/* Two pairs of bounds on P(S ≤ t), each a sum over the position in which a customer starts.
 *
 * By coupling, S lies between the Erlang times that the same services would take at the fastest
 * rate and at the slowest. And by Cantelli's inequality, at most 1 / (1 + z²) of a distribution
 * lies z deviations or more to one side of its mean. */

#include "solve/sojourn/hw-sojourn-bounds.h"

#include <math.h>

#include "result/hw-poisson-mixture.h"

/* Beyond so many services, the sum would take longer than the bound saves. */
#define MAX_SERVICES 1e5

/* P(S ≤ @time) if every service ran at the rate of the load @rho, while customers entered as they
 * really do. With the fastest rate this bounds the truth from above, with the slowest from below.
 */
static double
share_at_constant_rate (const HwBirthDeath *steady, double rho, double time)
{
  const HwModel *model = &steady->model;
  const int last = hw_birth_death_last_position (steady);
  const double services = model->workload.lambda / rho * time;
  const double tail_rho =
      model->pool.capacity > 0 ? 0 : hw_model_load (model, hw_model_top (model));
  double entered = 0, share = 0, entry = 0, weight = 0;

  if (services > MAX_SERVICES)
    return NAN;

  /* Σ Poisson(k services fit) · P(position ≤ k), over 8.5 deviations on either side. */
  const int first = (int) MAX (0, services - 8.5 * sqrt (services));
  const int reach = (int) hw_poisson_reach (services);
  double total = 0;

  for (int k = 0; k <= reach; k++)
    {
      entry = k > last ? entry * tail_rho : 0;
      for (int m = 0; k > 0 && k <= last && m < model->pool.n_levels; m++)
        entry += hw_birth_death_entry (steady, m, k);
      entered += entry;

      if (k < first)
        continue;
      weight = k == first ? 1 : weight * services / k;
      total += weight;
      share += weight * entered;
    }
  return share / total;
}

static double
extreme_load (const HwModel *model, double (*choose) (double, double))
{
  double rho = hw_model_load (model, 0);

  for (int m = 1; m < model->pool.n_levels; m++)
    rho = choose (rho, hw_model_load (model, m));
  return rho;
}

HwBounds
hw_sojourn_bounds_from_rates (const HwBirthDeath *steady, double time)
{
  /* fmax() and fmin() drop a NaN. */
  return (HwBounds){
    fmax (0, share_at_constant_rate (steady, extreme_load (&steady->model, fmax), time)),
    fmin (1, share_at_constant_rate (steady, extreme_load (&steady->model, fmin), time))
  };
}

/* E(R) and E(R²)/2 of the time R that remains in one state (j, b, level) of the tagged chain. With
 * λ = 1, first-step analysis gives
 *
 *   first(j, b)  = (1 + first(j, b + 1) + μ · first(j − 1, b)) / (1 + μ)
 *   second(j, b) = (first(j, b) + second(j, b + 1) + μ · second(j − 1, b)) / (1 + μ)
 */
typedef struct
{
  double first, second;
} Remaining;

/* Takes @row, by position, from b + 1 customers behind to b. The rows of the neighbouring levels
 * lie a @stride away; that below is at b already, that above not yet. */
static void
remove_one_behind (const HwModel *model, int level, int behind, int last_position, Remaining *row,
                   ptrdiff_t stride)
{
  const gboolean open = hw_model_is_open (model, level);
  const int first = MAX (1, hw_model_floor (model, level) - behind);
  const int last = open ? last_position : hw_model_ceiling (model, level) - behind;
  const double rho = hw_model_load (model, level), hold = rho / (1 + rho), serve = 1 - hold;

  if (last < first)
    return;

  Remaining ahead = first > 1 ? row[first - 1 - stride] : (Remaining){ 0, 0 };

  if (level < hw_model_top (model))
    row[last] = row[last + stride];

  const gboolean full = level == hw_model_top (model) && !open;

  for (int j = first; j <= last - full; j++)
    {
      ahead.first = hold * (1 + row[j].first) + serve * ahead.first;
      ahead.second = hold * (ahead.first + row[j].second) + serve * ahead.second;
      row[j] = ahead;
    }
  if (full)
    row[last] = (Remaining){ rho + ahead.first, rho * (rho + ahead.first) + ahead.second };
}

/* Given the starting position the deviation is small, which makes Cantelli's inequality far sharper
 * than for all customers at once. */
HwBounds
hw_sojourn_bounds_from_moments (const HwBirthDeath *steady, double time)
{
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model);
  const int last = hw_birth_death_last_position (steady);
  const ptrdiff_t stride = last + 1;
  g_autofree Remaining *rows = g_new0 (Remaining, stride * model->pool.n_levels);
  HwBounds bounds = { 0, 1 };

  /* With l − 1 behind at the top level, the sojourn is j services at the top rate. */
  for (int j = 1; j <= last; j++)
    rows[top * stride + j] =
        (Remaining){ j * hw_model_load (model, top),
                     j * (j + 1) / 2.0 * hw_model_load (model, top) * hw_model_load (model, top) };
  for (int behind = model->policy.upper[top - 1] - 1; behind >= 0; behind--)
    for (int m = 0; m <= top; m++)
      if (m < top || behind < model->policy.lower[top - 1] - 1)
        remove_one_behind (model, m, behind, last, rows + m * stride, stride);

  for (int m = 0; m <= top; m++)
    for (int j = MAX (1, hw_model_floor (model, m)); j <= (m < top ? model->policy.upper[m] : last);
         j++)
      {
        const Remaining from = rows[m * stride + j];
        const double gap = model->workload.lambda * time - from.first;
        const double variance = 2 * from.second - from.first * from.first;
        const double sure = hw_birth_death_entry (steady, m, j) / (1 + variance / (gap * gap));

        if (gap > 0)
          bounds.low += sure;
        else
          bounds.high -= sure;
      }
  return bounds;
}
