/* Every measure, for the current setting and its pins, as a table for reports and files. */

#pragma once

#include "base/hw-table.h"
#include "scenario/hw-scenario.h"

/* @solutions has the current setting's, and then those of the first @n_pins pins. For people, rows
 * have names and units; otherwise keys, and values as the JSON has them. The caller unrefs it. */
HwTable *hw_measure_table (const HwScenario *scenario, const HwSolution *const *solutions,
                           int n_pins, gboolean for_people);

/* A table for people, under a caption that gives the model. The caller frees it. */
char *hw_measure_table_to_latex (const HwTable *table, const HwScenario *scenario);

/* Whether @measure is worth a row for any of these. */
gboolean hw_measure_matters_to_any (HwMeasure measure, const HwSolution *const *solutions,
                                    int count);

/* A name that is true of each of them. The caller frees it. */
char *hw_measure_name_for_all (HwMeasure measure, const HwSolution *const *solutions, int count);

/* The columns that end such a table of keys, if it holds estimates: two for each setting. */
void hw_measure_table_add_interval_columns (HwTable *table, const HwScenario *scenario, int n_pins);
