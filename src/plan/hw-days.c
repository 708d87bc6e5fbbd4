#include "plan/hw-days.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "log/fit/hw-fit.h"
#include "simulate/hw-source-workload.h"

/* Customers: in all days of a use at least, and if the log has more days, at most. */
#define FEWEST_TRAINING 2e5
#define MOST_TRAINING 1e6
#define FEWEST_TEST 1e6
#define MOST_TEST 4e6
#define MOST_IN_DAY 5e6

#define USUAL_CHECKS 12
#define FEWEST_CHECKS 3
#define ENOUGH_LOGGED 5 /* days for a check, without any that are made */
#define MOST_DAYS 200

#define BLOCK 1200.0 /* seconds */
#define BURSTS_IN_BLOCK 8
#define FEWEST_BLOCKS 12
#define REACH 3            /* blocks, to either side */
#define NEIGHBOURS 100     /* later customers, up to so many, give their service times */
#define FEWEST_POOLED 1000 /* service times */

/* A stretch of constant rate. Operational time counts the customers who are expected. */
typedef struct
{
  double from, to;
  double before, count; /* in operational time */
  double service;       /* the mean, of counts */
} Stretch;

typedef struct
{
  guint first, count; /* of the stretches */
} Turn;

typedef struct
{
  HwDays parent;
  HwModel model;

  HwLog *log; /* nullable */
  GArray *stretches, *turns;
  double block;
  gboolean has_iid_services;

  HwTraffic traffic;
  double unit;
} Days;

/* A log's cycle. */

static Stretch *
stretch_at (const Days *self, guint index)
{
  return &g_array_index (self->stretches, Stretch, index);
}

/* Days are cut at midnight if the nights are closed, and else where the log began. */
static double
find_turn (const Days *self, double time, gboolean has_nights)
{
  const double period = self->parent.period, end = hw_record_end (&self->log->record);

  return period == 0  ? 0
         : has_nights ? floor ((time + self->parent.origin) / period)
                      : MIN (floor (time / period), round (end / period) - 1);
}

static void
add_stretch (Days *self, Stretch stretch, gboolean begins_turn)
{
  if (begins_turn || self->turns->len == 0)
    g_array_append_vals (self->turns, &(Turn){ self->stretches->len }, 1);
  g_array_index (self->turns, Turn, self->turns->len - 1).count++;
  g_array_append_val (self->stretches, stretch);
}

static void
cut_counts (Days *self, const HwFit *fit)
{
  const HwRecord *record = &self->log->record;
  const gboolean has_nights = fit->span < 0.9 * hw_record_end (record);
  double before = 0, turn = 0;

  for (const HwCounted *at = record->intervals; at < record->intervals + record->n_intervals; at++)
    {
      const double own = find_turn (self, at->from, has_nights);

      add_stretch (self,
                   (Stretch){ at->from, at->to, before, at->count,
                              at->served > 0 ? at->work / at->served : NAN },
                   own != turn);
      before += at->count;
      turn = own;
    }
}

/* A long burst can pass for a short, high step. Another burst in that would be higher than any. */
static gboolean
is_long_burst (const Days *self, const HwFit *fit, int step)
{
  const HwTrafficStep *own = &fit->steps[step];

  return fit->has_bursts && fit->period == 0 && step > 0 && step + 1 < fit->n_steps
         && own[1].time - own->time < REACH * self->block
         && own->factor > MAX (own[-1].factor, own[1].factor);
}

/* At the steps of the fit, at closed time, and between days. */
static void
cut_customers (Days *self, const HwFit *fit)
{
  const HwRecord *record = &self->log->record;
  double closed = 0, turn = 0;
  int step = -1;

  for (gsize i = 0; i < record->count; i++)
    {
      const double time = record->customers[i].arrival,
                   gap = i > 0 ? time - record->customers[i - 1].arrival : 0;
      const gboolean opens = i == 0 || gap > record->closed_after;
      const double own_turn = find_turn (self, time, fit->n_breaks > 0);

      closed += opens ? gap : 0;

      const int fitted =
          hw_fit_step_at (fit, fit->period > 0 ? time + self->parent.origin : time - closed);
      const int own_step = fitted - is_long_burst (self, fit, fitted);

      if (!opens)
        stretch_at (self, self->stretches->len - 1)->to = time;
      if (opens || own_step != step || own_turn != turn)
        add_stretch (self, (Stretch){ time, time, (double) i }, own_turn != turn);
      stretch_at (self, self->stretches->len - 1)->count++;
      step = own_step;
      turn = own_turn;
    }
}

/* Of the log's days, those of a use. */
static int
count_logged (const Days *self, HwDayUse use)
{
  return self->parent.has_other_days ? ((int) self->turns->len + (use != HW_DAYS_TEST)) / 2 : 1;
}

static void
count_days (Days *self, double customers)
{
  const double logged = count_logged (self, HW_DAYS_TRAINING);

  self->parent.customers = customers;
  self->parent.counts[HW_DAYS_TRAINING] =
      (int) MAX (logged * MIN (MOST_DAYS, ceil (FEWEST_TRAINING / customers / logged)), 1);
  self->parent.counts[HW_DAYS_TRAINING] =
      (int) CLAMP (floor (MOST_TRAINING / customers), 1, self->parent.counts[HW_DAYS_TRAINING]);
  for (HwDayUse use = HW_DAYS_VALIDATION; use <= HW_DAYS_TEST; use++)
    {
      const int own = count_logged (self, use);
      const double wanted =
          own >= ENOUGH_LOGGED && use == HW_DAYS_TEST
              ? own
              : own * ceil (CLAMP (FEWEST_TEST / customers, USUAL_CHECKS, MOST_DAYS) / own);

      self->parent.counts[use] = (int) CLAMP (floor (MOST_TEST / customers), FEWEST_CHECKS, wanted);
    }
}

/* An analysis of variance: whether runs of @length customers differ in their mean service by more
 * than chance. The square root tames a heavy tail. */
static gboolean
do_runs_differ (const HwRecord *record, gsize length)
{
  const gsize n_runs = record->count / length;
  double total = 0, squares = 0, between = 0;

  for (const HwLogged *run = record->customers; run < record->customers + n_runs * length;
       run += length)
    {
      double sum = 0;

      for (const HwLogged *at = run; at < run + length; at++)
        {
          sum += at->service > 0 ? sqrt (at->service) : 0;
          squares += at->service > 0 ? at->service : 0;
        }
      total += sum;
      between += sum * sum / (double) length;
    }

  const double count = (double) (n_runs * length), freedom = (double) n_runs - 1;

  return (between - total * total / count) / freedom
         > (1 + 3 * sqrt (2 / freedom)) * (squares - between) / (count - (double) n_runs);
}

static gboolean
are_services_iid (const HwRecord *record)
{
  if (record->customers == NULL || record->count < FEWEST_POOLED)
    return FALSE;
  for (gsize length = record->count / FEWEST_BLOCKS; length > 1; length /= 8)
    if (do_runs_differ (record, length))
      return FALSE;
  return TRUE;
}

HwDays *
hw_days_new_for_log (const HwLog *log, const HwModel *model)
{
  const HwFit fit = hw_fit (log);
  const HwClock start = log->record.start;
  const double end = hw_record_end (&log->record),
               second = start.kind != HW_CLOCK_NONE ? floor (start.time) : 0;
  const double period = fit.period > 0                               ? fit.period
                        : end > 1.75 * HW_DAY && end < 1000 * HW_DAY ? HW_DAY
                                                                     : 0;
  const double origin =
      period > 0 && second != 0 ? fmod (start.time, period) : fmod (second, HW_HOUR);
  Days *self = g_new (Days, 1);

  *self = (Days){
    { period > 0 ? period : end, period, origin,
      period > 0
          ? (HwClock){ MIN (start.kind, period == HW_WEEK ? HW_CLOCK_WEEKDAY : HW_CLOCK_TIME) }
          : (HwClock){ start.kind, second - origin },
      .has_cycle = fit.n_steps > 1 && period == fit.period, .has_bursts = fit.has_bursts },
    *model,
    hw_log_ref (log),
    g_array_new (FALSE, FALSE, sizeof (Stretch)),
    g_array_new (FALSE, FALSE, sizeof (Turn)),
    MAX (BLOCK, fit.has_bursts ? BURSTS_IN_BLOCK * fit.burst_time.value : 0),
    are_services_iid (&log->record)
  };
  (log->record.customers != NULL ? cut_customers : cut_counts) (self, &fit);

  /* Days that are cut short, or that nobody came on, cannot stand for others. */
  const double usual = (double) log->record.count / self->turns->len;

  for (guint i = self->turns->len; i-- > 0;)
    {
      const Turn turn = g_array_index (self->turns, Turn, i);
      const Stretch *last = stretch_at (self, turn.first + turn.count - 1);
      const gboolean is_at_end = i == 0 || turn.first + turn.count == self->stretches->len;

      if (last->before + last->count - stretch_at (self, turn.first)->before
          < (is_at_end ? 0.5 * usual : 0.5))
        g_array_remove_index (self->turns, i);
    }
  self->parent.has_other_days = self->turns->len > 1;
  count_days (self, usual);
  return &self->parent;
}

/* Steady traffic runs for many start-ups and cool-downs, but for no more than a search can bear. */
HwDays *
hw_days_new_for_traffic (const HwModel *model, const HwTraffic *traffic, double until, double unit,
                         GError **error)
{
  const gboolean is_steady = !hw_traffic_disturbs (traffic);
  const double lambda = model->workload.lambda, period = traffic->n_steps > 0 ? traffic->period : 0;
  const double length =
      is_steady    ? CLAMP (100 * (model->pool.startup + HW_HPA_COOLDOWN / unit),
                            0.5 * FEWEST_TRAINING / lambda, 1.25 * FEWEST_TRAINING / lambda)
      : period > 0 ? period
                   : until;
  const double customers = hw_replay_expect_arrivals (
      &(HwReplayRequest){ .model = *model, .traffic = traffic, .until = length });
  const double origin =
      period == 0 && traffic->clock.kind != HW_CLOCK_NONE ? fmod (traffic->clock.time, HW_HOUR) : 0;

  if (!(customers >= 1 && customers <= MOST_IN_DAY))
    {
      hw_give_up (error,
                  _ ("A plan needs traffic with at least one customer, and at most five million."));
      return NULL;
    }

  Days *self = g_new (Days, 1);

  *self = (Days){ { length * unit, period * unit, origin, hw_clock_after (traffic->clock, -origin),
                    is_steady, traffic->n_steps > 0 },
                  *model,
                  .traffic = *traffic,
                  unit };
  count_days (self, customers);
  return &self->parent;
}

void
hw_days_free (HwDays *days)
{
  Days *self = (Days *) days;

  g_clear_pointer (&self->log, hw_log_unref);
  g_clear_pointer (&self->stretches, g_array_unref);
  g_clear_pointer (&self->turns, g_array_unref);
  g_free (self);
}

/* Drawing a day. */

typedef struct
{
  const Days *days;
  const Stretch *first, *last;
  double factor;
  GRand *random;
  GArray *customers;
} Draw;

static void
add_customer (const Draw *draw, double arrival, double service)
{
  g_array_append_vals (draw->customers, &(HwLogged){ arrival, service }, 1);
}

/* Moves on from @stretch to the one that holds the operational time @at. */
static const Stretch *
follow (const Draw *draw, const Stretch *stretch, double at)
{
  while (stretch < draw->last && at >= stretch[1].before)
    stretch++;
  return stretch;
}

static double
real_time (const Stretch *stretch, double at)
{
  return stretch->from
         + (stretch->to - stretch->from) * MIN (1, (at - stretch->before) / stretch->count);
}

/* Customers who all came at one instant are spread evenly. */
static double
operational_time (const Draw *draw, const Stretch *stretch, gsize index)
{
  const double arrival = draw->days->log->record.customers[index].arrival;

  return stretch->to > stretch->from ? stretch->before
                                           + (1 - 1e-9) * stretch->count * (arrival - stretch->from)
                                                 / (stretch->to - stretch->from)
                                     : (double) index;
}

/* The first customer from the operational time @at on, which @stretch holds. */
static gsize
find_customer (const Draw *draw, const Stretch *stretch, double at)
{
  gsize low = (gsize) stretch->before, high = (gsize) (stretch->before + stretch->count);

  while (low < high)
    if (operational_time (draw, stretch, (low + high) / 2) < at)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return low;
}

/* Fills @length from the operational time @at on, with the customers from @source on. Service
 * times that are independent come from the whole day, so that the luck of one hour does not shape
 * the plan. Others keep their hour and their order. */
static void
copy_block (const Draw *draw, double at, double length, double source, gboolean shuffles)
{
  const HwLogged *logged = draw->days->log->record.customers;
  const double begin = draw->first->before, end = draw->last->before + draw->last->count;
  const Stretch *from = follow (draw, draw->first, source), *to = follow (draw, draw->first, at);
  const double shift = shuffles ? g_rand_int_range (draw->random, 0, NEIGHBOURS) : 0;

  for (gsize i = find_customer (draw, from, source); (double) i < end; i++)
    {
      from = follow (draw, from, (double) i);

      const double offset = (operational_time (draw, from, i) - source) / draw->factor;
      const double later = (double) i + shift;
      const gsize giver = (gsize) (shuffles && draw->days->has_iid_services
                                       ? g_rand_double_range (draw->random, begin, end)
                                   : later < end ? later
                                                 : (double) i);

      if (offset >= length)
        break;
      to = follow (draw, to, at + offset);
      add_customer (draw, real_time (to, at + offset) - draw->first->from, logged[giver].service);
    }
}

/* Bursts hide the shape of a cycle, so its steps are few and far too steep. A block that crossed
 * one would be stretched by that, and so it stays within a long step. */
static void
draw_customers (const Draw *draw, gboolean shuffles)
{
  const double begin = draw->first->before, end = draw->last->before + draw->last->count;
  const Stretch *here = draw->first;

  for (double at = begin; at < end;)
    {
      here = follow (draw, here, at);

      const double usual = MIN (
          MAX (FEWEST_BLOCKS, draw->days->block * here->count / MAX (1e-9, here->to - here->from)),
          (end - begin) / FEWEST_BLOCKS);
      const gboolean stays =
          shuffles && draw->days->parent.has_bursts && here->count >= REACH * usual;
      const double from = stays ? here->before : begin, to = stays ? from + here->count : end;
      const double length = MIN (usual, to - at), latest = MAX (from, to - length * draw->factor);
      const double reach = shuffles ? REACH * usual : 0, middle = MIN (at, latest);

      copy_block (draw, at, length,
                  g_rand_double_range (draw->random, MAX (from, middle - reach),
                                       MIN (latest, middle + reach)),
                  shuffles);
      at = usual < to - at ? at + usual : to;
    }
}

static void
draw_counted (const Draw *draw)
{
  const HwPhases shape = hw_phases (draw->days->model.workload.service_cv);
  const HwQuantiles *quantiles = hw_model_service_quantiles (&draw->days->model);
  const Stretch *here = draw->first;

  for (double at = here->before; (at += hw_random_exponential (draw->random) / draw->factor)
                                 < draw->last->before + draw->last->count;)
    {
      here = follow (draw, here, at);
      add_customer (draw, real_time (here, at) - draw->first->from,
                    here->service * hw_random_work (draw->random, &shape, quantiles));
    }
}

static void
draw_traffic (const Draw *draw, guint32 seed)
{
  const Days *days = draw->days;
  HwModel model = days->model;
  HwWorkloadSource source;

  model.workload.burst_time = hw_model_burst_time (&model);
  model.workload.lambda *= draw->factor;
  hw_workload_source_init (&source, g_rand_int (draw->random) ^ seed);
  hw_workload_source_set_model (&source, &model, 0);
  hw_workload_source_restart (&source, 0, &days->traffic);
  for (int i = 0; i < round (draw->factor * days->traffic.backlog.value); i++)
    add_customer (draw, 0, NAN);
  for (HwSource *next = &source.parent; next->next_arrival * days->unit < days->parent.length;)
    if (next->change != NULL && next->next_change < next->next_arrival)
      next->change (next, next->next_change);
    else
      {
        add_customer (draw, next->next_arrival * days->unit, NAN);
        next->arrive (next, next->next_arrival, TRUE);
      }
  hw_workload_source_clear (&source);
}

/* If there are more days in the log than are wanted, those are spread over it. */
static Turn
choose_turn (const Days *self, HwDayUse use, int index)
{
  const int n_logged = count_logged (self, use), count = self->parent.counts[use];
  const int own = count < n_logged ? index * n_logged / count : index % n_logged;

  return g_array_index (self->turns, Turn,
                        self->parent.has_other_days ? 2 * own + (use == HW_DAYS_TEST) : 0);
}

/* A gap is closed time if it is as long as the shortest between two intervals. */
static double
find_closed_after (const Draw *draw)
{
  double shortest = INFINITY;

  for (const Stretch *at = draw->first; at < draw->last; at++)
    shortest = at[1].from - at->to > HW_LONG_GAP ? MIN (shortest, at[1].from - at->to) : shortest;
  return shortest;
}

HwDay
hw_days_draw (const HwDays *days, HwDayUse use, int index, double factor)
{
  const Days *self = (const Days *) days;
  g_autoptr (GRand) random = hw_stream_new (HW_STREAM_BURSTS, hw_days_seed (use, index));
  Draw draw = { self, .factor = factor, random, g_array_new (FALSE, FALSE, sizeof (HwLogged)) };
  HwDay day = { { .has_arrivals = TRUE, .closed_after = INFINITY }, days->origin };

  if (self->log == NULL)
    draw_traffic (&draw, hw_days_seed (use, index));
  else
    {
      const HwRecord *record = &self->log->record;
      const Turn turn = choose_turn (self, use, index);

      draw.first = stretch_at (self, turn.first);
      draw.last = draw.first + turn.count - 1;
      if (record->customers != NULL)
        draw_customers (&draw, index >= count_logged (self, use)
                                   || (use != HW_DAYS_TRAINING && !days->has_other_days));
      else
        draw_counted (&draw);
      day.record.has_services = record->has_services;
      day.record.mean_service = record->mean_service;
      day.record.closed_after =
          record->customers != NULL ? record->closed_after : find_closed_after (&draw);
      day.lead += draw.first->from;
    }
  if (draw.customers->len == 0)
    add_customer (&draw, 0, NAN);
  day.record.count = draw.customers->len;
  day.record.customers = g_renew (HwLogged, g_array_free (draw.customers, FALSE), day.record.count);
  return day;
}

guint32
hw_days_seed (HwDayUse use, int index)
{
  return 100000 * (guint32) (use + 1) + (guint32) index;
}

void
hw_day_clear (HwDay *day)
{
  g_free (day->record.customers);
}
