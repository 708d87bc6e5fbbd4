/* From a scenario to its figures. These solve and search, so the window calls them on workers. */

#pragma once

#include "draw/hw-figure.h"
#include "simulate/hw-run.h"
#include "study/hw-cache.h"

#define HW_CURVE_POINTS 512

/* Levels are drawn as categories, and pins as companions. */
G_STATIC_ASSERT (HW_MAX_LEVELS <= HW_N_CATEGORY_INKS && HW_MAX_PINS <= HW_N_COMPANION_INKS);

/* What dragging a marker or pointing at a figure changes: HwMarker.handle and HwFigure.surface. */
typedef enum
{
  HW_HANDLE_NONE,
  HW_HANDLE_TIME,
  HW_HANDLE_UPPER, /* the marker's index tells which */
  HW_HANDLE_LOWER,
  HW_HANDLE_MOMENT,
  HW_HANDLE_STEP, /* the time of one of the traffic's */
  HW_HANDLE_FACTOR,
  HW_HANDLE_FOUND,
  HW_HANDLE_PROMISE, /* its share, in percent */
  HW_HANDLE_SWEEP, /* the parameters of a point on a curve, whose index is that of its pin, or −1 */
} HwHandle;

/* It borrows its pointers. */
typedef struct
{
  const HwScenario *scenario;
  HwCache *cache;
  gsize n_points; /* of a time curve */
  gboolean with_table;
  HwJob *job;
  gboolean no_markers;
  gboolean hides_results; /* of a lesson's question: no marker gives a mean or a percentile */
  gboolean is_sketch;     /* leaves out what is slow */
} HwPlotter;

/* The views of a running simulation. */
typedef enum
{
  HW_SCENE_QUEUE,
  HW_SCENE_PATH,
  HW_SCENE_CHAIN,
  HW_SCENE_NUMBERS,
  HW_SCENE_SOJOURNS,
  HW_N_SCENES,
} HwScene;

/* In a sketch, that of a model with a slow density has only its averages. */
const HwSolution *hw_plotter_solve (const HwPlotter *plotter, const HwModel *model, GError **error);

/* The same, for N and the levels alone, which may be exact where the times are not. */
const HwSolution *hw_plotter_solve_stationary (const HwPlotter *plotter, const HwModel *model,
                                               GError **error);

/* Like hw_measure_text(), but an ellipsis for what a sketch has left out. */
char *hw_plotter_measure_text (const HwPlotter *plotter, HwMeasure measure,
                               const HwSolution *solution, const char *time_unit);

/* Whether the plot can be drawn without the density. */
gboolean hw_plot_can_sketch (HwPlotKind kind);

/* The caller unrefs the figure, which is NULL only if cancelled.
 * What cannot be drawn gives a figure with a notice. */
HwFigure *hw_plot (const HwPlotter *plotter, const HwPlotSpec *spec, GError **error);
HwFigure *hw_plot_scene (const HwPlotter *plotter, const HwObservation *observation, HwScene scene,
                         GError **error);

/* Gives a figure the labels, legend, colours and markers of @spec. hw_plot() does so itself. */
void hw_plot_apply_looks (HwFigure *figure, const HwPlotSpec *spec);

/* @names are a user's, in the order of the entries; NULL keeps one, and "" removes it. An entry
 * that figures share is one. Their own names are added to @entries, as plain text. */
void hw_plot_rename_legend (HwFigure *const *figures, guint count, const GPtrArray *names,
                            GPtrArray *entries);

/* Such names, as @spec has them. The caller unrefs them. */
GPtrArray *hw_plot_list_names (const HwPlotSpec *spec);
void hw_plot_set_names (HwPlotSpec *spec, const GPtrArray *names);

void hw_plot_recolour (HwFigure *const *figures, guint count, const HwPlotSpec *spec);

/* Whether the exact results that the scenes show beside a run would hold up its animation. */
gboolean hw_plot_scenes_are_slow (const HwScenario *scenario);

/* Fills the plotter's cache with those. Fails only if cancelled. */
gboolean hw_plot_prepare_scenes (const HwPlotter *plotter, GError **error);

/* Translated plain text. */
const char *hw_scene_title (HwScene scene);
