#include "app/widgets/hw-formula-view.h"

#include "app/widgets/hw-widgets.h"
#include "draw/hw-canvas.h"
#include "draw/hw-math.h"

/* In em. */
#define ACROSS 2.5
#define DOWN 0.6
#define LEAST_WIDTH 12

struct _HwFormulaView
{
  GtkWidget parent_instance;

  GPtrArray *equations; /* of GStrv */
  HwMemo *layouts;
};

G_DEFINE_FINAL_TYPE (HwFormulaView, hw_formula_view, GTK_TYPE_WIDGET)

/* Returns the height. */
static double
set (HwFormulaView *self, cairo_t *cr, double width, gboolean draws)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const HwStyle style = { pango_font_description_get_family (pango_context_get_font_description (
                              gtk_widget_get_pango_context (widget))),
                          hw_font_pixels (widget),
                          adw_style_manager_get_dark (adw_style_manager_get_default ()),
                          .layouts = self->layouts };
  g_auto (HwCanvas) canvas;
  double top = 0;

  hw_canvas_init (&canvas, cr, &style);
  hw_canvas_ink (&canvas, HW_INK_TEXT, 1);
  for (guint first = 0, end; first < self->equations->len; first = end)
    {
      HwBox row = { 0 };

      for (end = first; end < self->equations->len; end++)
        {
          const HwBox size =
              hw_math_show (&canvas, self->equations->pdata[end], (HwBox){ .width = width }, FALSE);

          if (end > first && row.width + size.width > width)
            break;
          row.width += size.width + ACROSS * style.em;
          row.y = MAX (row.y, size.y);
          row.height = MAX (row.height, size.height - size.y);
        }
      for (guint i = first; i < end && draws; i++)
        {
          const double above =
              hw_math_show (&canvas, self->equations->pdata[i], (HwBox){ .width = width }, FALSE).y;

          row.x += hw_math_show (&canvas, self->equations->pdata[i],
                                 (HwBox){ row.x, top + row.y - above, width }, TRUE)
                       .width
                   + ACROSS * style.em;
        }
      top += row.y + row.height + DOWN * style.em;
    }
  return top;
}

static void
hw_formula_view_measure (GtkWidget *widget, GtkOrientation orientation, int width, int *least,
                         int *natural, int *least_baseline, int *natural_baseline)
{
  cairo_t *cr = hw_cairo_new_for_measuring ();

  *least = *natural =
      (int) (orientation == GTK_ORIENTATION_HORIZONTAL
                 ? LEAST_WIDTH * hw_font_pixels (widget)
                 : set (HW_FORMULA_VIEW (widget), cr, width > 0 ? width : G_MAXINT, FALSE));
  cairo_destroy (cr);
}

static GtkSizeRequestMode
hw_formula_view_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
hw_formula_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  cairo_t *cr = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, -4, (float) gtk_widget_get_width (widget),
                                     (float) gtk_widget_get_height (widget) + 4));

  set (HW_FORMULA_VIEW (widget), cr, gtk_widget_get_width (widget), TRUE);
  cairo_destroy (cr);
  hw_memo_sweep (HW_FORMULA_VIEW (widget)->layouts);
}

static void
hw_formula_view_finalize (GObject *object)
{
  g_ptr_array_unref (HW_FORMULA_VIEW (object)->equations);
  hw_memo_free (HW_FORMULA_VIEW (object)->layouts);
  G_OBJECT_CLASS (hw_formula_view_parent_class)->finalize (object);
}

static void
hw_formula_view_class_init (HwFormulaViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = hw_formula_view_finalize;
  widget_class->measure = hw_formula_view_measure;
  widget_class->get_request_mode = hw_formula_view_get_request_mode;
  widget_class->snapshot = hw_formula_view_snapshot;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
hw_formula_view_init (HwFormulaView *self)
{
  self->equations = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  self->layouts = hw_memo_new ();
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
}

void
hw_formula_view_show (HwFormulaView *self, const HwFormula *formula)
{
  g_autofree char *text = hw_formula_to_text (formula);

  g_ptr_array_set_size (self->equations, 0);
  for (guint i = 0; i < formula->equations->len; i++)
    g_ptr_array_add (self->equations,
                     g_strdupv (((const HwEquation *) formula->equations->pdata[i])->parts));
  hw_set_accessible_name (self, text);
  gtk_widget_queue_resize (GTK_WIDGET (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}
