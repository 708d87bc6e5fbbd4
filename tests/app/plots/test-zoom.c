/* Zooming, panning, locking and enlarging a plot. */

#include <math.h>

#include "app/plots/hw-axes-popover.h"
#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-number-entry.h"
#include "driver.h"
#include "support.h"

static const HwPlotSpec *
spec_of (HwWindow *window, HwSlot slot)
{
  return &driver_scenario (window)->plots[slot];
}

static void
test_pointer (void)
{
  HwWindow *window = driver_open ();
  HwPlotView *view = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1);
  const HwFrame *frame = hw_plot_view_get_frame (view);
  const double before = frame->x.to, pixel = hw_scale_to_pixel (&frame->x, 8);

  /* What is under the pointer stays there. */
  driver_point_at_value (view, 8, 0.02);
  driver_xdotool ("click 4 keydown ctrl click --repeat 4 --delay 20 4 keyup ctrl");
  await (fabs ((frame->x.to - frame->x.from) * pow (1.25, 4) - before) < 0.1);
  driver_settle (window);
  assert_close (hw_scale_to_pixel (&frame->x, 8), pixel, 2, 0);
  g_assert_cmpfloat (spec_of (window, HW_SLOT_SECOND)->x_range.from, ==, frame->x.from);
  g_assert_cmpfloat (hw_series_sample (hw_plot_view_get_figure (view)->series->pdata[1], 0)->x, ==,
                     frame->x.from);

  const double from = frame->x.from;

  driver_xdotool ("mousedown 1 mousemove_relative -- -10 0");
  driver_point_at_value (view, 7, 0.02);
  driver_xdotool ("mouseup 1");
  await (frame->x.from > from + 0.7);
  g_assert_cmpfloat (frame->x.from, <, from + 1.1);
  g_assert_false (hw_span_is_set (spec_of (window, HW_SLOT_SECOND)->y_range));

  /* All of that is one step. */
  driver_act (window, "win.undo", NULL);
  g_assert_false (hw_document_can_undo (window->document));
  await (frame->x.from == 0 && frame->x.to == before);
  driver_close (window);
}

/* An X server has no fingers, so this goes by the gesture's signals. */
static void
test_pinch (void)
{
  HwWindow *window = driver_open ();
  HwPlotView *view = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1);
  const HwFrame *frame = hw_plot_view_get_frame (view);
  const double before = frame->x.to;
  GListModel *controllers = gtk_widget_observe_controllers (GTK_WIDGET (view));

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (!GTK_IS_GESTURE_ZOOM (controller))
        continue;
      g_signal_emit_by_name (controller, "begin", NULL);
      g_signal_emit_by_name (controller, "scale-changed", 1.5);
      g_signal_emit_by_name (controller, "scale-changed", 2.0);
    }
  g_object_unref (controllers);
  assert_close (frame->x.to - frame->x.from, before / 2, 0.01, 0);
  driver_close (window);
}

static void
test_keys_on_map (void)
{
  HwWindow *window = driver_open ();

  driver_point (window->header, 0, 0);
  driver_act (window, "win.page", "optimize");
  driver_settle (window);

  HwPlotView *view = driver_find (window->optimize, HW_TYPE_PLOT_VIEW, 0);
  const HwFrame *frame = hw_plot_view_get_frame (view);

  gtk_widget_grab_focus (GTK_WIDGET (view));
  driver_xdotool ("key --repeat 12 minus");
  await (frame->x.from == 0.5 && frame->x.to == 100.5 && frame->y.to == 101.5);
  driver_xdotool ("key plus ctrl+Right");
  await (frame->x.from > 15 && frame->x.to == 100.5);

  /* With Ctrl, a drag picks no policy. */
  driver_settle (window);
  driver_point_at_value (view, 60, 20);
  driver_xdotool ("keydown ctrl mousedown 1 mousemove_relative 20 0 mousemove_relative 20 0 "
                  "mouseup 1 keyup ctrl");
  await (frame->x.to < 97);
  g_assert_cmpint (driver_scenario (window)->model.policy.upper[0], ==, 10);

  driver_xdotool ("key 0");
  await (frame->x.to == 24.5 && !hw_span_is_set (spec_of (window, HW_SLOT_MAP)->x_range));
  driver_close (window);
}

static void
test_lock_and_type (void)
{
  HwWindow *window = driver_open ();
  gpointer card = driver_child (window->explore, "second");
  const HwFrame *frame = hw_plot_view_get_frame (driver_child (card, "view"));
  const HwFrame before = *frame;

  driver_click (driver_child (card, "axes"));
  driver_press (card, "Lock Axes");
  await (spec_of (window, HW_SLOT_SECOND)->y_range.has_to);
  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 50, NULL);
  driver_settle (window);
  g_assert_true (frame->x.to == before.x.to && frame->y.to == before.y.to);

  driver_click (driver_child (card, "axes"));
  await (driver_find (card, HW_TYPE_AXES_POPOVER, 0) != NULL);

  gpointer popover = driver_find (card, HW_TYPE_AXES_POPOVER, 0);

  driver_type (driver_child (popover, "x_from"), "30");
  driver_type (driver_child (popover, "x_to"), "45");
  await (frame->x.from == 30 && frame->x.to == 45);
  driver_type (driver_child (popover, "y_to"), "0");
  await (driver_label (window, "is empty") != NULL);
  driver_press (card, "Reset");
  await (frame->x.to > 50 && frame->y.to < before.y.to / 2);

  /* A range does not outlive what its axis shows. */
  hw_plot_view_lock (driver_child (card, "view"));
  driver_act (card, "plot.view", "cdf");
  g_assert_true (hw_span_is_set (spec_of (window, HW_SLOT_SECOND)->x_range));
  g_assert_false (hw_span_is_set (spec_of (window, HW_SLOT_SECOND)->y_range));
  driver_close (window);
}

static int
area_of (gpointer widget)
{
  return gtk_widget_get_width (widget) * gtk_widget_get_height (widget);
}

static void
enlarge_each (HwWindow *window, const char *page, int count)
{
  driver_act (window, "win.page", page);
  driver_settle (window);
  for (int i = 0; i < count; i++)
    {
      gpointer card = driver_find (window->pages, HW_TYPE_PLOT_CARD, i);

      gtk_widget_grab_focus (driver_child (card, "view"));
      driver_xdotool ("key f");
      await (driver_find (window->pages, HW_TYPE_PLOT_CARD, 1) == NULL
             && area_of (card) > 0.7 * area_of (window->pages));
      driver_xdotool ("key Escape");
      await (driver_find (window->pages, HW_TYPE_PLOT_CARD, count - 1) != NULL);
    }
}

static void
test_enlarge (void)
{
  HwWindow *window = driver_open ();

  driver_point (window->header, 0, 0);
  gtk_toggle_button_set_active (driver_child (window->explore, "more"), TRUE);
  enlarge_each (window, "explore", 2);
  g_assert_true (gtk_widget_get_visible (driver_child (window->explore, "measures")));
  enlarge_each (window, "optimize", 3);
  enlarge_each (window, "simulate", 5);

  driver_xdotool ("key F11");
  await (gtk_window_is_fullscreen (GTK_WINDOW (window)));
  enlarge_each (window, "explore", 2);
  g_assert_true (gtk_window_is_fullscreen (GTK_WINDOW (window)));
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/zoom/pointer", test_pointer);
  driver_add_test ("/zoom/pinch", test_pinch);
  driver_add_test ("/zoom/keys-on-map", test_keys_on_map);
  driver_add_test ("/zoom/lock-and-type", test_lock_and_type);
  driver_add_test ("/zoom/enlarge", test_enlarge);
  return g_test_run ();
}
