#include "solve/transient/hw-leap.h"

#include <math.h>

#include "numeric/hw-simd.h"

#define LEAST_WEIGHT 1e-15
#define AT_ONCE 6 /* vectors, so that no addition waits for the one before */

/* Those far below the mean count as 0, which keeps their products from underflowing. */
int
hw_poisson_weights (double mean, double *weights)
{
  double weight = exp (-mean);
  int count = 0;

  for (; count < HW_MAX_WEIGHTS && (count <= mean + 2 || weight > LEAST_WEIGHT); count++)
    {
      weights[count] = weight > LEAST_WEIGHT * LEAST_WEIGHT ? weight : 0;
      weight *= mean / (count + 1);
    }
  return count;
}

/* Taps that lie a vector apart need the same vectors, each moved on by one, so they go together. */
#define CORRELATE(Vector)                                                                          \
  for (ptrdiff_t i = 0, lanes = sizeof (Vector) / sizeof (double); i < count;                      \
       i += AT_ONCE * lanes)                                                                       \
    {                                                                                              \
      Vector sums[AT_ONCE] = { { 0 } }, cells[AT_ONCE];                                            \
      for (ptrdiff_t lane = 0; lane < lanes; lane++)                                               \
        {                                                                                          \
          for (ptrdiff_t v = 1; v < AT_ONCE; v++)                                                  \
            cells[v] = *(const Vector *) (from + i + lane + (v - 1) * lanes);                      \
          for (ptrdiff_t k = lane; k < n_taps; k += lanes)                                         \
            {                                                                                      \
              for (ptrdiff_t v = 1; v < AT_ONCE; v++)                                              \
                cells[v - 1] = cells[v];                                                           \
              cells[AT_ONCE - 1] = *(const Vector *) (from + i + k + (AT_ONCE - 1) * lanes);       \
              for (ptrdiff_t v = 0; v < AT_ONCE; v++)                                              \
                sums[v] += taps[k] * cells[v];                                                     \
            }                                                                                      \
        }                                                                                          \
      for (ptrdiff_t v = 0; v < AT_ONCE; v++)                                                      \
        if (i + v * lanes < count)                                                                 \
          *(Vector *) (to + i + v * lanes) += sums[v];                                             \
    }

/* to[i] += Σ taps[k] · from[i + k], up to the end of the vector that holds @count − 1. */
HW_KERNEL static void
correlate (const double *from, const double *taps, int n_taps, double *to, int count)
{
  if (HW_HAS_WIDE_VECTORS)
    CORRELATE (HwBlock)
  else
    CORRELATE (HwHalfBlock)
}

/* A copy of @cells, after @before zeros and before @after more. */
static double *
pad (const double *cells, int count, int before, int after)
{
  double *padded = g_new0 (double, before + count + after + (AT_ONCE + 1) * HW_BLOCK);

  memcpy (padded + before, cells, (gsize) count * sizeof (double));
  return padded;
}

void
hw_leap (const double *from, int count, double arrivals, double departures, double *to, int first,
         int last)
{
  double ups[HW_MAX_WEIGHTS], downs[HW_MAX_WEIGHTS];
  const int n_ups = hw_poisson_weights (arrivals, ups),
            n_downs = hw_poisson_weights (departures, downs);
  g_autofree double *padded_downs = pad (downs, n_downs, n_ups - 1, n_ups);
  g_autofree double *taps = g_new0 (double, n_ups + n_downs + HW_BLOCK);
  int low = 0, high = n_ups + n_downs - 2;

  /* taps[k] is the probability of a fall by k − (n_ups − 1). */
  correlate (padded_downs, ups, n_ups, taps, high + 1);
  while (taps[low] < LEAST_WEIGHT / 10)
    low++;
  while (taps[high] < LEAST_WEIGHT / 10)
    high--;

  const int n_taps = high + 1 - low, least_fall = low + 1 - n_ups;
  g_autofree double *padded = pad (from, count, n_taps - 1, n_taps);

  first = MAX (first, 1 - n_taps - least_fall);
  last = MIN (last, count - 1 - least_fall);
  correlate (padded + n_taps - 1 + first + least_fall, taps + low, n_taps, to + first,
             last + 1 - first);
}
