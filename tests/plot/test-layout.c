/* At every preset, in English and in German, no two texts overlap and none leaves the picture. */

#include "config.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-traffic-edit.h"
#include "report/hw-export.h"
#include "study/hw-paper.h"
#include "support.h"

/* The ink of one line. */
typedef struct
{
  double left, top, right, bottom;
  char text[64];
} Ink;

static gboolean
note_ink (cairo_t *cr, PangoLayout *layout, double x_align, gpointer inks)
{
  PangoRectangle box;
  double x, y;

  pango_layout_get_extents (layout, &box, NULL);
  cairo_get_current_point (cr, &x, &y);

  double xs[] = { x + pango_units_to_double (box.x),
                  x + pango_units_to_double (box.x + box.width) };
  double ys[] = { y + pango_units_to_double (box.y),
                  y + pango_units_to_double (box.y + box.height) };

  cairo_user_to_device (cr, &xs[0], &ys[0]);
  cairo_user_to_device (cr, &xs[1], &ys[1]);

  Ink ink = { fmin (xs[0], xs[1]), fmin (ys[0], ys[1]), fmax (xs[0], xs[1]), fmax (ys[0], ys[1]) };

  g_strlcpy (ink.text, pango_layout_get_text (layout), sizeof ink.text);
  g_array_append_val (inks, ink);
  return TRUE;
}

static GArray *
draw (const HwExport *export, HwFrame *frames)
{
  GArray *inks = g_array_new (FALSE, FALSE, sizeof (Ink));
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, 1, 1);
  cairo_t *cr = cairo_create (surface);

  hw_sheet_draw (cr, &export->sheet, note_ink, inks, frames);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
  return inks;
}

/* Returns the share of the picture that its frames take, with any colour bar. */
static double
check_layout (const HwPlotSource *source, HwPreset preset, HwCache *cache)
{
  HwExportOptions options = hw_export_defaults ();

  options.size.preset = preset;

  g_autoptr (GError) error = NULL;
  g_autoptr (HwExport) export = hw_export_new (source, &options, cache, NULL, &error);

  g_assert_no_error (error);

  HwFrame frames[HW_MAX_PANELS];
  g_autoptr (GArray) inks = draw (export, frames);
  const HwSize size = export->sheet.size;
  const Ink *all = &g_array_index (inks, Ink, 0);
  double area = 0;

  g_assert_cmpuint (inks->len, >=, 4);
  for (const Ink *a = all; a < all + inks->len; a++)
    {
      if (a->left < 0 || a->top < 0 || a->right > size.width || a->bottom > size.height)
        g_test_fail_printf ("%s: “%s” leaves the picture of %s", hw_preset_names[preset], a->text,
                            export->caption);
      for (const Ink *b = all; b < a; b++)
        if (a->left < b->right && b->left < a->right && a->top < b->bottom && b->top < a->bottom)
          g_test_fail_printf ("%s: “%s” overlaps “%s” in %s", hw_preset_names[preset], a->text,
                              b->text, export->caption);
    }

  for (int i = 0; i < source->n_specs; i++)
    {
      const HwBox box = hw_frame_box (&frames[i]);
      const gboolean has_bar = ((const HwFigure *) export->figures->pdata[i])->heat != NULL;

      area += box.height * (has_bar ? size.width - box.x : box.width);
    }
  return area / (size.width * size.height);
}

static void
check_presets (const HwPlotSource *source, HwCache *cache)
{
  for (HwPreset preset = HW_PRESET_NONE; preset <= HW_PRESET_TWO_COLUMNS; preset++)
    check_layout (source, preset, cache);
}

static void
check_scenario (const HwScenario *scenario)
{
  g_autoptr (HwCache) cache = hw_cache_new ();
  g_autoptr (HwPlotSource) both = hw_plot_source_new (scenario, scenario->plots, 2);
  g_autoptr (HwRun) run = hw_run_new (&scenario->model, NULL, 1);
  g_autoptr (HwSolution) exact = hw_solve_averages (&scenario->model);

  const HwSearch search = hw_scenario_search (scenario, FALSE);
  const gboolean has_thresholds = hw_search_controlled (&search, &(HwModel){ 0 }, NULL);

  check_presets (both, cache);
  for (HwPlotKind kind = 0; kind < HW_N_PLOT_KINDS; kind++)
    {
      HwPlotSpec spec = scenario->plots[HW_SLOT_SECOND];

      spec.kind = kind;
      if (hw_plot_info (kind)->page != HW_PLOT_PAGE_EXPLORE)
        spec = hw_plot_spec (kind);

      g_autoptr (HwPlotSource) source = hw_plot_source_new (scenario, &spec, 1);

      give_log (source->scenario);
      if (kind == HW_PLOT_IN_TIME)
        source->scenario->promise =
            (HwPromise){ 0.8, 2 / scenario->model.workload.lambda, HW_ON_WAIT };
      if (hw_plot_info (kind)->level < 2 && hw_plot_exists (&spec, &scenario->model)
          && (hw_plot_info (kind)->page != HW_PLOT_PAGE_OPTIMIZE || has_thresholds))
        check_presets (source, cache);
    }

  hw_run_advance (run, 300 / scenario->model.workload.lambda);

  g_autofree HwObservation *observation = hw_run_observe (run, exact, 0);

  for (HwScene scene = 0; scene < HW_N_SCENES; scene++)
    {
      g_autoptr (HwPlotSource) source =
          hw_plot_source_new_scene (scenario, observation, scene, &(HwPlotSpec){ 0 });

      check_presets (source, cache);
    }
}

static void
test_texts (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (18);
  g_autoptr (HwScenario) plain = hw_scenario_new (), fixture = load_fixture (),
                         paper = hw_paper_figure (8);

  check_scenario (plain);
  check_scenario (fixture);
  check_scenario (paper);
  for (int round = 0; round < (g_test_thorough () ? 200 : scaled_rounds (12)); round++)
    {
      g_autoptr (HwScenario) scenario = random_scenario (random, HW_MAX_LEVELS);

      scenario->max_upper = 12;
      scenario->traffic =
          hw_traffic_pattern ((HwPattern) (round % (HW_PATTERN_DAY + 1)), &scenario->model);
      scenario->plots[HW_SLOT_SECOND].view = (HwView) (round % 3);
      scenario->plots[HW_SLOT_SECOND].log = round % 4 == 0;
      scenario->plots[HW_SLOT_SECOND].mm1 = round % 2 == 0;
      check_scenario (scenario);
    }
}

/* At 85 × 60 mm with 8 pt type, even with a heading and a caption. */
static void
test_room (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  g_autoptr (HwCache) cache = hw_cache_new ();

  give_log (scenario);
  for (HwPlotKind kind = 0; kind < HW_N_PLOT_KINDS; kind++)
    if (hw_plot_info (kind)->level < 2 && kind != HW_PLOT_LOSSES && kind != HW_PLOT_CHAIN)
      {
        scenario->promise = kind == HW_PLOT_IN_TIME ? (HwPromise){ 0.8, 10 } : (HwPromise){ 0 };
        const HwPlotSpec spec = hw_plot_spec (kind);
        g_autoptr (HwPlotSource) source = hw_plot_source_new (scenario, &spec, 1);
        const double share = check_layout (source, HW_PRESET_COLUMN, cache);

        g_test_message ("%s: %.3f", hw_plot_names[kind], share);
        g_assert_cmpfloat (share, >, 0.5);
      }
}

static int
count_texts (const GArray *inks, const char *text)
{
  int count = 0;

  for (guint i = 0; i < inks->len; i++)
    count += g_str_equal (g_array_index (inks, Ink, i).text, text);
  return count;
}

/* Their tick labels differ in width. */
static void
test_panels (void)
{
  g_autoptr (HwScenario) scenario = hw_paper_figure (12);
  g_autoptr (HwCache) cache = hw_cache_new ();
  HwPlotSpec specs[] = { hw_plot_spec (HW_PLOT_SOJOURN), hw_plot_spec (HW_PLOT_SOJOURN),
                         hw_plot_spec (HW_PLOT_WAITING), hw_plot_spec (HW_PLOT_SOJOURN) };
  HwExportOptions options = hw_export_defaults ();

  specs[1].view = HW_VIEW_CDF;
  specs[2].view = specs[3].view = HW_VIEW_TAIL;
  specs[2].log = TRUE;
  options.size.preset = HW_PRESET_TWO_COLUMNS;

  g_autoptr (HwPlotSource) source = hw_plot_source_new (scenario, specs, 4);

  source->is_lettered = TRUE;
  check_layout (source, HW_PRESET_TWO_COLUMNS, cache);

  g_autoptr (HwExport) export = hw_export_new (source, &options, cache, NULL, NULL);
  HwFrame frames[HW_MAX_PANELS];
  g_autoptr (GArray) inks = draw (export, frames);

  for (int i = 0; i < 2; i++)
    {
      g_assert_cmpfloat (frames[i].x.start, ==, frames[i + 2].x.start);
      g_assert_cmpfloat (frames[i].x.end, ==, frames[i + 2].x.end);
      g_assert_cmpfloat (frames[2 * i].y.start, ==, frames[2 * i + 1].y.start);
      g_assert_cmpfloat (frames[2 * i].y.end, ==, frames[2 * i + 1].y.end);
    }
  g_assert_cmpint (count_texts (inks, "l = 10"), ==, 1);
  assert_contains (((HwFigure *) export->figures->pdata[3])->heading, "(d)");
}

static void
test_powers (void)
{
  for (int lowest = -9; lowest < 0; lowest++)
    {
      const HwTicks ticks = hw_scale_ticks (&(HwScale){ pow (10, lowest), 1, .log = TRUE }, 10);
      int n_powers = 0;

      for (int i = 0; i < ticks.count; i++)
        {
          g_autofree char *label = hw_ticks_label (&ticks, i);

          n_powers += strstr (label, "<sup>") != NULL;
        }
      g_assert_cmpint (n_powers, ==, lowest < -3 ? ticks.count : 0);
    }
}

static void
test_german (void)
{
  g_autofree char *catalogue = source_path ("po/de.po");
  g_autofree char *script = g_strdup_printf (
      "mkdir -p de/LC_MESSAGES && msgfmt -o de/LC_MESSAGES/highwater.mo '%s'", catalogue);

  g_free (run_script (script, 0, NULL));
  make_german_locale ();
  g_setenv ("LANGUAGE", "de", TRUE);
  g_assert_nonnull (setlocale (LC_ALL, GERMAN));
  bindtextdomain (GETTEXT_PACKAGE, g_get_user_cache_dir ());
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
  g_assert_cmpstr (hw_level_name (NULL, 0), ==, "Normalrate");
  test_texts ();
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/layout/room", test_room);
  g_test_add_func ("/layout/panels", test_panels);
  g_test_add_func ("/layout/powers", test_powers);
  g_test_add_func ("/layout/english", test_texts);
  g_test_add_func ("/layout/german", test_german);
  return g_test_run ();
}
