#include "app/pages/hw-plan-page.h"

#include <glib/gi18n.h>

#include "app/document/hw-cache-workspace.h"
#include "app/pages/hw-plan-saver.h"
#include "app/pages/hw-plan-table.h"
#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-file-chooser.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-error.h"
#include "report/hw-plan-config.h"
#include "study/hw-log-warnings.h"
#include "study/hw-plan-scenario.h"
#include "study/hw-plan-text.h"

struct _HwPlanPage
{
  HwPage parent_instance;

  AdwStatusPage *status;
  GtkWidget *import, *locate, *results, *stop, *resume, *hand_over;
  GtkLabel *headline, *evidence, *rule, *warning, *assumptions;
  GtkProgressBar *progress;
  HwPlanTable *table;
  HwPlotCard *servers, *hours, *curve;

  HwPlans *plans;         /* that are shown; nullable */
  HwModel asked, present; /* the scenario's, when they were begun and when its policy was judged */
  char *question;         /* that they answer */
  int row;
  gboolean is_outdated, is_stopped, is_searching;

  HwRunner *saver;
  HwPlanFile *unsaved; /* while its name is chosen */
};

G_DEFINE_FINAL_TYPE (HwPlanPage, hw_plan_page, HW_TYPE_PAGE)

/* It comes back as the result, with the new plans. */
typedef struct
{
  HwScenario *scenario;
  HwPlans *plans; /* nullable; with them only the present policy is judged */
} Request;

static void
request_free (gpointer data)
{
  Request *request = data;

  hw_scenario_free (request->scenario);
  g_clear_pointer (&request->plans, hw_plans_unref);
  g_free (request);
}

static Request *
request_new (const HwScenario *scenario, HwPlans *plans)
{
  return g_memdup2 (&(Request){ hw_scenario_copy (scenario), plans }, sizeof (Request));
}

/* On the workers. */

static gpointer
begin (gpointer data, gpointer cache, HwJob *job, GError **error)
{
  const Request *request = data;
  const HwScenario *scenario = request->scenario;
  const gboolean has_policy = hw_scenario_has_present_policy (scenario);
  HwJob part = hw_job_part (job);
  const HwLog *log =
      hw_scenario_has_log (scenario) ? hw_cache_log (cache, scenario, &part, error) : NULL;
  HwPlanRequest wanted;

  if ((hw_scenario_has_log (scenario) && log == NULL)
      || !hw_scenario_request_plan (scenario, log, &wanted, error))
    return NULL;

  HwPlans *plans =
      request->plans != NULL && request->plans->problem->request.log == log
          ? hw_plans_with_current (request->plans, has_policy ? &wanted.model : NULL, job, error)
          : hw_plans_begin (&wanted, has_policy, job, error);

  return plans != NULL ? request_new (scenario, plans) : NULL;
}

static gpointer
advance (gpointer plans, gpointer workspace, HwJob *job, GError **error)
{
  return hw_plans_advance (plans, job, error);
}

/* Showing. */

static const HwScenario *
scenario_of (HwPlanPage *self)
{
  return hw_document_get (hw_page_get_document (self));
}

static const HwPlan *
shown_plan (const HwPlanPage *self)
{
  return hw_plans_row (self->plans, self->row);
}

/* That of the plan which is in the sliders, or −1. */
static int
find_loaded (HwPlanPage *self)
{
  for (int row = 0; self->plans != NULL && row < self->plans->count; row++)
    {
      HwModel model = self->plans->plans[row].model;

      model.policy.schedule.lead = 0;
      if (hw_model_equal (&model, &scenario_of (self)->model))
        return row;
    }
  return -1;
}

static void
show_status (HwPlanPage *self, const char *title, const char *description)
{
  g_autofree char *markup = g_markup_escape_text (description, -1);

  adw_status_page_set_title (self->status, title);
  adw_status_page_set_description (self->status, markup);
  gtk_widget_set_visible (GTK_WIDGET (self->status), TRUE);
  gtk_widget_set_visible (self->results, FALSE);
  gtk_widget_set_visible (self->import, !hw_scenario_has_log (scenario_of (self)));
  gtk_widget_set_visible (self->locate, FALSE);
}

static void
show_progress (HwPlanPage *self)
{
  const gboolean is_open =
      self->plans != NULL && !hw_plans_are_final (self->plans) && !self->is_outdated;
  const double progress = hw_runner_get_progress (hw_page_get_second_runner (self));

  gtk_widget_set_visible (self->stop, is_open && !self->is_stopped);
  gtk_widget_set_visible (self->resume, is_open && self->is_stopped);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), is_open && !self->is_stopped);
  gtk_progress_bar_set_fraction (self->progress,
                                 is_open ? MAX (progress, hw_plans_progress (self->plans)) : 0);
  gtk_widget_set_sensitive (self->hand_over, !self->is_outdated);
  gtk_widget_set_sensitive (GTK_WIDGET (self->table), !self->is_outdated);
}

/* What could make the plan wrong stands above the table, and the rest below the plots. */
static void
show_assumptions (HwPlanPage *self, const HwPlan *plan)
{
  const HwPlanRequest *request = &self->plans->problem->request;
  g_auto (GStrv) assumptions = hw_plan_list_assumptions (self->plans, plan),
                 doubts = request->log != NULL ? hw_log_doubts (request->log) : NULL;
  g_autofree char *all = g_strjoinv ("\n", assumptions),
                  *warnings = doubts != NULL ? g_strjoinv ("\n", doubts) : NULL;
  const char *warning =
      request->log == NULL
          ? _ ("This is for the scenario’s own traffic. Drop a log on the window to plan for that.")
      : !request->log->record.has_services ? _ ("The log has no service times. Enter the real one "
                                                "at the left, or the plan means nothing.")
                                           : warnings;

  hw_label_update (self->assumptions, all);
  hw_label_update (self->warning, warning);
  gtk_widget_set_visible (GTK_WIDGET (self->warning), warning != NULL && warning[0] != '\0');
}

static void
show (HwPlanPage *self)
{
  const HwPlan *plan = shown_plan (self);
  g_autoptr (HwTable) table = hw_plans_compare (self->plans);
  g_autofree char *headline = hw_plan_headline (self->plans, plan),
                  *evidence = hw_plan_describe_evidence (self->plans, plan),
                  *rule = (hw_model_has_shifts (&plan->model)
                               ? hw_plan_describe_shifts
                               : hw_plan_describe_rule) (self->plans, plan);
  g_autofree char *so_far = g_strdup_printf (_ ("Best so far: %s"), headline);

  gtk_widget_set_visible (GTK_WIDGET (self->status), FALSE);
  gtk_widget_set_visible (self->results, TRUE);
  hw_label_update (self->headline, !hw_plans_are_final (self->plans) && plan->keeps
                                           && plan == hw_plans_best (self->plans)
                                       ? so_far
                                       : headline);
  hw_set_css_class (self->headline, "error", !plan->keeps);
  hw_label_update (self->evidence, evidence);
  hw_label_update (self->rule, rule);
  hw_plan_table_show (self->table, table, self->row);
  hw_plot_card_show_plan (self->servers, self->plans, plan);
  hw_plot_card_show_plan (self->hours, self->plans, plan);
  hw_plot_card_show_plan (self->curve, self->plans, plan);
  show_assumptions (self, plan);
  show_progress (self);
}

/* Searching. */

static void
pause_search (HwPlanPage *self)
{
  self->is_searching = FALSE;
  hw_runner_cancel (hw_page_get_second_runner (self));
}

static void
go_on (HwPlanPage *self)
{
  if (!self->is_searching && !self->is_stopped && !self->is_outdated
      && !hw_plans_are_final (self->plans))
    {
      self->is_searching = TRUE;
      hw_runner_submit (hw_page_get_second_runner (self), hw_plans_ref (self->plans));
    }
  show_progress (self);
}

/* It shows the plan that is in the sliders, or else the best. */
static void
take_plans (HwPlanPage *self, const HwPlans *plans)
{
  g_clear_pointer (&self->plans, hw_plans_unref);
  self->plans = hw_plans_ref (plans);

  const int loaded = find_loaded (self);

  self->row = loaded >= 0 ? loaded : (int) (hw_plans_best (plans) - plans->plans);
  show (self);
  go_on (self);
}

static void
deliver_first (gpointer owner, gpointer data, const GError *error)
{
  HwPlanPage *self = owner;
  const Request *result = data;

  pause_search (self);
  if (error != NULL)
    {
      g_clear_pointer (&self->plans, hw_plans_unref);
      show_status (self, _ ("No Plan"), error->message);
      gtk_widget_set_visible (self->locate,
                              hw_scenario_has_log (scenario_of (self))
                                  && !g_error_matches (error, HW_ERROR, HW_ERROR_TOO_LARGE));
      return;
    }
  if (self->plans == NULL || self->plans->problem != result->plans->problem)
    {
      g_free (self->question);
      self->asked = result->scenario->model;
      self->question = hw_scenario_plan_fingerprint (result->scenario, &self->asked);
      self->is_stopped = FALSE;
    }

  g_autofree char *wanted =
      hw_scenario_plan_fingerprint (scenario_of (self), &scenario_of (self)->model);

  self->present = result->scenario->model;
  self->is_outdated = self->is_outdated && !g_str_equal (wanted, self->question);
  take_plans (self, result->plans);
}

static void
deliver_more (gpointer owner, gpointer plans, const GError *error)
{
  g_return_if_fail (error == NULL);

  HW_PLAN_PAGE (owner)->is_searching = FALSE;
  take_plans (owner, plans);
}

static gboolean
show_invitation (HwPlanPage *self, const HwScenario *scenario)
{
  if (hw_page_hides (self, HW_HIDE_NUMBERS | HW_HIDE_ADVICE | HW_HIDE_PLOTS))
    show_status (self, _ ("No Plan"), _ ("Hidden until the answer is shown."));
  else if (scenario->promise.share > 0)
    return FALSE;
  else if (hw_scenario_has_log (scenario))
    show_status (self, _ ("What Do You Promise?"),
                 _ ("Switch on “Make a promise” at the left. Then say how long a server takes to "
                    "start, and where the plan will run."));
  else
    show_status (
        self, _ ("How Many Servers, and When?"),
        _ ("Drop a log or a table of counts here, and get the cheapest policy that keeps your "
           "promise. Or make a promise at the left, to plan for the scenario’s own traffic."));
  return TRUE;
}

/* A plan that is put into the sliders asks no new question, and does not replace the present
 * policy. */
static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  HwPlanPage *self = HW_PLAN_PAGE (page);
  const int loaded = find_loaded (self);
  g_autofree char *question =
      hw_scenario_plan_fingerprint (scenario, loaded >= 0 ? &self->asked : &scenario->model);
  const gboolean is_invited = show_invitation (self, scenario);

  self->is_outdated = is_invited || self->plans == NULL || !g_str_equal (question, self->question);
  if (self->is_outdated || (loaded < 0 && !hw_model_equal (&scenario->model, &self->present)))
    {
      pause_search (self);
      show_progress (self);
      if (!is_invited && !gtk_widget_get_visible (self->results))
        show_status (self, _ ("Working…"), "");
      if (!is_invited)
        return request_new (scenario, self->is_outdated ? NULL : hw_plans_ref (self->plans));
    }
  hw_runner_cancel (hw_page_get_runner (self));
  if (!is_invited)
    {
      self->row = loaded >= 0 ? loaded : self->row;
      show (self);
      go_on (self);
    }
  return NULL;
}

static void
on_stop (HwPlanPage *self)
{
  self->is_stopped = TRUE;
  pause_search (self);
  show_progress (self);
}

static void
on_resume (HwPlanPage *self)
{
  self->is_stopped = FALSE;
  go_on (self);
}

static void
on_chosen (HwPlanPage *self, int row)
{
  self->row = row;
  show (self);
  hw_document_commit (hw_page_get_document (self),
                      hw_scenario_with_plan (scenario_of (self), self->plans, shown_plan (self)),
                      NULL);
}

/* Handing over. */

static void
save_as (gpointer owner, const char *path)
{
  HwPlanPage *self = owner;

  if (path != NULL && self->unsaved != NULL)
    hw_plan_saver_save (self->saver, g_steal_pointer (&self->unsaved), path);
  g_clear_pointer (&self->unsaved, hw_plan_file_free);
}

static gboolean
check_config (HwPlanPage *self, GError **error)
{
  if (scenario_of (self)->plan.platform == HW_PLATFORM_ANY)
    return hw_refuse (error, _ ("Choose at the left where the plan will run. It is then made "
                                "again, by that platform’s rules."));
  if (shown_plan (self) == &self->plans->current || !shown_plan (self)->keeps)
    return hw_refuse (error, _ ("Choose the row of a new plan that keeps the promise."));
  return hw_config_check (scenario_of (self)->plan.platform, scenario_of (self)->name, error);
}

static void
on_hand_over (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HwPlanPage *self = HW_PLAN_PAGE (widget);
  const gboolean is_report = g_str_equal (action, "plan.save-report");
  g_autoptr (GError) error = NULL;

  if (self->plans == NULL || self->is_outdated)
    return;
  if (!is_report && !check_config (self, &error))
    {
      hw_alert (widget, _ ("No Configuration Yet"), error);
      return;
    }
  if (g_str_equal (action, "plan.copy-config"))
    {
      g_autofree char *text =
          hw_plan_config (self->plans, shown_plan (self), scenario_of (self)->name, HW_CSV_PLAIN);

      gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
      hw_toast (widget, _ ("Configuration copied"));
      return;
    }

  static const char *const reports[] = { "pdf", NULL }, *const tables[] = { "csv", NULL },
                           *const manifests[] = { "yaml", "yml", NULL };
  const char *const *extensions = is_report ? reports
                                  : scenario_of (self)->plan.platform == HW_PLATFORM_PEOPLE
                                      ? tables
                                      : manifests;
  g_autofree char *name = g_strconcat ("plan.", extensions[0], NULL);

  g_clear_pointer (&self->unsaved, hw_plan_file_free);
  self->unsaved = hw_plan_file_new (scenario_of (self), self->plans, shown_plan (self), is_report);
  hw_choose_file_to_save (widget, is_report ? _ ("Save the Report") : _ ("Save the Configuration"),
                          name, extensions, save_as);
}

HwPlotSource *
hw_plan_page_dup_source (HwPlanPage *self)
{
  const HwPlotSpec views[] = { hw_plot_spec (HW_PLOT_REPLAY), hw_plot_spec (HW_PLOT_REPLAY) };

  return gtk_widget_get_mapped (self->results) ? hw_plot_source_new_plan (
             scenario_of (self), self->plans, shown_plan (self), HW_PLAN_SERVERS, views, 2)
                                               : NULL;
}

static void
attach (HwPage *page, HwDocument *document)
{
  HwPlanPage *self = HW_PLAN_PAGE (page);

  hw_plot_card_attach_plan (self->servers, document, HW_PLAN_SERVERS);
  hw_plot_card_attach_plan (self->hours, document, HW_PLAN_HOURS);
  hw_plot_card_attach_plan (self->curve, document, HW_PLAN_CURVE);
  g_signal_connect_swapped (hw_page_get_second_runner (self), "status", G_CALLBACK (show_progress),
                            self);
}

static void
hw_plan_page_unmap (GtkWidget *widget)
{
  if (hw_page_get_second_runner (widget) != NULL)
    pause_search (HW_PLAN_PAGE (widget));
  GTK_WIDGET_CLASS (hw_plan_page_parent_class)->unmap (widget);
}

static void
hw_plan_page_dispose (GObject *object)
{
  HwPlanPage *self = HW_PLAN_PAGE (object);

  hw_runner_dismiss (&self->saver);
  g_clear_pointer (&self->unsaved, hw_plan_file_free);
  g_clear_pointer (&self->plans, hw_plans_unref);
  g_clear_pointer (&self->question, g_free);
  G_OBJECT_CLASS (hw_plan_page_parent_class)->dispose (object);
}

static void
hw_plan_page_class_init (HwPlanPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_plan_page_dispose;
  widget_class->unmap = hw_plan_page_unmap;
  page_class->attach = attach;
  page_class->work = (HwWork){ begin, deliver_first, request_free, request_free,
                               .workspace = &hw_cache_workspace };
  page_class->make_request = make_request;
  page_class->second_work = (HwWork){ advance, deliver_more, (GDestroyNotify) hw_plans_unref,
                                      (GDestroyNotify) hw_plans_unref };

  g_type_ensure (HW_TYPE_PAIR);
  g_type_ensure (HW_TYPE_PLAN_TABLE);
  g_type_ensure (HW_TYPE_PLOT_CARD);
  gtk_widget_class_set_template_from_resource (widget_class, HW_RESOURCE ("pages/hw-plan-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, status);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, import);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, locate);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, results);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, stop);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, resume);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, hand_over);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, headline);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, evidence);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, rule);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, warning);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, assumptions);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, progress);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, table);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, servers);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, hours);
  gtk_widget_class_bind_template_child (widget_class, HwPlanPage, curve);
  gtk_widget_class_bind_template_callback (widget_class, on_stop);
  gtk_widget_class_bind_template_callback (widget_class, on_resume);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
  gtk_widget_class_install_action (widget_class, "plan.save-config", NULL, on_hand_over);
  gtk_widget_class_install_action (widget_class, "plan.copy-config", NULL, on_hand_over);
  gtk_widget_class_install_action (widget_class, "plan.save-report", NULL, on_hand_over);
}

static void
hw_plan_page_init (HwPlanPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->saver = hw_plan_saver_new (GTK_WIDGET (self));
}
