/* Numbers with an extended exponent, against long double. */

#include <float.h>

#include "numeric/hw-wide.h"
#include "support.h"

static long double
value_of (HwWide number)
{
  return number.mantissa == 0 ? 0 : ldexpl (number.mantissa, 256 * number.scale);
}

/* Often at either end of the range of its digits. */
static HwWide
random_wide (GRand *random)
{
  const int exponents[] = { -255, 254, g_rand_int_range (random, -255, 255) };
  const double digits =
      ldexp (g_rand_double_range (random, 1, 2), exponents[g_rand_int_range (random, 0, 3)]);

  return g_rand_int_range (random, 0, 9) == 0
             ? HW_WIDE_ZERO
             : (HwWide){ digits, g_rand_int_range (random, -1, 2) };
}

static void
test_sums (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  if (LDBL_MAX_EXP <= DBL_MAX_EXP)
    {
      g_test_skip ("long double is no wider than double");
      return;
    }
  for (int round = 0; round < 20000; round++)
    {
      HwWide added = HW_WIDE_ZERO, left[3], right[3], products[3];
      long double expected = 0;

      for (gsize i = 0; i < G_N_ELEMENTS (products); i++)
        {
          const HwWide a = left[i] = random_wide (random), b = right[i] = random_wide (random);

          added = hw_wide_add_product (added, a, b);
          products[i] = hw_wide_mul (a, b);
          expected += value_of (a) * value_of (b);
        }

      const HwWide sums[] = { hw_wide_dot (left, right, G_N_ELEMENTS (left)), added,
                              hw_wide_sum (products, G_N_ELEMENTS (products)) };

      for (gsize i = 0; i < G_N_ELEMENTS (sums); i++)
        {
          g_assert_true (fabsl (value_of (sums[i]) - expected) <= 1e-15L * expected);
          g_assert_true (expected == 0 || fabs (log2 (sums[i].mantissa)) <= 256);
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/wide/sums", test_sums);
  return g_test_run ();
}
