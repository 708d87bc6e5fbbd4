/* The layout of an exported picture: its figures, and a caption from which to make them again. */
#pragma once

#include "plot/hw-export.h"

/* @figures holds the HwFigure of each of the source's plots. */
void hw_sheet_draw (cairo_t *cr, const HwPlotSource *source, const GPtrArray *figures,
                    const HwExportOptions *options);
