/* The bounds on the risk of a switch, against that risk by value iteration. */

#include <math.h>

#include "model/hw-model-edit.h"
#include "solve/sojourn/hw-risk.h"
#include "solve/sojourn/hw-switch-risk.h"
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
  const int c = model->pool.servers[1], k = hw_phases (model->workload.service_cv).count;
  const double mu = k / (c * hw_model_load (model, 1));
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
                j + b < model->policy.lower[0]
                    ? 1
                    : (lambda * risks->at[j][b + 1][phase] + mu * served) / (lambda + mu * busy);
          }
  return risks;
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
      g_autoptr (HwStencil) stencil =
          hw_stencil_new (&rules, (HwStencilRequest){ hw_stencil_first_unsafe (&model), 1e-13 });
      const HwSwitchRisk bound = hw_switch_risk (stencil, &rules, admitted);
      g_autofree Risks *risks = iterate (&model, stencil->first_unsafe, admitted);

      for (int j = 1; j < POSITIONS; j++)
        for (int b = MAX (0, model.policy.lower[0] - j); b < 50; b++)
          {
            for (int phase = 0; phase < PHASES; phase++)
              g_assert_cmpfloat (risks->at[j][b][phase], <=,
                                 hw_switch_risk_at (&bound, 1, j + b, j));
            n_small += risks->at[j][b][0] > 0 && hw_switch_risk_at (&bound, 1, j + b, j) < 1e-3;
          }
    }
  g_assert_cmpint (n_small, >, 10000);
}

/* At the lowest level of one server, with any work. */
static Risks *
iterate_rise (const HwModel *model)
{
  const HwPhases work = hw_phases (model->workload.service_cv);
  Risks *risks = g_new0 (Risks, 1);

  for (int j = 1; j < POSITIONS; j++)
    for (int b = ROWS - 1; b >= 0; b--)
      for (int phase = work.count - 1; phase >= 0; phase--)
        {
          const double mu = hw_phases_rate (&work, phase) / hw_model_load (model, 0);
          const double *next = risks->at[j - 1][b];
          const double served = hw_phases_ends_at (&work, phase)
                                    ? (1 - work.second) * next[0] + work.second * next[1]
                                    : risks->at[j][b][phase + 1];

          risks->at[j][b][phase] = j + b > model->policy.upper[0]
                                       ? 1
                                       : (risks->at[j][b + 1][phase] + mu * served) / (1 + mu);
        }
  return risks;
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
      g_autoptr (HwStencil) stencil =
          hw_stencil_new (&rules, (HwStencilRequest){ .first_unsafe = 1 });
      const HwSwitchRisk bound = hw_switch_risk (stencil, &rules, TRUE);
      g_autofree Risks *risks = iterate_rise (&model);

      for (int j = 1; j < POSITIONS; j++)
        for (int n = j; n <= model.policy.upper[0]; n++)
          {
            for (int phase = 0; phase < PHASES; phase++)
              g_assert_cmpfloat (risks->at[j][n - j][phase], <=,
                                 hw_switch_risk_at (&bound, 0, n, j));
            n_small += hw_switch_risk_at (&bound, 0, n, j) < 1e-3;
          }
    }
  g_assert_cmpint (n_small, >, 10000);
}

/* A plain model has a table, with one value for each N of eight positions. */
static void
test_table (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int round = 0; round < 40; round++)
    {
      const int upper = g_rand_int_range (random, POSITIONS, 40);
      const HwModel model = hw_model_simple (g_rand_double_range (random, 0.3, 2),
                                             g_rand_double_range (random, 0.3, 0.99), upper,
                                             g_rand_int_range (random, 1, upper + 2));

      note_model (&model);
      for (int m = 0; m < 2; m++)
        {
          g_autofree Risks *risks = m == 0 ? iterate_rise (&model) : iterate (&model, 1, 1);
          HwRisks table;

          hw_risks_init (&table, &model, m, upper + 2 * m);
          for (int j = 1; j < POSITIONS; j++)
            for (int n = MAX (j, m * model.policy.lower[0]); n <= (m == 0 ? upper : ROWS - 2); n++)
              if (j % HW_RISK_STRIP == 0 || j == n)
                assert_close (hw_risks_at (&table, n, j), risks->at[j][n - j][0], 1e-30, 1e-5);
              else
                g_assert_cmpfloat (hw_risks_at (&table, n, j), >=,
                                   risks->at[j][n - j][0] * (1 - 1e-5) - 1e-30);
          hw_risks_clear (&table);
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/switch-risk/fall", test_fall);
  g_test_add_func ("/switch-risk/rise", test_rise);
  g_test_add_func ("/switch-risk/table", test_table);
  return g_test_run ();
}
