/* Axes serve the current setting first, and go where the user sends them. */

#include <math.h>

#include "draw/hw-scale.h"
#include "lesson/hw-lesson.h"
#include "plot/hw-plot.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-paper.h"
#include "support.h"

#define FAIR_PART 0.25

static HwFigure *
plot (const HwScenario *scenario, const HwPlotSpec *spec)
{
  g_autoptr (HwCache) cache = hw_cache_new ();
  HwFigure *figure = hw_plot (&(HwPlotter){ scenario, cache, HW_CURVE_POINTS }, spec, NULL);

  note_model (&scenario->model);
  g_assert_null (figure->notice);
  return figure;
}

static double
part_of (const HwScale *scale, double value)
{
  value = CLAMP (value, scale->from, scale->to);
  return scale->log ? log (value / scale->from) / log (scale->to / scale->from)
                    : (value - scale->from) / (scale->to - scale->from);
}

/* The part of each axis that the drawn mass of the current setting covers: across, from its 0.1% to
 * its 99.9%; and up to its highest point. Bars reach half a unit to either side. */
static void
check_fair (const HwScenario *scenario, const HwPlotSpec *spec)
{
  g_autoptr (HwFigure) figure = plot (scenario, spec);
  g_autoptr (HwCache) cache = hw_cache_new ();
  const HwFrame frame = hw_frame_for (figure);
  double from, to, low = 1, high = 0;

  if (spec->kind == HW_PLOT_STATES)
    {
      const HwSolution *solution = hw_cache_solution (cache, &scenario->model, NULL, NULL);

      from = hw_solution_number_quantile (solution, spec->log ? 1e-6 : 0.001) - 0.5;
      to = hw_solution_number_quantile (solution, spec->log ? 1 - 1e-6 : 0.999) + 0.5;
    }
  else
    {
      const HwDistribution *time =
          hw_cache_distribution (cache, &scenario->model, spec, NULL, NULL);
      const double rest = 1 - time->atom;

      from = hw_distribution_quantile (time, time->atom + 0.001 * rest);
      to = hw_distribution_quantile (
          time, 1 - (spec->log && spec->view != HW_VIEW_CDF ? 1e-6 : 0.001) * rest);
    }

  for (guint s = 0; s < figure->series->len; s++)
    {
      const HwSeries *series = figure->series->pdata[s];

      for (guint i = 0; !series->companion && i < series->samples->len; i++)
        {
          const HwSample *sample = hw_series_sample (series, i);

          if (hw_scale_contains (&frame.x, sample->x) && !isnan (sample->y))
            {
              high = fmax (high, part_of (&frame.y, sample->y));
              low = fmin (low, series->shape == HW_SHAPE_BARS ? 0 : part_of (&frame.y, sample->y));
            }
        }
    }

  /* Clamped, so that what is short of a fair part shows in the message with its model. */
  assert_close (fmin (part_of (&frame.x, to) - part_of (&frame.x, from), FAIR_PART), FAIR_PART, 0,
                0);
  assert_close (fmin (high - low, FAIR_PART), FAIR_PART, 0, 0);
  g_assert_true (figure->y.ceiling == 0 || frame.y.to <= 1);
}

static void
check_both_plots (const HwScenario *scenario)
{
  for (HwSlot slot = HW_SLOT_FIRST; slot <= HW_SLOT_SECOND; slot++)
    if (scenario->plots[slot].kind == HW_PLOT_STATES
        || hw_plot_info (scenario->plots[slot].kind)->timing != HW_TIMING_NONE)
      check_fair (scenario, &scenario->plots[slot]);
}

static void
test_random (void)
{
  static const HwPlotKind kinds[] = { HW_PLOT_STATES, HW_PLOT_SOJOURN, HW_PLOT_WAITING,
                                      HW_PLOT_STAY_NORMAL, HW_PLOT_STAY_HIGH };
  g_autoptr (GRand) random = g_rand_new_with_seed (16);

  for (int round = 0; round < scaled_rounds (400); round++)
    {
      g_autoptr (HwScenario) scenario = random_scenario (random, 4);
      HwPlotSpec spec = hw_plot_spec (kinds[round % G_N_ELEMENTS (kinds)]);

      spec.view = (HwView) g_rand_int_range (random, 0, 3);
      spec.log = spec.view != HW_VIEW_CDF && g_rand_int_range (random, 0, 4) == 0;
      spec.mm1 = g_rand_boolean (random);
      spec.side_by_side = g_rand_boolean (random);
      if (hw_plot_exists (&spec, &scenario->model))
        check_fair (scenario, &spec);
    }
}

/* An answer is about the difference, so the setting before it must not run off the top. */
static void
check_before_in_view (const HwScenario *scenario, HwSlot first, const char *step)
{
  for (HwSlot slot = first; slot <= first + 1; slot++)
    {
      g_autoptr (HwFigure) figure = plot (scenario, &scenario->plots[slot]);
      const HwFrame frame = hw_frame_for (figure);

      for (guint s = 0; s < figure->series->len; s++)
        {
          const HwSeries *series = figure->series->pdata[s];
          double top = 0;

          for (guint i = 0; series->companion && i < series->samples->len; i++)
            if (hw_scale_contains (&frame.x, hw_series_sample (series, i)->x))
              top = fmax (top, hw_series_sample (series, i)->y);
          if (top > frame.y.to)
            {
              g_test_message ("%s, %s: %g is above %g", step, figure->title, top, frame.y.to);
              g_test_fail ();
            }
        }
    }
}

static void
test_lessons (void)
{
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();

  g_assert_cmpuint (lessons->len, >, 0);
  for (guint i = 0; i < lessons->len; i++)
    {
      const GPtrArray *steps = ((const HwLesson *) lessons->pdata[i])->steps;

      for (guint k = 0; k < steps->len; k++)
        {
          const HwStep *step = steps->pdata[k];
          g_autoptr (HwWorkedStep) worked = hw_step_work (step, NULL, NULL);
          g_autofree char *name = g_strdup_printf ("Lesson %u, step %u", i + 1, k + 1);

          check_both_plots (step->before);
          check_both_plots (worked->after);
          check_before_in_view (worked->after, hw_slot_of_page (step->page_after), name);
        }
    }
}

/* Here the pins are what the figure is about, so they are in view too. */
static void
test_paper (void)
{
  for (int number = HW_PAPER_FIRST_FIGURE; number <= HW_PAPER_LAST_FIGURE; number++)
    {
      g_autoptr (HwScenario) scenario = hw_paper_figure (number);
      g_autoptr (HwFigure) figure = plot (scenario, &scenario->plots[HW_SLOT_FIRST]);
      const HwFrame frame = hw_frame_for (figure);
      int n_pins = 0;

      check_both_plots (scenario);
      for (guint s = 0; s < figure->series->len; s++)
        {
          const HwSeries *series = figure->series->pdata[s];

          if (series->ink < HW_INK_COMPANION)
            continue;
          n_pins++;
          g_assert_cmpfloat (series->extent.to, <, frame.x.to);
          for (guint i = 0; i < series->samples->len; i++)
            g_assert_cmpfloat (hw_series_sample (series, i)->y, <, frame.y.to);
        }
      g_assert_cmpint (n_pins, ==, scenario->n_pins);
    }

  g_autoptr (HwScenario) scenario = hw_paper_figure (12);
  g_autoptr (HwFigure) figure = plot (scenario, &scenario->plots[HW_SLOT_FIRST]);

  g_assert_cmpstr (((HwSeries *) figure->series->pdata[1])->label, ==, "<i>l</i> = 10");
  scenario->model.policy.upper[0]++;
  g_assert_null (hw_paper_name_current (scenario));
}

/* On screen the frame has a memory, which must not keep much room that is not needed. */
static void
test_drag (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  HwFrame frame = { 0 };

  for (int step = 0; step <= 80; step++)
    {
      scenario->model =
          hw_model_simple (0.02 + ABS (step - 40) / 30.0, 0.6, step < 70 ? 10 : 2000, 5);

      g_autoptr (HwFigure) figure = plot (scenario, &scenario->plots[HW_SLOT_FIRST]);

      if (step == 0)
        frame = hw_frame_for (figure);
      hw_frame_follow (&frame, figure, (HwSpan){ 0 }, (HwSpan){ 0 });
      g_assert_cmpfloat (frame.y.to, <=, 1);
      g_assert_cmpfloat (part_of (&frame.y, figure->y.to), >=, 0.6);
    }

  scenario->model = hw_model_simple (0.01, 0.01, 2000, 1000);

  g_autoptr (HwFigure) figure = plot (scenario, &scenario->plots[HW_SLOT_FIRST]);

  g_assert_cmpfloat (figure->x.to, <, 6);
  g_assert_cmpuint (figure->markers->len, ==, 3);
}

static void
test_zoom (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  HwPlotSpec spec = hw_plot_spec (HW_PLOT_SOJOURN);

  /* M/M/1: the sojourn is exponential, at the rate 1. */
  scenario->model = hw_model_simple (0.5, 0.5, 10, 5);
  spec.x_range = hw_span (2, 2.001);

  g_autoptr (HwFigure) close = plot (scenario, &spec);
  const HwSeries *line = close->series->pdata[1];

  g_assert_cmpuint (line->samples->len, ==, HW_CURVE_POINTS);
  assert_exact (hw_series_sample (line, 0)->y, exp (-2));
  assert_exact (hw_series_sample (line, HW_CURVE_POINTS - 1)->y, exp (-2.001));

  spec = (HwPlotSpec){ HW_PLOT_SOJOURN, HW_VIEW_TAIL, .log = TRUE, .y_range = { 1e-12, 0, TRUE } };

  g_autoptr (HwFigure) deep = plot (scenario, &spec);
  double lowest = 1;

  line = deep->series->pdata[1];
  for (guint i = 0; i < line->samples->len && hw_series_sample (line, i)->x < 28; i++)
    {
      lowest = hw_series_sample (line, i)->y;
      assert_close (lowest, exp (-hw_series_sample (line, i)->x), 0, 1e-3);
    }
  g_assert_cmpfloat (lowest, <, 1e-12);
  g_assert_cmpfloat (deep->x.to, >, 27.6);
}

static const HwSample *
spot_of (const HwFigure *figure, HwShape shape)
{
  guint i = 0;

  while (((const HwSeries *) figure->series->pdata[i])->shape != shape)
    i++;
  return hw_series_sample (figure->series->pdata[i], 0);
}

static void
test_map_and_sweep (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (17);

  for (int round = 0; round < scaled_rounds (100); round++)
    {
      g_autoptr (HwScenario) scenario = hw_scenario_new ();

      scenario->model = random_model (random, 2, 90);
      scenario->costs.holding = exp (g_rand_double_range (random, -5, 1));

      g_autoptr (HwFigure) map = plot (scenario, &scenario->plots[HW_SLOT_MAP]);
      g_autoptr (HwFigure) sweep = plot (scenario, &scenario->plots[HW_SLOT_SWEEP]);
      const HwFrame frame = hw_frame_for (map);
      const HwSample *current = spot_of (map, HW_SHAPE_RING), *best = spot_of (map, HW_SHAPE_STAR);
      const double apart = hypot (part_of (&frame.x, current->x) - part_of (&frame.x, best->x),
                                  part_of (&frame.y, current->y) - part_of (&frame.y, best->y));
      const double least = map->heat->least;

      g_assert_true (hw_scale_contains (&frame.x, current->x)
                     && hw_scale_contains (&frame.y, current->y));
      g_assert_true (hw_scale_contains (&frame.x, best->x)
                     && hw_scale_contains (&frame.y, best->y));
      g_assert_true (apart == 0 || apart > 0.055);
      g_assert_cmpfloat (1 - hw_heat_position (map->heat, 1.001 * least), <, 0.015);
      g_assert_cmpint (hw_heat_describe_scale (map->heat) != NULL, ==,
                       fabs (hw_heat_position (map->heat, (least + map->heat->most) / 2) - 0.5)
                           > 0.01);
      g_assert_cmpfloat (sweep->x.to, >=, best->x);
    }
}

/* The area of each outline is the number of policies that the solver finds so cheap. */
static void
test_regions (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  g_autoptr (HwCache) cache = hw_cache_new ();
  double costs[30][32], least = INFINITY;

  scenario->max_upper = 29;
  scenario->promise = (HwPromise){ 0.95, 11 };
  for (int upper = 1; upper <= 29; upper++)
    for (int lower = 1; lower <= upper + 1; lower++)
      {
        const HwModel model = hw_model_simple (1.2, 0.6, upper, lower);
        const HwSolution *solution = hw_cache_solution (cache, &model, NULL, NULL);

        costs[upper][lower] =
            hw_distribution_at (solution->sojourn, 11).cdf >= 0.95
                ? hw_measure_value (HW_MEASURE_COST_TOTAL, solution, HW_TERMS_OF (scenario))
                : INFINITY;
        least = fmin (least, costs[upper][lower]);
      }

  g_autoptr (HwFigure) map =
      hw_plot (&(HwPlotter){ scenario, cache }, &scenario->plots[HW_SLOT_MAP], NULL);

  for (int region = 0; region < 2; region++)
    {
      const HwSeries *outline = map->series->pdata[region];
      double area = 0;
      int count = 0;

      g_assert_cmpstr (outline->label, ==, region == 0 ? "Within 1%" : "Within 5%");
      for (guint i = 1; i + 1 < outline->samples->len; i++)
        area += hw_series_sample (outline, i)->x
                * (hw_series_sample (outline, i)->y - hw_series_sample (outline, i - 1)->y);
      for (int upper = 1; upper <= 29; upper++)
        for (int lower = 1; lower <= upper + 1; lower++)
          count += costs[upper][lower] <= least * (region == 0 ? 1.01 : 1.05);
      g_assert_cmpfloat (area, ==, count);
    }
}

/* A logarithmic axis has no 0. */
static void
test_from_zero (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  HwPlotSpec spec = hw_plot_spec (HW_PLOT_SOJOURN);

  scenario->model = hw_model_simple (0.99, 0.001, 1, 1);

  g_autoptr (HwFigure) whole = plot (scenario, &spec);

  spec.x_range = hw_span (0, 3);

  g_autoptr (HwFigure) chosen = plot (scenario, &spec);

  g_assert_true (whole->x.log);
  g_assert_false (chosen->x.log);
  g_assert_cmpfloat (chosen->x.from, ==, 0);
}

static HwFrame
frame_within (const HwScenario *scenario, HwPlotSpec spec, HwSpan range)
{
  spec.x_range = range;

  g_autoptr (HwFigure) figure = plot (scenario, &spec);
  HwFrame frame = hw_frame_for (figure);

  /* The window applies the range once more. */
  hw_frame_follow (&frame, figure, spec.x_range, spec.y_range);
  return frame;
}

static void
test_whole_bars (void)
{
  static const struct
  {
    HwPlotKind kind;
    double from, to, shown_from, shown_to;
  } cases[] = {
    { HW_PLOT_STATES, 0, 15, -0.5, 15.5 }, { HW_PLOT_STATES, 2.25, 9.5, 2.25, 9.5 },
    { HW_PLOT_STATES, -2, 9, -2, 9.5 },    { HW_PLOT_MOMENT, 0, 15, -0.5, 15.5 },
    { HW_PLOT_MAP, 3, 12, 2.5, 12.5 },     { HW_PLOT_MAP, 0, 30, 0, 30 },
    { HW_PLOT_SOJOURN, 0, 15, 0, 15 },
  };
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  scenario->max_upper = 12;
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const HwFrame frame = frame_within (scenario, hw_plot_spec (cases[i].kind),
                                          hw_span (cases[i].from, cases[i].to));

      g_assert_cmpfloat (frame.x.from, ==, cases[i].shown_from);
      g_assert_cmpfloat (frame.x.to, ==, cases[i].shown_to);
    }

  /* A drag follows the pointer, even where that puts an end in the middle of a bar. */
  const HwPlotSpec spec = hw_plot_spec (HW_PLOT_STATES);
  g_autoptr (HwFigure) figure = plot (scenario, &spec);
  const HwScale before = { 0.5, 10.5, .whole = TRUE, .end = 100 };
  const HwFrame after =
      frame_within (scenario, spec, hw_scale_move (&before, &figure->x, 0, 1, -5));

  assert_close (after.x.from, 1, 0.02, 0);
  assert_close (after.x.to, 11, 0.02, 0);
}

static void
assert_axis (const HwScenario *scenario, const char *title)
{
  g_autoptr (HwFigure) figure = plot (scenario, &scenario->plots[HW_SLOT_TRADE_OFF]);

  assert_contains (figure->x.title, title);
}

/* A start-up is paid for, but is no time at the high rate. */
static void
test_trade_off (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  HwPlotSpec *spec = &scenario->plots[HW_SLOT_TRADE_OFF];
  HwModel model = scenario->model;

  scenario->max_upper = 12;
  spec->x_range = hw_span (20, 40);
  assert_axis (scenario, "Time at high rate");
  model.pool.startup = 5;
  hw_scenario_set_model (scenario, &model);
  assert_axis (scenario, "Running cost");
  g_assert_false (hw_span_is_set (spec->x_range));

  /* A choice stands, in a file too. */
  spec->against = HW_MEASURE_TIME_RAISED;

  char *text = hw_scenario_file_format (scenario);
  g_autoptr (GBytes) bytes = g_bytes_new_take (text, strlen (text));
  g_autoptr (HwScenario) saved = hw_scenario_parse (bytes, "saved", NULL);

  assert_axis (saved, "Time at high rate");
}

static void
assert_star (const HwScenario *scenario, HwPlotKind kind, const char *expected)
{
  const HwPlotSpec spec = hw_plot_spec (kind);
  g_autoptr (HwFigure) figure = plot (scenario, &spec);
  const char *label = NULL;

  for (guint i = 0; i < figure->series->len; i++)
    {
      const HwSeries *series = g_ptr_array_index (figure->series, i);

      label = series->shape == HW_SHAPE_STAR ? series->label : label;
    }
  g_assert_cmpstr (label, ==, expected);
}

/* The search assumes steady traffic, so its star claims no more where the traffic varies. */
static void
test_star_under_steps (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  assert_star (scenario, HW_PLOT_MAP, "Best: u = 12, l = 3");
  scenario->traffic = (HwTraffic){ .n_steps = 1, .steps = { { 10, 1.5 } } };
  assert_star (scenario, HW_PLOT_MAP, "If steady: u = 12, l = 3");
  assert_star (scenario, HW_PLOT_TRADE_OFF, "If steady: u = 12, l = 3");
}

/* Two thirds of the probability lie below 20, and the rest reaches beyond 700. */
static void
test_flat_tail (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  HwPlotSpec spec = hw_plot_spec (HW_PLOT_STATES);

  scenario->model.workload.burst_factor = 10;
  scenario->model.workload.burst_share = 0.05;
  scenario->model.workload.burst_time = 20;

  g_autoptr (HwFigure) linear = plot (scenario, &spec);
  const HwSeries *bars = linear->series->pdata[0];

  g_assert_cmpfloat (linear->x.to, >, 50.39); /* the mean */
  g_assert_cmpfloat (linear->x.to, <, 100);
  g_assert_cmpfloat (bars->extent.to, >, linear->x.to); /* so a sign shows */

  spec.log = TRUE;

  g_autoptr (HwFigure) logarithmic = plot (scenario, &spec);

  g_assert_cmpfloat (logarithmic->x.to, >, 700);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/ranges/random", test_random);
  g_test_add_func ("/ranges/lessons", test_lessons);
  g_test_add_func ("/ranges/paper", test_paper);
  g_test_add_func ("/ranges/drag", test_drag);
  g_test_add_func ("/ranges/zoom", test_zoom);
  g_test_add_func ("/ranges/map-and-sweep", test_map_and_sweep);
  g_test_add_func ("/ranges/regions", test_regions);
  g_test_add_func ("/ranges/from-zero", test_from_zero);
  g_test_add_func ("/ranges/whole-bars", test_whole_bars);
  g_test_add_func ("/ranges/trade-off", test_trade_off);
  g_test_add_func ("/ranges/star-under-steps", test_star_under_steps);
  g_test_add_func ("/ranges/flat-tail", test_flat_tail);
  return g_test_run ();
}
