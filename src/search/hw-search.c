#include "search/hw-search.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-memo.h"
#include "model/hw-policy.h"

gboolean
hw_search_check_control (const HwSearch *search, GError **error)
{
  return !hw_model_counts_servers (&search->model)
         || hw_refuse (error, "%s",
                       hw_model_has_target (&search->model)
                           ? _ ("A search is about thresholds, and a target has none. Make a plan, "
                                "or sweep the target.")
                           : _ ("A search is about thresholds, and shifts have none."));
}

gboolean
hw_search_controlled (const HwSearch *search, HwModel *model, GError **error)
{
  const HwModel tightest = hw_policy_tightest (&search->model);

  if (!hw_search_check_control (search, error))
    return FALSE;

  *model = search->model;
  model->policy.is_fixed = FALSE;
  model->policy.fixed_level = 0;
  if (!hw_model_validate (model, NULL, NULL))
    *model = tightest;
  if (hw_model_validate (&tightest, NULL, error))
    return TRUE;
  g_prefix_error (error, "%s ", _ ("No thresholds are possible here:"));
  return FALSE;
}

int
hw_search_highest_upper (const HwSearch *search)
{
  const HwModel *model = &search->model;
  const int upper = MAX (search->max_upper, hw_model_top (model));

  return model->pool.capacity > 0 ? MIN (upper, model->pool.capacity - 1) : upper;
}

char *
hw_search_key (const HwSearch *search, const char *what, const HwModel *model, int variant)
{
  g_autofree char *fingerprint = hw_model_fingerprint (model);
  GString *key = g_string_new (NULL);

  g_string_printf (key, "%s %d %s", what, variant, fingerprint);
  hw_key_append (key, &search->costs, sizeof search->costs);
  g_string_append_printf (key, " %a %a %u ", search->promise.share, search->promise.time,
                          search->promise.on);
  hw_key_append (key, &search->max_loss, sizeof search->max_loss);
  return g_string_free (key, FALSE);
}
