/* A sequence x(1) … x(length), from its generating function on the unit circle. */

#pragma once

#include <glib.h>

#define HW_FOURIER_UNIT 64 /* a length is a multiple of this */

/* Complex numbers, in one block of memory. */
typedef struct
{
  double *re, *im;
} HwComplexes;

HwComplexes hw_complexes (gsize count);
void hw_complexes_clear (HwComplexes *self);

/* A length that is quick to transform, and not much more than @least. */
gsize hw_fourier_length (gsize least);

/* e^(iπk/@length), for k below 2 · @length. */
HwComplexes hw_fourier_roots (gsize length);

/* Turns the @values at 1/z = roots[2n + 1] into the sequence. Any later terms are aliased onto it,
 * with alternating signs. */
void hw_fourier_invert (gsize length, HwComplexes roots, HwComplexes values);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwComplexes, hw_complexes_clear)
