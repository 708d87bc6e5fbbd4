/* Each run is cut into batches of equally many arrivals, after one more for the warm-up. Batches
 * are cut into slices, which tell whether they are long enough.
 *
 * The controls are the luck of the random numbers: how much longer start-ups and bursts were than
 * their means, and how much more work came. Extra work does more harm in some states than in
 * others, so it is weighted by the marginal costs of a similar exact model (Henderson and Glynn,
 * 2002). Its mean is 0 however poor that likeness is. */

#include "simulate/hw-estimator.h"

#define N_RUNS 2
#define N_OWN_BATCHES (HW_N_REPLICAS / N_RUNS)
#define N_SLICES 16 /* in a batch */
#define SEED_STRIDE 0x9E3779B9U

#define FEWEST_STARTUPS 30
#define NOTABLE 0.005 /* of the time */

/* Of switches or bursts in a batch. With fewer, its luck is too skewed for a regression. */
#define FEWEST_FOR_CONTROLS 40

typedef enum
{
  CONTROL_CUSTOMERS,
  CONTROL_RAISED,
  CONTROL_STARTUPS,
  CONTROL_BURSTS,
} Control;

typedef struct
{
  const HwModel *model;
  const HwRequest *request;
  guint32 seed;
  HwJob *job; /* nullable; for the progress */
  int first_batch;
  guint64 slice_size;

  HwSimulator *simulator;
  HwObservations *observations;
  int batch, slice; /* the former is −1 during the warm-up */
  guint64 arrivals; /* in the slice */

  double luck[HW_N_CONTROLS]; /* so far */
  HwAccumulator slices[(1 + N_OWN_BATCHES) * N_SLICES];
  double luck_after[1 + N_OWN_BATCHES][HW_N_CONTROLS]; /* each batch */
  gboolean overflowed;
} Run;

G_NO_INLINE static gboolean
end_slice (Run *run)
{
  const int done = ++run->slice / N_SLICES, n_own = N_OWN_BATCHES;
  const HwSimulatorState state = hw_simulator_state (run->simulator);

  run->arrivals = 0;
  run->luck[CONTROL_STARTUPS] = state.excess_startups;
  run->luck[CONTROL_BURSTS] = state.excess_bursts;
  run->overflowed = state.overflowed;
  if (run->slice % N_SLICES == 0)
    {
      memcpy (run->luck_after[done - 1], run->luck, sizeof run->luck);
      run->batch = run->first_batch + done - 1;
    }
  if (run->first_batch == 0)
    hw_job_report (run->job, run->slice / (double) N_SLICES / (1 + n_own), NULL);
  return done <= n_own;
}

static gboolean
observe (gpointer data, const HwEvent *event)
{
  Run *run = data;
  const HwMarginalCosts *costs = run->request->marginal_costs;

  hw_accumulator_add (&run->slices[run->slice], event);
  hw_observations_add (run->observations, run->batch, event, run->simulator);
  if (!hw_event_is_arrival (event))
    return TRUE;

  const HwMarginalCost cost =
      costs != NULL ? hw_marginal_cost (
          costs, hw_regime (event->requested, event->servers.is_starting, event->in_burst),
          event->n)
                    : (HwMarginalCost){ (float) (event->n - event->servers.busy), 1 };

  run->luck[CONTROL_CUSTOMERS] += cost.customers * event->excess_work;
  run->luck[CONTROL_RAISED] += cost.raised * event->excess_work;
  return ++run->arrivals < run->slice_size || end_slice (run);
}

static gboolean
make_run (gsize index, gpointer runs, HwJob *part, GError **error)
{
  Run *run = &((Run *) runs)[index];
  g_autoptr (HwSimulator) simulator = run->simulator = hw_simulator_new (run->model, run->seed);

  return hw_simulator_run (simulator, INFINITY, &(HwObserver){ observe, run }, part, error);
}

/* The slices of the first warm-up, and of all batches. */
static HwTally *
tally_runs (const Run *runs)
{
  const int n_own = N_OWN_BATCHES * N_SLICES, count = N_SLICES + N_RUNS * n_own;
  g_autofree HwAccumulator *slices = g_new (HwAccumulator, count);

  memcpy (slices, runs->slices, N_SLICES * sizeof *slices);
  for (gsize i = 0; i < N_RUNS; i++)
    memcpy (slices + N_SLICES + i * n_own, runs[i].slices + N_SLICES, n_own * sizeof *slices);
  return hw_tally_new_of_slices (runs->model, slices, count, runs->slice_size);
}

static HwSolution *
conclude (Run *runs)
{
  g_autoptr (HwTally) tally = tally_runs (runs);
  HwAccumulator batches[HW_N_REPLICAS] = { { 0 } }, all = { 0 };
  HwControls controls;
  gboolean is_short = hw_tally_is_too_short (tally);

  for (int b = 0; b < HW_N_REPLICAS; b++)
    {
      const Run *run = &runs[b / N_OWN_BATCHES];
      const int own = 1 + b % N_OWN_BATCHES;

      for (int i = 0; i < N_SLICES; i++)
        hw_accumulator_merge (&batches[b], &run->slices[own * N_SLICES + i]);
      for (int k = 0; k < HW_N_CONTROLS; k++)
        controls.of[k][b] = run->luck_after[own][k] - run->luck_after[own - 1][k];
      hw_accumulator_merge (&all, &batches[b]);
      is_short |= run->overflowed;
    }
  for (int i = 1; i < N_RUNS; i++)
    hw_observations_merge (runs->observations, runs[i].observations);

  const double enough = FEWEST_FOR_CONTROLS * HW_N_REPLICAS;
  const gboolean is_skewed = (!runs->model->policy.is_fixed && all.switches < enough)
                             || (hw_model_has_bursts (runs->model) && all.bursts < enough);
  const HwWeights weights =
      hw_weights (runs->request->uses_controls && !is_short && !is_skewed ? &controls : NULL);
  HwSolution *solution = hw_observations_conclude (g_steal_pointer (&runs->observations), batches,
                                                   &weights, hw_tally_crossings (tally));

  solution->too_short =
      is_short || hw_tally_find_unseen_level (tally, solution) >= 0
      || (all.time_starting > NOTABLE * all.time && all.switches < FEWEST_STARTUPS);
  return solution;
}

HwSolution *
hw_estimator_run (const HwModel *model, const HwRequest *request, guint32 seed, HwJob *job,
                  GError **error)
{
  g_autofree Run *runs = g_new0 (Run, N_RUNS);
  const guint64 slice_size = MAX (1, request->customers / (N_RUNS * G_N_ELEMENTS (runs->slices)));
  HwJob part = hw_job_part (job);

  for (int i = 0; i < N_RUNS; i++)
    runs[i] = (Run){ model,
                     request,
                     seed + SEED_STRIDE * (guint32) i,
                     job,
                     i * N_OWN_BATCHES,
                     slice_size,
                     .observations = hw_observations_new (model, request),
                     -1 };

  HwSolution *solution =
      hw_job_for_each (&part, N_RUNS, make_run, runs, error) ? conclude (runs) : NULL;

  for (int i = 0; i < N_RUNS; i++)
    g_clear_pointer (&runs[i].observations, hw_observations_free);
  return solution;
}
