/* One column of the forward substitution in hw-transform.c: the discounted times x(b) at one
 * position, level and phase, by the number behind b. It first collects its inflow, and is then
 * solved in place by the recurrence
 *
 *   x(b) = holding · (x(b − 1) + inflow(b)),        holding = 1 / (s + the rate of leaving)
 *
 * That loop is where large models spend most of their time. */

#pragma once

#include "numeric/hw-extent.h"
#include "solve/sojourn/hw-transform-batch.h"

/* A column's scale is multiplied out before it passes this or its inverse, far from overflow. */
#define HW_MAX_COLUMN_SCALE 1e50

typedef struct
{
  HwBatch *cells; /* only those that are live mean anything */
  HwExtent live;
  double scale; /* by which they must be multiplied; so a rate costs no pass over them */
} HwColumn;

/* The values of a real batch lie close together, to stay in the cache. */
G_ALWAYS_INLINE static inline HwBatch *
hw_column_at (const HwColumn *self, ptrdiff_t row, gboolean is_real)
{
  return is_real ? (HwBatch *) ((double *) self->cells + row * HW_REAL_LANES) : self->cells + row;
}

/* Makes these @rows live too, as zeros. */
G_ALWAYS_INLINE static inline void
hw_column_extend (HwColumn *self, HwExtent rows, gboolean is_real)
{
  if (hw_extent_is_empty (self->live))
    *self = (HwColumn){ self->cells, { rows.first, rows.first - 1 }, 1 };
  while (self->live.first > rows.first)
    hw_batch_clear (hw_column_at (self, --self->live.first, is_real), is_real);
  while (self->live.last < rows.last)
    hw_batch_clear (hw_column_at (self, ++self->live.last, is_real), is_real);
}

G_ALWAYS_INLINE static inline void
hw_column_add_value (HwColumn *self, int row, const HwBatch *more, gboolean is_real)
{
  hw_column_extend (self, (HwExtent){ row, row }, is_real);
  hw_batch_add (hw_column_at (self, row, is_real), more, 1 / self->scale, is_real);
}

G_ALWAYS_INLINE static inline void
hw_column_add (HwColumn *self, const HwColumn *more, double rate, gboolean is_real)
{
  if (hw_extent_is_empty (more->live))
    return;
  hw_column_extend (self, more->live, is_real);

  const double factor = rate * more->scale / self->scale;

  for (int b = more->live.first; b <= more->live.last; b++)
    hw_batch_add (hw_column_at (self, b, is_real), hw_column_at (more, b, is_real), factor,
                  is_real);
}

/* Becomes @rate times @other by swapping their memory, and leaves that empty. */
G_ALWAYS_INLINE static inline void
hw_column_take (HwColumn *self, HwColumn *other, double rate, gboolean is_real)
{
  const HwColumn taken = { other->cells, other->live, other->scale * rate };

  *other = (HwColumn){ self->cells, HW_NO_EXTENT, 1 };
  *self = taken;
  if (taken.scale < HW_MAX_COLUMN_SCALE && taken.scale > 1 / HW_MAX_COLUMN_SCALE)
    return;
  for (int b = taken.live.first; b <= taken.live.last; b++)
    hw_batch_set (hw_column_at (self, b, is_real), hw_column_at (self, b, is_real), taken.scale,
                  is_real);
  self->scale = 1;
}

/* The @i-th vector of some @numbers. */
#define HW_VECTOR_AT(Vector, numbers, i) (*(Vector *) ((numbers) + (i) *HW_LANES_OF (Vector)))

/* The recurrence, for any type of vector. x(b − 1) stays in registers. */
#define HW_SOLVE_REAL(Vector)                                                                      \
  G_STMT_START                                                                                     \
  {                                                                                                \
    Vector x[HW_REAL_LANES / HW_LANES_OF (Vector)], by[G_N_ELEMENTS (x)];                          \
    for (gsize i = 0; i < G_N_ELEMENTS (x); i++)                                                   \
      {                                                                                            \
        x[i] = HW_VECTOR_AT (Vector, before->re, i);                                               \
        by[i] = HW_VECTOR_AT (Vector, holding->re, i);                                             \
      }                                                                                            \
    for (int b = rows.first; b <= rows.last; b++)                                                  \
      for (gsize i = 0; i < G_N_ELEMENTS (x); i++)                                                 \
        {                                                                                          \
          double *cell = hw_column_at (&column, b, TRUE)->re;                                      \
          HW_VECTOR_AT (Vector, cell, i) = x[i] =                                                  \
              x[i] * by[i] + HW_VECTOR_AT (Vector, cell, i) * by[i];                               \
        }                                                                                          \
  }                                                                                                \
  G_STMT_END

/* The same for complex numbers, as many vectors at a time as can stay in the registers. */
#define HW_SOLVE_COMPLEX(Vector)                                                                   \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const ptrdiff_t count = HW_LANES_OF (Vector) == HW_BLOCK ? HW_BATCH / HW_BLOCK : 4;            \
    for (ptrdiff_t at = 0; at < HW_BATCH / HW_LANES_OF (Vector); at += count)                      \
      {                                                                                            \
        Vector re[HW_BATCH / HW_BLOCK], im[G_N_ELEMENTS (re)];                                     \
        Vector by_re[G_N_ELEMENTS (re)], by_im[G_N_ELEMENTS (re)];                                 \
        for (ptrdiff_t i = 0; i < count; i++)                                                      \
          {                                                                                        \
            re[i] = HW_VECTOR_AT (Vector, before->re, at + i);                                     \
            im[i] = HW_VECTOR_AT (Vector, before->im, at + i);                                     \
            by_re[i] = HW_VECTOR_AT (Vector, holding->re, at + i);                                 \
            by_im[i] = HW_VECTOR_AT (Vector, holding->im, at + i);                                 \
          }                                                                                        \
        for (HwBatch *cell = column.cells + rows.first; cell <= column.cells + rows.last; cell++)  \
          for (ptrdiff_t i = 0; i < count; i++)                                                    \
            {                                                                                      \
              const Vector x = re[i] + HW_VECTOR_AT (Vector, cell->re, at + i);                    \
              const Vector y = im[i] + HW_VECTOR_AT (Vector, cell->im, at + i);                    \
              HW_VECTOR_AT (Vector, cell->re, at + i) = re[i] = x * by_re[i] - y * by_im[i];       \
              HW_VECTOR_AT (Vector, cell->im, at + i) = im[i] = x * by_im[i] + y * by_re[i];       \
            }                                                                                      \
      }                                                                                            \
  }                                                                                                \
  G_STMT_END

/* Turns the inflow to some @rows into x. Any live row before them has been solved. */
G_ALWAYS_INLINE static inline void
hw_column_solve (HwColumn *self, HwExtent rows, const HwBatch *holding, gboolean is_real)
{
  static const HwBatch nothing;
  const HwColumn column = *self;
  const HwBatch *before =
      rows.first > self->live.first ? hw_column_at (self, rows.first - 1, is_real) : &nothing;

  if (is_real)
    HW_WITH_WIDEST (HW_SOLVE_REAL);
  else
    HW_WITH_WIDEST (HW_SOLVE_COMPLEX);
}
