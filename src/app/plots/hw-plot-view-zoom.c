/* Zooming and panning. Where y is a function of x, they move only x, and y goes on following the
 * data; until the user moves y too. */

#include <math.h>

#include "app/plots/hw-plot-view-private.h"

#define ZOOM_STEP 1.25
#define PAN_STEP 0.15 /* of the frame */
#define LEAST_PAN 4   /* pixels; less is a click */

typedef enum
{
  AXES_X = 1 << 0,
  AXES_Y = 1 << 1,
} Axes;

gboolean
hw_plot_view_can_zoom (HwPlotView *self)
{
  const HwFigure *figure = self->figure;

  /* An exact axis without limits moves by itself, as the time of a simulation does. */
  return self->document != NULL && figure != NULL && figure->notice == NULL && figure->paint == NULL
         && !(figure->x.exact && figure->x.most == 0);
}

void
hw_plot_view_set_ranges (HwPlotView *self, HwSpan x_range, HwSpan y_range)
{
  if (hw_span_equal (x_range, self->x_range) && hw_span_equal (y_range, self->y_range))
    return;

  self->x_range = x_range;
  self->y_range = y_range;
  hw_plot_view_follow (self);
}

void
hw_plot_view_get_ranges (HwPlotView *self, HwSpan *x_range, HwSpan *y_range)
{
  *x_range = self->x_range;
  *y_range = self->y_range;
}

void
hw_plot_view_choose_ranges (HwPlotView *self, HwSpan x_range, HwSpan y_range)
{
  if (!hw_span_check (x_range, NULL) || !hw_span_check (y_range, NULL))
    return;

  self->reading = FALSE;
  hw_plot_view_set_ranges (self, x_range, y_range);
  g_signal_emit_by_name (self, "ranges-chosen");
}

void
hw_plot_view_lock (HwPlotView *self)
{
  if (hw_plot_view_can_zoom (self))
    hw_plot_view_choose_ranges (self, hw_scale_move (&self->frame.x, &self->figure->x, 0, 1, 0),
                                hw_scale_move (&self->frame.y, &self->figure->y, 0, 1, 0));
}

static Axes
usual_axes (HwPlotView *self)
{
  return self->figure->zooms_both_ways ? AXES_X | AXES_Y : AXES_X;
}

/* Magnifies @frame around a pixel, and shifts it by @dx and @dy. */
static void
move (HwPlotView *self, const HwFrame *frame, Axes axes, double x, double y, double factor,
      double dx, double dy)
{
  hw_plot_view_choose_ranges (
      self,
      axes & AXES_X ? hw_scale_move (&frame->x, &self->figure->x, x, factor, dx) : self->x_range,
      axes & AXES_Y ? hw_scale_move (&frame->y, &self->figure->y, y, factor, dy) : self->y_range);
}

/* Over an axis's labels, or with Shift for y, just that axis. */
static gboolean
on_scroll (HwPlotView *self, double dx, double dy, GtkEventController *controller)
{
  const GdkModifierType modifiers = gtk_event_controller_get_current_event_state (controller);
  const double notches =
      gtk_event_controller_scroll_get_unit (GTK_EVENT_CONTROLLER_SCROLL (controller))
              == GDK_SCROLL_UNIT_WHEEL
          ? dx + dy
          : (dx + dy) / 25;

  if (!(modifiers & GDK_CONTROL_MASK) || !hw_plot_view_can_zoom (self))
    return GDK_EVENT_PROPAGATE;

  Axes axes = self->pointer_y > self->frame.y.start ? AXES_X : usual_axes (self);

  if ((modifiers & GDK_SHIFT_MASK) || self->pointer_x < self->frame.x.start)
    axes = AXES_Y;
  move (self, &self->frame, axes, self->pointer_x, self->pointer_y,
        pow (ZOOM_STEP, -CLAMP (notches, -5, 5)), 0, 0);
  return GDK_EVENT_STOP;
}

static void
on_begin (HwPlotView *self)
{
  self->frame_at_start = self->frame;
}

static void
on_pinch (HwPlotView *self, double factor, GtkGesture *gesture)
{
  double x = self->pointer_x, y = self->pointer_y;

  if (gtk_gesture_is_active (gesture))
    gtk_gesture_get_bounding_box_center (gesture, &x, &y);
  if (hw_plot_view_can_zoom (self) && factor > 0)
    move (self, &self->frame_at_start, usual_axes (self), x, y, factor, 0, 0);
}

static void
on_pan (HwPlotView *self, double dx, double dy, GtkGesture *gesture)
{
  if (self->dragging || !hw_plot_view_can_zoom (self)
      || (!self->panning && hypot (dx, dy) < LEAST_PAN))
    return;

  if (!self->panning)
    {
      gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
      gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "grabbing");
      gtk_widget_grab_focus (GTK_WIDGET (self));
    }
  self->panning = TRUE;
  move (self, &self->frame_at_start,
        usual_axes (self) | (hw_span_is_set (self->y_range) ? AXES_Y : 0), 0, 0, 1, dx, dy);
}

static void
on_pan_end (HwPlotView *self)
{
  self->panning = FALSE;
  gtk_widget_set_cursor (GTK_WIDGET (self), NULL);
}

/* Around the readout if there is one; else around the middle, or a 0 that is in view. */
static void
zoom_by_key (HwPlotView *self, Axes axes, double factor)
{
  const HwFrame *frame = &self->frame;
  const gboolean both_ways = self->figure->zooms_both_ways;
  double x =
      frame->x.from <= 0 && factor < 1 ? frame->x.start : (frame->x.start + frame->x.end) / 2;
  double y = frame->y.from <= 0 ? frame->y.start : (frame->y.start + frame->y.end) / 2;

  if (self->reading)
    x = hw_scale_to_pixel (&frame->x, self->spot.x);
  if (self->reading && both_ways)
    y = hw_scale_to_pixel (&frame->y, self->spot.y);
  move (self, frame, axes, x, y, factor, 0, 0);
}

static gboolean
on_key (HwPlotView *self, guint key, guint code, GdkModifierType modifiers)
{
  const gboolean control = (modifiers & GDK_CONTROL_MASK) != 0;
  const HwBox box = hw_frame_box (&self->frame);
  const int right = control * ((key == GDK_KEY_Right) - (key == GDK_KEY_Left));
  const int up = control * ((key == GDK_KEY_Up) - (key == GDK_KEY_Down));
  const int closer = (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
                     - (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract);
  const int taller = (key == GDK_KEY_Page_Up) - (key == GDK_KEY_Page_Down);

  if (self->document != NULL && (key == GDK_KEY_0 || key == GDK_KEY_KP_0))
    hw_plot_view_choose_ranges (self, (HwSpan){ 0 }, (HwSpan){ 0 });
  else if (!hw_plot_view_can_zoom (self) || (right == 0 && up == 0 && closer == 0 && taller == 0))
    return GDK_EVENT_PROPAGATE;
  else if (closer != 0 || taller != 0)
    zoom_by_key (self, closer != 0 ? usual_axes (self) : AXES_Y, pow (ZOOM_STEP, closer + taller));
  else
    move (self, &self->frame, right != 0 ? AXES_X : AXES_Y, 0, 0, 1, -right * PAN_STEP * box.width,
          up * PAN_STEP * box.height);
  return GDK_EVENT_STOP;
}

void
hw_plot_view_zoom_init (HwPlotView *self)
{
  GtkEventController *scroll =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  GtkEventController *pinch = GTK_EVENT_CONTROLLER (gtk_gesture_zoom_new ());
  GtkEventController *pan = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());
  GtkEventController *keys = gtk_event_controller_key_new ();

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (pan), 0);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (on_begin), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (on_pinch), self);
  g_signal_connect_swapped (pan, "drag-begin", G_CALLBACK (on_begin), self);
  g_signal_connect_swapped (pan, "drag-update", G_CALLBACK (on_pan), self);
  g_signal_connect_swapped (pan, "drag-end", G_CALLBACK (on_pan_end), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  gtk_widget_add_controller (GTK_WIDGET (self), scroll);
  gtk_widget_add_controller (GTK_WIDGET (self), pinch);
  gtk_widget_add_controller (GTK_WIDGET (self), pan);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
}
