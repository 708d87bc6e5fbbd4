/* Exporting, copying and showing the data of a plot. */
#include "driver.h"
#include "support.h"

static void
choose (const char *path)
{
  await (GTK_IS_FILE_CHOOSER (driver_dialog ()));
  driver_xdotool ("key ctrl+a type %s", path);
  driver_xdotool ("key Return");
}

static void
test_export (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *path = scratch_path ("figure.png");
  gpointer dialog;

  driver_xdotool ("key ctrl+e");
  await ((dialog = driver_dialog ()) != NULL);
  driver_press (dialog, "Save");
  choose (path);
  await (driver_label (window, "Exported “figure.png”") != NULL);

  g_autoptr (GdkTexture) image = gdk_texture_new_from_filename (path, NULL);

  g_assert_cmpint (gdk_texture_get_width (image), ==, 1920);
  g_assert_cmpint (gdk_texture_get_height (image), ==, 1080);

  driver_act (driver_child (window->explore, "second"), "plot.copy", NULL);
  await (gdk_content_formats_contain_mime_type (
      gdk_clipboard_get_formats (gtk_widget_get_clipboard (GTK_WIDGET (window))), "image/png"));

  driver_act (driver_child (window->explore, "first"), "plot.data", NULL);
  await ((dialog = driver_dialog ()) != NULL && driver_label (dialog, "0.0495837") != NULL);
  gtk_window_close (dialog);
  driver_close (window);
}

static gpointer
open_dialog (HwWindow *window)
{
  await (gtk_window_is_active (GTK_WINDOW (window)));
  driver_act (driver_child (window->explore, "first"), "plot.export", NULL);
  await (driver_dialog () != NULL && driver_label (driver_dialog (), " mm, with type of") != NULL);
  return driver_dialog ();
}

static void
test_journal (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *stem = scratch_path ("column"), *path = scratch_path ("column.svg");
  gpointer dialog = open_dialog (window), form = driver_child (dialog, "form");
  GtkWidget *preview = driver_child (dialog, "preview");

  gtk_drop_down_set_selected (driver_child (form, "preset"), 2);
  await (driver_label (dialog, "85 × 60 mm, with type of 8 pt  ·  1004 × 709 pixels") != NULL);
  driver_settle (window);
  driver_await_frame (dialog);
  assert_close ((double) gtk_widget_get_width (preview) / gtk_widget_get_height (preview),
                85.0 / 60, 0.01, 0);

  driver_type (driver_child (form, "width"), "0");
  await (driver_label (dialog, "Width: “0” is not allowed") != NULL);
  g_assert_false (gtk_widget_get_sensitive (driver_child (dialog, "save")));
  driver_type (driver_child (form, "width"), "90");
  driver_type (driver_child (form, "heading"), "Mine");
  driver_type (driver_child (form, "x_range"), "2:9");
  driver_type (gtk_widget_get_last_child (driver_child (form, "legend")), "Quick");
  gtk_drop_down_set_selected (driver_child (form, "unit"), 2);
  gtk_drop_down_set_selected (driver_child (form, "format"), 1);
  gtk_check_button_set_active (driver_child (form, "markers"), FALSE);
  driver_settle (window);
  driver_press (dialog, "Save");
  choose (stem);
  await (driver_label (window, "Exported “column.svg”") != NULL);
  g_assert_true (file_holds (path, "width=\"90mm\"") && file_holds (path, "<title>Mine<")
                 && file_holds (path, ">Quick<"));
  g_assert_false (file_holds (path, ">15<") || file_holds (path, ">mean"));

  form = driver_child (open_dialog (window), "form");
  g_assert_cmpstr (gtk_editable_get_text (driver_child (form, "width")), ==, "9");
  g_assert_cmpstr (gtk_editable_get_text (driver_child (form, "heading")), ==, "");
  g_assert_cmpuint (gtk_drop_down_get_selected (driver_child (form, "format")), ==, 1);
  g_assert_false (gtk_check_button_get_active (driver_child (form, "markers")));
  gtk_window_close (driver_dialog ());
  driver_close (window);
}

static graphene_rect_t
bounds_of (gpointer card, const char *text)
{
  graphene_rect_t bounds;

  g_assert_true (gtk_widget_compute_bounds (driver_label (card, text), card, &bounds));
  return bounds;
}

static void
test_measures (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *csv = scratch_path ("m.csv"), *latex = scratch_path ("m.tex");
  gpointer card = driver_child (window->explore, "measures");
  GtkScrolledWindow *scroller = driver_child (card, "scroller");

  for (int upper = 20; upper > 14; upper--)
    {
      hw_document_set_model (window->document, &(HwModel) PLAIN_MODEL (1, 1.2, 0.6, upper, 10, 0),
                             NULL);
      driver_act (window, "win.pin", NULL);
    }
  driver_click (driver_child (window->explore, "more"));
  await (driver_label (card, "u = 20") != NULL);
  driver_settle (window);

  const graphene_rect_t before = bounds_of (card, "u = 20");

  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (scroller), 400);
  gtk_adjustment_set_value (gtk_scrolled_window_get_hadjustment (scroller), 1e4);
  driver_settle (window);
  g_assert_cmpfloat (bounds_of (card, "u = 20").origin.y, ==, before.origin.y);
  g_assert_cmpfloat (bounds_of (card, "u = 20").origin.x, <, before.origin.x);
  g_assert_cmpfloat (bounds_of (card, "u = 20").origin.x, ==, bounds_of (card, "12.03").origin.x);

  driver_act (card, "table.csv", NULL);
  choose (csv);
  await (file_holds (csv, "\uFEFFmeasure,value,\"ρ=1.2/0.6, u=20, l=10\",")
         && file_holds (csv, ",12.034392573"));
  await (gtk_window_is_active (GTK_WINDOW (window)));
  driver_act (card, "table.latex", NULL);
  choose (latex);
  await (file_holds (latex, "\\begin{tabular}{lrrrrrrr}") && file_holds (latex, " & 12.0344 & "));
  driver_close (window);
}

static void
on_pasted (GObject *clipboard, GAsyncResult *result, gpointer text)
{
  *(char **) text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
}

static void
test_looks (void)
{
  HwWindow *window = driver_open ();
  gpointer dialog = open_dialog (window), form = driver_child (dialog, "form");
  g_autofree char *command = NULL;

  driver_type (driver_child (form, "x_label"), "Jobs");
  gtk_drop_down_set_selected (driver_child (form, "palette"), 1);
  driver_settle (window);
  driver_click (driver_child (dialog, "command"));
  await (driver_label (dialog, "Command copied") != NULL
         || driver_label (window, "Command copied") != NULL);
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (GTK_WIDGET (window)), NULL, on_pasted,
                                 &command);
  await (command != NULL);
  assert_contains (command, "highwater-cli export --plot states --x-label Jobs --colors grey-safe");

  g_assert_null (driver_scenario (window)->plots[HW_SLOT_FIRST].x_label);
  driver_click (driver_child (dialog, "keep"));
  await (g_strcmp0 (driver_scenario (window)->plots[HW_SLOT_FIRST].x_label, "Jobs") == 0);
  gtk_window_close (dialog);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/export", test_export);
  driver_add_test ("/window/journal", test_journal);
  driver_add_test ("/window/measures", test_measures);
  driver_add_test ("/window/looks", test_looks);
  return g_test_run ();
}
