/* What each step of the built-in lessons claims, against the solver. */

#include <math.h>

#include "engine/hw-solve.h"
#include "lesson/hw-lesson.h"
#include "scenario/hw-field-text.h"
#include "study/hw-cache.h"
#include "support.h"

#define N_COURSE 18 /* the rest is homework */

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
  { 1, 1, "mean_n", VALUE, 3.999, 4.001 },
  { 1, 2, "p_empty", VALUE, 0.199, 0.201 }, /* and each further N is ρ times as likely */
  { 1, 3, "time_share_high", VALUE, 0.01, 0.5 },
  { 2, 1, "mean_n", TIMES, 8.999, 9.001 },
  { 2, 2, "sojourn_mean", TIMES, 9.999, 10.001 },
  { 2, 3, "sojourn_mean", TIMES, 9.999, 10.001 },
  { 3, 1, "sojourn_mean", VALUE, 0.3864, 0.3866 },
  { 3, 1, "mean_n", VALUE, 3.864, 3.866 },
  { 3, 2, "mean_n", VALUE, 8.999, 9.001 },
  { 3, 3, "throughput", VALUE, 10, 10 },
  { 4, 1, "time_share_high", VALUE, 1 / 7.5, 1 / 6.5 },
  { 4, 1, "mean_n", TIMES, 0, 0.1 },
  { 4, 2, "time_share_high", VALUE, 0.125, 0.126 },
  { 5, 1, "switch_rate", VALUE, 1 / 7.5, 1 / 6.5 },
  { 5, 2, "switch_rate", TIMES, 0, 0.5 },
  { 5, 2, "sojourn_mean", TIMES, 0, 0.9 },
  { 5, 2, "time_share_high", TIMES, 1.05, 2 },
  { 6, 1, "mean_n", TIMES, 0.9, 0.99 },
  { 6, 2, "mean_n", TIMES, 0.5, 0.88 },
  { 6, 3, "visit_mean_high", TIMES, 0.999999, 1.000001 },
  { 6, 3, "visit_sd_high", TIMES, 0.999999, 1.000001 },
  { 7, 1, "served_share_high", VALUE, 0.3, 1 },
  { 7, 2, "sojourn_mean", TIMES, 0.9, 1.15 },
  { 8, 1, "sojourn_p50", VALUE, 6.2, 6.3 },
  { 8, 2, "sojourn_mean", TIMES, 0.9, 1.1 },
  { 8, 2, "sojourn_p99", TIMES, 0, 0.5 },
  { 9, 1, "sojourn_mean", TIMES, 0.4, 0.6 },
  { 9, 2, "p_loss", VALUE, 0.085, 0.095 },
  { 10, 1, "waiting_mean", TIMES, 0.519, 0.521 },
  { 10, 2, "waiting_mean", TIMES, 4.999, 5.001 },
  { 11, 1, "waiting_mean", TIMES, 0.2, 0.25 },
  { 11, 1, "utilization", TIMES, 0.999, 1.001 },
  { 11, 2, "sojourn_mean", TIMES, 0.8, 0.9 },
  { 11, 2, "waiting_mean", TIMES, 1.05, 1.2 },
  { 12, 1, "cost_switching", TIMES, 0, 0.2 },
  { 12, 2, "visit_mean_high", VALUE, 1.499, 1.501 }, /* one busy period, so l = u + 1 */
  { 12, 3, "cost_total", TIMES, 1.001, 1.05 },
  { 12, 3, "sojourn_p95", VALUE, 0, 10 },
  { 13, 1, "sojourn_p95", TIMES, 1.4, 1.55 }, /* of 6.4 s */
  { 13, 2, "sojourn_p95", TIMES, 0.96, 0.999 },
  { 14, 1, "clear_mean", TIMES, 2.6, 2.99 },
  { 14, 2, "peak", TIMES, 0.9, 0.935 }, /* of 61 */
  { 15, 1, "p_empty", VALUE, 0.333, 0.334 },
  { 15, 2, "p_empty", VALUE, 0.333, 0.334 },
  { 15, 3, "time_share_high", VALUE, 0.1, 0.3 },
  { 15, 4, "time_share_high", VALUE, 0.1, 0.3 },
  { 16, 1, "p_loss", VALUE, 0.165, 0.175 },
  { 16, 2, "waiting_p_zero", VALUE, 0.325, 0.335 },
  { 16, 4, "waiting_mean", TIMES, 0.08, 0.12 },
  { 17, 1, "waiting_p_zero", VALUE, 0.365, 0.375 },
  { 17, 2, "waiting_mean", TIMES, 0, 0.01 },
  { 17, 3, "waiting_mean", TIMES, 9, 11 },
  { 18, 1, "mean_servers_paid", VALUE, 16.5, 17.5 },
  { 18, 2, "mean_servers_paid", TIMES, 15.5 / 17.5, 0.99 },
  { 18, 2, "waiting_mean", TIMES, 10, 100 },
  { 18, 3, "mean_servers_paid", TIMES, 0.8, 0.99 },
  { 18, 3, "waiting_mean", TIMES, 0, 0.5 },
};

static double
value_of (const char *key, const HwScenario *scenario)
{
  if (hw_traffic_disturbs (&scenario->traffic))
    {
      g_autoptr (HwCache) cache = hw_cache_new ();
      const HwTransient *course =
          hw_cache_transient (cache, scenario, &scenario->model, (HwSpan){ 0 }, NULL, NULL);

      return g_str_equal (key, "peak") ? course->peak.value : course->clearing.mean.value;
    }

  g_autoptr (HwSolution) solution =
      hw_solve (&scenario->model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  HwMeasure measure = 0;

  g_assert_true (hw_measure_parse (key, &measure, NULL));
  return hw_measure_value (measure, solution, HW_TERMS_OF (scenario));
}

/* It is not met at the start, and its answer meets it with what is free. */
static void
check_challenge (const HwStep *step)
{
  gboolean is_met;

  g_free (hw_goal_check (&step->goal, step->before, &is_met, NULL, NULL));
  g_assert_false (is_met);
  g_free (hw_goal_check (&step->goal, step->after, &is_met, NULL, NULL));
  g_assert_true (is_met);
  g_assert_cmpuint (step->stage.n_free, !=, 0);
  g_assert_true (hw_stage_allows (&step->stage, step->before, step->after));
}

/* Each wrong choice says why, and the right one is not the only one with a number. */
static void
check_choices (const HwStep *step, const HwWorkedStep *worked)
{
  int n_with_digits = 0;

  for (int i = 0; step->choices[i] != NULL; i++)
    {
      g_assert_cmpint (hw_step_reason (worked, i) == NULL, ==, i == step->correct);
      n_with_digits += strpbrk (step->choices[i], G_CSET_DIGITS) != NULL;
    }
  g_assert_true (n_with_digits != 1
                 || strpbrk (step->choices[step->correct], G_CSET_DIGITS) == NULL);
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
  if (step->goal.count > 0)
    check_challenge (step);
  else
    {
      g_assert_cmpint (count, >, 0);
      check_choices (step, worked);
    }
}

static void
test_claims (void)
{
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();

  g_assert_cmpuint (lessons->len, ==, N_COURSE + 3);
  for (guint i = 0; i < N_COURSE; i++)
    {
      const HwLesson *lesson = lessons->pdata[i];

      for (guint k = 0; k < lesson->steps->len; k++)
        check_step (lesson->steps->pdata[k], i + 1, k + 1);
    }
}

static HwRun *
start_run (const HwStep *step, guint32 seed)
{
  HwRun *run = hw_run_new (&step->before->model, NULL, seed);

  hw_run_direct (run, &step->stage.script);
  return run;
}

/* Plays up to the next pause, which must come within @seconds on the screen. The caller frees it.
 */
static HwObservation *
play (HwRun *run, const HwStep *step, double seconds)
{
  g_autoptr (HwSolution) exact = hw_solve_averages (&step->before->model);

  g_assert_true (
      hw_run_advance (run, seconds * step->stage.speed / step->before->model.workload.lambda));
  return hw_run_observe (run, exact, 0);
}

static const HwStep *
step_of (const GPtrArray *lessons, int lesson, int step)
{
  return ((const HwLesson *) lessons->pdata[lesson - 1])->steps->pdata[step - 1];
}

/* What a class sees, whatever the seed. */
static void
test_played (void)
{
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();
  const HwStep *cart = step_of (lessons, 1, 1), *helper = step_of (lessons, 1, 3),
               *flapping = step_of (lessons, 5, 1), *behind = step_of (lessons, 7, 1);
  int n_quick = 0;

  for (guint32 seed = 1; seed <= 300; seed++)
    {
      g_autoptr (HwRun) first = start_run (cart, seed), second = start_run (helper, seed),
                        third = start_run (flapping, seed), fourth = start_run (behind, seed);
      g_autofree HwObservation *line = play (first, cart, 30), *flaps = play (third, flapping, 40),
                               *joined = play (fourth, behind, 6);
      int n_lines = 0;

      for (guint64 i = 1; i < line->n_path; i++)
        n_lines += line->path[i].n == 2 && line->path[i - 1].n == 1;
      g_assert_cmpint (n_lines, >=, 2);

      const gboolean is_quick = hw_run_advance (second, 10 * helper->stage.speed);

      g_assert_true (is_quick || seed != helper->stage.seed);
      n_quick += is_quick;

      /* Nearer to one in 7 than to one in 50. */
      g_assert_cmpfloat (flaps->sums.arrivals, ==, 600);
      g_assert_cmpfloat (flaps->sums.switches, >, 600 / sqrt (7 * 50));

      g_assert_cmpint (joined->tag.state, ==, HW_TAG_PRESENT);
      hw_run_burst (fourth, 0);

      g_autofree HwObservation *left = play (fourth, behind, 10);

      assert_close (left->tag.sojourn / left->tag.alone, 0.3 / 1.5, 1e-9, 0);
    }
  g_test_message ("%d switch within 10 s", n_quick);
  g_assert_cmpint (n_quick, >=, 297);
}

static void
test_counters (void)
{
  const HwModel model = { WORKLOAD (2, 1),
                          { 2, { 2, 4 }, { { 1.5 }, { 0.75 } }, 8 },
                          { { 5 }, { 3 } } };
  g_autoptr (HwSolution) exact = hw_solve_averages (&model);
  g_autoptr (HwRun) run = hw_run_new (&model, NULL, 1);
  const double time = 3e5;

  hw_run_advance (run, time);

  g_autofree HwObservation *seen = hw_run_observe (run, exact, 0);
  const HwAccumulator *sums = &seen->sums;

  assert_close (sums->arrivals / time, model.workload.lambda, 0, 0.01);
  assert_close (sums->switches / time, exact->averages.switch_rate, 0, 0.02);
  assert_close (sums->losses / sums->arrivals, exact->averages.p_loss, 0, 0.03);
  assert_close (sums->area_n / time, exact->averages.mean_n, 0, 0.01);
  assert_close (sums->area_busy / sums->area_ready,
                hw_measure_value (HW_MEASURE_UTILIZATION, exact, NULL), 0, 0.01);
}

static void
test_format_1 (void)
{
  g_autofree char *path = source_path ("tests/data/format-1.lesson");
  g_autoptr (HwLesson) lesson = hw_lesson_load (path, NULL);
  const HwStep *step = lesson->steps->pdata[0];
  g_autoptr (HwWorkedStep) worked = hw_step_work (step, NULL, NULL);

  g_assert_cmpstr (step->page_after, ==, "optimize");
  assert_contains (worked->answer, "u = 12 and l = 3, with a total of 10.2.");
}

/* The share leaves out those who are turned away, and must say so. */
static void
test_goal_with_losses (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  HwGoal goal;
  gboolean is_met;

  scenario->model.pool.capacity = 12;
  g_assert_true (hw_goal_parse ("95% within 20", &goal, NULL));

  g_autofree char *lines = hw_goal_check (&goal, scenario, &is_met, NULL, NULL);

  assert_contains (lines, "of those admitted leave within 20");
}

/* In M/M/1 at a load of 0.5, 81.6% wait for at most 1, and 63.2% stay for at most 1. */
static void
test_goal_on_the_wait (void)
{
  static const struct
  {
    const char *text;
    HwPromiseOn of_scenario;
    gboolean is_met;
  } cases[] = {
    { "80% answered within 1", HW_ON_SOJOURN, TRUE },
    { "82% start within 1", HW_ON_SOJOURN, FALSE },
    { "80% leave within 1", HW_ON_WAIT, FALSE },
    { "80% within 1", HW_ON_WAIT, TRUE },
    { "80% within 1", HW_ON_SOJOURN, FALSE },
    { "49% answered within 0", HW_ON_WAIT, TRUE },
  };
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  scenario->model = hw_model_simple (0.5, 0.5, 10, 5);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      HwGoal goal;
      gboolean is_met;

      scenario->promise.on = cases[i].of_scenario;
      g_assert_true (hw_goal_parse (cases[i].text, &goal, NULL));
      g_free (hw_goal_check (&goal, scenario, &is_met, NULL, NULL));
      g_assert_cmpint (is_met, ==, cases[i].is_met);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/lessons/claims", test_claims);
  g_test_add_func ("/lessons/played", test_played);
  g_test_add_func ("/lessons/counters", test_counters);
  g_test_add_func ("/lessons/format-1", test_format_1);
  g_test_add_func ("/lessons/goal-with-losses", test_goal_with_losses);
  g_test_add_func ("/lessons/goal-on-the-wait", test_goal_on_the_wait);
  return g_test_run ();
}
