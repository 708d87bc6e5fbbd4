#include "scenario/hw-level-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

/* Parts without names come in this order. */
typedef enum
{
  PART_RHO,
  PART_UPPER,
  PART_LOWER,
  PART_COST,
  PART_MU,
  PART_SERVERS,
  N_PARTS,
} Part;

/* Returns a Part, or −1. */
static int
find_part (const char *name, GError **error)
{
  static const char *const usual[] = { "rho", "u", "l", "cost", "mu", "servers", NULL };
  static const char *const other[] = { "ρ", "upper", "lower", "cost", "μ", "c", NULL };
  g_autofree char *plain = g_utf8_normalize (name, -1, G_NORMALIZE_NFKC);
  const int part = hw_name_find (plain, other, NULL);

  return part >= 0 ? part : hw_name_find (plain, usual, error);
}

/* Parts that are not given stay NaN. */
static gboolean
read_parts (const HwField *field, const char *text, double *values, GError **error)
{
  static const char *const like[N_PARTS] = { "rho-h",  "upper", "lower",
                                             "cost-h", "mu-h",  "servers-h" };
  g_auto (GStrv) parts = g_strsplit (text, ":", N_PARTS + 1);
  const gboolean named = strchr (text, '=') != NULL;

  for (int i = 0; parts[i] != NULL; i++)
    {
      char *equals = strchr (parts[i], '=');

      if (named ? equals == NULL : i > PART_COST)
        return hw_text_refuse_form (text, field->placeholder, field->example, error);
      if (named)
        *equals = '\0';

      const int part = named ? find_part (parts[i], error) : i;

      if (part < 0)
        return FALSE;
      if (!isnan (values[part]))
        return hw_refuse (error, _ ("“%s” is given twice"), parts[i]);
      if (!hw_number_parse (named ? equals + 1 : parts[i],
                            hw_field_find (hw_fields, like[part], NULL)->range, &values[part],
                            error))
        return FALSE;
    }

  if (isnan (values[PART_UPPER]) || (!named && isnan (values[PART_LOWER]))
      || (!isnan (values[PART_RHO]) && !isnan (values[PART_MU])))
    return hw_text_refuse_form (text, field->placeholder, field->example, error);
  return TRUE;
}

static gboolean
add_level (const HwField *field, const char *text, HwScenario *scenario, GError **error)
{
  HwModel *model = &scenario->model;
  const int level = model->pool.n_levels;
  double values[N_PARTS] = { NAN, NAN, NAN, NAN, NAN, NAN };

  if (!read_parts (field, text, values, error))
    return FALSE;
  if (level == HW_MAX_LEVELS)
    {
      g_autofree char *shown = hw_text_excerpt (text);

      return hw_refuse (error, _ ("“%s” is one too many: there can be %d levels in all"), shown,
                        HW_MAX_LEVELS);
    }

  const int upper = (int) values[PART_UPPER];

  model->pool.n_levels++;
  model->pool.servers[level] =
      isnan (values[PART_SERVERS]) ? model->pool.servers[level - 1] : (int) values[PART_SERVERS];
  model->policy.upper[level - 1] = upper;
  model->policy.lower[level - 1] =
      isnan (values[PART_LOWER])
          ? MAX (hw_default_lower (upper), model->policy.lower[level - 2] + 1)
          : (int) values[PART_LOWER];
  if (!isnan (values[PART_RHO]))
    hw_model_set_load (model, level, values[PART_RHO]);
  else
    hw_model_set_rate (model, level,
                       isnan (values[PART_MU]) ? hw_model_mu (model, level - 1) : values[PART_MU]);
  scenario->costs.level[level] = isnan (values[PART_COST])
                                     ? hw_default_level_cost (model, &scenario->costs, level)
                                     : values[PART_COST];
  return TRUE;
}

gboolean
hw_levels_parse (const HwField *field, const char *text, HwScenario *scenario, GError **error)
{
  g_auto (GStrv) levels = g_strsplit (text, ";", -1);

  for (char **level = levels; *level != NULL; level++)
    if (g_strstrip (*level)[0] != '\0' && !hw_name_equal (*level, "none")
        && !add_level (field, *level, scenario, error))
      return FALSE;
  return TRUE;
}

gboolean
hw_levels_need_names (const HwModel *model)
{
  for (int m = 2; m < model->pool.n_levels; m++)
    if (hw_model_holds_rate (model, m) || model->pool.servers[m] != model->pool.servers[m - 1])
      return TRUE;
  return FALSE;
}

char *
hw_levels_format (const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;
  const gboolean named = hw_levels_need_names (model);
  GString *text = g_string_new (NULL);

  for (int m = 2; m < model->pool.n_levels; m++)
    {
      const gboolean by_rate = hw_model_holds_rate (model, m);
      g_autofree char *speed = hw_number_exact (model->pool.speeds[m].value);
      g_autofree char *cost = hw_number_exact (scenario->costs.level[m]);

      g_string_append (text, m > 2 ? ";" : "");
      if (named)
        g_string_append (text, by_rate ? "mu=" : "rho=");
      g_string_append_printf (text, named ? "%s:u=%d:l=%d:cost=%s" : "%s:%d:%d:%s", speed,
                              model->policy.upper[m - 1], model->policy.lower[m - 1], cost);
      if (model->pool.servers[m] != model->pool.servers[m - 1])
        g_string_append_printf (text, ":servers=%d", model->pool.servers[m]);
    }
  return g_string_free (text, text->len == 0);
}
