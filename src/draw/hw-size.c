#include "draw/hw-size.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

#define MAX_SIDE 32767 /* Cairo's limit */
#define MAX_PIXELS 2.5e8
#define LEAST_INCHES (10 / 25.4)
#define MOST_INCHES 200 /* PDF's limit */
#define SCREEN_DPI 96.0
#define PRINT_DPI 300.0
#define PRINT_TYPE 8.0 /* points; the least that is chosen for a physical size */
#define LAYOUT_EM 16.0 /* so that a rule of one unit is thin, at any size of type */
#define LEAST_WIDTH 14 /* of a figure, in em */
#define LEAST_HEIGHT 11

const char *const hw_length_units[] = { "px", "mm", "cm", "in", "pt", NULL };
const char *const hw_preset_names[] = { "none", "slide", "column", "two-columns", NULL };

static const double per_inch[] = { SCREEN_DPI, 25.4, 2.54, 1, 72 };

gboolean
hw_length_parse (const char *text, HwNumberFlags flags, HwLength *length, GError **error)
{
  g_autofree char *number = hw_text_trim (text);
  char *suffix = number + strlen (number);

  while (suffix > number && g_ascii_isalpha (suffix[-1]))
    suffix--;

  const int unit = *suffix != '\0' ? hw_name_find (suffix, hw_length_units, NULL) : HW_LENGTH_BARE;

  if (unit < 0 || suffix == number)
    return hw_text_refuse_form (text, "N[mm|cm|in|pt]", "960, 85mm", error);

  const HwRange range = unit == HW_LENGTH_BARE
                            ? (HwRange){ 100, 20000, flags | HW_NUMBER_WHOLE }
                            : (HwRange){ round (100 * LEAST_INCHES * per_inch[unit]) / 100,
                                         MOST_INCHES * per_inch[unit], flags };

  *suffix = '\0';
  length->unit = (HwLengthUnit) unit;
  if (hw_number_parse (number, range, &length->value, error))
    return TRUE;

  g_autofree char *in_unit = g_strconcat (" ", hw_length_units[unit], NULL);

  return hw_error_append (error,
                          unit == HW_LENGTH_BARE ? _ (", or a length such as 85mm") : in_unit);
}

double
hw_length_in (HwLength length, HwLengthUnit unit)
{
  return length.value / per_inch[length.unit] * per_inch[unit];
}

/* For a length that follows from the other. */
static HwLength
within_limits (HwLength length)
{
  if (length.unit != HW_LENGTH_BARE)
    length.value = MIN (length.value, MOST_INCHES * per_inch[length.unit]);
  return length;
}

HwSizeRequest
hw_size_complete (HwSizeRequest request, int n_figures)
{
  const int wide_rows = n_figures > 3 ? 2 : 1;
  const HwSizeRequest presets[] = {
    [HW_PRESET_NONE] = { .width = { n_figures > 1 ? 1280 : 960 },
                         .height = { n_figures > 2 ? 440.0 * wide_rows : 540 } },
    [HW_PRESET_SLIDE] = { .width = { 960 }, .height = { 540 }, .scale = 2 },
    [HW_PRESET_COLUMN] = { .width = { 85, HW_LENGTH_MM },
                           .height = { (n_figures > 2 ? 42.0 : 60.0) * n_figures, HW_LENGTH_MM },
                           .font_size = 8 },
    [HW_PRESET_TWO_COLUMNS] = { .width = { 175, HW_LENGTH_MM },
                                .height = { n_figures > 2 ? 60.0 * wide_rows : 70, HW_LENGTH_MM },
                                .font_size = 8 },
  };
  const HwSizeRequest *preset = &presets[request.preset];
  const double shape = n_figures > 1 && n_figures <= 3 ? 0.4 : 0.7;

  /* One physical length brings the other. */
  if (request.preset == HW_PRESET_NONE && request.height.value == 0
      && request.width.unit != HW_LENGTH_BARE)
    request.height =
        (HwLength){ request.width.value
                        * (n_figures > 1 && hw_length_in (request.width, HW_LENGTH_MM) < 140
                               ? MAX (1.4, 0.5 * n_figures)
                               : shape),
                    request.width.unit };
  if (request.preset == HW_PRESET_NONE && request.width.value == 0
      && request.height.unit != HW_LENGTH_BARE)
    request.width = (HwLength){ request.height.value / shape, request.height.unit };

  request.width = within_limits (request.width);
  request.height = within_limits (request.height);
  request.width = request.width.value > 0 ? request.width : preset->width;
  request.height = request.height.value > 0 ? request.height : preset->height;
  request.scale = request.scale > 0 ? request.scale : MAX (1, preset->scale);
  request.font_size = request.font_size > 0 ? request.font_size : preset->font_size;
  return request;
}

static gboolean
check (const HwSize *size, HwFormat format, gboolean has_own_type, double least_height,
       GError **error)
{
  const double columns = round (size->width / size->pixel),
               rows = round (size->height / size->pixel);

  if (format == HW_FORMAT_PNG && (MAX (columns, rows) > MAX_SIDE || columns * rows > MAX_PIXELS))
    return hw_refuse (error,
                      _ ("an image of %.0f × %.0f pixels is too large: it may have %d on a side "
                         "and %.0f million in all"),
                      columns, rows, MAX_SIDE, MAX_PIXELS / 1e6);

  const double fits =
      MIN (size->width / size->columns / LEAST_WIDTH, size->height / size->rows / least_height);

  if (has_own_type && size->em > fits)
    return hw_refuse (error,
                      _ ("type of %.3g pt leaves no room for the data: make the picture larger, or "
                         "the type at most %.1f pt"),
                      72 * size->em / size->inch, floor (720 * fits / size->inch) / 10);
  return TRUE;
}

/* Up to three figures stand side by side on a wide sheet, and more in two rows. */
static int
choose_columns (int n_figures, double aspect)
{
  if (n_figures <= 3)
    return aspect >= 1.5 ? n_figures : 1;
  return aspect >= 1.2 ? (n_figures + 1) / 2 : aspect >= 0.7 ? 2 : 1;
}

gboolean
hw_size_resolve (HwSizeRequest request, HwFormat format, int n_figures, HwSize *size,
                 GError **error)
{
  request = hw_size_complete (request, n_figures);

  const gboolean physical =
      request.width.unit != HW_LENGTH_BARE || request.height.unit != HW_LENGTH_BARE;
  const double usual_dpi = physical ? PRINT_DPI : SCREEN_DPI;
  const double dpi =
      request.dpi > 0 ? request.dpi * (physical ? request.scale : 1) : usual_dpi * request.scale;

  /* At first the units are those of a bare number. */
  const double inch = format == HW_FORMAT_PNG   ? dpi / request.scale
                      : format == HW_FORMAT_PDF ? 72
                                                : SCREEN_DPI;
  const double width = request.width.unit == HW_LENGTH_BARE
                           ? request.width.value
                           : inch * hw_length_in (request.width, HW_LENGTH_IN);
  const double height = request.height.unit == HW_LENGTH_BARE
                            ? request.height.value
                            : inch * hw_length_in (request.height, HW_LENGTH_IN);

  const int columns = choose_columns (n_figures, width / height),
            rows = (n_figures + columns - 1) / columns;
  const double least = physical                            ? PRINT_TYPE * inch / 72
                       : request.preset == HW_PRESET_SLIDE ? MIN (width / 60, height / 33)
                                                           : 5;
  const double fitting = MAX (least, MIN (width / columns / 40, height / rows / 32));
  const double em = request.font_size > 0 ? request.font_size * inch / 72 : fitting;
  const double zoom = physical ? LAYOUT_EM / em : 1;

  *size = (HwSize){ zoom * width, zoom * height,        zoom * em, columns, rows,
                    zoom * inch,  zoom / request.scale, physical };
  /* A bare number is points in a PDF, but a page beyond its limit is scaled down. */
  if (format == HW_FORMAT_PDF)
    size->inch = MAX (size->inch, MAX (size->width, size->height) / MOST_INCHES);
  return check (size, format, physical || request.font_size > 0,
                request.lacks_axes ? LEAST_HEIGHT / 2.0 : LEAST_HEIGHT, error);
}
