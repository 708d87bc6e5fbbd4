/* As in hw-ctmc-uniformise.c, x(k + 1) = x(k)·P, and what reaches the row *done* in a step is a
 * weight of the Poisson mixture. The steps end early, with a geometric tail, once x is
 * quasi-stationary (Darroch and Seneta, 1967): if x·P = ρ·x + r, then taking all later steps as ρ
 * times the one before is off by at most ‖r‖₁/(1 − ρ) in all. On the way, the far end of the line
 * is dropped once it holds next to nothing. */

#include "solve/direct/hw-lumped-sojourn.h"

#include "base/hw-error.h"
#include "numeric/hw-simd.h"
#include "result/hw-poisson-mixture.h"
#include "solve/direct/hw-lumped-blocks.h"

/* In cells: about three seconds; and for each customer that would be simulated instead, so that a
 * drag gets an estimate sooner. */
#define MAX_WORK 1e10
#define WORK_PER_CUSTOMER 1e4
#define MAX_STEPS 2e6 /* the distribution keeps 32 bytes for each */

/* Of the tolerance, for each of the lumping, what is dropped, and the end of the steps. */
#define ERROR_SHARE 0.05

/* A look for the end costs about as much as a step. */
#define STEPS_PER_LOOK 16

/* A look may drop one such share of what is still allowed. A long walk has about as many looks. */
#define SHARES_OF_DROP 100

/* Less is what the guard against subnormal numbers adds. */
#define NOTHING 1e-150

typedef struct
{
  HwLumpedBlocks *blocks;
  double *now, *next;
  double rate; /* Λ */
  HwSteps steps;
  double timed; /* the probability of not being done at once */
  double ended; /* of being done by now */
  double dropped;
} Walk;

static void
walk_clear (Walk *self)
{
  g_aligned_free (self->now);
  g_aligned_free (self->next);
  hw_steps_clear (&self->steps);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Walk, walk_clear)

static double
take_done (const Walk *self, double *cells)
{
  double sum = 0;

  for (int b = 0; b < self->blocks->width; b++)
    sum += hw_take (cells + self->blocks->done + b);
  return sum;
}

static gboolean
begins (const HwCtmc *queue, HwCtmcRate move, const HwRequest *request)
{
  return move.kind == HW_MOVE_ARRIVAL
         && (!request->is_conditional || hw_ctmc_state (queue, move.from).n == request->found);
}

/* α is in proportion to the flows of arrivals, as in hw_ctmc_new_absorbing(). */
static gboolean
start (Walk *self, const HwCtmcSteady *steady, const HwRequest *request, GError **error)
{
  const HwCtmc *queue = steady->queue;
  HwWide total = HW_WIDE_ZERO;

  for (guint e = 0; e < queue->rates->len; e++)
    if (begins (queue, hw_ctmc_rate (queue, e), request))
      total = hw_wide_add (total, hw_wide_times (steady->pi[hw_ctmc_rate (queue, e).from],
                                                 hw_ctmc_rate (queue, e).rate));
  if (total.mantissa == 0)
    return hw_ctmc_too_large (error);
  for (guint e = 0; e < queue->rates->len; e++)
    {
      const HwCtmcRate move = hw_ctmc_rate (queue, e);
      const int cell = hw_lumped_blocks_entry (self->blocks, move.to);
      const double share = begins (queue, move, request)
                               ? hw_wide_ratio (steady->pi[move.from], total) * move.rate
                               : 0;

      if (cell >= 0)
        self->now[cell] += share;
      self->timed += cell != self->blocks->done ? share : 0;
    }
  self->ended = self->steps.atom = take_done (self, self->now);
  return TRUE;
}

HW_KERNEL static double
sum_cells (const double *cells, int count)
{
  double sums[HW_BLOCK] = { 0 };

  for (int i = 0; i < count; i += HW_BLOCK)
    HW_FOR_LANES (lane, HW_BLOCK)
      sums[lane] += cells[i + lane];
  return hw_block_sum (sums);
}

/* ‖@next − @ratio · @now‖₁ */
HW_KERNEL static double
find_residual (const double *now, const double *next, double ratio, int count)
{
  double sums[HW_BLOCK] = { 0 };

  for (int i = 0; i < count; i += HW_BLOCK)
    HW_FOR_LANES (lane, HW_BLOCK)
      sums[lane] += fabs (next[i + lane] - ratio * now[i + lane]);
  return hw_block_sum (sums);
}

/* After a step that has @absorbed so much: ends the steps with a geometric tail, if that is off by
 * less than @allowed. */
static gboolean
try_to_end (Walk *self, double absorbed, double allowed)
{
  const HwLumpedBlocks *blocks = self->blocks;
  const double unsafe = sum_cells (self->next, blocks->n_live),
               safe = sum_cells (self->next + blocks->safe, blocks->width);

  if (unsafe <= MAX (allowed, NOTHING))
    {
      self->steps.rest = blocks->safe_rate > 0 ? safe : 0;
      self->steps.decay = blocks->safe_rate / self->rate;
      return TRUE;
    }

  const double ratio = (unsafe + safe) / sum_cells (self->now, blocks->n_cells);

  if (!(find_residual (self->now, self->next, ratio, blocks->n_cells) < allowed * (1 - ratio)))
    return FALSE;
  self->steps.rest = absorbed * ratio / (1 - ratio);
  self->steps.decay = 1 - ratio;
  return TRUE;
}

/* Takes at most @needed steps. */
static gboolean
take_steps (Walk *self, double needed, const HwRequest *request, HwJob *job, GError **error)
{
  const double work = request->customers > 0
                          ? MIN (MAX_WORK, WORK_PER_CUSTOMER * (double) request->customers)
                          : MAX_WORK;
  const double most = MIN (MAX_STEPS, work / self->blocks->work),
               tolerance = ERROR_SHARE * request->tolerance;

  for (int k = 1; k <= needed; k++)
    {
      hw_lumped_blocks_step (self->blocks, 1, self->rate, self->now, self->next);

      const double absorbed = take_done (self, self->next);
      double *before = self->now;

      g_array_append_val (self->steps.leaving, absorbed);
      self->ended += absorbed;
      if (k % STEPS_PER_LOOK == 0)
        {
          const double allowed = tolerance * MIN (self->timed, self->ended);

          if (try_to_end (self, absorbed, allowed))
            return TRUE;
          self->dropped += hw_lumped_blocks_trim (
              self->blocks, (allowed - self->dropped) / SHARES_OF_DROP, self->next, self->now);
          if ((k > most && !hw_ctmc_too_large (error))
              || (job != NULL && g_cancellable_set_error_if_cancelled (job->cancellable, error)))
            return FALSE;
        }
      self->now = self->next;
      self->next = before;
    }
  self->steps.rest = MAX (0, 1 - self->ended);
  return TRUE;
}

/* An arrival that finds n is met by n others, so it matters to n + 1 customers in all. Returns the
 * least N beyond which they are a share, @left_out, of less than @allowed of those who wait. */
static int
find_most_n (const HwCtmcSteady *steady, double allowed, double *left_out)
{
  const HwCtmc *queue = steady->queue;
  double all = 0, delayed = 0, beyond = 0;
  int most = hw_ctmc_state (queue, queue->n_states - 1).n;

  for (int i = 0; i < queue->n_states; i++)
    {
      const double flow = hw_wide_value (steady->pi[i]) * queue->states[i].arriving;

      all += flow;
      delayed +=
          hw_ctmc_state (queue, i).n > hw_model_most_servers (&steady->rules.model) ? flow : 0;
    }
  for (int i = queue->n_states - 1; i > 0 && beyond < allowed * delayed; i--)
    {
      const int n = hw_ctmc_state (queue, i).n;

      if (n + 1 < most)
        {
          most = n + 1;
          *left_out = beyond / all;
        }
      beyond += (n + 1) * hw_wide_value (steady->pi[i]) * queue->states[i].arriving;
    }
  return most;
}

HwDistribution *
hw_lumped_sojourn_solve (const HwCtmcSteady *steady, HwCtmcTime time, double horizon, HwJob *job,
                         GError **error)
{
  const double lambda = steady->rules.model.workload.lambda,
               tolerance = ERROR_SHARE * time.request->tolerance;
  double left_out = 0;
  const int most_n = time.request->is_conditional
                         ? 0
                         : find_most_n (steady, tolerance / SHARES_OF_DROP, &left_out);
  g_autoptr (HwLumpedBlocks) blocks =
      hw_lumped_blocks_new (&steady->rules, steady->queue,
                            (HwLumping){ time.timing, time.request->is_alone, tolerance,
                                         horizon * lambda, .most_n = most_n },
                            error);

  if (blocks == NULL)
    return NULL;

  const double rate = hw_lumped_blocks_rate (blocks, 1);
  g_auto (Walk) walk = { blocks,
                         hw_lumped_blocks_new_vector (blocks),
                         hw_lumped_blocks_new_vector (blocks),
                         rate,
                         { g_array_new (FALSE, FALSE, sizeof (double)), .rate = rate * lambda,
                           .step_rounding = 4 * DBL_EPSILON },
                         .dropped = left_out };

  if (!start (&walk, steady, time.request, error)
      || !take_steps (&walk, hw_poisson_reach (rate * lambda * horizon), time.request, job, error))
    return NULL;
  if (walk.ended < NOTHING / tolerance && isinf (horizon))
    {
      hw_ctmc_too_large (error);
      return NULL;
    }

  /* The lumping, the end of the steps, and the truncation of the queue. */
  walk.steps.error_bound =
      3 * tolerance * MIN (walk.timed, walk.ended + walk.steps.rest) + walk.dropped;
  walk.steps.rounding = steady->queue->n_states * DBL_EPSILON;

  HwDistribution *delay = hw_poisson_mixture_new_censored (&walk.steps);

  delay->censored =
      hw_model_has_patience (&steady->rules.model) || isfinite (horizon) ? delay->censored : 0;
  return delay;
}
