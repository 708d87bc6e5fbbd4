#include "draw/hw-sheet.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "draw/hw-panels.h"

#define ROOMY_WIDTH 36 /* of a figure, in em */
#define ROOMY_HEIGHT 28

/* These two return their height. */
static double
draw_caption (HwCanvas *canvas, const char *caption, HwBox box)
{
  const gboolean compact = canvas->style.compact;
  g_autofree char *markup =
      g_strdup_printf (compact ? "<span size='80%%'>%s</span>" : "%s", caption);
  const double height =
      hw_canvas_lay_out (canvas, markup, box.width, box.height < 16 * canvas->em ? 1 : 3).height;

  hw_canvas_faint (canvas, 0.75);
  hw_canvas_show (canvas, box.x, box.y + box.height, 0, 1);
  return height + (compact ? 0.1 : 0.7) * canvas->em;
}

static double
draw_heading (HwCanvas *canvas, const char *heading, HwBox box)
{
  g_autofree char *markup = g_markup_printf_escaped ("<span size='%d%%' weight='bold'>%s</span>",
                                                     canvas->style.compact ? 110 : 135, heading);
  const double height = hw_canvas_lay_out (canvas, markup, box.width, 2).height;

  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_show (canvas, box.x, box.y, 0, 0);
  return height + 0.4 * canvas->em;
}

void
hw_sheet_draw (cairo_t *cr, const HwSheet *sheet, HwTextFunc on_text, gpointer text_data,
               HwFrame *frames)
{
  const HwSize *size = &sheet->size;
  const double em = size->em;
  g_autofree char *family =
      g_strconcat (sheet->font != NULL ? sheet->font : HW_DEFAULT_FONT, ", Sans", NULL);
  const HwStyle style = {
    family,
    em,
    .dark = sheet->dark,
    .title = TRUE,
    .compact = size->width / size->columns < ROOMY_WIDTH * em
               || size->height / size->rows < ROOMY_HEIGHT * em,
    .fluid = size->physical
             || cairo_surface_get_type (cairo_get_target (cr)) != CAIRO_SURFACE_TYPE_IMAGE,
    .on_text = on_text,
    .text_data = text_data,
  };
  const double margin = style.compact ? 0.25 * em : em;
  HwBox box = { margin, margin, size->width - 2 * margin, size->height - 2 * margin };
  g_auto (HwCanvas) canvas;

  hw_canvas_init (&canvas, cr, &style);
  hw_canvas_ink (&canvas, HW_INK_PAPER, 1);
  if (!sheet->transparent)
    cairo_paint (cr);
  if (sheet->caption != NULL)
    box.height -= draw_caption (&canvas, sheet->caption, box);
  if (sheet->heading != NULL)
    {
      const double height = draw_heading (&canvas, sheet->heading, box);

      box.y += height;
      box.height -= height;
    }

  HwPanels panels = { .count = (int) sheet->figures->len, size->columns, sheet->is_joined };

  for (int i = 0; i < panels.count; i++)
    {
      panels.figures[i] = sheet->figures->pdata[i];
      panels.frames[i] = hw_frame_for (panels.figures[i]);
    }
  hw_panels_render (cr, &panels, &style, box);
  if (frames != NULL)
    memcpy (frames, panels.frames, sheet->figures->len * sizeof *frames);
}

gboolean
hw_font_check (const char *family, GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (64, NULL, TRUE);
  g_autofree PangoFontFamily **families = NULL;
  g_autofree char *shown = hw_text_excerpt (family);
  int count;

  pango_font_map_list_families (pango_cairo_font_map_get_default (), &families, &count);
  g_ptr_array_add (names, (gpointer) "sans-serif");
  for (int i = 0; i < count; i++)
    g_ptr_array_add (names, (gpointer) pango_font_family_get_name (families[i]));
  for (guint i = 0; i < names->len; i++)
    if (g_ascii_strcasecmp (family, names->pdata[i]) == 0)
      return TRUE;

  const char *nearest = hw_name_nearest (family, (const char *const *) names->pdata);

  if (nearest != NULL)
    return hw_refuse (error, _ ("the font “%s” is not installed; did you mean “%s”?"), shown,
                      nearest);
  return hw_refuse (
      error, _ ("the font “%s” is not installed; Sans, Serif and Monospace always are"), shown);
}
