/* The waiting line, against a plain array that is searched from end to end. */

#include "simulate/hw-waiting-line.h"
#include "support.h"

static guint
find_impatient (const GArray *plain)
{
  guint first = 0;

  for (guint i = 1; i < plain->len; i++)
    if (g_array_index (plain, HwCustomer, i).due < g_array_index (plain, HwCustomer, first).due)
      first = i;
  return first;
}

static void
assert_took (GArray *plain, guint place, HwCustomer taken)
{
  g_assert_cmpuint (taken.number, ==, g_array_index (plain, HwCustomer, place).number);
  g_array_remove_index (plain, place);
}

static void
test_random_changes (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (81);
  g_autoptr (GArray) plain = g_array_new (FALSE, FALSE, sizeof (HwCustomer));
  HwWaitingLine line = { 0 };
  guint64 arrivals = 0;

  for (int step = 0; step < 30000; step++)
    {
      /* The line grows to some hundreds, and drains again. */
      const double joining = step % 3000 < 1500 ? 0.6 : 0.35;
      const double due = g_rand_int_range (random, 0, 5) > 0 ? g_rand_double (random) : INFINITY;
      const int leaving = g_rand_int_range (random, 0, 6);

      if (plain->len == 0 || g_rand_double (random) < joining)
        {
          const HwCustomer customer = { .due = due, .number = ++arrivals };

          hw_waiting_line_add (&line, &customer, FALSE);
          g_array_append_val (plain, customer);
        }
      else if (leaving == 0)
        {
          HwCustomer sent_back = hw_waiting_line_take_first (&line);

          g_array_index (plain, HwCustomer, 0).due = sent_back.due = due;
          hw_waiting_line_add (&line, &sent_back, TRUE);
        }
      else if (leaving < 3 || isinf (hw_waiting_line_next_deadline (&line)))
        assert_took (plain, 0, hw_waiting_line_take_first (&line));
      else
        assert_took (plain, find_impatient (plain), hw_waiting_line_take_impatient (&line));

      g_assert_cmpint (line.count, ==, plain->len);
      g_assert_cmpfloat (hw_waiting_line_next_deadline (&line), ==,
                         plain->len > 0
                             ? g_array_index (plain, HwCustomer, find_impatient (plain)).due
                             : INFINITY);
    }
  hw_waiting_line_clear (&line);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/waiting-line/random-changes", test_random_changes);
  return g_test_run ();
}
