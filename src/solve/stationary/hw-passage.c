#include "solve/stationary/hw-passage.h"

int
hw_passage_width (const HwModel *model, int level)
{
  return hw_model_ceiling (model, level) - hw_model_floor (model, level) + 1;
}

HwWide *
hw_passage_start (const HwModel *model, int level, double from_below, double from_above)
{
  const int floor_n = hw_model_floor (model, level);
  const int width = hw_passage_width (model, level);
  HwWide *vector = g_new0 (HwWide, width);

  for (int i = 0; i < width; i++)
    {
      const gboolean below = level > 0 && floor_n + i == model->policy.upper[level - 1] + 1;
      const gboolean above =
          level < hw_model_top (model) && floor_n + i == model->policy.lower[level] - 1;

      vector[i] = hw_wide ((below ? from_below : 0) + (above ? from_above : 0));
    }
  return vector;
}

/* Gaussian elimination from the floor up. Each pivot is written as the sum of the rates that leave
 * the state for good (Grassmann, Taksar and Heyman), so nothing is subtracted and no digits are
 * lost at ρ = 1 or anywhere else. */
void
hw_passage_occupy (const HwModel *model, int level, HwWide *vector)
{
  const int width = hw_passage_width (model, level);
  const double mu = 1 / hw_model_load (model, level);
  const HwWide one = hw_wide (1);
  g_autofree HwWide *hold = g_new0 (HwWide, width); /* 1 / pivot */
  HwWide leak = hw_wide (mu); /* the rate of leaving through the floor, if there is one */
  HwWide carried = HW_WIDE_ZERO;

  for (int i = 0; i < width; i++)
    {
      const gboolean reflects = i == width - 1 && level == hw_model_top (model);

      hold[i] = level == 0 ? one : hw_wide_div (one, reflects ? leak : hw_wide_add (one, leak));
      carried = vector[i] = hw_wide_mul (hw_wide_add (vector[i], carried), hold[i]);
      if (level > 0)
        leak = hw_wide_mul (hw_wide_times (leak, mu), hold[i]);
    }
  for (int i = width - 2; i >= 0; i--)
    vector[i] = carried = hw_wide_add_product (vector[i], carried, hw_wide_times (hold[i], mu));
}
