/* The builders behind hw_plot() and hw_plot_scene(), and what they share. Each fills a figure that
 * has only its title. */

#pragma once

#include "plot/hw-plot.h"

#define HW_MAX_RIVALS (HW_MAX_PINS + 2)
#define HW_OVERSHOOT 2.5 /* the screen's axis may be this much longer than needed */

/* A curve beside the live one: a pin or an M/M/1 queue. */
typedef struct
{
  HwModel model;
  HwInk ink;
  int pattern;
  gboolean pinned;
  char *label; /* markup */
  char *name;  /* plain text, for tables */
} HwRival;

/* An array of HwRival. */
GArray *hw_plot_list_rivals (const HwScenario *scenario, gboolean mm1);

typedef gboolean HwPlotBuilder (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure,
                                GError **error);

/* Those that scenario/hw-plot-table.h names. */
HwPlotBuilder hw_plot_states, hw_plot_times, hw_plot_rates, hw_plot_map, hw_plot_trade_off,
    hw_plot_sweep;

gboolean hw_plot_run (const HwPlotter *plotter, const HwObservation *observation, HwScene scene,
                      HwFigure *figure, GError **error);

/* Painters of an HwObservation. */
void hw_paint_queue (HwCanvas *canvas, HwBox box, gconstpointer data);
void hw_paint_chain (HwCanvas *canvas, HwBox box, gconstpointer data);

/* The axis of N, wide enough for the thresholds and for @most. */
void hw_plot_set_number_axis (HwAxis *axis, const HwModel *model, int most);

/* "u" or "l", numbered if there are several pairs. Markup. */
char *hw_plot_threshold_label (const HwModel *model, HwPart part, int index);
