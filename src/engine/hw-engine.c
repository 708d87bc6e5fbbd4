#include "engine/hw-engine.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "model/hw-rules.h"
#include "simulate/hw-ensemble-promise.h"
#include "simulate/hw-ensemble.h"
#include "simulate/hw-estimator.h"
#include "simulate/hw-simulator.h"
#include "solve/direct/hw-direct-promise.h"
#include "solve/direct/hw-direct-transient.h"
#include "solve/direct/hw-direct.h"
#include "solve/hw-empty.h"
#include "solve/hw-general.h"
#include "solve/hw-plain-fixed.h"
#include "solve/hw-plain.h"
#include "solve/transient/hw-transient-engine.h"

/* Any will do. It is fixed, so that one model always gets the same answer, and similar models get
 * similar ones (common random numbers). */
#define SEED 1

static HwSolution *
simulate (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  return hw_estimator_run (model, request, SEED, job, error);
}

/* No row is written in terms of another, so that a feature is granted to one engine at a time. */
const HwEngine hw_engines[] = {
  {
      "empty",
      HW_ENGINE_EXACT,
      HW_SIMULATOR_FEATURES,
      .solve = hw_empty_solve,
      .accepts = hw_empty_accepts,
  },
  {
      "birth-death",
      HW_ENGINE_EXACT,
      HW_FEATURE_LEVELS | HW_FEATURE_CAPACITY,
      .solve = hw_plain_solve,
      .accepts = hw_plain_accepts,
  },
  {
      "birth-death",
      HW_ENGINE_EXACT,
      HW_FEATURE_FIXED_LEVEL | HW_FEATURE_CAPACITY,
      .solve = hw_plain_fixed_solve,
      .accepts = hw_plain_fixed_accepts,
  },
  {
      "quasi-birth-death",
      HW_ENGINE_EXACT,
      HW_PLAIN_FEATURES | HW_FEATURE_SERVERS | HW_FEATURE_SERVICE_CV | HW_FEATURE_STARTUP
          | HW_FEATURE_ZERO_THRESHOLD,
      .solve = hw_general_solve,
  },
  {
      "lumped",
      HW_ENGINE_EXACT,
      HW_RULES_FEATURES,
      .solve = hw_direct_solve_lumped,
  },
  {
      "direct",
      HW_ENGINE_EXACT,
      HW_RULES_FEATURES | HW_FEATURE_TARGET,
      .solve = hw_direct_solve,
  },
  {
      "uniformisation",
      HW_ENGINE_EXACT,
      HW_PLAIN_FEATURES | HW_FEATURE_SERVERS | HW_FEATURE_SERVICE_CV | HW_FEATURE_STARTUP,
      .solve_transient = hw_transient_engine_solve,
  },
  {
      "direct",
      HW_ENGINE_EXACT,
      HW_RULES_FEATURES | HW_FEATURE_NO_ARRIVALS,
      .solve_transient = hw_direct_solve_transient,
      .solve_promise = hw_direct_solve_promise,
  },
  {
      "simulation",
      HW_ENGINE_SIMULATED,
      HW_SIMULATOR_FEATURES,
      .solve = simulate,
      .solve_transient = hw_ensemble_solve,
      .solve_promise = hw_ensemble_solve_promise,
  },
  { NULL },
};

static const HwEngine *
decline (HwEngineKind kind, GError **error)
{
  hw_give_up (error,
              kind == HW_ENGINE_EXACT
                  ? _ ("This model can only be simulated.")
                  : _ ("This model has a feature that can be neither solved nor simulated."));
  return NULL;
}

const HwEngine *
hw_engine_choose (const HwEngine *engines, HwEngineKind kind, const HwModel *model,
                  const HwRequest *request, GError **error)
{
  for (const HwEngine *engine = engines; engine->name != NULL; engine++)
    if (engine->kind == kind && engine->solve != NULL && hw_features_cover (engine->features, model)
        && (engine->accepts == NULL || engine->accepts (model, request)))
      return engine;
  return decline (kind, error);
}

const HwEngine *
hw_engine_choose_transient (const HwEngine *engines, HwEngineKind kind, const HwModel *model,
                            GError **error)
{
  for (const HwEngine *engine = engines; engine->name != NULL; engine++)
    if (engine->kind == kind && engine->solve_transient != NULL
        && hw_features_cover (engine->features, model))
      return engine;
  return decline (kind, error);
}

const HwEngine *
hw_engine_choose_promise (const HwEngine *engines, HwEngineKind kind, const HwModel *model,
                          GError **error)
{
  for (const HwEngine *engine = engines; engine->name != NULL; engine++)
    if (engine->kind == kind && engine->solve_promise != NULL
        && hw_features_cover (engine->features, model))
      return engine;
  return decline (kind, error);
}

HwSolution *
hw_engine_solve (const HwEngine *engine, const HwModel *model, const HwRequest *request, HwJob *job,
                 GError **error)
{
  HwSolution *solution = engine->solve (model, request, job, error);

  if (solution != NULL)
    solution->engine = engine->name;
  return solution;
}
