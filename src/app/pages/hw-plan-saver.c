#include "app/pages/hw-plan-saver.h"

#include "app/plots/hw-exporter.h"
#include "base/hw-file-write.h"
#include "report/hw-plan-config.h"
#include "report/hw-plan-report.h"
#include "study/hw-log-warnings.h"

struct HwPlanFile
{
  HwScenario *scenario;
  HwPlans *plans;
  const HwPlan *plan;
  gboolean is_report;
  char *path;
};

HwPlanFile *
hw_plan_file_new (const HwScenario *scenario, const HwPlans *plans, const HwPlan *plan,
                  gboolean is_report)
{
  const HwPlanFile file = { hw_scenario_copy (scenario), hw_plans_ref (plans), plan, is_report };

  return g_memdup2 (&file, sizeof file);
}

void
hw_plan_file_free (HwPlanFile *file)
{
  hw_scenario_free (file->scenario);
  hw_plans_unref (file->plans);
  g_free (file->path);
  g_free (file);
}

static GBytes *
encode (const HwPlanFile *file, GError **error)
{
  const HwLog *log = file->plans->problem->request.log;
  g_auto (GStrv) doubts = log != NULL ? hw_log_doubts (log) : NULL;

  if (file->is_report)
    return hw_plan_report (file->plans, file->plan, file->scenario->title,
                           (const char *const *) doubts, error);

  char *text = hw_plan_config (file->plans, file->plan, file->scenario->name, HW_CSV_MARKED);

  return g_bytes_new_take (text, strlen (text));
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const HwPlanFile *file = data;
  g_autoptr (GBytes) bytes = hw_file_check_spared (file->path, file->scenario->log.file, error)
                                 ? encode (file, error)
                                 : NULL;

  return bytes != NULL && hw_file_write (file->path, bytes, error)
             ? g_file_new_for_path (file->path)
             : NULL;
}

HwRunner *
hw_plan_saver_new (GtkWidget *widget)
{
  static const HwWork saving = { work, hw_export_report, (GDestroyNotify) hw_plan_file_free,
                                 g_object_unref, .in_order = TRUE };

  return hw_runner_new (&saving, widget);
}

void
hw_plan_saver_save (HwRunner *saver, HwPlanFile *file, const char *path)
{
  file->path = g_strdup (path);
  hw_runner_submit (saver, file);
}
