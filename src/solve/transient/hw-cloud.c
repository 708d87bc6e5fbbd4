#include "solve/transient/hw-cloud.h"

#include <math.h>

#include "numeric/hw-simd.h"

#define CENSUS_LEFT_OUT 1e-6 /* at either end */

HwGrid *
hw_grid_new (const HwModel *model)
{
  HwGrid *self = g_new (HwGrid, 1);

  *self = (HwGrid){ hw_rules (model), hw_model_lowest (model), hw_model_highest (model) };
  for (int m = self->lowest; m <= self->highest; m++)
    {
      hw_group_init (&self->groups[m], &self->rules, m);
      if (hw_model_is_open (model, m))
        self->groups[m].ceiling = HW_UNLIMITED;
    }
  return self;
}

void
hw_grid_free (HwGrid *self)
{
  for (int m = self->lowest; m <= self->highest; m++)
    g_free (self->groups[m].planes);
  g_free (self);
}

static ptrdiff_t
stride_for (HwExtent numbers)
{
  return hw_extent_is_empty (numbers) ? 0 : (numbers.last - numbers.first + HW_BLOCK) & -HW_BLOCK;
}

HwCloud *
hw_cloud_new (const HwGrid *grid, const HwExtent *numbers)
{
  ptrdiff_t size = 0;

  for (int m = grid->lowest; m <= grid->highest; m++)
    size += stride_for (numbers[m]) * grid->groups[m].n_planes;

  HwCloud *self = g_rc_box_alloc0 (sizeof (HwCloud) + (gsize) size * sizeof (double));
  double *cells = (double *) (self + 1);

  self->grid = grid;
  for (int m = grid->lowest; m <= grid->highest; m++)
    {
      self->sheaves[m] = (HwSheaf){ hw_extent_is_empty (numbers[m]) ? HW_NO_EXTENT : numbers[m], 0,
                                    stride_for (numbers[m]), cells };
      cells += self->sheaves[m].stride * grid->groups[m].n_planes;
    }
  return self;
}

HwCloud *
hw_cloud_ref (HwCloud *self)
{
  return g_rc_box_acquire (self);
}

void
hw_cloud_unref (HwCloud *self)
{
  g_rc_box_release (self);
}

/* Σ p, Σ p·x and Σ p·x², where x is @first at the start of the row. */
HW_KERNEL static void
sum_row (const double *row, ptrdiff_t length, double first, double *sums)
{
  HwHalfBlock x = first + (HwHalfBlock){ 0, 1, 2, 3 }, parts[3] = { { 0 } };

  for (ptrdiff_t i = 0; i < length; i += HW_BLOCK / 2, x += HW_BLOCK / 2.0)
    {
      const HwHalfBlock p = *(const HwHalfBlock *) (row + i);

      parts[0] += p;
      parts[1] += p * x;
      parts[2] += p * x * x;
    }
  for (int k = 0; k < 3; k++)
    sums[k] = (parts[k][0] + parts[k][1]) + (parts[k][2] + parts[k][3]);
}

HW_KERNEL static void
scale_cells (double *cells, ptrdiff_t count, double factor)
{
  for (ptrdiff_t i = 0; i < count; i++)
    cells[i] *= factor;
}

/* The mean and the deviation are as yet sums about @centre. Returns the plane's mass. */
static double
add_plane (HwCloud *self, int level, int index, double centre)
{
  const HwRules *rules = &self->grid->rules;
  const HwPlane *plane = &self->grid->groups[level].planes[index];
  const HwExtent numbers = self->sheaves[level].numbers;
  const int active = hw_rules_state_at (rules, 0, level, index).active,
            capacity = rules->model.pool.capacity;
  const double *row = hw_cloud_row (self, level, index);
  double *values = self->values, sums[3], idle = 0;

  sum_row (row, self->sheaves[level].stride, numbers.first - centre, sums);
  for (int n = numbers.first; n < plane->servers && n <= numbers.last; n++)
    idle += (plane->servers - n) * row[n - numbers.first];

  const double busy = MAX (0, plane->servers * sums[0] - idle);

  self->mass += sums[0];
  self->departures += plane->departure * busy / plane->servers;
  values[HW_TRACK_MEAN_N] += sums[1];
  values[HW_TRACK_SD_N] += sums[2];
  values[HW_TRACK_P_EMPTY] += numbers.first == 0 ? row[0] : 0;
  values[HW_TRACK_P_RAISED] += active > 0 ? sums[0] : 0;
  values[HW_TRACK_P_STARTING] += active < level ? sums[0] : 0;
  values[HW_TRACK_MEAN_SERVERS] += plane->servers * sums[0];
  values[HW_TRACK_MEAN_BUSY] += busy;
  values[HW_TRACK_P_FULL] +=
      capacity > 0 && numbers.last == capacity ? row[capacity - numbers.first] : 0;
  values[HW_TRACK_LEVEL + active] += sums[0];
  return sums[0];
}

void
hw_cloud_close (HwCloud *self)
{
  const HwGrid *grid = self->grid;
  double *values = self->values;

  self->numbers = HW_NO_EXTENT;
  for (int m = grid->lowest; m <= grid->highest; m++)
    self->numbers = hw_extent_join (self->numbers, self->sheaves[m].numbers);

  /* Near the mean in any case, so that the variance does not cancel. */
  const double centre =
      self->numbers.first == 0 ? 0 : (self->numbers.first + self->numbers.last) / 2.0;

  for (int m = grid->lowest; m <= grid->highest; m++)
    for (int p = 0; p < grid->groups[m].n_planes && self->sheaves[m].stride > 0; p++)
      if (add_plane (self, m, p, centre) < HW_CLOUD_NEGLIGIBLE && p == self->sheaves[m].first_plane)
        self->sheaves[m].first_plane++;
  if (self->mass == 0)
    return;

  for (int m = grid->lowest; m <= grid->highest; m++)
    scale_cells (self->sheaves[m].cells, self->sheaves[m].stride * grid->groups[m].n_planes,
                 1 / self->mass);
  for (int track = 0; track < HW_N_TRACKS; track++)
    values[track] /= self->mass;
  self->departures /= self->mass;
  values[HW_TRACK_SD_N] =
      sqrt (MAX (0, values[HW_TRACK_SD_N] - values[HW_TRACK_MEAN_N] * values[HW_TRACK_MEAN_N]));
  values[HW_TRACK_MEAN_N] += centre;
}

/* @state has the first phase of the work, and so does an idle server. */
static void
begin_work (HwCloud *self, HwState state, double probability)
{
  const HwRules *rules = &self->grid->rules;
  const int plane = hw_rules_phase_of (rules, state),
            at = state.n - self->sheaves[state.requested].numbers.first;

  hw_cloud_row (self, state.requested, plane)[at] += probability * (1 - rules->work.second);
  if (rules->work.second > 0)
    hw_cloud_row (self, state.requested, plane + 1)[at] += probability * rules->work.second;
}

HwCloud *
hw_cloud_of_backlog (const HwGrid *grid, int backlog)
{
  HwMove moves[2] = { { .to = { 0, grid->lowest, grid->lowest }, .rate = 1 } };
  HwExtent numbers[HW_MAX_LEVELS];
  int level = grid->lowest, count = 1;

  /* Only the first threshold that is passed begins a start-up, which may be in two ways. */
  for (; backlog > grid->groups[level].ceiling; level++)
    for (int i = 0, before = count; i < before; i++)
      {
        moves[i].to.n = grid->groups[level].ceiling + 1;
        count += hw_rules_follow (&grid->rules, moves[i], moves + i) - 1;
      }
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    numbers[m] = m == level ? (HwExtent){ backlog, backlog } : HW_NO_EXTENT;

  HwCloud *self = hw_cloud_new (grid, numbers);

  for (int i = 0; i < count; i++)
    {
      moves[i].to.n = backlog;
      begin_work (self, moves[i].to, moves[i].rate);
    }
  hw_cloud_close (self);
  return self;
}

HwCloud *
hw_cloud_of_balance (const HwGrid *grid, const HwBalance *balance)
{
  const HwLattice *lattice = balance->lattice;
  HwExtent numbers[HW_MAX_LEVELS];

  for (int m = grid->lowest; m <= grid->highest; m++)
    numbers[m] = (HwExtent){ grid->groups[m].floor,
                             MIN (grid->groups[m].ceiling, lattice->rules.model.pool.capacity) };

  HwCloud *self = hw_cloud_new (grid, numbers);

  begin_work (self, lattice->states[0], hw_wide_value (balance->probabilities[0]));
  for (int i = lattice->first_state[1]; i < lattice->n_states; i++)
    {
      const HwState state = lattice->states[i];

      hw_cloud_row (
          self, state.requested,
          hw_rules_phase_of (&grid->rules, state))[state.n - numbers[state.requested].first] =
          hw_wide_value (balance->probabilities[i]);
    }
  hw_cloud_close (self);
  return self;
}

static inline double
probability_at (const HwCloud *self, int level, int plane, int n)
{
  const HwExtent numbers = self->sheaves[level].numbers;

  return n >= numbers.first && n <= numbers.last
             ? hw_cloud_row (self, level, plane)[n - numbers.first]
             : 0;
}

double
hw_cloud_distance (const HwCloud *a, const HwCloud *b)
{
  double sum = 0;

  for (int m = a->grid->lowest; m <= a->grid->highest; m++)
    {
      const HwExtent numbers = hw_extent_join (a->sheaves[m].numbers, b->sheaves[m].numbers);

      for (int p = 0; p < a->grid->groups[m].n_planes; p++)
        for (int n = numbers.first; n <= numbers.last; n++)
          sum += fabs (probability_at (a, m, p, n) - probability_at (b, m, p, n));
    }
  return sum;
}

HW_KERNEL static void
add_row (double *restrict sum, const double *restrict row, int length)
{
  for (int i = 0; i < length; i++)
    sum[i] += row[i];
}

/* The number of cells, going @forwards or back from @from, that hold less than @share together. */
static int
count_within (const double *from, int length, int forwards, double share)
{
  int count = 0;

  for (; count + 4 < length; count += 4)
    {
      const double *at = from + (ptrdiff_t) count * forwards;
      const double four = (at[0] + at[forwards]) + (at[2L * forwards] + at[3L * forwards]);

      if (four >= share)
        break;
      share -= four;
    }
  for (; count + 1 < length && from[(ptrdiff_t) count * forwards] < share; count++)
    share -= from[(ptrdiff_t) count * forwards];
  return count;
}

static HwExtent
quantiles_of (const double *totals, HwExtent numbers, double share)
{
  const int length = numbers.last + 1 - numbers.first;

  return (HwExtent){ numbers.first + count_within (totals, length, 1, share),
                     numbers.last - count_within (totals + length - 1, length, -1, share) };
}

static HwCensus *
take_census (const HwCloud *self, HwExtent wanted)
{
  const HwGrid *grid = self->grid;
  HwCensus *census = hw_census_new (wanted.first, wanted.last);

  for (int m = grid->lowest; m <= grid->highest; m++)
    for (int p = self->sheaves[m].first_plane; p < grid->groups[m].n_planes; p++)
      {
        const HwExtent numbers = hw_extent_within (self->sheaves[m].numbers, wanted);
        const int kind =
            hw_rules_state_at (&grid->rules, 0, m, p).active < m ? HW_CENSUS_STARTING : m;

        for (int n = numbers.first; n <= numbers.last; n++)
          hw_census_add (census, kind, n, probability_at (self, m, p, n));
      }
  return census;
}

void
hw_cloud_observe (const HwCloud *self, HwInstant *instant, gboolean with_census)
{
  const HwGrid *grid = self->grid;
  g_autofree double *totals = g_new0 (double, self->numbers.last + 1 - self->numbers.first);

  for (int m = grid->lowest; m <= grid->highest; m++)
    {
      const HwSheaf *sheaf = &self->sheaves[m];

      for (int p = sheaf->first_plane; p < grid->groups[m].n_planes && sheaf->stride > 0; p++)
        add_row (totals + sheaf->numbers.first - self->numbers.first, hw_cloud_row (self, m, p),
                 sheaf->numbers.last + 1 - sheaf->numbers.first);
    }

  const HwExtent band = quantiles_of (totals, self->numbers, HW_BAND_SHARE);

  memcpy (instant->values, self->values, sizeof self->values);
  instant->values[HW_TRACK_N_P05] = band.first;
  instant->values[HW_TRACK_N_P95] = band.last;
  if (with_census)
    instant->census = take_census (self, quantiles_of (totals, self->numbers, CENSUS_LEFT_OUT));
}
