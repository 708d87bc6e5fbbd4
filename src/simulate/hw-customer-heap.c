#include "simulate/hw-customer-heap.h"

#include <stdlib.h>

static inline gboolean
is_before (const HwCustomer *a, const HwCustomer *b)
{
  return G_UNLIKELY (a->due == b->due) ? a->number < b->number : a->due < b->due;
}

void
hw_customer_heap_push (HwCustomerHeap *self, const HwCustomer *customer)
{
  int place = self->count++;

  if (self->count > self->size)
    self->customers = g_renew (HwCustomer, self->customers, self->size = 2 * self->count);
  for (; place > 0 && is_before (customer, &self->customers[(place - 1) / 2]);
       place = (place - 1) / 2)
    self->customers[place] = self->customers[(place - 1) / 2];
  self->customers[place] = *customer;
}

/* Puts @customer at @place, or as far below it as it belongs. */
static void
sift_down (const HwCustomerHeap *self, int place, HwCustomer customer)
{
  for (int child = 2 * place + 1; child < self->count; place = child, child = 2 * place + 1)
    {
      child += child + 1 < self->count
               && is_before (&self->customers[child + 1], &self->customers[child]);
      if (!is_before (&self->customers[child], &customer))
        break;
      self->customers[place] = self->customers[child];
    }
  self->customers[place] = customer;
}

void
hw_customer_heap_pop (HwCustomerHeap *self)
{
  if (--self->count > 0)
    sift_down (self, 0, self->customers[self->count]);
}

static int
compare_numbers (const void *a, const void *b)
{
  return ((const HwCustomer *) a)->number < ((const HwCustomer *) b)->number ? -1 : 1;
}

void
hw_customer_heap_sort (HwCustomerHeap *self)
{
  if (self->count > 1)
    qsort (self->customers, (gsize) self->count, sizeof (HwCustomer), compare_numbers);
}

void
hw_customer_heap_restore (HwCustomerHeap *self)
{
  for (int place = self->count / 2 - 1; place >= 0; place--)
    sift_down (self, place, self->customers[place]);
}

void
hw_customer_heap_copy (HwCustomerHeap *self, const HwCustomerHeap *from)
{
  self->count = 0;
  for (int i = 0; i < from->count; i++)
    hw_customer_heap_push (self, &from->customers[i]);
}

void
hw_customer_heap_clear (HwCustomerHeap *self)
{
  g_free (self->customers);
  *self = (HwCustomerHeap){ NULL };
}
