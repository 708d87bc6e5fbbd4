#include "study/hw-replay-measures.h"

#include <glib/gi18n.h>

const HwReplayedInfo *
hw_replayed_info (HwReplayed what)
{
  /* clang-format off */
  static const HwReplayedInfo infos[HW_REPLAYED_LEVEL] = {
    [HW_REPLAYED_LOST] = { NULL, "lost", N_("Turned away"), HW_UNIT_NONE, HW_N_MEASURES },
    [HW_REPLAYED_SWITCHES] = { NULL, "switches", N_("Switches up"), HW_UNIT_NONE, HW_N_MEASURES },
    [HW_REPLAYED_DURATION] = { NULL, "duration", N_("Until all have left"), HW_UNIT_TIME, HW_N_MEASURES },
    [HW_REPLAYED_MEAN_N] = { NULL, "mean_n", N_("Mean number"), HW_UNIT_NONE, HW_MEASURE_MEAN_N },
    [HW_REPLAYED_MOST_N] = { NULL, "max_n", N_("Most present"), HW_UNIT_NONE, HW_N_MEASURES },
    [HW_REPLAYED_WAITING] = { "waiting", "mean", N_("Mean wait"), HW_UNIT_TIME, HW_MEASURE_WAITING_MEAN },
    [HW_REPLAYED_IN_TIME] = { "promise", "achieved", N_("Within the promise"), HW_UNIT_SHARE, HW_N_MEASURES },
    [HW_REPLAYED_SOJOURN] = { "sojourn", "mean", N_("Mean sojourn"), HW_UNIT_TIME, HW_MEASURE_SOJOURN_MEAN },
    [HW_REPLAYED_P50] = { "sojourn", "p50", N_("Median sojourn"), HW_UNIT_TIME, HW_MEASURE_SOJOURN_P50 },
    [HW_REPLAYED_P95] = { "sojourn", "p95", N_("Sojourn, 95th percentile"), HW_UNIT_TIME, HW_MEASURE_SOJOURN_P95 },
    [HW_REPLAYED_P99] = { "sojourn", "p99", N_("Sojourn, 99th percentile"), HW_UNIT_TIME, HW_MEASURE_SOJOURN_P99 },
    [HW_REPLAYED_LONGEST] = { "sojourn", "max", N_("Longest sojourn"), HW_UNIT_TIME, HW_N_MEASURES },
    [HW_REPLAYED_RUNNING] = { "cost", "running", N_("Running cost"), HW_UNIT_RATE, HW_MEASURE_COST_RUNNING },
    [HW_REPLAYED_SWITCHING] = { "cost", "switching", N_("Switching cost"), HW_UNIT_RATE, HW_MEASURE_COST_SWITCHING },
    [HW_REPLAYED_HOLDING] = { "cost", "holding", N_("Holding cost"), HW_UNIT_RATE, HW_MEASURE_COST_HOLDING },
    [HW_REPLAYED_LOSS] = { "cost", "loss", N_("Loss cost"), HW_UNIT_RATE, HW_MEASURE_COST_LOSS },
    [HW_REPLAYED_COST] = { "cost", "total", N_("Total cost"), HW_UNIT_RATE, HW_MEASURE_COST_TOTAL },
    [HW_REPLAYED_RAISED] = { NULL, "time_raised", N_("Time above normal"), HW_UNIT_SHARE, HW_MEASURE_TIME_RAISED },
    [HW_REPLAYED_ABANDONED] = { NULL, "abandoned", N_("Gave up"), HW_UNIT_NONE, HW_N_MEASURES },
    [HW_REPLAYED_STRANDED] = { NULL, "stranded", N_("Left without a server"), HW_UNIT_NONE, HW_N_MEASURES },
    [HW_REPLAYED_SERVERS_PAID] = { NULL, "mean_servers_paid", N_("Mean servers paid"), HW_UNIT_NONE, HW_MEASURE_MEAN_SERVERS_PAID },
    [HW_REPLAYED_WAIT_P50] = { "waiting", "p50", N_("Median wait"), HW_UNIT_TIME, HW_N_MEASURES },
    [HW_REPLAYED_WAIT_P95] = { "waiting", "p95", N_("Wait, 95th percentile"), HW_UNIT_TIME, HW_MEASURE_WAITING_P95 },
    [HW_REPLAYED_WAIT_P99] = { "waiting", "p99", N_("Wait, 99th percentile"), HW_UNIT_TIME, HW_N_MEASURES },
    [HW_REPLAYED_LONGEST_WAIT] = { "waiting", "max", N_("Longest wait"), HW_UNIT_TIME, HW_N_MEASURES },
  };
  /* clang-format on */

  return &infos[what];
}

gboolean
hw_replayed_is_count (HwReplayed what)
{
  return what < HW_REPLAYED_LEVEL && hw_replayed_info (what)->unit == HW_UNIT_NONE
         && hw_replayed_info (what)->steady == HW_N_MEASURES;
}

gboolean
hw_replayed_matters (HwReplayed what, const HwModel *model, const HwPromise *promise)
{
  switch (what)
    {
    case HW_REPLAYED_IN_TIME:
      return promise->share > 0;
    case HW_REPLAYED_LOST:
      return model->pool.capacity > 0;
    case HW_REPLAYED_LOSS:
      return hw_model_may_lose (model);
    case HW_REPLAYED_ABANDONED:
      return hw_model_has_patience (model);
    case HW_REPLAYED_STRANDED:
      return hw_model_may_strand (model) && !hw_model_has_patience (model);
    case HW_REPLAYED_SERVERS_PAID:
      return hw_model_may_send_back (model);
    case HW_REPLAYED_WAIT_P50:
    case HW_REPLAYED_WAIT_P95:
    case HW_REPLAYED_WAIT_P99:
    case HW_REPLAYED_LONGEST_WAIT:
      return hw_promise_is_on_wait (promise);
    case HW_REPLAYED_RAISED:
      return !hw_model_counts_servers (model);
    default:
      return TRUE;
    }
}

char *
hw_replayed_text (const HwReplay *replay, HwReplayed what, const char *time_unit)
{
  const HwReading reading = replay->values[what];
  const HwUnit unit = what < HW_REPLAYED_LEVEL ? hw_replayed_info (what)->unit : HW_UNIT_SHARE;

  if (hw_replayed_is_count (what) && !reading.estimated)
    return hw_number_short (reading.value, 10);
  return hw_reading_with_unit (reading, unit, time_unit);
}
