#include "model/hw-fluid.h"
#include "model/hw-control.h"

#include <math.h>

#define PERIODS_SHOWN 3
#define RELAXATIONS 10
#define FORGOTTEN 50 /* a line that gives up has settled once it has shrunk by this factor */

int
hw_fluid_landmark (const HwModel *model)
{
  const int servers = hw_model_usual_servers (model);
  const int waiting_too = model->policy.metric == HW_METRIC_WAITING ? servers : 0;

  if (hw_model_has_target (model))
    return (int) CLAMP (model->policy.hpa.target * servers + waiting_too, MAX (10, servers),
                        HW_MAX_BACKLOG);
  return MAX (servers,
              hw_model_has_thresholds (model) ? hw_model_last_upper (model) + waiting_too : 10);
}

/* Returns the customers at the end of @piece. */
static double
flow (const HwModel *model, HwPiece piece, double n, HwFluid *fluid)
{
  const double service = hw_model_full_rate (model, hw_model_highest (model));
  const double drift = piece.factor * model->workload.lambda - service,
               length = piece.to - piece.from;
  const double room = model->pool.capacity > 0 ? (double) model->pool.capacity : INFINITY;
  const double patience = model->workload.patience;
  const double variance = piece.factor * model->workload.lambda
                          + service * model->workload.service_cv * model->workload.service_cv;

  /* Without a drift, chance alone spreads a queue over its room. */
  const double filling =
      fmin (6 * room * room / variance, (drift < 0 ? n : room - n) / fabs (drift));
  const double moving =
      fmin (length, fmin (filling, hw_model_has_patience (model) ? patience * log (FORGOTTEN + n)
                                                                 : INFINITY));
  const double noise = 2.5 * sqrt (moving * variance);

  /* With patience, the line x follows x′ = drift − x/patience. */
  const double servers = hw_model_most_servers (model),
               gone = hw_model_has_patience (model) ? -expm1 (-length / patience) : 0;

  n = gone > 0 ? n + gone * (drift * patience - MAX (0, n - servers)) : n + drift * length;
  n = CLAMP (n, 0, room);
  fluid->most = MAX (fluid->most, n);
  fluid->busy += moving;
  fluid->calm = piece.from + moving + fmin (noise / fabs (drift), 2 * moving);
  return n;
}

HwFluid
hw_fluid_follow (const HwModel *model, const HwTraffic *traffic, double until)
{
  double n = model->pool.capacity > 0 ? MIN (traffic->backlog.value, model->pool.capacity)
                                      : traffic->backlog.value;
  HwPiece piece = hw_traffic_piece_at (traffic, 0);
  HwFluid fluid = { n };

  /* Later periods count as their mean. */
  for (; piece.to < until && piece.cycle < PERIODS_SHOWN;
       piece = hw_traffic_next_piece (traffic, piece))
    n = flow (model, piece, n, &fluid);
  if (piece.to < until)
    piece.factor = hw_traffic_lasting_factor (traffic);
  piece.to = until;
  flow (model, piece, n, &fluid);
  return fluid;
}

double
hw_fluid_horizon (const HwModel *model, const HwTraffic *traffic)
{
  const int top = hw_model_highest (model);
  const double last = traffic->n_steps > 0 ? traffic->steps[traffic->n_steps - 1].time : 0;
  const double settling = (20 + 4.0 * hw_fluid_landmark (model)) / hw_model_pace (model)
                          + (hw_model_has_bursts (model) ? 2 * hw_model_burst_time (model) : 0)
                          + (hw_model_has_startup (model) ? 2 * top * model->pool.startup : 0)
                          + 2 * hw_control_delay (model);
  const HwSchedule *schedule = &model->policy.schedule;
  const gboolean has_shifts = hw_model_has_shifts (model) && traffic->period == schedule->period;

  if (traffic->period > 0 && (traffic->n_steps > 0 || has_shifts))
    return MIN (HW_LATEST,
                traffic->period * ceil (MAX (PERIODS_SHOWN - 1, settling / traffic->period)));

  /* An overload without end is shown for as long as it took to come. */
  const gboolean drains = hw_model_has_patience (model)
                          || hw_traffic_lasting_factor (traffic) * hw_model_load (model, top) < 1;
  const double calm = drains ? hw_fluid_follow (model, traffic, 2 * HW_LATEST).calm : 2 * last;

  return MIN (HW_LATEST,
              hw_number_round_up (MAX (calm, has_shifts ? hw_schedule_last_time (schedule) : 0)
                                  + settling));
}

/* The variance of the number of arrivals in a long time, over its mean. */
static double
dispersion (const HwModel *model)
{
  const double share = model->workload.burst_share;
  const double step = hw_model_burst_rate (model, TRUE) - hw_model_burst_rate (model, FALSE);

  return pow (model->workload.arrival_cv, 2)
         + 2 * share * pow ((1 - share) * step, 2) * hw_model_burst_time (model)
               * model->workload.lambda;
}

double
hw_fluid_settled (const HwModel *model, const HwTraffic *traffic)
{
  const double arrivals = hw_traffic_lasting_factor (traffic) * model->workload.lambda;
  const double service = hw_model_full_rate (model, hw_model_highest (model));
  const double room = model->pool.capacity > 0 ? (double) model->pool.capacity : INFINITY;
  const double variance = arrivals * dispersion (model)
                          + service * model->workload.service_cv * model->workload.service_cv;

  if ((traffic->period > 0 && traffic->n_steps > 0) || hw_model_has_shifts (model)
      || (arrivals >= service && !hw_model_may_lose (model)))
    return INFINITY;
  /* With a slower level above a faster one, the queue may stay in either of two places for ages. */
  for (int m = hw_model_lowest (model); m < hw_model_highest (model); m++)
    if (hw_model_load (model, m + 1) > hw_model_load (model, m))
      return INFINITY;

  /* The times in which chance spreads a queue over its tail, and over its thresholds. */
  const double draining =
      arrivals < service || !isinf (room) ? 2 * variance / pow (service - arrivals, 2) : INFINITY;
  const double tail = fmin (fmin (draining, room * room / variance),
                            hw_model_has_patience (model) ? model->workload.patience : INFINITY);
  const double thresholds = pow (hw_fluid_landmark (model), 2) / arrivals;

  return hw_fluid_follow (model, traffic, 2 * HW_LATEST).calm
         + RELAXATIONS * (hw_fluid_horizon (model, &(HwTraffic){ 0 }) + tail + thresholds);
}
