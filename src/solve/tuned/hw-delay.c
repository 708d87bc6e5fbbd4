#include "solve/tuned/hw-delay.h"

#include <math.h>

#include "base/hw-simd.h"

#define NOTICEABLE 1e-15

/* For one state: α(−T)⁻¹, the expected time in it, and α(−T)⁻². Summed over all states they give
 * E(S) and E(S²)/2, and over those with j ≥ 2 the same for the wait. */
typedef struct
{
  double first, second;
} Cell;

typedef struct
{
  const HwModel *model;
  int last_position;
  Cell *rows[HW_MAX_LEVELS]; /* by j: the inflow to the current row, and then its result */
  Cell waiting, serving;
  int noticeable;
} Sweep;

static inline void
add (Cell *cell, Cell more, double factor)
{
  cell->first += factor * more.first;
  cell->second += factor * more.second;
}

/* One step down a row, where @above is the result for j + 1 and states are left at rate 1/@hold. */
static inline Cell
pass (Cell inflow, Cell above, double mu, double hold)
{
  const double first = (inflow.first * hold + HW_DENORMAL_GUARD) + (mu * hold) * above.first;

  return (Cell){ first, (inflow.second + first) * hold + (mu * hold) * above.second };
}

/* Solves the positions @last … @first of a row in place. With λ = 1, each result is also the inflow
 * to the same position in the next row. */
static void
solve_row (Sweep *sweep, int level, Cell *row, int first, int last, double lambda)
{
  const HwModel *model = sweep->model;
  const double rho = model->rho[level];
  const double mu = 1 / rho;
  const double hold = 1 / (mu + lambda);
  Cell cell = { 0, 0 }, sum = { 0, 0 };
  int noticeable = 0;
  int j = last;

  if (hw_model_is_open (model, level))
    {
      cell = row[j] = pass (row[j], cell, 0, 1 / ((1 - rho) / rho + lambda));
      add (&sum, cell, 1 / (1 - rho));
      j--;
    }
  else if (level == hw_model_top (model) && lambda > 0)
    {
      /* The room is full, so only a departure leaves this state. */
      cell = row[j] = pass (row[j], cell, 0, rho);
      add (&sum, cell, 1);
      j--;
    }

  for (; j >= MAX (first, 2); j--)
    {
      cell = row[j] = pass (row[j], cell, mu, hold);
      add (&sum, cell, 1);
      noticeable += cell.first > NOTICEABLE;
    }
  if (first == 1)
    {
      row[1] = pass (row[1], cell, mu, hold);
      add (&sweep->serving, row[1], 1);
    }
  add (&sweep->waiting, sum, 1);
  sweep->noticeable += noticeable;
}

static void
sweep_level (Sweep *sweep, int level, int behind)
{
  const HwModel *model = sweep->model;
  const int top = hw_model_top (model);
  const int final_behind = model->lower[top - 1] - 1;
  const int first = MAX (1, hw_model_floor (model, level) - behind);
  const int last = hw_model_is_open (model, level) ? sweep->last_position
                                                   : hw_model_ceiling (model, level) - behind;
  Cell *row = sweep->rows[level];

  if (last < first || (level == top && behind >= final_behind))
    return;

  solve_row (sweep, level, row, first, last, 1);

  /* A departure at the floor switches down, within this row. */
  if (first > 1)
    add (&sweep->rows[level - 1][first - 1], row[first], 1 / model->rho[level]);
  /* An arrival at the ceiling switches up, into the next row. */
  if (level < top)
    add (&sweep->rows[level + 1][last], row[last], 1);
  else if (model->capacity > 0)
    row[last] = (Cell){ 0, 0 };
}

static HwMoments
moments (Cell sum, double lambda)
{
  return (HwMoments){ sum.first / lambda, sqrt (2 * sum.second - sum.first * sum.first) / lambda };
}

HwDelay
hw_delay_compute (const HwSteady *steady)
{
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model);
  Sweep sweep = { .model = model, .last_position = hw_steady_last_position (steady) };
  const gsize stride = (gsize) sweep.last_position + 1;
  g_autofree Cell *cells = g_new0 (Cell, stride * (gsize) model->n_levels);
  double bulk = 0;

  for (int m = 0; m <= top; m++)
    {
      sweep.rows[m] = cells + stride * (gsize) m;
      for (int j = 1; j <= sweep.last_position; j++)
        sweep.rows[m][j].first = hw_steady_entry (steady, m, j);
    }

  for (int behind = 0; behind < model->upper[top - 1]; behind++)
    {
      sweep.noticeable = 0;
      for (int m = top; m >= 0; m--)
        sweep_level (&sweep, m, behind);
      /* The count of arrivals spreads as its square root. */
      bulk += sweep.noticeable * (12 * sqrt (behind) + 20);
    }

  /* The top level's row has been collecting the inflow to the final row. */
  solve_row (&sweep, top, cells + stride * (gsize) top, 1, sweep.last_position, 0);

  add (&sweep.serving, sweep.waiting, 1);
  return (HwDelay){ moments (sweep.serving, model->lambda), moments (sweep.waiting, model->lambda),
                    bulk };
}
