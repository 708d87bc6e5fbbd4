/* How to export. The command line and the dialog both give these as text, by the same keys. */

#pragma once

#include "base/hw-table.h"
#include "draw/hw-size.h"

/* A plain value. */
typedef struct
{
  HwFormat format;
  HwSizeRequest size;
  const char *font; /* interned; NULL for the usual one */
  gsize n_points;
  gboolean dark, transparent;
  gboolean no_caption, no_markers, no_pins, hides_results;
  gboolean local_numbers; /* otherwise a figure has decimal points in every locale */
  gboolean outlines;      /* for the text of an SVG */
  HwCsvStyle csv_style;
  int preview_pixels; /* if not 0: a PNG of the same layout, with this many on its longer side */
} HwExportOptions;

typedef struct
{
  const char *key;
  const char *placeholder; /* NULL for a flag */
  const char *help;        /* untranslated */
  const char *fallback;    /* the default, for help; untranslated; nullable */
} HwExportKey;

/* It ends with a NULL key. */
extern const HwExportKey hw_export_keys[];

HwExportOptions hw_export_defaults (void);

/* A flag is set by any @text. @flags may have HW_NUMBER_LOCAL. */
gboolean hw_export_options_set (HwExportOptions *options, const char *key, const char *text,
                                HwNumberFlags flags, GError **error);

/* The text that would set @key so, in a picture of @n_panels; or NULL if none is needed. The caller
 * frees it. */
char *hw_export_options_get (const HwExportOptions *options, const char *key, int n_panels);
