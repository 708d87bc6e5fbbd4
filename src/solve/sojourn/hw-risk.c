/* The next event is an arrival or a departure, so each risk is a mean of two others:
 *
 *   r(b, j) = arrive · r(b + 1, j) + serve · r(b, j − 1)
 *
 * Both lie on the diagonal before that of j − b, so a whole diagonal is found at once. */

#include "solve/sojourn/hw-risk.h"

#include "numeric/hw-simd.h"

#define LEAST_RISK 1e-32F /* keeps a float out of the slow subnormal range */

HW_KERNEL static void
mix (float *risks, int first, int last, float arrive, float serve)
{
  for (int b = first; b <= last; b++)
    risks[b] = LEAST_RISK + arrive * risks[b + 1] + serve * risks[b];
}

void
hw_risks_init (HwRisks *self, const HwModel *model, int level, int last_position)
{
  const gboolean is_top = level == hw_model_top (model);
  const int n_strips = (last_position + HW_RISK_STRIP - 1) / HW_RISK_STRIP,
            positions = n_strips * HW_RISK_STRIP;
  const int floor_n = hw_model_floor (model, level);
  const int ceiling =
      hw_model_is_open (model, level) ? positions + floor_n : hw_model_ceiling (model, level);
  const int most_behind = is_top ? floor_n - 2 : ceiling - 1;
  const double rho = hw_model_load (model, level);
  const ptrdiff_t stride = most_behind + 1 + HW_RISK_STRIP;
  g_autofree float *diagonal = g_new0 (float, most_behind + 2);

  *self = (HwRisks){ g_new0 (float, n_strips *stride), stride, most_behind };
  for (int d = 1 - most_behind; d <= MIN (ceiling, positions); d++)
    {
      /* N = 2b + d */
      const int first = MAX (MAX (0, 1 - d), (floor_n - d + 1) / 2),
                last = MIN (MIN (most_behind, positions - d), (ceiling - d) / 2);

      if (first > last)
        continue;
      diagonal[first] = first + d == 1 ? 0 : 2 * first + d == floor_n ? 1 : diagonal[first];
      /* At the top, the worst that an arrival can do is nothing. */
      if (2 * last + d == ceiling)
        diagonal[last + 1] = is_top ? diagonal[last] : 1;
      mix (diagonal, first, last, (float) (rho / (1 + rho)), (float) (1 / (1 + rho)));
      for (int k = (first + d - 1) / HW_RISK_STRIP + 1; k * HW_RISK_STRIP - d <= last; k++)
        self->values[(k - 1) * stride + (k + 1) * HW_RISK_STRIP - d] =
            diagonal[k * HW_RISK_STRIP - d];
      /* Where N is less than the last position of a strip. */
      if (first == 0)
        self->values[(d - 1) / HW_RISK_STRIP * stride + (d - 1) % HW_RISK_STRIP + 1] = diagonal[0];
    }
}

void
hw_risks_clear (HwRisks *self)
{
  g_free (self->values);
}
