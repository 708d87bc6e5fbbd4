/* HW_KERNEL compiles a function for several instruction sets; the loader picks the best one that
 * the processor has. Elsewhere the function is compiled once, for the baseline (SSE2, NEON). */

#pragma once

#include <glib.h>

#include "config.h"

#if HAVE_TARGET_CLONES && !defined(__clang__)
#define HW_KERNEL __attribute__ ((target_clones ("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#define HW_HAS_WIDE_VECTORS (__builtin_cpu_supports ("avx512f") != 0)
#define HW_HAS_HALF_VECTORS (__builtin_cpu_supports ("avx2") != 0)
#else
#define HW_KERNEL
#define HW_HAS_WIDE_VECTORS 0
#define HW_HAS_HALF_VECTORS 0
#endif

/* Added to decaying values, to keep them out of the slow subnormal range. */
#define HW_DENORMAL_GUARD 1e-200

#define HW_BLOCK 8 /* doubles in a cache line; rows are aligned and padded to it */

/* Left to itself, the compiler vectorises a stencil across blocks, at a third of the speed. */
typedef double HwBlock __attribute__ ((vector_size (8 * HW_BLOCK), aligned (8), may_alias));
typedef double HwHalfBlock __attribute__ ((vector_size (4 * HW_BLOCK), aligned (8), may_alias));
typedef double HwQuarterBlock __attribute__ ((vector_size (2 * HW_BLOCK), aligned (8), may_alias));

/* The first cell of @memory that begins a cache line. */
static inline double *
hw_align (double *memory)
{
  return memory + (-(guintptr) memory % sizeof (HwBlock)) / sizeof (double);
}

static inline double
hw_take (double *cell)
{
  const double mass = *cell;

  *cell = 0;
  return mass;
}
