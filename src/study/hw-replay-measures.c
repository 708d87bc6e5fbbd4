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
  };
  /* clang-format on */

  return &infos[what];
}

char *
hw_replayed_text (const HwReplay *replay, HwReplayed what, const char *time_unit)
{
  const HwReading reading = replay->values[what];
  const HwUnit unit = what < HW_REPLAYED_LEVEL ? hw_replayed_info (what)->unit : HW_UNIT_SHARE;

  if (unit == HW_UNIT_NONE && what != HW_REPLAYED_MEAN_N && !reading.estimated)
    return hw_number_short (reading.value, 10);
  return hw_reading_with_unit (reading, unit, time_unit);
}
