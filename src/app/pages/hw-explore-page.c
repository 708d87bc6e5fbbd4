#include "app/pages/hw-explore-page.h"

#include <glib/gi18n.h>

#include "app/pages/hw-comparison.h"
#include "app/pages/hw-measures-card.h"
#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-headlines.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-number.h"
#include "engine/hw-solve.h"
#include "scenario/hw-describe.h"

struct _HwExplorePage
{
  HwPage parent_instance;

  HwHeadlines *headlines;
  GtkToggleButton *more;
  GtkLabel *method;
  HwPlotCard *first, *second;
  HwMeasuresCard *measures;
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
  HwNews news;
  HwTable *measures; /* nullable */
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
  hw_news_clear (&result->news);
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
  g_autoptr (Result) result = g_new0 (Result, 1);
  const HwMeasure headlines[] = {
    HW_MEASURE_MEAN_N,
    HW_MEASURE_SOJOURN_MEAN,
    HW_MEASURE_SOJOURN_P95,
    model->is_fixed ? HW_MEASURE_UTILIZATION : hw_measure_time_high (model),
    model->is_fixed ? HW_MEASURE_WAITING_P_ZERO : HW_MEASURE_SWITCH_RATE,
    HW_MEASURE_P_LOSS
  };

  if (solution == NULL)
    return NULL;

  for (const HwMeasure *measure = headlines; measure < headlines + G_N_ELEMENTS (headlines);
       measure++)
    if (hw_measure_matters (*measure, model))
      hw_news_add (&result->news, hw_measure_name (*measure),
                   hw_measure_text (*measure, solution, NULL, scenario->time_unit),
                   hw_measure_meaning (*measure));
  for (HwSlot slot = HW_SLOT_FIRST; slot <= HW_SLOT_SECOND; slot++)
    if ((result->figures[slot] = hw_plot (&plotter, &scenario->plots[slot], error)) == NULL)
      return NULL;
  if (request->with_measures && (result->measures = hw_compare_measures (&plotter, error)) == NULL)
    return NULL;
  result->news.method = hw_describe_method (solution);
  result->customers = request->customers;
  result->can_refine = hw_cache_can_refine (cache);
  return g_steal_pointer (&result);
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

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwExplorePage *self = owner;
  Result *result = data;

  g_return_if_fail (error == NULL);

  hw_plot_card_set_figure (self->first, result->figures[0], NULL);
  hw_plot_card_set_figure (self->second, result->figures[1], NULL);
  if (hw_page_hides (self, HW_HIDE_NUMBERS))
    hw_news_conceal (&result->news);
  hw_headlines_show (self->headlines, &result->news, self->method, result->can_refine);
  gtk_widget_set_sensitive (GTK_WIDGET (self->more), !hw_page_hides (self, HW_HIDE_NUMBERS));
  if (hw_page_hides (self, HW_HIDE_NUMBERS))
    gtk_toggle_button_set_active (self->more, FALSE);
  else if (result->measures != NULL)
    hw_measures_card_show (self->measures, result->measures);

  if (result->can_refine)
    hw_runner_submit_spare (hw_page_get_runner (self),
                            request_new (self, hw_document_get (hw_page_get_document (self)),
                                         hw_solve_refine (result->customers)));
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
  g_type_ensure (HW_TYPE_HEADLINES);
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

static void
hw_explore_page_init (HwExplorePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
