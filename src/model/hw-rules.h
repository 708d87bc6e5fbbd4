/* The model as a continuous-time Markov chain: its states, and the moves out of each. These are the
 * rows of its generator, and of the generator of a tagged customer.
 *
 * The thresholds move the requested level. The servers work at the active one, which follows
 * downwards at once, and upwards through one start-up for each level. Work and start-ups are
 * phase-type (hw-phases.h).
 *
 * The direct engine has no other picture of the model, so whatever is added here is solved exactly.
 * The simulator does not use these rules, so that it stays an independent check of them. */

#pragma once

#include "model/hw-model.h"
#include "model/hw-phases.h"

/* What the moves describe. A constant time has no phases, and a state has the phase of only one
 * server. */
#define HW_RULES_FEATURES                                                                          \
  (HW_PLAIN_FEATURES | HW_FEATURE_SERVERS | HW_FEATURE_SERVICE_CV | HW_FEATURE_STARTUP)

/* An arrival, a service and a start-up. Each can begin a new time, in either of two phases. */
#define HW_MAX_MOVES 6

/* A departure can be of somebody ahead of the tagged customer, of that customer, or from behind. */
#define HW_MAX_TAGGED_MOVES (3 * HW_MAX_MOVES)

/* States are compared by their bytes, so all members are int, and 0 where they mean nothing. */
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
  HW_MOVE_LOSS,  /* an arrival at a full room */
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

/* @model has only HW_RULES_FEATURES. */
HwRules hw_rules (const HwModel *model);

/* A state without customers, to which the queue keeps coming back. */
HwState hw_rules_empty_state (const HwRules *rules);

/* The customers in service. */
int hw_rules_count_busy (const HwRules *rules, HwState state);

/* Fills @moves, and returns their number. Losses are left out. */
int hw_rules_moves (const HwRules *rules, HwState from, HwMove *moves);

/* The two halves of that: the moves as if there were neither thresholds nor a capacity; and what
 * the thresholds then make of a state. */
int hw_rules_free_moves (const HwRules *rules, HwState from, HwMove *moves);
int hw_rules_follow (const HwRules *rules, HwMove move, HwMove *moves);

/* The queue, with one customer singled out. Position 1 is that of whoever came first. */
typedef struct
{
  HwState queue;
  int position; /* 0 if nobody is tagged, or that customer has left */
} HwTaggedState;

typedef struct
{
  HwMoveKind kind;
  HwTaggedState to;
  double rate; /* in units of λ */
} HwTaggedMove;

/* Tags the customer whose arrival has led to @state. */
HwTaggedState hw_rules_tag_last (HwState state);

gboolean hw_rules_is_in_service (const HwRules *rules, HwTaggedState state);

/* The moves of the queue, losses included, each split by what it does to the position. The tagged
 * customer has been served if a departure takes the position to 0, and has not if another kind of
 * move does. Fills @moves, and returns their number. */
int hw_rules_tagged_moves (const HwRules *rules, HwTaggedState from, HwTaggedMove *moves);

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
