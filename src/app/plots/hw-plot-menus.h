/* The menus in a plot's header. Their actions are "plot.KEY", for the keys of hw_plot_fields. */

#pragma once

#include <gio/gio.h>

#include "scenario/hw-field.h"
#include "scenario/hw-scenario.h"

/* A button that says what is shown and offers the alternatives. All are NULL if there is none.
 * The caller owns the label and the menu. */
typedef struct
{
  char *label;
  GMenuModel *menu;
  const char *hint; /* what the choice decides */
} HwChooser;

HwChooser hw_plot_first_chooser (HwSlot slot, const HwScenario *scenario);
HwChooser hw_plot_second_chooser (const HwPlotSpec *spec, const HwModel *model);

/* The caller unrefs it. NULL if the plot has no options. */
GMenuModel *hw_plot_options_menu (HwPlotKind kind, const HwModel *model);

/* The sweep that the action "plot.preset" names. */
HwPlotSpec hw_plot_preset (const char *name, const HwScenario *scenario);

/* The HwField that are worth varying, and the translated name of one. The caller unrefs the list.
 */
GPtrArray *hw_plot_list_variables (const HwModel *model);
const char *hw_plot_name_variable (const HwField *field);

/* A second variation of @key, with values that then stay while the sliders move. It is interned. */
const char *hw_plot_choose_family (const char *key, const HwScenario *scenario);
