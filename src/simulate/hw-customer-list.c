#include "simulate/hw-customer-list.h"

void
hw_customer_list_reschedule (HwCustomerList *self)
{
  self->tree = g_renew (gint64, self->tree, 4 * (gsize) self->size);
  self->next_due = INFINITY;
  for (int i = 0; i < 4 * self->size; i++)
    self->tree[i] = HW_NEVER_DUE;
  HW_FOR_EACH_CUSTOMER (customer, self)
    if (customer->due < INFINITY)
      hw_customer_list_schedule (self, (int) (customer - self->places));
}

int
hw_customer_list_grow (HwCustomerList *self)
{
  if (self->n_used + 1 >= self->size)
    {
      self->size = MAX (2, 2 * self->size);
      self->places = g_renew (HwCustomer, self->places, self->size);
      if (self->n_used == 0)
        self->places[0] = (HwCustomer){ 0 };
      if (self->tree != NULL)
        hw_customer_list_reschedule (self);
    }
  return ++self->n_used;
}

static int
compare_numbers (const void *a, const void *b)
{
  return ((const HwCustomer *) a)->number < ((const HwCustomer *) b)->number ? -1 : 1;
}

void
hw_customer_list_merge (HwCustomerList *self, HwCustomerList *other)
{
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (HwCustomer));

  HW_FOR_EACH_CUSTOMER (customer, self)
    g_array_append_vals (all, customer, 1);
  HW_FOR_EACH_CUSTOMER (customer, other)
    g_array_append_vals (all, customer, 1);
  g_array_sort (all, compare_numbers);
  hw_customer_list_clear (self);
  hw_customer_list_clear (other);
  for (guint i = 0; i < all->len; i++)
    hw_customer_list_add (self, HW_AT_BACK, g_array_index (all, HwCustomer, i));
}

void
hw_customer_list_copy (HwCustomerList *self, const HwCustomerList *from)
{
  hw_customer_list_clear (self);
  HW_FOR_EACH_CUSTOMER (customer, from)
    hw_customer_list_add (self, HW_AT_BACK, *customer);
}

void
hw_customer_list_clear (HwCustomerList *self)
{
  g_free (self->places);
  g_free (self->tree);
  *self = HW_EMPTY_LIST;
}
