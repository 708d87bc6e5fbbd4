/* Exporting, copying and showing the data of a plot. */
#include "driver.h"
#include "support.h"

static void
test_export (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *path = scratch_path ("figure.png");
  gpointer dialog;

  driver_xdotool ("key ctrl+e");
  await ((dialog = driver_dialog ()) != NULL);
  driver_press (dialog, "Save");
  await (GTK_IS_FILE_CHOOSER (driver_dialog ()));
  driver_xdotool ("key ctrl+a type %s", path);
  driver_xdotool ("key Return");
  await (driver_label (window, "Exported “figure.png”") != NULL);

  g_autoptr (GdkTexture) image = gdk_texture_new_from_filename (path, NULL);

  g_assert_cmpint (gdk_texture_get_width (image), ==, 2560);
  g_assert_cmpint (gdk_texture_get_height (image), ==, 1080);

  driver_act (driver_child (window->explore, "second"), "plot.copy", NULL);
  await (gdk_content_formats_contain_mime_type (
      gdk_clipboard_get_formats (gtk_widget_get_clipboard (GTK_WIDGET (window))), "image/png"));

  driver_act (driver_child (window->explore, "first"), "plot.data", NULL);
  await ((dialog = driver_dialog ()) != NULL && driver_label (dialog, "0.0495837") != NULL);
  gtk_window_close (dialog);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/export", test_export);
  return g_test_run ();
}
