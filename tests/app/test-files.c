/* Opening, saving and closing without losing work. */
#include "driver.h"
#include "support.h"

/* Depending on libadwaita's version, the question is a window of its own or a part of this one. */
static GtkWidget *
find_question (HwWindow *window, const char *text)
{
  return driver_label (driver_dialog (window) != NULL ? driver_dialog (window) : window, text);
}

static void
answer (HwWindow *window, const char *text, const char *key)
{
  await (find_question (window, text) != NULL);
  driver_await_frame (find_question (window, text));
  driver_xdotool ("key %s", key);
  await (gtk_window_is_active (GTK_WINDOW (window)) && find_question (window, text) == NULL);
}

static void
test_files (void)
{
  HwWindow *window = driver_open (TRUE);
  g_autofree char *good = scratch_path ("good.highwater");
  g_autofree char *bad = scratch_path ("bad.highwater");
  g_autofree char *other = source_path ("data/examples/checkout.highwater");

  g_assert_true (
      g_file_set_contents (good, "[Scenario]\ntitle=<b>&\n[Queue]\nupper=7\n", -1, NULL));
  g_assert_true (g_file_set_contents (bad, "[Queue]\nuper=9\n", -1, NULL));
  hw_window_open (window, good);
  await (driver_label (window, "<b>&") != NULL);
  hw_document_move (window->document, HW_PART_UPPER, 0, 8, NULL);

  hw_window_open (window, bad);
  answer (window, "bad.highwater:2: “uper” is not known; did you mean “upper”?", "Return");
  gtk_window_close (GTK_WINDOW (window));
  answer (window, "has changes that are not saved", "Escape");
  g_assert_cmpint (driver_scenario (window)->model.upper[0], ==, 8);

  hw_window_open (window, good);
  answer (window, "has changes that are not saved", "alt+d");
  await (driver_scenario (window)->model.upper[0] == 7);

  hw_document_move (window->document, HW_PART_UPPER, 0, 9, NULL);
  driver_xdotool ("key ctrl+s");
  await (!hw_document_is_modified (window->document));

  g_autofree char *text = read_file (good);

  assert_contains (text, "upper=9\n");
  g_assert_cmpint (g_menu_model_get_n_items (G_MENU_MODEL (window->recent_menu)), ==, 1);

  hw_document_move (window->document, HW_PART_UPPER, 0, 12, NULL);
  hw_window_open (window, other);
  answer (window, "has changes that are not saved", "Return");
  await (driver_label (window, "Checkout with a manager") != NULL);

  g_autofree char *saved = read_file (good);

  assert_contains (saved, "upper=12\n");
  driver_close (window);
}

static void
test_example (void)
{
  HwWindow *window = driver_open (TRUE);
  g_autofree char *path = scratch_path ("mine.highwater");

  g_assert_true (g_file_set_contents (path, "[Queue]\nupper=7\n", -1, NULL));
  hw_window_open (window, path);
  await (driver_scenario (window)->model.upper[0] == 7);
  hw_document_move (window->document, HW_PART_UPPER, 0, 8, NULL);
  driver_act (window, "win.example", "worker.highwater");
  answer (window, "has changes that are not saved", "Return");
  await (driver_scenario (window)->model.upper[0] == 20);

  g_autofree char *text = read_file (path);

  assert_contains (text, "upper=8\n");
  g_assert_null (hw_document_get_path (window->document));

  /* Over unnamed work, it is one step of the history. */
  driver_act (window, "win.example", "checkout.highwater");
  driver_act (window, "win.undo", NULL);
  g_assert_cmpint (driver_scenario (window)->model.upper[0], ==, 20);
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
  await (g_str_equal (driver_scenario (window)->title, "=A&B"));
  driver_close (window);
}

static void
test_unnamed_work (void)
{
  HwWindow *window = driver_open (TRUE);
  g_autofree char *kept = driver_kept_path ();

  /* Closed in mid-solve. */
  hw_document_move (window->document, HW_PART_UPPER, 0, 400, NULL);
  g_assert_true (hw_runner_any_busy ());
  driver_close (window);

  g_autofree char *text = read_file (kept);

  assert_contains (text, "upper=400\n");
}

static void
test_draft_comes_back (void)
{
  HwWindow *window = driver_open (FALSE);

  g_assert_cmpint (driver_scenario (window)->model.upper[0], ==, 400);
  driver_close (window);
}

static void
test_damaged_draft (void)
{
  g_autofree char *kept = driver_kept_path ();

  g_assert_true (g_file_set_contents (kept, "[Queue\xff", -1, NULL));

  HwWindow *window = driver_open (FALSE);
  await (driver_label (window, "could not be restored") != NULL);
  g_assert_cmpint (driver_scenario (window)->model.upper[0], ==, 10);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/files", test_files);
  driver_add_test ("/window/example", test_example);
  driver_add_test ("/window/drop", test_drop);
  driver_add_test ("/window/notes", test_notes);
  driver_add_test ("/window/unnamed-work", test_unnamed_work);
  driver_add_test ("/window/draft-comes-back", test_draft_comes_back);
  driver_add_test ("/window/damaged-draft", test_damaged_draft);
  return g_test_run ();
}
