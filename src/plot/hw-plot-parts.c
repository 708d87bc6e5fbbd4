/* What several plots have in common. */
#include <glib/gi18n.h>

#include "plot/hw-plot-private.h"

static void
rival_clear (gpointer data)
{
  HwRival *rival = data;

  g_free (rival->label);
  g_free (rival->name);
}

GArray *
hw_plot_list_rivals (const HwScenario *scenario, gboolean mm1)
{
  const HwModel *model = &scenario->model;
  const char *notation = model->capacity > 0 ? "M/M/1/K" : "M/M/1";
  GArray *rivals = g_array_new (FALSE, FALSE, sizeof (HwRival));

  g_array_set_clear_func (rivals, rival_clear);
  for (int i = 0; i < scenario->n_pins; i++)
    {
      const HwPin *pin = &scenario->pins[i];
      const HwRival rival = { pin->model,
                              HW_INK_COMPANION + i,
                              1 + i,
                              TRUE,
                              g_markup_escape_text (pin->name, -1),
                              g_strdup (pin->name) };

      g_array_append_val (rivals, rival);
    }

  for (int level = 0; mm1 && level < model->n_levels; level += hw_model_top (model))
    {
      HwRival rival = { hw_model_fixed_at (model, level), HW_INK_TEXT, level == 0 ? 8 : 7 };

      if (!hw_model_validate (&rival.model, NULL, NULL))
        continue;
      rival.label = g_strdup_printf ("%s, μ<sub>%s</sub>", notation, hw_level_subscript (level));
      rival.name = g_strdup_printf ("%s %s", notation, hw_level_key (level));
      g_array_append_val (rivals, rival);
    }
  return rivals;
}

void
hw_plot_set_number_axis (HwAxis *axis, const HwModel *model, int most)
{
  const int beyond = model->upper[hw_model_top (model) - 1] + 2;

  axis->title = g_markup_escape_text (_ ("Customers in the system, N"), -1);
  axis->symbol = g_strdup ("N");
  axis->whole = TRUE;
  axis->from = -0.5;
  axis->to = MAX (most, beyond) + 0.5;
}

char *
hw_plot_threshold_label (const HwModel *model, HwPart part, int index)
{
  const char *letter = part == HW_PART_UPPER ? "u" : "l";
  const int value = part == HW_PART_UPPER ? model->upper[index] : model->lower[index];

  if (model->n_levels == 2)
    return g_strdup_printf ("<i>%s</i> = %d", letter, value);
  return g_strdup_printf ("<i>%s</i><sub>%d</sub> = %d", letter, index + 1, value);
}
