/* The tables and figures of B. M. Rao, "Waiting Times in an Exponential Queue with Hysteretic
 * Service Rate Control: A Numerical Investigation" (2021), as settings to be computed. */

#pragma once

#include "scenario/hw-scenario.h"

#define HW_PAPER_N_TABLES 10
#define HW_PAPER_N_LOADS 2
#define HW_PAPER_N_UPPERS 5
#define HW_PAPER_N_LOWERS 6
#define HW_PAPER_FIRST_FIGURE 5
#define HW_PAPER_LAST_FIGURE 15

/* Tables count from 0 here. NaN where l > u, which the paper leaves blank. */
typedef struct
{
  double values[HW_PAPER_N_TABLES][HW_PAPER_N_LOADS][HW_PAPER_N_UPPERS][HW_PAPER_N_LOWERS];
} HwPaperTables;

/* The model behind a cell of every table; it is not valid for a blank cell. */
HwModel hw_paper_model (int loads, int row, int column);

/* Free with g_free(). */
HwPaperTables *hw_paper_compute (void);

HwMeasure hw_paper_measure (int table);
char *hw_paper_table_title (int table);

/* With as many decimals as the paper prints. */
char *hw_paper_format (int table, double value);

/* @figure is the paper's own number. The caller frees the scenario, and the texts above. */
HwScenario *hw_paper_figure (int figure);

/* "l = 10", where the pins differ from the current setting only in l and are named by it, as in the
 * paper's figures. Otherwise NULL. The caller frees it. */
char *hw_paper_name_current (const HwScenario *scenario);

/* Removes the title of a figure of the paper from a scenario whose model is no longer that
 * figure's. */
void hw_paper_drop_false_title (HwScenario *scenario);
