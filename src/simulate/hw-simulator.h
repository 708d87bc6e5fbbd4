/* A discrete-event simulation of the model. It shares no mathematics with the solver: each customer
 * brings an amount of work, and a server drains it at whatever rate it has at the moment. */

#pragma once

#include "model/hw-traffic.h"

typedef struct HwSimulator HwSimulator;

typedef enum
{
  HW_EVENT_ARRIVAL,
  HW_EVENT_LOSS,
  HW_EVENT_STARTED, /* a start-up has ended */
  HW_EVENT_DEPARTURE,
} HwEventKind;

typedef struct
{
  HwEventKind kind;
  int n_before, level_before, requested_before;
  int level, requested;
  double elapsed; /* since the event before */

  /* Only of a departure. */
  double sojourn, waiting;
  guint64 number;
  int found;
} HwEvent;

typedef struct
{
  double time;
  double next_event; /* the time of the next event */
  double started;    /* the part of a start-up that is done, from 0 to 1 */
  guint64 admitted;  /* customers so far; they are numbered from 0 */
  guint64 departed;
  int n;
  int level, requested;
  gboolean overflowed; /* the line has been too long to hold, so the run is not true */
} HwSimulatorState;

/* Starts empty. The same seed gives the same run. */
HwSimulator *hw_simulator_new (const HwModel *model, guint32 seed);

/* The same, but only those come who are admitted. */
HwSimulator *hw_simulator_new_idle (const HwModel *model, guint32 seed);
void hw_simulator_free (HwSimulator *self);

/* Keeps the customers who are present, except those beyond a new capacity. A new λ also sets the
 * time back to 0. */
void hw_simulator_set_model (HwSimulator *self, const HwModel *model);

/* Makes it a copy of @from, that goes on with other random numbers. */
void hw_simulator_branch (HwSimulator *self, const HwSimulator *from, guint32 seed);

/* Sets the time back to 0, lets the backlog in, and follows @traffic, which it borrows. Returns the
 * number that found no room. */
int hw_simulator_disturb (HwSimulator *self, const HwTraffic *traffic);

HwSimulatorState hw_simulator_state (const HwSimulator *self);
double hw_simulator_next_event (const HwSimulator *self);

/* Goes to the next event. There is always one, unless the traffic has ended. */
HwEvent hw_simulator_step (HwSimulator *self);

/* Lets time pass, up to the next event at most. */
void hw_simulator_wait_until (HwSimulator *self, double time);

/* A warm-up, which nobody watches. It ends early after a million events. */
void hw_simulator_run_for (HwSimulator *self, double duration);

/* An extra arrival, now. */
HwEvent hw_simulator_inject (HwSimulator *self);

/* The same, with this @work in units of its mean. */
HwEvent hw_simulator_admit (HwSimulator *self, double work);

/* The departure of the customer who has just come, if nobody else arrived. */
HwEvent hw_simulator_leave_alone (const HwSimulator *self);

/* Among those present, in order of arrival, from 1; 0 if that customer is not there. */
int hw_simulator_position (const HwSimulator *self, guint64 number);

/* The part of the work that is done, for each of the first @count customers in service. */
void hw_simulator_progress (const HwSimulator *self, double *done, int count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSimulator, hw_simulator_free)
