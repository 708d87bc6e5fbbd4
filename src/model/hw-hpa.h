/* The settings of Kubernetes' HorizontalPodAutoscaler (HPA) for one metric with an average value,
 * and of KEDA, which takes it to zero and back. Here is what one look recommends; what the HPA
 * makes of that over time is in simulate/hw-controller-hpa.c. */

#pragma once

#include <glib.h>

#define HW_MAX_RATE_LIMITS 16
#define HW_HPA_TOLERANCE 0.1

/* The defaults, in seconds. */
#define HW_HPA_POLL 15
#define HW_HPA_COOLDOWN 300
#define HW_HPA_LIMIT_PERIOD 15

/* At most @value servers, or percent of them, in any @period. Kubernetes calls it a policy. */
typedef struct
{
  int value;
  gboolean is_percent;
  double period;
} HwRateLimit;

/* Which of several limits holds. */
typedef enum
{
  HW_SELECT_MAX, /* the one that allows the larger move */
  HW_SELECT_MIN,
  HW_SELECT_DISABLED, /* there is no move at all */
} HwSelect;

/* Those for one direction. They are shared, and equal ones have one address. */
typedef struct
{
  HwSelect select;
  int count;
  HwRateLimit limits[HW_MAX_RATE_LIMITS];
} HwRateLimits;

/* The poll and the window for scaling down are those of any controller; see HwPolicy. */
typedef struct
{
  double target; /* customers for each server; 0 if this rule is not in force */
  int min_servers, max_servers;
  double up_tolerance, down_tolerance;

  /* Without `behavior`, neither the window nor the limits count. */
  gboolean has_behavior;
  double up_window;
  const HwRateLimits *up_limits, *down_limits; /* NULL for none */

  /* KEDA's, with a least of 0. Read the times with hw_model_get(). */
  double activation;
  double keda_poll, keda_cooldown;
  int keda_servers; /* the least, while it is active */
} HwHpa;

/* The limits beyond the count of @limits must be all zeros. */
const HwRateLimits *hw_rate_limits_intern (const HwRateLimits *limits);

/* Kubernetes' defaults, in a unit of time of so many @seconds. */
HwRateLimits hw_rate_limits_usual (gboolean upwards, double seconds);

/* The least that the HPA itself asks for. */
static inline int
hw_hpa_floor (const HwHpa *self)
{
  return self->min_servers > 0 ? self->min_servers : MIN (self->keda_servers, self->max_servers);
}

/* The servers that a look recommends if @servers are asked for, which is at least 1, and the metric
 * is @count. It is within the bounds. */
int hw_hpa_recommend (const HwHpa *self, int count, int servers);

/* What follows from that look alone, with KEDA, and without any window or limit. */
int hw_hpa_follow (const HwHpa *self, int count, int servers);
