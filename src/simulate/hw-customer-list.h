/* Customers in order, and the one among them who is due first. It serves as the waiting line, for
 * those in service, and for start-ups.
 *
 * The order is a doubly linked list. The due times are the leaves of a tournament tree, which lets
 * anybody leave in logarithmic time, and unlike a heap has no branch to mispredict. */

#pragma once

#include <glib.h>
#include <math.h>
#include <string.h>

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

/* After due times have been changed in place. */
void hw_customer_list_reschedule (HwCustomerList *self);

/* Adding and removing are inline, as they are most of an event. The next three are only for them.
 * This returns a new place. */
int hw_customer_list_grow (HwCustomerList *self);

#define HW_PLACE_BITS 24

#define HW_NEVER_DUE G_GINT64_CONSTANT (0x7FF0000000000000) /* the bits of infinity */

/* Sets the leaf of @place, and replays its matches up to the root. The children of node i are 2i
 * and 2i + 1. A node has its winner's due time, as bits, which are in the same order; and a tag,
 * which is the customer's number, and below it the place. */
static inline void
hw_customer_list_enter (HwCustomerList *self, int place, gint64 due, gint64 tag)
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
  self->due_first = (int) (tag & ((1 << HW_PLACE_BITS) - 1));
  memcpy (&self->next_due, &due, sizeof due);
}

static inline void
hw_customer_list_schedule (HwCustomerList *self, int place)
{
  const HwCustomer *customer = &self->places[place];
  gint64 due;

  memcpy (&due, &customer->due, sizeof due);
  hw_customer_list_enter (self, place, due, (gint64) (customer->number << HW_PLACE_BITS) | place);
}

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
  if (customer.due < INFINITY && self->tree == NULL)
    hw_customer_list_reschedule (self);
  else if (customer.due < INFINITY)
    hw_customer_list_schedule (self, place);
}

/* @customer is in it, and can still be read until another is added. */
static inline void
hw_customer_list_remove (HwCustomerList *self, HwCustomer *customer)
{
  const int place = (int) (customer - self->places);

  if (customer->due < INFINITY)
    hw_customer_list_enter (self, place, HW_NEVER_DUE, HW_NEVER_DUE);
  self->places[customer->previous].next = customer->next;
  self->places[customer->next].previous = customer->previous;
  customer->next = self->vacant;
  self->vacant = place;
  self->count--;
}

/* Takes all from @other, and puts all in order of their numbers. */
void hw_customer_list_merge (HwCustomerList *self, HwCustomerList *other);

void hw_customer_list_copy (HwCustomerList *self, const HwCustomerList *from);
void hw_customer_list_clear (HwCustomerList *self);
