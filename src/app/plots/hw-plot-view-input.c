/* The readout, the handles and the choice of a policy, by pointer and by keyboard. */
#include <math.h>

#include "app/plots/hw-handles.h"
#include "app/plots/hw-plot-view-private.h"
#include "app/widgets/hw-widgets.h"

#define GRAB_PIXELS 9
#define LEAST_DRAG 3 /* pixels */
#define FACTOR_STEP 0.1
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

static const char *
cursor_for (const HwFigure *figure)
{
  if (hw_figure_picks_cells (figure))
    return "crosshair";
  return figure->surface == HW_HANDLE_FACTOR ? "ns-resize"
         : figure->surface != HW_HANDLE_NONE ? "pointer"
                                             : NULL;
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
  const char *cursor = hw_plot_view_pick (self, x, y, &(HwCell){ 0 }) ? "pointer"
                       : inside                                       ? cursor_for (self->figure)
                                                                      : NULL;

  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), on_marker ? "ew-resize" : cursor);
  set_reading (self, inside && !on_marker && self->document != NULL
                         && hw_spot_at (self->figure, &self->frame, x, y, &self->spot));
}

static void
on_leave (HwPlotView *self)
{
  set_reading (self, FALSE);
}

static HwGrip
grip_at (HwPlotView *self, int handle, int index, double x, double y)
{
  const HwScale *scale = &self->frame.x;

  return (HwGrip){ (HwHandle) handle, index, hw_scale_from_pixel (scale, x),
                   hw_scale_from_pixel (&self->frame.y, y),
                   (scale->to - scale->from) / (scale->end - scale->start) };
}

static void
pick_policy (HwPlotView *self)
{
  hw_handle_pick_policy (self->document, self->figure->cell_group, self->spot.cell, self);
}

static void
on_drag_update (HwPlotView *self, double dx, double dy, GtkGestureDrag *gesture)
{
  const gboolean is_factor = self->held.handle == HW_HANDLE_FACTOR;
  double x, y;

  if (!self->dragging || !gtk_gesture_drag_get_start_point (gesture, &x, &y))
    return;

  /* The first half of a double click changes nothing. */
  self->has_moved |=
      hypot (dx, dy) >= LEAST_DRAG || (!is_factor && self->held.handle != HW_HANDLE_STEP);
  if (self->held.handle == HW_HANDLE_NONE)
    {
      set_reading (self, hw_spot_at (self->figure, &self->frame, x + dx, y + dy, &self->spot));
      if (self->reading)
        pick_policy (self);
    }
  else if (self->has_moved)
    hw_handle_move (
        self->document,
        grip_at (self, self->held.handle, self->held.index, is_factor ? x : x + dx, y + dy), self);
}

/* Whether a drag anywhere in it changes something, where it would otherwise pan. */
static gboolean
is_all_handle (const HwFigure *figure)
{
  return hw_figure_picks_cells (figure) || figure->surface == HW_HANDLE_FACTOR
         || figure->surface == HW_HANDLE_MOMENT;
}

/* The pixel row of the current setting's curve where the readout is; NaN if it is on none. */
static double
find_ring (HwPlotView *self)
{
  const GPtrArray *all = self->figure->series;
  const HwSeries *line = NULL;
  double unused;

  for (guint i = 0; i < all->len && line == NULL; i++)
    if (((const HwSeries *) all->pdata[i])->shape == HW_SHAPE_RING)
      {
        const HwSample *ring = hw_series_sample (all->pdata[i], 0);

        line =
            hw_line_near (self->figure, &self->frame, hw_scale_to_pixel (&self->frame.x, ring->x),
                          hw_scale_to_pixel (&self->frame.y, ring->y), &unused);
      }
  for (guint i = 0; line != NULL && i < line->samples->len; i++)
    if (hw_series_sample (line, i)->x == self->spot.x)
      return hw_scale_to_pixel (&self->frame.y, hw_series_sample (line, i)->y);
  return NAN;
}

/* With a @y of NaN, on the first curve that has a point there. */
static void
pick_point (HwPlotView *self, double x, double y)
{
  double value;
  const HwSeries *line = hw_line_near (self->figure, &self->frame, x, y, &value);

  if (line != NULL)
    hw_handle_pick_point (self->document, self->figure->surface_names, line, value);
}

static void
on_click (HwPlotView *self, int n_presses, double x, double y)
{
  HwCell cell;

  if (hw_plot_view_pick (self, x, y, &cell))
    {
      gtk_widget_grab_focus (GTK_WIDGET (self));
      hw_handle_pick_balance (self->document, cell);
      return;
    }
  if (self->document == NULL || !is_inside (self, x, y) || self->panning)
    return;

  const HwMarker *marker = marker_at (self, x, y);

  gtk_widget_grab_focus (GTK_WIDGET (self));
  if (self->figure->surface == HW_HANDLE_SWEEP)
    pick_point (self, x, y);
  else if ((self->figure->surface == HW_HANDLE_FOUND || self->figure->surface == HW_HANDLE_PROMISE)
           && marker == NULL)
    hw_handle_move (self->document, grip_at (self, self->figure->surface, 0, x, y), NULL);
  else if (self->figure->surface == HW_HANDLE_FACTOR && n_presses == 2)
    hw_handle_split_traffic (self->document,
                             marker != NULL ? grip_at (self, marker->handle, marker->index, x, y)
                                            : grip_at (self, HW_HANDLE_FACTOR, 0, x, y));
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
      !pans && (marker != NULL || (is_inside (self, x, y) && is_all_handle (self->figure)));
  self->has_moved = FALSE;
  if (!self->dragging)
    return;
  gtk_gesture_set_state (GTK_GESTURE (gesture), GTK_EVENT_SEQUENCE_CLAIMED);

  self->held = marker != NULL ? (HwMarker){ .handle = marker->handle, .index = marker->index }
                              : (HwMarker){ .handle = self->figure->surface };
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
  if (self->figure->pick != NULL && self->document != NULL && (right != 0 || up != 0))
    {
      hw_handle_step_balance (self->document, right, up);
      return GDK_EVENT_STOP;
    }
  if (right != 0 || (up != 0 && self->figure->heat != NULL))
    return move_readout (self, stride * right, stride * up);
  if (!self->reading)
    return GDK_EVENT_PROPAGATE;

  const int surface = self->figure->surface;
  HwGrip grip = grip_at (self, surface, 0, hw_scale_to_pixel (&self->frame.x, self->spot.x), 0);

  grip.x = self->spot.x;
  if (key == GDK_KEY_Escape)
    set_reading (self, FALSE);
  else if (up != 0 && surface == HW_HANDLE_FACTOR)
    {
      grip.y =
          hw_traffic_piece_at (&hw_document_get (self->document)->traffic, MAX (0, grip.x)).factor
          + stride * up * FACTOR_STEP;
      hw_handle_move (self->document, grip, NULL);
    }
  else if ((key != GDK_KEY_Return && key != GDK_KEY_KP_Enter && key != GDK_KEY_space)
           || self->document == NULL)
    return GDK_EVENT_PROPAGATE;
  else if (hw_figure_picks_cells (self->figure))
    pick_policy (self);
  else if (surface == HW_HANDLE_SWEEP)
    pick_point (self, hw_scale_to_pixel (&self->frame.x, self->spot.x), find_ring (self));
  else if (surface == HW_HANDLE_FACTOR)
    hw_handle_split_traffic (self->document, grip);
  else if (surface != HW_HANDLE_NONE || (!self->figure->x.whole && self->figure->markers->len > 0))
    {
      grip.handle = surface != HW_HANDLE_NONE ? grip.handle : HW_HANDLE_TIME;
      hw_handle_move (self->document, grip, NULL);
    }
  return GDK_EVENT_STOP;
}

void
hw_plot_view_input_init (HwPlotView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());
  GtkGesture *click = gtk_gesture_click_new ();
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkEventController *focus = gtk_event_controller_focus_new ();

  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (click, "released", G_CALLBACK (on_click), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (on_leave), self);

  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), drag);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
  gtk_gesture_group (click, GTK_GESTURE (drag));
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  gtk_widget_add_controller (GTK_WIDGET (self), focus);
}
