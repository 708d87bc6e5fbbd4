#include "app/plots/hw-export-dialog.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/document/hw-cache-workspace.h"
#include "app/plots/hw-export-form.h"
#include "app/plots/hw-exporter.h"
#include "app/widgets/hw-file-chooser.h"
#include "app/widgets/hw-preferences.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "report/hw-export-command.h"

#define PREVIEW_PIXELS 1200

struct _HwExportDialog
{
  AdwWindow parent_instance;

  GtkWidget *copy, *save, *command, *keep, *spinner;
  GtkAspectFrame *frame;
  GtkPicture *preview;
  GtkLabel *status;
  HwExportForm *form;

  HwPlotSource *source; /* with the form's words and ranges */
  HwExportOptions options;
  HwRunner *previewer, *exporter;
  HwDocument *document;
  HwSlot slot;
};

G_DEFINE_FINAL_TYPE (HwExportDialog, hw_export_dialog, ADW_TYPE_WINDOW)

/* Both request and result. */
typedef struct
{
  HwPlotSource *source;
  HwExportOptions options;
  GdkTexture *image;
  HwSize size;
  GPtrArray *legend;
} Preview;

static void
preview_free (gpointer data)
{
  Preview *preview = data;

  g_clear_pointer (&preview->source, hw_plot_source_free);
  g_clear_object (&preview->image);
  g_clear_pointer (&preview->legend, g_ptr_array_unref);
  g_free (preview);
}

static gpointer
draw_preview (gpointer data, gpointer cache, HwJob *job, GError **error)
{
  const Preview *request = data;
  g_autoptr (HwExport) export =
      hw_export_new (request->source, &request->options, cache, job, error);
  g_autoptr (GBytes) bytes =
      export != NULL ? hw_export_encode (export, &request->options, error) : NULL;
  GdkTexture *image = bytes != NULL ? gdk_texture_new_from_bytes (bytes, error) : NULL;

  if (image == NULL)
    return NULL;

  const Preview result = { NULL, request->options, image, export->sheet.size,
                           g_ptr_array_ref (export->legend) };

  return g_memdup2 (&result, sizeof result);
}

/* @problem is nullable. */
static void
show_status (HwExportDialog *self, const char *text, const GError *problem)
{
  gtk_label_set_label (self->status, problem != NULL ? problem->message : text);
  hw_set_css_class (self->status, "error", problem != NULL);
  gtk_widget_set_opacity (GTK_WIDGET (self->preview), problem != NULL ? 0.3 : 1);
  gtk_widget_set_sensitive (self->copy, problem == NULL);
  gtk_widget_set_sensitive (self->save, problem == NULL);
  gtk_widget_set_sensitive (self->command, problem == NULL);
  gtk_widget_set_sensitive (self->keep, problem == NULL);
}

static char *
describe_size (const HwSize *size, HwFormat format)
{
  g_autofree char *width = hw_number_short (25.4 * size->width / size->inch, 4);
  g_autofree char *height = hw_number_short (25.4 * size->height / size->inch, 4);
  g_autofree char *type = hw_number_short (72 * size->em / size->inch, 3);
  g_autofree char *paper =
      g_strdup_printf (_ ("%s × %s mm, with type of %s pt"), width, height, type);
  g_autofree char *pixels =
      g_strdup_printf (_ ("%.0f × %.0f pixels"), round (size->width / size->pixel),
                       round (size->height / size->pixel));

  if (format == HW_FORMAT_CSV)
    return g_strdup (_ ("The file holds the data of this plot"));
  return g_strjoin ("  ·  ", paper, format == HW_FORMAT_PNG ? pixels : NULL, NULL);
}

static void
show_preview (gpointer owner, gpointer result, const GError *error)
{
  HwExportDialog *self = owner;
  const Preview *preview = result;
  g_autofree char *text =
      error == NULL ? describe_size (&preview->size, preview->options.format) : NULL;

  show_status (self, text, error);
  if (error != NULL)
    return;

  gtk_picture_set_paintable (self->preview, GDK_PAINTABLE (preview->image));
  gtk_aspect_frame_set_ratio (self->frame, (float) (preview->size.width / preview->size.height));
  hw_set_css_class (self->preview, "see-through", preview->options.transparent);
  hw_export_form_show_legend (self->form, preview->legend);
}

static void
on_changed (HwExportDialog *self)
{
  g_autoptr (GError) error = NULL;

  if (self->source == NULL)
    return;
  if (!hw_export_form_read (self->form, &self->options, self->source, &error))
    {
      hw_runner_cancel (self->previewer);
      show_status (self, NULL, error);
      return;
    }

  Preview request = { hw_plot_source_copy (self->source), self->options };

  request.options.preview_pixels = PREVIEW_PIXELS;
  hw_runner_submit (self->previewer, g_memdup2 (&request, sizeof request));
}

static void
on_status (HwExportDialog *self)
{
  gtk_widget_set_visible (self->spinner, hw_runner_is_slow (self->previewer)
                                             || hw_runner_is_slow (self->exporter));

  g_autofree char *wait = hw_runner_describe_wait (
      hw_runner_is_slow (self->exporter) ? self->exporter : self->previewer);

  if (wait != NULL)
    show_status (self, wait, NULL);
}

static void
export_as (HwExportDialog *self, HwFormat format, const char *path)
{
  HwExportOptions options = self->options;

  options.format = format;
  g_settings_set_value (hw_preferences (), "export-options", hw_export_form_remember (self->form));
  hw_runner_submit (self->exporter,
                    hw_export_request_new (hw_plot_source_copy (self->source), &options, path));
}

static void
on_copy (HwExportDialog *self)
{
  export_as (self, HW_FORMAT_PNG, NULL);
}

static void
on_command (HwExportDialog *self)
{
  hw_export_copy_command (GTK_WIDGET (self), self->source, &self->options);
}

/* A plot then looks so in the window too, and in the scenario's file. */
static void
on_keep (HwExportDialog *self)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  scenario->plots[self->slot] = self->source->specs[0];
  hw_plot_set_names (&scenario->plots[self->slot], self->source->legend);
  hw_document_commit (self->document, scenario, NULL);
  hw_toast (GTK_WIDGET (self), _ ("Labels, colours and ranges are kept in the scenario"));
}

/* If the extension says a format, that wins. */
static void
on_chosen (gpointer owner, const char *path)
{
  HwExportDialog *self = owner;
  HwFormat format = self->options.format;

  if (path == NULL)
    return;
  hw_format_for_path (path, &format, NULL);
  export_as (self, format, path);
}

static void
on_save (HwExportDialog *self)
{
  const char *extensions[HW_N_FORMATS + 2] = { hw_format_names[self->options.format] };
  const char *stem =
      self->source->n_specs > 1 ? "plots" : hw_plot_names[self->source->specs[0].kind];
  g_autofree char *name = g_strjoin (".",
                                     self->source->observation != NULL ? "simulation"
                                     : self->source->plans != NULL     ? "plan"
                                                                       : stem,
                                     extensions[0], NULL);

  memcpy (extensions + 1, hw_format_names, HW_N_FORMATS * sizeof *extensions);
  hw_choose_file_to_save (GTK_WIDGET (self), _ ("Export"), name, extensions, on_chosen);
}

static void
hw_export_dialog_dispose (GObject *object)
{
  HwExportDialog *self = HW_EXPORT_DIALOG (object);

  hw_runner_dismiss (&self->previewer);
  hw_runner_dismiss (&self->exporter);
  g_clear_pointer (&self->source, hw_plot_source_free);
  G_OBJECT_CLASS (hw_export_dialog_parent_class)->dispose (object);
}

static void
hw_export_dialog_class_init (HwExportDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_export_dialog_dispose;
  g_type_ensure (HW_TYPE_EXPORT_FORM);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("plots/hw-export-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, copy);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, save);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, command);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, keep);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, frame);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, preview);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, status);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, form);
  gtk_widget_class_bind_template_callback (widget_class, on_copy);
  gtk_widget_class_bind_template_callback (widget_class, on_save);
  gtk_widget_class_bind_template_callback (widget_class, on_command);
  gtk_widget_class_bind_template_callback (widget_class, on_keep);
}

static void
hw_export_dialog_init (HwExportDialog *self)
{
  static const HwWork previewing = { draw_preview, show_preview, preview_free, preview_free,
                                     .workspace = &hw_cache_workspace };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->previewer = hw_runner_new (&previewing, self);
  self->exporter = hw_exporter_new (GTK_WIDGET (self));
  g_signal_connect_swapped (self->previewer, "status", G_CALLBACK (on_status), self);
  g_signal_connect_swapped (self->exporter, "status", G_CALLBACK (on_status), self);
  g_signal_connect_swapped (self->form, "changed", G_CALLBACK (on_changed), self);
  on_status (self);
}

void
hw_export_dialog_show (GtkWidget *parent, HwPlotSource *source, HwDocument *document, HwSlot slot)
{
  HwExportDialog *self =
      g_object_new (HW_TYPE_EXPORT_DIALOG, "transient-for", gtk_widget_get_root (parent), NULL);
  g_autoptr (GVariant) remembered = g_settings_get_value (hw_preferences (), "export-options");

  self->source = source;
  self->document = document;
  self->slot = slot;
  gtk_widget_set_visible (self->command, hw_export_has_command (source));
  gtk_widget_set_visible (self->keep, hw_export_has_command (source) && source->n_specs == 1);
  hw_export_form_start (self->form, remembered, source);
  gtk_window_present (GTK_WINDOW (self));
}
