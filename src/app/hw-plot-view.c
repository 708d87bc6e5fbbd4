#include "app/hw-plot-view.h"

#include <math.h>

#include "app/hw-widgets.h"
#include "core/hw-model-edit.h"
#include "plot/hw-readout.h"
#include "plot/hw-render.h"

#define GRAB_PIXELS 9
#define LONG_STRIDE 10

struct _HwPlotView
{
  GtkWidget parent_instance;

  HwDocument *document; /* nullable */
  gboolean bare;
  HwFigure *figure;
  HwFrame frame;
  GskRenderNode *picture; /* of the figure, kept while only the readout moves */

  double pointer_x, pointer_y;
  gboolean reading;
  HwSpot spot;

  gboolean dragging;
  HwMarker held; /* HW_MARKER_NOTE while picking policies */
};

G_DEFINE_FINAL_TYPE (HwPlotView, hw_plot_view, GTK_TYPE_WIDGET)

static void
invalidate (HwPlotView *self)
{
  g_clear_pointer (&self->picture, gsk_render_node_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static HwStyle
current_style (HwPlotView *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  AdwStyleManager *manager = adw_style_manager_get_default ();
  const PangoFontDescription *font =
      pango_context_get_font_description (gtk_widget_get_pango_context (widget));
  const double size = pango_units_to_double (pango_font_description_get_size (font));

  return (HwStyle){
    .family = pango_font_description_get_family (font),
    .em = pango_font_description_get_size_is_absolute (font) ? size : size * 96 / 72,
    .dark = adw_style_manager_get_dark (manager),
    .bold = adw_style_manager_get_high_contrast (manager)
            || gtk_widget_has_css_class (GTK_WIDGET (gtk_widget_get_root (widget)), "presenting"),
    .bare = self->bare,
  };
}

static void
hw_plot_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HwPlotView *self = HW_PLOT_VIEW (widget);
  const HwStyle style = current_style (self);
  const int width = gtk_widget_get_width (widget), height = gtk_widget_get_height (widget);
  const graphene_rect_t bounds = GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height);
  const double margin = self->bare ? 0 : 0.7 * style.em;
  const HwBox box = { margin, 2, width - 1.5 * margin, height - 2 - 0.6 * margin };

  if (self->figure == NULL)
    return;
  if (self->picture == NULL)
    {
      self->picture = gsk_cairo_node_new (&bounds);

      cairo_t *cr = gsk_cairo_node_get_draw_context (self->picture);

      hw_render (cr, self->figure, &self->frame, &style, box);
      cairo_destroy (cr);
    }
  gtk_snapshot_append_node (snapshot, self->picture);

  if (self->reading && hw_scale_contains (&self->frame.x, self->spot.x))
    {
      cairo_t *cr = gtk_snapshot_append_cairo (snapshot, &bounds);

      hw_readout_draw (cr, self->figure, &self->frame, &style, self->spot, box);
      cairo_destroy (cr);
    }
}

static void
hw_plot_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  invalidate (HW_PLOT_VIEW (widget));
}

static void
hw_plot_view_css_changed (GtkWidget *widget, GtkCssStyleChange *change)
{
  GTK_WIDGET_CLASS (hw_plot_view_parent_class)->css_changed (widget, change);
  invalidate (HW_PLOT_VIEW (widget));
}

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
                                    + (marker->kind == HW_MARKER_UPPER ? 0.5 : 0));

      if (marker->kind >= HW_MARKER_TIME && distance < least)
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
  if (self->dragging || !moved)
    return;

  const gboolean on_marker = marker_at (self, x, y) != NULL;
  const gboolean inside = is_inside (self, x, y);
  const char *cursor = inside && self->figure->picks_policies ? "crosshair" : NULL;

  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), on_marker ? "ew-resize" : cursor);
  set_reading (self, inside && !on_marker && !self->bare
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
  HwScenario *scenario = hw_document_edit (self->document);
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  /* A pointer is no more precise than this. */
  g_ascii_formatd (digits, sizeof digits, "%.3g", MIN (time, HW_MAX_TIME));
  scenario->mark = (HwMark){ FALSE, g_ascii_strtod (digits, NULL) };
  hw_document_commit (self->document, scenario, self);
}

static void
pick_policy (HwPlotView *self)
{
  HwModel model = hw_document_get (self->document)->model;

  hw_model_move (&model, HW_PART_UPPER, 0, self->spot.upper);
  hw_model_move (&model, HW_PART_LOWER, 0, self->spot.lower);
  hw_document_set_model (self->document, &model, self);
}

static void
on_drag_update (HwPlotView *self, double dx, double dy, GtkGestureDrag *gesture)
{
  const gboolean upper = self->held.kind == HW_MARKER_UPPER;
  double x, y;

  if (!self->dragging || !gtk_gesture_drag_get_start_point (gesture, &x, &y))
    return;

  const double value = hw_scale_from_pixel (&self->frame.x, x + dx);

  if (self->held.kind == HW_MARKER_NOTE)
    {
      set_reading (self, hw_spot_at (self->figure, &self->frame, x + dx, y + dy, &self->spot));
      if (self->reading)
        pick_policy (self);
    }
  else if (self->held.kind == HW_MARKER_TIME)
    mark_time (self, value);
  else if (self->held.index < hw_model_top (&hw_document_get (self->document)->model))
    hw_document_move (self->document, upper ? HW_PART_UPPER : HW_PART_LOWER, self->held.index,
                      value + (upper ? -0.5 : 0.5), self);
}

static void
on_drag_begin (HwPlotView *self, double x, double y, GtkGestureDrag *gesture)
{
  const HwMarker *marker = marker_at (self, x, y);

  self->dragging = marker != NULL || (is_inside (self, x, y) && self->figure->picks_policies);
  gtk_gesture_set_state (GTK_GESTURE (gesture),
                         self->dragging ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
  if (!self->dragging)
    return;

  self->held =
      marker != NULL ? (HwMarker){ marker->kind, marker->index } : (HwMarker){ HW_MARKER_NOTE };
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
  hw_frame_follow (&self->frame, self->figure);
  invalidate (self);
}

static void
describe (HwPlotView *self, const char *text)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                  -1);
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
    describe (self, spoken);
  return GDK_EVENT_STOP;
}

static gboolean
on_key (HwPlotView *self, guint key, guint code, GdkModifierType modifiers)
{
  const int stride = modifiers & GDK_SHIFT_MASK ? LONG_STRIDE : 1;
  const int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
  const int up = (key == GDK_KEY_Up) - (key == GDK_KEY_Down);

  if (self->figure == NULL)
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
  else if (self->figure->picks_policies)
    pick_policy (self);
  else if (!self->figure->x.whole && self->figure->markers->len > 0)
    mark_time (self, self->spot.x);
  return GDK_EVENT_STOP;
}

static void
hw_plot_view_finalize (GObject *object)
{
  HwPlotView *self = HW_PLOT_VIEW (object);

  g_clear_pointer (&self->figure, hw_figure_unref);
  g_clear_pointer (&self->picture, gsk_render_node_unref);
  G_OBJECT_CLASS (hw_plot_view_parent_class)->finalize (object);
}

static void
hw_plot_view_class_init (HwPlotViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = hw_plot_view_finalize;
  widget_class->snapshot = hw_plot_view_snapshot;
  widget_class->size_allocate = hw_plot_view_size_allocate;
  widget_class->css_changed = hw_plot_view_css_changed;
  gtk_widget_class_set_css_name (widget_class, "plotview");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
hw_plot_view_init (HwPlotView *self)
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
  g_signal_connect_object (adw_style_manager_get_default (), "notify", G_CALLBACK (invalidate),
                           self, G_CONNECT_SWAPPED);

  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), drag);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  gtk_widget_add_controller (GTK_WIDGET (self), focus);
  self->bare = TRUE;
}

void
hw_plot_view_attach (HwPlotView *self, HwDocument *document)
{
  self->document = document;
  self->bare = FALSE;
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
}

static gboolean
has_same_axes (const HwFigure *a, const HwFigure *b)
{
  return g_str_equal (a->title, b->title) && g_strcmp0 (a->x.title, b->x.title) == 0
         && g_strcmp0 (a->y.title, b->y.title) == 0 && a->x.log == b->x.log;
}

void
hw_plot_view_set_figure (HwPlotView *self, HwFigure *figure)
{
  g_autoptr (HwFigure) before = g_steal_pointer (&self->figure);

  self->figure = hw_figure_ref (figure);
  if (before == NULL || !has_same_axes (before, figure))
    {
      self->frame = hw_frame_for (figure);
      self->reading = self->dragging = FALSE;
      hw_set_accessible_name (self, figure->title);
    }
  else if (!self->dragging)
    hw_frame_follow (&self->frame, figure);

  if (before == NULL || g_strcmp0 (before->summary, figure->summary) != 0)
    describe (self, figure->summary);
  invalidate (self);
}

const HwFigure *
hw_plot_view_get_figure (HwPlotView *self)
{
  return self->figure;
}

const HwFrame *
hw_plot_view_get_frame (HwPlotView *self)
{
  return &self->frame;
}
