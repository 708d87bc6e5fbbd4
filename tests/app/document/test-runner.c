/* The runner, and through it the loop over all cores. "./dev races" runs this under
 * ThreadSanitizer. */
#include "app/document/hw-cache-workspace.h"
#include "plot/hw-plot.h"
#include "support.h"

/* A request and its result are one number. This one runs until it is cancelled. */
#define ENDLESS 1000

static void
drain (void)
{
  while (hw_runner_any_busy ())
    g_main_context_iteration (NULL, TRUE);
}

static gpointer
echo (gpointer request, gpointer workspace, HwJob *job, GError **error)
{
  g_assert_false (g_main_context_is_owner (NULL));
  while (*(int *) request == ENDLESS)
    {
      if (!hw_job_report (job, 0.5, error))
        return NULL;
      g_usleep (1000);
    }
  return g_memdup2 (request, sizeof (int));
}

static void
log_number (gpointer log, gpointer result, const GError *error)
{
  g_assert_no_error (error);
  g_assert_true (g_main_context_is_owner (NULL));
  g_string_append_printf (log, "%d ", *(int *) result);
}

static const HwWork echoing = { echo, log_number, g_free, g_free };

static void
submit (HwRunner *runner, int number)
{
  hw_runner_submit (runner, g_memdup2 (&number, sizeof number));
}

static void
test_newest_waits (void)
{
  g_autoptr (GString) log = g_string_new (NULL);
  HwRunner *runner = hw_runner_new (&echoing, log);

  hw_runner_hold_after (runner, 5);
  for (int number = 1; number <= 5; number++)
    submit (runner, number);
  drain ();
  g_assert_cmpstr (log->str, ==, "1 5 ");
  hw_runner_dismiss (&runner);
}

static void
test_slow_gives_way (void)
{
  g_autoptr (GString) log = g_string_new (NULL);
  HwRunner *runner = hw_runner_new (&echoing, log);

  submit (runner, ENDLESS);
  while (!hw_runner_is_slow (runner) || hw_runner_get_progress (runner) != 0.5)
    g_main_context_iteration (NULL, TRUE);
  submit (runner, 2);
  drain ();
  g_assert_cmpstr (log->str, ==, "2 ");
  g_assert_false (hw_runner_is_slow (runner));
  hw_runner_dismiss (&runner);
}

static void
test_dismiss (void)
{
  g_autoptr (GString) log = g_string_new (NULL);
  HwRunner *runner = hw_runner_new (&echoing, log);

  submit (runner, ENDLESS);
  submit (runner, 2);
  hw_runner_dismiss (&runner);
  drain ();
  g_assert_cmpstr (log->str, ==, "");
}

/* Each number is refined by the next, up to a multiple of 5. */
static gpointer
count_on (gpointer log, gconstpointer result)
{
  const int number = *(const int *) result;

  return number % 5 != 0 ? g_memdup2 (&(int){ number + 1 }, sizeof number) : NULL;
}

static const HwWork counting = { echo, log_number, g_free, g_free, .next_request = count_on };

/* Only the newest request is refined. */
static void
test_refines (void)
{
  g_autoptr (GString) log = g_string_new (NULL);
  HwRunner *runner = hw_runner_new (&counting, log);

  hw_runner_hold_after (runner, G_MAXINT);
  submit (runner, 1);
  submit (runner, 13);
  drain ();
  g_assert_cmpstr (log->str, ==, "1 13 14 15 ");
  hw_runner_dismiss (&runner);
}

/* Without the clock, no job is cancelled for taking long. */
static void
test_refinement_gives_way (void)
{
  g_autoptr (GString) log = g_string_new (NULL);
  HwRunner *runner = hw_runner_new (&counting, log);

  hw_runner_hold_after (runner, G_MAXINT);
  submit (runner, 1);
  while (log->len == 0)
    g_main_context_iteration (NULL, TRUE);
  submit (runner, 10);
  drain ();
  g_assert_cmpstr (log->str, ==, "1 10 ");
  hw_runner_dismiss (&runner);
}

static gpointer
plot (gpointer request, gpointer cache, HwJob *job, GError **error)
{
  const HwScenario *scenario = request;
  const HwPlotter plotter = { scenario, cache, 64, TRUE, job };

  return hw_plot (&plotter, &scenario->plots[0], error);
}

static void
keep_summary (gpointer summary, gpointer figure, const GError *error)
{
  g_assert_no_error (error);
  g_string_assign (summary, ((const HwFigure *) figure)->summary);
}

/* Between them, these use every parallel search. */
static HwScenario *
random_request (GRand *random)
{
  static const HwPlotKind kinds[] = { HW_PLOT_SOJOURN, HW_PLOT_MAP, HW_PLOT_TRADE_OFF,
                                      HW_PLOT_SWEEP };
  const HwModel model = random_model (random, 3, 12);
  HwScenario *scenario = hw_scenario_new ();

  hw_scenario_set_model (scenario, &model);
  scenario->max_upper = 12;
  scenario->promise =
      (HwPromise){ 0.9, g_rand_double_range (random, 0.5, 12) / model.workload.lambda };
  scenario->plots[0] = hw_plot_spec (kinds[g_rand_int_range (random, 0, G_N_ELEMENTS (kinds))]);
  return scenario;
}

/* Runners work side by side, are overtaken and cancelled, and all end on the right result. */
static void
test_real_work (void)
{
  enum
  {
    N_RUNNERS = 3
  };
  static const HwWork plotting = { plot, keep_summary, (GDestroyNotify) hw_scenario_free,
                                   (GDestroyNotify) hw_figure_unref,
                                   .workspace = &hw_cache_workspace };
  g_autoptr (GRand) random = g_rand_new_with_seed (11);
  GString *summaries[N_RUNNERS];
  HwRunner *runners[N_RUNNERS];

  for (int i = 0; i < N_RUNNERS; i++)
    runners[i] = hw_runner_new (&plotting, summaries[i] = g_string_new (NULL));
  for (int round = 0; round < 600; round++)
    {
      hw_runner_submit (runners[round % N_RUNNERS], random_request (random));
      if (g_rand_int_range (random, 0, 8) == 0)
        hw_runner_cancel (runners[g_rand_int_range (random, 0, N_RUNNERS)]);
      else if (g_rand_boolean (random))
        g_main_context_iteration (NULL, TRUE);
    }

  for (int i = 0; i < N_RUNNERS; i++)
    {
      HwScenario *last = hw_scenario_new ();

      last->plots[0] = hw_plot_spec (HW_PLOT_MAP);
      hw_runner_submit (runners[i], last);
    }
  drain ();
  for (int i = 0; i < N_RUNNERS; i++)
    {
      assert_contains (summaries[i]->str, "Best: u = 12, l = 3,");
      hw_runner_dismiss (&runners[i]);
      g_string_free (summaries[i], TRUE);
    }
}

static void
test_in_order (void)
{
  static const HwWork queueing = { echo, log_number, g_free, g_free, .in_order = TRUE };
  g_autoptr (GString) log = g_string_new (NULL);
  HwRunner *runner = hw_runner_new (&queueing, log);

  for (int number = 1; number <= 5; number++)
    submit (runner, number);
  drain ();
  g_assert_cmpstr (log->str, ==, "1 2 3 4 5 ");
  hw_runner_dismiss (&runner);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/runner/newest-waits", test_newest_waits);
  g_test_add_func ("/runner/slow-gives-way", test_slow_gives_way);
  g_test_add_func ("/runner/dismiss", test_dismiss);
  g_test_add_func ("/runner/refines", test_refines);
  g_test_add_func ("/runner/refinement-gives-way", test_refinement_gives_way);
  g_test_add_func ("/runner/real-work", test_real_work);
  g_test_add_func ("/runner/in-order", test_in_order);
  return g_test_run ();
}
