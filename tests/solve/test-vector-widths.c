/* The loops for AVX-512, AVX2 and the baseline give the same results. All three run on any
 * processor, so a sanitizer sees them all too. */

#include "engine/hw-solve.h"
#include "numeric/hw-simd.h"
#include "support.h"

typedef struct
{
  int upper, servers;
  double service_cv, startup;
  const char *algorithm;
} Case;

static HwModel
model_of (const Case *plan)
{
  HwModel model = hw_model_simple (1.2, 0.6, plan->upper, plan->upper / 2);

  model.pool.servers[0] = plan->servers;
  model.pool.servers[1] = 2 * plan->servers - 1;
  model.pool.startup = plan->startup;
  model.workload.service_cv = plan->service_cv;
  note_model (&model);
  return model;
}

static void
test_sojourn (gconstpointer data)
{
  const Case *plan = data;
  const HwModel model = model_of (plan);
  g_autoptr (HwSolution) usual =
      hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  const int own_lanes = hw_vector_lanes;

  for (hw_vector_lanes = 2; hw_vector_lanes <= 8; hw_vector_lanes *= 2)
    {
      g_autoptr (HwSolution) other =
          hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);

      g_assert_cmpstr (other->sojourn->algorithm, ==, plan->algorithm);
      for (int i = 1; i < 30; i++)
        {
          const double t = i * usual->sojourn_moments.mean / 10;

          assert_close (hw_distribution_at (other->sojourn, t).cdf,
                        hw_distribution_at (usual->sojourn, t).cdf, HW_TOLERANCE, 0);
          assert_close (hw_distribution_at (other->waiting, t).cdf,
                        hw_distribution_at (usual->waiting, t).cdf, HW_TOLERANCE, 0);
        }
    }
  hw_vector_lanes = own_lanes;
}

/* A backlog far above the thresholds takes every path of the transient solver. */
static void
test_transient (gconstpointer data)
{
  static const double times[] = { 10, 300, 3000 };
  const HwModel model = model_of (data);
  const HwTraffic traffic = { .backlog = { TRUE, 2000 } };
  const HwTransientRequest request = { &traffic, times, G_N_ELEMENTS (times) };
  g_autoptr (HwTransient) usual = hw_solve_transient (&model, &request, NULL, NULL);
  const int own_lanes = hw_vector_lanes;

  for (hw_vector_lanes = 2; hw_vector_lanes <= 8; hw_vector_lanes *= 2)
    {
      g_autoptr (HwTransient) other = hw_solve_transient (&model, &request, NULL, NULL);

      for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
        assert_exact (other->instants[i].values[HW_INSTANT_MEAN_N],
                      usual->instants[i].values[HW_INSTANT_MEAN_N]);
    }
  hw_vector_lanes = own_lanes;
}

int
main (int argc, char **argv)
{
  static const Case plain = { 5, 1, 1, 0, "uniformisation" };
  static const Case phases = { 9, 1, 0.65, 2, "uniformisation" };
  static const Case servers = { 30, 6, 1, 2, "uniformisation" };
  static const Case large = { 200, 1, 1, 0, "transform" };

  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/vector-widths/sojourn/plain", &plain, test_sojourn);
  g_test_add_data_func ("/vector-widths/sojourn/phases", &phases, test_sojourn);
  g_test_add_data_func ("/vector-widths/sojourn/servers", &servers, test_sojourn);
  g_test_add_data_func ("/vector-widths/sojourn/transform", &large, test_sojourn);
  g_test_add_data_func ("/vector-widths/transient/plain", &plain, test_transient);
  g_test_add_data_func ("/vector-widths/transient/servers", &servers, test_transient);
  return g_test_run ();
}
