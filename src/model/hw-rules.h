/* The model as a Markov chain: its states, and the moves out of each.
 *
 * The thresholds move the requested level. The servers work at the active one, which follows
 * downwards at once, and upwards through one start-up for each level. The simulator does not use
 * these rules, so that it stays an independent check of them. */

#pragma once

#include "model/hw-model.h"
#include "model/hw-phases.h"

#define HW_MAX_MOVES 6

typedef struct
{
  int n;
  int requested, active;
  int startup_phase; /* 0 if the two are the same */
  int work_phase;    /* of the one server; 0 if it is idle */
} HwState;

typedef enum
{
  HW_MOVE_ARRIVAL,
  HW_MOVE_DEPARTURE,
  HW_MOVE_INNER, /* a phase ends, and nobody comes or goes */
} HwMoveKind;

typedef struct
{
  HwMoveKind kind;
  HwState to;
  double rate; /* in units of λ */
} HwMove;

typedef struct
{
  HwModel model;
  HwPhases work, startup;
} HwRules;

/* Whether @model is such a chain: no time is constant, and several servers are exponential. */
gboolean hw_rules_apply_to (const HwModel *model);

HwRules hw_rules (const HwModel *model);

/* Fills @moves, and returns their number. A full room has no arrival. */
int hw_rules_moves (const HwRules *rules, HwState from, HwMove *moves);

/* The two halves of that: the moves as if there were neither thresholds nor a capacity; and what
 * the thresholds then make of a state. */
int hw_rules_free_moves (const HwRules *rules, HwState from, HwMove *moves);
int hw_rules_follow (const HwRules *rules, HwMove move, HwMove *moves);

/* The states with one N and one requested level are numbered from 0. Inner moves go upwards. */
static inline int
hw_rules_count_phases (const HwRules *rules, int requested)
{
  return (requested * rules->startup.count + 1) * rules->work.count;
}

static inline int
hw_rules_phase_of (const HwRules *rules, HwState state)
{
  return (state.active * rules->startup.count + state.startup_phase) * rules->work.count
         + state.work_phase;
}

HwState hw_rules_state_at (const HwRules *rules, int n, int requested, int phase);
