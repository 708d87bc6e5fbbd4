/* The bounds on the probability of a switch, against that probability by value iteration. */

#include <math.h>

#include "model/hw-model-edit.h"
#include "solve/sojourn/hw-tagged-chain.h"
#include "support.h"

#define POSITIONS 24
#define ROWS 90
#define PHASES 4

typedef struct
{
  double at[POSITIONS][ROWS][PHASES];
} Probabilities;

/* At the top level of a model with Erlang work. Positions below @first_unsafe do not care. */
static Probabilities *
iterate (const HwModel *model, int first_unsafe, double lambda)
{
  const int c = model->pool.servers[1], k = hw_phases (model->workload.service_cv).count;
  const double mu = k / (c * hw_model_load (model, 1));
  Probabilities *exact = g_new0 (Probabilities, 1);

  for (int j = first_unsafe; j < POSITIONS; j++)
    for (int round = 0; round < (j < c ? 300 : 1); round++)
      for (int b = ROWS - 2; b >= 0; b--)
        for (int phase = k - 1; phase >= 0; phase--)
          {
            const int busy = MIN (c, j + b), ahead = MIN (busy, j - 1), behind = MAX (0, busy - j);
            const double served = phase + 1 < k ? exact->at[j][b][phase + 1]
                                                : ahead * exact->at[j - 1][b][0]
                                                      + behind * exact->at[j][MAX (0, b - 1)][0];

            exact->at[j][b][phase] =
                j + b < model->policy.lower[0]
                    ? 1
                    : (lambda * exact->at[j][b + 1][phase] + mu * served) / (lambda + mu * busy);
          }
  return exact;
}

static void
test_fall (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  int n_small = 0;

  for (int round = 0; round < 60; round++)
    {
      HwModel model = hw_model_simple (1.5, g_rand_double_range (random, 0.2, 1.2), 30,
                                       g_rand_int_range (random, 6, 25));
      const gboolean admitted = round % 4 > 0;

      model.pool.capacity = 200;
      model.workload.service_cv = round % 3 == 0 ? 0.5 : 1;
      model.pool.servers[0] = round % 3 == 0 ? 1 : g_rand_int_range (random, 1, 5);
      model.pool.servers[1] =
          round % 3 == 0 ? 1 : model.pool.servers[0] + g_rand_int_range (random, 1, 8);
      if (round % 3 == 1)
        hw_model_set_load (
            &model, 0, hw_model_load (&model, 1) * model.pool.servers[1] / model.pool.servers[0]);
      note_model (&model);

      const HwRules rules = hw_rules (&model);
      g_autoptr (HwTaggedChain) chain =
          hw_tagged_chain_new (&rules, (HwTaggedOptions){ 1e-13, .is_unlimited = admitted });
      const HwSwitchingBound bound = chain->switching;
      g_autofree Probabilities *exact = iterate (&model, chain->first_unsafe, admitted);

      for (int j = 1; j < POSITIONS; j++)
        for (int b = MAX (0, model.policy.lower[0] - j); b < 50; b++)
          {
            for (int phase = 0; phase < PHASES; phase++)
              g_assert_cmpfloat (exact->at[j][b][phase], <=,
                                 hw_switching_bound_at (&bound, 1, j + b, j));
            n_small += exact->at[j][b][0] > 0 && hw_switching_bound_at (&bound, 1, j + b, j) < 1e-3;
          }
    }
  g_assert_cmpint (n_small, >, 10000);
}

/* At the lowest level of one server, with any work. */
static Probabilities *
iterate_rise (const HwModel *model)
{
  const HwPhases work = hw_phases (model->workload.service_cv);
  Probabilities *exact = g_new0 (Probabilities, 1);

  for (int j = 1; j < POSITIONS; j++)
    for (int b = ROWS - 1; b >= 0; b--)
      for (int phase = work.count - 1; phase >= 0; phase--)
        {
          const double mu = hw_phases_rate (&work, phase) / hw_model_load (model, 0);
          const double *next = exact->at[j - 1][b];
          const double served = hw_phases_ends_at (&work, phase)
                                    ? (1 - work.second) * next[0] + work.second * next[1]
                                    : exact->at[j][b][phase + 1];

          exact->at[j][b][phase] = j + b > model->policy.upper[0]
                                       ? 1
                                       : (exact->at[j][b + 1][phase] + mu * served) / (1 + mu);
        }
  return exact;
}

static void
test_rise (void)
{
  static const double cvs[] = { 0.5, 0.65, 1, 2 };
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  int n_small = 0;

  for (int round = 0; round < 40; round++)
    {
      HwModel model = hw_model_simple (g_rand_double_range (random, 0.1, 2), 0.6,
                                       g_rand_int_range (random, POSITIONS, ROWS - 1), 5);

      model.pool.capacity = 200;
      model.workload.service_cv = cvs[round % 4];
      note_model (&model);

      const HwRules rules = hw_rules (&model);
      g_autoptr (HwTaggedChain) chain =
          hw_tagged_chain_new (&rules, (HwTaggedOptions){ .is_unlimited = TRUE });
      const HwSwitchingBound bound = chain->switching;
      g_autofree Probabilities *exact = iterate_rise (&model);

      for (int j = 1; j < POSITIONS; j++)
        for (int n = j; n <= model.policy.upper[0]; n++)
          {
            for (int phase = 0; phase < PHASES; phase++)
              g_assert_cmpfloat (exact->at[j][n - j][phase], <=,
                                 hw_switching_bound_at (&bound, 0, n, j));
            n_small += hw_switching_bound_at (&bound, 0, n, j) < 1e-3;
          }
    }
  g_assert_cmpint (n_small, >, 10000);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/switching-bound/fall", test_fall);
  g_test_add_func ("/switching-bound/rise", test_rise);
  return g_test_run ();
}
