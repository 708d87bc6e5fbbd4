/* Changes that take valid traffic to valid traffic. */

#pragma once

#include "model/hw-traffic.h"

/* Starting points, to the scale of a model. */
typedef enum
{
  HW_PATTERN_NONE,
  HW_PATTERN_BACKLOG,
  HW_PATTERN_SURGE,
  HW_PATTERN_RUSH_HOUR,
  HW_PATTERN_DAY,
} HwPattern;

HwTraffic hw_traffic_pattern (HwPattern pattern, const HwModel *model);

/* The times that a step can have between its neighbours. */
HwRange hw_traffic_reach (const HwTraffic *traffic, int step);

/* Does nothing if @time is beyond those. */
void hw_traffic_move_step (HwTraffic *traffic, int step, double time);

/* The step that is in force at @time. If there is none, one is added at the start. */
int hw_traffic_claim_step (HwTraffic *traffic, double time);

/* Adds a step at @time, which changes nothing yet; unless there is one, or no room. */
void hw_traffic_split (HwTraffic *traffic, double time);

void hw_traffic_remove_step (HwTraffic *traffic, int step);
