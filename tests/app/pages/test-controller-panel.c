/* Controllers in the window, used as a person would. */

#include "app/widgets/hw-number-entry.h"
#include "driver.h"
#include "support.h"

static const HwModel *
model_of (HwWindow *window)
{
  return &driver_scenario (window)->model;
}

static void
type_into (HwWindow *window, int index, const char *text)
{
  driver_type (driver_find (window->sidebar, HW_TYPE_NUMBER_ENTRY, index), text);
}

static void
choose (HwWindow *window, HwControl control)
{
  gtk_drop_down_set_selected (driver_child (driver_child (window->sidebar, "controller"), "kind"),
                              control);
  await (hw_model_control (model_of (window)) == control);
  driver_await_frame (window);
}

static void
test_manifest (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *path = source_path ("tests/data/manifests/hpa.yaml"),
                  *broken = write_scratch (
                      "chart.yaml", "kind: ScaledObject\nspec:\n  maxReplicaCount: {{ .Values.most "
                                    "}}\n  triggers: [{type: redis, metadata: {}}]\n");

  driver_drop (window, broken);
  driver_answer (window, "line 3 has a template’s braces", "Escape");
  g_assert_true (hw_model_has_thresholds (model_of (window)));

  driver_drop (window, path);
  driver_answer (window, "the Resource metric “cpu”", "Escape");
  g_assert_cmpfloat (model_of (window)->policy.hpa.target, ==, 2.5);
  await (driver_label (window->sidebar, "Target per server") != NULL);
  g_assert_null (driver_label (window->sidebar, "Upper threshold"));
  await (driver_label (window->explore, "Mean servers paid") != NULL);

  type_into (window, 0, "4");
  await (model_of (window)->policy.hpa.target == 4);
  driver_act (window, "win.undo", NULL);
  driver_act (window, "win.undo", NULL);
  await (driver_label (window->sidebar, "Upper threshold") != NULL);
  driver_close (window);
}

static void
test_kinds (void)
{
  HwWindow *window = driver_open ();

  driver_press (window->sidebar, "Controller");
  hw_document_move (window->document, HW_PARAMETER_POLL, 0, 2, NULL);
  await (driver_label (window->explore,
                       "Exact, if the controller acted at once  ·  Mean sojourn 5.855")
         != NULL);

  choose (window, HW_CONTROL_SHIFTS);

  const gsize count = model_of (window)->policy.schedule.shifts->count;

  driver_press (window->sidebar, "Add Shift");
  await (model_of (window)->policy.schedule.shifts->count == count + 1);
  type_into (window, 1, "7");
  await (model_of (window)->policy.schedule.shifts->shifts[0].servers == 7);

  choose (window, HW_CONTROL_TARGET);
  driver_xdotool ("key alt+4");
  await (driver_label (window, "The queue") != NULL
         && driver_label (window, "Markov chain") == NULL);
  choose (window, HW_CONTROL_THRESHOLDS);
  g_assert_cmpint (model_of (window)->policy.upper[0], ==, 10);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/manifest", test_manifest);
  driver_add_test ("/window/kinds-of-controller", test_kinds);
  return g_test_run ();
}
