#include "app/sidebar/hw-shifts-panel.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-wheel.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-control.h"

#define N_ROWS 6 /* of the hundreds that there may be */

typedef struct
{
  HwShiftsPanel *panel;
  HwNumberEntry *time, *servers;
  GtkWidget *scale, *remove;
} Row;

struct _HwShiftsPanel
{
  GtkBox parent_instance;

  GtkGrid *grid; /* its first row has the headings */
  GtkWidget *add, *earlier, *later;
  HwNumberEntry *period;

  HwDocument *document;
  Row rows[N_ROWS];
  int first; /* the shift in the first row */
  gboolean refreshing;
};

G_DEFINE_FINAL_TYPE (HwShiftsPanel, hw_shifts_panel, GTK_TYPE_BOX)

static const HwSchedule *
schedule_of (HwShiftsPanel *self)
{
  return &hw_document_get (self->document)->model.policy.schedule;
}

static void
name_row (const Row *row, int number)
{
  g_autofree char *time = g_strdup_printf (_ ("Start of shift %d"), number),
                  *servers = g_strdup_printf (_ ("Servers of shift %d"), number),
                  *exact = g_strdup_printf (_ ("%s, exact value"), servers),
                  *removal = g_strdup_printf (_ ("Remove Shift %d"), number);

  hw_set_accessible_name (row->time, time);
  hw_set_accessible_name (row->scale, servers);
  hw_set_accessible_name (row->servers, exact);
  hw_set_accessible_name (row->remove, removal);
  gtk_widget_set_tooltip_text (row->remove, removal);
}

/* Its time stays between those of its neighbours. */
static void
show_row (const Row *row, const HwShifts *shifts, int index, double most)
{
  const HwShift *shift = &shifts->shifts[index];
  const double before = index > 0 ? nextafter (shift[-1].time * (1 + 1e-9), INFINITY) : 0,
               after = index + 1 < (int) shifts->count ? shift[1].time * (1 - 1e-9) : HW_LATEST;

  name_row (row, index + 1);
  hw_number_entry_set_range (row->time, (HwRange){ before, after, 0 });
  hw_number_entry_set_value (row->time, shift->time, 6);
  hw_number_entry_set_value (row->servers, shift->servers, 6);
  if (!hw_document_is_pressed (row->panel->document))
    gtk_range_set_range (GTK_RANGE (row->scale), 0, most);
  gtk_range_set_value (GTK_RANGE (row->scale), shift->servers);
  gtk_widget_set_sensitive (row->remove, shifts->count > 1);
}

static void
refresh (HwShiftsPanel *self)
{
  const HwModel *model = &hw_document_get (self->document)->model;
  const HwSchedule *schedule = schedule_of (self);

  gtk_widget_set_visible (GTK_WIDGET (self), hw_model_has_shifts (model));
  if (!hw_model_has_shifts (model))
    return;

  const int count = (int) schedule->shifts->count;

  self->first = CLAMP (self->first, 0, MAX (0, count - N_ROWS));
  self->refreshing = TRUE;
  for (int i = 0; i < N_ROWS; i++)
    {
      for (int column = 0; column < 4; column++)
        gtk_widget_set_visible (gtk_grid_get_child_at (self->grid, column, i + 1), i < count);
      if (i < count)
        show_row (&self->rows[i], schedule->shifts, self->first + i,
                  MIN (HW_MAX_SERVERS,
                       hw_number_round_up (MAX (10, 1.25 * hw_model_most_servers (model)))));
    }
  self->refreshing = FALSE;
  hw_number_entry_set_value (self->period, schedule->period > 0 ? schedule->period : NAN, 6);
  gtk_widget_set_sensitive (self->add, count < HW_MAX_SHIFTS);
  gtk_widget_set_visible (self->earlier, count > N_ROWS);
  gtk_widget_set_visible (self->later, count > N_ROWS);
  gtk_widget_set_sensitive (self->earlier, self->first > 0);
  gtk_widget_set_sensitive (self->later, self->first + N_ROWS < count);
}

/* Puts @shift, which is nullable, in the place of @n_removed at @index. */
static void
splice (HwShiftsPanel *self, int index, guint n_removed, const HwShift *shift, gconstpointer source)
{
  HwModel model = hw_document_get (self->document)->model;
  const HwShifts *before = model.policy.schedule.shifts;
  g_autoptr (GArray) shifts = g_array_new (FALSE, FALSE, sizeof (HwShift));
  g_autoptr (GError) error = NULL;

  g_array_append_vals (shifts, before->shifts, (guint) before->count);
  g_array_remove_range (shifts, (guint) index, n_removed);
  g_array_insert_vals (shifts, (guint) index, shift, shift != NULL);
  model.policy.schedule.shifts =
      hw_shifts_intern ((const HwShift *) (gpointer) shifts->data, shifts->len);
  hw_control_fit_pool (&model);
  if (hw_model_validate (&model, NULL, &error))
    hw_document_set_model (self->document, &model, source);
  else
    hw_toast (GTK_WIDGET (self), "%s", error->message);
  refresh (self);
}

/* −1 if its shift is gone, as it may be when a field that is being hidden loses the keyboard. */
static int
index_of (const Row *row)
{
  const HwShifts *shifts = schedule_of (row->panel)->shifts;
  const int index = row->panel->first + (int) (row - row->panel->rows);

  return shifts != NULL && index < (int) shifts->count ? index : -1;
}

/* NaN leaves a value as it is. */
static void
change (const Row *row, HwShift shift, gconstpointer source)
{
  const int index = index_of (row);

  if (index < 0 || row->panel->refreshing)
    return;

  const HwShift before = schedule_of (row->panel)->shifts->shifts[index];

  splice (row->panel, index, 1,
          &(HwShift){ isnan (shift.time) ? before.time : shift.time,
                      isnan (shift.servers) ? before.servers : shift.servers },
          source);
}

static void
on_time_typed (const Row *row, double time)
{
  change (row, (HwShift){ time, NAN }, NULL);
}

static void
on_servers_typed (const Row *row, double servers)
{
  change (row, (HwShift){ NAN, servers }, NULL);
}

static void
on_moved (const Row *row)
{
  change (row, (HwShift){ NAN, round (gtk_range_get_value (GTK_RANGE (row->scale))) }, row);
}

static void
on_remove (const Row *row)
{
  if (index_of (row) >= 0 && schedule_of (row->panel)->shifts->count > 1)
    splice (row->panel, index_of (row), 1, NULL, NULL);
}

/* It follows the last one, within any period. */
static void
on_add (HwShiftsPanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const HwSchedule *schedule = schedule_of (self);
  const int count = (int) schedule->shifts->count;
  const HwShift last = schedule->shifts->shifts[count - 1];
  const double end = schedule->period > last.time
                         ? schedule->period
                         : MAX (hw_scenario_horizon (scenario), 2 * last.time);
  const double time = (last.time + end) / 2, rounded = hw_number_round (time, 2);

  self->first = count;
  if (time > last.time && time <= HW_LATEST)
    splice (self, count, 0,
            &(HwShift){ rounded > last.time && rounded < end ? rounded : time, last.servers },
            NULL);
}

static void
on_turn (HwShiftsPanel *self, const GtkWidget *button)
{
  self->first += button == self->later ? N_ROWS : -N_ROWS;
  refresh (self);
}

/* It gets NaN for a field that was emptied. */
static void
on_period_typed (HwShiftsPanel *self, double period)
{
  g_autoptr (HwScenario) scenario = hw_document_dup_scenario (self->document);
  g_autoptr (GError) error = NULL;

  scenario->traffic.period = fmax (0, period);
  if (hw_traffic_check_period (&scenario->traffic, &error))
    hw_document_commit (self->document, g_steal_pointer (&scenario), NULL);
  else
    hw_toast (GTK_WIDGET (self), "%s", error->message);
  refresh (self);
}

static void
add_row (HwShiftsPanel *self, int place)
{
  Row *row = &self->rows[place];

  *row = (Row){
    self, g_object_new (HW_TYPE_NUMBER_ENTRY, "width-chars", 7, "max-width-chars", 7, NULL),
    g_object_new (HW_TYPE_NUMBER_ENTRY, "width-chars", 3, "max-width-chars", 3, NULL),
    gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, 0, 1, 1),
    g_object_new (GTK_TYPE_BUTTON, "icon-name", "list-remove-symbolic", "has-frame", FALSE, NULL)
  };
  name_row (row, place + 1);
  hw_number_entry_set_reason (row->time, _ ("The shifts must stay in order."));
  hw_number_entry_set_range (row->servers, (HwRange){ 0, HW_MAX_SERVERS, HW_NUMBER_WHOLE });
  hw_wheel_tame (GTK_RANGE (row->scale));
  gtk_widget_set_hexpand (row->scale, TRUE);
  g_signal_connect_swapped (row->time, "committed", G_CALLBACK (on_time_typed), row);
  g_signal_connect_swapped (row->servers, "committed", G_CALLBACK (on_servers_typed), row);
  g_signal_connect_swapped (row->scale, "value-changed", G_CALLBACK (on_moved), row);
  g_signal_connect_swapped (row->remove, "clicked", G_CALLBACK (on_remove), row);
  gtk_grid_attach (self->grid, GTK_WIDGET (row->time), 0, place + 1, 1, 1);
  gtk_grid_attach (self->grid, row->scale, 1, place + 1, 1, 1);
  gtk_grid_attach (self->grid, GTK_WIDGET (row->servers), 2, place + 1, 1, 1);
  gtk_grid_attach (self->grid, row->remove, 3, place + 1, 1, 1);
}

static void
hw_shifts_panel_class_init (HwShiftsPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-shifts-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwShiftsPanel, grid);
  gtk_widget_class_bind_template_child (widget_class, HwShiftsPanel, add);
  gtk_widget_class_bind_template_child (widget_class, HwShiftsPanel, earlier);
  gtk_widget_class_bind_template_child (widget_class, HwShiftsPanel, later);
  gtk_widget_class_bind_template_child (widget_class, HwShiftsPanel, period);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
  gtk_widget_class_bind_template_callback (widget_class, on_turn);
  gtk_widget_class_bind_template_callback (widget_class, on_period_typed);
}

static void
hw_shifts_panel_init (HwShiftsPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hw_number_entry_set_range (self->period, (HwRange){ 1e-12, HW_LATEST, 0 });
  hw_number_entry_set_optional (self->period);
  gtk_grid_attach (self->grid, hw_label_new (_ ("From time"), "caption"), 0, 0, 1, 1);
  gtk_grid_attach (self->grid, hw_label_new (_ ("Servers"), "caption"), 2, 0, 2, 1);
  for (int place = 0; place < N_ROWS; place++)
    add_row (self, place);
}

void
hw_shifts_panel_attach (HwShiftsPanel *self, HwDocument *document)
{
  self->document = document;
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
