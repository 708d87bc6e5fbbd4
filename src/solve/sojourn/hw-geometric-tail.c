/* The steps until the far customers of hw-geometric-tail.h leave.
 *
 * A customer starts at position J + i with probability α(J) · ρ^i, and is far if at most i services
 * end before B arrivals. In the transform of the wait, the sum over i and over those services comes
 * out as that of α(J) · ρ^B / (1 − ρ) customers who wait for B + J − 2 services and then, as in
 * M/M/1, for an exponential time of rate μ(1 − ρ).
 *
 * In steps, the first part is negative binomial and the second geometric. The customer's own
 * service is geometric too, so both convolutions are recurrences of first order. */

#include "solve/sojourn/hw-geometric-tail.h"

#include "numeric/hw-wide.h"

#define NEGLIGIBLE 1e-16 /* far below the rounding of the inversion */

static void
add_far_customers (HwSteps *sojourn, HwSteps *waiting, double mass, int services, double rho)
{
  const double serve = 1 / (rho * sojourn->rate), decay = (1 - rho) * serve;
  const guint length =
      MAX (sojourn->leaving->len, (guint) (hw_poisson_reach (services + 1) / serve));
  double *sojourns = (double *) (gpointer) g_array_set_size (sojourn->leaving, length)->data;
  double *waits = (double *) (gpointer) g_array_set_size (waiting->leaving, length)->data;
  HwWide binomial = hw_wide (mass); /* that whose last such service ends in step k */
  double still_waiting = 0, in_service = 0;

  for (int i = 0; i < services; i++)
    binomial = hw_wide_times (binomial, serve);
  for (guint k = (guint) services; k < length; k++)
    {
      still_waiting = hw_wide_value (binomial) + (1 - decay) * still_waiting;
      waits[k] += decay * still_waiting;
      sojourns[k] += serve * in_service;
      in_service = decay * still_waiting + (1 - serve) * in_service;
      binomial = hw_wide_times (binomial, (1 - serve) * k / (k + 1.0 - services));
    }
  waiting->rest = (1 - decay) * still_waiting;
  sojourn->rest = waiting->rest + in_service;
  sojourn->decay = waiting->decay = decay;
}

void
hw_geometric_tail_add (const HwTaggedChain *chain, HwSteps *sojourn, HwSteps *waiting)
{
  const int last = chain->last_position, behind = chain->lumped_behind;
  const double rho = chain->tail_ratio;
  const double mass =
      *hw_tagged_chain_initial (chain, chain->highest, last) * pow (rho, behind) / (1 - rho);

  if (rho > 0 && mass >= NEGLIGIBLE)
    add_far_customers (sojourn, waiting, mass, behind + last - 2, rho);
}
