#include "app/pages/hw-replay-page.h"

#include <glib/gi18n.h>

#include "app/pages/hw-comparison.h"
#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-table-view.h"
#include "app/widgets/hw-widgets.h"
#include "engine/hw-solve.h"
#include "model/hw-policy.h"
#include "study/hw-log-text.h"

struct _HwReplayPage
{
  HwPage parent_instance;

  GtkLabel *name, *detail, *warnings;
  GtkWidget *locate, *search, *stop, *apply, *results;
  GtkProgressBar *progress;
  HwPlotCard *path, *sojourns;
  HwTableView *table;

  HwLog *log; /* that is shown; nullable */
  HwRunner *searcher;
  char *question; /* of the last search; nullable */
  gboolean is_answered;
  HwHindsight answer;
};

G_DEFINE_FINAL_TYPE (HwReplayPage, hw_replay_page, HW_TYPE_PAGE)

/* For the page, or with a log for a search. */
typedef struct
{
  HwScenario *scenario;
  HwLog *log;
  gboolean has_best;
  HwHindsight found;
  guint64 customers;
} Request;

typedef struct
{
  HwLog *log;
  char *detail, *warnings;
  HwFigure *path, *sojourns;
  HwTable *table;
  gboolean can_apply, can_refine;
  guint64 customers;
} Result;

static void
request_free (gpointer data)
{
  Request *request = data;

  hw_scenario_free (request->scenario);
  g_clear_pointer (&request->log, hw_log_unref);
  g_free (request);
}

static void
result_free (gpointer data)
{
  Result *result = data;

  g_clear_pointer (&result->log, hw_log_unref);
  g_free (result->detail);
  g_free (result->warnings);
  g_clear_pointer (&result->path, hw_figure_unref);
  g_clear_pointer (&result->sojourns, hw_figure_unref);
  g_clear_pointer (&result->table, hw_table_unref);
  g_free (result);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Result, result_free)

static gpointer
work (gpointer data, HwCache *cache, HwJob *job, GError **error)
{
  const Request *request = data;
  const HwScenario *scenario = request->scenario;
  const HwPlotter plotter = { scenario, cache, HW_CURVE_POINTS, FALSE, job };
  const HwLog *log = hw_cache_log (cache, scenario, job, error);
  g_autoptr (Result) result = g_new0 (Result, 1);

  hw_cache_set_customers (cache, request->customers);
  if (log == NULL
      || (result->path = hw_plot (&plotter, &scenario->plots[HW_SLOT_REPLAY], error)) == NULL
      || (result->sojourns = hw_plot (&plotter, &scenario->plots[HW_SLOT_REPLAYED], error)) == NULL
      || (result->table =
              hw_compare_replays (&plotter, request->has_best ? &request->found : NULL, error))
             == NULL)
    return NULL;

  g_auto (GStrv) warnings = hw_replay_warnings (log, scenario);

  result->log = hw_log_ref (log);
  result->detail =
      request->has_best ? hw_hindsight_describe (&request->found, scenario) : hw_log_describe (log);
  result->warnings = g_strjoinv ("\n", warnings);
  result->can_apply = request->has_best && !hw_model_equal (&request->found.best, &scenario->model);
  result->can_refine = hw_cache_can_refine (cache);
  result->customers = request->customers;
  return g_steal_pointer (&result);
}

/* All that a search depends on, which the present policy is not. */
static char *
question_of (const HwScenario *scenario)
{
  const HwSearch search = hw_scenario_search (scenario, FALSE);
  const HwModel model = hw_policy_tightest (&scenario->model);
  g_autofree char *log = hw_log_source_fingerprint (&scenario->log);
  g_autofree char *subject = g_strjoin (" ", scenario->time_unit, log, NULL);

  return hw_search_key (&search, subject, &model, scenario->max_upper);
}

static void
show_search (HwReplayPage *self)
{
  const gboolean is_searching = self->question != NULL && !self->is_answered;

  gtk_widget_set_visible (self->search, self->log != NULL && self->question == NULL);
  gtk_widget_set_visible (self->stop, is_searching);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), is_searching);
  gtk_widget_set_visible (self->apply, self->is_answered);
  gtk_progress_bar_set_fraction (self->progress, hw_runner_get_progress (self->searcher));
}

static void
forget_search (HwReplayPage *self)
{
  g_clear_pointer (&self->question, g_free);
  self->is_answered = FALSE;
  hw_runner_cancel (self->searcher);
  show_search (self);
}

static Request *
request_new (HwReplayPage *self, guint64 customers)
{
  const Request request = { hw_document_dup_scenario (hw_page_get_document (self)), NULL,
                            self->is_answered, self->answer, customers };

  return g_memdup2 (&request, sizeof request);
}

static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  HwReplayPage *self = HW_REPLAY_PAGE (page);
  g_autofree char *question = self->question != NULL ? question_of (scenario) : NULL;
  g_autofree char *name = hw_log_source_name (&scenario->log);

  if (g_strcmp0 (question, self->question) != 0)
    forget_search (self);
  hw_label_update (self->name, name);
  return request_new (self, HW_QUICK_CUSTOMERS);
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwReplayPage *self = owner;
  const Result *result = data;
  g_autoptr (HwLog) before = g_steal_pointer (&self->log);

  self->log = error == NULL ? hw_log_ref (result->log) : NULL;
  if (self->log != before)
    forget_search (self);
  hw_label_update (self->detail, error == NULL ? result->detail : error->message);
  hw_label_update (self->warnings,
                   error == NULL
                       ? result->warnings
                       : _ ("The fitted numbers are kept, so the other pages still work."));
  gtk_widget_set_visible (GTK_WIDGET (self->warnings),
                          error != NULL || result->warnings[0] != '\0');
  gtk_widget_set_visible (self->results, error == NULL);
  gtk_widget_set_visible (self->locate, error != NULL);
  if (error != NULL)
    return;

  hw_plot_card_set_figure (self->path, result->path, NULL);
  hw_plot_card_set_figure (self->sojourns, result->sojourns, NULL);
  hw_table_view_show (self->table, result->table);
  gtk_widget_set_sensitive (self->apply, result->can_apply);
  if (result->can_refine)
    hw_runner_submit_spare (hw_page_get_runner (self),
                            request_new (self, hw_solve_refine (result->customers)));
}

static gpointer
search (gpointer data, HwCache *cache, HwJob *job, GError **error)
{
  const Request *request = data;
  const HwSearch wanted = hw_scenario_search (request->scenario, FALSE);
  const HwReplayRequest replay =
      hw_scenario_replay (request->scenario, &request->log->record, &wanted.model);
  HwHindsight found;

  return hw_hindsight_search (&wanted, replay.record, replay.unit, HW_HINDSIGHT_CUSTOMERS, &found,
                              job, error)
             ? g_memdup2 (&found, sizeof found)
             : NULL;
}

static void
deliver_search (gpointer owner, gpointer found, const GError *error)
{
  HwReplayPage *self = owner;

  g_return_if_fail (error == NULL);

  self->answer = *(const HwHindsight *) found;
  self->is_answered = TRUE;
  gtk_widget_set_sensitive (self->apply, FALSE);
  show_search (self);
  hw_page_refresh (HW_PAGE (self));
}

static void
on_search (HwReplayPage *self)
{
  Request *request = request_new (self, 0);

  request->log = hw_log_ref (self->log);
  self->question = question_of (request->scenario);
  hw_runner_submit (self->searcher, request);
  show_search (self);
}

static void
on_apply (HwReplayPage *self)
{
  HwDocument *document = hw_page_get_document (self);
  HwModel model = hw_document_get (document)->model;

  if (hw_policy_adopt (&model, &self->answer.best))
    hw_document_set_model (document, &model, NULL);
}

static void
attach (HwPage *page, HwDocument *document)
{
  hw_plot_card_attach (HW_REPLAY_PAGE (page)->path, document, HW_SLOT_REPLAY);
  hw_plot_card_attach (HW_REPLAY_PAGE (page)->sojourns, document, HW_SLOT_REPLAYED);
}

static void
hw_replay_page_dispose (GObject *object)
{
  HwReplayPage *self = HW_REPLAY_PAGE (object);

  hw_runner_dismiss (&self->searcher);
  g_clear_pointer (&self->log, hw_log_unref);
  g_clear_pointer (&self->question, g_free);
  G_OBJECT_CLASS (hw_replay_page_parent_class)->dispose (object);
}

static void
hw_replay_page_class_init (HwReplayPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_replay_page_dispose;
  page_class->work = (HwWork){ work, deliver, request_free, result_free };
  page_class->attach = attach;
  page_class->make_request = make_request;
  g_type_ensure (HW_TYPE_PAIR);
  g_type_ensure (HW_TYPE_PLOT_CARD);
  g_type_ensure (HW_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("pages/hw-replay-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, name);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, detail);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, warnings);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, locate);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, search);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, stop);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, apply);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, results);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, progress);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, path);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, sojourns);
  gtk_widget_class_bind_template_child (widget_class, HwReplayPage, table);
  gtk_widget_class_bind_template_callback (widget_class, forget_search);
  gtk_widget_class_bind_template_callback (widget_class, on_search);
  gtk_widget_class_bind_template_callback (widget_class, on_apply);
}

static void
hw_replay_page_init (HwReplayPage *self)
{
  static const HwWork searching = { search, deliver_search, request_free, g_free };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->searcher = hw_runner_new (&searching, self);
  g_signal_connect_swapped (self->searcher, "status", G_CALLBACK (show_search), self);
}
