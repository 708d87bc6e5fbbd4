/* Everything that a user sets up: the model, its costs, and how to look at it. */

#pragma once

#include "log/columns/hw-log-source.h"
#include "model/hw-traffic-edit.h"
#include "model/hw-traffic.h"
#include "plan/hw-platform.h"
#include "scenario/hw-plot-spec.h"
#include "search/hw-search.h"
#include "simulate/hw-replay.h"

#define HW_MAX_PINS 6
#define HW_MAX_TIME 1e300

/* The places for plots in the window. */
typedef enum
{
  HW_SLOT_FIRST,
  HW_SLOT_SECOND,
  HW_SLOT_MAP,
  HW_SLOT_TRADE_OFF,
  HW_SLOT_SWEEP,
  HW_SLOT_COURSE,
  HW_SLOT_TRAFFIC,
  HW_SLOT_MOMENT,
  HW_SLOT_SERVICE, /* the levels, the servers, the losses or the share in time */
  HW_SLOT_REPLAY,
  HW_SLOT_REPLAYED,
  HW_N_SLOTS,
} HwSlot;

/* The first of the two neighbouring slots that stand for the window's page of this name. */
HwSlot hw_slot_of_page (const char *page);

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

/* It owns its strings, its pins' names included. None of them is NULL. */
typedef struct
{
  char *title;
  char *notes;
  char *time_unit;
  HwModel model;
  HwCosts costs;
  HwPromise promise;
  double max_loss;
  int max_upper;

  HwPlanSettings plan;
  char *name; /* of the deployment that a plan is for */
  HwTraffic traffic;
  double until;  /* the end of the time that is shown; 0 leaves that open */
  double moment; /* whose bars are shown */
  HwLogSource log;
  HwMark mark;
  HwPlotSpec plots[HW_N_SLOTS];
  int n_pins;
  HwPin pins[HW_MAX_PINS];
} HwScenario;

/* The defaults, which make an interesting search of the default model. */
extern const HwCosts hw_example_costs;

/* Whether those other than the running costs are still as in hw_example_costs. */
gboolean hw_costs_are_examples (const HwCosts *costs);

static inline gboolean
hw_scenario_has_log (const HwScenario *scenario)
{
  return scenario->log.file[0] != '\0';
}

/* With every default. */
HwScenario *hw_scenario_new (void);
HwScenario *hw_scenario_copy (const HwScenario *scenario);
void hw_scenario_free (HwScenario *scenario);

/* Pins @model. Without a @name, it gets one from its parameters. */
void hw_scenario_add_pin (HwScenario *scenario, const HwModel *model, const char *name);
void hw_scenario_remove_pin (HwScenario *scenario, int index);

/* Puts @model under the sliders. Levels that are new get their default cost, a level of identical
 * servers costs in proportion to their number, and plots let go of thresholds that are gone, and of
 * the range of an axis that now shows something else. */
void hw_scenario_set_model (HwScenario *scenario, const HwModel *model);

/* Works out what follows from its settings. Shifts repeat with the traffic. A target or shifts set
 * the levels, and need a price: without one, that is the cost of a server at the normal level. */
void hw_scenario_settle (HwScenario *scenario);

/* Those in a unit of time; one that is not ms, s, min or h is taken for a second. */
double hw_scenario_seconds_in (const char *time_unit);

/* With a @price above 0, every level costs that for each of its servers. */
void hw_scenario_set_price (HwScenario *scenario, double price);

/* Turns the plots of a delay, and that beside the course, to the promise, which has been changed
 * from @before. */
void hw_scenario_suit_plots (HwScenario *scenario, const HwPromise *before);

/* Its @until, or else a time that shows all that its traffic does. */
double hw_scenario_horizon (const HwScenario *scenario);

/* Gives it that traffic, and puts the cursor where there is something to see. */
void hw_scenario_set_pattern (HwScenario *self, HwPattern pattern);

/* A text that holds all that the course over time depends on. The caller frees it. */
char *hw_scenario_course_fingerprint (const HwScenario *scenario);

/* The number found by the customer whom a plot of the Explore page is about. */
HwCount hw_scenario_found (const HwScenario *scenario);

/* Makes its plots of times be about that customer. If there is none, one takes the place of the
 * plot beside the bars. */
void hw_scenario_set_found (HwScenario *scenario, HwCount found);

/* The first two slots take any plot of the Explore page, and a sweep. */
gboolean hw_slot_takes (HwSlot slot, HwPlotKind kind);

HwSearch hw_scenario_search (const HwScenario *scenario, gboolean single_threshold);

/* For @model, with the scenario's costs, promise and unit of time. */
HwReplayRequest hw_scenario_replay (const HwScenario *scenario, const HwRecord *record,
                                    const HwModel *model);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwScenario, hw_scenario_free)
