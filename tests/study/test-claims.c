/* What each step of the built-in lessons claims, against the solver. */

#include "engine/hw-solve.h"
#include "scenario/hw-field-text.h"
#include "study/hw-lesson.h"
#include "support.h"

/* After the step, the measure lies from @low to @high; or that many times its value before. */
static const struct
{
  guint lesson, step;
  const char *key;
  enum
  {
    VALUE,
    TIMES
  } kind;
  double low, high;
} claims[] = {
  { 1, 1, "mean_n", TIMES, 8.999, 9.001 },
  { 1, 2, "sojourn_mean", TIMES, 10, 12 },
  { 2, 1, "sojourn_mean", VALUE, 2.927, 2.928 },
  { 2, 1, "mean_n", VALUE, 5.854, 5.856 },
  { 2, 2, "throughput", VALUE, 2, 2 },
  { 3, 1, "time_share_high", VALUE, 0.23, 0.27 },
  { 3, 1, "mean_n", TIMES, 0, 0.1 },
  { 3, 2, "time_share_high", VALUE, 0.2, 0.201 },
  { 4, 1, "switch_rate", VALUE, 1 / 7.5, 1 / 6.5 },
  { 4, 2, "switch_rate", TIMES, 0, 0.5 },
  { 4, 2, "sojourn_mean", TIMES, 0, 0.9 },
  { 4, 2, "time_share_high", TIMES, 1.05, 2 },
  { 5, 1, "mean_n", TIMES, 0.9, 0.99 },
  { 5, 2, "mean_n", TIMES, 0.5, 0.88 },
  { 5, 3, "visit_mean_high", TIMES, 0.999999, 1.000001 },
  { 5, 3, "visit_sd_high", TIMES, 0.999999, 1.000001 },
  { 6, 1, "served_share_high", VALUE, 0.3, 1 },
  { 6, 2, "sojourn_mean", TIMES, 0.9, 1.15 },
  { 7, 1, "sojourn_p50", VALUE, 6.2, 6.3 },
  { 7, 2, "sojourn_mean", TIMES, 0.9, 1.1 },
  { 7, 2, "sojourn_p99", TIMES, 0, 0.5 },
  { 8, 1, "sojourn_mean", TIMES, 0.4, 0.6 },
  { 8, 2, "p_loss", VALUE, 0.085, 0.095 },
  { 9, 1, "cost_switching", TIMES, 0, 0.2 },
  { 9, 2, "visit_mean_high", VALUE, 1.499, 1.501 }, /* one busy period, so l = u + 1 */
  { 9, 3, "cost_total", TIMES, 1.001, 1.05 },
  { 9, 3, "sojourn_p95", VALUE, 0, 10 },
};

static double
value_of (const char *key, const HwScenario *scenario)
{
  g_autoptr (HwSolution) solution =
      hw_solve (&scenario->model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  HwMeasure measure = 0;

  g_assert_true (hw_measure_parse (key, &measure, NULL));
  return hw_measure_value (measure, solution, &scenario->costs);
}

static void
check_step (const HwStep *step, guint lesson, guint number)
{
  g_autoptr (HwWorkedStep) worked = hw_step_work (step, NULL, NULL);
  int count = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (claims); i++)
    if (claims[i].lesson == lesson && claims[i].step == number)
      {
        const double value =
            value_of (claims[i].key, worked->after)
            / (claims[i].kind == TIMES ? value_of (claims[i].key, step->before) : 1);

        count++;
        if (!(value >= claims[i].low && value <= claims[i].high))
          {
            g_test_message ("lesson %u, step %u: %s gives %g", lesson, number, claims[i].key,
                            value);
            g_test_fail ();
          }
      }
  g_assert_cmpint (count, >, 0);
}

static void
test_claims (void)
{
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();

  g_assert_cmpuint (lessons->len, ==, 9);
  for (guint i = 0; i < lessons->len; i++)
    {
      const HwLesson *lesson = lessons->pdata[i];

      for (guint k = 0; k < lesson->steps->len; k++)
        check_step (lesson->steps->pdata[k], i + 1, k + 1);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/lessons/claims", test_claims);
  return g_test_run ();
}
