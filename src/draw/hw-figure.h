/* A figure as data, with no pixels and no colours. It is built on a worker, and is immutable and
 * reference counted from then on. All its texts are Pango markup unless they say otherwise. */

#pragma once

#include "base/hw-table.h"
#include "draw/hw-canvas.h"
#include "solve/hw-distribution.h"

typedef struct
{
  char *title;
  char *symbol;    /* for readouts; nullable */
  double from, to; /* what must be in view */
  gboolean log;
  gboolean whole; /* it counts something */
  gboolean exact; /* show just this range, unrounded */
} HwAxis;

typedef enum
{
  HW_SHAPE_LINE,
  HW_SHAPE_AREA, /* a tint under the samples */
  HW_SHAPE_BARS,
  HW_SHAPE_DOTS,
  HW_SHAPE_ARROW, /* from the first sample to the second */
  HW_SHAPE_RING,
  HW_SHAPE_STAR,
} HwShape;

typedef struct
{
  double x, y;  /* a y of NaN breaks a line */
  double base;  /* where a bar starts; its own height is y − base */
  gsize policy; /* on a trade-off curve: an index into an HwPolicyMap */
} HwSample;

typedef struct
{
  HwShape shape;
  HwInk ink;
  int pattern;         /* the dash of a line or the hatching of bars, so that colour is not alone */
  char *label;         /* NULL keeps it out of the legend */
  gboolean readable;   /* it takes part in readouts, so its samples are in order of x */
  double width, shift; /* of bars, in units of x */
  GArray *samples;
} HwSeries;

typedef enum
{
  HW_MARKER_NOTE,
  HW_MARKER_ATOM, /* a probability at one point, which no density can show */
  HW_MARKER_TIME, /* this and the following can be dragged */
  HW_MARKER_UPPER,
  HW_MARKER_LOWER,
} HwMarkerKind;

/* A labelled vertical line. */
typedef struct
{
  HwMarkerKind kind;
  int index; /* of the threshold */
  double x;
  char *label; /* a threshold's begins with its name and a space */
} HwMarker;

typedef struct
{
  double from, to;
} HwBand;

typedef struct HwHeat HwHeat;

typedef void (*HwPaintFunc) (HwCanvas *canvas, HwBox box, gconstpointer data);

typedef struct
{
  char *title;    /* plain text */
  char *summary;  /* plain text, for screen readers */
  GError *notice; /* if set, there is nothing to draw, and this says why */
  HwAxis x, y;
  GPtrArray *series;
  GArray *markers;
  GArray *bands;
  HwHeat *heat;            /* nullable */
  gboolean picks_policies; /* pointing at it chooses a (u, l) */
  HwPoint answer;          /* of a time plot: where its marker stands */

  /* A picture without axes draws itself. */
  HwPaintFunc paint;
  gpointer paint_data; /* freed with g_free() */

  HwTable *table; /* the data, if they were asked for */
} HwFigure;

/* Takes @title. */
HwFigure *hw_figure_new (char *title);
HwFigure *hw_figure_ref (HwFigure *figure);
void hw_figure_unref (HwFigure *figure);

/* These take their labels. */
HwSeries *hw_figure_add_series (HwFigure *figure, HwShape shape, HwInk ink, int pattern,
                                char *label);
void hw_figure_add_marker (HwFigure *figure, HwMarkerKind kind, int index, double x, char *label);

/* Returns the new sample, which is valid until the next one is added. */
HwSample *hw_series_add (HwSeries *series, double x, double y);

static inline const HwSample *
hw_series_sample (const HwSeries *series, guint index)
{
  return &g_array_index (series->samples, HwSample, index);
}

/* Sets the range of the y axis to that of the samples within the x axis. */
void hw_figure_fit_y (HwFigure *figure, gboolean from_zero);

/* Markup for @label and its unit, which are plain text. */
char *hw_axis_title (const char *label, HwUnit unit, const char *time_unit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwFigure, hw_figure_unref)
