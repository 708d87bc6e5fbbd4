/* Finds the width of the processor's vectors, before main(). See hw-simd.h. */

#include "numeric/hw-simd.h"

int hw_vector_lanes = 2;

/* ThreadSanitizer has no clones, but should still see the loops that users run. */
#if HW_HAS_CLONES || (defined(__SANITIZE_THREAD__) && defined(__x86_64__))
__attribute__ ((constructor)) static void
find_vector_lanes (void)
{
  __builtin_cpu_init ();
  if (__builtin_cpu_supports ("x86-64-v4"))
    hw_vector_lanes = 8;
  else if (__builtin_cpu_supports ("x86-64-v3"))
    hw_vector_lanes = 4;
}
#endif
