/* The customers of a log, at the times when they came: a trace-driven simulation. */

#pragma once

#include "model/hw-model.h"
#include "simulate/hw-random.h"
#include "simulate/hw-source.h"

/* Logged times that differ by less than this part are equal, but for the rounding of a change of
 * unit. A double has 16 digits, and this leaves four for a long run's clock to lose. */
#define HW_TIE_TOLERANCE 1e-12

/* In seconds. A service time is what the customer takes at the normal level. */
typedef struct
{
  double arrival, service;
} HwLogged;

typedef struct
{
  HwLogged *customers; /* in order of arrival; the first comes at 0 */
  gsize count;
  gboolean has_arrivals, has_services;
  double closed_after; /* a longer gap is closed time; infinite if there is none */
} HwRecord;

typedef struct
{
  HwSource parent;

  const HwRecord *record;
  gsize n_arrived;
  double unit, work_per_second;
  HwPhases work; /* for a record without service times */
  GRand *work_stream;
} HwRecordSource;

/* It borrows @record, which must have arrivals. @unit is the seconds in the model's unit of time.
 * Work that the record lacks is drawn as in @model; with one @seed, every policy meets the same. */
void hw_record_source_init (HwRecordSource *self, const HwRecord *record, double unit,
                            const HwModel *model, guint32 seed);
void hw_record_source_clear (HwRecordSource *self);

/* Whether the gap before the latest arrival was closed time. */
gboolean hw_record_source_was_closed (const HwRecordSource *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwRecordSource, hw_record_source_clear)
