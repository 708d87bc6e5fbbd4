/* Many runs of one model under changing traffic, with fixed seeds.
 *
 * They come in HW_N_REPLICAS batches, which are independent. For a steady start, each batch has a
 * long run of its own, from which its runs branch off one after another.
 *
 * Once the queue has settled, one instant is as good as another. So the time beyond is shortened,
 * and what is counted in it must be scaled up to match. */

#pragma once

#include "result/hw-solution.h"
#include "result/hw-transient.h"
#include "simulate/hw-simulator.h"

typedef struct
{
  const HwModel *model;
  const HwTransientRequest *request;
  int n_runs;       /* a multiple of the batches */
  double customers; /* in each, roughly */
  double spacing;   /* of the branches, in time */
  double settled;   /* the time from which a run is shortened, */
  double scale;     /* by this factor */
} HwEnsemble;

/* Fails with HW_ERROR_TOO_LARGE if a run would be too long. */
gboolean hw_ensemble_plan (HwEnsemble *self, const HwModel *model,
                           const HwTransientRequest *request, GError **error);

/* The time of a run that stands for the real @time. */
static inline double
hw_ensemble_shorten (const HwEnsemble *self, double time)
{
  return time <= self->settled ? time : self->settled + self->scale * (time - self->settled);
}

/* Watches one run, which has yet to be disturbed. The runs of one batch come one after another. */
typedef gboolean (*HwEnsembleFunc) (gpointer data, int index, HwSimulator *simulator, HwJob *job,
                                    GError **error);

/* Fails only if cancelled. */
gboolean hw_ensemble_run (const HwEnsemble *self, HwEnsembleFunc func, gpointer data, HwJob *job,
                          GError **error);
