#include "study/hw-paper.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/hw-solve.h"

static const double load_pairs[HW_PAPER_N_LOADS][2] = { { 0.9, 0.7 }, { 1.2, 0.6 } };
static const int uppers[HW_PAPER_N_UPPERS] = { 5, 10, 20, 30, 40 };
static const int lowers[HW_PAPER_N_LOWERS] = { 1, 5, 10, 20, 30, 40 };

static const struct
{
  HwMeasure measure;
  int level;
  int decimals;
} tables[HW_PAPER_N_TABLES] = {
  { HW_MEASURE_P_EMPTY, 0, 3 },    { HW_MEASURE_MEAN_N, 0, 3 },
  { HW_MEASURE_MU_EFF, 0, 3 },     { HW_MEASURE_MU_EQ, 0, 3 },
  { HW_MEASURE_TIME_SHARE, 1, 2 }, { HW_MEASURE_SERVED_SHARE, 1, 2 },
  { HW_MEASURE_STAY_MEAN, 0, 2 },  { HW_MEASURE_STAY_MEAN, 1, 2 },
  { HW_MEASURE_SD_N, 0, 3 },       { HW_MEASURE_SOJOURN_SD, 0, 3 },
};

/* Where a caption gives no l, the figure compares several. */
static const struct
{
  HwPlotKind kind;
  int loads, upper, lower;
} figures[] = {
  { HW_PLOT_STATES, 0, 10, 0 },  { HW_PLOT_STATES, 0, 20, 0 },  { HW_PLOT_STATES, 1, 10, 0 },
  { HW_PLOT_STATES, 1, 20, 0 },  { HW_PLOT_SOJOURN, 0, 10, 0 }, { HW_PLOT_SOJOURN, 0, 20, 0 },
  { HW_PLOT_SOJOURN, 1, 10, 0 }, { HW_PLOT_SOJOURN, 1, 20, 0 }, { HW_PLOT_STATES, 1, 25, 10 },
  { HW_PLOT_STATES, 1, 25, 20 }, { HW_PLOT_STATES, 0, 15, 10 },
};

G_STATIC_ASSERT (G_N_ELEMENTS (figures) == HW_PAPER_LAST_FIGURE - HW_PAPER_FIRST_FIGURE + 1);

HwModel
hw_paper_model (int loads, int row, int column)
{
  return hw_model_simple (load_pairs[loads][0], load_pairs[loads][1], uppers[row], lowers[column]);
}

HwMeasure
hw_paper_measure (int table)
{
  return hw_measure_at_level (tables[table].measure, tables[table].level);
}

HwPaperTables *
hw_paper_compute (void)
{
  HwPaperTables *result = g_new (HwPaperTables, 1);

  for (int loads = 0; loads < HW_PAPER_N_LOADS; loads++)
    for (int row = 0; row < HW_PAPER_N_UPPERS; row++)
      for (int column = 0; column < HW_PAPER_N_LOWERS; column++)
        {
          const HwModel model = hw_paper_model (loads, row, column);
          g_autoptr (HwSolution) solution = NULL;

          if (lowers[column] <= uppers[row])
            solution = hw_solve (&model, HW_DETAIL_MOMENTS, HW_TOLERANCE, NULL, NULL);
          for (int table = 0; table < HW_PAPER_N_TABLES; table++)
            result->values[table][loads][row][column] =
                solution != NULL ? hw_measure_value (hw_paper_measure (table), solution, NULL)
                                 : NAN;
        }
  return result;
}

char *
hw_paper_table_title (int table)
{
  g_autofree char *name = hw_measure_name (hw_paper_measure (table), NULL);

  return g_strdup_printf (_ ("Table %d: %s"), table + 1, name);
}

char *
hw_paper_format (int table, double value)
{
  const gboolean percent = tables[table].measure == HW_MEASURE_TIME_SHARE
                           || tables[table].measure == HW_MEASURE_SERVED_SHARE;

  if (isnan (value))
    return g_strdup ("");
  return g_strdup_printf ("%.*f%s", tables[table].decimals, percent ? 100 * value : value,
                          percent ? "%" : "");
}

static char *
figure_title (int figure)
{
  return g_strdup_printf (_ ("Figure %d of Rao (2021)"), figure);
}

static char *
name_by_lower (const HwModel *model)
{
  return g_strdup_printf ("l = %d", model->policy.lower[0]);
}

HwScenario *
hw_paper_figure (int figure)
{
  const int index = figure - HW_PAPER_FIRST_FIGURE;
  const double *loads = load_pairs[figures[index].loads];
  const int upper = figures[index].upper;
  const gboolean compares = figures[index].lower == 0;
  HwScenario *scenario = hw_scenario_new ();
  HwPlotSpec *plots = scenario->plots;

  g_free (scenario->title);
  scenario->title = figure_title (figure);
  scenario->model =
      hw_model_simple (loads[0], loads[1], upper, compares ? upper / 2 : figures[index].lower);

  plots[HW_SLOT_FIRST] = hw_plot_spec (figures[index].kind);
  plots[HW_SLOT_SECOND] =
      hw_plot_spec (figures[index].kind == HW_PLOT_STATES ? HW_PLOT_SOJOURN : HW_PLOT_STATES);
  plots[HW_SLOT_FIRST].mm1 = compares;
  plots[HW_SLOT_FIRST].side_by_side = !compares;

  for (int column = 0; compares && lowers[column] <= upper; column++)
    if (lowers[column] != scenario->model.policy.lower[0])
      {
        const HwModel pin = hw_model_simple (loads[0], loads[1], upper, lowers[column]);
        g_autofree char *name = name_by_lower (&pin);

        hw_scenario_add_pin (scenario, &pin, name);
      }
  return scenario;
}

char *
hw_paper_name_current (const HwScenario *scenario)
{
  for (const HwPin *pin = scenario->pins; pin < scenario->pins + scenario->n_pins; pin++)
    {
      g_autofree char *name = name_by_lower (&pin->model);
      HwModel same = pin->model;

      same.policy.lower[0] = scenario->model.policy.lower[0];
      if (!g_str_equal (pin->name, name) || !hw_model_equal (&same, &scenario->model))
        return NULL;
    }
  return scenario->n_pins > 0 ? name_by_lower (&scenario->model) : NULL;
}

void
hw_paper_drop_false_title (HwScenario *scenario)
{
  for (int figure = HW_PAPER_FIRST_FIGURE;
       figure <= HW_PAPER_LAST_FIGURE && scenario->title[0] != '\0'; figure++)
    {
      g_autofree char *title = figure_title (figure);
      g_autoptr (HwScenario) original =
          g_str_equal (title, scenario->title) ? hw_paper_figure (figure) : NULL;

      if (original != NULL && !hw_model_equal (&original->model, &scenario->model))
        scenario->title[0] = '\0';
    }
}
