/* The kinds of plot, and what a user chooses about one. */

#pragma once

#include "base/hw-span.h"
#include "result/hw-measure.h"
#include "scenario/hw-plot-table.h"

#define HW_PLOT_ENUMERATOR(kind, ...) HW_PLOT_##kind,

typedef enum
{
  HW_PLOT_TABLE (HW_PLOT_ENUMERATOR) HW_N_PLOT_KINDS,
} HwPlotKind;

typedef enum
{
  HW_PLOT_PAGE_EXPLORE,   /* of the model itself; either of the first two slots takes it */
  HW_PLOT_PAGE_OPTIMIZE,  /* of many policies, under the costs; it has a slot of its own */
  HW_PLOT_PAGE_OVER_TIME, /* of the course under the traffic */
  HW_PLOT_PAGE_REPLAY,    /* of the customers of a log */
} HwPlotPage;

/* The members of HwPlotSpec that a kind reads. */
typedef enum
{
  HW_OPTION_VIEW = 1 << 0,
  HW_OPTION_LOG = 1 << 1,
  HW_OPTION_SIDE_BY_SIDE = 1 << 2,
  HW_OPTION_MM1 = 1 << 3,
  HW_OPTION_GIVEN_WAIT = 1 << 4,
  HW_OPTION_MEASURE = 1 << 5,
  HW_OPTION_AGAINST = 1 << 6,
  HW_OPTION_VARY = 1 << 7,
  HW_OPTION_PAIR = 1 << 8,
  HW_OPTION_FOUND = 1 << 9,
  HW_OPTION_ARRIVALS = 1 << 10,
} HwPlotOptions;

typedef struct
{
  const char *name;  /* in files and options */
  const char *title; /* untranslated; %s stands for the level */
  HwPlotPage page;
  HwPlotOptions options;
  HwTiming timing;      /* the time whose distribution it shows */
  const char *variable; /* the letter for that time */
  int level;            /* that the model must have */
} HwPlotInfo;

typedef enum
{
  HW_VIEW_DENSITY,
  HW_VIEW_CDF,
  HW_VIEW_TAIL,
} HwView;

#define HW_NO_MEASURE HW_N_MEASURES

/* What one plot shows. A plain value. */
typedef struct
{
  HwPlotKind kind;
  HwView view;
  gboolean log;
  gboolean side_by_side;
  gboolean mm1;
  gboolean given_wait;
  HwCount found;     /* by the customer whose time it shows; without it, by any */
  gboolean is_alone; /* nobody comes after that customer; this is not for users to set */
  HwMeasure measure;
  HwMeasure against;       /* or HW_NO_MEASURE; read it with hw_plot_against() */
  int pair;                /* of thresholds, from 0 */
  char vary[96];           /* NAME or NAME=FROM:TO:STEP */
  HwSpan x_range, y_range; /* the view; an end that is not given follows the data */
  gboolean arrivals;       /* what they find, beside the time average */
} HwPlotSpec;

/* The name of each kind, ending with NULL. */
extern const char *const hw_plot_names[];

const HwPlotInfo *hw_plot_info (HwPlotKind kind);

gboolean hw_plot_takes (HwPlotKind kind, HwPlotOptions option);

/* A plot of @kind with its defaults. */
HwPlotSpec hw_plot_spec (HwPlotKind kind);

/* The horizontal axis of a trade-off: the one that was chosen, or else what suits @model. */
HwMeasure hw_plot_against (const HwPlotSpec *spec, const HwModel *model);

/* Drops a range that @spec still has from @before, if its axis now shows something else. */
void hw_plot_spec_drop_stale_ranges (HwPlotSpec *spec, const HwPlotSpec *before,
                                     const HwModel *model);

/* Whether @model has every level that the plot is about. */
gboolean hw_plot_exists (const HwPlotSpec *spec, const HwModel *model);

/* Whether it shows the share in time. */
gboolean hw_plot_needs_promise (const HwPlotSpec *spec);

/* Translated plain text, which the caller frees. */
char *hw_plot_title (const HwPlotSpec *spec, const HwModel *model);
