#include "scenario/hw-assignments.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "scenario/hw-describe.h"

/* A load and a rate that were each rounded to four digits still agree. */
#define AGREEMENT 1e-3

typedef struct
{
  HwSection section;
  const HwField *field;
  char *value;
  char *origin;
} Entry;

struct HwSettings
{
  GArray *entries;
  guint sections; /* a bit for each one that exists */
};

static void
entry_clear (gpointer data)
{
  Entry *entry = data;

  g_free (entry->value);
  g_free (entry->origin);
}

static const Entry *
entry_at (const HwSettings *settings, guint index)
{
  return &g_array_index (settings->entries, Entry, index);
}

static void
append (HwSettings *settings, HwSection section, const HwField *field, const char *value,
        const char *origin)
{
  const Entry entry = { section, field, g_strdup (value), g_strdup (origin) };

  g_array_append_val (settings->entries, entry);
  hw_settings_open_section (settings, section);
}

/* The last entry for @key. */
static const Entry *
find (const HwSettings *settings, HwSection section, const char *key)
{
  for (guint i = settings->entries->len; i > 0; i--)
    {
      const Entry *entry = entry_at (settings, i - 1);

      if (entry->section == section && g_str_equal (entry->field->key, key))
        return entry;
    }
  return NULL;
}

/* The key that gives the same quantity in another way, or else @key itself. */
static const char *
twin_of (const char *key)
{
  static const char *const twins[] = { "rho-n", "mu-n", "rho-h", "mu-h" };

  for (gsize i = 0; i < G_N_ELEMENTS (twins); i++)
    if (g_str_equal (key, twins[i]))
      return twins[i ^ 1];
  return key;
}

HwSettings *
hw_settings_new (void)
{
  HwSettings *settings = g_new0 (HwSettings, 1);

  settings->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_array_set_clear_func (settings->entries, entry_clear);
  return settings;
}

HwSettings *
hw_settings_copy (const HwSettings *settings)
{
  HwSettings *copy = hw_settings_new ();

  hw_settings_override (copy, settings);
  return copy;
}

void
hw_settings_free (HwSettings *settings)
{
  g_array_unref (settings->entries);
  g_free (settings);
}

void
hw_settings_open_section (HwSettings *settings, HwSection section)
{
  settings->sections |= 1U << section;
}

gboolean
hw_settings_is_empty (const HwSettings *settings)
{
  return settings->sections == 0;
}

gboolean
hw_settings_add (HwSettings *settings, HwSection section, const HwField *field, const char *value,
                 const char *origin, GError **error)
{
  guint count = 0;

  for (guint i = 0; i < settings->entries->len; i++)
    count += entry_at (settings, i)->section == section && entry_at (settings, i)->field == field;

  if (count > 0 && field->type != HW_FIELD_LEVELS)
    return hw_refuse (error, _ ("“%s” is given twice"), field->key);
  if (count == HW_MAX_LEVELS)
    return hw_refuse (error, _ ("“%s” is one too many: there can be %d levels in all"), field->key,
                      HW_MAX_LEVELS);

  append (settings, section, field, value, origin);
  return TRUE;
}

void
hw_settings_override (HwSettings *settings, const HwSettings *newer)
{
  for (guint i = settings->entries->len; i > 0; i--)
    {
      const Entry *old = entry_at (settings, i - 1);

      if (find (newer, old->section, old->field->key) != NULL
          || find (newer, old->section, twin_of (old->field->key)) != NULL)
        g_array_remove_index (settings->entries, i - 1);
    }
  for (guint i = 0; i < newer->entries->len; i++)
    {
      const Entry *entry = entry_at (newer, i);

      append (settings, entry->section, entry->field, entry->value, entry->origin);
    }
  settings->sections |= newer->sections;
}

static gboolean
blame (const Entry *entry, GError **error)
{
  if (entry != NULL)
    g_prefix_error (error, "%s: ", entry->origin);
  return FALSE;
}

/* Applies a rate whose load may be given too. The load wins if they agree. */
static gboolean
apply_rate (const Entry *rate, const Entry *load, HwScenario *scenario, GError **error)
{
  const double given = load != NULL ? hw_field_get_number (load->field, scenario) : 0;

  if (!hw_field_parse (rate->field, rate->value, scenario, error))
    return FALSE;
  if (load == NULL)
    return TRUE;

  const double implied = hw_field_get_number (load->field, scenario);

  hw_field_set_number (load->field, scenario, given);
  if (fabs (implied / given - 1) <= AGREEMENT)
    return TRUE;
  return hw_refuse (error, _ ("the rate %s means a load of %.4g, which contradicts %s = %s"),
                    rate->value, implied, load->field->key, load->value);
}

gboolean
hw_settings_apply (const HwSettings *settings, HwSection section, const HwField *fields,
                   gpointer target, GError **error)
{
  for (const HwField *field = fields; field->key != NULL; field++)
    for (guint i = 0; i < settings->entries->len; i++)
      {
        const Entry *entry = entry_at (settings, i);

        if (entry->section != section || entry->field != field)
          continue;
        if (field->type == HW_FIELD_RATE
                ? !apply_rate (entry, find (settings, section, twin_of (field->key)), target, error)
                : !hw_field_parse (field, entry->value, target, error))
          return blame (entry, error);
      }
  return TRUE;
}

static const Entry *
find_culprit (const HwSettings *settings, HwSection section, HwFault fault)
{
  static const char *const keys[] = {
    [HW_PART_LAMBDA] = "lambda", [HW_PART_RHO] = "rho-n",         [HW_PART_UPPER] = "upper",
    [HW_PART_LOWER] = "lower",   [HW_PART_CAPACITY] = "capacity",
  };
  const char *key = keys[fault.part];

  if (fault.index > 0)
    key = fault.part == HW_PART_RHO && fault.index == 1 ? "rho-h" : "level";

  const Entry *entry = find (settings, section, key);

  return entry != NULL ? entry : find (settings, section, twin_of (key));
}

static HwScenario *
build_section (const HwSettings *settings, HwSection section, GError **error)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  HwModel *model = &scenario->model;
  HwFault fault;

  if (!hw_settings_apply (settings, section, hw_fields, scenario, error))
    return NULL;
  if (find (settings, section, "lower") == NULL)
    model->lower[0] = hw_default_lower (model->upper[0]);
  if (hw_model_validate (model, &fault, error))
    return g_steal_pointer (&scenario);

  blame (find_culprit (settings, section, fault), error);
  return NULL;
}

/* The first two slots take any plot of the model itself; each other slot has its own kind. */
static gboolean
build_plot (const HwSettings *settings, HwSlot slot, HwPlotSpec *spec, GError **error)
{
  const HwSection section = HW_SECTION_PLOT + slot;
  const HwPlotKind kind = spec->kind;

  if (!hw_settings_apply (settings, section, hw_plot_fields, spec, error))
    return FALSE;
  if (slot <= HW_SLOT_SECOND ? spec->kind < HW_PLOT_MAP : spec->kind == kind)
    return TRUE;

  hw_refuse (error, _ ("the plot “%s” cannot be shown in this place"), hw_plot_names[spec->kind]);
  return blame (find (settings, section, "plot"), error);
}

HwScenario *
hw_settings_build (const HwSettings *settings, GError **error)
{
  g_autoptr (HwScenario) scenario = build_section (settings, HW_SECTION_MAIN, error);

  if (scenario == NULL)
    return NULL;

  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    if (!build_plot (settings, slot, &scenario->plots[slot], error))
      return NULL;

  for (HwSection section = HW_SECTION_PIN; section < HW_N_SECTIONS; section++)
    if (settings->sections & (1U << section))
      {
        g_autoptr (HwScenario) pin = build_section (settings, section, error);

        if (pin == NULL)
          return NULL;
        /* Without a title it is named as in "u 10, l 5", which scripts know as a heading in CSV. */
        g_autofree char *name = g_strdelimit (hw_describe_briefly (&pin->model), "=", ' ');

        hw_scenario_add_pin (scenario, &pin->model, pin->title[0] != '\0' ? pin->title : name);
      }
  return g_steal_pointer (&scenario);
}
