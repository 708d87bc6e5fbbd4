/* What Cairo's SVG lacks: real text, a title, a physical size, and ids of its own. */

#pragma once

#include "draw/hw-sheet.h"

/* An HwTextFunc that appends <text> elements to the GString @texts. */
gboolean hw_svg_add_text (cairo_t *cr, PangoLayout *layout, double x_align, gpointer texts);

/* The file, from the @shapes that Cairo wrote and those @texts. The caller unrefs it. */
GBytes *hw_svg_assemble (const HwSheet *sheet, const char *shapes, const char *texts,
                         const char *title, const char *description);
