/* What the event loop reports: an event, and the state in which the time before it was spent. */

#pragma once

#include <glib.h>
#include <math.h>

#include "model/hw-terms.h"

typedef enum
{
  HW_EVENT_ARRIVAL,
  HW_EVENT_LOSS,    /* an arrival that finds no room */
  HW_EVENT_STARTED, /* a start-up has ended */
  HW_EVENT_DEPARTURE,
  HW_EVENT_ABANDONMENT,
  HW_EVENT_BURST, /* one begins, or ends */
  HW_EVENT_LOOK,  /* of the controller, or the change of a shift */
  HW_N_EVENT_KINDS,
} HwEventKind;

/* Those that drain have been dismissed. They are busy, but neither asked for nor ready. */
typedef struct
{
  int asked, ready, busy, draining;
  gboolean is_starting; /* any start-up is running */
} HwServers;

/* A level is the active one; it is below the requested one during a start-up. */
typedef struct
{
  HwEventKind kind;
  double time;
  double elapsed; /* since the event before */
  int n_before, level_before, requested_before;
  int n, level, requested;
  HwServers servers_before, servers;
  int switches; /* upwards: the levels passed, or 1 for any number of servers */
  gboolean in_burst_before, in_burst;

  double excess_work; /* only of an arrival; see HwSource */

  /* Only of a departure or an abandonment. The wait is NaN for one who never reached a server. */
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

/* Served or not. */
static inline gboolean
hw_event_is_exit (const HwEvent *event)
{
  return event->kind == HW_EVENT_DEPARTURE || event->kind == HW_EVENT_ABANDONMENT;
}

/* The time of that customer that a promise is about; NaN if it never ended. */
static inline double
hw_event_delay (const HwEvent *event, HwPromiseOn on)
{
  return on == HW_ON_WAIT                    ? event->waiting
         : event->kind == HW_EVENT_DEPARTURE ? event->sojourn
                                             : NAN;
}
