/* Far from thresholds and walls, exponential servers make N change by the difference of two Poisson
 * variables. A whole stretch is then one convolution. */

#pragma once

#include <glib.h>

#define HW_MAX_WEIGHTS 800 /* enough for a mean of 512 */

/* Fills @weights with a Poisson distribution, and returns their number. */
int hw_poisson_weights (double mean, double *weights);

/* Adds @count cells @from to those at the same indices of @to, spread by that many @arrivals and
 * @departures on average. @to runs from the index @first to @last, and has a block to spare. */
void hw_leap (const double *from, int count, double arrivals, double departures, double *to,
              int first, int last);
