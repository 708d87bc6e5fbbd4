/* Those who wait, in order of arrival, and the next of them to give up.
 *
 * The line is a ring that grows. Whoever gives up is only marked as gone, and a deadline stays in
 * its heap when the customer has reached a server. Both are cleared away once they are the greater
 * part, so every operation takes logarithmic time on average. */

#pragma once

#include <math.h>

#include "simulate/hw-customer-heap.h"

/* All zeros is empty. */
typedef struct
{
  int count;

  /* Neither end of the ring is gone, and the first deadline is that of somebody who waits. */
  HwCustomer *ring;
  guint size; /* a power of two */
  guint head, length;
  HwCustomerHeap deadlines; /* the finite ones */
} HwWaitingLine;

/* For a @place below the length. That customer may be gone. */
static inline HwCustomer *
hw_waiting_line_at (const HwWaitingLine *self, guint place)
{
  return &self->ring[(self->head + place) & (self->size - 1)];
}

static inline double
hw_waiting_line_next_deadline (const HwWaitingLine *self)
{
  return self->deadlines.count > 0 ? self->deadlines.customers->due : INFINITY;
}

/* At the end; or at the front, for one who is sent back. */
void hw_waiting_line_add (HwWaitingLine *self, const HwCustomer *customer, gboolean at_front);

/* These take out the first, the last, or the next to give up, who must be there. */
HwCustomer hw_waiting_line_take_first (HwWaitingLine *self);
void hw_waiting_line_drop_last (HwWaitingLine *self);
HwCustomer hw_waiting_line_take_impatient (HwWaitingLine *self);

/* After the deadlines in the ring have been changed. */
void hw_waiting_line_list_deadlines (HwWaitingLine *self);

void hw_waiting_line_copy (HwWaitingLine *self, const HwWaitingLine *from);
void hw_waiting_line_clear (HwWaitingLine *self);
