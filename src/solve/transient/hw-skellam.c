/* The convolution of hw-skellam.h. Its kernel, P(D − A = k) = Σⱼ P(A = j) · P(D = j + k), is summed
 * from the two Poisson distributions, which takes no Bessel function and cannot overflow.
 *
 * For an interval of s steps the kernel has about 16·√s terms, against the s passes of
 * uniformisation. A backlog of 5,000 takes 8 ms with it, and 24 ms without. */

#include "solve/transient/hw-skellam.h"

#include <math.h>

#include "numeric/hw-simd.h"

#define LEAST_WEIGHT 1e-15 /* a few roundings of their sum, which is 1 */

/* Vectors that are summed at once, so that no addition waits for the one before. With as many of
 * input, they fit the 16 registers of AVX2. */
#define AT_ONCE 6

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

/* The body of correlate(). Terms of the kernel that lie a vector apart need the same vectors of
 * input, moved on by one. So they are taken in turn, and each loads only one new vector. A plain
 * double loop takes 18 ms for that backlog. */
#define CORRELATE(Vector)                                                                          \
  for (ptrdiff_t i = 0, lanes = sizeof (Vector) / sizeof (double); i < count;                      \
       i += AT_ONCE * lanes)                                                                       \
    {                                                                                              \
      Vector sums[AT_ONCE] = { { 0 } }, input[AT_ONCE];                                            \
      for (ptrdiff_t lane = 0; lane < lanes; lane++)                                               \
        {                                                                                          \
          for (ptrdiff_t v = 1; v < AT_ONCE; v++)                                                  \
            input[v] = *(const Vector *) (from + i + lane + (v - 1) * lanes);                      \
          for (ptrdiff_t k = lane; k < n_terms; k += lanes)                                        \
            {                                                                                      \
              for (ptrdiff_t v = 1; v < AT_ONCE; v++)                                              \
                input[v - 1] = input[v];                                                           \
              input[AT_ONCE - 1] = *(const Vector *) (from + i + k + (AT_ONCE - 1) * lanes);       \
              for (ptrdiff_t v = 0; v < AT_ONCE; v++)                                              \
                sums[v] += kernel[k] * input[v];                                                   \
            }                                                                                      \
        }                                                                                          \
      for (ptrdiff_t v = 0; v < AT_ONCE; v++)                                                      \
        if (i + v * lanes < count)                                                                 \
          *(Vector *) (to + i + v * lanes) += sums[v];                                             \
    }

/* to[i] += Σ kernel[k] · from[i + k], up to the end of the vector that holds i = @count − 1. */
HW_KERNEL static void
correlate (const double *from, const double *kernel, int n_terms, double *to, int count)
{
  if (HW_HAS_WIDE_VECTORS)
    CORRELATE (HwBlock)
  else
    CORRELATE (HwHalfBlock)
}

/* A copy of @cells with zeros @before and @after it, and more for correlate() to read past. */
static double *
pad (const double *cells, int count, int before, int after)
{
  double *padded = g_new0 (double, before + count + after + (AT_ONCE + 1) * HW_BLOCK);

  memcpy (padded + before, cells, (gsize) count * sizeof (double));
  return padded;
}

void
hw_skellam_convolve (const double *from, int count, double arrivals, double departures, double *to,
                     int first, int last)
{
  double ups[HW_MAX_WEIGHTS], downs[HW_MAX_WEIGHTS];
  const int n_ups = hw_poisson_weights (arrivals, ups),
            n_downs = hw_poisson_weights (departures, downs);
  g_autofree double *padded_downs = pad (downs, n_downs, n_ups - 1, n_ups);
  g_autofree double *kernel = g_new0 (double, n_ups + n_downs + HW_BLOCK);
  int low = 0, high = n_ups + n_downs - 2;

  /* kernel[k] is the probability that N falls by k − (n_ups − 1). Its ends are cut off. */
  correlate (padded_downs, ups, n_ups, kernel, high + 1);
  while (kernel[low] < LEAST_WEIGHT / 10)
    low++;
  while (kernel[high] < LEAST_WEIGHT / 10)
    high--;

  const int n_terms = high + 1 - low, least_fall = low + 1 - n_ups;
  g_autofree double *padded = pad (from, count, n_terms - 1, n_terms);

  first = MAX (first, 1 - n_terms - least_fall);
  last = MIN (last, count - 1 - least_fall);
  correlate (padded + n_terms - 1 + first + least_fall, kernel + low, n_terms, to + first,
             last + 1 - first);
}
