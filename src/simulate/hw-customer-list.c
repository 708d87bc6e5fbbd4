#include "simulate/hw-customer-list.h"

#include <string.h>

#define PLACE_BITS 24

#define NEVER G_GINT64_CONSTANT (0x7FF0000000000000) /* the bits of infinity */

/* Sets the leaf of @place, and replays its matches up to the root. The children of node i are 2i
 * and 2i + 1. A node has its winner's due time, as bits, which are in the same order; and a tag,
 * which is the customer's number, and below it the place. */
static inline void
enter (HwCustomerList *self, int place, gint64 due, gint64 tag)
{
  gint64 *dues = self->tree, *tags = dues + 2 * (gsize) self->size;

  for (gsize node = (gsize) self->size + (gsize) place; node > 1; node /= 2)
    {
      const gint64 rival_due = dues[node ^ 1], rival_tag = tags[node ^ 1];

      dues[node] = due;
      tags[node] = tag;
      tag = rival_due - ((guint64) rival_tag < (guint64) tag) < due ? rival_tag : tag;
      due = MIN (due, rival_due);
    }
  self->due_first = (int) (tag & ((1 << PLACE_BITS) - 1));
  memcpy (&self->next_due, &due, sizeof due);
}

static inline void
enter_customer (HwCustomerList *self, int place)
{
  const HwCustomer *customer = &self->places[place];
  gint64 due;

  memcpy (&due, &customer->due, sizeof due);
  enter (self, place, due, (gint64) (customer->number << PLACE_BITS) | place);
}

void
hw_customer_list_reschedule (HwCustomerList *self)
{
  self->tree = g_renew (gint64, self->tree, 4 * (gsize) self->size);
  self->next_due = INFINITY;
  for (int i = 0; i < 4 * self->size; i++)
    self->tree[i] = NEVER;
  HW_FOR_EACH_CUSTOMER (customer, self)
    if (customer->due < INFINITY)
      enter_customer (self, (int) (customer - self->places));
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

void
hw_customer_list_schedule (HwCustomerList *self, int place)
{
  if (self->tree == NULL)
    hw_customer_list_reschedule (self);
  else
    enter_customer (self, place);
}

void
hw_customer_list_remove (HwCustomerList *self, HwCustomer *customer)
{
  const int place = (int) (customer - self->places);

  if (customer->due < INFINITY)
    enter (self, place, NEVER, NEVER);
  self->places[customer->previous].next = customer->next;
  self->places[customer->next].previous = customer->previous;
  customer->next = self->vacant;
  self->vacant = place;
  self->count--;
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
