#include "search/hw-local-search.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"

#define FIRST_STRIDE 16

/* A policy that is nearer to the promise is better; among those that keep it, a cheaper one is. */
typedef struct
{
  HwModel model;
  double shortfall;
  double cost;
} Trial;

typedef struct
{
  const HwSearch *search;
  const Trial *incumbent;
  Trial *trials;
} Round;

static gboolean
is_better (const Trial *a, const Trial *b)
{
  if (a->shortfall > 0 && b->shortfall > 0)
    return a->shortfall < b->shortfall - 1e-10;
  if (a->shortfall > 0 || b->shortfall > 0)
    return a->shortfall == 0;
  return a->cost < b->cost * (1 - 1e-13);
}

static gboolean
assess (gsize index, gpointer data, HwJob *job, GError **error)
{
  const Round *round = data;
  const HwPromise promise = round->search->promise;
  Trial *trial = &round->trials[index];
  g_autoptr (HwSolution) solution = hw_solve_averages (&trial->model);
  double share;

  if (hw_solution_is_estimate (solution))
    return hw_give_up (error, _ ("This model is too large to solve exactly."));
  trial->cost = hw_cost_bill (&round->search->costs, &trial->model, &solution->averages).total;
  trial->shortfall = 0;
  if (promise.share == 0
      || (round->incumbent->shortfall == 0 && trial->cost >= round->incumbent->cost))
    return TRUE;
  if (!hw_promise_share (&trial->model, promise.time, &share, job, error))
    return FALSE;

  trial->shortfall = MAX (0, promise.share - share);
  return TRUE;
}

/* Moves the pairs @first … @last, pushing others as the sliders would. Returns FALSE if that leaves
 * the range of the search. */
static gboolean
shift (const HwSearch *search, HwModel *model, int first, int last, int upper_by, int lower_by)
{
  const HwModel from = *model;
  const int top = hw_model_top (model);

  for (int m = first; m <= last; m++)
    {
      hw_model_move (model, HW_PART_UPPER, m, from.upper[m] + upper_by);
      hw_model_move (model, HW_PART_LOWER, m, from.lower[m] + lower_by);
    }
  for (int m = 0; m < top && search->single_threshold; m++)
    model->lower[m] = model->upper[m] + 1;
  return model->capacity == from.capacity && model->upper[top - 1] <= MAX (search->max_upper, top);
}

static gsize
list_neighbours (const HwSearch *search, const HwModel *model, int stride, Trial *trials)
{
  const int n_pairs = hw_model_top (model);
  gsize count = 0;

  /* The last turn moves all pairs together. */
  for (int m = 0; m <= n_pairs; m++)
    for (int upper_by = -stride; upper_by <= stride; upper_by += stride)
      for (int lower_by = -stride; lower_by <= stride; lower_by += stride)
        {
          trials[count].model = *model;
          if (shift (search, &trials[count].model, m % n_pairs, MIN (m, n_pairs - 1), upper_by,
                     lower_by)
              && !hw_model_equal (&trials[count].model, model))
            count++;
        }
  return count;
}

/* Pattern search: take the best neighbour while one is better, then halve the stride. */
static gboolean
descend (const HwSearch *search, Trial *best, HwJob *job, GError **error)
{
  Trial trials[9 * HW_MAX_LEVELS];
  const Trial nothing = { .shortfall = 1 };
  Round round = { search, &nothing, best };

  if (!assess (0, &round, job, error))
    return FALSE;

  round = (Round){ search, best, trials };
  for (int stride = FIRST_STRIDE; stride > 0;)
    {
      const gsize count = list_neighbours (search, &best->model, stride, trials);
      gboolean moved = FALSE;

      if (!hw_job_for_each (job, count, assess, &round, error))
        return FALSE;
      for (gsize i = 0; i < count; i++)
        if (is_better (&trials[i], best))
          {
            *best = trials[i];
            moved = TRUE;
          }
      if (!moved)
        stride /= 2;
    }
  return TRUE;
}

gboolean
hw_local_search (const HwSearch *search, HwModel *best, HwJob *job, GError **error)
{
  const int last = hw_model_top (&search->model) - 1;
  Trial given = { .model = search->model }, tightest = given;

  hw_model_move (&given.model, HW_PART_UPPER, last,
                 MIN (given.model.upper[last], search->max_upper));
  hw_model_move (&tightest.model, HW_PART_UPPER, last, 1);
  shift (search, &given.model, 0, last, 0, 0);
  shift (search, &tightest.model, 0, last, 0, 0);

  if (!descend (search, &given, job, error) || !descend (search, &tightest, job, error))
    return FALSE;

  *best = is_better (&tightest, &given) ? tightest.model : given.model;
  return TRUE;
}
