/* Where a plan will run, and what that allows. */

#pragma once

#include "base/hw-number.h"
#include "model/hw-model.h"

/* In seconds. */
#define HW_ALARM_PERIOD 60
#define HW_KEDA_POLL 30

typedef enum
{
  HW_PLATFORM_ANY,
  HW_PLATFORM_PEOPLE,
  HW_PLATFORM_KUBERNETES,
  HW_PLATFORM_KEDA,
  HW_PLATFORM_AWS,
} HwPlatform;

/* KEDA's. */
typedef enum
{
  HW_SCALER_RABBITMQ,
  HW_SCALER_SQS,
  HW_SCALER_REDIS,
} HwScaler;

/* The simpler ones first. */
typedef enum
{
  HW_PLAN_FIXED,
  HW_PLAN_SHIFTS,
  HW_PLAN_TARGET,
  HW_PLAN_THRESHOLDS,
  HW_N_PLAN_KINDS,
} HwPlanKind;

/* What a user chooses about a plan. A plain value. */
typedef struct
{
  HwPlatform platform;
  HwScaler scaler;
  double headroom;       /* the share of more traffic with which the promise must still hold */
  double shortest_shift; /* 0: an hour, or less in a short day */
  HwCount fewest, most;  /* servers */
} HwPlanSettings;

/* Each ends with NULL. */
extern const char *const hw_platform_names[], *const hw_scaler_names[], *const hw_plan_kind_names[];

gboolean hw_platform_runs (HwPlatform platform, HwPlanKind kind);

/* The bounds on the servers that a policy of @kind asks for. */
int hw_platform_fewest (const HwPlanSettings *settings, HwPlanKind kind);
int hw_platform_most (const HwPlanSettings *settings);

/* The queue of @model, at a fixed level of identical servers, and with the timing that the platform
 * gives to a policy of @kind. @unit is the seconds in the model's unit of time. */
HwModel hw_platform_prepare (const HwPlanSettings *settings, HwPlanKind kind, const HwModel *model,
                             double unit);

HwPlanKind hw_plan_kind_of (const HwModel *model);

/* Sets @hpa to a rule that acts as the two thresholds of @model do: its tolerances reach from the
 * fewest servers to u, and from the most to l. Returns FALSE if there is none, which is when a rise
 * would stop short of the most. */
gboolean hw_thresholds_as_hpa (const HwModel *model, double unit, HwHpa *hpa);
