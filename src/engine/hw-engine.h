/* The table of engines. Each declares the features that it supports, and is never given a model
 * that has another. So a new parameter cannot be ignored: once it leaves its neutral value, every
 * engine declines, until its row says otherwise. */

#pragma once

#include "result/hw-solution.h"
#include "result/hw-transient.h"

typedef enum
{
  HW_ENGINE_EXACT,
  HW_ENGINE_SIMULATED,
} HwEngineKind;

/* Its functions fail if cancelled, or with HW_ERROR_TOO_LARGE. */
typedef struct
{
  const char *name; /* the method, as `solve` reports it; NULL ends a table */
  HwEngineKind kind;
  HwFeatures features;

  /* Each may be NULL. */
  HwSolution *(*solve) (const HwModel *model, const HwRequest *request, HwJob *job, GError **error);
  gboolean (*accepts) (const HwModel *model, const HwRequest *request); /* a limit on @solve */
  HwTransient *(*solve_transient) (const HwModel *model, const HwTransientRequest *request,
                                   HwJob *job, GError **error);
  HwPromiseCourse *(*solve_promise) (const HwModel *model, const HwTransientRequest *request,
                                     HwJob *job, GError **error);
} HwEngine;

/* The fastest first. */
extern const HwEngine hw_engines[];

/* The first of @engines that is of this @kind, and can give the steady state of @model, its
 * transient, or its share in time over time. If there is none, they fail with HW_ERROR_TOO_LARGE.
 */
const HwEngine *hw_engine_choose (const HwEngine *engines, HwEngineKind kind, const HwModel *model,
                                  const HwRequest *request, GError **error);
const HwEngine *hw_engine_choose_transient (const HwEngine *engines, HwEngineKind kind,
                                            const HwModel *model, GError **error);
const HwEngine *hw_engine_choose_promise (const HwEngine *engines, HwEngineKind kind,
                                          const HwModel *model, GError **error);

/* Calls its @solve, and records its name in the solution. */
HwSolution *hw_engine_solve (const HwEngine *engine, const HwModel *model, const HwRequest *request,
                             HwJob *job, GError **error);

static inline gboolean
hw_features_cover (HwFeatures supported, const HwModel *model)
{
  return (hw_model_features (model) & ~supported) == 0;
}
