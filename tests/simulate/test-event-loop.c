/* The event loop, with a source and a controller that the program does not have. */

#include <math.h>

#include "simulate/hw-accumulator.h"
#include "simulate/hw-simulator.h"
#include "support.h"

/* Customers come at the times 1, 2, 3, …, each with the same work. */
typedef struct
{
  HwSource parent;
  int n_left;
  double work;
} Metronome;

static double
arrive (HwSource *source, double now, gboolean has_room)
{
  Metronome *self = (Metronome *) source;

  source->next_arrival = --self->n_left > 0 ? now + 1 : INFINITY;
  return self->work;
}

/* It requests the top level once it has been asked so often, and keeps it until nobody is left. */
typedef struct
{
  HwController parent;
  int asks_left;
} Countdown;

static int
decide (HwController *controller, const HwSight *sight)
{
  Countdown *self = (Countdown *) controller;

  return sight->n > 0 && --self->asks_left <= 0 ? 2 : 0;
}

/* One server at the rates 1, 2 and 4, with start-ups of exactly 1. The model's own thresholds and
 * arrivals would do nothing for a long time. */
static HwSimulator *
simulator_new (Metronome *source, int asks, int capacity)
{
  static const HwControllerClass class = { sizeof (Countdown), decide };
  const Countdown controller = { { &class, INFINITY }, asks };
  HwModel model = hw_model_simple (1, 1, 100, 50);

  model.workload.lambda = 1e-6;
  model.pool.n_levels = 3;
  model.pool.capacity = capacity;
  model.pool.startup = 1;
  model.pool.startup_cv = 0;
  model.policy.upper[1] = 200;
  model.policy.lower[1] = 150;
  for (int m = 0; m < 3; m++)
    {
      model.pool.servers[m] = 1;
      hw_model_set_rate (&model, m, 1 << m);
    }
  return hw_simulator_new_full (&model, 1, &source->parent,
                                g_memdup2 (&controller, sizeof controller));
}

typedef struct
{
  GString *events;
  HwAccumulator sums;
} Seen;

static gboolean
observe (gpointer data, const HwEvent *event)
{
  Seen *seen = data;

  g_string_append_printf (seen->events, "%c%g ", "ALSD"[event->kind], event -> time);
  hw_accumulator_add (&seen->sums, event);
  return TRUE;
}

/* Four come with 4 each, and there is room for two.
 *
 *   The second, at 2, has the top level requested. The start-ups end at 3 and at 4.
 *   The third finds no room. The first has had 1 + 1 + 2 by 4, and leaves just in time for the
 *   fourth. The second leaves at 5, and the fourth at 6. */
static void
test_by_hand (void)
{
  Metronome source = { { 1, arrive }, 4, 4 };
  g_autoptr (HwSimulator) simulator = simulator_new (&source, 2, 2);
  g_autoptr (GString) events = g_string_new (NULL);
  Seen seen = { events };
  const HwObserver observer = { observe, &seen };

  g_assert_true (hw_simulator_run (simulator, 3, &observer, NULL, NULL));
  g_assert_cmpstr (events->str, ==, "A1 A2 ");
  g_assert_true (hw_simulator_run (simulator, INFINITY, &observer, NULL, NULL));
  g_assert_cmpstr (events->str, ==, "A1 A2 S3 L3 D4 S4 A4 D5 D6 ");

  const HwAccumulator expected = {
    .time = 6,
    .time_empty = 1,
    .time_raised = 3,
    .time_starting = 2,
    .time_active = { 3, 1, 2 },
    .time_requested = { 2, 0, 4 },
    .area_n = 8,
    .area_n_squared = 14,
    .area_busy = 5,
    .area_ready = 6,
    .area_asked = 6,
    .arrivals = 4,
    .losses = 1,
    .switches = 2,
    .rises = { 1, 1 },
    .departures = 3,
    .departures_at = { 0, 1, 2 },
    .sojourn = 3 + 3 + 2,
    .waiting = 0 + 2 + 1,
    .undelayed = 1,
    .reached = 3,
  };

  g_assert_cmpmem (&seen.sums, sizeof seen.sums, &expected, sizeof expected);
}

/* Looking ahead asks a copy of the controller, so the run goes on as if nobody had looked. */
static void
test_controller_is_copied (void)
{
  Metronome source = { { 1, arrive }, 4, 4 };
  g_autoptr (HwSimulator) simulator = simulator_new (&source, 4, 0);

  hw_simulator_step (simulator);
  hw_simulator_step (simulator);
  assert_exact (hw_simulator_leave_alone (simulator).sojourn, 7);
  g_assert_cmpint (hw_simulator_step (simulator).requested, ==, 0);
  g_assert_cmpint (hw_simulator_step (simulator).requested, ==, 2);
}

static gboolean
cancel (gpointer cancellable, const HwEvent *event)
{
  g_cancellable_cancel (cancellable);
  return TRUE;
}

static void
test_cancel (void)
{
  Metronome source = { { 1, arrive }, 1000000, 0.5 };
  g_autoptr (HwSimulator) simulator = simulator_new (&source, G_MAXINT, 0);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_assert_false (hw_simulator_run (simulator, INFINITY, &(HwObserver){ cancel, cancellable },
                                    &(HwJob){ cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/event-loop/by-hand", test_by_hand);
  g_test_add_func ("/event-loop/controller-is-copied", test_controller_is_copied);
  g_test_add_func ("/event-loop/cancel", test_cancel);
  return g_test_run ();
}
