#include "app/plots/hw-plot-menus.h"

#include <glib/gi18n.h>

#include "scenario/hw-variation.h"
#include "study/hw-sweep-range.h"

/* Sweeps that are ready to look at. */
static const struct
{
  const char *name, *title;
} presets[] = { { "delay", N_ ("Delay Against Load") }, { "cost", N_ ("Cost Against Threshold") } };

HwPlotSpec
hw_plot_preset (const char *name, const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;
  const gboolean is_delay = g_str_equal (name, presets[0].name);
  HwPlotSpec spec = hw_plot_spec (HW_PLOT_SWEEP);

  spec.measure = is_delay ? HW_MEASURE_WAITING_MEAN : HW_MEASURE_COST_TOTAL;
  spec.vary = is_delay ? "load" : "upper";
  if (!hw_model_counts_servers (model)
      && (!is_delay || hw_model_most_servers (model) == hw_model_fewest_servers (model)))
    spec.family = hw_plot_choose_family (is_delay ? "servers" : "lower", scenario);
  return spec;
}

const char *
hw_plot_choose_family (const char *key, const HwScenario *scenario)
{
  g_autoptr (GString) text = g_string_new (key);
  HwVariation family;

  hw_variation_parse (key, &family, NULL);
  hw_variation_choose_values (&family, scenario);
  for (gsize i = 0; i < family.count; i++)
    {
      g_autofree char *number = hw_number_exact (family.listed[i]);

      g_string_append_printf (text, "%c%s", i == 0 ? '=' : ',', number);
    }
  return g_intern_string (text->str);
}

static void
offer (GMenu *menu, const char *label, const char *key, const char *value)
{
  g_autofree char *action = g_strdup_printf ("plot.%s::%s", key, value);

  g_menu_append (menu, label, action);
}

static void
offer_measure (GMenu *menu, const char *key, HwMeasure measure, const HwModel *model)
{
  g_autofree char *name = hw_measure_name_for (measure, model);

  offer (menu, name, key, hw_measure_key (measure));
}

static GMenu *
add_section (GMenu *menu)
{
  g_autoptr (GMenu) section = g_menu_new ();

  g_menu_append_section (menu, NULL, G_MENU_MODEL (section));
  return section; /* the menu keeps it */
}

static void
offer_plots (GMenu *menu, HwSlot slot, const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;
  GMenu *general = add_section (menu), *sweeps = add_section (menu), *stays = add_section (menu);

  for (HwPlotKind kind = 0; kind < HW_N_PLOT_KINDS; kind++)
    {
      const HwPlotInfo *info = hw_plot_info (kind);
      const HwPlotSpec spec = hw_plot_spec (kind);
      g_autofree char *title = hw_plot_title (&spec, model);

      if (hw_slot_takes (slot, kind) && hw_plot_exists (&spec, model)
          && (scenario->promise.share > 0 || !hw_plot_needs_promise (&spec)))
        offer (info->timing == HW_TIMING_STAY ? stays
               : kind == HW_PLOT_SWEEP        ? sweeps
                                              : general,
               title, "plot", info->name);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (presets) && hw_slot_takes (slot, HW_PLOT_SWEEP); i++)
    offer (sweeps, _ (presets[i].title), "preset", presets[i].name);
}

/* Of the controller's settings, only those that count. */
static gboolean
is_worth_varying (const HwField *field, const HwModel *model)
{
  const HwParameter parameter = hw_field_parameter (field);

  if (hw_field_is_of_controller (field)
      || (parameter < HW_N_PARAMETERS && hw_parameter_info (parameter)->scale == HW_SCALE_THRESHOLD
          && !model->policy.is_fixed))
    return hw_model_heeds (model, parameter, 0);
  return !hw_model_counts_servers (model) || !hw_field_is_of_level (field)
         || (field->level == HW_BOTH_LEVELS && field->type >= HW_FIELD_TIME);
}

GPtrArray *
hw_plot_list_variables (const HwModel *model)
{
  GPtrArray *fields = g_ptr_array_new ();

  for (const HwField *field = hw_fields; field->key != NULL; field++)
    {
      if (hw_field_is_number (field) && !g_str_equal (field->group, "Search")
          && !g_str_equal (field->group, "Plan") && is_worth_varying (field, model))
        g_ptr_array_add (fields, (gpointer) field);
      if (field->type == HW_FIELD_LAMBDA)
        g_ptr_array_add (fields, (gpointer) &hw_load_field);
    }
  return fields;
}

const char *
hw_plot_name_variable (const HwField *field)
{
  return field == &hw_load_field ? _ ("Load, by more arrivals") : _ (field->label);
}

/* The total cost leads, being the usual choice. */
static void
offer_all_measures (GMenu *menu, const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;
  GMenu *first = add_section (menu), *others = add_section (menu);

  offer_measure (first, "measure", HW_MEASURE_COST_TOTAL, model);
  if (scenario->promise.share > 0)
    offer_measure (first, "measure", HW_MEASURE_PROMISE_ACHIEVED, model);

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (measure != HW_MEASURE_COST_TOTAL && hw_measure_matters (measure, model))
      offer_measure (others, "measure", measure, model);
}

HwChooser
hw_plot_first_chooser (HwSlot slot, const HwScenario *scenario)
{
  const HwPlotSpec *spec = &scenario->plots[slot];
  const HwModel *model = &scenario->model;
  static const HwMeasure delays[] = { HW_MEASURE_SOJOURN_MEAN, HW_MEASURE_SOJOURN_P95,
                                      HW_MEASURE_WAITING_MEAN };

  if (slot >= HW_SLOT_COURSE && slot != HW_SLOT_SERVICE && slot != HW_SLOT_REPLAYED)
    return (HwChooser){ NULL };

  GMenu *menu = g_menu_new ();

  if (!hw_plot_takes (spec->kind, HW_OPTION_MEASURE))
    {
      offer_plots (menu, slot, scenario);
      return (HwChooser){ hw_plot_title (spec, model), G_MENU_MODEL (menu), _ ("Choose a plot") };
    }

  if (hw_plot_takes (spec->kind, HW_OPTION_AGAINST))
    {
      for (gsize i = 0; i < G_N_ELEMENTS (delays); i++)
        offer_measure (menu, "measure", delays[i], model);
      if (scenario->promise.share > 0)
        offer_measure (menu, "measure", HW_MEASURE_PROMISE_ACHIEVED, model);
      if (hw_model_has_patience (model))
        offer_measure (menu, "measure", HW_MEASURE_P_ABANDON, model);
    }
  else
    {
      if (slot <= HW_SLOT_SECOND)
        {
          g_autoptr (GMenu) plots = g_menu_new ();

          offer_plots (plots, slot, scenario);
          g_menu_append_submenu (menu, _ ("Other Plots"), G_MENU_MODEL (plots));
        }
      offer_all_measures (menu, scenario);
    }

  g_autofree char *name = hw_measure_name_for (spec->measure, model);

  return (HwChooser){ g_strconcat (name, hw_plot_count_measures (spec) > 1 ? ", …" : "", NULL),
                      G_MENU_MODEL (menu),
                      spec->kind == HW_PLOT_MAP ? _ ("Choose what the colours show")
                                                : _ ("Choose the vertical axis") };
}

HwChooser
hw_plot_second_chooser (const HwPlotSpec *spec, const HwModel *model)
{
  const char *hint = _ ("Choose the horizontal axis");
  HwVariation variation;

  if (!hw_plot_takes (spec->kind, HW_OPTION_AGAINST | HW_OPTION_VARY))
    return (HwChooser){ NULL };

  GMenu *menu = g_menu_new ();

  if (hw_plot_takes (spec->kind, HW_OPTION_AGAINST))
    {
      offer_measure (menu, "against", HW_MEASURE_TIME_RAISED, model);
      offer_measure (menu, "against", HW_MEASURE_COST_RUNNING, model);
      offer_measure (menu, "against", HW_MEASURE_SWITCH_RATE, model);
      return (HwChooser){ hw_measure_name_for (hw_plot_against (spec, model), model),
                          G_MENU_MODEL (menu), hint };
    }

  g_autoptr (GPtrArray) fields = hw_plot_list_variables (model);

  for (guint i = 0; i < fields->len; i++)
    offer (menu, hw_plot_name_variable (fields->pdata[i]), "vary",
           ((const HwField *) fields->pdata[i])->key);
  hw_variation_parse_for (spec->vary, model, &variation, NULL);
  return (HwChooser){ g_strdup (_ (variation.field->label)), G_MENU_MODEL (menu), hint };
}

static GMenuModel *
offer_pairs (const HwModel *model)
{
  GMenu *menu = g_menu_new ();

  for (int number = 1; number < model->pool.n_levels; number++)
    {
      g_autofree char *label =
          g_strdup_printf (_ ("Vary the Thresholds Between Levels %d and %d"), number, number + 1);
      g_autofree char *value = g_strdup_printf ("%d", number);

      offer (menu, label, "pair", value);
    }
  return G_MENU_MODEL (menu);
}

GMenuModel *
hw_plot_options_menu (HwPlotKind kind, const HwModel *model)
{
  if (hw_plot_takes (kind, HW_OPTION_PAIR) && model->pool.n_levels > 2)
    return offer_pairs (model);
  if (hw_plot_info (kind)->page != HW_PLOT_PAGE_EXPLORE || hw_plot_info (kind)->options == 0)
    return NULL;

  GMenu *menu = g_menu_new ();

  if (hw_plot_takes (kind, HW_OPTION_VIEW))
    {
      GMenu *views = add_section (menu);

      offer (views, _ ("Density"), "view", "density");
      offer (views, _ ("Share Within t (CDF)"), "view", "cdf");
      offer (views, _ ("Share Beyond t (Tail)"), "view", "tail");
    }

  GMenu *flags = add_section (menu);

  if (hw_plot_takes (kind, HW_OPTION_LOG))
    g_menu_append (flags, _ ("Logarithmic Scale"), "plot.log");
  if (hw_plot_takes (kind, HW_OPTION_LOG_X))
    g_menu_append (flags, _ ("Logarithmic Time"), "plot.log-x");
  if (hw_plot_takes (kind, HW_OPTION_SIDE_BY_SIDE))
    g_menu_append (flags, _ ("Bars Side by Side"), "plot.side-by-side");
  if (hw_plot_takes (kind, HW_OPTION_ARRIVALS))
    g_menu_append (flags, _ ("What Arrivals Find"), "plot.arrivals");
  if (hw_plot_takes (kind, HW_OPTION_GIVEN_WAIT))
    g_menu_append (flags, _ ("Only Those Who Wait"), "plot.given-wait");
  if (hw_plot_takes (kind, HW_OPTION_MM1))
    g_menu_append (flags, _ ("Compare with Fixed Levels"), "plot.mm1");
  return G_MENU_MODEL (menu);
}
