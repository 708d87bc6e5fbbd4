#include "app/sidebar/hw-cost-panel.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-number.h"
#include "scenario/hw-describe.h"
#include "scenario/hw-field.h"

#define MAX_ROWS (HW_MAX_LEVELS + 6)

typedef struct
{
  HwField field;
  int level; /* whose running cost it is; or else −1 */
  GtkLabel *label;
  HwNumberEntry *entry;
} Row;

struct _HwCostPanel
{
  GtkBox parent_instance;

  GtkLabel *examples;
  GtkBox *costs;
  GtkWidget *running_note;
  GtkWidget *losses;
  GtkSwitch *limited;
  HwNumberEntry *loss;
  GtkBox *search;

  HwDocument *document;
  Row rows[MAX_ROWS];
  int n_rows;
  double max_loss; /* the last one, for when the switch is turned on again */
};

G_DEFINE_FINAL_TYPE (HwCostPanel, hw_cost_panel, GTK_TYPE_BOX)

static void
name_running_cost (const Row *row, const HwModel *model)
{
  /* Translators: %s is such as "10 servers". */
  g_autofree char *name =
      hw_level_goes_by_servers (model, row->level)
          ? g_strdup_printf (_ ("Running %s"), hw_level_name (model, row->level))
      : row->level >= 2 ? g_strdup_printf (_ ("Running at level %d"), row->level + 1)
                        : g_strdup (_ (row->field.label));

  if (!g_str_equal (name, gtk_label_get_label (row->label)))
    hw_set_accessible_name (row->entry, name);
  hw_label_update (row->label, name);
}

static void
refresh (HwCostPanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);

  for (const Row *row = self->rows; row < self->rows + self->n_rows; row++)
    {
      const gboolean needs_room = g_str_equal (row->field.key, "cost-loss");
      const gboolean is_price = g_str_equal (row->field.key, "server-cost");

      if (row->level >= 0)
        name_running_cost (row, &scenario->model);
      hw_number_entry_set_value (row->entry, hw_field_get_number (&row->field, scenario), 6);
      gtk_widget_set_visible (
          gtk_widget_get_parent (GTK_WIDGET (row->entry)),
          row->level < (scenario->costs.server > 0 ? 0 : scenario->model.pool.n_levels)
              && (!is_price || scenario->costs.server > 0
                  || hw_model_most_servers (&scenario->model) > 1
                  || hw_model_is_uniform_pool (&scenario->model))
              && (!needs_room || hw_model_may_lose (&scenario->model)));
    }

  g_autofree char *examples =
      hw_scenario_has_log (scenario) ? hw_describe_example_costs (scenario) : NULL;

  hw_label_update (self->examples, examples != NULL ? examples : "");
  gtk_widget_set_visible (GTK_WIDGET (self->examples), examples != NULL);

  gtk_widget_set_visible (GTK_WIDGET (self->search), !hw_model_counts_servers (&scenario->model));
  gtk_widget_set_visible (self->running_note, scenario->costs.server == 0);

  if (scenario->max_loss < HW_ANY_LOSS)
    self->max_loss = scenario->max_loss;
  gtk_widget_set_visible (self->losses, hw_model_may_lose (&scenario->model));
  gtk_switch_set_active (self->limited, scenario->max_loss < HW_ANY_LOSS);
  hw_number_entry_set_value (self->loss, 100 * self->max_loss, 14);
}

static void
set_max_loss (HwCostPanel *self, double max_loss)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  scenario->max_loss = max_loss;
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_limit_switched (HwCostPanel *self)
{
  set_max_loss (self, gtk_switch_get_active (self->limited) ? self->max_loss : HW_ANY_LOSS);
}

static void
on_loss_typed (HwCostPanel *self, double percent)
{
  set_max_loss (self, percent / 100);
}

/* Beside a real price, the costs that are only examples would decide every search. */
static void
drop_examples (HwCosts *costs)
{
  if (costs->up == hw_example_costs.up && costs->down == hw_example_costs.down)
    costs->up = costs->down = 0;
  if (costs->holding == hw_example_costs.holding)
    costs->holding = 0;
  if (costs->loss == hw_example_costs.loss)
    costs->loss = 0;
}

static void
on_row_typed (HwCostPanel *self, double value, const HwNumberEntry *entry)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  for (int i = 0; i < self->n_rows; i++)
    if (self->rows[i].entry == entry)
      hw_field_set_number (&self->rows[i].field, scenario, value);
  if (scenario->costs.server > 0 && hw_document_get (self->document)->costs.server == 0)
    drop_examples (&scenario->costs);
  hw_scenario_set_price (scenario, scenario->costs.server);
  hw_document_commit (self->document, scenario, NULL);
}

static void
add_row (HwCostPanel *self, GtkBox *box, const HwField *field, int level, const char *name)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *label = hw_label_new (name, NULL);
  HwNumberEntry *entry =
      g_object_new (HW_TYPE_NUMBER_ENTRY, "width-chars", 7, "max-width-chars", 7, NULL);

  self->rows[self->n_rows++] = (Row){ *field, level, GTK_LABEL (label), entry };
  g_object_set (label, "hexpand", TRUE, "wrap", TRUE, "max-width-chars", 10, NULL);
  gtk_widget_set_tooltip_text (
      line,
      g_str_equal (field->key, "server-cost")
          ? _ ("The cost of one server per unit of time. With 0, each level has a cost of its own.")
      : level < 2 ? _ (field->help)
                  : NULL);
  hw_set_accessible_name (entry, name);
  hw_number_entry_set_range (entry, field->range);
  g_signal_connect_swapped (entry, "committed", G_CALLBACK (on_row_typed), self);
  gtk_box_append (GTK_BOX (line), label);
  gtk_box_append (GTK_BOX (line), GTK_WIDGET (entry));
  gtk_box_append (box, line);
}

/* The higher levels' costs follow the high level's in memory. */
static void
add_higher_levels (HwCostPanel *self, HwField field)
{
  for (int level = 2; level < HW_MAX_LEVELS; level++)
    {
      field.offset += sizeof (double);
      add_row (self, self->costs, &field, level, "");
    }
}

static void
hw_cost_panel_class_init (HwCostPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-cost-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwCostPanel, costs);
  gtk_widget_class_bind_template_child (widget_class, HwCostPanel, examples);
  gtk_widget_class_bind_template_child (widget_class, HwCostPanel, running_note);
  gtk_widget_class_bind_template_child (widget_class, HwCostPanel, losses);
  gtk_widget_class_bind_template_child (widget_class, HwCostPanel, limited);
  gtk_widget_class_bind_template_child (widget_class, HwCostPanel, loss);
  gtk_widget_class_bind_template_child (widget_class, HwCostPanel, search);
  gtk_widget_class_bind_template_callback (widget_class, on_limit_switched);
  gtk_widget_class_bind_template_callback (widget_class, on_loss_typed);
}

static void
hw_cost_panel_init (HwCostPanel *self)
{
  const HwField *max_upper = hw_field_find (hw_fields, "max-upper", NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->max_loss = 0.01;
  hw_number_entry_set_range (self->loss, (HwRange){ 0, 100, HW_NUMBER_IN_PERCENT });

  for (const HwField *field = hw_fields; field->key != NULL; field++)
    {
      if (g_str_equal (field->group, "Costs"))
        add_row (self, self->costs, field,
                 g_str_equal (field->key, "cost-n")   ? 0
                 : g_str_equal (field->key, "cost-h") ? 1
                                                      : -1,
                 _ (field->label));
      if (g_str_equal (field->key, "cost-h"))
        add_higher_levels (self, *field);
    }
  add_row (self, self->search, max_upper, -1, _ (max_upper->label));
}

void
hw_cost_panel_attach (HwCostPanel *self, HwDocument *document)
{
  self->document = document;
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
