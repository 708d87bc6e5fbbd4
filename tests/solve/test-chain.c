/* Steps, against brute force: in models that span several strips, and with so much left out that
 * the error bound is tried. */

#include <math.h>

#include "brute-force.h"
#include "model/hw-model-edit.h"
#include "solve/sojourn/hw-chain.h"
#include "solve/sojourn/hw-tagged.h"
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
      g_autoptr (HwBalance) balance = hw_balance_new (&model, &anybody, NULL, NULL);
      const HwRules *rules = &balance->lattice->rules;
      g_autoptr (HwStencil) stencil =
          hw_stencil_new (rules, (HwStencilRequest){ hw_stencil_first_unsafe (&model), 1e-13 });
      const HwSwitchRisk risk = hw_switch_risk (stencil, rules, FALSE);
      g_auto (HwCustomer) customer = hw_tagged_customer (balance, &anybody, stencil, &risk);

      for (int is_rough = 0; is_rough < 2; is_rough++)
        {
          const HwChainRequest request = { is_rough ? 1e-6 : 1e-17, INFINITY, 1000,
                                           .entered = { 0, stencil->highest } };
          g_auto (HwSteps) sojourn = { NULL }, waiting = { NULL };

          g_assert_true (hw_chain_solve (&customer, &request, &sojourn, &waiting, NULL, NULL));
          g_assert_cmpfloat (sojourn.error_bound, <, is_rough ? 0.1 : 1e-12);
          waiting.atom = balance->averages.p_no_wait / (1 - balance->averages.p_loss);
          compare (&waiting, brute, BRUTE_WAITING);
          n_tried += compare (&sojourn, brute, BRUTE_SOJOURN) > 0.2 && is_rough;
        }
    }
  g_assert_cmpint (n_tried, >, 20);
}

static double
small_risk (gconstpointer data, int level, int n, int position)
{
  return 1e-9;
}

/* Told that a switch is that unlikely, it follows nobody's N, and owns up to that risk. */
static void
test_risk (void)
{
  const HwModel model = hw_model_simple (1.2, 0.6, 20, 10);
  const HwRules rules = hw_rules (&model);
  g_autoptr (HwStencil) stencil = hw_stencil_new (&rules, (HwStencilRequest){ .first_unsafe = 1 });
  g_auto (HwCustomer) customer = hw_customer (stencil, small_risk, NULL);
  g_auto (HwSteps) sojourn = { NULL }, waiting = { NULL };

  *hw_customer_entries (&customer, 0, 19) = 0.25;
  for (int j = 10; j < 20; j++)
    *hw_customer_entries (&customer, 1, j) = 0.075;
  g_assert_true (hw_chain_solve (&customer,
                                 &(HwChainRequest){ 3e-10, INFINITY, 100, .entered = { 0, 1 } },
                                 &sojourn, &waiting, NULL, NULL));
  assert_close (hw_steps_moments (&sojourn).mean, 0.25 * 19 * 1.2 + 0.75 * 14.5 * 0.6, 1e-5, 0);

  double served = sojourn.rest;

  for (guint k = 0; k < sojourn.leaving->len; k++)
    served += g_array_index (sojourn.leaving, double, k);
  g_assert_cmpfloat (sojourn.error_bound, >=, 0.999e-9 + fabs (1 - served));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/chain/brute-force", test_brute_force);
  g_test_add_func ("/chain/risk", test_risk);
  return g_test_run ();
}
