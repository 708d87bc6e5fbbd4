#include "app/plots/hw-plot-view-private.h"
#include "app/widgets/hw-widgets.h"
#include "draw/hw-panels.h"
#include "draw/hw-render.h"

G_DEFINE_FINAL_TYPE (HwPlotView, hw_plot_view, GTK_TYPE_WIDGET)

void
hw_plot_view_invalidate (HwPlotView *self)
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

  return (HwStyle){
    .family = pango_font_description_get_family (font),
    .em = hw_font_pixels (widget),
    .dark = adw_style_manager_get_dark (manager),
    .bold = adw_style_manager_get_high_contrast (manager)
            || gtk_widget_has_css_class (GTK_WIDGET (gtk_widget_get_root (widget)), "presenting"),
    .bare = self->document == NULL,
    .screen_scale = gtk_widget_get_scale_factor (widget),
    .layouts = self->layouts,
  };
}

/* Only the first panel takes input. The others have its horizontal range. */
static void
render (HwPlotView *self, cairo_t *cr, const HwStyle *style, HwBox box)
{
  HwPanels panels = { .columns = 1, .are_joined = TRUE };

  for (const HwFigure *figure = self->figure; figure != NULL; figure = figure->below)
    {
      panels.figures[panels.count] = figure;
      panels.frames[panels.count++] =
          (HwFrame){ self->frame.x,
                     figure == self->figure ? self->frame.y : hw_frame_for (figure).y };
    }
  hw_panels_render (cr, &panels, style, box);
  self->frame = panels.frames[0];
}

static HwBox
box_of (HwPlotView *self, const HwStyle *style)
{
  const double margin = style->bare ? 0 : 0.7 * style->em;

  return (HwBox){ margin, 2, gtk_widget_get_width (GTK_WIDGET (self)) - 1.5 * margin,
                  gtk_widget_get_height (GTK_WIDGET (self)) - 2 - 0.6 * margin };
}

gboolean
hw_plot_view_pick (HwPlotView *self, double x, double y, HwCell *cell)
{
  const HwStyle style = current_style (self);

  return self->figure != NULL && self->figure->pick != NULL && self->document != NULL
         && hw_render_pick (self->figure, &style, box_of (self, &style), x, y, cell);
}

static void
hw_plot_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HwPlotView *self = HW_PLOT_VIEW (widget);
  const HwStyle style = current_style (self);
  const int width = gtk_widget_get_width (widget), height = gtk_widget_get_height (widget);
  const graphene_rect_t bounds = GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height);
  const HwBox box = box_of (self, &style);

  if (self->figure == NULL)
    return;
  if (self->picture == NULL)
    {
      self->picture = gsk_cairo_node_new (&bounds);

      cairo_t *cr = gsk_cairo_node_get_draw_context (self->picture);

      render (self, cr, &style, box);
      cairo_destroy (cr);
      hw_memo_sweep (self->layouts);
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
  hw_plot_view_invalidate (HW_PLOT_VIEW (widget));
  g_signal_emit_by_name (widget, "resized");
}

static void
hw_plot_view_css_changed (GtkWidget *widget, GtkCssStyleChange *change)
{
  GTK_WIDGET_CLASS (hw_plot_view_parent_class)->css_changed (widget, change);
  hw_plot_view_invalidate (HW_PLOT_VIEW (widget));
}

static void
hw_plot_view_finalize (GObject *object)
{
  HwPlotView *self = HW_PLOT_VIEW (object);

  g_clear_pointer (&self->figure, hw_figure_unref);
  g_clear_pointer (&self->picture, gsk_render_node_unref);
  hw_memo_free (self->layouts);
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
  g_signal_new ("resized", HW_TYPE_PLOT_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("ranges-chosen", HW_TYPE_PLOT_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  gtk_widget_class_set_css_name (widget_class, "plotview");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
hw_plot_view_init (HwPlotView *self)
{
  self->layouts = hw_memo_new ();
  hw_plot_view_zoom_init (self);
  hw_plot_view_input_init (self);
  g_signal_connect_object (adw_style_manager_get_default (), "notify",
                           G_CALLBACK (hw_plot_view_invalidate), self, G_CONNECT_SWAPPED);
}

void
hw_plot_view_attach (HwPlotView *self, HwDocument *document)
{
  self->document = document;
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
}

/* Axes that have just been set free start afresh. */
static gboolean
has_same_axes (const HwFigure *a, const HwFigure *b)
{
  return g_str_equal (a->title, b->title) && g_strcmp0 (a->x.title, b->x.title) == 0
         && g_strcmp0 (a->y.title, b->y.title) == 0 && a->x.log == b->x.log
         && hw_span_is_set (a->x.fixed) <= hw_span_is_set (b->x.fixed)
         && hw_span_is_set (a->y.fixed) <= hw_span_is_set (b->y.fixed);
}

void
hw_plot_view_follow (HwPlotView *self)
{
  if (self->figure != NULL)
    hw_frame_follow (&self->frame, self->figure, self->x_range, self->y_range);
  hw_plot_view_invalidate (self);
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
  if (!self->dragging)
    hw_plot_view_follow (self);

  if (before == NULL || g_strcmp0 (before->summary, figure->summary) != 0)
    hw_set_accessible_description (self, figure->summary);
  hw_plot_view_invalidate (self);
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
