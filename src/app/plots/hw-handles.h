/* What a figure's handles do to the document. */

#pragma once

#include "app/document/hw-document.h"
#include "draw/hw-readout.h"
#include "plot/hw-plot.h"

/* Where a handle is taken to, in the units of the axes. */
typedef struct
{
  HwHandle handle;
  int index;
  double x, y;
  double grain; /* of x: a pointer is no more precise than this */
} HwGrip;

/* @source is as for hw_document_commit(). For a factor, x is where it was first taken. */
void hw_handle_move (HwDocument *document, HwGrip grip, gconstpointer source);

void hw_handle_pick_policy (HwDocument *document, int pair, HwCell cell, gconstpointer source);

/* Adds a step to the traffic, or takes one away. */
void hw_handle_split_traffic (HwDocument *document, HwGrip grip);

/* Moves the sliders to the point of a sweep's @line at @x. @names are the figure's. */
void hw_handle_pick_point (HwDocument *document, const char *const *names, const HwSeries *line,
                           double x);

/* Chooses a state or a cut of the diagram, as hw_chain_pick() names them. Choosing it again, or a
 * column below 0, chooses none. */
void hw_handle_pick_balance (HwDocument *document, HwCell cell);

/* Moves that choice along the states and cuts, or between the levels. */
void hw_handle_step_balance (HwDocument *document, int right, int up);
