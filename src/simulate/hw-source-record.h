/* The customers of a log, at the times when they came: a trace-driven simulation. */

#pragma once

#include "base/hw-clock.h"
#include "model/hw-model.h"
#include "simulate/hw-random.h"
#include "simulate/hw-source.h"

/* Logged times that differ by less than this part are equal, but for the rounding of a change of
 * unit. A double has 16 digits, and this leaves four for a long run's clock to lose. */
#define HW_TIE_TOLERANCE 1e-12

/* In seconds. A service time is what the customer takes at the normal level; NaN for one who was
 * not served. */
typedef struct
{
  double arrival, service;
} HwLogged;

/* An interval in which @count came, and @served had a @work of so many seconds in all. */
typedef struct
{
  double from, to;
  double count, served, work;
} HwCounted;

typedef struct
{
  HwLogged
      *customers; /* in order of arrival; the first comes at 0; NULL if they were only counted */
  gsize count;
  gboolean has_arrivals, has_services;
  double closed_after; /* a longer gap is closed time; infinite if there is none */
  gsize n_unserved;
  double mean_service;
  HwClock start; /* what the clock showed at the time 0 */

  /* In order, from the time 0 on. The time between two is closed. */
  HwCounted *intervals;
  gsize n_intervals;
} HwRecord;

/* The time of its last arrival, or at which its last interval ends. */
static inline double
hw_record_end (const HwRecord *record)
{
  return record->customers != NULL ? record->customers[record->count - 1].arrival
                                   : record->intervals[record->n_intervals - 1].to;
}

/* Whether it has the service time of every customer. */
static inline gboolean
hw_record_has_all_work (const HwRecord *record)
{
  return record->has_services && record->n_unserved == 0 && record->customers != NULL;
}

typedef struct
{
  HwSource parent;

  const HwRecord *record;
  gsize n_arrived;
  double unit, work_per_second;
  HwPhases work; /* for a customer without a service time */
  const HwQuantiles *quantiles;
  GRand *work_stream, *arrival_stream;

  /* In seconds: the next arrival, and the closed time before it and before the latest. */
  double next, closed_next, closed;

  /* Of counts: the interval of the next arrival, and how many will have come by its end. */
  const HwCounted *interval;
  double due;
} HwRecordSource;

/* It borrows @record, which must have arrivals. @unit is the seconds in the model's unit of time.
 * Counted arrivals are drawn within their intervals. Work that the record lacks is drawn in the
 * shape that @model gives it, with the mean of the record if that has one; with one @seed, every
 * policy meets the same. */
void hw_record_source_init (HwRecordSource *self, const HwRecord *record, double unit,
                            const HwModel *model, guint32 seed);
void hw_record_source_clear (HwRecordSource *self);

/* How much of the gap before the latest arrival, or else before the next, is closed time, in the
 * model's unit. */
static inline double
hw_record_source_closed_time (const HwRecordSource *self, gboolean of_latest)
{
  return (of_latest ? self->closed : self->closed_next) / self->unit;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwRecordSource, hw_record_source_clear)
