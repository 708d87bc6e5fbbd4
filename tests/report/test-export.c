/* Figures and tables as files. */
#include "base/hw-latex.h"
#include "report/hw-export.h"
#include "scenario/hw-describe.h"
#include "support.h"
#include <math.h>

static GBytes *
export_plot (const HwScenario *scenario, HwPlotKind kind, HwFormat format)
{
  const HwPlotSpec spec = hw_plot_spec (kind);
  g_autoptr (HwPlotSource) source = hw_plot_source_new (scenario, &spec, 1);
  g_autoptr (HwCache) cache = hw_cache_new ();
  g_autoptr (GError) error = NULL;
  HwExportOptions options = hw_export_defaults ();

  options.format = format;

  GBytes *bytes = hw_export (source, &options, cache, NULL, &error);

  g_assert_no_error (error);
  return bytes;
}

static void
test_every_plot (void)
{
  static const char *const starts[] = { "\x89PNG", "<?xml", "%PDF" };
  g_autoptr (HwScenario) scenario = load_fixture ();

  give_log (scenario);
  scenario->promise = (HwPromise){ 0.8, 10 };
  for (HwPlotKind kind = 0; kind < HW_N_PLOT_KINDS; kind++)
    for (HwFormat format = 0;
         format < HW_FORMAT_CSV && hw_plot_info (kind)->level < scenario->model.pool.n_levels;
         format++)
      {
        g_autoptr (GBytes) bytes = export_plot (scenario, kind, format);

        g_assert_cmpmem (g_bytes_get_data (bytes, NULL), 4, starts[format], 4);
        g_assert_cmpuint (g_bytes_get_size (bytes), >, 3000);
      }

  g_autoptr (GBytes) csv = export_plot (scenario, HW_PLOT_STATES, HW_FORMAT_CSV);
  g_autoptr (HwTable) table = hw_table_new ("<b>&", NULL);
  g_autofree char *latex = hw_table_to_latex (table, "5%", 'r');

  g_assert_true (g_str_has_prefix (g_bytes_get_data (csv, NULL),
                                   "n,p_normal,p_high,p_3,p_total,'=Old\n0,0.0"));
  assert_contains (latex, "\\textless{}b\\textgreater{}\\&");
  assert_contains (latex, "5\\%");
}

/* Any warning from Pango is fatal here. */
static void
test_cut_scripts (void)
{
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, 1, 1);
  cairo_t *cr = cairo_create (surface);
  HwCanvas canvas;

  hw_canvas_init (&canvas, cr, &(HwStyle){ "Sans", 12 });
  for (int width = 20; width < 150; width++)
    g_assert_cmpfloat (
        hw_canvas_lay_out (&canvas, "5.5×10<sup>−100</sup> μ<sub>normal</sub> and more", width, 1)
            .width,
        <=, width);
  hw_canvas_clear (&canvas);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

/* Every plot of random models, at sizes from a stamp to a slide, draws without a warning. */
static void
test_random_pictures (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (12);
  g_autoptr (HwCache) cache = hw_cache_new ();

  for (int round = 0; round < scaled_rounds (400); round++)
    {
      g_autoptr (HwScenario) scenario = hw_scenario_new ();
      const HwModel model = random_model (random, HW_MAX_LEVELS, 40);
      HwPlotSpec spec = hw_plot_spec ((HwPlotKind) (round % HW_N_PLOT_KINDS));
      HwExportOptions options = hw_export_defaults ();
      g_autoptr (GError) error = NULL;

      if (!hw_plot_exists (&spec, &model))
        continue;

      hw_scenario_set_model (scenario, &model);
      give_log (scenario);
      scenario->max_upper = 10;
      spec.log = g_rand_boolean (random);
      scenario->promise = (HwPromise){ 0.8, 5 / model.workload.lambda, (HwPromiseOn) (round % 2) };
      spec.mm1 = g_rand_boolean (random);
      spec.measure = (HwMeasure) g_rand_int_range (random, 0, HW_MEASURE_STAY_SD);
      options.size.width.value = g_rand_int_range (random, 100, 700);
      options.size.height.value = g_rand_int_range (random, 100, 400);
      options.n_points = 64;

      g_autoptr (HwPlotSource) source = hw_plot_source_new (scenario, &spec, 1);
      g_autoptr (GBytes) bytes = hw_export (source, &options, cache, NULL, &error);

      g_assert_no_error (error);
      g_assert_cmpuint (g_bytes_get_size (bytes), >, 500);
    }
}

static gboolean
cost_changes_picture (HwPlotKind kind)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  g_autoptr (GBytes) before = export_plot (scenario, kind, HW_FORMAT_PNG);

  /* Only their sum counts, so nothing but a caption can tell. */
  scenario->costs.up -= 10;
  scenario->costs.down += 10;

  g_autoptr (GBytes) after = export_plot (scenario, kind, HW_FORMAT_PNG);

  return !g_bytes_equal (before, after);
}

static void
test_caption (void)
{
  g_autoptr (HwScenario) scenario = load_fixture ();
  g_autofree char *costs = hw_describe_costs (scenario);

  g_assert_cmpstr (
      costs, ==,
      "Running costs 2, 21 and 35  ·  Switching up 61  ·  Switching down 22  ·  Holding a "
      "customer 0.25  ·  "
      "Losing a customer 81  ·  90% of those admitted leave within 12 min");
  g_assert_true (cost_changes_picture (HW_PLOT_MAP));
  g_assert_false (cost_changes_picture (HW_PLOT_STATES));
}

/* From the model to the file: M/M/1 at a load of 1/2 has bars that halve from left to right. */
static void
test_bars_in_file (void)
{
  g_autofree char *path = scratch_path ("bars.png");
  g_autoptr (GArray) heights = g_array_new (FALSE, FALSE, sizeof (int));

  g_free (run_script (
      "highwater-cli export --plot states --rho-n 0.5 --rho-h 0.5 -u 9 -l 10 -o bars.png", 0,
      NULL));

  cairo_surface_t *image = cairo_image_surface_create_from_png (path);
  const guint32 ink = hw_style_colour (&(HwStyle){ 0 }, HW_INK_CATEGORY);

  /* The legend's swatch stands to the left of the frame. */
  for (int x = 60, tallest = 0; x < cairo_image_surface_get_width (image); x++)
    {
      int height = 0;

      for (int y = 0; y < cairo_image_surface_get_height (image); y++)
        height += pixel_at (image, x, y) == ink;
      if (height == 0 && tallest > 0)
        g_array_append_val (heights, tallest);
      tallest = height > 0 ? MAX (tallest, height) : 0;
    }
  cairo_surface_destroy (image);

  /* The mean's line parts the second bar. */
  g_assert_cmpuint (heights->len, >=, 6);
  g_assert_cmpint (g_array_index (heights, int, 0), >, 250);
  for (guint i = 1, halvings = 0; i < 6; i++)
    {
      halvings += g_array_index (heights, int, i) != g_array_index (heights, int, i - 1);
      g_assert_cmpuint (halvings, >=, i - 1);
      assert_close (g_array_index (heights, int, i), g_array_index (heights, int, 0) >> halvings,
                    1.5, 0);
    }
}

static void
test_sweep_holds (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  g_autoptr (HwCache) cache = hw_cache_new ();
  HwPlotSpec spec = hw_plot_spec (HW_PLOT_SWEEP);

  spec.measure = HW_MEASURE_SOJOURN_MEAN;
  spec.vary = "lambda";
  hw_model_set_rate (&scenario->model, 0, 1.5);
  hw_model_set_rate (&scenario->model, 1, 2);

  g_autoptr (HwFigure) figure = hw_plot (&(HwPlotter){ scenario, cache }, &spec, NULL);
  const HwSeries *line = figure->series->pdata[0];
  double last = 0;
  int count = 0;

  assert_contains (figure->x.title, "(service rates held)");
  for (guint i = 0; i < line->samples->len; i++)
    if (!isnan (hw_series_sample (line, i)->y))
      {
        g_assert_cmpfloat (hw_series_sample (line, i)->y, >, last);
        last = hw_series_sample (line, i)->y;
        count++;
      }
  g_assert_cmpint (count, >, 90);
}

/* With u = l = 1 there are the states 0 and 1 at the normal level, and 1, 2, … at the high one. */
static void
test_chain (void)
{
  g_autofree char *csv = run_script ("highwater-cli export --plot chain --mu-n 2 --mu-h 3 -u 1 -l "
                                     "1 --capacity 2 --format csv -o -",
                                     0, NULL);

  g_assert_cmpstr (csv, ==,
                   "n,level,requested,to_n,to_level,to_requested,rate\n"
                   "0,normal,normal,1,normal,normal,1\n"
                   "1,normal,normal,0,normal,normal,2\n"
                   "1,normal,normal,2,high,high,1\n"
                   "1,high,high,0,normal,normal,3\n"
                   "1,high,high,2,high,high,1\n"
                   "2,high,high,1,high,high,3\n");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/export/every-plot", test_every_plot);
  g_test_add_func ("/export/cut-scripts", test_cut_scripts);
  g_test_add_func ("/export/random-pictures", test_random_pictures);
  g_test_add_func ("/export/caption", test_caption);
  g_test_add_func ("/export/bars-in-file", test_bars_in_file);
  g_test_add_func ("/export/sweep-holds", test_sweep_holds);
  g_test_add_func ("/export/chain", test_chain);
  return g_test_run ();
}
