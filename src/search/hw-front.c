#include "search/hw-front.h"

#include <math.h>

static double
drawback_of (const HwSurvey *survey, gsize index)
{
  return survey->more_is_better ? -survey->values[index] : survey->values[index];
}

static int
compare_points (gconstpointer a, gconstpointer b, gpointer data)
{
  const HwSurvey *const *axes = data;

  for (int i = 0; i < 2; i++)
    {
      const double first = drawback_of (axes[i], *(const gsize *) a);
      const double second = drawback_of (axes[i], *(const gsize *) b);

      if (first != second)
        return first < second ? -1 : 1;
    }
  return 0;
}

GArray *
hw_pareto_front (const HwSurvey *x, const HwSurvey *y)
{
  const HwSurvey *axes[] = { x, y };
  g_autoptr (GArray) order = g_array_new (FALSE, FALSE, sizeof (gsize));
  GArray *front = g_array_new (FALSE, FALSE, sizeof (gsize));
  double lowest = INFINITY;

  for (gsize i = 0; i < x->set->count; i++)
    if (isfinite (x->values[i]) && isfinite (y->values[i]))
      g_array_append_val (order, i);
  g_array_sort_with_data (order, compare_points, axes);

  for (guint i = 0; i < order->len; i++)
    {
      const gsize index = g_array_index (order, gsize, i);

      if (drawback_of (y, index) < lowest)
        {
          lowest = drawback_of (y, index);
          g_array_append_val (front, index);
        }
    }
  return front;
}
