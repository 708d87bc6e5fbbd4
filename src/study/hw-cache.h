/* Remembers results from one picture to the next, so that a drag recomputes only what it changes.
 * One thread at a time. Results are borrowed, and stay valid until hw_cache_sweep(). */

#pragma once

#include "scenario/hw-scenario.h"
#include "search/hw-optimize.h"
#include "search/hw-policy-map.h"
#include "solve/hw-curve.h"

typedef struct HwCache HwCache;

HwCache *hw_cache_new (void);
void hw_cache_free (HwCache *cache);

/* Forgets what has not been asked for since the last sweep. */
void hw_cache_sweep (HwCache *cache);

/* How many full solutions it has computed. */
guint hw_cache_n_solves (const HwCache *cache);

const HwSolution *hw_cache_solution (HwCache *cache, const HwModel *model, HwJob *job,
                                     GError **error);

/* The time that a plot of @kind shows. Fails with HW_ERROR_TOO_LARGE if it cannot be drawn. */
const HwDistribution *hw_cache_distribution (HwCache *cache, const HwModel *model, HwPlotKind kind,
                                             HwJob *job, GError **error);
const HwCurve *hw_cache_curve (HwCache *cache, const HwModel *model, HwPlotKind kind,
                               gsize n_points, HwJob *job, GError **error);

const HwPolicyMap *hw_cache_map (HwCache *cache, const HwScenario *scenario, HwMeasure measure,
                                 HwJob *job, GError **error);
const HwPolicyMap *hw_cache_promise_map (HwCache *cache, const HwScenario *scenario, HwJob *job,
                                         GError **error);
const HwOptimum *hw_cache_optimum (HwCache *cache, const HwScenario *scenario,
                                   gboolean single_threshold, HwJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwCache, hw_cache_free)
