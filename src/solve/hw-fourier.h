/* A sequence from the values of its generating function on the unit circle. */

#pragma once

#include <complex.h>
#include <glib.h>

/* The least length from @least on that is a multiple of @unit, a power of two, and quick to invert.
 */
gsize hw_fourier_length (gsize least, gsize unit);

/* e^(πik/@length) for k < 2 · @length. The caller frees them. */
double complex *hw_fourier_roots (gsize length);

/* @values[n] is Σ x(k) · z^k at z = 1/@roots[2n + 1], for n < @length. Sets @terms[k − 1] to x(k),
 * for k from 1 to @length. Later terms are folded onto those, with alternating signs. */
void hw_fourier_invert (gsize length, const double complex *roots, const double complex *values,
                        double complex *terms);
