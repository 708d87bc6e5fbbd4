#include "draw/hw-sheet.h"

#include "draw/hw-render.h"
#include "scenario/hw-describe.h"

#define FONT "Cantarell, Sans"

/* Returns the caption's height. */
static double
draw_caption (HwCanvas *canvas, const HwPlotSource *source, HwBox box)
{
  const HwScenario *scenario = source->scenario;
  g_autofree char *title = g_markup_escape_text (scenario->title, -1);
  g_autofree char *model = hw_describe_model (&scenario->model, scenario->time_unit, TRUE);
  g_autofree char *costs = hw_describe_costs (scenario);
  g_autofree char *second_line =
      source->specs[0].kind >= HW_PLOT_MAP ? g_markup_printf_escaped ("\n%s", costs) : NULL;
  g_autofree char *caption =
      g_strconcat (title, title[0] != '\0' ? "  ·  " : "", model, second_line, NULL);
  const double height = hw_canvas_lay_out (canvas, caption, box.width, 3).height;

  hw_canvas_faint (canvas, 0.75);
  hw_canvas_show (canvas, box.x, box.y + box.height, 0, 1);
  return height + 0.7 * canvas->em;
}

/* Two figures stand side by side on a wide sheet, and one above the other on any other. */
void
hw_sheet_draw (cairo_t *cr, const HwPlotSource *source, const GPtrArray *figures,
               const HwExportOptions *options)
{
  const gboolean in_row = options->width >= 1.5 * options->height;
  const double columns = in_row ? figures->len : 1, rows = in_row ? 1 : figures->len;
  const double em = MAX (5, MIN (options->width / columns / 40, options->height / rows / 32));
  const HwStyle style = { FONT, em, .dark = options->dark, .title = TRUE };
  HwBox box = { em, em, options->width - 2 * em, options->height - 2 * em };
  g_auto (HwCanvas) canvas;

  hw_canvas_init (&canvas, cr, &style);
  hw_canvas_ink (&canvas, HW_INK_PAPER, 1);
  cairo_paint (cr);
  if (options->caption)
    box.height -= draw_caption (&canvas, source, box);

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
