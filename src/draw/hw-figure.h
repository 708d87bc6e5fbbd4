/* A figure as data, with no pixels and no colours. It is built on a worker, and is immutable and
 * reference counted from then on. All its texts are Pango markup unless they say otherwise. */

#pragma once

#include "base/hw-number.h"
#include "base/hw-palette.h"
#include "base/hw-table.h"
#include "draw/hw-axis.h"
#include "draw/hw-canvas.h"
#include "draw/hw-heat.h"

typedef enum
{
  HW_SHAPE_LINE,
  HW_SHAPE_AREA, /* a tint under the samples */
  HW_SHAPE_BARS,
  HW_SHAPE_WHISKERS, /* the errors of its samples, alone */
  HW_SHAPE_ARROW,    /* from the first sample to the second */
  HW_SHAPE_OUTLINE,  /* of regions; a y of NaN parts them */
  HW_SHAPE_NOTE,     /* only words in the legend */
  HW_SHAPE_DOTS,
  HW_SHAPE_RING,
  HW_SHAPE_STAR,
} HwShape;

typedef struct
{
  double x, y;        /* a y of NaN breaks a line */
  double error;       /* of y; see HwReading */
  double base;        /* where a bar starts; its own height is y − base */
  HwCell cell;        /* that it stands for, if the figure picks cells */
  gboolean is_struck; /* it is ruled out, so a line is pale there */
} HwSample;

typedef struct
{
  HwShape shape;
  HwInk ink;
  int pattern;        /* the dash of a line or the hatching of bars, so that colour is not alone */
  char *label;        /* NULL keeps it out of the legend */
  gboolean readable;  /* it takes part in readouts, so its samples are in order of x */
  gboolean is_steps;  /* it is as true between its samples as at them */
  gboolean is_faint;  /* a hairline, which only leads the eye */
  gboolean estimated; /* its samples' errors are 95% intervals, and are drawn */
  gboolean companion; /* it is there for comparison, and may run off the edge */
  gboolean is_unbounded; /* it is meant to run off the top, so no sign says so */
  int symbol;            /* of a line's point markers, from 1; or 0 for none */
  gboolean is_discrete;  /* only its samples are true, so each has a marker while there is room */
  int index;             /* these two say what it stands for, in the builder's own terms */
  double key;
  HwSpan extent;       /* the x over which it has substance; a sign shows if that is cut off */
  double width, shift; /* of bars, in units of x */
  GArray *samples;
} HwSeries;

/* A labelled vertical line. */
typedef struct
{
  double x;
  char *label;       /* nullable */
  char *brief;       /* a label for a crowded row, which keeps only the markers that have one */
  gboolean impulse;  /* an arrow, for a mass at one point that no curve can show */
  int handle, index; /* what dragging it changes, in the builder's own terms; 0 if nothing */
} HwMarker;

typedef struct
{
  double from, to;
} HwBand;

typedef void (*HwPaintFunc) (HwCanvas *canvas, HwBox box, gconstpointer data);

/* What is at a point of such a picture. Returns FALSE if nothing is. */
typedef gboolean (*HwPickFunc) (HwCanvas *canvas, HwBox box, gconstpointer data, double x, double y,
                                HwCell *cell);

typedef struct HwFigure HwFigure;

/* It owns all that it points to. */
struct HwFigure
{
  char *title;   /* plain text */
  char *heading; /* markup that is drawn in its place; nullable */
  char *summary; /* plain text, for screen readers */

  GError *notice; /* if set, there is nothing to draw, and this says why */
  HwAxis x, y;
  GPtrArray *series;
  GArray *markers;
  GArray *bands;
  gboolean zooms_both_ways;     /* neither axis is a function of the other */
  HwHeat *heat;                 /* nullable */
  const char *cell_names[2];    /* of column and row, if pointing at it picks a cell; static */
  int cell_group;               /* whose cells they are, in the builder's own terms */
  int surface;                  /* what pointing anywhere in it changes, as for a marker */
  const char *surface_names[2]; /* of what the x and the key of a series set; static */
  HwReading asked;              /* the x of the marker that asks a question */
  HwReading answer;

  /* A picture without axes draws itself. */
  HwPaintFunc paint;
  gpointer paint_data;
  GDestroyNotify free_paint_data; /* NULL for g_free() */
  HwPickFunc pick;                /* nullable */

  HwTable *table; /* the data, if they were asked for */
  HwInks inks;
  HwFigure *below; /* a further panel, with the same horizontal axis; nullable */
};

/* Takes @title. */
HwFigure *hw_figure_new (char *title);
HwFigure *hw_figure_ref (HwFigure *figure);
void hw_figure_unref (HwFigure *figure);

/* These take their labels. */
HwSeries *hw_figure_add_series (HwFigure *figure, HwShape shape, HwInk ink, int pattern,
                                char *label);
void hw_figure_add_marker (HwFigure *figure, HwMarker marker);

void hw_figure_remove_markers (HwFigure *figure, gboolean (*is_unwanted) (const HwMarker *marker));

/* Returns the new sample, which is valid until the next one is added. */
HwSample *hw_series_add (HwSeries *series, double x, double y);

static inline const HwSample *
hw_series_sample (const HwSeries *series, guint index)
{
  return &g_array_index (series->samples, HwSample, index);
}

static inline gboolean
hw_figure_has_axes (const HwFigure *figure)
{
  return figure->notice == NULL && figure->paint == NULL;
}

static inline gboolean
hw_figure_picks_cells (const HwFigure *figure)
{
  return figure->cell_names[0] != NULL;
}

/* Gives the colours of @palette to the inks of the series, those in the legend first. An ink has
 * one colour in all @figures. */
void hw_figures_recolour (HwFigure *const *figures, guint count, const HwPalette *palette);

/* Sets the range of the y axis to that of the samples within the x axis: the main data's, and as
 * far as hw_axis_widen() allows the companions'. */
void hw_figure_fit_y (HwFigure *figure, gboolean from_zero);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwFigure, hw_figure_unref)
