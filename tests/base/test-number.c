/* Rounding never changes what a number means. */

#include <math.h>

#include "base/hw-number.h"
#include "support.h"

static void
test_readings (void)
{
  static const struct
  {
    HwReading reading;
    const char *text;
  } cases[] = {
    { { 0.123456789, 0, 0 }, "0.123457" },
    { { 0.123456789, 1e-3, 0 }, "0.123" },
    { { 3.456789e-10, 1e-11, 1 }, "3.5e-10" },
    { { 3e-200, 2e-15, 0 }, "<\u00a01e-14" },
    { { 0, HW_TINY, 1 }, "<\u00a01e-300" },
    { { 0, 0, 1 }, "0" },
    { { 1, 0, 1 }, "1" },
    { { 1, HW_TINY, 1 }, ">\u00a00.999999" },
    { { 0.9999996, 0, 1 }, ">\u00a00.999999" },
    { { 0.9999996, 0, 0 }, "1" },
    { { 100, 0.005, 100 }, ">\u00a099.99" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = hw_reading_text (cases[i].reading, 6);

      g_assert_cmpstr (text, ==, cases[i].text);
    }

  g_autofree char *percent = hw_number_percent (0.99999963, 3);

  g_assert_cmpstr (percent, ==, "99.99996%");
}

/* Whatever the truth is within the error, a bound holds and a number is right to its last digit. */
static void
test_random_shares (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (13);

  for (int round = 0; round < 20000; round++)
    {
      const double near = pow (10, g_rand_double_range (random, -18, 0));
      const HwReading share = { round % 2 == 0 ? near : 1 - near,
                                pow (10, g_rand_double_range (random, -15, -3)), 1 };
      g_autofree char *text = hw_reading_rounded (share);
      const double shown = g_ascii_strtod (text + strcspn (text, G_CSET_DIGITS), NULL);

      g_assert_true (shown > 0 && shown < 1);
      if (text[0] == '<')
        g_assert_cmpfloat (share.value + share.error, <=, shown);
      else if (text[0] == '>')
        g_assert_cmpfloat (share.value - share.error, >=, shown);
      else
        assert_close (shown, share.value, 5 * share.error, 5e-4);
    }
}

static void
test_estimates (void)
{
  static const struct
  {
    double value, error;
    const char *text;
  } cases[] = { { 5.8551, 0.0312, "5.86\u00a0±\u00a00.04" },
                { 5.8551, 0.0121, "5.855\u00a0±\u00a00.013" },
                { 12345.6, 410, "12300\u00a0±\u00a0500" },
                { 1.23456, NAN, "≈\u00a01.23" } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text =
          hw_reading_rounded ((HwReading){ cases[i].value, cases[i].error, 0, TRUE });

      g_assert_cmpstr (text, ==, cases[i].text);
    }
}

/* A margin as large as its value is told as an interval. */
static void
test_wide_interval (void)
{
  g_autofree char *wide = hw_reading_percent ((HwReading){ 0.7, 0.7, 0, TRUE }, 2);
  g_autofree char *rare = hw_reading_rounded ((HwReading){ 2e-4, 3.33e-4, 1, TRUE });
  g_autofree char *narrow = hw_reading_rounded ((HwReading){ 70, 7, 0, TRUE });

  g_assert_cmpstr (wide, ==, "0\u00a0to\u00a0100%");
  g_assert_cmpstr (rare, ==, "0\u00a0to\u00a00.00054");
  g_assert_cmpstr (narrow, ==, "70\u00a0±\u00a07");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/number/readings", test_readings);
  g_test_add_func ("/number/random-shares", test_random_shares);
  g_test_add_func ("/number/estimates", test_estimates);
  g_test_add_func ("/number/wide-interval", test_wide_interval);
  return g_test_run ();
}
