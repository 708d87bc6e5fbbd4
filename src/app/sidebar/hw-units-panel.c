#include "app/sidebar/hw-units-panel.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-model-edit.h"
#include "model/hw-model-text.h"

/* Three ways to say how fast a level is. */
typedef enum
{
  FORM_LOAD,
  FORM_RATE,
  FORM_TIME,
  N_FORMS,
} Form;

struct _HwUnitsPanel
{
  GtkBox parent_instance;

  GtkGrid *grid;
  GtkLabel *rate_heading;
  GtkLabel *time_heading;

  HwDocument *document;
};

G_DEFINE_FINAL_TYPE (HwUnitsPanel, hw_units_panel, GTK_TYPE_BOX)

static double
from_load (Form form, double lambda_each, double rho)
{
  if (form == FORM_LOAD)
    return rho;
  return form == FORM_RATE ? lambda_each / rho : rho / lambda_each;
}

static void
refresh_level (HwUnitsPanel *self, const HwModel *model, int level)
{
  double least, most;

  hw_model_reach (model, HW_PARAMETER_RHO, level, &least, &most);
  for (Form form = hw_model_has_load (model, level) ? FORM_LOAD : FORM_RATE; form < N_FORMS; form++)
    {
      HwNumberEntry *entry =
          HW_NUMBER_ENTRY (gtk_grid_get_child_at (self->grid, (int) form + 1, level + 1));
      double one = from_load (form, model->workload.lambda / model->pool.servers[level], least),
             other = from_load (form, model->workload.lambda / model->pool.servers[level], most);

      if (!hw_model_has_load (model, level) && !model->pool.identical_servers)
        {
          one = form == FORM_RATE ? HW_MIN_RATE : 1 / HW_MIN_RATE;
          other = form == FORM_RATE ? HW_MAX_RATE : 1 / HW_MAX_RATE;
        }
      else if (model->pool.identical_servers && form != FORM_LOAD)
        {
          hw_model_reach (model, HW_PARAMETER_SERVICE_TIME, 0, &one, &other);
          one = form == FORM_RATE ? 1 / one : one;
          other = form == FORM_RATE ? 1 / other : other;
        }

      hw_number_entry_set_range (entry, (HwRange){ MIN (one, other), MAX (one, other),
                                                   form == FORM_LOAD ? HW_NUMBER_PERCENT : 0 });
      hw_number_entry_set_reason (entry, hw_describe_limit (model, HW_PARAMETER_RHO, level));
      hw_number_entry_set_value (entry,
                                 form == FORM_LOAD   ? hw_model_load (model, level)
                                 : form == FORM_RATE ? hw_model_mu (model, level)
                                                     : 1 / hw_model_mu (model, level),
                                 4);

      const gboolean held = form == (hw_model_holds_rate (model, level) ? FORM_RATE : FORM_LOAD);

      if (held != gtk_widget_has_css_class (GTK_WIDGET (entry), "held"))
        hw_set_accessible_description (entry,
                                       held ? _ ("Stays when the arrival rate changes") : "");
      hw_set_css_class (entry, "held", held);
    }
}

/* Identical servers have one rate and one time. */
static gboolean
shows_cell (const HwModel *model, int level, int column)
{
  return hw_model_uses (model, level)
         && (column - 1 != FORM_LOAD || hw_model_has_load (model, level))
         && (column - 1 <= FORM_LOAD || !model->pool.identical_servers
             || level == hw_model_lowest (model));
}

static void
refresh (HwUnitsPanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  g_autofree char *rate = hw_label_with_unit (_ ("Rate μ"), HW_UNIT_RATE, scenario->time_unit);
  g_autofree char *time =
      hw_label_with_unit (_ ("Service time"), HW_UNIT_TIME, scenario->time_unit);

  hw_label_update (self->rate_heading, rate);
  hw_label_update (self->time_heading, time);

  for (int m = 0; m < HW_MAX_LEVELS; m++)
    {
      for (int column = 0; column <= N_FORMS; column++)
        gtk_widget_set_visible (gtk_grid_get_child_at (self->grid, column, m + 1),
                                shows_cell (&scenario->model, m, column));
      if (hw_model_uses (&scenario->model, m))
        refresh_level (self, &scenario->model, m);
    }
}

/* The level is then held as it was given. */
static void
on_level_typed (HwUnitsPanel *self, double value, GtkWidget *entry)
{
  HwModel model = hw_document_get (self->document)->model;
  int column, row;

  gtk_grid_query_child (self->grid, entry, &column, &row, NULL, NULL);
  if (model.pool.identical_servers && column - 1 == FORM_LOAD)
    hw_model_move (&model, HW_PARAMETER_RHO, row - 1, value);
  else if (model.pool.identical_servers)
    hw_model_set_common_rate (&model, column - 1 == FORM_RATE ? value : 1 / value);
  else if (column - 1 == FORM_LOAD)
    hw_model_set_load (&model, row - 1, value);
  else
    hw_model_set_rate (&model, row - 1, column - 1 == FORM_RATE ? value : 1 / value);
  hw_document_set_model (self->document, &model, NULL);
  refresh (self);
}

/* Enter holds a value that is already there, too. */
static void
on_level_activated (HwUnitsPanel *self, GtkWidget *entry)
{
  if (!gtk_widget_has_css_class (entry, "error"))
    on_level_typed (self, hw_number_entry_get_value (HW_NUMBER_ENTRY (entry)), entry);
}

static void
hw_units_panel_class_init (HwUnitsPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-units-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwUnitsPanel, grid);
  gtk_widget_class_bind_template_child (widget_class, HwUnitsPanel, rate_heading);
  gtk_widget_class_bind_template_child (widget_class, HwUnitsPanel, time_heading);
}

static void
hw_units_panel_init (HwUnitsPanel *self)
{
  const char *const forms[N_FORMS] = { _ ("Load"), _ ("Service rate"), _ ("Service time") };

  gtk_widget_init_template (GTK_WIDGET (self));

  for (int m = 0; m < HW_MAX_LEVELS; m++)
    {
      GtkWidget *label = hw_label_new (hw_level_subscript (m), "heading");

      gtk_widget_set_tooltip_text (label, hw_level_name (NULL, m));
      gtk_grid_attach (self->grid, label, 0, m + 1, 1, 1);
      for (int form = 0; form < N_FORMS; form++)
        {
          GtkWidget *entry = g_object_new (HW_TYPE_NUMBER_ENTRY, "width-chars", 5,
                                           "max-width-chars", 5, "hexpand", TRUE, NULL);
          g_autofree char *name = g_strdup_printf ("%s: %s", hw_level_name (NULL, m), forms[form]);

          hw_set_accessible_name (entry, name);
          g_signal_connect_swapped (entry, "committed", G_CALLBACK (on_level_typed), self);
          g_signal_connect_swapped (entry, "activate", G_CALLBACK (on_level_activated), self);
          gtk_grid_attach (self->grid, entry, form + 1, m + 1, 1, 1);
        }
    }
}

void
hw_units_panel_attach (HwUnitsPanel *self, HwDocument *document)
{
  self->document = document;
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
