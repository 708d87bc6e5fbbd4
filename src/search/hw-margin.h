/* How far the traffic can change, with the service rates held, before a policy fails. */

#pragma once

#include "search/hw-trial.h"

#define HW_MOST_RISE 9.0 /* tenfold */
#define HW_MOST_FALL 0.5

/* As shares of the present traffic. An exact one is rounded down, by at most a hundredth of it. */
typedef struct
{
  HwReading rise;  /* infinite if nothing fails up to HW_MOST_RISE */
  HwBreach breach; /* what fails then; if neither does, the queue becomes unstable */

  /* Less traffic can break a promise too, by calling for the higher level later. */
  HwReading fall; /* infinite if it does not, down to HW_MOST_FALL */
} HwMargin;

/* @trial is allowed. Fails only if cancelled. */
gboolean hw_margin_find (const HwSearch *search, const HwTrial *trial, HwMargin *margin, HwJob *job,
                         GError **error);

/* For a forecast: about how many that simulates, if the policy is simulated. */
double hw_margin_count_customers (const HwSearch *search);
