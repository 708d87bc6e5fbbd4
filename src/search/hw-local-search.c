/* A pattern search: it takes the best neighbour while one is better, and then halves the stride.
 * All trials are kept, so a later round retraces its way at no cost, and goes on. */

#include "search/hw-local-search.h"

#include "model/hw-model-edit.h"
#include "model/hw-policy.h"

#define MOVES_PER_STRIDE 2 /* a guess, for the time that is left */

typedef enum
{
  KNOWN_NOTHING,
  KNOWN_COST, /* which ruled it out, at the time */
  KNOWN_ALL,
} Known;

typedef struct
{
  HwTrial trial;
  Known known;
  double seconds;
} Entry;

typedef struct
{
  const HwSearch *search;
  HwTry how;
  GHashTable *entries; /* by fingerprint */
  gint64 deadline;

  const Entry *best; /* nullable */
  GPtrArray *todo;
} Descent;

/* Even a policy that is allowed would not be better than the best. */
static gboolean
is_too_dear (const Descent *descent, const Entry *entry)
{
  return descent->best != NULL && hw_trial_is_allowed (&descent->best->trial)
         && entry->trial.cost.value >= descent->best->trial.cost.value;
}

static gboolean
is_settled (const Descent *descent, const Entry *entry)
{
  return entry->known == KNOWN_ALL || (entry->known == KNOWN_COST && is_too_dear (descent, entry));
}

static gboolean
assess (gsize index, gpointer data, HwJob *job, GError **error)
{
  const Descent *descent = data;
  Entry *entry = descent->todo->pdata[index];
  const HwModel model = entry->trial.model;
  const gint64 began = g_get_monotonic_time ();
  const gboolean has_allowed = descent->best != NULL && hw_trial_is_allowed (&descent->best->trial);
  HwSearch unpromised = *descent->search;

  unpromised.promise = (HwPromise){ 0, 0 };
  if (has_allowed && descent->search->promise.share > 0 && !(descent->how & HW_TRY_SIMULATED))
    {
      if (!hw_try (&unpromised, &model, descent->how, &entry->trial, job, error))
        return FALSE;
      entry->known = KNOWN_COST;
    }
  if (!is_settled (descent, entry))
    {
      if (!hw_try (descent->search, &model, descent->how, &entry->trial, job, error))
        return FALSE;
      entry->known = KNOWN_ALL;
    }
  entry->seconds = hw_seconds_since (began);
  return TRUE;
}

static Entry *
entry_for (const Descent *descent, const HwModel *model)
{
  g_autofree char *key = hw_model_fingerprint (model);
  Entry *entry = g_hash_table_lookup (descent->entries, key);

  if (entry == NULL)
    {
      entry = g_memdup2 (&(Entry){ .trial.model = *model }, sizeof *entry);
      g_hash_table_insert (descent->entries, g_steal_pointer (&key), entry);
    }
  if (entry->known == KNOWN_ALL)
    hw_trial_judge (descent->search, descent->how, &entry->trial);
  return entry;
}

/* Moves to the best of @models, if that is better. */
static HwSurveyState
compare (Descent *descent, const GArray *models, HwJob *job, GError **error)
{
  g_autoptr (GPtrArray) all = g_ptr_array_new (), todo = descent->todo = g_ptr_array_new ();
  HwSurveyState state = HW_SURVEY_COMPLETE;

  for (guint i = 0; i < models->len; i++)
    {
      Entry *entry = entry_for (descent, &g_array_index (models, HwModel, i));

      g_ptr_array_add (all, entry);
      if (!is_settled (descent, entry) && !g_ptr_array_find (todo, entry, NULL))
        g_ptr_array_add (todo, entry);
    }
  if (!hw_job_for_each_until (job, descent->deadline, todo->len, assess, descent, error))
    return HW_SURVEY_FAILED;

  for (guint i = 0; i < todo->len; i++)
    if (!is_settled (descent, todo->pdata[i]))
      state = HW_SURVEY_POSTPONED;
  for (guint i = 0; i < all->len; i++)
    {
      const Entry *entry = all->pdata[i];

      if (entry->known == KNOWN_ALL
          && (descent->best == NULL || hw_trial_is_better (&entry->trial, &descent->best->trial)))
        descent->best = entry;
    }
  return state;
}

/* Adds @model with its thresholds moved @by, which has a step for each u and each l in turn. They
 * push others as the sliders would. Nothing is added if that leaves the range of the search. */
static void
add_moved (GArray *models, const HwSearch *search, const HwModel *from, const int *by)
{
  const int n_pairs = hw_model_top (from);
  HwModel model = *from;

  for (int m = 0; m < n_pairs; m++, by += 2)
    {
      if (by[0] != 0)
        hw_model_move (&model, HW_PARAMETER_UPPER, m,
                       MAX (hw_policy_lowest_upper (from) + m, from->policy.upper[m] + by[0]));
      if (by[1] != 0)
        hw_model_move (&model, HW_PARAMETER_LOWER, m, from->policy.lower[m] + by[1]);
    }
  for (int m = 0; m < n_pairs && search->single_threshold; m++)
    model.policy.lower[m] = model.policy.upper[m] + 1;
  if (model.pool.capacity == from->pool.capacity
      && model.policy.upper[n_pairs - 1] <= hw_search_highest_upper (search))
    g_array_append_val (models, model);
}

static GArray *
list_neighbours (const HwSearch *search, const HwModel *model, int stride)
{
  const int n_thresholds = 2 * hw_model_top (model);
  GArray *models = g_array_new (FALSE, FALSE, sizeof (HwModel));

  /* Any one or two, each either way. */
  for (int first = 0; first < n_thresholds; first++)
    for (int second = first; second < n_thresholds; second++)
      for (int signs = 0; signs < (second > first ? 4 : 2); signs++)
        {
          int by[2 * HW_MAX_LEVELS] = { 0 };

          by[second] = signs & 2 ? stride : -stride;
          by[first] = signs & 1 ? stride : -stride;
          add_moved (models, search, model, by);
        }

  /* The edge of a promise slopes, and the best lies on it. */
  for (int code = 0; code < 4 && n_thresholds == 2; code++)
    {
      const int sign = code & 1 ? stride : -stride;

      add_moved (
          models, search, model,
          (const int[2 * HW_MAX_LEVELS]){ sign * (code & 2 ? 3 : 1), -sign * (code & 2 ? 1 : 3) });
    }

  /* Every u alike, and every l. */
  for (int code = 0; code < 9 && n_thresholds > 2; code++)
    {
      int by[2 * HW_MAX_LEVELS] = { 0 };

      for (int i = 0; i < n_thresholds; i++)
        by[i] = stride * ((i % 2 == 0 ? code / 3 : code % 3) - 1);
      add_moved (models, search, model, by);
    }
  return models;
}

GArray *
hw_local_start (const HwSearch *search, const HwModel *model)
{
  const int last = hw_model_top (model) - 1;
  GArray *starts = g_array_new (FALSE, FALSE, sizeof (HwModel));
  HwModel within = *model;

  hw_model_move (&within, HW_PARAMETER_UPPER, last,
                 MIN (model->policy.upper[last], hw_search_highest_upper (search)));
  add_moved (starts, search, &within, (const int[2 * HW_MAX_LEVELS]){ 0 });
  return starts;
}

static double
mean_seconds (GHashTable *entries)
{
  GHashTableIter iter;
  gpointer entry;
  double sum = 0, count = 0;

  for (g_hash_table_iter_init (&iter, entries); g_hash_table_iter_next (&iter, NULL, &entry);)
    {
      sum += ((const Entry *) entry)->seconds;
      count += ((const Entry *) entry)->known != KNOWN_NOTHING;
    }
  return sum / MAX (1, count);
}

/* Trials are judged anew as they are recalled, so they serve for other limits too. */
static GHashTable *
recall_entries (const HwSearch *search, HwTry how, HwEffort *effort)
{
  const HwModel tightest = hw_policy_tightest (&search->model);
  HwSearch any_limits = *search;

  any_limits.promise.share = search->promise.share > 0;
  any_limits.max_loss = HW_ANY_LOSS;

  g_autofree char *key = hw_search_key (&any_limits, "descent", &tightest, (int) how);
  GHashTable *entries = hw_memo_recall (hw_effort_memo (effort), key);

  if (entries != NULL)
    return entries;
  return hw_memo_keep (hw_effort_memo (effort), key,
                       g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
                       (GDestroyNotify) g_hash_table_unref);
}

/* Repeats the move from @before to the best, for as long as that helps. */
static HwSurveyState
keep_going (Descent *descent, const Entry *before, HwJob *job, GError **error)
{
  HwSurveyState state = HW_SURVEY_COMPLETE;

  while (state == HW_SURVEY_COMPLETE && descent->best != before)
    {
      const HwModel *from = &before->trial.model, *to = &descent->best->trial.model;
      g_autoptr (GArray) next = g_array_new (FALSE, FALSE, sizeof (HwModel));
      int by[2 * HW_MAX_LEVELS] = { 0 };

      for (int i = 0; i < 2 * hw_model_top (to); i++)
        by[i] = i % 2 == 0 ? to->policy.upper[i / 2] - from->policy.upper[i / 2]
                           : to->policy.lower[i / 2] - from->policy.lower[i / 2];
      add_moved (next, descent->search, to, by);
      before = descent->best;
      state = compare (descent, next, job, error);
    }
  return state;
}

HwSurveyState
hw_local_search (const HwSearch *search, const GArray *starts, int stride, HwTry how, HwTrial *best,
                 HwEffort *effort, HwJob *job, GError **error)
{
  Descent descent = { search, how, recall_entries (search, how, effort),
                      hw_effort_deadline (effort) };
  HwSurveyState state = compare (&descent, starts, job, error);

  while (state == HW_SURVEY_COMPLETE && stride > 0 && descent.best != NULL)
    {
      const Entry *before = descent.best;
      g_autoptr (GArray) neighbours = list_neighbours (search, &before->trial.model, stride);

      state = compare (&descent, neighbours, job, error);
      if (state == HW_SURVEY_COMPLETE && descent.best == before)
        stride /= 2;
      else if (state == HW_SURVEY_COMPLETE && how & HW_TRY_SIMULATED)
        state = keep_going (&descent, before, job, error);
    }
  if (state == HW_SURVEY_FAILED)
    return state;

  g_assert (descent.best != NULL); /* a round always tries at least one */
  *best = descent.best->trial;
  if (state == HW_SURVEY_POSTPONED)
    hw_effort_postpone (effort, descent.entries,
                        hw_local_search_pace (search, how, effort)
                            * hw_local_search_count (search, &best->model, MAX (1, stride)));
  return state;
}

double
hw_local_search_count (const HwSearch *search, const HwModel *model, int stride)
{
  g_autoptr (GArray) neighbours = list_neighbours (search, model, 1);

  return (double) neighbours->len * MOVES_PER_STRIDE * g_bit_storage ((gulong) stride);
}

double
hw_local_search_pace (const HwSearch *search, HwTry how, HwEffort *effort)
{
  return mean_seconds (recall_entries (search, how, effort)) / g_get_num_processors ();
}
