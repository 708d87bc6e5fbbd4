/* Under traffic steps, an arrival comes when the integral of the rate has grown by an exponential
 * amount of mean 1: the inversion method for a non-homogeneous Poisson process. */

#include "simulate/hw-source-poisson.h"

static inline void
draw_arrival (HwPoissonSource *self, double now)
{
  const double gap = hw_random_exponential (self->arrival_stream) / self->lambda;

  self->parent.next_arrival =
      self->traffic != NULL ? hw_traffic_pass (self->traffic, &self->piece, now, gap) : now + gap;
}

/* A plain model draws arrivals and work from one stream, and no work for who is turned away. That
 * keeps the runs that released versions give for a seed. */
double
hw_poisson_source_draw_work (HwPoissonSource *self, gboolean has_room)
{
  if (!self->has_one_stream)
    return hw_random_time (self->work_stream, &self->work);
  return has_room ? hw_random_exponential (self->arrival_stream) : 0;
}

static double
arrive (HwSource *source, double now, gboolean has_room)
{
  HwPoissonSource *self = (HwPoissonSource *) source;

  draw_arrival (self, now);
  return hw_poisson_source_draw_work (self, has_room);
}

void
hw_poisson_source_init (HwPoissonSource *self, guint32 seed)
{
  *self = (HwPoissonSource){ { INFINITY, arrive },
                             .arrival_stream = hw_stream_new (HW_STREAM_ARRIVALS, seed),
                             .work_stream = hw_stream_new (HW_STREAM_WORK, seed) };
}

void
hw_poisson_source_clear (HwPoissonSource *self)
{
  g_clear_pointer (&self->arrival_stream, g_rand_free);
  g_clear_pointer (&self->work_stream, g_rand_free);
}

void
hw_poisson_source_set_model (HwPoissonSource *self, const HwModel *model)
{
  self->lambda = model->workload.lambda;
  self->work = hw_phases (model->workload.service_cv);
  self->has_one_stream = hw_model_is_plain (model);
}

void
hw_poisson_source_restart (HwPoissonSource *self, const HwTraffic *traffic)
{
  self->traffic = traffic;
  if (traffic != NULL)
    self->piece = hw_traffic_piece_at (traffic, 0);
  draw_arrival (self, 0);
}

void
hw_poisson_source_branch (HwPoissonSource *self, const HwPoissonSource *from, guint32 seed)
{
  const HwPoissonSource own = *self;

  *self = *from;
  self->arrival_stream = hw_stream_reseed (own.arrival_stream, HW_STREAM_ARRIVALS, seed);
  self->work_stream = hw_stream_reseed (own.work_stream, HW_STREAM_WORK, seed);
}
