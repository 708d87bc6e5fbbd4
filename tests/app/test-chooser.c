/* What goes through the file chooser, such as a name that is typed without its extension. */

#include <glib/gstdio.h>

#include "driver.h"
#include "report/hw-worksheet.h"
#include "support.h"

static gboolean
chooser_is_up (const char *title)
{
  return GTK_IS_FILE_CHOOSER (driver_dialog ())
         && strstr (gtk_window_get_title (driver_dialog ()), title) != NULL;
}

static void
save_as (HwWindow *window, const char *path)
{
  await (gtk_window_is_active (GTK_WINDOW (window)));
  driver_act (window, "win.save-as", NULL);
  await (chooser_is_up ("Save As"));
  driver_xdotool ("key ctrl+a type %s", path);
  driver_xdotool ("key Return");
}

static void
assert_asked_again (const char *name)
{
  await (chooser_is_up ("Confirm the Name"));

  g_autofree char *offered = gtk_file_chooser_get_current_name (driver_dialog ());

  g_assert_cmpstr (offered, ==, name);
  gtk_window_close (driver_dialog ());
}

static void
test_extension (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *bare = scratch_path ("plan-1.5"), *full = scratch_path ("plan-1.5.highwater");
  g_autofree char *taken = write_scratch ("taken.highwater", "mine"),
                  *stem = scratch_path ("taken");
  g_autofree char *portal = g_build_filename (g_get_user_runtime_dir (), "doc", "1f", NULL);
  g_autofree char *granted = g_build_filename (portal, "plan", NULL);

  save_as (window, bare);
  await (g_strcmp0 (hw_window_get_path (window), full) == 0);
  g_assert_false (g_file_test (bare, G_FILE_TEST_EXISTS));

  /* Nobody has agreed to replace this one. */
  save_as (window, stem);
  assert_asked_again ("taken.highwater");
  g_assert_true (file_holds (taken, "mine"));

  g_mkdir_with_parents (portal, 0700);
  save_as (window, granted);
  assert_asked_again ("plan.highwater");
  await (!window->asking);
  g_assert_cmpint (g_rmdir (portal), ==, 0);
  driver_close (window);
}

static void
test_hand_in (void)
{
  HwWindow *window = driver_open ();
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();
  g_autofree char *path = scratch_path ("answers.pdf");

  (void) g_remove (path);
  hw_window_start_lesson (window, lessons->pdata[1]);
  driver_press (window->lessons, "About four times");
  await (driver_label (window->lessons, "You chose") != NULL);
  gtk_widget_activate_action (GTK_WIDGET (window->lessons), "lesson.print", "i", HW_PAPER_REPLIES);
  await (chooser_is_up ("My answers"));
  driver_xdotool ("key ctrl+a type %s", path);
  driver_xdotool ("key Return");
  await (driver_label (window, "Exported") != NULL);

  g_autofree char *text = run_script ("pdftotext answers.pdf -", 0, NULL);

  assert_contains (text, "You chose: B) About four times");
  assert_contains (text, "Not answered");
  driver_close (window);
}

static void
test_plan (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *path = scratch_path ("report.pdf"), *bytes = NULL,
                  *scenario = write_scratch ("steady.highwater",
                                             "[Scenario]\nformat=2\n[Search]\npromise=90%:4\n");

  driver_drop (window, scenario);
  await (driver_scenario (window)->promise.share > 0);
  driver_xdotool ("key alt+6");
  await (driver_label (window->plan, "Fixed pool") != NULL);
  driver_act (window->plan, "plan.save-report", NULL);
  await (chooser_is_up ("Save the Report"));
  driver_xdotool ("key ctrl+a type %s", path);
  driver_xdotool ("key Return");
  await (g_file_get_contents (path, &bytes, NULL, NULL));
  g_assert_true (g_str_has_prefix (bytes, "%PDF"));
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/extension", test_extension);
  driver_add_test ("/window/hand-in", test_hand_in);
  g_test_add_func ("/chooser/plan", test_plan);
  return g_test_run ();
}
