#include "lesson/hw-working.h"

#include <glib/gi18n.h>
#include <math.h>

#include "lesson/hw-balance.h"

#define NEAR_ONE 1e-4 /* where a closed form in 1 − ρ has lost its digits */
#define MOST_TERMS 1000000

#define ANY_SERVICE                                                                                \
  (HW_FEATURE_SERVICE_CV | HW_FEATURE_CONSTANT_TIME | HW_FEATURE_SERVICE_QUANTILES                 \
   | HW_FEATURE_PARALLEL_PHASES)

#define WQ "W_\\mathrm{q}"

const char *const hw_working_names[] = {
  "all",     "mm1",        "mm1k",   "erlang-b", "erlang-c", "erlang-a", "pollaczek-khinchine",
  "kingman", "hysteresis", "little", NULL
};

/* A queue with one level, in the textbook's terms. */
typedef struct
{
  const HwScenario *scenario;
  const HwSolution *solution;
  const HwModel *model;
  HwFeatures features; /* other than its fixed level */
  double lambda, mu;
  int servers, capacity;
} Queue;

static gboolean
has_only (const Queue *queue, HwFeatures features)
{
  return queue->model->policy.is_fixed && (queue->features & ~features) == 0;
}

static HwFormula *
begin (const Queue *queue, const char *title)
{
  HwFormula *formula = hw_formula_new (title);

  hw_formula_let (formula, "lambda", "\\lambda", queue->lambda);
  hw_formula_let (formula, "mu", "\\mu", queue->mu);
  hw_formula_let (formula, "c", "c", queue->servers);
  hw_formula_let (formula, "K", "K", queue->capacity);
  hw_formula_let (formula, "t", "t", queue->scenario->promise.time);
  hw_formula_let (formula, "ca", "c_\\mathrm{a}", queue->model->workload.arrival_cv);
  hw_formula_let (formula, "cs", "c_\\mathrm{s}", queue->model->workload.service_cv);
  return formula;
}

static void
derive_load (const Queue *queue, HwFormula *formula)
{
  hw_formula_derive (formula, "rho", "\\rho",
                     queue->servers == 1 ? "lambda / mu" : "lambda / (c * mu)");
}

static gboolean
promises (const Queue *queue, HwPromiseOn on)
{
  return queue->scenario->promise.share > 0 && queue->scenario->promise.on == on;
}

static HwFormula *
mm1 (const Queue *queue)
{
  if (!has_only (queue, 0))
    return NULL;

  HwFormula *f = begin (queue, "M/M/1");

  derive_load (queue, f);
  hw_formula_derive (f, "p0", "p_0", "1 - rho")->measure = HW_MEASURE_P_EMPTY;
  hw_formula_derive (f, "L", "L", "rho / (1 - rho)")->measure = HW_MEASURE_MEAN_N;
  hw_formula_derive (f, "W", "W", "1 / (mu - lambda)")->measure = HW_MEASURE_SOJOURN_MEAN;
  hw_formula_derive (f, "Wq", WQ, "rho * W")->measure = HW_MEASURE_WAITING_MEAN;
  if (promises (queue, HW_ON_SOJOURN))
    hw_formula_derive (f, "F", "\\mathrm{P}(S \\le t)", "1 - exp (-(t / W))")->measure =
        HW_MEASURE_PROMISE_ACHIEVED;
  f->note = g_strdup (_ ("$p_0$ is the chance of an empty queue, $L$ the mean number, $W$ the mean "
                         "sojourn and $W_\\mathrm{q}$ the mean wait."));
  return f;
}

static HwFormula *
mm1k (const Queue *queue)
{
  const double distance = fabs (queue->lambda / queue->mu - 1);
  const gboolean is_even = distance < 1e-12;

  if (!has_only (queue, HW_FEATURE_CAPACITY) || queue->capacity == 0
      || (!is_even && distance < NEAR_ONE))
    return NULL;

  HwFormula *f = begin (queue, "M/M/1/K");

  derive_load (queue, f);
  hw_formula_derive (f, "p0", "p_0", is_even ? "1 / (K + 1)" : "(1 - rho) / (1 - rho^(K + 1))")
      ->measure = HW_MEASURE_P_EMPTY;
  hw_formula_derive (f, "pK", "p_K", "rho^K * p0")->measure = HW_MEASURE_P_LOSS;
  hw_formula_derive (f, "L", "L",
                     is_even ? "K / 2"
                             : "rho / (1 - rho) - (K + 1) * rho^(K + 1) / (1 - rho^(K + 1))")
      ->measure = HW_MEASURE_MEAN_N;
  hw_formula_derive (f, "W", "W", "L / (lambda * (1 - pK))")->measure = HW_MEASURE_SOJOURN_MEAN;
  f->note = g_strdup (_ (
      "$p_K$ is the share who find the room full, $L$ the mean number and $W$ the mean sojourn."));
  return f;
}

/* By the recursion, since the terms of the sum overflow. */
static HwEquation *
state_erlang_b (const Queue *queue, HwFormula *formula)
{
  const double offered = hw_formula_derive (formula, "a", "a", "lambda / mu")->value;
  double blocking = 1;

  for (int k = 1; k <= queue->servers; k++)
    blocking = offered * blocking / (k + offered * blocking);
  return hw_formula_state (formula, "B", "B",
                           "\\frac{<a>^{<c>} / <c>!}{\\sum_{k=0}^{<c>}\\,<a>^k / k!}", blocking);
}

/* Without a line, the shape of the service times does not matter. */
static HwFormula *
erlang_b (const Queue *queue)
{
  const int room = queue->capacity - queue->servers;
  const double distance = fabs (queue->lambda / queue->mu / queue->servers - 1);

  if (!has_only (queue, HW_FEATURE_SERVERS | HW_FEATURE_CAPACITY | (room == 0 ? ANY_SERVICE : 0))
      || room < 0
      || (room > 0 && (queue->servers == 1 || (distance > 1e-12 && distance < NEAR_ONE))))
    return NULL;

  HwFormula *f = begin (queue, room == 0 ? "Erlang B" : "M/M/c/K");
  HwEquation *loss = state_erlang_b (queue, f);

  if (room > 0)
    {
      derive_load (queue, f);
      loss = hw_formula_derive (
          f, "pK", "p_K",
          distance < NEAR_ONE
              ? "B / (1 + (K - c) * B)"
              : "B * rho^(K - c) / (1 + B * rho * ((1 - rho^(K - c)) / (1 - rho)))");
    }
  else
    hw_formula_derive (f, "L", "L", "a * (1 - B)")->measure = HW_MEASURE_MEAN_N;
  loss->measure = HW_MEASURE_P_LOSS;
  f->note = g_strdup (
      room == 0 ? _ (
          "$a$ is the offered load, and $B$ the share who find every server busy and are lost.")
                : _ ("$B$ is Erlang B, and $p_K$ the share who find the room full."));
  return f;
}

static void
derive_erlang_c (const Queue *queue, HwFormula *formula)
{
  state_erlang_b (queue, formula);
  derive_load (queue, formula);
  hw_formula_derive (formula, "C", "C", "B / (1 - rho * (1 - B))");
}

static HwFormula *
erlang_c (const Queue *queue)
{
  if (!has_only (queue, HW_FEATURE_SERVERS) || queue->servers == 1)
    return NULL;

  HwFormula *f = begin (queue, "Erlang C");

  derive_erlang_c (queue, f);
  hw_formula_derive (f, "Wq", WQ, "C / (c * mu - lambda)")->measure = HW_MEASURE_WAITING_MEAN;
  if (promises (queue, HW_ON_WAIT))
    hw_formula_derive (f, "F", "\\mathrm{P}(T_\\mathrm{q} \\le t)",
                       "1 - C * exp (-((c * mu - lambda) * t))")
        ->measure = HW_MEASURE_PROMISE_ACHIEVED;
  f->note = g_strdup (
      _ ("$B$ is Erlang B, $C$ the share who must wait, and $W_\\mathrm{q}$ the mean wait."));
  return f;
}

/* The chance that all servers are busy, over that of an empty line then. NaN if it takes too long.
 */
static double
sum_line (const Queue *queue, double theta)
{
  double sum = 0, term = 1;

  for (int j = 1; term > 1e-17 * sum && isfinite (sum); j++)
    {
      sum = j < MOST_TERMS ? sum + term : NAN;
      term *= queue->lambda / (queue->servers * queue->mu + j * theta);
    }
  return sum;
}

static HwFormula *
erlang_a (const Queue *queue)
{
  if (!has_only (queue, HW_FEATURE_SERVERS | HW_FEATURE_PATIENCE)
      || !hw_model_has_patience (queue->model))
    return NULL;

  HwFormula *f = begin (queue, "Erlang A");
  const double theta = 1 / queue->model->workload.patience;

  hw_formula_let (f, "theta", "\\theta", theta);
  state_erlang_b (queue, f);
  derive_load (queue, f);
  hw_formula_state (
      f, "A", "A",
      "\\sum_{k=0}^\\infty\\,\\prod_{j=1}^k\\,\\frac{<lambda>}{<c> \\cdot <mu> + j \\cdot <theta>}",
      sum_line (queue, theta));
  hw_formula_derive (f, "Pw", "P_\\mathrm{w}", "A * B / (1 + (A - 1) * B)");
  hw_formula_derive (f, "Pa", "P_\\mathrm{a}", "Pw * (1 - (A - 1) / (rho * A))")->measure =
      HW_MEASURE_P_ABANDON;
  hw_formula_derive (f, "Lq", "L_\\mathrm{q}", "lambda * Pa / theta")->measure =
      HW_MEASURE_MEAN_QUEUE;
  f->note = g_strdup (
      _ ("$1/\\theta$ is the mean patience, $P_\\mathrm{w}$ the share who must wait, "
         "$P_\\mathrm{a}$ the share who give up, and $L_\\mathrm{q}$ the mean number waiting."));
  return f;
}

static HwFormula *
pollaczek_khinchine (const Queue *queue)
{
  if (!has_only (queue, ANY_SERVICE) || queue->features == 0)
    return NULL;

  HwFormula *f = begin (queue, "Pollaczek–Khinchine");

  derive_load (queue, f);
  hw_formula_derive (f, "Wq", WQ, "rho / (1 - rho) * ((1 + cs^2) / 2) * (1 / mu)")->measure =
      HW_MEASURE_WAITING_MEAN;
  f->note = g_strdup (
      _ ("$c_\\mathrm{s}$ is the CV of the service times, and $W_\\mathrm{q}$ the mean wait."));
  return f;
}

static HwReading
read_measure (const Queue *queue, HwMeasure measure)
{
  return hw_measure_read (measure, queue->solution, HW_TERMS_OF (queue->scenario));
}

/* With several servers, it is that of Allen and Cunneen. */
static HwFormula *
kingman (const Queue *queue)
{
  if (!has_only (queue, ANY_SERVICE | HW_FEATURE_ARRIVAL_CV | HW_FEATURE_SERVERS)
      || (queue->features & ~HW_FEATURE_SERVERS) == 0)
    return NULL;

  const gboolean is_pool = queue->servers > 1;
  HwFormula *f =
      begin (queue, is_pool ? _ ("Allen–Cunneen approximation") : _ ("Kingman’s approximation"));
  const HwReading wait = read_measure (queue, HW_MEASURE_WAITING_MEAN);
  g_autofree char *known = hw_reading_text (wait, 4);

  (is_pool ? derive_erlang_c : derive_load) (queue, f);
  hw_formula_approximate (f, "Wq", WQ,
                          is_pool ? "C / (c * mu - lambda) * ((ca^2 + cs^2) / 2)"
                                  : "rho / (1 - rho) * ((ca^2 + cs^2) / 2) * (1 / mu)");
  f->note = g_strdup_printf (
      wait.estimated ? _ ("The simulated mean wait is %s. %s")
                     : _ ("The exact mean wait is %s. %s"),
      known,
      _ ("$c_\\mathrm{a}$ and $c_\\mathrm{s}$ are the CVs of the gaps and of the service times."));
  return f;
}

/* Gebhard's results, as Rao (2021) gives them in sections 2 and 3. */
static HwFormula *
hysteresis (const Queue *queue)
{
  const HwModel *model = queue->model;

  if (model->policy.is_fixed || (queue->features & ~HW_FEATURE_STIFF) != 0)
    return NULL;

  HwFormula *f = begin (queue, _ ("Two thresholds (Gebhard; Rao 2021)"));

  hw_formula_let (f, "rn", "\\rho_\\mathrm{n}", hw_model_load (model, 0));
  hw_formula_let (f, "rh", "\\rho_\\mathrm{h}", hw_model_load (model, 1));
  hw_formula_let (f, "muh", "\\mu_\\mathrm{h}", hw_model_mu (model, 1));
  hw_formula_let (f, "u", "u", model->policy.upper[0]);
  hw_formula_let (f, "l", "l", model->policy.lower[0]);
  hw_formula_derive (f, "d", "d", "u - l + 2");
  hw_formula_derive (f, "th", "\\mathrm{E}(t_\\mathrm{h})", "d / (muh - lambda)")->measure =
      hw_measure_at_level (HW_MEASURE_STAY_MEAN, 1);
  if (fabs (hw_model_load (model, 0) - 1) < 10 * NEAR_ONE
      || !isfinite (pow (hw_model_load (model, 0), model->policy.upper[0] + 10)))
    {
      f->note = g_strdup (_ ("$\\mathrm{E}(t_\\mathrm{h})$ is the mean stay at the high rate. The "
                             "other closed forms cannot be evaluated at this normal load."));
      return f;
    }
  hw_formula_derive (f, "g", "g", "d * rn^u * (rn - rh) / ((1 - rn^d) * (1 - rh))");
  hw_formula_derive (f, "x0", "x_0", "(1 / (1 - rn) - g)^-1")->measure = HW_MEASURE_P_EMPTY;
  hw_formula_derive (
      f, "L", "L",
      "x0 * (rn / (1 - rn)^2 - g * ((u + l - 1) / 2 + (1 - rn * rh) / ((1 - rn) * (1 - rh))))")
      ->measure = HW_MEASURE_MEAN_N;
  hw_formula_derive (f, "xu", "x_u", "x0 * (rn^u * (1 - rn) / (1 - rn^d))");
  hw_formula_derive (f, "phi", "\\phi_\\mathrm{h}", "lambda * xu * th")->measure =
      hw_measure_at_level (HW_MEASURE_TIME_SHARE, 1);
  f->note = g_strdup (_ ("$\\mathrm{E}(t_\\mathrm{h})$ is the mean stay at the high rate, and "
                         "$\\phi_\\mathrm{h}$ its share of the time. $x_n$ is the chance of $n$ "
                         "present at the normal rate, and $L$ the mean number."));
  return f;
}

/* The sojourn is that of those who are served, so it would leave out the time of who gives up. */
static HwFormula *
little (const Queue *queue)
{
  if (hw_model_has_patience (queue->model))
    return NULL;

  HwFormula *f = begin (queue, _ ("Little’s law"));

  hw_formula_let_reading (f, "W", "W", read_measure (queue, HW_MEASURE_SOJOURN_MEAN));
  hw_formula_let_reading (f, "pK", "p_K", read_measure (queue, HW_MEASURE_P_LOSS));
  hw_formula_derive (f, "L", "L", queue->capacity > 0 ? "lambda * (1 - pK) * W" : "lambda * W")
      ->measure = HW_MEASURE_MEAN_N;
  f->note = g_strjoin (
      " ", _ ("$L$ is the mean number, and $W$ the mean sojourn of those who get in."),
      hw_solution_is_estimate (queue->solution) ? _ ("These numbers are simulated.") : NULL, NULL);
  return f;
}

static void
keep (GPtrArray *formulas, HwFormula *formula)
{
  if (formula != NULL && hw_formula_is_finite (formula))
    g_ptr_array_add (formulas, formula);
  else if (formula != NULL)
    hw_formula_free (formula);
}

GPtrArray *
hw_working_list (const HwScenario *scenario, const HwSolution *solution, int only)
{
  static HwFormula *(*const makers[]) (const Queue *) = { mm1,      mm1k,       erlang_b,
                                                          erlang_c, erlang_a,   pollaczek_khinchine,
                                                          kingman,  hysteresis, little };
  const HwModel *model = &solution->model;
  const int level = hw_model_lowest (model);
  const Queue queue = { scenario,
                        solution,
                        model,
                        hw_model_features (model)
                            & ~(HW_FEATURE_FIXED_LEVEL
                                | (model->policy.is_fixed ? HW_FEATURE_LEVELS : 0)),
                        model->workload.lambda,
                        hw_model_mu (model, level),
                        model->pool.servers[level],
                        model->pool.capacity };
  GPtrArray *formulas = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_formula_free);

  G_STATIC_ASSERT (G_N_ELEMENTS (makers) + 2 == G_N_ELEMENTS (hw_working_names));
  for (HwSlot slot = HW_SLOT_FIRST; slot <= HW_SLOT_SECOND && only == 0; slot++)
    keep (formulas, hw_balance (&scenario->plots[slot], solution));
  for (int i = 0; i < (int) G_N_ELEMENTS (makers) && hw_model_has_arrivals (model); i++)
    if (only == 0 || only == i + 1)
      keep (formulas, makers[i](&queue));
  return formulas;
}
