#include "simulate/hw-source-record.h"

static double
next_arrival (const HwRecordSource *self)
{
  return self->n_arrived < self->record->count
             ? self->record->customers[self->n_arrived].arrival / self->unit
             : INFINITY;
}

static double
arrive (HwSource *source, double now, gboolean has_room)
{
  HwRecordSource *self = (HwRecordSource *) source;
  const HwLogged *customer = &self->record->customers[self->n_arrived++];

  source->next_arrival = next_arrival (self);
  return self->record->has_services ? customer->service * self->work_per_second
                                    : hw_random_time (self->work_stream, &self->work);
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
    .work_stream = g_rand_new_with_seed (seed),
  };
  self->parent.next_arrival = next_arrival (self);
}

void
hw_record_source_clear (HwRecordSource *self)
{
  g_clear_pointer (&self->work_stream, g_rand_free);
}

gboolean
hw_record_source_was_closed (const HwRecordSource *self)
{
  if (self->n_arrived < 2)
    return FALSE;

  const HwLogged *latest = &self->record->customers[self->n_arrived - 1];

  return latest->arrival - latest[-1].arrival > self->record->closed_after;
}
