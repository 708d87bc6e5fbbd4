#include "scenario/hw-describe.h"

#include <glib/gi18n.h>

#include "base/hw-number.h"
#include "model/hw-model-text.h"

char *
hw_describe_promise (HwPromise promise, const char *time_unit)
{
  g_autofree char *share = hw_number_percent (promise.share, 10);
  g_autofree char *number = hw_number_short (promise.time, 6);
  g_autofree char *time = g_strchomp (g_strjoin (" ", number, time_unit, NULL));

  /* Translators: a percentage of customers, and a time. */
  return g_strdup_printf (_ ("%s leave within %s"), share, time);
}

char *
hw_describe_optimum (const HwScenario *scenario, const HwOptimum *optimum)
{
  g_autoptr (GPtrArray) sentences = g_ptr_array_new_null_terminated (3, g_free, TRUE);

  if (!optimum->keeps_promise)
    {
      g_autofree char *promise = hw_describe_promise (scenario->promise, scenario->time_unit);
      g_autofree char *share = hw_number_percent (optimum->share, 6);
      g_autofree char *thresholds = hw_describe_thresholds (&optimum->model);

      g_ptr_array_add (sentences, g_strdup_printf (_ ("No policy was found that keeps the promise "
                                                      "“%s”. The best attainable is %s, with %s."),
                                                   promise, share, thresholds));
    }
  if (optimum->on_edge)
    g_ptr_array_add (sentences,
                     g_strdup_printf (_ ("The best policy lies on the edge of the search, at u = "
                                         "%d. A wider search may find a better one."),
                                      scenario->max_upper));
  if (optimum->local)
    g_ptr_array_add (
        sentences,
        g_strdup (
            _ ("With more than two levels this is a local search, so a better policy may exist.")));
  return sentences->len > 0 ? g_strjoinv (" ", (char **) sentences->pdata) : g_strdup ("");
}

static void
append_cost (GString *text, const char *name, double cost)
{
  g_string_append_printf (text, "  ·  %s", name);
  hw_number_append (text, " ", cost, 6);
}

char *
hw_describe_costs (const HwScenario *scenario)
{
  const HwCosts *costs = &scenario->costs;
  g_autofree char *promise = hw_describe_promise (scenario->promise, scenario->time_unit);
  GString *text = g_string_new (_ ("Running cost"));

  for (int m = 0; m < scenario->model.n_levels; m++)
    hw_number_append (text, m == 0 ? " " : "/", costs->level[m], 6);
  append_cost (text, _ ("Switching up"), costs->up);
  append_cost (text, _ ("Switching down"), costs->down);
  append_cost (text, _ ("Holding a customer"), costs->holding);
  if (scenario->model.capacity > 0)
    append_cost (text, _ ("Losing a customer"), costs->loss);
  if (scenario->promise.share > 0)
    g_string_append_printf (text, "  ·  %s", promise);
  return g_string_free (text, FALSE);
}
