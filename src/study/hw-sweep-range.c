#include "study/hw-sweep-range.h"

#include <math.h>

#define CHOSEN_POINTS 100
#define POINTS_TO_FULL 6 /* from a load of 0.95 to beyond 1 */

void
hw_variation_choose_range (HwVariation *variation, const HwScenario *scenario, double wanted,
                           HwSpan view)
{
  const HwField *field = variation->field;
  const HwModel *model = &scenario->model;
  const double now = hw_variation_read (field, scenario);
  gboolean nears_full = FALSE;
  double from = 0, to = now > 0 && isfinite (now) ? exp2 (ceil (log2 (1.5 * now))) : 1;

  if (g_str_equal (field->key, "upper"))
    {
      from = MAX (1, model->policy.lower[0] - 1);
      to = model->pool.n_levels > 2 ? model->policy.upper[1] - 1 : CLAMP (to, 40, HW_MAX_UPPER);
      to = model->pool.capacity > 0 ? MIN (to, model->pool.capacity - 1) : to;
    }
  else if (g_str_equal (field->key, "lower"))
    {
      from = 1;
      to = model->policy.upper[0] + 1;
    }
  else if (field->type == HW_FIELD_CAPACITY)
    {
      from = model->policy.is_fixed ? 1 : hw_model_last_upper (model) + 1;
      to = MIN (MAX (to, from + 30), HW_MAX_CAPACITY);
    }
  else if (field->type == HW_FIELD_LAMBDA && !hw_model_may_lose (model)
           && hw_model_holds_rate (model, hw_model_highest (model)))
    {
      const double near = 0.95 * hw_model_full_rate (model, hw_model_highest (model));

      to = MAX (now, MIN (to, near));
      nears_full = to >= near;
    }
  else if (field == &hw_load_field)
    to = hw_model_must_keep_up (model, hw_model_highest (model)) ? 1 : MAX (2, to);
  else if (field->type == HW_FIELD_SERVERS)
    {
      from = 1;
      to = CLAMP (to, 10, HW_MAX_SERVERS);
    }
  else if (g_str_has_suffix (field->key, "-cv"))
    {
      from = 0.25;
      to = CLAMP (to, 2.25, HW_MAX_CV);
    }
  else if ((g_str_equal (field->key, "startup") || g_str_equal (field->key, "patience"))
           && now == 0)
    to = 20 / hw_model_pace (model);
  else if (g_str_equal (field->key, "burst-factor"))
    {
      from = 1;
      to = CLAMP (to + 1, 6, HW_MAX_BURST_FACTOR);
    }
  else if (g_str_equal (field->key, "target"))
    {
      to = MAX (to, 2);
      from = to / 10;
    }
  else if (hw_field_parameter (field) < HW_N_PARAMETERS
           && hw_parameter_info (hw_field_parameter (field))->scale == HW_SCALE_DELAY && now == 0)
    to = hw_number_round_up (hw_parameter_info (hw_field_parameter (field))->slider_end
                             / hw_model_mu (model, 0));
  else if (g_str_has_suffix (field->key, "-servers"))
    to = MIN (MAX (to, 10), g_str_equal (field->key, "min-servers") ? model->policy.hpa.max_servers
                                                                    : HW_MAX_SERVERS);
  else if (g_str_equal (field->key, "burst-share"))
    to = 1;
  else if (field->range.flags & HW_NUMBER_PERCENT)
    {
      nears_full = g_str_equal (field->key, "rho-h") && hw_model_must_keep_up (model, 1);
      to = nears_full ? MAX (0.95, now) : MAX (2, to);
    }

  const gboolean whole = (field->range.flags & HW_NUMBER_WHOLE) != 0;
  const double length = to - from;

  if (hw_span_is_set (view))
    {
      from = view.has_from ? view.from : from < view.to ? from : 0;
      to = view.has_to ? view.to : to > from ? to : from + length;
      from = CLAMP (whole ? floor (from) : from, field->range.least, field->range.most);
      to = CLAMP (whole ? ceil (to) : to, from, field->range.most);
    }

  variation->from = from;
  variation->step = whole ? MAX (1, ceil ((to - from) / CHOSEN_POINTS))
                          : MAX (HW_TINY, (to - from) / CHOSEN_POINTS);

  /* The step stays, so that the points of the usual range are still among them. */
  if (!hw_span_is_set (view) && 1.25 * wanted > to)
    to = MIN (1.25 * wanted, field->range.most);
  variation->count = (gsize) ((to - from) / variation->step + 1e-9) + 1
                     + (nears_full && !hw_span_is_set (view) ? POINTS_TO_FULL : 0);
}

void
hw_variation_widen (HwVariation *variation, const HwVariation *other)
{
  const double from = MIN (variation->from, other->from),
               to = MAX (hw_variation_value (variation, variation->count - 1),
                         hw_variation_value (other, other->count - 1));

  /* While it can, it keeps its points. */
  while ((to - from) / variation->step > 3 * CHOSEN_POINTS)
    variation->step *= 2;
  variation->from -= variation->step * floor ((variation->from - from) / variation->step + 1e-9);
  variation->count = (gsize) ((to - variation->from) / variation->step + 1e-9) + 1;
}

void
hw_variation_make_geometric (HwVariation *variation)
{
  const double to = hw_variation_value (variation, variation->count - 1),
               from = variation->from > 0 ? variation->from : to / 100;

  if (!(variation->field->range.flags & HW_NUMBER_WHOLE) && to > from)
    *variation = (HwVariation){ variation->field, from, pow (to / from, 1.0 / CHOSEN_POINTS),
                                CHOSEN_POINTS + 1, HW_SPACING_GEOMETRIC };
}

static void
list (HwVariation *variation, double a, double b, double c)
{
  const HwRange range = variation->field->range;

  *variation = (HwVariation){ variation->field, .spacing = HW_SPACING_LISTED };
  for (int i = 0; i < 3; i++)
    {
      const double wanted = (const double[]){ a, b, c }[i];
      const double value =
          CLAMP (range.flags & HW_NUMBER_WHOLE ? round (wanted) : hw_number_round (wanted, 4),
                 range.least, range.most);

      if (variation->count == 0 || value > variation->listed[variation->count - 1])
        variation->listed[variation->count++] = value;
    }
}

void
hw_variation_choose_values (HwVariation *variation, const HwScenario *scenario)
{
  const HwField *field = variation->field;
  const HwModel *model = &scenario->model;
  const double now = hw_variation_read (field, scenario), service = 1 / hw_model_mu (model, 0);
  const gboolean is_bounded = hw_model_must_keep_up (model, hw_model_highest (model));
  const gboolean is_top_load =
      field == &hw_load_field
      || (field->type == HW_FIELD_LOAD && (field->level != 0 || model->policy.is_fixed));

  if (field->type == HW_FIELD_SERVERS && field->level == HW_BOTH_LEVELS && now <= 2)
    list (variation, 1, 2, 10);
  else if (field->type == HW_FIELD_SERVERS)
    list (variation, now, now + MAX (1, now / 8), now + 2 * MAX (1, now / 8));
  else if (is_top_load && is_bounded)
    list (variation, 0.4, 0.6, 0.8);
  else if (field->type == HW_FIELD_LAMBDA || field->type == HW_FIELD_LOAD
           || field->type == HW_FIELD_TIME || is_top_load)
    list (variation, 0.75 * now, now, 1.25 * now);
  else if (g_str_has_suffix (field->key, "-cv"))
    list (variation, 0.5, 1, 2);
  else if (g_str_equal (field->key, "lower"))
    list (variation, 0.4 * now, now, MIN (1.6 * now + 0.4, model->policy.upper[0] + 1));
  else if (field->type == HW_FIELD_CAPACITY && now == 0)
    list (variation, 1.5 * (hw_model_last_upper (model) + 1), 2 * (hw_model_last_upper (model) + 1),
          4 * (hw_model_last_upper (model) + 1));
  else if (g_str_equal (field->key, "burst-factor"))
    list (variation, 1, MAX (2, now), MAX (4, 2 * now));
  else if (now > 0 && isfinite (now))
    list (variation, now / 2, now, 2 * now);
  else
    list (variation, hw_number_round (service, 1), 4 * hw_number_round (service, 1),
          16 * hw_number_round (service, 1));
}
