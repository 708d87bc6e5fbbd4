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
  HW_OPTION_LOG_X = 1 << 11,
  HW_OPTION_CURRENT = 1 << 12,
  HW_OPTION_BALANCE = 1 << 13,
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
#define HW_MAX_MEASURES 6 /* of a sweep */

/* What one plot shows. A plain value, whose texts are interned. */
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
  const char *vary;        /* see hw_variation_parse() */
  HwSpan x_range, y_range; /* the view; an end that is not given follows the data */
  gboolean arrivals;       /* what they find, beside the time average */

  /* Of a sweep: a second variation, with a curve for each value, or NULL; and further measures. */
  const char *family;
  int n_more;
  HwMeasure more[HW_MAX_MEASURES - 1];

  /* The user's own looks. The texts are nullable. Labels are for hw_markup_label(), and the legend
   * has a line for each entry. */
  const char *x_label, *y_label, *legend, *colors;
  gboolean log_x, point_markers, no_current;

  /* Of the state diagram: whose balance equation it shows. A cut is above its N, and comes first.
   */
  HwCount state, cut;
  int state_level;
} HwPlotSpec;

/* The name of each kind, ending with NULL. */
extern const char *const hw_plot_names[];

const HwPlotInfo *hw_plot_info (HwPlotKind kind);

gboolean hw_plot_takes (HwPlotKind kind, HwPlotOptions option);

/* A plot of @kind with its defaults. */
HwPlotSpec hw_plot_spec (HwPlotKind kind);

/* The horizontal axis of a trade-off: the one that was chosen, or else what suits @model. */
HwMeasure hw_plot_against (const HwPlotSpec *spec, const HwModel *model);

/* The first of them is its @measure. */
static inline HwMeasure
hw_plot_measure (const HwPlotSpec *spec, int index)
{
  return index == 0 ? spec->measure : spec->more[index - 1];
}

static inline int
hw_plot_count_measures (const HwPlotSpec *spec)
{
  return spec->kind == HW_PLOT_SWEEP ? 1 + spec->n_more : 1;
}

/* A sweep has a panel for each unit of its measures. They count from 0. */
int hw_plot_panel_of (const HwPlotSpec *spec, int index);
int hw_plot_count_panels (const HwPlotSpec *spec);

/* Drops a range, a label or a legend that @spec still has from @before, if that would now be about
 * something else. */
void hw_plot_spec_drop_stale_ranges (HwPlotSpec *spec, const HwPlotSpec *before,
                                     const HwModel *model);

/* Whether @model has every level that the plot is about. */
gboolean hw_plot_exists (const HwPlotSpec *spec, const HwModel *model);

/* Whether it shows the share in time. */
gboolean hw_plot_needs_promise (const HwPlotSpec *spec);

/* Translated plain text, which the caller frees. */
char *hw_plot_title (const HwPlotSpec *spec, const HwModel *model);
