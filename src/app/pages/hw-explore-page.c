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

#define SLOW_UPPER 250 /* from this u on, the density takes over a third of a frame */

struct _HwExplorePage
{
  HwPage parent_instance;

  HwHeadlines *headlines;
  GtkToggleButton *more;
  GtkLabel *method;
  HwPlotCard *first, *second;
  HwMeasuresCard *measures;

  /* The bars and the means of a large model do not wait for its density. */
  HwRunner *sketcher;
  guint serial, shown; /* of the last request, and of the one whose bars are shown */
};

G_DEFINE_FINAL_TYPE (HwExplorePage, hw_explore_page, HW_TYPE_PAGE)

typedef struct
{
  HwScenario *scenario;
  gboolean with_measures;
  guint64 customers; /* to simulate; 0 for a final answer */
  guint serial;
  gboolean is_sketch;
} Request;

typedef struct
{
  HwFigure *figures[2];
  HwNews news;
  HwTable *measures; /* nullable */
  gboolean can_refine;
  guint64 customers;
  guint serial;
  gboolean is_sketch;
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
  const HwPlotter plotter = { scenario, cache, HW_CURVE_POINTS,
                              FALSE,    job,   .is_sketch = request->is_sketch };

  hw_cache_set_customers (cache, request->customers);

  const HwSolution *solution =
      (request->is_sketch ? hw_cache_averages : hw_cache_solution) (cache, model, job, error);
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
                   request->is_sketch && hw_measure_detail (*measure, model) > HW_DETAIL_AVERAGES
                       ? g_strdup ("…")
                       : hw_measure_text (*measure, solution, NULL, scenario->time_unit),
                   hw_measure_meaning (*measure));
  for (HwSlot slot = HW_SLOT_FIRST; slot <= HW_SLOT_SECOND; slot++)
    if ((!request->is_sketch || scenario->plots[slot].kind == HW_PLOT_STATES)
        && (result->figures[slot] = hw_plot (&plotter, &scenario->plots[slot], error)) == NULL)
      return NULL;
  if (request->with_measures && !request->is_sketch
      && (result->measures = hw_compare_measures (&plotter, error)) == NULL)
    return NULL;
  result->news.method = hw_describe_method (solution);
  result->customers = request->customers;
  result->serial = request->serial;
  result->is_sketch = request->is_sketch;
  result->can_refine = hw_cache_can_refine (cache);
  return g_steal_pointer (&result);
}

static Request *
request_new (HwExplorePage *self, const HwScenario *scenario, guint64 customers)
{
  const Request request = { hw_scenario_copy (scenario), gtk_toggle_button_get_active (self->more),
                            customers, self->serial };

  return g_memdup2 (&request, sizeof request);
}

static gboolean
needs_sketch (const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;

  for (int i = 0; i < scenario->n_pins; i++)
    if (!hw_model_is_plain (&scenario->pins[i].model))
      return FALSE;
  return hw_model_is_plain (model) && !model->is_fixed
         && model->upper[hw_model_top (model) - 1] >= SLOW_UPPER;
}

static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  HwExplorePage *self = HW_EXPLORE_PAGE (page);

  self->serial++;
  if (needs_sketch (scenario))
    {
      Request *sketch = request_new (self, scenario, HW_QUICK_CUSTOMERS);

      sketch->is_sketch = TRUE;
      hw_runner_submit (self->sketcher, sketch);
    }
  return request_new (self, scenario, HW_QUICK_CUSTOMERS);
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwExplorePage *self = owner;
  Result *result = data;

  g_return_if_fail (error == NULL);

  /* A density that lags behind a drag still shows, but the newer bars and means stay. */
  const gboolean is_newest = result->serial >= self->shown + (guint) result->is_sketch;

  for (HwSlot slot = HW_SLOT_FIRST; slot <= HW_SLOT_SECOND; slot++)
    {
      HwPlotCard *card = slot == HW_SLOT_FIRST ? self->first : self->second;

      if (result->figures[slot] != NULL
          && (is_newest
              || (!result->is_sketch && !gtk_widget_has_css_class (GTK_WIDGET (card), "sketched"))))
        hw_plot_card_set_figure (card, result->figures[slot], NULL);
      if (is_newest)
        hw_set_css_class (card, "sketched", result->is_sketch && result->figures[slot] != NULL);
    }
  if (!is_newest)
    return;

  self->shown = result->serial;
  hw_set_css_class (self->headlines, "sketched", result->is_sketch);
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
  HW_EXPLORE_PAGE (page)->sketcher = hw_runner_new (&HW_PAGE_GET_CLASS (page)->work, page);
  hw_plot_card_attach (HW_EXPLORE_PAGE (page)->first, document, HW_SLOT_FIRST);
  hw_plot_card_attach (HW_EXPLORE_PAGE (page)->second, document, HW_SLOT_SECOND);
  hw_measures_card_attach (HW_EXPLORE_PAGE (page)->measures, document);
}

static void
hw_explore_page_dispose (GObject *object)
{
  hw_runner_dismiss (&HW_EXPLORE_PAGE (object)->sketcher);
  G_OBJECT_CLASS (hw_explore_page_parent_class)->dispose (object);
}

static void
hw_explore_page_class_init (HwExplorePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_explore_page_dispose;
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
