/* While all servers are busy and exponential, and no threshold or capacity is in reach, N is a free
 * random walk. Over an interval it changes by A − D, for independent Poisson numbers of arrivals
 * and departures: the Skellam distribution (Skellam, 1946). So the whole interval is one
 * convolution. */

#pragma once

#include <glib.h>

/* Enough for a mean of 512, which is HW_MAX_INTERVAL_STEPS: that is 12 deviations beyond it. */
#define HW_MAX_WEIGHTS 800

/* Fills @weights with a Poisson distribution, as far as it matters, and returns their number. */
int hw_poisson_weights (double mean, double *weights);

/* to[n] += Σ from[i] · P(A − D = n − i), over 0 ≤ i < @count and for @first ≤ n ≤ @last, where A
 * and D have the means @arrivals and @departures. It may add to HW_BLOCK further cells of @to. */
void hw_skellam_convolve (const double *from, int count, double arrivals, double departures,
                          double *to, int first, int last);
