/* The readout, the markers and the choice of a policy, by pointer and by keyboard. */
#include <math.h>

#include "app/plots/hw-plot-view-private.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-model-edit.h"
#include "plot/hw-plot.h"

#define GRAB_PIXELS 9
#define LONG_STRIDE 10

static void
set_reading (HwPlotView *self, gboolean reading)
{
  if (reading || self->reading)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  self->reading = reading;
}

static gboolean
is_inside (HwPlotView *self, double x, double y)
{
  const HwBox box = hw_frame_box (&self->frame);

  return self->figure != NULL && x >= box.x && x <= box.x + box.width && y >= box.y
         && y <= box.y + box.height;
}

/* Where u and l coincide, the side of the line decides. */
static const HwMarker *
marker_at (HwPlotView *self, double x, double y)
{
  const HwMarker *nearest = NULL;
  double least = GRAB_PIXELS;

  if (self->figure == NULL || self->document == NULL || y > self->frame.y.start
      || y < self->frame.y.end - 3 * GRAB_PIXELS)
    return NULL;

  for (guint i = 0; i < self->figure->markers->len; i++)
    {
      const HwMarker *marker = &g_array_index (self->figure->markers, HwMarker, i);
      const double distance = fabs (hw_scale_to_pixel (&self->frame.x, marker->x) - x
                                    + (marker->handle == HW_HANDLE_UPPER ? 0.5 : 0));

      if (marker->handle != HW_HANDLE_NONE && distance < least)
        {
          least = distance;
          nearest = marker;
        }
    }
  return nearest;
}

static void
on_motion (HwPlotView *self, double x, double y)
{
  /* GTK repeats the last position after a layout, which must not undo the arrow keys. */
  const gboolean moved = x != self->pointer_x || y != self->pointer_y;

  self->pointer_x = x;
  self->pointer_y = y;
  if (self->dragging || self->panning || !moved)
    return;

  const gboolean on_marker = marker_at (self, x, y) != NULL;
  const gboolean inside = is_inside (self, x, y);
  const char *cursor = inside && hw_figure_picks_cells (self->figure) ? "crosshair" : NULL;

  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), on_marker ? "ew-resize" : cursor);
  set_reading (self, inside && !on_marker && self->document != NULL
                         && hw_spot_at (self->figure, &self->frame, x, y, &self->spot));
}

static void
on_leave (HwPlotView *self)
{
  set_reading (self, FALSE);
}

static void
mark_time (HwPlotView *self, double time)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  /* A pointer is no more precise than this. */
  g_ascii_formatd (digits, sizeof digits, "%.3g", MIN (time, HW_MAX_TIME));
  hw_document_set_mark (self->document, (HwMark){ FALSE, g_ascii_strtod (digits, NULL) }, self);
}

static void
pick_policy (HwPlotView *self)
{
  HwModel model = hw_document_get (self->document)->model;

  const int pair = self->figure->cell_group;

  if (pair >= hw_model_top (&model))
    return;
  if (model.is_fixed)
    hw_model_move (&model, HW_PART_FIXED, 0, -1);
  hw_model_move (&model, HW_PART_UPPER, pair, self->spot.cell.column);
  hw_model_move (&model, HW_PART_LOWER, pair, self->spot.cell.row);
  hw_document_set_model (self->document, &model, self);
}

static void
on_drag_update (HwPlotView *self, double dx, double dy, GtkGestureDrag *gesture)
{
  const gboolean upper = self->held.handle == HW_HANDLE_UPPER;
  double x, y;

  if (!self->dragging || !gtk_gesture_drag_get_start_point (gesture, &x, &y))
    return;

  const double value = hw_scale_from_pixel (&self->frame.x, x + dx);

  if (self->held.handle == HW_HANDLE_NONE)
    {
      set_reading (self, hw_spot_at (self->figure, &self->frame, x + dx, y + dy, &self->spot));
      if (self->reading)
        pick_policy (self);
    }
  else if (self->held.handle == HW_HANDLE_TIME)
    mark_time (self, value);
  else if (self->held.index < hw_model_top (&hw_document_get (self->document)->model))
    hw_document_move (self->document, upper ? HW_PART_UPPER : HW_PART_LOWER, self->held.index,
                      value + (upper ? -0.5 : 0.5), self);
}

static void
on_drag_begin (HwPlotView *self, double x, double y, GtkGestureDrag *gesture)
{
  const HwMarker *marker = marker_at (self, x, y);

  const gboolean pans =
      (gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture))
       & GDK_CONTROL_MASK)
      != 0;

  self->dragging =
      !pans && (marker != NULL || (is_inside (self, x, y) && hw_figure_picks_cells (self->figure)));
  gtk_gesture_set_state (GTK_GESTURE (gesture),
                         self->dragging ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
  if (!self->dragging)
    return;

  self->held = marker != NULL ? (HwMarker){ .handle = marker->handle, .index = marker->index }
                              : (HwMarker){ 0 };
  gtk_widget_grab_focus (GTK_WIDGET (self));
  if (marker == NULL)
    on_drag_update (self, 0, 0, gesture);
}

static void
on_drag_end (HwPlotView *self)
{
  if (!self->dragging)
    return;

  self->dragging = FALSE;
  hw_plot_view_follow (self);
}

static gboolean
move_readout (HwPlotView *self, int right, int up)
{
  const HwBox box = hw_frame_box (&self->frame);
  g_autofree char *spoken = NULL;

  if (!self->reading
      && !hw_spot_start (self->figure, &self->frame, box.x + box.width / 3, &self->spot))
    return GDK_EVENT_PROPAGATE;

  hw_spot_move (self->figure, &self->frame, right, up, &self->spot);

  g_autofree char *markup = hw_readout_text (self->figure, self->spot);

  set_reading (self, TRUE);
  if (pango_parse_markup (markup, -1, 0, NULL, &spoken, NULL, NULL))
    hw_set_accessible_description (self, spoken);
  return GDK_EVENT_STOP;
}

static gboolean
on_key (HwPlotView *self, guint key, guint code, GdkModifierType modifiers)
{
  const int stride = modifiers & GDK_SHIFT_MASK ? LONG_STRIDE : 1;
  const int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
  const int up = (key == GDK_KEY_Up) - (key == GDK_KEY_Down);

  if (self->figure == NULL || (modifiers & GDK_CONTROL_MASK))
    return GDK_EVENT_PROPAGATE;
  if (right != 0 || (up != 0 && self->figure->heat != NULL))
    return move_readout (self, stride * right, stride * up);
  if (!self->reading)
    return GDK_EVENT_PROPAGATE;

  if (key == GDK_KEY_Escape)
    set_reading (self, FALSE);
  else if ((key != GDK_KEY_Return && key != GDK_KEY_KP_Enter && key != GDK_KEY_space)
           || self->document == NULL)
    return GDK_EVENT_PROPAGATE;
  else if (hw_figure_picks_cells (self->figure))
    pick_policy (self);
  else if (!self->figure->x.whole && self->figure->markers->len > 0)
    mark_time (self, self->spot.x);
  return GDK_EVENT_STOP;
}

void
hw_plot_view_input_init (HwPlotView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkEventController *focus = gtk_event_controller_focus_new ();

  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (on_leave), self);

  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), drag);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  gtk_widget_add_controller (GTK_WIDGET (self), focus);
}
