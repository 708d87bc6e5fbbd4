/* G and R of the tail; hw-matrix-geometric.h defines them.
 *
 * A general iteration, such as logarithmic reduction, costs m³ a step for m phases. These blocks
 * allow a direct solution. A phase is a pair: a stage, which says how far the start-ups have got,
 * and a phase of the work. Time is in units of 1/λ, and
 *
 *   - an arrival leaves the phase alone, so A₀ = I;
 *   - A₁ is upper triangular, and the last stage, in which all start-ups are over, is never left;
 *   - a departure keeps the stage, and begins new work with the initial distribution β.
 *
 * So G(i, (s, w)) = g(i, s) · β(w), and only g is unknown. Let Z(r, s) = Σ β(w) · g((r, w), s).
 * With d(i) the rate of departures from phase i, and q(i) that of all its moves but arrivals,
 *
 *     (1 + q(i)) · g(i, s) = d(i) · [i is in s] + Σ A₁(i, k) · g(k, s) + Σ g(i, r) · Z(r, s),  (1)
 *
 * over k > i and over all r. Z is triangular. Each entry of its diagonal is the root of a scalar
 * equation, and the rest of g follows by back substitution. For one stage this is Neuts' explicit
 * solution of the M/PH/1 queue, G = 1β.
 *
 * R is not stored. To multiply by it is to solve a triangular system with one term of rank 1 for
 * each stage, which takes m · stages operations. */

#include "solve/stationary/hw-matrix-geometric.h"

/* Multiplications, so that neither takes much over a second: to find g, and to move on by the mean
 * length of the tail, which the search for a far quantile does up to a hundred times. */
#define MAX_WORK_FOR_G 2e8
#define MAX_WORK_TO_ADVANCE 1e7

/* The only subtractions lose about as many digits as the mean length of the tail has. This length
 * leaves nine, keeps any quantile within an int, and allows a CV of 20 at a load of 0.9999. */
#define MAX_MEAN_LENGTH 5e6

/* Even at a double root, Newton's method gains a bit a step. */
#define MAX_NEWTON_STEPS 200

/* The moves out of one phase, other than an arrival. */
typedef struct
{
  double total;     /* q */
  double departure; /* d */
  double next_work; /* to the next phase, which is in the same stage */
  int n_stage_moves;
  struct
  {
    int to;
    double rate;
  } stage_moves[2]; /* a start-up may begin in either of two phases */
} Phase;

/* What it takes to solve x · (Q + shift · I − G) = p, where Q is −A₁ without the arrivals. A shift
 * of 1 gives x = p · R, and one of 0 gives x = p · (R⁻¹ − I)⁻¹ = p · (R + R² + …). */
typedef struct
{
  double shift;
  HwWide *correction; /* by phase: c / (1 − c·g) within its stage, with c = β · (Q + shift · I)⁻¹ */
} Resolvent;

struct HwMatrixGeometric
{
  int n_phases, n_stages;
  int n_work; /* phases in each stage */
  double beta[2];
  Phase *phases;
  HwWide *g; /* by stage, then by phase */
  Resolvent step, sum;
};

static HwWide *
column_of_g (const HwMatrixGeometric *self, int stage)
{
  return self->g + (ptrdiff_t) stage * self->n_phases;
}

/* Work begins in one of its first two phases. */
static double
beta (const HwMatrixGeometric *self, int work_phase)
{
  return work_phase < 2 ? self->beta[work_phase] : 0;
}

/* β · @column, over the phases of one stage. */
static HwWide
beta_times (const HwMatrixGeometric *self, const HwWide *column)
{
  const HwWide first = hw_wide_times (column[0], self->beta[0]);

  return self->n_work > 1 ? hw_wide_add (first, hw_wide_times (column[1], self->beta[1])) : first;
}

static Phase
read_phase (const HwRules *rules, int index)
{
  const HwModel *model = &rules->model;
  const HwState from = hw_rules_state_at (rules, hw_matrix_geometric_boundary (model) + 1,
                                          hw_model_highest (model), index);
  const int first_of_stage = index - from.work_phase;
  HwMove moves[HW_MAX_MOVES];
  const int n_moves = hw_rules_free_moves (rules, from, moves);
  Phase phase = { 0 };

  for (const HwMove *move = moves; move < moves + n_moves; move++)
    {
      const int to = hw_rules_phase_of (rules, move->to);

      if (move->kind == HW_MOVE_ARRIVAL)
        {
          g_assert (to == index && move->rate == 1);
          continue;
        }
      phase.total += move->rate;
      if (move->kind == HW_MOVE_DEPARTURE)
        phase.departure += move->rate;
      else if (to - move->to.work_phase == first_of_stage)
        phase.next_work += move->rate;
      else
        {
          g_assert (to > index && phase.n_stage_moves < 2);
          phase.stage_moves[phase.n_stage_moves].to = to;
          phase.stage_moves[phase.n_stage_moves++].rate = move->rate;
        }
    }
  return phase;
}

/* Multiplies a @column over the phases of one @stage by that block of (Q + @shift · I)⁻¹. */
static void
solve_column (const HwMatrixGeometric *self, int stage, double shift, HwWide *column)
{
  const Phase *phases = self->phases + stage * self->n_work;

  for (int w = self->n_work - 1; w >= 0; w--)
    {
      if (phases[w].next_work > 0)
        column[w] = hw_wide_add_product (column[w], column[w + 1], hw_wide (phases[w].next_work));
      column[w] = hw_wide_times (column[w], 1 / (phases[w].total + shift));
    }
}

/* The same for a @row. */
static void
solve_row (const HwMatrixGeometric *self, int stage, double shift, HwWide *row)
{
  const Phase *phases = self->phases + stage * self->n_work;

  for (int w = 0; w < self->n_work; w++)
    {
      row[w] = hw_wide_times (row[w], 1 / (phases[w].total + shift));
      if (phases[w].next_work > 0)
        row[w + 1] = hw_wide_add_product (row[w + 1], row[w], hw_wide (phases[w].next_work));
    }
}

/* y = 1 − Z(s, s): the probability that @stage ends, at its rate θ, before a busy period does. By
 * the equation of Takács and Kendall, y = 1 − B(θ + y), where B is the transform of a service.
 *
 * With x = θ + y, that is y = x · h(x), where h = β · (Q + y·I)⁻¹ · 1. This side is concave, so
 * Newton's method falls from 1 to the root. With k = −h′ its step is as below, and the numerator
 * keeps its digits however small θ is. */
static double
find_stage_ending (const HwMatrixGeometric *self, int stage, HwWide *scratch)
{
  const Phase *phase = self->phases + stage * self->n_work;
  double theta = 0, y = 1;

  for (int k = 0; k < phase->n_stage_moves; k++)
    theta += phase->stage_moves[k].rate;
  if (theta == 0)
    return 0;

  for (int step = 0; step < MAX_NEWTON_STEPS; step++)
    {
      for (int w = 0; w < self->n_work; w++)
        scratch[w] = hw_wide (1);
      solve_column (self, stage, y, scratch);

      const double h = hw_wide_value (beta_times (self, scratch));

      solve_column (self, stage, y, scratch);

      const double k = hw_wide_value (beta_times (self, scratch)), x = theta + y;
      const double next = (theta * h + x * y * k) / (1 - h + x * k);

      if (!(next > 0 && next < y))
        break;
      y = next;
    }
  return y;
}

/* 1 / (1 − @p), for a probability of coming back. FALSE if that is too near 1 to trust. */
static gboolean
sum_geometric_series (HwWide p, double *sum)
{
  *sum = 1 / (1 - hw_wide_value (p));
  return *sum > 0 && *sum <= MAX_MEAN_LENGTH;
}

/* Solves (1) for g(·, @s) in the phases of an earlier stage @r, and sets @z[r] = Z(r, s). It needs
 * the earlier columns of g, and this one in all later stages. The term with Z(s, s) = 1 − @y goes
 * to the left side. That with Z(r, s) is unknown, so g = a + c · Z(r, s), and Z(r, s) = βa / (1 −
 * βc).
 */
static gboolean
substitute_back (HwMatrixGeometric *self, int r, int s, double y, HwWide *z, HwWide *c)
{
  const int first = r * self->n_work;
  HwWide *column = column_of_g (self, s), *a = column + first;
  double series;

  for (int w = 0; w < self->n_work; w++)
    {
      const Phase *phase = &self->phases[first + w];

      for (int k = 0; k < phase->n_stage_moves; k++)
        a[w] = hw_wide_add_product (a[w], column[phase->stage_moves[k].to],
                                    hw_wide (phase->stage_moves[k].rate));
      for (int between = r + 1; between < s; between++)
        a[w] = hw_wide_add_product (a[w], column_of_g (self, between)[first + w], z[between]);
      c[w] = column_of_g (self, r)[first + w];
    }
  solve_column (self, r, y, a);
  solve_column (self, r, y, c);
  if (!sum_geometric_series (beta_times (self, c), &series))
    return FALSE;

  z[r] = hw_wide_times (beta_times (self, a), series);
  for (int w = 0; w < self->n_work; w++)
    a[w] = hw_wide_add_product (a[w], c[w], z[r]);
  return TRUE;
}

static gboolean
find_g (HwMatrixGeometric *self)
{
  g_autofree HwWide *z = hw_wide_new_zeros (self->n_stages);
  g_autofree HwWide *scratch = hw_wide_new_zeros (self->n_work);

  for (int s = 0; s < self->n_stages; s++)
    {
      const int first = s * self->n_work;
      const double y = find_stage_ending (self, s, scratch);
      HwWide *diagonal = column_of_g (self, s) + first;

      for (int w = 0; w < self->n_work; w++)
        diagonal[w] = hw_wide (self->phases[first + w].departure);
      solve_column (self, s, y, diagonal);
      for (int r = s - 1; r >= 0; r--)
        if (!substitute_back (self, r, s, y, z, scratch))
          return FALSE;
    }
  return TRUE;
}

static gboolean
resolvent_init (Resolvent *resolvent, const HwMatrixGeometric *self, double shift)
{
  *resolvent = (Resolvent){ shift, hw_wide_new_zeros (self->n_phases) };
  for (int s = 0; s < self->n_stages; s++)
    {
      const int first = s * self->n_work;
      HwWide *c = resolvent->correction + first;
      double series;

      for (int w = 0; w < self->n_work; w++)
        c[w] = hw_wide (beta (self, w));
      solve_row (self, s, shift, c);
      if (!sum_geometric_series (hw_wide_dot (c, column_of_g (self, s) + first, self->n_work),
                                 &series))
        return FALSE;
      for (int w = 0; w < self->n_work; w++)
        c[w] = hw_wide_times (c[w], series);
    }
  return TRUE;
}

/* Forward substitution, a stage at a time. G adds (x · g(·, s)) · β to the right side of stage s,
 * which the formula of Sherman and Morrison turns into a multiple of the correction. */
static void
resolvent_apply (const Resolvent *resolvent, const HwMatrixGeometric *self, HwWide *x)
{
  for (int s = 0; s < self->n_stages; s++)
    {
      const int first = s * self->n_work, end = first + self->n_work;

      solve_row (self, s, resolvent->shift, x + first);

      const HwWide returning = hw_wide_dot (x, column_of_g (self, s), end);

      for (int i = first; i < end; i++)
        {
          const Phase *phase = &self->phases[i];

          x[i] = hw_wide_add_product (x[i], returning, resolvent->correction[i]);
          for (int k = 0; k < phase->n_stage_moves; k++)
            x[phase->stage_moves[k].to] = hw_wide_add_product (
                x[phase->stage_moves[k].to], x[i], hw_wide (phase->stage_moves[k].rate));
        }
    }
}

/* The multiplications that R^@power takes one step at a time, and by squaring a dense R. */
static double
work_to_step (const HwMatrixGeometric *self, double power)
{
  return power * self->n_phases * (self->n_stages / 2.0 + 3);
}

static double
work_to_square (const HwMatrixGeometric *self, double power)
{
  const double m = self->n_phases;

  return work_to_step (self, m) + m * m * (m + 1) * log2 (1 + power);
}

/* Σ (j + 1) · R^j over Σ R^j, with all entries added up. The slowest phases dominate both. */
static double
mean_length (const HwMatrixGeometric *self)
{
  g_autofree HwWide *vector = g_new (HwWide, self->n_phases);

  for (int i = 0; i < self->n_phases; i++)
    vector[i] = hw_wide (1);
  hw_matrix_geometric_sum (self, vector);

  const HwWide mass = hw_wide_sum (vector, self->n_phases);

  hw_matrix_geometric_sum (self, vector);
  return hw_wide_ratio (hw_wide_sum (vector, self->n_phases), mass);
}

int
hw_matrix_geometric_boundary (const HwModel *model)
{
  return MAX (hw_model_ceiling (model, hw_model_highest (model)), hw_model_most_servers (model));
}

HwMatrixGeometric *
hw_matrix_geometric_new (const HwRules *rules)
{
  const int n_phases = hw_rules_count_phases (rules, hw_model_highest (&rules->model));
  const int n_stages = n_phases / rules->work.count;

  if ((double) n_phases * n_stages * n_stages / 6 > MAX_WORK_FOR_G)
    return NULL;

  g_autoptr (HwMatrixGeometric) self = g_new (HwMatrixGeometric, 1);

  *self = (HwMatrixGeometric){ .n_phases = n_phases,
                               .n_stages = n_stages,
                               .n_work = rules->work.count,
                               .beta = { 1 - rules->work.second, rules->work.second },
                               .phases = g_new0 (Phase, n_phases),
                               .g = hw_wide_new_zeros (n_phases * n_stages) };
  for (int i = 0; i < n_phases; i++)
    self->phases[i] = read_phase (rules, i);
  if (!find_g (self) || !resolvent_init (&self->step, self, 1)
      || !resolvent_init (&self->sum, self, 0))
    return NULL;

  const double length = mean_length (self);

  if (length > MAX_MEAN_LENGTH
      || MIN (work_to_step (self, length), work_to_square (self, length)) > MAX_WORK_TO_ADVANCE)
    return NULL;
  return g_steal_pointer (&self);
}

void
hw_matrix_geometric_free (HwMatrixGeometric *self)
{
  g_free (self->phases);
  g_free (self->g);
  g_free (self->step.correction);
  g_free (self->sum.correction);
  g_free (self);
}

int
hw_matrix_geometric_n_phases (const HwMatrixGeometric *self)
{
  return self->n_phases;
}

HwWide
hw_matrix_geometric_g (const HwMatrixGeometric *self, int from, int to)
{
  return hw_wide_times (column_of_g (self, to / self->n_work)[from],
                        beta (self, to % self->n_work));
}

/* @left · @right, where @left has @n_rows and both have @size columns. The caller frees it. */
static HwWide *
multiply (const HwWide *left, int n_rows, const HwWide *right, int size)
{
  HwWide *product = hw_wide_new_zeros (n_rows * size);

  for (int i = 0; i < n_rows; i++)
    for (int k = 0; k < size; k++)
      for (int j = 0; j < size && left[i * size + k].mantissa > 0; j++)
        product[i * size + j] =
            hw_wide_add_product (product[i * size + j], left[i * size + k], right[k * size + j]);
  return product;
}

static void
advance_by_squaring (const HwMatrixGeometric *self, HwWide *vector, int power)
{
  const int m = self->n_phases;
  g_autofree HwWide *matrix = hw_wide_new_zeros (m * m); /* R, R², R⁴, … */

  for (int i = 0; i < m; i++)
    {
      matrix[i * m + i] = hw_wide (1);
      resolvent_apply (&self->step, self, &matrix[i * m]);
    }
  for (; power > 0; power /= 2)
    {
      if (power % 2 == 1)
        {
          g_autofree HwWide *product = multiply (vector, 1, matrix, m);

          memcpy (vector, product, (gsize) m * sizeof *vector);
        }
      if (power > 1)
        {
          g_autofree HwWide *root = matrix;

          matrix = multiply (root, m, root, m);
        }
    }
}

void
hw_matrix_geometric_advance (const HwMatrixGeometric *self, HwWide *vector, int power)
{
  if (power > self->n_phases && work_to_square (self, power) < work_to_step (self, power))
    advance_by_squaring (self, vector, power);
  else
    for (int j = 0; j < power; j++)
      resolvent_apply (&self->step, self, vector);
}

void
hw_matrix_geometric_sum (const HwMatrixGeometric *self, HwWide *vector)
{
  g_autofree HwWide *beyond = hw_wide_copy (vector, self->n_phases);

  resolvent_apply (&self->sum, self, beyond);
  for (int i = 0; i < self->n_phases; i++)
    vector[i] = hw_wide_add (vector[i], beyond[i]);
}
