/* Unsaved work outlives its window and its process. These tests also start the real program. */

#include <glib/gstdio.h>
#include <signal.h>

#include "driver.h"
#include "support.h"

static int
upper_of (HwWindow *window)
{
  return driver_scenario (window)->model.policy.upper[0];
}

/* With the number of arguments that it is given, up to two. */
static GSubprocess *
start (const char *first, const char *second)
{
  GSubprocess *process = g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL,
                                           g_getenv ("HIGHWATER"), first, second, NULL);

  g_assert_nonnull (process);
  return process;
}

static void
await_exit (GSubprocess *process)
{
  await (g_subprocess_get_identifier (process) == NULL);
  g_assert_true (g_subprocess_wait (process, NULL, NULL));
}

/* Its first slider has the keyboard, so this raises ρn by 0.01. */
static void
nudge (const char *title)
{
  driver_xdotool ("search --sync --onlyvisible --name %s windowactivate --sync", title);
  driver_xdotool ("key Right");
}

static int
count_drafts (const char *parameter)
{
  g_autofree char *folder = g_build_filename (g_get_user_state_dir (), "highwater", NULL);
  g_autoptr (GDir) names = g_dir_open (folder, 0, NULL);
  int count = 0;

  for (const char *name; names != NULL && (name = g_dir_read_name (names)) != NULL;)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);

      count += g_str_has_suffix (name, ".highwater") && file_holds (path, parameter);
    }
  return count;
}

/* Where release 1.0 kept its one draft. */
static char *
write_old_draft (const char *text)
{
  g_autofree char *folder = g_build_filename (g_get_user_state_dir (), "highwater", NULL);
  char *path = g_build_filename (folder, "unnamed.highwater", NULL);

  g_mkdir_with_parents (folder, 0700);
  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  return path;
}

static void
test_two_windows (void)
{
  HwWindow *first = driver_open ();

  hw_document_move (first->document, HW_PARAMETER_UPPER, 0, 17, NULL);

  /* A second start hands its options to this process, and ends. */
  g_autoptr (GSubprocess) process = start ("-u", "30");
  HwWindow *second = driver_await_window (2);

  await_exit (process);
  g_assert_true (g_subprocess_get_successful (process));
  g_assert_cmpint (upper_of (second), ==, 30);
  driver_xdotool ("key Right");
  await (hw_document_is_modified (second->document));

  driver_close (second);
  g_assert_nonnull (driver_label (first, "will come back"));

  /* Closed in mid-solve. */
  hw_runner_hold_after (hw_page_get_runner (first->explore), 0);
  hw_document_move (first->document, HW_PARAMETER_UPPER, 0, 400, NULL);
  driver_close (first);
  g_assert_cmpint (count_drafts ("upper=400\n"), ==, 1);
  g_assert_cmpint (count_drafts ("rho-n=1.21\nrho-h=0.6\nupper=30\n"), ==, 1);
}

static void
test_all_come_back (void)
{
  g_free (write_old_draft ("upper=17"));

  g_autoptr (GSubprocess) process = start ("-u", "30");

  nudge ("^Highwater$");
  await (count_drafts ("upper=30\n") == 1);
  driver_xdotool ("key ctrl+q");
  await_exit (process);

  g_application_activate (G_APPLICATION (driver_application ()));

  HwWindow *newer = driver_await_window (2);
  HwWindow *older = HW_WINDOW (gtk_application_get_window_by_id (driver_application (), 1));

  g_assert_cmpint (upper_of (newer) * upper_of (older), ==, 30 * 17);

  /* A draft that has a window is not offered again. */
  g_application_activate (G_APPLICATION (driver_application ()));

  HwWindow *third = driver_await_window (3);

  g_assert_true (hw_window_is_blank (third));
  driver_close (third);

  driver_close (newer);
  driver_press (older, "Discard");
  await (count_drafts ("") == 1);
  driver_act (older, "win.reset", NULL);
  driver_close (older);
  g_assert_cmpint (count_drafts (""), ==, 0);
}

static void
check_survival (int signal_number, gboolean by_name)
{
  g_autofree char *path = write_scratch ("my work.highwater", "upper=7");
  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);
  g_autoptr (GSubprocess) process = start (uri, NULL);

  nudge ("^my.work");
  driver_xdotool ("search --sync --name ^•");
  if (signal_number == SIGKILL)
    await (count_drafts ("rho-n=1.21\n") == 1);
  g_subprocess_send_signal (process, signal_number);
  await_exit (process);
  g_assert_false (file_holds (path, "rho-n"));

  g_autoptr (GFile) file = g_file_new_for_path (path);

  if (by_name)
    g_application_open (G_APPLICATION (driver_application ()), &file, 1, "");

  HwWindow *window = by_name ? driver_await_window (1) : driver_open ();

  g_assert_cmpstr (hw_window_get_path (window), ==, path);
  g_assert_cmpfloat (hw_model_load (&driver_scenario (window)->model, 0), ==, 1.21);
  g_assert_true (hw_document_is_modified (window->document));
  g_assert_null (driver_label (window, "changed on disk"));

  driver_act (window, "win.save", NULL);
  driver_close (window);
  g_assert_true (file_holds (path, "rho-n=1.21\n"));
  g_assert_cmpint (count_drafts (""), ==, 0);
}

static void
test_crash (void)
{
  check_survival (SIGKILL, FALSE);
}

static void
test_terminate (void)
{
  check_survival (SIGTERM, TRUE);
}

/* A lesson has the sliders, but the draft is of the user's own work. */
static void
test_logout_in_lesson (void)
{
  HwWindow *window = driver_open ();

  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 17, NULL);
  hw_document_set_aside (window->document);
  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 33, NULL);
  g_signal_emit_by_name (driver_application (), "query-end");
  while (hw_runner_any_busy ())
    g_main_context_iteration (NULL, TRUE);
  g_assert_cmpint (count_drafts ("upper=17\n"), ==, 1);
  driver_close (window);
}

static void
test_damaged (void)
{
  g_autofree char *path = write_old_draft ("[Queue\xff");
  g_autofree char *aside = g_strconcat (path, ".damaged", NULL);
  HwWindow *window = driver_open ();

  g_assert_nonnull (driver_label (window, "could not be restored"));
  g_assert_true (hw_window_is_blank (window) && file_holds (aside, "[Queue"));
  driver_close (window);
}

static void
close_despite_failure (HwWindow *window)
{
  gtk_window_close (GTK_WINDOW (window));
  driver_answer (window, "could not be kept", "alt+d");
}

static void
test_cannot_keep (void)
{
  g_autofree char *folder = g_build_filename (g_get_user_state_dir (), "highwater", NULL);

  g_assert_true (g_file_set_contents (folder, "in the way", -1, NULL));

  HwWindow *window = driver_open ();

  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 17, NULL);
  driver_close_by (window, close_despite_failure);
}

/* As after a double-click, there is no terminal. */
static void
test_bad_file (void)
{
  g_autofree char *path = write_scratch ("bad.highwater", "uper=9");

  driver_application ();

  g_autoptr (GSubprocess) process = start (path, NULL);

  await (driver_count_windows () == 1);

  HwWindow *window = HW_WINDOW (gtk_application_get_window_by_id (driver_application (), 1));

  driver_answer (window, "“uper” is not known", "Return");
  await_exit (process);
  g_assert_cmpint (g_subprocess_get_exit_status (process), ==, 2);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/drafts/two-windows", test_two_windows);
  driver_add_test ("/drafts/all-come-back", test_all_come_back);
  driver_add_test ("/drafts/crash", test_crash);
  driver_add_test ("/drafts/terminate", test_terminate);
  driver_add_test ("/drafts/logout-in-lesson", test_logout_in_lesson);
  driver_add_test ("/drafts/damaged", test_damaged);
  driver_add_test ("/drafts/cannot-keep", test_cannot_keep);
  driver_add_test ("/drafts/bad-file", test_bad_file);
  return g_test_run ();
}
