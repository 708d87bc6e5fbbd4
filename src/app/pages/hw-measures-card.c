#include "app/pages/hw-measures-card.h"

#include <glib/gi18n.h>

#include "app/document/hw-cache-workspace.h"
#include "app/plots/hw-exporter.h"
#include "app/widgets/hw-file-chooser.h"
#include "app/widgets/hw-table-view.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "report/hw-measure-table.h"

struct _HwMeasuresCard
{
  GtkBox parent_instance;

  GtkScrolledWindow *header_scroller, *scroller;
  GtkBox *header;
  HwTableView *table;

  HwDocument *document;
  HwRunner *exporter;
};

G_DEFINE_FINAL_TYPE (HwMeasuresCard, hw_measures_card, GTK_TYPE_BOX)

/* The request is the scenario and where its table goes. Returns the GFile that was written. */
static gpointer
work (gpointer request, gpointer cache, HwJob *job, GError **error)
{
  const HwContents *contents = request;
  const HwScenario *scenario = contents->scenario;
  const gboolean is_latex = hw_file_has_extension (contents->path, "tex");
  const HwSolution *solutions[1 + HW_MAX_PINS];

  if (!hw_file_check_spared (contents->path, scenario->log.file, error)
      || !hw_cache_solve_all (cache, scenario, solutions, job, error))
    return NULL;

  g_autoptr (HwTable) table = hw_measure_table (scenario, solutions, scenario->n_pins, is_latex);
  g_autofree char *text = is_latex ? hw_measure_table_to_latex (table, scenario)
                                   : hw_table_to_csv (table, HW_CSV_MARKED);

  return hw_file_write_text (contents->path, text, error) ? g_file_new_for_path (contents->path)
                                                          : NULL;
}

static void
on_chosen (gpointer owner, const char *path)
{
  HwMeasuresCard *self = owner;

  if (path != NULL)
    hw_runner_submit (self->exporter,
                      hw_contents_new (hw_document_dup_scenario (self->document), path, NULL));
}

static void
on_export (GtkWidget *widget, const char *action, GVariant *parameter)
{
  const gboolean is_latex = g_str_equal (action, "table.latex");
  const char *const extensions[] = { is_latex ? "tex" : "csv", is_latex ? "csv" : "tex", NULL };

  hw_choose_file_to_save (widget, _ ("Export"), is_latex ? "measures.tex" : "measures.csv",
                          extensions, on_chosen);
}

static void
hw_measures_card_dispose (GObject *object)
{
  hw_runner_dismiss (&HW_MEASURES_CARD (object)->exporter);
  G_OBJECT_CLASS (hw_measures_card_parent_class)->dispose (object);
}

static void
hw_measures_card_class_init (HwMeasuresCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_measures_card_dispose;
  g_type_ensure (HW_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("pages/hw-measures-card.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwMeasuresCard, header_scroller);
  gtk_widget_class_bind_template_child (widget_class, HwMeasuresCard, scroller);
  gtk_widget_class_bind_template_child (widget_class, HwMeasuresCard, header);
  gtk_widget_class_bind_template_child (widget_class, HwMeasuresCard, table);
  gtk_widget_class_install_action (widget_class, "table.csv", NULL, on_export);
  gtk_widget_class_install_action (widget_class, "table.latex", NULL, on_export);
}

static void
hw_measures_card_init (HwMeasuresCard *self)
{
  static const HwWork exporting = {
    work,           hw_export_report, (GDestroyNotify) hw_contents_free,
    g_object_unref, .in_order = TRUE, .workspace = &hw_cache_workspace
  };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->exporter = hw_runner_new (&exporting, self);
  hw_table_view_set_header (self->table, self->header);
  g_object_bind_property (gtk_scrolled_window_get_hadjustment (self->scroller), "value",
                          gtk_scrolled_window_get_hadjustment (self->header_scroller), "value",
                          G_BINDING_BIDIRECTIONAL);
}

void
hw_measures_card_attach (HwMeasuresCard *self, HwDocument *document)
{
  self->document = document;
}

void
hw_measures_card_show (HwMeasuresCard *self, const HwTable *table)
{
  hw_table_view_show (self->table, table);
}
