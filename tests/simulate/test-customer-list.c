/* The list of customers, against a plain array that is searched from end to end. */

#include "simulate/hw-customer-list.h"
#include "support.h"

static const HwCustomer *
at (const GArray *plain, guint index)
{
  return &g_array_index (plain, HwCustomer, index);
}

static guint
find_due_first (const GArray *plain)
{
  guint first = 0;

  for (guint i = 1; i < plain->len; i++)
    if (at (plain, i)->due < at (plain, first)->due
        || (at (plain, i)->due == at (plain, first)->due
            && at (plain, i)->number < at (plain, first)->number))
      first = i;
  return first;
}

static void
assert_same (const HwCustomerList *list, const GArray *plain)
{
  const double due = plain->len > 0 ? at (plain, find_due_first (plain))->due : INFINITY;
  guint index = 0;

  g_assert_cmpint (list->count, ==, plain->len);
  HW_FOR_EACH_CUSTOMER (customer, list)
    g_assert_cmpuint (customer->number, ==, at (plain, index++)->number);
  g_assert_cmpuint (index, ==, plain->len);
  g_assert_cmpfloat (list->next_due, ==, due);
  if (isfinite (due))
    g_assert_cmpuint (hw_customer_list_due_first (list)->number, ==,
                      at (plain, find_due_first (plain))->number);
}

static void
remove_one (HwCustomerList *list, GArray *plain, int which)
{
  const gboolean is_due = which == 0 && isfinite (list->next_due);

  hw_customer_list_remove (list, is_due       ? hw_customer_list_due_first (list)
                                 : which == 1 ? hw_customer_list_first (list)
                                              : hw_customer_list_last (list));
  g_array_remove_index (plain, is_due ? find_due_first (plain) : which == 1 ? 0 : plain->len - 1);
}

/* The list grows to some hundreds, and drains again. Many due times are equal. */
static void
test_random_changes (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (81);
  g_autoptr (GArray) plain = g_array_new (FALSE, FALSE, sizeof (HwCustomer));
  HwCustomerList list = HW_EMPTY_LIST, copy = HW_EMPTY_LIST;

  for (guint step = 0; step < 15000; step++)
    {
      const HwCustomer customer = { .due = g_rand_int_range (random, 0, 5) > 0 && step > 20
                                               ? 0.1 * g_rand_int_range (random, 0, 30)
                                               : INFINITY,
                                    .number = step };
      const HwListEnd end = g_rand_boolean (random) ? HW_AT_FRONT : HW_AT_BACK;

      if (plain->len == 0 || g_rand_double (random) < (step % 3000 < 1500 ? 0.6 : 0.35))
        {
          hw_customer_list_add (&list, end, customer);
          g_array_insert_val (plain, end == HW_AT_FRONT ? 0 : plain->len, customer);
        }
      else
        remove_one (&list, plain, g_rand_int_range (random, 0, 3));
      assert_same (&list, plain);
      if (step % 500 == 0)
        {
          hw_customer_list_copy (&copy, &list);
          assert_same (&copy, plain);
        }
    }
  hw_customer_list_clear (&list);
  hw_customer_list_clear (&copy);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/customer-list/random-changes", test_random_changes);
  return g_test_run ();
}
