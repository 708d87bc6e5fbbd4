/* The same result, to the bit, on any number of cores. This program stands in for GLib's count. */

#include "engine/hw-solve.h"
#include "support.h"

static guint n_cores;
static int n_asked;

guint
g_get_num_processors (void)
{
  g_atomic_int_inc (&n_asked);
  return n_cores;
}

typedef struct
{
  double service_cv;
  int upper;
} Case;

static HwSolution *
solve_on (guint cores, const Case *plan)
{
  HwModel model = hw_model_simple (1.02, 0.6, plan->upper, plan->upper / 2);

  model.workload.service_cv = plan->service_cv;
  n_cores = cores;
  n_asked = 0;

  HwSolution *solution = hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);

  g_assert_cmpint (n_asked, >, 0);
  return solution;
}

static void
assert_same (const HwDistribution *a, const HwDistribution *b)
{
  g_assert_cmpfloat (a->error_bound, ==, b->error_bound);
  for (int i = 1; i < 100; i++)
    {
      const double t = i * a->moments.mean / 40;

      g_assert_cmpfloat (hw_distribution_at (a, t).pdf, ==, hw_distribution_at (b, t).pdf);
    }
}

static void
test_cores (gconstpointer plan)
{
  g_autoptr (HwSolution) alone = solve_on (1, plan);

  for (guint cores = 2; cores <= 8; cores *= 2)
    {
      g_autoptr (HwSolution) shared = solve_on (cores, plan);

      assert_same (shared->sojourn, alone->sojourn);
      assert_same (shared->waiting, alone->waiting);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/cores/transforms", &(Case){ 1, 500 }, test_cores);
  g_test_add_data_func ("/cores/phases", &(Case){ 0.5, 200 }, test_cores);
  return g_test_run ();
}
