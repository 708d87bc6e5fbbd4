#include "simulate/hw-source-record.h"

/* Given their number, Poisson arrivals in an interval are uniform; and the least of k uniform times
 * is 1 − U^(1/k). A fraction of a customer is carried over to the next interval. */
static void
draw_next (HwRecordSource *self)
{
  const HwCounted *last = self->record->intervals + self->record->n_intervals - 1;

  while (round (self->due) <= (double) self->n_arrived && self->interval < last)
    {
      self->interval++;
      self->due += self->interval->count;
      self->closed_next += self->interval->from - self->interval[-1].to;
      self->next = self->interval->from;
    }

  const double left = MAX (1, round (self->due) - (double) self->n_arrived);

  self->next -= (self->interval->to - self->next)
                * expm1 (-hw_random_exponential (self->arrival_stream) / left);
}

static void
await_next (HwRecordSource *self)
{
  const HwRecord *record = self->record;
  const double before = self->next;

  self->closed = self->closed_next;
  self->closed_next = 0;
  if (self->n_arrived == record->count)
    self->next = INFINITY;
  else if (record->customers == NULL)
    draw_next (self);
  else
    {
      self->next = record->customers[self->n_arrived].arrival;
      self->closed_next = self->next - before > record->closed_after ? self->next - before : 0;
    }
  self->parent.next_arrival = self->next / self->unit;
}

static double
find_work (HwRecordSource *self)
{
  const HwRecord *record = self->record;
  const double logged = record->has_services && record->customers != NULL
                            ? record->customers[self->n_arrived].service
                            : NAN;

  if (!isnan (logged))
    return logged * self->work_per_second;

  const double mean = self->interval != NULL && self->interval->served > 0
                          ? self->interval->work / self->interval->served
                          : record->mean_service;

  return hw_random_work (self->work_stream, &self->work, self->quantiles)
         * (record->has_services ? mean * self->work_per_second : 1);
}

static double
arrive (HwSource *source, double now, gboolean has_room)
{
  HwRecordSource *self = (HwRecordSource *) source;
  const double work = find_work (self);

  self->n_arrived++;
  await_next (self);
  return work;
}

void
hw_record_source_init (HwRecordSource *self, const HwRecord *record, double unit,
                       const HwModel *model, guint32 seed)
{
  *self = (HwRecordSource){
    .parent = { .arrive = arrive, .tie_tolerance = HW_TIE_TOLERANCE },
    .record = record,
    .unit = unit,
    .work_per_second = hw_model_mu (model, 0) / unit,
    .work = hw_phases (model->workload.service_cv),
    .quantiles = hw_model_service_quantiles (model),
    .work_stream = g_rand_new_with_seed (seed),
    /* Not HW_STREAM_ARRIVALS: that has the plain seed, which the work has here. */
    .arrival_stream = record->customers == NULL ? hw_stream_new (HW_STREAM_BURSTS, seed) : NULL,
    .interval = record->intervals,
    .due = record->intervals != NULL ? record->intervals[0].count : 0,
  };
  await_next (self);
}

void
hw_record_source_clear (HwRecordSource *self)
{
  g_clear_pointer (&self->work_stream, g_rand_free);
  g_clear_pointer (&self->arrival_stream, g_rand_free);
}
