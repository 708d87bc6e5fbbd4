/* The customers of a model. They come in a Poisson stream, in bursts, or after independent gaps, at
 * the rate λ or at a multiple of it that changes in steps. Their work is independent, and
 * phase-type or given by quantiles. */

#pragma once

#include "model/hw-traffic.h"
#include "simulate/hw-random.h"
#include "simulate/hw-source.h"

typedef struct
{
  HwSource parent;

  HwModel model;
  HwPhases work, gap;
  double rate;              /* of arrivals at present, before the factor of the traffic */
  const HwTraffic *traffic; /* borrowed; nullable */
  HwPiece piece;            /* of it, that holds the next arrival */
  GRand *arrival_stream, *work_stream, *burst_stream;
  gboolean has_one_stream;
} HwWorkloadSource;

/* Nobody comes until it has a model. */
void hw_workload_source_init (HwWorkloadSource *self, guint32 seed);
void hw_workload_source_clear (HwWorkloadSource *self);

/* The next arrival stays as it was drawn, unless the stream of arrivals changes. */
void hw_workload_source_set_model (HwWorkloadSource *self, const HwModel *model, double now);

/* The time @now becomes the time 0 of @traffic. A gap that has a memory goes on, and so does a
 * burst; but with a backlog both begin anew. */
void hw_workload_source_restart (HwWorkloadSource *self, double now, const HwTraffic *traffic);

/* Makes it a copy of @from, that goes on with other random numbers. */
void hw_workload_source_branch (HwWorkloadSource *self, const HwWorkloadSource *from, guint32 seed);

/* For a customer who comes besides the others. */
double hw_workload_source_draw_work (HwWorkloadSource *self, gboolean has_room);
