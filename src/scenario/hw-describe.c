#include "scenario/hw-describe.h"

#include <glib/gi18n.h>

#include "base/hw-number.h"

static void
append_number (GString *text, const char *before, double value, int digits)
{
  g_autofree char *number = hw_number_short (value, digits);

  g_string_append_printf (text, "%s%s", before, number);
}

static void
append_counts (GString *text, const char *before, const int *counts, int n_counts)
{
  for (int i = 0; i < n_counts; i++)
    g_string_append_printf (text, "%s%d", i == 0 ? before : "/", counts[i]);
}

int
hw_load_digits (double rho)
{
  return rho > 0.999 && rho < 1.001 ? 10 : 4;
}

/* Several numbers go in brackets, where a slash would look like a fraction. */
static void
append_tuple (GString *text, const char *before, const int *counts, int n_counts)
{
  g_string_append (text, before);
  for (int i = 0; i < n_counts; i++)
    g_string_append_printf (text, "%s%d", i > 0 ? ", " : n_counts > 1 ? "(" : "", counts[i]);
  if (n_counts > 1)
    g_string_append_c (text, ')');
}

char *
hw_describe_thresholds (const HwModel *model)
{
  GString *text = g_string_new (NULL);

  append_tuple (text, "u = ", model->upper, hw_model_top (model));
  append_tuple (text, ", l = ", model->lower, hw_model_top (model));
  return g_string_free (text, FALSE);
}

char *
hw_describe_model (const HwModel *model, const char *time_unit, gboolean markup)
{
  g_autofree char *unit = markup ? g_markup_escape_text (time_unit, -1) : g_strdup (time_unit);
  GString *text = g_string_new (NULL);

  append_number (text, "λ = ", model->lambda, 10);
  if (unit[0] != '\0')
    g_string_append_printf (text, " /%s", unit);
  for (int m = 0; m < model->n_levels; m++)
    {
      g_string_append_printf (text, markup ? ", ρ<sub>%s</sub>" : ", ρ%s", hw_level_subscript (m));
      append_number (text, " = ", model->rho[m], hw_load_digits (model->rho[m]));
    }
  (markup ? append_tuple : append_counts) (text, ", u = ", model->upper, hw_model_top (model));
  (markup ? append_tuple : append_counts) (text, ", l = ", model->lower, hw_model_top (model));
  if (model->capacity > 0)
    g_string_append_printf (text, ", K = %d", model->capacity);
  return g_string_free (text, FALSE);
}

char *
hw_describe_briefly (const HwModel *model)
{
  GString *text = g_string_new (NULL);
  const gboolean used_locale = hw_number_use_locale (FALSE);

  for (int m = 0; m < model->n_levels; m++)
    append_number (text, m == 0 ? "ρ=" : "/", model->rho[m], hw_load_digits (model->rho[m]));
  append_counts (text, ", u=", model->upper, hw_model_top (model));
  append_counts (text, ", l=", model->lower, hw_model_top (model));
  if (model->capacity > 0)
    g_string_append_printf (text, ", K=%d", model->capacity);
  if (model->lambda != 1)
    append_number (text, ", λ=", model->lambda, 4);
  hw_number_use_locale (used_locale);
  return g_string_free (text, FALSE);
}

char *
hw_describe_share (double share, int digits)
{
  g_autofree char *number = hw_number_short (100 * share, digits);

  return g_strdup_printf (C_ ("percentage", "%s%%"), number);
}

char *
hw_describe_promise (HwPromise promise, const char *time_unit)
{
  g_autofree char *share = hw_describe_share (promise.share, 10);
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
      g_autofree char *share = hw_describe_share (optimum->share, 6);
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
  append_number (text, " ", cost, 6);
}

char *
hw_describe_costs (const HwScenario *scenario)
{
  const HwCosts *costs = &scenario->costs;
  g_autofree char *promise = hw_describe_promise (scenario->promise, scenario->time_unit);
  GString *text = g_string_new (_ ("Running cost"));

  for (int m = 0; m < scenario->model.n_levels; m++)
    append_number (text, m == 0 ? " " : "/", costs->level[m], 6);
  append_cost (text, _ ("Switching up"), costs->up);
  append_cost (text, _ ("Switching down"), costs->down);
  append_cost (text, _ ("Holding a customer"), costs->holding);
  if (scenario->model.capacity > 0)
    append_cost (text, _ ("Losing a customer"), costs->loss);
  if (scenario->promise.share > 0)
    g_string_append_printf (text, "  ·  %s", promise);
  return g_string_free (text, FALSE);
}

const char *
hw_describe_limit (const HwModel *model, HwPart part, int index)
{
  if (part == HW_PART_RHO && hw_model_is_open (model, index))
    return _ ("A top load of 1 or more needs a limited waiting room.");
  if (part == HW_PART_LOWER)
    return _ ("The lower threshold can be at most u + 1.");
  if (part == HW_PART_CAPACITY)
    return _ ("The capacity must be above the last upper threshold.");
  return NULL;
}
