#include "study/hw-cache.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"

#define DEEP_TOLERANCE 1e-16
#define FEWEST_WAITING 1e-8

typedef struct
{
  gpointer value;
  GDestroyNotify destroy;
  gboolean used;
} Entry;

struct HwCache
{
  GHashTable *entries; /* by a text that holds all the inputs */
  guint n_solves;
  guint64 customers;
  gboolean can_refine;
};

static void
entry_free (gpointer data)
{
  Entry *entry = data;

  entry->destroy (entry->value);
  g_free (entry);
}

HwCache *
hw_cache_new (void)
{
  HwCache *cache = g_new0 (HwCache, 1);

  cache->entries = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, entry_free);
  return cache;
}

void
hw_cache_free (HwCache *cache)
{
  g_hash_table_unref (cache->entries);
  g_free (cache);
}

static gboolean
is_stale (gpointer key, gpointer value, gpointer data)
{
  Entry *entry = value;
  const gboolean used = entry->used;

  entry->used = FALSE;
  return !used;
}

void
hw_cache_sweep (HwCache *cache)
{
  g_hash_table_foreach_remove (cache->entries, is_stale, NULL);
}

static void
unmark (gpointer key, gpointer value, gpointer data)
{
  ((Entry *) value)->used = FALSE;
}

void
hw_cache_abandon (HwCache *cache)
{
  g_hash_table_foreach (cache->entries, unmark, NULL);
}

guint
hw_cache_n_solves (const HwCache *cache)
{
  return cache->n_solves;
}

static gconstpointer
recall (HwCache *cache, const char *key)
{
  Entry *entry = g_hash_table_lookup (cache->entries, key);

  if (entry == NULL)
    return NULL;

  entry->used = TRUE;
  return entry->value;
}

static gconstpointer
remember (HwCache *cache, const char *key, gpointer value, GDestroyNotify destroy)
{
  const Entry entry = { value, destroy, TRUE };

  if (value != NULL)
    g_hash_table_insert (cache->entries, g_strdup (key), g_memdup2 (&entry, sizeof entry));
  return value;
}

static char *
model_key (const char *what, const HwModel *model, gsize first, guint64 second)
{
  g_autofree char *fingerprint = hw_model_fingerprint (model);

  return g_strdup_printf ("%s %zu %" G_GUINT64_FORMAT " %s", what, first, second, fingerprint);
}

/* An estimate is kept under a key of its own, for each length of run. */
static const HwSolution *
solution_for (HwCache *cache, const HwModel *model, gboolean deep, HwJob *job, GError **error)
{
  g_autofree char *key = model_key ("solution", model, (gsize) deep, 0);
  g_autofree char *estimate_key = model_key ("estimate", model, 0, cache->customers);
  const HwSolution *solution = recall (cache, key);

  if (solution == NULL && (solution = recall (cache, estimate_key)) == NULL)
    {
      const HwRequest request = { HW_DETAIL_DISTRIBUTIONS, deep ? DEEP_TOLERANCE : HW_TOLERANCE,
                                  cache->customers };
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
  return solution_for (cache, model, FALSE, job, error);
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

static gboolean
is_deep (const HwPlotSpec *spec)
{
  return spec->log && hw_plot_info (spec->kind)->timing != HW_TIMING_STAY
         && (hw_span_is_set (spec->x_range) || hw_span_is_set (spec->y_range));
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
  const HwSolution *solution = solution_for (cache, model, is_deep (spec), job, error);
  const HwPlotInfo *info = hw_plot_info (spec->kind);
  const int level = info->level;

  if (solution == NULL)
    return NULL;
  if (info->timing != HW_TIMING_STAY)
    {
      return delay_of (solution, info->timing, error);
    }
  if (!hw_solution_is_estimate (solution) && !hw_solution_can_draw_stay (solution, level))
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
  g_autofree char *what = g_strdup_printf ("curve %a %a %d %d %zu", asked.from, asked.to,
                                           asked.logarithmic, is_deep (spec), n_points);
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

typedef enum
{
  WITH_THRESHOLDS = 1 << 0,
  WITH_COSTS = 1 << 1,
  WITH_PROMISE = 1 << 2,
} Inputs;

/* Whole structures go into a key, so that a new member cannot be forgotten. */
static void
append_bytes (GString *key, gconstpointer bytes, gsize size)
{
  g_autofree char *text = g_base64_encode (bytes, size);

  g_string_append_printf (key, " %s", text);
}

static char *
search_key (const char *what, const HwScenario *scenario, gsize variant, Inputs inputs)
{

  HwModel model = scenario->model;

  if (!(inputs & WITH_THRESHOLDS))
    model.upper[0] = model.lower[0] = 0;

  g_autofree char *head = model_key (what, &model, variant, (gsize) scenario->max_upper);
  GString *key = g_string_new (head);

  if (inputs & WITH_PROMISE)
    append_bytes (key, &scenario->promise, sizeof scenario->promise);
  if (inputs & WITH_COSTS)
    append_bytes (key, &scenario->costs, sizeof scenario->costs);
  return g_string_free (key, FALSE);
}

const HwPolicyMap *
hw_cache_map (HwCache *cache, const HwScenario *scenario, HwMeasure measure, HwJob *job,
              GError **error)
{
  const gboolean is_cost = measure >= HW_MEASURE_COST_RUNNING && measure <= HW_MEASURE_COST_TOTAL;
  g_autofree char *key = search_key ("map", scenario, measure, is_cost ? WITH_COSTS : 0);
  const HwPolicyMap *known = recall (cache, key);

  if (known != NULL)
    return known;
  return remember (cache, key,
                   hw_policy_map_measure (&scenario->model, &scenario->costs, measure,
                                          scenario->max_upper, job, error),
                   g_free);
}

const HwPolicyMap *
hw_cache_promise_map (HwCache *cache, const HwScenario *scenario, HwJob *job, GError **error)
{
  g_autofree char *key = search_key ("promise", scenario, 0, WITH_PROMISE);
  const HwPolicyMap *known = recall (cache, key);

  if (known != NULL)
    return known;
  return remember (
      cache, key,
      hw_policy_map_promise (&scenario->model, scenario->promise, scenario->max_upper, job, error),
      g_free);
}

const HwOptimum *
hw_cache_optimum (HwCache *cache, const HwScenario *scenario, gboolean single_threshold, HwJob *job,
                  GError **error)
{
  const Inputs start = scenario->model.n_levels > 2 ? WITH_THRESHOLDS : 0;
  g_autofree char *key =
      search_key ("optimum", scenario, (gsize) single_threshold, start | WITH_COSTS | WITH_PROMISE);
  const HwOptimum *known = recall (cache, key);
  const HwSearch search = hw_scenario_search (scenario, single_threshold);
  HwOptimum optimum;

  if (known != NULL || !hw_optimize (&search, &optimum, job, error))
    return known;
  return remember (cache, key, g_memdup2 (&optimum, sizeof optimum), g_free);
}
