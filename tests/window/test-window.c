/* The real window, used as a person would. */

#include <glib/gstdio.h>
#include <math.h>

#include "app/hw-number-entry.h"
#include "driver.h"
#include "io/hw-scenario-file.h"
#include "support.h"

/* The order of the sidebar's sliders and of their fields. */
enum
{
  RHO_N,
  RHO_H,
  UPPER,
  LOWER
};

static const HwScenario *
scenario_of (HwWindow *window)
{
  return hw_document_get (window->document);
}

static gpointer
field (HwWindow *window, int index)
{
  return driver_find (window->sidebar, HW_TYPE_NUMBER_ENTRY, index);
}

static void
assert_shows_own_model (HwWindow *window)
{
  driver_settle (window);

  g_autoptr (HwSolution) solution =
      hw_solve (&scenario_of (window)->model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  g_autofree char *mean = hw_number_rounded (solution->averages.mean_n);
  const HwFigure *density =
      hw_plot_view_get_figure (driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1));

  g_assert_nonnull (driver_label (window->explore, mean));
  assert_exact (hw_distribution_at (solution->sojourn, density->answer.t).cdf, density->answer.cdf);
}

static void
point_at_knob (GtkRange *scale, double offset)
{
  int start, end;

  gtk_range_get_slider_range (scale, &start, &end);
  driver_point (scale, (start + end) / 2.0 + offset,
                gtk_widget_get_height (GTK_WIDGET (scale)) / 2.0);
}

static void
point_at_value (HwPlotView *view, double x, double y)
{
  const HwFrame *frame = hw_plot_view_get_frame (view);

  driver_point (view, hw_scale_to_pixel (&frame->x, x), hw_scale_to_pixel (&frame->y, y));
}

static void
test_drag (void)
{
  HwWindow *window = driver_open (TRUE);
  GtkRange *upper = driver_find (window->sidebar, GTK_TYPE_SCALE, UPPER);

  g_assert_nonnull (driver_label (window, "5.855")); /* the paper's Table 2 */
  point_at_knob (upper, 0);
  driver_xdotool ("mousedown 1");
  for (int i = 0; i < 4; i++)
    {
      const int before = scenario_of (window)->model.upper[0];

      driver_xdotool ("mousemove_relative 25 0");
      await (scenario_of (window)->model.upper[0] > before);
      assert_shows_own_model (window); /* with the button still down */
    }
  driver_xdotool ("mouseup 1");

  driver_xdotool ("key ctrl+z");
  await (scenario_of (window)->model.upper[0] == 10);
  g_assert_false (hw_document_can_undo (window->document));
  driver_xdotool ("key ctrl+shift+z");
  await (scenario_of (window)->model.upper[0] > 20);
  driver_settle (window);

  /* Down to the end, which takes l along. */
  point_at_knob (upper, 0);
  driver_xdotool ("mousedown 1 mousemove_relative -- -20 0");
  driver_point (upper, -8, 5);
  await (scenario_of (window)->model.upper[0] == 1);
  driver_xdotool ("mouseup 1");
  g_assert_cmpint (scenario_of (window)->model.lower[0], ==, 2);

  driver_xdotool ("click 4 key Right");
  await (scenario_of (window)->model.upper[0] == 3);
  assert_shows_own_model (window);
  driver_close (window);
}

static void
test_typing (void)
{
  HwWindow *window = driver_open (TRUE);

  driver_type (field (window, RHO_N), "0,9");
  driver_type (field (window, RHO_H), "0.7");
  await (driver_label (window, "4.316") != NULL); /* the paper's Table 2 */

  driver_type (field (window, RHO_H), "1.5");
  await (driver_label (window, "“1.5” is not allowed: it must be a number from 0.01 to 0.9999")
         != NULL);
  driver_type (field (window, LOWER), "<b>&");
  await (driver_label (window, "“<b>&” is not allowed: it must be a whole number from 1 to 11")
         != NULL);
  g_assert_cmpfloat (scenario_of (window)->model.rho[1], ==, 0.7);

  driver_type (field (window, UPPER), "300");
  await (gtk_range_get_value (driver_find (window->sidebar, GTK_TYPE_SCALE, UPPER)) == 300);
  assert_shows_own_model (window);
  driver_close (window);
}

static void
test_markers (void)
{
  HwWindow *window = driver_open (TRUE);
  HwPlotView *bars = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 0);
  HwPlotView *density = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1);

  point_at_value (bars, 10.5, 0.05);
  driver_xdotool ("mousedown 1");
  point_at_value (bars, 14.5, 0.05);
  await (scenario_of (window)->model.upper[0] == 14);
  driver_xdotool ("mouseup 1");
  driver_settle (window);

  point_at_value (density, hw_plot_view_get_figure (density)->answer.t, 0.05);
  driver_xdotool ("mousedown 1");
  point_at_value (density, 5, 0.05);
  await (fabs (scenario_of (window)->mark.value - 5) < 0.2);
  driver_xdotool ("mouseup 1");
  assert_shows_own_model (window);

  driver_type (driver_find (window->explore, HW_TYPE_NUMBER_ENTRY, 0), "50");
  await (fabs (hw_plot_view_get_figure (density)->answer.cdf - 0.5) < 1e-9);
  driver_close (window);
}

static void
test_plot_menus (void)
{
  HwWindow *window = driver_open (TRUE);
  gpointer card = driver_child (window->explore, "second");
  driver_click (driver_child (card, "first"));
  driver_press (card, "Waiting time");
  await (scenario_of (window)->plots[HW_SLOT_SECOND].kind == HW_PLOT_WAITING);
  driver_click (driver_child (card, "options"));
  driver_press (card, "Only Those Who Wait");
  await (scenario_of (window)->plots[HW_SLOT_SECOND].given_wait);
  driver_click (driver_child (card, "first"));
  driver_press (card, "High rate: length of a stay");
  await (g_str_has_prefix (hw_plot_view_get_figure (driver_child (card, "view"))->summary,
                           "High rate: length of a stay. The mean is 10.50"));
  driver_close (window);
}

static void
test_export (void)
{
  HwWindow *window = driver_open (TRUE);
  g_autofree char *path = scratch_path ("figure.png");
  gpointer dialog;

  driver_xdotool ("key ctrl+e");
  await ((dialog = driver_dialog (window)) != NULL);
  driver_press (dialog, "Save");
  await (GTK_IS_FILE_CHOOSER (driver_dialog (window)));
  driver_xdotool ("key ctrl+a type %s", path);
  driver_xdotool ("key Return");
  await (driver_label (window, "Exported “figure.png”") != NULL);

  g_autoptr (GdkTexture) image = gdk_texture_new_from_filename (path, NULL);

  g_assert_cmpint (gdk_texture_get_width (image), ==, 2560);
  g_assert_cmpint (gdk_texture_get_height (image), ==, 1080);

  driver_act (driver_child (window->explore, "second"), "plot.copy", NULL);
  await (gdk_content_formats_contain_mime_type (
      gdk_clipboard_get_formats (gtk_widget_get_clipboard (GTK_WIDGET (window))), "image/png"));

  driver_act (driver_child (window->explore, "first"), "plot.data", NULL);
  await ((dialog = driver_dialog (window)) != NULL && driver_label (dialog, "0.0495837") != NULL);
  gtk_window_close (dialog);
  driver_close (window);
}

static void
test_room_levels_and_pins (void)
{
  HwWindow *window = driver_open (TRUE);
  HwRunner *runner = hw_page_get_runner (window->explore);

  driver_press (window->sidebar, "Waiting room");
  driver_click (driver_child (window->sidebar, "room_switch"));
  await (driver_label (window->explore, "Turned away") != NULL);
  driver_type (field (window, RHO_H), "1.5");
  await (scenario_of (window)->model.rho[1] == 1.5);
  assert_shows_own_model (window);
  driver_click (driver_child (window->sidebar, "room_switch"));
  await (driver_label (window, "went from 1.5 to 0.95") != NULL);

  driver_press (window->sidebar, "More levels");
  driver_press (window->sidebar, "Add Level");
  await (driver_label (window->explore, "Time above normal") != NULL);
  assert_shows_own_model (window);
  driver_act (window, "win.undo", NULL);
  driver_press (window->sidebar, "More levels");

  for (int i = 0; i < HW_MAX_PINS; i++)
    {
      hw_document_move (window->document, HW_PART_UPPER, 0, 11 + i, NULL);
      driver_act (window, "win.pin", NULL);
    }
  driver_click (driver_child (window->explore, "more"));
  await (driver_label (window->explore, "u 13, l 5") != NULL);
  driver_settle (window);

  const guint before = hw_runner_count_solves (runner);

  for (int i = 0; i < 5; i++)
    {
      hw_document_move (window->document, HW_PART_UPPER, 0, 30 + i, NULL);
      driver_settle (window);
    }
  g_assert_cmpuint (hw_runner_count_solves (runner) - before, ==, 5);

  driver_press (window->sidebar, "u 12, l 5");
  await (scenario_of (window)->model.upper[0] == 12);
  driver_close (window);
}

static void
test_optimize (void)
{
  HwWindow *window = driver_open (TRUE);

  driver_xdotool ("key alt+2");
  await (driver_label (window, "Best: u = 12, l = 3, at a cost of 10.18") != NULL);
  driver_press (window, "Apply");
  await (scenario_of (window)->model.upper[0] == 12 && scenario_of (window)->model.lower[0] == 3);
  driver_settle (window);

  point_at_value (driver_find (window->optimize, HW_TYPE_PLOT_VIEW, 0), 60, 20);
  driver_xdotool ("click 1");
  await (scenario_of (window)->model.upper[0] == 60 && scenario_of (window)->model.lower[0] == 20);
  driver_xdotool ("key Right Up Return");
  await (scenario_of (window)->model.upper[0] == 61 && scenario_of (window)->model.lower[0] == 21);
  driver_close (window);
}

static void
test_paper (void)
{
  HwWindow *window = driver_open (TRUE);

  driver_act (window, "win.page", "paper");
  driver_press (window->paper, "0.202");
  await (scenario_of (window)->model.rho[0] == 0.9 && scenario_of (window)->model.upper[0] == 5);
  driver_press (window->paper, "Figure 8");
  await (driver_label (window->explore, "12.03") != NULL);
  g_assert_cmpint (scenario_of (window)->n_pins, ==, 3);
  driver_close (window);
}

static void
test_simulate (void)
{
  HwWindow *window = driver_open (TRUE);
  HwPage *page = window->simulate;

  driver_act (window, "win.page", "simulate");
  await (driver_label (page, "Nobody has been served") != NULL);
  driver_press (page, "Follow One");
  driver_click (gtk_widget_get_next_sibling (driver_child (page, "play")));
  await (driver_label (page, "number 1 in line, with 0 behind") != NULL);
  driver_press (page, "Burst");
  await (driver_label (page, "with 12 behind") != NULL);

  gtk_adjustment_set_value (driver_child (page, "speed"), 4);
  driver_click (driver_child (page, "play"));
  await (driver_label (page, " ± ") != NULL && driver_label (page, "instead of") != NULL);

  /* Hidden, it asks for no more work, or this would never settle. */
  driver_act (window, "win.page", "explore");
  driver_settle (window);
  g_assert_false (hw_runner_is_busy (hw_page_get_runner (page)));
  driver_act (window, "win.page", "simulate");
  driver_click (driver_child (page, "play"));
  hw_document_move (window->document, HW_PART_UPPER, 0, 20, NULL);
  await (driver_label (page, "Nobody has been served yet. The exact mean sojourn is 10.26")
         != NULL);
  driver_close (window);
}

static void
test_lessons (void)
{
  HwWindow *window = driver_open (TRUE);
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();

  hw_document_move (window->document, HW_PART_UPPER, 0, 17, NULL);
  driver_xdotool ("key F1");
  g_assert_cmpuint (lessons->len, >=, 8);
  for (guint i = 0; i < lessons->len; i++)
    {
      const HwLesson *lesson = lessons->pdata[i];

      driver_press (window->lessons, lesson->title);
      for (guint k = 0; k < lesson->steps->len; k++)
        {
          const HwStep *step = lesson->steps->pdata[k];

          await (driver_label (window->lessons, "Show the Answer") != NULL);
          g_assert_true (hw_scenario_equal (scenario_of (window), step->before));
          driver_click (driver_find (driver_child (window->lessons, "choices"), GTK_TYPE_BUTTON,
                                     step->correct));
          await (driver_label (window->lessons, "✓ Right") != NULL);
          driver_settle (window);
          g_assert_null (driver_label (window->lessons, "{"));
          driver_click (driver_child (window->lessons, "next"));
          await (driver_label (window->lessons, "✓ Right") == NULL);
        }
      g_assert_cmpint (scenario_of (window)->model.upper[0], ==, 17);
      g_assert_true (hw_document_can_undo (window->document));
    }
  driver_close (window);
}

static void
test_presentation (void)
{
  HwWindow *window = driver_open (TRUE);

  driver_xdotool ("key F11");
  await (gtk_window_is_fullscreen (GTK_WINDOW (window))
         && !gtk_widget_get_mapped (GTK_WIDGET (window->sidebar)));
  gtk_widget_grab_focus (driver_find (window->lectern, GTK_TYPE_SCALE, LOWER));
  driver_xdotool ("key Left");
  await (scenario_of (window)->model.lower[0] == 4);
  driver_xdotool ("key Escape");
  await (!gtk_window_is_fullscreen (GTK_WINDOW (window))
         && gtk_widget_get_mapped (GTK_WIDGET (window->sidebar)));
  driver_close (window);
}

static void
answer (HwWindow *window, const char *text, const char *button)
{
  gpointer dialog;

  await ((dialog = driver_dialog (window)) != NULL && driver_label (dialog, text) != NULL);
  adw_message_dialog_response (dialog, button);
  gtk_window_destroy (dialog);
  await (gtk_window_is_active (GTK_WINDOW (window)));
}

static void
test_files (void)
{
  HwWindow *window = driver_open (TRUE);
  g_autofree char *good = scratch_path ("good.highwater");
  g_autofree char *bad = scratch_path ("bad.highwater");

  g_assert_true (
      g_file_set_contents (good, "[Scenario]\ntitle=<b>&\n[Queue]\nupper=7\n", -1, NULL));
  g_assert_true (g_file_set_contents (bad, "[Queue]\nuper=9\n", -1, NULL));
  hw_window_open (window, good);
  await (driver_label (window, "<b>&") != NULL);
  hw_document_move (window->document, HW_PART_UPPER, 0, 8, NULL);

  hw_window_open (window, bad);
  answer (window, "bad.highwater:2: “uper” is not known; did you mean “upper”?", "close");
  gtk_window_close (GTK_WINDOW (window));
  answer (window, "has changes that are not saved", "cancel");
  g_assert_cmpint (scenario_of (window)->model.upper[0], ==, 8);

  hw_window_open (window, good);
  answer (window, "has changes that are not saved", "discard");
  await (scenario_of (window)->model.upper[0] == 7);

  hw_document_move (window->document, HW_PART_UPPER, 0, 9, NULL);
  driver_xdotool ("key ctrl+s");
  await (!hw_document_is_modified (window->document));

  g_autofree char *text = read_file (good);

  assert_contains (text, "upper=9\n");
  g_assert_cmpint (g_menu_model_get_n_items (G_MENU_MODEL (window->recent_menu)), ==, 1);
  driver_close (window);
}

static void
test_drop (void)
{
  HwWindow *window = driver_open (TRUE);
  g_autofree char *path = source_path ("data/examples/checkout.highwater");
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (window));
  g_auto (GValue) file = G_VALUE_INIT;
  gboolean accepted = FALSE;

  g_value_take_object (g_value_init (&file, G_TYPE_FILE), g_file_new_for_path (path));
  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_DROP_TARGET (controller))
        g_signal_emit_by_name (controller, "drop", &file, 0.0, 0.0, &accepted);
    }
  await (driver_label (window, "Checkout with a manager") != NULL);
  g_clear_object (&controllers);
  driver_close (window);
}

static void
test_notes (void)
{
  HwWindow *window = driver_open (TRUE);
  gpointer dialog;

  driver_act (window, "win.notes", NULL);
  await ((dialog = driver_dialog (window)) != NULL);
  driver_type (driver_child (dialog, "title"), "=A&B");
  await (g_str_equal (scenario_of (window)->title, "=A&B"));
  driver_close (window);
}

static void
test_unnamed_work (void)
{
  HwWindow *window = driver_open (TRUE);
  g_autofree char *kept =
      g_build_filename (g_get_user_state_dir (), "highwater", "unnamed.highwater", NULL);

  /* Closed in mid-solve. */
  hw_document_move (window->document, HW_PART_UPPER, 0, 400, NULL);
  g_assert_true (hw_runner_any_busy ());
  driver_close (window);

  window = driver_open (FALSE);
  g_assert_cmpint (scenario_of (window)->model.upper[0], ==, 400);
  driver_close (window);

  g_assert_true (g_file_set_contents (kept, "[Queue\xff", -1, NULL));
  window = driver_open (FALSE);
  await (driver_label (window, "could not be restored") != NULL);
  g_assert_cmpint (scenario_of (window)->model.upper[0], ==, 10);
  driver_close (window);
}

/* A solve of half a minute dims the page, and gives way to the next request. */
static void
test_slow_solve (void)
{
  HwWindow *window = driver_open (TRUE);
  const HwModel slow = hw_model_simple (100, 0.01, 2000, 1);

  hw_document_set_model (window->document, &slow, NULL);
  await (gtk_widget_has_css_class (GTK_WIDGET (window->explore), "waiting"));
  driver_act (window, "win.undo", NULL);
  assert_shows_own_model (window);
  g_assert_false (gtk_widget_has_css_class (GTK_WIDGET (window->explore), "waiting"));
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_init ();
  g_test_add_func ("/window/drag", test_drag);
  g_test_add_func ("/window/typing", test_typing);
  g_test_add_func ("/window/markers", test_markers);
  g_test_add_func ("/window/plot-menus", test_plot_menus);
  g_test_add_func ("/window/export", test_export);
  g_test_add_func ("/window/room-levels-and-pins", test_room_levels_and_pins);
  g_test_add_func ("/window/optimize", test_optimize);
  g_test_add_func ("/window/paper", test_paper);
  g_test_add_func ("/window/simulate", test_simulate);
  g_test_add_func ("/window/lessons", test_lessons);
  g_test_add_func ("/window/presentation", test_presentation);
  g_test_add_func ("/window/files", test_files);
  g_test_add_func ("/window/drop", test_drop);
  g_test_add_func ("/window/notes", test_notes);
  g_test_add_func ("/window/unnamed-work", test_unnamed_work);
  g_test_add_func ("/window/slow-solve", test_slow_solve);
  return g_test_run ();
}
