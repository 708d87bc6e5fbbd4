/* Remembers results from one picture to the next, so that a drag recomputes only what it changes.
 * One thread at a time. Results are borrowed, and stay valid until its memo is swept. */

#pragma once

#include "log/read/hw-log.h"
#include "result/hw-curve.h"
#include "result/hw-transient.h"
#include "scenario/hw-scenario.h"
#include "search/hw-advice.h"

#define HW_N_INSTANTS 201

typedef struct HwCache HwCache;

HwCache *hw_cache_new (void);
void hw_cache_free (HwCache *cache);

/* That of its searches. Its memo holds all results. */
HwEffort *hw_cache_effort (HwCache *cache);

/* How many customers to simulate for a model that is not solved exactly. At first it is 0, for a
 * final answer. */
void hw_cache_set_customers (HwCache *cache, guint64 customers);

/* Whether it has given an estimate since then that a longer run would improve. */
gboolean hw_cache_can_refine (const HwCache *cache);

/* How many full solutions it has computed. */
guint hw_cache_n_solves (const HwCache *cache);

const HwSolution *hw_cache_solution (HwCache *cache, const HwModel *model, HwJob *job,
                                     GError **error);

/* The same, at HW_DETAIL_AVERAGES. */
const HwSolution *hw_cache_averages (HwCache *cache, const HwModel *model, HwJob *job,
                                     GError **error);

/* The solution behind a plot of a time: if that names a number found, it is that customer's. */
const HwSolution *hw_cache_solution_for (HwCache *cache, const HwModel *model,
                                         const HwPlotSpec *spec, HwJob *job, GError **error);

/* The course of @model under the scenario's traffic, at each change of that and at HW_N_INSTANTS
 * even times in @view. Without one, it goes up to the horizon, and has its clearing. */
const HwTransient *hw_cache_transient (HwCache *cache, const HwScenario *scenario,
                                       const HwModel *model, HwSpan view, HwJob *job,
                                       GError **error);

/* The share in time at the same instants. The scenario must have a promise. */
const HwPromiseCourse *hw_cache_promise_course (HwCache *cache, const HwScenario *scenario,
                                                const HwModel *model, HwSpan view, HwJob *job,
                                                GError **error);

/* The even time nearest to @time, at which the whole course has its bars ready. */
double hw_cache_nearest_instant (const HwScenario *scenario, double time);

/* One that has the scenario's moment, at the index @instant. */
const HwTransient *hw_cache_moment (HwCache *cache, const HwScenario *scenario,
                                    const HwModel *model, gsize *instant, HwJob *job,
                                    GError **error);

/* The time that a plot shows. Fails with HW_ERROR_TOO_LARGE if it cannot be drawn. Where the user
 * follows a logarithmic tail, it is solved more finely. */
const HwDistribution *hw_cache_distribution (HwCache *cache, const HwModel *model,
                                             const HwPlotSpec *spec, HwJob *job, GError **error);

/* Over its own range if @times is NULL. */
const HwCurve *hw_cache_curve (HwCache *cache, const HwModel *model, const HwPlotSpec *spec,
                               const HwTimes *times, gsize n_points, HwJob *job, GError **error);

/* The scenario's log, which must have arrivals. It is read again when its file changes. */
const HwLog *hw_cache_log (HwCache *cache, const HwScenario *scenario, HwJob *job, GError **error);

const HwReplay *hw_cache_replay (HwCache *cache, const HwScenario *scenario, const HwModel *model,
                                 HwJob *job, GError **error);

/* The search goes on only once in each round, however many ask. */
const HwAdvice *hw_cache_advice (HwCache *cache, const HwScenario *scenario, HwJob *job,
                                 GError **error);

/* Fills @solutions with that of the current setting, and then one for each pin. */
gboolean hw_cache_solve_all (HwCache *cache, const HwScenario *scenario,
                             const HwSolution **solutions, HwJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwCache, hw_cache_free)
