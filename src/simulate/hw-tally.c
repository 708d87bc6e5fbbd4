#include "simulate/hw-tally.h"

#include <math.h>

#include "model/hw-control.h"

/* The run is kept as 256 to 512 slices with equally many exits; when they are full,
 * neighbours merge. Intervals come from 20 batches of slices, after one for the warm-up. */
#define MAX_SLICES 512
#define N_BATCHES HW_N_REPLICAS
#define MAX_CORRELATION 0.4
#define FEWEST_RISES 30   /* between two groups of levels that both matter */
#define FEWEST_BURSTS 100 /* five for each batch */
#define NEGLIGIBLE 0.005  /* of the time, or of the mean number */

/* A sum is known by its offset in an HwAccumulator. */
#define SUM(member) G_STRUCT_OFFSET (HwAccumulator, member)
#define SUM_AT(member, level) (SUM (member) + (level) * (glong) sizeof (double))

/* Every estimate is one sum over another. */
typedef struct
{
  glong numerator, denominator;
} Ratio;

struct HwTally
{
  gboolean has_capacity, has_patience, has_bursts;
  double cycle;  /* how long the controller remembers, or its shifts take */
  guint64 count; /* of those who have left */
  guint64 slice_size;
  int n_full;
  HwAccumulator slices[MAX_SLICES];
};

static gboolean
find_ratio (HwMeasure measure, Ratio *ratio)
{
  static const struct
  {
    HwMeasure measure;
    Ratio ratio;
  } ratios[] = {
    { HW_MEASURE_MEAN_N, { SUM (area_n), SUM (time) } },
    { HW_MEASURE_P_EMPTY, { SUM (time_empty), SUM (time) } },
    { HW_MEASURE_P_LOSS, { SUM (losses), SUM (arrivals) } },
    { HW_MEASURE_THROUGHPUT, { SUM (departures), SUM (time) } },
    { HW_MEASURE_SOJOURN_MEAN, { SUM (sojourn), SUM (departures) } },
    { HW_MEASURE_WAITING_MEAN, { SUM (waiting), SUM (reached) } },
    { HW_MEASURE_WAITING_P_ZERO, { SUM (undelayed), SUM (reached) } },
    { HW_MEASURE_SWITCH_RATE, { SUM (switches), SUM (time) } },
    { HW_MEASURE_TIME_RAISED, { SUM (time_raised), SUM (time) } },
    { HW_MEASURE_P_ABANDON, { SUM (abandonments), SUM (arrivals) } },
  };

  *ratio = (Ratio){ -1, -1 };
  for (gsize i = 0; i < G_N_ELEMENTS (ratios); i++)
    if (ratios[i].measure == measure)
      *ratio = ratios[i].ratio;
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    if (measure == hw_measure_at_level (HW_MEASURE_TIME_SHARE, m))
      *ratio = (Ratio){ SUM_AT (time_active, m), SUM (time) };
    else if (measure == hw_measure_at_level (HW_MEASURE_SERVED_SHARE, m))
      *ratio = (Ratio){ SUM_AT (departures_at, m), SUM (departures) };
  return ratio->numerator >= 0;
}

HwTally *
hw_tally_new (const HwModel *model)
{
  HwTally *tally = g_new0 (HwTally, 1);

  tally->has_capacity = model->pool.capacity > 0;
  tally->has_patience = hw_model_has_patience (model);
  tally->has_bursts = hw_model_has_bursts (model);
  tally->cycle = hw_model_has_shifts (model) && hw_schedule_repeats (&model->policy.schedule)
                     ? model->policy.schedule.period
                     : hw_control_delay (model);
  tally->slice_size = 1;
  return tally;
}

HwTally *
hw_tally_new_of_slices (const HwModel *model, const HwAccumulator *slices, int count, guint64 size)
{
  HwTally *tally = hw_tally_new (model);

  g_assert (count < MAX_SLICES);
  memcpy (tally->slices, slices, (gsize) count * sizeof *slices);
  tally->n_full = count;
  tally->slice_size = size;
  return tally;
}

void
hw_tally_free (HwTally *tally)
{
  g_free (tally);
}

static void
merge_slices (HwTally *tally)
{
  for (gsize i = 0; i < MAX_SLICES / 2; i++)
    {
      tally->slices[i] = tally->slices[2 * i];
      hw_accumulator_merge (&tally->slices[i], &tally->slices[2 * i + 1]);
    }
  memset (&tally->slices[MAX_SLICES / 2], 0, sizeof tally->slices / 2);
  tally->n_full = MAX_SLICES / 2;
  tally->slice_size *= 2;
}

void
hw_tally_add (HwTally *tally, const HwEvent *event)
{
  hw_accumulator_add (&tally->slices[tally->n_full], event);
  if (hw_event_is_exit (event) && (++tally->count & (tally->slice_size - 1)) == 0
      && ++tally->n_full == MAX_SLICES)
    merge_slices (tally);
}

gboolean
hw_tally_can_estimate (HwMeasure measure)
{
  Ratio ratio;

  return find_ratio (measure, &ratio);
}

/* The first slice of @batch, where batch 0 is the warm-up. */
static int
batch_start (const HwTally *tally, int batch)
{
  return batch * tally->n_full / (N_BATCHES + 1);
}

static double
sum_over (const HwTally *tally, glong sum, int first, int end)
{
  double total = 0;

  for (int i = first; i < end; i++)
    total += G_STRUCT_MEMBER (const double, &tally->slices[i], sum);
  return total;
}

/* How far these slices are from the overall @value of the ratio. */
static double
residual (const HwTally *tally, Ratio ratio, double value, int first, int end)
{
  return sum_over (tally, ratio.numerator, first, end)
         - value * sum_over (tally, ratio.denominator, first, end);
}

HwEstimate
hw_tally_estimate (const HwTally *tally, HwMeasure measure)
{
  Ratio ratio;

  if (!find_ratio (measure, &ratio))
    g_return_val_if_reached (((HwEstimate){ NAN, NAN, NAN }));

  const int first = batch_start (tally, 1);
  const double denominator = sum_over (tally, ratio.denominator, first, tally->n_full);

  if (denominator == 0)
    return (HwEstimate){ NAN, NAN, NAN };

  const double value = sum_over (tally, ratio.numerator, first, tally->n_full) / denominator;
  double squares = 0;

  if (first == 0)
    return (HwEstimate){ value, NAN, NAN };

  for (int batch = 1; batch <= N_BATCHES; batch++)
    squares += pow (
        residual (tally, ratio, value, batch_start (tally, batch), batch_start (tally, batch + 1)),
        2);

  /* What has never happened, or never failed to, says nothing of how rare the other case is. */
  if (squares == 0 && (measure != HW_MEASURE_P_LOSS || tally->has_capacity)
      && (measure != HW_MEASURE_P_ABANDON || tally->has_patience))
    return (HwEstimate){ value, NAN, NAN };

  const double margin = HW_STUDENT_T * sqrt (squares * N_BATCHES / (N_BATCHES - 1)) / denominator;
  const double most = hw_measure_unit (measure) == HW_UNIT_SHARE ? 1 : INFINITY;

  return (HwEstimate){ value, MAX (0, value - margin), MIN (most, value + margin) };
}

/* A batch is 12 to 24 slices. If even neighbouring slices are only mildly correlated, the batches
 * are as good as independent. */
gboolean
hw_tally_is_too_short (const HwTally *tally)
{
  if (tally->slice_size < 4
      || sum_over (tally, SUM (time), 0, tally->n_full) < N_BATCHES * tally->cycle
      || (tally->has_bursts && sum_over (tally, SUM (bursts), 0, tally->n_full) < FEWEST_BURSTS))
    return TRUE;

  const Ratio sojourn = { SUM (sojourn), SUM (departures) };
  const double mean = hw_tally_estimate (tally, HW_MEASURE_SOJOURN_MEAN).estimate;
  double squares = 0, products = 0, before = 0;

  for (int i = batch_start (tally, 1); i < tally->n_full; i++)
    {
      const double now = residual (tally, sojourn, mean, i, i + 1);

      squares += now * now;
      products += now * before;
      before = now;
    }
  /* If all sojourns are equal, what is left is rounding. */
  return products > MAX_CORRELATION * squares
         && sqrt (squares) > 1e-9 * sum_over (tally, SUM (sojourn), 0, tally->n_full);
}

/* The share of the variance of N that comes from the rarer side of the thresholds below level
 * @above. A start-up, in which N can run far, belongs to the rarer side. */
static double
variance_of_rare_side (const HwSolution *exact, int above, gboolean is_above_rare)
{
  const int last = is_above_rare ? exact->model.policy.upper[above - 1]
                                 : hw_solution_number_quantile (exact, 1 - 1e-12);
  double below = 0;

  for (int n = 0; n <= last; n++)
    for (int m = 0; m < above; m++)
      below += hw_solution_probability (exact, m, n)
               * pow ((n - exact->averages.mean_n) / exact->sd_n, 2);
  return is_above_rare ? 1 - below : below;
}

/* Each pair of thresholds parts the levels in two. If both parts matter, their weights are known
 * only from many passages between them; if one does, the run must have spent its time there. */
int
hw_find_unseen_level (const HwCrossings *seen, const HwSolution *exact, gboolean with_variance)
{
  const HwModel *model = &exact->model;
  double above = 0, seen_above = 0;

  for (int m = hw_model_n_pairs (model); m > 0; m--)
    {
      above += exact->averages.requested_share[m];
      seen_above += seen->requested_share[m];
      if (seen->rises[m - 1] >= FEWEST_RISES)
        continue;

      const double of_mean = above * MAX (1, model->policy.upper[m - 1] / exact->averages.mean_n);
      const double of_variance = with_variance ? variance_of_rare_side (exact, m, above < 0.5) : 0;

      /* A share of the variance is half as much of the deviation. */
      if ((of_mean > NEGLIGIBLE && 1 - above > NEGLIGIBLE) || of_variance / 2 > NEGLIGIBLE
          || fabs (seen_above - above) > NEGLIGIBLE)
        return seen_above > above ? m - 1 : m;
    }
  return -1;
}

HwCrossings
hw_tally_crossings (const HwTally *tally)
{
  const int first = batch_start (tally, 1);
  HwCrossings seen;

  for (int m = 0; m < HW_MAX_LEVELS; m++)
    {
      seen.rises[m] = sum_over (tally, SUM_AT (rises, m), 0, tally->n_full + 1);
      seen.requested_share[m] = sum_over (tally, SUM_AT (time_requested, m), first, tally->n_full)
                                / sum_over (tally, SUM (time), first, tally->n_full);
    }
  return seen;
}

gboolean
hw_crossings_are_few (const HwCrossings *seen, const HwModel *model)
{
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    if (seen->rises[m] < FEWEST_RISES)
      return TRUE;
  return FALSE;
}

int
hw_tally_find_unseen_level (const HwTally *tally, const HwSolution *exact)
{
  const HwCrossings seen = hw_tally_crossings (tally);

  return hw_find_unseen_level (&seen, exact, FALSE);
}

typedef struct
{
  HwTally *tally;
  guint64 n_customers;
} Run;

static gboolean
observe (gpointer data, const HwEvent *event)
{
  const Run *run = data;

  hw_tally_add (run->tally, event);
  return run->tally->count < run->n_customers;
}

static double
progress (gconstpointer data)
{
  const Run *run = data;

  return (double) run->tally->count / (double) run->n_customers;
}

HwTally *
hw_tally_run (const HwModel *model, guint64 n_customers, guint32 seed, HwJob *job, GError **error)
{
  if (!hw_simulator_check_features (hw_model_features (model), error)
      || !hw_model_check_steady (model, error))
    return NULL;

  g_autoptr (HwSimulator) simulator = hw_simulator_new (model, seed);
  g_autoptr (HwTally) tally = hw_tally_new (model);
  const HwObserver observer = { observe, &(Run){ tally, n_customers }, progress };

  if (n_customers > 0 && !hw_simulator_run (simulator, INFINITY, &observer, job, error))
    return NULL;
  return g_steal_pointer (&tally);
}
