/* Opening, saving and closing without losing work, also on a disk that is slow or changes. */

#define _GNU_SOURCE /* for syscall() */

#include <glib/gstdio.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "app/widgets/hw-number-entry.h"
#include "driver.h"
#include "scenario/hw-scenario-file.h"
#include "support.h"

#define UNSAVED "has changes that are not saved"

static int disk_stalls; /* atomic */

/* Takes the place of the C library's. */
int
fsync (int fd)
{
  while (g_atomic_int_get (&disk_stalls))
    g_usleep (1000);
  return (int) syscall (SYS_fsync, fd);
}

static int
upper_of (HwWindow *window)
{
  return driver_scenario (window)->model.policy.upper[0];
}

static void
set_upper (HwWindow *window, int upper)
{
  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, upper, NULL);
}

static HwWindow *
open_file (const char *path)
{
  HwWindow *window = driver_open ();

  hw_window_open (window, path);
  await (hw_window_get_path (window) != NULL);
  driver_settle (window);
  return window;
}

static void
close_and_discard (HwWindow *window)
{
  gtk_window_close (GTK_WINDOW (window));
  driver_answer (window, UNSAVED, "alt+d");
}

static void
test_open_and_save (void)
{
  g_autofree char *good =
      write_scratch ("good.highwater", "[Scenario]\ntitle=<b>&\n[Queue]\n# why\nupper=7\n");
  g_autofree char *bad = write_scratch ("bad.highwater", "[Queue]\nuper=9\n");
  HwWindow *window = open_file (good);

  g_assert_nonnull (driver_label (window, "<b>&"));
  set_upper (window, 8);
  hw_window_open (window, bad);
  driver_answer (window, "bad.highwater:2: “uper” is not known; did you mean “upper”?", "Return");
  gtk_window_close (GTK_WINDOW (window));
  driver_answer (window, UNSAVED, "Escape");

  /* A file that is open only comes to the front. */
  hw_window_open (window, good);
  driver_settle (window);
  g_assert_cmpuint (driver_count_windows (), ==, 1);
  g_assert_cmpint (upper_of (window), ==, 8);

  driver_xdotool ("key ctrl+s");
  await (!hw_document_is_modified (window->document));
  g_assert_true (file_holds (good, "# why\nupper=8\n"));
  g_assert_cmpint (g_menu_model_get_n_items (G_MENU_MODEL (window->recent_menu)), ==, 1);

  set_upper (window, 9);
  driver_close_by (window, close_and_discard);
  g_assert_true (file_holds (good, "upper=8\n"));

  g_autoptr (GPtrArray) drafts = hw_draft_file_claim_all (HW_SCENARIO_EXTENSION);

  g_assert_cmpuint (drafts->len, ==, 0);
}

static void
test_example (void)
{
  g_autofree char *path = write_scratch ("mine.highwater", "upper=7");
  HwWindow *window = open_file (path);

  driver_act (window, "win.example", "worker.highwater");

  HwWindow *other = driver_await_window (2);

  g_assert_cmpint (upper_of (window), ==, 7);
  g_assert_cmpint (upper_of (other), ==, 20);
  g_assert_null (hw_window_get_path (other));

  /* Over unnamed work, it is one step of the history. */
  driver_act (other, "win.example", "checkout.highwater");
  g_assert_cmpint (upper_of (other), ==, 6);
  driver_act (other, "win.undo", NULL);
  g_assert_cmpint (upper_of (other), ==, 20);
  driver_close (other);
  driver_close (window);
}

static void
test_drop (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *path = source_path ("data/examples/checkout.highwater");

  driver_drop (window, path);
  await (driver_label (window, "Checkout with a manager") != NULL);
  driver_close (window);
}

static void
test_notes (void)
{
  HwWindow *window = driver_open ();
  gpointer dialog;

  driver_act (window, "win.notes", NULL);
  await ((dialog = driver_dialog ()) != NULL);
  driver_type (driver_child (dialog, "title"), "=A&B");
  await (g_str_equal (driver_scenario (window)->title, "=A&B"));
  driver_act (window, "win.undo", NULL);
  g_assert_cmpstr (driver_scenario (window)->title, ==, "");
  driver_close (window);
}

static void
test_changed_on_disk (void)
{
  g_autofree char *path = write_scratch ("shared.highwater", "upper=7");
  HwWindow *window = open_file (path);

  set_upper (window, 8);
  g_free (write_scratch ("shared.highwater", "upper=9"));
  await (driver_label (window, "has changed on disk") != NULL);

  driver_xdotool ("key ctrl+s");
  driver_answer (window, "was changed by another program", "alt+r");
  await (upper_of (window) == 9 && driver_label (window, "has changed on disk") == NULL);
  g_assert_true (file_holds (path, "upper=9") && !hw_document_is_modified (window->document));
  driver_act (window, "win.undo", NULL);
  g_assert_cmpint (upper_of (window), ==, 8);

  /* Saving looks for itself, before any notice has come. */
  g_free (write_scratch ("shared.highwater", "upper=6"));
  driver_act (window, "win.save", NULL);
  driver_answer (window, "was changed by another program", "alt+o");
  await (!hw_document_is_modified (window->document));
  g_assert_true (file_holds (path, "upper=8\n"));

  g_unlink (path);
  await (hw_document_is_modified (window->document));
  driver_close_by (window, close_and_discard);
}

static void
test_slow_saves (void)
{
  g_autofree char *first = write_scratch ("a.highwater", "title=A\nupper=7");
  g_autofree char *second = write_scratch ("b.highwater", "title=B\nupper=20");
  g_autofree char *copy = scratch_path ("copy.highwater");
  HwWindow *window = open_file (first);

  g_atomic_int_set (&disk_stalls, TRUE);
  set_upper (window, 8);
  driver_act (window, "win.save", NULL);
  set_upper (window, 9);
  hw_saver_save_as (window->saver, copy);
  set_upper (window, 10);
  driver_act (window, "win.save", NULL);

  hw_window_open (window, second);
  await (driver_count_windows () == 2);

  HwWindow *other = HW_WINDOW (gtk_application_get_window_by_id (driver_application (), 2));

  set_upper (other, 21);
  driver_act (other, "win.save", NULL);
  g_atomic_int_set (&disk_stalls, FALSE);
  driver_close (other);
  driver_close (window);

  g_assert_true (file_holds (first, "title=A\n") && file_holds (first, "upper=8\n"));
  g_assert_true (file_holds (copy, "title=A\n") && file_holds (copy, "upper=10\n"));
  g_assert_true (file_holds (second, "title=B\n") && file_holds (second, "upper=21\n"));
}

static void
test_error_is_not_overtaken (void)
{
  g_autofree char *path = write_scratch ("c.highwater", "upper=7");
  g_autofree char *nowhere = scratch_path ("missing/c.highwater");
  HwWindow *window = open_file (path);

  set_upper (window, 8);
  driver_act (window, "win.save", NULL);
  hw_saver_save_as (window->saver, nowhere);
  driver_act (window, "win.save", NULL);
  driver_answer (window, "No such file or directory", "Return");
  driver_close (window);
  g_assert_true (file_holds (path, "upper=8\n"));
}

static void
edit_while_closing (HwWindow *window)
{
  gtk_window_close (GTK_WINDOW (window));
  await (driver_question (window, UNSAVED) != NULL);
  g_atomic_int_set (&disk_stalls, TRUE);
  driver_answer (window, UNSAVED, "Return");
  set_upper (window, 9);
  g_atomic_int_set (&disk_stalls, FALSE);
  driver_answer (window, UNSAVED, "Return");
}

static void
test_edit_while_closing (void)
{
  g_autofree char *path = write_scratch ("d.highwater", "upper=7");
  HwWindow *window = open_file (path);

  set_upper (window, 8);
  driver_close_by (window, edit_while_closing);
  g_assert_true (file_holds (path, "upper=9\n"));
}

static void
type_without_enter (gpointer entry, const char *text)
{
  gtk_widget_grab_focus (entry);
  driver_xdotool ("key ctrl+a type %s", text);
}

static void
test_typed_values_count (void)
{
  g_autofree char *path = write_scratch ("e.highwater", "upper=7");
  HwWindow *window = open_file (path);
  gpointer upper = driver_find (window->sidebar, HW_TYPE_NUMBER_ENTRY, 2);

  type_without_enter (upper, "40");
  driver_xdotool ("key ctrl+s");
  await (file_holds (path, "upper=40\n"));

  type_without_enter (upper, "30");
  driver_xdotool ("key ctrl+d");
  await (driver_scenario (window)->n_pins == 1);
  g_assert_cmpint (driver_scenario (window)->pins[0].model.policy.upper[0], ==, 30);

  type_without_enter (upper, "many");
  driver_xdotool ("key ctrl+e");
  await (driver_label (window, "“many” is not allowed") != NULL);
  driver_settle (window);
  g_assert_null (driver_dialog ());

  type_without_enter (upper, "20");
  driver_xdotool ("key ctrl+e");
  await (upper_of (window) == 20 && driver_dialog () != NULL);
  driver_xdotool ("key Escape");
  await (gtk_window_is_active (GTK_WINDOW (window)));
  driver_close_by (window, close_and_discard);
}

static void
test_linked_file (void)
{
  g_free (run_script (
      "mkdir -p real && echo upper=7 >real/l.highwater && ln -sf real/l.highwater link.highwater",
      0, NULL));

  g_autofree char *link = scratch_path ("link.highwater");
  HwWindow *window = open_file (link);

  g_free (write_scratch ("real/l.highwater", "upper=9"));
  await (gtk_widget_get_mapped (window->changed_banner)
         && driver_label (window->changed_banner, "") != NULL);
  driver_act (window, "win.revert", NULL);
  await (upper_of (window) == 9);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/open-and-save", test_open_and_save);
  driver_add_test ("/window/example", test_example);
  driver_add_test ("/window/drop", test_drop);
  driver_add_test ("/window/notes", test_notes);
  driver_add_test ("/window/changed-on-disk", test_changed_on_disk);
  driver_add_test ("/window/slow-saves", test_slow_saves);
  driver_add_test ("/window/error-is-not-overtaken", test_error_is_not_overtaken);
  driver_add_test ("/window/edit-while-closing", test_edit_while_closing);
  driver_add_test ("/window/typed-values-count", test_typed_values_count);
  driver_add_test ("/window/linked-file", test_linked_file);
  return g_test_run ();
}
