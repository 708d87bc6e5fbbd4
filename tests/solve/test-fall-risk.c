/* The bound on the risk of a fall, against that risk by value iteration. */

#include <math.h>

#include "model/hw-model-edit.h"
#include "solve/general/hw-fall-risk.h"
#include "support.h"

#define POSITIONS 24
#define ROWS 90
#define PHASES 4

typedef struct
{
  double at[POSITIONS][ROWS][PHASES];
} Risks;

/* At the top level of a model with Erlang work. Positions below @first_unsafe do not care. */
static Risks *
iterate (const HwModel *model, int first_unsafe, double lambda)
{
  const int c = model->servers[1], k = hw_phases (model->service_cv).count;
  const double mu = k / (c * model->rho[1]);
  Risks *risks = g_new0 (Risks, 1);

  for (int j = first_unsafe; j < POSITIONS; j++)
    for (int round = 0; round < (j < c ? 300 : 1); round++)
      for (int b = ROWS - 2; b >= 0; b--)
        for (int phase = k - 1; phase >= 0; phase--)
          {
            const int busy = MIN (c, j + b), ahead = MIN (busy, j - 1), behind = MAX (0, busy - j);
            const double served = phase + 1 < k ? risks->at[j][b][phase + 1]
                                                : ahead * risks->at[j - 1][b][0]
                                                      + behind * risks->at[j][MAX (0, b - 1)][0];

            risks->at[j][b][phase] =
                j + b < model->lower[0]
                    ? 1
                    : (lambda * risks->at[j][b + 1][phase] + mu * served) / (lambda + mu * busy);
          }
  return risks;
}

static void
test_bound (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  int n_small = 0;

  for (int round = 0; round < 60; round++)
    {
      HwModel model = hw_model_simple (1.5, g_rand_double_range (random, 0.2, 1.2), 30,
                                       g_rand_int_range (random, 6, 25));
      const gboolean admitted = round % 4 > 0;

      model.capacity = 200;
      model.service_cv = round % 3 == 0 ? 0.5 : 1;
      model.servers[0] = round % 3 == 0 ? 1 : g_rand_int_range (random, 1, 5);
      model.servers[1] = round % 3 == 0 ? 1 : model.servers[0] + g_rand_int_range (random, 1, 8);
      if (round % 3 == 1)
        model.rho[0] = model.rho[1] * model.servers[1] / model.servers[0];
      note_model (&model);

      const HwRules rules = hw_rules (&model);
      g_autoptr (HwStencil) stencil = hw_stencil_new (&rules, 1e-13, FALSE);
      const HwFallRisk bound = hw_fall_risk (stencil, &rules, admitted);
      g_autofree Risks *risks = iterate (&model, stencil->first_unsafe, admitted);

      for (int j = 1; j < POSITIONS; j++)
        for (int b = MAX (0, model.lower[0] - j); b < 50; b++)
          {
            for (int phase = 0; phase < PHASES; phase++)
              g_assert_cmpfloat (risks->at[j][b][phase], <=, hw_fall_risk_at (&bound, b, j));
            n_small += risks->at[j][b][0] > 0 && hw_fall_risk_at (&bound, b, j) < 1e-3;
          }
    }
  g_assert_cmpint (n_small, >, 10000);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/fall-risk/bound", test_bound);
  return g_test_run ();
}
