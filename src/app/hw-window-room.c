/* The window in a room: presentation mode with its clicker, and the sliders below the plots, which
 * a narrow window has too. */

#include "app/hw-window-private.h"
#include "app/pages/hw-simulate-page.h"
#include "app/sidebar/hw-slider.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-markup.h"
#include "model/hw-model-text.h"

#define LARGE_SCREEN_HEIGHT 1000
#define MOST_ZOOM 3

static gboolean
is_presenting (HwWindow *self)
{
  return gtk_widget_has_css_class (GTK_WIDGET (self), "presenting");
}

static void
fill_bar (HwWindow *self)
{
  const HwStage *stage = hw_document_get_stage (self->document);
  GtkWidget *grid = GTK_WIDGET (self->presentation_sliders),
            *slider = gtk_widget_get_first_child (grid);

  if (slider != NULL && stage->n_sliders == self->bar_stage.n_sliders
      && memcmp (stage->sliders, self->bar_stage.sliders, sizeof stage->sliders) == 0)
    return;
  self->bar_stage = *stage;
  while ((slider = gtk_widget_get_first_child (grid)) != NULL)
    gtk_grid_remove (self->presentation_sliders, slider);
  if (stage->n_sliders > 0)
    hw_slider_add_staged (self->presentation_sliders, stage, self->document);
  else
    hw_slider_add_main (self->presentation_sliders, GTK_POS_RIGHT, self->document);
}

static void
name_model (HwWindow *self)
{
  g_autofree char *name = hw_describe_for_class (&hw_document_get (self->document)->model),
                  *markup = hw_markup_symbols (name);

  hw_label_update (self->model_name, markup);
  gtk_widget_set_visible (GTK_WIDGET (self->model_name), is_presenting (self));
}

static void
arrange_bar (HwWindow *self)
{
  const gboolean is_wanted = is_presenting (self) || adw_flap_get_folded (self->flap);
  const int n_columns = is_presenting (self) ? 4 : 2;
  GtkWidget *grid = GTK_WIDGET (self->presentation_sliders);
  GtkLayoutManager *layout = gtk_widget_get_layout_manager (grid);
  int index = 0;

  if (is_wanted)
    {
      fill_bar (self);
      name_model (self);
    }
  for (GtkWidget *slider = gtk_widget_get_first_child (grid); slider != NULL;
       slider = gtk_widget_get_next_sibling (slider), index++)
    g_object_set (gtk_layout_manager_get_layout_child (layout, slider), "column", index % n_columns,
                  "row", index / n_columns, NULL);
  for (GtkWidget *button = gtk_widget_get_next_sibling (grid); button != NULL;
       button = gtk_widget_get_next_sibling (button))
    gtk_widget_set_visible (button, is_presenting (self));
  gtk_widget_set_visible (self->presentation_bar, is_wanted);
  hw_set_css_class (self, "narrow", is_wanted && !is_presenting (self));
}

/* The flap folds while sizes are being handed out, when the bar must not appear. */
static gboolean
arrange_later (GtkWidget *self, GdkFrameClock *clock, gpointer data)
{
  arrange_bar (HW_WINDOW (self));
  return G_SOURCE_REMOVE;
}

static void
on_changed (HwWindow *self)
{
  if (gtk_widget_get_visible (self->presentation_bar))
    arrange_bar (self);
}

static void
on_folded (HwWindow *self)
{
  gtk_widget_add_tick_callback (GTK_WIDGET (self), arrange_later, NULL, NULL);
}

void
hw_window_set_presenting (HwWindow *self, gboolean presenting)
{
  GdkSurface *surface = gtk_native_get_surface (GTK_NATIVE (self));
  GdkMonitor *monitor =
      gdk_display_get_monitor_at_surface (gdk_surface_get_display (surface), surface);
  GdkRectangle screen = { 0 };

  if (monitor != NULL)
    gdk_monitor_get_geometry (monitor, &screen);

  hw_set_css_class (self, "presenting", presenting);
  hw_set_css_class (self, "blank", FALSE);
  hw_set_css_class (self, "large", presenting && screen.height >= LARGE_SCREEN_HEIGHT);
  gtk_widget_set_visible (self->header, !presenting);
  adw_flap_set_fold_policy (self->flap,
                            presenting ? ADW_FLAP_FOLD_POLICY_ALWAYS : ADW_FLAP_FOLD_POLICY_AUTO);
  arrange_bar (self);
  if (presenting)
    {
      hw_slider_focus_first (self->presentation_sliders);
      hw_simulate_page_thin_out (HW_SIMULATE_PAGE (self->simulate));
    }
  (presenting ? gtk_window_fullscreen : gtk_window_unfullscreen) (GTK_WINDOW (self));
}

static void
turn_page (HwWindow *self, gboolean forwards)
{
  const gpointer pages[] = { self->explore,  self->optimize, self->over_time,
                             self->simulate, self->paper,    self->planning };
  const int count = (int) G_N_ELEMENTS (pages);
  int index = 0;

  while (index + 1 < count && !gtk_widget_get_mapped (GTK_WIDGET (pages[index])))
    index++;
  adw_view_stack_set_visible_child (
      self->pages, GTK_WIDGET (pages[CLAMP (index + (forwards ? 1 : -1), 0, count - 1)]));
}

static gboolean
is_in_number (GtkWidget *focus)
{
  return focus != NULL && gtk_widget_get_ancestor (focus, HW_TYPE_NUMBER_ENTRY) != NULL;
}

/* A number has no use for a space, which would only replace it. */
static gboolean
on_space (HwWindow *self, GtkWidget *focus)
{
  if (GTK_IS_TEXT (focus) && !is_in_number (focus))
    return GDK_EVENT_PROPAGATE;
  return hw_page_play (hw_window_get_page (self)) || is_in_number (focus);
}

static void
zoom (HwWindow *self, int level)
{
  self->zoom = CLAMP (level, 0, MOST_ZOOM);
  for (int i = 1; i <= MOST_ZOOM; i++)
    {
      g_autofree char *name = g_strdup_printf ("zoom-%d", i);

      hw_set_css_class (self, name, i == self->zoom);
    }
}

static gboolean
on_control_key (HwWindow *self, guint key)
{
  const int step = (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
                   - (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract);

  if (step == 0 && key != GDK_KEY_0)
    return GDK_EVENT_PROPAGATE;
  zoom (self, step != 0 ? self->zoom + step : 0);
  return GDK_EVENT_STOP;
}

/* B blanks the screen, unless it is typed into a text. Any key brings it back. */
static gboolean
blank (HwWindow *self, guint key, GtkWidget *focus)
{
  const gboolean was_blank = gtk_widget_has_css_class (GTK_WIDGET (self), "blank");
  const gboolean in_text =
      GTK_IS_TEXT_VIEW (focus) || (GTK_IS_TEXT (focus) && !is_in_number (focus));
  const gboolean is_blank = !was_blank && !in_text && gdk_keyval_to_lower (key) == GDK_KEY_b;

  hw_set_css_class (self, "blank", is_blank);
  return was_blank || is_blank;
}

/* The experiment comes before its answer. */
static gboolean
run_experiment (HwWindow *self)
{
  return hw_lesson_panel_is_asking (self->lessons) && hw_window_get_page (self) == self->simulate
         && hw_simulate_page_run_on (HW_SIMULATE_PAGE (self->simulate));
}

/* A clicker sends the page keys, which a slider would otherwise take. */
static gboolean
on_key (HwWindow *self, guint key, guint code, GdkModifierType state)
{
  const gboolean forwards = key == GDK_KEY_Page_Down || key == GDK_KEY_KP_Page_Down;
  GtkWidget *focus = gtk_root_get_focus (GTK_ROOT (self));
  const GdkModifierType modifiers = state & gtk_accelerator_get_default_mod_mask ();

  if (!is_presenting (self)
      || (focus != NULL && gtk_widget_get_native (focus) != GTK_NATIVE (self)))
    return GDK_EVENT_PROPAGATE;
  if ((modifiers & ~GDK_SHIFT_MASK) == GDK_CONTROL_MASK)
    return on_control_key (self, key);
  if ((modifiers & ~GDK_SHIFT_MASK) == 0 && blank (self, key, focus))
    return GDK_EVENT_STOP;
  if (modifiers != 0)
    return GDK_EVENT_PROPAGATE;
  if (key == GDK_KEY_space)
    return on_space (self, focus);
  if (!forwards && key != GDK_KEY_Page_Up && key != GDK_KEY_KP_Page_Up)
    return GDK_EVENT_PROPAGATE;

  if (!gtk_widget_get_visible (GTK_WIDGET (self->lessons))
      || !((forwards && run_experiment (self)) || hw_lesson_panel_click (self->lessons, forwards)))
    turn_page (self, forwards);
  return GDK_EVENT_STOP;
}

void
hw_window_room_init (HwWindow *self)
{
  GtkEventController *keys = gtk_event_controller_key_new ();

  hw_mend_least_height (ADW_BIN (gtk_widget_get_parent (self->presentation_bar)));
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  g_signal_connect_object (self->document, "changed", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->flap, "notify::folded", G_CALLBACK (on_folded), self,
                           G_CONNECT_SWAPPED);
}
