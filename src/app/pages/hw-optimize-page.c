#include "app/pages/hw-optimize-page.h"

#include <glib/gi18n.h>

#include "app/document/hw-cache-workspace.h"
#include "app/pages/hw-comparison.h"
#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-table-view.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-number.h"
#include "engine/hw-solve.h"
#include "model/hw-model-text.h"
#include "model/hw-policy.h"
#include "study/hw-check.h"

/* Seconds for each piece of work in a round: little at first, so that a drag has an answer soon. */
#define FIRST_SLICE 0.05
#define SLICE 0.2

struct _HwOptimizePage
{
  HwPage parent_instance;

  GtkLabel *verdict, *summary, *details, *wait, *bills_title;
  GtkWidget *stop, *retry, *widen, *apply, *search_log, *plan, *more, *savings, *forecast;
  GtkProgressBar *progress;
  HwPlotCard *map, *trade_off, *sweep;
  HwTableView *bills;
  GtkScrolledWindow *bills_scroller;

  HwModel best;
  gboolean is_refining;
};

G_DEFINE_FINAL_TYPE (HwOptimizePage, hw_optimize_page, HW_TYPE_PAGE)

/* For one round of the search. */
typedef struct
{
  HwScenario *scenario;
  HwOutlook outlook; /* before it */
  gboolean is_brief;
} Request;

typedef struct
{
  HwAdvice advice;
  HwCheck check;
  gboolean applied;
  gboolean has_no_thresholds; /* and so no advice */
  HwVerdict verdict;
  HwTable *bills;
  HwFigure *figures[HW_N_SLOTS];
  HwOutlook outlook;
} Result;

static Request *
request_new (HwOptimizePage *self, const HwScenario *scenario, HwOutlook outlook)
{
  return g_memdup2 (&(Request){ hw_scenario_copy (scenario), outlook, hw_page_is_in_lesson (self) },
                    sizeof (Request));
}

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

  hw_verdict_clear (&result->verdict);
  g_clear_pointer (&result->bills, hw_table_unref);
  for (int slot = 0; slot < HW_N_SLOTS; slot++)
    g_clear_pointer (&result->figures[slot], hw_figure_unref);
  g_free (result);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Result, result_free)

/* A target or shifts have no thresholds to search, but they have a bill and a sweep. */
static gboolean
compare_without_search (const HwPlotter *plotter, Result *result, GError **error)
{
  const HwScenario *scenario = plotter->scenario;

  result->has_no_thresholds = TRUE;
  result->verdict = (HwVerdict){ .headline = hw_describe_policy (&scenario->model),
                                 .summary = g_strdup (
                                     _ ("A search is about thresholds, so nothing is recommended "
                                        "here. These costs are simulated, for steady traffic.")),
                                 .details = g_strdup ("") };
  result->bills = hw_compare_targets (plotter, error);
  return result->bills != NULL
         && (result->figures[HW_SLOT_SWEEP] =
                 hw_plot (plotter, &scenario->plots[HW_SLOT_SWEEP], error))
                != NULL;
}

static gpointer
work (gpointer data, gpointer cache, HwJob *job, GError **error)
{
  const Request *request = data;
  const HwScenario *scenario = request->scenario;
  HwJob part = hw_job_part (job);
  const HwPlotter plotter = { scenario, cache, HW_CURVE_POINTS, FALSE, &part };
  HwEffort *effort = hw_cache_effort (cache);
  g_autoptr (Result) result = g_new0 (Result, 1);

  hw_cache_set_customers (cache, HW_BULK_CUSTOMERS);
  hw_effort_begin_round (effort, request->outlook.progress > 0 ? SLICE : FIRST_SLICE);
  if (hw_model_counts_servers (&scenario->model))
    {
      if (!compare_without_search (&plotter, result, error))
        return NULL;
      result->outlook = hw_effort_outlook (effort, request->outlook);
      return g_steal_pointer (&result);
    }

  const HwAdvice *advice = hw_cache_advice (cache, scenario, &part, error);

  if (advice == NULL || !hw_check_advice (cache, scenario, advice, &result->check, &part, error)
      || (result->bills =
              hw_compare_costs (&plotter, advice, &result->check, request->is_brief, error))
             == NULL)
    return NULL;
  for (HwSlot slot = HW_SLOT_MAP; slot <= HW_SLOT_SWEEP; slot++)
    if ((result->figures[slot] = hw_plot (&plotter, &scenario->plots[slot], error)) == NULL)
      return NULL;

  result->advice = *advice;
  result->applied = hw_model_equal (&advice->best.model, &scenario->model);
  result->verdict = hw_verdict (scenario, advice, &result->check);
  result->outlook = hw_effort_outlook (effort, request->outlook);
  return g_steal_pointer (&result);
}

static void
set_refining (HwOptimizePage *self, gboolean is_refining)
{
  self->is_refining = is_refining;
  gtk_widget_set_visible (self->forecast, is_refining);
  gtk_widget_set_visible (self->stop, is_refining || hw_runner_is_slow (hw_page_get_runner (self)));
}

static void
set_words (HwOptimizePage *self, const char *verdict, const char *summary, const char *details)
{
  hw_label_update (self->verdict, verdict);
  hw_label_update (self->summary, summary);
  hw_label_update (self->details, details);
  gtk_widget_set_visible (GTK_WIDGET (self->summary), summary[0] != '\0');
  gtk_widget_set_visible (self->more, details[0] != '\0');
}

/* A policy that the scenario's own traffic refutes is not recommended. With a log, a search of that
 * takes its place. */
static void
show_offers (HwOptimizePage *self, const Result *result)
{
  const HwAdvice *advice = &result->advice;
  const gboolean is_allowed = !result->has_no_thresholds && hw_trial_is_allowed (&advice->best);
  const gboolean is_refuted = is_allowed && hw_check_refutes (&result->check);
  const gboolean offers_log = is_refuted && result->check.on == HW_CHECKED_ON_LOG;

  gtk_widget_set_visible (self->widen, !result->has_no_thresholds && hw_advice_could_widen (advice)
                                           && !is_refuted);
  gtk_widget_set_visible (self->search_log, offers_log);
  gtk_widget_set_visible (self->apply, !offers_log && !result->has_no_thresholds);
  gtk_widget_set_sensitive (self->apply, !result->applied && !advice->is_better_beyond
                                             && (is_allowed || !advice->thresholds.provisional));
  gtk_button_set_label (GTK_BUTTON (self->apply), is_refuted ? _ ("_Apply Anyway") : _ ("_Apply"));
  hw_set_css_class (self->apply, "suggested-action", !is_refuted);
  hw_set_css_class (self->verdict, "error", is_refuted);
  gtk_widget_set_visible (self->savings, is_allowed && !is_refuted && !advice->is_better_beyond);
  hw_label_update (self->bills_title, result->check.on != HW_CHECKED_NOT
                                          ? _ ("Policies compared, costs in steady traffic")
                                          : _ ("Policies compared"));
}

static void
withdraw_offers (HwOptimizePage *self)
{
  gtk_widget_set_sensitive (self->apply, FALSE);
  gtk_widget_set_visible (self->widen, FALSE);
  gtk_widget_set_visible (self->search_log, FALSE);
  gtk_widget_remove_css_class (GTK_WIDGET (self->verdict), "error");
}

/* Leaves what is shown dimmed, as it no longer answers the controls. */
static void
give_up (HwOptimizePage *self, const char *verdict, const char *detail)
{
  set_words (self, verdict, detail, "");
  set_refining (self, FALSE);
  withdraw_offers (self);
  gtk_widget_add_css_class (GTK_WIDGET (self), "stale");
}

static void
show_forecast (HwOptimizePage *self, const Result *result)
{
  g_autofree char *wait = hw_describe_wait (result->outlook.seconds_left);
  g_autofree char *filling = g_strjoin (" ", _ ("Filling in the plots."), wait, NULL);

  gtk_progress_bar_set_fraction (self->progress, result->outlook.progress);
  hw_label_update (self->wait, result->advice.thresholds.provisional ? wait : filling);
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwOptimizePage *self = owner;
  const Result *result = data;
  const gboolean has_thresholds = error == NULL && !result->has_no_thresholds;

  gtk_widget_set_visible (GTK_WIDGET (self->map), has_thresholds);
  gtk_widget_set_visible (GTK_WIDGET (self->trade_off), has_thresholds);
  gtk_widget_set_visible (GTK_WIDGET (self->sweep), error == NULL);
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->bills_title)), error == NULL);
  if (error != NULL)
    {
      give_up (self, _ ("The search is out of reach"), error->message);
      return;
    }

  gtk_widget_remove_css_class (GTK_WIDGET (self), "stale");
  if (has_thresholds)
    {
      hw_plot_card_set_figure (self->map, result->figures[HW_SLOT_MAP], NULL);
      hw_plot_card_set_figure (self->trade_off, result->figures[HW_SLOT_TRADE_OFF], NULL);
    }
  hw_plot_card_set_figure (self->sweep, result->figures[HW_SLOT_SWEEP], NULL);

  self->best = result->advice.best.model;
  set_words (self, result->verdict.headline, result->verdict.summary, result->verdict.details);
  show_offers (self, result);
  gtk_widget_set_visible (GTK_WIDGET (self->bills), !hw_page_hides (self, HW_HIDE_ADVICE));
  if (hw_page_hides (self, HW_HIDE_ADVICE))
    {
      set_words (self, _ ("Hidden until the answer is shown."), "", "");
      withdraw_offers (self);
      gtk_widget_set_visible (self->savings, FALSE);
    }

  hw_table_view_show (self->bills, result->bills);
  set_refining (self, result->outlook.seconds_left > 0);
  if (self->is_refining)
    show_forecast (self, result);
}

static gpointer
next_request (gpointer self, gconstpointer data)
{
  const Result *result = data;

  if (result->outlook.seconds_left == 0)
    return NULL;
  return request_new (self, hw_document_get (hw_page_get_document (self)), result->outlook);
}

static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  gtk_widget_set_visible (HW_OPTIMIZE_PAGE (page)->retry, FALSE);
  return request_new (HW_OPTIMIZE_PAGE (page), scenario, (HwOutlook){ 0 });
}

static void
on_status (HwOptimizePage *self, HwRunner *runner)
{
  set_refining (self, self->is_refining && !hw_runner_is_slow (runner));
  if (hw_runner_is_slow (runner))
    gtk_widget_set_sensitive (self->apply, FALSE);
}

/* What has been found for this setting stays. */
static void
on_stop (HwOptimizePage *self)
{
  hw_runner_cancel (hw_page_get_runner (self));
  if (self->is_refining)
    set_refining (self, FALSE);
  else
    give_up (self, _ ("Search cancelled"), _ ("The plots show an earlier setting."));
  gtk_widget_set_visible (self->retry, TRUE);
}

static void
on_widen (HwOptimizePage *self)
{
  HwDocument *document = hw_page_get_document (self);
  HwScenario *scenario = hw_document_dup_scenario (document);

  const HwModel *model = &scenario->model;
  const int own = model->policy.is_fixed ? 0 : model->policy.upper[hw_model_top (model) - 1];

  scenario->max_upper = MIN (2 * MAX (scenario->max_upper, own), HW_MAX_UPPER);
  hw_document_commit (document, scenario, NULL);
}

/* Only the policy: a load may have changed since the search. */
static void
on_apply (HwOptimizePage *self)
{
  HwDocument *document = hw_page_get_document (self);
  HwModel model = hw_document_get (document)->model;

  if (hw_policy_adopt (&model, &self->best))
    hw_document_set_model (document, &model, NULL);
}

/* A lesson takes room, so it has only the map and a brief table. A clicker cannot scroll, so that
 * table is whole, below the map. */
static void
on_replaced (HwOptimizePage *self)
{
  const gboolean is_brief = hw_page_is_in_lesson (self);

  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->sweep)), !is_brief);
  gtk_scrolled_window_set_policy (
      self->bills_scroller, is_brief ? GTK_POLICY_NEVER : GTK_POLICY_AUTOMATIC, GTK_POLICY_NEVER);
  gtk_widget_set_vexpand (gtk_widget_get_parent (GTK_WIDGET (self->bills_scroller)), !is_brief);
  hw_set_css_class (self, "brief", is_brief);
}

static void
offer_plan (HwOptimizePage *self)
{
  const HwScenario *scenario = hw_document_get (hw_page_get_document (self));

  gtk_widget_set_visible (self->plan,
                          !hw_page_is_in_lesson (self)
                              && (hw_scenario_has_log (scenario) || scenario->traffic.n_steps > 0
                                  || hw_model_counts_servers (&scenario->model)));
}

static void
attach (HwPage *page, HwDocument *document)
{
  HwOptimizePage *self = HW_OPTIMIZE_PAGE (page);

  hw_plot_card_attach (self->map, document, HW_SLOT_MAP);
  hw_plot_card_attach (self->trade_off, document, HW_SLOT_TRADE_OFF);
  hw_plot_card_attach (self->sweep, document, HW_SLOT_SWEEP);
  hw_document_watch (document, G_CALLBACK (offer_plan), self);
  g_signal_connect_object (document, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped (hw_page_get_runner (self), "status", G_CALLBACK (on_status), self);
}

static void
hw_optimize_page_class_init (HwOptimizePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  page_class->work =
      (HwWork){ work,        deliver, request_free, result_free, .workspace = &hw_cache_workspace,
                next_request };
  page_class->attach = attach;
  page_class->make_request = make_request;
  g_type_ensure (HW_TYPE_TABLE_VIEW);
  g_type_ensure (HW_TYPE_PAIR);
  g_type_ensure (HW_TYPE_PLOT_CARD);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("pages/hw-optimize-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, verdict);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, summary);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, details);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, more);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, search_log);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, plan);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, bills_title);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, forecast);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, progress);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, wait);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, stop);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, retry);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, widen);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, apply);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, savings);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, map);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, trade_off);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, sweep);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, bills);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, bills_scroller);
  gtk_widget_class_bind_template_callback (widget_class, hw_page_refresh);
  gtk_widget_class_bind_template_callback (widget_class, on_stop);
  gtk_widget_class_bind_template_callback (widget_class, on_widen);
  gtk_widget_class_bind_template_callback (widget_class, on_apply);
}

static void
hw_optimize_page_init (HwOptimizePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
