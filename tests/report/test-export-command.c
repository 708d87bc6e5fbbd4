/* The command line for a figure makes that figure, byte for byte. */

#include "report/hw-export-command.h"
#include "report/hw-export.h"
#include "support.h"

static void
assert_reproduces (const HwPlotSource *source, const HwExportOptions *options)
{
  g_autoptr (HwCache) cache = hw_cache_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) expected = hw_export (source, options, cache, NULL, &error);
  g_autofree char *command = hw_export_command (source, options), *message = NULL, *made = NULL;
  g_autofree char *name = g_strconcat ("figure.", hw_format_names[options->format], NULL),
                  *path = scratch_path (name);
  gsize size;

  g_test_message ("%s", command);
  g_assert_no_error (error);
  g_free (run_script (command, 0, &message));
  g_assert_true (g_file_get_contents (path, &made, &size, NULL));

  g_autoptr (GBytes) actual = g_bytes_new (made, size);

  g_assert_true (g_bytes_equal (actual, expected));
}

static void
test_short (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  const HwExportOptions options = hw_export_defaults ();
  HwPlotSpec spec = hw_plot_spec (HW_PLOT_SOJOURN);

  scenario->model.policy.upper[0] = 20;
  spec.view = HW_VIEW_TAIL;

  g_autoptr (HwPlotSource) source = hw_plot_source_new (scenario, &spec, 1);
  g_autofree char *command = hw_export_command (source, &options);

  g_assert_cmpstr (
      command, ==,
      "highwater-cli export --upper 20 --lower 5 --plot sojourn --view tail -o figure.png");
}

static void
test_looks (void)
{
  static const char *const settings[][2] = {
    { "preset", "two-columns" },
    { "height", "7cm" },
    { "font-size", "9" },
    { "dpi", "100" },
    { "dark", "" },
    { "no-caption", "" },
    { "points", "100" },
  };
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  HwExportOptions options = hw_export_defaults ();
  HwPlotSpec specs[] = { hw_plot_spec (HW_PLOT_SWEEP), hw_plot_spec (HW_PLOT_WAITING) };

  specs[0].vary = "upper=4:9:1";
  specs[0].family = "lower=1,3";
  specs[0].more[specs[0].n_more++] = HW_MEASURE_MEAN_N;
  specs[0].x_label = "-it's $u_1$ `id` \"$(id)\"";
  specs[0].colors = "black,#c0392b";
  specs[0].no_current = specs[1].point_markers = specs[1].log_x = TRUE;
  specs[1].x_range = hw_span (0.5, 20);
  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++)
    g_assert_true (hw_export_options_set (&options, settings[i][0], settings[i][1], 0, NULL));
  for (int count = 1; count <= 2; count++)
    {
      g_autoptr (HwPlotSource) source = hw_plot_source_new (scenario, specs, count);

      source->is_lettered = count > 1;
      source->heading = g_strdup ("A & B; $x$");
      g_ptr_array_add (source->legend, NULL);
      g_ptr_array_add (source->legend, g_strdup ("$l=3$ | late"));
      assert_reproduces (source, &options);
    }
}

/* Every other one has pins, and so a here-document. The ids in an SVG depend on what Cairo drew
 * before. */
static void
test_random (void)
{
  static const HwFormat formats[] = { HW_FORMAT_PNG, HW_FORMAT_PNG, HW_FORMAT_CSV };
  static const HwPlotKind kinds[] = { HW_PLOT_STATES, HW_PLOT_SOJOURN, HW_PLOT_CHAIN,
                                      HW_PLOT_LEVELS };
  g_autoptr (GRand) random = g_rand_new_with_seed (33);

  for (int round = 0; round < scaled_rounds (24); round++)
    {
      g_autoptr (HwScenario) scenario = random_scenario (random, 3);
      const HwPlotSpec spec = hw_plot_spec (kinds[round / 2 % G_N_ELEMENTS (kinds)]);
      HwExportOptions options = hw_export_defaults ();

      while (round % 2 == 0 && scenario->n_pins > 0)
        hw_scenario_remove_pin (scenario, 0);
      options.format = formats[round % G_N_ELEMENTS (formats)];

      g_autoptr (HwPlotSource) source = hw_plot_source_new (scenario, &spec, 1);

      assert_reproduces (source, &options);
    }
}

static void
test_log (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  const HwExportOptions options = hw_export_defaults ();
  const HwPlotSpec spec = hw_plot_spec (HW_PLOT_REPLAY);

  give_log (scenario);

  g_autoptr (HwPlotSource) source = hw_plot_source_new (scenario, &spec, 1);

  assert_reproduces (source, &options);
}

/* What varies has no value in the caption, and pins can be left out. */
static void
test_sweep_caption (void)
{
  g_free (write_scratch ("pinned.highwater",
                         "[Scenario]\nformat=3\n[Pin 1]\ntitle=Earlier\nupper=20\n"));

  g_autofree char
      *text = run_script ("highwater-cli export pinned.highwater --plot sweep --vary upper --vary "
                          "rho-n=0.8,1 --no-pins -o s.pdf && pdftotext s.pdf -",
                          0, NULL),
      *pinned = run_script (
          "highwater-cli export pinned.highwater --plot sweep -o s.pdf && pdftotext s.pdf -", 0,
          NULL);

  assert_contains (text, "l = 5");
  g_assert_true (strstr (text, "u = 10") == NULL && strstr (text, "1.2") == NULL
                 && strstr (text, "Earlier") == NULL);
  assert_contains (pinned, "Earlier");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/export-command/short", test_short);
  g_test_add_func ("/export-command/looks", test_looks);
  g_test_add_func ("/export-command/random", test_random);
  g_test_add_func ("/export-command/log", test_log);
  g_test_add_func ("/export-command/sweep-caption", test_sweep_caption);
  return g_test_run ();
}
