#include "app/plots/hw-exporter.h"

#include <glib/gi18n.h>

#include "app/document/hw-cache-workspace.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-toast.h"
#include "base/hw-file-write.h"
#include "report/hw-export-command.h"

struct HwExportRequest
{
  HwPlotSource *source;
  HwExportOptions options;
  char *path;
};

HwExportRequest *
hw_export_request_new (HwPlotSource *source, const HwExportOptions *options, const char *path)
{
  const HwExportRequest request = { source, *options, g_strdup (path) };

  return g_memdup2 (&request, sizeof request);
}

static void
request_free (gpointer data)
{
  HwExportRequest *request = data;

  hw_plot_source_free (request->source);
  g_free (request->path);
  g_free (request);
}

/* Returns a GdkTexture, or the GFile that was written. */
static gpointer
work (gpointer data, gpointer cache, HwJob *job, GError **error)
{
  const HwExportRequest *request = data;

  if (request->path != NULL
      && !hw_file_check_spared (request->path, request->source->scenario->log.file, error))
    return NULL;

  g_autoptr (GBytes) bytes = hw_export (request->source, &request->options, cache, job, error);

  if (bytes == NULL)
    return NULL;
  if (request->path == NULL)
    return gdk_texture_new_from_bytes (bytes, error);
  return hw_file_write (request->path, bytes, error) ? g_file_new_for_path (request->path) : NULL;
}

void
hw_export_report (gpointer widget, gpointer result, const GError *error)
{
  GtkWidget *stage =
      GTK_IS_WINDOW (widget) ? GTK_WIDGET (gtk_window_get_transient_for (widget)) : widget;

  if (error != NULL)
    {
      hw_alert (widget, _ ("Could Not Export"), error);
      return;
    }

  if (GDK_IS_TEXTURE (result))
    {
      gdk_clipboard_set_texture (gtk_widget_get_clipboard (stage), result);
      hw_toast (stage, _ ("Image copied"));
    }
  else
    {
      g_autofree char *name = g_filename_display_basename (g_file_peek_path (result));

      hw_toast (stage, _ ("Exported “%s”"), name);
    }
  if (stage != widget)
    gtk_window_destroy (widget);
}

void
hw_export_copy_command (GtkWidget *widget, const HwPlotSource *source,
                        const HwExportOptions *options)
{
  g_autofree char *command = hw_export_command (source, options);

  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), command);
  hw_toast (widget, _ ("Command copied"));
}

HwRunner *
hw_exporter_new (GtkWidget *widget)
{
  static const HwWork exporting = {
    work,           hw_export_report, request_free,
    g_object_unref, .in_order = TRUE, .workspace = &hw_cache_workspace
  };

  return hw_runner_new (&exporting, widget);
}

gboolean
hw_export_is_allowed (GtkWidget *widget, HwDocument *document)
{
  const gboolean is_hidden = (hw_document_get_stage (document)->hidden & HW_HIDE_PLOTS) != 0;

  if (is_hidden)
    hw_toast (widget, _ ("Hidden until the answer is shown."));
  return !is_hidden;
}
