/* Expressions against C, and the textbook's formulas against the solver. */

#include <math.h>

#include "engine/hw-solve.h"
#include "lesson/hw-balance.h"
#include "lesson/hw-working.h"
#include "support.h"

static gboolean
look_up (const char *name, gconstpointer data, HwReading *value, GError **error)
{
  *value = g_str_equal (name, "rho-n") ? (HwReading){ 3 }
           : g_str_equal (name, "rho") ? (HwReading){ 5 }
                                       : (HwReading){ 10, 0.5, .estimated = TRUE };
  if (g_strv_contains ((const char *[]){ "rho-n", "rho", "guess", NULL }, name))
    return TRUE;
  g_set_error_literal (error, G_IO_ERROR, 0, name);
  return FALSE;
}

static void
test_expressions (void)
{
  static const struct
  {
    const char *text;
    double value;
  } cases[] = {
    { "1 + 2 * 3", 7 },
    { "8 / 2 / 2 - 1 - 1", 0 },
    { "-2^2", -4 },
    { "2^3^2", 512 },
    { "2^-1", 0.5 },
    { "rho-n-1", 2 },
    { "rho-rho-n", 2 },
    { "rho-(1)", 4 },
    { "max(1, min(rho, 4)) * 50%", 2 },
    { "ln(exp(2)) + sqrt(1e2)", 12 },
    { "1−.5·2", 0 },
    { "rho-sqrt(4)", 3 },
  };
  static const char *const faulty[] = { "",       "1 +",    "(1",  "1)",   "2 rho", "rho_",
                                        "min(1)", "sqrt 4", "1,5", "1..2", "nan" };
  g_autofree char *deep = g_strnfill (HW_MAX_DEPTH + 1, '-'),
                  *too_deep = g_strconcat (deep, "1", NULL),
                  *too_long = g_strnfill (HW_MAX_EXPRESSION + 1, '1');
  g_autoptr (HwExpression) estimate = hw_expression_parse ("rho * guess + 1", look_up, NULL, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HwExpression) expression =
          hw_expression_parse (cases[i].text, look_up, NULL, NULL);

      assert_exact (hw_expression_value (expression).value, cases[i].value);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (faulty) + 2; i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (hw_expression_parse (i == 0   ? too_deep
                                          : i == 1 ? too_long
                                                   : faulty[i - 2],
                                          look_up, NULL, &error));
      g_assert_nonnull (error);
    }
  g_assert_true (hw_expression_value (estimate).estimated);
  assert_exact (hw_expression_value (estimate).error, 2.5);
}

/* One in five has thresholds. */
static HwModel
textbook_model (GRand *random, int kind)
{
  const int upper = g_rand_int_range (random, 1, 60),
            servers = kind % 2 == 0 ? 1 : g_rand_int_range (random, 2, 150);
  HwModel model = hw_model_simple (g_rand_double_range (random, 0.1, 3),
                                   g_rand_double_range (random, 0.1, 0.95), upper,
                                   g_rand_int_range (random, 1, upper + 2));

  model.workload.lambda = g_rand_double_range (random, 0.1, 30);
  if (kind >= 8)
    return model;
  model.pool.servers[0] = servers;
  model.pool.capacity =
      kind == 2 || kind == 3 ? servers + g_rand_int_range (random, 0, 3) * upper : 0;
  model.workload.patience =
      kind == 4 || kind == 5 ? g_rand_double_range (random, 0.5, 20) / model.workload.lambda : 0;
  model.workload.service_cv = kind == 6 ? g_rand_double_range (random, 0.4, 3) : 1;
  if (kind < 2 || kind > 5)
    model.pool.speeds[0] = model.pool.speeds[1];
  else if (upper % 7 == 0)
    model.pool.speeds[0].value = 1;
  return hw_model_fixed_at (&model, 0);
}

static void
test_formulas (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (34);
  g_autoptr (GHashTable) titles = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  for (int round = 0; round < scaled_rounds (400); round++)
    {
      scenario->model = textbook_model (random, round % 10);
      scenario->promise = (HwPromise){ 0.8, 2 / scenario->model.workload.lambda,
                                       round % 2 == 0 ? HW_ON_SOJOURN : HW_ON_WAIT };
      note_model (&scenario->model);

      g_autoptr (HwSolution) solution =
          hw_solve (&scenario->model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
      g_autoptr (GPtrArray) formulas = hw_working_list (scenario, solution, 0);

      g_assert_cmpuint (formulas->len, >, 0);
      for (guint i = 0; i < formulas->len; i++)
        {
          const HwFormula *formula = formulas->pdata[i];

          g_hash_table_add (titles, g_strdup (formula->title));
          for (guint k = 0; k < formula->equations->len; k++)
            {
              const HwEquation *equation = formula->equations->pdata[k];

              if (equation->measure != HW_N_MEASURES)
                assert_inverted (equation->value, hw_measure_value (equation->measure, solution,
                                                                    HW_TERMS_OF (scenario)));
            }
        }
    }
  g_assert_cmpuint (g_hash_table_size (titles), ==, 10);
}

static void
test_balance (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (35);
  int count = 0;

  for (int round = 0; round < scaled_rounds (100); round++)
    {
      const HwModel model =
          round % 2 == 0 ? random_model (random, 4, 12) : textbook_model (random, round / 2 % 6);
      g_autoptr (HwSolution) solution =
          hw_solve (&model, HW_DETAIL_MOMENTS, HW_TOLERANCE, NULL, NULL);

      note_model (&model);
      for (int i = 0; i < 150; i++)
        {
          const HwPlotSpec spec = { HW_PLOT_CHAIN, .state = { TRUE, i / 5 },
                                    .cut = { i % 5 == 4, i / 5 }, .state_level = i % 5 };
          g_autoptr (HwFormula) formula = hw_balance (&spec, solution);

          if (formula == NULL)
            continue;
          assert_exact (((const HwEquation *) formula->equations->pdata[1])->value,
                        ((const HwEquation *) formula->equations->pdata[2])->value);
          count++;
        }
    }
  g_assert_cmpint (count, >, 1000);
}

static void
test_printed (void)
{
  g_autofree char *text = run_script (
                      "highwater-cli solve --working --fixed normal --mu 4 --lambda 3.9996", 0,
                      NULL),
                  *latex = run_script ("highwater-cli solve --working --format latex --fixed "
                                       "normal --rho 0.8 --arrival-cv 0.5 --service-cv 2",
                                       0, NULL);

  assert_contains (text, "L = ρ/(1 − ρ) = 0.9999/(1 − 0.9999) = 9999\n");
  assert_contains (text, "ρ = λ/μ = 3.9996/4 = 0.9999\n");
  assert_contains (text, "W = 1/(μ − λ) = 1/(4 − 3.9996) = 2500\n");
  assert_contains (latex,
                   "\\frac{0.8}{1 - 0.8} \\cdot \\frac{0.5^{2} + 2^{2}}{2} \\cdot \\frac{1}{1.25}");
  assert_contains (latex, "= 6.8\n\\end{align*}");
  assert_refuses ("highwater-cli solve --working --format json", "text or as LaTeX");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/working/expressions", test_expressions);
  g_test_add_func ("/working/formulas", test_formulas);
  g_test_add_func ("/working/balance", test_balance);
  g_test_add_func ("/working/printed", test_printed);
  return g_test_run ();
}
