/* Within a level, let t count the phases that have ended, from the first that is swept. With
 * h = 1 / (s + 1 + μ) and q = μ · h, the discounted flow into a state is
 *
 *   f(t, b) = h · f(t, b − 1) + q · f(t − 1, b)
 *
 * So in units of q^t · h^b it is the sum of those two, as in Pascal's triangle. Only what enters a
 * level or leaves it is multiplied, by a ratio of units that moves along with the sweep.
 *
 * A column holds what flows into the next phase. Several phases are taken in one pass over it, each
 * with a running sum of what arrivals carry up. */

#include "solve/sojourn/hw-pascal.h"

#include "solve/sojourn/hw-slice.h"

#define MOST_TOGETHER 4 /* phases whose sums fit in the registers */

G_STATIC_ASSERT (sizeof (HwSlice) <= HW_PASCAL_ROW * sizeof (double));

enum
{
  NORMAL,
  HIGH,
};

/* A ratio of units, and the factor by which it moves on. */
typedef struct
{
  HwSlice value, step;
} Ratio;

typedef struct
{
  const HwPascal *model;
  int final; /* the row of the high level's line, in whose units that is kept */
  HwSlice *columns[2];
  Ratio entering[2];               /* by phase */
  Ratio rising;                    /* by phase */
  HwSlice rising_after_service[2]; /* its step instead: while it leads to a cell, and to the line */
  Ratio falling;                   /* by service */
  HwSlice line, line_step;
  double one; /* which the compiler does not know; see add_rows() */
} Sweep;

/* Some phases that are taken together. */
typedef struct
{
  int count;
  gboolean skips; /* the first is the first of a service, and may be skipped */
  HwSlice sums[MOST_TOGETHER];
} Pass;

#define FOR_PHASES(p, pass) _Pragma ("GCC unroll 4") for (int (p) = 0; (p) < (pass)->count; (p)++)

G_ALWAYS_INLINE static inline HwSlice
take (Ratio *ratio)
{
  const HwSlice value = ratio->value;

  ratio->value = hw_slice_mul (value, ratio->step);
  return value;
}

/* The entries of its phases are @stride apart. */
G_ALWAYS_INLINE static inline void
enter (Sweep *self, int level, Pass *pass, const double *entries, ptrdiff_t stride)
{
  FOR_PHASES (p, pass)
    pass->sums[p] = hw_slice_times (take (&self->entering[level]), entries[p * stride]);
}

/* Moves on from a @row to the @end, which is not taken. Some processors add and multiply in
 * separate units, so every other sum is taken by those that multiply. */
G_ALWAYS_INLINE static inline void
add_rows (const Sweep *self, int level, Pass *pass, int *row, int end)
{
  const double skipping = self->model->skipping, one = self->one;
  const HwSlice skipped = hw_slice_times (self->entering[level].step, skipping);
  HwSlice *const column = self->columns[level];

  for (; *row < end; ++*row)
    {
      HwSlice flow = column[*row];

      if (pass->skips)
        pass->sums[1] = hw_slice_add_product (pass->sums[1], flow, skipped);
      FOR_PHASES (p, pass)
        {
          if (p == 0 && pass->skips)
            flow = hw_slice_times (flow, 1 - skipping);
          else if (p % 2 == 1 && pass->count > 2 && !pass->skips && !HW_IS_REAL)
            flow = hw_slice_times (flow, one);
          flow = pass->sums[p] = hw_slice_add (pass->sums[p], flow);
        }
      column[*row] = flow;
    }
}

/* What has passed the last row of the high level. */
G_ALWAYS_INLINE static inline void
join_line (Sweep *self, const Pass *pass)
{
  const double skipping = self->model->skipping;
  const HwSlice before = self->line;
  HwSlice line = pass->skips ? hw_slice_times (before, 1 - skipping) : before;

  FOR_PHASES (p, pass)
    {
      line = hw_slice_mul (hw_slice_add (line, pass->sums[p]), self->line_step);
      if (p == 0 && pass->skips)
        line = hw_slice_add_product (line, hw_slice_times (before, skipping),
                                     self->entering[HIGH].step);
    }
  self->line = line;
}

/* What has passed the last row of the normal level, and comes to this @row of the high one. */
G_ALWAYS_INLINE static inline HwSlice
rise (Sweep *self, HwSlice flow, int row, gboolean ends_service)
{
  const HwSlice value = self->rising.value;

  self->rising.value =
      hw_slice_mul (value, *(ends_service ? &self->rising_after_service[row >= self->final]
                                          : &self->rising.step));
  return hw_slice_mul (flow, value);
}

/* What has departed from the first @row of the high level. */
G_ALWAYS_INLINE static inline HwSlice
fall (Sweep *self, int row)
{
  return hw_slice_mul (self->columns[HIGH][row], take (&self->falling));
}

/* At the position @j, from a @phase on. */
G_ALWAYS_INLINE static inline void
take_phases (Sweep *self, int j, int phase, int count, gboolean skips)
{
  const HwPascal *model = self->model;
  const int risen = model->upper + 1 - j;
  Pass normal = { count, skips }, high = { count, skips };
  int row = MAX (0, model->lower - j);

  if (risen > 0)
    {
      enter (self, NORMAL, &normal, hw_customer_entries (model->customer, NORMAL, j) + phase, 1);
      add_rows (self, NORMAL, &normal, &(int){ 0 }, risen);
      FOR_PHASES (p, &normal)
        normal.sums[p] = rise (self, normal.sums[p], risen, phase + p + 1 == model->n_phases);
    }
  enter (self, HIGH, &high, hw_customer_entries (model->customer, HIGH, j) + phase, 1);
  if (risen > 0)
    {
      add_rows (self, HIGH, &high, &row, MIN (risen, self->final));
      FOR_PHASES (p, &high)
        high.sums[p] = hw_slice_add (high.sums[p], normal.sums[p]);
    }
  add_rows (self, HIGH, &high, &row, self->final);
  join_line (self, &high);
}

/* Where a pass has a position for each phase, the rows of the high level begin one later for each:
 * at @first, and so on. This takes that corner, and leaves in each row what departs from there. */
G_ALWAYS_INLINE static inline void
add_floor (Sweep *self, Pass *pass, int first)
{
  HwSlice *const corner = self->columns[HIGH] + first, flows[MOST_TOGETHER];

  FOR_PHASES (p, pass)
    flows[p] = corner[p];
  FOR_PHASES (p, pass)
    {
      for (int b = p + 1; b < pass->count; b++)
        flows[b] = hw_slice_add (flows[b], flows[b - 1]);
      corner[p] = flows[p];
      pass->sums[p] = flows[pass->count - 1];
    }
}

/* The rows of the normal level likewise end one later for each. This takes those from @end on. */
G_ALWAYS_INLINE static inline void
add_ceiling (Sweep *self, Pass *pass, int end)
{
  for (int b = 1; b < pass->count; b++)
    {
      for (int p = b + 1; p < pass->count; p++)
        pass->sums[p] = hw_slice_add (pass->sums[p], pass->sums[p - 1]);
      self->columns[NORMAL][end + b - 1] = pass->sums[pass->count - 1];
    }
}

/* Services of one phase: at the position @j ≤ u, and those before it. */
G_ALWAYS_INLINE static inline void
take_positions (Sweep *self, int j, int count)
{
  const HwPascal *model = self->model;
  const int risen = model->upper + 1 - j, fallen = model->lower - j;
  Pass normal = { count }, high = { count };
  int row = 0;

  if (fallen > 0)
    add_floor (self, &high, fallen);
  enter (self, NORMAL, &normal, hw_customer_entries (model->customer, NORMAL, j), -1);
  FOR_PHASES (p, &normal)
    if (p > 0 && fallen > 0)
      {
        add_rows (self, NORMAL, &normal, &row, fallen + p - 1);
        normal.sums[p] = hw_slice_add (normal.sums[p], fall (self, row));
      }
  add_rows (self, NORMAL, &normal, &row, risen);
  add_ceiling (self, &normal, risen);

  row = fallen > 0 ? fallen + count : 0;
  if (fallen > 0)
    FOR_PHASES (p, &high)
      take (&self->entering[HIGH]);
  else
    enter (self, HIGH, &high, hw_customer_entries (model->customer, HIGH, j), -1);
  FOR_PHASES (p, &high)
    {
      add_rows (self, HIGH, &high, &row, MIN (risen + p, self->final));
      high.sums[p] = hw_slice_add (high.sums[p], rise (self, normal.sums[p], risen + p, TRUE));
    }
  add_rows (self, HIGH, &high, &row, self->final);
  join_line (self, &high);
}

/* Each count is compiled apart, so that the sums are in registers. */
G_ALWAYS_INLINE static inline void
take_some_phases (Sweep *self, int j, int phase, gboolean skips)
{
  const int left = self->model->n_phases - phase;

  if (left == 1)
    take_phases (self, j, phase, 1, FALSE);
  else if (left == 2)
    take_phases (self, j, phase, 2, skips);
  else if (left == 3)
    take_phases (self, j, phase, 3, skips);
  else
    take_phases (self, j, phase, MOST_TOGETHER, skips);
}

/* Takes the position @j, and maybe some before it. Returns the last of those. Nothing may begin or
 * end among them, and none may both rise and fall. */
G_NO_INLINE static int
take_services (Sweep *self, int j)
{
  const HwPascal *model = self->model;
  const int may_join = MIN (model->upper + 1 - model->lower,
                            j + 1 - (j >= model->lower ? MAX (2, model->lower) : 2));

  if (model->n_phases == 1 && j <= model->upper && may_join >= MOST_TOGETHER)
    {
      take_positions (self, j, MOST_TOGETHER);
      return j + 1 - MOST_TOGETHER;
    }
  if (model->n_phases == 1 && j <= model->upper && may_join >= 2)
    {
      take_positions (self, j, 2);
      return j - 1;
    }
  for (int phase = 0; phase < model->n_phases; phase += MOST_TOGETHER)
    if (phase == 0 && model->skipping > 0)
      take_some_phases (self, j, phase, TRUE);
    else
      take_some_phases (self, j, phase, FALSE);
  return j;
}

/* Those beyond the last position of an open level make up for as many departures from it as there
 * are arrivals. */
static void
enter_far (Sweep *self, HwSlice s, int j)
{
  const double rate = self->model->rates[HIGH];
  Ratio flow = { hw_slice_times (hw_slice_inverse (hw_slice_plus (s, rate)),
                                 rate * *hw_customer_entries (self->model->customer, HIGH, j)),
                 self->line_step };

  for (int b = 0; b < self->final; b++)
    self->columns[HIGH][b] = take (&flow);
}

/* What has departed from the position @j, which is 1 or 2: none of it is in a high cell. Even and
 * odd rows are summed side by side. */
static HwSlice
sum_departed (const Sweep *self, int j, HwSlice hold, HwSlice final_unit)
{
  const HwSlice square = hw_slice_mul (hold, hold);
  const int last = self->model->upper + 1 - j;
  HwSlice even = last % 2 == 0 ? self->columns[NORMAL][last] : hw_slice_real (0),
          odd = hw_slice_real (0);

  for (int b = ((last + 1) & ~1) - 2; b >= 0; b -= 2)
    {
      even = hw_slice_add_product (self->columns[NORMAL][b], even, square);
      odd = hw_slice_add_product (self->columns[NORMAL][b + 1], odd, square);
    }
  return hw_slice_add (hw_slice_mul (hw_slice_add_product (even, odd, hold),
                                     hw_slice_inverse (self->entering[NORMAL].value)),
                       hw_slice_mul (hw_slice_mul (self->line, final_unit),
                                     hw_slice_inverse (self->entering[HIGH].value)));
}

static void
sweep_cells (const HwPascal *model, const HwBatch *batch, int lane, int j, HwTransforms *result)
{
  static const volatile double one = 1;
  const HwStencil *stencil = model->customer->stencil;
  const HwSlice s = hw_slice_from (batch, lane);
  const HwSlice leaving[] = { hw_slice_plus (s, 1 + model->rates[NORMAL]),
                              hw_slice_plus (s, 1 + model->rates[HIGH]) };
  const HwSlice hold = hw_slice_inverse (leaving[NORMAL]);
  const HwSlice per_row = hw_slice_mul (hold, leaving[HIGH]);
  const HwSlice per_phase = hw_slice_times (per_row, model->rates[NORMAL] / model->rates[HIGH]);
  const HwSlice final_unit = hw_slice_power (hw_slice_inverse (leaving[HIGH]), model->lower - 1);
  Sweep self;

  self.model = model;
  self.final = model->lower - 1;
  self.one = one;
  for (int m = NORMAL; m <= HIGH; m++)
    {
      self.columns[m] = (HwSlice *) model->cells + (m == HIGH ? model->upper + 1 : 0);
      self.entering[m] =
          (Ratio){ hw_slice_real (1), hw_slice_times (leaving[m], 1 / model->rates[m]) };
    }
  self.rising.step = per_phase;
  self.rising_after_service[0] = hw_slice_mul (per_phase, per_row);
  self.rising_after_service[1] = hw_slice_mul (per_phase, hold);
  self.falling.step =
      hw_slice_inverse (hw_slice_mul (hw_slice_power (per_phase, model->n_phases), per_row));
  self.line = hw_slice_real (0);
  self.line_step =
      hw_slice_mul (leaving[HIGH], hw_slice_inverse (hw_slice_plus (s, model->rates[HIGH])));

  if (j == stencil->last_position && stencil->ratio > 0)
    enter_far (&self, s, j--);
  else
    memset (self.columns[HIGH], 0, (gsize) self.final * sizeof (HwSlice));
  for (; j >= 1; j--)
    {
      const HwSlice *entering = &self.entering[HIGH].value;

      if (j == model->upper)
        self.rising.value = hw_slice_mul (*entering, self.final > 0 ? per_row : hold);
      j = take_services (&self, j);
      if (j <= model->upper + 1)
        self.columns[NORMAL][model->upper + 1 - j] = hw_slice_real (0);
      if (j == model->lower)
        self.falling.value =
            hw_slice_mul (self.entering[NORMAL].value, hw_slice_inverse (*entering));
      if (j <= model->lower && j > 1)
        self.columns[NORMAL][model->lower - j] =
            hw_slice_add (self.columns[NORMAL][model->lower - j], fall (&self, model->lower - j));
      if (j <= 2)
        hw_slice_add_to (j == 1 ? &result->sojourn : &result->waiting, lane,
                         sum_departed (&self, j, hold, final_unit));
    }
}

/* Those who enter a @level at these @positions, by Horner's rule. */
static void
sweep_line (const HwPascal *model, const HwBatch *batch, int lane, int level, HwExtent positions,
            HwTransforms *result)
{
  const double rate = model->rates[level], skipping = model->skipping;
  const HwSlice per_phase =
      hw_slice_times (hw_slice_inverse (hw_slice_plus (hw_slice_from (batch, lane), rate)), rate);
  const HwSlice per_service =
      hw_slice_mul (hw_slice_power (per_phase, model->n_phases - 1),
                    hw_slice_plus (hw_slice_times (per_phase, 1 - skipping), skipping));
  HwSlice flow = hw_slice_real (0);

  for (int j = positions.last; j >= positions.first; j--)
    {
      const double *entries = hw_customer_entries (model->customer, level, j);
      HwSlice entered = hw_slice_times (per_phase, entries[0]);

      for (int p = 1; p < model->n_phases; p++)
        entered = hw_slice_mul (hw_slice_plus (entered, entries[p]), per_phase);
      if (j == 1)
        hw_slice_add_to (&result->waiting, lane, flow);
      flow = hw_slice_add_product (entered, flow, per_service);
    }
  if (positions.first > 1)
    {
      flow = hw_slice_mul (flow, hw_slice_power (per_service, positions.first - 2));
      hw_slice_add_to (&result->waiting, lane, flow);
      flow = hw_slice_mul (flow, per_service);
    }
  hw_slice_add_to (&result->sojourn, lane, flow);
}

void
HW_PASCAL_SWEEP (const HwPascal *self, HwPascalPlan plan, const HwBatch *s, HwTransforms *result)
{
  for (int lane = 0; lane < hw_batch_lanes (HW_IS_REAL) && plan.in_cells > 0;
       lane += HW_SLICE_LANES)
    sweep_cells (self, s, lane, plan.in_cells, result);
  for (int m = NORMAL; m <= HIGH; m++)
    {
      const HwExtent positions =
          hw_extent_within (hw_stencil_positions (self->customer->stencil, m),
                            (HwExtent){ plan.in_cells + 1, plan.in_lines });

      for (int lane = 0; lane < hw_batch_lanes (HW_IS_REAL) && !hw_extent_is_empty (positions);
           lane += HW_SLICE_LANES)
        sweep_line (self, s, lane, m, positions, result);
    }
}
