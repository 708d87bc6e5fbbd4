/* The sojourn and the wait, from their Laplace transforms. In a large model this is much quicker
 * than taking steps, but its rounding errors do not shrink with the tails. Time is in arrivals. */

#pragma once

#include "solve/hw-batch.h"
#include "solve/hw-poisson-mixture.h"

/* Of the wait, without those who begin service at once. */
typedef struct
{
  HwBatch sojourn, waiting;
  double dropped; /* bounds the error of each value that the guide bounds */
} HwTransforms;

/* The chain of one customer. Each thread begins a sweeper of its own. */
typedef struct
{
  gconstpointer chain;
  gpointer (*begin) (gconstpointer chain, double negligible);
  GDestroyNotify end;

  /* What is negligible is decided at @guide, which bounds each s that is no nearer than itself to
   * minus any state's rate. A guide of 0 means that all s are real. */
  void (*sweep) (gpointer sweeper, const HwBatch *s, double complex guide, HwTransforms *result);

  double slowest, fastest; /* of the rates at which states are left */
  double moves;            /* of a customer, in the mean */
  double edge;             /* about the states from which one sweep drops mass */
} HwTransformable;

typedef struct
{
  double tolerance;
  double longest;  /* the longest span of time that is worth resolving */
  gsize n_threads; /* the results do not depend on it */
} HwSpectrumRequest;

/* As many as are worth starting, in place of so many @updates of a state by steps. */
gsize hw_spectrum_threads (double updates);

/* Leaves the steps without their arrays, and gives no error, if it cannot meet the @request. */
gboolean hw_spectrum_solve (const HwTransformable *chain, const HwSpectrumRequest *request,
                            HwSteps *sojourn, HwSteps *waiting, HwJob *job, GError **error);
