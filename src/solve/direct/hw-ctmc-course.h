/* π(t) of the queue's chain under changing traffic: the forward equations π′ = π·Q(t), by
 * uniformisation, one interval of constant traffic at a time. It takes any Markov model. */

#pragma once

#include "result/hw-transient.h"
#include "solve/direct/hw-ctmc.h"
#include "solve/transient/hw-skellam.h"

/* An interval that has been taken. Time is in the model's unit. */
typedef struct
{
  double time, duration;
  double factor; /* of the traffic */
  double rate;   /* Λ; 0 where π no longer changes */

  /* After each number of steps: E(N); or with absorbing states, the mass that is left. */
  int n_steps;
  double rewards[HW_MAX_WEIGHTS];
} HwCtmcInterval;

typedef struct
{
  HwRules rules; /* with the truncation as a capacity */
  HwCtmc *queue;
  double time;

  /* These are 0 outside the states from @first to before @end. */
  double *pi;
  double *occupancy; /* ∫ π dt over the last interval, in units of the pace */
  int first, end;

  struct HwCtmcCourseWork *work;
} HwCtmcCourse;

/* Takes a course from time 0 as far as it likes. It is called anew if the truncation proves too
 * low. */
typedef gboolean (*HwCtmcCourseFunc) (HwCtmcCourse *course, gpointer data, GError **error);

/* All states with N < @absorbed_below are absorbing. The work is limited in proportion to the
 * request's customers, so that a drag gets an estimate sooner. Fails if cancelled, or with
 * HW_ERROR_TOO_LARGE. */
gboolean hw_ctmc_course_run (const HwModel *model, const HwTransientRequest *request,
                             int absorbed_below, HwCtmcCourseFunc func, gpointer data, HwJob *job,
                             GError **error);

/* Takes one interval towards the time @goal. */
gboolean hw_ctmc_course_advance (HwCtmcCourse *self, double goal, HwCtmcInterval *interval,
                                 GError **error);

/* Counts other work against the limit, in updates of one state. Fails as that does. */
gboolean hw_ctmc_course_spend (HwCtmcCourse *self, double work, GError **error);

/* Fails likewise, if so much more would pass the limit. */
gboolean hw_ctmc_course_afford (const HwCtmcCourse *self, double work, GError **error);

/* The factor on the rates of traffic in a @piece, which is 0 throughout if λ is. */
double hw_ctmc_course_factor (const HwCtmcCourse *self, HwPiece piece);

/* The reward at the time @after the start of an interval, and its slope per step. */
double hw_ctmc_interval_reward (const HwCtmcInterval *self, double after);
double hw_ctmc_interval_slope (const HwCtmcInterval *self, double after);

/* The time after its start at which one of those two falls to @level. It must be above that at the
 * start, and not at the end. */
double hw_ctmc_interval_find (const HwCtmcInterval *self,
                              double (*func) (const HwCtmcInterval *, double), double level);
