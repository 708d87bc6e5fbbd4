/* The history of a scenario, and its file. */
#include "app/document/hw-document.h"
#include "support.h"

static int
upper_of (HwDocument *document)
{
  return hw_document_get (document)->model.policy.upper[0];
}

static void
move_upper (HwDocument *document, int upper, gconstpointer source)
{
  hw_document_move (document, HW_PARAMETER_UPPER, 0, upper, source);
}

static void
test_drags (void)
{
  HwDocument *document = hw_document_new ();

  for (int upper = 20; upper <= 30; upper += 10)
    {
      hw_document_set_pressed (document, TRUE);
      move_upper (document, upper - 1, document);
      move_upper (document, upper, document);
      hw_document_set_pressed (document, FALSE);
    }
  move_upper (document, 30, NULL); /* no change, so no step */
  hw_document_undo (document);
  g_assert_cmpint (upper_of (document), ==, 20);
  hw_document_undo (document);
  g_assert_cmpint (upper_of (document), ==, 10);
  g_assert_false (hw_document_can_undo (document) || hw_document_is_modified (document));

  hw_document_redo (document);
  move_upper (document, 25, NULL);
  g_assert_false (hw_document_can_redo (document));
  g_assert_finalize_object (document);
}

static void
test_long_history (void)
{
  HwDocument *document = hw_document_new ();
  int n_steps = 0;

  for (int upper = 11; upper <= 1000; upper++)
    move_upper (document, upper, NULL);
  for (; hw_document_can_undo (document); hw_document_undo (document))
    g_assert_cmpint (upper_of (document), ==, 1000 - n_steps++);
  g_assert_cmpint (n_steps, ==, 499);
  g_assert_finalize_object (document);
}

/* A write that ends after a lesson has begun belongs to the work that was set aside. */
static void
test_aside (void)
{
  HwDocument *document = hw_document_new ();

  move_upper (document, 20, NULL);

  g_autoptr (HwScenario) written = hw_document_dup_scenario (document);

  hw_document_set_aside (document);
  move_upper (document, 30, NULL);
  hw_document_mark_saved (document, written, "/mine", NULL);
  g_assert_false (hw_document_is_modified (document));

  hw_document_bring_back (document);
  g_assert_cmpint (upper_of (document), ==, 20);
  g_assert_cmpstr (hw_document_get_path (document), ==, "/mine");
  g_assert_false (hw_document_is_modified (document));
  hw_document_undo (document);
  g_assert_true (hw_document_is_modified (document));
  g_assert_finalize_object (document);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/document/drags", test_drags);
  g_test_add_func ("/document/long-history", test_long_history);
  g_test_add_func ("/document/aside", test_aside);
  return g_test_run ();
}
