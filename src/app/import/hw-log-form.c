#include "app/import/hw-log-form.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-text.h"
#include "scenario/hw-field.h"

/* In the order of their lists. */
enum
{
  ARRIVALS_NONE,
  ARRIVALS_TIMES,
  ARRIVALS_JOINED,
  ARRIVALS_GAPS,
};

enum
{
  SERVICE_NONE,
  SERVICE_LENGTHS,
  SERVICE_ENDS,
};

struct _HwLogForm
{
  GtkGrid parent_instance;

  GtkDropDown *arrivals, *date, *arrival, *services, *service, *end;
  GtkDropDown *unit, *order, *decimal;
  HwNumberEntry *closed;

  HwLogOutline *outline; /* nullable */
  double closed_after;
  gboolean is_filling;
};

G_DEFINE_FINAL_TYPE (HwLogForm, hw_log_form, GTK_TYPE_GRID)

static void
on_changed (HwLogForm *self)
{
  const guint arrivals = gtk_drop_down_get_selected (self->arrivals),
              services = gtk_drop_down_get_selected (self->services);

  gtk_widget_set_visible (GTK_WIDGET (self->date), arrivals == ARRIVALS_JOINED);
  gtk_widget_set_visible (GTK_WIDGET (self->arrival), arrivals != ARRIVALS_NONE);
  gtk_widget_set_visible (GTK_WIDGET (self->service), services != SERVICE_NONE);
  gtk_widget_set_visible (GTK_WIDGET (self->end), services == SERVICE_ENDS);
  if (!self->is_filling && self->outline != NULL)
    g_signal_emit_by_name (self, "changed");
}

static void
on_closed_typed (HwLogForm *self, double seconds)
{
  const double before = self->closed_after;

  self->closed_after = isnan (seconds) ? 0 : seconds;
  hw_number_entry_set_value (self->closed, seconds, 10);
  if (self->closed_after != before)
    on_changed (self);
}

static void
hw_log_form_finalize (GObject *object)
{
  g_clear_pointer (&HW_LOG_FORM (object)->outline, hw_log_outline_unref);
  G_OBJECT_CLASS (hw_log_form_parent_class)->finalize (object);
}

static void
hw_log_form_class_init (HwLogFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = hw_log_form_finalize;
  g_signal_new ("changed", HW_TYPE_LOG_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, HW_RESOURCE ("import/hw-log-form.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, arrivals);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, date);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, arrival);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, services);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, service);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, end);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, unit);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, order);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, decimal);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, closed);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_closed_typed);
}

static void
hw_log_form_init (HwLogForm *self)
{
  self->is_filling = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  hw_number_entry_set_range (self->closed, hw_field_find (hw_log_fields, "break", NULL)->range);
  hw_number_entry_set_optional (self->closed);
  self->is_filling = FALSE;
}

static void
offer_columns (HwLogForm *self, GtkDropDown *list, int chosen)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);

  for (int i = 0; i < self->outline->n_columns; i++)
    {
      const char *heading = self->outline->columns[i].heading;

      gtk_string_list_take (names, heading[0] != '\0' ? hw_text_shorten (heading, 24)
                                                      : hw_log_outline_quote (self->outline, i));
    }
  gtk_drop_down_set_model (list, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (list, (guint) MAX (0, chosen));
}

void
hw_log_form_fill (HwLogForm *self, HwLogOutline *outline, const HwLogLayout *layout,
                  const HwLogSource *source)
{
  const HwLogPart *parts = layout->parts, *arrival = &parts[HW_ROLE_ARRIVAL];

  g_return_if_fail (self->outline == NULL);

  self->is_filling = TRUE;
  self->outline = hw_log_outline_ref (outline);
  offer_columns (self, self->date, arrival->date);
  offer_columns (self, self->arrival, MAX (arrival->column, parts[HW_ROLE_GAP].column));
  offer_columns (self, self->service,
                 MAX (parts[HW_ROLE_SERVICE].column, parts[HW_ROLE_START].column));
  offer_columns (self, self->end, parts[HW_ROLE_END].column);
  gtk_drop_down_set_selected (self->arrivals, arrival->date >= 0     ? ARRIVALS_JOINED
                                              : arrival->column >= 0 ? ARRIVALS_TIMES
                                              : hw_log_layout_has (layout, HW_ROLE_GAP)
                                                  ? ARRIVALS_GAPS
                                                  : ARRIVALS_NONE);
  gtk_drop_down_set_selected (self->services,
                              hw_log_layout_has (layout, HW_ROLE_START)     ? SERVICE_ENDS
                              : hw_log_layout_has (layout, HW_ROLE_SERVICE) ? SERVICE_LENGTHS
                                                                            : SERVICE_NONE);
  gtk_drop_down_set_selected (self->unit, (guint) source->unit);
  gtk_drop_down_set_selected (self->order, (guint) source->date_order);
  gtk_drop_down_set_selected (self->decimal, (guint) source->decimal);
  on_closed_typed (self, source->closed_after > 0 ? source->closed_after : NAN);
  on_changed (self);
  self->is_filling = FALSE;
}

static int
column_in (GtkDropDown *list, gboolean is_used)
{
  return is_used ? (int) gtk_drop_down_get_selected (list) : -1;
}

void
hw_log_form_read (HwLogForm *self, HwLogSource *source)
{
  const guint arrivals = gtk_drop_down_get_selected (self->arrivals),
              services = gtk_drop_down_get_selected (self->services);
  const HwLogLayout layout = { {
      [HW_ROLE_ARRIVAL] = { column_in (self->arrival,
                                       arrivals == ARRIVALS_TIMES || arrivals == ARRIVALS_JOINED),
                            column_in (self->date, arrivals == ARRIVALS_JOINED) },
      [HW_ROLE_GAP] = { column_in (self->arrival, arrivals == ARRIVALS_GAPS), -1 },
      [HW_ROLE_SERVICE] = { column_in (self->service, services == SERVICE_LENGTHS), -1 },
      [HW_ROLE_START] = { column_in (self->service, services == SERVICE_ENDS), -1 },
      [HW_ROLE_END] = { column_in (self->end, services == SERVICE_ENDS), -1 },
  } };

  hw_log_layout_record (&layout, self->outline, source);
  source->unit = (int) gtk_drop_down_get_selected (self->unit);
  source->date_order = (int) gtk_drop_down_get_selected (self->order);
  source->decimal = (int) gtk_drop_down_get_selected (self->decimal);
  source->closed_after = self->closed_after;
}
