/* A discrete-event simulation of the model. It shares no mathematics with the solver: each customer
 * brings an amount of work, and the server drains it at whatever rate it has at the moment. */

#pragma once

#include "model/hw-model.h"

typedef struct HwSimulator HwSimulator;

typedef enum
{
  HW_EVENT_ARRIVAL,
  HW_EVENT_LOSS,
  HW_EVENT_DEPARTURE,
} HwEventKind;

typedef struct
{
  HwEventKind kind;
  int n_before, level_before;
  int level;
  double elapsed;          /* since the event before */
  double sojourn, waiting; /* of a departing customer */
} HwEvent;

typedef struct
{
  double time;
  double next_event; /* the time of the next event */
  double served;     /* the part of the current service that is done, from 0 to 1 */
  guint64 admitted;  /* customers so far; they are numbered from 0 */
  guint64 departed;
  int n;
  int level;
} HwSimulatorState;

/* Starts empty. The same seed gives the same run. */
HwSimulator *hw_simulator_new (const HwModel *model, guint32 seed);
void hw_simulator_free (HwSimulator *self);

/* Keeps the customers who are present, except those beyond a new capacity. A new λ also sets the
 * time back to 0. */
void hw_simulator_set_model (HwSimulator *self, const HwModel *model);

HwSimulatorState hw_simulator_state (const HwSimulator *self);

/* Goes to the next event. */
HwEvent hw_simulator_step (HwSimulator *self);

/* Lets time pass, up to the next event at most. */
void hw_simulator_wait_until (HwSimulator *self, double time);

/* An extra arrival, now. */
HwEvent hw_simulator_inject (HwSimulator *self);

/* How long those present would take to leave if nobody else arrived. */
double hw_simulator_time_to_drain (const HwSimulator *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSimulator, hw_simulator_free)
