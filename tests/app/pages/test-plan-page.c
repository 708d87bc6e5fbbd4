/* From a dropped log to a manifest. */

#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-number-entry.h"
#include "driver.h"
#include "support.h"

static void
keep_text (GObject *clipboard, GAsyncResult *result, gpointer text)
{
  *(char **) text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
}

static char *
read_clipboard (HwWindow *window)
{
  char *text = NULL;

  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (GTK_WIDGET (window)), NULL, keep_text,
                                 &text);
  await (text != NULL);
  return text;
}

static HwWindow *
open_log (const char *text)
{
  HwWindow *window = driver_open ();
  g_autofree char *path = write_scratch ("day.csv", text);
  gpointer dialog;

  driver_drop (window, path);
  await ((dialog = driver_dialog ()) != NULL && driver_label (dialog, "Rows used") != NULL);
  driver_press (dialog, "Use This Log");
  await (gtk_window_is_active (GTK_WINDOW (window))
         && driver_label (window->plan, "What Do You Promise?") != NULL);
  return window;
}

static void
test_to_manifest (void)
{
  g_autofree char *log = read_source ("data/examples/canteen.csv");
  HwWindow *window = open_log (log);
  gpointer panel = driver_child (window->sidebar, "plan");
  HwRunner *searcher = hw_page_get_second_runner (window->plan);

  g_assert_null (driver_label (window->sidebar, "ρ"));
  g_assert_null (driver_label (panel, "Service time"));
  driver_type (driver_find (panel, HW_TYPE_NUMBER_ENTRY, 0), "45");
  await (driver_scenario (window)->model.pool.startup == 45);
  gtk_drop_down_set_selected (driver_child (panel, "platform"), HW_PLATFORM_KEDA);

  /* The fixed pool is there first, and stays if the rest is cancelled. */
  hw_runner_hold_after (searcher, 0);
  driver_click (driver_child (driver_child (panel, "promise"), "promised"));
  await (driver_label (window->plan, "Best so far: Fixed pool") != NULL);
  driver_press (window->plan, "Cancel");
  await (driver_label (window->plan, "Go On") != NULL && !hw_runner_is_busy (searcher));
  hw_runner_release (searcher);
  g_assert_null (driver_label (window->plan, "Autoscaler"));
  driver_press (window->plan, "Go On");
  await (driver_label (window->plan, "Autoscaler ★") != NULL);

  /* A row goes into the sliders, without a new search. */
  hw_runner_hold_after (hw_page_get_runner (window->plan), 0);
  driver_press (driver_child (window->plan, "table"), "Autoscaler");
  await (hw_model_has_target (&driver_scenario (window)->model)
         && driver_label (window->sidebar, "Target per server") != NULL);
  g_assert_false (hw_runner_is_busy (hw_page_get_runner (window->plan)));
  hw_runner_release (hw_page_get_runner (window->plan));
  driver_act (window->plan, "plan.copy-config", NULL);

  g_autofree char *manifest = read_clipboard (window),
                  *most = g_strdup_printf ("maxReplicaCount: %d\n",
                                           driver_scenario (window)->model.policy.hpa.max_servers);

  assert_contains (manifest, most);

  /* A change of the sliders is judged beside the plans. */
  hw_document_move (window->document, HW_PARAMETER_TARGET, 0, 50, NULL);
  await (driver_label (window->plan, "Present policy") != NULL
         && driver_label (window->plan, "✗") != NULL);
  g_assert_nonnull (driver_label (window->plan, "Autoscaler ★"));

  HwPlotView *curve = driver_find (driver_child (window->plan, "curve"), HW_TYPE_PLOT_VIEW, 0);

  gtk_widget_grab_focus (GTK_WIDGET (curve));
  driver_settle (window);
  driver_point_at_value (curve, 90, hw_plot_view_get_figure (curve)->y.to / 2);
  driver_xdotool ("click 1");
  await (driver_label (window->plan, "of 90% promised") != NULL);
  driver_close (window);
}

static void
test_service_time (void)
{
  HwWindow *window = open_log ("arrival\n0\n7\n9\n21\n24\n38\n41\n50\n");

  driver_type (driver_find (driver_child (window->sidebar, "plan"), HW_TYPE_NUMBER_ENTRY, 0),
               "600");
  await (ABS (hw_model_mu (&driver_scenario (window)->model, 0) * 600 - 1) < 1e-9);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/log-to-manifest", test_to_manifest);
  driver_add_test ("/window/plan-service-time", test_service_time);
  return g_test_run ();
}
