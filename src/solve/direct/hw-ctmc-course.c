/* With P = I + Q/Λ and the Poisson weights w(k) of the mean Λh (Jensen, 1953),
 *
 *   π(t + h) = Σₖ w(k) · π(t)·Pᵏ,   ∫ π dt = Σₖ (w(k + 1) + w(k + 2) + …) · π(t)·Pᵏ / Λ.
 *
 * Only the states that hold mass are updated. Once π has reached the stationary distribution of its
 * traffic, the rest of that piece is skipped. An unlimited queue is truncated, and if mass comes
 * near the cut, all is done again with twice the room. */

#include "solve/direct/hw-ctmc-course.h"

#include "base/hw-error.h"
#include "model/hw-fluid.h"
#include "solve/direct/hw-ctmc-steady.h"
#include "solve/transient/hw-interval.h"

/* Updates of one state: about four seconds; and as many as simulating one customer is worth. */
#define MAX_WORK 6e8
#define WORK_PER_CUSTOMER 200
#define WORK_TO_BUILD 100 /* for each state */

#define NEGLIGIBLE 1e-20 /* in a state; a million steps drop far less than the accuracy */
#define MOST_AT_CUT 1e-14
#define STATIONARY 1e-11    /* the distance from it, in the 1-norm */
#define WORTH_SKIPPING 4000 /* steps, which cost about as much as a stationary distribution */
#define BISECTIONS 50

/* Stands in for 0, where the chain has no single stationary distribution. */
#define LEAST_FACTOR 1e-100

/* A column of the generator. */
typedef struct
{
  int from;
  double rate, traffic; /* one of them is 0 */
} Entry;

typedef struct
{
  double rate, traffic;           /* of leaving it */
  double most_rate, most_traffic; /* the greatest of each, up to here */
  guint first_entry;
} Column;

typedef struct HwCtmcCourseWork
{
  const HwModel *model;
  const HwTraffic *traffic;
  HwJob *job;
  double *budget;
  int first_live; /* the states before it are absorbing */
  gboolean has_overflowed;

  Column *columns; /* and one more, for the end of the entries */
  Entry *entries;
  double *now, *next; /* zeros between intervals */

  HwPiece piece;
  gboolean is_stationary, has_looked;
  double *stationary; /* for the piece; nullable */
} Work;

static void
course_clear (HwCtmcCourse *self)
{
  g_clear_pointer (&self->queue, hw_ctmc_free);
  g_free (self->pi);
  g_free (self->occupancy);
  g_free (self->work->columns);
  g_free (self->work->entries);
  g_free (self->work->now);
  g_free (self->work->next);
  g_free (self->work->stationary);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwCtmcCourse, course_clear)

gboolean
hw_ctmc_course_spend (HwCtmcCourse *self, double work, GError **error)
{
  HwJob *job = self->work->job;

  *self->work->budget -= work;
  if (job != NULL && g_cancellable_set_error_if_cancelled (job->cancellable, error))
    return FALSE;
  return hw_ctmc_course_afford (self, 0, error);
}

gboolean
hw_ctmc_course_afford (const HwCtmcCourse *self, double work, GError **error)
{
  return work <= *self->work->budget || hw_ctmc_too_large (error);
}

double
hw_ctmc_course_factor (const HwCtmcCourse *self, HwPiece piece)
{
  return hw_model_has_arrivals (self->work->model) ? piece.factor : 0;
}

static void
list_columns (Work *work, const HwCtmc *queue)
{
  Column *columns = work->columns = g_new0 (Column, queue->n_states + 1);

  work->entries = g_new (Entry, queue->rates->len + 1);
  for (guint e = 0; e < queue->rates->len; e++)
    columns[hw_ctmc_rate (queue, e).to].first_entry++;
  for (int i = 1; i <= queue->n_states; i++)
    columns[i].first_entry += columns[i - 1].first_entry;
  for (guint e = 0; e < queue->rates->len; e++)
    {
      const HwCtmcRate move = hw_ctmc_rate (queue, e);
      const double traffic = hw_move_is_traffic (move.kind) ? move.rate : 0;

      work->entries[--columns[move.to].first_entry] =
          (Entry){ move.from, move.rate - traffic, traffic };
      columns[move.from].rate += move.rate - traffic;
      columns[move.from].traffic += traffic;
    }
  for (int i = 0; i < queue->n_states; i++)
    {
      columns[i].most_rate = MAX (columns[i].rate, i > 0 ? columns[i - 1].most_rate : 0);
      columns[i].most_traffic = MAX (columns[i].traffic, i > 0 ? columns[i - 1].most_traffic : 0);
    }
}

/* By the states of @queue. What that lacks is left out. */
static double *
copy_steady (const HwCtmc *queue, const HwCtmcSteady *steady)
{
  double *pi = g_new0 (double, queue->n_states);

  for (int i = 0; i < steady->queue->n_states; i++)
    {
      const int index = hw_ctmc_find (queue, hw_ctmc_state (steady->queue, i));

      if (index >= 0)
        pi[index] = hw_wide_value (steady->pi[i]);
    }
  return pi;
}

/* Zeroes the negligible ends of a vector, and moves its bounds in. */
static inline void
trim (double *cells, int *first, int *end)
{
  for (; *first < *end && cells[*first] < NEGLIGIBLE; ++*first)
    cells[*first] = 0;
  for (; *end > *first && cells[*end - 1] < NEGLIGIBLE; --*end)
    cells[*end - 1] = 0;
}

/* @steady is NULL for a backlog. */
static gboolean
begin (HwCtmcCourse *self, const HwCtmcSteady *steady, int absorbed_below, GError **error)
{
  Work *work = self->work;
  HwMove ways[HW_MAX_MOVES];

  self->queue = hw_ctmc_new_queue (&self->rules, hw_rules_empty_state (&self->rules), error);
  if (self->queue == NULL
      || !hw_ctmc_course_spend (self, WORK_TO_BUILD * (double) self->queue->n_states, error))
    return FALSE;

  const int count = self->end = self->queue->n_states;

  list_columns (work, self->queue);
  work->now = g_new0 (double, count);
  work->next = g_new0 (double, count);
  work->first_live = hw_ctmc_first_at (self->queue, absorbed_below);
  work->is_stationary = steady != NULL && work->piece.factor == 1;
  self->occupancy = g_new0 (double, count);
  self->pi = steady != NULL ? copy_steady (self->queue, steady) : g_new0 (double, count);
  for (int i = steady != NULL ? 0
                              : hw_rules_backlog (&self->rules, work->traffic->backlog.value, ways);
       i-- > 0;)
    {
      const int index = hw_ctmc_find (self->queue, ways[i].to);

      g_assert (index >= 0);
      self->pi[index] += index >= work->first_live ? ways[i].rate : 0;
    }
  trim (self->pi, &self->first, &self->end);
  return TRUE;
}

gboolean
hw_ctmc_course_run (const HwModel *model, const HwTransientRequest *request, int absorbed_below,
                    HwCtmcCourseFunc func, gpointer data, HwJob *job, GError **error)
{
  const HwTraffic *traffic = request->traffic;
  const gboolean is_steady = !traffic->backlog.is_set && hw_model_has_arrivals (model);
  g_autoptr (HwCtmcSteady) steady =
      is_steady ? hw_ctmc_steady_new (model, &(HwRequest){ .tolerance = HW_TOLERANCE }, job, error)
                : NULL;
  double budget = request->customers > 0
                      ? MIN (MAX_WORK, WORK_PER_CUSTOMER * (double) request->customers)
                      : MAX_WORK;
  const double most = hw_fluid_follow (model, traffic, request->times[request->n_times - 1]).most
                      + hw_fluid_landmark (model);
  double room = MAX (1.2 * most + 16 * sqrt (most) + 32,
                     steady != NULL ? steady->rules.model.pool.capacity : 0);

  if (is_steady && steady == NULL)
    return FALSE;
  while (TRUE)
    {
      Work work = { model, traffic, job, &budget, .piece = hw_traffic_piece_at (traffic, 0) };
      g_auto (HwCtmcCourse) self = { hw_rules (model), .work = &work };
      g_autoptr (GError) failure = NULL;

      if (model->pool.capacity == 0 && WORK_TO_BUILD * room > budget)
        return hw_ctmc_too_large (error);
      if (model->pool.capacity == 0)
        self.rules.model.pool.capacity = (int) room;
      if (begin (&self, steady, absorbed_below, &failure) && func (&self, data, &failure))
        return TRUE;
      if (!work.has_overflowed)
        return hw_error_pass (&failure, error);
      room *= 2;
    }
}

/* work->next = work->now · P, for the states from @first to before @end. */
static inline void
step (const Work *work, double factor, double tick, int first, int end)
{
  for (int j = first; j < end; j++)
    {
      const Column *column = &work->columns[j];
      double inflow = 0;

      for (const Entry *entry = work->entries + column->first_entry;
           entry < work->entries + column[1].first_entry; entry++)
        inflow += work->now[entry->from] * (entry->rate + factor * entry->traffic);
      work->next[j] = work->now[j] * MAX (0, 1 - tick * (column->rate + factor * column->traffic))
                      + tick * inflow;
    }
}

/* @rate is Λ, in units of the pace. Returns the number of updates. */
static double
uniformise (HwCtmcCourse *self, double rate, HwCtmcInterval *interval)
{
  Work *work = self->work;
  const HwCtmc *queue = self->queue;
  double weights[HW_MAX_WEIGHTS], beyond[HW_MAX_WEIGHTS], updates = 0;
  int first = self->first, end = self->end;

  interval->n_steps = hw_poisson_weights (interval->rate * interval->duration, weights);
  for (int k = interval->n_steps - 1; k >= 0; k--)
    beyond[k] = k + 1 < interval->n_steps ? beyond[k + 1] + weights[k + 1] / rate : 0;
  for (int i = first; i < end; i++)
    {
      work->now[i] = self->pi[i];
      self->pi[i] = self->occupancy[i] = 0;
    }
  for (int k = 0; k < interval->n_steps; k++)
    {
      double *before = work->now, reward = 0;
      const int low = MAX (work->first_live, first - queue->bandwidth),
                high = MIN (queue->n_states, end + queue->bandwidth);

      step (work, interval->factor, 1 / rate, low, high);
      for (int i = first; i < end; i++)
        {
          self->pi[i] += weights[k] * before[i];
          self->occupancy[i] += beyond[k] * before[i];
          reward += before[i] * (work->first_live > 0 ? 1 : hw_ctmc_state (queue, i).n);
          before[i] = 0;
        }
      interval->rewards[k] = reward;
      self->first = MIN (self->first, first);
      self->end = MAX (self->end, end);
      work->now = work->next;
      work->next = before;
      updates += high - low;
      first = low;
      end = high;
      trim (work->now, &first, &end);
    }
  memset (work->now + first, 0, (gsize) MAX (0, end - first) * sizeof (double));
  return updates;
}

/* Where both vectors are negligible, they are taken as 0. */
static void
narrow (HwCtmcCourse *self, double length)
{
  for (; self->first < self->end
         && self->pi[self->first] + self->occupancy[self->first] / length < NEGLIGIBLE;
       self->first++)
    self->pi[self->first] = self->occupancy[self->first] = 0;
  for (; self->end > self->first
         && self->pi[self->end - 1] + self->occupancy[self->end - 1] / length < NEGLIGIBLE;
       self->end--)
    self->pi[self->end - 1] = self->occupancy[self->end - 1] = 0;
}

static gboolean
check_cut (HwCtmcCourse *self, double length, GError **error)
{
  double mass = 0;

  for (int i = hw_ctmc_first_at (self->queue, self->rules.model.pool.capacity); i < self->end; i++)
    mass += self->occupancy[i] / length;
  self->work->has_overflowed = self->work->model->pool.capacity == 0 && mass > MOST_AT_CUT;
  return !self->work->has_overflowed || hw_ctmc_too_large (error);
}

/* Leaves it NULL if the traffic has none, or if that is out of reach. */
static void
find_stationary (HwCtmcCourse *self, double factor)
{
  HwModel model = *self->work->model;

  model.workload.lambda = hw_model_pace (&model);
  if (!hw_model_has_arrivals (self->work->model))
    model.workload.burst_factor = model.workload.arrival_cv = 1;
  model = hw_model_scale_traffic (&model, MAX (factor, LEAST_FACTOR));
  self->work->has_looked = TRUE;
  if (hw_model_must_keep_up (&model, hw_model_highest (&model))
      && hw_model_load (&model, hw_model_highest (&model)) > 0.99)
    return;

  g_autoptr (HwCtmcSteady) steady =
      hw_ctmc_steady_new (&model, &(HwRequest){ .tolerance = HW_TOLERANCE }, self->work->job, NULL);

  self->work->stationary = steady != NULL ? copy_steady (self->queue, steady) : NULL;
}

static gboolean
has_become_stationary (HwCtmcCourse *self, const HwCtmcInterval *interval, double goal)
{
  Work *work = self->work;
  double distance = 0;

  if (work->first_live > 0)
    return FALSE;
  if (!work->has_looked
      && interval->rate * (MIN (goal, work->piece.to) - work->piece.from) > WORTH_SKIPPING)
    find_stationary (self, interval->factor);

  /* Both add up to 1, so the distance is twice what π has too much. */
  for (int i = self->first; i < self->end && work->stationary != NULL; i++)
    distance += 2 * MAX (0, self->pi[i] - work->stationary[i]);
  return work->stationary != NULL && distance < STATIONARY;
}

static void
next_piece (Work *work)
{
  const double before = work->piece.factor;

  work->piece = hw_traffic_next_piece (work->traffic, work->piece);
  if (work->piece.factor == before)
    return;
  work->is_stationary = work->has_looked = FALSE;
  g_clear_pointer (&work->stationary, g_free);
}

gboolean
hw_ctmc_course_advance (HwCtmcCourse *self, double goal, HwCtmcInterval *interval, GError **error)
{
  Work *work = self->work;

  if (self->time >= work->piece.to)
    next_piece (work);

  const double pace = hw_model_pace (work->model),
               factor = hw_ctmc_course_factor (self, work->piece);
  const double end = MAX (self->time, MIN (goal, work->piece.to));
  const Column *reach = &work->columns[(int) MIN (
      self->queue->n_states - 1, self->end + (double) HW_MAX_WEIGHTS * self->queue->bandwidth)];
  const double rate = reach->most_rate + factor * reach->most_traffic;

  interval->time = self->time;
  interval->duration = end - self->time;
  interval->factor = factor;
  interval->rate = interval->n_steps = 0;
  if (work->is_stationary || interval->duration == 0 || rate == 0)
    {
      for (int i = self->first; i < self->end; i++)
        self->occupancy[i] = self->pi[i] * pace * interval->duration;
      self->time = end;
      return hw_ctmc_course_spend (self, HW_STEP_COST + self->end - self->first, error);
    }
  interval->rate = rate * pace;
  interval->duration = MIN (interval->duration, HW_MAX_INTERVAL_STEPS / interval->rate);

  /* Rounding must not leave the time just short of the end. */
  self->time = interval->duration == end - self->time ? end : self->time + interval->duration;
  if (!hw_ctmc_course_spend (self, HW_STEP_COST + uniformise (self, rate, interval), error)
      || !check_cut (self, pace * interval->duration, error))
    return FALSE;
  narrow (self, pace * interval->duration);
  work->is_stationary = has_become_stationary (self, interval, goal);
  return TRUE;
}

static double
weigh (const HwCtmcInterval *self, double after, gboolean of_slope)
{
  double weights[HW_MAX_WEIGHTS], sum = 0;
  const int count =
      MIN (hw_poisson_weights (self->rate * after, weights), self->n_steps - of_slope);

  for (int k = 0; k < count; k++)
    sum += weights[k] * (of_slope ? self->rewards[k + 1] - self->rewards[k] : self->rewards[k]);
  return sum;
}

double
hw_ctmc_interval_reward (const HwCtmcInterval *self, double after)
{
  return weigh (self, after, FALSE);
}

double
hw_ctmc_interval_slope (const HwCtmcInterval *self, double after)
{
  return weigh (self, after, TRUE);
}

double
hw_ctmc_interval_find (const HwCtmcInterval *self, double (*func) (const HwCtmcInterval *, double),
                       double level)
{
  double early = 0, late = self->duration;

  for (int i = 0; i < BISECTIONS; i++)
    *(func (self, (early + late) / 2) > level ? &early : &late) = (early + late) / 2;
  return late;
}
