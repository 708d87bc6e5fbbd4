#include "app/plots/hw-export-dialog.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/plots/hw-exporter.h"
#include "app/widgets/hw-file-chooser.h"
#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-typing.h"
#include "app/widgets/hw-widgets.h"
#include "scenario/hw-field.h"

#define PREVIEW_PIXELS 1100.0

struct _HwExportDialog
{
  AdwWindow parent_instance;

  GtkPicture *preview;
  GtkWidget *spinner;
  GtkDropDown *format; /* HwFormat, and then CSV with semicolons */
  HwNumberEntry *width, *height, *scale;
  GtkLabel *pixels;
  GtkCheckButton *caption, *dark;

  HwPlotSource *source;
  HwRunner *previewer;
  HwRunner *exporter;
};

G_DEFINE_FINAL_TYPE (HwExportDialog, hw_export_dialog, ADW_TYPE_WINDOW)

static HwExportOptions
read_options (HwExportDialog *self)
{
  const guint selected = gtk_drop_down_get_selected (self->format);

  return (HwExportOptions){
    .format = MIN (selected, HW_FORMAT_CSV),
    .width = (int) hw_number_entry_get_value (self->width),
    .height = (int) hw_number_entry_get_value (self->height),
    .scale = hw_number_entry_get_value (self->scale),
    .n_points = HW_CURVE_POINTS,
    .dark = gtk_check_button_get_active (self->dark),
    .caption = gtk_check_button_get_active (self->caption),
    .csv_style = HW_CSV_MARKED | (selected > HW_FORMAT_CSV ? HW_CSV_SEMICOLON : 0),
  };
}

static void
submit (HwExportDialog *self, HwRunner *runner, const HwExportOptions *options, const char *path)
{
  hw_runner_submit (runner,
                    hw_export_request_new (hw_plot_source_copy (self->source), options, path));
}

static void
on_changed (HwExportDialog *self)
{
  if (self->source == NULL)
    return;

  HwExportOptions options = read_options (self);
  g_autofree char *pixels =
      g_strdup_printf (_ ("%.0f × %.0f pixels"), round (options.width * options.scale),
                       round (options.height * options.scale));

  gtk_label_set_label (self->pixels, options.format == HW_FORMAT_PNG ? pixels : "");
  gtk_widget_set_sensitive (GTK_WIDGET (self->scale), options.format == HW_FORMAT_PNG);
  gtk_widget_set_sensitive (GTK_WIDGET (self->width), options.format != HW_FORMAT_CSV);
  gtk_widget_set_sensitive (GTK_WIDGET (self->height), options.format != HW_FORMAT_CSV);

  options.format = HW_FORMAT_PNG;
  options.scale = PREVIEW_PIXELS / MAX (options.width, options.height);
  submit (self, self->previewer, &options, NULL);
}

static void
on_status (HwExportDialog *self)
{
  gtk_widget_set_visible (self->spinner, hw_runner_is_slow (self->previewer)
                                             || hw_runner_is_slow (self->exporter));
}

static void
on_copy (HwExportDialog *self)
{
  HwExportOptions options = read_options (self);

  options.format = HW_FORMAT_PNG;
  submit (self, self->exporter, &options, NULL);
}

/* If the extension says a format, that wins. */
static void
on_chosen (gpointer owner, const char *path)
{
  HwExportDialog *self = owner;
  HwExportOptions options = read_options (self);

  if (path == NULL)
    return;

  hw_format_for_path (path, &options.format, NULL);
  submit (self, self->exporter, &options, path);
}

static void
on_save (HwExportDialog *self)
{
  const char *extension = hw_format_extension (read_options (self).format);
  const char *stem =
      self->source->n_specs > 1 ? "plots" : hw_plot_names[self->source->specs[0].kind];
  g_autofree char *name =
      g_strjoin (".", self->source->observation != NULL ? "simulation" : stem, extension, NULL);

  const char *extensions[HW_N_FORMATS + 2] = { extension };

  for (HwFormat format = 0; format < HW_N_FORMATS; format++)
    extensions[format + 1] = hw_format_extension (format);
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
  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("plots/hw-export-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, preview);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, format);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, width);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, height);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, scale);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, pixels);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, caption);
  gtk_widget_class_bind_template_child (widget_class, HwExportDialog, dark);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_copy);
  gtk_widget_class_bind_template_callback (widget_class, on_save);
}

static void
hw_export_dialog_init (HwExportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hw_number_entry_set_range (self->width, hw_export_side_range);
  hw_number_entry_set_range (self->height, hw_export_side_range);
  hw_number_entry_set_range (self->scale, hw_export_scale_range);
  hw_typing_guard (GTK_WINDOW (self));
  self->previewer = hw_previewer_new (self->preview);
  self->exporter = hw_exporter_new (GTK_WIDGET (self));
  g_signal_connect_swapped (self->previewer, "status", G_CALLBACK (on_status), self);
  g_signal_connect_swapped (self->exporter, "status", G_CALLBACK (on_status), self);
  on_status (self);
}

void
hw_export_dialog_show (GtkWidget *parent, HwPlotSource *source)
{
  HwExportDialog *self =
      g_object_new (HW_TYPE_EXPORT_DIALOG, "transient-for", gtk_widget_get_root (parent), NULL);
  const HwExportOptions defaults = hw_export_defaults (source->n_specs);

  /* Data go into a file a plot at a time. */
  if (source->n_specs > 1)
    gtk_string_list_splice (GTK_STRING_LIST (gtk_drop_down_get_model (self->format)), HW_FORMAT_CSV,
                            2, NULL);

  hw_number_entry_set_value (self->width, defaults.width, 6);
  hw_number_entry_set_value (self->height, defaults.height, 6);
  hw_number_entry_set_value (self->scale, HW_SLIDE_SCALE, 6);
  self->source = source;
  on_changed (self);
  gtk_window_present (GTK_WINDOW (self));
}
