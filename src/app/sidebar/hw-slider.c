#include "app/sidebar/hw-slider.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-wheel.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-model-edit.h"
#include "model/hw-model-text.h"
#include "scenario/hw-field.h"

/* What is useful in class. A slider stretches for anything beyond. */
#define LEAST_LOAD 0.1
#define MOST_LOAD 2.0
#define MOST_STABLE_LOAD 0.99
#define MOST_THRESHOLD 50
#define MOST_CAPACITY 100

struct _HwSlider
{
  GtkGrid parent_instance;

  GtkLabel *name;
  HwNumberEntry *entry;
  GtkRange *scale;
  GtkAdjustment *adjustment;

  HwDocument *document;
  HwPart part;
  int index;
  gboolean refreshing;
  gboolean marked;
};

G_DEFINE_FINAL_TYPE (HwSlider, hw_slider, GTK_TYPE_GRID)

static double
stretch (double usual, double value)
{
  const double unit = pow (10, floor (log10 (value))) / 2;

  return value <= usual ? usual : ceil (1.25 * value / unit) * unit;
}

static void
choose_ends (HwSlider *self, const HwModel *model, double most, double *low, double *high)
{
  const double value = hw_model_get (model, self->part, self->index);

  *low = 1;
  if (self->part == HW_PART_RHO)
    {
      *low = value < LEAST_LOAD ? HW_MIN_RHO : LEAST_LOAD;
      *high = most < 1 ? MAX (MOST_STABLE_LOAD, value) : MIN (most, stretch (MOST_LOAD, value));
    }
  else if (self->part == HW_PART_CAPACITY)
    *high = MIN (most, stretch (MOST_CAPACITY, value));
  else /* u and l share a scale, so that the gap between their knobs is the band */
    *high = MIN (HW_MAX_UPPER, stretch (MOST_THRESHOLD, model->upper[self->index]))
            + (self->part == HW_PART_LOWER);

  /* Nothing shifts under the pointer. */
  if (hw_document_is_pressed (self->document)
      && value >= gtk_adjustment_get_lower (self->adjustment)
      && value <= gtk_adjustment_get_upper (self->adjustment))
    {
      *low = gtk_adjustment_get_lower (self->adjustment);
      *high = gtk_adjustment_get_upper (self->adjustment);
    }
}

static void
refresh (HwSlider *self)
{
  const HwModel *model = &hw_document_get (self->document)->model;
  const gboolean is_load = self->part == HW_PART_RHO;

  if (self->index >= model->n_levels - !is_load)
    return;

  const double value = hw_model_get (model, self->part, self->index);
  const double step = is_load ? 0.01 : 1;
  HwRange range = { .flags = is_load ? HW_NUMBER_PERCENT : HW_NUMBER_WHOLE };
  double low, high;

  hw_model_reach (model, self->part, self->index, &range.least, &range.most);
  choose_ends (self, model, range.most, &low, &high);

  self->refreshing = TRUE;
  hw_number_entry_set_range (self->entry, range);
  hw_number_entry_set_reason (self->entry, hw_describe_limit (model, self->part, self->index));
  hw_number_entry_set_value (self->entry, value, is_load ? hw_load_digits (value) : 10);
  gtk_adjustment_configure (self->adjustment, value, low, high, step, 10 * step, 0);
  if (is_load && self->marked != (high > 1))
    {
      self->marked = high > 1;
      gtk_scale_clear_marks (GTK_SCALE (self->scale));
      if (self->marked)
        gtk_scale_add_mark (GTK_SCALE (self->scale), 1, GTK_POS_BOTTOM, NULL);
    }
  self->refreshing = FALSE;
}

static void
on_typed (HwSlider *self, double value)
{
  HwModel model = hw_document_get (self->document)->model;

  /* A load that is typed is given, and so held. */
  if (self->part == HW_PART_RHO)
    hw_model_set_load (&model, self->index, value);
  else
    hw_model_move (&model, self->part, self->index, value);
  hw_document_set_model (self->document, &model, NULL);
}

static void
on_moved (HwSlider *self)
{
  if (self->refreshing)
    return;

  hw_document_move (self->document, self->part, self->index,
                    gtk_adjustment_get_value (self->adjustment), self);

  /* If the model could not follow, the knob goes back. */
  if (hw_model_get (&hw_document_get (self->document)->model, self->part, self->index)
      != gtk_adjustment_get_value (self->adjustment))
    refresh (self);
}

static void
hw_slider_class_init (HwSliderClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, HW_RESOURCE ("sidebar/hw-slider.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwSlider, name);
  gtk_widget_class_bind_template_child (widget_class, HwSlider, entry);
  gtk_widget_class_bind_template_child (widget_class, HwSlider, scale);
  gtk_widget_class_bind_template_child (widget_class, HwSlider, adjustment);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_moved);
}

static void
hw_slider_init (HwSlider *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hw_wheel_tame (self->scale);
}

static void
set_names (HwSlider *self)
{
  static const char *const keys[] = { [HW_PART_RHO] = "rho-n",
                                      [HW_PART_UPPER] = "upper",
                                      [HW_PART_LOWER] = "lower",
                                      [HW_PART_CAPACITY] = "capacity" };
  const gboolean is_load = self->part == HW_PART_RHO;
  const int level = self->index + !is_load;
  const HwField *field =
      hw_field_find (hw_fields, is_load && level > 0 ? "rho-h" : keys[self->part], NULL);
  const char *name = _ (field->label);
  g_autofree char *symbol = g_strdup (field->symbol);
  g_autofree char *spoken = g_strdup (name);

  if (level >= 2)
    {
      const char *const short_names[] = { [HW_PART_RHO] = _ ("Load"),
                                          [HW_PART_UPPER] = _ ("Speed up above"),
                                          [HW_PART_LOWER] = _ ("Slow down below") };

      name = short_names[self->part];
      g_free (symbol);
      g_free (spoken);
      symbol = g_strdup_printf ("%s<sub>%d</sub>", is_load ? "ρ" : field->symbol, self->index + 1);
      spoken = g_strdup_printf ("%s: %s", hw_level_name (level), name);
    }
  else
    gtk_widget_set_tooltip_text (GTK_WIDGET (self->name), _ (field->help));

  g_autofree char *escaped = g_markup_escape_text (name, -1);
  g_autofree char *markup = g_strdup_printf ("%s  <b><i>%s</i></b>", escaped, symbol);
  /* Translators: the name of the field beside a slider. */
  g_autofree char *field_name = g_strdup_printf (_ ("%s, exact value"), spoken);

  gtk_label_set_label (self->name, markup);
  hw_set_accessible_name (self->scale, spoken);
  hw_set_accessible_name (self->entry, field_name);
}

GtkWidget *
hw_slider_new (HwDocument *document, HwPart part, int index)
{
  HwSlider *self = g_object_new (HW_TYPE_SLIDER, NULL);

  self->document = document;
  self->part = part;
  self->index = index;
  set_names (self);
  gtk_range_set_round_digits (self->scale, part == HW_PART_RHO ? 2 : 0);
  hw_document_watch (document, G_CALLBACK (refresh), self);
  return GTK_WIDGET (self);
}

void
hw_slider_add_main (GtkGrid *grid, GtkPositionType side, HwDocument *document)
{
  gtk_grid_attach_next_to (grid, hw_slider_new (document, HW_PART_RHO, 0), NULL, side, 1, 1);
  gtk_grid_attach_next_to (grid, hw_slider_new (document, HW_PART_RHO, 1), NULL, side, 1, 1);
  gtk_grid_attach_next_to (grid, hw_slider_new (document, HW_PART_UPPER, 0), NULL, side, 1, 1);
  gtk_grid_attach_next_to (grid, hw_slider_new (document, HW_PART_LOWER, 0), NULL, side, 1, 1);
}

void
hw_slider_focus_first (GtkGrid *grid)
{
  gtk_widget_grab_focus (GTK_WIDGET (HW_SLIDER (gtk_grid_get_child_at (grid, 0, 0))->scale));
}
