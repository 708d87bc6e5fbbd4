/* A libFuzzer target for the scenario, lesson and number readers. Run it with ./dev fuzz. */

#include "base/hw-file.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-lesson.h"

int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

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
    {
      g_autoptr (HwAssignments) saved = hw_scenario_to_assignments (scenario);
      g_autoptr (HwScenario) again = hw_assignments_build (saved, NULL);

      g_assert (again != NULL && hw_scenario_equal (scenario, again));
    }
  for (HwNumberFlags flags = 0; text != NULL && flags <= HW_NUMBER_PERCENT; flags++)
    if (hw_number_parse (text, (HwRange){ -1e9, 1e9, flags }, &value, NULL))
      g_assert (value >= -1e9 && value <= 1e9);
  return 0;
}
