/* A curve shows all of its probability, and no more. */

#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "result/hw-curve.h"
#include "support.h"

static int n_checked;

/* Sums it as a reader of its table would, and as the eye does on its axis. */
static void
check_area (const HwDistribution *distribution, gsize n_points)
{
  g_autofree HwCurve *curve = hw_curve_sample (distribution, n_points, NULL, NULL);
  double listed = 0, drawn = 0;

  g_assert_cmpuint (curve->n_points, ==, n_points);
  for (gsize i = 1; i < n_points; i++)
    {
      const HwPoint a = curve->points[i - 1], b = curve->points[i];

      g_assert_cmpfloat (a.t, <, b.t);
      listed += (b.t - a.t) * (a.pdf + b.pdf) / 2;
      if (curve->logarithmic)
        drawn += log (b.t / a.t) * (a.pdf * a.t + b.pdf * b.t) / 2;
    }
  assert_close (listed, 1 - distribution->atom, 0, 0.01);
  assert_close (curve->logarithmic ? drawn : listed, 1 - distribution->atom, 0, 0.01);
  n_checked++;
}

static void
check_model (const HwModel *model, HwDetail detail)
{
  note_model (model);

  g_autoptr (HwSolution) solution = hw_solve (model, detail, HW_TOLERANCE, NULL, NULL);

  if (solution->sojourn != NULL)
    {
      check_area (solution->sojourn, 512);
      check_area (solution->waiting, 512);
    }
  for (int m = 0; m < model->pool.n_levels; m++)
    if (hw_solution_can_draw_stay (solution, m))
      {
        g_autoptr (HwDistribution) stay = hw_solution_new_stay (solution, m);

        check_area (stay, 512);
      }
}

/* Over a third of these stays end within a few arrivals, and the rest last for 10⁵. */
static void
test_spike (void)
{
  const HwModel spiked = hw_model_simple (0.6, 0.3, 20, 20);
  const HwModel steep = hw_model_simple (0.4, 0.2, 10, 11);
  g_autoptr (HwSolution) solution = hw_solve_averages (&spiked);
  g_autoptr (HwDistribution) stay = hw_solution_new_stay (solution, 0);
  g_autofree HwCurve *curve = hw_curve_sample (stay, 512, NULL, NULL);

  assert_close (hw_distribution_at (stay, 100).cdf, 0.36, 0.005, 0);
  g_assert_true (curve->logarithmic);
  g_assert_cmpfloat (curve->from, <, 1);
  check_model (&spiked, HW_DETAIL_DISTRIBUTIONS);
  check_model (&steep, HW_DETAIL_DISTRIBUTIONS);
}

/* Those who come just before the switch all leave near t = 4, and double the density there. That
 * peak holds next to no probability. */
static void
test_narrow_peak (void)
{
  for (int upper = 400; upper < 500; upper += 20)
    {
      const HwModel model = hw_model_simple (100, 0.01, upper, 1);
      g_autoptr (HwSolution) solution =
          hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
      g_autofree HwCurve *curve = hw_curve_sample (solution->sojourn, 256, NULL, NULL);
      double drawn = 0, highest = 0;

      for (gsize i = 0; i < curve->n_points; i++)
        drawn = MAX (drawn, curve->points[i].pdf);
      for (int i = 300; i < 600; i++)
        highest = MAX (highest, hw_distribution_at (solution->sojourn, i / 100.0).pdf);
      assert_close (drawn, highest, 0, 0.02);
    }
}

/* Often at an end. */
static double
anywhere (GRand *random, double least, double most)
{
  const double parameter = g_rand_double_range (random, -0.1, 1.1);

  return least * pow (most / least, CLAMP (parameter, 0, 1));
}

static HwModel
extreme_model (GRand *random, int max_upper, int max_capacity)
{
  HwModel model = hw_model_simple (1, 0.5, 1, 1);
  /* Loads that are further apart are simulated. */
  const double lightest = g_rand_int_range (random, 0, 4) == 0 ? HW_MIN_RHO : 0.01;

  while (model.pool.n_levels < HW_MAX_LEVELS && g_rand_int_range (random, 0, 3) == 0)
    hw_model_add_level (&model);
  for (int m = 0; m < hw_model_top (&model); m++)
    hw_model_move (&model, HW_PARAMETER_UPPER, m, anywhere (random, m + 1, max_upper));
  for (int m = 0; m < hw_model_top (&model); m++)
    hw_model_move (&model, HW_PARAMETER_LOWER, m,
                   model.policy.upper[m] + 2 - anywhere (random, 1, model.policy.upper[m] + 1));
  if (g_rand_boolean (random))
    hw_model_move (&model, HW_PARAMETER_CAPACITY, 0, anywhere (random, 2, max_capacity));
  for (int m = 0; m < model.pool.n_levels; m++)
    hw_model_move (&model, HW_PARAMETER_RHO, m,
                   g_rand_boolean (random)
                       ? anywhere (random, lightest, MIN (HW_MAX_RHO, 1e4 * lightest))
                       : MIN (anywhere (random, 0.5, 2), 1e4 * lightest));
  hw_model_move (&model, HW_PARAMETER_LAMBDA, 0, anywhere (random, HW_MIN_LAMBDA, HW_MAX_LAMBDA));
  return model;
}

/* Stays are cheap at any size. Sojourns at the very limits take up to a minute each, so they are
 * left to "-m thorough". */
static void
test_whole_range (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (14);
  const int rounds = g_test_thorough () ? 1500 : scaled_rounds (120);

  for (int round = 0; round < rounds; round++)
    {
      const HwModel large = extreme_model (random, HW_MAX_UPPER, HW_MAX_CAPACITY);
      const HwModel small = extreme_model (random, 40, 80);

      check_model (&large, g_test_thorough () && round % 10 == 0 ? HW_DETAIL_DISTRIBUTIONS
                                                                 : HW_DETAIL_AVERAGES);
      check_model (&small, HW_DETAIL_DISTRIBUTIONS);
    }
  g_assert_cmpint (n_checked, >, 5 * rounds);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/curve/spike", test_spike);
  g_test_add_func ("/curve/narrow-peak", test_narrow_peak);
  g_test_add_func ("/curve/whole-range", test_whole_range);
  return g_test_run ();
}
