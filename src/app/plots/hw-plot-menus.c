#include "app/plots/hw-plot-menus.h"

#include <glib/gi18n.h>

#include "plot/hw-plot.h"
#include "study/hw-sweep.h"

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
offer_plots (GMenu *menu, const HwModel *model)
{
  GMenu *section = NULL;

  for (HwPlotKind kind = 0; (int) kind < HW_PLOT_STAY + model->n_levels; kind++)
    {
      const HwPlotSpec spec = hw_plot_spec (kind);
      g_autofree char *title = hw_plot_title (&spec);

      if (kind == 0 || kind == HW_PLOT_STAY)
        section = add_section (menu);
      offer (section, title, "plot", hw_plot_names[kind]);
    }
}

/* The total cost leads, being the usual choice. */
static void
offer_all_measures (GMenu *menu, const HwModel *model)
{
  offer_measure (add_section (menu), "measure", HW_MEASURE_COST_TOTAL, model);

  GMenu *others = add_section (menu);

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (measure != HW_MEASURE_COST_TOTAL && hw_measure_matters (measure, model))
      offer_measure (others, "measure", measure, model);
}

HwChooser
hw_plot_first_chooser (const HwPlotSpec *spec, const HwModel *model)
{
  static const HwMeasure delays[] = { HW_MEASURE_SOJOURN_MEAN, HW_MEASURE_SOJOURN_P95,
                                      HW_MEASURE_WAITING_MEAN };
  GMenu *menu = g_menu_new ();

  if (spec->kind < HW_PLOT_MAP)
    {
      offer_plots (menu, model);
      return (HwChooser){ hw_plot_title (spec), G_MENU_MODEL (menu), _ ("Choose a plot") };
    }

  if (spec->kind != HW_PLOT_TRADE_OFF)
    offer_all_measures (menu, model);
  for (gsize i = 0; spec->kind == HW_PLOT_TRADE_OFF && i < G_N_ELEMENTS (delays); i++)
    offer_measure (menu, "measure", delays[i], model);
  return (HwChooser){ hw_measure_name_for (spec->measure, model), G_MENU_MODEL (menu),
                      spec->kind == HW_PLOT_MAP ? _ ("Choose what the colours show")
                                                : _ ("Choose the vertical axis") };
}

HwChooser
hw_plot_second_chooser (const HwPlotSpec *spec, const HwModel *model)
{
  const char *hint = _ ("Choose the horizontal axis");
  HwVariation variation;

  if (spec->kind != HW_PLOT_TRADE_OFF && spec->kind != HW_PLOT_SWEEP)
    return (HwChooser){ NULL };

  GMenu *menu = g_menu_new ();

  if (spec->kind == HW_PLOT_TRADE_OFF)
    {
      offer_measure (menu, "against", HW_MEASURE_TIME_RAISED, model);
      offer_measure (menu, "against", HW_MEASURE_SWITCH_RATE, model);
      return (HwChooser){ hw_measure_name_for (spec->against, model), G_MENU_MODEL (menu), hint };
    }

  for (const HwField *field = hw_fields; field->key != NULL; field++)
    if (hw_field_is_number (field) && !g_str_equal (field->group, "Search"))
      offer (menu, _ (field->label), "vary", field->key);
  hw_variation_parse (spec->vary, &variation, NULL);
  return (HwChooser){ g_strdup (_ (variation.field->label)), G_MENU_MODEL (menu), hint };
}

GMenuModel *
hw_plot_options_menu (HwPlotKind kind)
{
  if (kind != HW_PLOT_STATES && !hw_plot_is_timed (kind))
    return NULL;

  GMenu *menu = g_menu_new ();

  if (kind != HW_PLOT_STATES)
    {
      GMenu *views = add_section (menu);

      offer (views, _ ("Density"), "view", "density");
      offer (views, _ ("Share Within t (CDF)"), "view", "cdf");
      offer (views, _ ("Share Beyond t (Tail)"), "view", "tail");
    }

  GMenu *flags = add_section (menu);

  g_menu_append (flags, _ ("Logarithmic Scale"), "plot.log");
  if (kind == HW_PLOT_STATES)
    g_menu_append (flags, _ ("Bars Side by Side"), "plot.side-by-side");
  if (kind == HW_PLOT_WAITING)
    g_menu_append (flags, _ ("Only Those Who Wait"), "plot.given-wait");
  if (kind < HW_PLOT_STAY)
    g_menu_append (flags, _ ("Compare with M/M/1"), "plot.mm1");
  return G_MENU_MODEL (menu);
}
