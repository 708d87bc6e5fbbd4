#include "app/pages/hw-explore-page.h"

#include <glib/gi18n.h>

#include "app/pages/hw-comparison.h"
#include "app/pages/hw-measures-card.h"
#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-number.h"
#include "engine/hw-solve.h"
#include "scenario/hw-describe.h"

#define N_HEADLINES 6

typedef struct
{
  GtkWidget *holder;
  GtkLabel *name, *value;
} Headline;

struct _HwExplorePage
{
  HwPage parent_instance;

  GtkFlowBox *headlines;
  GtkToggleButton *more;
  GtkLabel *method;
  HwPlotCard *first, *second;
  HwMeasuresCard *measures;

  Headline tiles[N_HEADLINES];
};

G_DEFINE_FINAL_TYPE (HwExplorePage, hw_explore_page, HW_TYPE_PAGE)

typedef struct
{
  HwScenario *scenario;
  gboolean with_measures;
  guint64 customers; /* to simulate; 0 for a final answer */
} Request;

typedef struct
{
  HwFigure *figures[2];
  HwMeasure headlines[N_HEADLINES];
  char *values[N_HEADLINES]; /* NULL where it does not matter */
  HwTable *measures;         /* nullable */
  char *method;              /* NULL if it is exact */
  gboolean can_refine;
  guint64 customers;
} Result;

static void
request_free (gpointer data)
{
  hw_scenario_free (((Request *) data)->scenario);
  g_free (data);
}

static void
result_free (gpointer data)
{
  Result *result = data;

  g_clear_pointer (&result->figures[0], hw_figure_unref);
  g_clear_pointer (&result->figures[1], hw_figure_unref);
  g_clear_pointer (&result->measures, hw_table_unref);
  for (int i = 0; i < N_HEADLINES; i++)
    g_free (result->values[i]);
  g_free (result->method);
  g_free (result);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Result, result_free)

static gpointer
work (gpointer data, HwCache *cache, HwJob *job, GError **error)
{
  const Request *request = data;
  const HwScenario *scenario = request->scenario;
  const HwModel *model = &scenario->model;
  const HwPlotter plotter = { scenario, cache, HW_CURVE_POINTS, FALSE, job };

  hw_cache_set_customers (cache, request->customers);

  const HwSolution *solution = hw_cache_solution (cache, &scenario->model, job, error);
  g_autoptr (Result) result = g_new (Result, 1);

  *result = (Result){
    .headlines = { HW_MEASURE_MEAN_N, HW_MEASURE_SOJOURN_MEAN, HW_MEASURE_SOJOURN_P95,
                   model->is_fixed ? HW_MEASURE_UTILIZATION : hw_measure_time_high (model),
                   model->is_fixed ? HW_MEASURE_WAITING_P_ZERO : HW_MEASURE_SWITCH_RATE,
                   HW_MEASURE_P_LOSS },
    .customers = request->customers
  };
  if (solution == NULL)
    return NULL;

  for (int i = 0; i < N_HEADLINES; i++)
    if (hw_measure_matters (result->headlines[i], &scenario->model))
      result->values[i] =
          hw_measure_text (result->headlines[i], solution, NULL, scenario->time_unit);
  for (HwSlot slot = HW_SLOT_FIRST; slot <= HW_SLOT_SECOND; slot++)
    if ((result->figures[slot] = hw_plot (&plotter, &scenario->plots[slot], error)) == NULL)
      return NULL;
  if (request->with_measures && (result->measures = hw_compare_measures (&plotter, error)) == NULL)
    return NULL;
  result->method = hw_describe_method (solution);
  result->can_refine = hw_cache_can_refine (cache);
  return g_steal_pointer (&result);
}

static void
show_headline (const Headline *tile, HwMeasure measure, const char *value)
{
  g_autofree char *name = hw_measure_name (measure);

  gtk_widget_set_visible (tile->holder, value != NULL);
  hw_label_update (tile->value, value != NULL ? value : "");
  if (g_str_equal (name, gtk_label_get_label (tile->name)))
    return;

  gtk_label_set_label (tile->name, name);
  gtk_widget_set_tooltip_text (tile->holder, hw_measure_meaning (measure));
}

static Request *
request_new (HwExplorePage *self, const HwScenario *scenario, guint64 customers)
{
  const Request request = { hw_scenario_copy (scenario), gtk_toggle_button_get_active (self->more),
                            customers };

  return g_memdup2 (&request, sizeof request);
}

static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  return request_new (HW_EXPLORE_PAGE (page), scenario, HW_QUICK_CUSTOMERS);
}

/* An estimate is refined in steps, up to the answer that the command line gives. */
static void
refine (HwExplorePage *self, guint64 customers)
{
  hw_runner_submit_spare (hw_page_get_runner (self),
                          request_new (self, hw_document_get (hw_page_get_document (self)),
                                       customers < HW_BULK_CUSTOMERS ? 4 * customers : 0));
}

static void
show_method (HwExplorePage *self, const Result *result)
{
  g_autofree char *text =
      g_strjoin (" ", result->method, result->can_refine ? _ ("Refining…") : NULL, NULL);

  hw_label_update (self->method, text);
  gtk_widget_set_visible (GTK_WIDGET (self->method), result->method != NULL);
  hw_set_css_class (self->headlines, "estimates", result->method != NULL);
  for (const Headline *tile = self->tiles; tile < self->tiles + N_HEADLINES; tile++)
    gtk_label_set_max_width_chars (tile->value, result->method != NULL ? 18 : 9);
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwExplorePage *self = owner;
  const Result *result = data;

  g_return_if_fail (error == NULL);

  hw_plot_card_set_figure (self->first, result->figures[0], NULL);
  hw_plot_card_set_figure (self->second, result->figures[1], NULL);
  gtk_flow_box_set_max_children_per_line (self->headlines,
                                          N_HEADLINES - (result->values[N_HEADLINES - 1] == NULL));
  for (int i = 0; i < N_HEADLINES; i++)
    show_headline (&self->tiles[i], result->headlines[i], result->values[i]);
  if (result->measures != NULL)
    hw_measures_card_show (self->measures, result->measures);
  show_method (self, result);
  if (result->can_refine)
    refine (self, result->customers);
}

static void
attach (HwPage *page, HwDocument *document)
{
  hw_plot_card_attach (HW_EXPLORE_PAGE (page)->first, document, HW_SLOT_FIRST);
  hw_plot_card_attach (HW_EXPLORE_PAGE (page)->second, document, HW_SLOT_SECOND);
  hw_measures_card_attach (HW_EXPLORE_PAGE (page)->measures, document);
}

static void
hw_explore_page_class_init (HwExplorePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  page_class->work = (HwWork){ work, deliver, request_free, result_free };
  page_class->attach = attach;
  page_class->make_request = make_request;
  g_type_ensure (HW_TYPE_MEASURES_CARD);
  g_type_ensure (HW_TYPE_PAIR);
  g_type_ensure (HW_TYPE_PLOT_CARD);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("pages/hw-explore-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, headlines);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, more);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, method);

  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, first);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, second);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, measures);
  gtk_widget_class_bind_template_callback (widget_class, hw_page_refresh);
}

/* The tiles' widths do not depend on their values, so nothing shifts during a drag.
 * Their box must not take the focus: with nothing focusable inside, it would never pass Tab on. */
static void
hw_explore_page_init (HwExplorePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (Headline *tile = self->tiles; tile < self->tiles + N_HEADLINES; tile++)
    {
      GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

      tile->name = GTK_LABEL (hw_label_new ("", "caption"));
      tile->value = GTK_LABEL (hw_label_new ("", "value"));
      g_object_set (tile->name, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 14, NULL);
      g_object_set (tile->value, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 9,
                    "max-width-chars", 9, NULL);
      gtk_widget_add_css_class (GTK_WIDGET (tile->value), "numeric");
      gtk_accessible_update_relation (GTK_ACCESSIBLE (tile->value),
                                      GTK_ACCESSIBLE_RELATION_DESCRIBED_BY, tile->name, NULL, -1);
      gtk_box_append (GTK_BOX (box), GTK_WIDGET (tile->name));
      gtk_box_append (GTK_BOX (box), GTK_WIDGET (tile->value));
      tile->holder = hw_flow_box_add (self->headlines, box);
    }
}
