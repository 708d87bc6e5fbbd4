/* Every number that describes a solved queue, declared once. Reports, maps, sweeps, lessons and the
 * window all read this table. */

#pragma once

#include "base/hw-number.h"
#include "model/hw-cost.h"
#include "result/hw-solution.h"

typedef enum
{
  HW_MEASURE_MEAN_N,
  HW_MEASURE_SD_N,
  HW_MEASURE_P_EMPTY,
  HW_MEASURE_P_LOSS,
  HW_MEASURE_THROUGHPUT,
  HW_MEASURE_SOJOURN_MEAN,
  HW_MEASURE_SOJOURN_SD,
  HW_MEASURE_SOJOURN_P50,
  HW_MEASURE_SOJOURN_P95,
  HW_MEASURE_SOJOURN_P99,
  HW_MEASURE_WAITING_MEAN,
  HW_MEASURE_WAITING_SD,
  HW_MEASURE_WAITING_P95,
  HW_MEASURE_WAITING_P_ZERO,
  HW_MEASURE_MU_EFF,
  HW_MEASURE_MU_EQ,
  HW_MEASURE_SWITCH_RATE,
  HW_MEASURE_TIME_RAISED,
  HW_MEASURE_COST_RUNNING,
  HW_MEASURE_COST_SWITCHING,
  HW_MEASURE_COST_HOLDING,
  HW_MEASURE_COST_LOSS,
  HW_MEASURE_COST_TOTAL,
  HW_MEASURE_MEAN_QUEUE,
  HW_MEASURE_UTILIZATION,
  HW_MEASURE_MEAN_SERVERS,
  HW_MEASURE_TIME_STARTING,
  HW_MEASURE_P_ABANDON,
  HW_MEASURE_PROMISE_ACHIEVED,
  HW_MEASURE_MEAN_SERVERS_PAID,
  HW_MEASURE_P_UNSERVED,

  /* These are the normal level's. hw_measure_at_level() gives the others. */
  HW_MEASURE_TIME_SHARE,
  HW_MEASURE_SERVED_SHARE,
  HW_MEASURE_STAY_MEAN,
  HW_MEASURE_STAY_SD,
} HwMeasure;

#define HW_MEASURES_PER_LEVEL (HW_MEASURE_STAY_SD - HW_MEASURE_TIME_SHARE + 1)
#define HW_N_MEASURES (HW_MEASURE_TIME_SHARE + HW_MEASURES_PER_LEVEL * HW_MAX_LEVELS)

HwMeasure hw_measure_at_level (HwMeasure measure, int level);

/* 0 for a measure that is not about one level. */
int hw_measure_level (HwMeasure measure);

/* The time spent at any level above normal, under its plainest name for @model. */
HwMeasure hw_measure_time_high (const HwModel *model);

/* Its name in files and options, such as "sojourn_mean" or "time_share_high". */
const char *hw_measure_key (HwMeasure measure);

/* Translated plain text. The caller frees the names. Without a @model, it suits any. */
char *hw_measure_name (HwMeasure measure, const HwModel *model);
char *hw_measure_name_for (HwMeasure measure, const HwModel *model); /* the plainest for @model */
const char *hw_measure_meaning (HwMeasure measure);

HwUnit hw_measure_unit (HwMeasure measure);

static inline gboolean
hw_measure_is_cost (HwMeasure measure)
{
  return measure >= HW_MEASURE_COST_RUNNING && measure <= HW_MEASURE_COST_TOTAL;
}

/* Where customers can be sent back or give up, mean times do not follow from the averages. */
HwDetail hw_measure_detail (HwMeasure measure, const HwModel *model);

/* All measures, from @index 0 on, in the order of columns on which scripts rely. */
HwMeasure hw_measure_in_column (int index);

/* Whether @model has the level that @measure is about. */
gboolean hw_measure_exists (HwMeasure measure, const HwModel *model);

/* Whether it exists and is worth showing: a loss is not, without a capacity. The share in time is
 * shown with its promise, and so never is. */
gboolean hw_measure_matters (HwMeasure measure, const HwModel *model);

/* Infinite if beyond a double; NaN if its level, its distribution or its promise is missing. Only
 * costs and the share in time need @terms. At HW_DETAIL_AVERAGES, only the solution's model and
 * averages are read. */
double hw_measure_value (HwMeasure measure, const HwSolution *solution, const HwTerms *terms);

/* The same, to be shown. */
HwReading hw_measure_read (HwMeasure measure, const HwSolution *solution, const HwTerms *terms);

/* That, rounded and with its unit. The caller frees it. */
char *hw_measure_text (HwMeasure measure, const HwSolution *solution, const HwTerms *terms,
                       const char *time_unit);

/* How far a @value of it may be off, under @model. */
HwReading hw_measure_reading (HwMeasure measure, const HwModel *model, double value);
