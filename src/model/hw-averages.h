/* The long-run averages from which all first moments and costs follow. */

#pragma once

#include "model/hw-model.h"

/* In the model's time unit. A level is the active one, unless it says otherwise. */
typedef struct
{
  double p_empty;
  double p_loss;
  double mean_n;
  double switch_rate; /* upward switches; there are as many downward */
  double time_share[HW_MAX_LEVELS];
  double mean_stay[HW_MAX_LEVELS]; /* infinite if beyond a double */

  /* In a plain model these follow from the others. */
  double mean_queue;   /* customers who are not in service */
  double mean_busy;    /* servers */
  double mean_waiting; /* customers whose service has not begun; see hw_measure_detail() */
  double p_no_wait;    /* of all arrivals */
  double time_starting;
  double requested_share[HW_MAX_LEVELS];
  double departure_rate[HW_MAX_LEVELS];

  /* Of all arrivals: those who give up, and those who do so before they reach a server. The latter
   * is like @mean_waiting. */
  double p_abandon, p_never_served;

  /* Servers that run, that are paid, and that drain, which are among both. They are only there
   * where the levels do not tell them; see hw_averages_count_servers(). */
  double mean_servers, mean_paid, mean_draining;

  double further_reward; /* only from a pricer that was given one */
} HwAverages;

/* Fills in the second part, for a plain @model. */
void hw_averages_complete (HwAverages *averages, const HwModel *model);

static inline gboolean
hw_averages_count_servers (const HwModel *model)
{
  return hw_model_counts_servers (model) || !hw_model_is_ideal (model);
}
