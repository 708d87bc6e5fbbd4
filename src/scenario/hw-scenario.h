/* Everything that a user sets up: the model, its costs, and how to look at it. */

#pragma once

#include "search/hw-optimize.h"
#include "solve/hw-measure.h"

#define HW_MAX_PINS 6
#define HW_MAX_TIME 1e300

typedef enum
{
  HW_PLOT_STATES,
  HW_PLOT_SOJOURN,
  HW_PLOT_WAITING,
  HW_PLOT_RATES,
  HW_PLOT_STAY, /* of the normal level; those of the other levels follow */
  HW_PLOT_MAP = HW_PLOT_STAY + HW_MAX_LEVELS,
  HW_PLOT_TRADE_OFF,
  HW_PLOT_SWEEP,
  HW_N_PLOT_KINDS,
} HwPlotKind;

typedef enum
{
  HW_VIEW_DENSITY,
  HW_VIEW_CDF,
  HW_VIEW_TAIL,
} HwView;

/* What one plot shows. Each kind reads only the members that mean something to it. */
typedef struct
{
  HwPlotKind kind;
  HwView view;
  gboolean log;
  gboolean side_by_side;
  gboolean mm1;
  gboolean given_wait;
  HwMeasure measure;
  HwMeasure against;
  char vary[96]; /* NAME or NAME=FROM:TO:STEP */
} HwPlotSpec;

/* The places for plots in the window. */
typedef enum
{
  HW_SLOT_FIRST,
  HW_SLOT_SECOND,
  HW_SLOT_MAP,
  HW_SLOT_TRADE_OFF,
  HW_SLOT_SWEEP,
  HW_N_SLOTS,
} HwSlot;

/* The question that the marker on a time plot answers. One half of the pair is given. */
typedef struct
{
  gboolean by_share;
  double value; /* a share or a time */
} HwMark;

typedef struct
{
  char *name;
  HwModel model;
} HwPin;

/* No string in it is NULL. */
typedef struct
{
  char *title;
  char *notes;
  char *time_unit;
  HwModel model;
  HwCosts costs;
  HwPromise promise;
  int max_upper;
  HwMark mark;
  HwPlotSpec plots[HW_N_SLOTS];
  int n_pins;
  HwPin pins[HW_MAX_PINS];
} HwScenario;

/* With every default. */
HwScenario *hw_scenario_new (void);
HwScenario *hw_scenario_copy (const HwScenario *scenario);
void hw_scenario_free (HwScenario *scenario);

/* A plot of @kind with its defaults. */
HwPlotSpec hw_plot_spec (HwPlotKind kind);

/* Pins @model. Without a @name, it gets one from its parameters. */
void hw_scenario_add_pin (HwScenario *scenario, const HwModel *model, const char *name);
void hw_scenario_remove_pin (HwScenario *scenario, int index);

/* Puts @model under the sliders. Levels that are new get their default cost. */
void hw_scenario_set_model (HwScenario *scenario, const HwModel *model);

HwSearch hw_scenario_search (const HwScenario *scenario, gboolean single_threshold);

/* The cost of the level below, scaled by the ratio of their rates. */
double hw_default_level_cost (const HwModel *model, const HwCosts *costs, int level);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwScenario, hw_scenario_free)
