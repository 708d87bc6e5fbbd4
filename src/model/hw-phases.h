/* The distribution of a time of mean 1, from its coefficient of variation. */

#pragma once

#include <glib.h>

#define HW_MIN_CV 0.05 /* other than 0 */
#define HW_MAX_CV 20.0

typedef enum
{
  HW_PHASES_NONE,     /* a constant */
  HW_PHASES_SERIES,   /* all phases in turn, or all but the first; one phase is an exponential */
  HW_PHASES_PARALLEL, /* one of two phases */
} HwPhasesKind;

typedef struct
{
  HwPhasesKind kind;
  int count;
  double second;   /* the probability of beginning in the second phase, not the first */
  double rates[2]; /* of the first phase, and of the others */
} HwPhases;

HwPhases hw_phases (double cv);

static inline double
hw_phases_rate (const HwPhases *phases, int phase)
{
  return phases->rates[phase > 0];
}

static inline gboolean
hw_phases_ends_at (const HwPhases *phases, int phase)
{
  return phases->kind == HW_PHASES_PARALLEL || phase == phases->count - 1;
}

/* A time that is passed with a probability of about e^−@depth. */
double hw_phases_reach (const HwPhases *phases, double depth);

/* E(e^(−@s · time)) */
double hw_phases_transform (const HwPhases *phases, double s);

/* P(time > @t) */
double hw_phases_tail (const HwPhases *phases, double t);
