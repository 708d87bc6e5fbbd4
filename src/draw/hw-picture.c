#include "draw/hw-picture.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "draw/hw-svg.h"

#define PNG_HEADER 33           /* the signature and the IHDR chunk */
#define LAST_EPOCH 253402300799 /* the end of the year 9999 */

const char *const hw_format_names[] = { "png", "svg", "pdf", "csv", NULL };

gboolean
hw_format_for_path (const char *path, HwFormat *format, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  for (HwFormat i = 0; i < HW_N_FORMATS; i++)
    if (hw_file_has_extension (path, hw_format_names[i]))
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

/* For readers of the file who cannot see it. */
static char *
join_texts (const HwSheet *sheet, gboolean summaries)
{
  GString *text = g_string_new (summaries ? NULL : sheet->heading);

  for (guint i = 0; i < sheet->figures->len && (summaries || sheet->heading == NULL); i++)
    {
      const HwFigure *figure = sheet->figures->pdata[i];
      const char *part = summaries || figure->title[0] == '\0' ? figure->summary : figure->title;

      g_string_append_printf (text, "%s%s", i == 0 ? "" : summaries ? " " : "; ", part);
    }
  return g_string_free (text, FALSE);
}

static guint32
crc_of (const guint8 *data, gsize size)
{
  guint32 crc = G_MAXUINT32;

  for (gsize i = 0; i < 8 * size; i++)
    crc = (crc >> 1) ^ (((crc ^ (guint32) (data[i / 8] >> i % 8)) & 1) != 0 ? 0xedb88320 : 0);
  return ~crc;
}

/* Cairo writes no pHYs chunk. */
static void
record_resolution (GByteArray *png, double dpi)
{
  const guint32 per_metre = GUINT32_TO_BE ((guint32) lround (dpi / 0.0254));
  guint8 chunk[21] = { 0, 0, 0, 9, 'p', 'H', 'Y', 's', [16] = 1 };

  memcpy (chunk + 8, &per_metre, 4);
  memcpy (chunk + 12, &per_metre, 4);

  const guint32 crc = GUINT32_TO_BE (crc_of (chunk + 4, 13));

  memcpy (chunk + 17, &crc, 4);
  g_array_insert_vals ((GArray *) png, PNG_HEADER, chunk, sizeof chunk);
}

static gboolean
describe_pdf (cairo_surface_t *surface, const char *title, GError **error)
{
  const char *epoch = g_getenv ("SOURCE_DATE_EPOCH");
  double seconds;

  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, title);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATOR, "Highwater");
  if (epoch == NULL || epoch[0] == '\0')
    return TRUE;
  if (!hw_number_parse (epoch, (HwRange){ 0, LAST_EPOCH, HW_NUMBER_WHOLE }, &seconds, error))
    {
      g_prefix_error (error, "SOURCE_DATE_EPOCH: ");
      return FALSE;
    }

  g_autoptr (GDateTime) time = g_date_time_new_from_unix_utc ((gint64) seconds);
  g_autofree char *date = g_date_time_format_iso8601 (time);

  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATE_DATE, date);
  return TRUE;
}

static cairo_surface_t *
create_pdf (GByteArray *bytes, double width, double height)
{
  cairo_surface_t *surface =
      cairo_pdf_surface_create_for_stream (append_bytes, bytes, width, height);

  /* Every pdfTeX and every publisher takes this version. */
  cairo_pdf_surface_restrict_to_version (surface, CAIRO_PDF_VERSION_1_4);
  return surface;
}

/* Takes @surface. @status is how the drawing went. */
static gboolean
finish_surface (cairo_surface_t *surface, cairo_status_t status, GError **error)
{
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (status != CAIRO_STATUS_SUCCESS)
    g_set_error (error, HW_ERROR, HW_ERROR_FAILED, _ ("Cannot draw the figure: %s"),
                 cairo_status_to_string (status));
  return status == CAIRO_STATUS_SUCCESS;
}

/* Sets @zoom to the surface's units for one of the layout. */
static cairo_surface_t *
create_surface (const HwSheet *sheet, HwFormat format, GByteArray *bytes, double *zoom)
{
  const HwSize *size = &sheet->size;

  *zoom = format == HW_FORMAT_PNG ? 1 / size->pixel : format == HW_FORMAT_PDF ? 72 / size->inch : 1;
  if (format == HW_FORMAT_PDF)
    return create_pdf (bytes, *zoom * size->width, *zoom * size->height);
  if (format == HW_FORMAT_SVG)
    return cairo_svg_surface_create_for_stream (append_bytes, bytes, size->width, size->height);
  return cairo_image_surface_create (sheet->transparent ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
                                     (int) lround (*zoom * size->width),
                                     (int) lround (*zoom * size->height));
}

GBytes *
hw_picture_encode (const HwSheet *sheet, HwFormat format, gboolean outlines, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (GString) texts = g_string_new (NULL);
  g_autofree char *title = join_texts (sheet, FALSE), *summary = join_texts (sheet, TRUE);
  double zoom;
  cairo_surface_t *surface = create_surface (sheet, format, bytes, &zoom);

  if (format == HW_FORMAT_PDF && !describe_pdf (surface, title, error))
    {
      cairo_surface_destroy (surface);
      return NULL;
    }

  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, zoom, zoom);
  hw_sheet_draw (cr, sheet, format == HW_FORMAT_SVG && !outlines ? hw_svg_add_text : NULL, texts,
                 NULL);

  cairo_status_t status = cairo_status (cr);

  cairo_destroy (cr);
  if (status == CAIRO_STATUS_SUCCESS && format == HW_FORMAT_PNG)
    status = cairo_surface_write_to_png_stream (surface, append_bytes, bytes);
  if (!finish_surface (surface, status, error))
    return NULL;
  if (format == HW_FORMAT_SVG)
    {
      g_autofree char *shapes = g_strndup ((const char *) bytes->data, bytes->len);

      return hw_svg_assemble (sheet, shapes, texts->str, title, summary);
    }
  if (format == HW_FORMAT_PNG)
    record_resolution (bytes, sheet->size.inch / sheet->size.pixel);
  return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
}

GBytes *
hw_pdf_encode (double width, double height, const char *title, HwPagesFunc draw, gconstpointer data,
               GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  cairo_surface_t *surface = create_pdf (bytes, width, height);
  cairo_t *cr = cairo_create (surface);
  const gboolean is_drawn = describe_pdf (surface, title, error) && draw (cr, data, error);
  const cairo_status_t status = cairo_status (cr);

  cairo_destroy (cr);
  return finish_surface (surface, status, is_drawn ? error : NULL) && is_drawn
             ? g_byte_array_free_to_bytes (g_steal_pointer (&bytes))
             : NULL;
}
