#include "result/hw-measure.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct
{
  const char *key;
  HwUnit unit;
  HwDetail detail;
  const char *name;
  const char *meaning;
} Info;

/* clang-format off */
static const Info infos[] = {
  [HW_MEASURE_MEAN_N] = { "mean_n", HW_UNIT_NONE, HW_DETAIL_AVERAGES,
    N_("Mean number"), N_("E(N): customers waiting or in service, averaged over time.") },
  [HW_MEASURE_SD_N] = { "sd_n", HW_UNIT_NONE, HW_DETAIL_MOMENTS,
    N_("Deviation of the number"), N_("s(N): how far the number of customers strays from its mean.") },
  [HW_MEASURE_P_EMPTY] = { "p_empty", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Time empty"), N_("x₀: the share of time in which nobody is present.") },
  [HW_MEASURE_P_LOSS] = { "p_loss", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Arrivals turned away"), N_("The share of arrivals that find the room full and are lost.") },
  [HW_MEASURE_THROUGHPUT] = { "throughput", HW_UNIT_RATE, HW_DETAIL_AVERAGES,
    N_("Throughput"), N_("Customers admitted and served per unit of time.") },
  [HW_MEASURE_SOJOURN_MEAN] = { "sojourn_mean", HW_UNIT_TIME, HW_DETAIL_AVERAGES,
    N_("Mean sojourn"), N_("E(S): the average time from arrival to departure, of those who finish.") },
  [HW_MEASURE_SOJOURN_SD] = { "sojourn_sd", HW_UNIT_TIME, HW_DETAIL_MOMENTS,
    N_("Deviation of the sojourn"), N_("s(S): how much the sojourn differs between customers.") },
  [HW_MEASURE_SOJOURN_P50] = { "sojourn_p50", HW_UNIT_TIME, HW_DETAIL_DISTRIBUTIONS,
    N_("Median sojourn"), N_("Half of the customers leave within this time.") },
  [HW_MEASURE_SOJOURN_P95] = { "sojourn_p95", HW_UNIT_TIME, HW_DETAIL_DISTRIBUTIONS,
    N_("Sojourn, 95th percentile"), N_("19 customers in 20 leave within this time.") },
  [HW_MEASURE_SOJOURN_P99] = { "sojourn_p99", HW_UNIT_TIME, HW_DETAIL_DISTRIBUTIONS,
    N_("Sojourn, 99th percentile"), N_("99 customers in 100 leave within this time.") },
  [HW_MEASURE_WAITING_MEAN] = { "waiting_mean", HW_UNIT_TIME, HW_DETAIL_AVERAGES,
    N_("Mean wait"), N_("E(W): the average time from arrival to the start of service, of those who reach a server.") },
  [HW_MEASURE_WAITING_SD] = { "waiting_sd", HW_UNIT_TIME, HW_DETAIL_MOMENTS,
    N_("Deviation of the wait"), N_("s(W): how much the wait differs between customers.") },
  [HW_MEASURE_WAITING_P95] = { "waiting_p95", HW_UNIT_TIME, HW_DETAIL_DISTRIBUTIONS,
    N_("Wait, 95th percentile"), N_("19 customers in 20 start service within this time.") },
  [HW_MEASURE_WAITING_P_ZERO] = { "waiting_p_zero", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Served at once"), N_("The share of those who reach a server that do not wait at all.") },
  [HW_MEASURE_MU_EFF] = { "mu_eff", HW_UNIT_RATE, HW_DETAIL_AVERAGES,
    N_("Effective rate"), N_("The service rate averaged over time, idle time included.") },
  [HW_MEASURE_MU_EQ] = { "mu_eq", HW_UNIT_RATE, HW_DETAIL_AVERAGES,
    N_("Equivalent rate"), N_("The constant rate at which an M/M/1 queue has the same mean number.") },
  [HW_MEASURE_SWITCH_RATE] = { "switch_rate", HW_UNIT_RATE, HW_DETAIL_AVERAGES,
    N_("Switch rate"), N_("How often the server speeds up. It slows down just as often.") },
  [HW_MEASURE_TIME_RAISED] = { "time_raised", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Time above normal"), N_("The share of time at any level above the normal one.") },
  [HW_MEASURE_COST_RUNNING] = { "cost_running", HW_UNIT_RATE, HW_DETAIL_AVERAGES,
    N_("Running cost"), N_("The cost of each level, weighted by the time spent there.") },
  [HW_MEASURE_COST_SWITCHING] = { "cost_switching", HW_UNIT_RATE, HW_DETAIL_AVERAGES,
    N_("Switching cost"), N_("The cost of speeding up and slowing down, times the switch rate.") },
  [HW_MEASURE_COST_HOLDING] = { "cost_holding", HW_UNIT_RATE, HW_DETAIL_AVERAGES,
    N_("Holding cost"), N_("The cost of one customer’s time, times the mean number.") },
  [HW_MEASURE_COST_LOSS] = { "cost_loss", HW_UNIT_RATE, HW_DETAIL_AVERAGES,
    N_("Loss cost"), N_("The cost of a lost customer, times the rate at which they are turned away or give up.") },
  [HW_MEASURE_COST_TOTAL] = { "cost_total", HW_UNIT_RATE, HW_DETAIL_AVERAGES,
    N_("Total cost"), N_("All costs together, per unit of time.") },
  [HW_MEASURE_MEAN_QUEUE] = { "mean_queue", HW_UNIT_NONE, HW_DETAIL_AVERAGES,
    N_("Mean queue length"), N_("Customers who are waiting and not in service, averaged over time.") },
  [HW_MEASURE_UTILIZATION] = { "utilization", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Utilization"), N_("The share of the running servers’ time in which they are busy.") },
  [HW_MEASURE_MEAN_SERVERS] = { "mean_servers", HW_UNIT_NONE, HW_DETAIL_AVERAGES,
    N_("Mean servers"), N_("Servers that are running, busy or not, averaged over time.") },
  [HW_MEASURE_TIME_STARTING] = { "time_starting", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Time starting up"), N_("The share of time in which a higher level is requested but not yet running.") },
  [HW_MEASURE_P_ABANDON] = { "p_abandon", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Arrivals who give up"), N_("The share of all arrivals that lose patience and leave the line.") },
  [HW_MEASURE_PROMISE_ACHIEVED] = { "promise_achieved", HW_UNIT_SHARE, HW_DETAIL_DISTRIBUTIONS,
    N_("Share in time"), N_("The share of admitted customers for whom the promise is kept. Whoever gives up first is not in time.") },
  [HW_MEASURE_MEAN_SERVERS_PAID] = { "mean_servers_paid", HW_UNIT_NONE, HW_DETAIL_AVERAGES,
    N_("Mean servers paid"), N_("Servers that are running, starting up or draining, averaged over time.") },
  [HW_MEASURE_P_UNSERVED] = { "p_unserved", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Arrivals lost"), N_("The share of all arrivals that are turned away or give up.") },
  /* Translators: in these four, %s is a level such as "high rate", "level 3" or "10 servers". */
  [HW_MEASURE_TIME_SHARE] = { "time_share", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Time at %s"), N_("φ: the share of time that the server spends at this level.") },
  [HW_MEASURE_SERVED_SHARE] = { "served_share", HW_UNIT_SHARE, HW_DETAIL_AVERAGES,
    N_("Served at %s"), N_("η: the share of customers whose service ends at this level.") },
  [HW_MEASURE_STAY_MEAN] = { "visit_mean", HW_UNIT_TIME, HW_DETAIL_AVERAGES,
    N_("Mean stay at %s"), N_("The average time from entering this level to leaving it.") },
  [HW_MEASURE_STAY_SD] = { "visit_sd", HW_UNIT_TIME, HW_DETAIL_MOMENTS,
    N_("Deviation of a stay at %s"), N_("How much one stay at this level differs from the next.") },
};

/* Translators: these follow "at", as in "Time at high rate". */
static const char *const level_phrases[HW_MAX_LEVELS] = {
  N_("normal rate"), N_("high rate"), N_("level 3"), N_("level 4"),
  N_("level 5"), N_("level 6"), N_("level 7"), N_("level 8"),
};
/* clang-format on */

int
hw_measure_level (HwMeasure measure)
{
  return MAX (0, (int) measure - HW_MEASURE_TIME_SHARE) / HW_MEASURES_PER_LEVEL;
}

static HwMeasure
base_of (HwMeasure measure)
{
  return hw_measure_at_level (measure, -hw_measure_level (measure));
}

HwMeasure
hw_measure_at_level (HwMeasure measure, int level)
{
  return (HwMeasure) ((int) measure + level * HW_MEASURES_PER_LEVEL);
}

HwMeasure
hw_measure_time_high (const HwModel *model)
{
  return model->pool.n_levels > 2 || hw_model_counts_servers (model)
             ? HW_MEASURE_TIME_RAISED
             : hw_measure_at_level (HW_MEASURE_TIME_SHARE, 1);
}

const char *
hw_measure_key (HwMeasure measure)
{
  if (measure < HW_MEASURE_TIME_SHARE)
    return infos[measure].key;

  g_autofree char *key = g_strconcat (infos[base_of (measure)].key, "_",
                                      hw_level_key (hw_measure_level (measure)), NULL);

  return g_intern_string (key);
}

char *
hw_measure_name (HwMeasure measure, const HwModel *model)
{
  const int level = hw_measure_level (measure);

  if (measure == HW_MEASURE_WAITING_P_ZERO && model != NULL && hw_model_has_patience (model))
    return g_strdup (_ ("Served at once, of those served"));
  if (measure == HW_MEASURE_WAITING_P_ZERO && (model == NULL || model->pool.capacity > 0))
    return g_strdup (_ ("Served at once, of those admitted"));

  GString *name = g_string_new (_ (infos[base_of (measure)].name));

  g_string_replace (name, "%s",
                    hw_level_goes_by_servers (model, level) ? hw_level_name (model, level)
                                                            : _ (level_phrases[level]),
                    1);
  return g_string_free (name, FALSE);
}

char *
hw_measure_name_for (HwMeasure measure, const HwModel *model)
{
  return hw_measure_name (
      measure == HW_MEASURE_TIME_RAISED ? hw_measure_time_high (model) : measure, model);
}

const char *
hw_measure_meaning (HwMeasure measure)
{
  return _ (infos[base_of (measure)].meaning);
}

HwUnit
hw_measure_unit (HwMeasure measure)
{
  return infos[base_of (measure)].unit;
}

HwDetail
hw_measure_detail (HwMeasure measure, const HwModel *model)
{
  const gboolean sends_back = hw_model_may_send_back (model),
                 gives_up = hw_model_has_patience (model);

  if ((measure == HW_MEASURE_WAITING_MEAN && (sends_back || gives_up))
      || (measure == HW_MEASURE_SOJOURN_MEAN && gives_up)
      || (measure == HW_MEASURE_WAITING_P_ZERO && sends_back && gives_up))
    return HW_DETAIL_MOMENTS;
  return infos[base_of (measure)].detail;
}

HwMeasure
hw_measure_in_column (int index)
{
  const int n_last = HW_MEASURE_TIME_SHARE - HW_MEASURE_MEAN_QUEUE;

  if (index >= HW_N_MEASURES - n_last)
    return (HwMeasure) (index - HW_N_MEASURES + HW_MEASURE_TIME_SHARE);
  return (HwMeasure) (index < HW_MEASURE_MEAN_QUEUE ? index : index + n_last);
}

gboolean
hw_measure_exists (HwMeasure measure, const HwModel *model)
{
  return hw_measure_level (measure) < model->pool.n_levels;
}

gboolean
hw_measure_matters (HwMeasure measure, const HwModel *model)
{
  if (measure == HW_MEASURE_P_LOSS)
    return model->pool.capacity > 0;
  if (measure == HW_MEASURE_P_ABANDON)
    return hw_model_has_patience (model);
  if (measure == HW_MEASURE_P_UNSERVED)
    return model->pool.capacity > 0 && hw_model_has_patience (model);
  if (measure == HW_MEASURE_THROUGHPUT || measure == HW_MEASURE_COST_LOSS)
    return hw_model_may_lose (model);
  if (measure == HW_MEASURE_PROMISE_ACHIEVED)
    return FALSE;
  if (measure == HW_MEASURE_MEAN_SERVERS_PAID)
    return hw_model_may_send_back (model)
           && (hw_model_has_startup (model) || hw_model_counts_servers (model));
  if (measure == HW_MEASURE_TIME_STARTING)
    return hw_model_has_startup (model);
  if (measure == HW_MEASURE_MEAN_SERVERS)
    return hw_model_may_send_back (model);
  if (measure == HW_MEASURE_MU_EFF || measure == HW_MEASURE_SWITCH_RATE
      || measure == HW_MEASURE_COST_SWITCHING)
    return !model->policy.is_fixed;
  if (measure == HW_MEASURE_TIME_RAISED)
    return hw_model_n_pairs (model) > 1;
  if (measure >= HW_MEASURE_TIME_SHARE && !hw_model_has_thresholds (model))
    return FALSE;
  return hw_measure_exists (measure, model);
}

/* Where only the sojourn and the wait are simulated, all that needs neither of them is exact. */
static const HwSolution *
source_of (HwMeasure measure, const HwSolution *solution)
{
  const HwMeasure base = base_of (measure);
  const gboolean is_of_customer =
      (base >= HW_MEASURE_SOJOURN_MEAN && base <= HW_MEASURE_WAITING_P_ZERO)
      || base == HW_MEASURE_PROMISE_ACHIEVED;

  if (solution->stationary == NULL
      || (base == HW_MEASURE_STAY_SD && !hw_solution_has_exact_stays (solution))
      || (is_of_customer
          && (solution->is_conditional
              || hw_measure_detail (measure, &solution->model) > HW_DETAIL_AVERAGES)))
    return solution;
  return solution->stationary;
}

/* Sets @reading if @measure is read off a distribution. */
static gboolean
read_distribution (HwMeasure measure, const HwSolution *solution, const HwTerms *terms,
                   HwReading *reading)
{
  const HwDistribution *time =
      measure == HW_MEASURE_WAITING_P95 ? solution->waiting : solution->sojourn;
  const double share = measure == HW_MEASURE_SOJOURN_P50   ? 0.5
                       : measure == HW_MEASURE_SOJOURN_P99 ? 0.99
                                                           : 0.95;

  if (infos[base_of (measure)].detail != HW_DETAIL_DISTRIBUTIONS)
    return FALSE;
  if (measure == HW_MEASURE_PROMISE_ACHIEVED)
    *reading = terms->promise->share > 0 ? hw_solution_read_share (solution, *terms->promise)
                                         : (HwReading){ NAN };
  else
    *reading = time != NULL ? hw_distribution_read_quantile (time, share) : (HwReading){ NAN };
  return TRUE;
}

static double
mean_servers (const HwModel *model, const double *shares, double counted)
{
  double sum = 0;

  if (!hw_model_may_send_back (model))
    return hw_model_most_servers (model);
  if (hw_averages_count_servers (model))
    return counted;
  for (int m = 0; m < model->pool.n_levels; m++)
    sum += shares[m] * model->pool.servers[m];
  return sum;
}

/* A loss system, such as M/M/c/c. */
static gboolean
nobody_waits (const HwModel *model)
{
  return model->policy.is_fixed && model->pool.capacity > 0
         && model->pool.capacity <= model->pool.servers[model->policy.fixed_level];
}

/* A simulation measures each customer. An exact solution has Little's law, but that would count
 * those who give up. */
static gboolean
has_own_means (const HwSolution *solution)
{
  return solution->is_conditional || solution->customers > 0
         || hw_model_has_patience (&solution->model);
}

double
hw_measure_value (HwMeasure measure, const HwSolution *solution, const HwTerms *terms)
{
  solution = source_of (measure, solution);

  const HwModel *model = &solution->model;
  const HwAverages *averages = &solution->averages;
  const double throughput =
      model->workload.lambda * MAX (0, 1 - averages->p_loss - averages->p_abandon);
  const int level = hw_measure_level (measure);
  HwReading quantile;
  double sum = 0;

  if (!hw_measure_exists (measure, model))
    return NAN;
  if (read_distribution (measure, solution, terms, &quantile))
    return quantile.value;

  switch (base_of (measure))
    {
    case HW_MEASURE_MEAN_N:
      return averages->mean_n;
    case HW_MEASURE_SD_N:
      return solution->sd_n;
    case HW_MEASURE_P_EMPTY:
      return averages->p_empty;
    case HW_MEASURE_P_LOSS:
      return averages->p_loss;
    case HW_MEASURE_THROUGHPUT:
      return throughput;
    case HW_MEASURE_SOJOURN_MEAN:
      return has_own_means (solution) ? solution->sojourn_moments.mean
                                      : averages->mean_n / throughput;
    case HW_MEASURE_SOJOURN_SD:
      return solution->sojourn_moments.sd;
    case HW_MEASURE_WAITING_MEAN:
      return has_own_means (solution) ? solution->waiting_moments.mean
                                      : averages->mean_waiting / throughput;
    case HW_MEASURE_WAITING_SD:
      return solution->waiting_moments.sd;
    case HW_MEASURE_WAITING_P_ZERO:

      return nobody_waits (model)
                 ? 1
                 : averages->p_no_wait / (1 - averages->p_loss - averages->p_never_served);
    case HW_MEASURE_MEAN_QUEUE:
      return averages->mean_queue;
    case HW_MEASURE_UTILIZATION:
      return MIN (1, averages->mean_busy
                         / mean_servers (model, averages->time_share, averages->mean_servers));
    case HW_MEASURE_MEAN_SERVERS:
      return mean_servers (model, averages->time_share, averages->mean_servers);
    case HW_MEASURE_TIME_STARTING:
      return averages->time_starting;
    case HW_MEASURE_P_ABANDON:
      return averages->p_abandon;
    case HW_MEASURE_P_UNSERVED:
      return averages->p_loss + averages->p_abandon;
    case HW_MEASURE_MEAN_SERVERS_PAID:
      return mean_servers (model, averages->requested_share, averages->mean_paid);
    case HW_MEASURE_MU_EFF:
      if (hw_model_counts_servers (model))
        return averages->mean_servers * hw_model_mu (model, 0);
      for (int m = 0; m < model->pool.n_levels; m++)
        sum += averages->time_share[m] * hw_model_full_rate (model, m);
      return sum;
    case HW_MEASURE_MU_EQ:
      return model->workload.lambda * (1 + averages->mean_n) / averages->mean_n;
    case HW_MEASURE_SWITCH_RATE:
      return averages->switch_rate;
    case HW_MEASURE_TIME_RAISED:
      for (int m = 1; m < model->pool.n_levels; m++)
        sum += averages->time_share[m];
      return sum;
    case HW_MEASURE_COST_RUNNING:
      return hw_cost_bill (terms->costs, model, averages).running;
    case HW_MEASURE_COST_SWITCHING:
      return hw_cost_bill (terms->costs, model, averages).switching;
    case HW_MEASURE_COST_HOLDING:
      return hw_cost_bill (terms->costs, model, averages).holding;
    case HW_MEASURE_COST_LOSS:
      return hw_cost_bill (terms->costs, model, averages).loss;
    case HW_MEASURE_COST_TOTAL:
      return hw_cost_bill (terms->costs, model, averages).total;
    case HW_MEASURE_TIME_SHARE:
      return averages->time_share[level];
    case HW_MEASURE_SERVED_SHARE:
      return averages->departure_rate[level] / throughput;
    case HW_MEASURE_STAY_MEAN:
      return averages->mean_stay[level];
    case HW_MEASURE_STAY_SD:
      return solution->stay_moments[level].sd;
    default:
      g_return_val_if_reached (NAN);
    }
}

/* The time above normal is not listed for two levels, but is no more certain for that. */
static gboolean
is_in_doubt (HwMeasure measure, const HwModel *model)
{
  if (!hw_model_has_arrivals (model))
    return FALSE;
  if (measure == HW_MEASURE_WAITING_P_ZERO || measure == HW_MEASURE_P_ABANDON)
    return !nobody_waits (model) && hw_measure_matters (measure, model);
  if (measure == HW_MEASURE_P_UNSERVED)
    return hw_model_may_lose (model);
  if (measure == HW_MEASURE_MEAN_SERVERS_PAID)
    return hw_model_may_send_back (model);
  return measure == HW_MEASURE_TIME_RAISED ? !model->policy.is_fixed
                                           : hw_measure_matters (measure, model);
}

/* Every level under control is visited, however seldom, so no share that matters is truly 0 or 1.
 */
HwReading
hw_measure_reading (HwMeasure measure, const HwModel *model, double value)
{
  const gboolean is_share = hw_measure_unit (measure) == HW_UNIT_SHARE;
  const gboolean is_positive =
      is_in_doubt (measure, model) && (is_share || measure == HW_MEASURE_SWITCH_RATE);

  return (HwReading){ value, is_positive ? HW_TINY : 0, is_share ? 1 : 0 };
}

static gboolean
is_known_cost (HwMeasure measure, const HwModel *model, const HwTerms *terms)
{

  return (measure == HW_MEASURE_COST_RUNNING && model->policy.is_fixed)
         || (measure == HW_MEASURE_COST_TOTAL && model->policy.is_fixed
             && terms->costs->holding == 0
             && (terms->costs->loss == 0 || !hw_model_may_lose (model)))
         || (measure == HW_MEASURE_COST_SWITCHING && terms->costs->up + terms->costs->down == 0)
         || (measure == HW_MEASURE_COST_HOLDING && terms->costs->holding == 0)
         || (measure == HW_MEASURE_COST_LOSS && terms->costs->loss == 0);
}

/* The jackknife. What does not vary at all is either certain, or has never been seen to happen. */
static HwReading
estimate (HwMeasure measure, const HwSolution *solution, const HwTerms *terms, HwReading reading)
{
  double squares = 0;

  for (int i = 0; i < HW_N_REPLICAS; i++)
    squares += pow (hw_measure_value (measure, &solution->replicas[i], terms) - reading.value, 2);

  const double error = HW_STUDENT_T * sqrt (squares * (HW_N_REPLICAS - 1) / HW_N_REPLICAS);
  const gboolean varies = !(error <= 1e-12 * reading.value);
  const gboolean is_certain =
      !is_in_doubt (measure, &solution->model) || is_known_cost (measure, &solution->model, terms);

  if (!varies && is_certain)
    return reading;
  return (HwReading){ reading.value, varies ? error : NAN, reading.ceiling, TRUE };
}

HwReading
hw_measure_read (HwMeasure measure, const HwSolution *solution, const HwTerms *terms)
{
  HwReading reading;

  solution = source_of (measure, solution);
  if (read_distribution (measure, solution, terms, &reading))
    return reading;
  reading =
      hw_measure_reading (measure, &solution->model, hw_measure_value (measure, solution, terms));
  return hw_solution_is_estimate (solution) && isfinite (reading.value)
             ? estimate (measure, solution, terms, reading)
             : reading;
}

char *
hw_measure_text (HwMeasure measure, const HwSolution *solution, const HwTerms *terms,
                 const char *time_unit)
{
  return hw_reading_with_unit (hw_measure_read (measure, solution, terms),
                               hw_measure_unit (measure), time_unit);
}
