/* The window by keyboard alone, with large text, with less motion, and with little room. */
#include "driver.h"
#include "simulate/hw-run.h"
#include "support.h"

static const char *const pages[] = { "explore", "optimize", "over-time", "simulate",
                                     "paper",   "replay",   "plan" };

/* With a log, so that it has every page. */
static HwWindow *
open_with_log (void)
{
  HwWindow *window = driver_open ();
  HwScenario *scenario = hw_document_dup_scenario (window->document);

  give_log (scenario);
  hw_document_commit (window->document, scenario, NULL);
  return window;
}

static void
resize (HwWindow *window, int width, int height)
{
  driver_xdotool ("getactivewindow windowsize %d %d", width, height);
  await (gdk_surface_get_height (gtk_native_get_surface (GTK_NATIVE (window))) == height);
  driver_settle (window);
}

static gboolean
is_control (GtkWidget *widget)
{
  if (HW_IS_PLOT_VIEW (widget))
    return gtk_widget_get_focusable (widget); /* all but the sidebar's thumbnail */
  return GTK_IS_BUTTON (widget) || GTK_IS_ENTRY (widget) || GTK_IS_SCALE (widget)
         || GTK_IS_SWITCH (widget) || GTK_IS_LIST_BOX (widget);
}

static void
list_controls (GtkWidget *widget, GPtrArray *controls)
{
  if (!gtk_widget_get_mapped (widget) || !gtk_widget_is_sensitive (widget)
      || GTK_IS_WINDOW_CONTROLS (widget))
    return;
  if (is_control (widget))
    g_ptr_array_add (controls, widget);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    list_controls (child, controls);
}

static gboolean
is_in_view (GtkWidget *widget, GtkWindow *window)
{
  graphene_rect_t bounds;

  return gtk_widget_compute_bounds (widget, GTK_WIDGET (window), &bounds) && bounds.origin.y >= 0
         && bounds.origin.y + bounds.size.height / 2
                < (float) gtk_widget_get_height (GTK_WIDGET (window));
}

/* Tab reaches every control in @area, and scrolls it into view. */
static void
tab_one_way (GtkWidget *area, GtkDirectionType direction)
{
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (area));
  g_autoptr (GPtrArray) missed = g_ptr_array_new ();

  list_controls (area, missed);
  g_assert_cmpuint (missed->len, >, 5);
  for (guint presses = 2 * missed->len + 40; presses > 0 && missed->len > 0; presses--)
    {
      g_signal_emit_by_name (window, "move-focus", direction);
      driver_await_frame (window);

      GtkWidget *focus = gtk_window_get_focus (window);

      if (focus != NULL && is_control (focus))
        await (is_in_view (focus, window));
      for (; focus != NULL; focus = gtk_widget_get_parent (focus))
        g_ptr_array_remove (missed, focus);
    }
  for (guint i = 0; i < missed->len; i++)
    g_test_message ("Tab misses a %s in a %s", G_OBJECT_TYPE_NAME (missed->pdata[i]),
                    G_OBJECT_TYPE_NAME (gtk_widget_get_parent (missed->pdata[i])));
  g_assert_cmpuint (missed->len, ==, 0);
}

static void
tab_through (HwWindow *window, gpointer area)
{
  driver_settle (window);
  tab_one_way (area, GTK_DIR_TAB_FORWARD);
  tab_one_way (area, GTK_DIR_TAB_BACKWARD);
}

static void
test_tab (void)
{
  HwWindow *window = open_with_log ();

  resize (window, 1240, 600);
  driver_act (window, "win.example", "processor.highwater");
  driver_act (window, "win.pin", NULL);
  driver_press (window->sidebar, "Loads and rates");
  gtk_expander_set_expanded (driver_child (window->sidebar, "traffic_expander"), TRUE);
  driver_act (window, "win.lessons", NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
    {
      driver_show_page (window, pages[i]);
      tab_through (window, window->flap);
    }
  driver_close (window);
}

static void
test_tab_elsewhere (void)
{
  HwWindow *window = driver_open ();
  gpointer dialog;

  driver_xdotool ("key ctrl+e");
  await ((dialog = driver_dialog ()) != NULL);
  tab_through (window, dialog);
  driver_xdotool ("key Escape");
  await (gtk_window_is_active (GTK_WINDOW (window)));

  driver_click (driver_child (window->explore, "more"));
  driver_xdotool ("key F11");
  await (gtk_window_is_fullscreen (GTK_WINDOW (window))
         && gtk_widget_get_height (GTK_WIDGET (window)) > 850);
  tab_through (window, window);
  driver_close (window);
}

static void
test_submenu (void)
{
  HwWindow *window = driver_open ();

  driver_point (window->header, 0, 0);
  driver_xdotool ("key F10");
  driver_press (window->header, "Examples");
  driver_press (window->header, "Checkout");
  await (driver_label (window->sidebar, "Costs are in cents") != NULL);
  driver_settle (window);
  driver_xdotool ("key alt+2");
  await (gtk_widget_get_mapped (GTK_WIDGET (window->optimize)));
  driver_close (window);
}

static gboolean
is_described_as (HwPlotView *view, const char *text)
{
  g_autofree char *instead = gtk_test_accessible_check_property (
      GTK_ACCESSIBLE (view), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text);

  return instead == NULL;
}

/* Each plot has a summary, and a table of its data with at least one row. */
static void
test_data_views (void)
{
  HwWindow *window = open_with_log ();
  int count = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
    {
      HwPlotView *view;

      driver_show_page (window, pages[i]);
      driver_settle (window);
      for (int k = 0; (view = driver_find (window->pages, HW_TYPE_PLOT_VIEW, k)) != NULL;
           k++, count++)
        {
          const char *summary = hw_plot_view_get_figure (view)->summary;
          gpointer dialog;

          g_assert_cmpuint (strlen (summary), >, 20);
          g_assert_true (is_described_as (view, summary));
          driver_act (view, "plot.data", NULL);
          await ((dialog = driver_dialog ()) != NULL && driver_label (dialog, summary) != NULL);
          g_assert_cmpuint (g_list_model_get_n_items (G_LIST_MODEL (
                                gtk_column_view_get_model (driver_child (dialog, "columns")))),
                            >, 0);
          driver_xdotool ("key Escape");
          await (gtk_window_is_active (GTK_WINDOW (window)));
        }
    }
  g_assert_cmpint (count, ==, 16);
  driver_close (window);
}

static void
test_readout (void)
{
  HwWindow *window = driver_open ();
  HwPlotView *bars = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 0);
  HwPlotView *density = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1);

  driver_point (window->header, 0, 0);
  gtk_widget_grab_focus (GTK_WIDGET (bars));
  driver_xdotool ("key shift+Left shift+Left");
  /* The paper's Table 1 has 0.050. */
  await (is_described_as (bars, "N = 0\nNormal rate, x:  0.04958"));

  gtk_widget_grab_focus (GTK_WIDGET (density));
  driver_xdotool ("key Right Return");
  await (!driver_scenario (window)->mark.by_share);
  driver_close (window);
}

/* The margin of a plot is made of its labels, so it tells the size of the type. */
static void
test_large_text (void)
{
  HwWindow *window = open_with_log ();
  const HwFrame *frame =
      hw_plot_view_get_frame (driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1));
  const double usual = frame->x.start;
  GtkSettings *settings = gtk_settings_get_default ();
  int resolution;

  g_object_get (settings, "gtk-xft-dpi", &resolution, NULL);
  g_object_set (settings, "gtk-xft-dpi", resolution * 2, NULL);
  await (frame->x.start > 1.9 * usual);

  /* GTK warns of any widget that cannot cope. */
  driver_act (window, "win.lessons", NULL);
  for (gsize i = G_N_ELEMENTS (pages); i > 0; i--)
    {
      driver_show_page (window, pages[i - 1]);
      driver_settle (window);
    }
  driver_press (window->lessons, "The last few percent");
  await (driver_label (window->lessons, "Show the Answer") != NULL);
  driver_settle (window);
  driver_act (window, "win.lessons", NULL);
  g_object_set (settings, "gtk-xft-dpi", resolution, NULL);
  await (frame->x.start == usual);
  driver_close (window);
}

static double
pace_of_queue (HwWindow *window)
{
  const HwFigure *figure =
      hw_plot_view_get_figure (driver_find (window->simulate, HW_TYPE_PLOT_VIEW, 0));

  return ((const HwObservation *) figure->paint_data)->pace;
}

/* The run goes on, but nothing glides or turns. */
static void
test_reduced_motion (void)
{
  HwWindow *window = driver_open ();

  driver_act (window, "win.page", "simulate");
  driver_settle (window);
  driver_click (driver_child (window->simulate, "play"));
  await (driver_label (window->simulate, "Served: ") != NULL);
  g_assert_cmpfloat (pace_of_queue (window), ==, 0);

  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  await (pace_of_queue (window) > 0);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
  await (pace_of_queue (window) == 0);
  driver_close (window);
}

static void
test_narrow (void)
{
  HwWindow *window = driver_open ();

  resize (window, 620, 700);
  await (!gtk_widget_get_mapped (GTK_WIDGET (window->sidebar)));
  await (driver_find (window->presentation_bar, GTK_TYPE_SCALE, 3) != NULL);
  g_assert_nonnull (driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1));
  driver_xdotool ("key alt+2");
  await (driver_label (window->header, "Optimize") != NULL);
  driver_xdotool ("key F9");
  await (driver_label (window->sidebar, "Switching up") != NULL);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/tab", test_tab);
  driver_add_test ("/window/tab-elsewhere", test_tab_elsewhere);
  driver_add_test ("/window/submenu", test_submenu);
  driver_add_test ("/window/data-views", test_data_views);
  driver_add_test ("/window/readout", test_readout);
  driver_add_test ("/window/large-text", test_large_text);
  driver_add_test ("/window/reduced-motion", test_reduced_motion);
  driver_add_test ("/window/narrow", test_narrow);
  return g_test_run ();
}
