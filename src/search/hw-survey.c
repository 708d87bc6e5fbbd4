#include "search/hw-survey.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-pricer.h"
#include "engine/hw-solve.h"
#include "search/hw-quadtree.h"

#define SIMULATED_STAGES 4
#define WORTH_SCREENING 32 /* policies */

/* Seconds. A picture that would take longer than the first is left as it is after the second. */
#define LONGEST_SKETCH 120
#define COARSE_SKETCH 10

/* What policies of one octave have taken so far. */
typedef struct
{
  double seconds, weight;
} Pace;

typedef struct HwSurveyWork
{
  HwSearch search; /* only what the question needs */
  HwQuestion question;
  gboolean is_complete, stays_coarse;
  double spent, left; /* seconds */

  /* Either the policies come one by one, */
  GArray *order;
  Pace paces[HW_N_OCTAVES];

  /* or whole lines of them at once. For verdicts, a pass over the lines first strikes those that a
   * bound rules out. */
  gboolean has_lines, may_screen;
  HwPricer *pricer;
  guint8 *line_done;

  /* A picture of the verdicts has come down to this stride. */
  guint8 *sides;
  int stride;
} Work;

/* One slice of work. */
typedef struct
{
  HwSurvey *survey;
  const HwSieve *sieve;
  GArray *todo; /* of HwTurn, or of int for lines */
  GMutex lock;
} Shift;

static void
survey_free (gpointer data)
{
  HwSurvey *self = data;

  g_clear_pointer (&self->work->order, g_array_unref);
  g_clear_pointer (&self->work->pricer, hw_pricer_free);
  hw_policy_set_free (self->set);
  g_free (self->work->line_done);
  g_free (self->work->sides);
  g_free (self->work);
  g_free (self->known);
  g_free (self->values);
  g_free (self->errors);
  g_free (self);
}

gboolean
hw_survey_is_exact (const HwSearch *search, gboolean *exact, HwEffort *effort, HwJob *job,
                    GError **error)
{
  HwModel widest = hw_policy_tightest (&search->model);
  const int n_pairs = hw_model_top (&widest);

  *exact = TRUE;
  if (hw_model_is_plain (&widest))
    return TRUE;
  for (int m = 0; m < n_pairs; m++)
    widest.policy.upper[m] = hw_search_highest_upper (search) - (n_pairs - 1 - m);

  g_autofree char *key = hw_search_key (&(HwSearch){ 0 }, "exact", &widest, 0);
  const gboolean *known = hw_memo_recall (hw_effort_memo (effort), key);
  g_autoptr (GError) failure = NULL;

  *exact = known != NULL ? *known : hw_solve_probe (&widest, job, &failure);
  if (!hw_error_tolerate (&failure, error))
    return FALSE;
  if (known == NULL)
    hw_memo_keep (hw_effort_memo (effort), key, g_memdup2 (exact, sizeof *exact), g_free);
  return TRUE;
}

/* So that a change of anything else keeps the survey. */
static HwSearch
strip (const HwSearch *search, const HwModel *model, HwQuestion question)
{
  HwSearch bare = { *model, .max_loss = HW_ANY_LOSS };

  if (question.ask != HW_ASK_MEASURE)
    bare.promise = search->promise;
  else if (question.measure >= HW_MEASURE_COST_RUNNING && question.measure <= HW_MEASURE_COST_TOTAL)
    bare.costs = search->costs;
  return bare;
}

/* Takes @set. */
static HwSurvey *
survey_new (HwPolicySet *set, const HwSearch *bare, HwQuestion question, gboolean exact)
{
  const HwModel *model = &bare->model;
  const gboolean has_lines = exact && hw_pricer_supports (model) && question.ask == HW_ASK_MEASURE
                             && hw_measure_detail (question.measure, model) == HW_DETAIL_AVERAGES;
  HwSurvey *self = g_new (HwSurvey, 1);

  *self = (HwSurvey){ set,
                      !exact,
                      g_new0 (guint8, set->count),
                      g_new (double, set->count),
                      has_lines || hw_model_is_plain (model) ? NULL : g_new0 (double, set->count),
                      g_new (Work, 1),
                      .more_is_better = question.ask != HW_ASK_MEASURE };
  *self->work =
      (Work){ *bare, question, .has_lines = has_lines,
              .may_screen = exact && hw_pricer_supports (model) && question.ask == HW_ASK_VERDICT,
              .line_done = g_new0 (guint8, set->max_upper + 1) };
  for (gsize i = 0; i < set->count; i++)
    self->values[i] = NAN;
  return self;
}

/* No policy keeps the promise, so 0 is as good a verdict as any. */
static void
condemn (HwSurvey *self)
{
  memset (self->known, TRUE, self->set->count);
  memset (self->values, 0, self->set->count * sizeof (double));
  self->work->is_complete = TRUE;
}

HwSurvey *
hw_survey_open (const HwSearch *search, HwQuestion question, HwEffort *effort, HwJob *job,
                GError **error)
{
  HwModel model;
  gboolean exact, hopeless = FALSE;

  /* That needs the distribution only up to the promised time. */
  if (question.ask == HW_ASK_MEASURE && question.measure == HW_MEASURE_PROMISE_ACHIEVED)
    question = (HwQuestion){ question.pair, HW_ASK_SHARE };

  if (!hw_search_controlled (search, &model, error)
      || !hw_survey_is_exact (search, &exact, effort, job, error)
      || (question.ask == HW_ASK_VERDICT
          && !hw_search_is_hopeless (search, &hopeless, effort, job, error)))
    return NULL;

  const HwSearch bare = strip (search, &model, question);
  g_autofree char *policies = hw_policy_set_key (search, &model, question.pair);
  const HwModel tightest = hw_policy_tightest (&model);
  g_autofree char *key = hw_search_key (
      &bare, policies, &tightest, (int) question.ask * HW_N_MEASURES + (int) question.measure);
  HwSurvey *self = hw_memo_recall (hw_effort_memo (effort), key);

  if (self != NULL)
    return self;

  HwPolicySet *set = hw_policy_set_new (search, &model, question.pair);

  if (set == NULL)
    {
      hw_give_up (error, _ ("There are too many policies to try them all."));
      return NULL;
    }
  if (set->count == 0)
    {
      hw_policy_set_free (set);
      hw_give_up (error, _ ("Only u = 0 is possible here, so there are no policies to compare."));
      return NULL;
    }
  self = survey_new (set, &bare, question, exact);
  if (hopeless)
    condemn (self);
  return hw_memo_keep (hw_effort_memo (effort), key, self, survey_free);
}

/* A line's policies, as they are priced. */
typedef struct
{
  HwSurvey *survey;
  HwSolution solution;
} Line;

static void
store_averages (int upper, int lower, const HwAverages *averages, gpointer data)
{
  Line *line = data;
  const Work *work = line->survey->work;
  const gsize index = hw_policy_index (upper, lower);

  line->solution.averages = *averages;
  line->survey->values[index] =
      hw_measure_value (work->question.measure, &line->solution, HW_TERMS_OF (&work->search));
  line->survey->known[index] = TRUE;
}

static void
strike_if_bounded (int upper, int lower, const HwAverages *averages, gpointer data)
{
  HwSurvey *self = ((Line *) data)->survey;
  const gsize index = hw_policy_index (upper, lower);
  const double most = hw_pricer_bound (averages);

  if (most < self->work->search.promise.share && !self->known[index])
    {
      self->values[index] = most;
      self->known[index] = TRUE;
    }
}

static gboolean
price_line (gsize position, gpointer data, HwJob *job, GError **error)
{
  const Shift *shift = data;
  const Work *work = shift->survey->work;
  const int number = g_array_index (shift->todo, int, position);
  Line line = { shift->survey, { work->search.model } };

  hw_pricer_run (work->pricer, number, work->has_lines ? store_averages : strike_if_bounded, &line);
  work->line_done[number] = TRUE;
  return TRUE;
}

/* Line 0, and then by halving the stride. */
static GArray *
list_lines (const HwSurvey *self)
{
  GArray *todo = g_array_new (FALSE, FALSE, sizeof (int));

  for (int stride = 1 << HW_N_OCTAVES; stride > 0; stride /= 2)
    for (int line = stride % (1 << HW_N_OCTAVES); line <= self->set->max_upper; line += 2 * stride)
      if (!self->work->line_done[line])
        g_array_append_val (todo, line);
  return todo;
}

static HwSurveyState
advance_by_lines (HwSurvey *self, const HwEffort *effort, HwJob *job, GError **error)
{
  Work *work = self->work;

  if (work->pricer == NULL
      && (work->pricer = hw_pricer_new (&work->search.model, self->set->max_upper, job, error))
             == NULL)
    return HW_SURVEY_FAILED;

  const gint64 began = g_get_monotonic_time ();
  g_autoptr (GArray) todo = list_lines (self);

  if (!hw_job_for_each_until (job, hw_effort_deadline (effort), todo->len, price_line,
                              &(Shift){ self, NULL, todo }, error))
    return HW_SURVEY_FAILED;

  g_autoptr (GArray) rest = list_lines (self);

  work->left = hw_seconds_since (began) * rest->len / MAX (1, todo->len - rest->len);
  if (rest->len > 0)
    return HW_SURVEY_POSTPONED;
  g_clear_pointer (&work->pricer, hw_pricer_free);
  work->is_complete = work->has_lines;
  return HW_SURVEY_COMPLETE;
}

static HwSurveyState
screen (HwSurvey *self, const HwEffort *effort, HwJob *job, GError **error)
{
  Work *work = self->work;
  g_autoptr (GError) failure = NULL;

  if (work->pricer == NULL)
    work->pricer = hw_pricer_new_bounding (&work->search.model, self->set->max_upper,
                                           work->search.promise, job, &failure);
  if (!hw_error_tolerate (&failure, error))
    return HW_SURVEY_FAILED;

  const HwSurveyState state =
      work->pricer != NULL ? advance_by_lines (self, effort, job, error) : HW_SURVEY_COMPLETE;

  work->may_screen = state != HW_SURVEY_COMPLETE;
  return state;
}

static gboolean
answer (const HwSurvey *self, const HwModel *policy, HwReading *reading, HwJob *job, GError **error)
{
  const HwQuestion question = self->work->question;
  HwTrial trial;

  if (question.ask != HW_ASK_MEASURE)
    {
      const HwTry how = HW_TRY_BRIEFLY | (self->is_simulated ? HW_TRY_SIMULATED : 0)
                        | (question.ask == HW_ASK_VERDICT ? HW_TRY_VERDICT : 0);

      if (!hw_try (&self->work->search, policy, how, &trial, job, error))
        return FALSE;
      *reading = trial.share;
      return TRUE;
    }

  const HwRequest request = { hw_measure_detail (question.measure, policy), HW_TOLERANCE,
                              HW_SHORT_RUN };
  g_autoptr (HwSolution) solution =
      self->is_simulated ? hw_solve_by_simulation (policy, request.customers, job, error)
                         : hw_solve_for (policy, &request, job, error);

  if (solution == NULL)
    return FALSE;
  *reading = hw_measure_read (question.measure, solution, HW_TERMS_OF (&self->work->search));
  if (solution->too_short && reading->estimated)
    reading->error = NAN;
  return TRUE;
}

/* How the work grows within an octave: between the u of bounds and the u^2.5 of a distribution. */
static double
weight_of (const HwSurvey *self, HwTurn turn)
{
  return self->is_simulated ? 1 : turn.upper * sqrt (turn.upper);
}

static gboolean
is_wanted (const HwSieve *sieve, gsize index)
{
  return sieve == NULL || sieve->wants (index, sieve->data);
}

static gboolean
take_turn (gsize position, gpointer data, HwJob *job, GError **error)
{
  Shift *shift = data;
  HwSurvey *self = shift->survey;
  const HwTurn turn = g_array_index (shift->todo, HwTurn, position);

  g_mutex_lock (&shift->lock);
  const gboolean wanted = is_wanted (shift->sieve, turn.index);
  g_mutex_unlock (&shift->lock);

  if (!wanted)
    return TRUE;

  const HwModel policy = hw_policy_set_at (self->set, turn.index);
  const gint64 began = g_get_monotonic_time ();
  Pace *pace = &self->work->paces[hw_octave_of (turn.upper)];
  HwReading reading;

  if (!answer (self, &policy, &reading, job, error))
    return FALSE;

  const double seconds = hw_seconds_since (began);

  g_mutex_lock (&shift->lock);
  *pace = (Pace){ pace->seconds + seconds, pace->weight + weight_of (self, turn) };
  self->values[turn.index] = reading.value;
  self->known[turn.index] = TRUE;
  if (reading.estimated)
    self->errors[turn.index] = reading.error > 0 ? reading.error : NAN;
  if (shift->sieve != NULL && shift->sieve->found != NULL)
    shift->sieve->found (turn.index, shift->sieve->data);
  g_mutex_unlock (&shift->lock);
  return TRUE;
}

static GArray *
list_turns (const HwSurvey *self, const HwSieve *sieve)
{
  const GArray *order = self->work->order;
  GArray *todo = g_array_new (FALSE, FALSE, sizeof (HwTurn));

  for (guint i = 0; i < order->len; i++)
    {
      const HwTurn turn = g_array_index (order, HwTurn, i);

      if (!self->known[turn.index] && (!self->is_simulated || turn.stage < SIMULATED_STAGES)
          && is_wanted (sieve, turn.index))
        g_array_append_val (todo, turn);
    }
  return todo;
}

/* An octave that has not been tried goes at the pace of the one below. */
static double
estimate_seconds (const HwSurvey *self, const GArray *todo)
{
  double weights[HW_N_OCTAVES] = { 0 }, pace = 0, seconds = 0;

  for (guint i = 0; i < todo->len; i++)
    weights[hw_octave_of (g_array_index (todo, HwTurn, i).upper)] +=
        weight_of (self, g_array_index (todo, HwTurn, i));
  for (int octave = 0; octave < HW_N_OCTAVES; octave++)
    {
      if (self->work->paces[octave].weight > 0)
        pace = self->work->paces[octave].seconds / self->work->paces[octave].weight;
      seconds += pace * weights[octave];
    }
  return seconds / g_get_num_processors ();
}

static HwSurveyState
advance_by_turns (HwSurvey *self, const HwSieve *sieve, const HwEffort *effort, HwJob *job,
                  GError **error)
{
  Work *work = self->work;

  if (work->order == NULL)
    work->order = hw_policy_set_order (self->set);

  g_autoptr (GArray) todo = list_turns (self, sieve);

  if (work->may_screen && todo->len > WORTH_SCREENING)
    {
      const HwSurveyState screened = screen (self, effort, job, error);

      if (screened != HW_SURVEY_COMPLETE)
        return screened;
      g_array_unref (todo);
      todo = list_turns (self, sieve);
    }

  Shift shift = { self, sieve, todo };

  g_mutex_init (&shift.lock);
  const gboolean done =
      hw_job_for_each_until (job, hw_effort_deadline (effort), todo->len, take_turn, &shift, error);
  g_mutex_clear (&shift.lock);

  if (!done)
    return HW_SURVEY_FAILED;

  g_autoptr (GArray) rest = list_turns (self, sieve);

  work->left = estimate_seconds (self, rest);
  if (rest->len > 0)
    return HW_SURVEY_POSTPONED;
  if (self->is_simulated)
    return HW_SURVEY_COARSE;
  work->is_complete = sieve == NULL;
  return HW_SURVEY_COMPLETE;
}

static HwSurveyState
advance (HwSurvey *self, const HwSieve *sieve, const HwEffort *effort, HwJob *job, GError **error)
{
  return self->work->is_complete ? HW_SURVEY_COMPLETE
         : self->work->has_lines ? advance_by_lines (self, effort, job, error)
                                 : advance_by_turns (self, sieve, effort, job, error);
}

HwSurveyState
hw_survey_advance (HwSurvey *self, const HwSieve *sieve, HwEffort *effort, HwJob *job,
                   GError **error)
{
  for (gsize i = 0; sieve != NULL && sieve->found != NULL && i < self->set->count; i++)
    if (self->known[i] && is_wanted (sieve, i))
      sieve->found (i, sieve->data);

  const HwSurveyState state = advance (self, sieve, effort, job, error);

  if (state == HW_SURVEY_POSTPONED)
    hw_effort_postpone (effort, self, self->work->left);
  return state;
}

static gboolean
is_near_outline (gsize index, gpointer sides)
{
  return ((const guint8 *) sides)[index] == HW_SIDE_WANTED;
}

static HwSurveyState
trace_outline (HwSurvey *self, const HwEffort *effort, HwJob *job, GError **error)
{
  Work *work = self->work;
  if (work->sides == NULL)
    {
      work->sides = g_new0 (guint8, self->set->count);
      work->stride = 1 << hw_octave_of (self->set->max_upper);
    }
  for (; work->stride > 0; work->stride /= 2)
    {
      for (gsize i = 0; i < self->set->count; i++)
        if (self->known[i])
          work->sides[i] =
              self->values[i] >= work->search.promise.share ? HW_SIDE_KEEPS : HW_SIDE_BREAKS;

      hw_quadtree_refine (self->set, work->stride, work->sides);

      const HwSurveyState state =
          advance (self, &(HwSieve){ is_near_outline, NULL, work->sides }, effort, job, error);

      /* Each halving takes about twice as long as the one before. */
      work->left *= 2 * work->stride - 1;
      if (state != HW_SURVEY_COMPLETE)
        return state;
    }
  return HW_SURVEY_COMPLETE;
}

HwSurveyState
hw_survey_sketch (HwSurvey *self, HwEffort *effort, HwJob *job, GError **error)
{
  Work *work = self->work;

  if (work->stays_coarse && !work->is_complete)
    return HW_SURVEY_COARSE;

  const gint64 began = g_get_monotonic_time ();
  const HwSurveyState state = work->question.ask == HW_ASK_VERDICT && !self->is_simulated
                                  ? trace_outline (self, effort, job, error)
                                  : advance (self, NULL, effort, job, error);
  const gboolean is_long = work->left > LONGEST_SKETCH;

  work->spent += hw_seconds_since (began);

  if (state != HW_SURVEY_POSTPONED)
    return state;
  work->stays_coarse = is_long && work->spent > COARSE_SKETCH;
  if (work->stays_coarse)
    return HW_SURVEY_COARSE;
  hw_effort_postpone (effort, self, is_long ? COARSE_SKETCH - work->spent : work->left);
  return state;
}

HwReading
hw_survey_read (const HwSurvey *self, gsize index)
{
  const Work *work = self->work;
  HwReading reading =
      work->question.ask == HW_ASK_MEASURE
          ? hw_measure_reading (work->question.measure, &work->search.model, self->values[index])
          : (HwReading){ self->values[index], 0, 1 };

  if (self->errors != NULL && self->errors[index] != 0)
    reading = (HwReading){ reading.value, self->errors[index], reading.ceiling, TRUE };
  return reading;
}

/* Whether a simulated survey gets to this stride. */
static gboolean
is_simulated_at (int upper, int stride)
{
  return hw_octave_of (upper) - hw_octave_of (stride) < SIMULATED_STAGES;
}

static gboolean
interpolate (const HwSurvey *self, int upper, int lower, int stride, double *value)
{
  const HwPolicySet *set = self->set;
  const int left = upper & -stride, bottom = ((lower - 1) & -stride) + 1;
  const double across = (double) (upper - left) / stride, up = (double) (lower - bottom) / stride;
  double sum = 0, weights = 0;

  for (int corner = 0; corner < 4; corner++)
    {
      const int u = left + stride * (corner & 1), l = bottom + stride * (corner / 2);
      const double weight = (corner & 1 ? across : 1 - across) * (corner / 2 ? up : 1 - up);

      if (hw_policy_set_has (set, u, l) && self->known[hw_policy_index (u, l)])
        {
          sum += weight * self->values[hw_policy_index (u, l)];
          weights += weight;
        }
    }
  *value = sum / weights;
  return weights > 0;
}

HwReading
hw_survey_read_near (const HwSurvey *self, int upper, int lower)
{
  const gsize own = hw_policy_index (upper, lower);
  const HwSide side = self->work->sides != NULL ? self->work->sides[own] : HW_SIDE_OPEN;
  double between;

  if (!self->known[own] && (side == HW_SIDE_KEEPS || side == HW_SIDE_BREAKS))
    return (HwReading){ side == HW_SIDE_KEEPS, NAN, .estimated = TRUE };
  for (int stride = 2; !self->known[own] && stride <= upper; stride *= 2)
    {
      const gsize index = hw_policy_set_coarse (self->set, upper, lower, stride);

      if (self->known[index] && (!self->is_simulated || is_simulated_at (upper, stride)))
        return (HwReading){ self->is_simulated && interpolate (self, upper, lower, stride, &between)
                                ? between
                                : self->values[index],
                            NAN, .estimated = TRUE };
    }
  return hw_survey_read (self, own);
}

gboolean
hw_survey_is_complete (const HwSurvey *self)
{
  return self->work->is_complete;
}

gboolean
hw_survey_has_estimates (const HwSurvey *self)
{
  for (gsize i = 0; self->errors != NULL && i < self->set->count; i++)
    if (self->errors[i] != 0)
      return TRUE;
  return FALSE;
}
