/* Customers in a binary heap, by when each is due. Of two that are due together, the earlier
 * arrival is first. */

#pragma once

#include <glib.h>

typedef struct
{
  double arrival;
  double began;      /* its service, for the first time; NaN until then */
  double work, left; /* the latter as of when it last joined the line */

  /* In service, the reading of the work clock at which it is done. In the line, the time at which
   * it gives up. */
  double due;

  guint64 number;
  int found;
  gboolean is_gone; /* from the line, where it still takes up a place */
} HwCustomer;

/* All zeros is empty. */
typedef struct
{
  HwCustomer *customers; /* the first is due first */
  int count, size;
} HwCustomerHeap;

void hw_customer_heap_push (HwCustomerHeap *self, const HwCustomer *customer);

/* Takes out the first, which there must be. */
void hw_customer_heap_pop (HwCustomerHeap *self);

/* Puts them in order of arrival, after which hw_customer_heap_restore() must be called. */
void hw_customer_heap_sort (HwCustomerHeap *self);
void hw_customer_heap_restore (HwCustomerHeap *self);

void hw_customer_heap_copy (HwCustomerHeap *self, const HwCustomerHeap *from);
void hw_customer_heap_clear (HwCustomerHeap *self);
