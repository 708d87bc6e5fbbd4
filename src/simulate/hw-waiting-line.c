#include "simulate/hw-waiting-line.h"

#define LEAST_SIZE 64

/* Makes @self hold those of @from who are not gone, with room for as many again. They may be the
 * same. */
static void
refill (HwWaitingLine *self, const HwWaitingLine *from)
{
  const guint size =
      MAX (LEAST_SIZE, 1U << g_bit_storage (2 * (gulong) from->count - (from->count > 0)));
  HwCustomer *ring = g_new (HwCustomer, size);
  guint length = 0;

  for (guint place = 0; place < from->length; place++)
    if (!hw_waiting_line_at (from, place)->is_gone)
      ring[length++] = *hw_waiting_line_at (from, place);
  g_free (self->ring);
  *self = (HwWaitingLine){ (int) length, ring, size, 0, length, self->deadlines };
}

void
hw_waiting_line_list_deadlines (HwWaitingLine *self)
{
  self->deadlines.count = 0;
  for (guint place = 0; place < self->length; place++)
    if (!hw_waiting_line_at (self, place)->is_gone
        && isfinite (hw_waiting_line_at (self, place)->due))
      hw_customer_heap_push (&self->deadlines, hw_waiting_line_at (self, place));
}

void
hw_waiting_line_add (HwWaitingLine *self, const HwCustomer *customer, gboolean at_front)
{
  if (self->length == self->size)
    refill (self, self);
  self->head -= at_front;
  *hw_waiting_line_at (self, at_front ? 0 : self->length) = *customer;
  self->length++;
  self->count++;
  if (isinf (customer->due))
    return;
  if (self->deadlines.count > 2 * self->count + LEAST_SIZE)
    hw_waiting_line_list_deadlines (self);
  else
    hw_customer_heap_push (&self->deadlines, customer);
}

/* The customer in the ring whose @deadline this is, or NULL if it no longer holds. */
static HwCustomer *
find_owner (const HwWaitingLine *self, const HwCustomer *deadline)
{
  guint low = 0, high = self->length;

  while (low < high)
    if (hw_waiting_line_at (self, (low + high) / 2)->number < deadline->number)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;

  HwCustomer *owner = low < self->length ? hw_waiting_line_at (self, low) : NULL;

  return owner != NULL && owner->number == deadline->number && owner->due == deadline->due
                 && !owner->is_gone
             ? owner
             : NULL;
}

static inline HwCustomer
take (HwWaitingLine *self, HwCustomer *customer)
{
  const HwCustomer taken = *customer;

  customer->is_gone = TRUE;
  self->count--;
  for (; self->length > 0 && hw_waiting_line_at (self, 0)->is_gone; self->length--)
    self->head++;
  while (self->length > 0 && hw_waiting_line_at (self, self->length - 1)->is_gone)
    self->length--;
  while (self->deadlines.count > 0 && find_owner (self, self->deadlines.customers) == NULL)
    hw_customer_heap_pop (&self->deadlines);
  return taken;
}

HwCustomer
hw_waiting_line_take_first (HwWaitingLine *self)
{
  return take (self, hw_waiting_line_at (self, 0));
}

void
hw_waiting_line_drop_last (HwWaitingLine *self)
{
  take (self, hw_waiting_line_at (self, self->length - 1));
}

HwCustomer
hw_waiting_line_take_impatient (HwWaitingLine *self)
{
  HwCustomer *owner = find_owner (self, self->deadlines.customers);

  g_assert (owner != NULL);
  return take (self, owner);
}

void
hw_waiting_line_copy (HwWaitingLine *self, const HwWaitingLine *from)
{
  refill (self, from);
  hw_waiting_line_list_deadlines (self);
}

void
hw_waiting_line_clear (HwWaitingLine *self)
{
  g_free (self->ring);
  hw_customer_heap_clear (&self->deadlines);
  *self = (HwWaitingLine){ 0 };
}
