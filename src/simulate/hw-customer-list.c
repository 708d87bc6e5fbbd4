#include "simulate/hw-customer-list.h"

#include <string.h>

#define PLACE_BITS 24

/* The children of node i are 2i and 2i + 1, and the leaves follow the inner nodes. */
struct HwContestant
{
  gint64 due;  /* the bits of the time, which are in the same order */
  guint64 tag; /* the customer's number, and below it the place */
};

static const HwContestant nobody = { G_MAXINT64 - 1, 0 };

static inline HwContestant
contestant_for (const HwCustomer *customer, int place)
{
  HwContestant contestant = { 0, customer->number << PLACE_BITS | (guint) place };

  memcpy (&contestant.due, &customer->due, sizeof contestant.due);
  return contestant;
}

/* Sets the leaf of @place, and replays its matches up to the root. */
static inline void
enter (HwCustomerList *self, int place, HwContestant winner)
{
  HwContestant *tree = self->tree;

  for (gsize node = (gsize) self->size + (gsize) place; node > 1; node /= 2)
    {
      const HwContestant rival = tree[node ^ 1];
      const guint64 loses = -(guint64) (rival.due < winner.due + (rival.tag < winner.tag));

      tree[node] = winner;
      winner.due = MIN (winner.due, rival.due);
      winner.tag ^= (winner.tag ^ rival.tag) & loses;
    }
  self->due_first = (int) (winner.tag & ((1 << PLACE_BITS) - 1));
  memcpy (&self->next_due, &winner.due, sizeof self->next_due);
}

void
hw_customer_list_reschedule (HwCustomerList *self)
{
  self->tree = g_renew (HwContestant, self->tree, 2 * (gsize) self->size);
  self->due_first = 0;
  for (int node = 0; node < 2 * self->size; node++)
    self->tree[node] = nobody;
  HW_FOR_EACH_CUSTOMER (customer, self)
    if (customer->due < INFINITY)
      {
        const int place = (int) (customer - self->places);

        enter (self, place, contestant_for (customer, place));
      }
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
    enter (self, place, contestant_for (&self->places[place], place));
}

void
hw_customer_list_remove (HwCustomerList *self, HwCustomer *customer)
{
  const int place = (int) (customer - self->places);

  if (customer->due < INFINITY)
    enter (self, place, nobody);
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
  *self = (HwCustomerList){ 0 };
}
