#include "draw/hw-sheet.h"

#include "draw/hw-render.h"

#define FONT "Cantarell, Sans"

/* Returns the caption's height. */
static double
draw_caption (HwCanvas *canvas, const char *caption, HwBox box)
{
  const double height = hw_canvas_lay_out (canvas, caption, box.width, 3).height;

  hw_canvas_faint (canvas, 0.75);
  hw_canvas_show (canvas, box.x, box.y + box.height, 0, 1);
  return height + 0.7 * canvas->em;
}

/* Two figures stand side by side on a wide sheet, and one above the other on any other. */
void
hw_sheet_draw (cairo_t *cr, const HwSheet *sheet)
{
  const GPtrArray *figures = sheet->figures;
  const gboolean in_row = sheet->width >= 1.5 * sheet->height;
  const double columns = in_row ? figures->len : 1, rows = in_row ? 1 : figures->len;
  const double em = MAX (5, MIN (sheet->width / columns / 40, sheet->height / rows / 32));
  const HwStyle style = { FONT, em, .dark = sheet->dark, .title = TRUE };
  HwBox box = { em, em, sheet->width - 2 * em, sheet->height - 2 * em };
  g_auto (HwCanvas) canvas;

  hw_canvas_init (&canvas, cr, &style);
  hw_canvas_ink (&canvas, HW_INK_PAPER, 1);
  cairo_paint (cr);
  if (sheet->caption != NULL)
    box.height -= draw_caption (&canvas, sheet->caption, box);

  box.width = (box.width - (columns - 1) * em) / columns;
  box.height = (box.height - (rows - 1) * em) / rows;
  for (guint i = 0; i < figures->len; i++)
    {
      HwFrame frame = hw_frame_for (figures->pdata[i]);

      hw_render (cr, figures->pdata[i], &frame, &style, box);
      box.x += in_row ? box.width + em : 0;
      box.y += in_row ? 0 : box.height + em;
    }
}
