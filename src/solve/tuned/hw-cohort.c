#include "solve/tuned/hw-cohort.h"

#include "solve/tuned/hw-chain.h"

/* The customers who enter at some of the levels, followed on their own. */
typedef struct
{
  const HwSteady *steady;
  HwExtent entered;
  double tolerance, negligible;
  double expected_steps, last_step;
  HwJob *job; /* which hears of its progress */

  GArray *departed, *began;
  HwChainRest rest;
  double dropped;
} Cohort;

static void
cohort_clear (Cohort *cohort)
{
  g_clear_pointer (&cohort->departed, g_array_unref);
  g_clear_pointer (&cohort->began, g_array_unref);
}

static gboolean
follow (gsize index, gpointer cohorts, HwJob *part, GError **error)
{
  Cohort *cohort = (Cohort *) cohorts + index;
  g_autoptr (HwChain) chain = hw_chain_new (cohort->steady, cohort->entered, cohort->negligible);
  HwChainRest unfinished = { 1, 1 - hw_steady_entry (cohort->steady, 0, 1), 0 };

  cohort->departed = g_array_sized_new (FALSE, FALSE, sizeof (double), 512);
  cohort->began = g_array_sized_new (FALSE, FALSE, sizeof (double), 512);
  while (!hw_chain_finish (chain, cohort->tolerance, &cohort->rest))
    {
      HwChainStep taken[HW_CHAIN_STEPS];
      double departed[HW_CHAIN_STEPS], began[HW_CHAIN_STEPS];

      if (cohort->departed->len > cohort->last_step)
        {
          cohort->rest =
              (HwChainRest){ MAX (0, unfinished.present), MAX (0, unfinished.waiting), 0 };
          break;
        }
      if (!hw_job_report (index == 0 ? cohort->job : part,
                          cohort->departed->len / cohort->expected_steps, error))
        return FALSE;

      hw_chain_advance (chain, taken);
      for (int i = 0; i < HW_CHAIN_STEPS; i++)
        {
          unfinished.present -= departed[i] = taken[i].departed;
          unfinished.waiting -= began[i] = taken[i].began_service;
        }
      g_array_append_vals (cohort->departed, departed, HW_CHAIN_STEPS);
      g_array_append_vals (cohort->began, began, HW_CHAIN_STEPS);
    }
  cohort->dropped = hw_chain_dropped (chain);
  return TRUE;
}

/* Spells its geometric rest out, until it has @n_steps. */
static void
prolong (Cohort *cohort, guint n_steps)
{
  HwChainRest *rest = &cohort->rest;

  while (cohort->departed->len < n_steps)
    {
      g_array_append_vals (cohort->departed, &(double){ rest->decay * rest->present }, 1);
      g_array_append_vals (cohort->began, &(double){ rest->decay * rest->waiting }, 1);
      rest->present *= 1 - rest->decay;
      rest->waiting *= 1 - rest->decay;
    }
}

/* Where both have a rest, it decays at the top level's rate. */
static void
join (Cohort *cohort, Cohort *other)
{
  prolong (cohort, other->departed->len);
  prolong (other, cohort->departed->len);
  for (guint i = 0; i < cohort->departed->len; i++)
    {
      g_array_index (cohort->departed, double, i) += g_array_index (other->departed, double, i);
      g_array_index (cohort->began, double, i) += g_array_index (other->began, double, i);
    }
  cohort->rest = (HwChainRest){ cohort->rest.present + other->rest.present,
                                cohort->rest.waiting + other->rest.waiting,
                                MAX (cohort->rest.decay, other->rest.decay) };
  cohort->dropped += other->dropped;
}

gboolean
hw_cohort_solve (const HwSteady *steady, const HwCohortRequest *request, HwSteps *sojourn,
                 HwSteps *waiting, HwJob *job, GError **error)
{
  const HwModel *model = &steady->model;
  const double rate = hw_chain_rate (model);

  /* Mass is dropped along the edge of the occupied states at every step. The density's error is
   * that mass times a service rate. */
  const double tolerance = request->tolerance / MAX (1, rate / 10);
  const double edge = (2 + hw_steady_last_position (steady) / 8.0) * model->n_levels;
  const int top = hw_model_top (model), count = 1 + request->is_parted;
  Cohort cohorts[2] = { { steady,
                          { 0, top + 1 - count },
                          tolerance / 4 / count,
                          tolerance / (request->expected_steps * edge),
                          request->expected_steps,
                          hw_poisson_reach (rate * request->horizon),
                          job } };
  HwJob part = hw_job_part (job);

  cohorts[1] = cohorts[0];
  cohorts[1].entered = (HwExtent){ top, top };

  const gboolean is_done = count == 1 ? follow (0, cohorts, job, error)
                                      : hw_job_for_each (&part, 2, follow, cohorts, error);

  if (is_done && count == 2)
    join (&cohorts[0], &cohorts[1]);
  if (is_done)
    {
      *sojourn = (HwSteps){ g_steal_pointer (&cohorts->departed),
                            0,
                            cohorts->rest.present,
                            cohorts->rest.decay,
                            rate,
                            cohorts->dropped };
      *waiting = *sojourn;
      waiting->leaving = g_steal_pointer (&cohorts->began);
      waiting->rest = cohorts->rest.waiting;
    }
  cohort_clear (&cohorts[0]);
  cohort_clear (&cohorts[1]);
  return is_done;
}
