#include "draw/hw-render-legend.h"

#include "draw/hw-render-series.h"

#define MAX_SHARE 0.4 /* of the height */

static double
row_height (const HwCanvas *canvas)
{
  return hw_canvas_row (canvas) * 0.92;
}

/* Flows the entries through rows from the top of @box, and returns how many they take. Labels are
 * cut at @label_width. It draws those in the first @rows_to_draw. */
static int
flow (HwCanvas *canvas, const GPtrArray *entries, HwBox box, double label_width, int rows_to_draw)
{
  const double em = canvas->em, row = row_height (canvas);
  const gboolean compact = canvas->style.compact;
  double x = 0;
  int n_rows = 0;

  for (guint i = 0; i < entries->len; i++)
    {
      const HwSeries *series = entries->pdata[i];
      const double swatch = (series->shape == HW_SHAPE_NOTE   ? -0.4
                             : series->shape != HW_SHAPE_LINE ? 1.1
                             : compact                        ? 1.7
                                                              : 2)
                            * em;

      if (series->label == NULL)
        continue;

      g_autofree char *label =
          g_strdup_printf (compact ? "<span size='90%%'>%s</span>" : "%s", series->label);
      const double width =
          swatch + 0.4 * em + hw_canvas_lay_out (canvas, label, label_width, 1).width;

      if (n_rows == 0 || x + width > box.width)
        {
          n_rows++;
          x = 0;
        }
      if (n_rows <= rows_to_draw)
        {
          const HwBox place = { box.x + x, box.y + (n_rows - 1) * row, swatch, row };

          hw_render_swatch (canvas, place, series);
          hw_canvas_ink (canvas, HW_INK_TEXT, 0.9);
          hw_canvas_show (canvas, place.x + swatch + 0.4 * em, place.y + row / 2, 0, 0.5);
        }
      x += width + (compact ? 0.8 : 1.1) * em;
    }
  return n_rows;
}

/* Returns its width. */
static double
draw_title (HwCanvas *canvas, const char *title, HwBox box)
{
  g_autofree char *markup = g_strdup_printf ("<span size='%d%%' weight='bold'>%s</span>",
                                             canvas->style.compact ? 100 : 115, title);
  const double width = hw_canvas_lay_out (canvas, markup, box.width, 1).width;

  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_show (canvas, box.x, box.y + (canvas->style.compact ? row_height (canvas) / 2 : 0), 0,
                  canvas->style.compact ? 0.5 : 0);
  return width;
}

static void
take_top (HwBox *box, double height)
{
  box->y += height;
  box->height -= height;
}

void
hw_render_legend (HwCanvas *canvas, const char *title, const GPtrArray *entries, HwBox *box)
{
  const double em = canvas->em;
  double label_width = MIN (box->width - 3 * em, 24 * em);

  if (title[0] != '\0')
    {
      const double taken = draw_title (canvas, title, *box) + 1.5 * em;
      const HwBox beside = { box->x + taken, box->y, box->width - taken, box->height };

      /* Where room is short, a short legend shares the title's row. */
      const gboolean shares = canvas->style.compact && beside.width > 8 * em
                              && flow (canvas, entries, beside, beside.width - 3 * em, 0) <= 1
                              && flow (canvas, entries, beside, label_width, 0) <= 1;

      if (shares)
        flow (canvas, entries, beside, beside.width - 3 * em, 1);
      take_top (box, hw_canvas_row (canvas) * (canvas->style.compact ? 1 : 1.3));
      if (shares)
        return;
    }

  /* Labels are cut short before any is left out. */
  const int max_rows = MAX (1, (int) (box->height * MAX_SHARE / row_height (canvas)));

  while (label_width > 4 * em && flow (canvas, entries, *box, label_width, 0) > max_rows)
    label_width -= em;

  const int wanted = flow (canvas, entries, *box, label_width, max_rows);
  const int n_rows = MIN (wanted, max_rows);

  take_top (box,
            n_rows * row_height (canvas) + (n_rows > 0 && !canvas->style.compact ? 0.3 * em : 0));
}
