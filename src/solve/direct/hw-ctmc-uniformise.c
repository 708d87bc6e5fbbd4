/* With Λ the greatest rate of leaving any state, P = I + T/Λ is a discrete chain whose steps come
 * in a Poisson stream of rate Λ. It is absorbed at step k + 1 with the probability α·Pᵏ·t/Λ, so the
 * time to absorption is a mixture of Erlang distributions with those weights. Source: Jensen
 * (1953). Each step is one product of a vector with the sparse generator. */

#include "solve/direct/hw-ctmc-uniformise.h"

#include <float.h>

#include "result/hw-poisson-mixture.h"

#define MAX_PRODUCTS 1e9 /* about three seconds */
#define MAX_STEPS 2e6    /* the distribution keeps 32 bytes for each */
#define TINY 1e-200      /* less counts as 0, which keeps sums out of the slow subnormal range */

/* Fills in −T(i, i), and returns Λ. */
static double
find_outflows (const HwCtmc *chain, double *outflows)
{
  double most = 1; /* any will do for a chain without states */

  for (guint e = 0; e < chain->rates->len; e++)
    outflows[hw_ctmc_rate (chain, e).from] += hw_ctmc_rate (chain, e).rate;
  for (int i = 0; i < chain->n_states; i++)
    {
      outflows[i] += chain->states[i].exit + chain->states[i].censored;
      most = MAX (most, outflows[i]);
    }
  return most;
}

/* @next = @now · P. Returns the probability that is absorbed, and sets what is @left. */
static double
step (const HwCtmc *chain, const double *outflows, double rate, const double *now, double *next,
      double *left)
{
  const double tick = 1 / rate;
  double absorbed = 0;

  for (int i = 0; i < chain->n_states; i++)
    {
      next[i] = now[i] * (rate - outflows[i]) * tick;
      absorbed += now[i] * chain->states[i].exit * tick;
    }
  for (guint e = 0; e < chain->rates->len; e++)
    {
      const HwCtmcRate entry = hw_ctmc_rate (chain, e);

      next[entry.to] += now[entry.from] * entry.rate * tick;
    }
  *left = 0;
  for (int i = 0; i < chain->n_states; i++)
    *left += next[i] = next[i] > TINY ? next[i] : 0;
  return absorbed;
}

HwDistribution *
hw_ctmc_uniformise (const HwCtmc *chain, double lambda, double left_out, HwJob *job, GError **error)
{
  g_autofree double *outflows = g_new0 (double, chain->n_states + 1);
  g_autofree double *vectors = g_new0 (double, 2 * chain->n_states + 1);
  double *x[2] = { vectors, vectors + chain->n_states };
  const double rate = find_outflows (chain, outflows);
  const double most_steps =
      MIN (MAX_STEPS, MAX_PRODUCTS / (1.0 + chain->n_states + chain->rates->len));
  g_auto (HwSteps)
      steps = { .leaving = g_array_new (FALSE, FALSE, sizeof (double)), .rate = rate * lambda };
  double at_first = 0, left = 1;

  for (int i = 0; i < chain->n_states; i++)
    at_first += x[0][i] = hw_wide_value (chain->states[i].initial);
  double uncensored = steps.atom = chain->atom;

  for (int k = 0; left > left_out * MIN (at_first, uncensored); k++)
    {
      if ((k > most_steps && !hw_ctmc_too_large (error))
          || (job != NULL && g_cancellable_set_error_if_cancelled (job->cancellable, error)))
        return NULL;

      const double absorbed = step (chain, outflows, rate, x[k % 2], x[1 - k % 2], &left);

      g_array_append_val (steps.leaving, absorbed);
      uncensored += absorbed;
    }

  if (!(uncensored > 0))
    {
      hw_ctmc_too_large (error);
      return NULL;
    }

  /* As much again is allowed for the truncation of an unlimited queue; and each step rounds. */
  steps.error_bound =
      (2 * left_out + steps.leaving->len * DBL_EPSILON) * MIN (at_first, uncensored);
  return hw_poisson_mixture_new_censored (&steps);
}
