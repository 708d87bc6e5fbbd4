/* Scenario and lesson files as people really save and type them, and what is written back. */

#include <signal.h>
#include <sys/resource.h>

#include "core/hw-error.h"
#include "io/hw-file.h"
#include "io/hw-lesson.h"
#include "io/hw-scenario-file.h"
#include "plot/hw-export.h"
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
  g_autoptr (HwSettings) settings = hw_scenario_file_parse (bytes, "f", error);

  return settings != NULL ? hw_settings_build (settings, error) : NULL;
}

static HwScenario *
fixture (void)
{
  g_autofree char *text = read_source ("tests/data/format-1.highwater");

  return parse (text, "UTF-8", NULL);
}

static void
test_format_1 (void)
{
  g_autoptr (HwScenario) s = fixture ();
  const HwModel model = { 2, { 1.3, 0.9, 0.5 }, { 8, 14 }, { 3, 9 }, 3, 30 };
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
      g_autoptr (HwScenario) saved = fixture ();
      g_autofree char *name = random_text (random);
      const HwModel model = random_model (random, HW_MAX_LEVELS, 500),
                    pin = random_model (random, 4, 50);

      g_free (saved->title);
      saved->title = random_text (random);
      saved->costs.up = g_rand_double (random);
      hw_scenario_set_model (saved, &model);
      hw_scenario_add_pin (saved, &pin, name);

      g_autofree char *text = hw_scenario_file_format (saved);
      g_autoptr (HwScenario) read = parse (text, "UTF-8", NULL);

      g_assert_cmpstr (read->title, ==, saved->title);
      g_assert_cmpstr (read->pins[1].name, ==, name);
      g_assert_cmpfloat (read->costs.up, ==, saved->costs.up);
      g_assert_true (hw_model_equal (&read->model, &model)
                     && hw_model_equal (&read->pins[1].model, &pin));
      g_assert_true (hw_scenario_equal (read, saved));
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

  g_assert_cmpfloat (((HwStep *) lesson->steps->pdata[0])->before->model.rho[0], ==, 0.9);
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
    { "new=1\nformat=2", "f:2: format: this file is in format 2" },
    { "upper=3\nlower=5", "f:2: lower: the lower threshold 5" },
    { "# nothing", "empty" },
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

/* A limit on the file size stands in for a full disk. */
static void
test_failed_write (void)
{
  g_autofree char *path = scratch_path ("old");
  g_autofree char *long_text = g_strnfill (1 << 22, 'x');
  g_autoptr (GError) error = NULL;
  struct rlimit usual;

  g_assert_true (hw_file_write_text (path, "old", NULL));
  (void) signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &usual);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 1 << 20, usual.rlim_max });
  hw_file_write_text (path, long_text, &error);
  setrlimit (RLIMIT_FSIZE, &usual);

  g_autofree char *text = read_file (path);

  assert_contains (error->message, "too large");
  g_assert_cmpstr (text, ==, "old");
}

static GBytes *
export_plot (const HwScenario *scenario, HwPlotKind kind, HwFormat format)
{
  const HwPlotSpec spec = hw_plot_spec (kind);
  g_autoptr (HwSubject) subject = hw_subject_new (scenario, &spec, 1);
  g_autoptr (HwCache) cache = hw_cache_new ();
  g_autoptr (GError) error = NULL;
  HwExportOptions options = hw_export_defaults (1);

  options.format = format;

  GBytes *bytes = hw_export (subject, &options, cache, NULL, &error);

  g_assert_no_error (error);
  return bytes;
}

static void
test_every_export (void)
{
  static const char *const starts[] = { "\x89PNG", "<?xml", "%PDF" };
  g_autoptr (HwScenario) scenario = fixture ();

  for (HwPlotKind kind = 0; kind < HW_N_PLOT_KINDS; kind++)
    for (HwFormat format = 0;
         format < HW_FORMAT_CSV && (kind < HW_PLOT_VISIT + 3 || kind >= HW_PLOT_MAP); format++)
      {
        g_autoptr (GBytes) bytes = export_plot (scenario, kind, format);

        g_assert_cmpmem (g_bytes_get_data (bytes, NULL), 4, starts[format], 4);
        g_assert_cmpuint (g_bytes_get_size (bytes), >, 3000);
      }

  g_autoptr (GBytes) csv = export_plot (scenario, HW_PLOT_STATES, HW_FORMAT_CSV);
  g_autoptr (HwTable) table = hw_table_new ("<b>&", NULL);
  g_autofree char *latex = hw_table_to_latex (table, "5%");

  g_assert_true (g_str_has_prefix (g_bytes_get_data (csv, NULL),
                                   "n,p_normal,p_high,p_3,p_total,'=Old\n0,0.0"));
  assert_contains (latex, "\\textless{}b\\textgreater{}\\&");
  assert_contains (latex, "5\\%");
}

static char *
run_cli (const char *locale, const char *arguments)
{
  g_autofree char *script = g_strdup_printf (
      "cd \"$0\" && export LOCPATH=\"$0\" LANGUAGE=C LC_ALL=%s && %s", locale, arguments);
  g_autofree char *folder = scratch_path ("");
  const char *const argv[] = { "/bin/sh", "-c", script, folder, NULL };
  char *output = NULL;
  int status;

  g_assert_true (
      g_spawn_sync (NULL, (char **) argv, NULL, 0, NULL, NULL, &output, NULL, &status, NULL));
  g_assert_cmpint (status, ==, 0);
  return output;
}

static void
test_decimal_comma (void)
{
  static const char *const commands[] = {
    "$HW_CLI solve --rho-n 0,9 --format json",
    "$HW_CLI sweep --vary rho-n=0.5:1:0.25",
    "$HW_CLI export -o a.svg && cat a.svg",
    "$HW_CLI export --plot sojourn -o a.csv && cat a.csv",
  };

  g_free (run_cli ("C", "localedef -i de_DE -f UTF-8 ./de_DE.UTF-8"));

  g_autofree char *screen = run_cli ("de_DE.UTF-8", "$HW_CLI solve");
  g_autofree char *sheet = run_cli ("C", "$HW_CLI solve --format csv --semicolon");

  assert_contains (screen, "5,85523");
  assert_contains (sheet, "mean_n;5,855228");
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    {
      g_autofree char *german = run_cli ("de_DE.UTF-8", commands[i]);
      g_autofree char *plain = run_cli ("C", commands[i]);

      g_assert_true (plain[0] != '\0' && g_str_equal (german, plain));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/files/format-1", test_format_1);
  g_test_add_func ("/files/round-trip", test_round_trip);
  g_test_add_func ("/files/forms", test_forms);
  g_test_add_func ("/files/refusals", test_refusals);
  g_test_add_func ("/files/failed-write", test_failed_write);
  g_test_add_func ("/files/every-export", test_every_export);
  g_test_add_func ("/files/decimal-comma", test_decimal_comma);
  return g_test_run ();
}
