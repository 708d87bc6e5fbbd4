#include "report/hw-export-options.h"

#include <glib/gi18n.h>

#include "base/hw-text.h"
#include "plot/hw-plot.h"

typedef enum
{
  KEY_PRESET,
  KEY_WIDTH,
  KEY_HEIGHT,
  KEY_SCALE,
  KEY_DPI,
  KEY_FONT_SIZE,
  KEY_FONT,
  KEY_POINTS,
  KEY_DARK,
  KEY_TRANSPARENT,
  KEY_NO_CAPTION,
  KEY_NO_MARKERS,
  KEY_NO_PINS,
  KEY_SVG_TEXT,
} Key;

/* clang-format off */
const HwExportKey hw_export_keys[] = {
  [KEY_PRESET] = { "preset", "NAME", N_("slide, column or two-columns") },
  [KEY_WIDTH] = { "width", "W", N_("The width, before scaling; or in mm, cm, in or pt"),
                  N_("960; 1280 for both") },
  [KEY_HEIGHT] = { "height", "H", N_("The height, before scaling; or in mm, cm, in or pt"), "540" },
  [KEY_SCALE] = { "scale", "S", N_("Pixels of a PNG per unit of width and height"), "1" },
  [KEY_DPI] = { "dpi", "N", N_("Pixels per inch of a PNG with a physical size"), "300" },
  [KEY_FONT_SIZE] = { "font-size", "PT", N_("The size of tick labels; the rest scales with it") },
  [KEY_FONT] = { "font", "FAMILY", N_("The font of all text"), "Cantarell" },
  [KEY_POINTS] = { "points", "N", N_("Points on the curve of a time"), G_STRINGIFY (HW_CURVE_POINTS) },
  [KEY_DARK] = { "dark", NULL, N_("Use a dark background") },
  [KEY_TRANSPARENT] = { "transparent", NULL, N_("Leave out the background") },
  [KEY_NO_CAPTION] = { "no-caption", NULL, N_("Leave out the parameters") },
  [KEY_NO_MARKERS] = { "no-markers", NULL, N_("Leave out the lines of thresholds, mean and percentile") },
  [KEY_NO_PINS] = { "no-pins", NULL, N_("Leave out the pinned settings") },
  [KEY_SVG_TEXT] = { "svg-text", "text|outlines", N_("How an SVG holds its text"), "text" },
  { NULL },
};
/* clang-format on */

HwExportOptions
hw_export_defaults (void)
{
  return (HwExportOptions){ .n_points = HW_CURVE_POINTS };
}

static Key
find_key (const char *key)
{
  Key index = 0;

  while (!g_str_equal (hw_export_keys[index].key, key))
    index++;
  return index;
}

static gboolean
parse_font_size (const char *text, HwNumberFlags flags, double *size, GError **error)
{
  g_autofree char *number = hw_text_trim (text);

  if (g_str_has_suffix (number, "pt"))
    number[strlen (number) - 2] = '\0';
  return hw_number_parse (number, (HwRange){ 2, 500, flags }, size, error);
}

gboolean
hw_export_options_set (HwExportOptions *options, const char *key, const char *text,
                       HwNumberFlags flags, GError **error)
{
  static const char *const svg_texts[] = { "text", "outlines", NULL };
  HwSizeRequest *size = &options->size;
  const Key index = find_key (key);
  double number;
  int choice;

  switch (index)
    {
    case KEY_PRESET:
      choice = hw_name_find (text, hw_preset_names, error);
      size->preset = (HwPreset) MAX (0, choice);
      return choice >= 0;
    case KEY_WIDTH:
    case KEY_HEIGHT:
      return hw_length_parse (text, flags, index == KEY_WIDTH ? &size->width : &size->height,
                              error);
    case KEY_SCALE:
      return hw_number_parse (text, (HwRange){ 0.1, 16, flags }, &size->scale, error);
    case KEY_DPI:
      return hw_number_parse (text, (HwRange){ 20, 4800, flags }, &size->dpi, error);
    case KEY_FONT_SIZE:
      return parse_font_size (text, flags, &size->font_size, error);
    case KEY_FONT:
      options->font = g_intern_string (text);
      return TRUE;
    case KEY_POINTS:
      if (!hw_number_parse (text, (HwRange){ 2, 100000, HW_NUMBER_WHOLE }, &number, error))
        return FALSE;
      options->n_points = (gsize) number;
      return TRUE;
    case KEY_SVG_TEXT:
      choice = hw_name_find (text, svg_texts, error);
      options->outlines = choice > 0;
      return choice >= 0;
    default:
      options->dark |= index == KEY_DARK;
      options->transparent |= index == KEY_TRANSPARENT;
      options->no_caption |= index == KEY_NO_CAPTION;
      options->no_markers |= index == KEY_NO_MARKERS;
      options->no_pins |= index == KEY_NO_PINS;
      return TRUE;
    }
}

static char *
format_number (double value, double usual)
{
  return value > 0 && value != usual ? hw_number_exact (value) : NULL;
}

static char *
format_length (HwLength length, HwLength usual)
{
  g_autofree char *number =
      format_number (length.value, length.unit == usual.unit ? usual.value : 0);

  return number != NULL ? g_strconcat (
             number, length.unit != HW_LENGTH_BARE ? hw_length_units[length.unit] : "", NULL)
                        : NULL;
}

char *
hw_export_options_get (const HwExportOptions *options, const char *key, int n_panels)
{
  const HwSizeRequest *size = &options->size,
                      usual = hw_size_complete ((HwSizeRequest){ size->preset }, n_panels);
  const Key index = find_key (key);
  const gboolean is_png = options->format == HW_FORMAT_PNG;
  const gboolean flags[] = { [KEY_DARK] = options->dark,
                             [KEY_TRANSPARENT] = options->transparent,
                             [KEY_NO_CAPTION] = options->no_caption,
                             [KEY_NO_MARKERS] = options->no_markers,
                             [KEY_NO_PINS] = options->no_pins };

  if (options->format == HW_FORMAT_CSV && index != KEY_POINTS)
    return NULL;
  switch (index)
    {
    case KEY_PRESET:
      return g_strdup (size->preset != HW_PRESET_NONE ? hw_preset_names[size->preset] : NULL);
    case KEY_WIDTH:
      return format_length (size->width,
                            size->height.unit == usual.height.unit ? usual.width : (HwLength){ 0 });
    case KEY_HEIGHT:
      return format_length (size->height,
                            size->width.unit == usual.width.unit ? usual.height : (HwLength){ 0 });
    case KEY_SCALE:
      return format_number (is_png * size->scale, usual.scale);
    case KEY_DPI:
      return format_number (is_png * size->dpi, 0);
    case KEY_FONT_SIZE:
      return format_number (size->font_size, usual.font_size);
    case KEY_FONT:
      return g_strdup (options->font);
    case KEY_POINTS:
      return format_number ((double) options->n_points, HW_CURVE_POINTS);
    case KEY_SVG_TEXT:
      return g_strdup (options->outlines ? "outlines" : NULL);
    default:
      return g_strdup (flags[index] ? "" : NULL);
    }
}
