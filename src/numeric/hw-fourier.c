/* The inverse of a generating function X(z) = Σ x(k) · z^k, from its values at z = ω^−(2n + 1):
 *
 *   x(k) = Σ X(ω^−(2n + 1)) · ω^((2n + 1) · k) / L,        ω = e^(iπ/L),  n = 0 … L − 1
 *
 * The odd powers keep away from z = 1. This is a fast Fourier transform (Cooley and Tukey, 1965) in
 * the four-step form, so that every loop is over whole vectors: the values are read as rows of
 * eight, each column is transformed in its own lane, and a transform of length eight across the
 * columns joins them. */

#include "numeric/hw-fourier.h"

#include <math.h>

#include "numeric/hw-simd.h"

/* A length is at most this times a power of two. The odd factor is summed directly, which costs
 * more as it grows; 15 wastes at most an eighth of the length. */
#define MAX_ODD_FACTOR 15

typedef struct
{
  double re[HW_BLOCK], im[HW_BLOCK];
} Row;

HwComplexes
hw_complexes (gsize count)
{
  double *memory = g_new (double, 2 * count);

  return (HwComplexes){ memory, memory + count };
}

void
hw_complexes_clear (HwComplexes *self)
{
  g_free (self->re);
}

gsize
hw_fourier_length (gsize least)
{
  gsize unit = HW_FOURIER_UNIT;

  while (least > (MAX_ODD_FACTOR + 1) * unit)
    unit *= 2;
  return (least + unit - 1) / unit * unit;
}

/* Sets @count roots from @start on to the first ones, times @re + i · @im. */
HW_KERNEL static void
rotate_roots (HwComplexes roots, gsize start, gsize count, double re, double im)
{
  HW_DISJOINT
  for (gsize k = 0; k < count; k++)
    {
      roots.re[start + k] = re * roots.re[k] - im * roots.im[k];
      roots.im[start + k] = re * roots.im[k] + im * roots.re[k];
    }
}

/* Each is the product of a few that are computed directly, so errors hardly add up. */
HwComplexes
hw_fourier_roots (gsize length)
{
  const HwComplexes roots = hw_complexes (2 * length);

  roots.re[0] = 1;
  roots.im[0] = 0;
  for (gsize start = 1; start < length; start *= 2)
    {
      const double angle = G_PI * (double) start / (double) length;

      rotate_roots (roots, start, MIN (start, length - start), cos (angle), sin (angle));
    }
  rotate_roots (roots, length, length, -1, 0);
  return roots;
}

/* Adds @re + i · @im times a row to @sum. */
G_ALWAYS_INLINE static inline void
add_product (Row *sum, const double *row_re, const double *row_im, double re, double im)
{
  HW_FOR_LANES (i, HW_BLOCK)
    {
      sum->re[i] += re * row_re[i] - im * row_im[i];
      sum->im[i] += re * row_im[i] + im * row_re[i];
    }
}

/* The transforms of every @stride-th row, which have an odd @count, in bit-reversed order, as the
 * butterflies need them. */
G_ALWAYS_INLINE static inline void
sum_directly (gsize count, gsize stride, HwComplexes roots, HwComplexes values, Row *sums)
{
  for (gsize part = 0, first = 0; part < stride; part++)
    {
      gsize bit = stride / 2;

      for (gsize k = 0; k < count; k++)
        {
          Row sum = { { 0 }, { 0 } };

          for (gsize n = 0, power = 0; n < count;
               n++, power += k - (power + k >= count ? count : 0))
            add_product (&sum, values.re + (first + n * stride) * HW_BLOCK,
                         values.im + (first + n * stride) * HW_BLOCK,
                         roots.re[power * stride * 2 * HW_BLOCK],
                         roots.im[power * stride * 2 * HW_BLOCK]);
          *sums++ = sum;
        }
      for (; (first & bit) != 0; bit /= 2)
        first ^= bit;
      first |= bit;
    }
}

/* Joins neighbouring transforms of the length @half in pairs. */
G_ALWAYS_INLINE static inline void
butterflies (gsize n_rows, gsize half, HwComplexes roots, Row *sums)
{
  const gsize step = n_rows / half * HW_BLOCK;

  for (Row *part = sums; part < sums + n_rows; part += 2 * half)
    for (gsize k = 0; k < half; k++)
      {
        const double re = roots.re[k * step], im = roots.im[k * step];
        Row *even = part + k, *odd = even + half;

        HW_FOR_LANES (i, HW_BLOCK)
          {
            const double twiddled_re = re * odd->re[i] - im * odd->im[i];
            const double twiddled_im = re * odd->im[i] + im * odd->re[i];

            odd->re[i] = even->re[i] - twiddled_re;
            odd->im[i] = even->im[i] - twiddled_im;
            even->re[i] += twiddled_re;
            even->im[i] += twiddled_im;
          }
      }
}

/* Eight rows from @first on give eight terms in each eighth of the sequence. The term k is in
 * @terms[k]. */
G_ALWAYS_INLINE static inline void
join_columns (gsize n_rows, gsize first, HwComplexes roots, const Row *sums, HwComplexes terms)
{
  const double share = 1 / (double) (n_rows * HW_BLOCK);
  Row columns[HW_BLOCK];

  for (gsize c = 0; c < HW_BLOCK; c++)
    for (gsize i = 0, k = first; i < HW_BLOCK; i++, k++)
      {
        const double re = roots.re[(2 * c + 1) * k], im = roots.im[(2 * c + 1) * k];

        columns[c].re[i] = re * sums[k].re[c] - im * sums[k].im[c];
        columns[c].im[i] = re * sums[k].im[c] + im * sums[k].re[c];
      }
  for (gsize part = 0; part < HW_BLOCK; part++)
    {
      Row sum = { { 0 }, { 0 } };

      for (gsize c = 0; c < HW_BLOCK; c++)
        {
          const gsize root = (2 * c + 1) * part % (2L * HW_BLOCK) * n_rows;

          add_product (&sum, columns[c].re, columns[c].im, roots.re[root], roots.im[root]);
        }
      HW_FOR_LANES (i, HW_BLOCK)
        {
          terms.re[part * n_rows + first + i] = share * sum.re[i];
          terms.im[part * n_rows + first + i] = share * sum.im[i];
        }
    }
}

HW_KERNEL static void
transform (gsize n_rows, HwComplexes roots, HwComplexes values, Row *sums)
{
  const gsize stride = n_rows & -n_rows;

  sum_directly (n_rows / stride, stride, roots, values, sums);
  for (gsize half = n_rows / stride; half < n_rows; half *= 2)
    butterflies (n_rows, half, roots, sums);
  for (gsize first = 0; first < n_rows; first += HW_BLOCK)
    join_columns (n_rows, first, roots, sums, values);
}

/* The transform gives x(0) … x(L − 1), and its x(0) is −x(L), since z^L = −1. */
static void
shift_terms (double *terms, gsize length)
{
  const double last = -terms[0];

  memmove (terms, terms + 1, (length - 1) * sizeof *terms);
  terms[length - 1] = last;
}

void
hw_fourier_invert (gsize length, HwComplexes roots, HwComplexes values)
{
  g_autofree double *memory = g_new (double, 2 * length + HW_BLOCK);

  transform (length / HW_BLOCK, roots, values, (Row *) hw_align (memory));
  shift_terms (values.re, length);
  shift_terms (values.im, length);
}
