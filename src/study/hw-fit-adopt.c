#include "study/hw-fit-adopt.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-text.h"
#include "engine/hw-engine.h"
#include "log/fit/hw-fit-quantiles.h"
#include "model/hw-model-edit.h"
#include "scenario/hw-describe.h"

#define DIGITS 6
#define ROUGH_DIGITS 3 /* of bursts and patience */
#define FEWEST_GAVE_UP 5
#define FEWEST_FOR_QUANTILES 100
#define MOST_LOAD 0.95 /* of a top level that is given more servers, or whose load is cut */

void
hw_fit_adopt_traffic (HwScenario *scenario, const HwFit *fit)
{
  const double known = hw_log_unit_seconds (scenario->time_unit), unit = known > 0 ? known : 1;
  HwTraffic *traffic = &scenario->traffic;

  *traffic = (HwTraffic){ 0 };
  scenario->until = scenario->moment = 0;
  if (fit->n_steps < 2 || hw_fit_end (fit) / unit < 1e-9)
    return;

  /* Like the replay, it starts empty. */
  traffic->backlog.is_set = TRUE;
  traffic->clock = (HwClock){ fit->clock.kind, floor (fit->clock.time) };
  for (int i = 0; i < fit->n_steps; i++)
    traffic->steps[traffic->n_steps++] =
        (HwTrafficStep){ hw_number_round (fit->steps[i].time / unit, DIGITS),
                         MIN (HW_MAX_FACTOR, hw_number_round (fit->steps[i].factor, 4)) };
  scenario->until = hw_number_round (hw_fit_end (fit) / unit, DIGITS);
  if (fit->period > 0)
    traffic->period = scenario->until;
  else if (scenario->until > traffic->steps[fit->n_steps - 1].time)
    traffic->steps[traffic->n_steps++] = (HwTrafficStep){ scenario->until, 1 };
}

/* Each level gets as many servers of the normal rate as keep the load that it had @before. */
static void
add_servers (HwModel *model, const HwModel *before, GString *notes)
{
  const double rate = hw_model_mu (model, 0);

  hw_model_set_common_rate (model, rate);

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      const double load =
          m == hw_model_top (model) || (model->policy.is_fixed && m == model->policy.fixed_level)
              ? MIN (MOST_LOAD, hw_model_has_arrivals (before) ? hw_model_load (before, m) : 1)
          : hw_model_has_arrivals (before) ? hw_model_load (before, m)
                                           : 1;
      const int fewest = m > 0 ? model->pool.servers[m - 1] + 1 : MIN (1, before->pool.servers[0]);

      model->pool.servers[m] =
          (int) MIN (HW_MAX_SERVERS, MAX (fewest, ceil (model->workload.lambda / rate / load)));
    }
  hw_text_say (
      notes,
      _ ("The present servers could not keep up, so there will be %d at the normal level and %d at "
         "the top one. Enter the real numbers under “Arrivals and servers”."),
      model->pool.servers[0], model->pool.servers[hw_model_top (model)]);
}

/* A target gets more servers if it needs them. Shifts that could not keep up give way to
 * thresholds. */
static void
keep_controller (HwModel *model, GString *notes)
{
  const HwModel before = *model;

  if (hw_model_validate (model, NULL, NULL))
    return;
  hw_model_set_control (model, model->policy.hpa.target, NULL);
  if (hw_model_has_target (&before))
    hw_text_say (notes, _ ("At most %d servers do not suit this traffic, so there can now be %d."),
                 before.pool.servers[1], model->pool.servers[1]);
  else
    hw_text_say (notes, _ ("The shifts do not suit this traffic, so thresholds take their place."));
}

static void
keep_within_limits (HwModel *model, GString *notes)
{
  gboolean is_changed = FALSE;

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      if (!hw_model_has_load (model, m) || (m == 0 && hw_model_counts_servers (model)))
        continue;

      const gboolean is_open = !hw_model_may_lose (model)
                               && (m == hw_model_top (model) || m == hw_model_highest (model));
      const double load = is_open && hw_model_load (model, m) > HW_MAX_STABLE_RHO
                              ? MOST_LOAD
                              : CLAMP (hw_model_load (model, m), HW_MIN_RHO, HW_MAX_RHO);

      if (load != hw_model_load (model, m))
        {
          is_changed = TRUE;
          hw_model_set_load (model, m, load);
        }
    }
  if (is_changed)
    hw_text_say (notes, "%s",
                 _ ("A load is outside what the model allows, so its service rate will "
                    "differ from the log’s. Check the units, and any closed time."));
}

/* Until a scenario has real rates, only its loads mean something, so those stay. */
static void
adopt_rates (HwModel *model, const HwFit *fit, double unit, gboolean has_real_rates)
{
  const HwModel before = *model;
  const gboolean has_service = fit->service_mean.value > 0;
  const double speed = has_service
                           ? CLAMP (unit / fit->service_mean.value, HW_MIN_RATE, HW_MAX_RATE)
                                 / hw_model_mu (&before, 0)
                           : 1;
  const double lambda = fit->lambda.value > 0
                            ? fit->lambda.value * unit
                            : before.workload.lambda * (has_real_rates ? 1 : speed);

  for (int m = 0; m < model->pool.n_levels; m++)
    if (has_service)
      hw_model_set_rate (model, m,
                         CLAMP (hw_number_round (speed * hw_model_mu (&before, m), DIGITS),
                                HW_MIN_RATE, HW_MAX_RATE));
    else if (!has_real_rates)
      hw_model_set_load (model, m, hw_model_load (&before, m));
  model->workload.lambda =
      lambda > 0 ? CLAMP (hw_number_round (lambda, DIGITS), HW_MIN_LAMBDA, HW_MAX_LAMBDA) : 0;
  if (has_service && !isnan (fit->service_cv.value))
    {
      model->workload.service_cv =
          hw_fit_allowed_cv (hw_number_round (fit->service_cv.value, DIGITS));
      hw_model_set_service_quantiles (model, NULL);
    }
}

/* Bursts and patience. Where this log shows no bursts, those of a scenario that had a log go, and
 * those of one that had none stay. Patience stays unless this log gives another. */
static void
adopt_behaviour (HwModel *model, const HwFit *fit, double unit, gboolean had_log, GString *notes)
{
  HwWorkload *workload = &model->workload;

  if (fit->has_bursts)
    {
      workload->burst_factor = hw_number_round (fit->burst_factor.value, ROUGH_DIGITS);
      workload->burst_share =
          CLAMP (hw_number_round (fit->burst_share.value, ROUGH_DIGITS), 0.001, 0.999);
      workload->burst_time =
          CLAMP (hw_number_round (fit->burst_time.value / unit, ROUGH_DIGITS), 1e-12, 1e30);
      workload->arrival_cv = 1;
    }
  else if (had_log && fit->n_windows > 0)
    workload->burst_factor = 1;
  if (workload->burst_time > 0)
    workload->burst_time = MAX (workload->burst_time, hw_model_least_burst_time (model));

  if (fit->n_gave_up >= FEWEST_GAVE_UP)
    {
      workload->patience =
          CLAMP (hw_number_round (fit->patience.value / unit, ROUGH_DIGITS), 1e-12, 1e30);
      workload->patience_cv = 1;
    }
  else if (fit->n_gave_up > 0)
    hw_text_say (notes, _ ("Too few gave up to put their patience into the scenario."));
}

/* Unless the user says, they are kept where no exact answer is lost, or none that can be trusted.
 */
static void
adopt_quantiles (HwModel *model, const HwFit *fit, const HwRecord *record, HwAnswer is_wanted,
                 double unit, GString *notes)
{
  const gboolean is_simulated =
      hw_engine_choose (hw_engines, HW_ENGINE_EXACT, model,
                        &(HwRequest){ HW_DETAIL_AVERAGES, HW_TOLERANCE }, NULL)
      == NULL;

  if (is_wanted == HW_ANSWER_NO
      || (is_wanted == HW_ANSWER_AUTO
          && (fit->served < FEWEST_FOR_QUANTILES || !(is_simulated || hw_fit_misses_shape (fit)))))
    return;

  const HwQuantiles *quantiles = hw_fit_quantiles (record, unit);

  if (quantiles != NULL)
    hw_model_set_service_quantiles (model, quantiles);
  if (quantiles != NULL && !is_simulated)
    hw_text_say (notes, _ ("The scenario keeps the shape of the log’s own service times, so its "
                           "answers are simulated. For exact ones from the mean and CV alone, turn "
                           "that off (--own-services no)."));
  else if (quantiles != NULL)
    hw_text_say (notes, _ ("The scenario’s simulations draw from the log’s own service times."));
  else if (is_wanted == HW_ANSWER_YES)
    hw_text_say (notes, _ ("The log’s own service times cannot be kept: there are none, or they "
                           "vary too little or too much."));
}

/* From here on the rates stay, so that more servers are not slower ones. */
static void
assume_service (HwScenario *scenario, GString *notes)
{
  HwModel *model = &scenario->model;
  g_autofree char *time =
      hw_number_with_unit (1 / hw_model_mu (model, 0), HW_UNIT_TIME, scenario->time_unit);

  for (int m = 0; m < model->pool.n_levels; m++)
    hw_model_set_rate (model, m, hw_model_mu (model, m));
  hw_text_say (notes,
               _ ("The log has no service times, so %s is assumed, which suits the loads. Enter "
                  "the real one under “Arrivals and servers”."),
               time);
}

static gboolean
holds_every_rate (const HwModel *model)
{
  for (int m = 0; m < model->pool.n_levels; m++)
    if (!hw_model_holds_rate (model, m))
      return FALSE;
  return TRUE;
}

/* The ratio of the speeds that loads imply would make more servers slower ones. Without logged
 * service times, the busiest level keeps its load. */
static void
make_servers_identical (HwModel *model, const HwFit *fit, GString *notes)
{
  const int top = hw_model_top (model);

  hw_model_set_common_rate (
      model, hw_model_mu (model, fit->service_mean.value > 0 ? 0 : hw_model_highest (model)));
  if (hw_model_has_thresholds (model) && model->pool.servers[0] == model->pool.servers[top])
    hw_text_say (notes, _ ("Every level has the same servers, so switching changes nothing. Give "
                           "the high level more."));
}

char *
hw_fit_adopt (HwScenario *scenario, const HwFit *fit, const HwLog *log, const HwLogSource *source)
{
  const double known = hw_log_unit_seconds (scenario->time_unit), unit = known > 0 ? known : 1;
  const HwModel before = scenario->model;
  HwModel *model = &scenario->model;
  GString *notes = g_string_new (NULL);

  const gboolean has_real_rates =
      (known > 0 || scenario->time_unit[0] == '\0')
      && (hw_model_holds_rate (&before, 0) || before.workload.lambda != 1);

  if (known == 0 && scenario->time_unit[0] != '\0')
    hw_text_say (notes,
                 _ ("The time unit “%s” is not ms, s, min or h. It becomes s, so check the times "
                    "and costs that you have entered."),
                 scenario->time_unit);
  if (known == 0)
    {
      g_free (scenario->time_unit);
      scenario->time_unit = g_strdup ("s");
    }
  adopt_rates (model, fit, unit, has_real_rates);
  adopt_behaviour (model, fit, unit, hw_scenario_has_log (scenario), notes);

  const gboolean has_rate = hw_model_holds_rate (model, 0);

  if (before.pool.identical_servers
      || (hw_model_most_servers (model) > 1 && !holds_every_rate (&before)))
    make_servers_identical (model, fit, notes);
  if (hw_model_counts_servers (model))
    keep_controller (model, notes);
  else if ((hw_model_has_load (model, 0) && hw_model_load (model, 0) > HW_MAX_RHO)
           || (!hw_model_may_lose (&before)
               && hw_model_load (model, hw_model_highest (model)) > HW_MAX_STABLE_RHO))
    add_servers (model, &before, notes);
  keep_within_limits (model, notes);
  adopt_quantiles (model, fit, &log->record, (HwAnswer) source->own_services, unit, notes);
  if (!log->record.has_services && !has_rate)
    assume_service (scenario, notes);

  if (log->record.has_arrivals)
    {
      hw_fit_adopt_traffic (scenario, fit);
      hw_log_source_clear (&scenario->log);
      hw_log_source_copy (&scenario->log, source);
      hw_log_layout_record (&log->layout, log->outline, &scenario->log);
    }

  hw_scenario_settle (scenario);

  g_autofree char *examples = hw_describe_example_costs (scenario);

  if (examples != NULL)
    hw_text_say (notes, "%s", examples);
  return g_string_free (notes, FALSE);
}
