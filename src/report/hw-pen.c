#include "report/hw-pen.h"

#include "base/hw-markup.h"
#include "draw/hw-math.h"

void
hw_pen_init (HwPen *pen, cairo_t *cr)
{
  *pen = (HwPen){ .y = HW_PAGE_MARGIN };
  hw_canvas_init (&pen->canvas, cr,
                  &(HwStyle){ HW_DEFAULT_FONT ", Sans", HW_PAGE_EM, .fluid = TRUE });
}

static void
end_page (HwPen *pen)
{
  g_autofree char *number = g_strdup_printf ("<small>Highwater  ·  %d</small>", ++pen->page);

  hw_canvas_faint (&pen->canvas, 0.6);
  hw_canvas_text (&pen->canvas, number, HW_PAGE_WIDTH / 2, HW_PAGE_HEIGHT - HW_PAGE_MARGIN / 2, 0.5,
                  1);
  cairo_show_page (pen->canvas.cr);
  pen->y = HW_PAGE_MARGIN;
}

void
hw_pen_make_room (HwPen *pen, double height)
{
  if (pen->y > HW_PAGE_MARGIN && pen->y + height > HW_PAGE_HEIGHT - HW_PAGE_MARGIN)
    end_page (pen);
}

double
hw_pen_measure (HwPen *pen, const char *markup)
{
  return hw_canvas_lay_out (&pen->canvas, markup, HW_PAGE_COLUMN, 1000).height + 0.6 * HW_PAGE_EM;
}

/* A line at a time, so that a long text can go on over pages. */
void
hw_pen_write (HwPen *pen, const char *markup)
{
  hw_canvas_lay_out (&pen->canvas, markup, HW_PAGE_COLUMN, 1000);
  for (const GSList *item = pango_layout_get_lines_readonly (pen->canvas.layout); item != NULL;
       item = item->next)
    {
      PangoRectangle extents;

      pango_layout_line_get_extents (item->data, NULL, &extents);
      hw_pen_make_room (pen, pango_units_to_double (extents.height));
      hw_canvas_ink (&pen->canvas, HW_INK_TEXT, 1);
      cairo_move_to (pen->canvas.cr, HW_PAGE_MARGIN, pen->y - pango_units_to_double (extents.y));
      pango_cairo_show_layout_line (pen->canvas.cr, item->data);
      pen->y += pango_units_to_double (extents.height);
    }
  cairo_new_path (pen->canvas.cr);
  pen->y += 0.6 * HW_PAGE_EM;
}

void
hw_pen_write_formula (HwPen *pen, const HwFormula *formula)
{
  g_autofree char *title = g_markup_printf_escaped ("<i>%s</i>", formula->title);

  hw_pen_make_room (pen, 6 * HW_PAGE_EM);
  hw_pen_write (pen, title);
  for (guint i = 0; i < formula->equations->len; i++)
    {
      const char *const *parts =
          (const char *const *) ((const HwEquation *) formula->equations->pdata[i])->parts;
      HwBox box = { HW_PAGE_MARGIN + 2 * HW_PAGE_EM, 0, HW_PAGE_COLUMN - 2 * HW_PAGE_EM };

      hw_pen_make_room (pen, hw_math_show (&pen->canvas, parts, box, FALSE).height);
      hw_canvas_ink (&pen->canvas, HW_INK_TEXT, 1);
      box.y = pen->y;
      pen->y += hw_math_show (&pen->canvas, parts, box, TRUE).height + 0.5 * HW_PAGE_EM;
    }

  g_autofree char *note = hw_markup_prose (formula->note != NULL ? formula->note : ""),
                  *small = g_strconcat ("<small>", note, "</small>", NULL);

  if (formula->note != NULL)
    hw_pen_write (pen, small);
}

void
hw_pen_turn (HwPen *pen)
{
  hw_pen_make_room (pen, HW_PAGE_HEIGHT);
}

void
hw_pen_draw (HwPen *pen, const HwSheet *sheet, double height)
{
  hw_pen_make_room (pen, height);
  cairo_save (pen->canvas.cr);
  cairo_translate (pen->canvas.cr, HW_PAGE_MARGIN, pen->y);
  cairo_scale (pen->canvas.cr, 72 / sheet->size.inch, 72 / sheet->size.inch);
  hw_sheet_draw (pen->canvas.cr, sheet, NULL, NULL, NULL);
  cairo_restore (pen->canvas.cr);
  pen->y += height + HW_PAGE_EM;
}

void
hw_pen_finish (HwPen *pen)
{
  end_page (pen);
  hw_canvas_clear (&pen->canvas);
}
