/* The share in time is not monotone in the traffic. So the traffic changes in small steps until the
 * policy first fails, and only that last step is bisected. */

#include "search/hw-margin.h"

#include <math.h>

#include "base/hw-error.h"

#define HIGHEST_LOAD 0.999 /* of an open level; from there on it is as good as unstable */
#define FINEST 1e-5
#define FINEST_SIMULATED 4e-3
#define USUAL_STEPS 16 /* of all four walks */

/* One direction, for one end of an estimate's interval. */
typedef struct
{
  int sign;
  gboolean is_hopeful; /* it fails only when the whole interval does */
  double reach;        /* the last change that was seen to pass; infinite if all do */
  HwBreach breach;
} Walk;

typedef struct
{
  double change;
  HwTrial trial;
} Step;

typedef struct
{
  const HwSearch *search;
  const HwTrial *trial;
  Walk walks[4];
} Probe;

static double
farthest (const HwModel *model, int sign)
{
  double most = sign > 0 ? HW_MOST_RISE : HW_MOST_FALL;

  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    {
      if (!hw_model_has_load (model, m))
        continue;

      const double highest = hw_model_must_keep_up (model, m) ? HIGHEST_LOAD : HW_MAX_RHO;

      most = MIN (most, sign > 0 ? highest / hw_model_load (model, m) - 1
                                 : 1 - HW_MIN_RHO / hw_model_load (model, m));
    }
  return most;
}

/* Sets the walk's breach, or else its reach. What is out of reach is not known to be kept. */
static gboolean
step_to (const Probe *probe, Walk *walk, GArray *steps, double change, gboolean *passed, HwJob *job,
         GError **error)
{
  const HwTry how =
      HW_TRY_VERDICT | (probe->trial->cost.estimated ? HW_TRY_SIMULATED | HW_TRY_MODERATELY : 0);
  const HwModel model = hw_model_scale_traffic (&probe->trial->model, 1 + walk->sign * change);
  Step step = { NAN, { .breach = HW_BREACH_PROMISE } };
  g_autoptr (GError) failure = NULL;

  for (guint i = 0; i < steps->len; i++)
    if (g_array_index (steps, Step, i).change == change)
      step = g_array_index (steps, Step, i);
  if (isnan (step.change))
    {
      if (!hw_try (probe->search, &model, how, &step.trial, job, &failure)
          && !hw_error_tolerate (&failure, error))
        return FALSE;
      step.change = change;
      g_array_append_val (steps, step);
    }

  const HwTrial trial = step.trial;

  *passed = hw_trial_is_allowed (&trial) || (walk->is_hopeful && trial.is_close);
  if (*passed)
    walk->reach = change;
  else
    walk->breach = trial.breach;
  return TRUE;
}

static gboolean
take_walk (const Probe *probe, Walk *walk, GArray *steps, HwJob *job, GError **error)
{
  const double most = farthest (&probe->trial->model, walk->sign);
  const gboolean is_estimate = probe->trial->cost.estimated;
  const double finest = is_estimate ? FINEST_SIMULATED : FINEST;
  gboolean passed = TRUE;
  double change = 0;

  while (passed && change < most)
    {
      change = MIN (most, change
                              + (is_estimate ? CLAMP (2 * change, 0.02, MAX (0.15, 0.3 * change))
                                             : CLAMP (change, 0.01, MAX (0.05, 0.1 * change))));
      if (!step_to (probe, walk, steps, change, &passed, job, error))
        return FALSE;
    }
  if (passed)
    walk->reach = INFINITY;
  while (change - walk->reach > MAX (finest, (is_estimate ? 0.1 : 0.01) * walk->reach))
    {
      const double middle = (walk->reach + change) / 2;

      if (!step_to (probe, walk, steps, middle, &passed, job, error))
        return FALSE;
      change = passed ? change : middle;
    }
  return TRUE;
}

/* The hopeful walk begins with the steps of the cautious one. */
static gboolean
walk_one_way (gsize index, gpointer data, HwJob *job, GError **error)
{
  Probe *probe = data;
  g_autoptr (GArray) steps = g_array_new (FALSE, FALSE, sizeof (Step));

  return take_walk (probe, &probe->walks[index], steps, job, error)
         && (!probe->trial->cost.estimated
             || take_walk (probe, &probe->walks[index + 2], steps, job, error));
}

/* From the cautious walk and, if it is simulated, the hopeful one. */
static HwReading
read_walks (const Walk *cautious, const Walk *hopeful, gboolean estimated, double most)
{
  const double far = MIN (most, hopeful->reach);

  if (!estimated || isinf (cautious->reach))
    return (HwReading){ cautious->reach };
  const double low = MIN (cautious->reach, far),
               high = MAX (cautious->reach, far) + MAX (FINEST_SIMULATED, 0.1 * far);

  return (HwReading){ (low + high) / 2, (high - low) / 2, 0, TRUE };
}

gboolean
hw_margin_find (const HwSearch *search, const HwTrial *trial, HwMargin *margin, HwJob *job,
                GError **error)
{
  const HwModel *model = &trial->model;
  const gboolean estimated = trial->cost.estimated;
  Probe probe = { search, trial, { { 1, FALSE }, { -1, FALSE }, { 1, TRUE }, { -1, TRUE } } };

  *margin = (HwMargin){ { INFINITY }, HW_BREACH_NONE, { INFINITY } };
  if (hw_search_has_limits (search))
    {
      if (!hw_job_for_each (job, 2, walk_one_way, &probe, error))
        return FALSE;
      *margin =
          (HwMargin){ read_walks (&probe.walks[0], &probe.walks[2], estimated, farthest (model, 1)),
                      probe.walks[0].breach,
                      read_walks (&probe.walks[1], &probe.walks[3], estimated,
                                  farthest (model, -1)) };
    }

  /* A fall counts only if it is sure. */
  if (estimated && isinf (probe.walks[3].reach))
    margin->fall = (HwReading){ INFINITY };
  if (isinf (margin->rise.value) && !hw_model_may_lose (model))
    margin->rise.value = 1 / hw_model_load (model, hw_model_highest (model)) - 1;
  return TRUE;
}

double
hw_margin_count_customers (const HwSearch *search)
{
  return hw_search_has_limits (search) ? USUAL_STEPS * (double) HW_MODERATE_RUN : 0;
}
