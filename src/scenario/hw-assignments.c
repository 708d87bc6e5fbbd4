#include "scenario/hw-assignments.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "model/hw-control.h"
#include "model/hw-model-text.h"
#include "scenario/hw-control-text.h"
#include "scenario/hw-field-text.h"
#include "scenario/hw-steps-text.h"

/* A load and a rate that were each rounded to four digits still agree. */
#define AGREEMENT 1e-3

typedef struct
{
  HwSection section;
  const HwField *field;
  char *value;
  char *origin;
} Entry;

struct HwAssignments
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
entry_at (const HwAssignments *assignments, guint index)
{
  return &g_array_index (assignments->entries, Entry, index);
}

static void
append (HwAssignments *assignments, HwSection section, const HwField *field, const char *value,
        const char *origin)
{
  const Entry entry = { section, field, g_strdup (value), g_strdup (origin) };

  g_array_append_val (assignments->entries, entry);
  hw_assignments_open_section (assignments, section);
}

/* The last entry for @key. */
static const Entry *
find (const HwAssignments *assignments, HwSection section, const char *key)
{
  for (guint i = assignments->entries->len; i > 0; i--)
    {
      const Entry *entry = entry_at (assignments, i - 1);

      if (entry->section == section && g_str_equal (entry->field->key, key))
        return entry;
    }
  return NULL;
}

/* The last entry that sets all that @field does. */
static const Entry *
find_cover (const HwAssignments *assignments, HwSection section, const HwField *field)
{
  for (guint i = assignments->entries->len; i > 0; i--)
    {
      const Entry *entry = entry_at (assignments, i - 1);

      if (entry->section == section && hw_field_covers (entry->field, field))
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

HwAssignments *
hw_assignments_new (void)
{
  HwAssignments *assignments = g_new0 (HwAssignments, 1);

  assignments->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_array_set_clear_func (assignments->entries, entry_clear);
  return assignments;
}

HwAssignments *
hw_assignments_copy (const HwAssignments *assignments)
{
  HwAssignments *copy = hw_assignments_new ();

  hw_assignments_override (copy, assignments);
  return copy;
}

void
hw_assignments_free (HwAssignments *assignments)
{
  g_array_unref (assignments->entries);
  g_free (assignments);
}

void
hw_assignments_open_section (HwAssignments *assignments, HwSection section)
{
  assignments->sections |= 1U << section;
}

gboolean
hw_assignments_is_empty (const HwAssignments *assignments)
{
  return assignments->sections == 0;
}

void
hw_assignments_foreach (const HwAssignments *assignments, HwAssignmentFunc func, gpointer data)
{
  for (guint i = 0; i < assignments->entries->len; i++)
    func (entry_at (assignments, i)->section, entry_at (assignments, i)->field,
          entry_at (assignments, i)->value, data);
}

gboolean
hw_assignments_add (HwAssignments *assignments, HwSection section, const HwField *field,
                    const char *value, const char *origin, GError **error)
{
  Entry *earlier = (Entry *) find (assignments, section, field->key);
  guint count = 0;

  if (earlier != NULL && hw_field_separator (field) != NULL)
    {
      g_autofree char *before = earlier->value;

      earlier->value = g_strjoin (hw_field_separator (field), before, value, NULL);
      return TRUE;
    }
  for (guint i = 0; i < assignments->entries->len; i++)
    count +=
        entry_at (assignments, i)->section == section && entry_at (assignments, i)->field == field;

  if (count > 0 && !hw_field_is_list (field))
    return hw_refuse (error, _ ("“%s” is given twice"), field->key);
  if (count == HW_MAX_STEPS && field->type == HW_FIELD_STEPS)
    return hw_steps_refuse_more (error);
  if (count == HW_MAX_SHIFTS && field->type == HW_FIELD_SHIFTS)
    return hw_shifts_refuse_more (error);
  if (count == HW_MAX_LEVELS && field->type == HW_FIELD_LEVELS)
    return hw_refuse (error, _ ("“%s” is one too many: there can be %d levels in all"), field->key,
                      HW_MAX_LEVELS);

  append (assignments, section, field, value, origin);
  return TRUE;
}

static gboolean
is_in_force (const Entry *entry)
{
  return entry != NULL && entry->value[0] != '\0' && !hw_name_equal (entry->value, "none")
         && !hw_name_equal (entry->value, "off");
}

/* Whether @newer chooses a kind of control, and so ends the one that @old chose. */
static gboolean
displaces (const HwAssignments *newer, const Entry *old)
{
  for (guint i = 0; i < newer->entries->len && hw_field_chooses_control (old->field); i++)
    if (entry_at (newer, i)->section == old->section
        && hw_field_chooses_control (entry_at (newer, i)->field)
        && is_in_force (entry_at (newer, i)))
      return TRUE;
  return FALSE;
}

const char *
hw_assignments_get (const HwAssignments *assignments, const char *key)
{
  const Entry *entry = find (assignments, HW_SECTION_MAIN, key);

  return entry != NULL ? entry->value : "";
}

void
hw_assignments_override (HwAssignments *assignments, const HwAssignments *newer)
{
  for (guint i = assignments->entries->len; i > 0; i--)
    {
      const Entry *old = entry_at (assignments, i - 1);

      if (find_cover (newer, old->section, old->field) != NULL || displaces (newer, old))
        g_array_remove_index (assignments->entries, i - 1);
    }
  for (guint i = 0; i < newer->entries->len; i++)
    {
      const Entry *entry = entry_at (newer, i);

      append (assignments, entry->section, entry->field, entry->value, entry->origin);
    }
  assignments->sections |= newer->sections;
}

static gboolean
blame (const Entry *entry, GError **error)
{
  if (entry != NULL)
    g_prefix_error (error, "%s: ", entry->origin);
  return FALSE;
}

/* Applies a rate whose load may be given too. If they agree, the value is the load's, and the
 * level is held by the later of the two. */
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
  if (rate > load)
    hw_field_set_number (rate->field, scenario,
                         scenario->model.workload.lambda / given
                             / scenario->model.pool.servers[rate->field->level]);
  if (fabs (implied / given - 1) <= AGREEMENT)
    return TRUE;
  return hw_refuse (error, _ ("the rate %s means a load of %.4g, which contradicts %s = %s"),
                    rate->value, implied, load->field->key, load->value);
}

gboolean
hw_assignments_apply (const HwAssignments *assignments, HwSection section, const HwField *fields,
                      gpointer target, GError **error)
{
  for (const HwField *field = fields; field->key != NULL; field++)
    for (guint i = 0; i < assignments->entries->len; i++)
      {
        const Entry *entry = entry_at (assignments, i);

        if (entry->section != section || entry->field != field)
          continue;

        /* What sets both levels overrides what came before it for one. */
        const Entry *cover = find_cover (assignments, section, field);

        if (cover->field != field
            && (cover->field->level == HW_BOTH_LEVELS || !hw_field_is_of_level (field)))
          {
            if (field->level != HW_BOTH_LEVELS && hw_field_is_of_level (field))
              continue;
            hw_refuse (error, _ ("“%s” says the same in another way: give only one of them"),
                       cover->field->key);
            return blame (entry, error);
          }
        if (field->type == HW_FIELD_RATE && field->level != HW_BOTH_LEVELS
                ? !apply_rate (entry, find (assignments, section, twin_of (field->key)), target,
                               error)
                : !hw_field_parse (field, entry->value, target, error))
          return blame (entry, error);
      }
  return TRUE;
}

static const Entry *
find_culprit (const HwAssignments *assignments, HwSection section, HwFault fault)
{
  const gboolean is_further = fault.index > (hw_parameter_info (fault.parameter)->high_key != NULL);

  return find_cover (assignments, section,
                     is_further ? hw_field_find (hw_fields, "level", NULL)
                                : hw_field_of (fault.parameter, fault.index));
}

/* The default u stays below a capacity, and the default l follows u. */
static gboolean
settle_thresholds (const HwAssignments *assignments, HwSection section, HwScenario *scenario,
                   GError **error)
{
  const Entry *entries[] = { find (assignments, section, "capacity"),
                             find (assignments, section, "upper") };
  HwModel *model = &scenario->model;

  for (gsize i = 0; i < G_N_ELEMENTS (entries); i++)
    if (entries[i] != NULL
        && !hw_field_parse (entries[i]->field, entries[i]->value, scenario, error))
      return blame (entries[i], error);

  if (entries[1] == NULL && model->pool.capacity > 0)
    model->policy.upper[0] = CLAMP (model->pool.capacity - 1, 1, model->policy.upper[0]);
  model->policy.lower[0] = hw_default_lower (model->policy.upper[0]);
  return TRUE;
}

/* Several servers of one rate are identical unless that is denied. Where it is claimed, no level
 * may have been given a speed of its own. */
static gboolean
settle_identical_servers (const HwAssignments *assignments, HwSection section, HwModel *model,
                          GError **error)
{
  const Entry *entry = find (assignments, section, "identical-servers");
  const Entry *high = find_cover (assignments, section, hw_field_find (hw_fields, "rho-h", NULL));
  gboolean is_claimed = hw_model_implies_identical_servers (model);

  if (entry != NULL)
    hw_field_parse (&(HwField){ .type = HW_FIELD_FLAG }, entry->value, &is_claimed, NULL);

  gboolean differ = high != NULL && g_str_equal (high->field->key, "rho")
                    && model->pool.servers[0] != model->pool.servers[1];

  for (int m = 1; m < model->pool.n_levels; m++)
    differ |= fabs (hw_model_mu (model, m) / hw_model_mu (model, 0) - 1) > AGREEMENT;
  if (!isnormal (hw_model_mu (model, 0)))
    return TRUE; /* there is no rate to share, which hw_model_validate() will say */
  if (is_claimed && differ)
    {
      hw_refuse (error, _ ("the servers cannot be alike, as the levels are given different speeds: "
                           "give only the normal level’s"));
      return blame (entry, error);
    }
  if (is_claimed)
    hw_model_set_common_rate (model, hw_model_mu (model, 0));
  return TRUE;
}

static HwScenario *
build_section (const HwAssignments *assignments, HwSection section, GError **error)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  HwModel *model = &scenario->model;
  HwFault fault;
  const Entry *price = find (assignments, section, "server-cost");

  if (price != NULL && !hw_name_equal (price->value, "none"))
    scenario->costs = (HwCosts){ { 0 } };
  if (is_in_force (find (assignments, section, "target")))
    hw_control_set_kubernetes_defaults (
        model, hw_scenario_seconds_in (hw_assignments_get (assignments, "time-unit")));

  /* Further levels take their defaults from the first thresholds, so those are settled first. */
  if (!settle_thresholds (assignments, section, scenario, error)
      || !hw_assignments_apply (assignments, section, hw_fields, scenario, error)
      || !settle_identical_servers (assignments, section, model, error))
    return NULL;
  if (!hw_traffic_check_period (&scenario->traffic, error))
    {
      blame (find (assignments, section, "period"), error);
      return NULL;
    }
  hw_scenario_settle (scenario);
  if (hw_model_validate (model, &fault, error))
    return g_steal_pointer (&scenario);

  const Entry *culprit = find_culprit (assignments, section, fault);

  blame (culprit == NULL && hw_model_has_shifts (model) ? find (assignments, section, "shift")
                                                        : culprit,
         error);
  return NULL;
}

static gboolean
build_plot (const HwAssignments *assignments, HwSlot slot, HwPlotSpec *spec, GError **error)
{
  const HwSection section = HW_SECTION_PLOT + slot;

  if (!hw_assignments_apply (assignments, section, hw_plot_fields, spec, error))
    return FALSE;
  if (hw_slot_takes (slot, spec->kind))
    return TRUE;

  hw_refuse (error, _ ("the plot “%s” cannot be shown in this place"), hw_plot_names[spec->kind]);
  return blame (find (assignments, section, "plot"), error);
}

HwScenario *
hw_assignments_build (const HwAssignments *assignments, GError **error)
{
  g_autoptr (HwScenario) scenario = build_section (assignments, HW_SECTION_MAIN, error);

  if (scenario == NULL
      || !hw_assignments_apply (assignments, HW_SECTION_LOG, hw_log_fields, scenario, error))
    return NULL;

  if (hw_promise_is_on_wait (&scenario->promise))
    hw_scenario_suit_plots (scenario, &(HwPromise){ 0 });
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    if (!build_plot (assignments, slot, &scenario->plots[slot], error))
      return NULL;

  for (HwSection section = HW_SECTION_PIN; section < HW_N_SECTIONS; section++)
    if (assignments->sections & (1U << section))
      {
        g_autoptr (HwScenario) pin = build_section (assignments, section, error);

        if (pin == NULL)
          return NULL;
        /* Without a title it is named as in "u 10, l 5", which scripts know as a heading in CSV. */
        g_autofree char *name = g_strdelimit (hw_describe_briefly (&pin->model), "=", ' ');

        hw_scenario_add_pin (scenario, &pin->model, pin->title[0] != '\0' ? pin->title : name);
      }
  hw_scenario_settle (scenario);
  return g_steal_pointer (&scenario);
}
