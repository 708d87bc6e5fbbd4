/* Under traffic steps, an arrival comes when the integral of the rate has grown by one gap of mean
 * 1: the inversion method for a non-homogeneous Poisson process, and a change of time for a renewal
 * process. Steps do not move bursts. */

#include "simulate/hw-source-workload.h"

/* After so many bursts, the stream has forgotten whether it was in one. */
#define FORGETTING 40

static inline void
await_gap (HwWorkloadSource *self, double now, double gap)
{
  self->parent.next_arrival = self->rate == 0 ? INFINITY
                              : self->traffic != NULL
                                  ? hw_traffic_pass (self->traffic, &self->piece, now, gap)
                                  : now + gap;
}

static inline void
draw_arrival (HwWorkloadSource *self, double now)
{
  const double gap = self->model.workload.arrival_cv == 1
                         ? hw_random_exponential (self->arrival_stream)
                         : hw_random_time (self->arrival_stream, &self->gap);

  self->parent.excess_work = 1 - gap;
  await_gap (self, now, gap / self->rate);
}

/* Draws how long the burst or the calm lasts, and the next arrival in it. Neither has a memory. The
 * bursts of a long time without traffic are skipped. */
static void
draw_phase (HwWorkloadSource *self, double now)
{
  HwSource *source = &self->parent;
  const double mean = hw_model_phase_time (&self->model, source->in_burst);
  double from = now;

  if (self->traffic != NULL)
    self->piece = hw_traffic_piece_at (self->traffic, now);
  if (self->traffic != NULL && self->piece.factor == 0)
    from = MAX (now, self->piece.to - FORGETTING * hw_model_burst_time (&self->model));
  const double length = hw_random_exponential (self->burst_stream);

  source->next_change = from + mean * length;
  source->excess_bursts += source->in_burst ? length - 1 : 0;
  self->rate = self->model.workload.lambda * hw_model_burst_rate (&self->model, source->in_burst);
  draw_arrival (self, now);
}

static void
change (HwSource *source, double now)
{
  source->in_burst = !source->in_burst;
  draw_phase ((HwWorkloadSource *) source, now);
}

/* With a gap that has just begun, and in a burst with their share of all time. */
static void
begin (HwWorkloadSource *self, double now)
{
  const gboolean has_bursts = hw_model_has_bursts (&self->model);

  self->parent.change = has_bursts ? change : NULL;
  self->parent.in_burst =
      has_bursts && g_rand_double (self->burst_stream) < self->model.workload.burst_share;
  self->rate = self->model.workload.lambda;
  if (self->traffic != NULL)
    self->piece = hw_traffic_piece_at (self->traffic, now);
  (has_bursts ? draw_phase : draw_arrival) (self, now);
}

/* A plain model draws arrivals and work from one stream, and no work for who is turned away. That
 * keeps the runs that released versions give for a seed. */
double
hw_workload_source_draw_work (HwWorkloadSource *self, gboolean has_room)
{
  if (!self->has_one_stream)
    return hw_random_work (self->work_stream, &self->work,
                           hw_model_service_quantiles (&self->model));
  return has_room ? hw_random_exponential (self->arrival_stream) : 0;
}

static double
arrive (HwSource *source, double now, gboolean has_room)
{
  HwWorkloadSource *self = (HwWorkloadSource *) source;

  draw_arrival (self, now);

  const double work = hw_workload_source_draw_work (self, has_room);

  source->excess_work += has_room ? work - 1 : 0;
  return work;
}

void
hw_workload_source_init (HwWorkloadSource *self, guint32 seed)
{
  *self = (HwWorkloadSource){ { INFINITY, arrive },
                              .arrival_stream = hw_stream_new (HW_STREAM_ARRIVALS, seed),
                              .work_stream = hw_stream_new (HW_STREAM_WORK, seed),
                              .burst_stream = hw_stream_new (HW_STREAM_BURSTS, seed) };
}

void
hw_workload_source_clear (HwWorkloadSource *self)
{
  g_clear_pointer (&self->arrival_stream, g_rand_free);
  g_clear_pointer (&self->work_stream, g_rand_free);
  g_clear_pointer (&self->burst_stream, g_rand_free);
}

void
hw_workload_source_set_model (HwWorkloadSource *self, const HwModel *model, double now)
{
  const HwWorkload old = self->model.workload, *new = &model->workload;

  self->model = *model;
  self->work = hw_phases (new->service_cv);
  self->gap = hw_phases (new->arrival_cv);
  self->has_one_stream = hw_model_is_plain (model);
  if (new->lambda != old.lambda || new->arrival_cv != old.arrival_cv
      || new->burst_factor != old.burst_factor
      || (hw_model_has_bursts (model)
          && (new->burst_share != old.burst_share || new->burst_time != old.burst_time)))
    begin (self, now);
}

void
hw_workload_source_restart (HwWorkloadSource *self, double now, const HwTraffic *traffic)
{
  const double rest = self->parent.next_arrival - now;
  const gboolean was_steady = self->traffic == NULL;

  self->traffic = traffic;
  if (traffic != NULL)
    self->piece = hw_traffic_piece_at (traffic, 0);
  if (hw_model_is_poisson (&self->model) || !was_steady
      || (traffic != NULL && traffic->backlog.is_set))
    begin (self, 0);
  else if (hw_model_has_bursts (&self->model))
    draw_phase (self, 0);
  else
    await_gap (self, 0, rest);
}

void
hw_workload_source_branch (HwWorkloadSource *self, const HwWorkloadSource *from, guint32 seed)
{
  const HwWorkloadSource own = *self;

  *self = *from;
  self->arrival_stream = hw_stream_reseed (own.arrival_stream, HW_STREAM_ARRIVALS, seed);
  self->work_stream = hw_stream_reseed (own.work_stream, HW_STREAM_WORK, seed);
  self->burst_stream = hw_model_has_bursts (&self->model)
                           ? hw_stream_reseed (own.burst_stream, HW_STREAM_BURSTS, seed)
                           : own.burst_stream;
}
