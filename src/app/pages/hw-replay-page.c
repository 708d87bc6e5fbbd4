#include "app/pages/hw-replay-page.h"

#include <glib/gi18n.h>

#include "app/pages/hw-comparison.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-table-view.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-text.h"
#include "model/hw-policy.h"
#include "study/hw-log-text.h"
#include "study/hw-log-warnings.h"

struct _HwReplayPage
{
  HwResultsPage parent_instance;

  GtkLabel *name, *detail, *warnings;
  GtkWidget *locate, *search, *stop, *apply, *results;
  GtkProgressBar *progress;
  HwPlotCard *path, *sojourns;
  HwTableView *table;

  HwLog *log; /* that is shown; nullable */
  HwRunner *searcher;
  char *question; /* of the last search; nullable */
  gboolean is_answered, wants_search;
  HwHindsight answer;
};

G_DEFINE_FINAL_TYPE (HwReplayPage, hw_replay_page, HW_TYPE_RESULTS_PAGE)

typedef struct
{
  HwLog *log;
  char *detail, *warnings;
  HwTable *table;
  gboolean can_apply;
} Findings;

typedef struct
{
  HwScenario *scenario;
  HwLog *log;
} SearchRequest;

static void
findings_free (gpointer data)
{
  Findings *findings = data;

  hw_log_unref (findings->log);
  g_free (findings->detail);
  g_free (findings->warnings);
  hw_table_unref (findings->table);
  g_free (findings);
}

/* @settings is what the search has found, or NULL. */
static gpointer
study (const HwPlotter *plotter, gconstpointer settings, GError **error)
{
  const HwHindsight *found = settings;
  const HwScenario *scenario = plotter->scenario;
  const HwLog *log = hw_cache_log (plotter->cache, scenario, plotter->job, error);
  HwTable *table = log != NULL ? hw_compare_replays (plotter, found, error) : NULL;

  if (table == NULL)
    return NULL;

  g_auto (GStrv) warnings = hw_replay_warnings (log, scenario);
  const Findings findings = { hw_log_ref (log),
                              found != NULL ? hw_hindsight_describe (found, scenario)
                                            : hw_log_describe (log),
                              g_strjoinv ("\n", warnings), table,
                              found != NULL && !hw_model_equal (&found->best, &scenario->model) };

  return g_memdup2 (&findings, sizeof findings);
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

static gboolean
can_search (HwReplayPage *self)
{
  return !hw_model_counts_servers (&hw_document_get (hw_page_get_document (self))->model);
}

static void
show_search (HwReplayPage *self)
{
  const gboolean is_searching = self->question != NULL && !self->is_answered;

  gtk_widget_set_visible (self->search,
                          self->log != NULL && self->question == NULL && can_search (self));
  gtk_widget_set_visible (self->stop, is_searching);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), is_searching);
  gtk_widget_set_visible (self->apply, self->is_answered);
  gtk_progress_bar_set_fraction (self->progress, hw_runner_get_progress (self->searcher));

  g_autofree char *wait = hw_runner_describe_wait (self->searcher);

  gtk_progress_bar_set_show_text (self->progress, TRUE);
  gtk_progress_bar_set_text (self->progress, wait != NULL ? wait : _ ("Searching…"));
}

static void
forget_search (HwReplayPage *self)
{
  g_clear_pointer (&self->question, g_free);
  self->is_answered = FALSE;
  hw_runner_cancel (self->searcher);
  show_search (self);
}

static gpointer
dup_settings (HwResultsPage *page)
{
  HwReplayPage *self = HW_REPLAY_PAGE (page);
  const HwScenario *scenario = hw_document_get (hw_page_get_document (self));
  g_autofree char *question = self->question != NULL ? question_of (scenario) : NULL;

  if (g_strcmp0 (question, self->question) != 0)
    forget_search (self);
  return self->is_answered ? g_memdup2 (&self->answer, sizeof self->answer) : NULL;
}

static void
show_name (HwReplayPage *self)
{
  g_autofree char *name = hw_log_source_name (&hw_document_get (hw_page_get_document (self))->log);

  hw_label_update (self->name, name);
}

/* A search holds only for the log as it was read. */
static void
set_log (HwReplayPage *self, HwLog *log)
{
  g_autoptr (HwLog) before = g_steal_pointer (&self->log);

  self->log = log != NULL ? hw_log_ref (log) : NULL;
  if (log != before)
    forget_search (self);
}

static void
show_words (HwReplayPage *self, const char *detail, const char *warnings, gboolean has_results)
{
  g_autofree char *plain_detail = hw_text_without_options (detail),
                  *plain_warnings = hw_text_without_options (warnings);

  hw_label_update (self->detail, plain_detail);
  hw_label_update (self->warnings, plain_warnings);
  gtk_widget_set_visible (GTK_WIDGET (self->warnings), warnings[0] != '\0');
  gtk_widget_set_visible (self->results, has_results);
  gtk_widget_set_visible (self->locate, !has_results);
}

static void on_search (HwReplayPage *self);

static void
show (HwResultsPage *page, gpointer data, HwRound round)
{
  HwReplayPage *self = HW_REPLAY_PAGE (page);
  const Findings *findings = data;

  /* The second runner has read a copy of its own. */
  if (round != HW_ROUND_SKETCH)
    set_log (self, findings->log);
  show_words (self, findings->detail, findings->warnings, TRUE);
  show_search (self);
  hw_table_view_show (self->table, findings->table);
  gtk_widget_set_sensitive (self->apply, findings->can_apply);
  if (self->wants_search && round != HW_ROUND_SKETCH)
    {
      self->wants_search = FALSE;
      if (self->question == NULL && can_search (self))
        on_search (self);
    }
}

static void
show_error (HwResultsPage *page, const GError *error)
{
  HW_REPLAY_PAGE (page)->wants_search = FALSE;
  set_log (HW_REPLAY_PAGE (page), NULL);
  show_words (HW_REPLAY_PAGE (page), error->message,
              _ ("The fitted numbers are kept, so the other pages still work."), FALSE);
}

static void
search_request_free (gpointer data)
{
  SearchRequest *request = data;

  hw_scenario_free (request->scenario);
  hw_log_unref (request->log);
  g_free (request);
}

static gpointer
search (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const SearchRequest *request = data;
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
  const SearchRequest request = { hw_document_dup_scenario (hw_page_get_document (self)),
                                  hw_log_ref (self->log) };

  self->question = question_of (request.scenario);
  hw_runner_submit (self->searcher, g_memdup2 (&request, sizeof request));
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
  HwReplayPage *self = HW_REPLAY_PAGE (page);

  hw_results_page_add_card (self, self->path, HW_SLOT_REPLAY);
  hw_results_page_add_card (self, self->sojourns, HW_SLOT_REPLAYED);
  hw_document_watch (document, G_CALLBACK (show_name), self);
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
  HwResultsPageClass *results_class = HW_RESULTS_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_replay_page_dispose;
  results_class->sketches = TRUE;
  results_class->dup_settings = dup_settings;
  results_class->study = study;
  results_class->free_findings = findings_free;
  results_class->show = show;
  results_class->show_error = show_error;
  HW_PAGE_CLASS (class)->attach = attach;
  g_type_ensure (HW_TYPE_PAIR);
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
  static const HwWork searching = { search, deliver_search, search_request_free, g_free };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->searcher = hw_runner_new (&searching, self);
  g_signal_connect_swapped (self->searcher, "status", G_CALLBACK (show_search), self);
}

void
hw_replay_page_search (HwReplayPage *self)
{
  self->wants_search = TRUE;
  hw_page_refresh (HW_PAGE (self));
}
