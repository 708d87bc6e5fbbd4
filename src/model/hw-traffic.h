/* What disturbs a queue over time: a backlog at the start, and steps in the rate of arrivals. */

#pragma once

#include "base/hw-clock.h"
#include "base/hw-number.h"
#include "model/hw-model.h"

#define HW_MAX_STEPS 300
#define HW_MAX_FACTOR 100.0
#define HW_MAX_BACKLOG 100000
#define HW_LATEST 1e30 /* time */

/* From @time on, arrivals come at @factor · λ. Service rates stay. */
typedef struct
{
  double time, factor;
} HwTrafficStep;

/* All zeros is the steady state, left alone. */
typedef struct
{
  HwCount backlog; /* arrive at an empty queue at time 0; without one, the start is steady */
  double period;   /* after which it all repeats; 0 for never */
  int n_steps;
  HwTrafficStep steps[HW_MAX_STEPS]; /* the factor is 1 before the first */
  HwClock clock;                     /* at the time 0; it only labels times */
} HwTraffic;

static inline gboolean
hw_traffic_disturbs (const HwTraffic *traffic)
{
  return traffic->backlog.is_set || traffic->n_steps > 0;
}

gboolean hw_traffic_check_period (const HwTraffic *traffic, GError **error);

/* A text that is the same exactly for equal traffic. The caller frees it. */
char *hw_traffic_fingerprint (const HwTraffic *traffic);

/* A stretch of constant traffic. It may be empty. */
typedef struct
{
  double from, to, factor;
  double cycle; /* whole periods before it */
  int step;     /* that begins it; −1 before the first */
} HwPiece;

HwPiece hw_traffic_piece_at (const HwTraffic *traffic, double time);

/* @piece must end. */
HwPiece hw_traffic_next_piece (const HwTraffic *traffic, HwPiece piece);

/* Adds to an array of double the times between @from and @to at which a piece begins, unless there
 * are over HW_MAX_STEPS. */
void hw_traffic_add_changes (const HwTraffic *traffic, double from, double to, GArray *times);

/* The mean over a period, or else the last. */
double hw_traffic_lasting_factor (const HwTraffic *traffic);

/* Whether that is more than @model can serve, with unlimited room and patience. */
gboolean hw_traffic_may_never_clear (const HwTraffic *traffic, const HwModel *model);

/* Whether the queue has long been running at the time 0. It is empty instead if there is a backlog,
 * or if the shift of that time could not have kept up. */
gboolean hw_traffic_begins_steady (const HwTraffic *traffic, const HwModel *model);

/* The time by which the factor, summed from @time on, comes to @amount; or infinity. @piece holds
 * @time, and is moved on. */
double hw_traffic_pass (const HwTraffic *traffic, HwPiece *piece, double time, double amount);
