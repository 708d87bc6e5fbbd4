#include "app/pages/hw-results-page.h"

#include "app/document/hw-cache-workspace.h"
#include "app/pages/hw-sweeper.h"
#include "app/widgets/hw-widgets.h"
#include "engine/hw-solve.h"

/* Sketches come from the second runner, and the two overtake each other. Requests are therefore
 * numbered, and nothing replaces what a later one has brought. */
typedef struct
{
  HwPlotCard *cards[HW_N_SLOTS];
  HwRunner *sweepers[HW_N_SLOTS]; /* for those that show a sweep */
  guint serial, findings_shown, figures_shown[HW_N_SLOTS];

  guint64 customers; /* of the best estimate so far, */
  char *subject;     /* for this */
} HwResultsPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (HwResultsPage, hw_results_page, HW_TYPE_PAGE)

typedef struct
{
  const HwResultsPageClass *class;
  HwScenario *scenario;
  gpointer settings;
  gboolean wanted[HW_N_SLOTS];
  gboolean hides_results, is_sketch;
  guint64 customers; /* to simulate; 0 for a final answer */
  guint serial;
} Request;

typedef struct
{
  const HwResultsPageClass *class;
  HwFigure *figures[HW_N_SLOTS];
  gpointer findings;
  HwRound round;
  char *subject;
  guint64 customers;
  guint serial;
} Result;

static void
request_free (gpointer data)
{
  Request *request = data;

  hw_scenario_free (request->scenario);
  g_free (request->settings);
  g_free (request);
}

static void
result_free (gpointer data)
{
  Result *result = data;

  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    g_clear_pointer (&result->figures[slot], hw_figure_unref);
  if (result->findings != NULL)
    result->class->free_findings (result->findings);
  g_free (result->subject);
  g_free (result);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Result, result_free)

static char *
subject_of (const HwResultsPageClass *class, const HwScenario *scenario)
{
  return class->dup_subject != NULL ? class->dup_subject (scenario) : NULL;
}

static gpointer
work (gpointer data, gpointer cache, HwJob *job, GError **error)
{
  const Request *request = data;
  const HwScenario *scenario = request->scenario;
  const HwPlotter plotter = {
    scenario,          cache, HW_CURVE_POINTS, FALSE, job, .hides_results = request->hides_results,
    request->is_sketch
  };
  g_autoptr (Result) result = g_new (Result, 1);

  *result = (Result){ request->class, .subject = subject_of (request->class, scenario),
                      request->customers, request->serial };
  hw_cache_set_customers (cache, request->customers);
  if ((result->findings = request->class->study (&plotter, request->settings, error)) == NULL)
    return NULL;
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    if (request->wanted[slot]
        && (result->figures[slot] = hw_plot (&plotter, &scenario->plots[slot], error)) == NULL)
      return NULL;
  result->round = request->is_sketch            ? HW_ROUND_SKETCH
                  : hw_cache_can_refine (cache) ? HW_ROUND_ROUGH
                                                : HW_ROUND_FINAL;
  return g_steal_pointer (&result);
}

static Request *
request_new (HwResultsPage *self, guint64 customers, gboolean is_sketch)
{
  HwResultsPagePrivate *priv = hw_results_page_get_instance_private (self);
  const HwResultsPageClass *class = HW_RESULTS_PAGE_GET_CLASS (self);
  Request *request = g_new (Request, 1);

  *request = (Request){ class,
                        hw_document_dup_scenario (hw_page_get_document (self)),
                        class->dup_settings != NULL ? class->dup_settings (self) : NULL,
                        .hides_results = hw_page_hides (self, HW_HIDE_NUMBERS),
                        is_sketch,
                        customers,
                        ++priv->serial };
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    request->wanted[slot] =
        priv->cards[slot] != NULL && request->scenario->plots[slot].kind != HW_PLOT_SWEEP
        && (!is_sketch || hw_plot_can_sketch (request->scenario->plots[slot].kind));
  return request;
}

/* A pin that is not plain might hold it up. */
static gboolean
is_worth_a_sketch (const HwScenario *scenario)
{
  for (int i = 0; i < scenario->n_pins; i++)
    if (!hw_model_is_plain (&scenario->pins[i].model))
      return FALSE;
  return hw_solve_has_slow_density (&scenario->model);
}

static gpointer
make_sketch_request (HwPage *page, const HwScenario *scenario)
{
  if (HW_RESULTS_PAGE_GET_CLASS (page)->sketches && is_worth_a_sketch (scenario))
    return request_new (HW_RESULTS_PAGE (page), HW_QUICK_CUSTOMERS, TRUE);

  hw_runner_forget (hw_page_get_second_runner (page));
  return NULL;
}

/* No earlier plot may take a sweep's place, nor an earlier sweep that of another plot. */
static void
refresh_sweeps (HwResultsPage *self, const HwScenario *scenario)
{
  HwResultsPagePrivate *priv = hw_results_page_get_instance_private (self);

  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    if (priv->cards[slot] != NULL && scenario->plots[slot].kind == HW_PLOT_SWEEP)
      {
        if (priv->sweepers[slot] == NULL)
          priv->sweepers[slot] = hw_sweeper_new (priv->cards[slot]);
        priv->figures_shown[slot] = priv->serial;
        hw_sweeper_submit (priv->sweepers[slot], scenario, slot,
                           hw_page_hides (self, HW_HIDE_NUMBERS));
      }
    else if (priv->sweepers[slot] != NULL)
      {
        hw_runner_dismiss (&priv->sweepers[slot]);
        hw_plot_card_set_refining (priv->cards[slot], FALSE);
      }
}

static void
dismiss_sweepers (HwResultsPage *self)
{
  HwResultsPagePrivate *priv = hw_results_page_get_instance_private (self);

  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    hw_runner_dismiss (&priv->sweepers[slot]);
}

static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  HwResultsPage *self = HW_RESULTS_PAGE (page);
  const HwResultsPagePrivate *priv = hw_results_page_get_instance_private (self);
  const HwResultsPageClass *class = HW_RESULTS_PAGE_GET_CLASS (self);
  g_autofree char *subject = subject_of (class, scenario);
  const gboolean is_same = subject != NULL && g_strcmp0 (subject, priv->subject) == 0;

  refresh_sweeps (self, scenario);
  return request_new (self, is_same ? priv->customers : HW_QUICK_CUSTOMERS, FALSE);
}

/* While the page waits for the rest, what a sketch has brought is not dimmed. */
static void
show_figures (HwResultsPagePrivate *priv, const Result *result)
{
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    if (result->figures[slot] != NULL && result->serial > priv->figures_shown[slot])
      {
        priv->figures_shown[slot] = result->serial;
        hw_plot_card_set_figure (priv->cards[slot], result->figures[slot], NULL);
        hw_set_css_class (priv->cards[slot], "sketched", result->round == HW_ROUND_SKETCH);
      }
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwResultsPage *self = owner;
  HwResultsPagePrivate *priv = hw_results_page_get_instance_private (self);
  const HwResultsPageClass *class = HW_RESULTS_PAGE_GET_CLASS (self);
  Result *result = data;

  if (error != NULL)
    {
      g_return_if_fail (class->show_error != NULL);
      class->show_error (self, error);
      return;
    }

  show_figures (priv, result);
  if (result->serial < priv->findings_shown)
    return;

  priv->findings_shown = result->serial;
  priv->customers = result->customers;
  g_free (priv->subject);
  priv->subject = g_steal_pointer (&result->subject);
  hw_set_css_class (self, "sketched-findings", result->round == HW_ROUND_SKETCH);
  class->show (self, result->findings, result->round);
}

/* A longer simulation. While the page plays, that would hold up its next frame. */
static gpointer
next_request (gpointer self, gconstpointer data)
{
  const HwResultsPagePrivate *priv = hw_results_page_get_instance_private (self);
  const Result *result = data;

  if (result->round != HW_ROUND_ROUGH || result->serial < priv->findings_shown
      || hw_page_is_playing (self))
    return NULL;
  return request_new (self, hw_solve_refine (result->customers), FALSE);
}

void
hw_results_page_add_card (gpointer self, HwPlotCard *card, HwSlot slot)
{
  HwResultsPagePrivate *priv = hw_results_page_get_instance_private (self);

  priv->cards[slot] = card;
  hw_plot_card_attach (card, hw_page_get_document (self), slot);
}

static void
hw_results_page_dispose (GObject *object)
{
  HwResultsPagePrivate *priv = hw_results_page_get_instance_private (HW_RESULTS_PAGE (object));

  dismiss_sweepers (HW_RESULTS_PAGE (object));
  g_clear_pointer (&priv->subject, g_free);
  G_OBJECT_CLASS (hw_results_page_parent_class)->dispose (object);
}

/* A sketch reads the document when it is shown. A page can outlive its window, but that does not.
 */
static void
hw_results_page_unmap (GtkWidget *widget)
{
  if (hw_page_get_second_runner (widget) != NULL)
    hw_runner_cancel (hw_page_get_second_runner (widget));
  dismiss_sweepers (HW_RESULTS_PAGE (widget));
  GTK_WIDGET_CLASS (hw_results_page_parent_class)->unmap (widget);
}

static void
hw_results_page_class_init (HwResultsPageClass *class)
{
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_results_page_dispose;
  GTK_WIDGET_CLASS (class)->unmap = hw_results_page_unmap;
  page_class->work = page_class->second_work =
      (HwWork){ work,        deliver, request_free, result_free, .workspace = &hw_cache_workspace,
                next_request };
  page_class->make_request = make_request;
  page_class->make_second_request = make_sketch_request;
  g_type_ensure (HW_TYPE_PLOT_CARD);
}

static void
hw_results_page_init (HwResultsPage *self)
{
}
