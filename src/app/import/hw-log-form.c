#include "app/import/hw-log-form.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-text.h"
#include "scenario/hw-field.h"

#define LONGEST_NAME 24 /* characters */

/* In the order of their lists. */
enum
{
  ROWS_OPEN,
  ROWS_CUSTOMERS,
  ROWS_COUNTS,
  ROWS_TOTALS,
};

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

  GtkDropDown *sheet, *rows, *count, *served, *arrivals, *date, *arrival, *services, *service, *end,
      *wait;
  GtkDropDown *unit, *order, *decimal, *own;
  HwNumberEntry *closed;
  GtkEditable *where, *zone;

  HwLogSource *source;   /* NULL until it is attached */
  HwLogOutline *outline; /* nullable */
  GStrv sheets;          /* nullable */
  gboolean is_filling;
};

G_DEFINE_FINAL_TYPE (HwLogForm, hw_log_form, GTK_TYPE_GRID)

static int
chosen (GtkDropDown *list)
{
  return (int) gtk_drop_down_get_selected (list);
}

/* Returns whether the user has made the change. */
static gboolean
follow_choices (HwLogForm *self)
{
  if (self->source == NULL)
    return FALSE;

  const gboolean has_columns = self->outline != NULL,
                 has_counts = chosen (self->rows) >= ROWS_COUNTS;
  const struct
  {
    gpointer widget;
    gboolean is_shown;
  } parts[] = {
    { self->sheet, self->sheets != NULL && self->sheets[1] != NULL },
    { self->rows, has_columns },
    { self->arrivals, has_columns },
    { self->services, has_columns },
    { self->count, has_columns && has_counts },
    { self->date, has_columns && chosen (self->arrivals) == ARRIVALS_JOINED },
    { self->arrival, has_columns && chosen (self->arrivals) != ARRIVALS_NONE },
    { self->service, has_columns && chosen (self->services) != SERVICE_NONE },
    { self->end, has_columns && chosen (self->services) == SERVICE_ENDS },
    { self->served, has_columns && chosen (self->services) != SERVICE_NONE && has_counts },
    { self->wait, has_columns && chosen (self->services) != SERVICE_NONE
                      && chosen (self->arrivals) != ARRIVALS_NONE && !has_counts },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    gtk_widget_set_visible (parts[i].widget, parts[i].is_shown);
  return !self->is_filling;
}

/* Takes @text. */
static void
replace (char **member, char *text)
{
  g_free (*member);
  *member = text;
}

/* A @column below 0 is none. */
static void
set_column (HwLogForm *self, HwRole role, int column)
{
  replace (&self->source->columns[role],
           column >= 0 ? hw_log_outline_name (self->outline, column) : g_strdup (HW_NO_COLUMN));
}

static void
leave_open (HwLogForm *self, HwRole role)
{
  replace (&self->source->columns[role], g_strdup (""));
}

/* Another sheet has other columns. */
static void
on_sheet_chosen (HwLogForm *self)
{
  if (!follow_choices (self))
    return;
  replace (&self->source->sheet, g_strdup (self->sheets[chosen (self->sheet)]));
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    leave_open (self, role);
  g_signal_emit_by_name (self, "changed");
}

static void
on_rows_chosen (HwLogForm *self)
{
  if (!follow_choices (self))
    return;

  const int rows = chosen (self->rows);

  set_column (self, HW_ROLE_COUNT, rows >= ROWS_COUNTS ? chosen (self->count) : -1);
  if (rows == ROWS_OPEN)
    leave_open (self, HW_ROLE_COUNT);
  leave_open (self, rows >= ROWS_COUNTS ? HW_ROLE_WAIT : HW_ROLE_SERVED);
  self->source->running_total = rows == ROWS_TOTALS   ? HW_ANSWER_YES
                                : rows == ROWS_COUNTS ? HW_ANSWER_NO
                                                      : HW_ANSWER_AUTO;
  g_signal_emit_by_name (self, "changed");
}

static void
on_arrivals_chosen (HwLogForm *self)
{
  if (!follow_choices (self))
    return;

  const int arrivals = chosen (self->arrivals);
  char **name = &self->source->columns[HW_ROLE_ARRIVAL];
  g_autofree char *date = hw_log_outline_name (self->outline, chosen (self->date));

  leave_open (self, arrivals == ARRIVALS_GAPS ? HW_ROLE_ARRIVAL : HW_ROLE_GAP);
  set_column (self, arrivals == ARRIVALS_GAPS ? HW_ROLE_GAP : HW_ROLE_ARRIVAL,
              arrivals != ARRIVALS_NONE ? chosen (self->arrival) : -1);
  if (arrivals == ARRIVALS_JOINED)
    replace (name, g_strjoin ("+", date, *name, NULL));
  g_signal_emit_by_name (self, "changed");
}

static void
on_services_chosen (HwLogForm *self)
{
  if (!follow_choices (self))
    return;

  const int services = chosen (self->services);

  for (HwRole role = HW_ROLE_SERVICE; role <= HW_ROLE_END; role++)
    leave_open (self, role);
  set_column (self, services == SERVICE_ENDS ? HW_ROLE_START : HW_ROLE_SERVICE,
              services != SERVICE_NONE ? chosen (self->service) : -1);
  if (services == SERVICE_ENDS)
    set_column (self, HW_ROLE_END, chosen (self->end));
  g_signal_emit_by_name (self, "changed");
}

/* Their lists begin with none. */
static void
on_extra_chosen (HwLogForm *self, GParamSpec *property, GtkDropDown *list)
{
  if (!follow_choices (self))
    return;
  set_column (self, list == self->wait ? HW_ROLE_WAIT : HW_ROLE_SERVED, chosen (list) - 1);
  g_signal_emit_by_name (self, "changed");
}

static void
on_option_chosen (HwLogForm *self)
{
  if (!follow_choices (self))
    return;
  self->source->unit = chosen (self->unit);
  self->source->date_order = chosen (self->order);
  self->source->decimal = chosen (self->decimal);
  self->source->own_services = chosen (self->own);
  g_signal_emit_by_name (self, "changed");
}

static void
on_closed_typed (HwLogForm *self, double seconds)
{
  const double before = self->source->closed_after;

  self->source->closed_after = isnan (seconds) ? 0 : seconds;
  hw_number_entry_set_value (self->closed, seconds, 10);
  if (self->source->closed_after != before)
    g_signal_emit_by_name (self, "changed");
}

/* A semicolon parts conditions, unless no other follows it. */
static void
on_text_typed (HwLogForm *self)
{
  if (!follow_choices (self))
    return;

  g_autoptr (GRegex) between =
      g_regex_new (";\\s*(?=[^;]*=|$)", G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT, NULL);
  g_autofree char *line = hw_text_line (gtk_editable_get_text (self->where)),
                  *zone = hw_text_line (gtk_editable_get_text (self->zone));

  replace (&self->source->conditions,
           g_strstrip (
               g_regex_replace_literal (between, line, -1, 0, "\n", G_REGEX_MATCH_DEFAULT, NULL)));
  replace (&self->source->zone, hw_text_trim (zone));
  g_signal_emit_by_name (self, "changed");
}

static void
hw_log_form_finalize (GObject *object)
{
  g_clear_pointer (&HW_LOG_FORM (object)->outline, hw_log_outline_unref);
  g_strfreev (HW_LOG_FORM (object)->sheets);
  G_OBJECT_CLASS (hw_log_form_parent_class)->finalize (object);
}

static void
hw_log_form_dispose (GObject *object)
{
  HW_LOG_FORM (object)->source = NULL;
  G_OBJECT_CLASS (hw_log_form_parent_class)->dispose (object);
}

static void
hw_log_form_class_init (HwLogFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_log_form_dispose;
  G_OBJECT_CLASS (class)->finalize = hw_log_form_finalize;
  g_signal_new ("changed", HW_TYPE_LOG_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, HW_RESOURCE ("import/hw-log-form.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, sheet);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, rows);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, count);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, served);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, arrivals);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, date);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, arrival);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, services);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, service);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, end);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, wait);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, unit);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, order);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, decimal);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, own);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, closed);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, where);
  gtk_widget_class_bind_template_child (widget_class, HwLogForm, zone);
  gtk_widget_class_bind_template_callback (widget_class, on_sheet_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_rows_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_arrivals_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_services_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_extra_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_option_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_closed_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_text_typed);
}

static void
hw_log_form_init (HwLogForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hw_number_entry_set_range (self->closed, hw_field_find (hw_log_fields, "break", NULL)->range);
  hw_number_entry_set_optional (self->closed);
}

void
hw_log_form_attach (HwLogForm *self, HwLogSource *source)
{
  g_autoptr (GString) conditions = g_string_new (source->conditions);

  g_string_replace (conditions, "\n", "; ", 0);
  gtk_editable_set_text (self->where, conditions->str);
  gtk_editable_set_text (self->zone, source->zone);
  gtk_drop_down_set_selected (self->unit, (guint) source->unit);
  gtk_drop_down_set_selected (self->order, (guint) source->date_order);
  gtk_drop_down_set_selected (self->decimal, (guint) source->decimal);
  gtk_drop_down_set_selected (self->own, (guint) source->own_services);
  hw_number_entry_set_value (self->closed, source->closed_after > 0 ? source->closed_after : NAN,
                             10);
  self->source = source;
}

/* A list that stays the same is left alone, since it may be open. A @place below 0 keeps the
 * choice. */
static void
offer (GtkDropDown *list, const char *const *names, int place)
{
  GListModel *model = gtk_drop_down_get_model (list);
  gboolean is_same =
      model != NULL && g_list_model_get_n_items (model) == g_strv_length ((GStrv) names);

  for (guint i = 0; is_same && names[i] != NULL; i++)
    is_same = g_str_equal (gtk_string_list_get_string (GTK_STRING_LIST (model), i), names[i]);
  if (!is_same)
    {
      g_autoptr (GtkStringList) fresh = gtk_string_list_new (names);

      gtk_drop_down_set_model (list, G_LIST_MODEL (fresh));
    }
  if (place >= 0)
    gtk_drop_down_set_selected (list, (guint) place);
}

static void
show_columns (HwLogForm *self, const HwLogLayout *layout)
{
  const HwLogPart *parts = layout->parts, *arrival = &parts[HW_ROLE_ARRIVAL];
  g_autoptr (GPtrArray) all = g_ptr_array_new_null_terminated (0, g_free, TRUE);

  g_ptr_array_add (all, g_strdup (_ ("Not in the log")));
  for (int i = 0; i < self->outline->n_columns; i++)
    {
      const char *heading = self->outline->columns[i].heading;

      g_ptr_array_add (all, heading[0] != '\0' ? hw_text_shorten (heading, LONGEST_NAME)
                                               : hw_log_outline_quote (self->outline, i));
    }

  const char *const *with_none = (const char *const *) all->pdata, *const *names = with_none + 1;

  offer (self->date, names, arrival->joined);
  offer (self->arrival, names, MAX (arrival->column, parts[HW_ROLE_GAP].column));
  offer (self->count, names,
         hw_log_layout_has (layout, HW_ROLE_COUNT) ? parts[HW_ROLE_COUNT].column
                                                   : layout->possible_count);
  offer (self->service, names, MAX (parts[HW_ROLE_SERVICE].column, parts[HW_ROLE_START].column));
  offer (self->end, names, parts[HW_ROLE_END].column);
  offer (self->served, with_none, 1 + parts[HW_ROLE_SERVED].column);
  offer (self->wait, with_none, 1 + parts[HW_ROLE_WAIT].column);
}

static guint
find_rows (const HwLogSource *source, const HwLogLayout *layout)
{
  if (hw_log_layout_has (layout, HW_ROLE_COUNT))
    return layout->has_running_totals || source->running_total == HW_ANSWER_YES ? ROWS_TOTALS
           : layout->is_open                                                    ? ROWS_OPEN
                                                                                : ROWS_COUNTS;
  return layout->is_open ? ROWS_OPEN : ROWS_CUSTOMERS;
}

void
hw_log_form_show (HwLogForm *self, const HwLogDraft *draft)
{
  const HwLogLayout *layout = &draft->layout;

  self->is_filling = TRUE;
  g_clear_pointer (&self->outline, hw_log_outline_unref);
  g_strfreev (self->sheets);
  self->sheets = g_strdupv (draft->sheets);
  if (draft->sheets != NULL)
    offer (self->sheet, (const char *const *) draft->sheets, draft->sheet);
  if (draft->outline != NULL)
    {
      self->outline = hw_log_outline_ref (draft->outline);
      show_columns (self, layout);
      gtk_drop_down_set_selected (self->rows, find_rows (self->source, layout));
      gtk_drop_down_set_selected (self->arrivals,
                                  layout->parts[HW_ROLE_ARRIVAL].joined >= 0    ? ARRIVALS_JOINED
                                  : hw_log_layout_has (layout, HW_ROLE_ARRIVAL) ? ARRIVALS_TIMES
                                  : hw_log_layout_has (layout, HW_ROLE_GAP)     ? ARRIVALS_GAPS
                                                                                : ARRIVALS_NONE);
      gtk_drop_down_set_selected (self->services,
                                  hw_log_layout_has (layout, HW_ROLE_START)     ? SERVICE_ENDS
                                  : hw_log_layout_has (layout, HW_ROLE_SERVICE) ? SERVICE_LENGTHS
                                                                                : SERVICE_NONE);
    }
  follow_choices (self);
  self->is_filling = FALSE;
}
