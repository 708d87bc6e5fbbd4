#include "app/plots/hw-export-form.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/hw-widgets.h"
#include "base/hw-palette.h"
#include "base/hw-text.h"
#include "scenario/hw-field-text.h"
#include "scenario/hw-field.h"

/* The list of formats has those of HwFormat, and then these. */
enum
{
  CHOICE_CSV_SEMICOLON = HW_N_FORMATS,
  CHOICE_SVG_OUTLINES,
};

struct _HwExportForm
{
  GtkBox parent_instance;

  GtkDropDown *format, *preset, *unit, *palette;
  GtkEditable *width, *height, *scale, *dpi, *font_size, *font, *x_range, *y_range, *heading;
  GtkEditable *x_label, *y_label, *colors;
  GtkCheckButton *headed, *caption, *markers, *pins, *dark, *transparent, *ring, *points, *log_x,
      *lettered;
  GtkWidget *legend_label;
  GtkBox *legend;

  int n_figures;
  GPtrArray *names; /* of the legend, as the scenario has them */
  HwLengthUnit shown_unit;
  gboolean filling; /* the program is setting controls, not the user */
};

G_DEFINE_FINAL_TYPE (HwExportForm, hw_export_form, GTK_TYPE_BOX)

typedef struct
{
  const char *key; /* one of hw_export_keys */
  gpointer widget;
} Control;

#define N_ENTRIES 6
#define N_CHECKS 6
#define OWN_PALETTE 4 /* after those of hw_palette_names */

static Control
entry_at (HwExportForm *self, int index)
{
  return (Control[N_ENTRIES]){ { "width", self->width },         { "height", self->height },
                               { "scale", self->scale },         { "dpi", self->dpi },
                               { "font-size", self->font_size }, { "font", self->font } }[index];
}

/* A key that begins with "no-" stands for a box that is not ticked. */
static Control
check_at (HwExportForm *self, int index)
{
  return (Control[N_CHECKS]){
    { "no-heading", self->headed },  { "no-caption", self->caption },
    { "no-markers", self->markers }, { "no-pins", self->pins },
    { "dark", self->dark },          { "transparent", self->transparent }
  }[index];
}

static gboolean
is_on (Control check)
{
  return gtk_check_button_get_active (check.widget) != g_str_has_prefix (check.key, "no-");
}

static HwFormat
format_of (HwExportForm *self)
{
  const guint choice = gtk_drop_down_get_selected (self->format);

  return choice == CHOICE_SVG_OUTLINES ? HW_FORMAT_SVG : MIN (choice, HW_FORMAT_CSV);
}

static void
show_row (gpointer control, gboolean visible)
{
  GtkGrid *grid = GTK_GRID (gtk_widget_get_parent (control));
  int row;

  gtk_grid_query_child (grid, control, NULL, &row, NULL, NULL);
  gtk_widget_set_visible (gtk_grid_get_child_at (grid, 0, row), visible);
  gtk_widget_set_visible (control, visible);
}

static void
announce (HwExportForm *self)
{
  const gboolean is_png = format_of (self) == HW_FORMAT_PNG;

  show_row (self->scale, is_png && self->shown_unit == HW_LENGTH_BARE);
  show_row (self->dpi, is_png && self->shown_unit != HW_LENGTH_BARE);
  show_row (self->colors, gtk_drop_down_get_selected (self->palette) == OWN_PALETTE);
  gtk_widget_set_sensitive (GTK_WIDGET (self->heading), gtk_check_button_get_active (self->headed));
  g_signal_emit_by_name (self, "changed");
}

/* 0 leaves it empty. */
static void
show_number (GtkEditable *entry, double value)
{
  g_autofree char *text = value > 0 ? hw_number_short (value, 6) : g_strdup ("");

  gtk_editable_set_text (entry, text);
}

static void
on_changed (HwExportForm *self, gpointer control)
{
  if (self->filling)
    return;

  if (control == self->width || control == self->height || control == self->font_size)
    gtk_drop_down_set_selected (self->preset, HW_PRESET_NONE);
  announce (self);
}

static void
show_size (HwExportForm *self, HwSizeRequest size)
{
  self->filling = TRUE;
  self->shown_unit = size.width.unit;
  gtk_drop_down_set_selected (self->unit, size.width.unit);
  show_number (self->width, size.width.value);
  show_number (self->height, size.height.value);
  show_number (self->scale, size.scale);
  show_number (self->font_size, size.font_size);
  self->filling = FALSE;
  announce (self);
}

static void
on_preset (HwExportForm *self)
{
  const HwSizeRequest request = { .preset = gtk_drop_down_get_selected (self->preset) };

  if (!self->filling && request.preset != HW_PRESET_NONE)
    show_size (self, hw_size_complete (request, self->n_figures));
}

static void
on_palette (HwExportForm *self)
{
  on_changed (self, self->palette);
}

/* The picture keeps its size. */
static void
on_unit (HwExportForm *self)
{
  const HwLengthUnit unit = gtk_drop_down_get_selected (self->unit);
  GtkEditable *const entries[] = { self->width, self->height };

  if (self->filling)
    return;

  self->filling = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (entries); i++)
    {
      HwLength length = { .unit = self->shown_unit };
      const double steps = unit == HW_LENGTH_BARE ? 1 : 100;

      if (hw_number_parse (gtk_editable_get_text (entries[i]), (HwRange){ 0, 1e6, HW_NUMBER_LOCAL },
                           &length.value, NULL))
        show_number (entries[i], round (steps * hw_length_in (length, unit)) / steps);
    }
  if (unit == HW_LENGTH_BARE || self->shown_unit == HW_LENGTH_BARE)
    gtk_drop_down_set_selected (self->preset, HW_PRESET_NONE);
  self->shown_unit = unit;
  self->filling = FALSE;
  announce (self);
}

/* Marks @entry as right or wrong, and puts its name before the message. */
static gboolean
judge (gpointer entry, gboolean right, GError **error)
{
  g_autoptr (GList) labels = gtk_widget_list_mnemonic_labels (entry);

  hw_set_css_class (entry, "error", !right);
  if (!right)
    g_prefix_error (error, "%s: ", gtk_label_get_text (labels->data));
  return right;
}

static gboolean
read_entry (HwExportForm *self, Control entry, HwExportOptions *options, GError **error)
{
  g_autofree char *typed = hw_text_trim (gtk_editable_get_text (entry.widget));
  const gboolean is_length = entry.widget == self->width || entry.widget == self->height;
  const gboolean is_used = gtk_widget_get_visible (entry.widget) && typed[0] != '\0';

  /* A length may bring a unit of its own. */
  const gboolean needs_unit = is_length && is_used && self->shown_unit != HW_LENGTH_BARE
                              && !g_ascii_isalpha (typed[strlen (typed) - 1]);
  g_autofree char *text =
      g_strconcat (typed, needs_unit ? hw_length_units[self->shown_unit] : "", NULL);

  return judge (
      entry.widget,
      !is_used || hw_export_options_set (options, entry.key, text, HW_NUMBER_LOCAL, error), error);
}

static gboolean
read_range (GtkEditable *entry, HwSpan *span, GError **error)
{
  HwRange range = hw_field_find (hw_plot_fields, "x-range", NULL)->range;

  range.flags |= HW_NUMBER_LOCAL;
  return judge (entry, hw_span_parse (gtk_editable_get_text (entry), range, span, error), error);
}

/* NULL for an empty one. */
static char *
words_in (GtkEditable *entry)
{
  const char *text = gtk_editable_get_text (entry);

  return text[0] != '\0' ? hw_text_line (text) : NULL;
}

/* The same, but only spaces remove an entry of the legend. */
static char *
name_in (GtkEditable *entry)
{
  char *words = words_in (entry);

  return words != NULL ? g_strstrip (words) : NULL;
}

static gboolean
read_look (GtkEditable *entry, const char *key, const char *text, HwPlotSpec *spec, GError **error)
{
  return judge (entry,
                hw_field_parse (hw_field_find (hw_plot_fields, key, NULL),
                                text != NULL ? text : gtk_editable_get_text (entry), spec, error),
                error);
}

/* Two plots keep the views and the titles that they have. */
static gboolean
read_looks (HwExportForm *self, HwPlotSpec *spec, gboolean is_alone, GError **error)
{
  spec->point_markers = gtk_check_button_get_active (self->points);
  spec->no_current =
      hw_plot_takes (spec->kind, HW_OPTION_CURRENT) && !gtk_check_button_get_active (self->ring);
  if (!read_look (self->colors, "colors",
                  hw_palette_names[gtk_drop_down_get_selected (self->palette)], spec, error))
    return FALSE;
  if (!is_alone)
    return TRUE;
  spec->log_x = gtk_check_button_get_active (self->log_x);
  return read_look (self->x_label, "x-label", NULL, spec, error)
         && read_look (self->y_label, "y-label", NULL, spec, error)
         && read_range (self->x_range, &spec->x_range, error)
         && read_range (self->y_range, &spec->y_range, error);
}

gboolean
hw_export_form_read (HwExportForm *self, HwExportOptions *options, HwPlotSource *source,
                     GError **error)
{
  const guint choice = gtk_drop_down_get_selected (self->format);

  *options = hw_export_defaults ();
  options->format = format_of (self);
  options->size.preset = gtk_drop_down_get_selected (self->preset);
  options->outlines = choice == CHOICE_SVG_OUTLINES;
  options->csv_style = HW_CSV_MARKED | (choice == CHOICE_CSV_SEMICOLON ? HW_CSV_SEMICOLON : 0);
  for (int i = 0; i < N_CHECKS; i++)
    if (check_at (self, i).widget != self->headed && is_on (check_at (self, i)))
      hw_export_options_set (options, check_at (self, i).key, "", 0, NULL);
  for (int i = 0; i < N_ENTRIES; i++)
    if (!read_entry (self, entry_at (self, i), options, error))
      return FALSE;

  g_free (source->heading);
  source->heading =
      gtk_check_button_get_active (self->headed) ? words_in (self->heading) : g_strdup ("");
  source->is_lettered = gtk_check_button_get_active (self->lettered);
  g_ptr_array_set_size (source->legend, 0);
  for (GtkWidget *entry = gtk_widget_get_first_child (GTK_WIDGET (self->legend)); entry != NULL;
       entry = gtk_widget_get_next_sibling (entry))
    g_ptr_array_add (source->legend,
                     gtk_widget_get_visible (entry) ? name_in (GTK_EDITABLE (entry)) : NULL);
  while (source->legend->len > 0 && source->legend->pdata[source->legend->len - 1] == NULL)
    g_ptr_array_set_size (source->legend, (int) source->legend->len - 1);
  for (int i = 0; i < source->n_specs; i++)
    if (!read_looks (self, &source->specs[i], source->n_specs == 1, error))
      return FALSE;
  return TRUE;
}

void
hw_export_form_show_legend (HwExportForm *self, const GPtrArray *names)
{
  GtkWidget *entry = gtk_widget_get_first_child (GTK_WIDGET (self->legend));
  gboolean has_changed = FALSE;

  /* It never shrinks, or the boxes above it would move under the pointer. */
  gtk_widget_set_size_request (GTK_WIDGET (self->legend), -1,
                               gtk_widget_get_height (GTK_WIDGET (self->legend)));
  gtk_widget_set_visible (self->legend_label, names->len > 0);
  for (guint i = 0; i < names->len || entry != NULL;
       i++, entry = gtk_widget_get_next_sibling (entry))
    {
      if (entry == NULL)
        {
          const char *kept = i < self->names->len ? self->names->pdata[i] : NULL;

          entry = g_object_new (GTK_TYPE_ENTRY, "max-length", 200, "tooltip-text",
                                _ ("A space removes the entry"), "text",
                                kept == NULL      ? ""
                                : kept[0] != '\0' ? kept
                                                  : " ",
                                NULL);
          has_changed |= kept != NULL;
          g_signal_connect_swapped (entry, "changed", G_CALLBACK (on_changed), self);
          gtk_box_append (self->legend, entry);
        }
      has_changed |= gtk_widget_get_visible (entry) != (i < names->len);
      gtk_widget_set_visible (entry, i < names->len);
      if (i >= names->len)
        continue;

      g_autofree char *name =
          g_strdup_printf (_ ("New name for “%s”"), (const char *) names->pdata[i]);

      gtk_entry_set_placeholder_text (GTK_ENTRY (entry), names->pdata[i]);
      hw_set_accessible_name (entry, name);
    }
  if (has_changed)
    announce (self);
}

static const char *const format_keys[] = { "png",           "svg",          "pdf", "csv",
                                           "csv-semicolon", "svg-outlines", NULL };

GVariant *
hw_export_form_remember (HwExportForm *self)
{
  g_auto (GVariantBuilder) builder = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a{ss}"));

  g_variant_builder_add (&builder, "{ss}", "format",
                         format_keys[gtk_drop_down_get_selected (self->format)]);
  g_variant_builder_add (&builder, "{ss}", "preset",
                         hw_preset_names[gtk_drop_down_get_selected (self->preset)]);
  g_variant_builder_add (&builder, "{ss}", "unit", hw_length_units[self->shown_unit]);
  for (int i = 0; i < N_ENTRIES; i++)
    g_variant_builder_add (&builder, "{ss}", entry_at (self, i).key,
                           gtk_editable_get_text (entry_at (self, i).widget));
  for (int i = 0; i < N_CHECKS; i++)
    if (is_on (check_at (self, i)))
      g_variant_builder_add (&builder, "{ss}", check_at (self, i).key, "");
  return g_variant_builder_end (&builder);
}

static const char *
recall (GVariant *remembered, const char *key)
{
  const char *text = NULL;

  g_variant_lookup (remembered, key, "&s", &text);
  return text;
}

static guint
recall_choice (GVariant *remembered, const char *key, const char *const *names)
{
  const int index =
      recall (remembered, key) != NULL ? hw_name_find (recall (remembered, key), names, NULL) : 0;

  return (guint) MAX (0, index);
}

static void
show_range (GtkEditable *entry, HwSpan span)
{
  g_autofree char *from = span.has_from ? hw_number_short (span.from, 12) : g_strdup ("");
  g_autofree char *to = span.has_to ? hw_number_short (span.to, 12) : g_strdup ("");
  g_autofree char *text = g_strjoin (hw_span_is_set (span) ? ":" : "", from, to, NULL);

  gtk_editable_set_text (entry, text);
}

/* The names of one plot's legend move from its spec into the form. */
static void
show_looks (HwExportForm *self, HwPlotSource *source)
{
  HwPlotSpec *spec = source->specs;
  const gboolean is_alone = source->n_specs == 1;
  const int set = spec->colors != NULL ? hw_name_find (spec->colors, hw_palette_names, NULL) : 0;
  gpointer const own_rows[] = { self->x_range, self->y_range, self->x_label, self->y_label };
  gboolean has_ring = FALSE;

  self->names = hw_plot_list_names (is_alone ? spec : &(HwPlotSpec){ 0 });
  spec->legend = is_alone ? NULL : spec->legend;
  for (int i = 0; i < source->n_specs; i++)
    has_ring |= hw_plot_takes (spec[i].kind, HW_OPTION_CURRENT);
  for (gsize i = 0; i < G_N_ELEMENTS (own_rows); i++)
    show_row (own_rows[i], is_alone && spec->kind != HW_PLOT_CHAIN);
  show_range (self->x_range, spec->x_range);
  show_range (self->y_range, spec->y_range);
  gtk_editable_set_text (self->x_label, spec->x_label != NULL ? spec->x_label : "");
  gtk_editable_set_text (self->y_label, spec->y_label != NULL ? spec->y_label : "");
  gtk_editable_set_text (self->colors, set < 0 ? spec->colors : "");
  gtk_drop_down_set_selected (self->palette, set < 0 ? OWN_PALETTE : (guint) set);
  g_object_set (self->ring, "active", !spec->no_current, "visible", has_ring, NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->pins), source->scenario->n_pins > 0);
  g_object_set (self->points, "active", spec->point_markers, NULL);
  g_object_set (self->log_x, "active", spec->log_x, "visible",
                is_alone && hw_plot_takes (spec->kind, HW_OPTION_LOG_X), NULL);
  g_object_set (self->lettered, "visible", !is_alone, NULL);
}

void
hw_export_form_start (HwExportForm *self, GVariant *remembered, HwPlotSource *source)
{
  self->filling = TRUE;
  self->n_figures = hw_plot_source_count_panels (source);
  self->shown_unit = recall_choice (remembered, "unit", hw_length_units);
  gtk_drop_down_set_selected (self->unit, self->shown_unit);
  gtk_drop_down_set_selected (self->preset, recall_choice (remembered, "preset", hw_preset_names));
  gtk_drop_down_set_selected (self->format, recall_choice (remembered, "format", format_keys));
  if (source->n_specs > 1 && format_of (self) == HW_FORMAT_CSV)
    gtk_drop_down_set_selected (self->format, HW_FORMAT_PNG);

  for (int i = 0; i < N_ENTRIES; i++)
    if (recall (remembered, entry_at (self, i).key) != NULL)
      gtk_editable_set_text (entry_at (self, i).widget,
                             recall (remembered, entry_at (self, i).key));
  for (int i = 0; i < N_CHECKS; i++)
    gtk_check_button_set_active (check_at (self, i).widget,
                                 (recall (remembered, check_at (self, i).key) != NULL)
                                     != g_str_has_prefix (check_at (self, i).key, "no-"));

  show_looks (self, source);
  self->filling = FALSE;

  if (gtk_drop_down_get_selected (self->preset) != HW_PRESET_NONE)
    on_preset (self);
  else
    announce (self);
}

static void
hw_export_form_finalize (GObject *object)
{
  g_clear_pointer (&HW_EXPORT_FORM (object)->names, g_ptr_array_unref);
  G_OBJECT_CLASS (hw_export_form_parent_class)->finalize (object);
}

static void
hw_export_form_class_init (HwExportFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = hw_export_form_finalize;
  g_signal_new ("changed", HW_TYPE_EXPORT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("plots/hw-export-form.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, format);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, preset);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, unit);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, width);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, height);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, scale);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, dpi);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, font_size);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, font);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, x_range);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, y_range);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, heading);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, headed);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, caption);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, markers);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, pins);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, dark);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, transparent);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, legend_label);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, legend);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, x_label);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, y_label);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, palette);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, colors);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, ring);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, points);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, log_x);
  gtk_widget_class_bind_template_child (widget_class, HwExportForm, lettered);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_preset);
  gtk_widget_class_bind_template_callback (widget_class, on_unit);
  gtk_widget_class_bind_template_callback (widget_class, on_palette);
}

static void
hw_export_form_init (HwExportForm *self)
{
  self->filling = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
}
