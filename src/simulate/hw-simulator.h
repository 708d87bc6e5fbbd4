/* The event loop of every simulation: a discrete-event simulation with next-event time advance.
 *
 * An HwSource brings the customers, an HwController requests the servers, and an HwObserver is told
 * of each event. The loop itself is the model's pool: its servers, its room and its start-ups.
 * Service is first come, first served, who loses a server resumes later unless that drains, and who
 * waits may give up.
 *
 * It shares no mathematics with the solver: each customer brings an amount of work, and a server
 * drains it at whatever rate it has at the moment. */

#pragma once

#include "base/hw-job.h"
#include "model/hw-traffic.h"
#include "simulate/hw-controller.h"
#include "simulate/hw-customer-list.h"
#include "simulate/hw-event.h"
#include "simulate/hw-source.h"

typedef struct HwSimulator HwSimulator;

/* What the event loop and its sources and controllers describe. */
#define HW_SIMULATOR_FEATURES                                                                      \
  (HW_PLAIN_FEATURES | HW_FEATURE_SERVERS | HW_FEATURE_SERVICE_CV | HW_FEATURE_STARTUP             \
   | HW_FEATURE_PATIENCE | HW_FEATURE_PATIENCE_CV | HW_FEATURE_BURSTS | HW_FEATURE_ARRIVAL_CV      \
   | HW_FEATURE_NO_SERVERS | HW_FEATURE_ZERO_THRESHOLD | HW_FEATURE_NO_ARRIVALS | HW_FEATURE_STIFF \
   | HW_FEATURE_CONSTANT_TIME | HW_FEATURE_PARALLEL_PHASES | HW_FEATURE_SERVICE_QUANTILES          \
   | HW_FEATURE_TARGET | HW_FEATURE_REAL_CONTROLLER)

/* Fails with HW_ERROR_TOO_LARGE if there is any other among the @features of a model. No simulator
 * may be made for that. */
gboolean hw_simulator_check_features (HwFeatures features, GError **error);

typedef struct
{
  double time;
  double next_event; /* its time; infinite if there is none */
  double held_until; /* see HwController */
  guint64 admitted;  /* customers so far; they are numbered from 0 */
  guint64 departed;  /* served or not */
  int n;
  int level, requested;
  HwServers servers;
  gboolean in_burst;
  gboolean overflowed; /* the line has been too long to hold, so the run is not true */
  double excess_startups, excess_bursts; /* see HwRoster and HwSource */
} HwSimulatorState;

typedef struct
{
  /* Returns whether the run should go on. It may read the simulator, but not change it. */
  gboolean (*observe) (gpointer data, const HwEvent *event);
  gpointer data;

  /* From 0 to 1, for the job. Nullable. */
  double (*progress) (gconstpointer data);
} HwObserver;

/* Starts empty, with the customers and the policy of @model. The same seed gives the same run. It
 * is for the long run, so of shifts that do not repeat, only the last counts. */
HwSimulator *hw_simulator_new (const HwModel *model, guint32 seed);

/* The same, for the time before hw_simulator_disturb(). Shifts begin only with that, and until then
 * there are the servers of their time 0. */
HwSimulator *hw_simulator_new_undisturbed (const HwModel *model, guint32 seed);

/* The same, but with the customers of @source, which it borrows, or under @controller, which it
 * takes. NULL stands for the model's own. */
HwSimulator *hw_simulator_new_full (const HwModel *model, guint32 seed, HwSource *source,
                                    HwController *controller);
void hw_simulator_free (HwSimulator *self);

/* Goes through the events before the time @until, unless @observer stops it sooner. The clock stays
 * at the last of them. Fails if cancelled, or with HW_ERROR_TOO_LARGE if the controller never comes
 * to rest. */
gboolean hw_simulator_run (HwSimulator *self, double until, const HwObserver *observer, HwJob *job,
                           GError **error);

/* Goes to the next event, which there must be. */
HwEvent hw_simulator_step (HwSimulator *self);

/* Lets time pass, up to the next event at most. */
void hw_simulator_wait_until (HwSimulator *self, double time);

/* Runs for a @duration that nobody observes, or for a million events if that is shorter. */
void hw_simulator_warm_up (HwSimulator *self, double duration);

HwSimulatorState hw_simulator_state (const HwSimulator *self);

/* The exit of the customer who has just come, if nobody else arrived. One who would be left without
 * a server gives up after an infinite time. */
HwEvent hw_simulator_leave_alone (const HwSimulator *self);

typedef void (*HwCustomerFunc) (const HwCustomer *customer, gpointer data);

/* For all who are present, in no order. */
void hw_simulator_for_each_customer (const HwSimulator *self, HwCustomerFunc func, gpointer data);

/* Among those present, in order of arrival, from 1; for one who has left, where that would be. */
int hw_simulator_position (const HwSimulator *self, guint64 number);

/* The part of the work that is done, for each server that is ready and then for each that drains;
 * and after them, the part of the start-up for each that is still missing, at least one. The caller
 * frees it. */
double *hw_simulator_progress (const HwSimulator *self);

/* The rest is only for a simulator that has the model's own customers. */

/* Follows the policy of @model from now on. It keeps the customers who are present, except those
 * beyond a new capacity. A new λ also sets the time back to 0. */
void hw_simulator_set_model (HwSimulator *self, const HwModel *model);

/* Makes it a copy of @from, that goes on with other random numbers. */
void hw_simulator_branch (HwSimulator *self, const HwSimulator *from, guint32 seed);

/* Sets the time back to 0, lets the backlog in, and follows @traffic, which it borrows. Returns the
 * number that found no room. */
int hw_simulator_disturb (HwSimulator *self, const HwTraffic *traffic);

/* An extra arrival, now. */
HwEvent hw_simulator_inject (HwSimulator *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSimulator, hw_simulator_free)
