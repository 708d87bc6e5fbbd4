/* A libFuzzer target for the scenario, lesson, log, manifest, label, expression and number readers.
 * Run it with
 * ./dev fuzz. */

#include "base/hw-file.h"
#include "base/hw-markup.h"
#include "lesson/hw-lesson.h"
#include "scenario/hw-control-choice.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-fit-adopt.h"
#include "study/hw-log-text.h"
#include "study/hw-log-warnings.h"

int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

static void
assert_saves (const HwScenario *scenario)
{
  g_autoptr (HwAssignments) saved = hw_scenario_to_assignments (scenario);
  g_autoptr (HwScenario) again = hw_assignments_build (saved, NULL);

  g_assert (again != NULL && hw_scenario_equal (scenario, again));
}

/* Its size chooses among the options. */
static void
try_log (GBytes *bytes)
{
  const gsize size = g_bytes_get_size (bytes);
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  g_autoptr (GError) error = NULL;
  g_auto (HwLogDraft) draft = { NULL };
  g_auto (HwLogSource) source = { NULL };

  hw_log_source_init (&source);
  hw_log_source_locate (&source, "/log", NULL);
  source.closed_after = size % 5 == 0 ? 100 : 0;

  source.own_services = (int) (size % 3);
  if (size % 7 == 0)
    {
      g_free (source.zone);
      source.zone = g_strdup ("Europe/Berlin");
    }

  g_autoptr (HwLog) log =
      hw_log_read_input (hw_input_new_for_bytes (bytes), &source, &draft, NULL, &error);

  g_assert (log != NULL || g_utf8_validate (error->message, -1, NULL));
  if (log == NULL)
    return;

  const HwFit fit = hw_fit (log);
  g_auto (GStrv) warnings = hw_fit_warnings (log, &fit);

  for (char **warning = warnings; *warning != NULL; warning++)
    g_assert (g_utf8_validate (*warning, -1, NULL));
  g_free (hw_log_describe (log));
  g_free (hw_fit_describe (&fit));
  g_free (hw_fit_adopt (scenario, &fit, log, &source));
  assert_saves (scenario);

  const HwReplayRequest request = hw_scenario_replay (scenario, &log->record, &scenario->model);

  if (log->record.has_arrivals && log->record.count < 10000)
    g_free (hw_replay (&request, TRUE, NULL, NULL));
}

static void
try_manifest (GBytes *bytes)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HwManifest) manifest = hw_manifest_parse (bytes, "f", &error);
  g_autoptr (HwScenario) before = hw_scenario_new ();
  g_autofree char *notes = NULL;
  g_autoptr (HwScenario) after =
      manifest != NULL ? hw_scenario_with_manifest (before, manifest, &notes, &error) : NULL;

  g_assert (g_utf8_validate (after != NULL ? notes : error->message, -1, NULL));
  if (after != NULL)
    assert_saves (after);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  g_autoptr (GBytes) bytes = g_bytes_new (data, size);
  g_autoptr (HwAssignments) assignments = hw_scenario_file_parse (bytes, "f", NULL);
  g_autoptr (HwScenario) scenario =
      assignments != NULL ? hw_assignments_build (assignments, NULL) : NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (HwLesson) lesson = hw_lesson_parse (bytes, "f", FALSE, &error);
  g_autofree char *text = hw_file_decode (bytes, NULL);
  double value;

  g_log_set_always_fatal (G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
  g_assert (lesson != NULL || g_utf8_validate (error->message, -1, NULL));
  if (scenario != NULL)
    assert_saves (scenario);
  try_log (bytes);
  try_manifest (bytes);
  if (text != NULL)
    {
      g_autofree char *label = hw_markup_label (text);

      g_assert (g_utf8_validate (label, -1, NULL));
      g_assert (hw_response_judge (text, &(HwRightAnswer){ -1, 1, 0, "min" }) <= HW_RESPONSE_RIGHT);
      hw_step_check_text (text, NULL, NULL);
    }
  for (HwNumberFlags flags = 0; text != NULL && flags <= HW_NUMBER_PERCENT; flags++)
    if (hw_number_parse (text, (HwRange){ -1e9, 1e9, flags }, &value, NULL))
      g_assert (value >= -1e9 && value <= 1e9);
  return 0;
}
