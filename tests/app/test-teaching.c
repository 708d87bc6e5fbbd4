/* Lessons and presentation mode. */
#include "driver.h"
#include "scenario/hw-scenario-file.h"

static void
assert_choices_fit (HwWindow *window)
{
  GtkWidget *last = gtk_widget_get_last_child (driver_child (window->lessons, "choices"));
  graphene_rect_t bounds;

  driver_await_frame (window);
  g_assert_true (
      gtk_widget_compute_bounds (last, driver_child (window->lessons, "reveal"), &bounds));
  g_assert_cmpfloat (bounds.origin.y + bounds.size.height, <, 0);
}

static void
test_lessons (void)
{
  HwWindow *window = driver_open ();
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
          g_assert_true (hw_scenario_equal (driver_scenario (window), step->before));
          assert_choices_fit (window);
          driver_click (driver_find (driver_child (window->lessons, "choices"), GTK_TYPE_BUTTON,
                                     step->correct));
          await (driver_label (window->lessons, "✓ Right") != NULL);
          driver_settle (window);
          g_assert_null (driver_label (window->lessons, "{"));
          driver_click (driver_child (window->lessons, "next"));
          await (driver_label (window->lessons, "✓ Right") == NULL);
        }
      g_assert_cmpint (driver_scenario (window)->model.upper[0], ==, 17);
      g_assert_true (hw_document_can_undo (window->document));
    }
  driver_close (window);
}

static void
test_presentation (void)
{
  HwWindow *window = driver_open ();

  driver_xdotool ("key F11");
  await (gtk_window_is_fullscreen (GTK_WINDOW (window))
         && !gtk_widget_get_mapped (GTK_WIDGET (window->sidebar)));
  gtk_widget_grab_focus (driver_find (window->presentation_bar, GTK_TYPE_SCALE, 3));
  driver_xdotool ("key Left");
  await (driver_scenario (window)->model.lower[0] == 4);
  driver_click (driver_find (window->presentation_bar, GTK_TYPE_MENU_BUTTON, 0));
  driver_press (window->presentation_bar, "Simulate");
  await (gtk_widget_get_mapped (GTK_WIDGET (window->simulate)));
  driver_xdotool ("key Escape");
  await (!gtk_window_is_fullscreen (GTK_WINDOW (window))
         && gtk_widget_get_mapped (GTK_WIDGET (window->sidebar)));
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/lessons", test_lessons);
  driver_add_test ("/window/presentation", test_presentation);
  return g_test_run ();
}
