/* The curves of a sweep as the series of a figure, with their minima, asymptotes and ring. */

#pragma once

#include "plot/hw-plot-private.h"
#include "study/hw-sweep-curves.h"

/* It borrows its pointers. The rest begins as zeros. */
typedef struct
{
  const HwPlotter *plotter;
  const HwPlotSpec *spec;
  const HwSweepCurves *curves;
  HwFigure *figure; /* with its x axis */

  double top; /* of the values that are not near an asymptote; 0 if there is none */
  int n_added;
  gboolean has_minimum, has_estimated_minimum, has_broken, has_doubtful, has_bands;
} HwSweepLines;

/* Every curve of the measure with this @index. Its @name is NULL if it is alone in the figure. */
void hw_sweep_lines_add (HwSweepLines *self, int index, const char *name);

/* Adds the marks, and what the legend says of them. @indices are those of the measures that were
 * added. Fails only if cancelled. */
gboolean hw_sweep_lines_finish (HwSweepLines *self, const int *indices, int count, GError **error);
