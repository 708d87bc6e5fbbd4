/* Vector loops for any processor.
 *
 * HW_KERNEL compiles a function for AVX-512, AVX2 and the baseline, and the loader picks the best
 * that the processor has. Where that is not possible, it is compiled once (SSE2, NEON).
 *
 * A loop that keeps its sums in registers must also be written in vectors of the right width, and
 * chooses that by hw_vector_lanes. Any width is correct on any processor, only slower. */

#pragma once

#include <glib.h>

#include "config.h"

/* The same config.h may be read by clang, as for clang-tidy and the fuzzer. */
#if HAVE_TARGET_CLONES && !defined(__clang__)
#define HW_HAS_CLONES 1
#define HW_KERNEL __attribute__ ((target_clones ("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define HW_HAS_CLONES 0
#define HW_KERNEL
#endif

/* The doubles in one of the processor's vectors: 8, 4 or 2. Only a test may change it, while no
 * other thread computes. */
extern int hw_vector_lanes;

#define HW_HAS_WIDE_VECTORS (hw_vector_lanes == 8)
#define HW_HAS_HALF_VECTORS (hw_vector_lanes >= 4)

/* Added to decaying values, to keep them out of the slow subnormal range. */
#define HW_DENORMAL_GUARD 1e-200

#define HW_BLOCK 8 /* doubles in a cache line; rows are aligned and padded to it */

/* Left to itself, the compiler vectorises a stencil across blocks, at a third of the speed. */
typedef double HwBlock __attribute__ ((vector_size (8 * HW_BLOCK), aligned (8), may_alias));
typedef double HwHalfBlock __attribute__ ((vector_size (4 * HW_BLOCK), aligned (8), may_alias));
typedef double HwQuarterBlock __attribute__ ((vector_size (2 * HW_BLOCK), aligned (8), may_alias));

/* Runs the macro @KERNEL with the widest of those types that the processor has. */
#define HW_WITH_WIDEST(KERNEL)                                                                     \
  G_STMT_START                                                                                     \
  {                                                                                                \
    if (HW_HAS_WIDE_VECTORS)                                                                       \
      KERNEL (HwBlock);                                                                            \
    else if (HW_HAS_HALF_VECTORS)                                                                  \
      KERNEL (HwHalfBlock);                                                                        \
    else                                                                                           \
      KERNEL (HwQuarterBlock);                                                                     \
  }                                                                                                \
  G_STMT_END

#define HW_LANES_OF(Vector) ((ptrdiff_t) (sizeof (Vector) / sizeof (double)))

/* A @number in each lane. In a clone, GCC would otherwise fill the lanes one by one. */
#define HW_SPREAD(Vector, number)                                                                  \
  G_GNUC_EXTENSION ({                                                                              \
    double lanes_[HW_LANES_OF (Vector)];                                                           \
    for (ptrdiff_t lane_ = 0; lane_ < HW_LANES_OF (Vector); lane_++)                               \
      lanes_[lane_] = (number);                                                                    \
    *(const Vector *) lanes_;                                                                      \
  })

/* Before a loop whose turns do not depend on each other. */
#ifdef __clang__
#define HW_DISJOINT
#else
#define HW_DISJOINT _Pragma ("GCC ivdep")
#endif

/* A short one of those. Left to itself, GCC would unroll it first, and then not vectorise it. */
#define HW_FOR_LANES(i, count)                                                                     \
  HW_DISJOINT                                                                                      \
  _Pragma ("GCC unroll 6") for (int (i) = 0; (i) < (count); (i)++)

static const double hw_lanes[HW_BLOCK] = { 0, 1, 2, 3, 4, 5, 6, 7 };

/* The first cell of @memory that begins a cache line. */
static inline double *
hw_align (double *memory)
{
  return memory + (-(guintptr) memory % sizeof (HwBlock)) / sizeof (double);
}

G_ALWAYS_INLINE static inline double
hw_block_sum (const double *block)
{
  const HwHalfBlock sums =
      *(const HwHalfBlock *) block + *(const HwHalfBlock *) (block + HW_BLOCK / 2);

  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static inline double
hw_take (double *cell)
{
  const double mass = *cell;

  *cell = 0;
  return mass;
}
