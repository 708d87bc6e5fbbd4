#include "app/plots/hw-axes-popover.h"

#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "scenario/hw-field.h"

struct _HwAxesPopover
{
  GtkPopover parent_instance;

  HwNumberEntry *x_from, *x_to, *y_from, *y_to;
  GtkWidget *lock, *reset;

  HwPlotView *view;
};

G_DEFINE_FINAL_TYPE (HwAxesPopover, hw_axes_popover, GTK_TYPE_POPOVER)

static void
show_end (HwNumberEntry *entry, double value, gboolean chosen, gboolean possible)
{
  hw_number_entry_set_value (entry, value, 7);
  hw_set_css_class (entry, "held", chosen);
  gtk_widget_set_sensitive (GTK_WIDGET (entry), possible);
}

void
hw_axes_popover_refresh (HwAxesPopover *self)
{
  const HwFrame *frame = hw_plot_view_get_frame (self->view);
  const gboolean possible = hw_plot_view_can_zoom (self->view);
  HwSpan x, y;

  hw_plot_view_get_ranges (self->view, &x, &y);
  show_end (self->x_from, frame->x.from, x.has_from, possible);
  show_end (self->x_to, frame->x.to, x.has_to, possible);
  show_end (self->y_from, frame->y.from, y.has_from, possible);
  show_end (self->y_to, frame->y.to, y.has_to, possible);
  gtk_widget_set_sensitive (self->lock,
                            possible && !(x.has_from && x.has_to && y.has_from && y.has_to));
  gtk_widget_set_sensitive (self->reset, hw_span_is_set (x) || hw_span_is_set (y));
}

static void
on_typed (HwAxesPopover *self, double value, const HwNumberEntry *entry)
{
  g_autoptr (GError) error = NULL;
  HwSpan x, y, *span = entry == self->x_from || entry == self->x_to ? &x : &y;

  hw_plot_view_get_ranges (self->view, &x, &y);

  /* An end that is typed past the other one sets that free, so that they can be typed in any order.
   */
  if (entry == self->x_from || entry == self->y_from)
    *span = (HwSpan){ value, span->to, TRUE, span->has_to && span->to > value };
  else
    *span = (HwSpan){ span->from, value, span->has_from && span->from < value, TRUE };

  if (hw_span_check (*span, &error))
    hw_plot_view_choose_ranges (self->view, x, y);
  else
    hw_toast (GTK_WIDGET (self->view), "%s", error->message);
  hw_axes_popover_refresh (self);
}

static void
on_lock (HwAxesPopover *self)
{
  gtk_popover_popdown (GTK_POPOVER (self));
  hw_plot_view_lock (self->view);
}

static void
on_reset (HwAxesPopover *self)
{
  gtk_popover_popdown (GTK_POPOVER (self));
  hw_plot_view_choose_ranges (self->view, (HwSpan){ 0 }, (HwSpan){ 0 });
}

static void
hw_axes_popover_class_init (HwAxesPopoverClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("plots/hw-axes-popover.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwAxesPopover, x_from);
  gtk_widget_class_bind_template_child (widget_class, HwAxesPopover, x_to);
  gtk_widget_class_bind_template_child (widget_class, HwAxesPopover, y_from);
  gtk_widget_class_bind_template_child (widget_class, HwAxesPopover, y_to);
  gtk_widget_class_bind_template_child (widget_class, HwAxesPopover, lock);
  gtk_widget_class_bind_template_child (widget_class, HwAxesPopover, reset);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_lock);
  gtk_widget_class_bind_template_callback (widget_class, on_reset);
}

static void
hw_axes_popover_init (HwAxesPopover *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));

  HwNumberEntry *const entries[] = { self->x_from, self->x_to, self->y_from, self->y_to };

  for (gsize i = 0; i < G_N_ELEMENTS (entries); i++)
    hw_number_entry_set_range (entries[i], hw_field_find (hw_plot_fields, "x-range", NULL)->range);
}

GtkWidget *
hw_axes_popover_new (HwPlotView *view)
{
  HwAxesPopover *self = g_object_new (HW_TYPE_AXES_POPOVER, NULL);

  self->view = view;
  return GTK_WIDGET (self);
}
