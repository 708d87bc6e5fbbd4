/* The size of a picture and of its type: as a user asks for it, and as it is laid out. */

#pragma once

#include "base/hw-number.h"

typedef enum
{
  HW_FORMAT_PNG,
  HW_FORMAT_SVG,
  HW_FORMAT_PDF,
  HW_FORMAT_CSV,
  HW_N_FORMATS,
} HwFormat;

typedef enum
{
  HW_LENGTH_BARE, /* pixels before scaling; in a PDF, points */
  HW_LENGTH_MM,
  HW_LENGTH_CM,
  HW_LENGTH_IN,
  HW_LENGTH_PT,
} HwLengthUnit;

typedef struct
{
  double value;
  HwLengthUnit unit;
} HwLength;

typedef enum
{
  HW_PRESET_NONE,
  HW_PRESET_SLIDE,
  HW_PRESET_COLUMN,
  HW_PRESET_TWO_COLUMNS,
} HwPreset;

/* What is 0 comes from the preset, or has its default. */
typedef struct
{
  HwPreset preset;
  HwLength width, height;
  double scale; /* of a PNG */
  double dpi;
  double font_size;    /* in points */
  gboolean lacks_axes; /* so it can be lower */
} HwSizeRequest;

/* Lengths are in the units of the layout. */
typedef struct
{
  double width, height;
  double em;
  int columns, rows; /* of figures */
  double inch;
  double pixel;      /* of a PNG */
  gboolean physical; /* it was asked for in units of length */
} HwSize;

/* Both end with NULL. */
extern const char *const hw_length_units[];
extern const char *const hw_preset_names[];

/* Such as "960" or "85mm". @flags may have HW_NUMBER_LOCAL. */
gboolean hw_length_parse (const char *text, HwNumberFlags flags, HwLength *length, GError **error);

/* The same length in another unit, at 96 pixels to the inch. */
double hw_length_in (HwLength length, HwLengthUnit unit);

/* Fills in the lengths, and whatever else the preset says. */
HwSizeRequest hw_size_complete (HwSizeRequest request, int n_figures);

/* Fails, and says why, if the picture would be too large, or too small for its type. */
gboolean hw_size_resolve (HwSizeRequest request, HwFormat format, int n_figures, HwSize *size,
                          GError **error);
