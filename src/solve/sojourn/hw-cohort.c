#include "solve/sojourn/hw-cohort.h"

#include "solve/sojourn/hw-chain.h"

/* The customers who enter at some of the levels, followed on their own. */
typedef struct
{
  const HwCustomer *customer;
  HwChainRequest request;
  HwJob *job; /* which hears of the first one's progress */
  HwSteps sojourn, waiting;
} Cohort;

static gboolean
follow (gsize index, gpointer cohorts, HwJob *part, GError **error)
{
  Cohort *cohort = (Cohort *) cohorts + index;

  return hw_chain_solve (cohort->customer, &cohort->request, &cohort->sojourn, &cohort->waiting,
                         index == 0 ? cohort->job : part, error);
}

/* Spells the geometric rest out, until there are @n_steps. */
static void
prolong (HwSteps *steps, guint n_steps)
{
  while (steps->leaving->len < n_steps)
    {
      g_array_append_vals (steps->leaving, &(double){ steps->decay * steps->rest }, 1);
      steps->rest *= 1 - steps->decay;
    }
}

/* Where both have a rest, it decays at the top level's rate. */
static void
join (HwSteps *steps, HwSteps *other)
{
  prolong (steps, other->leaving->len);
  prolong (other, steps->leaving->len);
  for (guint i = 0; i < steps->leaving->len; i++)
    g_array_index (steps->leaving, double, i) += g_array_index (other->leaving, double, i);
  steps->rest += other->rest;
  steps->decay = MAX (steps->decay, other->decay);
  steps->error_bound += other->error_bound;
}

gboolean
hw_cohort_solve (const HwCustomer *customer, const HwCohortRequest *request, HwSteps *sojourn,
                 HwSteps *waiting, HwJob *job, GError **error)
{
  const HwStencil *stencil = customer->stencil;

  /* Mass is dropped along the edge of the occupied states at every step. The density's error is
   * that mass times a service rate. */
  const double tolerance = request->tolerance / MAX (1, stencil->rate / 10);
  const double edge = (2 + stencil->last_position / 8.0) * (stencil->highest + 1);
  const int top = stencil->highest, count = 1 + request->is_parted;
  Cohort cohorts[2] = { { customer,
                          { tolerance / (request->expected_steps * edge),
                            hw_poisson_reach (stencil->rate * request->horizon),
                            request->expected_steps,
                            tolerance / 4 / count,
                            { 0, top + 1 - count } },
                          job } };
  HwJob part = hw_job_part (job);

  cohorts[1] = cohorts[0];
  cohorts[1].request.entered = (HwExtent){ top, top };

  const gboolean is_done = count == 1 ? follow (0, cohorts, job, error)
                                      : hw_job_for_each (&part, 2, follow, cohorts, error);

  if (is_done && count == 2)
    {
      join (&cohorts[0].sojourn, &cohorts[1].sojourn);
      join (&cohorts[0].waiting, &cohorts[1].waiting);
    }
  *sojourn = cohorts[0].sojourn;
  *waiting = cohorts[0].waiting;
  hw_steps_clear (&cohorts[1].sojourn);
  hw_steps_clear (&cohorts[1].waiting);
  return is_done;
}
