#include "plot/hw-export.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "draw/hw-sheet.h"

#define MAX_SIDE 32767 /* Cairo's limit */
#define MAX_PIXELS 2.5e8

const HwRange hw_export_side_range = { 100, 20000, HW_NUMBER_WHOLE };
const HwRange hw_export_scale_range = { 0.1, 16, 0 };
const HwRange hw_export_points_range = { 2, 100000, HW_NUMBER_WHOLE };

HwExportOptions
hw_export_defaults (int n_figures)
{
  return (HwExportOptions){ .width = n_figures > 1 ? 1280 : 960,
                            .height = 540,
                            .scale = 1,
                            .n_points = HW_CURVE_POINTS,
                            .caption = TRUE };
}

const char *
hw_format_extension (HwFormat format)
{
  static const char *const extensions[HW_N_FORMATS] = { "png", "svg", "pdf", "csv" };

  return extensions[format];
}

gboolean
hw_format_for_path (const char *path, HwFormat *format, GError **error)
{
  const char *dot = strrchr (path, '.');
  g_autofree char *name = g_filename_display_name (path);

  for (HwFormat i = 0; dot != NULL && i < HW_N_FORMATS; i++)
    if (g_ascii_strcasecmp (dot + 1, hw_format_extension (i)) == 0)
      {
        *format = i;
        return TRUE;
      }
  return hw_refuse (error, _ ("“%s” must end in .png, .svg, .pdf or .csv"), name);
}

static cairo_status_t
append_bytes (void *closure, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (closure, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *
create_surface (const HwExportOptions *options, GByteArray *bytes)
{
  cairo_surface_t *surface;

  if (options->format == HW_FORMAT_PDF)
    return cairo_pdf_surface_create_for_stream (append_bytes, bytes, options->width,
                                                options->height);
  if (options->format == HW_FORMAT_SVG)
    {
      surface = cairo_svg_surface_create_for_stream (append_bytes, bytes, options->width,
                                                     options->height);
      cairo_svg_surface_set_document_unit (surface, CAIRO_SVG_UNIT_PX);
      return surface;
    }

  surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24,
                                        (int) lround (options->width * options->scale),
                                        (int) lround (options->height * options->scale));
  cairo_surface_set_device_scale (surface, options->scale, options->scale);
  return surface;
}

static GBytes *
export_picture (const HwPlotSource *source, const GPtrArray *figures,
                const HwExportOptions *options, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  cairo_surface_t *surface = create_surface (options, bytes);
  cairo_t *cr = cairo_create (surface);

  hw_sheet_draw (cr, source, figures, options);

  cairo_status_t status = cairo_status (cr);

  cairo_destroy (cr);
  if (status == CAIRO_STATUS_SUCCESS && options->format == HW_FORMAT_PNG)
    status = cairo_surface_write_to_png_stream (surface, append_bytes, bytes);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);

  if (status == CAIRO_STATUS_SUCCESS)
    return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));

  g_set_error (error, HW_ERROR, HW_ERROR_FAILED, _ ("Cannot draw the figure: %s"),
               cairo_status_to_string (status));
  return NULL;
}

static GBytes *
export_source (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache,
               HwJob *job, GError **error)
{
  g_autoptr (GPtrArray) figures = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_figure_unref);

  for (int i = 0; i < source->n_specs; i++)
    {
      HwFigure *figure = hw_plot_source_build (source, i, cache, options->n_points, job, error);

      if (figure == NULL)
        return NULL;
      if (options->format == HW_FORMAT_CSV)
        {
          char *csv = hw_table_to_csv (figure->table, options->csv_style);

          hw_figure_unref (figure);
          return g_bytes_new_take (csv, strlen (csv));
        }
      g_ptr_array_add (figures, figure);
    }
  return export_picture (source, figures, options, error);
}

GBytes *
hw_export (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache, HwJob *job,
           GError **error)
{
  const double width = round (options->width * options->scale);
  const double height = round (options->height * options->scale);

  if (options->format == HW_FORMAT_PNG
      && (MAX (width, height) > MAX_SIDE || width * height > MAX_PIXELS))
    {
      hw_refuse (
          error,
          _ ("an image of %.0f × %.0f pixels is too large: it may have %d on a side and %.0f "
             "million in all"),
          width, height, MAX_SIDE, MAX_PIXELS / 1e6);
      return NULL;
    }
  if (options->format == HW_FORMAT_CSV && source->n_specs > 1)
    {
      hw_refuse (error, _ ("a CSV file holds the data of one plot, not of both"));
      return NULL;
    }

  const gboolean used_locale = hw_number_use_locale (FALSE);
  GBytes *bytes = export_source (source, options, cache, job, error);

  hw_number_use_locale (used_locale);
  return bytes;
}
