#include "app/pages/hw-explore-page.h"

#include "app/pages/hw-comparison.h"
#include "app/pages/hw-measures-card.h"
#include "app/pages/hw-working-card.h"
#include "app/widgets/hw-headlines.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-error.h"
#include "engine/hw-solve.h"
#include "lesson/hw-working.h"
#include "scenario/hw-describe.h"
#include "study/hw-ideal.h"

struct _HwExplorePage
{
  HwResultsPage parent_instance;

  HwHeadlines *headlines;
  GtkToggleButton *more, *work;
  GtkLabel *method, *ideal;
  HwPlotCard *first, *second;
  HwMeasuresCard *measures;
  HwWorkingCard *working;
  GtkWidget *details;
  gboolean is_working_staged; /* a lesson has opened it */
};

G_DEFINE_FINAL_TYPE (HwExplorePage, hw_explore_page, HW_TYPE_RESULTS_PAGE)

typedef struct
{
  HwNews *news;
  HwTable *measures; /* nullable, as are the others */
  char *ideal;
  GPtrArray *working;
} Findings;

typedef struct
{
  gboolean with_measures, with_working;
  HwStage stage;
} Settings;

static void
findings_free (gpointer data)
{
  Findings *findings = data;

  hw_news_free (findings->news);
  g_free (findings->ideal);
  g_clear_pointer (&findings->measures, hw_table_unref);
  g_clear_pointer (&findings->working, g_ptr_array_unref);
  g_free (findings);
}

static void
add_measure (HwNews *news, const HwPlotter *plotter, const HwSolution *solution, HwMeasure measure,
             gboolean is_asked)
{
  g_autofree char *name = hw_measure_name (measure, &solution->model);

  for (int i = 0; i < news->count; i++)
    if (g_str_equal (news->tiles[i].name, name))
      return;
  if (news->count < HW_MAX_HEADLINES
      && (is_asked ? hw_measure_exists : hw_measure_matters) (measure, &solution->model))
    hw_news_add (news, g_steal_pointer (&name),
                 hw_plotter_measure_text (plotter, measure, solution, plotter->scenario->time_unit),
                 hw_measure_meaning (measure));
}

/* Those of a lesson's step come first. Those who are lost come last, and always have room. */
static HwNews *
tell_news (const HwPlotter *plotter, const HwSolution *solution, const HwStage *stage)
{
  const HwModel *model = &solution->model;
  const HwPromise promise = plotter->scenario->promise;
  const gboolean on_wait = hw_promise_is_on_wait (&promise);
  const gboolean counts_servers =
      hw_averages_count_servers (model) && hw_model_may_send_back (model);
  const HwMeasure headlines[] = {
    on_wait ? HW_MEASURE_WAITING_MEAN : HW_MEASURE_MEAN_N,
    on_wait ? HW_MEASURE_WAITING_P95 : HW_MEASURE_SOJOURN_MEAN,
    on_wait ? HW_MEASURE_MEAN_QUEUE : HW_MEASURE_SOJOURN_P95,
    model->policy.is_fixed ? HW_MEASURE_UTILIZATION
    : counts_servers       ? HW_MEASURE_MEAN_SERVERS_PAID
                           : hw_measure_time_high (model),
    model->policy.is_fixed            ? HW_MEASURE_WAITING_P_ZERO
    : hw_model_counts_servers (model) ? HW_MEASURE_UTILIZATION
                                      : HW_MEASURE_SWITCH_RATE,
  };
  const int room = HW_MAX_HEADLINES - hw_model_counts_servers (model) - (model->pool.capacity > 0)
                   - hw_model_has_patience (model);
  HwNews *news = g_new0 (HwNews, 1);

  if (promise.share > 0)
    hw_news_add_promise (news, promise, hw_solution_read_share (solution, promise),
                         hw_measure_meaning (HW_MEASURE_PROMISE_ACHIEVED));
  for (int i = 0; i < stage->n_headlines; i++)
    if (stage->headlines[i] != HW_MEASURE_PROMISE_ACHIEVED)
      add_measure (news, plotter, solution, stage->headlines[i], TRUE);
  if (!stage->has_only_headlines || news->count == 0)
    {
      for (gsize i = 0; i < G_N_ELEMENTS (headlines) && news->count < room; i++)
        add_measure (news, plotter, solution, headlines[i], FALSE);
      add_measure (news, plotter, solution, HW_MEASURE_P_ABANDON, FALSE);
      add_measure (news, plotter, solution, HW_MEASURE_P_LOSS, FALSE);
    }
  news->method = hw_describe_method (solution);
  return news;
}

/* The two cards share one place. */
static void
on_toggled (HwExplorePage *self, GtkToggleButton *button)
{
  if (gtk_toggle_button_get_active (button))
    gtk_toggle_button_set_active (button == self->more ? self->work : self->more, FALSE);
  gtk_widget_set_visible (self->details, gtk_toggle_button_get_active (self->more)
                                             || gtk_toggle_button_get_active (self->work));
  gtk_paned_set_resize_end_child (
      GTK_PANED (gtk_widget_get_ancestor (self->details, GTK_TYPE_PANED)),
      !gtk_toggle_button_get_active (self->work));
  hw_page_refresh (HW_PAGE (self));
}

static void
follow_stage (HwExplorePage *self)
{
  const gboolean is_staged = hw_document_get_stage (hw_page_get_document (self))->working.is_set;

  if (is_staged == self->is_working_staged)
    return;
  self->is_working_staged = is_staged;
  gtk_toggle_button_set_active (self->work, is_staged);
}

static gpointer
dup_settings (HwResultsPage *page)
{
  HwExplorePage *self = HW_EXPLORE_PAGE (page);

  return g_memdup2 (&(Settings){ gtk_toggle_button_get_active (self->more),
                                 gtk_toggle_button_get_active (self->work),
                                 *hw_document_get_stage (hw_page_get_document (self)) },
                    sizeof (Settings));
}

/* It may take a second, so a drag does not wait for it. */
static gboolean
compare_with_ideal (const HwPlotter *plotter, const HwSolution *solution, char **text,
                    GError **error)
{
  const gboolean is_due = solution->is_final || solution->customers >= HW_BULK_CUSTOMERS;
  HwIdeal ideal = { NULL };

  if (is_due && !hw_ideal_find (plotter->cache, plotter->scenario, &ideal, plotter->job, error))
    return FALSE;
  if (is_due ? ideal.solution != NULL : hw_ideal_is_possible (&solution->model))
    *text = hw_ideal_describe (&ideal, plotter->scenario);
  return TRUE;
}

/* If there is no steady state there is no news, and the plots say why. */
static gpointer
study (const HwPlotter *plotter, gconstpointer data, GError **error)
{
  const Settings *settings = data;
  g_autoptr (GError) failure = NULL;
  const HwSolution *solution = hw_plotter_solve (plotter, &plotter->scenario->model, &failure);
  g_autofree char *ideal = NULL;
  HwTable *measures = NULL;

  if (solution != NULL && compare_with_ideal (plotter, solution, &ideal, &failure)
      && settings->with_measures && !plotter->is_sketch)
    measures = hw_compare_measures (plotter, &failure);
  if (!hw_error_tolerate (&failure, error))
    return NULL;
  return g_memdup2 (&(Findings){ solution != NULL ? tell_news (plotter, solution, &settings->stage)
                                                  : g_new0 (HwNews, 1),
                                 measures, g_steal_pointer (&ideal),
                                 !settings->with_working || plotter->is_sketch ? NULL
                                 : solution != NULL                            ? hw_working_list (
                                                                  plotter->scenario, solution, settings->stage.working.value)
                                                    : g_ptr_array_new () },
                    sizeof (Findings));
}

static void
show (HwResultsPage *page, gpointer data, HwRound round)
{
  HwExplorePage *self = HW_EXPLORE_PAGE (page);
  const Findings *findings = data;
  const gboolean is_concealed = hw_page_hides (self, HW_HIDE_NUMBERS);

  hw_headlines_show (self->headlines, findings->news, self->method, round == HW_ROUND_ROUGH,
                     is_concealed);
  hw_label_update (self->ideal, findings->ideal != NULL ? findings->ideal : "");
  gtk_widget_set_visible (GTK_WIDGET (self->ideal), findings->ideal != NULL && !is_concealed);
  gtk_widget_set_sensitive (GTK_WIDGET (self->more), !is_concealed);
  gtk_widget_set_sensitive (GTK_WIDGET (self->work), !is_concealed);
  if (is_concealed)
    {
      gtk_toggle_button_set_active (self->more, FALSE);
      gtk_toggle_button_set_active (self->work, FALSE);
      return;
    }
  if (findings->working != NULL)
    hw_working_card_show (self->working, findings->working);
  if (findings->measures != NULL)
    hw_measures_card_show (self->measures, findings->measures);
}

static void
attach (HwPage *page, HwDocument *document)
{
  HwExplorePage *self = HW_EXPLORE_PAGE (page);

  hw_results_page_add_card (self, self->first, HW_SLOT_FIRST);
  hw_results_page_add_card (self, self->second, HW_SLOT_SECOND);
  hw_measures_card_attach (self->measures, document);
  hw_document_watch (document, G_CALLBACK (follow_stage), self);
}

static void
hw_explore_page_class_init (HwExplorePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwResultsPageClass *results_class = HW_RESULTS_PAGE_CLASS (class);

  results_class->sketches = TRUE;
  results_class->dup_settings = dup_settings;
  results_class->study = study;
  results_class->free_findings = findings_free;
  results_class->show = show;
  HW_PAGE_CLASS (class)->attach = attach;
  g_type_ensure (HW_TYPE_HEADLINES);
  g_type_ensure (HW_TYPE_MEASURES_CARD);
  g_type_ensure (HW_TYPE_PAIR);
  g_type_ensure (HW_TYPE_WORKING_CARD);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("pages/hw-explore-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, headlines);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, more);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, method);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, ideal);

  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, first);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, second);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, measures);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, work);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, working);
  gtk_widget_class_bind_template_child (widget_class, HwExplorePage, details);
  gtk_widget_class_bind_template_callback (widget_class, on_toggled);
}

static void
hw_explore_page_init (HwExplorePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
