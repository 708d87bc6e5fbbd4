/* The customers of a model: Poisson arrivals at the rate λ, or at a multiple of it that changes in
 * steps, with independent phase-type work. */

#pragma once

#include "model/hw-traffic.h"
#include "simulate/hw-random.h"
#include "simulate/hw-source.h"

typedef struct
{
  HwSource parent;

  double lambda;
  HwPhases work;
  const HwTraffic *traffic; /* borrowed; nullable */
  HwPiece piece;            /* of it, that holds the next arrival */
  GRand *arrival_stream, *work_stream;
  gboolean has_one_stream;
} HwPoissonSource;

/* Nobody comes until it has a model and has been restarted. */
void hw_poisson_source_init (HwPoissonSource *self, guint32 seed);
void hw_poisson_source_clear (HwPoissonSource *self);

/* The next arrival stays as it was drawn. */
void hw_poisson_source_set_model (HwPoissonSource *self, const HwModel *model);

/* Draws the next arrival anew, from the time 0 of @traffic. A gap has no memory, so that is fair.
 */
void hw_poisson_source_restart (HwPoissonSource *self, const HwTraffic *traffic);

/* Makes it a copy of @from, that goes on with other random numbers. */
void hw_poisson_source_branch (HwPoissonSource *self, const HwPoissonSource *from, guint32 seed);

/* For a customer who comes besides the others. */
double hw_poisson_source_draw_work (HwPoissonSource *self, gboolean has_room);
