#include "draw/hw-picture.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-file.h"

#define MAX_SIDE 32767 /* Cairo's limit */
#define MAX_PIXELS 2.5e8

gboolean
hw_picture_check_size (int width, int height, double scale, GError **error)
{
  const double columns = round (width * scale), rows = round (height * scale);

  return (MAX (columns, rows) <= MAX_SIDE && columns * rows <= MAX_PIXELS)
         || hw_refuse (error,
                       _ ("an image of %.0f × %.0f pixels is too large: it may have %d on a side "
                          "and %.0f million in all"),
                       columns, rows, MAX_SIDE, MAX_PIXELS / 1e6);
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

  g_autofree char *name = g_filename_display_name (path);

  for (HwFormat i = 0; i < HW_N_FORMATS; i++)
    if (hw_file_has_extension (path, hw_format_extension (i)))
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
create_surface (const HwSheet *sheet, HwFormat format, double scale, GByteArray *bytes)
{
  cairo_surface_t *surface;

  if (format == HW_FORMAT_PDF)
    return cairo_pdf_surface_create_for_stream (append_bytes, bytes, sheet->width, sheet->height);
  if (format == HW_FORMAT_SVG)
    {
      surface =
          cairo_svg_surface_create_for_stream (append_bytes, bytes, sheet->width, sheet->height);
      cairo_svg_surface_set_document_unit (surface, CAIRO_SVG_UNIT_PX);
      return surface;
    }

  surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) lround (sheet->width * scale),
                                        (int) lround (sheet->height * scale));
  cairo_surface_set_device_scale (surface, scale, scale);
  return surface;
}

GBytes *
hw_picture_encode (const HwSheet *sheet, HwFormat format, double scale, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  cairo_surface_t *surface = create_surface (sheet, format, scale, bytes);
  cairo_t *cr = cairo_create (surface);

  hw_sheet_draw (cr, sheet);

  cairo_status_t status = cairo_status (cr);

  cairo_destroy (cr);
  if (status == CAIRO_STATUS_SUCCESS && format == HW_FORMAT_PNG)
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
