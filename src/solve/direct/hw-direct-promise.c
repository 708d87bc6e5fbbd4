/* Let a(i) be the rate of admitted arrivals in state i of the queue, and v(i, t) that of those
 * among them who will be in time. The share in time at t is π(t)·v(t) / π(t)·a, and over a span it
 * is the ratio of the integrals of the two, each times the traffic.
 *
 * v(t) follows from the backward equations of the tagged customer's chain (hw-lumped-blocks.h),
 * from t + T back to t, for the promised time T. It is the same for all t with constant traffic
 * over that time. Only within T before a change does each t need its own, and there the integrals
 * are by Gauss–Legendre quadrature. */

#include "solve/direct/hw-direct-promise.h"

#include "model/hw-fluid.h"
#include "result/hw-poisson-mixture.h"
#include "solve/direct/hw-ctmc-course.h"
#include "solve/direct/hw-lumped-blocks.h"
#include "solve/transient/hw-interval.h"

/* As for other measures over time; and that of the quadrature, which test-direct-transient.c
 * checks. */
#define ACCURACY 1e-10
#define QUADRATURE_ACCURACY 1e-6

#define CELLS_PER_UPDATE 25 /* of the lumped chain, that take as long as one state of the queue */
#define MOST_STOPS 100000

/* A panel of the quadrature for each so many deviations of the number of events in it. */
#define DEVIATIONS_PER_PANEL 4

/* Of eight points on [−1, 1]; the other four mirror these. Abramowitz and Stegun, table 25.4. */
static const double nodes[] = { 0.183434642495650, 0.525532409916329, 0.796666477413627,
                                0.960289856497536 };
static const double node_weights[] = { 0.362683783378362, 0.313706645877887, 0.222381034453374,
                                       0.101228536290376 };

/* A time at which π is looked at: for an instant, for the quadrature, or only to end a stretch. */
typedef struct
{
  double time;
  gssize instant; /* or −1 */
  double weight;
} Stop;

typedef struct
{
  const HwTransientRequest *request;
  HwPromiseCourse *result;

  HwCtmcCourse *course;
  HwLumpedBlocks *blocks;
  double *chances, *now, *next; /* vectors of those */
  GHashTable *by_factor;        /* v under constant traffic */
  double *changing;             /* and otherwise */
} Promise;

typedef struct
{
  double in_time, admitted;
} Flows;

static void
promise_clear (Promise *self)
{
  g_clear_pointer (&self->blocks, hw_lumped_blocks_free);
  g_aligned_free (self->chances);
  g_aligned_free (self->now);
  g_aligned_free (self->next);
  g_clear_pointer (&self->by_factor, g_hash_table_unref);
  g_free (self->changing);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Promise, promise_clear)

/* chances ← e^(T·h) · chances, for @mean = Λh steps. Returns the greatest change. */
static double
take_interval (Promise *self, double factor, double rate, double mean)
{
  const int count = self->blocks->n_cells;
  double weights[HW_MAX_WEIGHTS], change = 0;

  /* Horner's rule. */
  memset (self->now, 0, (gsize) count * sizeof (double));
  for (int k = hw_poisson_weights (mean, weights) - 1; k >= 0; k--)
    {
      double *before = self->now;

      hw_lumped_blocks_step (self->blocks, factor, rate, before, self->next);
      hw_lumped_blocks_add (self->blocks, weights[k], self->chances, self->next);
      self->now = self->next;
      self->next = before;
    }
  for (int i = 0; i < count; i++)
    {
      change = MAX (change, fabs (self->now[i] - self->chances[i]));
      self->chances[i] = self->now[i];
    }
  return change;
}

/* Takes the chances back over a @duration, or until all are done who ever will be. */
static gboolean
go_back (Promise *self, double factor, double duration, GError **error)
{
  const double rate = hw_lumped_blocks_rate (self->blocks, factor);
  double left = rate * hw_model_pace (&self->course->rules.model) * duration, change = 1;

  while (left > 0 && change > HW_MAX_INTERVAL_STEPS * DBL_EPSILON)
    {
      const double mean = MIN (left, HW_MAX_INTERVAL_STEPS);

      if (!hw_ctmc_course_spend (
              self->course, hw_poisson_reach (mean) * self->blocks->work / CELLS_PER_UPDATE, error))
        return FALSE;
      change = take_interval (self, factor, rate, mean);
      left -= mean;
    }
  return TRUE;
}

static gboolean
is_constant (const Promise *self, HwPiece piece, double time)
{
  return time < piece.to - self->request->promise.time;
}

/* Fills @in_time with v(@time). */
static gboolean
solve_chances (Promise *self, double time, double *in_time, GError **error)
{
  const HwTraffic *traffic = self->request->traffic;
  const HwCtmc *queue = self->course->queue;
  g_autoptr (GArray) pieces = g_array_new (FALSE, FALSE, sizeof (HwPiece));
  const double promised = self->request->promise.time;

  for (HwPiece piece = hw_traffic_piece_at (traffic, time);;
       piece = hw_traffic_next_piece (traffic, piece))
    {
      g_array_append_val (pieces, piece);
      if (pieces->len > MOST_STOPS)
        return hw_ctmc_too_large (error);
      if (piece.to - time >= promised)
        break;
    }
  for (int i = 0; i < self->blocks->n_cells; i++)
    self->chances[i] = i >= self->blocks->done && i < self->blocks->done + self->blocks->width;
  for (guint k = pieces->len; k-- > 0;)
    {
      const HwPiece piece = g_array_index (pieces, HwPiece, k);

      if (!go_back (self, hw_ctmc_course_factor (self->course, piece),
                    MIN (promised, piece.to - time) - MAX (0, piece.from - time), error))
        return FALSE;
    }
  memset (in_time, 0, (gsize) queue->n_states * sizeof (double));
  for (guint e = 0; e < queue->rates->len; e++)
    {
      const HwCtmcRate move = hw_ctmc_rate (queue, e);
      const int cell = hw_lumped_blocks_entry (self->blocks, move.to);

      in_time[move.from] +=
          move.kind == HW_MOVE_ARRIVAL && cell >= 0 ? move.rate * self->chances[cell] : 0;
    }
  return hw_ctmc_course_spend (self->course, queue->n_states, error);
}

/* Adds @scale times the flows out of @vector, with v(@time). */
static gboolean
add_flows (Promise *self, double time, const double *vector, double scale, Flows *flows,
           GError **error)
{
  const HwCtmcCourse *course = self->course;
  const HwPiece piece = hw_traffic_piece_at (self->request->traffic, time);
  const gboolean is_kept = is_constant (self, piece, time);
  double *in_time = is_kept ? g_hash_table_lookup (self->by_factor, &piece.factor) : NULL;

  if (in_time == NULL)
    {
      in_time = is_kept ? g_new (double, course->queue->n_states) : self->changing;
      if (is_kept)
        g_hash_table_insert (self->by_factor, g_memdup2 (&piece.factor, sizeof piece.factor),
                             in_time);
      if (!solve_chances (self, time, in_time, error))
        return FALSE;
    }
  for (int i = course->first; i < course->end; i++)
    {
      flows->in_time += scale * vector[i] * in_time[i];
      flows->admitted += scale * vector[i] * course->queue->states[i].arriving;
    }
  return TRUE;
}

static void
add_nodes (const Promise *self, GArray *stops, double from, double to, double factor)
{
  const double pace = hw_model_pace (&self->course->rules.model);
  const int n_panels = (int) MIN (
      MOST_STOPS, ceil (sqrt (hw_lumped_blocks_rate (self->blocks, factor) * pace * (to - from))
                        / DEVIATIONS_PER_PANEL));
  const double half = (to - from) / n_panels / 2;

  for (int panel = 0; panel < n_panels; panel++)
    for (gsize i = 0; i < 2 * G_N_ELEMENTS (nodes); i++)
      g_array_append_vals (
          stops,
          &(Stop){ from + half * (2 * panel + 1 + (i % 2 == 0 ? 1 : -1) * nodes[i / 2]), -1,
                   factor * pace * half * node_weights[i / 2] },
          1);
}

static int
compare_stops (gconstpointer a, gconstpointer b)
{
  return hw_number_compare (&((const Stop *) a)->time, &((const Stop *) b)->time);
}

/* Time is cut into stretches, at each change of the traffic and at T before each. */
static gboolean
list_stops (const Promise *self, GArray *stops, GError **error)
{
  const HwTransientRequest *request = self->request;
  const double last = request->times[request->n_times - 1], promised = request->promise.time;
  HwPiece piece = hw_traffic_piece_at (request->traffic, 0), later = piece;
  double from = 0;

  for (gsize i = 0; i < request->n_times; i++)
    g_array_append_vals (stops, &(Stop){ request->times[i], (gssize) i }, 1);
  for (guint turns = 0; from < last; turns++)
    {
      const double to = MIN (last, MIN (piece.to, later.to - promised));

      if (MAX (turns, stops->len) > MOST_STOPS)
        return hw_ctmc_too_large (error);
      if (to > from && !is_constant (self, piece, from)
          && hw_ctmc_course_factor (self->course, piece) > 0)
        add_nodes (self, stops, from, to, piece.factor);
      from = MAX (from, to);
      g_array_append_vals (stops, &(Stop){ from, -1 }, 1);
      if (piece.to <= from)
        piece = hw_traffic_next_piece (request->traffic, piece);
      if (later.to - promised <= from)
        later = hw_traffic_next_piece (request->traffic, later);
    }
  g_array_sort (stops, compare_stops);
  return TRUE;
}

/* That of the stops near a change, which is most of it. */
static double
guess_work (const Promise *self, const GArray *stops)
{
  const HwTransientRequest *request = self->request;
  const double steps = hw_lumped_blocks_rate (self->blocks, 1)
                       * hw_model_pace (&self->course->rules.model) * request->promise.time;
  double count = 0;

  for (const Stop *stop = &g_array_index (stops, Stop, 0);
       stop < &g_array_index (stops, Stop, stops->len); stop++)
    count += (stop->instant >= 0 || stop->weight > 0)
             && !is_constant (self, hw_traffic_piece_at (request->traffic, stop->time), stop->time);
  return count * hw_poisson_reach (MIN (steps, 4 * HW_MAX_INTERVAL_STEPS)) * self->blocks->work
         / CELLS_PER_UPDATE;
}

/* Adds to @flows wherever v is constant. */
static gboolean
advance_to (Promise *self, double goal, Flows *flows, GError **error)
{
  HwCtmcInterval interval;

  while (self->course->time < goal)
    {
      if (!hw_ctmc_course_advance (self->course, goal, &interval, error))
        return FALSE;

      const double middle = interval.time + interval.duration / 2;

      if (flows != NULL && interval.factor > 0
          && is_constant (self, hw_traffic_piece_at (self->request->traffic, middle), middle)
          && !add_flows (self, middle, self->course->occupancy, interval.factor, flows, error))
        return FALSE;
    }
  return TRUE;
}

static HwReading
share_of (Flows flows, double accuracy)
{
  return (HwReading){ flows.admitted > 0 ? MIN (1, flows.in_time / flows.admitted) : NAN, accuracy,
                      1 };
}

static gboolean
follow (Promise *self, GError **error)
{
  const HwTransientRequest *request = self->request;
  g_autoptr (GArray) stops = g_array_new (FALSE, FALSE, sizeof (Stop));
  double accuracy = ACCURACY;
  Flows overall = { 0, 0 };

  if (!list_stops (self, stops, error)
      || !hw_ctmc_course_afford (self->course, guess_work (self, stops), error))
    return FALSE;
  for (guint i = 0; i < stops->len; i++)
    {
      const Stop stop = g_array_index (stops, Stop, i);
      Flows now = { 0, 0 };

      if (!advance_to (self, stop.time, &overall, error)
          || ((stop.instant >= 0 || stop.weight > 0)
              && !add_flows (self, stop.time, self->course->pi, 1, &now, error)))
        return FALSE;
      if (stop.instant >= 0)
        self->result->instants[stop.instant].share = share_of (now, ACCURACY);
      overall.in_time += stop.weight * now.in_time;
      overall.admitted += stop.weight * now.admitted;
      accuracy = stop.weight > 0 ? QUADRATURE_ACCURACY : accuracy;
    }
  self->result->overall = share_of (overall, accuracy);

  /* The truncation must have room for those who come after the last, too. */
  return advance_to (self,
                     MIN (self->course->time + request->promise.time,
                          2 * self->course->time
                              + hw_fluid_horizon (&self->course->rules.model, &(HwTraffic){ 0 })),
                     NULL, error);
}

static gboolean
solve (HwCtmcCourse *course, gpointer data, GError **error)
{
  g_auto (Promise) self = *(const Promise *) data;
  const HwPromise promise = self.request->promise;
  const HwLumping lumping = { promise.on == HW_ON_WAIT ? HW_TIMING_WAITING : HW_TIMING_SOJOURN,
                              FALSE, HW_TOLERANCE,
                              promise.time * hw_model_pace (&course->rules.model),
                              .is_backward = TRUE };

  self.course = course;
  self.blocks = hw_lumped_blocks_new (&course->rules, course->queue, lumping, error);
  if (self.blocks == NULL || !hw_ctmc_course_spend (course, self.blocks->work, error))
    return FALSE;
  self.chances = hw_lumped_blocks_new_vector (self.blocks);
  self.now = hw_lumped_blocks_new_vector (self.blocks);
  self.next = hw_lumped_blocks_new_vector (self.blocks);
  self.by_factor = g_hash_table_new_full (g_double_hash, g_double_equal, g_free, g_free);
  self.changing = g_new (double, course->queue->n_states);
  return follow (&self, error);
}

HwPromiseCourse *
hw_direct_solve_promise (const HwModel *model, const HwTransientRequest *request, HwJob *job,
                         GError **error)
{
  g_autofree HwPromiseCourse *result = hw_promise_course_new (request);

  return hw_ctmc_course_run (model, request, 0, solve, &(Promise){ request, result }, job, error)
             ? g_steal_pointer (&result)
             : NULL;
}
