/* A sheet as a file. */

#pragma once

#include "draw/hw-sheet.h"

typedef enum
{
  HW_FORMAT_PNG,
  HW_FORMAT_SVG,
  HW_FORMAT_PDF,
  HW_FORMAT_CSV,
  HW_N_FORMATS,
} HwFormat;

/* "png" and so on. */
const char *hw_format_extension (HwFormat format);

/* By the extension, in any letter case. */
gboolean hw_format_for_path (const char *path, HwFormat *format, GError **error);

/* Whether a PNG can be this large. */
gboolean hw_picture_check_size (int width, int height, double scale, GError **error);

/* @format is not CSV, and @scale is that of a PNG. The caller unrefs the result. */
GBytes *hw_picture_encode (const HwSheet *sheet, HwFormat format, double scale, GError **error);
