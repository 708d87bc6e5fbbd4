#include "report/hw-plan-report.h"

#include <glib/gi18n.h>

#include "base/hw-text.h"
#include "draw/hw-picture.h"
#include "plot/hw-plot-plan.h"
#include "report/hw-pen.h"
#include "study/hw-plan-text.h"

#define FIGURE_HEIGHT 175.0
#define ROW_HEIGHT 17.0
#define NARROWEST 11 /* characters in a column of the table */
#define MOST_DOUBTS 4
#define LONGEST_DOUBT 400

typedef struct
{
  const HwPlans *plans;
  const HwPlan *plan;
  const char *title;
  const char *const *doubts;
} Order;

/* Takes @text, which is plain. @attributes are those of a span. */
static void
write_text (HwPen *pen, const char *attributes, char *text)
{
  g_autofree char *escaped = g_markup_escape_text (text, -1),
                  *markup = g_strdup_printf ("<span %s>%s</span>", attributes, escaped);

  hw_pen_write (pen, markup);
  g_free (text);
}

static void
write_heading (HwPen *pen, const char *heading)
{
  pen->y += 0.4 * HW_PAGE_EM;
  hw_pen_make_room (pen, 6 * HW_PAGE_EM);
  write_text (pen, "size='120%' weight='bold'", g_strdup (heading));
  pen->y -= 0.3 * HW_PAGE_EM;
}

/* Its share of the width goes by its longest cell. */
static double
weigh_column (const HwTable *table, guint column)
{
  glong longest = NARROWEST;

  for (guint row = 0; row < hw_table_n_rows (table); row++)
    {
      g_autofree char *text = hw_table_display (table, row, column);

      longest = MAX (longest, g_utf8_strlen (text, -1) + 2);
    }
  return (double) longest;
}

/* The row −1 has the names of the columns. */
static void
write_row (HwPen *pen, const HwTable *table, int row, gboolean is_bold)
{
  const guint n_columns = hw_table_n_columns (table);
  const double height = row < 0 ? 1.5 * ROW_HEIGHT : ROW_HEIGHT;
  double total = 0, right = HW_PAGE_MARGIN;

  for (guint column = 0; column < n_columns; column++)
    total += weigh_column (table, column);
  for (guint column = 0; column < n_columns; column++)
    {
      const double width = HW_PAGE_COLUMN * weigh_column (table, column) / total;
      g_autofree char *text = row < 0 ? g_strdup (hw_table_column_name (table, column))
                                      : hw_table_display (table, (guint) row, column);
      g_autofree char *markup =
          g_markup_printf_escaped ("<span size='%d%%' weight='%s'>%s</span>", row < 0 ? 72 : 80,
                                   is_bold ? "bold" : "normal", text);

      hw_canvas_ink (&pen->canvas, HW_INK_TEXT, 1);
      hw_canvas_lay_out (&pen->canvas, markup, row < 0 ? 0.95 * width : 0, 2);
      right += width;
      hw_canvas_show (&pen->canvas, column > 0 ? right : HW_PAGE_MARGIN, pen->y + height - 2,
                      column > 0, 1);
    }
  pen->y += height;
  hw_canvas_faint (&pen->canvas, 0.3);
  hw_canvas_line (&pen->canvas, HW_PAGE_MARGIN, pen->y, HW_PAGE_MARGIN + HW_PAGE_COLUMN, pen->y);
  hw_canvas_stroke (&pen->canvas, 0.5, 0);
}

static void
write_comparison (HwPen *pen, const Order *order)
{
  g_autoptr (HwTable) table = hw_plans_compare (order->plans);

  hw_pen_make_room (pen, (hw_table_n_rows (table) + 1.5) * ROW_HEIGHT);
  for (int row = -1; row < (int) hw_table_n_rows (table); row++)
    write_row (pen, table, row, row < 0 || hw_plans_row (order->plans, row) == order->plan);
  pen->y += HW_PAGE_EM;
}

static gboolean
draw_day (HwPen *pen, const Order *order, GError **error)
{
  const HwSizeRequest size = { .width = { HW_PAGE_COLUMN, HW_LENGTH_PT },
                               .height = { FIGURE_HEIGHT, HW_LENGTH_PT },
                               .font_size = 7.5 };
  g_autoptr (GPtrArray) figures = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_figure_unref);
  HwSheet sheet = { figures, .transparent = TRUE };

  g_ptr_array_add (figures, hw_plot_plan (order->plans, order->plan, HW_PLAN_SERVERS));
  g_ptr_array_add (figures, hw_plot_plan (order->plans, order->plan, HW_PLAN_HOURS));
  if (!hw_size_resolve (size, HW_FORMAT_PDF, 2, &sheet.size, error))
    return FALSE;
  hw_pen_draw (pen, &sheet, FIGURE_HEIGHT);
  return TRUE;
}

static void
write_assumptions (HwPen *pen, const Order *order)
{
  g_auto (GStrv) assumptions = hw_plan_list_assumptions (order->plans, order->plan);
  GString *text = g_string_new (NULL);

  for (char **item = assumptions; *item != NULL; item++)
    g_string_append_printf (text, "%s•  %s", text->len > 0 ? "\n" : "", *item);
  for (int i = 0; order->doubts != NULL && order->doubts[i] != NULL && i < MOST_DOUBTS; i++)
    {
      g_autofree char *line = hw_text_line (order->doubts[i]),
                      *doubt = hw_text_shorten (line, LONGEST_DOUBT);

      g_string_append_printf (text, "\n•  %s", doubt);
    }
  write_heading (pen, _ ("What this assumes"));
  write_text (pen, "size='90%'", g_string_free (text, FALSE));
}

static gboolean
write_pages (cairo_t *cr, gconstpointer data, GError **error)
{
  const Order *order = data;
  g_autofree char *promise = hw_plan_describe_promise (order->plans);
  HwPen pen;

  hw_pen_init (&pen, cr);
  write_text (&pen, "size='110%'", hw_text_line (order->title));
  write_text (&pen, "size='150%' weight='bold'", hw_plan_headline (order->plans, order->plan));
  write_text (&pen, "",
              g_strdup_printf (_ ("The promise: of all customers or jobs, %s."), promise));
  write_heading (&pen, _ ("What to do"));
  write_text (&pen, "", hw_plan_describe_rule (order->plans, order->plan));
  write_heading (&pen, _ ("What it costs"));
  write_text (&pen, "", hw_plan_describe_saving (order->plans, order->plan));
  write_comparison (&pen, order);
  write_heading (&pen, _ ("The evidence"));
  write_text (&pen, "", hw_plan_describe_evidence (order->plans, order->plan));
  if (order->plan->checked.achieved.estimated)
    write_text (
        &pen, "size='90%'",
        g_strdup (
            _ ("A figure with ± is an estimate. Its range holds the true value 95 times in 100.")));

  const gboolean is_drawn = draw_day (&pen, order, error);

  if (hw_model_has_shifts (&order->plan->model))
    {
      write_heading (&pen, _ ("Shifts"));
      write_text (&pen, "size='90%'", hw_plan_describe_shifts (order->plans, order->plan));
    }
  write_assumptions (&pen, order);
  hw_pen_finish (&pen);
  return is_drawn;
}

GBytes *
hw_plan_report (const HwPlans *plans, const HwPlan *plan, const char *title,
                const char *const *doubts, GError **error)
{
  const Order order = { plans, plan,
                        title[0] != '\0' ? title : _ ("A plan for the number of servers"), doubts };

  return hw_pdf_encode (HW_PAGE_WIDTH, HW_PAGE_HEIGHT, order.title, write_pages, &order, error);
}
