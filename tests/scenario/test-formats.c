/* Scenario and lesson files as people really save and type them, and what is written back. */

#include "base/hw-error.h"
#include "lesson/hw-lesson.h"
#include "scenario/hw-scenario-file.h"
#include "support.h"

static GBytes *
encode (const char *text, const char *encoding)
{
  gsize size;
  char *data = g_convert (text, -1, encoding, "UTF-8", NULL, &size, NULL);

  return g_bytes_new_take (data, size);
}

static HwScenario *
parse (const char *text, const char *encoding, GError **error)
{
  g_autoptr (GBytes) bytes = encode (text, encoding);

  return hw_scenario_parse (bytes, "f", error);
}

static void
test_format_1 (void)
{
  g_autoptr (HwScenario) s = load_fixture ();
  const HwModel model = {
    WORKLOAD (2, 1),
    { 3, { 1, 1, 1 }, { { 1.3 }, { 0.9 }, { 0.5 } }, 30, 0, HW_DEFAULT_STARTUP_CV },
    { { 8, 14 }, { 3, 9 }, .hpa = NO_HPA }
  };
  const HwModel pin = hw_model_simple (1.2, 0.6, 6, 7);
  const HwPlotSpec *plots = s->plots;

  g_assert_cmpstr (s->title, ==, "Café <b>&");
  g_assert_cmpstr (s->notes, ==, "Two\nlines");
  g_assert_cmpstr (s->time_unit, ==, "min");
  g_assert_cmpstr (s->pins[0].name, ==, "=Old");
  g_assert_true (hw_model_equal (&s->model, &model) && hw_model_equal (&s->pins[0].model, &pin));
  g_assert_true (s->costs.level[0] == 2 && s->costs.level[1] == 21 && s->costs.level[2] == 35);
  g_assert_true (s->costs.up == 61 && s->costs.down == 22 && s->costs.holding == 0.25
                 && s->costs.loss == 81);
  g_assert_true (s->promise.share == 0.9 && s->promise.time == 12 && s->max_upper == 25);
  g_assert_true (!s->mark.by_share && s->mark.value == 7.5);
  g_assert_true (plots[0].side_by_side && plots[0].mm1 && plots[1].log && plots[1].given_wait);
  g_assert_true (plots[1].kind == HW_PLOT_WAITING && plots[1].view == HW_VIEW_TAIL);
  g_assert_true (plots[2].measure == HW_MEASURE_SOJOURN_P95
                 && plots[3].against == HW_MEASURE_SWITCH_RATE);
  g_assert_cmpstr (plots[4].vary, ==, "rho-n");
}

static char *
random_text (GRand *random)
{
  static const char *const parts[] = { "a", " ", "\"", "'",    "\\",     "n", "#",
                                       ";", "=", "é",  "<b>&", "\u00a0", "[" };
  GString *text = g_string_new (NULL);

  for (int i = g_rand_int_range (random, 1, 6); i > 0; i--)
    g_string_append (text, parts[g_rand_int_range (random, 0, G_N_ELEMENTS (parts))]);
  return g_string_free (text, FALSE);
}

static void
test_round_trip (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (10);

  for (int round = 0; round < 500; round++)
    {
      g_autoptr (HwScenario) saved = load_fixture ();
      g_autofree char *name = random_text (random);
      HwModel model =
          (round % 3 > 0 ? random_model : random_general_model) (random, HW_MAX_LEVELS, 500);
      const HwModel pin = (round % 2 == 0 ? random_model : random_general_model) (random, 4, 50);

      for (int m = 0; m < model.pool.n_levels; m++)
        if (g_rand_int_range (random, 0, 3) == 0)
          hw_model_set_rate (&model, m, hw_model_mu (&model, m));

      g_free (saved->title);
      saved->title = random_text (random);
      saved->costs.up = g_rand_double (random);
      hw_scenario_set_model (saved, &model);
      hw_scenario_add_pin (saved, &pin, name);

      g_autofree char *text = hw_scenario_file_format (saved);
      g_autoptr (HwScenario) read = parse (text, "UTF-8", NULL);

      if (!hw_model_is_plain (&model) || !hw_model_is_plain (&pin))
        assert_contains (text,
                         strstr (text, "identical-servers") != NULL ? "format=3" : "format=2");
      g_assert_cmpstr (read->title, ==, saved->title);
      g_assert_cmpstr (read->pins[1].name, ==, name);
      g_assert_cmpfloat (read->costs.up, ==, saved->costs.up);
      g_assert_true (hw_model_equal (&read->model, &model)
                     && hw_model_equal (&read->pins[1].model, &pin));
      g_assert_true (hw_scenario_equal (read, saved));
      for (int m = 0; m < model.pool.n_levels; m++)
        g_assert_true (read->model.pool.speeds[m].value == model.pool.speeds[m].value
                       && hw_model_holds_rate (&read->model, m) == hw_model_holds_rate (&model, m));
    }
}

static void
test_forms (void)
{
  static const char *const forms[][2] = {
    { "\uFEFF[Queue]\ntitle=é€\nrho-n=0.9\nupper=20", "UTF-8" },
    { "\uFEFF[Queue]\ntitle=é€\nrho-n=0.9\nupper=20", "UTF-16LE" },
    { "[Queue]\ntitle=é€\nrho-n=0.9\nupper=20", "UTF-16BE" },
    { "[Queue]\r\ntitle=é€\r\nrho-n=0,9\r\nupper=20.0\r\n", "WINDOWS-1252" },
    { "\n# note\n [ QUEUE ] \n\nTitle = \"é€\" \n Rho_N = 90% # load\n; note\nUPPER='20'\n",
      "UTF-8" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    {
      g_autoptr (HwScenario) scenario = parse (forms[i][0], forms[i][1], NULL);
      const HwModel model = hw_model_simple (0.9, 0.6, 20, 10);

      g_assert_cmpstr (scenario->title, ==, "é€");
      g_assert_true (hw_model_equal (&scenario->model, &model));
    }

  g_autoptr (GBytes) bytes = encode (
      "\uFEFF[lesson]\r\nTitle=é\r\n[step 1]\r\nRHO_N=90%\r\nquestion=q\r\nanswer=a", "UTF-16LE");
  g_autoptr (HwLesson) lesson = hw_lesson_parse (bytes, "f", FALSE, NULL);

  g_assert_cmpfloat (hw_model_load (&((HwStep *) lesson->steps->pdata[0])->before->model, 0), ==,
                     0.9);
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "[Queue]\nlambda=1,200", "f:2: lambda: “1,200” is ambiguous: write 1.2 or 1200" },
    { "[Queue]\nlamda=1", "f:2: “lamda” is not known; did you mean “lambda”?" },
    { "upper=3\nUpper=4", "f:2: “upper” is given twice" },
    { "rho-n=1.2\nmu-n=2",
      "f:2: mu-n: the rate 2 means a load of 0.5, which contradicts rho-n = 1.2" },
    { "new=1\nformat=4", "f:2: format: this file is in format 4" },
    { "upper=3\nlower=5", "f:2: lower: the lower threshold 5" },
    { "# nothing", "empty" },
    { "level=mu=2:rho=0.5:u=20", "must look like mu=X:u=U:l=L" },
    { "level=mu=2:l=20", "as in mu=2.5:u=20" },
    { "level=mu=2:u=20:u=21", "“u” is given twice" },
    { "level=mu=2:u=20:coast=1", "did you mean “cost”?" },
    { "level=0.5:u=20:l=12", "must look like" },
    { "upper=20/10", "a whole number" },
    { "rho-n=1/0", "from 1e-6 to 100" },
    { "lambda=1,200/3", "ambiguous" },
    { "capacity=lots", "or “none”" },
    { "mark=soon", "such as 95%" },
    { "promise=95%", "as in 95%:10" },
    { "u=3\nupper=4", "given twice" },
    { "burst-factor=2\narrival-cv=2", "exclude each other" },
    { "burst-factor=2\nburst-time=1e-6", "too short" },
    { "burst-share=1", "burst-share" },
    { "patience=-1", "patience" },
    { "servers-n=0", "give a service time" },
    { "servers-h=0", "from 1 to 2000" },
    { "servers-n=0\nmu=2\nfixed=normal", "never serve anybody" },
    { "lambda=0\nrho-n=0.5", "without arrivals there is no load" },
    { "promise=80%:0", "only a promise on the wait" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (parse (cases[i][0], "UTF-8", &error));
      g_assert_error (error, HW_ERROR, HW_ERROR_INVALID);
      assert_contains (error->message, cases[i][1]);
    }

  g_autoptr (GBytes) bytes =
      encode ("[Lesson]\ntitle=t\n[Step 1]\nquestion=q\nanswer={mean_m}", "UTF-8");
  g_autoptr (GError) broken = NULL, large = NULL;

  g_assert_null (hw_lesson_parse (bytes, "f", FALSE, &broken));
  assert_contains (broken->message, "f:5: answer: “mean_m” is not known");
  g_assert_null (hw_scenario_file_load ("/dev/zero", &large));
  assert_contains (large->message, "1 MB");
}

static void
test_as_typed (void)
{
  static const char *const cases[][2] = {
    { "λ=3\nρn=2/3\nμh=4\nu=5\nl=2\nK=7",
      "lambda=3\nrho-n=0.6666666666666666\nmu-h=4\nupper=5\nlower=2\ncapacity=7" },
    { "ρₙ=0.9\n\u00b5_h=4", "rho-n=0.9\nmu-h=4" },
    { "capacity=∞", "capacity=none" },
    { "capacity=Inf", "capacity=none" },
    { "capacity=unlimited", "capacity=none" },
    { "capacity=7", "capacity=7\nupper=6\nlower=3" },
    { "capacity=11", "capacity=11\nupper=10" },
    { "mark=p99.9\npromise=P95:10", "mark=99.9%\npromise=0.95:10" },
    { "[Sweep]\nvary=λ\nmeasure=p95", "[Sweep]\nvary=lambda\nmeasure=sojourn_p95" },
    { "level=cost=35:l=12:U=20:ρ=0.4 ; why = this", "level=0.4:20:12:35" },
    { "mu-h=2\nlevel=u=20; mu=4:u=30",
      "mu-h=2\nlevel=mu=2:u=20:l=10:cost=20\nlevel=mu=4:u=30:l=15:cost=40" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (HwScenario) typed = parse (cases[i][0], "UTF-8", &error);
      g_autoptr (HwScenario) plain = parse (cases[i][1], "UTF-8", NULL);

      g_assert_no_error (error);
      g_assert_true (hw_scenario_equal (typed, plain));
    }

  g_autoptr (GBytes) bytes =
      encode ("[Lesson]\ntitle=t\n[Step 1]\nρn=0.9\nthen-u=20\nquestion={u}\nanswer=a", "UTF-8");
  g_autoptr (HwLesson) lesson = hw_lesson_parse (bytes, "f", FALSE, NULL);
  const HwModel after = hw_model_simple (0.9, 0.6, 20, 10);

  g_assert_true (hw_model_equal (&((HwStep *) lesson->steps->pdata[0])->after->model, &after));
}

/* Release 1.0 reads rates of the first two levels, but no level with named parts. */
static void
test_saved_as_given (void)
{
  static const char *const cases[][3] = {
    { "lambda=40\nmu-n=36\nrho-h=0.5", "format=1\n", "lambda=40\nmu-n=36\nrho-h=0.5\n" },
    { "level=rho=0.4:u=20:l=12:cost=3", "format=1\n", "level=0.4:20:12:3\n" },
    { "level=mu=3:u=20:l=12:cost=3;0.2:30:13:4", "format=2\n",
      "level=mu=3:u=20:l=12:cost=3;rho=0.2:u=30:l=13:cost=4\n" },
    { "[Map]\nx-range=2,5:\ny-range=:1/4", "format=2\n", "x-range=2.5:\ny-range=:0.25\n" },
    { "[Pin 1]\nlevel=mu=3:u=20", "format=2\n", "level=mu=3:u=20:l=10" },
    { "rho-n=0.5\nmu-n=2", "format=1\n", "mu-n=2\n" },
    { "mu-n=2\nrho-n=0.5", "format=1\n", "rho-n=0.5\n" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HwScenario) scenario = parse (cases[i][0], "UTF-8", NULL);
      g_autofree char *text = hw_scenario_file_format (scenario);

      assert_contains (text, cases[i][1]);
      assert_contains (text, cases[i][2]);
    }
}

static void
test_comments (void)
{
  static const char text[] =
      "# Café, 2026\r\n[Scenario] # first\r\ntitle=No. #1\r\n[queue]\r\n  ; measured\r\n"
      "ρn = 0.9 # on Monday\r\ncapacity=30 ; seats\r\nU=20\r\n[Pin 1]\r\n# old\r\nupper=4\r\n# the "
      "end";
  g_autoptr (GBytes) before = encode (text, "UTF-16LE");
  g_autoptr (HwScenario) scenario = parse (text, "UTF-16LE", NULL);

  scenario->model.pool.capacity = 0;
  hw_model_set_rate (&scenario->model, 0, 2);

  g_autofree char *saved = hw_scenario_file_format_for (scenario, "saved.highwater", before);
  g_autoptr (GBytes) after = encode (saved, "UTF-8");
  g_autofree char *again = hw_scenario_file_format_for (scenario, "saved.highwater", after);
  g_autoptr (HwScenario) read = parse (saved, "UTF-8", NULL);

  g_assert_true (
      g_str_has_prefix (saved, "# Café, 2026\n[Scenario]  # first\nformat=1\ntitle=No. #1\n"));
  assert_contains (saved, "; measured\nmu-n=2  # on Monday\nrho-h=0.6\n; seats\nupper=20\n");
  assert_contains (saved, "# old\nupper=4\n");
  g_assert_true (g_str_has_suffix (saved, "\n# the end\n"));
  g_assert_true (hw_scenario_equal (read, scenario));
  g_assert_cmpstr (again, ==, saved);
}

static void
assert_saved_in_format_3 (const HwScenario *scenario)
{
  g_autofree char *text = hw_scenario_file_format (scenario);
  g_autoptr (HwScenario) read = parse (text, "UTF-8", NULL);

  assert_contains (text, "format=3");
  g_assert_true (hw_scenario_equal (read, scenario));
  g_assert_true (hw_model_equal (&read->model, &scenario->model));
}

/* Whatever an earlier release would refuse or ignore asks for the new format. */
static void
test_format_3 (void)
{
  static const char *const texts[] = {
    "upper=0",
    "rho-h=0.001",
    "servers-h=201",
    "servers-n=0\nmu=2",
    "lambda=0\nmu=2\nbacklog=5",
    "server-cost=2",
    "promise=80%:0\npromise-on=wait",
    "[Plot 1]\narrivals=true",
    "[Map]\nmeasure=p_abandon",
    "[Sweep]\nvary=patience=1:5:1",
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (11);

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (HwScenario) scenario = parse (texts[i], "UTF-8", NULL);

      g_assert_nonnull (scenario);
      assert_saved_in_format_3 (scenario);
    }
  for (int round = 0; round < 200; round++)
    {
      g_autoptr (HwScenario) scenario = load_fixture ();
      const HwModel model = random_impatient_model (random, HW_MAX_LEVELS, 100);

      hw_scenario_set_model (scenario, &model);
      assert_saved_in_format_3 (scenario);
    }
}

/* Each of these needs format 3, and is saved as it was given. */
static void
test_looks (void)
{
  static const char *const lines[] = {
    "vary=upper|lower=1,3", "vary=upper=4,6",  "vary=load",        "measure=mean_n|sd_n",
    "x-label=$\\\\rho_n$",  "y-label=N",       "colors=grey-safe", "log-x=true",
    "point-markers=true",   "no-current=true",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++)
    {
      g_autofree char *text =
          g_strdup_printf ("[Scenario]\nformat=3\n[Plot 1]\nplot=sweep\n%s\n", lines[i]);
      g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
      g_autoptr (GError) error = NULL;
      g_autoptr (HwScenario) scenario = hw_scenario_parse (bytes, "f", &error);

      g_assert_no_error (error);

      g_autofree char *saved = hw_scenario_file_format (scenario);

      assert_contains (saved, lines[i]);
      assert_contains (saved, "format=3");
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/formats/format-1", test_format_1);
  g_test_add_func ("/formats/round-trip", test_round_trip);
  g_test_add_func ("/formats/forms", test_forms);
  g_test_add_func ("/formats/refusals", test_refusals);
  g_test_add_func ("/formats/as-typed", test_as_typed);
  g_test_add_func ("/formats/saved-as-given", test_saved_as_given);
  g_test_add_func ("/formats/comments", test_comments);
  g_test_add_func ("/formats/format-3", test_format_3);
  g_test_add_func ("/formats/looks", test_looks);
  return g_test_run ();
}
