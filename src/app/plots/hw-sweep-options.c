#include "app/plots/hw-sweep-options.h"

#include <glib/gi18n.h>

#include "app/plots/hw-plot-menus.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-text.h"
#include "scenario/hw-field-text.h"
#include "scenario/hw-variation.h"

struct _HwSweepOptions
{
  GtkPopover parent_instance;

  GtkEditable *range, *values;
  GtkDropDown *family;
  GtkLabel *problem;
  GtkBox *measures;

  HwDocument *document;
  HwSlot slot;
  GPtrArray *fields; /* of the families, after "None" */
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (HwSweepOptions, hw_sweep_options, GTK_TYPE_POPOVER)

static const HwPlotSpec *
spec_of (HwSweepOptions *self)
{
  return &hw_document_get (self->document)->plots[self->slot];
}

static void
show_problem (HwSweepOptions *self, const GError *error)
{
  gtk_label_set_label (self->problem, error != NULL ? error->message : "");
  gtk_widget_set_visible (GTK_WIDGET (self->problem), error != NULL);
}

static gboolean
commit (HwSweepOptions *self, const char *key, const char *text)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);
  HwPlotSpec *spec = &scenario->plots[self->slot];
  g_autoptr (GError) error = NULL;
  const gboolean is_valid =
      hw_field_parse (hw_field_find (hw_plot_fields, key, NULL), text, spec, &error);

  show_problem (self, error);
  hw_plot_spec_drop_stale_ranges (spec, spec_of (self), &scenario->model);
  if (is_valid)
    hw_document_commit (self->document, scenario, NULL);
  else
    hw_scenario_free (scenario);
  return is_valid;
}

/* A comma may be a decimal mark, so on screen values are parted by semicolons or spaces. */
static void
show_values (GtkEditable *entry, const char *variation)
{
  const char *equals = variation != NULL ? strchr (variation, '=') : NULL;
  g_autoptr (GString) text = g_string_new (equals != NULL ? equals + 1 : "");
  g_autofree char *half = hw_number_short (0.5, 1);

  g_string_replace (text, ",", half[1] == ',' ? "; " : ", ", 0);
  if (half[1] == ',')
    g_strdelimit (text->str, ".", ',');
  gtk_editable_set_text (entry, text->str);
}

static char *
read_values (GtkEditable *entry, const HwField *field)
{
  g_autofree char *typed = hw_text_trim (gtk_editable_get_text (entry)),
                  *half = hw_number_short (0.5, 1);

  if (half[1] == ',')
    {
      g_autoptr (GRegex) decimal = g_regex_new ("(?<=\\d),(?=\\d)", 0, 0, NULL);
      g_autofree char *local = typed;

      typed = g_regex_replace_literal (decimal, local, -1, 0, ".", 0, NULL);
    }

  g_auto (GStrv) items =
      g_regex_split_simple (strchr (typed, ':') != NULL ? "[;,]" : "[;,\\s]+", typed, 0, 0);
  g_autofree char *values = g_strjoinv (",", items);

  return g_strconcat (field->key, values[0] != '\0' ? "=" : NULL, values, NULL);
}

static void
on_typed (HwSweepOptions *self)
{
  const guint choice = gtk_drop_down_get_selected (self->family);
  HwVariation x;

  if (self->filling || self->document == NULL || spec_of (self)->kind != HW_PLOT_SWEEP)
    return;
  hw_variation_parse_for (spec_of (self)->vary, &hw_document_get (self->document)->model, &x, NULL);

  g_autofree char *first = read_values (self->range, x.field),
                  *second = choice > 0 ? read_values (self->values, self->fields->pdata[choice - 1])
                                       : NULL;
  g_autofree char *both = g_strjoin ("|", first, second, NULL);

  commit (self, "vary", both);
}

static void
on_family (HwSweepOptions *self)
{
  const guint choice = gtk_drop_down_get_selected (self->family);

  gtk_widget_set_sensitive (GTK_WIDGET (self->values), choice > 0);
  if (self->filling)
    return;
  show_values (self->values, choice > 0 ? hw_plot_choose_family (
                                 ((const HwField *) self->fields->pdata[choice - 1])->key,
                                 hw_document_get (self->document))
                                        : NULL);
  on_typed (self);
}

static void
on_measure (HwSweepOptions *self, GtkCheckButton *toggled)
{
  g_autoptr (GString) keys = g_string_new (hw_measure_key (spec_of (self)->measure));

  for (GtkWidget *check = gtk_widget_get_first_child (GTK_WIDGET (self->measures)); check != NULL;
       check = gtk_widget_get_next_sibling (check))
    if (gtk_check_button_get_active (GTK_CHECK_BUTTON (check)))
      g_string_append_printf (keys, "|%s", gtk_widget_get_name (check));
  if (self->filling || commit (self, "measure", keys->str))
    return;
  self->filling = TRUE;
  gtk_check_button_set_active (toggled, FALSE);
  self->filling = FALSE;
}

static void
list_families (HwSweepOptions *self)
{
  const HwModel *model = &hw_document_get (self->document)->model;
  g_autoptr (GPtrArray) all = hw_plot_list_variables (model);
  g_autoptr (GtkStringList) names = gtk_string_list_new ((const char *[]){ _ ("None"), NULL });
  HwVariation pair[2], own = { NULL };
  guint chosen = 0;

  hw_variation_parse_for (spec_of (self)->vary, model, pair, NULL);
  if (spec_of (self)->family != NULL && hw_variation_parse (spec_of (self)->family, &own, NULL)
      && !g_ptr_array_find (all, own.field, NULL))
    g_ptr_array_add (all, (gpointer) own.field);
  self->fields = g_ptr_array_new ();
  for (guint i = 0; i < all->len; i++)
    {
      pair[1].field = all->pdata[i];
      if (!hw_variations_check (pair, 2, NULL))
        continue;
      g_ptr_array_add (self->fields, all->pdata[i]);
      gtk_string_list_append (names, hw_plot_name_variable (pair[1].field));
      chosen = pair[1].field == own.field ? self->fields->len : chosen;
    }
  gtk_drop_down_set_model (self->family, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->family, chosen);
  on_family (self);
}

/* Those in the unit of the first come first. */
static void
list_measures (HwSweepOptions *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const HwPlotSpec *spec = spec_of (self);

  for (int panel = 0; panel < 2; panel++)
    for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
      {
        const HwPlotSpec pair = { HW_PLOT_SWEEP, .measure = spec->measure, .n_more = 1,
                                  .more = { measure } };
        gboolean is_shown = FALSE;

        for (int i = 0; i < spec->n_more; i++)
          is_shown |= spec->more[i] == measure;
        if (measure == spec->measure || hw_plot_panel_of (&pair, 1) != panel
            || !(is_shown || hw_measure_matters (measure, &scenario->model)
                 || (measure == HW_MEASURE_PROMISE_ACHIEVED && scenario->promise.share > 0)))
          continue;

        g_autofree char *name = hw_measure_name_for (measure, &scenario->model);
        GtkWidget *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", name, "name",
                                         hw_measure_key (measure), "active", is_shown, NULL);

        g_signal_connect_swapped (check, "toggled", G_CALLBACK (on_measure), self);
        gtk_box_append (self->measures, check);
      }
}

static void
hw_sweep_options_finalize (GObject *object)
{
  g_clear_pointer (&HW_SWEEP_OPTIONS (object)->fields, g_ptr_array_unref);
  G_OBJECT_CLASS (hw_sweep_options_parent_class)->finalize (object);
}

/* What was typed counts, even without Enter. */
static void
hw_sweep_options_closed (GtkPopover *popover)
{
  on_typed (HW_SWEEP_OPTIONS (popover));
  HW_SWEEP_OPTIONS (popover)->filling = TRUE;
}

static void
hw_sweep_options_class_init (HwSweepOptionsClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = hw_sweep_options_finalize;
  GTK_POPOVER_CLASS (class)->closed = hw_sweep_options_closed;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("plots/hw-sweep-options.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwSweepOptions, range);
  gtk_widget_class_bind_template_child (widget_class, HwSweepOptions, family);
  gtk_widget_class_bind_template_child (widget_class, HwSweepOptions, values);
  gtk_widget_class_bind_template_child (widget_class, HwSweepOptions, problem);
  gtk_widget_class_bind_template_child (widget_class, HwSweepOptions, measures);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_family);
}

static void
hw_sweep_options_init (HwSweepOptions *self)
{
  self->filling = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
hw_sweep_options_new (HwDocument *document, HwSlot slot)
{
  HwSweepOptions *self = g_object_new (HW_TYPE_SWEEP_OPTIONS, NULL);

  self->document = document;
  self->slot = slot;
  show_values (self->range, spec_of (self)->vary);
  show_values (self->values, spec_of (self)->family);
  list_families (self);
  list_measures (self);
  self->filling = FALSE;
  return GTK_WIDGET (self);
}
