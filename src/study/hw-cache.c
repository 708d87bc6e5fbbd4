#include "study/hw-cache.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"

#define DEEP_TOLERANCE 1e-16
#define FEWEST_WAITING 1e-8

struct HwCache
{
  HwEffort *effort;
  guint n_solves;
  guint64 customers;
  gboolean can_refine;
};

HwCache *
hw_cache_new (void)
{
  HwCache *cache = g_new0 (HwCache, 1);

  cache->effort = hw_effort_new ();
  return cache;
}

void
hw_cache_free (HwCache *cache)
{
  hw_effort_free (cache->effort);
  g_free (cache);
}

HwEffort *
hw_cache_effort (HwCache *cache)
{
  return cache->effort;
}

guint
hw_cache_n_solves (const HwCache *cache)
{
  return cache->n_solves;
}

static gconstpointer
recall (HwCache *cache, const char *key)
{
  return hw_memo_recall (hw_effort_memo (cache->effort), key);
}

static gconstpointer
remember (HwCache *cache, const char *key, gpointer value, GDestroyNotify destroy)
{
  return hw_memo_keep (hw_effort_memo (cache->effort), key, value, destroy);
}

static char *
model_key (const char *what, const HwModel *model, gsize first, guint64 second)
{
  g_autofree char *fingerprint = hw_model_fingerprint (model);

  return g_strdup_printf ("%s %zu %" G_GUINT64_FORMAT " %s", what, first, second, fingerprint);
}

/* Which customer a plot is about, and how finely. */
static HwRequest
request_for (const HwCache *cache, const HwPlotSpec *spec)
{
  const gboolean is_deep = spec->log && hw_plot_info (spec->kind)->timing != HW_TIMING_STAY
                           && (hw_span_is_set (spec->x_range) || hw_span_is_set (spec->y_range));
  const gboolean is_placed = spec->found.is_set && hw_plot_takes (spec->kind, HW_OPTION_FOUND);

  return (HwRequest){ HW_DETAIL_DISTRIBUTIONS,
                      is_deep ? DEEP_TOLERANCE : HW_TOLERANCE,
                      cache->customers,
                      is_placed,
                      is_placed ? spec->found.value : 0,
                      is_placed && spec->is_alone };
}

static gsize
code_of (HwRequest request)
{
  return 4 * (gsize) (request.found + request.is_conditional) + 2 * (gsize) request.is_alone
         + (request.tolerance < HW_TOLERANCE);
}

/* An estimate is kept under a key of its own, for each length of run. */
const HwSolution *
hw_cache_solution_for (HwCache *cache, const HwModel *model, const HwPlotSpec *spec, HwJob *job,
                       GError **error)
{
  const HwRequest request = request_for (cache, spec);
  g_autofree char *key = model_key ("solution", model, code_of (request), 0);
  g_autofree char *estimate_key =
      model_key ("estimate", model, code_of (request) / 2, cache->customers);
  const HwSolution *solution = recall (cache, key);

  if (request.is_conditional && model->pool.capacity > 0 && request.found >= model->pool.capacity)
    {
      hw_refuse (error, _ ("A customer who finds %d present is turned away."), request.found);
      return NULL;
    }
  if (solution == NULL && (solution = recall (cache, estimate_key)) == NULL)
    {
      HwSolution *fresh = hw_solve_for (model, &request, job, error);

      cache->n_solves++;
      if (fresh == NULL)
        return NULL;
      solution = remember (cache, hw_solution_is_estimate (fresh) ? estimate_key : key, fresh,
                           (GDestroyNotify) hw_solution_free);
    }
  cache->can_refine |= hw_solution_is_estimate (solution) && !solution->is_final;
  return solution;
}

void
hw_cache_set_customers (HwCache *cache, guint64 customers)
{
  cache->customers = customers;
  cache->can_refine = FALSE;
}

gboolean
hw_cache_can_refine (const HwCache *cache)
{
  return cache->can_refine;
}

const HwSolution *
hw_cache_solution (HwCache *cache, const HwModel *model, HwJob *job, GError **error)
{
  return hw_cache_solution_for (cache, model, &(HwPlotSpec){ HW_PLOT_STATES }, job, error);
}

const HwSolution *
hw_cache_averages (HwCache *cache, const HwModel *model, HwJob *job, GError **error)
{
  const HwRequest request = { HW_DETAIL_AVERAGES, HW_TOLERANCE,
                              cache->customers > 0 ? cache->customers : HW_BULK_CUSTOMERS };
  g_autofree char *key = model_key ("averages", model, 0, request.customers);
  const HwSolution *known = recall (cache, key);

  return known != NULL ? known
                       : remember (cache, key, hw_solve_for (model, &request, job, error),
                                   (GDestroyNotify) hw_solution_free);
}

gboolean
hw_cache_solve_all (HwCache *cache, const HwScenario *scenario, const HwSolution **solutions,
                    HwJob *job, GError **error)
{
  for (int i = 0; i <= scenario->n_pins; i++)
    if ((solutions[i] = hw_cache_solution (
             cache, i == 0 ? &scenario->model : &scenario->pins[i - 1].model, job, error))
        == NULL)
      return FALSE;
  return TRUE;
}

static const HwDistribution *
delay_of (const HwSolution *solution, HwTiming timing, GError **error)
{
  if (solution->out_of_reach != NULL)
    hw_give_up (error, solution->out_of_reach);
  else if (timing == HW_TIMING_SOJOURN)
    return solution->sojourn;
  else if (1 - solution->waiting->atom > FEWEST_WAITING)
    return solution->waiting;
  else
    hw_give_up (error, hw_solution_is_estimate (solution)
                           ? _ ("Nobody had to wait in the simulation.")
                           : _ ("Fewer than one customer in 10⁸ has to wait at all."));
  return NULL;
}

const HwDistribution *
hw_cache_distribution (HwCache *cache, const HwModel *model, const HwPlotSpec *spec, HwJob *job,
                       GError **error)
{
  const HwSolution *solution = hw_cache_solution_for (cache, model, spec, job, error);
  const HwPlotInfo *info = hw_plot_info (spec->kind);
  const int level = info->level;

  if (solution == NULL)
    return NULL;
  if (info->timing != HW_TIMING_STAY || !hw_model_has_arrivals (model))
    return delay_of (solution, info->timing, error);
  if (hw_solution_has_exact_stays (solution)
      && !hw_solution_can_draw_stay (hw_solution_stationary (solution), level))
    {
      g_set_error (
          error, HW_ERROR, HW_ERROR_TOO_LARGE,
          _ ("A stay at this level lasts for more than 10²⁸⁰ arrivals on average, which is "
             "too long to draw. In practice the server never leaves it."));
      return NULL;
    }

  g_autofree char *key = model_key ("stay", model, spec->kind, solution->customers);
  const HwDistribution *stay = recall (cache, key);

  if (stay == NULL)
    stay = remember (cache, key, hw_solution_new_stay (solution, level),
                     (GDestroyNotify) hw_distribution_free);
  if (stay == NULL)
    hw_give_up (error, _ ("The simulation has seen too few stays at this level."));
  return stay;
}

const HwCurve *
hw_cache_curve (HwCache *cache, const HwModel *model, const HwPlotSpec *spec, const HwTimes *times,
                gsize n_points, HwJob *job, GError **error)
{
  const HwDistribution *distribution = hw_cache_distribution (cache, model, spec, job, error);
  const guint64 run =
      distribution != NULL && hw_distribution_is_estimate (distribution) ? cache->customers : 0;
  const HwTimes asked = times != NULL ? *times : (HwTimes){ 0 };
  g_autofree char *what =
      g_strdup_printf ("curve %a %a %d %zu %zu", asked.from, asked.to, asked.logarithmic,
                       code_of (request_for (cache, spec)), n_points);
  g_autofree char *key = model_key (what, model, spec->kind, run);
  const HwCurve *known = recall (cache, key);

  if (known != NULL || distribution == NULL)
    return known;
  return remember (cache, key,
                   times != NULL
                       ? hw_curve_sample_between (distribution, asked, n_points, job, error)
                       : hw_curve_sample (distribution, n_points, job, error),
                   g_free);
}

const HwAdvice *
hw_cache_advice (HwCache *cache, const HwScenario *scenario, HwJob *job, GError **error)
{
  const HwSearch search = hw_scenario_search (scenario, FALSE);
  g_autofree char *what = g_strdup_printf ("advice %u", hw_effort_count_rounds (cache->effort));
  g_autofree char *key = hw_search_key (&search, what, &search.model, search.max_upper);
  const HwAdvice *known = recall (cache, key);
  HwAdvice advice;

  if (known != NULL || !hw_advise (&search, &advice, cache->effort, job, error))
    return known;
  return remember (cache, key, g_memdup2 (&advice, sizeof advice), g_free);
}

/* A refusal is remembered too, since it may have taken seconds. */
typedef struct
{
  HwTransient *course;
  HwPromiseCourse *promise; /* in its place, if the request has one */
  GError *refusal;
} Outcome;

static void
outcome_free (gpointer data)
{
  Outcome *outcome = data;

  g_clear_pointer (&outcome->course, hw_transient_free);
  g_free (outcome->promise);
  g_clear_error (&outcome->refusal);
  g_free (outcome);
}

/* It has neither kind of course if it sets @error. */
static Outcome
course_for (HwCache *cache, const HwModel *model, const HwTransientRequest *request, HwJob *job,
            GError **error)
{
  const HwPromise promise = request->promise;
  g_autofree char *traffic = hw_traffic_fingerprint (request->traffic);
  g_autofree char *what = g_strdup_printf (
      "course %a %a %d %d %a %u %s", request->times[0], request->times[request->n_times - 1],
      request->with_clearing, promise.share > 0, promise.time, promise.on, traffic);
  g_autofree char *key = model_key (what, model, request->n_times, cache->customers);
  const Outcome *outcome = recall (cache, key);

  if (outcome == NULL)
    {
      Outcome fresh = { NULL };

      if (promise.share > 0)
        fresh.promise = hw_solve_promise_course (model, request, job, &fresh.refusal);
      else
        fresh.course = hw_solve_transient (model, request, job, &fresh.refusal);
      if (!hw_error_tolerate (&fresh.refusal, error))
        return fresh;
      outcome = remember (cache, key, g_memdup2 (&fresh, sizeof fresh), outcome_free);
    }
  if (outcome->refusal != NULL)
    g_propagate_error (error, g_error_copy (outcome->refusal));
  else if (outcome->promise != NULL)
    cache->can_refine |= outcome->promise->n_runs > 0 && !outcome->promise->is_final;
  else
    cache->can_refine |= outcome->course->n_runs > 0 && !outcome->course->is_final;
  return *outcome;
}

static Outcome
course_in_view (HwCache *cache, const HwScenario *scenario, const HwModel *model, HwPromise promise,
                HwSpan view, HwJob *job, GError **error)
{
  const double from = view.has_from ? CLAMP (view.from, 0, HW_LATEST) : 0;
  const double horizon = hw_scenario_horizon (scenario);
  const double to = view.has_to      ? CLAMP (view.to, from, HW_LATEST)
                    : from < horizon ? horizon
                                     : from + horizon;
  const gboolean is_whole = from == 0 && to == horizon;
  g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (double));

  for (int i = 0; i < HW_N_INSTANTS; i++)
    g_array_append_vals (times, &(double){ from + (to - from) * i / (HW_N_INSTANTS - 1) }, 1);
  hw_traffic_add_changes (&scenario->traffic, from, to, times);
  g_array_sort (times, hw_number_compare);
  return course_for (cache, model,
                     &(HwTransientRequest){
                         &scenario->traffic, (const double *) (gpointer) times->data, times->len,
                         is_whole, is_whole && promise.share == 0, cache->customers, promise },
                     job, error);
}

const HwTransient *
hw_cache_transient (HwCache *cache, const HwScenario *scenario, const HwModel *model, HwSpan view,
                    HwJob *job, GError **error)
{
  return course_in_view (cache, scenario, model, (HwPromise){ 0 }, view, job, error).course;
}

const HwPromiseCourse *
hw_cache_promise_course (HwCache *cache, const HwScenario *scenario, const HwModel *model,
                         HwSpan view, HwJob *job, GError **error)
{
  return course_in_view (cache, scenario, model, scenario->promise, view, job, error).promise;
}

double
hw_cache_nearest_instant (const HwScenario *scenario, double time)
{
  const double step = hw_scenario_horizon (scenario) / (HW_N_INSTANTS - 1);

  return hw_number_round (step * CLAMP (round (time / step), 0, HW_N_INSTANTS - 1), 14);
}

const HwTransient *
hw_cache_moment (HwCache *cache, const HwScenario *scenario, const HwModel *model, gsize *instant,
                 HwJob *job, GError **error)
{
  const HwTransient *whole = hw_cache_transient (cache, scenario, model, (HwSpan){ 0 }, job, error);

  if (whole == NULL)
    return NULL;
  for (*instant = 0; *instant < whole->n_instants; ++*instant)
    if (fabs (whole->instants[*instant].t - scenario->moment) <= 1e-12 * scenario->moment)
      return whole;
  *instant = 0;
  return course_for (cache, model,
                     &(HwTransientRequest){ &scenario->traffic, &scenario->moment, 1, TRUE, FALSE,
                                            cache->customers },
                     job, error)
      .course;
}

const HwLog *
hw_cache_log (HwCache *cache, const HwScenario *scenario, HwJob *job, GError **error)
{
  g_autofree char *stamp = hw_log_stamp (&scenario->log, error);

  if (stamp == NULL)
    return NULL;

  g_autofree char *source = hw_log_source_fingerprint (&scenario->log);
  g_autofree char *key = g_strjoin (" ", "log", stamp, source, NULL);
  const HwLog *log = recall (cache, key);

  if (log == NULL)
    log = remember (cache, key, hw_log_read (&scenario->log, job, error),
                    (GDestroyNotify) hw_log_unref);
  return log != NULL && hw_log_check_arrivals (log, error) ? log : NULL;
}

const HwReplay *
hw_cache_replay (HwCache *cache, const HwScenario *scenario, const HwModel *model, HwJob *job,
                 GError **error)
{
  const HwLog *log = hw_cache_log (cache, scenario, job, error);

  if (log == NULL)
    return NULL;

  /* A replay is kept no longer than its log, whose address can therefore stand for it. */
  const HwReplayRequest request = hw_scenario_replay (scenario, &log->record, model);
  g_autofree char *fingerprint = hw_model_fingerprint (model);
  g_autoptr (GString) key = g_string_new (NULL);

  g_string_printf (key, "replay %p %a %a %u %s", (gconstpointer) log, request.unit,
                   request.promise.time, request.promise.on, fingerprint);
  hw_key_append (key, &request.costs, sizeof request.costs);

  const HwReplay *replay = recall (cache, key->str);

  return replay != NULL
             ? replay
             : remember (cache, key->str, hw_replay (&request, TRUE, job, error), g_free);
}
