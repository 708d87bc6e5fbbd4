/* The sums over the events of a simulation, of which every simulated mean is a ratio: integrals of
 * the state over time, counts of events, and totals over the customers who have left. */

#pragma once

#include "model/hw-averages.h"
#include "simulate/hw-event.h"

/* All zeros is empty. It holds nothing but doubles, and each is a sum. */
typedef struct
{
  /* The time; and the part of it with nobody present, above the normal level, and in a start-up. */
  double time, time_empty, time_raised, time_starting;
  double time_active[HW_MAX_LEVELS], time_requested[HW_MAX_LEVELS];

  /* The integrals over time of N, of N², and of the numbers in HwServers. */
  double area_n, area_n_squared, area_busy, area_ready, area_asked, area_draining;

  double arrivals, losses;               /* the former include the latter */
  double switches, rises[HW_MAX_LEVELS]; /* upwards, as requested: all, and out of each level */
  double departures, departures_at[HW_MAX_LEVELS];
  double abandonments, bursts;

  double sojourn; /* over the departures */

  /* Of those who have left: how many had reached a server, their waits, and how many of those were
   * 0. */
  double reached, waiting, undelayed;
} HwAccumulator;

/* Adds only the time before @event. */
static inline void
hw_accumulator_add_time (HwAccumulator *restrict self, const HwEvent *event)
{
  const double time = event->elapsed;
  const int n = event->n_before;

  self->time += time;
  self->time_empty += time * (n == 0);
  if (event->level_before > 0)
    self->time_raised += time;
  if (event->servers_before.is_starting)
    self->time_starting += time;
  self->time_active[event->level_before] += time;
  self->time_requested[event->requested_before] += time;
  self->area_n += time * n;
  self->area_n_squared += time * n * n;
  self->area_busy += time * event->servers_before.busy;
  self->area_ready += time * event->servers_before.ready;
  self->area_asked += time * event->servers_before.asked;
  if (event->servers_before.draining > 0)
    self->area_draining += time * event->servers_before.draining;
}

/* Adds @event, and the time before it. */
static inline void
hw_accumulator_add (HwAccumulator *restrict self, const HwEvent *event)
{
  hw_accumulator_add_time (self, event);
  for (int level = event->requested_before; level < event->requested; level++)
    self->rises[level]++;
  self->switches += event->switches;
  if (hw_event_is_arrival (event))
    {
      self->arrivals++;
      self->losses += event->kind == HW_EVENT_LOSS;
    }
  else if (event->kind == HW_EVENT_DEPARTURE)
    {
      self->departures++;
      self->departures_at[event->level_before]++;
      self->sojourn += event->sojourn;
    }
  else
    {
      self->abandonments += event->kind == HW_EVENT_ABANDONMENT;
      self->bursts += event->in_burst > event->in_burst_before;
    }
  if (hw_event_is_exit (event) && !isnan (event->waiting))
    {
      self->reached++;
      self->waiting += event->waiting;
      self->undelayed += event->waiting <= 0;
    }
}

static inline void
hw_accumulator_merge_weighted (HwAccumulator *self, const HwAccumulator *other, double weight)
{
  for (gsize offset = 0; offset < sizeof *self; offset += sizeof (double))
    G_STRUCT_MEMBER (double, self, offset) +=
        weight * G_STRUCT_MEMBER (const double, other, offset);
}

static inline void
hw_accumulator_merge (HwAccumulator *self, const HwAccumulator *other)
{
  hw_accumulator_merge_weighted (self, other, 1);
}

static inline void
hw_accumulator_average_servers (const HwAccumulator *self, HwAverages *averages)
{
  averages->mean_draining = self->area_draining / self->time;
  averages->mean_servers = self->area_ready / self->time + averages->mean_draining;
  averages->mean_paid = self->area_asked / self->time + averages->mean_draining;
}
