#include "study/hw-plan-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-text.h"

#define SHORTEST_DAY (3 * HW_HOUR) /* of less, costs are by the hour */
#define DAYS_IN_MONTH 30
#define FEW_CUSTOMERS 1000
#define MOST_SHIFTS 40 /* in a paragraph */

static const HwPlanRequest *
request_of (const HwPlans *plans)
{
  return &plans->problem->request;
}

const char *
hw_plan_name (const HwPlans *plans, const HwPlan *plan)
{
  static const char *const names[] = { N_ ("Fixed pool"), N_ ("Shifts"), N_ ("Autoscaler"),
                                       N_ ("Thresholds") };

  return plan == &plans->current ? _ ("Present policy") : _ (names[hw_plan_kind_of (&plan->model)]);
}

char *
hw_plan_describe_time (const HwPlans *plans, double time)
{
  const double seconds = time * request_of (plans)->unit;
  const double unit = seconds >= HW_HOUR && fmod (hw_number_round (seconds, 9), 900) == 0 ? HW_HOUR
                      : seconds >= 60 && fmod (hw_number_round (seconds, 9), 30) == 0     ? 60
                                                                                          : 1;
  g_autofree char *number = hw_number_short (seconds / unit, 6);

  return g_strdup_printf ("%s %s", number, unit == 1 ? "s" : unit == 60 ? "min" : "h");
}

char *
hw_plan_describe_promise (const HwPlans *plans)
{
  const HwPromise promise = request_of (plans)->promise;
  g_autofree char *share = hw_number_percent (promise.share, 6),
                  *time = hw_plan_describe_time (plans, promise.time);

  return g_strdup_printf (promise.on == HW_ON_WAIT ? _ ("%s wait no longer than %s")
                                                   : _ ("%s are done within %s"),
                          share, time);
}

char *
hw_plan_describe_moment (const HwPlans *plans, double time)
{
  const HwDays *days = plans->problem->days;
  const HwClock clock = hw_clock_after (days->clock, time);
  const double precision = MIN (60, plans->problem->ample.width);

  if (clock.kind == HW_CLOCK_NONE)
    return hw_plan_describe_time (plans, time / request_of (plans)->unit);
  return days->length > 1.01 * HW_DAY ? hw_clock_describe (clock, precision)
                                      : hw_clock_describe_time (clock, precision);
}

/* Costs. */

static gboolean
has_price (const HwPlans *plans)
{
  const HwCosts *costs = &request_of (plans)->costs;

  return costs->server != 1 || costs->up + costs->down + costs->holding + costs->loss > 0;
}

/* The seconds for which an average day is open; or 0 if the traffic is too short to tell. */
static double
open_time (const HwPlans *plans)
{
  const HwDays *days = plans->problem->days;
  const HwProfile *profile = &plans->problem->ample;
  double open = 0;

  if (days->is_steady || (days->period > 0 && request_of (plans)->log == NULL))
    return HW_DAY;
  for (int i = 0; i < profile->count; i++)
    open += hw_profile_is_open (profile, i) * profile->width;
  return days->length < SHORTEST_DAY ? 0
                                     : MIN (open, days->length) / MAX (1, days->length / HW_DAY);
}

const char *
hw_plans_cost_heading (const HwPlans *plans)
{
  if (has_price (plans))
    return open_time (plans) > 0 ? _ ("Cost a day") : _ ("Cost an hour");
  return open_time (plans) > 0 ? _ ("Server-hours a day") : _ ("Server-hours an hour");
}

double
hw_plans_cost_scale (const HwPlans *plans)
{
  return (open_time (plans) > 0 ? open_time (plans) : HW_HOUR)
         / (has_price (plans) ? request_of (plans)->unit : HW_HOUR);
}

static char *
describe_cost (const HwPlans *plans, const HwPlan *plan, double days)
{
  const double scale = days * hw_plans_cost_scale (plans), cost = plan->cost.value * scale;

  if (plan->cost.estimated || cost < 1000 || cost > 1e12)
    return hw_reading_text ((HwReading){ cost, plan->cost.error * scale, 0, plan->cost.estimated },
                            4);
  return hw_number_fixed (cost, 0);
}

static double
saving_of (const HwPlan *plan, const HwPlan *other)
{
  return 1 - plan->cost.value / other->cost.value;
}

/* In whole percent, for its error is less than that. */
static char *
describe_saving (const HwPlan *plan, const HwPlan *other)
{
  const double percent = 100 * saving_of (plan, other);
  g_autofree char *number = hw_number_fixed (percent, fabs (percent) < 2 ? 1 : 0);

  return g_strconcat (plan->cost.estimated || other->cost.estimated ? "≈ " : "", number, "%", NULL);
}

static char *
describe_wait (const HwPlan *plan)
{
  const double seconds = plan->profile.waiting / MAX (1, plan->profile.reached);
  const double unit = seconds < 100 ? 1 : 60;
  g_autofree char *number = hw_number_short (hw_number_round (seconds / unit, 2), 6);

  return g_strdup_printf ("≈\u00a0%s\u00a0%s", number, unit == 1 ? "s" : "min");
}

/* What the saving costs. */
static void
say_drawbacks (GString *text, const HwPlans *plans, const HwPlan *plan)
{
  const double hours = hw_profile_sum (&plan->profile, 0, plan->profile.count).time / HW_HOUR;
  g_autofree char *own = describe_wait (plan), *fixed = describe_wait (plans->plans),
                  *often = hw_number_short (hw_number_round (plan->profile.switches / hours, 2), 6);

  if (plan == plans->plans || !(hours > 0))
    return;
  hw_text_say (text, _ ("The mean wait is %s, against %s with the fixed pool."), own, fixed);
  if (!hw_model_has_shifts (&plan->model) && !plan->model.policy.is_fixed)
    hw_text_say (text, _ ("Servers are added about %s times an hour."), often);
}

char *
hw_plan_headline (const HwPlans *plans, const HwPlan *plan)
{
  const int fewest = hw_model_fewest_servers (&plan->model),
            most = hw_model_most_servers (&plan->model);
  g_autofree char *what =
      fewest == most
          ? g_strdup_printf (ngettext ("%s, %d server", "%s, %d servers", most),
                             hw_plan_name (plans, plan), most)
          : g_strdup_printf (_ ("%s, %d to %d servers"), hw_plan_name (plans, plan), fewest, most);
  g_autofree char *saving = describe_saving (plan, plans->plans);

  if (!plan->keeps)
    return g_strdup_printf (plan == hw_plans_best (plans)
                                ? _ ("Nothing keeps the promise. Nearest: %s")
                                : _ ("%s: does not keep the promise"),
                            what);
  return plans->plans->keeps && saving_of (plan, plans->plans) > 0.001
             ? g_strdup_printf (_ ("%s: %s cheaper than a fixed pool"), what, saving)
             : g_steal_pointer (&what);
}

char *
hw_plan_describe_saving (const HwPlans *plans, const HwPlan *plan)
{
  const HwDays *days = plans->problem->days;
  const HwPlan *const others[] = { plans->plans, plans->has_current ? &plans->current : plan };
  g_autofree char *paid = hw_reading_text (plan->paid, 3), *cost = describe_cost (plans, plan, 1),
                  *month = describe_cost (plans, plan, DAYS_IN_MONTH);
  GString *text = g_string_new (NULL);

  hw_text_say (text, _ ("It pays for %s servers on average."), paid);
  hw_text_say (text, "%s: %s.", hw_plans_cost_heading (plans), cost);
  if (open_time (plans) > 0.95 * HW_DAY || days->period == HW_WEEK)
    hw_text_say (text, _ ("In a month of 30 such days: %s."), month);
  for (int i = 0; i < 2; i++)
    {
      g_autofree char *saving = describe_saving (plan, others[i]),
                      *theirs = describe_cost (plans, others[i], 1);

      if (others[i] == plan)
        continue;
      if (saving_of (plan, others[i]) > 0)
        hw_text_say (text,
                     i == 0 ? _ ("That saves %s against the best fixed pool (%s).")
                            : _ ("That saves %s against the present policy (%s)."),
                     saving, theirs);
      else
        hw_text_say (text,
                     i == 0 ? _ ("The best fixed pool costs no more (%s).")
                            : _ ("The present policy costs no more (%s)."),
                     theirs);
    }
  say_drawbacks (text, plans, plan);
  return g_string_free (text, FALSE);
}

/* Rules. */

static char *
describe_target (const HwPlans *plans, const HwModel *model)
{
  g_autofree char *target = hw_number_short (model->policy.hpa.target, 7),
                  *cooldown = hw_plan_describe_time (plans, model->policy.cooldown);
  GString *text = g_string_new (NULL);

  g_string_printf (
      text,
      model->policy.metric == HW_METRIC_WAITING
          ? _ ("Run one server for every %s who wait, but no fewer than %d and no more than %d")
          : _ ("Run one server for every %s who wait or are being served, but no fewer than %d and "
               "no more than %d"),
      target, model->policy.hpa.min_servers, model->policy.hpa.max_servers);
  if (model->policy.cooldown > 0)
    g_string_append_printf (
        text, _ (", and let servers go only when they have not been needed for %s"), cooldown);
  return g_string_free (g_string_append_c (text, '.'), FALSE);
}

static char *
describe_thresholds (const HwPlans *plans, const HwModel *model)
{
  const HwPolicy *policy = &model->policy;
  g_autofree char *cooldown = hw_plan_describe_time (plans, policy->cooldown);
  GString *text = g_string_new (NULL);

  g_string_printf (text,
                   policy->metric == HW_METRIC_WAITING
                       ? _ ("Count those who wait, and begin with %d serving")
                       : _ ("Count those who wait or are being served, and begin with %d serving"),
                   model->pool.servers[0]);
  for (int m = 0; m < hw_model_top (model); m++)
    g_string_append_printf (text, _ ("; above %d go to %d, and below %d back to %d"),
                            policy->upper[m], model->pool.servers[m + 1], policy->lower[m],
                            model->pool.servers[m]);
  if (policy->cooldown > 0)
    g_string_append_printf (text, _ ("; go back only when the count has been that low for %s"),
                            cooldown);
  return g_string_free (g_string_append_c (text, '.'), FALSE);
}

char *
hw_plan_describe_rule (const HwPlans *plans, const HwPlan *plan)
{
  const HwModel *model = &plan->model;
  const int most = hw_model_most_servers (model);

  switch (hw_plan_kind_of (model))
    {
    case HW_PLAN_FIXED:
      return g_strdup_printf (ngettext ("Have %d server at work all the time.",
                                        "Have %d servers at work all the time.", most),
                              most);
    case HW_PLAN_SHIFTS:
      return g_strdup_printf (
          _ ("Have from %d to %d servers at work, by the clock, as the table of shifts says."),
          hw_model_fewest_servers (model), most);
    case HW_PLAN_TARGET:
      return describe_target (plans, model);
    default:
      return describe_thresholds (plans, model);
    }
}

static int
servers_in (const HwPlans *plans, const HwModel *model, int slice)
{
  const HwPlanProblem *problem = plans->problem;
  const double time = (slice + 0.999) * problem->ample.width - problem->days->origin;
  HwSchedule schedule = model->policy.schedule;

  if (!hw_model_has_shifts (model))
    return hw_model_fewest_servers (model);
  schedule.lead = 0;
  return hw_schedule_at (&schedule,
                         MAX (0, model->policy.schedule.lead + time / problem->request.unit))
      .servers;
}

HwTable *
hw_plan_list_shifts (const HwPlans *plans, const HwPlan *plan)
{
  const HwProfile *profile = &plans->problem->ample;
  HwTable *table = hw_table_new ("from", "to", "servers", NULL);

  for (int first = 0, end = 1; first < profile->count; first = end++)
    {
      const int servers = servers_in (plans, &plan->model, first);

      if (!hw_profile_is_open (profile, first))
        continue;
      while (end < profile->count && hw_profile_is_open (profile, end)
             && servers_in (plans, &plan->model, end) == servers)
        end++;

      g_autofree char *from = hw_plan_describe_moment (plans, first * profile->width),
                      *to = hw_plan_describe_moment (plans, end * profile->width);

      hw_table_add_text (table, from);
      hw_table_add_text (table, to);
      hw_table_add_number (table, servers);
    }
  return table;
}

char *
hw_plan_describe_shifts (const HwPlans *plans, const HwPlan *plan)
{
  g_autoptr (HwTable) table = hw_plan_list_shifts (plans, plan);
  GString *text = g_string_new (_ ("Servers at work:"));

  for (guint row = 0; row < MIN (hw_table_n_rows (table), MOST_SHIFTS); row++)
    {
      g_autofree char *from = hw_table_display (table, row, 0),
                      *to = hw_table_display (table, row, 1);
      g_autoptr (GString) shift = g_string_new (NULL);

      g_string_printf (shift, "%s\u2060–\u2060%s: %.0f", from, to, hw_table_number (table, row, 2));
      g_string_replace (shift, " ", "\u00a0", 0);
      g_string_append_printf (text, "%s%s", row > 0 ? "   ·   " : " ", shift->str);
    }
  if (hw_table_n_rows (table) > MOST_SHIFTS)
    hw_text_say (text, _ ("… The file of shifts has all %u."), hw_table_n_rows (table));
  return g_string_free (text, FALSE);
}

/* Evidence. */

static char *
describe_share (HwReading share)
{
  return hw_reading_briefly (share, 4, HW_UNIT_SHARE, "");
}

static void
say_check (GString *text, const HwPlans *plans, const HwPlan *plan)
{
  const double headroom = request_of (plans)->settings.headroom;
  const int n_days = plans->problem->days->counts[HW_DAYS_TEST];
  g_autofree char *share = describe_share (plan->checked.achieved),
                  *more = hw_number_percent (headroom, 4),
                  *promised = hw_number_percent (request_of (plans)->promise.share, 6);
  g_autofree char *where =
      plan->on == HW_CHECK_EXACT ? g_strdup (_ ("by exact calculation"))
      : plan->on == HW_CHECK_LOG
          ? g_strdup (_ ("on days of the log that were not used to choose it"))
          : g_strdup_printf (plans->problem->days->is_steady
                                 ? _ ("in %d simulated runs that were not used to choose it")
                                 : _ ("on %d simulated days that were not used to choose it"),
                             n_days);

  if (headroom > 0)
    hw_text_say (text, _ ("%s are in time, of %s promised: checked %s, with %s more traffic."),
                 share, promised, where, more);
  else
    hw_text_say (text, _ ("%s are in time, of %s promised: checked %s."), share, promised, where);
}

/* Rounded down, so that it does not flatter. */
static char *
describe_worst_share (const HwPlan *plan)
{
  const HwSlice hour = hw_profile_sum (&plan->profile, hw_profile_worst_hour (&plan->profile),
                                       plan->profile.per_hour);

  return g_strdup_printf ("≈ %.0f%%", floor (100 * hour.in_time / MAX (1, hour.arrivals)));
}

static gboolean
has_hours (const HwPlans *plans)
{
  return !plans->problem->days->is_steady && plans->problem->days->length > 1.5 * HW_HOUR;
}

static void
say_help (GString *text, const HwPlans *plans, const HwPlan *plan)
{
  g_autofree char *time = hw_plan_describe_time (plans, plans->time_needed),
                  *ceiling = hw_number_percent (floor (1000 * plans->problem->ceiling) / 1000, 3);

  if (plans->servers_needed > 0)
    hw_text_say (text, _ ("It would help to allow more servers: a fixed pool needs %d."),
                 plans->servers_needed);
  else if (plan->checked.lost > request_of (plans)->max_loss)
    hw_text_say (text, _ ("Too many are turned away or give up. It would help to allow more of "
                          "that, or a larger waiting room."));
  else if (plans->time_needed > 0)
    hw_text_say (text,
                 _ ("Even with all servers only about %s are in time. It would help to promise %s, "
                    "or to shorten the longest services."),
                 ceiling, time);
  else
    hw_text_say (text,
                 _ ("Even with all servers only about %s are in time. It would help to promise a "
                    "smaller share."),
                 ceiling);
}

char *
hw_plan_describe_evidence (const HwPlans *plans, const HwPlan *plan)
{
  g_autofree char *worst = describe_worst_share (plan),
                  *hour = hw_plan_describe_moment (plans, hw_profile_worst_hour (&plan->profile)
                                                              * plan->profile.width);
  GString *text = g_string_new (NULL);

  say_check (text, plans, plan);
  if (has_hours (plans))
    hw_text_say (text,
                 plans->problem->days->clock.kind != HW_CLOCK_NONE
                     ? _ ("The worst hour begins at %s, with %s.")
                     : _ ("The worst hour begins %s into the day, with %s."),
                 hour, worst);
  if (plan->keeps && plan->survives > 0)
    hw_text_say (text,
                 plan->survives < 1 ? _ ("In all, it survives about %.0f%% more traffic.")
                                    : _ ("In all, it survives at least %.0f%% more traffic."),
                 100 * plan->survives);
  else if (plan->keeps)
    hw_text_say (text, _ ("It survives hardly any more traffic."));
  else if (plan == hw_plans_best (plans))
    say_help (text, plans, plan);
  if (plan == hw_plans_best (plans) && plans->has_current && plans->current.keeps
      && saving_of (plan, &plans->current) <= 0)
    hw_text_say (text, _ ("Your present policy passes the check too, and costs no more."));
  return g_string_free (text, FALSE);
}

G_GNUC_PRINTF (2, 3) static void assume (GPtrArray *list, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_ptr_array_add (list, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

static void
assume_traffic (GPtrArray *list, const HwPlanRequest *request)
{
  const HwRecord *record = request->log != NULL ? &request->log->record : NULL;

  if (record == NULL)
    assume (list, _ ("The traffic is that of a model, and not of a log."));
  else if (record->customers == NULL)
    assume (list,
            _ ("Days to come are like the counts, of %.0f arrivals. Within an interval they come "
               "at random."),
            (double) record->count);
  else
    assume (list,
            _ ("Days to come are like the log, of %.0f arrivals. A holiday, a campaign or an "
               "outage that is not in it is not covered."),
            (double) record->count);
  if (record != NULL && record->count < FEW_CUSTOMERS)
    assume (list, _ ("So few say little about other days. A longer log would give a safer plan."));
}

GStrv
hw_plan_list_assumptions (const HwPlans *plans, const HwPlan *plan)
{
  const HwPlanRequest *request = request_of (plans);
  const HwModel *model = &plan->model;
  GPtrArray *list = g_ptr_array_new_null_terminated (8, NULL, TRUE);
  g_autofree char *service = hw_plan_describe_time (
                      plans,
                      hw_number_round (request->unit / hw_model_mu (model, 0), 3) / request->unit),
                  *startup = hw_plan_describe_time (plans, model->pool.startup),
                  *poll = hw_plan_describe_time (plans, model->policy.poll),
                  *patience = hw_plan_describe_time (plans, model->workload.patience),
                  *price = hw_number_short (request->costs.server * HW_HOUR / request->unit, 6);

  assume_traffic (list, request);
  assume (list,
          _ ("A server is a person or a machine that takes one customer or job at a time, in order "
             "of arrival, for %s on average."),
          service);
  if (hw_model_has_startup (model))
    assume (list,
            _ ("A server is ready %s after it is asked for, on average, and is paid for from the "
               "asking."),
            startup);
  else if (!model->policy.is_fixed)
    assume (list, _ ("A server is ready as soon as it is asked for. If that takes time, the plan "
                     "must be made again."));
  if (hw_model_has (model, HW_PARAMETER_POLL))
    assume (list, _ ("The queue is looked at every %s."), poll);
  if (hw_model_has_target (model) || hw_model_has_thresholds (model))
    assume (
        list,
        model->policy.metric == HW_METRIC_WAITING
            ? _ (
                "Only those who wait are counted. With another count, the plan must be made again.")
            : _ ("Those who wait and those who are being served are counted together. If only "
                 "those who wait are, the promise may fail."));
  if (request->settings.platform >= HW_PLATFORM_KUBERNETES)
    assume (list, _ ("It runs on %s."),
            request->settings.platform == HW_PLATFORM_AWS    ? "AWS"
            : request->settings.platform == HW_PLATFORM_KEDA ? "Kubernetes (KEDA)"
                                                             : "Kubernetes");
  if (!model->policy.is_fixed)
    assume (list, model->pool.drains ? _ ("A server that is let go first finishes its work.")
                                     : _ ("A server that is let go hands its work back."));
  if (hw_model_has_patience (model))
    assume (list, _ ("Who waits gives up after %s on average, and then counts as late."), patience);
  if (model->pool.capacity > 0)
    assume (list, _ ("Who finds %d present is turned away, and counts as late in the check."),
            model->pool.capacity);
  if (has_price (plans))
    assume (list, _ ("A server costs %s an hour, and only while it is asked for or at work."),
            price);
  if (request->costs.up + request->costs.down + request->costs.holding + request->costs.loss > 0)
    assume (list, _ ("The cost also has the scenario’s costs of switching, waiting and losses."));
  if (request->settings.platform == HW_PLATFORM_KUBERNETES && hw_model_has_thresholds (model))
    assume (
        list,
        _ ("Thresholds need Kubernetes 1.35, or 1.33 with the feature HPAConfigurableTolerance."));
  return (GStrv) g_ptr_array_free (list, FALSE);
}

/* The comparison. */

const HwPlan *
hw_plans_row (const HwPlans *plans, int row)
{
  return row < plans->count                          ? &plans->plans[row]
         : row == plans->count && plans->has_current ? &plans->current
                                                     : NULL;
}

/* Takes @text. */
static void
add_cell (HwTable *table, char *text)
{
  hw_table_add_text (table, text);
  g_free (text);
}

HwTable *
hw_plans_compare (const HwPlans *plans)
{
  HwTable *table =
      hw_table_new ("", _ ("In time, checked"), _ ("Servers paid"), hw_plans_cost_heading (plans),
                    _ ("Saving"), _ ("Mean wait"), NULL);
  const HwPlan *plan;

  if (has_hours (plans))
    hw_table_add_column (table, _ ("Worst hour"));
  for (int row = 0; (plan = hw_plans_row (plans, row)) != NULL; row++)
    {
      g_autofree char *share = describe_share (plan->checked.achieved);

      add_cell (table,
                g_strconcat (hw_plan_name (plans, plan),
                             plan == hw_plans_best (plans) && plan->keeps ? " ★" : "", NULL));
      add_cell (table, g_strconcat (share, plan->keeps ? " ✓" : " ✗", NULL));
      add_cell (table, hw_reading_text (plan->paid, 4));
      add_cell (table, describe_cost (plans, plan, 1));
      add_cell (table, row > 0 ? describe_saving (plan, plans->plans) : g_strdup ("–"));
      add_cell (table, describe_wait (plan));
      if (has_hours (plans))
        add_cell (table, describe_worst_share (plan));
    }
  return table;
}
