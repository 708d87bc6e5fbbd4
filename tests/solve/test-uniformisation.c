/* Uniformisation, against brute force: in models that span several tiles, and with so much left out
 * that the error bound is tried. */

#include <math.h>

#include "brute-force.h"
#include "model/hw-model-edit.h"
#include "solve/hw-general.h"
#include "solve/sojourn/hw-initial.h"
#include "solve/sojourn/hw-uniformisation.h"
#include "support.h"

typedef enum
{
  ALIKE_SERVERS,
  UNLIKE_SERVERS,
  CONSTANT_SERVERS,
  PHASES,
  N_KINDS,
} Kind;

static HwModel
wide_model (GRand *random, Kind kind)
{
  static const double cvs[] = { 0.65, 0.9, 1.5 };
  const int upper = g_rand_int_range (random, 2, 22);
  HwModel model = hw_model_simple (g_rand_double_range (random, 0.8, 1.6), 0.6, upper,
                                   g_rand_int_range (random, 1, upper + 2));

  if (g_rand_int_range (random, 0, 4) == 0)
    hw_model_add_level (&model);
  model.pool.capacity =
      model.policy.upper[hw_model_top (&model) - 1] + g_rand_int_range (random, 1, 24);
  model.workload.service_cv = kind == PHASES ? cvs[g_rand_int_range (random, 0, 3)] : 1;
  model.pool.startup = g_rand_boolean (random) ? g_rand_double_range (random, 1, 6) : 0;
  model.pool.startup_cv = cvs[g_rand_int_range (random, 1, 3)];
  model.pool.servers[0] = kind == PHASES ? 1 : g_rand_int_range (random, 1, 11);
  for (int m = 1; m < model.pool.n_levels; m++)
    {
      const int more = kind < CONSTANT_SERVERS ? g_rand_int_range (random, -3, 10) : 0;

      model.pool.servers[m] = MAX (1, model.pool.servers[m - 1] + more);
      hw_model_set_load (&model, m,
                         kind == ALIKE_SERVERS ? hw_model_load (&model, 0) * model.pool.servers[0]
                                                     / model.pool.servers[m]
                                               : g_rand_double_range (random, 0.4, 1.3));
    }
  return model;
}

/* Returns the largest share of its error bound that was used. */
static double
compare (HwSteps *steps, const BruteForce *brute, int what)
{
  g_autoptr (HwDistribution) time = hw_poisson_mixture_new (steps);
  const HwMoments moments = hw_steps_moments (steps);
  double used = 0;

  for (int i = 1; i <= 3; i++)
    {
      const HwPoint actual = hw_distribution_at (time, i * (moments.mean + moments.sd) / 2);
      const HwPoint expected = brute_force_at (brute, what, actual.t);

      assert_close (actual.cdf, expected.cdf, actual.cdf_error + 1e-12, 0);
      assert_close (actual.pdf, expected.pdf, actual.pdf_error + 1e-12, 0);
      used = MAX (used, fabs (actual.cdf - expected.cdf) / actual.cdf_error);
    }
  return used;
}

static void
test_brute_force (void)
{
  const HwRequest anybody = { .tolerance = HW_TOLERANCE };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  int n_tried = 0;

  for (int round = 0; round < (g_test_thorough () ? 2000 : 80); round++)
    {
      const HwModel model = wide_model (random, (Kind) (round % N_KINDS));

      note_model (&model);

      g_autoptr (BruteForce) brute = brute_force_new (&model);
      g_autoptr (HwTruncation) balance = hw_truncation_new (&model, &anybody, NULL, NULL);
      g_autoptr (HwTaggedChain) chain = hw_initial_chain_general (balance, &anybody, 1e-13);

      for (int is_rough = 0; is_rough < 2; is_rough++)
        {
          const HwUniformisationOptions options = { is_rough ? 1e-6 : 1e-17, 0, INFINITY, 1000 };
          g_auto (HwSteps) sojourn = { NULL }, waiting = { NULL };

          g_assert_true (hw_tagged_uniformise (chain, &options, &sojourn, &waiting, NULL, NULL));
          g_assert_cmpfloat (sojourn.error_bound, <, is_rough ? 0.1 : 1e-12);
          waiting.atom = balance->averages.p_no_wait / (1 - balance->averages.p_loss);
          compare (&waiting, brute, BRUTE_WAITING);
          n_tried += compare (&sojourn, brute, BRUTE_SOJOURN) > 0.2 && is_rough;
        }
    }
  g_assert_cmpint (n_tried, >, 20);
}

/* An unlimited queue under a heavy load ends in a geometric tail. The same queue with a capacity
 * far out has none. */
static void
test_geometric_tail (void)
{
  const HwRequest anybody = { .tolerance = HW_TOLERANCE };
  const HwUniformisationOptions options = { 1e-18, 1e-13, INFINITY, 1000 };
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  int n_tails = 0;

  for (int round = 0; round < scaled_rounds (60); round++)
    {
      HwModel model = wide_model (random, (Kind) (round % PHASES));
      const double factor =
          g_rand_double_range (random, 0.88, 0.97) / hw_model_load (&model, hw_model_top (&model));
      g_autoptr (GPtrArray) times =
          g_ptr_array_new_with_free_func ((GDestroyNotify) hw_distribution_free);

      for (int m = 0; m < model.pool.n_levels; m++)
        hw_model_set_load (&model, m, factor * hw_model_load (&model, m));
      for (model.pool.capacity = 0; model.pool.capacity <= 1300; model.pool.capacity += 1300)
        {
          g_autoptr (HwTruncation) balance = hw_truncation_new (&model, &anybody, NULL, NULL);
          g_autoptr (HwTaggedChain) chain = hw_initial_chain_general (balance, &anybody, 1e-14);
          g_auto (HwSteps) sojourn = { NULL }, waiting = { NULL };

          note_model (&model);
          n_tails += chain->tail_ratio > 0;
          g_assert_true (hw_tagged_uniformise (chain, &options, &sojourn, &waiting, NULL, NULL));
          waiting.atom = hw_tagged_chain_summarise (chain).served;
          g_ptr_array_add (times, hw_poisson_mixture_new (&sojourn));
          g_ptr_array_add (times, hw_poisson_mixture_new (&waiting));
        }
      for (int i = 0; i < 2 * 40; i++)
        {
          const HwPoint open = hw_distribution_at (times->pdata[i % 2], pow (1.09, i));
          const HwPoint closed = hw_distribution_at (times->pdata[2 + i % 2], open.t);

          g_assert_cmpfloat (open.cdf_error, <, HW_TOLERANCE);
          assert_close (open.tail, closed.tail, open.cdf_error + closed.cdf_error + 1e-14, 0);
        }
    }
  g_assert_cmpint (n_tails, >, scaled_rounds (60) / 2);
}

/* Told that a switch has a probability of 2⁻³⁰, it lumps everybody, and owns up to that. */
static void
test_lumping (void)
{
  const HwModel model = hw_model_simple (1.2, 0.6, 20, 10);
  const HwRules rules = hw_rules (&model);
  const HwUniformisationOptions options = { 3e-10, 0, INFINITY, 100 };
  g_autoptr (HwTaggedChain) chain = hw_tagged_chain_new (&rules, (HwTaggedOptions){ 0 });
  g_auto (HwSteps) sojourn = { NULL }, waiting = { NULL };

  chain->switching.fall = chain->switching.rise = (HwLogBounds){ .constant = { -30 } };
  *hw_tagged_chain_initial (chain, 0, 19) = 0.25;
  for (int j = 10; j < 20; j++)
    *hw_tagged_chain_initial (chain, 1, j) = 0.075;
  g_assert_true (hw_tagged_uniformise (chain, &options, &sojourn, &waiting, NULL, NULL));
  assert_close (hw_steps_moments (&sojourn).mean, 0.25 * 19 * 1.2 + 0.75 * 14.5 * 0.6, 1e-5, 0);

  double served = sojourn.rest;

  for (guint k = 0; k < sojourn.leaving->len; k++)
    served += g_array_index (sojourn.leaving, double, k);
  g_assert_cmpfloat (sojourn.error_bound, >=, 0.999 * 0x1p-30 + fabs (1 - served));
}

/* One very slow service takes a million steps. Nobody waits, so no finer tolerance for the wait may
 * stretch that past the limit. */
static void
test_nobody_waits (void)
{
  const HwRequest request = { HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, .is_conditional = TRUE,
                              .found = 1, .is_alone = TRUE };
  HwModel model = hw_model_simple (30, 0.02, 90, 58);

  model.pool.servers[0] = 20;

  g_autoptr (HwSolution) solution = hw_general_solve (&model, &request, NULL, NULL);

  g_assert_null (solution->out_of_reach);
  assert_exact (solution->sojourn_moments.mean, 600);
  assert_exact (solution->sojourn_moments.sd, 600);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/uniformisation/brute-force", test_brute_force);
  g_test_add_func ("/uniformisation/geometric-tail", test_geometric_tail);
  g_test_add_func ("/uniformisation/lumping", test_lumping);
  g_test_add_func ("/uniformisation/nobody-waits", test_nobody_waits);
  return g_test_run ();
}
