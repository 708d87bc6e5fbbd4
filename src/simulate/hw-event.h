/* What the event loop reports: an event, and the state in which the time before it was spent. */

#pragma once

#include <glib.h>

typedef enum
{
  HW_EVENT_ARRIVAL,
  HW_EVENT_LOSS,    /* an arrival that finds no room */
  HW_EVENT_STARTED, /* a start-up has ended */
  HW_EVENT_DEPARTURE,
} HwEventKind;

/* A level is the active one; it is below the requested one during a start-up. */
typedef struct
{
  HwEventKind kind;
  double time;
  double elapsed; /* since the event before */
  int n_before, level_before, requested_before, servers_before;
  int n, level, requested;

  /* Only of a departure. */
  double sojourn, waiting;
  guint64 number; /* in the order of admission, from 0 */
  int found;      /* the number present when that customer came */
} HwEvent;

/* Admitted or not. */
static inline gboolean
hw_event_is_arrival (const HwEvent *event)
{
  return event->kind == HW_EVENT_ARRIVAL || event->kind == HW_EVENT_LOSS;
}
