/* A sheet as a file. */

#pragma once

#include "draw/hw-sheet.h"

/* "png" and so on, ending with NULL. */
extern const char *const hw_format_names[];

/* By the extension, in any letter case. */
gboolean hw_format_for_path (const char *path, HwFormat *format, GError **error);

/* @format is not CSV. With @outlines, the text of an SVG becomes shapes. A PDF takes its date from
 * SOURCE_DATE_EPOCH, if that is set. The caller unrefs the result. */
GBytes *hw_picture_encode (const HwSheet *sheet, HwFormat format, gboolean outlines,
                           GError **error);

/* Draws pages, in points. */
typedef gboolean (*HwPagesFunc) (cairo_t *cr, gconstpointer data, GError **error);

/* A PDF like that of a sheet. */
GBytes *hw_pdf_encode (double width, double height, const char *title, HwPagesFunc draw,
                       gconstpointer data, GError **error);
