/* What scripts see of highwater-cli: its output, its files and its exit status. */

#include <math.h>

#include "scenario/hw-scenario-file.h"
#include "support.h"

static JsonNode *
run_for_json (const char *script)
{
  g_autofree char *output = run_script (script, 0, NULL);
  JsonNode *root = json_from_string (output, NULL);

  g_assert_nonnull (root);
  return root;
}

/* The one number at a JSONPath. */
static double
number_at (JsonNode *root, const char *path)
{
  g_autoptr (JsonNode) matches = json_path_query (path, root, NULL);

  g_assert_cmpuint (json_array_get_length (json_node_get_array (matches)), ==, 1);
  return json_array_get_double_element (json_node_get_array (matches), 0);
}

static void
test_refusals (void)
{
  static const char *const cases[][3] = {
    { "solve --rho-h 1", "ρh = 1", "at most 0.9999" },
    { "solve -u 5 -l 7", "threshold 7", "u + 1 = 6" },
    { "solve --rho-n nan", "“nan”", "from 1e-6 to 100" },
    { "solve --lambda fast", "“fast”", "from 0 to 1000000000" },
    { "solve -u 2001", "“2001”", "from 0 to 2000" },
    { "optimize --cost-up -1", "“-1”", "from 0" },
    { "transient --traffic 5:2 --traffic 4:1", "4 is out of order",
      "later than the one before it, 5" },
    { "transient --traffic 5:-1", "“-1”", "from 0 to 100" },
    { "transient --traffic 5:2 --period 5", "the period 5", "longer than" },
    { "transient --backlog 100001", "“100001”", "from 0 to 100000" },
    { "optimize --max-loss 2", "“2”", "from 0 to 1" },
    { "sweep --vary upper=9:1:1", "9:1:1", "empty" },
    { "sweep --vary rho-n=0.1:2:1e-9", "0.1:2:1e-9", "at most 100000" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *script = g_strconcat ("highwater-cli ", cases[i][0], NULL);
      g_autofree char *message = NULL;
      g_autofree char *output = run_script (script, 2, &message);

      g_assert_cmpstr (output, ==, "");
      g_assert_true (g_str_has_prefix (message, "highwater-cli: "));
      assert_contains (message, cases[i][1]);
      assert_contains (message, cases[i][2]);
    }
}

static void
test_failures (void)
{
  static const char *const cases[][2] = {
    { "highwater-cli optimize --promise 0.99:0.1", "No policy was found that keeps the promise" },
    { "highwater-cli optimize --promise 0.99:1 --max-upper 2000", "Not even the fastest level" },
    { "highwater-cli optimize --promise 0.95:4.6", "Only a fixed level" },
    { "highwater-cli optimize -K 12 --max-loss 0.01%", "“Always high” comes nearest" },
    { "highwater-cli transient --traffic 0:100 --until 1e9", "which is the limit" },
    { "highwater-cli export -o missing/a.png", "Cannot write “missing/a.png”" },
    { "highwater-cli solve >/dev/full", "Cannot write the output" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *message = NULL;

      g_free (run_script (cases[i][0], 1, &message));
      assert_contains (message, cases[i][1]);
    }
}

/* The values are those of the paper's Table 2. */
static void
test_sweep (void)
{
  g_autofree char *message = NULL;
  g_autofree char *output = run_script (
      "highwater-cli sweep --vary upper=5:10:5 --vary lower=5:10:5 --measure mean_n", 0, &message);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (output), "\n", -1);

  g_assert_cmpuint (g_strv_length (lines), ==, 4);
  g_assert_cmpstr (lines[0], ==, "upper,lower,mean_n");
  g_assert_true (g_str_has_prefix (lines[1], "5,5,"));
  g_assert_true (g_str_has_prefix (lines[2], "10,5,5.855"));
  g_assert_true (g_str_has_prefix (lines[3], "10,10,"));
  assert_contains (message, "skipped 1 invalid combination\n");
}

static void
test_simulate (void)
{
  g_autoptr (JsonNode) root =
      run_for_json ("highwater-cli simulate --customers 200000 --seed 3 --format json");
  const double estimate = number_at (root, "$.sojourn.mean.estimate");

  assert_close (number_at (root, "$.mean_n.exact"), 5.855, 5e-4, 0);
  assert_close (estimate, 5.855, 0.15, 0);
  g_assert_cmpfloat (number_at (root, "$.sojourn.mean.low"), <, estimate);
  g_assert_cmpfloat (number_at (root, "$.sojourn.mean.high"), >, estimate);
  g_assert_cmpfloat (number_at (root, "$.customers"), ==, 200000);
}

static void
test_tables (void)
{
  g_autoptr (JsonNode) root = run_for_json ("highwater-cli tables --format json");
  g_autofree char *rows = run_script ("highwater-cli tables --format csv | wc -l", 0, NULL);
  g_autofree char *latex = run_script ("highwater-cli tables --format latex", 0, NULL);
  g_autofree char *text = run_script ("highwater-cli tables", 0, NULL);

  assert_close (number_at (root, "$.cells[0].value"), 0.202, 5e-4, 0);
  g_assert_cmpfloat (number_at (root, "$.cells[399].table"), ==, 10);
  g_assert_cmpstr (rows, ==, "401\n");
  assert_contains (latex, "\n5 & 0.202 & 0.171 & ");
  assert_contains (text, "  0.202  0.171\n");
}

static void
test_image_size (void)
{
  g_autofree char *path = scratch_path ("size.PNG");

  g_free (run_script ("highwater-cli export -o size.PNG --width 400 --height 300 --scale 1.5", 0,
                      NULL));

  cairo_surface_t *image = cairo_image_surface_create_from_png (path);

  g_assert_cmpint (cairo_image_surface_get_width (image), ==, 600);
  g_assert_cmpint (cairo_image_surface_get_height (image), ==, 450);
  cairo_surface_destroy (image);
}

static void
test_untitled_pin (void)
{
  g_autofree char *heading = run_script (
      "printf '[Pin 1]\\nupper=7' >pin.highwater && "
      "highwater-cli export pin.highwater --plot states -o pin.csv && head -n 1 pin.csv",
      0, NULL);

  g_assert_cmpstr (heading, ==, "n,p_normal,p_high,p_total,\"ρ 1.2/0.6, u 7, l 4\"\n");
}

static void
test_help (void)
{
  g_autofree char *help = run_script ("highwater-cli export --help", 0, NULL);

  assert_contains (help, "highwater-cli export [OPTION…] [SCENARIO]");
  assert_contains (help, "normal service rate (default: 1.2)");
}

/* Each script's output and notes hold the first text, and not the second. */
static void
test_says (void)
{
  static const char *const cases[][3] = {
    { "solve --promise 0.9999999:27", "Achieved: 99.999963%, so the promise is not kept", "100%" },
    { "solve --promise 0.9999999:27 --format json", "\"kept\" : false" },
    { "solve --promise 0.5:27 --format csv", "promise_kept,1,27" },
    { "solve -u 100 --format json", "\"algorithm\" : \"transform\"", "uniformisation" },
    { "solve --servers 3 --format json", "\"algorithm\" : \"uniformisation\"", "transform" },
    { "solve --quantile 0.9999999", " 0.9999999\n", " 1\n" },
    { "solve --at 500", "<\u00a01e-11", " 1 " },
    { "solve --rho-n 0.1 --rho-h 0.05 -u 2000", ">\u00a099.9999\n", " 0\nMean stay" },
    { "optimize --rho-h 1.5 --capacity 15 --promise 0.95:35",
      "22.9% are turned away, so 76.72% of all arrivals" },
    { "solve --rho-n 0.5 --rho-h 0.7", "slower than the normal one" },
    { "solve --rho-n 0.7 --rho-h 0.7", "Mean number", "slower" },
    { "simulate --rho-n 0.5 --rho-h 2 -u 25 -l 5 --capacity 60 --customers 50000",
      "too few stays at a level that matters (High rate)" },
    { "sweep --mu-n 2 --mu-h 4 --vary λ=1:2:1", "λ varies with service rates held" },
    { "sweep --mu-h 4 --vary lambda=1:2:1", "λ varies with ρn, μh held" },
    { "solve --lambda 3 --mu-n 4 --mu-h 4 --capacity 7", " 0.730418\n" },
    { "solve -u5 -l=2 --rho_n 2/3 --Rho-H=0.5 -K7 --λ 2",
      "λ = 2, ρn = 0.6667, ρh = 0.5, u = 5, l = 2, K = 7" },
    { "solve --title -u5 --quantile p90", "-u5\nλ = 1, ρn = 1.2, ρh = 0.6, u = 10" },
    { "solve pin.highwater --pins", "Current       Café\nMean number ", "level 3" },
    { "solve pin.highwater --pins --format csv",
      "at,Café\nupper,10,,20\nlower,5,,10\nmean_n,5.855228025" },
    { "solve pin.highwater --pins --format json | grep -A12 '\"title'", "\"mean_n\" : 12.034" },
    { "solve pin.highwater --format json", "mean_n", "pins" },
    { "solve pin.highwater --pins --rho-n 0.3 --format latex",
      "Time at high rate (\\%) & 0.00303867 & 21.2169 \\\\" },
    { "solve --rho-n 0.1 --format latex", "$\\times10^{-", "ρ" },
    { "solve --lambda 3 --service-time 2 --servers 8 --fixed normal",
      "M/M/8: λ = 3, ρn = 0.75, c = 8", "Switch" },
    { "solve --mu 2 --fixed high -K 1 --rho-n 9 --format csv", "p_loss,0.333333333333333" },
    { "solve --rho-h 0.5 --mu 2 --mu-n 4", "ρn = 0.25, ρh = 0.5," },
    { "solve --mu 1 --rho 0.5 || true", "give only one of them" },
    { "solve --mu 1 --servers-h 2 --level u=20:servers=4", "ρ3 = 0.25, c = (1, 2, 4)" },
    { "solve --fixed 3 || true", "--fixed: there is no level 3: the model has 2" },
    { "solve --service-cv 0.01 || true", "--service-cv: the variability 0.01 is not allowed" },
    { "solve --servers 2001 || true", "from 1 to 2000" },
    { "solve --mu 2 --fixed normal --found 5 --format csv", "sojourn_sd,1.2247448713" },
    { "solve -K 12 --found 12 || true", "from 0 to 11" },
    { "solve --service-cv 0 --format json", "\"method\" : \"simulated\"" },
    { "solve --startup 2 --format json", "\"method\" : \"exact\"", "intervals" },
    { "sweep --vary service-cv=0:1:1 --measure mean_n",
      "service-cv,mean_n,mean_n_low,mean_n_high" },
    { "optimize --fixed high", "Best: u = 12, l = 3", "not about that fixed level" },
    { "solve --found 14", "If nobody came later, the mean sojourn would be 11.40" },
    { "transient --backlog 60", "Mean: 84.00. Deviation: 22.45." },
    { "transient --backlog 30 --traffic 0:2", "Mean: Maybe never" },
    { "transient --traffic 10:2.5 --traffic 30:1",
      "back within 10%, or one customer, of its steady value" },
    { "transient --traffic 10:2.5 --traffic 30:1 --until 40", "not worn off by the time 40." },
    { "transient --traffic 10:2.5 --traffic 30:1 --format json", "\"recovery\"" },
    { "transient --backlog 30 -K 20 --at 0 --format csv", "only 20 of the backlog find room" },
    { "transient --backlog 9 --service-cv 0 --at 2 --format json", "\"mean_n_interval\"" },
    { "optimize --fixed normal -K 1", "Stay at the normal rate\n" },
    { "optimize --mu 1 --servers-h 3 --cost-h 2", "Stay at 3 servers: switching does not pay" },
    { "optimize -K 12 --max-loss 1%", "Traffic can rise by 3.9% before it loses too many" },
    { "optimize -K 12 --format csv", "\nfixed_high_allowed,1,\nrecommended_level,0,\n" },
    { "optimize --service-cv 0 --max-upper 3", "The nearest exact model gave a shortlist" },
    { "export --plot cost-map --pair 2 --level 0.4:14:8 --max-upper 11 --format csv -o -",
      "cost_total\n11,6," },
    { "export --plot cost-map --pair 2 -o a.csv || true", "a level that the model does not have" },
    { "solve --lamda 2 || true", "did you mean “--lambda”?" },
    { "solve --semicolon=no || true", "must look like --semicolon" },
    { "solve - -l 2 <<END\nu=7\nEND", "u = 7, l = 2" },
    { "solve - <<END || true\nuu=7\nEND", "standard input:1:" },
    { "solve \"file://$PWD/a%20b.highwater\"", "u = 33" },
    { "sweep --rho-n 0.01 --vary u=155:157:1 --measure switch_rate", "156,0\n", "e-31" },
  };

  g_free (run_script (
      "echo upper=33 >'a b.highwater'; printf '[Pin 1]\\ntitle=Café\\nu=20' >pin.highwater", 0,
      NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *script = g_strconcat ("exec 2>&1; highwater-cli ", cases[i][0], NULL);
      g_autofree char *output = run_script (script, 0, NULL);

      assert_contains (output, cases[i][1]);
      g_assert_true (cases[i][2] == NULL || strstr (output, cases[i][2]) == NULL);
    }
}

/* An example answers the same after it has been saved. */
static void
check_example (const char *name, const char *options, const char *json_path, double expected)
{
  g_autofree char *relative = g_strconcat ("data/examples/", name, NULL);
  g_autofree char *original = source_path (relative), *saved = scratch_path (name);
  g_autoptr (HwScenario) scenario = hw_scenario_open (original, NULL);
  g_autofree char *text = hw_scenario_file_format (scenario);

  g_assert_true (g_file_set_contents (saved, text, -1, NULL));
  for (int i = 0; i < 2; i++)
    {
      g_autofree char *script = g_strdup_printf ("highwater-cli solve '%s' %s --format json",
                                                 i == 0 ? original : saved, options);
      g_autoptr (JsonNode) root = run_for_json (script);

      assert_close (number_at (root, json_path), expected, 0, 5e-4);
    }
}

static void
test_rates_stay (void)
{
  check_example ("worker.highwater", "--lambda 60", "$.mean_n", 18.50);
  check_example ("processor.highwater", "--lambda 10", "$.p_loss", 0.1025);
}

static void
test_excel (void)
{
  g_autofree char *note = NULL;
  g_autofree char *starts = run_script (
      "printf '[Pin 1]\\ntitle=Café' >pin.highwater && "
      "highwater-cli export pin.highwater --plot states -o a.csv && head -c 4 a.csv && "
      "highwater-cli export pin.highwater --plot states --excel -o a.csv && head -c 4 a.csv && "
      "highwater-cli export --plot states --excel -o a.csv && head -c 4 a.csv",
      0, &note);

  g_assert_cmpstr (starts, ==, "n,p_\uFEFFnn,p_");
  assert_contains (note, "add --excel");
}

/* The thresholds stay at the top level, as scripts expect. */
static void
test_alternatives (void)
{
  g_autoptr (JsonNode) root = run_for_json (
      "highwater-cli optimize --lambda 50 --mu-n 48 --mu-h 96 --cost-n 4 --cost-h 8 --cost-up 240 "
      "--cost-down 0 --cost-holding 0 --promise 95%:0.2 --format json");
  g_autoptr (JsonNode) expected = json_from_string (
      "{ 'model': { 'upper': [11], 'lower': [1] }, 'search': { 'recommended': 'high', 'margin': { "
      "'limit': 'promise' } }, "
      "'alternatives': [ { 'fixed': 'high', 'cost_total': 8.0, 'allowed': true } ] }",
      NULL);

  assert_json_holds (root, expected);
  assert_exact (number_at (root, "$.alternatives[0].achieved"), 1 - exp (-46 * 0.2));
}

static void
test_worksheet (void)
{
  g_autofree char *sheet =
      run_script ("highwater-cli worksheet 12 -o w.pdf && pdftotext w.pdf -", 0, NULL);
  g_autofree char *key =
      run_script ("highwater-cli worksheet 12 --key -o k.pdf && pdftotext k.pdf -", 0, NULL);
  g_autofree char *own =
      run_script ("{ printf '[Lesson]\\ntitle=<b>&\\n[Step 1]\\nanswer=a\\nquestion='; seq -s "
                  "'\\n' 300; } >o.lesson &&"
                  " highwater-cli worksheet o.lesson -o o.pdf && pdftotext o.pdf -",
                  0, NULL);

  assert_contains (sheet, "Challenge");
  assert_contains (sheet, "Sojourn time");
  g_assert_null (strstr (sheet, "The best policy is"));
  assert_contains (key, "The best policy is");
  assert_contains (key, "Trade-off");
  assert_contains (own, "<b>&");
  assert_contains (own, "\n300\n");
  g_free (run_script ("highwater-cli worksheet 99 -o w.pdf", 2, NULL));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cli/refusals", test_refusals);
  g_test_add_func ("/cli/failures", test_failures);
  g_test_add_func ("/cli/sweep", test_sweep);
  g_test_add_func ("/cli/simulate", test_simulate);
  g_test_add_func ("/cli/tables", test_tables);
  g_test_add_func ("/cli/image-size", test_image_size);
  g_test_add_func ("/cli/untitled-pin", test_untitled_pin);
  g_test_add_func ("/cli/help", test_help);
  g_test_add_func ("/cli/says", test_says);
  g_test_add_func ("/cli/rates-stay", test_rates_stay);
  g_test_add_func ("/cli/excel", test_excel);
  g_test_add_func ("/cli/alternatives", test_alternatives);
  g_test_add_func ("/cli/worksheet", test_worksheet);
  return g_test_run ();
}
