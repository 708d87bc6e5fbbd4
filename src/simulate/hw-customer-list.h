/* Customers in order, and the one among them who is due first. It serves as the waiting line, for
 * those in service, and for start-ups.
 *
 * The order is a doubly linked list. The due times are the leaves of a tournament tree, which lets
 * anybody leave in logarithmic time, and unlike a heap has no branch to mispredict. */

#pragma once

#include <glib.h>
#include <math.h>

typedef struct
{
  double arrival;
  double began;      /* its service, for the first time; NaN until then */
  double work, left; /* the latter as of when it last joined the line */

  /* In service, the reading of the work clock at which it is done. In the line, the time at which
   * it gives up, or infinity. */
  double due;

  guint64 number;
  int found;
  int previous, next; /* the list's own: places in it */
} HwCustomer;

/*  A pointer to a customer holds until one is added. */
typedef struct
{
  int count;
  double next_due; /* the least due time, or infinity */
  int due_first;   /* its place */

  HwCustomer *places; /* place 0 is the sentinel */
  int size;           /* a power of two */
  int n_used, vacant; /* places that have ever been taken; and the chain of those that are free */
  gint64 *tree;       /* only once a due time has been finite */
} HwCustomerList;

#define HW_EMPTY_LIST ((HwCustomerList){ .next_due = INFINITY })

/* These are NULL at the end. */
static inline HwCustomer *
hw_customer_list_first (const HwCustomerList *self)
{
  return self->count > 0 ? &self->places[self->places->next] : NULL;
}

static inline HwCustomer *
hw_customer_list_next (const HwCustomerList *self, const HwCustomer *customer)
{
  return customer->next > 0 ? &self->places[customer->next] : NULL;
}

#define HW_FOR_EACH_CUSTOMER(customer, list)                                                       \
  for (HwCustomer * (customer) = hw_customer_list_first (list); (customer) != NULL;                \
       (customer) = hw_customer_list_next (list, customer))

/* There must be one. */
static inline HwCustomer *
hw_customer_list_last (const HwCustomerList *self)
{
  g_assert (self->places != NULL);
  return &self->places[self->places->previous];
}

/* The next due time must be finite. Of two that are due together, it is the one with the lower
 * number. */
static inline HwCustomer *
hw_customer_list_due_first (const HwCustomerList *self)
{
  return &self->places[self->due_first];
}

/* Only for hw_customer_list_add(), which is inline so that a customer is written once. The first
 * returns a new place, and the second enters the due time at one. */
int hw_customer_list_grow (HwCustomerList *self);
void hw_customer_list_schedule (HwCustomerList *self, int place);

typedef enum
{
  HW_AT_FRONT,
  HW_AT_BACK
} HwListEnd;

static inline void
hw_customer_list_add (HwCustomerList *self, HwListEnd end, HwCustomer customer)
{
  int place = self->vacant;

  if (G_LIKELY (place > 0))
    self->vacant = self->places[place].next;
  else
    place = hw_customer_list_grow (self);

  HwCustomer *places = self->places;

  customer.previous = end == HW_AT_BACK ? places->previous : 0;
  customer.next = end == HW_AT_FRONT ? places->next : 0;
  places[place] = customer;
  places[customer.previous].next = places[customer.next].previous = place;
  self->count++;
  if (customer.due < INFINITY)
    hw_customer_list_schedule (self, place);
}

/* @customer is in it, and can still be read until another is added. */
void hw_customer_list_remove (HwCustomerList *self, HwCustomer *customer);

/* After due times have been changed in place. */
void hw_customer_list_reschedule (HwCustomerList *self);

/* Takes all from @other, and puts all in order of their numbers. */
void hw_customer_list_merge (HwCustomerList *self, HwCustomerList *other);

void hw_customer_list_copy (HwCustomerList *self, const HwCustomerList *from);
void hw_customer_list_clear (HwCustomerList *self);
