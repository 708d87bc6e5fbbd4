/* The builders behind hw_plot() and hw_plot_scene(), and what they share. Each fills a figure that
 * has only its title. */

#pragma once

#include "plot/hw-plot.h"

#define HW_MAX_RIVALS (HW_MAX_PINS + 3)

/* A sign shows where more than the rest of a curve is out of view. */
#define HW_NOTABLE_SHARE 0.98

#define HW_STARTING_PATTERN 2 /* the hatching of what happens during a start-up */
#define HW_OVERSHOOT 2.5      /* the screen's axis may be this much longer than needed */

/* A curve beside the live one: a pin, or a level that is fixed. */
typedef struct
{
  HwModel model;
  HwInk ink;
  int pattern;
  gboolean pinned;
  char *label;       /* markup */
  char *name;        /* plain text, for tables */
  gboolean is_alone; /* see HwPlotSpec */
} HwRival;

/* An array of HwRival. */
GArray *hw_plot_list_rivals (const HwScenario *scenario, gboolean mm1);

/* It applies the x range of @spec, and samples for it. The y range is applied afterwards.
 * Its @against is a measure. */
typedef gboolean HwPlotBuilder (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure,
                                GError **error);

/* Those that scenario/hw-plot-table.h names. */
HwPlotBuilder hw_plot_states, hw_plot_times, hw_plot_rates, hw_plot_map, hw_plot_trade_off,
    hw_plot_sweep, hw_plot_course, hw_plot_traffic, hw_plot_moment, hw_plot_service,
    hw_plot_in_time, hw_plot_replay, hw_plot_replayed, hw_plot_replayed_servers, hw_plot_chain;

/* What hw_plot_rates() shows under a target, and under shifts. */
HwPlotBuilder hw_plot_target_rule, hw_plot_shifts;

gboolean hw_plot_run (const HwPlotter *plotter, const HwObservation *observation, HwScene scene,
                      HwFigure *figure, GError **error);

/* Paints an HwObservation. */
void hw_paint_queue (HwCanvas *canvas, HwBox box, gconstpointer data);

/* The state diagram of @model, in which the state @now is lit unless that is NULL. */
gboolean hw_plot_add_chain (const HwPlotter *plotter, const HwModel *model,
                            const HwSimulatorState *now, HwFigure *figure, GError **error);

/* A line from the point on: the time to the controller's next look, its cool-down, and its servers.
 * It ends before the x @end. */
void hw_paint_controller (HwCanvas *canvas, double x, double y, double end,
                          const HwObservation *observation);

/* The axis of N, for a mass from @least to @most, and for those thresholds that are not far from
 * it. Returns the range of the mass, for hw_axis_widen(). */
HwSpan hw_plot_set_number_axis (HwAxis *axis, const HwModel *model, int least, int most);

/* Makes such an axis one of those who wait. */
void hw_plot_count_waiting (HwAxis *axis);

/* Markup for the legend's entry of something simulated. @name is plain text, or NULL. */
char *hw_plot_estimate_label (const char *name, gboolean too_short);

/* Says so in the legend, if a rival's @line is simulated. */
void hw_plot_mark_rival (HwSeries *line, const HwRival *rival, const HwSolution *solution);

/* Markup for a rival's line over time, of a course with @n_runs, or −1 if that is out of reach.
 * @what it shows is nullable. */
char *hw_plot_label_course (const HwRival *rival, const char *what, int n_runs);

/* The last upper threshold; or else an N well beyond the servers that are usual. */
int hw_plot_last_landmark (const HwModel *model);

/* hw_axis_fix(), with a message. */
gboolean hw_plot_fix_axis (HwAxis *axis, HwSpan range, GError **error);

/* Where a threshold lies on an axis of N, between two whole numbers. */
double hw_plot_threshold_at (const HwModel *model, HwParameter parameter, int index);

/* "u" or "l", numbered if there are several pairs. Markup. */
char *hw_plot_threshold_label (const HwModel *model, HwParameter parameter, int index);

/* A kind of bar is a level, or HW_NUMBER_HISTOGRAM_STARTING. They are listed from the bottom of a
 * stack, and their number is returned. @name is that of the current setting, or NULL. */
int hw_plot_list_bar_kinds (const HwModel *model, int *kinds);
HwSeries *hw_plot_add_bar_series (HwFigure *figure, const HwModel *model, int kind,
                                  const char *name);

/* The thresholds, on a vertical axis of N; and on a horizontal one, where they can be dragged. */
void hw_plot_add_threshold_lines (HwFigure *figure, const HwModel *model);
void hw_plot_add_threshold_markers (HwFigure *figure, const HwModel *model);

/* In the time of the traffic, up to @end unless @spec says otherwise. */
gboolean hw_plot_set_traffic_axis (HwFigure *figure, const HwScenario *scenario,
                                   const HwPlotSpec *spec, double end, GError **error);

/* The axis of a course, as far as @spec and the scenario say. Adds the cursor. */
gboolean hw_plot_set_time_axis (HwFigure *figure, const HwScenario *scenario,
                                const HwPlotSpec *spec, GError **error);

/* For axes that show a measure: its value there, its error and ceiling, its title, and a fit. */
double hw_plot_shown (HwMeasure measure, double value);
HwReading hw_plot_limits_of (const HwScenario *scenario, HwMeasure measure);
char *hw_plot_measure_title (const HwScenario *scenario, HwMeasure measure);
void hw_plot_fit_measure_axis (HwFigure *figure, gboolean log);

/* Draws a path up to the time @end, and makes it the table. Returns the greatest N in view. */
int hw_plot_add_path (HwFigure *figure, const HwModel *model, const HwPathPoint *points,
                      gsize count, double end);

/* Draws the servers of a run, makes them the table, and sets the y axis. */
void hw_plot_add_staffing (HwFigure *figure, const HwStaffing *staffing);

/* The density of @values / @scale, over the x axis and a little beyond. Takes @label. */
void hw_plot_add_histogram (HwFigure *figure, const double *values, gsize count, double scale,
                            char *label);

/* The ring that stands for the sliders. */
void hw_plot_add_current (HwFigure *figure, double x, double y);
